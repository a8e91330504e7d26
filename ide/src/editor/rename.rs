//! Renames a symbol, state or definition in all the files that name it.

use grammar_analysis::Symbol;
use grammar_syntax::TextSize;
use grammar_syntax::native::is_one_word;
use model::dialect::NameCheck;
use model::document::Document;
use model::grammar::source_map::Origin;
use model::unicode::normal;
use model::wording::code;
use salsa::Database;

use crate::db::{self, SourceFile};
use crate::grammar::view::{self, GrammarView};
use crate::occurrences::{self, Entity, Role};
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
        &Entity::Local(home, index, kind, _) => {
            let outline = db::document(db, home).machines.outlines().nth(index);
            let mut mentions = outline.into_iter().flat_map(|it| &it.mentions);
            let is_taken = mentions.any(|it| it.kind == kind && it.name == new);
            (is_plain && (is_taken || reads_alike(db, home, &here.entity, new)), is_taken)
        }
        Entity::Definition(home, _) => (
            is_plain && !new.contains(|it| "()[]\"=!<~.".contains(it)),
            db::document(db, *home).defines(new),
        ),
    };
    let homes = occurrences::alike(db, file, offset, files);
    if homes.iter().any(|it| SourceFile::of(it.file).dialect(db).is_read_only) {
        return Err("This name belongs to a file that another program writes.".to_owned());
    }
    if is_taken && file.text(db)[here.range] != *new {
        return Err(format!("{} is already in use.", code(new)));
    }
    if !is_valid {
        return Err(format!("{} would not be read as one name here.", code(new)));
    }
    let found = homes.into_iter().filter(|it| it.role != Role::Alias);
    let edits = found.map(|it| {
        let needs_brackets = it.role == Role::InAction
            && new.contains(['.', '-'])
            && !SourceFile::of(it.file).text(db)[..it.range.start().into()].ends_with('[');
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

/// Each kind of machine has its own rules for names, so the renamed text is read again.
fn reads_alike(db: &dyn Database, file: SourceFile, entity: &Entity, new: &str) -> bool {
    let own = occurrences::all(db, file).into_iter().filter(|it| it.entity == *entity);
    let edits: Vec<_> = own.map(|it| TextEdit::replace(it.range, new)).collect();

    let text = crate::apply(file.text(db), &edits);
    let shape = |document: &Document| {
        let mentions = document.machines.outlines().flat_map(|it| &it.mentions);
        (document.problems.len(), mentions.map(|it| (it.kind, it.number)).collect::<Vec<_>>())
    };
    shape(&db::document_of(db, file, &text, &db::parse_as(db, file, &text)))
        == shape(db::document(db, file))
}

/// Whether `new` is a name for the symbol in its dialect, and whether something else has it.
fn symbol_checks(view: GrammarView, symbol: Symbol, new: &str) -> Result<(bool, bool), String> {
    let check = (view.file.dialect(view.db).check_name)(*view, symbol, new);
    if view.source.symbol(symbol).origin == Origin::BuiltIn || check == NameCheck::Nameless {
        return Err(format!("{} has no name that could change.", view.quoted(symbol)));
    }
    let names = view
        .grammar
        .terminals
        .iter()
        .map(|it| &*it.name)
        .chain(view.grammar.nonterminals().map(|it| view.grammar.name(it)));
    Ok((
        check != NameCheck::Invalid,
        check == NameCheck::Taken || names.into_iter().any(|it| it == normal(new)),
    ))
}
