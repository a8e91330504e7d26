//! The database, and the files that `import` brings into it.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::Result;
use ide::{FileId, Host, Unread};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::input::{Input, dialect_of};

#[derive(Default)]
pub struct Files {
    pub host: Host,
    /// Those that were read from disk because something imports them.
    imported: FxHashMap<PathBuf, Imported>,
}

struct Imported {
    file: Result<FileId, Unread>,
    stamp: Stamp,
}

/// `None` for what is missing or is no regular file.
pub type Stamp = Option<(Option<SystemTime>, u64)>;

pub fn stamp(path: &Path) -> Stamp {
    std::fs::metadata(path).ok().filter(|it| it.is_file()).map(|it| (it.modified().ok(), it.len()))
}

/// One name for a file, however it is reached, and even if it is not saved yet.
pub fn identity(path: &Path) -> PathBuf {
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}

impl Files {
    pub fn imported(&self) -> impl Iterator<Item = (FileId, &PathBuf)> {
        self.imported
            .iter()
            .filter_map(|(path, imported)| Some((*imported.file.as_ref().ok()?, path)))
    }

    /// Whether an imported file has changed on disk, so that [`Files::link`] is due.
    pub fn is_stale(&self) -> bool {
        self.imported.iter().any(|(path, imported)| stamp(path) != imported.stamp)
    }

    /// Gives each import of the `open` files, and of what those import, its file. An open file
    /// counts before the one on disk. Their paths are identities. Returns the files that import.
    pub fn link(&mut self, open: &[(FileId, Option<PathBuf>)]) -> FxHashSet<FileId> {
        let mut unused = std::mem::take(&mut self.imported);
        let mut pending = open.to_vec();
        let mut importers = FxHashSet::default();
        while let Some((file, location)) = pending.pop() {
            let mut links = Vec::new();
            for written in self.host.imports(file) {
                let folder = location
                    .as_deref()
                    .and_then(Path::parent)
                    .or(Path::new(&written).is_absolute().then_some(Path::new("")));
                let Some(path) = folder.map(|folder| identity(&folder.join(&written))) else {
                    links.push((
                        written,
                        Err(Unread::Failed(
                            "this text is not saved, so it has no folder".to_owned(),
                        )),
                    ));
                    continue;
                };
                let opened = open.iter().find(|it| it.1.as_ref() == Some(&path)).map(|it| Ok(it.0));
                if opened.is_none() && !self.imported.contains_key(&path) {
                    let is_fresh = unused.get(&path).is_some_and(|it| it.stamp == stamp(&path));
                    let imported = is_fresh
                        .then(|| unused.remove(&path))
                        .flatten()
                        .unwrap_or_else(|| self.read(&path, &written));
                    pending.extend(imported.file.iter().map(|&it| (it, Some(path.clone()))));
                    self.imported.insert(path.clone(), imported);
                }
                links.push((written, opened.unwrap_or_else(|| self.imported[&path].file.clone())));
            }
            importers.extend((!links.is_empty()).then_some(file));
            self.host.link(file, links);
        }
        unused.into_values().flat_map(|it| it.file).for_each(|file| self.host.close(file));
        importers
    }

    fn read(&mut self, path: &Path, written: &str) -> Imported {
        let stamp = stamp(path);
        let input = match std::fs::metadata(path) {
            Err(_) => Err(Unread::Failed(format!("there is no file `{written}`"))),
            Ok(it) if it.is_dir() => Err(Unread::Failed(format!("`{written}` is a folder"))),
            Ok(it) if !it.is_file() || it.len() > ide::LARGEST_FILE as u64 => {
                Err(Unread::Unbounded)
            }
            Ok(_) => Input::read(path).map_err(|error| Unread::Failed(format!("{error:#}"))),
        };
        Imported { file: input.map(|it| self.host.open(it.dialect, it.text)), stamp }
    }
}

/// [`walk`], with a warning if it finds nothing.
pub fn grammar_files(path: &Path) -> Vec<Result<PathBuf>> {
    let found = walk(path);
    if found.is_empty() {
        crate::cli::tell("warning", &format!("{} holds no grammar files", path.display()));
    }
    found
}

/// `path` itself, or the grammar files under it that Git does not ignore. As in Git, a `.gitignore`
/// outside a repository says nothing of the files in it. One that is in no repository still counts.
pub fn walk(path: &Path) -> Vec<Result<PathBuf>> {
    if !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let entries = ignore::WalkBuilder::new(path)
        // Only in this mode does the library stop at a repository's root.
        .require_git(identity(path).ancestors().any(is_repository))
        // A repository further down gets a walk of its own.
        .filter_entry(|entry| {
            entry.depth() < 2 || !entry.path().parent().is_some_and(is_repository)
        })
        .sort_by_file_name(Ord::cmp)
        .build();
    let mut found = Vec::new();
    for entry in entries {
        match entry {
            Err(error) => found.push(Err(error.into())),
            Ok(entry) if is_inner_repository(&entry) => found.extend(walk(entry.path())),
            Ok(entry) if is_grammar_file(entry.path()) => found.push(Ok(entry.into_path())),
            Ok(_) => {}
        }
    }
    found
}

/// In a worktree or a submodule, `.git` is a file.
fn is_repository(folder: &Path) -> bool {
    folder.join(".git").exists()
}

fn is_inner_repository(entry: &ignore::DirEntry) -> bool {
    let is_folder = entry.file_type().is_some_and(|it| it.is_dir());
    entry.depth() > 0 && is_folder && is_repository(entry.path())
}

/// Reading a pipe might never end. A broken link counts, to be reported.
fn is_grammar_file(path: &Path) -> bool {
    dialect_of(path).is_some() && !path.metadata().is_ok_and(|it| !it.is_file())
}
