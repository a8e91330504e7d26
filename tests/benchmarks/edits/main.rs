//! Makes seeded one-line edits in an editor, and lets Bison judge the diagnostics and the first fix.
//! It prints the table of `docs/performance.md`, and on standard error a line for each edit.
//!
//! Arguments: Yacc files, in place of the corpus. `SEED=N` draws other edits.

#[allow(dead_code)]
#[path = "../../support/bison_parser.rs"]
mod bison_parser;
#[allow(dead_code)]
#[path = "../../support/client.rs"]
mod client;
mod mutations;
#[allow(dead_code)]
#[path = "../../support/positions.rs"]
mod positions;
mod sentences;

use std::collections::{BTreeMap, HashSet};
use std::time::{Duration, Instant};

use bison_parser::BisonParser;
use client::{Client, full_capabilities, range};
use grammar_analysis::lr::Table;
use grammar_analysis::{Budget, ParserClass, Usefulness};
use ide::{Dialect, FileId};
use mutations::{Mutation, Mutator, SORTS};
use positions::position;
use sentences::Sentences;
use serde_json::{Value, json};

const URI: &str = "file:///edited.y";
const EDITS_PER_SORT: usize = 2;
const MOST_DRAWS: usize = 3000;
const MOST_TABLES: usize = 60;
/// For each rule that an edit adds.
const SENTENCES: usize = 300;

/// A parser that tries every choice can take exponential time.
const LONGEST_JUDGED: usize = 30;

/// How many edits passed each test.
#[derive(Default)]
struct Tally {
    edits: usize,
    blamed: usize,
    fixed: usize,
    without_loss: usize,
    wrong_labels: usize,
    fix_seconds: Vec<f64>,
    /// From a keystroke to its diagnostics: with nothing else to do, and during a search for fixes.
    idle_seconds: Vec<f64>,
    busy_seconds: Vec<f64>,
}

fn main() {
    let mut paths: Vec<_> = std::env::args().skip(1).filter(|it| !it.starts_with("--")).collect();
    if paths.is_empty() {
        let corpus = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/corpus/yacc");
        paths.extend(
            ["awk", "glsl", "jq", "mruby", "postgresql", "tidb"]
                .map(|it| format!("{corpus}/{it}.y")),
        );
    }
    let seed = std::env::var("SEED").map_or(0, |it| it.parse().unwrap());
    let mut tallies = BTreeMap::new();
    for path in &paths {
        eprintln!("{path}");
        one_file(&String::from_utf8_lossy(&std::fs::read(path).expect(path)), seed, &mut tallies);
    }
    println!(
        "| Edit | Edits | One diagnostic, on its line | First fix works | And loses no input | Wrong labels |"
    );
    println!("| --- | --- | --- | --- | --- | --- |");
    for sort in SORTS.into_iter().chain(["all"]) {
        let Tally { edits, blamed, fixed, without_loss, wrong_labels, .. } =
            tallies.entry(sort).or_default();
        println!("| {sort} | {edits} | {blamed} | {fixed} | {without_loss} | {wrong_labels} |");
    }
    let Tally { fix_seconds, idle_seconds, busy_seconds, .. } = tallies.entry("all").or_default();
    let times = [
        ("Listing the fixes", fix_seconds),
        ("A keystroke", idle_seconds),
        ("A keystroke during a search for fixes", busy_seconds),
    ];
    println!("\n| Time | Median | Slowest |\n| --- | --- | --- |");
    for (what, seconds) in times.into_iter().filter(|(_, seconds)| !seconds.is_empty()) {
        seconds.sort_by(f64::total_cmp);
        let [median, slowest] =
            [seconds.len() / 2, seconds.len() - 1].map(|at| 1000.0 * seconds[at]);
        println!("| {what} | {median:.0} ms | {slowest:.0} ms |");
    }
}

