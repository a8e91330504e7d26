//! The order in which repairs are offered, and which are left out.

use std::cmp::Reverse;

use super::{Method, Repair, RepairEffect};

/// Nobody would rewrite more for a parser that still loses input.
const MOST_LOSSY_MOVES: usize = 3;
/// Of the repairs that lose input, and of the rewrites that do not.
const MOST_OF_A_SORT: usize = 3;

pub(super) fn shortlist(mut found: Vec<Repair>) -> Vec<Repair> {
    let fewest = found.iter().filter(|it| it.method != Method::Expect).map(|it| it.moves).min();
    found.retain(|it| !it.loses_input() || it.moves <= fewest.unwrap_or(1).min(MOST_LOSSY_MOVES));
    found.sort_by_key(|repair| {
        // The longer the shortest lost sentence, the less is likely to be lost.
        let lost = match &repair.effect {
            RepairEffect::Rejects { tokens, .. } => Some(Reverse(tokens.len())),
            _ => None,
        };
        (repair.loses_input(), repair.is_last_resort(), lost, repair.moves, repair.method)
    });
    let mut lossy = 0;
    let mut rewrites = 0;
    found.retain(|repair| {
        let count = match repair.method {
            Method::Expect => return true,
            _ if repair.loses_input() => &mut lossy,
            Method::Rewrite => &mut rewrites,
            _ => return true,
        };
        *count += 1;
        *count <= MOST_OF_A_SORT
    });
    found
}
