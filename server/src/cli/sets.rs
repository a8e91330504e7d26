//! `sentential sets`

use std::io::{self, Write};

use anyhow::Result;
use ide::{SetKind, SetRow, SetTable, SetsRequest};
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
            table.rows.iter().map(|row| (row.name.clone(), json!(row.words))).collect(),
        );
        match table.round {
            None => all[table.kind.name()] = sets,
            Some(1) => all["rounds"][table.kind.name()] = json!([sets]),
            Some(_) => {
                if let Some(rounds) = all["rounds"][table.kind.name()].as_array_mut() {
                    rounds.push(sets);
                }
            }
        }
    }
    all
}

fn text(tables: &[SetTable], k: usize, out: &mut impl Write) -> io::Result<()> {
    let has_rounds = tables.iter().any(|table| table.round.is_some());
    for (at, table) in tables.iter().enumerate() {
        if at > 0 {
            writeln!(out)?;
        }
        match table.round {
            Some(round) => writeln!(out, "Round {round}")?,
            None if has_rounds => writeln!(out, "Result")?,
            None => {}
        }
        let mut title = table.kind.name().to_uppercase();
        if k > 1 && matches!(table.kind, SetKind::First | SetKind::Follow) {
            title += &k.to_string();
        }
        for SetRow { name, words } in &table.rows {
            let set = set_text(table, words, k);
            writeln!(out, "{}", printable(&format!("{title}({name}) = {set}")))?;
        }
    }
    Ok(())
}

/// The empty word comes last. In FOLLOW, a word shorter than `k` is followed by the end of input.
fn set_text(table: &SetTable, words: &[Vec<String>], k: usize) -> String {
    let show = |word: &Vec<String>| match table.kind {
        SetKind::Follow if word.len() < k => {
            format!("{} {}", word.join(" "), table.end).trim_start().to_owned()
        }
        _ if word.is_empty() => "ε".to_owned(),
        _ => word.join(" "),
    };
    let (empty, others): (Vec<_>, Vec<_>) = words.iter().partition(|word| word.is_empty());
    let shown: Vec<_> = others.into_iter().chain(empty).map(show).collect();
    if shown.is_empty() { "∅".to_owned() } else { format!("{{ {} }}", shown.join(", ")) }
}