fn one_file(text: &str, seed: u64, tallies: &mut BTreeMap<&str, Tally>) {
    let Some(original) = BisonParser::new(text) else { return eprintln!("  Bison cannot read it") };
    let yacc = Dialect::from_extension("y").unwrap();
    let document = yacc.document(FileId::default(), text, &(yacc.parse)(text, None));
    let lowered = &document.grammars[0];
    let usefulness = Usefulness::new(&lowered.model.grammar);
    let mut mutator = Mutator { text, lowered, usefulness, random: fastrand::Rng::with_seed(seed) };
    let known = conflict_count(text);
    for sort in SORTS {
        let drawn: Vec<_> =
            (0..MOST_DRAWS).filter_map(|_| mutator.draw(sort)).take(MOST_TABLES).collect();
        let mut seen = HashSet::new();
        let distinct = drawn.into_iter().filter(|it| seen.insert((it.offset, it.inserted.clone())));
        // Our count only saves time. Bison has the last word on whether an edit makes conflicts.
        let likely = distinct.filter(|it| conflict_count(&edited(text, it)) > known);
        let confirmed = likely.filter_map(|mutation| {
            let parser = BisonParser::new(&edited(text, &mutation))?;
            (parser.conflicts > original.conflicts).then_some((mutation, parser))
        });
        for (mutation, parser) in confirmed.take(EDITS_PER_SORT) {
            let result = one_edit(text, &mutation, [&original, &parser]);
            for key in [sort, "all"] {
                tallies.entry(key).or_default().add(&result);
            }
        }
    }
}

fn edited(text: &str, mutation: &Mutation) -> String {
    [&text[..mutation.offset], &mutation.inserted, &text[mutation.offset..]].concat()
}

fn conflict_count(text: &str) -> usize {
    let yacc = Dialect::from_extension("y").unwrap();
    let document = yacc.document(FileId::default(), text, &(yacc.parse)(text, None));
    let model = &document.grammars[0].model;
    let usefulness = Usefulness::new(&model.grammar);
    let table = Table::new(
        &model.grammar,
        &usefulness,
        ParserClass::Lalr(1),
        model.options,
        &mut Budget::steps(usize::MAX),
    );
    table.map_or(0, |it| it.counts().total())
}

impl Tally {
    fn add(&mut self, other: &Tally) {
        self.edits += other.edits;
        self.blamed += other.blamed;
        self.fixed += other.fixed;
        self.without_loss += other.without_loss;
        self.wrong_labels += other.wrong_labels;
        self.fix_seconds.extend(&other.fix_seconds);
        self.idle_seconds.extend(&other.idle_seconds);
        self.busy_seconds.extend(&other.busy_seconds);
    }
}

fn conflicts(diagnostics: Vec<Value>) -> Vec<Value> {
    diagnostics
        .into_iter()
        .filter(|it| it["code"].as_str().unwrap().ends_with("reduce-conflict"))
        .collect()
}

fn one_edit(text: &str, mutation: &Mutation, [original, broken]: [&BisonParser; 2]) -> Tally {
    let mut client = Client::start(full_capabilities());
    client.open(URI, text);
    let mut before = conflicts(client.diagnostics(URI, 0));
    if !before.is_empty() {
        before = conflicts(client.diagnostics(URI, 0));
    }
    let at = position(text, mutation.offset, false);
    client.change(URI, 1, range(at, at), &mutation.inserted);
    let after = conflicts(client.diagnostics(URI, 1));
    let new_text = edited(text, mutation);
    let (line, _) = position(&new_text, mutation.offset + mutation.inserted.len(), false);
    let lines = |it: &Value| {
        ["start", "end"].map(|end| it["range"][end]["line"].as_u64().unwrap() as usize)
    };
    let is_on_line = |it: &&Value| {
        (lines(it)[0]..=lines(it)[1]).contains(&line)
            && it["message"].as_str().unwrap().contains(" adds ")
    };
    let on_line: Vec<_> = after.iter().filter(is_on_line).collect();
    let is_blamed = on_line.len() == 1 && after.len() <= before.len() + 1;

    let start = Instant::now();
    let place = on_line.first().map_or(range(at, at), |it| it["range"].clone());
    let actions = client.code_actions(URI, place.clone());
    let fix_seconds = vec![start.elapsed().as_secs_f64()];
    let end = position(&new_text, new_text.len(), false);
    let idle_seconds = vec![keystroke(&mut client, 2, end)];
    client.send_request(
        "textDocument/codeAction",
        json!({ "textDocument": { "uri": URI }, "range": place, "context": { "diagnostics": [] } }),
    );
    std::thread::sleep(Duration::from_secs_f64(fix_seconds[0] / 2.0));
    let busy_seconds = vec![keystroke(&mut client, 3, end)];
    let is_for_edit = |it: &&Value| {
        it["kind"] == "quickfix"
            && it["diagnostics"][0]["message"].as_str().is_some_and(|it| it.contains(" adds "))
    };
    let first = actions.iter().find(is_for_edit);
    let title = first.map_or("no fix", |it| it["title"].as_str().unwrap());
    let repaired = first.map(|fix| applied(&new_text, fix)).and_then(|it| BisonParser::new(&it));
    let [works, is_honest] =
        repaired.map_or([false, true], |it| judge([original, broken, &it], title));
    let marks = [(is_blamed, "NOT BLAMED "), (works, "NOT FIXED "), (is_honest, "WRONG LABEL ")];
    let marks: String =
        marks.iter().filter(|(is_good, _)| !is_good).map(|(_, mark)| *mark).collect();
    eprintln!(
        "  {marks}{}: {} {} (+{}, {:.1} s): {title}",
        line + 1,
        mutation.rule,
        mutation.inserted.trim(),
        broken.conflicts - original.conflicts,
        fix_seconds[0]
    );
    Tally {
        edits: 1,
        blamed: is_blamed.into(),
        fixed: works.into(),
        without_loss: (works && !title.contains("rejects some input")).into(),
        wrong_labels: (!is_honest).into(),
        fix_seconds,
        idle_seconds,
        busy_seconds,
    }
}

