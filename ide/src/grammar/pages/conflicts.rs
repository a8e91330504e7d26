//! A table's conflicts, and the explanation of the one that is picked.

use grammar_analysis::classes::{Column, Parser};
use grammar_analysis::counterexample::{Counterexample, Explainer, Kind};
use grammar_analysis::lr::{Clash, ConflictGroup, Table};
use grammar_analysis::{END, GaveUp, ParserClass, ProductionId};
use model::grammar::spelling::Spelling;
use model::limits;
use model::wording::{capitalized, code, count};

use super::{ShownGrammar, repairs};
use crate::db::{self, ClassParser, with_budget};
use crate::grammar::causes::{self, Cause};
use crate::grammar::diagnostics::blame;
use crate::grammar::dispute;
use crate::grammar::example_finder::ExampleFinder;
use crate::grammar::view::GrammarView;
use crate::page::{Cell, Tone, Tree, View};
use crate::sheet::Sheet;

const MOST_LISTED: usize = 12;

/// Names a cell in the input `conflict`.
pub(super) fn key(row: usize, column: &Column) -> String {
    let Column::Lookahead(word) = column else { return row.to_string() };
    word.iter().fold(row.to_string(), |key, token| format!("{key} {}", token.raw()))
}

/// Returns the row of the conflict that is picked.
pub(super) fn show<'db>(
    shown: ShownGrammar<'db>,
    class: ParserClass,
    built: &'db ClassParser,
    sheet: &mut Sheet,
) -> Option<usize> {
    if built.disputes.is_empty() {
        let help =
            if built.parser.relies_on_precedence() { ", with the help of precedences" } else { "" };
        sheet.say(Tone::Good, format!("No conflicts{help}."));
        return None;
    }
    match &built.parser {
        // A conflict of a weaker class may have no pair of derivations to show.
        Parser::Lr(table)
            if matches!(class, ParserClass::Lalr(1) | ParserClass::Ielr | ParserClass::Lr(1)) =>
        {
            with_trees(shown, class, table, sheet)
        }
        _ => in_words(shown, class, built, sheet),
    }
}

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

fn in_words(
    shown: ShownGrammar,
    class: ParserClass,
    built: &ClassParser,
    sheet: &mut Sheet,
) -> Option<usize> {
    let picked = sheet.input("conflict").and_then(|wanted| picked_cell(built, wanted));
    let is_picked = |at_fault| {
        picked
            .as_ref()
            .is_none_or(|it| it.productions.is_empty() || it.productions.contains(&at_fault))
    };
    let disputes: Vec<_> = built.disputes.iter().filter(|it| is_picked(it.at_fault)).collect();
    let rows = disputes.iter().take(MOST_LISTED / 2).map(|it| {
        let reason = capitalized(&dispute::explain(shown.db, shown.def, class, built, it));
        vec![Cell::sentence(reason).at(shown.place(it.at_fault))]
    });
    let mut rows: Vec<_> = rows.collect();
    let more = disputes.len() - rows.len();
    if more > 0 {
        rows.push(vec![Cell::sentence(format!(
            "And {more} more. Click a marked cell for its own."
        ))]);
    }
    sheet.table(format!("Why it is not {class}"), &[], rows);
    picked.map(|cell| cell.row)
}

