//! Lowers JFLAP's automata. A range becomes a transition for each letter, and a word becomes a
//! chain of them, through states that have no place in the text. Words with a common prefix share
//! those states, so that the chains add no nondeterminism that JFLAP does not see.

use std::sync::Arc;

use automata::pushdown::{Acceptance, Move, PushdownAutomaton, StackSymbolId};
use automata::{FiniteAutomaton, LetterId, StateId, Transition, TransitionId};
use grammar_syntax::TextRange;
use grammar_syntax::jflap::{self, Input, Machine};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smol_str::{SmolStr, ToSmolStr, format_smolstr};

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::document::Document;
use crate::kinds::drawing::{Arrow, Drawing};
use crate::kinds::finite::{AutomatonSource, StateMention};
use crate::kinds::pushdown::PushdownSource;
use crate::machines::Lowered;
use crate::numbering::Numbering;
use crate::outline::{Heading, Mention, NameKind, Outline};

/// A range of five characters can stand for a million.
const MOST_TRANSITIONS: usize = 1_000_000;

#[derive(Default)]
struct Lowering {
    states: Numbering,
    letters: Numbering,
    stack_symbols: Numbering,
    moves: IndexVec<TransitionId, Move>,
    ranges: IndexVec<TransitionId, TextRange>,
    /// The state that each such step leads to.
    within_words: FxHashMap<WordStep, StateId>,
}

/// A move on a letter of a word other than its last.
#[derive(Clone, PartialEq, Eq, Hash)]
struct WordStep {
    source: StateId,
    letter: LetterId,
    pop: Vec<StackSymbolId>,
}

/// How many letters its label stands for.
fn letter_count(transition: &jflap::Transition) -> usize {
    match &transition.input {
        Input::Word(word) => word.len(),
        Input::Range(range) => {
            let (count, _) = range.size_hint();
            count
        }
    }
}

pub(crate) fn lower(machine: &Machine, has_stack: bool, heading: Heading, document: &mut Document) {
    if machine.transitions.iter().map(letter_count).sum::<usize>() > MOST_TRANSITIONS {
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
    let bottom = machine.bottom.as_ref().map(|it| lowering.stack_symbol(it));
    let arrows =
        machine.transitions.iter().map(|it| Arrow::new(it, has_stack, lowering.transition(it)));
    let drawing = Some(Drawing { states: machine.states.len(), arrows: arrows.collect() });
    let numbered =
        || machine.states.iter().enumerate().map(|(number, it)| (StateId::new(number), it));
    let ids_where = |test: fn(&jflap::State) -> bool| -> Vec<_> {
        numbered().filter(|(_, state)| test(state)).map(|(id, _)| id).collect()
    };
    let starts = ids_where(|state| state.is_initial);
    let finals = ids_where(|state| state.is_final);
    let mentions = numbered().map(|(id, state)| Mention {
        kind: NameKind::State,
        number: id.index(),
        name: state.name.to_smolstr(),
        range: state.range,
        defines: true,
    });
    let outline = Outline { heading, mentions: mentions.collect(), ..Outline::default() };
    let states = lowering.states.into_names().collect();
    let letters = lowering.letters.into_names().collect();
    if has_stack {
        let acceptance =
            if finals.is_empty() { Acceptance::EmptyStack } else { Acceptance::FinalState };
        let stack_symbols = lowering.stack_symbols.into_names().collect();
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
    let mentions = numbered().map(|(state, written)| StateMention {
        state,
        range: written.range,
        line: written.range,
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
        let [pop, push] = [&transition.pop, &transition.push]
            .map(|names| names.iter().map(|it| self.stack_symbol(it)).collect());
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
                        let step = WordStep { source: rest.source, letter, pop };
                        rest.source = self.state_after(source, step);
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
        self.letters.number(name).into()
    }

    fn stack_symbol(&mut self, name: &str) -> StackSymbolId {
        self.stack_symbols.number(name.into()).into()
    }

    /// The state that `step` leads to, within a word that begins at `origin`.
    fn state_after(&mut self, origin: StateId, step: WordStep) -> StateId {
        const LONGEST_STEM: usize = 20;
        if let Some(&known) = self.within_words.get(&step) {
            return known;
        }
        let stem: String = self.states[origin.index()].chars().take(LONGEST_STEM).collect();
        let target = StateId::new(self.states.len());
        let mut names = (target.index()..).map(|number| format_smolstr!("{stem}.{number}"));
        let name = names.find(|name| !self.states.contains(name)).expect("some number is free");
        self.states.number(name);
        self.within_words.insert(step.clone(), target);
        let WordStep { source, letter, pop } = step;
        self.moves.push(Move { source, letter: Some(letter), pop, target, push: Vec::new() });
        target
    }
}

/// What it reads, pops and pushes, as JFLAP shows them.
pub(super) fn fields(transition: &jflap::Transition) -> [String; 3] {
    let input = match &transition.input {
        Input::Word(word) => word.concat(),
        Input::Range(range) => format!("[{}-{}]", range.start(), range.end()),
    };
    [input, transition.pop.concat(), transition.push.concat()]
}

/// The label for what is read, popped and pushed.
pub(super) fn shown(fields: &[String; 3], has_stack: bool) -> String {
    let [read, pop, push] = fields.each_ref().map(|it| if it.is_empty() { "ε" } else { it });
    if has_stack { format!("{read}, {pop} / {push}") } else { read.to_owned() }
}

impl Arrow {
    fn new(transition: &jflap::Transition, has_stack: bool, last: Option<TransitionId>) -> Self {
        let &jflap::Transition { source, target, range, .. } = transition;
        Arrow { source, target, label: shown(&fields(transition), has_stack), range, last }
    }
}
