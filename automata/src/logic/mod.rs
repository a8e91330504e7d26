//! Monadic second-order logic on finite words.
