//! Between the client's URIs and the files on disk. A file has one identity, but links give it many
//! paths, and the client knows it only by its own.

use std::path::{Component, Path, PathBuf};

use lsp_types::{InitializeParams, Url, WorkspaceFoldersChangeEvent};

use crate::disk::Disk;

pub fn identity_of(disk: &dyn Disk, uri: &Url) -> Option<PathBuf> {
    disk.path_of(uri).map(|path| disk.identity(&path))
}

/// The file of which `uri` shows another version, such as the old side of a diff. Editors give
/// that the file's path under a scheme of their own.
pub fn original_of(disk: &dyn Disk, uri: &Url) -> Option<PathBuf> {
    if ["file", "untitled"].contains(&uri.scheme()) || uri.cannot_be_a_base() {
        return None;
    }
    let path = disk.path_of(&Url::parse(&format!("file://{}", uri.path())).ok()?)?;
    // Git also shows deleted files, and Vim's plugins put a revision under the path of `.git`.
    let is_from_git = uri.scheme() == "git" || uri.path().contains("/.git/");
    (is_from_git || disk.has_file(&path)).then_some(path)
}

/// Resolves `.` and `..` without a look at the disk.
pub fn normalized(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = result.pop(),
            name => result.push(name),
        }
    }
    result
}

/// `path` after `from` has become `to`, if it is `from` or lies inside.
pub fn rebased(path: &Path, from: &Path, to: &Path) -> Option<PathBuf> {
    Some(to.components().chain(path.strip_prefix(from).ok()?.components()).collect())
}

/// The workspace's folders, as the client spells them.
#[derive(Clone)]
pub struct Roots {
    paths: Vec<PathBuf>,
}

impl Roots {
    pub fn new(disk: &dyn Disk, params: &InitializeParams) -> Self {
        let folders = params.workspace_folders.iter().flatten().map(|folder| &folder.uri);
        let mut roots = Roots { paths: Vec::new() };
        for path in folders.chain(&params.root_uri).filter_map(|uri| disk.path_of(uri)) {
            roots.add(path);
        }
        #[allow(deprecated, reason = "old clients send nothing else")]
        if let Some(path) = params.root_path.as_ref().filter(|_| roots.paths.is_empty()) {
            roots.add(path.into());
        }
        roots
    }

    pub fn add(&mut self, path: PathBuf) {
        if !self.paths.contains(&path) {
            self.paths.push(path);
        }
    }

    pub fn change(&mut self, disk: &dyn Disk, event: &WorkspaceFoldersChangeEvent) {
        for removed in event.removed.iter().filter_map(|folder| disk.path_of(&folder.uri)) {
            self.paths.retain(|root| *root != removed);
        }
        for added in event.added.iter().filter_map(|folder| disk.path_of(&folder.uri)) {
            self.add(added);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &PathBuf> {
        self.paths.iter()
    }

    /// The client's path for the file with this identity, if it is in the workspace.
    pub fn spell(&self, disk: &dyn Disk, file: &Path) -> Option<PathBuf> {
        self.iter().find_map(|root| rebased(file, &disk.identity(root), root))
    }
}
