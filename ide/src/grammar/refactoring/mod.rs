//! Refactorings of a grammar's rules. Each changes a draft of the grammar, which `rewrite` turns
//! into small edits. The result is read and analysed again before it is offered.

pub(super) mod followers;
pub(super) mod perform;
pub(super) mod proposal;
pub(crate) mod sites;
pub(crate) mod trial;
pub(super) mod usual_precedence;
pub(super) mod verdict;

use std::rc::Rc;

use grammar_syntax::TextRange;
use model::diagnostic::{Culprit, Diagnostic};
use model::wording::{code, count};

use super::diagnostics::compact;
use super::view::{self, GrammarView};
use crate::assist::{
    Assist, Changed, Context, Copier, Cost, Declined, Offer, Performed, Purpose, Submenu,
    TransformError, TransformScope,
};
use crate::db;

pub(crate) use self::proposal::{Cursor, Proposal, Reach};

/// Whether trying every refactoring is quicker than a keystroke.
pub(crate) fn is_small(view: GrammarView) -> bool {
    view.source.all_parts().len() <= 1500
}

pub(crate) struct Refactoring {
    name: &'static str,
    keeps_actions: bool,
    needs_selection: bool,
    is_always_in_reach: bool,
    proposals: Propose,
}

/// What a refactoring can do at a cursor, or with `None`, all the places where it fits.
type Propose = for<'a> fn(GrammarView<'a>, Option<&Cursor>) -> Vec<Proposal<'a>>;

/// A grammar that the cursor is in.
struct Target {
    /// Its place among the grammars of the file.
    grammar: usize,
    cursor: Cursor,
}

/// A grammar that may be misread is left alone.
fn targets(context: &Context) -> Vec<Target> {
    let document = db::document(context.db, context.file);
    let target = |view: GrammarView| {
        let cursor = Cursor::at(view, context.range)?;
        let is_clear = document.reading_error_in(&view.source.heading).is_none()
            && compact::diagnostic(view).is_none();
        is_clear.then_some(Target { grammar: view.index, cursor })
    };
    view::grammars(context.db, context.file).into_iter().filter_map(target).collect()
}

impl Assist for Refactoring {
    fn name(&self) -> &'static str {
        self.name
    }

    fn offers<'a>(&'a self, context: &'a Context) -> Vec<Offer<'a>> {
        let mut offers = Vec::new();
        for Target { grammar, cursor } in context.shared(|| targets(context)).iter() {
            let view = view::grammar(context.db, context.file, *grammar);
            for (number, proposal) in (self.proposals)(view, Some(cursor)).into_iter().enumerate() {
                offers.push(self.offer(context, view, proposal, number));
            }
        }
        offers
    }

    /// The places that it must pass over become notes.
    fn apply(&self, context: &Context, scope: &TransformScope) -> Result<Changed, TransformError> {
        let mut edits = Vec::new();
        let mut notes = Vec::new();
        for (view, cursor) in cursors(context, scope)? {
            if let Some(doubt) = compact::diagnostic(view) {
                return Err(TransformError::Invalid(Box::new(doubt)));
            }
            let mut proposals = (self.proposals)(view, cursor.as_ref());
            if cursor.is_some() {
                proposals.truncate(1);
            }
            if scope.as_native {
                return self.as_native(view, &proposals).map(Changed::NewFile);
            }
            let refused = |declined: Declined| TransformError::Refused {
                works_as_native: declined.concerns_code && view.profile().has_actions,
                reason: declined.reason,
            };
            let done = perform::as_many_as_possible(view, &proposals)
                .map_err(refused)?
                .unwrap_or_default();
            notes.extend(done.notes);
            if done.removed_actions > 0 {
                notes.push(format!(
                    "Removed {} along with the alternatives.",
                    count(done.removed_actions, "action")
                ));
            }
            edits.extend(done.edits);
        }
        if self.needs_selection && scope.selection.is_none() {
            let message = format!("{} needs a selection. Give one with `--at`.", code(self.name));
            return Err(TransformError::Usage(message));
        }
        Ok(Changed::Edits { edits, notes })
    }
}

impl Refactoring {
    /// One that can carry a grammar's actions along.
    pub const fn keeping_actions(name: &'static str, proposals: Propose) -> Self {
        Refactoring {
            name,
            keeps_actions: true,
            needs_selection: false,
            is_always_in_reach: false,
            proposals,
        }
    }

    /// One whose result has no place for the actions of the alternatives that it changes.
    pub const fn reshaping(name: &'static str, proposals: Propose) -> Self {
        Refactoring { keeps_actions: false, ..Refactoring::keeping_actions(name, proposals) }
    }

