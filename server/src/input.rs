//! The one place that reads and writes users' files, so that each keeps its encoding.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, bail};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use ide::Dialect;

pub struct Input {
    pub name: String,
    pub text: String,
    pub dialect: Dialect,
    pub path: Option<PathBuf>,
    encoding: &'static Encoding,
    has_mark: bool,
}

pub fn dialect_of(path: &Path) -> Option<Dialect> {
    Dialect::from_extension(path.extension()?.to_str()?)
}

impl Input {
    /// `-` is standard input.
    pub fn read(path: &Path) -> Result<Self> {
        let path = Some(path.to_owned()).filter(|path| path.as_os_str() != "-");
        let name = path.as_ref().map_or("<stdin>".to_owned(), |path| path.display().to_string());
        let mut bytes = Vec::new();
        match &path {
            Some(path) => fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
            None => io::stdin().read_to_end(&mut bytes),
        }
        .with_context(|| format!("cannot read {name}"))?;
        let (encoding, mark) =
            Encoding::for_bom(&bytes).unwrap_or_else(|| (guess_encoding(&bytes), 0));
        let Some(text) =
            encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])
        else {
            bail!("{name} is marked as {}, but is not valid in it", encoding.name());
        };
        if let Some(at) = text.find('\0') {
            bail!(
                "{name} is not a text file: line {} holds a NUL byte",
                text[..=at].lines().count()
            );
        }
        let dialect = path.as_deref().and_then(dialect_of).unwrap_or_else(|| Dialect::guess(&text));
        // In a Yacc file, such bytes can only be in comments and strings.
        if encoding == WINDOWS_1252 && dialect == Dialect::Native {
            crate::cli::tell(
                "warning",
                &format!(
                    "{name} is not UTF-8, so it is read as Windows-1252. If that is wrong, save it as UTF-8."
                ),
            );
        }
        Ok(Input { name, text: text.into_owned(), dialect, path, encoding, has_mark: mark > 0 })
    }

    /// `text` in the encoding that the file came in.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>> {
        let text = &*format!("{}{text}", if self.has_mark { "\u{feff}" } else { "" });
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let order = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Ok(text.encode_utf16().flat_map(order).collect());
        }
        let (bytes, _, is_lossy) = self.encoding.encode(text);
        if is_lossy {
            bail!(
                "the result has characters that {} lacks. Save {} as UTF-8 first",
                self.encoding.name(),
                self.name
            );
        }
        Ok(bytes.into_owned())
    }

    /// Replaces the file in one step, behind any symbolic link and with its permissions.
    pub fn replace(&self, text: &str) -> Result<()> {
        let Some(path) = &self.path else { bail!("standard input cannot be written to") };
        let bytes = self.encode(text)?;
        let write = || {
            let path = fs::canonicalize(path)?;
            let permissions = fs::metadata(&path)?.permissions();
            if permissions.readonly() {
                return Err(io::Error::from(io::ErrorKind::PermissionDenied));
            }
            let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
            file.write_all(&bytes)?;
            file.as_file().set_permissions(permissions)?;
            file.as_file().sync_all()?;
            file.persist(&path).map(drop).map_err(|error| error.error)
        };
        write().with_context(|| format!("cannot write {}", self.name))
    }
}

/// Grammars are mostly ASCII, so in UTF-16 most code units have a zero byte, always on one side.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(1024)];
    let is_mostly_zero = |side: usize| {
        sample.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count() * 4 > sample.len()
    };
    match (is_mostly_zero(0), is_mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}
