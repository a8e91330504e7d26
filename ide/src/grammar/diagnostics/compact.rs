//! Notices `S -> aSb` in a file that does not say `%compact`.

use grammar_analysis::Symbol;
use grammar_syntax::native::split_compactly;
use model::diagnostic::{Code, Culprit, Diagnostic};
use model::grammar::source_map::{Part, PartKind};
use model::wording::{code, list};
use rustc_hash::FxHashSet;
use salsa::Database;

use crate::db::SourceFile;
use crate::grammar::view::{self, GrammarView};

/// The first terminal that looks like several symbols without blanks, nonterminals among them.
fn telltale<'a>(view: GrammarView<'a>) -> Option<&'a Part> {
    if !view.profile().has_compact_form || view.source.rules.iter().any(|rule| rule.is_compact) {
        return None;
    }
    let names: FxHashSet<_> = view.grammar.nonterminals().map(|it| view.spell(it)).collect();
    if !names.iter().all(|name| split_compactly(name).len() == 1) {
        return None;
    }
    let is_capital = |piece: &&str| piece.starts_with(char::is_uppercase);
    view.source.all_parts().iter().find(|part| {
        let Some(Symbol::Terminal(terminal)) = part.symbol else { return false };
        let pieces = split_compactly(&view.text[part.core]);
        let capitals: Vec<_> = pieces.iter().copied().filter(is_capital).collect();
        // Among spaced symbols, `Else` or `IF` is more likely a keyword.
        let is_keyword = pieces.len() > 2
            && capitals.len() == 1
            && is_capital(&pieces[0])
            && view.text[part.core].chars().all(char::is_alphabetic)
            && has_blanks(view);
        part.kind == PartKind::Symbol
            && view.source.symbol(terminal).definition.is_none()
            && pieces.len() > 1
            && !is_keyword
            && capitals.iter().any(|it| names.contains(it))
            && (capitals.iter().all(|it| names.contains(it)) || !has_blanks(view))
    })
}

fn has_blanks(view: GrammarView) -> bool {
    view.grammar.productions().iter().any(|production| production.rhs.len() > 1)
}

pub(crate) fn diagnostic(view: GrammarView) -> Option<Diagnostic> {
    let part = telltale(view)?;
    let word = &view.text[part.core];
    let message = format!(
        "{} is read as one terminal, but it looks like {}. Add `%compact`, or put blanks between symbols. \
         If it is one terminal, quote it.",
        code(word),
        list(split_compactly(word).into_iter().map(code), 6),
    );
    Some(
        Diagnostic::new(Code::LooksCompact, part.core, message)
            .about(Culprit::Grammar { grammar: view.index }),
    )
}

/// The grammar that `diagnostic` says looks compact.
pub(crate) fn grammar_of<'db>(
    db: &'db dyn Database,
    file: SourceFile,
    diagnostic: &Diagnostic,
) -> Option<GrammarView<'db>> {
    let Culprit::Grammar { grammar } = diagnostic.culprit? else { return None };
    (diagnostic.code == Code::LooksCompact).then(|| view::grammar(db, file, grammar))
}
