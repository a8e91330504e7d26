//! Characters, strings, numbers and blanks that Bison's scanner refuses.

use grammar_syntax::yacc::{bad_escape, character_value, number_value, unclosed_in_c};
use grammar_syntax::{Node, SyntaxKind, TextRange, span};

use super::directive::WrittenDirective;
use super::syntax_error;
use crate::actions::SemanticActions;
use crate::diagnostic::{Diagnostic, Severity};
use crate::edit::TextEdit;
use crate::grammar::source_map::PartKind;
use crate::wording::code;

pub(super) fn check(
    actions: SemanticActions,
    root: Node,
    directives: &[WrittenDirective],
    found: &mut Vec<Diagnostic>,
) {
    let arguments = directives.iter().flat_map(|it| &it.arguments);
    let prologues_and_epilogue = root.tokens().collect::<Vec<_>>();
    for token in arguments.chain(&prologues_and_epilogue) {
        found.extend(match token.kind {
            SyntaxKind::Quoted | SyntaxKind::String => quoted(actions, token.range),
            SyntaxKind::Number => number(actions, token.range),
            SyntaxKind::Code | SyntaxKind::Prologue | SyntaxKind::Epilogue => {
                host_code(actions, token.range)
            }
            _ => None,
        });
    }
    let is_quoted = |range: TextRange| {
        matches!(actions.text.as_bytes()[usize::from(range.start())], b'\'' | b'"' | b'_')
    };
    for part in actions.source.all_parts() {
        found.extend(match part.kind {
            PartKind::Symbol | PartKind::Prec if !is_quoted(part.core) => None,
            PartKind::Symbol | PartKind::Prec if actions.text[part.core].starts_with("_(") => {
                Some(syntax_error(part.core, "In a rule, an alias is written without `_( )`."))
            }
            PartKind::Symbol | PartKind::Prec => quoted(actions, part.core),
            PartKind::Action | PartKind::MidRule => host_code(actions, part.core),
            _ => None,
        });
    }
    if !actions.text.is_ascii() {
        found.extend(strange_blanks(root));
    }
}

fn quoted(actions: SemanticActions, range: TextRange) -> Option<Diagnostic> {
    let written = &actions.text[range];
    if written.starts_with('\'') {
        let is_byte = written.is_ascii() && u8::try_from(character_value(written)?).is_ok();
        let message = "A character token is one byte. For this one, declare a token with a name.";
        return (!is_byte).then(|| syntax_error(range, message));
    }
    let escape = bad_escape(written)?;
    let message = format!(
        "{} is no escape of a byte from 1 to 255. Write `\\\\` for a backslash.",
        code(&written[escape.clone()])
    );
    Some(syntax_error(span(escape.start, escape.end) + range.start(), message))
}

pub(super) fn number(actions: SemanticActions, range: TextRange) -> Option<Diagnostic> {
    let fits = number_value(&actions.text[range]).is_some();
    (!fits).then(|| syntax_error(range, format!("Bison's numbers end at {}.", i32::MAX)))
}

fn host_code(actions: SemanticActions, range: TextRange) -> Option<Diagnostic> {
    let text = &actions.text[range];
    let Some(opener) = unclosed_in_c(text) else { return name_of_m4(text, range) };
    let message = match &text[opener.clone()] {
        "/*" => "This `/*` has no closing `*/`.",
        _ => "This quote is not closed on its line. Bison scans all host code as if it were C.",
    };
    Some(syntax_error(span(opener.start, opener.end) + range.start(), message))
}

/// Bison takes such a name in its output for a macro of its own that was not expanded.
fn name_of_m4(text: &str, range: TextRange) -> Option<Diagnostic> {
    let is_in_name = |it: char| it.is_ascii_alphanumeric() || it == '_';
    let is_prefix =
        |&digit: &usize| text[..digit].ends_with(['b', 'm']) && text[digit..].starts_with("4_");
    let start = memchr::memchr_iter(b'4', text.as_bytes()).find(is_prefix)? - 1;
    let name = text[start..].split(|it| !is_in_name(it)).next()?;
    let message = format!("Bison warns that {} looks like one of its own m4 macros.", code(name));
    let range = span(start, start + name.len()) + range.start();
    Some(syntax_error(range, message).with_severity(Severity::Warning))
}

/// One message stands for all, since a text that was pasted has one on every line.
fn strange_blanks(root: Node) -> Option<Diagnostic> {
    let mut blanks = Vec::new();
    root.for_each_token(&mut |token| {
        if token.kind == SyntaxKind::Whitespace {
            let strange = token.text.char_indices().filter(|(_, it)| !it.is_ascii());
            blanks.extend(
                strange.map(|(at, it)| (span(at, at + it.len_utf8()) + token.range.start(), it)),
            );
        }
    });
    let &(range, first) = blanks.first()?;
    let message = format!("This blank is U+{:04X}, which Bison does not read.", u32::from(first));
    let edits = blanks.iter().map(|&(range, _)| TextEdit::replace(range, " "));
    Some(syntax_error(range, message).with_fix("Change such blanks to spaces", edits))
}
