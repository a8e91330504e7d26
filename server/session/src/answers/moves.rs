//! Keeps imports right when files or folders move.

use std::path::{Path, PathBuf};

use ide::Cancellable;
use lsp_types::{RenameFilesParams, Url, WorkspaceEdit};

use crate::disk::{Disk, Entry};
use crate::files::dialect_of;
use crate::paths::{identity_of, normalized, rebased};
use crate::project::Project;

struct Move {
    from: PathBuf,
    to: PathBuf,
}

pub struct Moves(Vec<Move>);

/// The folders and grammar files that are about to go. Another language's file may look like ours,
/// as QML's `import "a.js" as A` does.
pub fn sources(disk: &dyn Disk, params: &RenameFilesParams) -> Vec<PathBuf> {
    let paths = params.files.iter().filter_map(|file| parse_path(disk, &file.old_uri));
    paths
        .filter(|path| disk.entry(path) == Some(Entry::Folder) || dialect_of(path).is_some())
        .collect()
}

fn parse_path(disk: &dyn Disk, uri: &str) -> Option<PathBuf> {
    disk.path_of(&Url::parse(uri).ok()?)
}

/// Follows the links among the folders of `path`, as far as they exist yet. A link that is itself
/// moved leaves its target where it is, so the last name stays.
fn in_real_folder(disk: &dyn Disk, path: &Path) -> PathBuf {
    let mut folders = path.ancestors().skip(1);
    let real = folders.find_map(|folder| rebased(path, folder, &disk.real_path(folder)?));
    real.unwrap_or_else(|| path.to_owned())
}

impl Moves {
    pub fn new(disk: &dyn Disk, params: &RenameFilesParams) -> Self {
        let moves = params.files.iter().filter_map(|file| {
            let from = in_real_folder(disk, &parse_path(disk, &file.old_uri)?);
            let to = in_real_folder(disk, &parse_path(disk, &file.new_uri)?);
            Some(Move { from, to })
        });
        Moves(moves.collect())
    }

    /// The edits name the files by their old URIs, since the client applies them first.
    pub fn edit(&self, project: &Project) -> Cancellable<Option<WorkspaceEdit>> {
        let disk = project.disk();
        let mut edits = Vec::new();
        for member in project.members() {
            let Some(importer) = identity_of(disk, &member.text.uri) else { continue };
            for import in project.analysis().imports(member.file)? {
                let path = self.new_import(disk, &importer, &import.path);
                let edit = path.and_then(|path| import.redirect(&path));
                edits.extend(edit.map(|edit| (member.file, edit)));
            }
        }
        Ok((!edits.is_empty()).then(|| project.workspace_edit(&edits)))
    }

    /// Where `path` goes. A file that moves out of a moving folder follows its own move.
    fn destination(&self, path: &Path) -> Option<PathBuf> {
        let applying = self.0.iter().filter(|it| path.starts_with(&it.from));
        let nearest = applying.max_by_key(|it| it.from.components().count())?;
        rebased(path, &nearest.from, &nearest.to)
    }

    /// What `importer` must write in place of `written`, if that has to change.
    fn new_import(&self, disk: &dyn Disk, importer: &Path, written: &str) -> Option<String> {
        let old_folder = importer.parent()?;
        let target = normalized(&old_folder.join(written));
        let new_target = self
            .destination(&target)
            .or_else(|| self.destination(&in_real_folder(disk, &target)))
            // An import that fails already may be what the move is to mend.
            .or_else(|| disk.entry(&target).is_some().then_some(target))?;
        let new_importer = self.destination(importer);
        let new_folder = new_importer.as_deref().and_then(Path::parent).unwrap_or(old_folder);
        if normalized(&new_folder.join(written)) == new_target {
            return None;
        }
        let path = match Path::new(written).is_absolute() {
            true => new_target,
            false => pathdiff::diff_paths(&new_target, new_folder)?,
        };
        let keeps_dot = written.starts_with("./") && !path.starts_with("..");
        let path = path.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
        Some(if keeps_dot { format!("./{path}") } else { path })
    }
}
