//! How the rules around a word write the blanks of its role.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::words::{Role, TAB_WIDTH, Word, advance};

/// How many rules on either side are neighbours. Parts of a file may have their own authors.
const NEIGHBOURS: usize = 6;

/// A rule that an author may have followed in writing some blanks. Most blanks fit two: their own
/// text, and the column that they reach.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Habit {
    /// The word stands so many columns to the right of its rule's colon.
    FromColon(isize),
    Blanks(String),
    Column(usize),
}

impl Habit {
    pub fn of(word: &Word) -> impl Iterator<Item = Habit> {
        let positional = match word.role {
            Some(Role::BarLine | Role::SemicolonLine | Role::ActionLine) => {
                word.colon.map(|colon| Habit::FromColon(word.column as isize - colon as isize))
            }
            Some(Role::BeforeColon | Role::AfterColon | Role::BeforeAction) => {
                Some(Habit::Column(word.column))
            }
            _ => None,
        };
        // Wide blanks before an action are there to reach a column.
        let is_for_column = word.role == Some(Role::BeforeAction) && word.is_padded();
        let literal = (!is_for_column).then(|| Habit::Blanks(word.blanks.to_string()));
        literal.into_iter().chain(positional)
    }

    /// The blanks for `word`, which begin at the column `start`.
    pub fn blanks(&self, word: &Word, start: usize, has_tabs: bool) -> Option<String> {
        let end = match *self {
            Habit::Blanks(ref blanks) => return Some(blanks.clone()),
            Habit::FromColon(offset) => word.colon?.checked_add_signed(offset)?,
            Habit::Column(column) => column,
        };
        // A long name pushes on what follows it.
        let least = usize::from(word.role != Some(Role::BeforeColon) && !word.begins_line());
        match end >= start + least {
            true => Some(padding(start, end, has_tabs)),
            false if word.blanks.len() <= 1 => Some(word.blanks.to_string()),
            false => Some(" ".repeat(least)),
        }
    }
}

pub(super) fn padding(start: usize, end: usize, has_tabs: bool) -> String {
    let tabs = "\t".repeat(if has_tabs { end / TAB_WIDTH - start / TAB_WIDTH } else { 0 });
    let spaces = " ".repeat(end - advance(start, &tabs));
    tabs + &spaces
}

#[derive(Clone, Copy, Default)]
pub struct Support {
    /// The part of the rules that have the habit. A rule with mixed habits counts in part.
    pub share: f64,
    pub rules: usize,
    pub words: usize,
    pub words_with_tabs: usize,
}

#[derive(Default)]
pub struct Tally {
    by_habit: IndexMap<Habit, Support, FxBuildHasher>,
}

impl Tally {
    fn of_words(words: &[&Word]) -> Self {
        let mut tally = Tally::default();
        for word in words {
            for habit in Habit::of(word) {
                let support = tally.by_habit.entry(habit).or_default();
                support.share += 1.0 / words.len() as f64;
                support.words += 1;
                support.words_with_tabs += usize::from(word.blanks.contains('\t'));
            }
        }
        tally
    }

    fn of_rules(rules: &[Tally]) -> Self {
        let mut tally = Tally::default();
        for (habit, own) in rules.iter().flat_map(|it| &it.by_habit) {
            let support = tally.by_habit.entry(habit.clone()).or_default();
            support.share += own.share / rules.len() as f64;
            support.rules += 1;
            support.words += own.words;
            support.words_with_tabs += own.words_with_tabs;
        }
        tally
    }

    pub fn support(&self, habit: &Habit) -> Support {
        self.by_habit.get(habit).copied().unwrap_or_default()
    }

    /// The habit of a majority, if more than one word has it.
    pub fn leader(&self) -> Option<(&Habit, Support)> {
        // Where the names are equally long, bars under the colon also have the same blanks.
        let bias = |habit: &Habit| match habit {
            Habit::FromColon(0) => 0.02,
            Habit::Blanks(_) => 0.01,
            _ => 0.0,
        };
        let weight = |(habit, support): &(&Habit, &Support)| support.share + bias(habit);
        let (habit, &support) =
            self.by_habit.iter().max_by(|a, b| weight(a).total_cmp(&weight(b)))?;
        (support.share > 0.501 && support.words > 1).then_some((habit, support))
    }
}

/// For one role in one rule or declaration.
pub struct Poll {
    pub own: Tally,
    /// The rule itself is among them.
    pub neighbours: Tally,
    pub file: Rc<Tally>,
}

pub(super) fn polls(words: &[Word]) -> FxHashMap<(Role, Option<usize>), Poll> {
    let mut by_role = FxHashMap::<Role, Vec<&Word>>::default();
    for word in words {
        if let Some(role) = word.role {
            by_role.entry(role).or_default().push(word);
        }
    }
    let mut polls = FxHashMap::default();
    for (role, words) in by_role {
        let rules: Vec<_> = words.chunk_by(|one, next| one.owner == next.owner).collect();
        let tallies: Vec<_> = rules.iter().map(|it| Tally::of_words(it)).collect();
        let file = Rc::new(Tally::of_rules(&tallies));
        for (at, rule) in rules.iter().enumerate() {
            let window = at.saturating_sub(NEIGHBOURS)..tallies.len().min(at + NEIGHBOURS + 1);
            let poll = Poll {
                own: Tally::of_words(rule),
                neighbours: Tally::of_rules(&tallies[window]),
                file: Rc::clone(&file),
            };
            polls.insert((role, rule[0].owner), poll);
        }
    }
    polls
}
