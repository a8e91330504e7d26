//! The thread that owns the texts and the database. A change waits there for cancelled work to
//! stop, so it never holds up I/O.

use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use ide::{Analysis, Dialect, FileId};
use rustc_hash::FxHashMap;
use tokio::sync::oneshot;
use tower_lsp::lsp_types::{Diagnostic, TextDocumentContentChangeEvent, Url};

use super::convert::Text;
use super::publish::Publisher;
use crate::files::{Files, identity};

/// How often imported files are looked at. Not every client watches files, and none watches all.
const DISK_POLL: Duration = Duration::from_millis(300);

pub struct Snapshot {
    pub analysis: Analysis,
    pub file: FileId,
    pub text: Text,
}

pub enum Event {
    Open(Text, Dialect),
    Change {
        uri: Url,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    },
    Close(Url),
    LimitsScale(usize),
    Snapshot(Url, oneshot::Sender<Snapshot>),
    /// From a worker that began in `revision`.
    Diagnostics {
        uri: Url,
        revision: u64,
        diagnostics: Vec<Diagnostic>,
        is_final: bool,
    },
}

struct Document {
    text: Text,
    file: FileId,
    path: Option<PathBuf>,
    /// The database has yet to see the latest text.
    is_edited: bool,
    /// Its final diagnostics are published.
    is_settled: bool,
}

struct Engine {
    files: Files,
    documents: FxHashMap<Url, Document>,
    /// Counts changes. Each cancels all workers, whichever document it is to.
    revision: u64,
    /// The revision that the database has seen.
    stored: u64,
    publisher: Publisher,
}

pub fn run(events: &mpsc::Receiver<Event>, publisher: Publisher) {
    let mut engine = Engine {
        files: Files::default(),
        documents: FxHashMap::default(),
        revision: 0,
        stored: 0,
        publisher,
    };
    loop {
        let (revision, first) = (engine.revision, events.recv_timeout(DISK_POLL));
        if matches!(first, Err(RecvTimeoutError::Disconnected)) {
            return;
        }
        // Edits that have queued up are analysed as one.
        first.into_iter().chain(events.try_iter()).for_each(|event| engine.handle(event));
        engine.revision += u64::from(engine.files.is_stale());
        if engine.revision != revision {
            engine.store_edits();
            for document in engine.documents.values().filter(|document| !document.is_settled) {
                engine.publisher.start(engine.snapshot(document), engine.revision);
            }
        }
    }
}

impl Engine {
    fn handle(&mut self, event: Event) {
        match event {
            Event::Open(text, dialect) => {
                self.close(&text.uri);
                let path = text
                    .uri
                    .to_file_path()
                    .ok()
                    .filter(|_| text.uri.scheme() == "file")
                    .map(|it| identity(&it));
                let file = self.files.host.open(dialect, String::from(&text.rope));
                self.documents.insert(
                    text.uri.clone(),
                    Document { text, file, path, is_edited: false, is_settled: false },
                );
            }
            Event::Change { uri, version, changes } => {
                let Some(document) = self.documents.get_mut(&uri) else { return };
                changes.into_iter().for_each(|change| document.text.apply(change));
                (document.text.version, document.is_edited, document.is_settled) =
                    (version, true, false);
                self.revision += 1;
            }
            Event::Close(uri) => {
                self.close(&uri);
                self.publisher.send(uri, None, Vec::new());
            }
            Event::LimitsScale(scale) => {
                self.files.host.set_limits_scale(scale);
                self.documents.values_mut().for_each(|document| document.is_settled = false);
                self.revision += 1;
            }
            Event::Snapshot(uri, reply) => {
                self.store_edits();
                if let Some(document) = self.documents.get(&uri) {
                    _ = reply.send(self.snapshot(document));
                }
            }
            Event::Diagnostics { uri, revision, diagnostics, is_final } => {
                if let Some(document) =
                    self.documents.get_mut(&uri).filter(|_| revision == self.revision)
                {
                    document.is_settled = is_final;
                    self.publisher.send(uri, Some(document.text.version), diagnostics);
                }
            }
        }
    }

    fn close(&mut self, uri: &Url) {
        self.revision += 1;
        if let Some(document) = self.documents.remove(uri) {
            self.files.host.close(document.file);
        }
    }

    fn store_edits(&mut self) {
        if std::mem::replace(&mut self.stored, self.revision) == self.revision {
            return;
        }
        for document in self.documents.values_mut().filter(|document| document.is_edited) {
            self.files.host.set_text(document.file, String::from(&document.text.rope));
            document.is_edited = false;
        }
        let importers = self.files.link(
            &self.documents.values().map(|it| (it.file, it.path.clone())).collect::<Vec<_>>(),
        );
        self.documents.values_mut().for_each(|it| it.is_settled &= !importers.contains(&it.file));
    }

    fn snapshot(&self, document: &Document) -> Snapshot {
        Snapshot {
            analysis: self.files.host.analysis(),
            file: document.file,
            text: document.text.clone(),
        }
    }
}
