//! The assists on processes, a file each.

mod collapse;
mod to_bpa;
mod to_grammar;

use crate::assist::Assist;

/// In the order in which they are offered.
pub(crate) const ALL: &[&dyn Assist] = &[&collapse::ASSIST, &to_grammar::ASSIST, &to_bpa::ASSIST];
