//! Measures Sentential against its peers in one run, and prints the table of `docs/performance.md`.
//!
//! Arguments: `--quick` skips `bison -Wcex`, which takes minutes. A path adds a Yacc file.

#[allow(dead_code)]
#[path = "../support/client.rs"]
mod client;

use std::process::{Command, Stdio};
use std::time::Instant;

use client::{Client, full_capabilities, range};
use serde_json::Value;

const SENTENTIAL: &str = env!("CARGO_BIN_EXE_sentential");
const URI: &str = "file:///benchmark.y";

fn project(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

fn read(path: &str) -> String {
    std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{path}: {error}"))
}

fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1000.0
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The median time of each command. They take turns, so that a busy moment hits all alike.
fn race<const N: usize>(rounds: usize, commands: [&[&str]; N]) -> [f64; N] {
    let once = |words: &[&str]| {
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).stdout(Stdio::null()).stderr(Stdio::null());
        milliseconds(|| {
            assert!(
                command.status().expect(words[0]).code().is_some_and(|code| code < 2),
                "{words:?}"
            )
        })
    };
    let rounds: Vec<_> = (0..rounds).map(|_| commands.map(once)).collect();
    std::array::from_fn(|at| median(rounds.iter().map(|round| round[at]).collect()))
}

fn peak_megabytes(words: &[&str]) -> f64 {
    let output =
        Command::new("/usr/bin/time").args(["-f", "%M"]).args(words).output().expect("GNU time");
    String::from_utf8_lossy(&output.stderr).lines().last().unwrap().parse::<f64>().unwrap() / 1024.0
}

fn row(what: &str, ours: f64, peer: &str, theirs: f64) {
    println!(
        "| {what} | {ours:.1} ms | {peer}: {theirs:.0} ms | {:.1} times faster |",
        theirs / ours
    );
}

/// An open file in which a text is typed and deleted in turn.
struct Editor {
    client: Client,
    version: usize,
}

impl Editor {
    fn open(text: &str) -> Self {
        let mut client = Client::start(full_capabilities());
        client.open(URI, text);
        client.diagnostics(URI, 0);
        Editor { client, version: 0 }
    }

    /// The median time from `didChange` to the diagnostics of that version.
    fn toggle(&mut self, (line, column): (usize, usize), typed: &str, edits: usize) -> f64 {
        let times = (0..edits).map(|edit| {
            let (end, text) =
                if edit % 2 == 0 { (column, typed) } else { (column + typed.len(), "") };
            self.version += 1;
            self.client.backlog.clear();
            milliseconds(|| {
                self.client.change(URI, self.version, range((line, column), (line, end)), text);
                self.client.diagnostics(URI, self.version);
            })
        });
        median(times.collect())
    }

    fn resident_megabytes(&self) -> f64 {
        let status = read(&format!("/proc/{}/status", self.client.process.id()));
        status
            .split("VmRSS:")
            .nth(1)
            .unwrap()
            .split_whitespace()
            .next()
            .unwrap()
            .parse::<f64>()
            .unwrap()
            / 1024.0
    }
}

/// Just after the bar of an alternative in the middle of the file.
fn inside_a_rule(text: &str) -> (usize, usize) {
    let bars = text.lines().enumerate().filter_map(|(number, line)| {
        let rest = line
            .trim_start()
            .strip_prefix("| ")
            .filter(|it| it.starts_with(char::is_alphabetic))?;
        Some((number, line.len() - rest.len() - 1))
    });
    let bars: Vec<_> = bars.collect();
    bars[bars.len() / 2]
}

