//! Changes an undefined name to the rule or token that it is nearest to.
//!
//! ```text
//! %token NUM
//! %%
//! sum: $0trem | sum '+' term ;
//! term: NUM ;
//! ```
//!
//! becomes
//!
//! ```text
//! %token NUM
//! %%
//! sum: term | sum '+' term ;
//! term: NUM ;
//! ```

use model::diagnostic::{Culprit, Diagnostic, Fix};
use salsa::Database;

use crate::assist::QuickFix;
use crate::db::SourceFile;
use crate::grammar::diagnostics::spelling;
use crate::grammar::refactoring::sites::replace_uses;
use crate::grammar::view;

pub(crate) const ASSIST: QuickFix = QuickFix { name: "correct-spelling", is_command: true, fixes };

fn fixes(db: &dyn Database, file: SourceFile, diagnostic: &Diagnostic) -> Vec<Fix> {
    let Some(Culprit::UndefinedSymbol { grammar, symbol }) = diagnostic.culprit else {
        return Vec::new();
    };
    let view = view::grammar(db, file, grammar);
    let Some(intended) = spelling::intended(view, symbol) else { return Vec::new() };
    let title = format!("Change {} to {}", view.quoted(symbol), view.quoted(intended));
    vec![Fix::new(title, replace_uses(view, symbol, view.spell(intended)))]
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_name_like_no_other_stays() {
        check_not_offered_by(&ASSIST, "%%\nsum: $0number ;");
    }
}
