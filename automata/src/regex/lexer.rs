//! One deterministic automaton for all the tokens of a grammar (Lesk and Schmidt, 1975). Its
//! letters are the groups of characters that no pattern tells apart, so a wide range costs one
//! column.

use std::ops::{Range, RangeInclusive};

use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, define_index_type, index_vec};
use rustc_hash::FxHashMap;
use smol_str::{SmolStr, ToSmolStr};

use super::compile::Leaves;
use super::{Node, Regex};
use crate::finite::Dfa;
use crate::{FiniteAutomaton, LetterId, StateId};

define_index_type! { pub struct RuleId = u32; }

/// What becomes of the texts that a rule matches, apart from the empty one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Use {
    /// The rule wins on this text, and on no shorter one.
    Wins(String),
    /// Other rules win on all its texts. `text` is a shortest one, and goes to the first of `by`.
    Shadowed {
        text: String,
        by: Vec<RuleId>,
    },
    MatchesNothing,
}

/// A match of a rule. The range is in bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub rule: RuleId,
    pub range: Range<usize>,
}

/// A text cut into lexemes, as far as that is possible.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scan {
    pub lexemes: Vec<Lexeme>,
    /// The offset from which no rule matches.
    pub stuck_at: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexer {
    groups: Groups,
    dfa: Dfa,
    /// The rule that matches if the text ends in this state.
    winners: IndexVec<StateId, Option<RuleId>>,
    pub uses: IndexVec<RuleId, Use>,
    /// The rules that match the empty text, which is never a token.
    pub nullable: Vec<RuleId>,
}

/// All characters, cut into intervals. Those that no pattern tells apart share a letter.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Groups {
    /// The first character of each interval, ascending from 0.
    firsts: Vec<char>,
    /// The letter of each interval.
    letters: Vec<LetterId>,
}

/// The sets of characters that a node reads, one after another.
fn steps(node: &Node) -> Vec<Vec<RangeInclusive<char>>> {
    match node {
        Node::Symbol(text) => text.chars().map(|it| vec![it..=it]).collect(),
        Node::Class(ranges) => vec![ranges.clone()],
        _ => Vec::new(),
    }
}

impl Groups {
    fn new(rules: &IndexVec<RuleId, Regex>, budget: &mut Budget) -> Result<Self, GaveUp> {
        let sets = || rules.iter().flat_map(|it| it.nodes.iter()).flat_map(steps);
        let bounds = sets().flatten().flat_map(|range| {
            let after = (*range.end()..=char::MAX).nth(1);
            [Some(*range.start()), after]
        });
        let mut firsts: Vec<_> = bounds.flatten().chain(['\0']).collect();
        firsts.sort_unstable();
        firsts.dedup();
        let mut groups = Groups { letters: Vec::new(), firsts };
        // Intervals with the same mark form a group. Each set splits the groups that it cuts, by
        // giving a new mark to the part that it covers.
        let mut marks = vec![0_usize; groups.firsts.len()];
        let mut last_mark = 0;
        for set in sets() {
            let mut moved = FxHashMap::default();
            let newest_before = last_mark;
            for interval in set.iter().flat_map(|it| groups.intervals(it)) {
                budget.spend(1)?;
                if marks[interval] <= newest_before {
                    marks[interval] = *moved.entry(marks[interval]).or_insert_with(|| {
                        last_mark += 1;
                        last_mark
                    });
                }
            }
        }
        let mut letters = FxHashMap::default();
        for mark in marks {
            let next = LetterId::new(letters.len());
            groups.letters.push(*letters.entry(mark).or_insert(next));
        }
        Ok(groups)
    }

    fn interval(&self, character: char) -> usize {
        self.firsts.partition_point(|&first| first <= character) - 1
    }

    fn intervals(&self, range: &RangeInclusive<char>) -> RangeInclusive<usize> {
        self.interval(*range.start())..=self.interval(*range.end())
    }

