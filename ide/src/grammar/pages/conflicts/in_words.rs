//! The conflicts of a class that may have no pair of trees to show, such as LL(1) or SLR(1).

use grammar_analysis::classes::Dispute;
use grammar_analysis::{ParserClass, ProductionId};
use model::wording::capitalized;

use super::{key, to_page};
use crate::db::ClassParser;
use crate::grammar::dispute;
use crate::grammar::pages::ShownGrammar;
use crate::page::{Cell, View};
use crate::sheet::Sheet;

const MOST_ABOVE_TABLE: usize = 3;

/// The cell of the table that the user has clicked.
struct PickedCell {
    row: usize,
    productions: Vec<ProductionId>,
}

/// `wanted` is a [`key`].
fn picked_cell(built: &ClassParser, wanted: &str) -> Option<PickedCell> {
    let row: usize = wanted.split(' ').next()?.parse().ok()?;
    let entries = built.parser.rows(row..row.saturating_add(1)).next()?.entries;
    let in_cell = entries.into_iter().filter(|(column, _)| key(row, column) == wanted);
    let productions = in_cell.filter_map(|(_, entry)| entry.production()).collect();
    Some(PickedCell { row, productions })
}

pub(super) fn all(shown: ShownGrammar, class: ParserClass, built: &ClassParser, sheet: &mut Sheet) {
    list(shown, class, built, &Vec::from_iter(&built.disputes), sheet);
}

/// Those of the cell that is picked, or else of the table. Returns the row of that cell.
pub(super) fn first(
    shown: ShownGrammar,
    class: ParserClass,
    built: &ClassParser,
    sheet: &mut Sheet,
) -> Option<usize> {
    let picked = sheet.input("conflict").and_then(|wanted| picked_cell(built, wanted));
    let is_picked = |dispute: &&Dispute| {
        let productions = picked.as_ref().map_or(&[][..], |cell| &cell.productions);
        productions.is_empty() || productions.contains(&dispute.at_fault)
    };
    let disputes: Vec<_> = built.disputes.iter().filter(is_picked).collect();
    let (listed, rest) = disputes.split_at(disputes.len().min(MOST_ABOVE_TABLE));
    list(shown, class, built, listed, sheet);
    if !rest.is_empty() {
        sheet.add("", View::Buttons(vec![to_page(format!("And {} more", rest.len()), class)]));
    }
    picked.map(|cell| cell.row)
}

fn list(
    shown: ShownGrammar,
    class: ParserClass,
    built: &ClassParser,
    disputes: &[&Dispute],
    sheet: &mut Sheet,
) {
    let row = |dispute: &&Dispute| {
        let reason = capitalized(&dispute::explain(shown.db, shown.def, class, built, dispute));
        vec![Cell::sentence(reason).at(shown.place(dispute.at_fault))]
    };
    sheet.long_table(
        format!("Why it is not {class}"),
        Vec::new(),
        disputes.len(),
        None,
        |wanted| disputes[wanted].iter().map(row).collect(),
    );
}
