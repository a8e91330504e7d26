//! `sentential fix`

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, bail};
use ide::{Diagnostic, Repair, RepairEffect, Repairs, Severity, count};
use serde_json::{Value, json};

use super::input::Input;
use super::render::{LineColumn, Source, printable};
use super::subject::{Limits, refuse};
use super::{Format, Status, base, tell};

/// Of the lines that one repair removes and adds.
const MOST_LINES_SHOWN: usize = 12;

#[derive(clap::Args)]
pub struct Arguments {
    /// A grammar file, or - for standard input
    file: PathBuf,
    /// Make the repair with this number. The file is changed, and standard input is printed
    #[arg(long, value_name = "NUMBER", value_parser = clap::value_parser!(u16).range(1..))]
    apply: Option<u16>,
    /// Only the conflicts that are new since this Git revision or file
    #[arg(long, value_name = "REVISION|FILE")]
    base: Option<String>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    limits: Limits,
}

struct Listed {
    conflict: Diagnostic,
    repairs: Repairs,
    /// Some of its repairs are listed with an earlier conflict.
    is_served_above: bool,
    /// That of its first repair.
    number: usize,
}

pub fn run(arguments: Arguments, out: &mut impl Write) -> Result<Status> {
    let input = Input::read(&arguments.file)?;
    let (mut files, file) = arguments.limits.load(&input)?;
    if let Some(named) = &arguments.base {
        base::attach(&mut files, file, &input, &base::read(named, &input)?);
    }
    let analysis = files.host.analysis();
    let mut conflicts = match analysis.conflicts_to_repair(file)? {
        Ok(conflicts) => conflicts,
        Err(error) => return Ok(refuse(&input, error)),
    };
    conflicts.sort_by_key(|conflict| conflict.severity == Severity::Hint);
    let wanted = arguments.apply.map(usize::from);
    let source = Source::new(&input);
    let mut all = Vec::<Listed>::new();
    let mut number = 1;
    for conflict in conflicts {
        let mut repairs = Repairs::clone(&*analysis.repairs(file, &conflict)?);
        // One repair, such as `%expect`, can serve several causes.
        let found = repairs.found.len();
        repairs.found.retain(|repair| {
            all.iter().flat_map(|it| &it.repairs.found).all(|it| it.edits != repair.edits)
        });
        let is_served_above = repairs.found.len() < found;
        if let Some(repair) = wanted.and_then(|wanted| repairs.found.get(wanted - number)) {
            return apply(&input, repair, out);
        }
        let listed = Listed { conflict, repairs, is_served_above, number };
        number += listed.repairs.found.len();
        if wanted.is_none() && arguments.format == Format::Text {
            write!(out, "{}", printable(&text(&source, &listed)))?;
            out.flush()?;
        }
        all.push(listed);
    }
    match (wanted, arguments.format) {
        (Some(wanted), _) => {
            bail!("there is no repair {wanted}. {} has {}", input.name, count(number - 1, "repair"))
        }
        (None, Format::Json) => {
            writeln!(out, "{}", Value::from_iter(all.iter().map(|it| json(&source, it))))?
        }
        (None, Format::Text) if all.is_empty() => {
            let which = if arguments.base.is_some() { "new LR" } else { "LR" };
            writeln!(out, "There are no {which} conflicts to repair.")?
        }
        (None, Format::Text) if number > 1 => {
            writeln!(out, "`--apply NUMBER` makes one of these repairs.")?
        }
        (None, Format::Text) => {}
    }
    Ok(Status::Success)
}

fn apply(input: &Input, repair: &Repair, out: &mut impl Write) -> Result<Status> {
    let repaired = ide::apply(&input.text, &repair.edits);
    match input.path {
        Some(_) => input.replace(&repaired)?,
        None => out.write_all(&input.encode(&repaired)?)?,
    }
    let level = if repair.loses_input() { "warning" } else { "note" };
    tell(level, &format!("{} ({})", repair.title, repair.remarks().join("; ")));
    Ok(Status::Success)
}

fn text(source: &Source, Listed { conflict, repairs, is_served_above, number }: &Listed) -> String {
    let LineColumn { line, column } = source.position(conflict.range.start());
    let mut text =
        format!("{}:{line}:{column}: {}\n\n", source.input.name, ide::abridged(&conflict.message));
    if *is_served_above {
        text += "  A repair above serves for this too.\n\n";
    } else if repairs.found.is_empty() {
        text += &format!("  {}\n\n", repairs.excuse());
    }
    for (repair, number) in repairs.found.iter().zip(*number..) {
        text +=
            &format!("{number:>3}. {}\n     It {}.\n", repair.title, repair.remarks().join("; "));
        text.extend(repair.assurance().map(|it| format!("     {it}\n")));
        let lines = ide::changed_lines(&source.input.text, &repair.edits);
        for line in lines.iter().take(MOST_LINES_SHOWN) {
            text += format!("       {}", line.replace('\t', "    ")).trim_end();
            text.push('\n');
        }
        if let Some(more @ 1..) = lines.len().checked_sub(MOST_LINES_SHOWN) {
            text += &format!("       and {}\n", count(more, "more line"));
        }
        text.push('\n');
    }
    text
}

fn json(source: &Source, Listed { conflict, repairs, number, .. }: &Listed) -> Value {
    let listed = repairs.found.iter().zip(*number..).map(|(repair, number)| {
        let mut value = json!({ "number": number, "title": repair.title });
        match &repair.effect {
            RepairEffect::Keeps => value["effect"] = "keeps".into(),
            RepairEffect::Picks { tree } => {
                value["effect"] = "picks".into();
                value["tree"] = tree.as_str().into();
            }
            RepairEffect::Rejects { tokens, .. } => {
                value["effect"] = "rejects".into();
                value["sentence"] = tokens.as_slice().into();
            }
        }
        value["searched"] = json!({ "exhaustive_length": repair.reach.exhaustive_length, "aimed_sentences": repair.reach.aimed_sentences });
value["caveats"] = repair.caveats.as_slice().into();
        let edits = repair.edits.iter().map(|edit| {
            let mut place = source.place(edit.range);
            place["text"] = edit.text.as_str().into();
            place
        });
        value["edits"] = edits.collect();
        value
    });
    let mut value = source.summary(conflict);
    value["repairs"] = listed.collect();
    value
}
