//! The edits that might remove a conflict. None is checked here.

mod caveats;
mod inline;
mod levels;
mod mid_rule;
mod operators;
mod parser;
mod prefer;
mod removal;
mod reshape;

use grammar_analysis::counterexample::Counterexample;
use grammar_analysis::lr::{Clash, ConflictGroup};
use grammar_analysis::transform::{Draft, Refusal};
use grammar_analysis::{Budget, ProductionId};
use indexmap::IndexSet;
use model::edit::{self, TextEdit};
use model::limits;

use super::Method;
use super::grouping::Showcase;
use crate::db::{LrParser, with_budget};
use crate::grammar::rewrite::{self, Reason, Rewritten, Terms};
use crate::grammar::view::GrammarView;

pub(super) use self::caveats::Caveats;
pub(super) use self::operators::usual as usual_operators;
pub(super) use self::reshape::refactorings;

/// With more alternatives in conflict, no rewrite is short enough to be of use.
const MOST_REWRITTEN: usize = 12;

/// A text, and the conflicts that are still to be removed from it.
#[derive(Clone, Copy)]
pub(super) struct Situation<'a> {
    /// As it is written. In EBNF, `parser` is built on another form of it.
    pub view: GrammarView<'a>,
    pub parser: &'a LrParser,
    pub groups: &'a [ConflictGroup],
    pub example: Option<&'a Counterexample>,
}

pub(super) struct Move<'a> {
    pub title: String,
    pub method: Method,
    /// Of the moves that share one, only the first that works is offered.
    pub family: Option<ProductionId>,
    /// It is a dead end unless it leaves fewer conflicts. Others may only carry one further on.
    pub must_gain: bool,
    /// What shows its effect better than the example of the conflict does.
    pub showcase: Option<Showcase>,
    /// It only lets precedence see the operators, so it does not count as a move of its own.
    pub is_preparation: bool,
    /// A move that turns out not to apply makes no edits.
    pub make: Box<dyn FnOnce() -> Result<Made, Reason> + 'a>,
}

#[derive(Default)]
pub(super) struct Made {
    /// In order, and none overlaps another.
    pub edits: Vec<TextEdit>,
    pub caveats: Caveats,
}

/// The cheap and usual ones come first.
pub(super) fn all(situation: Situation) -> Vec<Move> {
    let mut moves = parser::ielr(situation);
    let mut levels = levels::choices(situation).into_iter();
    if situation.view.profile().has_precedence {
        moves.extend(levels.next());
        moves.extend(operators::usual(situation));
        moves.extend(prefer::both_ways(situation));
    }
    if situation.view.operators().is_none() && situation.reductions().len() <= MOST_REWRITTEN {
        moves.extend(mid_rule::moves(situation));
        moves.extend(removal::moves(situation));
        moves.extend(inline::moves(situation));
        moves.extend(reshape::lists(situation));
    }
    moves.extend(levels);
    moves
}

impl<'a> Situation<'a> {
    fn clashes(self) -> impl Iterator<Item = &'a Clash> {
        self.groups.iter().flat_map(|group| &group.clashes)
    }

    /// The reduction that wins `clash`, unless a shift does.
    fn winning_reduction(self, clash: &Clash) -> Option<ProductionId> {
        let items = self.parser.table.items();
        items.next(clash.winner).is_none().then(|| items.production(clash.winner))
    }

    /// The alternatives that the parser would have to finish too early.
    fn reductions(self) -> IndexSet<ProductionId> {
        let all = self.clashes().flat_map(|it| [Some(it.loser), self.winning_reduction(it)]);
        all.flatten().filter(|&it| !self.parser.table.items().is_accepting(it)).collect()
    }
}

impl<'a> Move<'a> {
    fn new(
        title: String,
        method: Method,
        make: impl FnOnce() -> Result<Made, Reason> + 'a,
    ) -> Self {
        Move {
            title,
            method,
            family: None,
            must_gain: true,
            showcase: None,
            is_preparation: false,
            make: Box::new(make),
        }
    }

    fn of_edits(title: String, method: Method, edits: Vec<TextEdit>) -> Self {
        Move::new(title, method, || {
            Ok(Made { edits: edit::normalize(edits), caveats: Caveats::default() })
        })
    }

    /// One that changes a draft of the rules.
    fn of_draft(
        title: String,
        view: GrammarView<'a>,
        terms: Terms,
        caveats: Caveats,
        change: impl FnOnce(&mut Draft, &mut Budget) -> Result<(), Refusal> + 'a,
    ) -> Self {
        Move::new(title, Method::Rewrite, move || {
            let mut draft = Draft::new(view.grammar);
            let changed =
                with_budget(view.db, limits::TRANSFORMATION, |budget| change(&mut draft, budget));
            if changed.and_then(|()| draft.tidy()).is_err() || !draft.is_changed() {
                return Ok(Made::default());
            }
            let Rewritten { edits, removed_actions } = rewrite::rewrite(view, &mut draft, terms)?;
            Ok(Made { edits, caveats: caveats.removing(removed_actions) })
        })
    }
}