fn one_file(name: &str, path: &str, scratch: &str) -> f64 {
    let check = [SENTENTIAL, "check", path];
    let bison = ["bison", "-fsyntax-only", path];
    let [ours, baseline] = race(15, [&check, &bison]);
    row(&format!("{name}: cold `check`"), ours, "Bison", baseline);
    // byacc stops reading at `%empty`, and has no `%precedence`.
    let text = read(path);
    let plain = format!("{scratch}/plain.y");
    std::fs::write(&plain, text.replace("%empty", "").replace("%precedence", "%nonassoc")).unwrap();
    let byacc = ["byacc", "-o", &format!("{scratch}/out.c"), &plain];
    let first = Command::new("byacc").args(&byacc[1..]).output().expect("byacc");
    if first.status.success() && !String::from_utf8_lossy(&first.stderr).contains("undefined") {
        row(&format!("{name}: cold `check`"), ours, "byacc", race(3, [&byacc])[0]);
    }
    let ours = peak_megabytes(&check);
    let theirs = peak_megabytes(&bison);
    println!(
        "| {name}: peak memory | {ours:.1} MB | Bison: {theirs:.1} MB | {:.2} times as much |",
        ours / theirs
    );

    let mut editor = Editor::open(&text);
    let place = inside_a_rule(&text);
    row(&format!("{name}: rule edit"), editor.toggle(place, " error ", 40), "Bison", baseline);
    row(&format!("{name}: comment edit"), editor.toggle(place, "/* x */", 100), "Bison", baseline);
    if let Some((line, action)) = text
        .lines()
        .enumerate()
        .skip(place.0)
        .find_map(|(at, line)| Some((at, line.find("$$ = ")?)))
    {
        row(
            &format!("{name}: action edit"),
            editor.toggle((line, action), "f(); ", 100),
            "Bison",
            baseline,
        );
    }
    let heads = text
        .lines()
        .enumerate()
        .skip(place.0)
        .filter(|it| it.1.starts_with(char::is_alphabetic))
        .take(60);
    let times: Vec<_> = heads
        .map(|(line, _)| {
            milliseconds(|| drop(editor.client.code_actions(URI, range((line, 0), (line, 0)))))
        })
        .collect();
    row(
        &format!("{name}: listing code actions, slowest of 60 rules"),
        times.iter().copied().fold(0.0, f64::max),
        "Bison",
        baseline,
    );
    row(&format!("{name}: listing code actions, median"), median(times), "Bison", baseline);
    baseline
}

fn examples(name: &str, path: &str) {
    let [ours] = race(9, [&[SENTENTIAL, "check", path]]);
    let mut report = String::new();
    let theirs = milliseconds(|| {
        report = String::from_utf8_lossy(
            &Command::new("bison").args(["-fsyntax-only", "-Wcex", path]).output().unwrap().stderr,
        )
        .into_owned()
    });
    row(&format!("{name}: all examples"), ours, "`bison -Wcex`", theirs);
    let found: Vec<Value> = serde_json::from_slice(
        &Command::new(SENTENTIAL).args(["check", "--format=json", path]).output().unwrap().stdout,
    )
    .unwrap();
    let kinds: Vec<_> =
        found.iter().filter_map(|it| it["counterexample"]["kind"].as_str()).collect();
    let reports: Vec<_> = report.split("[-Wcounterexamples]").skip(1).collect();
    let ours = kinds.iter().filter(|&&it| it == "ambiguity").count();
    let theirs = reports.iter().filter(|it| it.contains("  Example:")).count();
    println!(
        "| {name}: ambiguities proved | {ours} of {} | `bison -Wcex`: {theirs} of {} | |",
        kinds.len(),
        reports.len()
    );
}

