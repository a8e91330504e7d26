//! Formulas of monadic second-order logic.
