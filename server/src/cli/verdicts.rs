//! `sentential classes` and `sentential eval`

use std::io::{self, Write};

use anyhow::Result;
use ide::{Answer, ChomskyClass, ClassVerdict, ClassesReport};
use serde_json::{Value, json};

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

struct Verdict<'a> {
    word: &'static str,
    /// `None` if it is undecided.
    holds: Option<bool>,
    evidence: &'a str,
}

impl<'a> Verdict<'a> {
    fn of(answer: &'a Answer) -> Self {
        match answer {
            Answer::Yes(evidence) => Verdict { word: "yes", holds: Some(true), evidence },
            Answer::No(evidence) => Verdict { word: "no", holds: Some(false), evidence },
            Answer::Unknown(evidence) => Verdict { word: "undecided", holds: None, evidence },
        }
    }
}

pub fn classes(arguments: ClassesArguments, out: &mut impl Write) -> Result<Status> {
    arguments.subject.report(
        |analysis, file, name| analysis.classes(file, name, arguments.k.into()),
        |report| {
            match arguments.format {
                Format::Text => classes_text(&report, out)?,
                Format::Json => writeln!(out, "{}", classes_json(&report))?,
            }
            Ok(Status::Success)
        },
    )
}

fn classes_text(report: &ClassesReport, out: &mut impl Write) -> io::Result<()> {
    let ChomskyClass { number, name } = report.chomsky_type;
    writeln!(out, "Chomsky type {number}: {name}")?;
    let rows = report.verdicts.iter().map(|ClassVerdict { class, answer, .. }| {
        let word = Verdict::of(answer).word;
        vec![class.to_string(), word.to_owned(), answer.reason_for(*class).to_owned()]
    });
    grid::text(&rows.collect::<Vec<_>>(), out)
}

fn classes_json(report: &ClassesReport) -> Value {
    let ChomskyClass { number, name } = report.chomsky_type;
    let classes = report.verdicts.iter().map(|ClassVerdict { family, class, answer, .. }| {
        let Verdict { holds, evidence, .. } = Verdict::of(answer);
        json!({
            "family": family,
            "class": class.to_string(),
            "k": class.k(),
            "holds": holds,
            "reason": evidence,
        })
    });
    json!({ "chomsky_type": number, "chomsky_name": name, "classes": classes.collect::<Vec<_>>() })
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
            let Verdict { word, holds, evidence } = Verdict::of(&answer);
            match arguments.format {
                Format::Text => {
                    writeln!(out, "{}", printable(format!("{word}. {evidence}").trim_end()))?
                }
                Format::Json => writeln!(out, "{}", json!({ "holds": holds, "reason": evidence }))?,
            }
            Ok(match holds {
                Some(true) => Status::Success,
                Some(false) => Status::Findings,
                None => Status::CouldNotRun,
            })
        },
    )
}
