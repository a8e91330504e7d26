//! The state of one client: its open texts, its settings, and the database.

use std::path::PathBuf;
use std::sync::Arc;

use ide::{Dialect, FileId, Host};
use lsp_types::{
    Diagnostic, DidChangeTextDocumentParams, InitializeParams, PublishDiagnosticsParams,
    TextDocumentItem, Url, WorkspaceFoldersChangeEvent,
};
use rustc_hash::FxHashMap;
use serde_json::{Map, Value};

use crate::baseline::Baseline;
use crate::check::{Check, Findings};
use crate::disk::{Disk, Stamp};
use crate::error::RequestError;
use crate::files::Files;
use crate::paths::{Roots, identity_of, original_of};
use crate::project::{Extent, Project, Reach};
use crate::request::{Job, Needs, Request};
use crate::settings::Configuration;
use crate::snapshot::Snapshot;
use crate::support::Support;
use crate::text::Text;

pub enum Notification {
    /// A server may send requests only after this.
    Initialized,
    Open(TextDocumentItem),
    Change(DidChangeTextDocumentParams),
    Close(Url),
    Folders(WorkspaceFoldersChangeEvent),
    Settings(Value),
    /// The client's answer to [`Output::AskForSettings`].
    SettingsAnswer {
        ticket: u64,
        settings: Value,
    },
}

/// What the shell is to do.
pub enum Output {
    /// These must reach the client in order.
    Publish(PublishDiagnosticsParams),
    Check(Box<Check>),
    /// Settings or imported files have changed, so what the client shows in the texts is outdated.
    Refresh,
    RegisterForSettings,
    AskForSettings {
        ticket: u64,
    },
    ShowWarning(String),
    LogWarning(String),
}

struct Document {
    text: Text,
    file: FileId,
    dialect: Dialect,
    path: Option<PathBuf>,
    /// The file whose `sentential.toml` it takes: itself, or the one that it is a version of.
    home: Option<PathBuf>,
    /// The file that its settings were last read from. `None` if they must be read again.
    configured_by: Option<SettingsFile>,
    limits_scale: usize,
    /// `None` for a file that a program writes.
    baseline: Option<Baseline>,
    /// The database has yet to see the latest text.
    is_edited: bool,
    /// Its final diagnostics are published.
    is_settled: bool,
}

impl Document {
    fn load_baseline(&mut self, disk: &dyn Disk, host: &mut Host) {
        if let Some(baseline) = &mut self.baseline {
            baseline.load(disk, self.path.as_deref(), self.dialect, host, self.file);
            self.is_settled = false;
        }
    }
}

/// The `sentential.toml` of a document, if it has one.
#[derive(Clone, PartialEq)]
struct SettingsFile {
    path: Option<PathBuf>,
    stamp: Option<Stamp>,
}

pub struct Session {
    disk: Arc<dyn Disk>,
    support: Support,
    roots: Roots,
    files: Files,
    documents: FxHashMap<Url, Document>,
    uris: Arc<FxHashMap<FileId, Url>>,
    /// The editor's settings at `initialize`. Its latest ones go over them.
    initial_settings: Map<String, Value>,
    configuration: Configuration,
    /// Counts the changes of settings, so that a late answer cannot undo a newer one.
    settings_ticket: u64,
    /// Counts changes. Each cancels all workers, whichever document it is to.
    revision: u64,
    /// The revision that the database has seen.
    stored: u64,
    /// The revision for which checks have been handed out.
    checked: u64,
    needs_refresh: bool,
    outputs: Vec<Output>,
}

impl Session {
    pub fn new(params: &InitializeParams, disk: Arc<dyn Disk>) -> Self {
        let mut session = Session {
            support: Support::new(&params.capabilities),
            roots: Roots::new(&*disk, params),
            files: Files::new(Arc::clone(&disk)),
            disk,
            documents: FxHashMap::default(),
            uris: Arc::default(),
            initial_settings: params
                .initialization_options
                .as_ref()
                .map(own_keys)
                .unwrap_or_default(),
            configuration: Configuration::default(),
            settings_ticket: 0,
            revision: 0,
            stored: 0,
            checked: 0,
            needs_refresh: false,
            outputs: Vec::new(),
        };
        session.take_settings(Map::new());
        session
    }

    pub fn support(&self) -> Support {
        self.support
    }

