//! The Hanoi format for ω-automata.
