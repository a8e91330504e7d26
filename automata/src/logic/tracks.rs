//! Complete deterministic automata that read several tracks of bits at once. A state's moves are
//! one decision diagram, as in MONA (Henriksen and others, 1995), so the cost follows the size of
//! the diagrams and not the number of letters. Every operation returns a minimal automaton.

use grammar_analysis::{Budget, GaveUp};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::diagram::{Builder, Decision, Diagram, Expansion, Forest, NO_BIT, split};
use crate::intern::Intern;

/// A round of minimization keeps no memory, so it is charged less than building is.
const DECISIONS_PER_STEP: usize = 8;

/// State 0 is the start, and every state is reachable.
#[derive(Debug, Default)]
pub(super) struct TrackAutomaton {
    pub forest: Forest,
    /// The leaves are states.
    pub moves: Vec<Diagram>,
    pub is_final: Vec<bool>,
    /// The tracks that some move depends on, in ascending order.
    pub tracks: Vec<u32>,
}

impl TrackAutomaton {
    /// The automaton of a transition function, on the states that it reaches from 0. `next` is
    /// given a state and a number whose bit `i` is the value of `tracks[i]`. The tracks must
    /// ascend.
    pub fn tabulate(
        tracks: &[u32],
        is_final: impl Fn(usize) -> bool,
        next: impl Fn(usize, usize) -> usize,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let mut result = TrackAutomaton::default();
        let mut states = IndexSet::<usize, FxBuildHasher>::from_iter([0]);
        while let Some(&state) = states.get_index(result.moves.len()) {
            budget.spend(1 << tracks.len())?;
            let mut level: Vec<_> = (0..1 << tracks.len())
                .map(|bits| Diagram::leaf(states.intern(next(state, bits))))
                .collect();
            for &bit in tracks.iter().rev() {
                let (lows, highs) = level.split_at(level.len() / 2);
                let halves = lows.iter().zip(highs);
                level = halves
                    .map(|(&low, &high)| result.forest.add(Decision { bit, low, high }))
                    .collect();
            }
            result.moves.push(level[0]);
            result.is_final.push(is_final(state));
        }
        result.minimize(budget)
    }

    pub fn len(&self) -> usize {
        self.moves.len()
    }

    pub fn complement(mut self) -> Self {
        for is_final in &mut self.is_final {
            *is_final = !*is_final;
        }
        self
    }

    /// The state that is never left and has this verdict, as a leaf.
    pub fn sink(&self, is_final: bool) -> Option<Diagram> {
        let is_sink = |&state: &usize| {
            self.moves[state] == Diagram::leaf(state) && self.is_final[state] == is_final
        };
        (0..self.len()).find(is_sink).map(Diagram::leaf)
    }

    pub fn intersect(&self, other: &Self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let dead = [self.sink(false), other.sink(false)];
        self.product(other, dead, |left, right| left && right, budget)
    }

    /// Accepts where both accept or both reject.
    pub fn agree(&self, other: &Self, budget: &mut Budget) -> Result<Self, GaveUp> {
        self.product(other, [None, None], |left, right| left == right, budget)
    }

    /// The product, in which `verdict` says which pairs are final. All pairs that hold one of the
    /// `dead` states become one rejecting state.
    fn product(
        &self,
        other: &Self,
        dead: [Option<Diagram>; 2],
        verdict: impl Fn(bool, bool) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let mut result = TrackAutomaton::default();
        let mut states = IndexSet::<_, FxBuildHasher>::from_iter([Some((0, 0))]);
        let mut builder = Builder::new();
        while let Some(&state) = states.get_index(result.len()) {
            let Some((left, right)) = state else {
                result.moves.push(Diagram::leaf(result.len()));
                result.is_final.push(false);
                continue;
            };
            let both = [self.moves[left], other.moves[right]];
            let moves =
                builder.build(&mut result.forest, both, budget, |_, [left, right], _| {
                    let target = left.value().zip(right.value());
                    let is_dead = Some(left) == dead[0] || Some(right) == dead[1];
                    Ok(if is_dead || target.is_some() {
                        let state = states.intern(target.filter(|_| !is_dead));
                        Expansion::Done(Diagram::leaf(state))
                    } else {
                        let tops = [self.forest.top(left), other.forest.top(right)];
                        Expansion::Split(split([left, right], tops))
                    })
                })?;
            result.moves.push(moves);
            result.is_final.push(verdict(self.is_final[left], other.is_final[right]));
        }
        result.minimize(budget)
    }

