//! What an open file is compared with: its last commit, or else its text as it was opened.

use std::path::{Path, PathBuf};

use ide::{Dialect, FileId, Host};

use crate::disk::{Disk, Stamp};
use crate::encoding::Contents;

pub(crate) struct Baseline {
    /// The files that change with each commit, as they were when it was read.
    signs: Vec<(PathBuf, Option<Stamp>)>,
    opened: String,
}

impl Baseline {
    pub fn new(opened: String) -> Self {
        Baseline { signs: Vec::new(), opened }
    }

    /// Whether there may have been a commit or a checkout since [`Baseline::load`].
    pub fn is_stale(&self, disk: &dyn Disk) -> bool {
        self.signs.iter().any(|(path, stamp)| disk.stamp(path) != *stamp)
    }

    pub fn load(
        &mut self,
        disk: &dyn Disk,
        path: Option<&Path>,
        dialect: Dialect,
        host: &mut Host,
        file: FileId,
    ) {
        // The stamps come first, so that a commit in between is noticed the next time.
        let signs = path.map(|path| disk.signs_of_commits(path)).unwrap_or_default();
        self.signs = signs.iter().map(|sign| (sign.clone(), disk.stamp(sign))).collect();
        let bytes = path.filter(|_| !self.signs.is_empty()).and_then(|path| disk.committed(path));
        match bytes.and_then(|bytes| Contents::decode("", Some(dialect), &bytes).ok()) {
            Some(committed) => host.set_baseline(file, "the last commit", dialect, committed.text),
            None => host.set_baseline(file, "the file was opened", dialect, self.opened.clone()),
        }
    }
}
