//! Which step of a parser makes which node of its tree.

use grammar_analysis::parsing::{Act, Trace};
use grammar_analysis::{Derivation, Event};
use model::diagnostic::TreeEvent;

/// A node of the derivation.
struct Made {
    /// As [`TreeEvent::Open`] numbers it. `None` for a leaf.
    rule: Option<usize>,
    step: usize,
}

/// For the nodes of `shown`, which is `tree` without the nodes of EBNF operators. `None` if the
/// trace is cut short, or has steps that were taken back.
pub(super) fn steps(tree: &Derivation, shown: &[TreeEvent], trace: &Trace) -> Option<Vec<usize>> {
    if trace.steps.iter().any(|step| step.act == Act::Backtrack) {
        return None;
    }
    let mut made = top_down(tree, trace).or_else(|| bottom_up(tree, trace))?.into_iter();
    let rules = shown.iter().filter_map(|event| match event {
        TreeEvent::Open { rule, .. } => Some(Some(*rule)),
        TreeEvent::Leaf(_) => Some(None),
        TreeEvent::Close => None,
    });
    rules.map(|rule| made.find(|node| node.rule == rule).map(|node| node.step)).collect()
}

fn steps_that(trace: &Trace, test: fn(Act) -> bool) -> impl Iterator<Item = (usize, Act)> {
    trace.steps.iter().map(|step| step.act).enumerate().filter(move |&(_, act)| test(act))
}

/// A node comes when its parent is expanded.
fn top_down(Derivation(events): &Derivation, trace: &Trace) -> Option<Vec<Made>> {
    let mut expansions = steps_that(trace, |act| matches!(act, Act::Expand(_)));
    let mut open = Vec::new();
    let mut made = Vec::new();
    for event in events {
        let step = open.last().copied().unwrap_or(0);
        match *event {
            Event::Open(production) => {
                let (own, _) =
                    expansions.next().filter(|&(_, act)| act == Act::Expand(production))?;
                made.push(Made { rule: Some(production.index() + 1), step });
                open.push(own);
            }
            Event::Leaf(_) | Event::Dot => made.push(Made { rule: None, step }),
            Event::Close => _ = open.pop(),
        }
    }
    Some(made)
}

/// A leaf comes when it is shifted, and any other node when it is reduced.
fn bottom_up(Derivation(events): &Derivation, trace: &Trace) -> Option<Vec<Made>> {
    let mut moves = steps_that(trace, |act| matches!(act, Act::Shift | Act::Reduce(_)));
    let mut next = |wanted| moves.next().filter(|&(_, act)| act == wanted).map(|(step, _)| step);
    let mut open = Vec::new();
    let mut made = Vec::new();
    for event in events {
        match *event {
            Event::Open(production) => {
                open.push((made.len(), production));
                made.push(Made { rule: Some(production.index() + 1), step: 0 });
            }
            Event::Leaf(_) | Event::Dot => made.push(Made { rule: None, step: next(Act::Shift)? }),
            Event::Close => {
                let (node, production) = open.pop()?;
                made[node].step = next(Act::Reduce(production))?;
            }
        }
    }
    Some(made)
}
