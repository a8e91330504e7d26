//! Renames a symbol, state or definition in all the files that name it.

use grammar_analysis::Symbol;
use grammar_syntax::TextSize;
use grammar_syntax::native::{Statement, is_one_word};
use salsa::Database;

use super::occurrences::{self, Entity, Role};
use crate::db::{self, SourceFile};
use crate::lower::Origin;
use crate::view::{self, GrammarView};
use crate::wording::code;
use crate::{FileId, TextEdit};

pub(crate) fn rename(
    db: &dyn Database,
    file: SourceFile,
    offset: TextSize,
    new: &str,
    files: &[FileId],
) -> Result<Vec<(FileId, TextEdit)>, String> {
    let here = occurrences::at(db, file, offset).ok_or("There is nothing to rename here.")?;
    let is_plain = is_one_word(new, false) && !new.contains([',', '{', '}']);
    let (is_valid, is_taken) = match &here.entity {
        &Entity::Symbol(home, index, symbol) => {
            symbol_checks(view::grammars(db, home)[index], symbol, new)?
        }
        &Entity::State(home, index, _) => {
            (is_plain, view::automata(db, home)[index].automaton.states.iter().any(|it| it == new))
        }
        Entity::Definition(home, _) => {
            let document = db::document(db, *home);
            let is_bound = document.statements.iter().any(|it| matches!(&it.1, Statement::Let(name, _) | Statement::Import { name, .. } if name.text == new));
            let is_taken = is_bound
                || document.heading(new).is_some()
                || document.unsupported.iter().any(|it| it.0 == new);
            (is_plain && !new.contains(|it| "()[]\"=!<~.".contains(it)), is_taken)
        }
    };
    if is_taken && file.text(db)[here.range] != *new {
        return Err(format!("{} is already in use.", code(new)));
    }
    if !is_valid {
        return Err(format!("{} would not be read as one name here.", code(new)));
    }
    let found =
        occurrences::alike(db, file, offset, files).into_iter().filter(|it| it.role != Role::Alias);
    let edits = found.map(|it| {
        let needs_brackets = it.role == Role::InAction
            && new.contains(['.', '-'])
            && !it.file.0.text(db)[..it.range.start().into()].ends_with('[');
        (
            it.file,
            TextEdit::replace(
                it.range,
                if needs_brackets { format!("[{new}]") } else { new.to_owned() },
            ),
        )
    });
    Ok(edits.collect())
}

/// Whether `new` is a name for the symbol in its dialect, and whether something else has it.
fn symbol_checks(view: GrammarView, symbol: Symbol, new: &str) -> Result<(bool, bool), String> {
    if view.source.symbol(symbol).origin == Origin::BuiltIn
        || view.is_yacc() && view.grammar.name(symbol).starts_with(['\'', '"'])
    {
        return Err(format!("{} has no name that could change.", view.quoted(symbol)));
    }
    let is_valid = if view.is_yacc() {
        new.starts_with(|it: char| it.is_ascii_alphabetic() || "_.".contains(it))
            && new.chars().all(|it| it.is_ascii_alphanumeric() || "_.-".contains(it))
    } else {
        let is_angled = new.starts_with('<')
            && new.ends_with('>')
            && new.len() > 2
            && grammar_syntax::native::split_compactly(new).len() == 1;
        is_one_word(new, view.source.rules.iter().any(|it| it.is_compact))
            || is_angled && symbol.nonterminal().is_some()
    };
    let names = view
        .grammar
        .terminals
        .iter()
        .map(|it| &*it.name)
        .chain(view.grammar.nonterminals().map(|it| view.grammar.name(it)));
    let is_label = view.is_yacc()
        && view
            .source
            .all_parts()
            .iter()
            .map(|it| it.range)
            .chain(view.source.rules.iter().filter_map(|it| it.label))
            .any(|it| view.text[it].ends_with(&format!("[{new}]")));
    Ok((is_valid, is_label || names.into_iter().any(|it| it == new)))
}
