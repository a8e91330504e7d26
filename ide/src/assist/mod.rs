//! Assists: the quick fixes and refactorings of the editor, which `sentential transform` runs too.
//!
//! Every assist is an [`Assist`], and makes [`Offer`]s. Most are written as one of three ready
//! forms: a [`QuickFix`] for a diagnostic, a [`Conversion`] of a whole definition, or a
//! `Refactoring` of a grammar's rules.

pub(crate) mod conversion;
pub(crate) mod quick_fix;

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use grammar_syntax::TextRange;
use model::edit::TextEdit;
use salsa::Database;

use crate::Diagnostic;
use crate::db::SourceFile;

pub(crate) use self::conversion::{Conversion, Site};
pub(crate) use self::quick_fix::QuickFix;

pub(crate) trait Assist {
    /// For `sentential transform`, and the end of the action's kind. Kinds may share a name.
    fn name(&self) -> &'static str;

    /// What it can do at the range of `context`. This is asked at every move of the cursor.
    fn offers<'a>(&'a self, context: &'a Context) -> Vec<Offer<'a>>;

    /// `false` for a choice that only a person can make, which the command line lacks.
    fn is_command(&self) -> bool {
        true
    }

    /// `false` for a command that the editor offers through another assist.
    fn is_listed(&self) -> bool {
        true
    }

    /// Whether it acts on diagnostics. For the others, the command line need not look for any.
    fn is_fix(&self) -> bool {
        false
    }

    /// For the command line: does all that it can in `context`, without being asked which.
    fn apply(&self, context: &Context, _scope: &TransformScope) -> Result<Changed, TransformError> {
        let mut all = Vec::new();
        let mut notes = Vec::new();
        for offer in self.offers(context) {
            match (offer.perform)() {
                // Several diagnostics may have the same fix.
                Performed::Edits { edits, .. } if edits.iter().any(|it| all.contains(it)) => {}
                Performed::Edits { edits, remarks, .. } => {
                    all.extend(edits);
                    if self.is_fix() && !remarks.is_empty() {
                        notes.push(format!("This {}.", remarks.join("; ")));
                    }
                }
                Performed::Refused(declined) => return Err(declined.into()),
                Performed::Nothing => {}
            }
        }
        Ok(Changed::Edits { edits: all, notes })
    }
}

/// What is at the place where assists are asked for.
pub(crate) struct Context<'db> {
    pub db: &'db dyn Database,
    pub file: SourceFile,
    pub range: TextRange,
    /// Those in the range that take no search.
    pub diagnostics: Vec<Diagnostic>,
    /// The definitions that can be replaced as a whole.
    pub sites: Vec<Site<'db>>,
    shared: RefCell<Vec<Rc<dyn Any>>>,
}

impl<'db> Context<'db> {
    pub fn new(
        db: &'db dyn Database,
        file: SourceFile,
        range: TextRange,
        diagnostics: Vec<Diagnostic>,
        sites: Vec<Site<'db>>,
    ) -> Self {
        Context { db, file, range, diagnostics, sites, shared: RefCell::default() }
    }

    /// What many assists need. It is made for the first that asks, and found again by its type.
    pub fn shared<T: Any>(&self, make: impl FnOnce() -> T) -> Rc<T> {
        let made = self.shared.borrow().iter().find_map(|value| Rc::clone(value).downcast().ok());
        made.unwrap_or_else(|| {
            let value = Rc::new(make());
            self.shared.borrow_mut().push(value.clone());
            value
        })
    }
}

/// One entry under the light bulb.
pub(crate) struct Offer<'a> {
    /// Finds it again, in a request for the same range of the same text.
    pub id: String,
    pub title: String,
    pub purpose: Purpose,
    pub cost: Cost,
    /// It is the fix to apply without asking.
    pub is_preferred: bool,
    /// `None` for what stands directly under the light bulb.
    pub submenu: Option<Submenu>,
    pub perform: Box<dyn Fn() -> Performed + 'a>,
    /// A refusal that is certain before anything is tried.
    pub foreseen: Option<Declined>,
    /// If the grammar's actions stand in the way, this makes a new file without them.
    pub copy: Option<Copier<'a>>,
}

pub(crate) struct Copier<'a> {
    pub cost: Cost,
    pub write: Box<dyn Fn() -> Result<String, Declined> + 'a>,
}

impl<'a> Offer<'a> {
    pub fn new(
        id: String,
        title: String,
        purpose: Purpose,
        cost: Cost,
        perform: impl Fn() -> Performed + 'a,
    ) -> Self {
        Offer {
            id,
            title,
            purpose,
            cost,
            is_preferred: false,
            submenu: None,
            perform: Box::new(perform),
            foreseen: None,
            copy: None,
        }
    }
}

/// An entry under the light bulb that stands for several, in an editor that can show it so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Submenu {
    /// What applies at the cursor, but is seldom what one wants.
    More,
    WholeGrammar,
    OtherForm,
}

impl Submenu {
    pub const ALL: [Submenu; 3] = [Submenu::More, Submenu::WholeGrammar, Submenu::OtherForm];

    pub fn title(self) -> &'static str {
        match self {
            Submenu::More => "More changes here…",
            Submenu::WholeGrammar => "Convert the whole grammar…",
            Submenu::OtherForm => "Convert to another form…",
        }
    }
}

pub(crate) enum Purpose {
    /// It fixes the diagnostic with this index in [`Context::diagnostics`].
    Fix(usize),
    /// If it cures some diagnostics, it is listed as their quick fix too.
    Refactoring { cures: Vec<Diagnostic> },
}

/// When an offer is worked out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cost {
    /// As it is listed.
    Low,
    /// When it is chosen, or as it is listed for a client that cannot ask again.
    Medium,
    /// Only when it is chosen.
    High,
}

pub(crate) enum Performed {
    /// There turns out to be nothing to change.
    Nothing,
    Edits {
        /// In order, and none overlaps another.
        edits: Vec<TextEdit>,
        /// For the title, such as how the number of conflicts changes.
        remarks: Vec<String>,
        /// Then it is no quick fix, whatever it cures.
        adds_conflicts: bool,
    },
    Refused(Declined),
}

impl From<Vec<TextEdit>> for Performed {
    fn from(edits: Vec<TextEdit>) -> Self {
        Performed::Edits { edits, remarks: Vec::new(), adds_conflicts: false }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Declined {
    /// A sentence.
    pub reason: String,
    /// It would work on a copy without actions and declarations.
    pub concerns_code: bool,
}

pub(crate) enum Changed {
    Edits { edits: Vec<TextEdit>, notes: Vec<String> },
    NewFile(String),
}

#[derive(Clone, Debug, Default)]
pub struct TransformScope {
    /// Only this named definition.
    pub definition: Option<String>,
    /// As if the cursor were on the name of this rule.
    pub rule: Option<String>,
    /// As if this were selected.
    pub selection: Option<TextRange>,
    /// Print a new native grammar in place of the file.
    pub as_native: bool,
}

#[derive(Debug)]
pub enum TransformError {
    /// The request names something that is not there.
    Usage(String),
    /// The file has an error that makes any change unsafe.
    Invalid(Box<Diagnostic>),
    Refused {
        reason: String,
        works_as_native: bool,
    },
}

impl From<Declined> for TransformError {
    fn from(declined: Declined) -> Self {
        TransformError::Refused { reason: declined.reason, works_as_native: declined.concerns_code }
    }
}
