//! `sentential check`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use ide::{Diagnostic, Severity, count};

use super::render::Source;
use super::subject::Limits;
use super::{Status, reviews, tell};
use crate::files::grammar_files;
use crate::input::Input;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// Annotations for GitHub Actions
    Github,
    Sarif,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// Files, folders to search for grammar files, or - for standard input
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Exit with 1 on a warning too
    #[arg(long)]
    deny_warnings: bool,
    /// Skip the search for examples of conflicts
    #[arg(long)]
    no_counterexamples: bool,
    /// Report only on this definition
    #[arg(long)]
    name: Option<String>,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(arguments: Arguments, out: &mut impl Write) -> Result<Status> {
    let has_colour = anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
    let (mut status, mut severities, mut values, mut checked) =
        (Status::Success, Vec::new(), Vec::new(), 0);
    for path in arguments.paths.iter().flat_map(|path| grammar_files(path)) {
        let (input, diagnostics) = match path.and_then(|path| check(&path, &arguments)) {
            Ok(result) => result,
            Err(error) => {
                out.flush()?;
                tell("error", &format!("{error:#}"));
                status = Status::CouldNotRun;
                continue;
            }
        };
        let source = Source::new(&input);
        for diagnostic in &diagnostics {
            severities.push(diagnostic.severity);
            match arguments.format {
                Format::Text => writeln!(out, "{}", source.excerpt(diagnostic, has_colour))?,
                Format::Json => values.push(source.json(diagnostic)),
                Format::Sarif => {
                    values.push(reviews::sarif_result(&input.name, &source, diagnostic))
                }
                Format::Github => reviews::github(&input.name, &source, diagnostic)
                    .iter()
                    .try_for_each(|line| writeln!(out, "{line}"))?,
            }
        }
        checked += 1;
    }
    let number = |severity| severities.iter().filter(|&&it| it == severity).count();
    let (errors, warnings) = (number(Severity::Error), number(Severity::Warning));
    match arguments.format {
        Format::Json => writeln!(out, "{}", serde_json::Value::Array(values))?,
        Format::Sarif => writeln!(out, "{}", reviews::sarif(values, status == Status::Success))?,
        Format::Github => {}
        Format::Text if checked == 0 => {}
        Format::Text => writeln!(
            out,
            "Checked {}: {}, {}.",
            count(checked, "file"),
            count(errors, "error"),
            count(warnings, "warning")
        )?,
    }
    let fails = errors > 0 || warnings > 0 && arguments.deny_warnings;
    Ok(status.max(if fails { Status::Findings } else { Status::Success }))
}

fn check(path: &Path, arguments: &Arguments) -> Result<(Input, Vec<Diagnostic>)> {
    let input = Input::read(path)?;
    let (files, file) = arguments.limits.load(&input)?;
    let analysis = files.host.analysis();
    if !arguments.no_counterexamples {
        analysis.find_examples(file, &mut || ())?;
    }
    let mut diagnostics = analysis.diagnostics(file)?;
    diagnostics.extend(analysis.assertions(file)?);
    diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    if let Some(name) = &arguments.name {
        let range = analysis
            .definition_range(file, name)?
            .ok_or_else(|| anyhow!("{} has no definition `{name}`", input.name))?;
        diagnostics.retain(|diagnostic| range.contains_range(diagnostic.range));
    }
    // Freeing the tables of the only file would just delay the exit.
    if arguments.paths == [path] {
        std::mem::forget(files);
    }
    Ok((input, diagnostics))
}
