//! All that the session needs of a file system.

use std::io;
use std::path::{Path, PathBuf};

use lsp_types::Url;

pub trait Disk: Send + Sync {
    /// What is at `path`, behind any links.
    fn entry(&self, path: &Path) -> Option<Entry>;

    /// It fails for a file that is larger than [`ide::LARGEST_FILE`].
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// Absolute, and without links. `None` if nothing is there.
    fn real_path(&self, path: &Path) -> Option<PathBuf>;

    /// `path` itself, or the grammar files under it that are not ignored.
    fn grammar_files(&self, path: &Path) -> Vec<PathBuf>;

    /// The file's content in the last commit, if it is under version control.
    fn committed(&self, _path: &Path) -> Option<Vec<u8>> {
        None
    }

    /// The files of which one changes whenever [`Disk::committed`] may. None outside a repository.
    fn signs_of_commits(&self, _path: &Path) -> Vec<PathBuf> {
        Vec::new()
    }

    /// The path as the client spells it.
    fn path_of(&self, uri: &Url) -> Option<PathBuf>;

    fn uri_of(&self, path: &Path) -> Option<Url>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    File(Stamp),
    Folder,
    /// A device or a pipe, which might never end.
    Stream,
}

/// Changes when its file does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    pub size: u64,
    pub version: u128,
}

impl dyn Disk + '_ {
    /// `None` for what is missing or is no regular file.
    pub fn stamp(&self, path: &Path) -> Option<Stamp> {
        if let Entry::File(stamp) = self.entry(path)? { Some(stamp) } else { None }
    }

    pub fn has_file(&self, path: &Path) -> bool {
        self.stamp(path).is_some()
    }

    /// One name for a file, however it is reached, and even if it is not saved yet.
    pub fn identity(&self, path: &Path) -> PathBuf {
        let in_folder = || Some(self.real_path(path.parent()?)?.join(path.file_name()?));
        self.real_path(path).or_else(in_folder).unwrap_or_else(|| path.to_owned())
    }
}
