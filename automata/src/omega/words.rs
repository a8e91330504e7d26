//! The shortest accepted words, found by trying all ultimately periodic words in order of length.

use grammar_analysis::{Budget, GaveUp};

use super::{Lasso, Letter, OmegaAutomaton, Run};

/// The steps allowed for trying short words. They are not taken from the caller's budget.
pub(super) const SHORT_WORD_STEPS: usize = 20_000;

/// Lists each word once, by the length of its stem and cycle together.
pub(super) struct Lassos {
    letters: Vec<Letter>,
    /// The next candidate, as indices into `letters`.
    digits: Vec<usize>,
    /// The length of the candidate's stem.
    split: usize,
}

impl Lassos {
    fn new(letters: Vec<Letter>) -> Self {
        Lassos { letters, digits: vec![0], split: 0 }
    }

    /// Uses one letter from each class that no label tells apart. The automata must share their
    /// alphabet and [`Labels`](super::Labels).
    pub fn over(automata: &[OmegaAutomaton], budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut labels = automata[0].labels.clone();
        let edges = automata.iter().flat_map(|automaton| &automaton.edges);
        let mut read: Vec<_> = edges.map(|edge| edge.label).collect();
        read.sort_unstable();
        read.dedup();
        let all = automata[0].alphabet.all(&mut labels, budget)?;
        let classes = labels.partition(all, &read, budget)?;
        let mut letters: Vec<_> = classes.into_iter().map(|class| labels.example(class)).collect();
        letters.sort_by(|left, right| left.bits.iter().rev().cmp(right.bits.iter().rev()));
        Ok(Lassos::new(letters))
    }

    /// Every word up to this length has been listed.
    pub fn finished_length(&self) -> usize {
        self.digits.len() - 1
    }

    pub fn next(&mut self, longest: usize, budget: &mut Budget) -> Result<Option<Lasso>, GaveUp> {
        // Over a single letter there is only one infinite word.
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
            if self.run_on(&word, budget)?.is_some() {
                found.push(word);
            }
        }
        Ok(())
    }
}
