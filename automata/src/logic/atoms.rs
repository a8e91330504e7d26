//! How words and variables are written on tracks, and the automata of atomic formulas.
//!
//! The first tracks spell the letter in binary, where spare codes repeat the last letter. Then each
//! variable has a track. A set variable holds the positions where its track is 1, and a position
//! variable stands for the first such position.

use grammar_analysis::{Budget, GaveUp};

use super::tracks::TrackAutomaton;
use super::{Atom, Sentence, Sort, VariableId};
use crate::LetterId;

// The states of an atom's automaton. It starts out waiting for a variable's position, and is in
// `SEEN` right after that of `Last`, or the first of `Successor`.
const WAITING: usize = 0;
const SEEN: usize = 1;
const HOLDS: usize = 2;
const FAILS: usize = 3;

fn decided(holds: bool) -> usize {
    if holds { HOLDS } else { FAILS }
}

impl Sentence {
    /// The number of tracks that spell the letter.
    fn letter_tracks(&self) -> u32 {
        self.letters.len().next_power_of_two().ilog2()
    }

    pub(super) fn track(&self, variable: VariableId) -> u32 {
        self.letter_tracks() + variable.raw()
    }

    pub(super) fn is_position_track(&self, track: u32) -> bool {
        let variable = track.checked_sub(self.letter_tracks()).map(VariableId::from_raw);
        variable.is_some_and(|variable| self.variables[variable].sort == Sort::Position)
    }

    /// The number of the letter that the lowest of `bits` spell.
    fn letter_in(&self, bits: usize) -> usize {
        (bits % (1 << self.letter_tracks())).min(self.letters.len().saturating_sub(1))
    }

    /// Accepts `word` alone, whatever the variables are.
    pub(super) fn only_word(
        &self,
        word: &[LetterId],
        budget: &mut Budget,
    ) -> Result<TrackAutomaton, GaveUp> {
        let tracks: Vec<_> = (0..self.letter_tracks()).collect();
        let next = |read: usize, bits| match word.get(read) {
            Some(letter) if letter.index() == self.letter_in(bits) => read + 1,
            _ => word.len() + 1,
        };
        TrackAutomaton::tabulate(&tracks, |read| read == word.len(), next, budget)
    }

    /// Accepts where the track of a position variable does name a position.
    pub(super) fn is_placed(
        &self,
        variable: VariableId,
        budget: &mut Budget,
    ) -> Result<TrackAutomaton, GaveUp> {
        self.atom(Atom::SamePosition(variable, variable), budget)
    }

    /// The automaton of an atomic formula.
    pub(super) fn atom(&self, atom: Atom, budget: &mut Budget) -> Result<TrackAutomaton, GaveUp> {
        use Atom::*;
        let (first, second) = match atom {
            Constant(holds) => return TrackAutomaton::tabulate(&[], |_| holds, |_, _| 0, budget),
            Letter(_, only) | First(only) | Last(only) => (only, only),
            Successor(first, second)
            | Less(first, second)
            | AtMost(first, second)
            | SamePosition(first, second)
            | Member(first, second)
            | Subset(first, second)
            | SameSet(first, second) => (first, second),
        };
        let letter_tracks = if matches!(atom, Letter(..)) { self.letter_tracks() } else { 0 };
        let mut tracks: Vec<_> = (0..letter_tracks).collect();
        tracks.extend([first.min(second), first.max(second)].map(|it| self.track(it)));
        tracks.dedup();
        let next = |state, bits: usize| {
            let [at_first, at_second] = [first, second]
                .map(|it| bits >> tracks.partition_point(|&track| track < self.track(it)) & 1 == 1);
            match (atom, state) {
                (_, HOLDS | FAILS) => state,
                (Letter(letter, _), _) if at_first => {
                    decided(letter.index() == self.letter_in(bits))
                }
                (First(_), _) => decided(at_first),
                (Last(_), SEEN) => FAILS,
                (Successor(..), SEEN) => decided(at_second),
                (Successor(..) | Less(..), _) if at_second => FAILS,
                (Less(..), _) if at_first => HOLDS,
                (AtMost(..), _) if at_first || at_second => decided(at_first),
                (Last(_) | Successor(..), _) if at_first => SEEN,
                (SamePosition(..), _) if at_first || at_second => decided(at_first == at_second),
                (Member(..), _) if at_first => decided(at_second),
                (Subset(..), _) if at_first && !at_second => FAILS,
                (SameSet(..), _) if at_first != at_second => FAILS,
                _ => state,
            }
        };
        let is_final = |state| match atom {
            Last(_) => state == SEEN,
            Subset(..) | SameSet(..) => state == WAITING,
            _ => state == HOLDS,
        };
        TrackAutomaton::tabulate(&tracks, is_final, next, budget)
    }
}
