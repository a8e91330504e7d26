//! Pushdown automata and JFLAP files on the command line.

use std::path::Path;

use serde_json::{Value, json};

use crate::harness::*;

#[test]
fn the_cases_hold_and_their_negations_fail() {
    check_assertions_both_ways("pushdown.automaton");
}

#[test]
fn the_examples_have_no_findings() {
    for name in ["palindromes", "third-from-end"] {
        let path = project(&format!("examples/{name}.automaton"));
        assert_eq!(Folder::new().json(&["check", &path]), json!([]));
    }
}

#[test]
fn every_command_takes_a_pushdown_automaton() {
    let folder = Folder::with(
        "a.automaton",
        "pda P{\nstart  p\n p,a,ε->p,A\n    p b A->q // top\nq b A -> q\n}",
    );
    let run = |arguments: &[&str]| folder.sentential(arguments);
    assert_eq!(run(&["fmt", "a.automaton"]).code, 0);
    assert_eq!(
        read(folder.path("a.automaton")),
        "pda P {\n  start p\n  p, a, ε -> p, A\n  p b A -> q // top\n  q b A -> q\n}\n"
    );
    let accepted = folder.json(&["parse", "a.automaton", "aabb"]);
    assert_eq!(accepted["trace"][3], json!(["p", "b b", "A A", "p b A -> q"]));
    assert_eq!(folder.json(&["parse", "a.automaton", "abb"])["expected"], json!(["$"]));
    assert_eq!(run(&["parse", "a.automaton", "aab"]).code, 1);
    assert!(run(&["words", "a.automaton"]).stdout.starts_with("ε\na b\na a b b\n"));
    assert!(run(&["graph", "a.automaton"]).stdout.contains("label=\"a, ε / A\""));
    let copies = run(&["convert", "a.automaton"]).stdout
        + &run(&["eval", "a.automaton", "grammar(P)"]).stdout;
    folder.write("b.automaton", copies);
    assert_eq!(run(&["eval", "b.automaton", "P == Result up to 10"]).code, 0);
}

/// Each file of the corpus, with the kind that its list gives it.
fn jflap_files() -> Vec<(String, String)> {
    let Some(list) = oracles::corpus("files.tsv") else { return Vec::new() };
    let header = read(&list).lines().next().unwrap().to_owned();
    let kind = header.split('\t').position(|it| it == "kind").unwrap();
    let rows = rows(list.to_str().unwrap()).into_iter().filter(|it| it[0].starts_with("jflap/"));
    let files: Vec<_> = rows
        .map(|it| (list.with_file_name(&it[0]).display().to_string(), it[kind].clone()))
        .collect();
    assert!(files.len() >= 60);
    files
}

fn errors(folder: &Folder, path: &str) -> Vec<Value> {
    let found = folder.json(&["check", "--no-counterexamples", path]);
    let is_bad = |it: &&Value| it["severity"] == "error" || it["code"] == "assertion-undecided";
    found.as_array().unwrap().iter().filter(is_bad).cloned().collect()
}

#[test]
fn every_jflap_file_opens_and_keeps_its_language_or_gets_its_message() {
    for (path, kind) in jflap_files() {
        let folder = Folder::new();
        if let Some(name) =
            ["Turing", "Mealy", "Moore"].iter().find(|it| kind.starts_with(&it.to_lowercase()))
        {
            let [error] = &errors(&folder, &path)[..] else { panic!("{path}") };
            assert_eq!(error["code"], "unsupported-feature");
            assert!(error["message"].as_str().unwrap().contains(name), "{error}");
            continue;
        }
        let output = |arguments: &[&str]| {
            let run = folder.sentential(arguments);
            assert_eq!(run.code, 0, "{path}: {arguments:?}: {}", run.stderr);
            run.stdout
        };
        assert_eq!(errors(&folder, &path), [] as [Value; 0], "{path}");
        assert!(output(&["graph", &path]).contains("->"), "{path}");
        let original = format!("original.{}", Path::new(&path).extension().unwrap().display());
        folder.write(&original, std::fs::read(&path).unwrap());
        folder.write("native.automaton", output(&["convert", &original]));
        folder.write("written.jff", output(&["convert", "native.automaton", "--to", "jff"]));
        folder.write("again.automaton", output(&["convert", "written.jff"]));
        let bound = if kind.starts_with("fa") { "" } else { " up to 8" };
        let copies = ["native.automaton", "written.jff", "again.automaton"].into_iter().zip(0..);
        let claims = copies.map(|(file, at)| {
            format!("import \"{file}\" as Copy{at}\nassert Original == Copy{at}{bound}\n")
        });
        folder.write(
            "claims.automaton",
            format!("import \"{original}\" as Original\n{}", String::from_iter(claims)),
        );
        assert_eq!(errors(&folder, "claims.automaton"), [] as [Value; 0], "{path}");
    }
}

/// A round trip alone would not notice a reading that is wrong in the same way each time.
#[test]
fn jflap_files_have_the_languages_that_their_names_promise() {
    let nested = "grammar L {\n S -> a S b | a b\n}";
    let promises = [
        ("an_bn_cfg.jff", nested, " up to 12"),
        ("q1_cfg_wwR.jff", "grammar L {\n S -> 0 S 0 | 1 S 1 | ε\n}", " up to 8"),
        ("pda_anbn.jff", nested, " up to 12"),
        ("EvenBinaryEvenOnesDFA.jff", "regex L = (0*10*1)*0+", ""),
    ];
    for (path, _) in jflap_files() {
        let Some((name, language, bound)) = promises.iter().find(|it| path.ends_with(it.0)) else {
            continue;
        };
        let folder = Folder::with(name, std::fs::read(&path).unwrap());
        folder.write(
            "a.automaton",
            format!("import \"{name}\" as A\n{language}\nassert A == L{bound}\n"),
        );
        assert_eq!(errors(&folder, "a.automaton"), [] as [Value; 0], "{path}");
    }
}
