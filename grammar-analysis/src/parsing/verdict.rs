//! The result of running a word.

use crate::{Derivation, END, TerminalId, Word};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The number of tokens that were read without fault.
    pub position: usize,
    /// [`END`] is among them if the input could have ended.
    pub expected: Vec<TerminalId>,
}

/// An accepted word comes with its tree, if the method builds one.
pub type Verdict = Result<Option<Derivation>, Rejection>;

impl Rejection {
    /// With nothing expected yet.
    pub(super) fn at(position: usize) -> Self {
        Rejection { position, expected: Vec::new() }
    }

    /// Notes another failure. Only the furthest position is kept, with all that was expected there.
    pub(super) fn note(&mut self, position: usize, expected: impl IntoIterator<Item = TerminalId>) {
        if position > self.position {
            *self = Rejection::at(position);
        }
        if position == self.position {
            self.expected.extend(expected);
            self.expected.sort_unstable();
            self.expected.dedup();
        }
    }

    /// Notes that the input from `position` on matches none of the `lookaheads`. The fault lies at
    /// the first token that none of them allows.
    pub(super) fn note_mismatch<'a>(
        &mut self,
        word: &[TerminalId],
        position: usize,
        lookaheads: impl Iterator<Item = &'a Word>,
    ) {
        self.note(position, []);
        for lookahead in lookaheads {
            let shared =
                lookahead.iter().zip(&word[position..]).take_while(|(a, b)| a == b).count();
            self.note(position + shared, [lookahead.get(shared).copied().unwrap_or(END)]);
        }
    }
}
