//! Algorithms on automata, regular expressions, logic and processes. This crate knows nothing of
//! syntax, salsa, LSP or I/O. Nothing in it recurses on the depth of its input, and whatever can
//! explode takes a [`grammar_analysis::Budget`].

mod diagram;
pub mod finite;
mod intern;
pub mod logic;
pub mod omega;
mod postfix;
pub mod process;
pub mod pumping;
pub mod pushdown;
pub mod regex;

pub use finite::{Choice, FiniteAutomaton, LetterId, Reach, StateId, Transition, TransitionId};
