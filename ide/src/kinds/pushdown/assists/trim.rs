//! Removes the states and transitions that no accepting run uses.
//!
//! ```text
//! $0pda P {
//!   start p
//!   p b X -> p
//!   bottom Z
//!   p a Z -> q
//! }
//! ```
//!
//! becomes
//!
//! ```text
//! pda P {
//!   start p
//!   bottom Z
//!   p a Z -> q
//! }
//! ```

use grammar_syntax::TextRange;
use model::edit::{self, TextEdit};

use super::view;
use crate::Code;
use crate::assist::Conversion;
use crate::kinds::pushdown::{PushdownView, uses};

pub(crate) const ASSIST: Conversion = Conversion {
    name: "trim",
    submenu: None,
    title: |site| {
        (!trim(view(site)?).is_empty()).then(|| "Remove useless states and transitions".to_owned())
    },
    perform: |site| Ok(view(site).map(trim).unwrap_or_default()),
    cures: &[Code::UnreachableState, Code::DeadState, Code::UselessTransition],
};

/// Leaves an automaton that accepts no word alone, since nothing of it would remain.
fn trim(view: PushdownView) -> Vec<TextEdit> {
    let Some(uses) = uses(view.db, view.def).as_ref().ok().filter(|it| !it.accepts_nothing())
    else {
        return Vec::new();
    };
    let useless = view.source.transitions.iter_enumerated().filter(|&(id, _)| !uses.is_useful(id));
    let mut edits: Vec<_> = useless.map(|(_, &line)| TextEdit::remove(view.text, line)).collect();
    for &line in &view.source.state_lists {
        let mentions = &view.outline.mentions;
        let first = mentions.partition_point(|it| it.range.start() < line.start());
        let listed = mentions[first..].iter().take_while(|it| line.contains_range(it.range));
        let (kept, removed): (Vec<_>, Vec<_>) =
            listed.partition(|it| uses.in_accepting_runs.states[it.number]);
        if kept.is_empty() && !removed.is_empty() {
            edits.push(TextEdit::remove(view.text, line));
        } else if !removed.is_empty() {
            let names: Vec<_> = kept.iter().map(|it| &view.text[it.range]).collect();
            edits.push(TextEdit::replace(
                TextRange::new(mentions[first].range.start(), line.end()),
                names.join(" "),
            ));
        }
    }
    edit::normalize(edits)
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn useful_transitions_stay() {
        check_not_offered_by(&ASSIST, "$0pda P {\n  start p\n  bottom Z\n  p a Z -> q\n}");
    }
}
