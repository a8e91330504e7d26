//! The one place that reads and writes users' files, so that each keeps its encoding.

mod attributes;

mod replace;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use ide::Dialect;
use session::{Contents, Disk, Encoding, dialect_of};

use super::tell;
use crate::disk::{NativeDisk, read_bounded, walk};

pub struct Input {
    pub name: String,
    pub text: String,
    pub dialect: Dialect,
    pub path: Option<PathBuf>,
    encoding: Encoding,
}

impl Input {
    /// `-` is standard input.
    pub fn read(path: &Path) -> Result<Self> {
        let (input, warning) = Input::read_quietly(path)?;
        if let Some(warning) = warning {
            tell("warning", &warning);
        }
        Ok(input)
    }

    /// Returns the warning that [`Input::read`] would print.
    pub fn read_quietly(path: &Path) -> Result<(Self, Option<String>)> {
        let path = Some(path.to_owned()).filter(|path| path.as_os_str() != "-");
        let name = path.as_ref().map_or("<stdin>".to_owned(), |path| path.display().to_string());
        let bytes = read_bounded(path.as_deref()).with_context(|| format!("cannot read {name}"))?;
        let known = path.as_deref().and_then(dialect_of);
        let Contents { text, dialect, encoding, warning } =
            Contents::decode(&name, known, &bytes).map_err(anyhow::Error::msg)?;
        Ok((Input { name, text, dialect, path, encoding }, warning))
    }

    /// The same file with other content, which cannot be written back.
    pub fn other_version(&self, name: String, bytes: &[u8]) -> Result<Self> {
        let Contents { text, dialect, encoding, .. } =
            Contents::decode(&name, Some(self.dialect), bytes).map_err(anyhow::Error::msg)?;
        Ok(Input { name, text, dialect, path: None, encoding })
    }

    /// Where its settings and imports are looked for. Standard input is in the current folder.
    pub fn identity(&self) -> PathBuf {
        (&NativeDisk as &dyn Disk).identity(self.path.as_deref().unwrap_or("./-".as_ref()))
    }

    /// `text` in the encoding that the file came in.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>> {
        self.encoding.encode(text).map_err(|lacking| {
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

/// [`walk`], with a warning if it finds nothing.
pub fn grammar_files(path: &Path) -> Vec<Result<PathBuf>> {
    let found = walk(path);
    if found.is_empty() {
        tell("warning", &format!("{} holds no grammar files", path.display()));
    }
    found
}
