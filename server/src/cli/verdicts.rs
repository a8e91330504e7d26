//! `sentential classes` and `sentential eval`

use std::io::Write;

use anyhow::Result;
use ide::{Answer, ChomskyClass};
use serde_json::json;

use super::render::printable;
use super::subject::Subject;
use super::{Format, Status, grid};

#[derive(clap::Args)]
pub struct ClassesArguments {
    #[command(flatten)]
    subject: Subject,
    /// The largest lookahead to try
    #[arg(short, default_value = "3", value_parser = clap::value_parser!(u16).range(1..))]
    k: u16,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(clap::Args)]
pub struct EvalArguments {
    #[command(flatten)]
    subject: Subject,
    /// An expression such as 'minimize(N)', or what could follow `assert`, such as 'G is ambiguous'
    #[arg(value_name = "EXPRESSION")]
    claim: String,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

/// The answer as a word and in JSON, and its evidence.
fn parts(answer: &Answer) -> (&str, Option<bool>, &str) {
    match answer {
        Answer::Yes(evidence) => ("yes", Some(true), evidence),
        Answer::No(evidence) => ("no", Some(false), evidence),
        Answer::Unknown(evidence) => ("undecided", None, evidence),
    }
}

pub fn classes(arguments: ClassesArguments, out: &mut impl Write) -> Result<Status> {
    arguments.subject.report(
        |analysis, file, name| analysis.classes(file, name, arguments.k.into()),
        |report| {
            let ChomskyClass { number, name } = report.chomsky_type;
let verdicts = report.verdicts.iter().map(|it| (it, parts(&it.answer)));
            if arguments.format == Format::Json {
                let classes = verdicts.map(|(it, (_, holds, reason))| json!({ "family": it.family, "class": it.class.to_string(), "k": it.class.k(), "holds": holds, "reason": reason }));
                writeln!(out, "{}", json!({ "chomsky_type": number, "chomsky_name": name, "classes": classes.collect::<Vec<_>>() }))?;
                return Ok(Status::Success);
            }
            writeln!(out, "Chomsky type {number}: {name}")?;
            let rows = verdicts.map(|(it, (word, ..))| vec![it.class.to_string(), word.to_owned(), it.answer.reason_for(it.class).to_owned()]);
            grid::text(&rows.collect::<Vec<_>>(), out)?;
            Ok(Status::Success)
        },
    )
}

pub fn eval(arguments: EvalArguments, out: &mut impl Write) -> Result<Status> {
    if ide::is_expression(&arguments.claim) {
        return arguments.subject.report(
            |analysis, file, _| analysis.value(file, &arguments.claim),
            |value| {
                match arguments.format {
                    Format::Text => write!(out, "{value}")?,
                    Format::Json => writeln!(out, "{}", json!({ "value": value }))?,
                }
                Ok(Status::Success)
            },
        );
    }
    arguments.subject.report(
        |analysis, file, _| analysis.claim(file, &arguments.claim),
        |answer| {
            let (word, holds, evidence) = parts(&answer);
            match arguments.format {
                Format::Text => {
                    writeln!(out, "{}", printable(format!("{word}. {evidence}").trim_end()))?
                }
                Format::Json => writeln!(out, "{}", json!({ "holds": holds, "reason": evidence }))?,
            }
            Ok(holds.map_or(Status::CouldNotRun, |holds| {
                if holds { Status::Success } else { Status::Findings }
            }))
        },
    )
}
