//! The grammar of a pushdown automaton. Questions about the automaton are answered on its grammar,
//! because a simulation need not end: ε-moves may grow the stack for ever.

use grammar_analysis::{Budget, GaveUp, Grammar, ProductionId, Usefulness};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::summaries::{Machine, Rule, Summary, summarize};
use super::{Acceptance, PushdownAutomaton, StackSymbolId};
use crate::{StateId, TransitionId};

/// A grammar without useless rules, whose leftmost derivations are the accepting runs.
#[derive(Debug, PartialEq, Eq)]
pub struct Triples {
    summary: Summary,
    pub(super) usefulness: Usefulness,
}

/// The states and moves that some accepting run uses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Usage {
    pub states: IndexVec<StateId, bool>,
    pub moves: IndexVec<TransitionId, bool>,
}

impl Triples {
    pub fn new(automaton: &PushdownAutomaton, budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut moves = FxHashMap::<_, Vec<_>>::default();
        for (id, step) in automaton.moves.iter_enumerated() {
            moves.entry((step.source, step.pop.first().copied())).or_default().push(id);
        }
        let summary =
            summarize(&OneAtATime { automaton, moves, may_end: automaton.may_end() }, budget)?;
        Ok(Triples { usefulness: Usefulness::new(&summary.grammar), summary })
    }

    /// Its terminals are the letters, in order, after the end of input.
    pub fn grammar(&self) -> &Grammar {
        &self.summary.grammar
    }

    /// The move that a run makes where a derivation uses `production`.
    pub fn origin(&self, production: ProductionId) -> Option<TransitionId> {
        self.summary.steps[production]
    }

    pub fn usage(&self, automaton: &PushdownAutomaton) -> Usage {
        let moves: IndexVec<TransitionId, _> =
            automaton.moves.indices().map(|it| self.summary.useful_steps.contains(&it)).collect();
        let mut states: IndexVec<StateId, _> = automaton.states.iter().map(|_| false).collect();
        for start in automaton.accepting_at_once() {
            states[start] = true;
        }
        for (step, _) in automaton.moves.iter().zip(&moves).filter(|&(_, &is_used)| is_used) {
            states[step.source] = true;
            states[step.target] = true;
        }
        Usage { states, moves }
    }
}

impl PushdownAutomaton {
    /// The start states in which the run of no moves accepts.
    pub(super) fn accepting_at_once(&self) -> impl Iterator<Item = StateId> {
        let stack_allows = self.acceptance == Acceptance::FinalState || self.bottom.is_none();
        let may_end = self.may_end();
        self.starts.iter().copied().filter(move |&it| stack_allows && may_end[it])
    }
}

/// A state of [`OneAtATime`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    At(StateId),
    /// Within a move, with this many of its symbols popped.
    Popping(TransitionId, usize),
    /// The word is accepted, and what is left on the stack is being popped.
    Accepted,
}

/// The automaton as a machine that pops one symbol at a time. `None` lies under its stack, and a
/// word is accepted when that is popped too.
struct OneAtATime<'a> {
    automaton: &'a PushdownAutomaton,
    /// By their state and the first symbol that they pop.
    moves: FxHashMap<(StateId, Option<StackSymbolId>), Vec<TransitionId>>,
    may_end: IndexVec<StateId, bool>,
}

impl OneAtATime<'_> {
    /// The rule that goes on with a move once `popped` symbols are gone.
    fn after_popping(&self, id: TransitionId, popped: usize) -> Rule<Self> {
        let step = &self.automaton.moves[id];
        if popped < step.pop.len() {
            return Rule::silent(Phase::Popping(id, popped), Vec::new());
        }
        Rule::silent(Phase::At(step.target), step.push.iter().copied().map(Some).collect())
    }

    fn moves_from(&self, state: StateId, top: Option<StackSymbolId>) -> Vec<Rule<Self>> {
        let keys = [None].into_iter().chain(top.map(Some));
        let mut ids: Vec<_> =
            keys.filter_map(|key| self.moves.get(&(state, key))).flatten().copied().collect();
        ids.sort_unstable();
        let rules = ids.into_iter().map(|id| {
            let step = &self.automaton.moves[id];
            let mut rule = self.after_popping(id, 1);
            // A move that pops nothing puts the top back.
            if step.pop.is_empty() {
                rule.push.push(top);
            }
            Rule { letter: step.letter, step: Some(id), ..rule }
        });
        rules.collect()
    }
}

impl Machine for OneAtATime<'_> {
    type State = Phase;
    type Symbol = Option<StackSymbolId>;

    fn letters(&self) -> &[SmolStr] {
        &self.automaton.letters.raw
    }

    fn openings(&self) -> Vec<Rule<Self>> {
        let stack: Vec<_> = self.automaton.bottom.map(Some).into_iter().chain([None]).collect();
        self.automaton.starts.iter().map(|&it| Rule::silent(Phase::At(it), stack.clone())).collect()
    }

    fn rules(&self, phase: Phase, top: Option<StackSymbolId>) -> Vec<Rule<Self>> {
        let accept = || Rule::silent(Phase::Accepted, Vec::new());
        match phase {
            Phase::Accepted => vec![accept()],
            Phase::Popping(id, popped) => {
                let fits = top == Some(self.automaton.moves[id].pop[popped]);
                if fits { vec![self.after_popping(id, popped + 1)] } else { Vec::new() }
            }
            Phase::At(state) => {
                let stack_allows =
                    top.is_none() || self.automaton.acceptance == Acceptance::FinalState;
                let mut rules = self.moves_from(state, top);
                if stack_allows && self.may_end[state] {
                    rules.push(accept());
                }
                rules
            }
        }
    }

    fn state_name(&self, phase: Phase) -> SmolStr {
        let states = &self.automaton.states;
        match phase {
            Phase::At(state) => states[state].clone(),
            Phase::Popping(id, popped) => {
                let source = &states[self.automaton.moves[id].source];
                format_smolstr!("{source}.{}.{popped}", id.index() + 1)
            }
            Phase::Accepted => "✓".into(),
        }
    }

    fn symbol_name(&self, symbol: Option<StackSymbolId>) -> &str {
        symbol.map_or("_", |it| &self.automaton.stack_symbols[it])
    }
}
