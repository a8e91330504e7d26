//! The notation and the start symbol are guessed from a text, so a new text may be guessed wrong.

use grammar_syntax::ebnf::Notation;

use crate::Dialect;
use crate::edit::{self, TextEdit};
use crate::lower::ebnf::first_line;
use crate::lower::{self, Document};
use crate::view::GrammarView;

/// What the file needs besides `edits`, so that it keeps its notation and begins at `start`.
pub(in crate::rewrite) fn keep_reading(
    view: GrammarView,
    edits: &[TextEdit],
    start: &str,
) -> Option<TextEdit> {
    let text = edit::apply(view.text, edits);
    let chosen = view.file.settings(view.db).notation;
    let (lines, _) = directives_for(&text, chosen, view.ebnf()?.notation, start);
    (!lines.is_empty()).then(|| first_line(view.text, &lines.join(edit::newline(view.text))))
}

/// The lines that `text` needs before it to be read as meant, and what it then is. `chosen` is the
/// notation of the user's settings.
pub(in crate::rewrite) fn directives_for(
    text: &str,
    chosen: Option<Notation>,
    notation: Notation,
    start: &str,
) -> (Vec<String>, Document) {
    let [guessed, meant] =
        [chosen, Some(notation)].map(|it| lower::parse_in(Dialect::Ebnf, it, text));
    let document = lower::lower(Dialect::Ebnf, text, &meant);
    let is_start = |it: &(std::sync::Arc<lower::GrammarModel>, _)| {
        it.0.grammar.start_symbols().any(|rule| it.0.grammar.name(rule) == start)
    };
    let notation =
        (!guessed.has_same_tree(&meant)).then(|| format!("%notation {}", notation.name()));
    let start = (!document.grammars.iter().all(is_start)).then(|| format!("%start {start}"));
    (notation.into_iter().chain(start).collect(), document)
}
