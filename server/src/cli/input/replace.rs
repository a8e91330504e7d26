//! Gives a file new content, and keeps everything else about it.
//!
//! The content is first written to a file of its own, so a full disk is noticed before anything is
//! touched. If that file can be made to match the old one, it takes its place in one step. If not,
//! as with hard links or another user's file, the old one is overwritten, and the staged copy stays
//! until that has succeeded.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use tempfile::NamedTempFile;

use super::attributes;

pub fn replace(path: &Path, content: &[u8]) -> Result<()> {
    let path = fs::canonicalize(path)?;
    let metadata = fs::metadata(&path)?;
    ensure!(metadata.is_file(), "it is not a regular file");
    // Root could open it, but its mode says that it should not change.
    ensure!(!metadata.permissions().readonly(), "it is read-only");
    let mut file = File::options().read(true).write(true).open(&path)?;

    let mut builder = tempfile::Builder::new();
    builder.prefix(".sentential-");
    let beside = builder.tempfile_in(path.parent().unwrap_or(&path));
    let is_beside = beside.is_ok();
    let mut staged = beside.or_else(|error| builder.tempfile().map_err(|_| error))?;
    staged.as_file_mut().write_all(content)?;
    staged.as_file().sync_all()?;

    if is_beside && attributes::copy_all(&file, staged.as_file()).is_ok() {
        // A file that is mounted on its own, as in a container, cannot be renamed over.
        match staged.persist(&path) {
            Ok(_) => return Ok(()),
            Err(refusal) => staged = refusal.file,
        }
    }
    let outcome = overwrite(&mut file, content);
    // Writing clears the set-user-ID bits. Only the owner can put them back.
    if file.metadata().is_ok_and(|now| now.permissions() != metadata.permissions()) {
        _ = file.set_permissions(metadata.permissions());
    }
    outcome.map_err(|failure| match failure {
        Failure::Unchanged(error) => error.into(),
        Failure::Damaged(error) => rescue(staged, error),
    })
}

fn rescue(staged: NamedTempFile, error: io::Error) -> anyhow::Error {
    let mut copy = staged.into_temp_path();
    copy.disable_cleanup(true);
    anyhow!("{error}. It is partly written, and its whole new text is in {}", copy.display())
}

#[derive(Debug)]
enum Failure {
    Unchanged(io::Error),
    /// The old content could not be put back either.
    Damaged(io::Error),
}

/// A file, or in tests one whose writes fail.
trait Storage: Read + Write + Seek {
    fn truncate(&mut self, length: usize) -> io::Result<()>;
    fn sync(&mut self) -> io::Result<()>;

    fn write_from(&mut self, offset: usize, bytes: &[u8]) -> io::Result<()> {
        self.seek(SeekFrom::Start(offset as u64))?;
        self.write_all(bytes)?;
        self.sync()
    }
}

impl Storage for File {
    fn truncate(&mut self, length: usize) -> io::Result<()> {
        self.set_len(length as u64)
    }

    fn sync(&mut self) -> io::Result<()> {
        self.sync_all()
    }
}

fn overwrite(file: &mut impl Storage, new: &[u8]) -> Result<(), Failure> {
    let mut old = Vec::new();
    file.read_to_end(&mut old).map_err(Failure::Unchanged)?;
    // What needs more room goes first, since cutting it off again needs none.
    let (head, tail) = new.split_at(new.len().min(old.len()));
    if let Err(error) = file.write_from(head.len(), tail) {
        return Err(undone(file.truncate(old.len()), error));
    }
    let written = file.write_from(0, head).and_then(|()| file.truncate(new.len()));
    written.and_then(|()| file.sync()).map_err(|error| {
        undone(file.truncate(old.len()).and_then(|()| file.write_from(0, &old)), error)
    })
}

fn undone(undoing: io::Result<()>, cause: io::Error) -> Failure {
    match undoing {
        Ok(()) => Failure::Unchanged(cause),
        Err(_) => Failure::Damaged(cause),
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;
    use std::ops::Range;

    use super::*;

    /// Takes one byte at a time, and refuses the writes whose numbers are in `failing`.
    struct Faulty {
        bytes: Cursor<Vec<u8>>,
        writes: usize,
        failing: Range<usize>,
    }

    impl Faulty {
        fn new(text: &str, failing: Range<usize>) -> Self {
            Faulty { bytes: Cursor::new(text.into()), writes: 0, failing }
        }
    }

    impl Read for Faulty {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.bytes.read(buffer)
        }
    }

    impl Seek for Faulty {
        fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
            self.bytes.seek(position)
        }
    }

    impl Write for Faulty {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let fails = self.failing.contains(&self.writes);
            self.writes += 1;
            if fails {
                Err(io::ErrorKind::StorageFull.into())
            } else {
                self.bytes.write(&bytes[..1])
            }
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    impl Storage for Faulty {
        fn truncate(&mut self, length: usize) -> io::Result<()> {
            self.bytes.get_mut().resize(length, 0);
            Ok(())
        }

        fn sync(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    #[test]
    fn a_write_that_fails_at_any_byte_leaves_the_old_text() {
        for (old, new) in [("old", "a longer text"), ("a longer text", "new")] {
            for failing in 0..=new.len() {
                let mut file = Faulty::new(old, failing..failing + 1);
                let expected = match overwrite(&mut file, new.as_bytes()) {
                    Ok(()) if failing == new.len() => new,
                    Err(Failure::Unchanged(_)) => old,
                    other => panic!("{other:?} at byte {failing}"),
                };
                assert_eq!(file.bytes.get_ref(), expected.as_bytes());
            }
        }
    }

    #[test]
    fn a_disk_that_stays_full_damages_nothing_while_the_file_grows() {
        let mut file = Faulty::new("old", 2..usize::MAX);
        assert!(matches!(overwrite(&mut file, b"a longer text"), Err(Failure::Unchanged(_))));
        assert_eq!(file.bytes.get_ref(), b"old");
    }

    #[test]
    fn damage_is_reported_with_a_copy_of_the_text() {
        let outcome = overwrite(&mut Faulty::new("old", 1..usize::MAX), b"new");
        let Err(Failure::Damaged(error)) = outcome else { panic!("{outcome:?}") };
        let folder = tempfile::tempdir().unwrap();
        let staged = NamedTempFile::new_in(&folder).unwrap();
        let path = staged.path().to_owned();
        assert!(rescue(staged, error).to_string().ends_with(path.to_str().unwrap()));
        assert!(path.exists());
    }
}
