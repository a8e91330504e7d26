//! The assists that write sentences, a file each.

mod mso;

use crate::assist::Assist;

/// In the order in which they are offered.
pub(crate) const ALL: &[&dyn Assist] = &[&mso::ASSIST];
