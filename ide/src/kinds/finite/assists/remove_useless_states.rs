//! Removes a state that is unreachable or dead, with all its mentions.
//!
//! ```text
//! nfa N {
//!   start p
//!   final p
//!   p a -> p
//!   $0x a -> p
//! }
//! ```
//!
//! becomes
//!
//! ```text
//! nfa N {
//!   start p
//!   final p
//!   p a -> p
//! }
//! ```

use automata::StateId;
use model::diagnostic::{Culprit, Diagnostic, Fix};
use model::wording::code;
use rustc_hash::FxHashSet;

use crate::assist::{Assist, Changed, Context, Offer, TransformError, TransformScope, quick_fix};
use crate::db::written_automata;
use crate::kinds::finite::remove_states;

pub(crate) const ASSIST: RemoveUselessStates = RemoveUselessStates;

pub(crate) struct RemoveUselessStates;

impl Assist for RemoveUselessStates {
    fn name(&self) -> &'static str {
        "remove-useless-states"
    }

    fn is_fix(&self) -> bool {
        true
    }

    fn offers<'a>(&'a self, context: &'a Context) -> Vec<Offer<'a>> {
        quick_fix::offers(context, |diagnostic| Vec::from_iter(fix(context, diagnostic)))
    }

    /// Several states may share a line, so they are removed together.
    fn apply(&self, context: &Context, _: &TransformScope) -> Result<Changed, TransformError> {
        let mut edits = Vec::new();
        for view in written_automata(context.db, context.file) {
            let own = context
                .diagnostics
                .iter()
                .filter(|it| view.outline.heading.range.contains_range(it.range));
            edits.extend(remove_states::remove(view, &own.filter_map(state).collect()));
        }
        Ok(Changed::Edits { edits, notes: Vec::new() })
    }
}

fn state(diagnostic: &Diagnostic) -> Option<StateId> {
    if let Culprit::State(state) = diagnostic.culprit? { Some(state) } else { None }
}

fn fix(context: &Context, diagnostic: &Diagnostic) -> Option<Fix> {
    let state = state(diagnostic)?;
    let mut all = written_automata(context.db, context.file);
    let view = all.find(|view| view.outline.heading.range.contains_range(diagnostic.range))?;
    let edits = remove_states::remove(view, &FxHashSet::from_iter([state]));
    let title = format!("Remove the state {}", code(&view.automaton().states[state]));
    (!edits.is_empty()).then(|| Fix::new(title, edits))
}

#[cfg(test)]
mod tests {
    use crate::testing::check_action;
    use expect_test::expect;

    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_start_state_stays() {
        check_not_offered_by(&ASSIST, "nfa N {\n  start $0p\n  final q\n  q a -> q\n}");
    }

    #[test]
    fn a_state_goes_with_all_its_mentions() {
        check_action(
            "Remove the state",
            "nfa N {\n  start p\n  final x, p\n  p a -> x, p, x // loop\n  $0y a -> y // lost\n  y b -> p\n}",
            expect![[r#"
            Remove the state `y`
            nfa N {
              start p
              final x, p
              p a -> x, p, x // loop
              // lost
            }
        "#]],
        );
        check_action(
            "Remove the state",
            "nfa N {\n  start p\n  final p\n  p a -> $0x, p, x // loop\n  p b -> x\n}",
            expect![[r#"
            Remove the state `x`
            nfa N {
              start p
              final p
              p a -> p // loop
            }
        "#]],
        );
    }
}
