//! `sentential convert`

use std::io::Write;

use anyhow::Result;
use clap::builder::PossibleValuesParser;

use super::subject::Subject;
use super::{Status, tell};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    subject: Subject,
    /// The notation to write
    #[arg(long, default_value = "native", value_parser = PossibleValuesParser::new(ide::conversion_names()))]
    to: String,
}

pub fn run(arguments: Arguments, out: &mut impl Write) -> Result<Status> {
    let stem = arguments.subject.file.file_stem().unwrap_or_default().to_string_lossy();
    let stem = if stem == "-" { "Result" } else { &stem };
    arguments.subject.report(
        |analysis, file, name| analysis.convert(file, name, stem, &arguments.to),
        |converted| {
            converted.notes.iter().for_each(|note| tell("note", note));
            out.write_all(converted.text.as_bytes())?;
            Ok(Status::Success)
        },
    )
}
