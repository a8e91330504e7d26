//! How Yacc's precedence declarations decide between a shift and a reduction.

use std::cmp::Ordering;

use crate::{Associativity, Precedence};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Outcome {
    Shift,
    Reduce,
    Error,
}

/// Decides between reducing by `rule` and shifting `token`. `None` leaves the conflict open.
pub fn resolve(rule: Precedence, token: Precedence) -> Option<Outcome> {
    match (token.level.cmp(&rule.level), token.associativity) {
        (Ordering::Less, _) => Some(Outcome::Reduce),
        (Ordering::Greater, _) => Some(Outcome::Shift),
        (_, Associativity::Left) => Some(Outcome::Reduce),
        (_, Associativity::Right) => Some(Outcome::Shift),
        (_, Associativity::Nonassoc) => Some(Outcome::Error),
        (_, Associativity::Undeclared) => None,
    }
}
