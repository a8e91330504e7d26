//! `sentential table`

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use ide::{Entry, ParserClass, Row, TableReport, count};
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::input::Input;
use super::render::printable;
use super::{Format, Status, refuse};

/// A wider table is listed row by row.
const WIDEST_GRID: usize = 30;

#[derive(clap::Args)]
pub struct Arguments {
    file: PathBuf,
    /// The class of parser, such as 'lalr(1)'
    #[arg(long)]
    parser: Option<ParserClass>,
    /// The grammar, where the file has several
    #[arg(long)]
    name: Option<String>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub fn run(arguments: Arguments, out: &mut impl Write) -> Result<Status> {
    let input = Input::read(&arguments.file)?;
    let (host, file) = input.load();
    match (
        host.analysis().table(file, arguments.name.as_deref(), arguments.parser)?,
        arguments.format,
    ) {
        (Ok(table), Format::Text) => text(&table, out)?,
        (Ok(table), Format::Json) => json(&table, out)?,
        (Err(error), _) => return Ok(refuse(&input, error)),
    }
    Ok(Status::Success)
}

/// Each cell that is not empty, with its column.
fn cells(row: &Row) -> impl Iterator<Item = (usize, &[(u32, Entry)])> {
    row.entries.chunk_by(|a, b| a.0 == b.0).map(|cell| (cell[0].0 as usize, cell))
}

fn conflicts(table: &TableReport) -> impl Iterator<Item = (&Row, &str, &[(u32, Entry)])> {
    let all =
        table.rows.iter().flat_map(|row| cells(row).map(move |(column, cell)| (row, column, cell)));
    let is_conflict =
        |cell: &[(u32, Entry)]| cell.iter().filter(|it| it.1 != Entry::Error).count() > 1;
    all.filter(move |it| is_conflict(it.2))
        .map(|(row, column, cell)| (row, table.columns[column].as_str(), cell))
}

fn words(cell: &[(u32, Entry)]) -> Vec<String> {
    cell.iter().map(|entry| entry.1.to_string()).collect()
}

/// The rows are written one by one, since a real grammar has a million cells.
fn json(table: &TableReport, out: &mut impl Write) -> io::Result<()> {
    let conflicts = conflicts(table).map(
        |(row, column, cell)| json!({ "row": row.name, "column": column, "entries": words(cell) }),
    );
    let head = json!({
        "parser": table.class.to_string(),
        "states": table.rows.len(),
        "shift_reduce": table.shift_reduce,
        "reduce_reduce": table.reduce_reduce,
        "conflicts": conflicts.collect::<Vec<_>>(),
        "rules": table.rules,
        "columns": table.columns,
    });
    write!(out, r#"{},"rows":["#, head.to_string().strip_suffix('}').unwrap_or_default())?;
    for (at, row) in table.rows.iter().enumerate() {
        write!(
            out,
            r#"{}{{"name":{},"items":{},"cells":["#,
            if at > 0 { "," } else { "" },
            json!(row.name),
            json!(row.items)
        )?;
        for (at, (column, entry)) in row.entries.iter().enumerate() {
            write!(out, r#"{}[{column},"{entry}"]"#, if at > 0 { "," } else { "" })?;
        }
        write!(out, "]}}")?;
    }
    writeln!(out, "]}}")
}

fn text(table: &TableReport, out: &mut impl Write) -> io::Result<()> {
    let mut line = |text: String| writeln!(out, "{}", printable(text.trim_end()));
    let (states, class) = (count(table.rows.len(), "state"), table.class);
    line(format!(
        "{class}: {states}, {} shift/reduce and {} reduce/reduce conflicts",
        table.shift_reduce, table.reduce_reduce
    ))?;
    for (row, column, cell) in conflicts(table) {
        line(format!("  in state {} on {column}: {}", row.name, words(cell).join(" or ")))?;
    }
    line("\nRules".to_owned())?;
    table
        .rules
        .iter()
        .zip(1..)
        .try_for_each(|(rule, number)| line(format!("{number:>4}  {rule}")))?;
    let is_grid = table.columns.len() <= WIDEST_GRID;
    for row in table.rows.iter().filter(|row| !is_grid || !row.items.is_empty()) {
        line(format!("\nState {}", row.name))?;
        row.items.iter().try_for_each(|item| line(format!("  {item}")))?;
        cells(row).filter(|_| !is_grid).try_for_each(|(column, cell)| {
            line(format!("    {}  {}", table.columns[column], words(cell).join("/")))
        })?;
    }
    if is_grid {
        let grid = grid(table);
        let widths: Vec<_> = (0..grid[0].len())
            .map(|at| grid.iter().map(|row| row[at].width()).max().unwrap_or(0))
            .collect();
        line(String::new())?;
        for row in grid {
            line(
                row.iter()
                    .zip(&widths)
                    .map(|(cell, width)| format!("{cell}{}", " ".repeat(width + 2 - cell.width())))
                    .collect(),
            )?;
        }
    }
    Ok(())
}

/// With a header row and a header column.
fn grid(table: &TableReport) -> Vec<Vec<String>> {
    let rows = table.rows.iter().map(|row| {
        let mut texts = vec![String::new(); 1 + table.columns.len()];
        texts[0].clone_from(&row.name);
        cells(row).for_each(|(column, cell)| texts[column + 1] = words(cell).join("/"));
        texts
    });
    [[String::new()].into_iter().chain(table.columns.iter().cloned()).collect()]
        .into_iter()
        .chain(rows)
        .collect()
}
