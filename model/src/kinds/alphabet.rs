//! The `alphabet` line of an automaton.

use grammar_syntax::{TextRange, Token};

use crate::diagnostic::{Code, Diagnostic};
use crate::wording::code;

/// Its letters are numbered before any other.
#[derive(Clone, Copy)]
pub struct DeclaredAlphabet {
    pub line: TextRange,
    pub letter_count: usize,
}

impl DeclaredAlphabet {
    /// An error, if the letter with this number was not declared.
    pub fn check(self, letter: usize, written: Token) -> Option<Diagnostic> {
        (letter >= self.letter_count).then(|| {
            let message = format!("{} is not in the alphabet.", code(written.text));
            Diagnostic::new(Code::UndefinedSymbol, written.range, message)
                .with_related(self.line, "The alphabet is declared here.")
        })
    }
}
