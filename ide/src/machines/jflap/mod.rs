//! JFLAP's files, which lower to the same models as the native notation and are written from them.

mod drawing;
mod export;
mod grammar;
mod machine;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use automata::regex::{Node, Regex};
use grammar_syntax::jflap::{self, Content, Problem, ProblemKind, RegexPart};
use grammar_syntax::span;
use indexmap::IndexSet;

pub(crate) use self::drawing::Drawing;
pub(crate) use self::export::export;
use super::{Lowered, Outline, regex};
use crate::lower::{Document, Heading};
use crate::{Code, Diagnostic, Severity, TextEdit};

/// Of errors, and again of warnings. Nobody works through more, and an editor slows down.
const PROBLEMS_SHOWN: usize = 200;

pub(crate) fn lower_file(text: &str, document: &mut Document) {
    let reading = jflap::read(text);
    let (errors, others): (Vec<_>, Vec<_>) =
        reading.problems.into_iter().map(diagnostic).partition(|it| it.severity == Severity::Error);
    document
        .problems
        .extend([errors, others].into_iter().flat_map(|it| it.into_iter().take(PROBLEMS_SHOWN)));
    let heading = Heading { name: None, anchor: reading.heading, range: span(0, text.len()) };
    match reading.content {
        Some(Content::Finite(machine)) => machine::lower(&machine, false, heading, document),
        Some(Content::Pushdown(machine)) => machine::lower(&machine, true, heading, document),
        Some(Content::Grammar(grammar)) => grammar::lower(&grammar, heading, document),
        Some(Content::Regex(parts)) => document.machines.regexes.push(Lowered {
            model: Arc::new(expression(parts)),
            outline: Outline { heading, ..Outline::default() },
            source: regex::Source::default(),
        }),
        None => {}
    }
}

/// A conversion keeps JFLAP's reading of a label, so its warning is repeated.
pub(crate) fn notes(document: &Document) -> impl Iterator<Item = String> {
    let doubts = document.problems.iter().filter(|it| it.code == Code::SuspiciousLabel);
    doubts.map(|it| it.message.clone()).collect::<IndexSet<_>>().into_iter()
}

fn diagnostic(problem: Problem) -> Diagnostic {
    let (code, severity) = match problem.kind {
        ProblemKind::Malformed => (Code::SyntaxError, Severity::Error),
        ProblemKind::Unbounded => (Code::LimitExceeded, Severity::Error),
        ProblemKind::Unsupported => (Code::UnsupportedFeature, Severity::Error),
        ProblemKind::Misleading => (Code::SuspiciousLabel, Severity::Warning),
        ProblemKind::Start => (Code::MissingStart, Severity::Warning),
        ProblemKind::Assumed => (Code::InvalidDeclaration, Severity::Hint),
    };
    let diagnostic = Diagnostic::new(code, problem.range, problem.message).with_severity(severity);
    match problem.fix {
        Some(fix) => diagnostic.with_fix(fix.title, [TextEdit::replace(fix.range, fix.text)]),
        None => diagnostic,
    }
}

fn expression(parts: Vec<RegexPart>) -> Regex {
    let mut regex = Regex::default();
    let mut operands = Vec::new();
    for part in parts {
        let mut pop = || operands.pop().expect("an operator follows its operands");
        let node = match part {
            RegexPart::Letter(name) => Node::Symbol(name.into()),
            RegexPart::EmptyWord => Node::EmptyWord,
            RegexPart::EmptyLanguage => Node::Nothing,
            RegexPart::Star => Node::star(pop()),
            RegexPart::Union | RegexPart::Concat => {
                let right = pop();
                let left = pop();
                if part == RegexPart::Union {
                    Node::Union(left, right)
                } else {
                    Node::Concat(left, right)
                }
            }
        };
        operands.push(regex.add(node));
    }
    regex
}
