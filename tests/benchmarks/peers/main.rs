//! Measures Sentential against its peers in one run, and prints the table of `docs/performance.md`.
//!
//! Arguments: `--quick` skips `bison -Wcex`, which takes minutes. A path adds a Yacc file.

#[allow(dead_code)]
#[path = "../../support/client.rs"]
mod client;
mod editor;
mod keystrokes;
mod measure;
#[allow(dead_code)]
#[path = "../../support/positions.rs"]
mod positions;

use std::process::Command;

use measure::{SENTENTIAL, median, milliseconds, peak_megabytes, race, read, row, write};
use serde_json::Value;
use tempfile::TempDir;

fn corpus(name: &str) -> String {
    format!("{}/../shared/corpus/yacc/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let folder = tempfile::tempdir().unwrap();
    println!("| Measure | Sentential | Peer | Ratio |\n| --- | --- | --- | --- |");
    for name in ["postgresql.y", "tidb.y"] {
        keystrokes::one_file(name, &corpus(name));
    }
    for path in arguments.iter().filter(|it| !it.starts_with("--")) {
        keystrokes::one_file(path.rsplit('/').next().unwrap(), path);
    }
    keystrokes::memory_over_time("postgresql.y", &corpus("postgresql.y"));
    if !arguments.iter().any(|it| it == "--quick") {
        examples("awk.y", &corpus("awk.y"));
    }
    split_states(&folder);
    refusals(&folder);
    long_words(&folder);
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

/// The rows of the corpus that are not LALR(1).
fn split_states(folder: &TempDir) {
    for line in read(&corpus("expected.tsv")).lines().skip(1).filter(|line| !line.contains("lalr"))
    {
        let [name, class, ..] = line.split('\t').collect::<Vec<_>>()[..] else { continue };
        let kind = if class == "lr(1)" { "canonical-lr" } else { "ielr" };
        let path =
            write(folder, "typed.y", format!("%define lr.type {kind}\n{}", read(&corpus(name))));
        let check = [SENTENTIAL, "check", "--no-counterexamples", &path];
        let rounds = if kind == "ielr" { 9 } else { 3 };
        let [ours, theirs] = race(rounds, [&check, &["bison", "-fsyntax-only", &path]]);
        row(&format!("{name} as {}", class.to_uppercase()), ours, "Bison", theirs);
    }
}

fn refusals(folder: &TempDir) {
    let until_refused = |what: &str, command: &[&str]| {
        let mut peak = 0.0;
        let time =
            median((0..3).map(|_| milliseconds(|| peak = peak_megabytes(command))).collect());
        println!("| {what}: until `limit-exceeded` | {time:.0} ms, {peak:.0} MB | | |");
    };
    let table = [SENTENTIAL, "table", "--parser=lr(3)", &corpus("postgresql.y")];
    until_refused("postgresql.y as LR(3)", &table);
    let alternatives: String = (0..1000).map(|it| format!(" | e \"op{it}\" e\n")).collect();
    let operators = write(folder, "operators.y", format!("%%\ne: 'n'\n{alternatives};\n"));
    until_refused("1,000 operators without precedence", &[SENTENTIAL, "check", &operators]);
}

fn long_words(folder: &TempDir) {
    for (side, rules) in [("left", "L -> L , a | a"), ("right", "L -> a , L | a")] {
        let grammar = write(folder, "list.gram", rules.to_owned());
        let [short, long] = [10_000, 100_000].map(|tokens| {
            let word = write(folder, "word", "a,".repeat(tokens / 2) + "a");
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
}
