//! The pumping lemmas.