    pub fn proposals<'a>(&self, view: GrammarView<'a>, cursor: &Cursor) -> Vec<Proposal<'a>> {
        (self.proposals)(view, Some(cursor))
    }

    pub const fn of_selection(self) -> Self {
        Refactoring { needs_selection: true, ..self }
    }

    /// For what users come for, so that it is never behind another entry.
    pub const fn always_in_reach(self) -> Self {
        Refactoring { is_always_in_reach: true, ..self }
    }

    /// `is_beside_the_point` if the cursor is on a problem that it does not cure.
    fn submenu(&self, proposal: &Proposal, is_beside_the_point: bool) -> Option<Submenu> {
        match proposal.reach {
            Reach::Everywhere => Some(Submenu::WholeGrammar),
            _ if self.is_always_in_reach || self.needs_selection => None,
            Reach::Grammar | Reach::Search => Some(Submenu::WholeGrammar),
            Reach::Rule => is_beside_the_point.then_some(Submenu::More),
        }
    }

    fn offer<'a>(
        &'a self,
        context: &Context,
        view: GrammarView<'a>,
        proposal: Proposal<'a>,
        number: usize,
    ) -> Offer<'a> {
        let has_actions = view.profile().has_actions;
        let is_small = is_small(view);
        let of_whole_grammar = if is_small || !has_actions { Cost::Medium } else { Cost::High };
        let cost = match proposal.reach {
            Reach::Rule => Cost::Low,
            // Where actions can be in the way, the list must already say what is disabled.
            Reach::Grammar if is_small && has_actions => Cost::Low,
            _ => of_whole_grammar,
        };
        let is_hopeless = cost != Cost::Low
            && has_actions
            && !self.keeps_actions
            && verdict::depends_on_shape(view);
        // For a conflict of the grammar's own parser it is tried as a repair, which says what it does.
        let has_repairs = |it: &Diagnostic| {
            matches!(it.culprit, Some(Culprit::Conflict { .. } | Culprit::Cause { .. }))
        };
        let cured = context
            .diagnostics
            .iter()
            .filter(|it| proposal.cures.contains(&it.code) && !has_repairs(it));
        let cures: Vec<_> = cured.cloned().collect();
        let submenu = self.submenu(&proposal, cures.is_empty() && !context.diagnostics.is_empty());
        let purpose = Purpose::Refactoring { cures };
        let title = proposal.title.clone();
        let proposal = Rc::new(proposal);
        let copied = Rc::clone(&proposal);
        let perform = move || self.outcome(view, &proposal);
        let write = Box::new(move || perform::as_native(view, self, &[&copied]));
        let reason = "The actions and precedences of this file have no place in the result.";
        Offer {
            submenu,
            foreseen: is_hopeless.then(|| perform::about_code(reason.to_owned())),
            copy: Some(Copier { cost: of_whole_grammar, write }),
            ..Offer::new(format!("{}/{number}", self.name), title, purpose, cost, perform)
        }
    }

    fn outcome(&self, view: GrammarView, proposal: &Proposal) -> Performed {
        match perform::proposal(view, self, proposal) {
            Ok(None) => Performed::Nothing,
            Ok(Some(done)) => {
                let removed = (done.removed_actions > 0)
                    .then(|| format!("removes {}", count(done.removed_actions, "action")));
                let conflicts = done.conflicts.filter(|_| proposal.reach == Reach::Rule);
                Performed::Edits {
                    edits: done.edits,
                    remarks: removed.into_iter().chain(conflicts).collect(),
                    adds_conflicts: done.adds_conflicts,
                }
            }
            Err(declined) => Performed::Refused(declined),
        }
    }

    fn as_native(
        &self,
        view: GrammarView,
        proposals: &[Proposal],
    ) -> Result<String, TransformError> {
        if !view.profile().has_actions {
            let message = "Only a Yacc file has actions to leave out. `sentential convert` changes the notation.";
            return Err(TransformError::Usage(message.to_owned()));
        }
        Ok(perform::as_native(view, self, &Vec::from_iter(proposals))?)
    }
}

/// The grammars that a command is about, each with the place that it points at, if it does.
fn cursors<'a>(
    context: &Context<'a>,
    scope: &TransformScope,
) -> Result<Vec<(GrammarView<'a>, Option<Cursor>)>, TransformError> {
    let mut found = Vec::new();
    for view in view::grammars(context.db, context.file) {
        if !context.range.contains_range(view.source.heading.range) {
            continue;
        }
        let on_rule = || {
            let name = scope.rule.as_deref()?;
            let rule = view.source.rules.iter().find(|rule| view.text[rule.name] == *name)?;
            Some(TextRange::empty(rule.name.start()))
        };
        if scope.rule.is_none() && scope.selection.is_none() {
            found.push((view, None));
        } else if let Some(range) = scope.selection.or_else(on_rule)
            && let Some(cursor) = Cursor::at(view, range)
        {
            found.push((view, Some(cursor)));
        }
    }
    if !found.is_empty() {
        return Ok(found);
    }
    let message = match &scope.rule {
        _ if scope.selection.is_some() => "There is no rule at that place.".to_owned(),
        Some(rule) => format!("There is no rule {}.", code(rule)),
        None => "There is no context-free grammar to transform.".to_owned(),
    };
    Err(TransformError::Usage(message))
}
