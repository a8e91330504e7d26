//! Switches to IELR(1), which keeps apart the states that LALR(1) merges.

use grammar_analysis::ParserClass;
use grammar_analysis::counterexample::Kind;
use grammar_syntax::span;
use model::edit::TextEdit;

use super::{Move, Situation};
use crate::grammar::repair::Method;
use crate::grammar::rewrite::declarations;

pub(super) fn ielr(Situation { view, example, .. }: Situation) -> Vec<Move> {
    let comes_from_merging = example.is_some_and(|it| it.kind == Kind::Merge);
    let Some(line) = view.profile().ielr_declaration.filter(|_| comes_from_merging) else {
        return Vec::new();
    };
    let can_switch = view.source.host_code.as_ref().is_none_or(|it| it.has_usual_generator());
    if !can_switch || view.lr_class() != ParserClass::Lalr(1) {
        return Vec::new();
    }
    let (directive, class) = line.rsplit_once(' ').unwrap_or_default();
    let written = view.source.declarations.iter().find_map(|declaration| {
        let text = view.text[declaration.range].to_ascii_lowercase();
        let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let at = text.find("lalr").filter(|_| words.starts_with(directive))?;
        let length = if text[at..].starts_with("lalr(1)") { "lalr(1)".len() } else { "lalr".len() };
        let start = usize::from(declaration.range.start()) + at;
        Some(TextEdit::replace(span(start, start + length), class))
    });
    let edit = written.unwrap_or_else(|| declarations::add(view, line, |it| it.name == "define"));
    vec![Move::of_edits("Switch to an IELR(1) parser".to_owned(), Method::Ielr, vec![edit])]
}