/// Types a blank, and returns the seconds until its diagnostics come.
fn keystroke(client: &mut Client, version: usize, at: (usize, usize)) -> f64 {
    let start = Instant::now();
    client.change(URI, version, range(at, at), " ");
    client.diagnostics(URI, version);
    start.elapsed().as_secs_f64()
}

fn applied(text: &str, action: &Value) -> String {
    let offset = |position: &Value| {
        let start: usize = text
            .split_inclusive('\n')
            .take(position["line"].as_u64().unwrap() as usize)
            .map(str::len)
            .sum();
        let units = text[start..]
            .char_indices()
            .flat_map(|(at, it)| std::iter::repeat_n(at, it.len_utf16()));
        start
            + units
                .chain([text.len() - start])
                .nth(position["character"].as_u64().unwrap() as usize)
                .unwrap()
    };
    let mut result = text.to_owned();
    for edit in action["edit"]["documentChanges"][0]["edits"].as_array().unwrap().iter().rev() {
        result.replace_range(
            offset(&edit["range"]["start"])..offset(&edit["range"]["end"]),
            edit["newText"].as_str().unwrap(),
        );
    }
    result
}

/// Whether the fix works, and whether its title is right as far as random sentences show.
fn judge([original, broken, repaired]: [&BisonParser; 3], title: &str) -> [bool; 2] {
    let outline = |rule: &bison_parser::Rule| {
        let symbols = [&rule.lhs].into_iter().chain(&rule.rhs);
        symbols
            .map(|it| if it.contains('@') && !it.starts_with(['\'', '"']) { "{}" } else { it })
            .collect::<Vec<_>>()
            .join(" ")
    };
    let old_rules: HashSet<_> = original.rules.iter().map(outline).collect();
    let new_rules =
        (0..broken.rules.len()).filter(|&it| !old_rules.contains(&outline(&broken.rules[it])));
    let generator = Sentences::new(&broken.rules);
    let random = &mut fastrand::Rng::with_seed(0);
    let mut uses_new_rules = true;
    let mut lost = None;
    for rule in new_rules {
        let sentences: Vec<_> = (0..SENTENCES).map(|_| generator.using(rule, random)).collect();
        uses_new_rules &= sentences.iter().any(|it| repaired.accepts(it));
        // Where old conflicts remain, a free parser also accepts what only those lose.
        let is_kept = |it: &[&str]| {
            repaired.accepts(it)
                || repaired.conflicts > 0 && !broken.accepts(it) && repaired.parses(it, true) > 0
        };
        let mut short = sentences.into_iter().filter(|it| it.len() < LONGEST_JUDGED);
        lost = lost.or_else(|| short.find(|it| !is_kept(it) && broken.parses(it, true) > 0));
    }
    let works = repaired.conflicts <= original.conflicts
        && repaired.unused_rules <= original.unused_rules
        && uses_new_rules;
    let unannounced = lost.filter(|_| !title.contains("rejects some input"));
    if let Some(sentence) = &unannounced {
        eprintln!("  The next fix loses {}", sentence.join(" "));
    }
    [works, unannounced.is_none()]
}
