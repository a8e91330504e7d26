//! `sentential table`

use std::io::{self, Write};

use anyhow::Result;
use ide::{Entry, ParserClass, Row, TableReport, count};
use serde_json::json;

use super::render::printable;
use super::subject::Subject;
use super::{Status, grid, latex};

/// A wider table is listed row by row.
const WIDEST_GRID: usize = 30;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Markdown,
    Csv,
    Latex,
}

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    subject: Subject,
    /// The class, such as 'll(2)' or 'lalr(1)'. By default the grammar's own, or else LALR(1)
    #[arg(long)]
    parser: Option<ParserClass>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub fn run(arguments: Arguments, out: &mut impl Write) -> Result<Status> {
    arguments.subject.report(
        |analysis, file, name| analysis.table(file, name, arguments.parser),
        |table| {
            match arguments.format {
                Format::Text => text(&table, out),
                Format::Json => json(&table, out),
                Format::Markdown => grid::markdown(full_rows(&table), out),
                Format::Csv => grid::csv(full_rows(&table), out),
                Format::Latex => latex::table(full_rows(&table), out),
            }?;
            Ok(Status::Success)
        },
    )
}

/// Each cell that is not empty, with its column.
fn cells(row: &Row) -> impl Iterator<Item = (usize, &[(u32, Entry)])> {
    row.entries.chunk_by(|a, b| a.0 == b.0).map(|cell| (cell[0].0 as usize, cell))
}

fn conflicts(table: &TableReport) -> impl Iterator<Item = (&Row, &str, &[(u32, Entry)])> {
    let all =
        table.rows.iter().flat_map(|row| cells(row).map(move |(column, cell)| (row, column, cell)));
    let is_conflict = |cell: &[(u32, Entry)]| cell.iter().filter(|it| !it.1.is_error()).count() > 1;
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
        "objections": table.objections,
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
    let class = table.class;
    let noun = if table.class.is_lr() { "state" } else { "row" };
    let summary = match class.is_lr() {
        true => format!(
            "{} shift/reduce and {} reduce/reduce conflicts",
            table.shift_reduce, table.reduce_reduce
        ),
        false => count(conflicts(table).count(), "conflict"),
    };
    line(format!("{class}: {}, {summary}", count(table.rows.len(), noun)))?;
    conflicts(table).try_for_each(|(row, column, cell)| {
        line(format!("  in {noun} {} on {column}: {}", row.name, words(cell).join(" or ")))
    })?;
    table.objections.iter().try_for_each(|objection| line(format!("Not {class}: {objection}")))?;
    line("\nRules".to_owned())?;
    table
        .rules
        .iter()
        .zip(1..)
        .try_for_each(|(rule, number)| line(format!("{number:>4}  {rule}")))?;
    let is_grid = table.columns.len() <= WIDEST_GRID;
    for row in table.rows.iter().filter(|row| !is_grid || !row.items.is_empty()) {
        line(format!("\n{} {}", if class.is_lr() { "State" } else { "Row" }, row.name))?;
        row.items.iter().try_for_each(|item| line(format!("  {item}")))?;
        cells(row).filter(|_| !is_grid).try_for_each(|(column, cell)| {
            line(format!("    {}  {}", table.columns[column], words(cell).join("/")))
        })?;
    }
    if is_grid {
        line(String::new())?;
        grid::text(&full_rows(table).collect::<Vec<_>>(), out)?;
    }
    Ok(())
}

/// With the empty cells, a header row and a header column.
fn full_rows(table: &TableReport) -> impl Iterator<Item = Vec<String>> {
    let rows = table.rows.iter().map(|row| {
        let mut texts = vec![String::new(); 1 + table.columns.len()];
        texts[0].clone_from(&row.name);
        cells(row).for_each(|(column, cell)| texts[column + 1] = words(cell).join("/"));
        texts
    });
    [[String::new()].into_iter().chain(table.columns.iter().cloned()).collect()]
        .into_iter()
        .chain(rows)
}
