//! For a grammar that is not meant for a top-down parser: says so, which ends what is said of LL.
//!
//! ```text
//! E -> $0E + n | n
//! ```
//!
//! becomes
//!
//! ```text
//! %parser LALR(1)
//! E -> E + n | n
//! ```

use model::diagnostic::{Code, Culprit, Diagnostic, Fix};
use model::edit::TextEdit;
use model::wording::list;
use salsa::Database;

use crate::assist::QuickFix;
use crate::db::SourceFile;
use crate::grammar::rewrite::declarations;
use crate::grammar::view;

pub(crate) const ASSIST: QuickFix = QuickFix { name: "aim-for-lr", is_command: false, fixes };

fn fixes(db: &dyn Database, file: SourceFile, diagnostic: &Diagnostic) -> Vec<Fix> {
    let (
        Code::LeftRecursion | Code::LlConflict,
        Some(Culprit::Alternative { grammar, .. } | Culprit::Prediction { grammar, .. }),
    ) = (diagnostic.code, diagnostic.culprit)
    else {
        return Vec::new();
    };
    let view = view::grammar(db, file, grammar);
    let kept = view.classes().into_iter().filter(|class| class.is_lr());
    let kept: Vec<_> = kept.map(|class| class.to_string()).collect();
    // Whoever names only LL classes means them, and another class could bring conflicts of its own.
    if kept.is_empty() || view.has_generator() {
        return Vec::new();
    }
    let line = format!("%parser {}", kept.join(" "));
    let mut own = view.source.declarations.iter().filter(|it| it.name == "parser");
    let first = match own.next() {
        Some(first) => TextEdit::replace(first.range, line),
        // The classes of a block add to those at the top of the file, so a line here would not do.
        None if view.source.classes.is_some() => return Vec::new(),
        None => declarations::add(view, &line, |_| false),
    };
    let others = own.map(|declaration| TextEdit::remove(view.text, declaration.range));
    let title = format!("Aim only for {}", list(kept, 3));
    vec![Fix::new(title, others.chain([first]))]
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::{assisted, check_not_offered_by};

    #[test]
    fn it_takes_the_top_down_classes_off_the_line() {
        let after = assisted(&ASSIST, "%parser LL(1) SLR(1) // aims\nS -> a | $0a b");
        assert_eq!(after.unwrap(), "%parser SLR(1) // aims\nS -> a | a b");
    }

    #[test]
    fn a_grammar_that_aims_only_for_ll_is_left_alone() {
        check_not_offered_by(&ASSIST, "%parser LL(1)\nE -> $0E + n | n");
    }
}
