//! The infinite words that can be written down, and the shortest of them.

use grammar_analysis::{Budget, GaveUp};

use super::{Letter, OmegaAutomaton, Run};

/// What trying short words may cost, beside the budget.
pub(super) const SHORT_WORD_STEPS: usize = 20_000;

/// `stem`, and then `cycle` for ever. The cycle is not empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lasso<T = Letter> {
    pub stem: Vec<T>,
    pub cycle: Vec<T>,
}

impl<T: PartialEq> Lasso<T> {
    /// Of the stem and the cycle together.
    pub fn length(&self) -> usize {
        self.stem.len() + self.cycle.len()
    }

    /// The whole infinite sequence.
    pub fn unroll(&self) -> impl Iterator<Item = &T> {
        self.stem.iter().chain(self.cycle.iter().cycle())
    }

    pub fn map<U>(&self, convert: impl Fn(&T) -> U) -> Lasso<U> {
        let [stem, cycle] = [&self.stem, &self.cycle].map(|it| it.iter().map(&convert).collect());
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

/// Lists each word once, by the length of its stem and cycle together.
pub(super) struct Lassos {
    letters: Vec<Letter>,
    /// The next candidate, and the length of its stem.
    digits: Vec<usize>,
    split: usize,
}

impl Lassos {
    fn new(letters: Vec<Letter>) -> Self {
        Lassos { letters, digits: vec![0], split: 0 }
    }

    /// One letter stands for all that no label tells from it. The automata share their labels.
    pub fn over(automata: &[OmegaAutomaton], budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut labels = automata[0].labels.clone();
        let mut read: Vec<_> =
            automata.iter().flat_map(|it| &it.edges).map(|it| it.label).collect();
        read.sort_unstable();
        read.dedup();
        let all = automata[0].alphabet.all(&mut labels, budget)?;
        let classes = labels.partition(all, &read, budget)?;
        let mut letters: Vec<_> = classes.into_iter().map(|class| labels.example(class)).collect();
        letters.sort_by(|left, right| left.0.iter().rev().cmp(right.0.iter().rev()));
        Ok(Lassos::new(letters))
    }

    /// Every word up to this length has been listed.
    pub fn finished_length(&self) -> usize {
        self.digits.len() - 1
    }

    pub fn next(&mut self, longest: usize, budget: &mut Budget) -> Result<Option<Lasso>, GaveUp> {
        // One letter makes one word.
        let longest =
            if self.letters.len() > 1 { longest } else { longest.min(self.letters.len()) };
        loop {
            if self.split == self.digits.len() {
                self.split = 0;
                let raised = self.digits.iter().rposition(|digit| digit + 1 < self.letters.len());
                match raised {
                    Some(at) => self.digits[at] += 1,
                    None => self.digits.push(0),
                }
                self.digits[raised.map_or(0, |at| at + 1)..].fill(0);
            }
            if self.digits.len() > longest {
                return Ok(None);
            }
            budget.spend(self.digits.len())?;
            let (stem, cycle) = self.digits.split_at(self.split);
            let word = Lasso { stem: stem.to_vec(), cycle: cycle.to_vec() };
            self.split += 1;
            if word.clone().tighten() == word {
                return Ok(Some(word.map(|&digit| self.letters[digit].clone())));
            }
        }
    }
}

impl OmegaAutomaton {
    /// An accepted word and a run on it. The word is a shortest one if few need to be tried.
    pub fn example(&self, budget: &mut Budget) -> Result<Option<(Lasso, Run)>, GaveUp> {
        let Some(run) = self.accepting_run(budget)? else { return Ok(None) };
        let word = self.word_of(&run).tighten();
        let shorter = self.first_accepted(word.length() - 1, &mut budget.another(SHORT_WORD_STEPS));
        Ok(shorter.ok().flatten().or(Some((word, run))))
    }

    fn first_accepted(
        &self,
        longest: usize,
        budget: &mut Budget,
    ) -> Result<Option<(Lasso, Run)>, GaveUp> {
        let mut words = Lassos::over(std::slice::from_ref(self), budget)?;
        while let Some(word) = words.next(longest, budget)? {
            if let Some(run) = self.run_on(&word, budget)? {
                return Ok(Some((word, run)));
            }
        }
        Ok(None)
    }

    /// Adds the shortest accepted words to `found` until it has `count`. This tries every letter.
    pub fn shortest_words(
        &self,
        found: &mut Vec<Lasso>,
        count: usize,
        longest: usize,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        if self.accepting_run(budget)?.is_none() {
            return Ok(());
        }
        let letters = self.letter_count().ok_or(GaveUp)?;
        budget.spend(letters)?;
        let mut words = Lassos::new((0..letters).map(Letter::numbered).collect());
        while found.len() < count
            && let Some(word) = words.next(longest, budget)?
        {
            found.extend(self.run_on(&word, budget)?.map(|_| word));
        }
        Ok(())
    }
}
