//! The diagnostics of one document, in three stages that each take longer than the one before.

use std::sync::Arc;

use ide::{Cancellable, Detail, LONGEST_MESSAGE};
use lsp_types::{Diagnostic, Range, Url};

use crate::paths::original_of;
use crate::snapshot::Snapshot;

/// Any change to the session cancels it, and waits until it is dropped.
pub struct Check {
    pub(crate) snapshot: Snapshot,
    pub(crate) revision: u64,
}

/// What a [`Check`] has found so far. Give it to [`Session::accept`](crate::Session::accept).
#[derive(Clone)]
pub struct Findings {
    pub(crate) uri: Url,
    pub(crate) revision: u64,
    /// Shared, since a shell may keep a copy of each stage.
    pub(crate) quick: Arc<Vec<Diagnostic>>,
    pub(crate) deep: Vec<Diagnostic>,
    pub(crate) is_final: bool,
    /// For how many conflicts the last stage has to find an example.
    pub missing_examples: usize,
}

impl Check {
    /// The first stage: all that needs no search.
    pub fn quick(&self) -> Cancellable<Findings> {
        let Snapshot { analysis, file, .. } = &self.snapshot;
        let quick = self.marks()?;
        let missing_examples = analysis.missing_examples(*file)?;
        Ok(Findings { quick, missing_examples, is_final: false, ..self.nothing() })
    }

    /// The second stage, which is the last unless examples are missing.
    pub fn with_assertions(&self, earlier: Findings) -> Cancellable<Findings> {
        let Snapshot { analysis, file, text, disk, .. } = &self.snapshot;
        // Another version of a file imports other versions too, which only the editor has.
        let lacks_imports =
            original_of(&**disk, &text.uri).is_some() && !analysis.imports(*file)?.is_empty();
        let deep = if lacks_imports {
            Vec::new()
        } else {
            self.convert(analysis.assertions(*file)?.into_iter().map(with_full_message).collect())
        };
        Ok(Findings { deep, is_final: earlier.missing_examples == 0, ..earlier })
    }

    /// The third stage. It calls `on_found` after each example.
    pub fn with_examples(
        &self,
        earlier: Findings,
        on_found: &mut dyn FnMut(),
    ) -> Cancellable<Findings> {
        let Snapshot { analysis, file, .. } = &self.snapshot;
        analysis.find_shown_examples(*file, on_found)?;
        let quick = self.marks()?;
        Ok(Findings { quick, is_final: true, missing_examples: 0, ..earlier })
    }

    /// What stands for the findings if a stage has panicked.
    pub fn failure(&self) -> Findings {
        let message = "Sentential failed on this file, which is a bug. It was not checked.";
        Findings {
            quick: Arc::new(vec![Diagnostic::new_simple(Range::default(), message.to_owned())]),
            ..self.nothing()
        }
    }

    fn nothing(&self) -> Findings {
        let uri = self.snapshot.text.uri.clone();
        Findings {
            uri,
            revision: self.revision,
            quick: Arc::default(),
            deep: Vec::new(),
            is_final: true,
            missing_examples: 0,
        }
    }

    fn marks(&self) -> Cancellable<Arc<Vec<Diagnostic>>> {
        let Snapshot { analysis, file, text, .. } = &self.snapshot;
        let detail = if text.support.has_workbench { Detail::Brief } else { Detail::Full };
        Ok(Arc::new(self.convert(analysis.marks(*file, detail)?)))
    }

    fn convert(&self, found: Vec<ide::Diagnostic>) -> Vec<Diagnostic> {
        self.snapshot.diagnostics(&found)
    }
}

/// A hover does not wait for assertions, so it cannot give the rest of their messages.
fn with_full_message(diagnostic: ide::Diagnostic) -> ide::Diagnostic {
    if diagnostic.message.chars().count() <= LONGEST_MESSAGE {
        return diagnostic;
    }
    let in_full = format!("In full: {}", diagnostic.message);
    let range = diagnostic.range;
    diagnostic.with_related(range, in_full)
}
