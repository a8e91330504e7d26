//! Transformations that keep the language. Each changes a [`Draft`], which records where every
//! alternative came from, so that an editor can carry comments and actions along.

mod dangling_else;
mod draft;
mod factor;
mod identical;
mod left_recursion;
mod levels;
mod lists;
mod ll1_search;
mod non_empty;
mod normal_forms;
mod refusal;
mod substitute;
#[cfg(test)]
mod tests;

pub use draft::{Alternative, Draft, Invention, Meaning, Role};
pub use levels::Operator;
pub use ll1_search::{Move, MoveKind};
pub use normal_forms::CnfStep;
pub use refusal::Refusal;
pub use substitute::Site;
