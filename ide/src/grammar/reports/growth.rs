//! Which step of a parser makes which node of its tree.

use grammar_analysis::parsing::{Act, Trace};
use grammar_analysis::{Derivation, Event};
use model::diagnostic::TreeEvent;

/// A node of the derivation.
struct Made {
    /// As [`TreeEvent::Open`] numbers it. `None` for a leaf.
    rule: Option<usize>,
    step: usize,
    /// When its rule is applied, which is when the `ε` of an empty rule comes.
    applied: usize,
}

impl Made {
    fn leaf(step: usize) -> Self {
        Made { rule: None, step, applied: step }
    }
}

/// For the nodes of `shown`, which is `tree` without the nodes of EBNF operators, and for the `ε`
/// below each that has no children. `None` if the trace is cut short, or takes steps back.
pub(super) fn steps(tree: &Derivation, shown: &[TreeEvent], trace: &Trace) -> Option<Vec<usize>> {
    if trace.steps.iter().any(|step| step.act == Act::Backtrack) {
        return None;
    }
    let mut made = top_down(tree, trace).or_else(|| bottom_up(tree, trace))?.into_iter();
    let mut steps = Vec::new();
    for (at, event) in shown.iter().enumerate() {
        let rule = match event {
            TreeEvent::Open { rule, .. } => Some(*rule),
            TreeEvent::Leaf(_) => None,
            TreeEvent::Close => continue,
        };
        let node = made.find(|node| node.rule == rule)?;
        steps.push(node.step);
        if rule.is_some() && matches!(shown.get(at + 1), Some(TreeEvent::Close)) {
            steps.push(node.applied);
        }
    }
    Some(steps)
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
                let (applied, _) =
                    expansions.next().filter(|&(_, act)| act == Act::Expand(production))?;
                made.push(Made { rule: Some(production.index() + 1), step, applied });
                open.push(applied);
            }
            Event::Leaf(_) | Event::Dot => made.push(Made::leaf(step)),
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
                made.push(Made::leaf(0));
            }
            Event::Leaf(_) | Event::Dot => made.push(Made::leaf(next(Act::Shift)?)),
            Event::Close => {
                let (node, production) = open.pop()?;
                let step = next(Act::Reduce(production))?;
                made[node] = Made { rule: Some(production.index() + 1), step, applied: step };
            }
        }
    }
    Some(made)
}
