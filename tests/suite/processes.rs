//! Transition systems, BPA and BPP, through the command line.

use std::collections::{BTreeMap, BTreeSet};

use crate::harness::*;

#[test]
fn the_exercises_hold_and_their_negations_fail() {
    check_assertions_both_ways("processes.automaton");
}

#[test]
fn the_example_is_clean_and_formatted() {
    let path = project("examples/processes.automaton");
    assert_eq!(Folder::new().json(&["check", &path]), serde_json::json!([]));
    assert_eq!(Folder::new().sentential(&["fmt", "--check", &path]).code, 0);
}

/// The number of classes of bisimilarity, by refining signatures until nothing splits.
fn class_count(text: &str) -> usize {
    let number =
        |it: &str| it.trim_matches(|it: char| !it.is_ascii_digit()).parse::<usize>().unwrap();
    let mut rows = text.lines().map(|line| {
        let (first, rest) = line.split_once(',').unwrap();
        let (label, last) = rest.rsplit_once(',').unwrap();
        (number(first), label.trim().trim_matches('"'), number(last))
    });
    let mut classes = vec![0; rows.next().unwrap().2];
    let steps = rows.collect::<Vec<_>>();
    loop {
        let mut signatures = vec![BTreeSet::new(); classes.len()];
        steps
            .iter()
            .for_each(|&(from, label, to)| _ = signatures[from].insert((label, classes[to])));
        let mut numbers = BTreeMap::new();
        let renumbered = signatures.into_iter().map(|signature| {
            let next = numbers.len();
            *numbers.entry(signature).or_insert(next)
        });
        let next: Vec<_> = renumbered.collect();
        if std::mem::replace(&mut classes, next) == classes {
            return numbers.len();
        }
    }
}

#[test]
fn every_real_file_opens_collapses_and_converts() {
    let Some(corpus) = oracles::corpus("aut") else { return };
    let entries = |folder| std::fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    let files =
        entries(corpus).flat_map(entries).filter(|it| it.extension().is_some_and(|it| it == "aut"));
    let mut opened = 0;
    for path in files {
        let text = read(&path);
        let folder = Folder::new();
        folder.write("real.aut", &text);
        let found = folder.json(&["check", "real.aut"]);
        let found = found.as_array().unwrap().iter();
        let found: Vec<_> =
            found.map(|it| ["severity", "code"].map(|key| it[key].as_str().unwrap())).collect();
        let expected: &[_] = match path.file_stem().unwrap().to_str().unwrap() {
            "error1" => &[["error", "syntax-error"]],
            "error4" => &[["error", "count-mismatch"]],
            "quotationTest" => &[["warning", "count-mismatch"]],
            _ => &[],
        };
        assert_eq!(found, expected, "{path:?}");
        if found.iter().any(|it| it[0] == "error") {
            continue;
        }
        opened += 1;
        folder.write(
            "copy.automaton",
            folder.sentential(&["convert", "real.aut", "--to", "native"]).stdout,
        );
        folder.write(
            "copy.aut",
            folder.sentential(&["convert", "copy.automaton", "--to", "aut"]).stdout,
        );
        let claims = format!(
            "import \"real.aut\" as Real\nimport \"copy.aut\" as Copy\nassert Real ~ Copy\n\
             assert collapse(Copy) ~ Real\nassert collapse(Real) has {} states\n",
            class_count(&text)
        );
        folder.write("claims.automaton", claims);
        assert_eq!(folder.json(&["check", "claims.automaton"]), serde_json::json!([]), "{path:?}");
    }
    assert_eq!(opened, 10);
}

#[test]
fn an_exported_system_is_the_same_and_says_who_will_not_read_it() {
    let system = "lts L {\n  p 'say \"hi\"' -> q\n  q τ -> p\n  q tau -> q\n  start q\n}\n";
    let folder = Folder::with("a.automaton", system);
    let run = folder.sentential(&["convert", "a.automaton", "--to", "aut"]);
    expect_test::expect![[r#"
        des (0, 3, 2)
        (1, "say "hi"", 0)
        (0, "τ", 1)
        (0, "tau", 0)
        note: States are numbered in the order in which they first appear.
        note: CADP starts at state 0, so `q` and `p` have exchanged their numbers.
        note: mCRL2 will not read this file, since it ends a label at the first quote: `say "hi"`.
        note: CADP will not read this file, since it takes only printable ASCII: `τ`.
        note: The internal action is `tau` to mCRL2 and `i` to CADP, and any other is visible: `τ`.
    "#]]
    .assert_eq(&format!("{}{}", run.stdout, run.stderr));
    folder.write("copy.aut", run.stdout);
    folder.write("a.automaton", format!("import \"copy.aut\" as Copy\n{system}"));
    assert_eq!(folder.sentential(&["eval", "a.automaton", "L ~ Copy"]).code, 0);
}
