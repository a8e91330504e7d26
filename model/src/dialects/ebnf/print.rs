//! Writes plain rules in BNF or EBNF.

use grammar_analysis::{Grammar, NonterminalId, ProductionId, Symbol};
use grammar_syntax::ebnf::is_name;
use grammar_syntax::notation::Notation;
use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::lower::operators::EMPTY_NAMES;
use super::reading::directives_for;
use crate::grammar::GrammarModel;
use crate::print::names::{angled, identifier, rule_names, stem, token_names};
use crate::print::phrase::{Phrase, Style};
use crate::print::plain::own_names;
use crate::print::rules::{wrapped_rule, written_rules};

/// The names of one grammar in one notation.
pub struct EbnfWriter<'a> {
    pub style: Style,
    grammar: &'a Grammar,
    pub rules: IndexVec<NonterminalId, String>,
    /// A token of such a name needs quotes.
    taken: FxHashSet<String>,
}

impl<'a> EbnfWriter<'a> {
    pub fn new(grammar: &'a Grammar, written: &[NonterminalId], notation: Notation) -> Self {
        let fit = |name: &str| match notation {
            Notation::Bnf => angled(name),
            _ if name.starts_with(char::is_alphabetic)
                && is_name(name, notation == Notation::Iso) =>
            {
                name.to_owned()
            }
            Notation::Iso => identifier(stem(name), " ", char::is_alphanumeric),
            _ => identifier(name, "_", char::is_alphanumeric),
        };
        let written: FxHashSet<_> = written.iter().copied().collect();
        let rules =
            rule_names(&own_names(grammar), |it| written.contains(&it), ["ε", "ϵ", "λ"], fit);
        let taken =
            written.iter().map(|&it| rules[it].clone()).chain(EMPTY_NAMES.map(str::to_owned));
        EbnfWriter { style: Style::new(notation), grammar, taken: taken.collect(), rules }
    }

    /// A token that `is_named` stands for what a lexer finds, and not for its own text.
    pub fn token(&self, name: &str, is_named: bool) -> Phrase {
        let may_be_bare = name.starts_with(char::is_alphabetic)
            && is_name(name, self.style.notation == Notation::Iso)
            && !self.taken.contains(name);
        if is_named && may_be_bare { Phrase::atom(name) } else { self.style.string(name) }
    }

    pub fn rule(&self, rule: NonterminalId, alternatives: Vec<Phrase>) -> String {
        let (arrow, end) = match self.style.notation {
            Notation::Iso => ("=", " ;"),
            Notation::Wirth => ("=", " ."),
            _ => ("::=", ""),
        };
        let texts: Vec<_> = alternatives.into_iter().map(|it| self.style.or_empty(it)).collect();
        wrapped_rule(&format!("{} {arrow}", self.rules[rule]), &texts, end)
    }

    /// Puts before `rules` what they need to be read back as they are meant.
    pub fn finish(&self, rules: String) -> String {
        let starts: Vec<_> = self.grammar.start_symbols().map(|it| &*self.rules[it]).collect();
        let separator = if self.style.notation == Notation::Iso { ", " } else { " " };
        let text = match starts.len() {
            1 => rules,
            _ => format!("%start {}\n{rules}", starts.join(separator)),
        };
        let lines = directives_for(&text, None, self.style.notation, starts[0]);
        lines.into_iter().map(|it| it + "\n").chain([text]).collect()
    }
}

/// `grammar` is that of `model`, in plain rules.
pub(crate) fn file(model: &GrammarModel, grammar: &Grammar, notation: Notation) -> String {
    let order = written_rules(grammar);
    let writer = EbnfWriter::new(grammar, &order, notation);
    let names = token_names(grammar, model.profile);
    let spell = |&symbol: &Symbol| match symbol {
        Symbol::Nonterminal(rule) => Phrase::atom(&writer.rules[rule]),
        Symbol::Terminal(token) => {
            let name = grammar.name(token);
            let is_identifier = model.profile.quotes_literals && names[token] == name;
            let has_pattern = || model.lexer.as_ref().is_some_and(|it| it.defines(name));
            let is_bare = || model.operators.as_ref().is_some_and(|it| it.spelling(token) == name);
            let is_named = is_identifier || has_pattern() || is_bare() && name.len() > 1;
            writer.token(names[token], is_named)
        }
    };
    let sequence =
        |&it: &ProductionId| writer.style.sequence(grammar[it].rhs.iter().map(spell).collect());
    let rules = order.iter().map(|&rule| {
        let mut alternatives: Vec<_> = grammar.alternatives(rule).iter().map(sequence).collect();
        // Without alternatives it would read as a terminal.
        alternatives.extend(alternatives.is_empty().then(|| spell(&rule.into())));
        // Most readers of EBNF have no sign for the empty word.
        if notation != Notation::Bnf && alternatives.iter().any(|it| it.text.is_empty()) {
            alternatives = vec![writer.style.choice(alternatives)];
        }
        writer.rule(rule, alternatives)
    });
    writer.finish(rules.collect())
}
