//! A whole session on one thread, with its files in memory. The suite tests the rest through the binary.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use lsp_types::{Diagnostic, DidChangeTextDocumentParams, InitializeParams, TextDocumentItem, Url};
use rustc_hash::FxHashMap;
use serde_json::{Value, from_value, json};

use crate::snapshot::Snapshot;
use crate::text::Text;
use crate::{
    Disk, Entry, Files, Notification, Output, Request, RequestError, Session, Stamp, Support,
};

#[derive(Default)]
struct Memory(Mutex<FxHashMap<PathBuf, String>>);

impl Memory {
    fn write(&self, path: &str, text: &str) {
        self.0.lock().unwrap().insert(path.into(), text.to_owned());
    }
}

impl Disk for Memory {
    fn entry(&self, path: &Path) -> Option<Entry> {
        let size = self.0.lock().unwrap().get(path)?.len() as u64;
        Some(Entry::File(Stamp { size, version: 0 }))
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        Ok(self.0.lock().unwrap()[path].clone().into_bytes())
    }

    fn real_path(&self, path: &Path) -> Option<PathBuf> {
        Some(path.to_owned())
    }

    fn grammar_files(&self, folder: &Path) -> Vec<PathBuf> {
        self.0.lock().unwrap().keys().filter(|path| path.starts_with(folder)).cloned().collect()
    }

    fn path_of(&self, uri: &Url) -> Option<PathBuf> {
        Some(uri.path().into())
    }

    fn uri_of(&self, path: &Path) -> Option<Url> {
        Url::parse(&format!("file://{}", path.display())).ok()
    }
}

const URI: &str = "file:///memory/a.gram";

fn session_with(disk: &Arc<Memory>, text: &str) -> Session {
    let mut session = Session::new(&InitializeParams::default(), disk.clone());
    let item = TextDocumentItem::new(URI.parse().unwrap(), String::new(), 1, text.to_owned());
    session.notify(Notification::Open(item));
    session
}

/// Runs the checks that are due, and returns what is published last.
fn published(session: &mut Session) -> Option<Vec<Diagnostic>> {
    session.settle();
    for output in session.take_outputs() {
        if let Output::Check(check) = output {
            let findings = check.with_assertions(check.quick().unwrap()).unwrap();
            session.accept(check.with_examples(findings, &mut || ()).unwrap());
        }
    }
    let Output::Publish(params) = session.take_outputs().pop()? else { panic!("no diagnostics") };
    Some(params.diagnostics)
}

fn change(version: i32, text: &str) -> Notification {
    let params = json!({ "textDocument": { "uri": URI, "version": version }, "contentChanges": [{ "text": text }] });
    Notification::Change(from_value::<DidChangeTextDocumentParams>(params).unwrap())
}

fn request_at(method: &str, line: u32, character: u32) -> Request {
    let params = json!({ "textDocument": { "uri": URI }, "position": { "line": line, "character": character } });
    Request::new(method, params).unwrap().unwrap()
}

#[test]
fn imports_and_settings_come_from_the_disk_that_it_is_given() {
    let disk = Arc::new(Memory::default());
    disk.write("/memory/b.gram", "regex R = a");
    let mut session = session_with(&disk, "import \"b.gram\" as B\nassert B.R accepts \"a\"");
    assert_eq!(published(&mut session), Some(Vec::new()));
    assert_eq!(published(&mut session), None);
    let job = session.start(&mut request_at("textDocument/definition", 1, 9));
    assert_eq!((job.run)().unwrap().unwrap()[0]["uri"], "file:///memory/b.gram");

    disk.write("/memory/b.gram", "regex R = bb");
    assert!(published(&mut session).unwrap()[0].message.starts_with("The assertion fails."));
    disk.write("/memory/sentential.toml", "severity.assertion-failed = 'off'");
    assert_eq!(published(&mut session), Some(Vec::new()));
}

#[test]
fn what_was_begun_before_an_edit_is_not_used_after_it() {
    let mut session = session_with(&Arc::default(), "S -> S a | a");
    session.settle();
    let Some(Output::Check(check)) = session.take_outputs().pop() else { panic!("no check") };
    let stale = check.quick().unwrap();
    drop(check);
    let mut hover = request_at("textDocument/hover", 0, 0);
    assert_ne!((session.start(&mut hover).run)().unwrap(), Ok(Value::Null));

    session.notify(change(2, "S -> a"));
    session.accept(stale);
    assert!(session.take_outputs().is_empty());
    assert_eq!((session.start(&mut hover).run)().unwrap(), Err(RequestError::ContentModified));
    assert_eq!(published(&mut session), Some(Vec::new()));
}

#[test]
fn a_related_place_can_be_in_another_file() {
    let disk = Arc::new(Memory::default());
    let mut files = Files::new(disk.clone());
    let own = "S -> a | a";
    let [file, other] =
        [own, "\n\nT -> a"].map(|text| files.host.open(ide::Dialect::guess(text), text.to_owned()));
    let support = Support::new(&Default::default());
    let text = Text { uri: URI.parse().unwrap(), version: 1, rope: own.into(), support };
    let other_uri = Url::parse("file:///memory/b.gram").unwrap();
    let uris = Arc::new([(other, other_uri.clone())].into_iter().collect());
    let snapshot = Snapshot { analysis: files.host.analysis(), file, text, disk, uris };

    let mut duplicate = snapshot.analysis.diagnostics(file).unwrap().remove(0);
    let first_related = |it: &ide::Diagnostic| {
        snapshot.diagnostic(it).related_information.unwrap().remove(0).location
    };
    assert_eq!(first_related(&duplicate).uri.as_str(), URI);
    duplicate.related[0].file = Some(other);
    let location = first_related(&duplicate);
    assert_eq!((location.uri, location.range.start.line), (other_uri, 2));
}
