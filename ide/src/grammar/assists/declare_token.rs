//! Says that a name without rules is a token: by `%token`, or by quotes where tokens are not
//! declared.
//!
//! ```text
//! %token A
//! %%
//! s: A $0B ;
//! ```
//!
//! becomes
//!
//! ```text
//! %token A
//! %token B
//! %%
//! s: A B ;
//! ```

use model::diagnostic::{Culprit, Diagnostic, Fix};
use model::grammar::source_map::{Directive, Origin};
use model::print::names::native_terminal;
use model::print::phrase::Style;
use salsa::Database;

use crate::assist::QuickFix;
use crate::db::SourceFile;
use crate::grammar::refactoring::sites::replace_uses;
use crate::grammar::rewrite::declarations;
use crate::grammar::view;

pub(crate) const ASSIST: QuickFix = QuickFix { name: "declare-token", is_command: true, fixes };

fn fixes(db: &dyn Database, file: SourceFile, diagnostic: &Diagnostic) -> Vec<Fix> {
    let Some(Culprit::UndefinedSymbol { grammar, symbol }) = diagnostic.culprit else {
        return Vec::new();
    };
    let view = view::grammar(db, file, grammar);
    let name = view.spell(symbol);
    let quoted = view.quoted(symbol);
    if view.source.symbol(symbol).origin != Origin::Undefined {
        // A first `%token` would make every other terminal undefined.
        let literal = match Style::of(*view) {
            Some(style) => style.string(name).text,
            None => native_terminal(name, false, true),
        };
        vec![Fix::new(
            format!("Quote {quoted} as a terminal"),
            replace_uses(view, symbol, &literal),
        )]
    } else if name.starts_with('<') || !view.profile().declares_tokens {
        Vec::new()
    } else {
        let edit = declarations::add(view, &format!("%token {name}"), |it| {
            it.directive == Directive::Token
        });
        vec![Fix::new(format!("Declare {quoted} as a token"), [edit])]
    }
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_name_in_angle_brackets_is_no_token() {
        check_not_offered_by(&ASSIST, "<list> -> $0<item>");
    }
}