fn with_trees(
    shown: ShownGrammar,
    class: ParserClass,
    table: &Table,
    sheet: &mut Sheet,
) -> Option<usize> {
    let parser = db::lr_parser(shown.db, shown.def, class).as_ref().ok()?;
    let groups = parser.conflicts.iter().map(|it| &it.finding);
    let row = |clash: &Clash| table.number(clash.state).unwrap_or_default() as usize;
    let key_of = |clash: &Clash| {
        let lookahead = Vec::from_iter((clash.token != END).then_some(clash.token));
        key(row(clash), &Column::Lookahead(lookahead))
    };
    let mut clashes =
        groups.clone().flat_map(|group| group.clashes.iter().map(move |clash| (group, clash)));
    let clicked = sheet.input("conflict");
    let at_cursor = shown.alternative_at_cursor(sheet);
    let view = shown.view.filter(|view| view.lr_class() == class).map(GrammarView::bottom_up);
    let causes = view.map_or(Vec::new(), |view| {
        causes::settle(view);
        causes::all(view)
    });
    let is_at_cursor = |cause: &&Cause| {
        let range = view.map(|view| blame::range(view, cause));
        range.zip(sheet.cursor()).is_some_and(|(range, cursor)| range.contains_inclusive(cursor))
    };
    let of_cause =
        causes.iter().find(is_at_cursor).map(|cause| cause.root.shares[0].group.clashes[0]);
    let picked = clashes.clone().find(|(_, clash)| Some(&*key_of(clash)) == clicked);
    let picked = picked.or_else(|| clashes.clone().find(|&(_, &clash)| Some(clash) == of_cause));
    let picked = picked.or_else(|| clashes.find(|(group, _)| Some(group.at_fault) == at_cursor));
    let buttons = groups.take(MOST_LISTED).map(|group| {
        let clash = &group.clashes[0];
        let is_picked = picked.is_some_and(|(picked, _)| std::ptr::eq(picked, group));
        Cell::from(format!("state {} on {}", row(clash), shown.spelling.name(clash.token)))
            .toned(if is_picked { Tone::Accent } else { Tone::Bad })
            .at(shown.place(group.at_fault))
            .setting("conflict", key_of(clash))
    });
    sheet.add(count(table.counts().total(), "conflict"), View::Buttons(buttons.collect()));
    let (group, &clash) = picked?;
    let cause = causes.iter().find(|cause| cause.clashes().any(|&it| it == clash));
    // The repairs of a cause speak of its own example.
    let own = view.zip(cause).filter(|(_, cause)| cause.clashes().next() == Some(&clash));
    let own = own.and_then(|(view, cause)| {
        ExampleFinder::new(view)?.explain(cause);
        cause.counterexample().cloned()
    });
    match own
        .ok_or(GaveUp)
        .or_else(|_| example(shown, table, &ConflictGroup { clashes: vec![clash], ..*group }))
    {
        Ok(found) => {
            trees(shown, table, &found, sheet);
            if let Some((view, cause)) = view.zip(cause) {
                repairs::show(view, cause, &found, sheet);
            }
        }
        Err(GaveUp) => sheet.say(
            Tone::Doubt,
            format!("The search for an example ran out of budget. {}", limits::ADVICE),
        ),
    }
    Some(row(&clash))
}

fn example(
    shown: ShownGrammar,
    table: &Table,
    group: &ConflictGroup,
) -> Result<Counterexample, GaveUp> {
    let mut explainer = Explainer::new(db::facts(shown.db, shown.def), table);
    with_budget(shown.db, limits::CONTEXT, |budget| {
        explainer.explain(group, limits::AMBIGUITY_MOST, budget)
    })
}

fn trees(shown: ShownGrammar, table: &Table, found: &Counterexample, sheet: &mut Sheet) {
    let items = table.items();
    sheet.say(Tone::Plain, match found.kind {
        Kind::Ambiguity => "One input, two trees. The dot marks where the parser must choose.",
        Kind::Merge => "Two contexts that LALR(1) merges. An LR(1) or IELR(1) parser has no such conflict.",
        Kind::Lookahead => "Two inputs that look alike at the dot. No ambiguity was found within the search budget.",
    });
    let spelling = Spelling { grammar: items.grammar(), ..shown.spelling };
    let taken = items.production(found.clash.winner);
    let reduce = |production| format!("Reduce {}", code(&spelling.production(production)));
    let shifts = items.dot(found.clash.winner) < spelling.grammar[taken].rhs.len();
    let first = if shifts {
        format!("Shift {}", code(spelling.name(found.clash.token)))
    } else {
        reduce(taken)
    };
    let titles = [first, reduce(found.clash.loser)];
    let trees = titles.into_iter().zip(&found.derivations).map(|(title, derivation)| {
        Tree::of_derivation(title, &spelling.tree(derivation), |rule| shown.numbered_place(rule))
    });
    sheet.add("", View::Trees(trees.collect()));
}
