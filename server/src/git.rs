//! Earlier versions of files, from the `git` program. It is asked only to read.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail};

/// What `git` prints, or `None` if it fails.
fn git(folder: &Path, arguments: &[&OsStr]) -> Result<Option<Vec<u8>>> {
    let output = Command::new("git")
        .current_dir(folder)
        .args(arguments)
        // A partial clone would otherwise fetch what it lacks, and might ask for a password.
        .env("GIT_NO_LAZY_FETCH", "1")
        .env("GIT_TERMINAL_PROMPT", "0")
        // A hook runs with these set for the root, and they would be taken from `folder`.
        .env_remove("GIT_DIR")
        .env_remove("GIT_WORK_TREE")
        .env_remove("GIT_INDEX_FILE")
        .stdin(Stdio::null())
        .output()
        .context("cannot run git")?;
    Ok(output.status.success().then_some(output.stdout))
}

fn line(folder: &Path, arguments: &[&str]) -> Result<Option<String>> {
    let arguments: Vec<_> = arguments.iter().map(OsStr::new).collect();
    let output = git(folder, &arguments)?;
    Ok(output.map(|bytes| String::from_utf8_lossy(&bytes).trim_end().to_owned()))
}

/// `None` if there is no such revision in the repository that holds `folder`.
pub fn tree_of(revision: &str, folder: &Path) -> Result<Option<String>> {
    line(
        folder,
        &["rev-parse", "--quiet", "--verify", "--end-of-options", &format!("{revision}^{{tree}}")],
    )
}

/// The content that the file at `path` had in `revision`. `None` if it was not there.
/// `path` must be absolute and without links.
pub fn file_at(revision: &str, path: &Path) -> Result<Option<Vec<u8>>> {
    let (folder, name) = path.parent().zip(path.file_name()).context("it is no file")?;
    let Some(tree) = tree_of(revision, folder)? else {
        match line(folder, &["rev-parse", "--git-dir"])? {
            Some(_) => bail!(
                "`{revision}` is neither a file nor a revision in the repository of {}",
                path.display()
            ),
            None => {
                bail!("`{revision}` is no file, and {} is in no Git repository", path.display())
            }
        }
    };
    let mut object = OsString::from(format!("{tree}:./"));
    object.push(name);
    match object_at(folder, &object)? {
        None => renamed_since(&tree, folder, name),
        found => Ok(found),
    }
}

/// The content in `tree` of the file that the index has renamed to `name` in `folder`.
fn renamed_since(tree: &str, folder: &Path, name: &OsStr) -> Result<Option<Vec<u8>>> {
    let prefix = line(folder, &["rev-parse", "--show-prefix"])?.unwrap_or_default();
    let own = format!("{prefix}{}", name.to_string_lossy());
    let options = ["--cached", "--find-renames", "--diff-filter=R", "--name-status", "-z"];
    // A repository can name a program to watch its files, and reading the index would start that.
    let arguments = [&["-c", "core.fsmonitor=false", "diff-index"], &options[..], &[tree]].concat();
    let renames = line(folder, &arguments)?.unwrap_or_default();
    let fields: Vec<_> = renames.split('\0').collect();
    match fields.chunks(3).find(|rename| rename.get(2) == Some(&&*own)) {
        Some(rename) => object_at(folder, format!("{tree}:{}", rename[1]).as_ref()),
        None => Ok(None),
    }
}

/// The content of `object`, which has Git's form `REVISION:PATH`.
pub fn object_at(folder: &Path, object: &OsStr) -> Result<Option<Vec<u8>>> {
    git(folder, &["cat-file".as_ref(), "blob".as_ref(), "--end-of-options".as_ref(), object])
}

/// The files of which one changes when `HEAD` moves, in the repository that holds `folder`.
pub fn signs_of_head(folder: &Path) -> Vec<PathBuf> {
    let branch = line(folder, &["symbolic-ref", "--quiet", "HEAD"]).ok().flatten();
    let names =
        ["HEAD", "packed-refs", "reftable/tables.list"].into_iter().chain(branch.as_deref());
    let arguments: Vec<_> =
        ["rev-parse"].into_iter().chain(names.flat_map(|it| ["--git-path", it])).collect();
    let paths = line(folder, &arguments).ok().flatten().unwrap_or_default();
    paths.lines().map(|path| folder.join(path)).collect()
}
