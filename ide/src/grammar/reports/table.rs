//! The table of any class of parser.

use std::fmt;

use grammar_analysis::ParserClass;
use grammar_analysis::classes::{Column, Entry, Row, RowHead};
use model::grammar::spelling::Spelling;
use model::limits;
use model::wording::sentence;
use rustc_hash::FxHashMap;
use salsa::Database;

use crate::db::{self, ClassParser, GrammarDef};
use crate::grammar::dispute;
use crate::language::report::{ReportError, gave_up};

#[derive(Debug)]
pub struct TableReport {
    pub class: ParserClass,
    /// As Bison counts: per cell, one for a shift, and one for each reduction after the first.
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    /// Why the grammar is not in the class, by cause.
    pub objections: Vec<String>,
    /// Rule 1 comes first.
    pub rules: Vec<String>,
    pub columns: Vec<String>,
    pub rows: Vec<TableRow>,
}

#[derive(Debug)]
pub struct TableRow {
    pub name: String,
    /// An LR state's kernel, or what an LL(k) row stands for and leads to.
    pub items: Vec<String>,
    /// By column. Of several entries in one column, the parser takes the first.
    pub entries: Vec<TableEntry>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TableEntry {
    /// A place in [`TableReport::columns`].
    pub column: u32,
    action: Entry,
}

impl TableEntry {
    /// The error that `%nonassoc` asks for, which conflicts with nothing.
    pub fn is_error(self) -> bool {
        self.action == Entry::Error
    }
}

impl fmt::Display for TableEntry {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        abbreviation(self.action).fmt(formatter)
    }
}

/// As textbooks write it in a cell, such as `s4` or `r2`.
pub(crate) fn abbreviation(entry: Entry) -> impl fmt::Display {
    fmt::from_fn(move |formatter| match entry {
        Entry::Shift(state) => write!(formatter, "s{state}"),
        Entry::Reduce(rule) => write!(formatter, "r{}", rule.raw() + 1),
        Entry::Expand(rule) => write!(formatter, "{}", rule.raw() + 1),
        Entry::Goto(state) => write!(formatter, "{state}"),
        Entry::Relation(relation) => write!(formatter, "{}", relation.sign()),
        Entry::Accept => formatter.write_str("acc"),
        Entry::Error => formatter.write_str("err"),
    })
}

pub(super) fn built_parser<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    class: ParserClass,
) -> Result<&'db ClassParser, ReportError> {
    db::class_parser(db, def, class).as_ref().map_err(|_| too_large(class))
}

pub(crate) fn too_large(class: ParserClass) -> ReportError {
    gave_up(&format!("The {class} table is too large to build."))
}

/// Tokens come first, then the end of input, then nonterminals.
pub(crate) fn column_order(column: &Column) -> (bool, &Column) {
    (!matches!(column, Column::Lookahead(word) if !word.is_empty()), column)
}

pub(crate) fn table(
    db: &dyn Database,
    def: GrammarDef,
    class: ParserClass,
) -> Result<TableReport, ReportError> {
    let def = db::for_class(db, def, class);
    let built = built_parser(db, def, class)?;
    let own = Spelling::of(def.model(db));
    let spelling = Spelling { grammar: built.parser.grammar().unwrap_or(own.grammar), ..own };
    let mut report = TableReport {
        class,
        shift_reduce: 0,
        reduce_reduce: 0,
        objections: built
            .disputes
            .iter()
            .take(limits::CONFLICTS_SHOWN)
            .map(|it| dispute::explain(db, def, class, built, it))
            .collect(),
        rules: own.grammar.productions().indices().map(|it| own.production(it)).collect(),
        columns: Vec::new(),
        rows: Vec::new(),
    };
    // Columns are numbered as they turn up, and put in order afterwards.
    let mut numbers = FxHashMap::default();
    for (at, Row { head, entries }) in built.parser.rows(0..usize::MAX).enumerate() {
        for cell in entries.chunk_by(|(one, _), (other, _)| one == other) {
            let reductions =
                cell.iter().filter(|(_, entry)| matches!(entry, Entry::Reduce(_))).count();
            let shifts = matches!(cell[0], (_, Entry::Shift(_) | Entry::Accept));
            report.shift_reduce += usize::from(shifts && reductions > 0);
            report.reduce_reduce += reductions.saturating_sub(1);
        }
        let numbered = entries.into_iter().map(|(column, entry)| {
            let next = numbers.len() as u32;
            TableEntry { column: *numbers.entry(column).or_insert(next), action: entry }
        });
        let RowTitle { name, items } = row_title(spelling, class, at, head);
        report.rows.push(TableRow { name, items, entries: numbered.collect() });
    }
    let mut sorted = Vec::from_iter(numbers);
    sorted.sort_by(|(one, _), (other, _)| column_order(one).cmp(&column_order(other)));
    let mut places = vec![0; sorted.len()];
    for ((column, number), place) in sorted.into_iter().zip(0..) {
        places[number as usize] = place;
        report.columns.push(match column {
            Column::Lookahead(word) => own.lookahead(&word, class.k()),
            Column::Goto(rule) => own.name(rule).to_owned(),
        });
    }
    // Two operators of EBNF may read alike, but scripts find rows and columns by their names.
    if own.operators.is_some() {
        number_namesakes(report.columns.iter_mut());
        number_namesakes(report.rows.iter_mut().map(|row| &mut row.name));
    }
    for row in &mut report.rows {
        for entry in &mut row.entries {
            entry.column = places[entry.column as usize];
        }
        row.entries.sort_by_key(|entry| entry.column);
    }
    Ok(report)
}

fn number_namesakes<'a>(names: impl Iterator<Item = &'a mut String>) {
    let mut counts = FxHashMap::default();
    for name in names {
        let count = *counts.entry(name.clone()).and_modify(|it| *it += 1).or_insert(1);
        if count > 1 {
            *name += &format!(" #{count}");
        }
    }
}

/// The fields of a [`TableRow`] that do not depend on its entries.
pub(crate) struct RowTitle {
    pub name: String,
    pub items: Vec<String>,
}

pub(crate) fn row_title(
    spelling: Spelling,
    class: ParserClass,
    at: usize,
    head: RowHead,
) -> RowTitle {
    let of_symbol = |name: &str| RowTitle { name: name.to_owned(), items: Vec::new() };
    match head {
        RowHead::State(number, kernel) => RowTitle {
            name: number.to_string(),
            items: kernel.into_iter().map(|(it, dot)| spelling.item(it, Some(dot))).collect(),
        },
        RowHead::Rule(rule) => of_symbol(spelling.name(rule)),
        RowHead::Token(token) => of_symbol(spelling.name(token)),
        RowHead::Local { rule, follow, uses } => {
            let follow: Vec<_> =
                follow.iter().map(|it| spelling.lookahead(it, class.k())).collect();
            let expansions = uses.into_iter().map(|(production, rows)| {
                let mut rows = rows.into_iter().map(|row| format!("T{row}"));
                let body = spelling.grammar[production].rhs.iter().map(|&symbol| {
                    let row = symbol.nonterminal().and_then(|_| rows.next());
                    row.unwrap_or_else(|| spelling.name(symbol).to_owned())
                });
                let body: Vec<_> = body.collect();
                format!(
                    "{}: {}",
                    production.raw() + 1,
                    sentence(body.iter().map(String::as_str), usize::MAX)
                )
            });
            let context = format!("T({}, {{{}}})", spelling.name(rule), follow.join(", "));
            RowTitle {
                name: format!("T{at}"),
                items: [context].into_iter().chain(expansions).collect(),
            }
        }
    }
}
