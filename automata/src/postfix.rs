//! Formulas are kept in postfix order, so that a stack evaluates them at any depth.

/// For each item of a formula, given by its number of operands, where its subformula begins.
pub(crate) fn subformula_starts(arities: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut starts: Vec<usize> = Vec::new();
    for (at, arity) in arities.enumerate() {
        starts.push((0..arity).fold(at, |start, _| starts[start - 1]));
    }
    starts
}

/// Pops an operand, which a well-formed formula always has.
pub(crate) fn operand<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect("an operator follows its operands")
}
