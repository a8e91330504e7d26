//! The machine's own file system.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use anyhow::Result;
use session::{Disk, Entry, Stamp, dialect_of};
use url::Url;

use crate::git;

pub struct NativeDisk;

impl Disk for NativeDisk {
    fn entry(&self, path: &Path) -> Option<Entry> {
        let metadata = fs::metadata(path).ok()?;
        Some(if metadata.is_file() {
            let modified =
                metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
            Entry::File(Stamp {
                size: metadata.len(),
                version: modified.unwrap_or_default().as_nanos(),
            })
        } else if metadata.is_dir() {
            Entry::Folder
        } else {
            Entry::Stream
        })
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        read_bounded(Some(path))
    }

    fn real_path(&self, path: &Path) -> Option<PathBuf> {
        path.canonicalize().ok()
    }

    fn grammar_files(&self, path: &Path) -> Vec<PathBuf> {
        walk(path).into_iter().flatten().collect()
    }

    fn committed(&self, path: &Path) -> Option<Vec<u8>> {
        git::file_at("HEAD", path).ok()?.filter(|bytes| bytes.len() <= ide::LARGEST_FILE)
    }

    fn signs_of_commits(&self, path: &Path) -> Vec<PathBuf> {
        let folder = path.parent().filter(|folder| folder.ancestors().any(is_repository));
        folder.map(git::signs_of_head).unwrap_or_default()
    }

    fn path_of(&self, uri: &Url) -> Option<PathBuf> {
        uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
    }

    fn uri_of(&self, path: &Path) -> Option<Url> {
        Url::from_file_path(path).ok()
    }
}

/// `path` itself, or the grammar files under it that Git does not ignore. As in Git, a `.gitignore`
/// outside a repository says nothing of the files in it. One that is in no repository still counts.
pub fn walk(path: &Path) -> Vec<Result<PathBuf>> {
    if !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let entries = ignore::WalkBuilder::new(path)
        // Only in this mode does the library stop at a repository's root.
        .require_git((&NativeDisk as &dyn Disk).identity(path).ancestors().any(is_repository))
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

/// A pipe or a device might never end, so it gets less room than a file, whose size is known.
/// `None` is standard input.
pub fn read_bounded(path: Option<&Path>) -> io::Result<Vec<u8>> {
    const LONGEST_STREAM: u64 = 128 << 20;
    let file = path.map(fs::File::open).transpose()?;
    let size = file.as_ref().and_then(|it| it.metadata().ok()).filter(|it| it.is_file());
    let limit = if size.is_some() { ide::LARGEST_FILE as u64 } else { LONGEST_STREAM };
    let size = size.map_or(0, |it| it.len());
    let mut bytes = Vec::new();
    if size <= limit {
        bytes.try_reserve_exact(size as usize + 1)?;
        let source: Box<dyn Read> = file.map_or(Box::new(io::stdin()), |it| Box::new(it));
        source.take(limit + 1).read_to_end(&mut bytes)?;
    }
    if size.max(bytes.len() as u64) > limit {
        return Err(io::Error::other(format!(
            "it holds more than {} MiB [limit-exceeded]",
            limit >> 20
        )));
    }
    Ok(bytes)
}
