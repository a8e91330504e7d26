//! One word: whether it is accepted, its trees, and a parser's steps.

use grammar_analysis::parsing::TreeCount;
use model::grammar::spelling::Spelling;
use salsa::Database;

use super::{ShownGrammar, as_typed, shortest_words};
use crate::grammar::reports::parse::{self, Method, Request};
use crate::language::Language;
use crate::page::{Cell, Step, Tone, Trace, Tree, View};
use crate::sheet::{Filled, Sheet};
use crate::{Answer, ParseReport, ReportError, TreeReport};

const MOST_TREES: usize = 4;
/// A browser takes seconds to draw more.
const MOST_TREE_EVENTS: usize = 6000;
const METHODS: [&str; 3] = ["top-down", "bottom-up", "CYK"];

/// What the field holds. Until the user types, that is a word of the language.
pub(crate) fn word<'db>(language: &Language<'db>, sheet: &mut Sheet<'_, 'db>) -> String {
    let db = sheet.db;
    sheet.word("ε", || sample(db, language).unwrap_or_default())
}

/// Of the first few words, the first that is long enough to show a run.
fn sample<'db>(db: &'db dyn Database, language: &Language<'db>) -> Option<String> {
    const TRIED: usize = 12;
    const LONG_ENOUGH: usize = 3;
    let words = shortest_words(db, language, TRIED)?.words;
    let word = words.iter().find(|word| word.len() >= LONG_ENOUGH).or(words.last())?;
    Some(as_typed(db, language, word))
}

pub(crate) fn verdict(report: &ParseReport, word: &str, sheet: &mut Sheet) {
    sheet.verdict(word, &Answer::of(report.is_accepted, report.messages.join(" ")));
}

pub(super) fn show<'db>(shown: ShownGrammar<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let language = Language::new(shown.def).with_one_start(shown.db);
    let word = &word(&language, sheet);
    let classes = shown.classes(sheet.input("parser")).into_iter().map(|it| it.to_string());
    let methods: Vec<_> = classes.chain(METHODS.map(str::to_owned)).collect();
    let name = &methods[sheet.choice("parser", "Steps of", &methods)?];
    let method: Method = name.parse().map_err(ReportError::Usage)?;
    let parse = |method| {
        let request =
            Request { method, most_trees: MOST_TREES, spelling: |it| Spelling::with_aliases(it) };
        parse::parse_spelt(shown.db, &language, word, request)
    };

    let mut general = parse(None)?;
    let mut caveats: Vec<_> = general.remarks().cloned().collect();
    general.messages.truncate(1);
    // A generated parser takes one way through its conflicts, and the rules may allow others.
    if let Some(caveat) = general.conflict_caveat.clone() {
        caveats.extend(match parse(Some(Method::Earley)) {
            Ok(by_rules) => compare_with_rules(&mut general, by_rules),
            Err(_) => Some(caveat),
        });
    }
    verdict(&general, word, sheet);
    let run = parse(Some(method));
    if let Ok(run) = &run {
        let disagrees = run.is_accepted != general.is_accepted;
        if disagrees {
            caveats.push(format!("{name} differs: {}", run.messages[0]));
            caveats.extend(run.conflict_caveat.clone());
        }
        caveats.extend(run.remarks().cloned());
    }
    for caveat in caveats {
        sheet.say(Tone::Doubt, caveat);
    }
    trees(shown, &general, run.as_ref().ok(), name, sheet);
    steps(shown, name, method, &run?, sheet);
    Ok(())
}

/// Adds the trees that only the rules allow, and returns what there is to say of them.
fn compare_with_rules(generated: &mut ParseReport, by_rules: ParseReport) -> Option<String> {
    let remark = match by_rules.tree_count {
        _ if !by_rules.is_accepted => return None,
        _ if !generated.is_accepted => {
            "The rules derive it, but the parser goes another way at a conflict or a precedence."
        }
        Some(TreeCount::Exactly(1)) => return None,
        _ => "The rules allow more than one tree, and the parser picks one.",
    };
    generated.trees.extend(by_rules.trees);
    Some(remark.to_owned())
}

/// The tree of the `run` comes first, and grows with its steps.
fn trees(
    shown: ShownGrammar,
    general: &ParseReport,
    run: Option<&ParseReport>,
    parser: &str,
    sheet: &mut Sheet,
) {
    let own = run.and_then(|run| run.trees.first());
    let mut all = Vec::<&TreeReport>::new();
    for tree in own.into_iter().chain(&general.trees) {
        if all.len() < MOST_TREES && all.iter().all(|known| known.events != tree.events) {
            all.push(tree);
        }
    }
    let drawable = all.iter().zip(1..).filter(|(tree, _)| tree.events.len() <= MOST_TREE_EVENTS);
    let trees = drawable.map(|(tree, number)| {
        let run = run.filter(|_| number == 1 && own.is_some());
        let title = match run {
            _ if all.len() == 1 => String::new(),
            Some(_) => format!("Tree 1, by {parser}"),
            None => format!("Tree {number}"),
        };
        let mut drawn = Tree::of_derivation(title, &tree.events, |rule| shown.numbered_place(rule));
        drawn.grow_by(run.map_or(&[], |run| &run.growth));
        drawn
    });
    let trees: Vec<_> = trees.collect();
    if !trees.is_empty() {
        sheet.add(if all.len() == 1 { "Tree" } else { "Trees" }, View::Trees(trees));
    } else if !all.is_empty() {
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
