//! `sentential diff`

mod json;
mod prose;

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use ide::GrammarDiff;

use self::prose::Style;
use super::input::Input;
use super::render::{Source, printable};
use super::subject::{Limits, refuse};
use super::{Status, base};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// For a comment on a pull request
    Markdown,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// A file, a Git revision of NEW, or REVISION:PATH
    old: String,
    /// A grammar file, or - for standard input
    new: PathBuf,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// How many sentences of each sort to list
    #[arg(short = 'n', long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    count: u16,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(arguments: Arguments, out: &mut impl Write) -> Result<Status> {
    let new = Input::read(&arguments.new)?;
    let old = base::read(&arguments.old, &new)?;
    let (mut files, file) = arguments.limits.load(&new)?;
    base::attach(&mut files, file, &new, &old);
    let report = match files.host.analysis().diff(file, arguments.count.into())? {
        Ok(report) => report,
        Err(error) => return Ok(refuse(&new, error)),
    };
    let sources = [&old, &new].map(Source::new);
    match arguments.format {
        Format::Json => writeln!(out, "{}", json::report(&report, &sources))?,
        Format::Text => {
            write!(out, "{}", printable(&prose::report(&report, &sources, Style::Text)))?
        }
        Format::Markdown => {
            write!(out, "{}", printable(&prose::report(&report, &sources, Style::Markdown)))?
        }
    }
    let breaks = |it: &GrammarDiff| {
        !(it.gained.is_empty() && it.rejected.is_empty() && it.reparsed.is_empty())
    };
    let is_breaking = report.grammars.iter().any(breaks)
        || !report.gained_with_new.is_empty()
        || !report.only_old.is_empty();
    Ok(if is_breaking { Status::Findings } else { Status::Success })
}
