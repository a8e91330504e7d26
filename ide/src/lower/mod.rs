//! Lowering splits a tree into models, which hold no positions, and maps back to the text.

mod automaton;
mod collector;
mod native;
mod source_map;
mod yacc;

use std::sync::Arc;

use automata::FiniteAutomaton;
use grammar_analysis::{Grammar, lr};
use grammar_syntax::{Parse, TextRange};
use smol_str::SmolStr;

pub(crate) use self::automaton::{AutomatonSource, Mentioned};
pub(crate) use self::source_map::*;
use crate::{Code, Diagnostic, Dialect, Severity, limits};

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct GrammarModel {
    pub grammar: Grammar,
    pub options: lr::Options,
}

#[derive(Debug, Default)]
pub(crate) struct Document {
    pub grammars: Vec<(Arc<GrammarModel>, GrammarSource)>,
    pub automata: Vec<(Arc<FiniteAutomaton>, AutomatonSource)>,
    pub problems: Vec<Diagnostic>,
}

/// What every definition has.
#[derive(Clone, Debug, Default)]
pub(crate) struct Heading {
    /// `None` for a file of bare rules.
    pub name: Option<SmolStr>,
    /// Where to report what concerns the whole definition.
    pub anchor: TextRange,
    pub range: TextRange,
}

pub(crate) fn parse(dialect: Dialect, text: &str) -> Parse {
    match dialect {
        _ if text.len() > limits::FILE_BYTES => grammar_syntax::native::parse(""),
        Dialect::Native => grammar_syntax::native::parse(text),
        Dialect::Yacc => grammar_syntax::yacc::parse(text),
    }
}

pub(crate) fn lower(dialect: Dialect, text: &str, parse: &Parse) -> Document {
    let problems = parse.errors.iter().map(|error| {
        let severity = if error.is_warning { Severity::Warning } else { Severity::Error };
        Diagnostic::new(Code::SyntaxError, error.range, &error.message).with_severity(severity)
    });
    let mut document = Document { problems: problems.collect(), ..Document::default() };
    match dialect {
        _ if text.len() > limits::FILE_BYTES => {
            let message = format!(
                "This file is larger than {} MiB, so it was not checked.",
                limits::FILE_BYTES >> 20
            );
            document.problems.push(Diagnostic::new(
                Code::LimitExceeded,
                TextRange::default(),
                message,
            ));
        }
        Dialect::Native => native::lower(parse.root(), &mut document),
        Dialect::Yacc => yacc::lower(text, parse.root(), &mut document),
    }
    document
}

impl Document {
    pub fn definition_range(&self, name: &str) -> Option<TextRange> {
        let headings = self.grammars.iter().map(|it| &it.1.heading);
        let mut headings = headings.chain(self.automata.iter().map(|it| &it.1.heading));
        headings.find(|it| it.name.as_deref() == Some(name)).map(|it| it.range)
    }

    /// The first error within `range` that has one of `codes`.
    pub fn error_in(&self, range: TextRange, codes: &[Code]) -> Option<&Diagnostic> {
        let errors = self
            .problems
            .iter()
            .filter(|it| it.severity == Severity::Error && codes.contains(&it.code));
        errors.filter(|it| range.contains_range(it.range)).min_by_key(|it| it.range.start())
    }
}
