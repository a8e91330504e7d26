//! Names the tree that a parser picks, by putting brackets into a short example.

use std::ops::Range;

use grammar_analysis::counterexample::Counterexample;
use grammar_analysis::difference::{Machine, Phrase, surroundings};
use grammar_analysis::lr::Table;
use grammar_analysis::{Budget, Derivation, END, Event, NonterminalId, Symbol, Word};
use model::wording::code;

use crate::grammar::bracketing::bracketed;
use crate::grammar::view::GrammarView;

/// A longer form gets only the outermost of the brackets that open together.
const LONGEST_NESTED: usize = 7;

/// A sentential form of `rule` that has more than one tree.
#[derive(Clone)]
pub(super) struct Showcase {
    pub rule: NonterminalId,
    pub form: Vec<Symbol>,
    /// If brackets do not tell the trees apart, the number of symbols before the place where they
    /// differ.
    pub dot: Option<usize>,
    /// The runs of symbols that all its trees group, which need no brackets.
    pub common: Vec<Range<usize>>,
}

/// A showcase as a whole sentence.
struct Sentence {
    word: Word,
    /// The tokens of each symbol of the form.
    spans: Vec<Range<usize>>,
}

/// How one parser groups a showcase.
pub(super) struct Grouping {
    pub name: String,
    /// The runs of its symbols that are nodes.
    groups: Vec<Range<usize>>,
}

impl Grouping {
    /// The one tree of `example` that has its brackets.
    pub fn side(&self, example: &Counterexample) -> Option<usize> {
        let [first, second] = example.derivations.each_ref().map(brackets);
        let fits = |own: &[Range<usize>], other: &[Range<usize>]| {
            own.iter().all(|it| self.groups.contains(it))
                && other.iter().all(|it| own.contains(it) || !self.groups.contains(it))
        };
        match (fits(&first, &second), fits(&second, &first)) {
            (true, false) => Some(0),
            (false, true) => Some(1),
            _ => None,
        }
    }
}

impl Showcase {
    pub fn of_ambiguity(table: &Table, example: &Counterexample) -> Option<Self> {
        let [first, second] = &example.derivations;
        let Derivation(events) = first;
        let &Event::Open(root) = events.first()? else { return None };
        let (before, after) = first.leaves();
        let [own, other] = [first, second].map(brackets);
        let common: Vec<_> = own.iter().filter(|it| other.contains(it)).cloned().collect();
        let needs_names = common.len() == own.len().min(other.len());
        Some(Showcase {
            rule: table.items().grammar()[root].lhs,
            dot: needs_names.then_some(before.len()),
            common,
            form: before.into_iter().chain(after).filter(|&it| it != END.into()).collect(),
        })
    }

    pub fn sentence(&self, machine: &Machine) -> Option<Word> {
        self.in_context(machine).map(|it| it.word)
    }

    fn in_context(&self, machine: &Machine) -> Option<Sentence> {
        let [before, after] = surroundings(machine, self.rule)?;
        let mut word = machine.word(&before)?;
        let mut spans = Vec::new();
        for &symbol in &self.form {
            let start = word.len();
            word.extend(machine.word(&[symbol])?);
            spans.push(start..word.len());
        }
        word.extend(machine.word(&after)?);
        Some(Sentence { word, spans })
    }

    /// How the parser of `after` groups it. `None` if that rejects it.
    pub fn as_parsed(
        &self,
        before: GrammarView,
        old: &Machine,
        after: GrammarView,
        new: &Machine,
        budget: &mut Budget,
    ) -> Option<Grouping> {
        let Sentence { word, spans } = self.in_context(old)?;
        let mut phrases = new.run(&new.translated(old, &word)?, budget).ok()??;
        let whole =
            spans.first().zip(spans.last()).map_or(0..0, |(first, last)| first.start..last.end);
        let is_inside = |it: &Phrase| whole.start <= it.span.start && it.span.end <= whole.end;
        phrases.retain(|it| {
            is_inside(it) && it.production.index() < after.grammar.productions().len()
        });
        let groups = phrases.iter().filter_map(|phrase| {
            let first =
                spans.iter().position(|it| it.start == phrase.span.start && !it.is_empty())?;
            let last = spans.iter().position(|it| it.end == phrase.span.end && !it.is_empty())?;
            Some(first..last + 1)
                .filter(|_| !after.model.is_invented(after.grammar[phrase.production].lhs))
        });
        let groups: Vec<_> = groups.collect();
        let names: Vec<_> = self.form.iter().map(|&symbol| before.spell(symbol)).collect();
        let mut telling: Vec<_> = groups
            .iter()
            .filter(|it| !self.common.contains(it) && it.len() < names.len())
            .collect();

        let all = telling.clone();
        telling.retain(|it| {
            self.form.len() <= LONGEST_NESTED
                || !all.iter().any(|other| other.start == it.start && other.end > it.end)
        });
        let mut name = code(&bracketed(&names, telling.into_iter().cloned()));
        let is_symbol = |at: usize, phrase: &Phrase| {
            let rule = after.grammar.name(after.grammar[phrase.production].lhs);
            self.form[at].nonterminal().is_some()
                && phrase.span == spans[at]
                && rule == before.grammar.name(self.form[at])
        };
        if let Some(phrase) =
            self.dot.and_then(|dot| telling_phrase(&phrases, &spans, dot, is_symbol))
        {
            name += &format!(" with {}", after.quoted_production(phrase.production));
        }
        Some(Grouping { name, groups })
    }
}

/// The first node that the parser finishes once it has the symbols before the dot. `is_symbol` tells
/// whether a node is one of the symbols themselves.
fn telling_phrase<'p>(
    phrases: &'p [Phrase],
    spans: &[Range<usize>],
    dot: usize,
    is_symbol: impl Fn(usize, &Phrase) -> bool,
) -> Option<&'p Phrase> {
    let offset = spans.get(dot).map_or(spans.last()?.end, |it| it.start);
    let is_within_symbol = |(index, phrase): (usize, &Phrase)| {
        let is_held =
            |at: usize| spans[at].start <= phrase.span.start && phrase.span.end <= spans[at].end;
        (0..spans.len())
            .any(|at| is_held(at) && phrases[index..].iter().any(|it| is_symbol(at, it)))
    };
    let mut later = phrases.iter().enumerate().filter(|(_, it)| it.span.end >= offset);
    later.find(|&it| !is_within_symbol(it)).map(|(_, phrase)| phrase)
}

/// The runs of two or more leaves that are nodes, other than the whole.
fn brackets(Derivation(events): &Derivation) -> Vec<Range<usize>> {
    let mut leaves = 0;
    let mut open = Vec::new();
    let mut runs = Vec::new();
    for event in events {
        match event {
            Event::Open(_) => open.push(leaves),
            Event::Leaf(_) => leaves += 1,
            Event::Close => runs.extend(open.pop().map(|start| start..leaves)),
            Event::Dot => {}
        }
    }
    runs.retain(|run| (2..leaves).contains(&run.len()));
    runs.dedup();
    runs
}
