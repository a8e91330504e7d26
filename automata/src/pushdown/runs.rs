//! Runs on a word. They are read off a tree of the automaton's grammar, which Earley's parser finds
//! in time cubic in the word at worst.

use grammar_analysis::parsing::{Rejection, earley};
use grammar_analysis::{Budget, GaveUp};

use super::{Move, PushdownAutomaton, StackSymbolId, Triples};
use crate::finite::letters;
use crate::{LetterId, StateId, TransitionId};

/// The moves that a machine makes from a start state on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    pub start: StateId,
    pub moves: Vec<TransitionId>,
}

/// Where a run stands between two moves.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub state: StateId,
    /// The number of letters that have been read.
    pub position: usize,
    /// Unlike in a [`Move`], the top is last.
    pub stack: Vec<StackSymbolId>,
}

impl Configuration {
    pub fn initial(automaton: &PushdownAutomaton, state: StateId) -> Self {
        Configuration { state, position: 0, stack: Vec::from_iter(automaton.bottom) }
    }

    /// Makes a move, which must apply to this configuration.
    pub fn make(&mut self, step: &Move) {
        self.state = step.target;
        self.position += usize::from(step.letter.is_some());
        self.stack.truncate(self.stack.len() - step.pop.len());
        self.stack.extend(step.push.iter().rev());
    }
}

impl Triples {
    /// An accepting run, or else the place at which `word` stops being a prefix of an accepted
    /// word.
    pub fn run(
        &self,
        automaton: &PushdownAutomaton,
        word: &[LetterId],
        budget: &mut Budget,
    ) -> Result<Result<Run, Rejection>, GaveUp> {
        let tokens: Vec<_> = word.iter().copied().map(letters::to_terminal).collect();
        let mut forest = match earley(self.grammar(), &self.usefulness, &tokens, budget)? {
            Ok(forest) => forest,
            Err(rejection) => return Ok(Err(rejection)),
        };
        let productions = forest.trees(1, budget)?[0].leftmost();
        let moves: Vec<_> = productions.iter().filter_map(|&it| self.origin(it)).collect();
        let first = moves.first().map(|&it| automaton.moves[it].source);
        let start = first.or_else(|| automaton.accepting_at_once().next());
        Ok(Ok(Run { start: start.expect("a run of no moves accepts at once"), moves }))
    }

    /// A run that reads as much of `word` as any does, to show where a rejected word gets stuck.
    /// These must be the triples of `reader`, which is [`PushdownAutomaton::accepting_anywhere`].
    pub fn longest_run(
        &self,
        reader: &PushdownAutomaton,
        word: &[LetterId],
        budget: &mut Budget,
    ) -> Result<Option<Run>, GaveUp> {
        Ok(match self.run(reader, word, budget)? {
            Ok(run) => Some(run),
            Err(stuck) => self.run(reader, &word[..stuck.position], budget)?.ok(),
        })
    }
}