    fn leaves(&self, regex: &Regex) -> Leaves {
        let letters = |set: Vec<RangeInclusive<char>>| {
            let intervals = set.iter().flat_map(|range| self.intervals(range));
            let mut letters: Vec<_> = intervals.map(|interval| self.letters[interval]).collect();
            letters.sort_unstable();
            letters.dedup();
            letters
        };
        regex.nodes.iter().map(|node| steps(node).into_iter().map(letters).collect()).collect()
    }

    /// A character of each group, and a legible one if it has any.
    fn samples(&self) -> IndexVec<LetterId, SmolStr> {
        let count = self.letters.iter().max().map_or(0, |it| it.index() + 1);
        let mut samples: IndexVec<LetterId, _> = index_vec![SmolStr::default(); count];
        let legible = ('a'..='z').chain('0'..='9').chain('!'..='~').chain([' ']);
        for character in legible.chain(self.firsts.iter().copied()).rev() {
            samples[self.letters[self.interval(character)]] = character.to_smolstr();
        }
        samples
    }
}

impl Lexer {
    /// The longest match wins, and of equally long ones the earliest rule. A symbol of several
    /// characters stands for those characters in turn.
    pub fn new(rules: &IndexVec<RuleId, Regex>, budget: &mut Budget) -> Result<Self, GaveUp> {
        let groups = Groups::new(rules, budget)?;
        // The first states are the ends of the rules, so the first member of a set is its winner.
        let start = StateId::new(rules.len());
        let mut automaton = FiniteAutomaton {
            states: index_vec![SmolStr::default(); rules.len() + 1],
            letters: groups.samples(),
            starts: vec![start],
            ..FiniteAutomaton::default()
        };
        for (rule, regex) in rules.iter_enumerated() {
            let ends = [start, StateId::new(rule.index())];
            regex.connect(&mut automaton, &groups.leaves(regex), ends, budget)?;
        }
        let table = automaton.subset_table(budget)?;
        let matching = |state| {
            let ends = table.members(state).iter().take_while(|&&it| it < start);
            ends.map(|it| RuleId::new(it.index()))
        };
        let reachable = table.dfa.to_automaton().reachable();
        let text = |state| automaton.spell(&reachable.word(state).unwrap_or_default()).concat();
        let mut uses = index_vec![Use::MatchesNothing; rules.len()];
        let mut winners = index_vec![None];
        for state in table.dfa.states().skip(1) {
            winners.push(matching(state).next());
            let Some(winner) = winners[state] else { continue };
            for rule in matching(state) {
                match &mut uses[rule] {
                    Use::Wins(_) => {}
                    slot if rule == winner => *slot = Use::Wins(text(state)),
                    Use::Shadowed { by, .. } => {
                        if !by.contains(&winner) {
                            by.push(winner);
                        }
                    }
                    slot => *slot = Use::Shadowed { text: text(state), by: vec![winner] },
                }
            }
        }
        let nullable = matching(Dfa::START).collect();
        Ok(Lexer { groups, winners, uses, nullable, dfa: table.dfa })
    }

    pub fn state_count(&self) -> usize {
        self.dfa.state_count()
    }

    /// Cuts `text` into longest matches. Reading ahead for a longer one can make this quadratic.
    pub fn scan(&self, text: &str, budget: &mut Budget) -> Result<Scan, GaveUp> {
        let mut lexemes = Vec::new();
        let mut start = 0;
        while start < text.len() {
            let mut state = Dfa::START;
            let mut longest = None;
            for (at, character) in text[start..].char_indices() {
                budget.spend(1)?;
                let letter = self.groups.letters[self.groups.interval(character)];
                let Some(next) = self.dfa.next(state, letter) else { break };
                state = next;
                if let Some(rule) = self.winners[state] {
                    longest =
                        Some(Lexeme { rule, range: start..start + at + character.len_utf8() });
                }
            }
            let Some(lexeme) = longest else { return Ok(Scan { lexemes, stuck_at: Some(start) }) };
            start = lexeme.range.end;
            lexemes.push(lexeme);
        }
        Ok(Scan { lexemes, stuck_at: None })
    }
}
