//! Automata on infinite words, HOA files and MSO, through the command line.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::harness::*;

#[test]
fn the_exercises_hold_and_their_negations_fail() {
    check_assertions_both_ways("omega.automaton");
    check_assertions_both_ways("logic.automaton");
}

#[test]
fn the_examples_are_clean_and_formatted() {
    for name in ["infinite-words", "sentences"] {
        let path = project(&format!("examples/{name}.automaton"));
        assert_eq!(Folder::new().json(&["check", &path]), json!([]));
        assert_eq!(Folder::new().sentential(&["fmt", "--check", &path]).code, 0);
    }
}

#[track_caller]
fn output(folder: &Folder, arguments: &[&str]) -> String {
    let run = folder.sentential(arguments);
    assert_eq!(run.code, 0, "{arguments:?}: {}", run.stderr);
    run.stdout
}

fn errors(folder: &Folder, name: &str) -> Vec<Value> {
    let found = folder.json(&["check", name]);
    let is_error = |it: &&Value| it["severity"] == "error" || it["code"] == "assertion-undecided";
    found.as_array().unwrap().iter().filter(is_error).map(|it| it["code"].clone()).collect()
}

/// Each question is one that `omega.py` answers, beside the answer that it should get.
fn ask_spot(questions: &[(Value, bool)]) {
    let input = questions.iter().map(|it| it.0.clone()).collect();
    let Some(answers) = oracles::python("omega.py", &input) else { return };
    for (at, (question, expected)) in questions.iter().enumerate() {
        assert_eq!(answers[at], *expected, "{question}");
    }
}

fn real_files() -> Option<Vec<PathBuf>> {
    let entries = |folder| std::fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    let files = entries(oracles::corpus("hoa")?).flat_map(entries);
    Some(files.filter(|it| it.extension().is_some_and(|it| it == "hoa")).collect())
}

#[test]
fn every_real_file_opens_and_is_written_back() {
    let Some(files) = real_files() else { return };
    let mut opened = 0;
    let mut questions = Vec::new();
    for path in files {
        let text = read(&path);
        let folder = Folder::with("real.hoa", &text);
        let expected: &[_] = match path.file_stem().unwrap().to_str().unwrap() {
            "empty" => &["unsupported-feature"],
            "simpledpa" => &["count-mismatch"],
            _ => &[],
        };
        assert_eq!(errors(&folder, "real.hoa"), expected, "{path:?}");
        if !expected.is_empty() {
            continue;
        }
        opened += 1;
        let automata: Vec<_> =
            text.split_inclusive("--END--").filter(|it| it.contains("HOA:")).collect();
        for (original, number) in automata.iter().zip(1..) {
            let name = format!("A{number}");
            let (picked, real) = match automata.len() {
                1 => (vec!["real.hoa"], "Real".to_owned()),
                _ => (vec!["real.hoa", "--name", &name], format!("Real.{name}")),
            };
            let on_real = |command: &[&str]| output(&folder, &[command, &picked].concat());
            assert!(on_real(&["graph"]).contains("s0 -> n0"), "{path:?}");
            let copy = on_real(&["convert", "--to", "hoa"]);
            folder.write("copy.hoa", &copy);
            let claims = format!(
                "import \"real.hoa\" as Real\nimport \"copy.hoa\" as Copy\nassert {real} == Copy\n"
            );
            folder.write("claims.automaton", claims);
            assert_eq!(errors(&folder, "claims.automaton"), [] as [Value; 0], "{path:?}");
            let is_empty = on_real(&["show", "--view", "emptiness"]).contains("is empty");
            questions.push((json!(["are_equivalent", original, copy]), true));
            questions.push((json!(["is_empty", original]), is_empty));
        }
    }
    assert_eq!(opened, 13);
    ask_spot(&questions);
}

