//! What the model of an EBNF grammar knows besides its productions.
//!
//! Each operator is a nonterminal that is named by its text, so whatever spells a symbol speaks the
//! user's notation.

use std::ops::Range;
use std::sync::Arc;

use grammar_analysis::recursion::Step;
use grammar_analysis::threading::thread;
use grammar_analysis::{
    Budget, GaveUp, Grammar, NonterminalId, Production, ProductionId, Symbol, TerminalId,
};
use grammar_syntax::notation::Notation;
use index_vec::IndexVec;
use indexmap::IndexSet;
use smol_str::SmolStr;

use super::GrammarModel;
use super::characters::Characters;
use crate::diagnostic::example::DOT;

/// In bytes, for the name of an operator and for each side of a dot.
const LONGEST_TEXT: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperatorKind {
    /// `G -> a | b`
    Group,
    /// `O -> a | ε`
    Optional,
    /// `R -> a R | ε`
    ZeroOrMore,
    /// `P -> a R`
    OneOrMore,
    /// The `R` of [`OperatorKind::OneOrMore`]: the rounds after the first.
    More,
    /// `T -> a a a`
    Times,
    /// An alternative for each token that it holds.
    Class,
    /// `E -> a`, for `a - b`.
    Exception,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    pub kind: OperatorKind,
    /// The written rule in which it stands.
    pub owner: NonterminalId,
}

/// What tells a symbol from others. Operators that are written alike are the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Look<'a> {
    Symbol(Symbol),
    Operator(&'a str, bool),
}

/// Where a production stands in the text of a written alternative. Offsets are into that text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub written: ProductionId,
    pub range: Range<usize>,
    /// Where each symbol begins.
    pub starts: Vec<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    AsWritten,
    /// For LR parsers. See [`grammar_analysis::threading`].
    Threaded,
    TooLargeToThread,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Operators {
    pub notation: Notation,
    pub stage: Stage,
    pub by_rule: IndexVec<NonterminalId, Option<Operator>>,
    /// The tokens that stand for one character, or for any of several that no class tells apart.
    pub characters: Vec<(TerminalId, Characters)>,
    pub places: IndexVec<ProductionId, Place>,
    /// The written alternatives, which come first, without comments and with single blanks.
    pub texts: IndexVec<ProductionId, String>,
    pub spellings: IndexVec<TerminalId, SmolStr>,
    pub arrow: SmolStr,
}

/// Leaves out the middle of a long text, so that the brackets at its ends still show.
pub(crate) fn shortened(text: &str) -> String {
    if text.len() <= LONGEST_TEXT {
        return text.to_owned();
    }
    let head = &text[..text.floor_char_boundary(LONGEST_TEXT * 2 / 3)];
    let tail = &text[text.ceil_char_boundary(text.len() - LONGEST_TEXT / 4)..];
    let head = head.rsplit_once(' ').map_or(head, |(whole_words, _)| whole_words);
    let tail = tail.split_once(' ').map_or(tail, |(_, whole_words)| whole_words);
    format!("{head} … {tail}")
}

impl Operators {
    /// `None` also for the start symbol that an LR table adds.
    pub fn operator(&self, symbol: impl Into<Symbol>) -> Option<Operator> {
        *self.by_rule.get(symbol.into().nonterminal()?)?
    }

    /// What a token of a class stands for, or a string of one character.
    pub fn characters_of(&self, token: TerminalId) -> Option<&Characters> {
        let at = self.characters.binary_search_by_key(&token, |&(token, _)| token).ok()?;
        let (_, characters) = &self.characters[at];
        Some(characters)
    }

    /// As the rules first write it.
    pub fn spelling(&self, token: TerminalId) -> &str {
        &self.spellings[token]
    }

    pub fn is_empty(&self) -> bool {
        self.places.len() == self.texts.len()
    }

    /// The alternative of a named rule in which `production` stands.
    pub fn written(&self, production: ProductionId) -> ProductionId {
        self.places.get(production).map_or(production, |it| it.written)
    }

    fn rule(&self, grammar: &Grammar, written: ProductionId, body: &str) -> String {
        let body = if body.is_empty() { "ε" } else { body };
        format!("{} {} {body}", grammar.name(grammar[written].lhs), self.arrow)
    }

    /// As the user wrote it. An LR parser finishes only whole alternatives, so it speaks of those.
    pub fn alternative(&self, grammar: &Grammar, production: ProductionId) -> Option<String> {
        let place = self.places.get(production)?;
        let text = &self.texts[place.written];
        Some(match &text[place.range.clone()] {
            _ if place.written == production || self.stage == Stage::Threaded => {
                self.rule(grammar, place.written, &shortened(text))
            }
            "" => "ε".to_owned(),
            own => shortened(own),
        })
    }

