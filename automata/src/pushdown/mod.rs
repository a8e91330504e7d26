//! Pushdown automata.
