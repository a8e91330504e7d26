//! Finding letters by name, and the letters that stand for a grammar's terminals.
//!
//! Terminal 0 is the end of input, which is no letter. So letter n stands for terminal n + 1.

use grammar_analysis::{Grammar, TerminalId};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::LetterId;

pub(crate) fn by_name(letters: &IndexVec<LetterId, SmolStr>) -> FxHashMap<&SmolStr, LetterId> {
    letters.iter().zip(letters.indices()).collect()
}

/// The names of the grammar's letters, in order.
pub(crate) fn of_grammar(grammar: &Grammar) -> impl Iterator<Item = &SmolStr> {
    grammar.terminals.iter().skip(1).map(|terminal| &terminal.name)
}

/// `None` for the end of input.
pub(crate) fn of_terminal(terminal: TerminalId) -> Option<LetterId> {
    terminal.index().checked_sub(1).map(LetterId::new)
}

pub(crate) fn to_terminal(letter: LetterId) -> TerminalId {
    TerminalId::new(letter.index() + 1)
}
