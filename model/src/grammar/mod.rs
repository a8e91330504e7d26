//! The model of a context-free grammar, whatever dialect it is written in.

mod character_words;
pub mod characters;
pub mod operators;
pub mod profile;
pub mod source_map;
pub mod spelling;
mod versions;
pub mod words;
pub mod written;

use std::sync::Arc;

use grammar_analysis::{Grammar, ParserClass, Symbol, TerminalId, lr};
use smol_str::SmolStr;

use self::operators::Operators;
use self::profile::GrammarProfile;
use crate::lexer::LexerModel;

/// It holds no positions, comments or code, so it compares equal after an edit to those.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GrammarModel {
    pub profile: &'static GrammarProfile,
    pub grammar: Grammar,
    pub options: lr::Options,
    /// Where there is one, it decides which words the grammar accepts.
    pub generated_parser: Option<GeneratedParser>,
    /// Other names by which a word may call tokens.
    pub aliases: Vec<(SmolStr, TerminalId)>,
    pub lexer: Option<LexerModel>,
    /// Repetitions, options and groups. Each is a nonterminal of `grammar`.
    pub operators: Option<Arc<Operators>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GeneratedParser {
    pub class: ParserClass,
    pub is_glr: bool,
}

impl From<Grammar> for GrammarModel {
    fn from(grammar: Grammar) -> Self {
        GrammarModel { grammar, ..GrammarModel::default() }
    }
}

impl GrammarModel {
    /// Whether `symbol` stands for an action in the middle of an alternative.
    pub fn is_mid_rule(&self, symbol: impl Into<Symbol>) -> bool {
        let is_named_so = |rule| self.grammar.name(rule).starts_with("$@");
        self.profile.has_actions && symbol.into().nonterminal().is_some_and(is_named_so)
    }
}
