//! Lowers JFLAP's automata. A range becomes a transition for each letter, and a word becomes a chain
//! of them, through states that have no place in the text. Words that begin alike share those, so that
//! they are no choice, as they are none to JFLAP.

use std::sync::Arc;

use automata::pushdown::{Acceptance, Move, PushdownAutomaton, StackSymbolId};
use automata::{FiniteAutomaton, LetterId, StateId, Transition, TransitionId};
use grammar_syntax::TextRange;
use grammar_syntax::jflap::{self, Input, Machine};
use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use smol_str::{SmolStr, ToSmolStr, format_smolstr};

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::document::Document;
use crate::kinds::drawing::{Arrow, Drawing};
use crate::kinds::finite::{AutomatonSource, StateMention};
use crate::kinds::pushdown::PushdownSource;
use crate::machines::Lowered;
use crate::outline::{Heading, Mention, NameKind, Outline};

/// A range of five characters can stand for a million.
const MOST_TRANSITIONS: usize = 1_000_000;

#[derive(Default)]
struct Lowering {
    states: IndexSet<SmolStr>,
    letters: IndexSet<SmolStr>,
    stack_symbols: IndexSet<SmolStr>,
    moves: IndexVec<TransitionId, Move>,
    ranges: IndexVec<TransitionId, TextRange>,
    /// Where a letter and a pop lead, within a word.
    within_words: FxHashMap<(StateId, LetterId, Vec<StackSymbolId>), StateId>,
}

pub(crate) fn lower(machine: &Machine, has_stack: bool, heading: Heading, document: &mut Document) {
    let size = |it: &jflap::Transition| match &it.input {
        Input::Word(word) => word.len(),
        Input::Range(range) => range.size_hint().0,
    };
    if machine.transitions.iter().map(size).sum::<usize>() > MOST_TRANSITIONS {
        let message = format!(
            "The labels of this automaton stand for more than {MOST_TRANSITIONS} transitions."
        );
        let diagnostic = Diagnostic::new(Code::LimitExceeded, heading.anchor, message);
        return document.problems.push(diagnostic.with_severity(Severity::Error));
    }
    let mut lowering = Lowering {
        states: machine.states.iter().map(|it| it.name.to_smolstr()).collect(),
        ..Lowering::default()
    };
    let bottom =
        machine.bottom.as_ref().map(|it| lowering.stack_symbols.insert_full(it.into()).0.into());
    let arrows =
        machine.transitions.iter().map(|it| Arrow::new(it, has_stack, lowering.transition(it)));
    let drawing = Some(Drawing { states: machine.states.len(), arrows: arrows.collect() });
    let numbered =
        || machine.states.iter().enumerate().map(|(number, it)| (StateId::new(number), it));
    let starts: Vec<_> = numbered().filter(|it| it.1.is_initial).map(|it| it.0).collect();
    let finals: Vec<_> = numbered().filter(|it| it.1.is_final).map(|it| it.0).collect();
    let mentions = numbered().map(|(state, it)| Mention {
        kind: NameKind::State,
        number: state.index(),
        name: it.name.to_smolstr(),
        range: it.range,
        defines: true,
    });
    let outline = Outline { heading, mentions: mentions.collect(), ..Outline::default() };
    let states = lowering.states.into_iter().collect();
    let letters = lowering.letters.into_iter().collect();
    if has_stack {
        let acceptance =
            if finals.is_empty() { Acceptance::EmptyStack } else { Acceptance::FinalState };
        let stack_symbols = lowering.stack_symbols.into_iter().collect();
        let moves = lowering.moves;
        let model = PushdownAutomaton {
            states,
            letters,
            stack_symbols,
            starts,
            finals,
            bottom,
            acceptance,
            moves,
        };
        let source = PushdownSource { transitions: lowering.ranges, drawing, ..Default::default() };
        return document.machines.push(Lowered { model: Arc::new(model), outline, source });
    }
    let transitions = lowering
        .moves
        .iter()
        .map(|&Move { source, letter, target, .. }| Transition { source, letter, target });
    let model =
        FiniteAutomaton { states, letters, starts, finals, transitions: transitions.collect() };
    let mentions = numbered().map(|(state, it)| StateMention {
        state,
        range: it.range,
        line: it.range,
        is_source: true,
    });
    let source = AutomatonSource {
        mentions: mentions.collect(),
        transitions: lowering.ranges,
        drawing,
        ..Default::default()
    };
    document.machines.push(Lowered { model: Arc::new(model), outline, source });
}

impl Lowering {
    /// Returns the last of its moves.
    fn transition(&mut self, transition: &jflap::Transition) -> Option<TransitionId> {
        let before = self.moves.len();
        let [pop, push] = [&transition.pop, &transition.push].map(|names| {
            names.iter().map(|it| self.stack_symbols.insert_full(it.into()).0.into()).collect()
        });
        let source = transition.source.into();
        let target = transition.target.into();
        let mut rest = Move { source, letter: None, pop, target, push };
        match &transition.input {
            Input::Range(range) => {
                for character in range.clone() {
                    let letter = Some(self.letter(character.to_smolstr()));
                    self.moves.push(Move { letter, ..rest.clone() });
                }
            }
            Input::Word(word) => {
                for name in word {
                    if let Some(letter) = rest.letter {
                        let pop = std::mem::take(&mut rest.pop);
                        rest.source = self.state_after(source, (rest.source, letter, pop));
                    }
                    rest.letter = Some(self.letter(name.into()));
                }
                self.moves.push(rest);
            }
        }
        self.ranges.resize(self.moves.len(), transition.range);
        (before..self.moves.len()).next_back().map(TransitionId::new)
    }

    fn letter(&mut self, name: SmolStr) -> LetterId {
        self.letters.insert_full(name).0.into()
    }

    /// The state that `step` leads to, within a word that begins at `origin`.
    fn state_after(
        &mut self,
        origin: StateId,
        step: (StateId, LetterId, Vec<StackSymbolId>),
    ) -> StateId {
        const LONGEST_STEM: usize = 20;
        if let Some(&known) = self.within_words.get(&step) {
            return known;
        }
        let stem: String = self.states[origin.index()].chars().take(LONGEST_STEM).collect();
        let target = StateId::new(self.states.len());
        (target.index()..).find(|number| self.states.insert(format_smolstr!("{stem}.{number}")));
        self.within_words.insert(step.clone(), target);
        let (source, letter, pop) = step;
        self.moves.push(Move { source, letter: Some(letter), pop, target, push: Vec::new() });
        target
    }
}

impl Arrow {
    fn new(transition: &jflap::Transition, has_stack: bool, last: Option<TransitionId>) -> Self {
        let spell = |word: &[String]| if word.is_empty() { "ε".to_owned() } else { word.concat() };
        let mut label = match &transition.input {
            Input::Word(word) => spell(word),
            Input::Range(range) => format!("[{}-{}]", range.start(), range.end()),
        };
        if has_stack {
            label += &format!(", {} / {}", spell(&transition.pop), spell(&transition.push));
        }
        let &jflap::Transition { source, target, range, .. } = transition;
        Arrow { source, target, label, range, last }
    }
}
