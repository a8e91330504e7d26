//! The one place that reads and writes users' files, so that each keeps its encoding.

mod attributes;
mod encoding;
mod replace;

use std::io::Read;
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, anyhow, bail, ensure};
use encoding_rs::Encoding;
use ide::Dialect;

use self::encoding::Decoded;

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

/// A pipe or a device might never end, so it gets less room than a file, whose size is known.
fn read_bounded(path: Option<&Path>) -> Result<Vec<u8>> {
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
    ensure!(
        size.max(bytes.len() as u64) <= limit,
        "it holds more than {} MiB [limit-exceeded]",
        limit >> 20
    );
    Ok(bytes)
}

impl Input {
    /// `-` is standard input.
    pub fn read(path: &Path) -> Result<Self> {
        let (input, warning) = Input::read_quietly(path)?;
        warning.iter().for_each(|it| crate::cli::tell("warning", it));
        Ok(input)
    }

    /// Returns the warning that [`Input::read`] would print.
    pub fn read_quietly(path: &Path) -> Result<(Self, Option<String>)> {
        let path = Some(path.to_owned()).filter(|path| path.as_os_str() != "-");
        let name = path.as_ref().map_or("<stdin>".to_owned(), |path| path.display().to_string());
        let bytes = read_bounded(path.as_deref()).with_context(|| format!("cannot read {name}"))?;
        let Decoded { text, encoding, has_mark, doubt } =
            encoding::decode(&bytes).map_err(|clause| anyhow!("{name} {clause}"))?;
        let dialect = path.as_deref().and_then(dialect_of).unwrap_or_else(|| Dialect::guess(&text));
        // In a Yacc file, such bytes can only be in comments and strings.
        let warning = doubt.filter(|_| dialect != Dialect::Yacc).map(|it| format!("{name} {it}"));
        Ok((Input { name, text, dialect, path, encoding, has_mark }, warning))
    }

    /// `text` in the encoding that the file came in.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>> {
        let text = &*format!("{}{text}", if self.has_mark { "\u{feff}" } else { "" });
        encoding::encode(text, self.encoding).map_err(|lacking| {
            let encoding = self.encoding.name();
            let name = &self.name;
            anyhow!(
                "the result has `{lacking}`, which {encoding} lacks. Save {name} as UTF-8 first"
            )
        })
    }

    /// Changes the content of the file, behind any symbolic link, and nothing else about it.
    pub fn replace(&self, text: &str) -> Result<()> {
        let Some(path) = &self.path else { bail!("standard input cannot be written to") };
        let bytes = self.encode(text)?;
        replace::replace(path, &bytes).with_context(|| format!("cannot write {}", self.name))
    }
}