    /// Quantifies `track` existentially, and determinizes by the subset construction.
    pub fn project(&self, track: u32, budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut result = TrackAutomaton::default();
        let mut sets = Sets::new(self, track);
        let start = sets.number([Diagram::leaf(0)].into_iter(), budget)?;
        let mut states = IndexSet::<_, FxBuildHasher>::from_iter([start]);
        let mut builder = Builder::new();
        let mut members = Vec::new();
        while let Some(&state) = states.get_index(result.len()) {
            members.clear();
            members.extend_from_slice(&sets.known[state]);
            let sources = members.iter().filter_map(|leaf| leaf.value());
            result.is_final.push(sources.clone().any(|source| self.is_final[source]));
            let all = sets.number(sources.map(|source| self.moves[source]), budget)?;
            let moves = builder.build(&mut result.forest, all, budget, |_, set, budget| {
                members.clear();
                members.extend_from_slice(&sets.known[set]);
                let tops = members.iter().map(|&member| (member, self.forest.top(member)));
                let bit = tops.clone().fold(NO_BIT, |bit, (_, top)| bit.min(top.bit));
                if bit == NO_BIT {
                    return Ok(Expansion::Done(Diagram::leaf(states.intern(set))));
                }
                let lows =
                    tops.clone().map(|(all, top)| if top.bit == bit { top.low } else { all });
                let highs = tops.map(|(all, top)| if top.bit == bit { top.high } else { all });
                let low = sets.number(lows, budget)?;
                let high = sets.number(highs, budget)?;
                Ok(Expansion::Split(Decision { bit, low, high }))
            })?;
            result.moves.push(moves);
        }
        result.minimize(budget)
    }

    /// Moore's algorithm. Each round copies the forest with the states at its leaves replaced by
    /// their classes, so that states which move alike get the same diagram.
    fn minimize(mut self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut classes: Vec<_> =
            self.is_final.iter().map(|&it| usize::from(it != self.is_final[0])).collect();
        let mut count = 1 + usize::from(classes.contains(&1));
        let mut forest = Forest::default();
        let mut images = Vec::new();
        let mut rows = FxHashMap::default();
        while count < self.len() {
            budget.spend(1 + (self.forest.decisions().len() + self.len()) / DECISIONS_PER_STEP)?;
            forest.clear();
            images.clear();
            for decision in self.forest.decisions() {
                let [low, high] =
                    [decision.low, decision.high].map(|it| it.image(&images, |to| classes[to]));
                images.push(forest.add(Decision { bit: decision.bit, low, high }));
            }
            rows.clear();
            // The moves and the finality of the first state of each new class.
            let mut firsts = Vec::new();
            let refined = self.moves.iter().enumerate().map(|(state, moves)| {
                let row = moves.image(&images, |to| classes[to]);
                *rows.entry((classes[state] as u32, row)).or_insert_with(|| {
                    firsts.push((row, self.is_final[state]));
                    firsts.len() as u32 - 1
                }) as usize
            });
            classes = refined.collect();
            // Classes are numbered by their first states, so a stable round keeps their numbers.
            if firsts.len() == count {
                (self.moves, self.is_final) = firsts.into_iter().unzip();
                self.forest = forest;
                break;
            }
            count = firsts.len();
        }
        self.tracks = self.forest.decisions().iter().map(|decision| decision.bit).collect();
        self.tracks.sort_unstable();
        self.tracks.dedup();
        self.tracks.shrink_to_fit();
        Ok(self)
    }
}

/// Numbers sets of diagrams in which no member begins by testing the guessed track.
struct Sets<'a> {
    /// The track that is projected away.
    forest: &'a Forest,
    guessed: u32,
    /// The state that accepts nothing. It is left out of every set.
    dead: Option<Diagram>,
    /// The state that accepts everything. It makes the rest of a set irrelevant.
    full: Option<Diagram>,
    known: IndexSet<Box<[Diagram]>, FxBuildHasher>,
    scratch: Vec<Diagram>,
}

impl<'a> Sets<'a> {
    fn new(automaton: &'a TrackAutomaton, guessed: u32) -> Self {
        Sets {
            forest: &automaton.forest,
            guessed,
            dead: automaton.sink(false),
            full: automaton.sink(true),
            known: IndexSet::default(),
            scratch: Vec::new(),
        }
    }

    /// A member that tests the guessed track is replaced with both of its branches.
    fn number(
        &mut self,
        members: impl Iterator<Item = Diagram>,
        budget: &mut Budget,
    ) -> Result<usize, GaveUp> {
        let set = &mut self.scratch;
        set.clear();
        for member in members {
            match self.forest.top(member) {
                top if top.bit == self.guessed => set.extend([top.low, top.high]),
                _ => set.push(member),
            }
        }
        budget.spend(1 + set.len() / DECISIONS_PER_STEP)?;
        match self.full.filter(|full| set.contains(full)) {
            Some(full) => set.retain(|&member| member == full),
            None => set.retain(|&member| Some(member) != self.dead),
        }
        set.sort_unstable();
        set.dedup();
        Ok(match self.known.get_index_of(set.as_slice()) {
            Some(known) => known,
            None => self.known.intern(set.as_slice().into()),
        })
    }
}
