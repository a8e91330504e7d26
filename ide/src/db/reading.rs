//! From a text to its tree and its document. Both start from those of the text before, if they can.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use grammar_syntax::notation::Notation;
use grammar_syntax::{Change, Parse};
use model::document::Document;
use model::edit::{self, TextEdit};
use model::limits;
use salsa::Database;

use super::{Limits, SourceFile};
use crate::{Code, Diagnostic};

/// The latest answers of the two queries. They only save time, so they need not be tracked.
#[derive(Default)]
pub(crate) struct LastReadings {
    parse: Mutex<Option<Parsed>>,
    document: Mutex<Option<(Parsed, Arc<Document>)>>,
}

struct Parsed {
    text: Arc<String>,
    parse: Arc<Parse>,
}

/// A panic leaves no entry behind, since each is taken out before it is used.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn parse(db: &dyn Database, file: SourceFile) -> &Parse {
    shared_parse(db, file)
}

#[salsa::tracked(no_eq)]
fn shared_parse(db: &dyn Database, file: SourceFile) -> Arc<Parse> {
    let text = file.text(db);
    let mut last = lock(&file.last_readings(db).parse);
    let quick = last.take().and_then(|old| {
        reparse(db, file, &old.parse, &old.text, text, &[Change::between(&old.text, text)])
    });
    let parse = Arc::new(quick.unwrap_or_else(|| parse_as(db, file, text)));
    if file.dialect(db).reparse.is_some() && exceeded_size_limit(db, text).is_none() {
        *last = Some(Parsed { text: Arc::clone(text), parse: Arc::clone(&parse) });
    }
    parse
}

fn reparse(
    db: &dyn Database,
    file: SourceFile,
    old: &Parse,
    old_text: &str,
    text: &str,
    changes: &[Change],
) -> Option<Parse> {
    let fits = [old_text, text].iter().all(|it| exceeded_size_limit(db, it).is_none());
    file.dialect(db).reparse.filter(|_| fits)?(old, old_text, text, changes)
}

fn parse_as(db: &dyn Database, file: SourceFile, text: &str) -> Parse {
    let text = if exceeded_size_limit(db, text).is_some() { "" } else { text };
    (file.dialect(db).parse)(text, notation(db, file))
}

/// A query of its own, so that a change to another setting keeps the tree.
#[salsa::tracked(returns(copy))]
fn notation(db: &dyn Database, file: SourceFile) -> Option<Notation> {
    file.settings(db).notation
}

#[salsa::tracked(no_eq, returns(deref))]
pub(crate) fn document(db: &dyn Database, file: SourceFile) -> Arc<Document> {
    let dialect = file.dialect(db);
    let text = file.text(db);
    if let Some(limit) = exceeded_size_limit(db, text) {
        return Arc::new(Document::with_problems(file.id(), vec![too_large(limit)]));
    }
    let parse = shared_parse(db, file);
    let mut last = lock(&file.last_readings(db).document);
    let quick = dialect.relower.zip(last.take()).and_then(|(relower, (old, document))| {
        let change = Change::between(&old.text, text);
        relower(&document, change, change.extent(&old.parse, parse)?, text, parse)
    });
    let document = Arc::new(quick.unwrap_or_else(|| dialect.document(file.id(), text, parse)));
    if dialect.relower.is_some() {
        let parsed = Parsed { text: Arc::clone(text), parse: Arc::clone(parse) };
        *last = Some((parsed, Arc::clone(&document)));
    }
    document
}

/// The limit on a file's size, if `text` exceeds it.
fn exceeded_size_limit(db: &dyn Database, text: &str) -> Option<usize> {
    let scaled = || limits::FILE_BYTES.saturating_mul(Limits::get(db).scale(db));
    let limit = (text.len() > limits::FILE_BYTES).then(|| scaled().min(limits::LARGEST_FILE));
    limit.filter(|&it| text.len() > it)
}

fn too_large(limit: usize) -> Diagnostic {
    let advice =
        if limit < limits::LARGEST_FILE { limits::ADVICE } else { "No setting raises this." };
    let message =
        format!("This file is larger than {} MiB, so it was not checked. {advice}", limit >> 20);
    Diagnostic::new(Code::LimitExceeded, Default::default(), message)
}

/// A file as some edits would leave it. It stays out of the database.
pub(crate) struct Edited {
    pub text: String,
    pub parse: Parse,
    pub document: Document,
}

impl Edited {
    /// `edits` are in order, and apply to `base`: the file's text, or one that was edited before.
    pub fn new(db: &dyn Database, file: SourceFile, base: &str, edits: &[TextEdit]) -> Self {
        let old_text = file.text(db);
        let text = edit::apply(base, edits);
        let changes = match base == **old_text {
            true => edits.iter().map(TextEdit::change).collect(),
            false => vec![Change::between(old_text, &text)],
        };
        let parse = reparse(db, file, parse(db, file), old_text, &text, &changes)
            .unwrap_or_else(|| parse_as(db, file, &text));
        let document = file.dialect(db).document(file.id(), &text, &parse);
        Edited { text, parse, document }
    }
}