    /// A [`Check`] among them must be run or dropped before the session is used again.
    pub fn take_outputs(&mut self) -> Vec<Output> {
        let warnings = self.files.warnings.drain(..).map(Output::LogWarning);
        self.outputs.drain(..).chain(warnings).collect()
    }

    pub fn notify(&mut self, notification: Notification) {
        let can_be_asked = self.support.settings.can_be_asked;
        match notification {
            Notification::Initialized => {
                if self.support.settings.takes_registration {
                    self.outputs.push(Output::RegisterForSettings);
                }
                if can_be_asked {
                    self.outputs.push(Output::AskForSettings { ticket: self.settings_ticket });
                }
            }
            Notification::Open(item) => self.open(item),
            Notification::Change(params) => self.change(params),
            Notification::Close(uri) => {
                self.close(&uri);
                self.publish(uri, None, Vec::new());
            }
            Notification::Folders(event) => self.roots.change(&*self.disk, &event),
            Notification::Settings(settings) => {
                self.settings_ticket += 1;
                match own_keys(&settings) {
                    // Empty settings only say that something has changed.
                    keys if keys.is_empty() && can_be_asked => {
                        self.outputs.push(Output::AskForSettings { ticket: self.settings_ticket })
                    }
                    keys => self.take_settings(keys),
                }
            }
            Notification::SettingsAnswer { ticket, settings } => {
                if ticket == self.settings_ticket {
                    self.take_settings(own_keys(&settings));
                }
            }
        }
    }

    pub fn start(&mut self, request: &mut Request) -> Job {
        match &request.needs {
            Needs::Nothing(result) => Job::done(Ok(result.clone())),
            Needs::Document { uri, answer, if_closed } => {
                self.configure();
                self.store_edits();
                let Some(document) = self.documents.get(uri) else {
                    return Job::done(if_closed.clone());
                };
                if *request.version.get_or_insert(document.text.version) != document.text.version {
                    return Job::done(Err(RequestError::ContentModified));
                }
                let snapshot = self.snapshot(document);
                let answer = Arc::clone(answer);
                Job {
                    token: Some(snapshot.analysis.cancellation_token()),
                    run: Box::new(move || answer(&snapshot)),
                }
            }
            Needs::Project { extend, answer } => {
                let mut extent =
                    Extent { roots: self.roots.clone(), reach: Reach::None, subject: None };
                extend(&*self.disk, &mut extent);
                let open =
                    self.documents.values().map(|it| (it.text.clone(), it.dialect)).collect();
                let disk = Arc::clone(&self.disk);
                let support = self.support;
                let answer = Arc::clone(answer);
                Job {
                    token: None,
                    run: Box::new(move || answer(&Project::load(disk, open, &extent, support))),
                }
            }
        }
    }

    /// Publishes them, unless something has changed since their check began.
    pub fn accept(&mut self, findings: Findings) {
        let Findings { uri, revision, quick, deep, is_final, .. } = findings;
        let Some(document) = self.documents.get_mut(&uri).filter(|_| revision == self.revision)
        else {
            return;
        };
        document.is_settled = is_final;
        let version = document.text.version;
        let mut diagnostics = Arc::unwrap_or_clone(quick);
        diagnostics.extend(deep);
        self.publish(uri, Some(version), diagnostics);
    }

    /// Looks at the disk, and hands out the checks that are due. Call it when no message waits, so
    /// that edits which have queued up are analysed as one, and a few times a second when idle.
    pub fn settle(&mut self) {
        if self.files.is_stale() {
            self.revision += 1;
            self.needs_refresh = true;
        }
        for document in self.documents.values_mut() {
            if document.baseline.as_ref().is_some_and(|it| it.is_stale(&*self.disk)) {
                document.load_baseline(&*self.disk, &mut self.files.host);
                self.revision += 1;
            }
        }
        self.configure();
        if std::mem::replace(&mut self.checked, self.revision) != self.revision {
            self.store_edits();
            for document in self.documents.values().filter(|document| !document.is_settled) {
                let check = Check { snapshot: self.snapshot(document), revision: self.revision };
                self.outputs.push(Output::Check(Box::new(check)));
            }
        }
        if std::mem::take(&mut self.needs_refresh) {
            self.outputs.push(Output::Refresh);
        }
    }

