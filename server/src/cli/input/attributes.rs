//! What a file has besides its content.

use std::fs::File;
use std::io;

/// Gives `new` the owner, group, mode and extended attributes of `old`, and with those its ACL. An
/// error means that `new` cannot take the place of `old` without a loss.
#[cfg(target_os = "linux")]
pub fn copy_all(old: &File, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    let wanted = old.metadata()?;
    if wanted.nlink() > 1 {
        return Err(io::Error::other("the other hard links would keep the old text"));
    }
    // A change of owner clears some attributes and bits of the mode, so it comes first.
    fchown(new, Some(wanted.uid()), Some(wanted.gid()))?;
    let names = |file: &File| match file.list_xattr() {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(Vec::new()),
        listed => listed.map(Vec::from_iter),
    };
    // The new file may have inherited an ACL from its folder, which the old one lacks.
    for name in [names(old)?, names(new)?].concat() {
        match old.get_xattr(&name)? {
            value if value == new.get_xattr(&name)? => {}
            Some(value) => new.set_xattr(&name, &value)?,
            None => new.remove_xattr(&name)?,
        }
    }
    new.set_permissions(wanted.permissions())?;
    // Some file systems accept these calls and ignore them.
    let identity = |it: &std::fs::Metadata| [it.uid(), it.gid(), it.mode()];
    match identity(&new.metadata()?) == identity(&wanted) {
        true => Ok(()),
        false => Err(io::Error::other("the owner or the mode would change")),
    }
}

/// Other systems keep ACLs where they cannot be copied as attributes, so there the old file stays.
#[cfg(not(target_os = "linux"))]
pub fn copy_all(_old: &File, _new: &File) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
