//! For a grammar that is written without blanks: puts them between its symbols.
//!
//! ```text
//! S -> $0aSb | ε
//! ```
//!
//! becomes
//!
//! ```text
//! S -> a S b | ε
//! ```

use grammar_syntax::native::split_compactly;
use model::diagnostic::{Diagnostic, Fix};
use model::edit::TextEdit;
use model::grammar::source_map::PartKind;
use rustc_hash::FxHashSet;
use salsa::Database;

use crate::assist::QuickFix;
use crate::db::SourceFile;
use crate::grammar::diagnostics::compact;

pub(crate) const ASSIST: QuickFix = QuickFix { name: "insert-blanks", is_command: true, fixes };

fn fixes(db: &dyn Database, file: SourceFile, diagnostic: &Diagnostic) -> Vec<Fix> {
    let Some(view) = compact::grammar_of(db, file, diagnostic) else { return Vec::new() };
    let symbols = view.source.all_parts().iter().filter(|part| part.kind == PartKind::Symbol);
    let words: Vec<_> =
        symbols.map(|part| (part.core, split_compactly(&view.text[part.core]))).collect();
    // A run of small letters that never meets a nonterminal or stands alone, such as `id`, is a word.
    let is_run = |pieces: &[&str]| {
        pieces.len() > 1 && pieces.iter().all(|piece| piece.chars().all(char::is_lowercase))
    };
    let letters: FxHashSet<_> =
        words.iter().filter(|(_, pieces)| !is_run(pieces)).flat_map(|(_, pieces)| pieces).collect();
    let is_word =
        |pieces: &[&str]| is_run(pieces) && !pieces.iter().any(|piece| letters.contains(piece));
    let joined = words.iter().filter(|(_, pieces)| pieces.len() > 1 && !is_word(pieces));
    let edits = joined.map(|(range, pieces)| TextEdit::replace(*range, pieces.join(" ")));
    vec![Fix::new("Put blanks between the symbols", edits)]
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::ASSIST;
    use crate::testing::{check_action, check_not_offered_by};

    #[test]
    fn a_compact_grammar_needs_none() {
        check_not_offered_by(&ASSIST, "%compact\nS -> $0aSb | ε");
    }

    #[test]
    fn blanks_keep_words_whole() {
        check_action(
            "Put blanks",
            "E -> $0E+T | T\nT -> (E) | id",
            expect![[r#"
            Put blanks between the symbols
            E -> E + T | T
            T -> ( E ) | id
        "#]],
        );
    }
}
