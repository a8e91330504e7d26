//! The notation and the start symbol are guessed from a text, so a new text may be guessed wrong.

use grammar_syntax::ebnf::parse;
use grammar_syntax::notation::Notation;

use super::lower::lower;
use crate::document::{Document, LoweredGrammar};
use crate::edit::{self, TextEdit, first_line};
use crate::grammar::written::WrittenGrammar;

/// What the file needs besides `edits`, so that it keeps its notation and begins at `start`.
pub(super) fn keep_reading(
    grammar: WrittenGrammar,
    chosen: Option<Notation>,
    edits: &[TextEdit],
    start: &str,
) -> Option<TextEdit> {
    let text = edit::apply(grammar.text, edits);
    let lines = directives_for(&text, chosen, grammar.operators()?.notation, start);
    (!lines.is_empty()).then(|| first_line(grammar.text, &lines.join(edit::newline(grammar.text))))
}

/// The lines that `text` needs before it to be read as meant. `chosen` is the notation of the
/// user's settings.
pub(super) fn directives_for(
    text: &str,
    chosen: Option<Notation>,
    notation: Notation,
    start: &str,
) -> Vec<String> {
    let guessed = parse(text, chosen);
    let meant = parse(text, Some(notation));
    let mut document = Document::default();
    lower(text, &meant, &mut document);
    let begins_at_start = |lowered: &LoweredGrammar| {
        let grammar = &lowered.model.grammar;
        grammar.start_symbols().any(|rule| grammar.name(rule) == start)
    };
    let mut lines = Vec::new();
    if !guessed.has_same_tree(&meant) {
        lines.push(format!("%notation {}", notation.name()));
    }
    if !document.grammars.iter().all(begins_at_start) {
        lines.push(format!("%start {start}"));
    }
    lines
}
