//! The parsing table, with its conflicts marked.

use std::collections::BTreeSet;

use grammar_analysis::classes::{Column, Entry, Parser, RowHead};
use grammar_analysis::{END, ParserClass};

use super::{ShownGrammar, conflicts};
use crate::db::ClassParser;
use crate::grammar::reports::table::describe;
use crate::page::{Cell, Tone};
use crate::sheet::{DIAGRAM, Filled, Sheet};

pub(super) fn show<'db>(mut subject: ShownGrammar<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let (class, built) = subject.choose_parser(sheet, |_| true)?;
    let columns = columns(subject, built);
    let focus = conflicts::show(subject, class, built, sheet);
    let titles = columns.iter().map(|column| match column {
        Column::Lookahead(word) => subject.spelling.lookahead(word, class.k()),
        Column::Goto(rule) => subject.spelling.name(*rule).to_owned(),
    });
    let titles = [String::new()].into_iter().chain(titles).collect();
    sheet.long_table(format!("{class} table"), titles, built.parser.row_count(), focus, |wanted| {
        let rows = built.parser.rows(wanted.clone()).zip(wanted).map(|((head, entries), row)| {
            let mut cells = vec![Cell::default(); 1 + columns.len()];
            cells[0] = head_cell(subject, class, built, row, head);
            for cell in entries.chunk_by(|one, other| one.0 == other.0) {
                if let Ok(at) = columns.binary_search_by_key(&order(&cell[0].0), order) {
                    cells[at + 1] = body_cell(subject, class, row, cell);
                }
            }
            cells
        });
        rows.collect()
    });
    Ok(())
}

/// Tokens, then the end of input, then nonterminals.
fn order(column: &Column) -> (bool, &Column) {
    (!matches!(column, Column::Lookahead(word) if !word.is_empty()), column)
}

fn columns(subject: ShownGrammar, built: &ClassParser) -> Vec<Column> {
    let grammar = subject.spelling.grammar;
    let all: BTreeSet<_> = match built.parser {
        // Reading every row would cost more than building the table.
        Parser::Lr(_) => {
            let tokens =
                grammar.terminals.indices().map(|it| Vec::from_iter((it != END).then_some(it)));
            tokens.map(Column::Lookahead).chain(grammar.nonterminals().map(Column::Goto)).collect()
        }
        _ => built.parser.rows(0..usize::MAX).flat_map(|it| it.1).map(|it| it.0).collect(),
    };
    let mut columns = Vec::from_iter(all);
    columns.sort_by(|one, other| order(one).cmp(&order(other)));
    columns
}

fn head_cell<'db>(
    subject: ShownGrammar<'db>,
    class: ParserClass,
    built: &'db ClassParser,
    row: usize,
    head: RowHead,
) -> Cell {
    let home = match head {
        RowHead::Rule(rule) | RowHead::Local { rule, .. } => subject.home(rule),
        _ => None,
    };
    let (name, items) = describe(subject.spelling_for(built), class, row, head);
    let cell = Cell {
        tooltip: (!items.is_empty()).then(|| items.join("\n")),
        ..Cell::from(name).at(home)
    };
    if class.is_lr() { cell.setting("page", DIAGRAM).setting("state", row) } else { cell }
}

fn body_cell(
    subject: ShownGrammar,
    class: ParserClass,
    row: usize,
    entries: &[(Column, Entry)],
) -> Cell {
    let texts: Vec<_> = entries.iter().map(|it| crate::Entry(it.1).to_string()).collect();
    let productions: Vec<_> = entries.iter().filter_map(|it| it.1.production()).collect();
    let mut cell = Cell::from(texts.join("/"));
    if let Some(&last) = productions.last() {
        let rules: Vec<_> = productions.iter().map(|&it| subject.spelling.production(it)).collect();
        // A textbook's LL table holds the alternatives themselves.
        if !class.is_lr() {
            cell.text = rules.join(" / ");
        }
        cell = cell.explained(rules.join("\n")).at(subject.place(last));
    }
    match &entries[0] {
        (column, _) if entries.iter().filter(|it| it.1 != Entry::Error).count() > 1 => {
            cell.toned(Tone::Bad).setting("conflict", conflicts::key(row, column))
        }
        (_, Entry::Accept) => cell.toned(Tone::Good),
        (_, Entry::Goto(_)) => cell.toned(Tone::Faint),
        _ => cell,
    }
}
