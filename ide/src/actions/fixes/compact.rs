//! Both readings of a file that looks compact.

use grammar_syntax::native::split_compactly;
use rustc_hash::FxHashSet;

use super::Fix;
use crate::edit::TextEdit;
use crate::lower::PartKind;
use crate::rewrite::declarations;
use crate::view::GrammarView;

pub(super) fn fixes(view: GrammarView) -> Vec<Fix> {
    let directive = declarations::add(view, "%compact", |_| false);
    let words = view.source.all_parts().iter().filter(|part| part.kind == PartKind::Symbol);
    let pieces: Vec<_> =
        words.map(|part| (part.core, split_compactly(&view.text[part.core]))).collect();
    // A run of small letters that never meets a nonterminal or stands alone, such as `id`, is a word.
    let is_run = |pieces: &[&str]| {
        pieces.len() > 1 && pieces.iter().all(|it| it.chars().all(char::is_lowercase))
    };
    let letters: FxHashSet<_> =
        pieces.iter().filter(|it| !is_run(&it.1)).flat_map(|it| &it.1).collect();
    let is_word = |pieces: &[&str]| is_run(pieces) && !pieces.iter().any(|it| letters.contains(it));
    let blanks = pieces
        .iter()
        .filter(|it| it.1.len() > 1 && !is_word(&it.1))
        .map(|(range, pieces)| TextEdit::replace(*range, pieces.join(" ")));
    vec![
        Fix::new(
            "add-compact",
            "Add `%compact`: every character is a symbol".to_owned(),
            [directive],
        ),
        Fix::new("insert-blanks", "Put blanks between the symbols".to_owned(), blanks),
    ]
}
