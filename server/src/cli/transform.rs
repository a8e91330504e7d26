//! `sentential transform`

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::builder::PossibleValuesParser;
use ide::{ReportError, TextRange, TransformError, TransformScope};

use super::input::Input;
use super::render::{LineColumn, Source};
use super::subject::{Limits, refuse};
use super::{Status, tell};

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(value_name = "NAME", value_parser = PossibleValuesParser::new(ide::transformation_names()))]
    transformation: String,
    file: PathBuf,
    /// Change the file instead of printing it
    #[arg(long)]
    write: bool,
    /// Change only this definition
    #[arg(long)]
    name: Option<String>,
    /// Apply it to this rule alone
    #[arg(long, conflicts_with = "at")]
    rule: Option<String>,
    /// Apply it at a place or to a selection, whose end is exclusive
    #[arg(long, value_name = "LINE:COLUMN[-LINE:COLUMN]")]
    at: Option<String>,
    /// Print a Yacc grammar's result in the native notation, without actions
    #[arg(long, conflicts_with = "write")]
    native: bool,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(arguments: Arguments, out: &mut impl Write) -> Result<Status> {
    let input = Input::read(&arguments.file)?;
    let selection = arguments.at.map(|at| {
        selection(&input, &at).with_context(|| format!("`--at {at}` is no place in {}", input.name))
    });
    let scope = TransformScope {
        definition: arguments.name,
        rule: arguments.rule,
        selection: selection.transpose()?,
        as_native: arguments.native,
    };
    let (files, file) = arguments.limits.load(&input)?;
    let transformed =
        match files.host.analysis().transform(file, &arguments.transformation, &scope)? {
            Ok(transformed) => transformed,
            Err(TransformError::Usage(message)) => {
                return Ok(refuse(&input, ReportError::Usage(message)));
            }
            Err(TransformError::Invalid(diagnostic)) => {
                return Ok(refuse(&input, ReportError::Invalid(diagnostic)));
            }
            Err(TransformError::Refused { reason, works_as_native }) => {
                tell("error", &format!("{}: {reason}", input.name));
                if works_as_native {
                    tell("help", "`--native` prints the transformed grammar without its actions.");
                }
                return Ok(Status::Findings);
            }
        };
    match (arguments.write, arguments.native) {
        (true, _) if transformed.text == input.text => {}
        (true, _) => input.replace(&transformed.text)?,
        (_, true) => out.write_all(transformed.text.as_bytes())?,
        _ => out.write_all(&input.encode(&transformed.text)?)?,
    }
    out.flush()?;
    transformed.notes.iter().for_each(|note| tell("note", note));
    Ok(Status::Success)
}

fn selection(input: &Input, written: &str) -> Option<TextRange> {
    let source = Source::new(input);
    let offset = |place: &str| {
        let (line, column) = place.split_once(':')?;
        source.offset(LineColumn { line: line.parse().ok()?, column: column.parse().ok()? })
    };
    let (start, end) = written.split_once('-').unwrap_or((written, written));
    let start = offset(start)?;
    let end = offset(end)?;
    (start <= end).then(|| TextRange::new(start, end))
}
