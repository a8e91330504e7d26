//! Automata on infinite words.
