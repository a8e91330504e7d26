//! Transition systems, process algebras and bisimilarity.
