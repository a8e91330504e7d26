//! Runs two machines side by side, first from the seeds and then on every input.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::machine::{LONGEST_SENTENCE, Machine, Name};
use super::seeds::Seed;
use super::stacks::{Front, StackId, Stacks};
use crate::lr::{Outcome, StateId};
use crate::{Budget, GaveUp, TerminalId, Word};

/// Every input is tried up to this length, if the budget lasts.
const LONGEST_EXHAUSTIVE: usize = 20;
/// Of the stacks that only the first machine has, this many are completed to a sentence.
const MOST_COMPLETIONS: usize = 4;
/// Of the tokens that are tried after the alternative of a seed.
const MOST_CONTESTED: usize = 24;
/// A seed is continued token by token once those with up to this much more rank have been tried.
const CONTINUATION_DELAY: usize = 8;

#[derive(Clone, Copy)]
pub struct Wanted {
    /// The number of sentences of each sort.
    pub most: usize,
    /// Also those that both accept, with different trees. Neither machine may have choices.
    pub other_trees: bool,
    /// Leave out those that the second machine rejects because `%nonassoc` asks it to.
    pub excuses_nonassoc: bool,
    /// Stop at a shortest lost sentence, however little has been compared by then.
    pub stops_early: bool,
}

impl Wanted {
    pub const ONE_LOSS: Wanted =
        Wanted { most: 1, other_trees: false, excuses_nonassoc: false, stops_early: true };
}

/// Sentences are in the tokens of the first machine, and the shortest come first.
#[derive(Debug, Default)]
pub struct Differences {
    /// The first machine accepts them, and the second does not.
    pub lost: Vec<Word>,
    pub reparsed: Vec<Word>,
    /// Every input of up to this many tokens was compared.
    pub exhaustive_length: usize,
    /// How many sentences were built from the seeds.
    pub aimed_sentences: usize,
    /// The second machine seemed to reject a sentence, but not all its choices could be tried.
    pub has_doubts: bool,
}

/// Both machines after `word`.
#[derive(Clone)]
struct Pair {
    word: Word,
    first: Front,
    second: Front,
    has_other_tree: bool,
    /// That of the seed from which it grew.
    topic: Option<Name>,
}

/// What decides how a pair goes on.
#[derive(PartialEq, Eq, Hash)]
struct Essence {
    first: Vec<StackId>,
    second: Vec<StackId>,
    has_other_tree: bool,
}

/// The shortest sentence for each topic. Those of the exhaustive search have none.
#[derive(Default)]
struct Findings {
    by_topic: BTreeMap<Name, Word>,
    others: Vec<Word>,
}

struct Search<'a> {
    first: Stacks<'a>,
    second: Stacks<'a>,
    wanted: Wanted,
    /// The tokens of the first machine on which precedence decides for the second.
    contested: Vec<TerminalId>,
    seen: FxHashSet<Essence>,
    lost: Findings,
    reparsed: Findings,
    result: Differences,
}

/// It stops when `budget` is spent.
pub fn search<'a>(
    first: &'a Machine<'a>,
    second: &'a Machine<'a>,
    seeds: &[Seed],
    wanted: Wanted,
    budget: &mut Budget,
) -> Differences {
    let mut search = Search {
        first: Stacks::new(first, wanted.other_trees),
        second: Stacks::new(second, wanted.other_trees),
        wanted,
        contested: contested_tokens(first, second),
        seen: FxHashSet::default(),
        lost: Findings::default(),
        reparsed: Findings::default(),
        result: Differences::default(),
    };
    // Running out of steps is how each part ends, and the result says how far they came.
    if let Ok(mut aimed) = budget.split_off(budget.left() / 3 * 2) {
        _ = search.grow(seeds, &mut aimed);
        budget.give_back(aimed);
    }
    search.seen.clear();
    _ = search.try_every_input(budget);
    Differences {
        lost: search.lost.shortest(first, wanted.most),
        reparsed: search.reparsed.shortest(first, wanted.most),
        ..search.result
    }
}

/// Those that `%nonassoc` forbids somewhere come first.
fn contested_tokens(first: &Machine, second: &Machine) -> Vec<TerminalId> {
    let mut resolutions: Vec<_> = second.table.resolutions().iter().collect();
    resolutions.sort_by_key(|it| it.outcome != Outcome::Error);
    let tokens = resolutions.into_iter().filter_map(|it| first.token_named(second.name(it.token)));
    tokens.collect::<IndexSet<_>>().into_iter().take(MOST_CONTESTED).collect()
}

impl Findings {
    fn add(&mut self, word: Word, topic: Option<Name>) {
        match topic.map(|topic| self.by_topic.entry(topic).or_insert_with(|| word.clone())) {
            Some(known) if word.len() < known.len() => *known = word,
            Some(_) => {}
            None if self.others.contains(&word) => {}
            None => self.others.push(word),
        }
    }

    fn count(&self) -> usize {
        self.by_topic.len() + self.others.len()
    }

