//! Running a word: by Earley's general parser, by a table, or by the textbooks' simple methods.

mod backtracking;
mod chart;
mod cyk;
mod earley;
mod forest;
mod tables;
#[cfg(test)]
mod tests;
mod trace;
mod verdict;

pub use self::backtracking::{bottom_up, top_down};
pub use self::cyk::cyk;
pub use self::earley::earley;
pub use self::forest::{Forest, TreeCount};
pub use self::trace::{Act, Cell, Step, Trace};
pub use self::verdict::{Rejection, Verdict};
