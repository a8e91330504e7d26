//! Spells the symbols of a grammar that is known only by its model, as an imported or computed one is.

use grammar_analysis::{Derivation, END, Grammar, ProductionId, Symbol, TerminalId, Word};
use smol_str::SmolStr;

use super::GrammarModel;
use super::operators::{Operators, Stage};
use super::profile::GrammarProfile;
use crate::diagnostic::{TreeEvent, example};
use crate::wording::{LONGEST_FORM, sentence};

#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    /// It may be the augmented grammar of an LR table.
    pub grammar: &'a Grammar,
    pub profile: &'static GrammarProfile,
    pub operators: Option<&'a Operators>,
    /// Those that take the place of names.
    pub aliases: &'a [(SmolStr, TerminalId)],
}

impl<'a> Spelling<'a> {
    pub fn of(model: &'a GrammarModel) -> Self {
        Spelling {
            grammar: &model.grammar,
            profile: model.profile,
            operators: model.operators.as_deref(),
            aliases: &[],
        }
    }

    /// For people to read: a token goes by its alias, as in the reports of its generator.
    pub fn with_aliases(model: &'a GrammarModel) -> Self {
        Spelling { aliases: &model.aliases, ..Spelling::of(model) }
    }

    pub fn name(&self, symbol: impl Into<Symbol>) -> &'a str {
        match symbol.into() {
            Symbol::Terminal(END) => self.end(),
            Symbol::Terminal(token) => self.alias(token).unwrap_or(self.grammar.name(token)),
            symbol => self.grammar.name(symbol),
        }
    }

    /// An alias without quotes is only another form of the name in Unicode.
    fn alias(&self, token: TerminalId) -> Option<&'a str> {
        let mut own = self.aliases.iter().filter(|&&(_, owner)| owner == token);
        own.find_map(|(alias, _)| alias.starts_with('"').then_some(alias.as_str()))
    }

    /// The end of input is `$end` in a grammar that has `$` as a terminal.
    fn end(&self) -> &'static str {
        let usual = self.profile.end_of_input;
        if self.grammar.terminals.iter().any(|it| it.name == usual) { "$end" } else { usual }
    }

    pub fn tree(&self, derivation: &Derivation) -> Vec<TreeEvent> {
        let written = self.grammar.productions().len();
        self.spliced(example::tree(derivation, self.grammar, written, |it| {
            self.name(it).to_owned()
        }))
    }

    /// Without the nodes of EBNF operators, whose children take their place.
    pub fn spliced(&self, mut tree: Vec<TreeEvent>) -> Vec<TreeEvent> {
        let Some(operators) = self.operators else { return tree };
        let mut are_kept = Vec::new();
        tree.retain(|event| match *event {
            TreeEvent::Open { rule, .. } => {
                let production = ProductionId::new(rule.saturating_sub(1));
                let is_kept = are_kept.is_empty() || operators.written(production) == production;
                are_kept.push(is_kept);
                is_kept
            }
            TreeEvent::Leaf(_) => true,
            TreeEvent::Close => are_kept.pop().unwrap_or(true),
        });
        tree
    }

    pub fn word(&self, tokens: &[TerminalId]) -> String {
        sentence(tokens.iter().map(|&it| self.name(it)), LONGEST_FORM)
    }

    /// One that is shorter than `k` ends the input.
    pub fn lookahead(&self, word: &Word, k: usize) -> String {
        let end = (word.len() < k.max(1)).then_some(&END);
        let names: Vec<_> = word.iter().chain(end).map(|&it| self.name(it)).collect();
        names.join(" ")
    }

    pub fn item(&self, production: ProductionId, dot: Option<usize>) -> String {
        if let Some(written) =
            dot.and_then(|dot| self.operators?.item(self.grammar, production, dot))
        {
            return written;
        }
        let mut words: Vec<_> =
            self.grammar[production].rhs.iter().map(|&it| self.name(it)).collect();
        if let Some(dot) = dot {
            words.insert(dot, "•");
        }
        format!(
            "{}{} {}",
            self.name(self.grammar[production].lhs),
            self.profile.arrow,
            sentence(words, LONGEST_FORM)
        )
    }

    pub fn production(&self, production: ProductionId) -> String {
        self.item(production, None)
    }

    /// For a message. In EBNF it is the user's text, wherever that tells which production is meant.
    pub fn alternative(&self, production: ProductionId) -> String {
        let operators = self
            .operators
            .filter(|it| it.stage == Stage::Threaded || it.written(production) == production);
        operators
            .and_then(|it| it.alternative(self.grammar, production))
            .unwrap_or_else(|| self.production(production))
    }
}
