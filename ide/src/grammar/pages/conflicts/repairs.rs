//! Below the two trees of a conflict: buttons that apply its repairs, and all its places.

use grammar_analysis::counterexample::{Counterexample, Kind};

use crate::grammar::assists::repair_conflict;
use crate::grammar::causes::Cause;
use crate::grammar::diagnostics::{blame, folding};
use crate::grammar::repair::Repair;
use crate::grammar::view::{self, GrammarView};
use crate::page::{Cell, Tone, View};
use crate::sheet::Sheet;

/// With more states the search takes seconds, so it waits for a click.
const LARGEST_UNASKED: usize = 1500;
const ASKED: &str = "repairs";

/// `shown` is the example whose trees stand above.
pub(super) fn show<'db>(
    view: GrammarView<'db>,
    cause: &Cause<'db>,
    shown: &Counterexample,
    sheet: &mut Sheet,
) {
    let view = view.bottom_up();
    let Some(parser) = view.parser() else { return };
    if parser.table.states().nth(LARGEST_UNASKED).is_some() && sheet.input(ASKED).is_none() {
        sheet.add("", View::Buttons(vec![Cell::from("Search for repairs").setting(ASKED, "yes")]));
    } else {
        let is_own_example = shown.kind == Kind::Ambiguity && cause.counterexample() == Some(shown);
        repairs(view, cause, is_own_example, sheet);
    }
    if let Some(headline) = blame::headline(view, cause) {
        let places = folding::places(view, parser, cause).into_iter();
        let rows = places.map(|place| vec![Cell::sentence(place.message).at(place.range)]);
        sheet.table(headline, &[], rows.collect());
    }
}

fn repairs<'db>(view: GrammarView<'db>, cause: &Cause<'db>, has_sides: bool, sheet: &mut Sheet) {
    let repairs = repair_conflict::of_cause(view::grammar(view.db, view.file, view.index), cause);
    if repairs.found.is_empty() {
        return sheet.say(Tone::Doubt, repairs.excuse());
    }
    let applying = |text: String, repair: &Repair| {
        let tone = if repair.loses_input() { Tone::Bad } else { Tone::Good };
        Cell::from(text).toned(tone).editing(repair.edits.clone())
    };
    let choices = ["I mean the first tree", "I mean the second tree"].into_iter().enumerate();
    let choices = choices.filter(|_| has_sides).filter_map(|(side, label)| {
        let repair = repairs.found.iter().find(|it| it.side == Some(side))?;
        let warning = if repair.loses_input() { ", and accept that input is lost" } else { "" };
        let tooltip = format!("{} ({})", repair.title, repair.remarks().join("; "));
        Some(applying(format!("{label}{warning}"), repair).explained(tooltip))
    });
    let choices: Vec<_> = choices.collect();
    if !choices.is_empty() {
        sheet.add("", View::Buttons(choices));
    }
    let rows = repairs.found.iter().map(|repair| {
        let account = Cell::sentence(format!("{} ({})", repair.title, repair.remarks().join("; ")));
        vec![applying("Apply".to_owned(), repair), Cell { tooltip: repair.assurance(), ..account }]
    });
    sheet.table("Repairs", &[], rows.collect());
}
