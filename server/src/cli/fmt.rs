//! `sentential fmt`

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use ide::{Host, ReportError};

use super::input::{Input, grammar_files};
use super::subject::refuse;
use super::{Status, render, tell};

#[derive(clap::Args)]
pub struct Arguments {
    /// Files and folders, which are changed in place, or - for standard input and output
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Change nothing, but list the files that are not formatted and exit with 1
    #[arg(long)]
    check: bool,
}

pub fn run(arguments: Arguments, out: &mut impl Write) -> Result<Status> {
    let paths = arguments.paths.iter().flat_map(|path| grammar_files(path));
    let statuses = paths.map(|path| {
        path.and_then(|path| format(&path, arguments.check, out)).unwrap_or_else(|error| {
            tell("error", &format!("{error:#}"));
            Status::CouldNotRun
        })
    });
    Ok(statuses.max().unwrap_or(Status::Success))
}

fn format(path: &Path, only_checks: bool, out: &mut impl Write) -> Result<Status> {
    let input = Input::read(path)?;
    let mut host = Host::default();
    let file = host.open(input.dialect, input.text.clone());
    let text = match host.analysis().format(file)? {
        Ok(edits) => ide::apply(&input.text, &edits),
        Err(error) => return Ok(refuse(&input, ReportError::Invalid(error))),
    };
    match (only_checks, text == input.text) {
        (true, false) => {
            writeln!(out, "{} is not formatted.", render::printable(&input.name))?;
            return Ok(Status::Findings);
        }
        (false, _) if input.path.is_none() => out.write_all(&input.encode(&text)?)?,
        (false, false) => input.replace(&text)?,
        (_, true) => {}
    }
    Ok(Status::Success)
}
