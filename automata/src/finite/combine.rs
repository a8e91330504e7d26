//! The operations under which regular languages are closed (Hopcroft and Ullman, 1979, 3.2). A
//! product costs the product of its operands' sizes, and only a difference determinizes.

use grammar_analysis::{Budget, GaveUp};
use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};

use super::moves::{Fan, Moves, Neighbor};
use super::{FiniteAutomaton, LetterId, StateId, Transition, letters, names};
use crate::intern::Intern;

/// What a new state or transition costs, in words of memory.
const STEPS_PER_PART: usize = 4;

impl FiniteAutomaton {
    /// The union of two deterministic automata is their product, and so deterministic too. Any
    /// others are put side by side, with the start states of both.
    pub fn union(&self, other: &Self, budget: &mut Budget) -> Result<Self, GaveUp> {
        if [self, other].iter().all(|it| it.starts.len() == 1 && it.is_deterministic()) {
            let left = self.widen(&other.letters).complete(budget)?;
            let right = other.widen(&self.letters).complete(budget)?;
            return left.product(&right, |left, right| left || right, budget);
        }
        let mut both = self.beside(other, budget)?;
        both.starts.extend(other.starts.iter().map(|&it| it + self.states.len()));
        both.finals.extend(other.finals.iter().map(|&it| it + self.states.len()));
        Ok(both)
    }

    pub fn intersect(&self, other: &Self, budget: &mut Budget) -> Result<Self, GaveUp> {
        self.product(other, |left, right| left && right, budget)
    }

    pub fn difference(&self, other: &Self, budget: &mut Budget) -> Result<Self, GaveUp> {
        self.intersect(&other.widen(&self.letters).complement(budget)?, budget)
    }

    /// ε-moves join the final states to the start states of `other`. If there are several of each,
    /// they pass through one new state, which avoids a move for every pair.
    pub fn concat(&self, other: &Self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut both = self.beside(other, budget)?;
        let mut ends = std::mem::take(&mut both.finals);
        if ends.len() > 1 && other.starts.len() > 1 {
            let junction = both.add_fresh_state("then");
            for end in ends.drain(..) {
                both.add_transition(end, None, junction);
            }
            ends.push(junction);
        }
        for end in ends {
            for &start in &other.starts {
                both.add_transition(end, None, start + self.states.len());
            }
        }
        both.finals.extend(other.finals.iter().map(|&it| it + self.states.len()));
        Ok(both)
    }

    /// The Kleene star. One new state is both the start and the only final state.
    pub fn star(&self) -> Self {
        let mut result = self.clone();
        let hub = result.add_fresh_state("s");
        for &start in &self.starts {
            result.add_transition(hub, None, start);
        }
        for &end in &self.finals {
            result.add_transition(end, None, hub);
        }
        Self { starts: vec![hub], finals: vec![hub], ..result }
    }

    pub fn reverse(&self) -> Self {
        Self {
            starts: self.final_set().ones().map(StateId::new).collect(),
            finals: self.starts.clone(),
            transitions: self.transitions.iter().map(Transition::reversed).collect(),
            ..self.clone()
        }
    }

    /// The image under a homomorphism: each listed letter becomes its word. Other letters stay.
    pub fn map(
        &self,
        images: &[(SmolStr, Vec<SmolStr>)],
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let listed: FxHashMap<_, _> = images.iter().map(|(from, to)| (from, &to[..])).collect();
        let mut letters = IndexSet::with_hasher(FxBuildHasher);
        let mut words = IndexVec::<LetterId, Vec<_>>::new();
        for name in &self.letters {
            let image = listed.get(name).copied().unwrap_or(std::slice::from_ref(name));
            words.push(image.iter().map(|it| LetterId::new(letters.intern(it))).collect());
        }
        let letters = letters.into_iter().cloned().collect();
        let mut result = Self { letters, transitions: IndexVec::new(), ..self.clone() };
        for &Transition { source, letter, target } in &self.transitions {
            let word = letter.map_or(&[][..], |it| &words[it]);
            budget.spend(STEPS_PER_PART * (1 + 2 * word.len()))?;
            result.add_path(source, word, target);
        }
        Ok(result.with_the_rest_numbered())
    }

