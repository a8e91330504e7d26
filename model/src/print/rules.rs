//! Writes rules that have no operators, with the precedences that go with them.

use std::collections::BTreeMap;

use grammar_analysis::{Associativity, Grammar, NonterminalId, Production, Symbol, TerminalId};
use index_vec::IndexVec;

const LONGEST_LINE: usize = 100;

pub struct RuleWriter<'a> {
    pub grammar: &'a Grammar,
    pub rules: IndexVec<NonterminalId, String>,
    pub tokens: IndexVec<TerminalId, String>,
}

impl RuleWriter<'_> {
    fn spell(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Nonterminal(it) => &self.rules[it],
            Symbol::Terminal(it) => &self.tokens[it],
        }
    }

    /// The lines for precedences, and for the start symbols if there are several.
    pub fn declarations(&self) -> String {
        let mut levels = BTreeMap::<_, String>::new();
        for (token, terminal) in self.grammar.terminals.iter_enumerated().skip(1) {
            let Some(precedence) = terminal.precedence else { continue };
            let directive = match precedence.associativity {
                Associativity::Left => "%left",
                Associativity::Right => "%right",
                Associativity::Nonassoc => "%nonassoc",
                Associativity::Undeclared => "%precedence",
            };
            let line = levels.entry(precedence.level).or_insert_with(|| directive.to_owned());
            line.extend([" ", &self.tokens[token]]);
        }
        let starts: Vec<_> = self.grammar.start_symbols().map(|it| &*self.rules[it]).collect();
        let start = (starts.len() > 1).then(|| format!("%start {}", starts.join(" ")));
        levels.into_values().chain(start).map(|line| line + "\n").collect()
    }

    /// A rule without alternatives would read as a terminal, so it gets `A -> A`, which derives
    /// no word either.
    pub fn alternatives(&self, rule: NonterminalId, empty: &str) -> Vec<String> {
        let write = |production: &Production| {
            let mut words: Vec<_> = production.rhs.iter().map(|&it| self.spell(it)).collect();
            words.extend(words.is_empty().then_some(empty));
            let implied = Production::new(rule, production.rhs.clone()).precedence;
            let explicit = production.precedence.filter(|&it| Some(it) != implied);
            words.extend(explicit.into_iter().flat_map(|it| ["%prec", &self.tokens[it]]));
            words.join(" ")
        };
        match self.grammar.alternatives(rule) {
            [] => vec![self.rules[rule].clone()],
            all => all.iter().map(|&it| write(&self.grammar[it])).collect(),
        }
    }
}

/// The rules that have alternatives or are used, with the start symbol first.
pub(crate) fn written_rules(grammar: &Grammar) -> Vec<NonterminalId> {
    let uses = grammar.uses();
    let first = grammar.start_symbols().next();
    let is_needed = |&it: &NonterminalId| {
        !grammar.alternatives(it).is_empty() || !uses[it].is_empty() || Some(it) == first
    };
    let mut rules: Vec<_> = grammar.nonterminals().filter(is_needed).collect();
    rules.sort_by_key(|&it| Some(it) != first);
    rules
}

/// `head` ends with the arrow. A long rule has a line for each alternative, or for several short ones.
pub(crate) fn wrapped_rule(head: &str, alternatives: &[String], end: &str) -> String {
    let width = |text: &str| text.chars().count();
    let is_long =
        width(head) + alternatives.iter().map(|it| width(it) + 3).sum::<usize>() > LONGEST_LINE;
    let are_short = alternatives.iter().all(|it| width(it) <= 12);
    let indent = head.len() - head.trim_start().len();
    let bar = format!("\n{}| ", " ".repeat((width(head) - 1).min(indent + 30)));
    let mut text = format!("{head} ");
    let mut column = width(head) + 1;
    for (at, alternative) in alternatives.iter().enumerate() {
        if at > 0 && is_long && (!are_short || column + width(alternative) + 3 > LONGEST_LINE) {
            text += &bar;
            column = bar.len() - 1;
        } else if at > 0 {
            text += " | ";
            column += 3;
        }
        text += alternative;
        column += width(alternative);
    }
    text + end + "\n"
}
