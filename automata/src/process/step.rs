//! The transitions of a labelled transition system, which are kept in one sorted list.

use crate::{LetterId, StateId};

/// Steps sort by source, then by action, then by target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Step {
    pub source: StateId,
    pub action: LetterId,
    pub target: StateId,
}

/// The steps from `state`, out of sorted ones.
pub(super) fn leaving(steps: &[Step], state: StateId) -> &[Step] {
    let rest = &steps[steps.partition_point(|it| it.source < state)..];
    &rest[..rest.iter().take_while(|it| it.source == state).count()]
}