/// `count` copies of a corpus grammar, each with names of its own, under one start symbol.
fn copies(text: &str, count: usize) -> String {
    let (head, rules) = text.split_once("\n%%").unwrap();
    let start = head.split_once("%start ").unwrap().1.split_whitespace().next().unwrap();
    let renamed = |part: &str, copy: usize| {
        let words = part.split_inclusive([' ', '\n', ':']).map(|word| {
            match word.trim_end_matches([' ', '\n', ':']) {
                name if name.starts_with(char::is_alphabetic) => {
                    word.replacen(name, &format!("{name}_{copy}"), 1)
                }
                _ => word.to_owned(),
            }
        });
        words.collect::<String>()
    };
    let head: String = head
        .lines()
        .filter(|it| !it.starts_with("%start") && !it.starts_with("%expect"))
        .map(|it| format!("{it}\n"))
        .collect();
    let all = |part: &str| (0..count).map(|copy| renamed(part, copy)).collect::<String>();
    let top: Vec<_> = (0..count).map(|copy| format!("{start}_{copy}")).collect();
    format!("{}%%\ntop: {} ;\n{}", all(&head), top.join(" | "), all(rules))
}

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let corpus = |name: &str| project(&format!("../shared/corpus/yacc/{name}"));
    let folder = tempfile::tempdir().unwrap();
    let scratch = folder.path().display().to_string();
    let write = |name: &str, text: String| {
        std::fs::write(folder.path().join(name), text).unwrap();
        format!("{scratch}/{name}")
    };
    println!("| Measure | Sentential | Peer | Ratio |\n| --- | --- | --- | --- |");
    let baseline = one_file("postgresql.y", &corpus("postgresql.y"), &scratch);
    one_file("tidb.y", &corpus("tidb.y"), &scratch);
    for path in arguments.iter().filter(|it| !it.starts_with("--")) {
        one_file(
            &format!("{} ({} KB)", path.rsplit('/').next().unwrap(), read(path).len() / 1024),
            path,
            &scratch,
        );
    }
    let broken = write("broken.y", read(&corpus("postgresql.y")).replace("%left '+' '-'\n", ""));
    row(
        "postgresql.y without `%left '+' '-'`: all examples",
        race(9, [&[SENTENTIAL, "check", &broken]])[0],
        "Bison, no examples",
        baseline,
    );
    if !arguments.iter().any(|it| it == "--quick") {
        examples("awk.y", &corpus("awk.y"));
        examples("palindromes.y", &project("tests/cases/yacc/palindromes.y"));
    }

    for line in read(&corpus("expected.tsv")).lines().skip(1).filter(|line| !line.contains("lalr"))
    {
        let [name, class, ..] = line.split('\t').collect::<Vec<_>>()[..] else { continue };
        let kind = if class == "lr(1)" { "canonical-lr" } else { "ielr" };
        let path = write("typed.y", format!("%define lr.type {kind}\n{}", read(&corpus(name))));
        let [ours, theirs] = race(
            3,
            [
                &[SENTENTIAL, "check", "--no-counterexamples", &path],
                &["bison", "-fsyntax-only", &path],
            ],
        );
        row(&format!("{name} as {}", class.to_uppercase()), ours, "Bison", theirs);
    }
    let hopeless = [SENTENTIAL, "table", "--parser=lr(3)", &corpus("postgresql.y")];
    let mut peak = 0.0;
    let time = milliseconds(|| peak = peak_megabytes(&hopeless));
    println!("| postgresql.y as LR(3): until `limit-exceeded` | {time:.0} ms, {peak:.0} MB | | |");
    for (side, rules) in [("left", "L -> L , a | a"), ("right", "L -> a , L | a")] {
        let grammar = write("list.gram", rules.to_owned());
        let [short, long] = [10_000, 100_000].map(|tokens| {
            let word = write("word", "a,".repeat(tokens / 2) + "a");
            let parse = || {
                Command::new(SENTENTIAL)
                    .args(["parse", &grammar])
                    .stdin(std::fs::File::open(&word).unwrap())
                    .output()
                    .unwrap()
            };
            median((0..5).map(|_| milliseconds(|| assert!(parse().status.success()))).collect())
        });
        println!(
            "| `parse`, {side}-recursive, 100,000 tokens | {long:.0} ms | 10,000 tokens: {short:.0} ms | {:.1} times as long |",
            long / short
        );
    }

    let glsl = read(&corpus("glsl.y"));
    let one = write("one.y", copies(&glsl, 1));
    let ten = write("ten.y", copies(&glsl, 10));
    let [one, ten] = race(15, [&[SENTENTIAL, "check", &one], &[SENTENTIAL, "check", &ten]]);
    println!(
        "| ten copies of glsl.y: cold `check` | {ten:.1} ms | one copy: {one:.1} ms | {:.1} times as long |",
        ten / one
    );
    let mut editor = Editor::open(&glsl);
    let place = inside_a_rule(&glsl);
    let [early, late] = [500, 4500].map(|edits| {
        editor.toggle(place, " error ", edits);
        editor.resident_megabytes()
    });
    println!(
        "| glsl.y: memory after 5,000 rule edits | {late:.1} MB | after 500: {early:.1} MB | {:.2} times as much |",
        late / early
    );
}
