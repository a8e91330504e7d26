//! Lowers JFLAP's files to the same models as the native notation.

use std::sync::Arc;

use automata::regex::{Node, Regex};
use grammar_syntax::jflap::{self, Content, Problem, ProblemKind, RegexPart};
use grammar_syntax::span;

use super::{grammar, machine};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::document::Document;
use crate::edit::TextEdit;
use crate::machines::Lowered;
use crate::outline::{Heading, Outline};
use crate::pattern::RegexSource;

/// Of errors, and again of warnings. Nobody works through more, and an editor slows down.
const PROBLEMS_SHOWN: usize = 200;

pub(crate) fn lower_file(text: &str, document: &mut Document) {
    let reading = jflap::read(text);
    let (errors, others): (Vec<_>, Vec<_>) =
        reading.problems.into_iter().map(diagnostic).partition(|it| it.severity == Severity::Error);
    document.problems.extend(errors.into_iter().take(PROBLEMS_SHOWN));
    document.problems.extend(others.into_iter().take(PROBLEMS_SHOWN));
    let heading = Heading { name: None, anchor: reading.heading, range: span(0, text.len()) };
    match reading.content {
        Some(Content::Finite(written)) => machine::lower(&written, false, heading, document),
        Some(Content::Pushdown(written)) => machine::lower(&written, true, heading, document),
        Some(Content::Grammar(written)) => grammar::lower(&written, heading, document),
        Some(Content::Regex(parts)) => document.machines.push(Lowered {
            model: Arc::new(expression(parts)),
            outline: Outline { heading, ..Outline::default() },
            source: RegexSource::default(),
        }),
        None => {}
    }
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
