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
use super::paths::{identity_of, original_of};
use super::publish::Publisher;
use crate::files::{Files, Stamp, stamp};
use crate::settings::{self, Configuration};

/// How often imports and settings on disk are looked at. Not every client watches files, and none watches all.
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
    Configure(Configuration),
    Texts(oneshot::Sender<Vec<(Text, Dialect)>>),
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
    dialect: Dialect,
    path: Option<PathBuf>,
    /// The file whose `sentential.toml` it takes: itself, or the one that it is a version of.
    home: Option<PathBuf>,
    /// The `sentential.toml` that its settings reflect. `None` if they are due.
    configured_by: Option<Option<(PathBuf, Stamp)>>,
    limits_scale: usize,
    /// The database has yet to see the latest text.
    is_edited: bool,
    /// Its final diagnostics are published.
    is_settled: bool,
}

struct Engine {
    files: Files,
    /// From the editor.
    configuration: Configuration,
    documents: FxHashMap<Url, Document>,
    /// Counts changes. Each cancels all workers, whichever document it is to.
    revision: u64,
    /// The revision that the database has seen.
    stored: u64,
    /// Settings or imported files have changed, so what the client shows in the texts is outdated.
    needs_refresh: bool,
    publisher: Publisher,
}

pub fn run(events: &mpsc::Receiver<Event>, publisher: Publisher) {
    let mut engine = Engine {
        files: Files::default(),
        configuration: Configuration::default(),
        documents: FxHashMap::default(),
        revision: 0,
        stored: 0,
        needs_refresh: false,
        publisher,
    };
    loop {
        let revision = engine.revision;
        let first = events.recv_timeout(DISK_POLL);
        if matches!(first, Err(RecvTimeoutError::Disconnected)) {
            return;
        }
        // Edits that have queued up are analysed as one.
        first.into_iter().chain(events.try_iter()).for_each(|event| engine.handle(event));
        if engine.files.is_stale() {
            engine.revision += 1;
            engine.needs_refresh = true;
        }
        engine.configure();
        if engine.revision != revision {
            engine.store_edits();
            for document in engine.documents.values().filter(|document| !document.is_settled) {
                engine.publisher.start(engine.snapshot(document), engine.revision);
            }
        }
        if std::mem::take(&mut engine.needs_refresh) {
            engine.publisher.refresh();
        }
    }
}

impl Engine {
    fn handle(&mut self, event: Event) {
        match event {
            Event::Open(text, dialect) => {
                self.close(&text.uri);
                let path = identity_of(&text.uri);
                let home = path.clone().or_else(|| original_of(&text.uri));
                let file = self.files.host.open(dialect, String::from(&text.rope));
                self.documents.insert(
                    text.uri.clone(),
                    Document {
                        text,
                        file,
                        dialect,
                        path,
                        home,
                        configured_by: None,
                        limits_scale: 1,
                        is_edited: false,
                        is_settled: false,
                    },
                );
            }
            Event::Change { uri, version, changes } => {
                let Some(document) = self.documents.get_mut(&uri) else { return };
                changes.into_iter().for_each(|change| document.text.apply(change));
                document.text.version = version;
                document.is_edited = true;
                document.is_settled = false;
                self.revision += 1;
            }
            Event::Close(uri) => {
                self.close(&uri);
                self.publisher.send(uri, None, Vec::new());
            }
            Event::Configure(configuration) if configuration == self.configuration => {}
            Event::Configure(configuration) => {
                self.needs_refresh |= !self.documents.is_empty();
                self.configuration = configuration;
                self.documents.values_mut().for_each(|document| document.configured_by = None);
            }
            Event::Texts(reply) => {
                _ = reply
                    .send(self.documents.values().map(|it| (it.text.clone(), it.dialect)).collect())
            }
            Event::Snapshot(uri, reply) => {
                self.configure();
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

    /// Brings each document's settings up to date. The limits are those of the most generous.
    fn configure(&mut self) {
        let revision = self.revision;
        for document in self.documents.values_mut() {
            let source = document
                .home
                .as_deref()
                .and_then(settings::file_for)
                .map(|path| (path.clone(), stamp(&path)));
            let was_due = document.configured_by.is_none();
            if document.configured_by.replace(source.clone()).as_ref() != Some(&source) {
                let mut configuration = self.configuration.clone();
                if let Some(Err(why)) = source.map(|it| configuration.read(&it.0)) {
                    self.publisher.complain(why);
                }
                self.files.host.configure(document.file, configuration.settings);
                // A document that has just been opened is about to be asked for its hints anyway.
                self.needs_refresh |= !was_due;
                document.limits_scale = configuration.limits_scale;
                document.is_settled = false;
                self.revision += 1;
            }
        }
        if self.revision != revision {
            self.files.host.set_limits_scale(
                self.documents.values().map(|it| it.limits_scale).max().unwrap_or(1),
            );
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
