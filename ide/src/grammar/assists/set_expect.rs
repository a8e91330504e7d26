//! Sets `%expect` and `%expect-rr` to the numbers of conflicts that the grammar has.
//!
//! ```text
//! %expect $03
//! %%
//! e: e e | 'n' ;
//! ```
//!
//! becomes
//!
//! ```text
//! %expect 1
//! %%
//! e: e e | 'n' ;
//! ```

use model::diagnostic::{Code, Culprit, Diagnostic, Fix};
use model::edit::TextEdit;
use model::grammar::source_map::{Directive, ExpectedCount};
use model::wording::count;
use salsa::Database;

use crate::assist::QuickFix;
use crate::db::SourceFile;
use crate::grammar::refactoring::conflict_fix::Fixable;
use crate::grammar::rewrite::declarations;
use crate::grammar::view::{self, GrammarView};

pub(crate) const ASSIST: QuickFix = QuickFix { name: "set-expect", is_command: true, fixes };

fn fixes(db: &dyn Database, file: SourceFile, diagnostic: &Diagnostic) -> Vec<Fix> {
    let view = match diagnostic.culprit {
        Some(Culprit::Grammar { grammar }) if diagnostic.code == Code::ExpectMismatch => {
            Some(view::grammar(db, file, grammar))
        }
        _ => Fixable::of(db, file, diagnostic).map(|conflict| conflict.view),
    };
    Vec::from_iter(view.and_then(set_expect))
}

/// `None` if the numbers are right already, or if Bison would not accept them.
fn set_expect(view: GrammarView) -> Option<Fix> {
    let counts = view.parser()?.table.counts();
    let expected = view.source.expected;
    if counts.reduce_reduce > 0 && view.source.host_code.as_ref().is_some_and(|it| !it.is_glr) {
        return None;
    }
    let kinds = [
        ("%expect", expected.shift_reduce, counts.shift_reduce),
        ("%expect-rr", expected.reduce_reduce, counts.reduce_reduce),
    ];
    let edits = kinds.into_iter().filter_map(|(directive, written, actual)| match written {
        Some(ExpectedCount { count: number, range }) => {
            (number != actual).then(|| TextEdit::replace(range, actual.to_string()))
        }
        None => (actual > 0).then(|| {
            declarations::add(view, &format!("{directive} {actual}"), |it| {
                it.directive == Directive::Expect
            })
        }),
    });
    Some(Fix::new(format!("Set `%expect` to accept {}", count(counts.total(), "conflict")), edits))
        .filter(|fix| !fix.edits.is_empty())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::ASSIST;
    use crate::testing::{check_action, check_not_offered_by};

    #[test]
    fn only_a_glr_parser_can_expect_a_reduce_reduce_conflict() {
        check_not_offered_by(&ASSIST, "%%\ns: a | b ;\na: 'x' ;\nb: $0'x' ;");
    }

    #[test]
    fn expect_is_set_from_its_own_line() {
        check_action(
            "Set",
            "%expect $03\n%%\ne: e e | 'n' ;",
            expect![[r#"
            Set `%expect` to accept 1 conflict
            %expect 1
            %%
            e: e e | 'n' ;
        "#]],
        );
    }
}
