//! A grammar together with its text, so that messages can speak in the user's own symbols.

use grammar_analysis::recursion::Step;
use grammar_analysis::{END, Grammar, ProductionId, Symbol, TerminalId};
use grammar_syntax::{Node, TextRange};

use super::GrammarModel;
use super::operators::Operators;
use super::profile::GrammarProfile;
use super::source_map::GrammarSource;
use crate::wording::{LONGEST_FORM, code, list, sentence};

#[derive(Clone, Copy)]
pub struct WrittenGrammar<'a> {
    pub model: &'a GrammarModel,
    /// That of `model`.
    pub grammar: &'a Grammar,
    pub source: &'a GrammarSource,
    pub text: &'a str,
    /// The tree of the whole file.
    pub root: Node<'a>,
}

impl<'a> WrittenGrammar<'a> {
    pub fn profile(&self) -> &'static GrammarProfile {
        self.model.profile
    }

    pub fn operators(&self) -> Option<&'a Operators> {
        self.model.operators.as_deref()
    }

    /// As the user writes it. The LR automaton's own start symbol is not in the source.
    pub fn spell(&self, symbol: impl Into<Symbol>) -> &'a str {
        match symbol.into() {
            Symbol::Nonterminal(it) if it.index() >= self.source.nonterminals.len() => "$accept",
            Symbol::Nonterminal(it) if self.source.operators.contains_key(&it) => {
                self.grammar.name(it)
            }
            symbol => &self.source.symbol(symbol).spelling,
        }
    }

    pub fn quoted(&self, symbol: impl Into<Symbol>) -> String {
        code(self.spell(symbol))
    }

    /// For a sentence: the end of input is called that.
    pub fn tokens(&self, tokens: &[TerminalId]) -> String {
        let name = |&token: &TerminalId| {
            if token == END { "the end of input".to_owned() } else { self.quoted(token) }
        };
        list(tokens.iter().map(name), 4)
    }

    pub fn form(&self, symbols: &[Symbol]) -> String {
        sentence(symbols.iter().map(|&symbol| self.spell(symbol)), LONGEST_FORM)
    }

    pub fn rule(&self, lhs: impl Into<Symbol>, body: &str) -> String {
        format!("{}{} {body}", self.spell(lhs), self.profile().arrow)
    }

    /// A mid-rule action is shown as the part of its alternative that ends with it.
    pub fn production(&self, production: ProductionId) -> String {
        if let Some(written) =
            self.operators().and_then(|it| it.alternative(self.grammar, production))
        {
            return written;
        }
        if let Some(parent) =
            self.source.alternatives[production].parent.map(|it| &self.grammar[it])
        {
            let before =
                parent.rhs.iter().take_while(|&&it| it != self.grammar[production].lhs.into());
            return self.rule(parent.lhs, &self.form(&parent.rhs[..=before.count()]));
        }
        self.rule(self.grammar[production].lhs, &self.form(&self.grammar[production].rhs))
    }

    /// A production of `grammar`, which may be the augmented one, with a dot in it.
    pub fn item(&self, grammar: &Grammar, production: ProductionId, dot: usize) -> String {
        if let Some(written) = self.operators().and_then(|it| it.item(grammar, production, dot)) {
            return written;
        }
        let mut words: Vec<_> =
            grammar[production].rhs.iter().map(|&symbol| self.spell(symbol)).collect();
        words.insert(dot, "•");
        self.rule(grammar[production].lhs, &sentence(words, LONGEST_FORM))
    }

    /// What a finding of an LR parser underlines. In EBNF that is the whole alternative, or the
    /// option or repetition that the parser would leave out at its end.
    pub fn focus_of_reduction(&self, production: ProductionId) -> TextRange {
        let operators = self.operators().filter(|_| !self.grammar[production].rhs.is_empty());
        self.source.focus(operators.map_or(production, |it| it.written(production)))
    }

    pub fn range_of(&self, step: Step) -> TextRange {
        let part = self.source.symbols(step.production).nth(step.position);
        part.map_or_else(|| self.source.focus(step.production), |part| part.core)
    }
}
