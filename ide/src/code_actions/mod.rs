//! Turns what the assists offer into the editor's code actions.

#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod transform;

use std::fmt;

use grammar_syntax::TextRange;
use salsa::Database;

use crate::assist::{
    Assist, Context, Cost, Declined, Offer, Performed, Purpose, QuickFix, Site, Submenu,
};
use crate::db::{self, SourceFile};
use crate::editor::marks::{self, Detail};
use crate::{Diagnostic, TextEdit, diagnostics, kinds};

#[derive(Clone, Debug)]
pub struct CodeAction {
    /// Finds it again, in a request for the same range of the same text.
    pub id: String,
    pub title: String,
    pub kind: ActionKind,
    pub fixes: Vec<Diagnostic>,
    pub is_preferred: bool,
    pub submenu: Option<Submenu>,
    pub effect: Effect,
}

/// With the name of the assist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    QuickFix,
    Rewrite(&'static str),
    /// It makes a new file.
    Copy(&'static str),
}

/// As the protocol names it.
impl fmt::Display for ActionKind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            ActionKind::QuickFix => formatter.write_str("quickfix"),
            ActionKind::Rewrite(name) => write!(formatter, "refactor.rewrite.{name}"),
            ActionKind::Copy(name) => write!(formatter, "refactor.copy.{name}"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Ask again with [`Resolve::Only`].
    Deferred,
    /// In order, and none overlaps another.
    Edit(Vec<TextEdit>),
    /// A native grammar, and the name of the transformation that made it.
    NewFile {
        name: &'static str,
        text: String,
    },
    Disabled(String),
}

/// Which of the costly actions get their effect now.
#[derive(Clone, Debug)]
pub enum Resolve {
    None,
    All,
    Only(String),
}

/// The end of the id of an offer's copy.
const COPY: &str = "/copy";

/// The fixes that a reader has attached to its own diagnostics.
const ATTACHED: QuickFix =
    QuickFix { name: "attached", is_command: false, fixes: |_, _, it| it.fixes.clone() };

pub(crate) fn code_actions(
    db: &dyn Database,
    file: SourceFile,
    range: TextRange,
    resolve: &Resolve,
) -> Vec<CodeAction> {
    let context = context(db, file, range);
    // Of a file that another program writes, only what its reader knows how to mend is changed.
    let is_read_only = file.dialect(db).is_read_only;
    let mut offers = Vec::new();
    for assist in kinds::assists()
        .filter(|it| it.is_listed() && !is_read_only)
        .chain([&ATTACHED as &dyn Assist])
    {
        offers.extend(assist.offers(&context).into_iter().map(|offer| (assist.name(), offer)));
    }
    // The fixes come first, in the order of their diagnostics.
    offers.sort_by_key(|(_, offer)| match offer.purpose {
        Purpose::Fix(diagnostic) => diagnostic,
        Purpose::Refactoring { .. } => usize::MAX,
    });
    let mut list = ActionList { diagnostics: &context.diagnostics, resolve, actions: Vec::new() };
    for (name, offer) in offers {
        list.add(name, offer);
    }
    let mut actions = list.actions;
    name_marks(&marks::of(db, file, context.diagnostics.clone(), Detail::Full), &mut actions);
    actions
}

/// The editor knows only the marks, of which one may stand for several diagnostics.
fn name_marks(marks: &[Diagnostic], actions: &mut [CodeAction]) {
    for action in actions {
        for fixed in action.fixes.iter_mut().filter(|it| !marks.contains(it)) {
            let mark = marks.iter().find(|it| it.range == fixed.range && it.code == fixed.code);
            if let Some(mark) = mark {
                fixed.clone_from(mark);
            }
        }
        action.fixes.dedup();
    }
}

pub(crate) fn context(db: &dyn Database, file: SourceFile, range: TextRange) -> Context<'_> {
    let mut diagnostics = match file.dialect(db).is_read_only {
        true => db::document(db, file).problems.clone(),
        false => diagnostics::root_causes(db, file),
    };
    diagnostics.retain(|diagnostic| diagnostic.range.intersect(range).is_some());
    Context::new(db, file, range, diagnostics, sites(db, file, range).take(1).collect())
}

