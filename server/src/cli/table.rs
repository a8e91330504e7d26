//! `sentential table`

use std::io::{self, Write};

use anyhow::Result;
use ide::{ParserClass, TableEntry, TableReport, TableRow, count};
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

/// A cell that is not empty.
struct Cell<'a> {
    row: &'a TableRow,
    column: usize,
    /// The part of the row's entries that has this column.
    entries: &'a [TableEntry],
}

impl Cell<'_> {
    fn is_conflict(&self) -> bool {
        self.entries.iter().filter(|entry| !entry.is_error()).count() > 1
    }

    fn words(&self) -> Vec<String> {
        self.entries.iter().map(TableEntry::to_string).collect()
    }
}

fn cells(row: &TableRow) -> impl Iterator<Item = Cell<'_>> {
    row.entries.chunk_by(|one, next| one.column == next.column).map(move |entries| Cell {
        row,
        column: entries[0].column as usize,
        entries,
    })
}

fn conflicts(table: &TableReport) -> impl Iterator<Item = Cell<'_>> {
    table.rows.iter().flat_map(cells).filter(Cell::is_conflict)
}

/// The rows are written one by one, since a real grammar has a million cells.
fn json(table: &TableReport, out: &mut impl Write) -> io::Result<()> {
    let conflicts = conflicts(table).map(|cell| {
        let column = &table.columns[cell.column];
        json!({ "row": cell.row.name, "column": column, "entries": cell.words() })
    });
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
        for (at, entry) in row.entries.iter().enumerate() {
            let separator = if at > 0 { "," } else { "" };
            write!(out, r#"{separator}[{},"{entry}"]"#, entry.column)?;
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
    for cell in conflicts(table) {
        let column = &table.columns[cell.column];
        line(format!("  in {noun} {} on {column}: {}", cell.row.name, cell.words().join(" or ")))?;
    }
    for objection in &table.objections {
        line(format!("Not {class}: {objection}"))?;
    }
    line("\nRules".to_owned())?;
    for (rule, number) in table.rules.iter().zip(1..) {
        line(format!("{number:>4}  {rule}"))?;
    }
    let is_grid = table.columns.len() <= WIDEST_GRID;
    for row in table.rows.iter().filter(|row| !is_grid || !row.items.is_empty()) {
        line(format!("\n{} {}", if class.is_lr() { "State" } else { "Row" }, row.name))?;
        for item in &row.items {
            line(format!("  {item}"))?;
        }
        if !is_grid {
            for cell in cells(row) {
                line(format!("    {}  {}", table.columns[cell.column], cell.words().join("/")))?;
            }
        }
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
        for cell in cells(row) {
            texts[cell.column + 1] = cell.words().join("/");
        }
        texts
    });
    let header = [String::new()].into_iter().chain(table.columns.iter().cloned()).collect();
    [header].into_iter().chain(rows)
}
