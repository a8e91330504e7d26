//! The notation and the start symbol are guessed from a text, so a new text may be guessed wrong.

use grammar_syntax::ebnf::Notation;

use crate::Dialect;
use crate::lower::{self, Document};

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
