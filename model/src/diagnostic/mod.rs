//! What is wrong with a text, where, and what could mend it.

pub mod code;
pub mod example;

use automata::StateId;
use grammar_analysis::lr::Clash;
use grammar_analysis::{ProductionId, TerminalId};
use grammar_syntax::{ErrorKind, SyntaxError, TextRange};

use crate::edit::{self, TextEdit};
use crate::location::{FileId, Location};

pub use self::code::{Code, Severity};
pub use self::example::{DOT, Example, TreeEvent};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub range: TextRange,
    pub message: String,
    pub related: Vec<Related>,
    pub example: Option<Box<Example>>,
    /// For an LR conflict, what is to blame. The conflicts of one cause have the same.
    pub cause: Option<Box<Related>>,
    /// What a fix would act on.
    pub culprit: Option<Culprit>,
    /// The fixes that are known as soon as the problem is.
    pub fixes: Vec<Fix>,
}

/// Another place that has a part in a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    /// `None` is the file of the diagnostic.
    pub file: Option<FileId>,
    pub range: TextRange,
    pub message: String,
}

impl Related {
    pub fn at(Location { file, range }: Location, message: impl Into<String>) -> Self {
        Related { file: Some(file), range, message: message.into() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// In order, and none overlaps another.
    pub edits: Vec<TextEdit>,
}

impl Fix {
    pub fn new(title: impl Into<String>, edits: impl IntoIterator<Item = TextEdit>) -> Self {
        Fix { title: title.into(), edits: edit::normalize(edits.into_iter().collect()) }
    }
}

impl Diagnostic {
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Self {
        let severity = code.default_severity();
        let message = message.into();
        Diagnostic {
            code,
            severity,
            range,
            message,
            related: Vec::new(),
            example: None,
            cause: None,
            culprit: None,
            fixes: Vec::new(),
        }
    }

    pub fn with_severity(self, severity: Severity) -> Self {
        Diagnostic { severity, ..self }
    }

    /// Adds a place in the same file.
    pub fn with_related(mut self, range: TextRange, message: impl Into<String>) -> Self {
        self.related.push(Related { file: None, range, message: message.into() });
        self
    }

    pub fn with_related_at(mut self, location: Location, message: impl Into<String>) -> Self {
        self.related.push(Related::at(location, message));
        self
    }

    pub fn with_fix(
        mut self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = TextEdit>,
    ) -> Self {
        self.fixes.push(Fix::new(title, edits));
        self
    }

    pub fn about(self, culprit: Culprit) -> Self {
        Diagnostic { culprit: Some(culprit), ..self }
    }

    /// Whether an editor should fade the text.
    pub fn marks_unused_text(&self) -> bool {
        use Code::*;
        matches!(
            self.code,
            UnreachableSymbol
                | UnusedToken
                | UnreachableState
                | DuplicateAlternative
                | UselessTransition
                | UnusedVariable
        )
    }
}

impl From<&SyntaxError> for Diagnostic {
    fn from(error: &SyntaxError) -> Self {
        let severity = if error.is_warning() { Severity::Warning } else { Severity::Error };
        let code = match error.kind {
            ErrorKind::Malformed | ErrorKind::Warning => Code::SyntaxError,
            ErrorKind::TooDeep => Code::LimitExceeded,
            ErrorKind::Unsupported => Code::UnsupportedFeature,
        };
        Diagnostic::new(code, error.range, &error.message).with_severity(severity)
    }
}

/// `grammar` is a place among the grammars of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Culprit {
    Grammar {
        grammar: usize,
    },
    UndefinedSymbol {
        grammar: usize,
        symbol: TerminalId,
    },
    Alternative {
        grammar: usize,
        production: ProductionId,
    },
    /// Two alternatives between which a top-down parser cannot choose.
    Prediction {
        grammar: usize,
        alternatives: [ProductionId; 2],
    },
    /// `conflict` is a place among the conflicts of the grammar's LR parser.
    Conflict {
        grammar: usize,
        conflict: usize,
    },
    /// The conflicts that are too many to show.
    HiddenConflicts {
        grammar: usize,
    },
    /// The cause of conflicts to which `clash` belongs.
    Cause {
        grammar: usize,
        clash: Clash,
    },
    /// Of the finite automaton in which the diagnostic stands.
    State(StateId),
}
