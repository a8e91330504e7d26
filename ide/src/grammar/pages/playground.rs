//! One word: whether it is accepted, its trees, and a parser's steps.

use super::ShownGrammar;
use crate::grammar::reports::parse::{self, Method};
use crate::language::Language;
use crate::page::{Cell, Step, Tone, Trace, Tree, View};
use crate::sheet::{Filled, Sheet};
use crate::{Answer, ParseReport, ReportError, db};

const MOST_TREES: usize = 4;
/// A browser takes seconds to draw more.
const MOST_TREE_EVENTS: usize = 6000;
const METHODS: [&str; 3] = ["top-down", "bottom-up", "CYK"];

pub(crate) fn verdict(report: &ParseReport, word: &str, sheet: &mut Sheet) {
    sheet.verdict(word, &Answer::of(report.is_accepted, report.messages.join(" ")));
}

pub(super) fn show<'db>(shown: ShownGrammar<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let db = shown.db;
    let language = Language::new(shown.def).with_one_start(shown.db);
    let grammar = shown.spelling.grammar;
    let start = [grammar.entries[0].symbol];
    let shortest: Vec<_> =
        db::shortest_words(db, shown.def).word(grammar, &start).take(12).collect();
    let word = sheet.word(&format!("such as {}", shown.spelling.word(&shortest)));
    let classes = shown.classes(sheet.input("parser")).into_iter().map(|it| it.to_string());
    let methods: Vec<_> = classes.chain(METHODS.map(str::to_owned)).collect();
    let name = &methods[sheet.choice("parser", "Steps of", &methods)?];
    let method: Method = name.parse().map_err(ReportError::Usage)?;

    let general = parse::parse(db, &language, word, None, MOST_TREES)?;
    verdict(&general, word, sheet);
    let run = parse::parse(db, &language, word, Some(method), 0);
    if let Ok(run) = &run {
        let disagrees = run.is_accepted != general.is_accepted;
        // The first message is the verdict, which is worth repeating only if it differs.
        for message in run.messages.iter().skip(usize::from(!disagrees)) {
            sheet.say(Tone::Doubt, message);
        }
        steps(shown, name, method, run, sheet);
    }
    trees(shown, &general, sheet);
    run.map(drop)
}

fn trees(shown: ShownGrammar, report: &ParseReport, sheet: &mut Sheet) {
    let is_one = report.trees.len() == 1;
    let numbered = report.trees.iter().zip(1..);
    let drawable = numbered.filter(|(tree, _)| tree.events.len() <= MOST_TREE_EVENTS);
    let trees = drawable.map(|(tree, number)| {
        let title = if is_one { String::new() } else { format!("Tree {number}") };
        Tree::of_derivation(title, &tree.events, |rule| shown.numbered_place(rule))
    });
    let trees: Vec<_> = trees.collect();
    if !trees.is_empty() {
        sheet.add(if is_one { "Tree" } else { "Trees" }, View::Trees(trees));
    } else if !report.trees.is_empty() {
        sheet.say(Tone::Doubt, "The tree is too large to draw.");
    }
}

fn steps(shown: ShownGrammar, name: &str, method: Method, run: &ParseReport, sheet: &mut Sheet) {
    let Some((header, rows)) = run.trace.split_first() else { return };
    if method == Method::Cyk {
        let rows = rows.iter().map(|row| row.iter().map(Cell::from).collect()).collect();
        return sheet.table(
            "CYK table",
            &header.iter().map(String::as_str).collect::<Vec<_>>(),
            rows,
        );
    }
    let steps = rows.iter().zip(&run.step_rules).map(|(cells, rule)| Step {
        cells: cells.clone(),
        range: rule.and_then(|it| shown.place(it)),
        nodes: Vec::new(),
    });
    sheet.add(
        format!("{name} steps"),
        View::Trace(Trace { columns: header.clone(), steps: steps.collect() }),
    );
}
