//! What a grammar with host code means besides its language: types, destructors, and the references
//! in its actions.

pub mod action_code;
pub mod locals;
pub mod macros;
pub mod references;
pub mod symbol_code;

use grammar_analysis::{Grammar, ProductionId, Symbol};
use grammar_syntax::TextRange;
use grammar_syntax::yacc::label_name;

use crate::grammar::source_map::{GrammarSource, HostCode, Part};
use crate::grammar::written::WrittenGrammar;
use crate::wording::code;

/// A grammar whose alternatives can hold code in a host language.
#[derive(Clone, Copy)]
pub struct SemanticActions<'a> {
    pub text: &'a str,
    pub grammar: &'a Grammar,
    pub source: &'a GrammarSource,
    pub host_code: &'a HostCode,
}

impl<'a> SemanticActions<'a> {
    /// `None` if the grammar's dialect has no actions.
    pub fn of(written: WrittenGrammar<'a>) -> Option<Self> {
        let WrittenGrammar { text, grammar, source, .. } = written;
        Some(SemanticActions { text, grammar, source, host_code: source.host_code.as_ref()? })
    }

    /// The type of a symbol, with its angle brackets.
    pub fn tag(self, symbol: impl Into<Symbol>) -> Option<&'a str> {
        self.source.symbol(symbol).tag.map(|tag| &self.text[tag])
    }

    pub fn quoted(self, symbol: impl Into<Symbol>) -> String {
        code(&self.source.symbol(symbol).spelling)
    }

    /// The name in brackets after a symbol or an action.
    pub fn label(self, part: &Part) -> Option<&'a str> {
        let after = &self.text[TextRange::new(part.core.end(), part.range.end())];
        label_name(&after[after.find('[')?..])
    }

    /// The name in brackets after the left side of `production`.
    pub fn left_label(self, production: ProductionId) -> Option<&'a str> {
        label_name(&self.text[self.source.rule_of(production).label?])
    }

    pub fn symbols(self) -> impl Iterator<Item = Symbol> {
        let tokens = self.grammar.terminals.indices().map(Symbol::from);
        tokens.chain(self.grammar.nonterminals().map(Symbol::from))
    }

    /// The alternatives that are written, which leaves out the empty rules of mid-rule actions.
    pub fn alternatives(self) -> impl Iterator<Item = ProductionId> + 'a {
        self.source.rules.iter().flat_map(|rule| rule.alternatives.iter().copied())
    }

    pub fn parts_with_code(self, production: ProductionId) -> impl Iterator<Item = &'a Part> {
        self.source.parts(production).iter().filter(|part| part.is_code())
    }
}
