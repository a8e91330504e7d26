//! Minimization by partition refinement (Hopcroft, 1971), in O(transitions · log states). As in
//! Valmari and Lehtinen (2008), dead states are removed first and missing moves are not filled in.

use std::ops::Range;

use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, define_index_type, index_vec};

use super::lists::Lists;
use super::moves::{Fan, Neighbor};
use super::{Dfa, FiniteAutomaton, StateId};

define_index_type! { struct BlockId = u32; }

/// A range of [`Partition::states`].
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    /// The marked states come first, and end here.
    marked_end: u32,
    end: u32,
}

impl Block {
    fn new(Range { start, end }: Range<u32>) -> Self {
        Block { start, marked_end: start, end }
    }

    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A state's block, and its index in [`Partition::states`].
#[derive(Clone, Copy)]
struct Place {
    block: BlockId,
    position: u32,
}

/// The live states in blocks. Splitting takes time proportional to the states that are split off.
struct Partition {
    states: Vec<StateId>,
    /// `None` for a dead state.
    places: IndexVec<StateId, Option<Place>>,
    blocks: IndexVec<BlockId, Block>,
    /// The blocks that have marked states.
    touched: Vec<BlockId>,
}

impl Partition {
    fn new(states: Vec<StateId>, count: usize) -> Self {
        let mut places = index_vec![None; count];
        for (&state, position) in states.iter().zip(0..) {
            places[state] = Some(Place { block: BlockId::new(0), position });
        }
        let blocks = index_vec![Block::new(0..states.len() as u32)];
        Partition { states, places, blocks, touched: Vec::new() }
    }

    fn block(&self, state: StateId) -> Option<BlockId> {
        self.places[state].map(|it| it.block)
    }

    /// Moves an unmarked state into the marked front of its block.
    fn mark(&mut self, state: StateId) {
        let Some(place) = self.places[state] else { return };
        let block = &mut self.blocks[place.block];
        if block.end - block.start == 1 {
            return;
        }
        if block.marked_end == block.start {
            self.touched.push(place.block);
        }
        self.places.swap(state, self.states[block.marked_end as usize]);
        self.states.swap(place.position as usize, block.marked_end as usize);
        block.marked_end += 1;
    }

    /// Separates `states`, which must be distinct, from the rest of their blocks. Of the two parts
    /// of a block, the smaller gets the new id.
    fn split(&mut self, states: &[StateId]) {
        for &state in states {
            self.mark(state);
        }
        while let Some(old) = self.touched.pop() {
            let Block { start, marked_end, end } = self.blocks[old];
            let mut parts = [start..marked_end, marked_end..end];
            parts.sort_by_key(|it| it.len());
            let [smaller, larger] = parts.map(Block::new);
            self.blocks[old] = larger;
            if !smaller.range().is_empty() {
                let block = self.blocks.push(smaller);
                for position in smaller.start..smaller.end {
                    self.places[self.states[position as usize]] = Some(Place { block, position });
                }
            }
        }
    }
}

struct Quotient {
    minimal: Dfa,
    /// For each state, the one that it became. `None` if it is dead, or if neither it nor an
    /// equivalent state is reachable.
    images: IndexVec<StateId, Option<StateId>>,
}

impl Dfa {
    /// Two live states share a block if they accept the same words.
    fn partition(&self, budget: &mut Budget) -> Result<Partition, GaveUp> {
        budget.spend(self.state_count() * (1 + self.letters().len()))?;
        let backwards = self.states().flat_map(|source| {
            self.moves(source)
                .map(move |(letter, target)| (target, Neighbor { letter, state: source }))
        });
        let entering = Lists::grouped(self.state_count(), backwards);
        let finals: Vec<_> = self.states().filter(|&it| self.is_final(it)).collect();
        let mut is_live: IndexVec<StateId, _> = self.states().map(|it| self.is_final(it)).collect();
        let mut pending = finals.clone();
        while let Some(state) = pending.pop() {
            let sources = entering[state].iter().map(|it| it.state);
            pending.extend(sources.filter(|&it| !std::mem::replace(&mut is_live[it], true)));
        }
        let live = self.states().filter(|&it| is_live[it]).collect();
        let mut partition = Partition::new(live, self.state_count());
        partition.split(&finals);
        let mut fan = Fan::new(self.letters().len());
        // The newest splitter goes first, so that the older ones have shrunk when their turn comes.
        let mut splitters: Vec<_> = partition.blocks.indices().collect();
        while let Some(splitter) = splitters.pop() {
            let block = partition.blocks[splitter];
            let known = partition.blocks.len();
            fan.fill(partition.states[block.range()].iter().map(|&state| &entering[state]));
            for &letter in &fan.letters {
                budget.spend(fan.states[letter].len())?;
                partition.split(&fan.states[letter]);
            }
            splitters.extend((known..partition.blocks.len()).map(BlockId::new));
        }
        Ok(partition)
    }

