//! Sentential's features, in terms of files and byte offsets. This crate knows nothing of LSP or I/O.
//!
//! A [`Host`] owns the texts. An [`Analysis`] is a snapshot of them that any thread can query. The
//! next change cancels its queries, and waits until it is dropped.

mod analysis;
mod assist;
mod code_actions;
mod convert;
mod db;
mod definition;
mod diagnostics;
#[cfg(test)]
mod edit_sequence_tests;
mod editor;
mod eval;
mod grammar;
mod host;
#[cfg(test)]
mod incremental_tests;
mod kind;
mod kinds;
mod language;
mod latex;
mod news;
mod occurrences;
pub mod page;
mod settings;
mod sheet;
#[cfg(test)]
mod testing;
mod workbench;

pub use grammar_analysis::ParserClass;
pub use grammar_analysis::parsing::TreeCount;
pub use grammar_syntax::{TextRange, TextSize};
pub use model::abridge::{LONGEST_MESSAGE, abridged};
pub use model::diagnostic::{Code, Diagnostic, Example, Related, Severity, TreeEvent};
pub use model::dialect::Dialect;
pub use model::edit::{TextEdit, apply};
pub use model::edit_result::changed_lines;
pub use model::limits::LARGEST_FILE;
pub use model::location::{FileId, Location};
pub use model::outline::NameKind;
pub use model::snippet::Snippet;
pub use model::wording::{count, grid, markdown_code, markdown_prose};
pub use salsa::{CancellationToken, Cancelled};

pub use crate::analysis::{Analysis, Cancellable, Report};
pub use crate::assist::{Submenu, TransformError, TransformScope};
pub use crate::code_actions::transform::{Transformed, transformation_names};
pub use crate::code_actions::{ActionKind, CodeAction, Effect, Resolve};
pub use crate::convert::{OutputFormat, is_expression};
pub use crate::db::{ImportLink, Unread};
pub use crate::definition::Hover;
pub use crate::editor::completion::{CompletionItem, Completions};
pub use crate::editor::hints::{InlayHint, Lens};
pub use crate::editor::imports::Import;
pub use crate::editor::marks::Detail;
pub use crate::editor::outline::{CallDirection, Fold, OutlineItem, RuleCall};
pub use crate::grammar::conflict_hover::BriefHover;
pub use crate::grammar::repair::{Repair, RepairEffect, Repairs, SearchReach};
pub use crate::grammar::reports::classes::{ChomskyClass, ClassVerdict, ClassesReport};
pub use crate::grammar::reports::diff::{DiffReport, GrammarDiff, Reparsed};
pub use crate::grammar::reports::parse::Method;
pub use crate::grammar::reports::sets::{SetKind, SetRow, SetTable, SetsRequest};
pub use crate::grammar::reports::table::{TableEntry, TableReport, TableRow};
pub use crate::grammar::reports::words::WordOrder;
pub use crate::host::Host;
pub use crate::language::{Answer, ParseReport, Rejected, ReportError, TreeReport, WordList};
pub use crate::latex::Typesetter;
pub use crate::occurrences::{Occurrence, Role};
pub use crate::settings::Settings;
pub use crate::sheet::{IMPORTED, PageRequest};
pub use crate::workbench::PageOutcome;
pub use crate::workbench::gesture::Gesture;
pub use kurbo::Point;
pub use model::sketch::LabelForm;