    /// The very shortest, then one for each topic, and then any. Sentences with the token for error
    /// recovery are no input, so they come last.
    fn shortest(self, machine: &Machine, most: usize) -> Vec<Word> {
        let key = |word: &Word| (machine.error.is_some_and(|it| word.contains(&it)), word.len());
        let mut aimed: Vec<_> = self.by_topic.into_values().collect();
        let mut others = self.others;
        aimed.sort_by_key(|word| (key(word), word.clone()));
        others.sort_by_key(key);
        let best = aimed.iter().chain(&others).min_by_key(|word| key(word)).cloned();
        let mut words = Vec::new();
        for word in best.into_iter().chain(aimed).chain(others) {
            if words.len() < most && !words.contains(&word) {
                words.push(word);
            }
        }
        words.sort_by_key(key);
        words
    }
}

impl Search<'_> {
    fn grow(&mut self, seeds: &[Seed], budget: &mut Budget) -> Result<(), GaveUp> {
        enum Task<'a> {
            Plant(&'a Seed),
            Continue(Box<Pair>),
        }
        let mut tasks: Vec<_> = seeds.iter().map(|seed| Some(Task::Plant(seed))).collect();
        let ranked = seeds.iter().enumerate().map(|(index, seed)| Reverse((seed.rank, index)));
        let mut queue: BinaryHeap<_> = ranked.collect();
        let mut met_states = FxHashSet::default();
        while let Some(Reverse((rank, index))) = queue.pop() {
            let pairs = match tasks[index].take() {
                // The seeds of a higher rank seldom give a shorter sentence.
                Some(Task::Plant(_)) if rank > CONTINUATION_DELAY && self.has_enough() => break,
                Some(Task::Plant(seed)) => {
                    let Some(pair) = self.plant(seed, budget)? else { continue };
                    self.try_next_choices(&pair, budget)?;
                    vec![pair]
                }
                Some(Task::Continue(_)) if self.has_enough() => break,
                Some(Task::Continue(pair)) => {
                    let mut pairs = self.successors(&pair, budget)?;
                    pairs.retain(|pair| !self.agrees(pair));
                    pairs
                }
                None => continue,
            };
            for pair in pairs {
                self.result.aimed_sentences += 1;
                if !self.complete(&pair, budget)? && pair.word.len() < LONGEST_SENTENCE {
                    // Brackets make endless pairs in the same states, so new states go first.
                    let later = match met_states.insert(self.states(&pair)) {
                        true => rank.max(CONTINUATION_DELAY) + 1,
                        false => rank
                            .saturating_mul(2)
                            .saturating_add(CONTINUATION_DELAY)
                            .min(usize::MAX / 2),
                    };
                    queue.push(Reverse((later, tasks.len())));
                    tasks.push(Some(Task::Continue(Box::new(pair))));
                }
            }
        }
        Ok(())
    }

    fn try_every_input(&mut self, budget: &mut Budget) -> Result<(), GaveUp> {
        let mut pairs = vec![self.start()];
        for length in 0..=LONGEST_EXHAUSTIVE {
            let mut open = Vec::new();
            for pair in pairs {
                let has_parted = pair.second.stacks.is_empty() || pair.has_other_tree;
                let is_shown = self.judge(pair.clone(), budget)?
                    || has_parted && self.complete(&pair, budget)?;
                // What follows a difference would only show it again.
                if !(has_parted && is_shown) {
                    open.push(pair);
                }
            }
            self.result.exhaustive_length = length;
            if self.has_shortest(length) {
                break;
            }
            pairs = Vec::new();
            for pair in open {
                pairs.extend(self.successors(&pair, budget)?);
            }
        }
        Ok(())
    }

    /// Whether the search may stop, as no loss can be shorter than one that is known.
    fn has_shortest(&self, exhausted_length: usize) -> bool {
        let mut lost = self.lost.by_topic.values().chain(&self.lost.others);
        self.wanted.stops_early
            && lost.any(|word| word.len() <= exhausted_length + 1)
            && self.has_enough()
    }

    /// Those on top of the stacks of each machine.
    fn states(&self, pair: &Pair) -> [Vec<StateId>; 2] {
        [(&self.first, &pair.first), (&self.second, &pair.second)]
            .map(|(stacks, front)| front.stacks.iter().map(|&it| stacks.state(it)).collect())
    }

    fn has_enough(&self) -> bool {
        self.lost.count() >= self.wanted.most
            && (!self.wanted.other_trees || self.reparsed.count() >= self.wanted.most)
    }

    fn start(&self) -> Pair {
        Pair {
            word: Vec::new(),
            first: self.first.start(),
            second: self.second.start(),
            has_other_tree: false,
            topic: None,
        }
    }

    /// `None` if the first machine rejects the seed, or if an earlier one led to the same.
    fn plant(&mut self, seed: &Seed, budget: &mut Budget) -> Result<Option<Pair>, GaveUp> {
        let machine = self.first.machine;
        let word: Option<Word> = seed.tokens.iter().map(|&it| machine.token_named(it)).collect();
        let Some(word) = word else { return Ok(None) };
        let start = Pair { topic: Some(seed.topic), ..self.start() };
        Ok(self.read(start, &word, budget)?.filter(|pair| self.is_new(pair)))
    }

    /// Finishes the alternative that `pair` is in, and then tries each token on which the second
    /// machine ever has to choose. One choice often does harm only at the next, as when an operator
    /// that binds too tightly brings two that are not associative together.
    fn try_next_choices(&mut self, pair: &Pair, budget: &mut Budget) -> Result<(), GaveUp> {
        let machine = self.first.machine;
        let items = machine.table.items();
        for stack in self.unmatched(pair).into_iter().take(MOST_COMPLETIONS) {
            let kernel = machine.table.kernel(self.first.state(stack));
            let rests = kernel
                .iter()
                .take(MOST_COMPLETIONS)
                .filter_map(|&item| machine.word(items.after(item)));
            for rest in rests {
                let Some(finished) = self.read(pair.clone(), &rest, budget)? else { continue };
                for index in 0..self.contested.len() {
                    let next = self.read(finished.clone(), &[self.contested[index]], budget)?;
                    if let Some(next) = next.filter(|it| it.second.stacks.is_empty())
                        && self.complete(&next, budget)?
                    {
                        return Ok(());
                    }
                }
            }
        }
        Ok(())
    }

    /// The pairs after one more token that have not been met before.
    fn successors(&mut self, pair: &Pair, budget: &mut Budget) -> Result<Vec<Pair>, GaveUp> {
        let states = pair.first.stacks.iter().map(|&stack| self.first.state(stack));
        let mut successors = Vec::new();
        for token in self.first.machine.expected(states).iter() {
            successors
                .extend(self.read(pair.clone(), &[token], budget)?.filter(|it| self.is_new(it)));
        }
        Ok(successors)
    }

    /// `None` if the first machine rejects `tokens`.
    fn read(
        &mut self,
        mut pair: Pair,
        tokens: &[TerminalId],
        budget: &mut Budget,
    ) -> Result<Option<Pair>, GaveUp> {
        for &token in tokens {
            pair.first = self.first.advance(&pair.first, token, budget)?;
            if pair.first.stacks.is_empty() {
                return Ok(None);
            }
            pair.second = match self.second.machine.token_named(self.first.machine.name(token)) {
                Some(token) => self.second.advance(&pair.second, token, budget)?,
                None => Front::default(),
            };
            pair.has_other_tree |= pair.first.nodes != pair.second.nodes;
            pair.word.push(token);
        }
        Ok(Some(pair))
    }

    fn is_new(&mut self, pair: &Pair) -> bool {
        let first = self.first.essence(&pair.first);
        let second = self.second.essence(&pair.second);
        let is_sure = first.nodes == second.nodes || pair.has_other_tree;
        // Where the trees may be about to part, the reductions that were left out do matter.
        let [first, second] = if is_sure { [&first, &second] } else { [&pair.first, &pair.second] };
        self.seen.insert(Essence {
            first: first.stacks.clone(),
            second: second.stacks.clone(),
            has_other_tree: pair.has_other_tree,
        })
    }

    /// Whether the machines are back in step. They could part again only at another aim.
    fn agrees(&self, pair: &Pair) -> bool {
        !pair.has_other_tree && self.unmatched(pair).is_empty()
    }

    /// The stacks of the first machine whose symbols the second has on none of its own.
    fn unmatched(&self, pair: &Pair) -> Vec<StackId> {
        let shapes: FxHashSet<_> =
            pair.second.stacks.iter().map(|&it| self.second.shape(it)).collect();
        let stacks = pair.first.stacks.iter().copied();
        stacks.filter(|&it| !shapes.contains(&self.first.shape(it))).collect()
    }

    /// Ends the input in the shortest ways. Returns whether that shows a difference.
    fn complete(&mut self, pair: &Pair, budget: &mut Budget) -> Result<bool, GaveUp> {
        let mut stacks = self.unmatched(pair);
        if stacks.is_empty() {
            stacks.clone_from(&pair.first.stacks);
        }
        for stack in stacks.into_iter().take(MOST_COMPLETIONS) {
            let symbols = self.first.completion(stack, budget)?;
            let Some(rest) = symbols.and_then(|it| self.first.machine.word(&it)) else { continue };
            if let Some(whole) = self.read(pair.clone(), &rest, budget)?
                && self.judge(whole, budget)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Ends the input here. Returns whether that shows a difference.
    fn judge(&mut self, pair: Pair, budget: &mut Budget) -> Result<bool, GaveUp> {
        let first = self.first.finish(&pair.first, budget)?;
        if first.stacks.is_empty() {
            return Ok(false);
        }
        let second = self.second.finish(&pair.second, budget)?;
        let findings = match second.stacks.is_empty() {
            true if second.is_cut => {
                self.result.has_doubts = true;
                return Ok(false);
            }
            true if second.is_forbidden && self.wanted.excuses_nonassoc => return Ok(false),
            true => &mut self.lost,
            false if pair.has_other_tree || first.nodes != second.nodes => &mut self.reparsed,
            false => return Ok(false),
        };
        budget.spend(findings.others.len() / 16)?;
        findings.add(pair.word, pair.topic);
        Ok(true)
    }
}
