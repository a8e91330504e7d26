//! `sentential sets`

use std::io::{self, Write};

use anyhow::Result;
use ide::{SetKind, SetTable, SetsRequest};
use serde_json::{Value, json};

use super::render::printable;
use super::subject::Subject;
use super::{Format, Status};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    subject: Subject,
    /// The number of tokens of lookahead
    #[arg(short, default_value = "1", value_parser = clap::value_parser!(u16).range(1..))]
    k: u16,
    /// Print only FIRST of these symbols
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true, conflicts_with_all = ["rounds", "leading"])]
    of: Option<String>,
    /// Print each round of the fixpoints too
    #[arg(long)]
    rounds: bool,
    /// Print LEADING and TRAILING too
    #[arg(long)]
    leading: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub fn run(arguments: Arguments, out: &mut impl Write) -> Result<Status> {
    let request = SetsRequest {
        k: arguments.k.into(),
        of: arguments.of,
        with_rounds: arguments.rounds,
        with_leading: arguments.leading,
    };
    arguments.subject.report(
        |analysis, file, name| analysis.sets(file, name, &request),
        |tables| {
            match arguments.format {
                Format::Json => writeln!(out, "{}", json(&tables))?,
                Format::Text => text(&tables, request.k, out)?,
            }
            Ok(Status::Success)
        },
    )
}

fn json(tables: &[SetTable]) -> Value {
    let mut all = json!({});
    for table in tables {
        let sets = Value::Object(
            table.rows.iter().map(|(name, words)| (name.clone(), json!(words))).collect(),
        );
        match table.round {
            None => all[table.kind.name()] = sets,
            Some(1) => all["rounds"][table.kind.name()] = json!([sets]),
            Some(_) => all["rounds"][table.kind.name()]
                .as_array_mut()
                .into_iter()
                .for_each(|rounds| rounds.push(sets.clone())),
        }
    }
    all
}

fn text(tables: &[SetTable], k: usize, out: &mut impl Write) -> io::Result<()> {
    let has_rounds = tables.iter().any(|table| table.round.is_some());
    for (at, SetTable { kind, round, rows, end }) in tables.iter().enumerate() {
        write!(out, "{}", if at > 0 { "\n" } else { "" })?;
        if has_rounds {
            writeln!(
                out,
                "{}",
                round.map_or("Result".to_owned(), |round| format!("Round {round}"))
            )?;
        }
        let subscript = if k > 1 && matches!(kind, SetKind::First | SetKind::Follow) {
            k.to_string()
        } else {
            String::new()
        };
        for (name, words) in rows {
            let show = |word: &Vec<String>| match (*kind, word.join(" ")) {
                (SetKind::Follow, text) if word.len() < k => {
                    format!("{text} {end}").trim_start().to_owned()
                }
                (_, text) if word.is_empty() => text + "ε",
                (_, text) => text,
            };
            let (empty, others): (Vec<_>, Vec<_>) = words.iter().partition(|word| word.is_empty());
            let words: Vec<_> = others.into_iter().chain(empty).map(show).collect();
            let set = if words.is_empty() {
                "∅".to_owned()
            } else {
                format!("{{ {} }}", words.join(", "))
            };
            writeln!(
                out,
                "{}",
                printable(&format!("{}{subscript}({name}) = {set}", kind.name().to_uppercase()))
            )?;
        }
    }
    Ok(())
}