/// The definitions without errors that `range` touches. Bare rules span the file, but its blocks
/// and statements are not theirs.
fn sites(db: &dyn Database, file: SourceFile, range: TextRange) -> impl Iterator<Item = Site<'_>> {
    let document = db::document(db, file);
    let is_in_definition = document.is_in_definition(range);
    let all = file.dialect(db).has_statements.then(|| kinds::definitions(db, file));
    all.into_iter().flatten().filter_map(move |definition| {
        let heading = definition.heading();
        let is_touched = heading.range.intersect(range).is_some()
            && (heading.name.is_some() || !is_in_definition);
        (is_touched && definition.error(document).is_none()).then(|| Site {
            db,
            file,
            heading,
            language: definition.language(),
            definition,
        })
    })
}

struct ActionList<'a> {
    diagnostics: &'a [Diagnostic],
    resolve: &'a Resolve,
    actions: Vec<CodeAction>,
}

impl ActionList<'_> {
    fn add(&mut self, name: &'static str, offer: Offer) {
        if let Resolve::Only(wanted) = self.resolve
            && *wanted != offer.id
        {
            if wanted.strip_suffix(COPY) == Some(&offer.id) {
                self.add_copy(name, &offer, true);
            }
            return;
        }
        let is_due = match (self.resolve, offer.cost) {
            (Resolve::Only(_), _) | (_, Cost::Low) | (Resolve::All, Cost::Medium) => true,
            (Resolve::None, _) | (Resolve::All, Cost::High) => false,
        };
        let outcome = if is_due {
            Some((offer.perform)())
        } else {
            offer.foreseen.clone().map(Performed::Refused)
        };
        let has_copy =
            matches!(outcome, Some(Performed::Refused(Declined { concerns_code: true, .. })));
        let adds_conflicts = matches!(outcome, Some(Performed::Edits { adds_conflicts: true, .. }));
        let mut title = offer.title.clone();
        let effect = match outcome {
            Some(Performed::Nothing) => return,
            Some(Performed::Edits { edits, remarks, .. }) => {
                if !remarks.is_empty() {
                    title += &format!(" ({})", remarks.join("; "));
                }
                Effect::Edit(edits)
            }
            Some(Performed::Refused(declined)) => Effect::Disabled(declined.reason),
            None if matches!(self.resolve, Resolve::All) => return,
            None => Effect::Deferred,
        };
        let action = CodeAction {
            id: offer.id.clone(),
            title,
            kind: ActionKind::QuickFix,
            fixes: Vec::new(),
            is_preferred: offer.is_preferred,
            submenu: offer.submenu,
            effect,
        };
        match &offer.purpose {
            Purpose::Fix(place) => self.add_fix(action, self.diagnostics[*place].clone()),
            Purpose::Refactoring { cures } => {
                let is_possible = !matches!(action.effect, Effect::Disabled(_));
                if !cures.is_empty() && is_possible && !adds_conflicts {
                    self.actions.push(CodeAction { fixes: cures.clone(), ..action.clone() });
                }
                self.actions.push(CodeAction { kind: ActionKind::Rewrite(name), ..action });
            }
        }
        if has_copy {
            let is_affordable = offer.copy.as_ref().is_some_and(|copy| copy.cost != Cost::High);
            match self.resolve {
                Resolve::None => self.add_copy(name, &offer, false),
                Resolve::All if is_affordable => self.add_copy(name, &offer, true),
                _ => {}
            }
        }
    }

    /// A fix that serves several diagnostics is listed once.
    fn add_fix(&mut self, action: CodeAction, diagnostic: Diagnostic) {
        match self.actions.iter_mut().find(|listed| listed.title == action.title) {
            Some(listed) => listed.fixes.push(diagnostic),
            None => self.actions.push(CodeAction { fixes: vec![diagnostic], ..action }),
        }
    }

    fn add_copy(&mut self, name: &'static str, offer: &Offer, is_due: bool) {
        let Some(copy) = &offer.copy else { return };
        let effect = match is_due.then(|| (copy.write)()) {
            None => Effect::Deferred,
            Some(Ok(text)) => Effect::NewFile { name, text },
            Some(Err(declined)) => Effect::Disabled(declined.reason),
        };
        self.actions.push(CodeAction {
            id: offer.id.clone() + COPY,
            title: format!("{}, in a new file without actions", offer.title),
            kind: ActionKind::Copy(name),
            fixes: Vec::new(),
            is_preferred: false,
            submenu: offer.submenu,
            effect,
        });
    }
}
