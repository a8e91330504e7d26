//! The words of a language by length and then by the names of their letters (Ackerman and Shallit,
//! 2009). No prefix is tried in vain, so each letter listed costs one step on a set of states.

use grammar_analysis::{Budget, GaveUp};
use smol_str::SmolStr;

use super::FiniteAutomaton;
use super::moves::{Fan, Moves};

impl FiniteAutomaton {
    /// Adds the first words to `found` until it has `count`. What is found stays if it gives up.
    pub fn list_words(
        &self,
        count: usize,
        longest: Option<usize>,
        found: &mut Vec<Vec<SmolStr>>,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let mut letters = self.letters.clone();
        letters.sort_unstable();
        let useful = self.over(&letters).trim();
        let mut forwards = Moves::new(&useful);
        let mut backwards = Moves::new(&useful.reverse());
        let start = forwards.closure(&useful.starts, budget)?;
        let mut fan = Fan::new(letters.len());
        // For each length, the states from which a word of exactly that length is accepted.
        let mut finishing = vec![backwards.closure(&useful.finals, budget)?];
        for length in 0..=longest.unwrap_or(usize::MAX) {
            if found.len() >= count || finishing[length].is_empty() {
                break;
            }
            let mut word = Vec::new();
            // Depth first. An entry has a prefix's length, the letter after it, and the set
            // reached.
            let mut pending = vec![(0, None, start.clone())];
            while let Some((read, letter, set)) = pending.pop().filter(|_| found.len() < count) {
                budget.spend(set.len())?;
                word.truncate(read);
                word.extend(letter);
                let wanted = &finishing[length - word.len()];
                if !set.iter().any(|it| wanted.binary_search(it).is_ok()) {
                    continue;
                }
                if word.len() == length {
                    budget.spend(3 * (1 + length))?;
                    found.push(useful.spell(&word));
                    continue;
                }
                forwards.fan_out(&set, &mut fan, budget)?;
                let next = fan.letters.iter().rev();
                pending.extend(
                    next.map(|&letter| (word.len(), Some(letter), fan.states[letter].clone())),
                );
            }
            let sources = finishing[length].iter().flat_map(|&it| &backwards.reading[it]);
            let mut longer = sources.map(|it| it.state).collect();
            backwards.close(&mut longer, budget)?;
            longer.shrink_to_fit();
            finishing.push(longer);
        }
        Ok(())
    }
}
