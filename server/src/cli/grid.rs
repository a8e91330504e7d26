//! Rows of text as a plain grid, Markdown or CSV. The first row is the header. Cells are escaped,
//! so that none is read as markup or as a formula.

use std::io::{self, Write};

use super::render::printable;

pub fn text(rows: &[Vec<String>], out: &mut impl Write) -> io::Result<()> {
    out.write_all(printable(&ide::grid(rows)).as_bytes())
}

fn joined(row: &[String], escape: impl Fn(&str) -> String, separator: &str) -> String {
    row.iter().map(|cell| escape(&printable(cell))).collect::<Vec<_>>().join(separator)
}

pub fn markdown(rows: impl Iterator<Item = Vec<String>>, out: &mut impl Write) -> io::Result<()> {
    let escape = |cell: &str| {
        cell.chars()
            .flat_map(|it| "\\`*_[]<>|&~$!#:@".contains(it).then_some('\\').into_iter().chain([it]))
            .collect()
    };
    for (at, row) in rows.enumerate() {
        writeln!(out, "| {} |", joined(&row, escape, " | "))?;
        if at == 0 {
            writeln!(out, "|{}", " --- |".repeat(row.len()))?;
        }
    }
    Ok(())
}

pub fn csv(rows: impl Iterator<Item = Vec<String>>, out: &mut impl Write) -> io::Result<()> {
    let escape = |cell: &str| {
        // A spreadsheet would run this as a formula. A lone operator it leaves alone.
        let guard =
            if cell.starts_with(['=', '+', '-', '@']) && cell.contains(char::is_alphanumeric) {
                "'"
            } else {
                ""
            };
        if cell.contains([',', '"', '\n']) {
            format!("\"{guard}{}\"", cell.replace('"', "\"\""))
        } else {
            format!("{guard}{cell}")
        }
    };
    for row in rows {
        write!(out, "{}\r\n", joined(&row, escape, ","))?;
    }
    Ok(())
}
