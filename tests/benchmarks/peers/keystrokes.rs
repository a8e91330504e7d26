//! What it costs to check a large grammar, and then to edit it.

use std::cmp::Reverse;

use grammar_analysis::NonterminalId;
use ide::{Dialect, FileId};
use model::document::LoweredGrammar;

use crate::editor::Editor;
use crate::measure::{SENTENTIAL, median, peak_megabytes, race, read, row, write};

const ROUNDS: usize = 30;
/// In most rules it brings no conflict, and so costs a table and no more.
const ALTERNATIVE: &str = " error error |";
/// For the worst edit, this many of the most used rules are tried.
const COMMON_RULES: usize = 8;

fn lowered(text: &str) -> LoweredGrammar {
    let yacc = Dialect::from_extension("y").unwrap();
    yacc.document(FileId::default(), text, &(yacc.parse)(text, None)).grammars.remove(0)
}

/// Just after the colon of the first rule for `rule`.
fn start_of(grammar: &LoweredGrammar, rule: NonterminalId) -> usize {
    let first = grammar.model.grammar.alternatives(rule)[0];
    grammar.source.alternatives[first].opener.end().into()
}

fn middle_rule(grammar: &LoweredGrammar) -> NonterminalId {
    grammar.source.rules[grammar.source.rules.len() / 2].lhs
}

pub fn one_file(name: &str, path: &str) {
    let check = [SENTENTIAL, "check", path];
    let bison = ["bison", "-fsyntax-only", path];
    let [ours, theirs] = race(15, [&check, &bison]);
    row(&format!("{name}: cold `check`"), ours, "Bison", theirs);
    memory(name, path);

    // The machine's speed drifts, so Bison runs again right after each measure.
    let report = |what: &str, ours: f64| {
        row(&format!("{name}: {what}"), ours, "Bison", race(5, [&bison])[0]);
    };
    let text = read(path);
    let grammar = lowered(&text);
    let mut editor = Editor::open(&text);
    let middle = start_of(&grammar, middle_rule(&grammar));
    report("adding an alternative", editor.repeat(middle..middle, ALTERNATIVE, ROUNDS));
    if let Some(left) = text.rfind("\n%left") {
        let keyword = left + "\n%".len()..left + "\n%left".len();
        report("a precedence edit", editor.repeat(keyword, "right", ROUNDS));
    }
    report("a comment edit", editor.repeat(middle..middle, "/* x */", ROUNDS));
    editor.replace(middle..middle, " error error { } |");
    let action = middle + " error error {".len();
    report("an action edit", editor.repeat(action..action, " f();", ROUNDS));

    let (rule, time) = worst_edit(&text, &grammar);
    report(&format!("the worst edit, which makes `{rule}` nullable"), time);
    let [typical, slowest] = code_actions(&text, &grammar);
    report("listing code actions, the median rule", typical);
    report("listing code actions, the slowest rule", slowest);
}

/// Most of a small process is its program's code, so the second row leaves that out.
fn memory(name: &str, path: &str) {
    let folder = tempfile::tempdir().unwrap();
    let tiny = write(&folder, "tiny.y", "%%\ns: 'a';\n".to_owned());
    let peaks = |path| {
        [[SENTENTIAL, "check", path], ["bison", "-fsyntax-only", path]]
            .map(|it| peak_megabytes(&it))
    };
    let whole = peaks(path);
    let least = peaks(&tiny);
    let growth = [0, 1].map(|program| whole[program] - least[program]);
    for (what, [ours, theirs]) in
        [("peak memory", whole), ("of that, beyond a tiny file's", growth)]
    {
        let ratio = ours / theirs;
        println!(
            "| {name}: {what} | {ours:.1} MB | Bison: {theirs:.1} MB | {ratio:.2} times as much |"
        );
    }
}

fn worst_edit<'a>(text: &str, grammar: &'a LoweredGrammar) -> (&'a str, f64) {
    let uses = grammar.model.grammar.uses();
    let mut rules: Vec<_> = uses.indices().collect();
    rules.sort_by_key(|&rule| Reverse(uses[rule].len()));
    let mut editor = Editor::open(text);
    let times = rules.into_iter().take(COMMON_RULES).map(|rule| {
        let start = start_of(grammar, rule);
        (grammar.model.grammar.name(rule), editor.repeat(start..start, " |", 5))
    });
    times.max_by(|(_, a), (_, b)| a.total_cmp(b)).unwrap()
}

/// The median and the slowest time, on the name of each rule.
fn code_actions(text: &str, grammar: &LoweredGrammar) -> [f64; 2] {
    let mut editor = Editor::open(text);
    let names = grammar.source.rules.iter().map(|rule| usize::from(rule.name.start()));
    let mut times: Vec<_> = names.map(|name| (editor.code_actions(name), name)).collect();
    times.sort_by(|(a, _), (b, _)| b.total_cmp(a));
    // Among hundreds of single runs, the slowest is mostly a hiccup of the machine.
    let again = times
        .iter()
        .take(10)
        .map(|&(_, name)| median((0..5).map(|_| editor.code_actions(name)).collect()));
    let slowest = again.fold(0.0, f64::max);
    [median(times.into_iter().map(|(time, _)| time).collect()), slowest]
}

/// The edits go round all the rules, so that none repeats a recent grammar. The first round is not
/// counted, since its first conflict builds the tables of the file as it was opened.
pub fn memory_over_time(name: &str, path: &str) {
    let text = read(path);
    let grammar = lowered(&text);
    let mut starts = grammar.source.rules.iter().map(|rule| start_of(&grammar, rule.lhs)).cycle();
    let mut editor = Editor::open(&text);
    let [early, late] = [2 * grammar.source.rules.len(), 5000].map(|edits| {
        for start in starts.by_ref().take(edits / 2) {
            editor.repeat(start..start, ALTERNATIVE, 1);
        }
        editor.resident_megabytes()
    });
    println!(
        "| {name}: memory after 5,000 rule edits | {late:.1} MB | before: {early:.1} MB | {:.2} times as much |",
        late / early
    );
}
