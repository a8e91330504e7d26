//! `sentential convert`

use std::io::Write;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use ide::OutputFormat;

use super::subject::Subject;
use super::{Status, tell};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    subject: Subject,
    /// The notation to write
    #[arg(long, default_value = "native", value_parser = formats())]
    to: OutputFormat,
}

fn formats() -> impl TypedValueParser<Value = OutputFormat> {
    let names = PossibleValuesParser::new(OutputFormat::all().map(OutputFormat::name));
    names.try_map(|name| OutputFormat::named(&name).ok_or("there is no such notation"))
}

pub fn run(arguments: Arguments, out: &mut impl Write) -> Result<Status> {
    let stem = arguments.subject.file.file_stem().unwrap_or_default().to_string_lossy();
    let stem = if stem == "-" { "Result" } else { &stem };
    arguments.subject.report(
        |analysis, file, name| analysis.convert(file, name, stem, arguments.to),
        |converted| {
            converted.notes.iter().for_each(|note| tell("note", note));
            out.write_all(converted.text.as_bytes())?;
            Ok(Status::Success)
        },
    )
}
