//! The database, and the files that `import` brings into it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ide::{Dialect, FileId, Host, ImportLink, Unread};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::disk::{Disk, Entry, Stamp};
use crate::encoding::Contents;

pub struct Files {
    pub host: Host,
    disk: Arc<dyn Disk>,
    /// Those that were read from disk because something imports them.
    imported: FxHashMap<PathBuf, Imported>,
    /// About the encodings of imported files. Whoever shows them removes them.
    pub warnings: Vec<String>,
}

struct Imported {
    file: Result<FileId, Unread>,
    stamp: Option<Stamp>,
}

pub fn dialect_of(path: &Path) -> Option<Dialect> {
    Dialect::from_extension(path.extension()?.to_str()?)
}

/// Fails with a sentence.
pub(crate) fn read(disk: &dyn Disk, path: &Path) -> Result<Contents, String> {
    let name = path.display().to_string();
    let bytes = disk.read(path).map_err(|error| format!("cannot read {name}: {error}"))?;
    Contents::decode(&name, dialect_of(path), &bytes)
}

impl Files {
    pub fn new(disk: Arc<dyn Disk>) -> Self {
        Files { host: Host::default(), disk, imported: FxHashMap::default(), warnings: Vec::new() }
    }

    pub fn imported(&self) -> impl Iterator<Item = (FileId, &PathBuf)> {
        self.imported
            .iter()
            .filter_map(|(path, imported)| Some((*imported.file.as_ref().ok()?, path)))
    }

    /// Whether an imported file has changed on disk, so that [`Files::link`] is due.
    pub(crate) fn is_stale(&self) -> bool {
        self.imported.iter().any(|(path, imported)| self.disk.stamp(path) != imported.stamp)
    }

    /// Gives each import of the `open` files, and of what those import, its file. An open file
    /// takes precedence over the one on disk, so its path must come from `Disk::identity`. Returns
    /// the files that import something.
    pub fn link(&mut self, open: &[(FileId, Option<PathBuf>)]) -> FxHashSet<FileId> {
        let mut unused = std::mem::take(&mut self.imported);
        let mut pending = open.to_vec();
        let mut importers = FxHashSet::default();
        while let Some((importer, location)) = pending.pop() {
            let mut links = Vec::new();
            for written in self.host.imports(importer) {
                let file = self.resolve(location.as_deref(), &written).and_then(|path| {
                    if let Some(&(file, _)) =
                        open.iter().find(|(_, own)| own.as_ref() == Some(&path))
                    {
                        return Ok(file);
                    }
                    if !self.imported.contains_key(&path) {
                        let imported = self.reuse_or_read(&path, &written, &mut unused);
                        pending
                            .extend(imported.file.iter().map(|&file| (file, Some(path.clone()))));
                        self.imported.insert(path.clone(), imported);
                    }
                    self.imported[&path].file.clone()
                });
                links.push(ImportLink { path: written, file });
            }
            if !links.is_empty() {
                importers.insert(importer);
            }
            self.host.link(importer, links);
        }
        for file in unused.into_values().flat_map(|imported| imported.file) {
            self.host.close(file);
        }
        importers
    }

    /// The identity of what the file at `importer` calls `written`.
    fn resolve(&self, importer: Option<&Path>, written: &str) -> Result<PathBuf, Unread> {
        match importer.and_then(Path::parent) {
            Some(folder) => Ok(self.disk.identity(&folder.join(written))),
            None if Path::new(written).is_absolute() => Ok(self.disk.identity(written.as_ref())),
            None => Err(Unread::Failed("this text is not saved, so it has no folder".to_owned())),
        }
    }

    fn reuse_or_read(
        &mut self,
        path: &Path,
        written: &str,
        unused: &mut FxHashMap<PathBuf, Imported>,
    ) -> Imported {
        let stamp = self.disk.stamp(path);
        if unused.get(path).is_some_and(|earlier| earlier.stamp == stamp)
            && let Some(earlier) = unused.remove(path)
        {
            return earlier;
        }
        let contents = match self.disk.entry(path) {
            None => Err(Unread::Failed(format!("there is no file `{written}`"))),
            Some(Entry::Folder) => Err(Unread::Failed(format!("`{written}` is a folder"))),
            Some(Entry::File(stamp)) if stamp.size <= ide::LARGEST_FILE as u64 => {
                read(&*self.disk, path).map_err(Unread::Failed)
            }
            Some(_) => Err(Unread::Unbounded),
        };
        let file = contents.map(|Contents { text, dialect, warning, .. }| {
            self.warnings.extend(warning);
            self.host.open(dialect, text)
        });
        Imported { file, stamp }
    }
}