    /// The inverse of a homomorphism: the words over the listed letters whose image is accepted.
    pub fn preimage(
        &self,
        images: &[(SmolStr, Vec<SmolStr>)],
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let numbers = letters::by_name(&self.letters);
        let mut moves = Moves::new(self);
        let silent = self.transitions.iter().filter(|it| it.letter.is_none());
        let mut result = Self {
            letters: images.iter().map(|(from, _)| from.clone()).collect(),
            transitions: silent.copied().collect(),
            ..self.clone()
        };
        for (letter, (_, image)) in result.letters.indices().zip(images) {
            let word: Option<Vec<_>> = image.iter().map(|it| numbers.get(it).copied()).collect();
            let Some(word) = word else { continue };
            for source in self.states.indices() {
                let step = |set: Vec<_>, &letter| moves.step(&set, letter, budget);
                let targets = word.iter().try_fold(vec![source], step)?;
                budget.spend(STEPS_PER_PART * targets.len())?;
                for target in targets {
                    result.add_transition(source, Some(letter), target);
                }
            }
        }
        Ok(result)
    }

    /// Adds a path that reads `word`, through new states without names.
    pub(super) fn add_path(&mut self, mut source: StateId, word: &[LetterId], target: StateId) {
        for &letter in &word[..word.len().saturating_sub(1)] {
            let next = self.states.push(SmolStr::default());
            self.add_transition(source, Some(letter), next);
            source = next;
        }
        self.add_transition(source, word.last().copied(), target);
    }

    /// A copy with the states and transitions of `other` after its own. None of the added states is
    /// a start or final. If the two share a name, the added states get primes.
    fn beside(&self, other: &Self, budget: &mut Budget) -> Result<Self, GaveUp> {
        budget.spend(STEPS_PER_PART * (self.size() + other.size()))?;
        let mut both = self.widen(&other.letters);
        let shift = self.states.len();
        for Transition { source, letter, target } in other.over(&both.letters).transitions {
            both.add_transition(source + shift, letter, target + shift);
        }
        both.states = names::numbered(shift + other.states.len());
        let taken: FxHashSet<_> = self.states.iter().collect();
        let mark = if other.states.iter().any(|it| taken.contains(it)) { "'" } else { "" };
        Ok(both.renamed(|state| match state.index().checked_sub(shift) {
            None => Some(self.states[state].clone()),
            Some(index) => Some(&other.states[index])
                .filter(|it| mark.is_empty() || names::is_plain(it))
                .map(|it| format_smolstr!("{it}{mark}")),
        }))
    }

    /// The product on the reachable pairs of states, called `p_q`. On an ε-move of one side, the
    /// other stays where it is.
    fn product(
        &self,
        other: &Self,
        is_final: fn(bool, bool) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let mut result = Self { letters: self.widen(&other.letters).letters, ..Self::default() };
        let lefts = Moves::new(self);
        let rights = Moves::new(&other.over(&result.letters));
        let mut pairs = IndexSet::with_hasher(FxBuildHasher);
        for &left in &self.starts {
            budget.spend(STEPS_PER_PART * other.starts.len())?;
            pairs.extend(other.starts.iter().map(|&right| (left, right)));
        }
        result.starts = (0..pairs.len()).map(StateId::new).collect();
        let mut fan = Fan::new(result.letters.len());
        let mut source = StateId::new(0);
        while let Some(&(left, right)) = pairs.get_index(source.index()) {
            let left_moves = &lefts.reading[left];
            let right_moves = &rights.reading[right];
            budget.spend(2 * STEPS_PER_PART + left_moves.len() + right_moves.len())?;
            if is_final(lefts.accepts(&[left]), rights.accepts(&[right])) {
                result.finals.push(source);
            }
            fan.fill([right_moves].into_iter());
            let together = left_moves.iter().flat_map(|&Neighbor { letter, state: left }| {
                fan.states[letter].iter().map(move |&right| (Some(letter), (left, right)))
            });
            let alone = (lefts.silent[left].iter().map(|&left| (left, right)))
                .chain(rights.silent[right].iter().map(|&right| (left, right)));
            for (letter, pair) in together.chain(alone.map(|pair| (None, pair))) {
                budget.spend(STEPS_PER_PART)?;
                result.add_transition(source, letter, StateId::new(pairs.intern(pair)));
            }
            source += 1;
        }
        result.states = names::numbered(pairs.len());
        Ok(result.renamed(|state| {
            let (left, right) = pairs[state.index()];
            let left = &self.states[left];
            let right = &other.states[right];
            (names::is_plain(left) && names::is_plain(right))
                .then(|| format_smolstr!("{left}_{right}"))
        }))
    }
}
