//! The earlier version of a file that `--base` and `diff` name.

use std::path::Path;

use anyhow::{Context, Result, bail};
use ide::FileId;
use session::{Files, dialect_of};

use super::input::Input;
use super::tell;
use crate::disk::read_bounded;
use crate::git;

/// Whether `base` is one file, and so cannot serve several.
pub fn names_one_file(base: &str) -> bool {
    is_file(base)
        || base.contains(':')
            && git::object_at(".".as_ref(), base.as_ref()).is_ok_and(|it| it.is_some())
}

fn is_file(base: &str) -> bool {
    base == "-" || Path::new(base).metadata().is_ok_and(|it| !it.is_dir())
}

/// `base` is a file, a Git revision of `input`, or Git's `REVISION:PATH`. A file that the revision
/// does not have is taken to have been empty.
pub fn read(base: &str, input: &Input) -> Result<Input> {
    if is_file(base) {
        if base == "-" && input.path.is_none() {
            bail!("only one version can come from standard input");
        }
        if dialect_of(base.as_ref()).is_some() {
            return Input::read(base.as_ref());
        }
        let is_revision = |folder| git::tree_of(base, folder).is_ok_and(|it| it.is_some());
        if input.identity().parent().is_some_and(is_revision) {
            bail!("`{base}` is both a file and a revision. Write `./{base}` or `{base}^0`");
        }
        let path = Some(Path::new(base)).filter(|_| base != "-");
        let bytes = read_bounded(path).with_context(|| format!("cannot read {base}"))?;
        return input.other_version(base.to_owned(), &bytes);
    }
    if base.contains(':')
        && let Some(bytes) = git::object_at(".".as_ref(), base.as_ref())?
    {
        return input.other_version(base.to_owned(), &bytes);
    }
    if input.path.is_none() {
        bail!("`{base}` is no file, and standard input has no revisions");
    }
    let bytes = git::file_at(base, &input.identity())?;
    if bytes.is_none() {
        tell("note", &format!("{base} has no {}, so all of it is new", input.name));
    }
    input.other_version(format!("{base}:{}", input.name), &bytes.unwrap_or_default())
}

/// Makes `old` the baseline of `file`. It imports from the folder of `input`.
pub fn attach(files: &mut Files, file: FileId, input: &Input, old: &Input) {
    files.host.set_baseline(file, &old.name, old.dialect, old.text.clone());
    let path = Some(input.identity());
    let versions = [Some(file), files.host.baseline(file)].into_iter().flatten();
    files.link(&versions.map(|version| (version, path.clone())).collect::<Vec<_>>());
}
