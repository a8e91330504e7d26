//! A grammar's conflicts: their own page, and what the overview and the table say of them.

mod in_words;
mod listing;
mod repairs;

use grammar_analysis::classes::Column;
use grammar_analysis::counterexample::Kind;
use grammar_analysis::lr::{Clash, Table};
use grammar_analysis::{END, ParserClass};

use self::listing::Listing;
use super::{CONFLICTS, ShownGrammar};
use crate::db::ClassParser;
use crate::grammar::view::GrammarView;
use crate::page::{Cell, Tone, View};
use crate::sheet::{Filled, Sheet};

/// Names a cell in the input `conflict`.
pub(super) fn key(row: usize, column: &Column) -> String {
    let Column::Lookahead(word) = column else { return row.to_string() };
    word.iter().fold(row.to_string(), |key, token| format!("{key} {}", token.raw()))
}

fn row_of(table: &Table, clash: Clash) -> usize {
    table.number(clash.state).unwrap_or_default() as usize
}

fn key_of(table: &Table, clash: Clash) -> String {
    let lookahead = Vec::from_iter((clash.token != END).then_some(clash.token));
    key(row_of(table, clash), &Column::Lookahead(lookahead))
}

/// The inputs that show `clash`, whatever the workbench shows now.
pub(crate) fn link(view: GrammarView, table: &Table, clash: Clash) -> Vec<(&'static str, String)> {
    vec![
        ("name", view.source.heading.name.as_deref().unwrap_or_default().to_owned()),
        ("page", CONFLICTS.to_owned()),
        ("parser", view.lr_class().to_string()),
        ("conflict", key_of(table, clash)),
    ]
}

pub(super) fn show<'db>(mut shown: ShownGrammar<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let (class, built) = shown.choose_parser(sheet, |_| true)?;
    if built.disputes.is_empty() {
        say_none(built, sheet);
    } else if let Some(listing) = Listing::new(shown, class) {
        let picked = listing.picked(sheet).unwrap_or(listing.first());
        listing.list(picked, sheet);
        listing.explain(picked, sheet);
    } else {
        in_words::all(shown, class, built, sheet);
    }
    Ok(())
}

fn say_none(built: &ClassParser, sheet: &mut Sheet) {
    let is_helped = built.parser.relies_on_precedence();
    let help = if is_helped { ", with the help of precedences" } else { "" };
    sheet.say(Tone::Good, format!("No conflicts{help}."));
}

/// Explains the conflict that is picked, and returns its row.
pub(super) fn above_table<'db>(
    shown: ShownGrammar<'db>,
    class: ParserClass,
    built: &'db ClassParser,
    sheet: &mut Sheet,
) -> Option<usize> {
    if built.disputes.is_empty() {
        say_none(built, sheet);
        return None;
    }
    let Some(listing) = Listing::new(shown, class) else {
        return in_words::first(shown, class, built, sheet);
    };
    sheet.add("", View::Buttons(vec![to_page(listing.extent(), class)]));
    let picked = listing.picked(sheet)?;
    listing.explain(picked, sheet);
    Some(row_of(listing.table(), picked.clash))
}

fn to_page(text: String, class: ParserClass) -> Cell {
    Cell::from(text).setting("page", CONFLICTS).setting("parser", class)
}

/// A conflict that the overview has drawn.
pub(super) struct Pictured {
    pub kind: Kind,
    /// It leads to the page of conflicts.
    pub button: Cell,
}

/// Draws the trees of the diagnosed conflict at the cursor, or else of the first.
pub(super) fn picture(shown: ShownGrammar, sheet: &mut Sheet) -> Option<Pictured> {
    let class = shown.view.filter(GrammarView::aims_for_lr)?.lr_class();
    let listing = Listing::new(shown.for_class(class), class)?;
    let found = listing.example(listing.at_cursor(sheet).unwrap_or(listing.first())).ok()?;
    listing.draw(&found, sheet);
    let button = to_page(format!("{}, with repairs", listing.extent()), class);
    Some(Pictured { kind: found.kind, button })
}