#[test]
fn spot_reads_what_is_written_for_every_kind() {
    let folder = Folder::with("a.automaton", read(project("tests/cases/omega.automaton")));
    let hoa = |name| output(&folder, &["convert", "a.automaton", "--to", "hoa", "--name", name]);
    let both = hoa("BothForever");
    let settles = hoa("Settles");
    ask_spot(&[
        (json!(["are_equivalent", both, hoa("BothGeneralized")]), true),
        (json!(["are_equivalent", both, hoa("BothMuller")]), true),
        (json!(["are_equivalent", both, hoa("complement(Settles)")]), true),
        (json!(["are_equivalent", settles, hoa("complement(BothMuller)")]), true),
        (json!(["are_equivalent", settles, hoa("determinize(Settles)")]), true),
        (json!(["are_equivalent", both, settles]), false),
        (json!(["is_union", hoa("union(Settles, BothMuller)"), settles, both]), true),
        (json!(["accepts", both, "a&!b;cycle{a&!b;!a&b}"]), true),
        (json!(["is_empty", hoa("Once")]), true),
    ]);
}

/// The corpus has none of these forms.
#[test]
fn the_rarer_forms_of_hoa_mean_what_spot_takes_them_to() {
    let forms = [
        ("2 Inf(0) & Fin(1) | Fin(0) & Inf(1)", "State: 0 {0} 0 1 1 0 State: 1 {1} 0 0 1 1"),
        ("1 Inf(!0) & Inf(0)", "State: 0 [0] 0 {0} [!0 & 1] 1 State: 1 {0} [t] 0"),
        ("1 Fin(!0)", "State: 0 [@both] 0 {0} [!@both] 0"),
        ("1 Inf(0)", "State: [0] 0 {0} 0 1 State: [!0 | 1] 1 \"two words\" 0 1"),
        ("0 f", "State: 0 [t] 0"),
    ];
    let questions = forms.into_iter().flat_map(|(acceptance, body)| {
        let text = format!(
            "HOA: v1 Start: 0 AP: 2 \"a\" \"b\" Alias: @both 0 & 1 Acceptance: {acceptance} \
             --BODY-- {body} --END--"
        );
        let folder = Folder::with("a.hoa", &text);
        folder.write("a.automaton", output(&folder, &["convert", "a.hoa", "--to", "native"]));
        ["a.hoa", "a.automaton"].map(|name| {
            let copy = output(&folder, &["convert", name, "--to", "hoa"]);
            (json!(["are_equivalent", text, copy]), true)
        })
    });
    ask_spot(&questions.collect::<Vec<_>>());
}

#[test]
fn any_name_of_a_proposition_is_written_back() {
    let names = [r#"a\"b"#, r#"\"a"#, r#"x,\"y\""#, r"c\\", "τ", "a, b", "{}", "/*", "--END--", ""];
    let mut questions = Vec::new();
    for name in names {
        let text = format!(
            "HOA: v1 Start: 0 AP: 2 \"{name}\" \"b\" Acceptance: 1 Inf(0) \
             --BODY-- State: 0 \"{name}\" [0 & !1] 0 {{0}} [1] 0 --END--"
        );
        let folder = Folder::with("a.hoa", &text);
        folder.write("a.automaton", output(&folder, &["convert", "a.hoa", "--to", "native"]));
        for file in ["a.hoa", "a.automaton"] {
            let copy = output(&folder, &["convert", file, "--to", "hoa"]);
            assert!(copy.contains(&format!("\"{name}\"")), "{copy}");
            questions.push((json!(["are_equivalent", text, copy]), true));
        }
    }
    ask_spot(&questions);
}

#[test]
fn more_acceptance_sets_than_spot_takes_get_a_note() {
    for sets in [32, 33] {
        let condition: Vec<_> = (0..sets).map(|set| format!("Inf({set})")).collect();
        let text = format!(
            "HOA: v1 Start: 0 Acceptance: {sets} {} --BODY-- State: 0 [t] 0 --END--",
            condition.join(" & ")
        );
        let run = Folder::with("a.hoa", text).sentential(&["convert", "a.hoa", "--to", "hoa"]);
        assert_eq!(run.stderr.contains("Spot"), sets > 32, "{}", run.stderr);
    }
}