    /// Merges the states of each block, numbering the blocks breadth first from the start.
    fn quotient(&self, budget: &mut Budget) -> Result<Quotient, GaveUp> {
        let partition = self.partition(budget)?;
        let mut minimal = Dfa::new(self.letters().clone(), self.is_final(Dfa::START));
        let mut numbers: IndexVec<BlockId, _> = index_vec![None; partition.blocks.len()];
        // For each new state, a member of its block.
        let mut delegates: IndexVec<StateId, _> = index_vec![Dfa::START];
        if let Some(block) = partition.block(Dfa::START) {
            numbers[block] = Some(Dfa::START);
        }
        let mut source = Dfa::START;
        while let Some(&delegate) = delegates.get(source) {
            for (letter, target) in self.moves(delegate) {
                let Some(block) = partition.block(target) else { continue };
                let number = *numbers[block].get_or_insert_with(|| {
                    delegates.push(target);
                    minimal.add_state(self.is_final(target))
                });
                minimal.set_move(source, letter, number);
            }
            source += 1;
        }
        let images = self.states().map(|state| numbers[partition.block(state)?]).collect();
        Ok(Quotient { minimal, images })
    }

    /// The smallest partial automaton: it has no dead state, unless the language is empty. States
    /// are numbered breadth first, so equal languages over the same letters give equal results.
    pub fn minimize(&self, budget: &mut Budget) -> Result<Dfa, GaveUp> {
        Ok(self.quotient(budget)?.minimal)
    }
}

impl FiniteAutomaton {
    /// As [`Dfa::minimize`]. The states of a deterministic automaton keep their names, and merged
    /// ones are called `{p,q}`.
    pub fn minimize(&self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let table = self.subset_table(budget)?;
        let Quotient { minimal, images } = table.dfa.quotient(budget)?;
        if !self.is_deterministic() {
            return Ok(minimal.to_automaton());
        }
        let origins = images
            .iter_enumerated()
            .filter_map(|(state, &image)| Some((image?, *table.members(state).first()?)));
        let origins = Lists::grouped(minimal.state_count(), origins);
        Ok(minimal.to_automaton().renamed(|state| match origins[state].to_vec().as_mut_slice() {
            [only] => Some(self.states[*only].clone()),
            merged => {
                merged.sort_unstable();
                self.set_name(merged)
            }
        }))
    }

    /// The groups of two or more reachable, live states that accept the same words, each in order.
    /// Only a deterministic automaton has any.
    pub fn equivalent_states(&self, budget: &mut Budget) -> Result<Vec<Vec<StateId>>, GaveUp> {
        if !self.is_deterministic() {
            return Ok(Vec::new());
        }
        let table = self.subset_table(budget)?;
        let partition = table.dfa.partition(budget)?;
        let blocks = partition.blocks.iter().map(|it| &partition.states[it.range()]);
        let mut groups: Vec<Vec<_>> = blocks
            .filter(|block| block.len() > 1)
            .map(|block| block.iter().map(|&it| table.members(it)[0]).collect())
            .collect();
        for group in &mut groups {
            group.sort_unstable();
        }
        groups.sort_unstable();
        Ok(groups)
    }

    /// Whether it is deterministic and has no more states than [`FiniteAutomaton::minimize`] gives.
    pub fn is_minimal(&self, budget: &mut Budget) -> Result<bool, GaveUp> {
        Ok(self.is_deterministic()
            && self.states.len() <= self.to_dfa(budget)?.minimize(budget)?.state_count())
    }
}