    fn open(&mut self, item: TextDocumentItem) {
        self.close(&item.uri);
        let extension = item.uri.path().rsplit_once('.').map(|(_, extension)| extension);
        let named = extension
            .and_then(Dialect::from_extension)
            .or_else(|| Dialect::from_language_id(&item.language_id));
        let dialect = named.unwrap_or_else(|| Dialect::guess(&item.text));
        let path = identity_of(&*self.disk, &item.uri);
        let mut document = Document {
            baseline: (!dialect.is_read_only).then(|| Baseline::new(item.text.clone())),
            text: Text {
                uri: item.uri.clone(),
                version: item.version,
                rope: item.text.as_str().into(),
                support: self.support,
            },
            file: self.files.host.open(dialect, item.text),
            dialect,
            home: path.clone().or_else(|| original_of(&*self.disk, &item.uri)),
            path,
            configured_by: None,
            limits_scale: 1,
            is_edited: false,
            is_settled: false,
        };
        document.load_baseline(&*self.disk, &mut self.files.host);
        self.documents.insert(item.uri, document);
    }

    fn change(&mut self, params: DidChangeTextDocumentParams) {
        let Some(document) = self.documents.get_mut(&params.text_document.uri) else { return };
        for change in params.content_changes {
            document.text.apply(change);
        }
        document.text.version = params.text_document.version;
        document.is_edited = true;
        document.is_settled = false;
        self.revision += 1;
    }

    fn close(&mut self, uri: &Url) {
        self.revision += 1;
        if let Some(document) = self.documents.remove(uri) {
            self.files.host.close(document.file);
        }
    }

    fn publish(&mut self, uri: Url, version: Option<i32>, diagnostics: Vec<Diagnostic>) {
        let version = version.filter(|_| self.support.diagnostics.versions);
        self.outputs.push(Output::Publish(PublishDiagnosticsParams { uri, diagnostics, version }));
    }

    fn take_settings(&mut self, latest: Map<String, Value>) {
        let mut keys = self.initial_settings.clone();
        keys.extend(latest.into_iter().filter(|(_, value)| !value.is_null()));
        let mut configuration = Configuration::default();
        if let Err(why) = configuration.update(&Value::Object(keys), "") {
            self.outputs.push(Output::LogWarning(format!("In the settings, {why}.")));
        }
        if configuration != self.configuration {
            self.needs_refresh |= !self.documents.is_empty();
            self.configuration = configuration;
            for document in self.documents.values_mut() {
                document.configured_by = None;
            }
        }
    }

    /// Brings each document's settings up to date. All share one scale of limits, the largest.
    fn configure(&mut self) {
        let disk = &*self.disk;
        let revision = self.revision;
        for document in self.documents.values_mut() {
            let path =
                document.home.as_deref().and_then(|home| Configuration::file_for(disk, home));
            let source =
                SettingsFile { stamp: path.as_deref().and_then(|path| disk.stamp(path)), path };
            if document.configured_by.as_ref() == Some(&source) {
                continue;
            }
            let mut configuration = self.configuration.clone();
            if let Some(Err(why)) =
                source.path.as_deref().map(|path| configuration.read(disk, path))
            {
                self.outputs.push(Output::ShowWarning(why));
            }
            self.files.host.configure(document.file, configuration.settings);
            // A document that has just been opened is about to be asked for its hints anyway.
            self.needs_refresh |= document.configured_by.replace(source).is_some();
            document.limits_scale = configuration.limits_scale;
            document.is_settled = false;
            self.revision += 1;
        }
        if self.revision != revision {
            let scales = self.documents.values().map(|document| document.limits_scale);
            self.files.host.set_limits_scale(scales.max().unwrap_or(1));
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
        let open: Vec<_> = self.documents.values().map(|it| (it.file, it.path.clone())).collect();
        let importers = self.files.link(&open);
        for document in self.documents.values_mut() {
            document.is_settled &= !importers.contains(&document.file);
        }
        let imported =
            self.files.imported().filter_map(|(file, path)| Some((file, self.disk.uri_of(path)?)));
        let open = self.documents.iter().map(|(uri, document)| (document.file, uri.clone()));
        self.uris = Arc::new(imported.chain(open).collect());
    }

    fn snapshot(&self, document: &Document) -> Snapshot {
        Snapshot {
            analysis: self.files.host.analysis(),
            file: document.file,
            text: document.text.clone(),
            disk: Arc::clone(&self.disk),
            uris: Arc::clone(&self.uris),
        }
    }
}

/// The settings come with or without `sentential` around them.
fn own_keys(settings: &Value) -> Map<String, Value> {
    settings.get("sentential").unwrap_or(settings).as_object().cloned().unwrap_or_default()
}
