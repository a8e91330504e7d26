//! A table as LaTeX, which pdflatex compiles whatever its cells hold.

use std::io::{self, Write};

use ide::Typesetter;

use super::tell;

/// TeX keeps a whole `tabular` in its fixed memory, so a larger table is cut into tiles.
const MOST_CELLS: usize = 5000;
/// A tile fits on a page, if its symbols are short.
const TILE_ROWS: usize = 40;
const TILE_COLUMNS: usize = 10;

/// The first row and the first column are headings.
pub fn table(rows: impl Iterator<Item = Vec<String>>, out: &mut impl Write) -> io::Result<()> {
    let mut typesetter = Typesetter::default();
    let rows: Vec<Vec<_>> =
        rows.map(|row| row.iter().map(|cell| typesetter.text(cell)).collect()).collect();
    let Some((header, body)) = rows.split_first() else { return Ok(()) };
    for definition in &typesetter.definitions {
        writeln!(out, "{definition}%")?;
    }
    let columns: Vec<_> = (1..header.len()).collect();
    if body.len() * columns.len() <= MOST_CELLS {
        tabular(header, body, &columns, out)?;
    } else {
        tiles(header, body, &columns, out)?;
        tell("note", "The table is too large for one `tabular`, so it is cut into several.");
    }
    if let Some(note) = typesetter.stand_in_note() {
        tell("note", &note);
    }
    Ok(())
}

/// Each tile repeats the headings. Those without an entry are left out.
fn tiles(
    header: &[String],
    body: &[Vec<String>],
    columns: &[usize],
    out: &mut impl Write,
) -> io::Result<()> {
    for rows in body.chunks(TILE_ROWS) {
        for columns in columns.chunks(TILE_COLUMNS) {
            if rows.iter().any(|row| columns.iter().any(|&column| !row[column].is_empty())) {
                tabular(header, rows, columns, out)?;
                writeln!(out, r"\par\medskip")?;
            }
        }
    }
    Ok(())
}

fn tabular(
    header: &[String],
    rows: &[Vec<String>],
    columns: &[usize],
    out: &mut impl Write,
) -> io::Result<()> {
    let line = |row: &[String]| {
        let cells = [0].iter().chain(columns).map(|&column| row[column].as_str());
        cells.collect::<Vec<_>>().join(" & ")
    };
    writeln!(out, r"\begin{{tabular}}{{l|{}}}", "c".repeat(columns.len()))?;
    writeln!(out, r"{} \\ \hline", line(header))?;
    for row in rows {
        writeln!(out, r"{} \\", line(row))?;
    }
    writeln!(out, r"\end{{tabular}}")
}
