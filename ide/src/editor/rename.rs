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
use crate::occurrences::{self, Entity, Occurrence, Role};
use crate::{FileId, NameKind, TextEdit};

pub(crate) fn rename(
    db: &dyn Database,
    file: SourceFile,
    offset: TextSize,
    new: &str,
    files: &[FileId],
) -> Result<Vec<(FileId, TextEdit)>, String> {
    let here = occurrences::at(db, file, offset).ok_or("There is nothing to rename here.")?;
    let NewName { is_valid, is_taken } = check_new_name(db, &here.entity, new)?;
    let found = occurrences::alike(db, file, offset, files);
    if found.iter().any(|it| SourceFile::of(it.file).dialect(db).is_read_only) {
        return Err("This name belongs to a file that another program writes.".to_owned());
    }
    if is_taken && file.text(db)[here.range] != *new {
        return Err(format!("{} is already in use.", code(new)));
    }
    if !is_valid {
        return Err(format!("{} would not be read as one name here.", code(new)));
    }
    let renamed = found.iter().filter(|occurrence| occurrence.role != Role::Alias);
    let edits = renamed.map(|occurrence| (occurrence.file, edit(db, occurrence, new)));
    Ok(edits.chain(in_layout(db, &here.entity, new)).collect())
}

/// A state keeps its place in the diagram.
fn in_layout(db: &dyn Database, entity: &Entity, new: &str) -> Option<(FileId, TextEdit)> {
    let &Entity::Local { file, machine, kind: NameKind::State, number } = entity else {
        return None;
    };
    let outline = db::document(db, file).machines.outlines().nth(machine)?;
    let mention =
        outline.mentions.iter().find(|it| it.kind == NameKind::State && it.number == number)?;
    let range = outline.heading.range;
    let sketch = file.dialect(db).sketch(&file.text(db)[range])?;
    let name = sketch.states[sketch.state(&mention.name).ok()?].name_in_layout?;
    Some((file.id(), TextEdit::replace(name + range.start(), new)))
}

fn edit(db: &dyn Database, occurrence: &Occurrence, new: &str) -> TextEdit {
    let before = &SourceFile::of(occurrence.file).text(db)[..occurrence.range.start().into()];
    // In an action, `$a.b` would be the field `b` of `$a`.
    let needs_brackets =
        occurrence.role == Role::InAction && new.contains(['.', '-']) && !before.ends_with('[');
    let text = if needs_brackets { format!("[{new}]") } else { new.to_owned() };
    TextEdit::replace(occurrence.range, text)
}

struct NewName {
    /// It is read as one name where it is to stand.
    is_valid: bool,
    is_taken: bool,
}

/// Fails with a sentence if `entity` cannot be renamed at all.
fn check_new_name(db: &dyn Database, entity: &Entity, new: &str) -> Result<NewName, String> {
    let is_plain = is_one_word(new, false) && !new.contains([',', '{', '}']);
    match *entity {
        Entity::Symbol { file, grammar, symbol } => {
            check_symbol_name(view::grammars(db, file)[grammar], symbol, new)
        }
        Entity::Local { file, machine, kind, .. } => {
            let outline = db::document(db, file).machines.outlines().nth(machine);
            let mut mentions = outline.into_iter().flat_map(|outline| &outline.mentions);
            let is_taken = mentions.any(|mention| mention.kind == kind && mention.name == new);
            let is_valid = is_plain && (is_taken || reads_alike(db, file, entity, new));
            Ok(NewName { is_valid, is_taken })
        }
        Entity::Definition { file, .. } => Ok(NewName {
            is_valid: is_plain && !new.contains(|it| "()[]\"=!<~.".contains(it)),
            is_taken: db::document(db, file).defines(new),
        }),
    }
}

/// Each kind of machine has its own rules for names, so the renamed text is read again.
fn reads_alike(db: &dyn Database, file: SourceFile, entity: &Entity, new: &str) -> bool {
    let own = occurrences::all(db, file).into_iter().filter(|it| it.entity == *entity);
    let edits: Vec<_> = own.map(|it| TextEdit::replace(it.range, new)).collect();
    let shape = |document: &Document| {
        let mentions = document.machines.outlines().flat_map(|it| &it.mentions);
        (document.problems.len(), mentions.map(|it| (it.kind, it.number)).collect::<Vec<_>>())
    };
    shape(&db::Edited::new(db, file, file.text(db), &edits).document)
        == shape(db::document(db, file))
}

fn check_symbol_name(view: GrammarView, symbol: Symbol, new: &str) -> Result<NewName, String> {
    let check = (view.file.dialect(view.db).check_name)(*view, symbol, new);
    if view.source.symbol(symbol).origin == Origin::BuiltIn || check == NameCheck::Nameless {
        return Err(format!("{} has no name that could change.", view.quoted(symbol)));
    }
    let tokens = view.grammar.terminals.iter().map(|terminal| &*terminal.name);
    let rules = view.grammar.nonterminals().map(|rule| view.grammar.name(rule));
    Ok(NewName {
        is_valid: check != NameCheck::Invalid,
        is_taken: check == NameCheck::Taken || tokens.chain(rules).any(|name| name == normal(new)),
    })
}
