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

pub(super) fn show<'db>(subject: ShownGrammar<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let db = subject.db;
    let language = Language::new(subject.def).with_one_start(subject.db);
    let grammar = subject.spelling.grammar;
    let start = [grammar.entries[0].symbol];
    let shortest = db::shortest_words(db, subject.def).word(grammar, &start);
    let word = sheet.word(&format!(
        "such as {}",
        subject.spelling.word(&shortest.take(12).collect::<Vec<_>>())
    ));
    let classes = subject.classes(sheet.input("parser")).into_iter().map(|it| it.to_string());
    let methods: Vec<_> = classes.chain(METHODS.map(str::to_owned)).collect();
    let name = &methods[sheet.choice("parser", "Steps of", &methods)?];
    let method: Method = name.parse().map_err(ReportError::Usage)?;

    let general = parse::parse(db, &language, word, None, MOST_TREES)?;
    verdict(&general, word, sheet);
    let run = parse::parse(db, &language, word, Some(method), 0);
    if let Ok(run) = &run {
        let disagrees = run.is_accepted != general.is_accepted;
        run.messages.iter().skip(usize::from(!disagrees)).for_each(|it| sheet.say(Tone::Doubt, it));
        steps(subject, name, method, run, sheet);
    }
    let is_one = general.trees.len() == 1;
    let trees =
        general.trees.iter().zip(1..).filter(|it| it.0.events.len() <= MOST_TREE_EVENTS).map(
            |(tree, number)| {
                let title = if is_one { String::new() } else { format!("Tree {number}") };
                Tree::of_derivation(title, &tree.events, |rule| subject.numbered_place(rule))
            },
        );
    match trees.collect::<Vec<_>>() {
        trees if !trees.is_empty() => {
            sheet.add(if is_one { "Tree" } else { "Trees" }, View::Trees(trees))
        }
        _ if !general.trees.is_empty() => sheet.say(Tone::Doubt, "The tree is too large to draw."),
        _ => {}
    }
    run.map(drop)
}

fn steps(subject: ShownGrammar, name: &str, method: Method, run: &ParseReport, sheet: &mut Sheet) {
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
        range: rule.and_then(|it| subject.place(it)),
        nodes: Vec::new(),
    });
    sheet.add(
        format!("{name} steps"),
        View::Trace(Trace { columns: header.clone(), steps: steps.collect() }),
    );
}
