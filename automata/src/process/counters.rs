//! Paige and Tarjan's three-way split (1987): by a splitter and by the rest of the set that it
//! came from, at the cost of the steps into the splitter alone.

use std::ops::Range;

use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, define_index_type, index_vec};

use super::Step;
use super::partition::Partition;
use crate::{LetterId, StateId};

define_index_type! { struct CounterId = u32; }

/// Counts the steps on one action from one state into a set against which all blocks are stable.
#[derive(Clone, Copy)]
struct Counter {
    source: StateId,
    action: LetterId,
    steps: u32,
    /// How many of them enter the current splitter.
    hits: u32,
}

pub(super) struct Counters {
    counters: IndexVec<CounterId, Counter>,
    /// The counter of each step, ordered by target, and where those of each target begin.
    incoming: Vec<CounterId>,
    first_incoming: Vec<u32>,
    /// The counters that the current splitter has hit, and the actions that have any.
    hit: IndexVec<LetterId, Vec<CounterId>>,
    hit_actions: Vec<LetterId>,
    /// The counters that also have steps elsewhere, with their sources.
    straddling: Vec<(CounterId, StateId)>,
    /// Positions in `incoming` of the steps into the splitter that share their counter.
    shared: Vec<u32>,
}

impl Counters {
    /// Every block must be stable against those that there were after `round`.
    pub fn new(partition: &Partition, steps: &[Step], round: u32) -> Self {
        let states = partition.state_count();
        let runs = steps
            .chunk_by(|one, next| (one.source, one.action) == (next.source, next.action))
            .filter(|run| !partition.is_alone(run[0].source));
        let mut first_incoming = vec![0; states + 1];
        for run in runs.clone() {
            for step in run {
                first_incoming[step.target.index()] += 1;
            }
        }
        for state in 0..states {
            first_incoming[state + 1] += first_incoming[state];
        }
        let mut incoming = vec![CounterId::new(0); first_incoming[states] as usize];
        let mut counters = IndexVec::with_capacity(incoming.len());
        let mut actions = 0;
        let mut targets = Vec::new();
        for run in runs {
            let Step { source, action, .. } = run[0];
            actions = actions.max(action.index() + 1);
            targets.clear();
            targets.extend(
                run.iter().map(|it| (partition.block_after(it.target, round as usize), it.target)),
            );
            targets.sort_unstable();
            for alike in targets.chunk_by(|(block, _), (next_block, _)| block == next_block) {
                let id =
                    counters.push(Counter { source, action, steps: alike.len() as u32, hits: 0 });
                for (_, target) in alike {
                    first_incoming[target.index()] -= 1;
                    incoming[first_incoming[target.index()] as usize] = id;
                }
            }
        }
        Counters {
            counters,
            incoming,
            first_incoming,
            hit: index_vec![Vec::new(); actions],
            hit_actions: Vec::new(),
            straddling: Vec::new(),
            shared: Vec::new(),
        }
    }

    /// For each action, separates the states with a step into the splitter from those without.
    /// Among the former it then separates those that also have a step into the rest of the counted
    /// set.
    pub fn split_by(
        &mut self,
        splitter: Range<u32>,
        partition: &mut Partition,
        round: u32,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        budget.spend(self.count_hits(partition.members(splitter)))?;
        while let Some(action) = self.hit_actions.pop() {
            let earlier = self.straddling.len();
            let sources = self.hit[action].drain(..).map(|id| {
                let counter = &mut self.counters[id];
                match counter.hits < counter.steps {
                    true => self.straddling.push((id, counter.source)),
                    false => counter.hits = 0,
                }
                counter.source
            });
            partition.split(sources, round);
            partition.split(self.straddling[earlier..].iter().map(|&(_, source)| source), round);
        }
        self.divide_counters();
        Ok(())
    }

    /// Counts the steps into the splitter in their counters' `hits`. Returns the work done.
    fn count_hits(&mut self, splitter: &[StateId]) -> usize {
        let mut work = splitter.len();
        for target in splitter {
            let steps =
                self.first_incoming[target.index()]..self.first_incoming[target.index() + 1];
            work += steps.len();
            for at in steps {
                let id = self.incoming[at as usize];
                let counter = &mut self.counters[id];
                if counter.hits == 0 {
                    if self.hit[counter.action].is_empty() {
                        self.hit_actions.push(counter.action);
                    }
                    self.hit[counter.action].push(id);
                }
                counter.hits += 1;
                if counter.steps > 1 {
                    self.shared.push(at);
                }
            }
        }
        work
    }

    /// Gives the steps into the splitter counters of their own.
    fn divide_counters(&mut self) {
        // Until the end of this function, `hits` holds the id of the new counter. That is never 0,
        // so 0 still means that a counter is not divided.
        for &(id, _) in &self.straddling {
            let old = self.counters[id];
            let new = self.counters.push(Counter { steps: old.hits, hits: 0, ..old });
            self.counters[id] = Counter { steps: old.steps - old.hits, hits: new.raw(), ..old };
        }
        for at in self.shared.drain(..) {
            let id = &mut self.incoming[at as usize];
            if let new @ 1.. = self.counters[*id].hits {
                *id = CounterId::from_raw(new);
            }
        }
        for (id, _) in self.straddling.drain(..) {
            self.counters[id].hits = 0;
        }
    }
}
