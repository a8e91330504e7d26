//! What `graph --format tikz` prints is compiled with pdflatex.

use std::process::Command;

use crate::harness::*;
use crate::latex;

fn picture(folder: &Folder, arguments: &[&str]) -> String {
    let run = folder.sentential(&[&["graph", "--format", "tikz"], arguments].concat());
    assert_eq!(run.code, 0, "{arguments:?}: {}", run.stderr);
    assert!(run.stdout.contains(r"\node"), "{arguments:?}");
    run.stdout
}

#[track_caller]
fn assert_compile(pictures: &[String]) {
    let found = Command::new("kpsewhich").arg("tikz.sty").output();
    if require("TikZ", found.is_ok_and(|it| it.status.success())) {
        latex::assert_compiles(r"\usepackage{tikz}", &pictures.join("\\newpage\n"));
    }
}

#[test]
fn every_sort_of_picture_compiles() {
    let requests: [(&str, &[&str]); 11] = [
        ("ends-in-ab.automaton", &[]),
        ("ends-in-ab.automaton", &["--set", "form=minimal"]),
        ("ends-in-ab.automaton", &["--view", "elimination"]),
        ("palindromes.automaton", &["--name", "Answer"]),
        ("infinite-words.automaton", &["--name", "Lively", "--view", "emptiness"]),
        ("processes.automaton", &["--name", "Counters[X]"]),
        (
            "processes.automaton",
            &["--name", "Vending[fair]", "--view", "bisimilarity", "--set", "right=sly"],
        ),
        ("dangling-else.y", &[]),
        ("dangling-else.y", &["--view", "conflicts"]),
        ("expressions.gram", &["--view", "playground", "--set", "word=id = id + id"]),
        ("json.ebnf", &["--view", "railroad"]),
    ];
    let folder = Folder::new();
    let pictures = requests.map(|(file, options)| {
        picture(&folder, &[&[&*project(&format!("examples/{file}"))], options].concat())
    });
    assert_compile(&pictures);
}

#[test]
fn names_stay_text() {
    let names = [r"\\input{x}", "}; %", "[1cm]", "$&#^_~", "α→ω", "中"];
    let text = "grammar G {\nS -> @ S | ε\n}\npda P {\nstart @\n@ @ -> @\n@ @ @ -> @ @\n}\n";
    let mut pictures = Vec::new();
    for name in names {
        let folder = Folder::with("a.gram", text.replace('@', &format!("'{name}'")));
        for (definition, view) in [("G", "diagram"), ("G", "railroad"), ("P", "diagram")] {
            pictures.push(picture(&folder, &["a.gram", "--name", definition, "--view", view]));
        }
    }
    assert!(pictures.iter().all(|picture| !picture.contains(r"\input")));
    assert_compile(&pictures);
}

#[test]
fn the_automata_of_the_corpus_compile_where_jflap_draws_them() {
    let Some(corpus) = oracles::corpus("jflap") else { return };
    let folder = Folder::new();
    let files = ignore::Walk::new(corpus).flatten().map(|it| it.path().display().to_string());
    let is_automaton = |path: &String| {
        let text = std::fs::read_to_string(path).unwrap_or_default();
        ["<type>fa<", "<type>pda<", "type=\"fsa\""].iter().any(|sign| text.contains(sign))
    };
    let pictures: Vec<_> = files.filter(is_automaton).map(|it| picture(&folder, &[&it])).collect();
    assert!(pictures.len() > 40);
    // A state of a JFLAP 8 file, and the label below it.
    assert!(pictures.iter().any(|it| it.contains("at (574,-102) {q4}") && it.contains("{BIBITA}")));
    assert_compile(&pictures);
}

#[test]
fn what_tex_cannot_hold_is_refused_and_a_part_of_it_compiles() {
    let rules: String = (0..700).map(|it| format!("R{it} -> t{it} R{} | end\n", it + 1)).collect();
    let folder = Folder::with("a.gram", rules);
    let run = folder.sentential(&["graph", "a.gram", "--format", "tikz"]);
    assert!(run.code == 2 && run.stderr.contains("too large for TeX"), "{}", run.stderr);
    assert_compile(&[picture(&folder, &["a.gram", "--set", "state=40"])]);
}
