//! The table of distinguishable pairs (Moore, 1956), filled backwards and breadth first so that
//! each pair gets a shortest word. It takes O(letters · states²), and is meant for showing.

use std::collections::VecDeque;

use grammar_analysis::{Budget, GaveUp};

use super::lists::Lists;
use super::moves::{Fan, Neighbor};
use super::{FiniteAutomaton, LetterId, StateId};

type Pair = [StateId; 2];

/// Why two states are distinguishable.
#[derive(Clone, Copy, Debug)]
enum Mark {
    /// One state is final and the other is not.
    Finality,
    /// The letter leads to a pair that was marked earlier.
    LeadsTo(LetterId, Pair),
}

/// Which pairs of states of a deterministic automaton accept different words.
#[derive(Debug)]
pub struct PairTable {
    /// The lower triangle, by rows.
    marks: Vec<Option<Mark>>,
}

/// The index of an unordered pair in [`PairTable::marks`].
fn cell([first, second]: Pair) -> usize {
    let row = first.max(second).index();
    let column = first.min(second).index();
    row * (row + 1) / 2 + column
}

impl PairTable {
    /// A shortest word that just one of the two accepts. Its length is the round of the marking.
    pub fn separating_word(&self, first: StateId, second: StateId) -> Option<Vec<LetterId>> {
        let mut word = Vec::new();
        let mut pair = [first, second];
        while let Mark::LeadsTo(letter, next) = self.marks[cell(pair)]? {
            word.push(letter);
            pair = next;
        }
        Some(word)
    }
}

impl FiniteAutomaton {
    /// The automaton must be deterministic. A missing move rejects.
    pub fn pair_table(&self, budget: &mut Budget) -> Result<PairTable, GaveUp> {
        let complete = self.complete(budget)?;
        let count = complete.states.len();
        let finals = complete.final_set();
        budget.spend(count.saturating_mul(count).saturating_mul(2 + self.letters.len()))?;
        let backwards = complete.transitions.iter().filter_map(|step| {
            Some((step.target, Neighbor { letter: step.letter?, state: step.source }))
        });
        let entering = Lists::grouped(count, backwards);
        let mut marks = vec![None; count * (count + 1) / 2];
        let mut queue = VecDeque::new();
        for accepting in finals.ones() {
            queue.extend(finals.zeroes().map(|rejecting| [accepting, rejecting].map(StateId::new)));
        }
        for &pair in &queue {
            marks[cell(pair)] = Some(Mark::Finality);
        }
        let mut fan = Fan::new(self.letters.len());
        while let Some(pair) = queue.pop_front() {
            fan.fill([&entering[pair[1]]].into_iter());
            for &Neighbor { letter, state: first } in &entering[pair[0]] {
                for &second in &fan.states[letter] {
                    marks[cell([first, second])].get_or_insert_with(|| {
                        queue.push_back([first, second]);
                        Mark::LeadsTo(letter, pair)
                    });
                }
            }
        }
        Ok(PairTable { marks })
    }
}