    /// The written alternative with a dot in it.
    pub fn item(&self, grammar: &Grammar, production: ProductionId, dot: usize) -> Option<String> {
        let place = self.places.get(production)?;
        let text = &self.texts[place.written];
        let end = if self.stage == Stage::Threaded { text.len() } else { place.range.end };
        let (before, after) = text.split_at(place.starts.get(dot).map_or(end, |&it| it as usize));
        let [before, after] = [before, after].map(|it| shortened(it.trim()));
        Some(self.rule(grammar, place.written, format!("{before} {DOT} {after}").trim()))
    }
}

impl GrammarModel {
    pub fn operator(&self, symbol: impl Into<Symbol>) -> Option<Operator> {
        self.operators.as_ref()?.operator(symbol)
    }

    /// Whether `rule` stands for an operator of EBNF, and so has no name in the text.
    pub fn is_invented(&self, rule: NonterminalId) -> bool {
        self.operator(rule).is_some()
    }

    pub fn is_class(&self, rule: NonterminalId) -> bool {
        self.operator(rule).is_some_and(|it| it.kind == OperatorKind::Class)
    }

    /// The named rule that is `rule`, or that holds it.
    pub fn owner(&self, rule: NonterminalId) -> NonterminalId {
        self.operator(rule).map_or(rule, |it| it.owner)
    }

    /// The operators that stand in `rule`, outer ones first.
    pub fn operators_in(&self, rule: NonterminalId) -> Vec<NonterminalId> {
        let mut found = IndexSet::from([rule]);
        let mut at = 0;
        while let Some(&outer) = found.get_index(at) {
            let bodies = self.grammar.alternatives(outer).iter().map(|&it| &self.grammar[it]);
            found.extend(
                bodies.flat_map(Production::nonterminals).filter(|&it| self.is_invented(it)),
            );
            at += 1;
        }
        found.into_iter().skip(1).collect()
    }

    /// The same for operators that are written alike. `None` if the name leaves some of it out.
    pub fn wording(&self, operator: NonterminalId) -> Option<(&str, bool)> {
        let name = self.grammar.name(operator);
        let kind = self.operator(operator)?.kind;
        // In the SQL standard, the later rounds of `{ a }...` are named as the group is.
        let repeats = matches!(kind, OperatorKind::ZeroOrMore | OperatorKind::More);
        (!name.contains(" … ")).then_some((name, repeats))
    }

    pub fn look(&self, symbol: Symbol) -> Look<'_> {
        let operator = symbol.nonterminal().filter(|&it| self.is_invented(it));
        match operator.and_then(|it| self.wording(it)) {
            Some((text, repeats)) => Look::Operator(text, repeats),
            None => Look::Symbol(symbol),
        }
    }

    pub fn can_have_parser(&self) -> Result<(), GaveUp> {
        match self.operators.as_ref().map(|it| it.stage) {
            Some(Stage::TooLargeToThread) => Err(GaveUp),
            _ => Ok(()),
        }
    }

    /// The model for LR parsers, with the same ids. `None` if that is this one.
    pub fn threaded(&self, budget: &mut Budget) -> Option<GrammarModel> {
        let operators = self
            .operators
            .as_deref()
            .filter(|it| it.stage == Stage::AsWritten && !it.is_empty())?;
        let (grammar, operators) =
            threaded(&self.grammar, operators, budget).unwrap_or_else(|GaveUp| {
                let operators = Operators { stage: Stage::TooLargeToThread, ..operators.clone() };
                (self.grammar.clone(), operators)
            });
        let aliases = self.aliases.clone();
        Some(GrammarModel {
            profile: self.profile,
            grammar,
            operators: Some(Arc::new(operators)),
            aliases,
            ..GrammarModel::default()
        })
    }
}

fn threaded(
    old: &Grammar,
    operators: &Operators,
    budget: &mut Budget,
) -> Result<(Grammar, Operators), GaveUp> {
    let threads = thread(old, |it| operators.operator(it).is_some(), budget)?;
    let symbol = |step: &Step| old[step.production].rhs[step.position];
    let mut grammar = Grammar::default();
    let mut new = Operators { stage: Stage::Threaded, ..operators.clone() };
    grammar.terminals = old.terminals.clone();
    grammar.entries = old.entries.clone();
    for rule in old.nonterminals() {
        // A threaded operator also derives what follows it, so its name includes that text.
        let mut name = old.name(rule).to_owned();
        let mut sequel = &threads.sequels[rule][..];
        while let Some((step, rest)) = sequel.split_first() {
            if name.len() > LONGEST_TEXT {
                name += " …";
                break;
            }
            let next = symbol(step);
            let spelling = next.terminal().map_or(old.name(next), |it| &operators.spellings[it]);
            name.extend([" ", spelling]);
            sequel = match next.nonterminal() {
                Some(last) if rest.is_empty() => &threads.sequels[last],
                _ => rest,
            };
        }
        grammar.add_nonterminal(name);
    }
    for (id, steps) in threads.bodies.iter_enumerated() {
        grammar.add_production(Production::new(old[id].lhs, steps.iter().map(symbol).collect()));
        new.places[id].starts =
            steps.iter().map(|it| operators.places[it.production].starts[it.position]).collect();
    }
    Ok((grammar, new))
}
