//! Requests that cross files. Each gets a database of its own with the open texts and the
//! workspace's files, so the editor's database holds only what is being edited.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ide::{Analysis, Cancellable, Dialect, FileId, Role};
use lsp_types::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::disk::Disk;
use crate::files::{self, Files};
use crate::paths::{Roots, identity_of, normalized, original_of};
use crate::support::Support;
use crate::text::{FileEdit, Text, workspace_edit};

/// Which files on disk a request needs, besides those that are imported.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    None,
    Importers,
    All,
}

pub struct Extent {
    pub roots: Roots,
    pub reach: Reach,
    /// The document that the request is about.
    pub subject: Option<Url>,
}

pub struct Member {
    pub file: FileId,
    pub text: Text,
    is_open: bool,
}

pub struct Project {
    disk: Arc<dyn Disk>,
    analysis: Analysis,
    members: Vec<Member>,
    support: Support,
}

struct Loader<'a> {
    disk: &'a dyn Disk,
    files: Files,
    members: Vec<Member>,
    support: Support,
}

impl Loader<'_> {
    fn add_open(&mut self, text: Text, dialect: Dialect) {
        let file = self.files.host.open(dialect, String::from(&text.rope));
        self.members.push(Member { file, text, is_open: true });
    }

    fn add_closed(&mut self, file: FileId, path: &Path) {
        let Some(uri) = self.disk.uri_of(path) else { return };
        let rope = self.files.host.text(file).into();
        let text = Text { uri, version: 0, rope, support: self.support };
        self.members.push(Member { file, text, is_open: false });
    }

    fn add_workspace(&mut self, roots: &Roots, reach: Reach) {
        let disk = self.disk;
        let mut known: FxHashSet<_> =
            self.members.iter().filter_map(|member| identity_of(disk, &member.text.uri)).collect();
        // Reading a pipe might never end.
        let paths = roots
            .iter()
            .flat_map(|root| disk.grammar_files(root))
            .filter(|path| disk.has_file(path));
        for path in paths.filter(|path| known.insert(disk.identity(path))) {
            let Ok(input) = files::read(disk, &path) else { continue };
            let may_import = input.dialect.has_statements && input.text.contains("import");
            if reach == Reach::All || may_import {
                let file = self.files.host.open(input.dialect, input.text);
                self.add_closed(file, &path);
            }
        }
    }

    /// Each gets the path that the client would use: through a workspace folder, or else the one
    /// that its importer spells.
    fn add_imported(&mut self, roots: &Roots) {
        let disk = self.disk;
        let locate = |member: &Member| (member.file, identity_of(disk, &member.text.uri));
        self.files.link(&self.members.iter().map(locate).collect::<Vec<_>>());
        let mut unnamed: FxHashMap<PathBuf, FileId> =
            self.files.imported().map(|(file, path)| (path.clone(), file)).collect();
        let mut next = 0;
        while let Some(importer) = self.members.get(next) {
            next += 1;
            let importer_path = disk.path_of(&importer.text.uri);
            let folder = importer_path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
            for written in self.files.host.imports(importer.file) {
                let spelt = normalized(&folder.join(written));
                if let Some((real, file)) = unnamed.remove_entry(&disk.identity(&spelt)) {
                    self.add_closed(file, &roots.spell(disk, &real).unwrap_or(spelt));
                }
            }
        }
        for (real, file) in unnamed {
            self.add_closed(file, &roots.spell(disk, &real).unwrap_or(real));
        }
    }
}

impl Project {
    pub fn load(
        shared: Arc<dyn Disk>,
        open: Vec<(Text, Dialect)>,
        extent: &Extent,
        support: Support,
    ) -> Self {
        let disk = &*shared;
        let mut loader =
            Loader { disk, files: Files::new(Arc::clone(&shared)), members: Vec::new(), support };
        for (text, dialect) in open {
            // Another version of a file would double its symbols.
            if original_of(disk, &text.uri).is_none() || extent.subject.as_ref() == Some(&text.uri)
            {
                loader.add_open(text, dialect);
            }
        }
        if extent.reach != Reach::None {
            loader.add_workspace(&extent.roots, extent.reach);
        }
        loader.add_imported(&extent.roots);
        Project {
            analysis: loader.files.host.analysis(),
            members: loader.members,
            support,
            disk: shared,
        }
    }

    pub fn disk(&self) -> &dyn Disk {
        &*self.disk
    }

    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    pub fn members(&self) -> &[Member] {
        &self.members
    }

    fn files(&self) -> Vec<FileId> {
        self.members.iter().map(|member| member.file).collect()
    }

    fn place(&self, place: &TextDocumentPositionParams) -> Option<(FileId, ide::TextSize)> {
        let member = self.members.iter().find(|it| it.text.uri == place.text_document.uri)?;
        Some((member.file, member.text.offset(place.position)))
    }

    pub fn occurrences(
        &self,
        place: &TextDocumentPositionParams,
        is_wanted: impl Fn(Role) -> bool,
    ) -> Cancellable<Vec<Location>> {
        let Some((file, offset)) = self.place(place) else { return Ok(Vec::new()) };
        let found = self.analysis.occurrences_of(file, offset, &self.files())?;
        let located = found.into_iter().filter(|it| is_wanted(it.role)).filter_map(|occurrence| {
            let member = self.members.iter().find(|it| it.file == occurrence.file)?;
            Some(member.text.location(occurrence.range))
        });
        Ok(located.collect())
    }

    pub fn rename(&self, params: &RenameParams) -> Cancellable<Result<WorkspaceEdit, String>> {
        let Some((file, offset)) = self.place(&params.text_document_position) else {
            return Ok(Err("The document is not open.".to_owned()));
        };
        let edits = self.analysis.rename(file, offset, params.new_name.trim(), &self.files())?;
        Ok(edits.map(|edits| self.workspace_edit(&edits)))
    }

    pub fn workspace_edit(&self, edits: &[(FileId, ide::TextEdit)]) -> WorkspaceEdit {
        let by_file = self.members.iter().map(|Member { file, text, is_open }| {
            let own = edits.iter().filter(|(edited, _)| edited == file);
            FileEdit {
                uri: text.uri.clone(),
                version: is_open.then_some(text.version),
                edits: text.edits(own.map(|(_, edit)| edit.clone()).collect()),
            }
        });
        workspace_edit(by_file.filter(|it| !it.edits.is_empty()), self.support)
    }
}
