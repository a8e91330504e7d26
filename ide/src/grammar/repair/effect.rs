//! Decides what a repair does, by running the parsers before and after it.
//!
//! The parser before is allowed to choose freely in the cells whose conflicts the repair removes.
//! A sentence that it can then accept, and that the parser after rejects, is lost.

use grammar_analysis::counterexample::{Counterexample, Kind};
use grammar_analysis::difference::{self, Aim, Cell, Cells, Choices, Machine, Seed, Wanted};
use grammar_analysis::lr::{Conflict, Table};
use grammar_analysis::{Budget, Word};
use model::limits;

use super::grouping::Showcase;
use super::{RepairEffect, SearchReach};
use crate::db::with_budget;
use crate::grammar::losses::spelt;
use crate::grammar::view::GrammarView;

/// The views are those that the parsers are built on.
pub(super) struct Judge<'a> {
    pub before: GrammarView<'a>,
    pub after: GrammarView<'a>,
    pub cells: &'a Cells,
    /// Of the conflict that is repaired.
    pub example: Option<&'a Counterexample>,
}

pub(super) struct Verdict {
    pub effect: RepairEffect,
    /// Which tree of the example is left.
    pub side: Option<usize>,
    pub reach: SearchReach,
}

/// What running the two parsers shows.
struct Finding {
    /// `None` if nothing was found to be lost, and there is no tree to name.
    effect: Option<RepairEffect>,
    side: Option<usize>,
    makes_new_decisions: bool,
    reach: SearchReach,
}

impl Judge<'_> {
    /// `None` if precedence takes a choice away, and neither a lost sentence nor a second tree shows
    /// what that choice was good for. To offer the repair then would be to guess.
    pub fn effect(&self, showcase: Option<&Showcase>) -> Option<Verdict> {
        let Finding { effect, side, makes_new_decisions, reach } = self.compare(showcase)?;
        Some(Verdict {
            effect: effect.or((!makes_new_decisions).then_some(RepairEffect::Keeps))?,
            side,
            reach,
        })
    }

    /// For a parser that stays as it is. Unless it is GLR, its defaults take a choice away.
    pub fn effect_of_defaults(&self) -> Option<Verdict> {
        let Finding { effect, side, reach, .. } = self.compare(None)?;
        let effect = if self.before.model.is_glr() { RepairEffect::Keeps } else { effect? };
        Some(Verdict { effect, side, reach })
    }

    fn compare(&self, showcase: Option<&Showcase>) -> Option<Finding> {
        let Judge { before, after, .. } = *self;

        let [free, fixed] = if self.before.model.is_glr() {
            [Choices::All; 2]
        } else {
            [Choices::Reopened(self.cells), Choices::First]
        };
        let versions = [before, after].map(|view| view.model.version(view.lr_class()));
        let table = &before.parser()?.table;
        let old = before.model.machine(&versions[0], table, free);
        let new = after.model.machine(&versions[1], &after.parser()?.table, fixed);
        let ambiguity = self.example.filter(|it| it.kind == Kind::Ambiguity);
        let ambiguity = ambiguity.and_then(|it| Showcase::of_ambiguity(table, it));
        let showcases = || showcase.into_iter().chain(&ambiguity);
        with_budget(before.db, limits::LOST_SENTENCE, |budget| {
            let mut seeds = self.seeds(table, &old, &new, budget);
            seeds.extend(
                showcases().filter_map(|it| it.sentence(&old)).map(|it| Seed::of(&old, &it)),
            );
            let mut found = difference::search(
                &old,
                &new,
                &seeds,
                Wanted::ONE_LOSS,
                &mut budget.another(budget.left()),
            );
            let mut parsed = |it: &Showcase| it.as_parsed(before, &old, after, &new, budget);
            let of_ambiguity = ambiguity.as_ref().and_then(&mut parsed);
            let side =
                self.example.zip(of_ambiguity.as_ref()).and_then(|(example, it)| it.side(example));
            let effect = match found.lost.pop() {
                Some(lost) => Some(self.rejects(&old, &lost)),
                None if found.has_doubts => return None,
                None => showcase
                    .and_then(parsed)
                    .or(of_ambiguity)
                    .map(|it| RepairEffect::Picks { tree: it.name }),
            };
            Some(Finding {
                reach: SearchReach {
                    exhaustive_length: found.exhaustive_length,
                    aimed_sentences: found.aimed_sentences,
                },
                effect,
                side,
                makes_new_decisions: difference::makes_new_decisions(&old, &new),
            })
        })
    }

    /// Towards the conflicts, and towards whatever else differs between the tables.
    fn seeds(&self, table: &Table, old: &Machine, new: &Machine, budget: &Budget) -> Vec<Seed> {
        let is_open = |conflict: &&Conflict| {
            self.cells.contains(&Cell { state: conflict.state, token: conflict.token })
        };
        let reductions = table.conflicts().iter().filter(is_open).flat_map(|conflict| {
            conflict.reductions.iter().map(|&it| (conflict.state, it, conflict.token))
        });
        let mut aims = Aim::gather(reductions);
        aims.extend(difference::aims_at_differences(old, new));
        let allowance = || budget.another(budget.left() / 2);
        let mut seeds = difference::seeds(old, self.before.facts(), &aims, &mut allowance());
        let aims = difference::aims_at_differences(new, old);
        seeds.extend(difference::seeds(new, self.after.facts(), &aims, &mut allowance()));
        seeds
    }

    fn rejects(&self, old: &Machine, word: &Word) -> RepairEffect {
        let is_rejected_now = !self.before.model.is_glr()
            && old.run(word, &mut Budget::steps(limits::LOST_SENTENCE)) == Ok(None);
        let tokens = word.iter().map(|&it| self.before.grammar.name(it).to_owned()).collect();
        RepairEffect::Rejects { tokens, sentence: spelt(self.before, word), is_rejected_now }
    }
}
