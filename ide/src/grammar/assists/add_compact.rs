//! For a grammar that is written without blanks: says that every character is a symbol.
//!
//! ```text
//! S -> $0aSb | ε
//! ```
//!
//! becomes
//!
//! ```text
//! %compact
//! S -> aSb | ε
//! ```

use model::diagnostic::{Diagnostic, Fix};
use salsa::Database;

use crate::assist::QuickFix;
use crate::db::SourceFile;
use crate::grammar::diagnostics::compact;
use crate::grammar::rewrite::declarations;

pub(crate) const ASSIST: QuickFix = QuickFix { name: "add-compact", is_command: true, fixes };

fn fixes(db: &dyn Database, file: SourceFile, diagnostic: &Diagnostic) -> Vec<Fix> {
    let Some(view) = compact::grammar_of(db, file, diagnostic) else { return Vec::new() };
    let directive = declarations::add(view, "%compact", |_| false);
    vec![Fix::new("Add `%compact`: every character is a symbol", [directive])]
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_grammar_with_blanks_needs_none() {
        check_not_offered_by(&ASSIST, "S -> $0a S b | ε");
    }
}
