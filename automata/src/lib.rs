//! Algorithms on automata. This crate knows nothing of syntax, salsa, LSP or I/O, and nothing in
//! it recurses on the depth of its input.

mod finite;

pub use finite::{Choice, FiniteAutomaton, LetterId, Reach, StateId, Transition, TransitionId};
