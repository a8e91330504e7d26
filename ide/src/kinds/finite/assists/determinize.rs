//! Makes an automaton deterministic, by the subset construction.
//!
//! ```text
//! $0nfa N {
//!   start p
//!   final q
//!   p a -> p, q
//! }
//! ```
//!
//! becomes
//!
//! ```text
//! dfa N {
//!   start {p}
//!   final {p,q}
//!   {p} a -> {p,q}
//!   {p,q} a -> {p,q}
//! }
//! ```

use super::{replace, view};
use crate::Code;
use crate::assist::Conversion;
use crate::language::operations::Operation;

pub(crate) const ASSIST: Conversion = Conversion {
    name: "determinize",
    submenu: None,
    title: |site| (!view(site)?.automaton().is_deterministic()).then(|| "Determinize".to_owned()),
    perform: |site| replace(site, Operation::Determinize),
    cures: &[Code::NondeterministicTransition],
};

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_deterministic_automaton_stays() {
        check_not_offered_by(&ASSIST, "$0dfa M {\n  start p\n  final q\n  p a -> q\n}");
    }
}
