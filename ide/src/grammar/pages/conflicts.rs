//! A table's conflicts, and the explanation of the one that is picked.

use grammar_analysis::classes::{Column, Entry, Parser};
use grammar_analysis::counterexample::{Explainer, Kind};
use grammar_analysis::lr::{Clash, ConflictGroup, Table};
use grammar_analysis::{END, ParserClass};
use model::grammar::spelling::Spelling;
use model::limits;
use model::wording::{capitalized, code, count};

use super::ShownGrammar;

use crate::db::{self, ClassParser, with_budget};
use crate::grammar::dispute;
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
    subject: ShownGrammar<'db>,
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
        // The weaker classes have conflicts that no derivation is behind.
        Parser::Lr(table)
            if matches!(class, ParserClass::Lalr(1) | ParserClass::Ielr | ParserClass::Lr(1)) =>
        {
            with_trees(subject, class, table, sheet)
        }
        _ => in_words(subject, class, built, sheet),
    }
}

fn in_words(
    subject: ShownGrammar,
    class: ParserClass,
    built: &ClassParser,
    sheet: &mut Sheet,
) -> Option<usize> {
    let picked = sheet.input("conflict").and_then(|wanted| {
        let row: usize = wanted.split(' ').next()?.parse().ok()?;
        let entries = built.parser.rows(row..row.saturating_add(1)).next()?.1.into_iter();
        let cell: Vec<(_, Entry)> = entries.filter(|it| key(row, &it.0) == wanted).collect();
        Some((row, cell.iter().filter_map(|it| it.1.production()).collect::<Vec<_>>()))
    });
    let is_picked =
        |at_fault| picked.as_ref().is_none_or(|it| it.1.is_empty() || it.1.contains(&at_fault));
    let disputes: Vec<_> = built.disputes.iter().filter(|it| is_picked(it.at_fault)).collect();
    let rows = disputes.iter().take(MOST_LISTED / 2).map(|it| {
        let reason = capitalized(&dispute::explain(subject.db, subject.def, class, built, it));
        vec![Cell::sentence(reason).at(subject.place(it.at_fault))]
    });
    let mut rows: Vec<_> = rows.collect();
    let more = disputes.len() - rows.len();
    rows.extend((more > 0).then(|| {
        vec![Cell::sentence(format!("And {more} more. Click a marked cell for its own."))]
    }));
    sheet.table(format!("Why it is not {class}"), &[], rows);
    picked.map(|it| it.0)
}

fn with_trees(
    subject: ShownGrammar,
    class: ParserClass,
    table: &Table,
    sheet: &mut Sheet,
) -> Option<usize> {
    let groups = db::lr_automaton(subject.db, subject.def, class)
        .as_ref()
        .ok()?
        .conflicts
        .iter()
        .map(|it| &it.finding);
    let row = |clash: &Clash| table.number(clash.state).unwrap_or_default() as usize;
    let key_of = |clash: &Clash| {
        key(
            row(clash),
            &Column::Lookahead(Vec::from_iter((clash.token != END).then_some(clash.token))),
        )
    };
    let mut clashes =
        groups.clone().flat_map(|group| group.clashes.iter().map(move |clash| (group, clash)));
    let clicked = sheet.input("conflict");
    let at_cursor = subject.alternative_at_cursor(sheet);
    let picked = clashes.clone().find(|it| Some(&*key_of(it.1)) == clicked);
    let picked = picked.or_else(|| clashes.find(|it| Some(it.0.at_fault) == at_cursor));
    let buttons = groups.take(MOST_LISTED).map(|group| {
        let clash = &group.clashes[0];
        let is_picked = picked.is_some_and(|it| std::ptr::eq(it.0, group));
        Cell::from(format!("state {} on {}", row(clash), subject.spelling.name(clash.token)))
            .toned(if is_picked { Tone::Accent } else { Tone::Bad })
            .at(subject.place(group.at_fault))
            .setting("conflict", key_of(clash))
    });
    sheet.add(count(table.counts().total(), "conflict"), View::Buttons(buttons.collect()));
    let (group, &clash) = picked?;
    trees(subject, table, &ConflictGroup { clashes: vec![clash], ..*group }, sheet);
    Some(row(&clash))
}

fn trees(subject: ShownGrammar, table: &Table, group: &ConflictGroup, sheet: &mut Sheet) {
    let items = table.items();
    let mut explainer = Explainer::new(db::facts(subject.db, subject.def), table);
    let found = with_budget(subject.db, limits::CONTEXT, |budget| {
        explainer.explain(group, limits::AMBIGUITY_EACH.1, budget)
    });
    let Ok(found) = found else {
        return sheet.say(
            Tone::Doubt,
            format!("The search for an example ran out of budget. {}", limits::ADVICE),
        );
    };
    sheet.say(Tone::Plain, match found.kind {
        Kind::Ambiguity => "One input, two trees. The dot marks where the parser must choose.",
        Kind::Merge => "Two contexts that LALR(1) merges. An LR(1) or IELR(1) parser has no such conflict.",
        Kind::Lookahead => "Two inputs that look alike at the dot. No ambiguity was found within the search budget.",
    });
    let spelling = Spelling { grammar: items.grammar(), ..subject.spelling };
    let taken = items.production(found.clash.winner);
    let reduce = |production| format!("Reduce {}", code(&spelling.production(production)));
    let shifts = items.dot(found.clash.winner) < spelling.grammar[taken].rhs.len();
    let first = if shifts {
        format!("Shift {}", code(spelling.name(found.clash.token)))
    } else {
        reduce(taken)
    };
    let trees = [first, reduce(found.clash.loser)].into_iter().zip(&found.derivations).map(
        |(title, derivation)| {
            Tree::of_derivation(title, &spelling.tree(derivation), |rule| {
                subject.numbered_place(rule)
            })
        },
    );
    sheet.add("", View::Trees(trees.collect()));
}
