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

use model::diagnostic::{Code, Culprit, Fix};

use super::repair_conflict;
use crate::assist::{Assist, Changed, Context, Offer, TransformError, TransformScope, quick_fix};
use crate::grammar::rewrite::declarations;
use crate::grammar::view::{self, GrammarView};

pub(crate) struct SetExpect;

pub(crate) const ASSIST: SetExpect = SetExpect;

impl Assist for SetExpect {
    fn name(&self) -> &'static str {
        "set-expect"
    }

    fn is_fix(&self) -> bool {
        true
    }

    /// On the directive. A conflict has it among its repairs. To raise a number is to accept
    /// conflicts, so that is offered on the same terms.
    fn offers<'a>(&'a self, context: &'a Context) -> Vec<Offer<'a>> {
        let mut offers = Vec::new();
        for (place, diagnostic) in context.diagnostics.iter().enumerate() {
            let (Code::ExpectMismatch, Some(Culprit::Grammar { grammar })) =
                (diagnostic.code, diagnostic.culprit)
            else {
                continue;
            };
            let view = view::grammar(context.db, context.file, grammar);
            offers.extend(match accepts_more(view) {
                true => repair_conflict::accepting_all(view)
                    .map(|repair| repair_conflict::offer(&repair, place)),
                false => fix(view).map(|fix| quick_fix::offer(fix, place)),
            });
        }
        offers
    }

    /// Whoever runs the command has decided, so it only tells what the conflicts cost.
    fn apply(&self, context: &Context, _scope: &TransformScope) -> Result<Changed, TransformError> {
        let mut edits = Vec::new();
        let mut notes = Vec::new();
        for view in view::grammars(context.db, context.file) {
            let is_meant = context.diagnostics.iter().any(|it| match it.culprit {
                Some(Culprit::Conflict { grammar, .. }) => grammar == view.index,
                Some(Culprit::Grammar { grammar }) => {
                    grammar == view.index && it.code == Code::ExpectMismatch
                }
                _ => false,
            });
            let Some(fix) = fix(view).filter(|_| is_meant) else { continue };
            edits.extend(fix.edits);
            let loss = repair_conflict::accepting_all(view).filter(|it| it.loses_input());
            notes.extend(loss.map(|it| format!("The parser {}.", it.remarks().join("; "))));
        }
        Ok(Changed::Edits { edits, notes })
    }
}

fn fix(view: GrammarView) -> Option<Fix> {
    declarations::set_expect(view, view.parser()?.table.counts())
}

fn accepts_more(view: GrammarView) -> bool {
    let expected = view.source.expected;
    let counts = view.parser().map(|it| it.table.counts()).unwrap_or_default();
    counts.shift_reduce > expected.shift_reduce.map_or(0, |it| it.count)
        || counts.reduce_reduce > expected.reduce_reduce.map_or(0, |it| it.count)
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
