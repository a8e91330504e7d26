//! Ultimately periodic sequences: the infinite words and runs that can be written down.

use super::Letter;

/// `stem`, and then `cycle` for ever. The cycle is not empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lasso<T = Letter> {
    pub stem: Vec<T>,
    pub cycle: Vec<T>,
}

impl<T: PartialEq> Lasso<T> {
    /// The length of the stem and the cycle together.
    pub fn length(&self) -> usize {
        self.stem.len() + self.cycle.len()
    }

    /// The whole infinite sequence.
    pub fn unroll(&self) -> impl Iterator<Item = &T> {
        self.stem.iter().chain(self.cycle.iter().cycle())
    }

    pub fn map<U>(&self, convert: impl Fn(&T) -> U) -> Lasso<U> {
        let stem = self.stem.iter().map(&convert).collect();
        let cycle = self.cycle.iter().map(&convert).collect();
        Lasso { stem, cycle }
    }

    /// The shortest way to write the same infinite sequence.
    pub fn tighten(mut self) -> Self {
        let length = self.cycle.len();
        let repeats = |&period: &usize| {
            length.is_multiple_of(period) && self.cycle[period..] == self.cycle[..length - period]
        };
        self.cycle.truncate((1..length).find(repeats).unwrap_or(length));
        let backwards = self.stem.iter().rev().zip(self.cycle.iter().rev().cycle());
        let shared = backwards.take_while(|(early, late)| early == late).count();
        self.stem.truncate(self.stem.len() - shared);
        let turn = shared % self.cycle.len();
        self.cycle.rotate_right(turn);
        self
    }
}
