//! What Bison 3.8 rejects or warns of by default, in a file whose grammar is clear all the same.
//! So none of these findings stops an analysis, as a problem of the reader would.

mod annotations;
mod defines;
mod directive;
mod literals;
mod options;
mod references;
mod symbols;
mod syntax;
mod target;
mod values;
mod variables;

use grammar_syntax::{Node, TextRange};

use self::target::TargetParser;
use crate::actions::SemanticActions;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::edit::TextEdit;
use crate::wording::code;

/// `problems` are those of the reader. Where it has found an error, nothing is added.
pub(super) fn check(
    actions: SemanticActions,
    root: Node,
    problems: &[Diagnostic],
) -> Vec<Diagnostic> {
    let directives = directive::all(root);
    let mut found = Vec::new();
    syntax::unknown_directives(actions, &directives, &mut found);
    symbols::numbers(actions, &directives, &mut found);
    // One declaration that is half typed would leave every value of its symbols without a type.
    let knows_types = !problems.iter().any(|it| breaks_declaration(actions, it));
    if knows_types {
        references::check(actions, &directives, &mut found);
    }
    if actions.host_code.has_usual_generator() {
        let target = TargetParser::new(actions, &directives);
        syntax::check(actions, root, &directives, &mut found);
        literals::check(actions, root, &directives, &mut found);
        options::check(&directives, &target, &mut found);
        defines::check(actions, &directives, &target, &mut found);
        symbols::check(actions, &mut found);
        annotations::check(actions, &mut found);
        if knows_types {
            values::check(actions, &mut found);
        }
    }
    let mut errors: Vec<_> =
        problems.iter().filter(|it| it.severity == Severity::Error).map(|it| it.range).collect();
    errors.sort_by_key(|range| range.start());
    found.retain(|diagnostic| {
        let next = errors.partition_point(|it| it.start() < diagnostic.range.start());
        errors.get(next).is_none_or(|it| it.start() >= diagnostic.range.end())
    });
    found
}

fn breaks_declaration(actions: SemanticActions, problem: &Diagnostic) -> bool {
    let is_before_rules =
        actions.host_code.separator.is_none_or(|it| problem.range.start() < it.start());
    is_before_rules && (problem.code, problem.severity) == (Code::SyntaxError, Severity::Error)
}

fn syntax_error(range: TextRange, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::SyntaxError, range, message)
}

fn invalid(range: TextRange, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::InvalidDeclaration, range, message)
}

fn doubtful(range: TextRange, message: impl Into<String>) -> Diagnostic {
    invalid(range, message).with_severity(Severity::Warning)
}

const EARLIER: &str = "This is the earlier one.";

/// The nearest of `names`, if `written` looks like a slip for it.
fn nearest<'a>(written: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let written = written.to_ascii_lowercase();
    let distance = |name: &&str| strsim::damerau_levenshtein(&written, name);
    names.into_iter().min_by_key(distance).filter(|name| distance(name) <= 1 + name.len() / 5)
}

/// Ends the message with the question, and offers the change.
fn suggest(mut diagnostic: Diagnostic, range: TextRange, meant: Option<&str>) -> Diagnostic {
    let Some(meant) = meant else { return diagnostic };
    diagnostic.message += &format!(" Did you mean `{meant}`?");
    diagnostic.with_fix(format!("Change to `{meant}`"), [TextEdit::replace(range, meant)])
}

/// Offers `modern` in place of `range`.
fn deprecated(range: TextRange, old: &str, modern: &str) -> Diagnostic {
    let modern_code = code(modern);
    let message = format!("{} is deprecated. Write {modern_code}.", code(old));
    Diagnostic::new(Code::DeprecatedSyntax, range, message)
        .with_fix(format!("Change to {modern_code}"), [TextEdit::replace(range, modern)])
}
