//! `sentential sets`

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use ide::SymbolSets;
use serde_json::{Map, json};

use super::input::Input;
use super::render::printable;
use super::{Format, Status, refuse};

#[derive(clap::Args)]
pub struct Arguments {
    file: PathBuf,
    /// The number of tokens of lookahead
    #[arg(short, default_value = "1", value_parser = clap::value_parser!(u16).range(1..))]
    k: u16,
    /// The grammar, where the file has several
    #[arg(long)]
    name: Option<String>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

type Pick = fn(&SymbolSets) -> &[Vec<String>];

pub fn run(arguments: Arguments, out: &mut impl Write) -> Result<Status> {
    let (input, k) = (Input::read(&arguments.file)?, usize::from(arguments.k));
    let (host, file) = input.load();
    let rows = match host.analysis().sets(file, arguments.name.as_deref(), k)? {
        Ok(rows) => rows,
        Err(error) => return Ok(refuse(&input, error)),
    };
    let kinds: [(&str, Pick); 2] = [("first", |row| &row.first), ("follow", |row| &row.follow)];
    if arguments.format == Format::Json {
        let sets = |pick: Pick| {
            rows.iter()
                .map(|row| (row.name.clone(), json!(pick(row))))
                .collect::<Map<_, _>>()
                .into()
        };
        writeln!(
            out,
            "{}",
            serde_json::Value::Object(
                kinds.iter().map(|&(kind, pick)| (kind.to_owned(), sets(pick))).collect()
            )
        )?;
        return Ok(Status::Success);
    }
    let subscript = if k == 1 { String::new() } else { k.to_string() };
    for (kind, pick) in kinds {
        for row in &rows {
            let show = |word: &Vec<String>| match (kind, word.join(" ")) {
                ("follow", text) if word.len() < k => format!("{text} $").trim_start().to_owned(),
                (_, text) if word.is_empty() => text + "ε",
                (_, text) => text,
            };
            let (short, full): (Vec<_>, Vec<_>) =
                pick(row).iter().partition(|word| word.is_empty());
            let words: Vec<_> = full.into_iter().chain(short).map(show).collect();
            let set = if words.is_empty() {
                "∅".to_owned()
            } else {
                format!("{{ {} }}", words.join(", "))
            };
            writeln!(
                out,
                "{}",
                printable(&format!("{}{subscript}({}) = {set}", kind.to_uppercase(), row.name))
            )?;
        }
        write!(out, "{}", if kind == "first" { "\n" } else { "" })?;
    }
    Ok(Status::Success)
}
