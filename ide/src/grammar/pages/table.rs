//! The parsing table, with its conflicts marked.

use std::collections::BTreeSet;

use grammar_analysis::classes::{Column, Entry, Parser, Row, RowHead};
use grammar_analysis::{END, ParserClass};

use super::{ShownGrammar, conflicts};
use crate::db::ClassParser;
use crate::grammar::reports::table::{self, RowTitle, column_order, row_title};
use crate::page::{Cell, Tone};
use crate::sheet::{DIAGRAM, Filled, Sheet};

pub(super) fn show<'db>(mut shown: ShownGrammar<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let (class, built) = shown.choose_parser(sheet, |_| true)?;
    let columns = columns(shown, built);
    let focus = conflicts::above_table(shown, class, built, sheet);
    let titles = columns.iter().map(|column| match column {
        Column::Lookahead(word) => shown.spelling.lookahead(word, class.k()),
        Column::Goto(rule) => shown.spelling.name(*rule).to_owned(),
    });
    let titles = [String::new()].into_iter().chain(titles).collect();
    sheet.long_table(format!("{class} table"), titles, built.parser.row_count(), focus, |wanted| {
        let rows =
            built.parser.rows(wanted.clone()).zip(wanted).map(|(Row { head, entries }, row)| {
                let mut cells = vec![Cell::default(); 1 + columns.len()];
                cells[0] = head_cell(shown, class, built, row, head);
                for cell in entries.chunk_by(|(one, _), (other, _)| one == other) {
                    let (column, _) = &cell[0];
                    if let Ok(at) =
                        columns.binary_search_by_key(&column_order(column), column_order)
                    {
                        cells[at + 1] = body_cell(shown, class, row, cell);
                    }
                }
                cells
            });
        rows.collect()
    });
    Ok(())
}

fn columns(shown: ShownGrammar, built: &ClassParser) -> Vec<Column> {
    let grammar = shown.spelling.grammar;
    let all: BTreeSet<_> = match built.parser {
        // Reading every row would cost more than building the table.
        Parser::Lr(_) => {
            let tokens =
                grammar.terminals.indices().map(|it| Vec::from_iter((it != END).then_some(it)));
            tokens.map(Column::Lookahead).chain(grammar.nonterminals().map(Column::Goto)).collect()
        }
        _ => {
            let entries = built.parser.rows(0..usize::MAX).flat_map(|row| row.entries);
            entries.map(|(column, _)| column).collect()
        }
    };
    let mut columns = Vec::from_iter(all);
    columns.sort_by(|one, other| column_order(one).cmp(&column_order(other)));
    columns
}

fn head_cell<'db>(
    shown: ShownGrammar<'db>,
    class: ParserClass,
    built: &'db ClassParser,
    row: usize,
    head: RowHead,
) -> Cell {
    let home = match head {
        RowHead::Rule(rule) | RowHead::Local { rule, .. } => shown.home(rule),
        _ => None,
    };
    let RowTitle { name, items } = row_title(shown.spelling_for(built), class, row, head);
    let cell = Cell {
        tooltip: (!items.is_empty()).then(|| items.join("\n")),
        ..Cell::from(name).at(home)
    };
    if class.is_lr() { cell.setting("page", DIAGRAM).setting("state", row) } else { cell }
}

fn body_cell(
    shown: ShownGrammar,
    class: ParserClass,
    row: usize,
    entries: &[(Column, Entry)],
) -> Cell {
    let actions = || entries.iter().map(|&(_, entry)| entry);
    let texts: Vec<_> = actions().map(|entry| table::abbreviation(entry).to_string()).collect();
    let productions: Vec<_> = actions().filter_map(|it| it.production()).collect();
    let mut cell = Cell::from(texts.join("/"));
    if let Some(&last) = productions.last() {
        let rules: Vec<_> = productions.iter().map(|&it| shown.spelling.production(it)).collect();
        // A textbook's LL table holds the alternatives themselves.
        if !class.is_lr() {
            cell.text = rules.join(" / ");
        }
        cell = cell.explained(rules.join("\n")).at(shown.place(last));
    }
    match &entries[0] {
        (column, _) if actions().filter(|&it| it != Entry::Error).count() > 1 => {
            cell.toned(Tone::Bad).setting("conflict", conflicts::key(row, column))
        }
        (_, Entry::Accept) => cell.toned(Tone::Good),
        (_, Entry::Goto(_)) => cell.toned(Tone::Faint),
        _ => cell,
    }
}
