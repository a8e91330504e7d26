//! The rules that split a text into tokens. They need no grammar, but may serve one.

use automata::regex::Regex;
use grammar_syntax::TextRange;
use smol_str::SmolStr;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LexerModel {
    /// In the order of the text.
    pub rules: Vec<LexerRule>,
}

impl LexerModel {
    pub fn defines(&self, token: &str) -> bool {
        self.rules.iter().any(|it| it.token.as_deref() == Some(token))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LexerRule {
    /// The terminal's name, or `None` for `%skip`.
    pub token: Option<SmolStr>,
    pub pattern: Regex,
}

#[derive(Clone, Debug, Default)]
pub struct LexerSource {
    /// For each rule of the model.
    pub rules: Vec<PatternSource>,
}

#[derive(Clone, Copy, Debug)]
pub struct PatternSource {
    /// The token's name, or `%skip`.
    pub name: TextRange,
    pub pattern: TextRange,
}
