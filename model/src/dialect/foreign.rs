//! One error in place of a flood, for a file that is not written in a notation of ours.

use grammar_syntax::Parse;
use grammar_syntax::foreign::{self, Reader};

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::document::Document;
use crate::wording::count;

/// With fewer syntax errors, each is worth showing.
const FLOOD: usize = 20;
/// Some lines of any text parse as rules, so a few rules do not show that the format is right.
const ERRORS_PER_RULE: usize = 5;

/// The one diagnostic to show in place of all others, if the text seems to be in another format.
pub(super) fn problem(
    reader: Reader,
    expected: &str,
    text: &str,
    parse: &Parse,
    document: &Document,
) -> Option<Diagnostic> {
    if document.problems.iter().all(|it| it.severity != Severity::Error) {
        return None;
    }
    named(reader, text, parse).or_else(|| unknown(expected, parse, document))
}

fn named(reader: Reader, text: &str, parse: &Parse) -> Option<Diagnostic> {
    let foreign = foreign::detect(text, parse, reader)?;
    let message =
        format!("This is {}, which Sentential does not read. {}", foreign.format, foreign.advice);
    Some(Diagnostic::new(Code::UnsupportedFeature, foreign.range, message.trim_end()))
}

/// For a text in which far more is wrong than was understood.
fn unknown(expected: &str, parse: &Parse, document: &Document) -> Option<Diagnostic> {
    let errors = parse.errors.iter().filter(|it| !it.is_warning()).count();
    let rules = parse.root().rules().count();
    let mut host_code = document.grammars.iter().filter_map(|it| it.source.host_code.as_ref());
    let has_separator = host_code.any(|code| code.separator.is_some());
    if errors < FLOOD
        || errors <= ERRORS_PER_RULE * rules
        || has_separator
        || !document.definition_ranges.is_empty()
    {
        return None;
    }
    let first = parse.errors.iter().find(|it| !it.is_warning())?;

    let message = format!(
        "This does not look like {expected}, so it was not checked. It has {}. The first: {}",
        count(errors, "syntax error"),
        first.message
    );
    Some(Diagnostic::new(Code::UnsupportedFeature, first.range, message))
}
