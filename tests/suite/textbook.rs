//! Course exercises with known answers.

use std::collections::BTreeSet;

use crate::harness::*;

#[test]
fn first_and_follow() {
    let classes = project("tests/cases/classes.gram");
    let mut checked = 0;
    for row in rows(&project("tests/cases/sets.tsv")) {
        let of = if row[3].contains(' ') { &["--of", &row[3]][..] } else { &["--rounds"] };
        let sets = Folder::new()
            .json(&[&["sets", &classes, "--name", &row[0], "-k", &row[2]], of].concat());
        let kind = row[1].to_lowercase();
        let words = sets[row[1].to_lowercase()][&row[3]].as_array().unwrap();
        if let Some(last) = sets["rounds"][&kind].as_array().and_then(|rounds| rounds.last()) {
            assert_eq!(last, &sets[&kind]);
        }
        let spell = |word: &serde_json::Value| {
            word.as_array().unwrap().iter().map(|it| it.as_str().unwrap()).collect::<String>()
        };
        let expected = row[4]
            .trim_matches(['{', '}'])
            .split(", ")
            .filter(|it| !it.is_empty())
            .map(|it| it.replace('ε', ""));
        assert_eq!(words.iter().map(spell).collect::<BTreeSet<_>>(), expected.collect(), "{row:?}");
        checked += 1;
    }
    assert!(checked > 100, "{checked}");
}

#[test]
fn every_assertion_holds_and_its_negation_fails() {
    let text = read(project("tests/cases/classes.gram"));
    let negate = |line: &str| {
        let swaps = [
            (" is not ", " is "),
            (" is ", " is not "),
            (" accepts ", " rejects "),
            (" rejects ", " accepts "),
        ];
        swaps
            .iter()
            .find(|it| line.starts_with("assert") && line.contains(it.0))
            .map_or(line.to_owned(), |it| line.replace(it.0, it.1))
            + "\n"
    };
    let count = |text: &str, code: &str| {
        let found = Folder::with("a.gram", text).json(&["check", "a.gram", "--no-counterexamples"]);
        found
            .as_array()
            .unwrap()
            .iter()
            .filter(|it| it["code"].as_str().unwrap().starts_with(code))
            .count()
    };
    assert_eq!(count(&text, "assertion"), 0);
    assert_eq!(
        count(&text.lines().map(negate).collect::<String>(), "assertion-failed"),
        text.matches("\nassert ").count()
    );
}

fn has_code(folder: &Folder, path: &str, name: &str, codes: &[&str]) -> bool {
    let diagnostics = folder.json(&["check", path, "--name", name, "--no-counterexamples"]);
    diagnostics.as_array().unwrap().iter().any(|it| codes.contains(&it["code"].as_str().unwrap()))
}

#[test]
fn conflicts_appear_exactly_outside_the_class() {
    let classes = project("tests/cases/classes.gram");
    let mut checked = 0;
    for line in read(&classes).lines() {
        let ["assert", name, "is", ref not @ .., class] = line.split(' ').collect::<Vec<_>>()[..]
        else {
            continue;
        };
        let codes: &[&str] = match class {
            "LL(1)" => &["ll-conflict"],
            "LALR(1)" => &["shift-reduce-conflict", "reduce-reduce-conflict"],
            _ => continue,
        };
        assert_eq!(has_code(&Folder::new(), &classes, name, codes), !not.is_empty(), "{line}");
        checked += 1;
    }
    assert!(checked > 80);
}

#[test]
fn the_search_solves_the_ll1_exercises() {
    let classes = project("tests/cases/classes.gram");
    for name in ["G4_4", "G4_5", "G4_6", "G4_7", "G4_8", "G4_9", "G4_11", "G4_12", "G4_16"] {
        let run = Folder::new().sentential(&["transform", "ll1", &classes, "--name", name]);
        assert!(run.code == 0 && run.stderr.starts_with("note: "), "{name}: {}", run.stderr);
        assert!(
            !has_code(
                &Folder::with("after.gram", run.stdout),
                "after.gram",
                name,
                &["ll-conflict", "left-recursion"]
            ),
            "{name}"
        );
    }
    let run = Folder::new().sentential(&["transform", "ll1", &classes, "--name", "G4_10"]);
    assert!(
        run.code == 1 && run.stdout.is_empty() && run.stderr.contains("remains in `S`"),
        "{}",
        run.stderr
    );
}
