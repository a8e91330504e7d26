//! Finite automata, regular expressions and lexers on the command line.

use serde_json::json;

use crate::harness::*;

#[test]
fn the_cases_hold_and_their_negations_fail() {
    check_assertions_both_ways("regular.automaton");
}

#[test]
fn every_command_takes_a_regex() {
    let folder = Folder::with("a.automaton", "regex R = (a|b)*ab\n");
    let run = |arguments: &[&str]| folder.sentential(arguments);
    assert_eq!(run(&["parse", "a.automaton", "bab"]).code, 0);
    assert_eq!(run(&["parse", "a.automaton", "aba"]).code, 1);
    assert!(run(&["words", "a.automaton"]).stdout.starts_with("a b\na a b\nb a b\n"));
    assert_eq!(run(&["graph", "a.automaton"]).stdout.matches("shape=circle").count(), 3);
    assert_eq!(run(&["convert", "a.automaton"]).stdout, "regex R = (a|b)*ab\n");
    let minimal = run(&["eval", "a.automaton", "minimize(R)"]).stdout;
    let claims = "regex R = (a|b)*ab\nassert Result == R\nassert Result has 3 states\n";
    folder.write("b.automaton", minimal + claims);
    assert_eq!(folder.json(&["check", "b.automaton"]), json!([]));
}

#[test]
fn the_sixteenth_letter_from_the_end_fits_and_the_fortieth_does_not() {
    let codes = |place: usize| {
        let text = format!(
            "regex R = (a|b)*a(a|b){{{}}}\nlet D = minimize(R)\nassert D has 65536 states\nassert D == R\n",
            place - 1
        );
        let found = Folder::with("a.automaton", text).json(&["check", "a.automaton"]);
        Vec::from_iter(found.as_array().unwrap().iter().map(|it| it["code"].clone()))
    };
    assert_eq!(codes(16), [""; 0]);
    assert_eq!(codes(40), ["limit-exceeded", "assertion-undecided", "assertion-undecided"]);
}

#[test]
fn formatting_leaves_a_pattern_as_it_is() {
    let text = "regex   R   =  (a +  b)*  c+ d  // note\ngrammar G {\n%token  N  =  [0-9 ]+ ('//'  x)?\nS->N\n}\n";
    let folder = Folder::with("a.gram", text);
    assert_eq!(folder.sentential(&["fmt", "a.gram"]).code, 0);
    assert_eq!(
        read(folder.path("a.gram")),
        "regex R = (a +  b)*  c+ d  // note\ngrammar G {\n  %token N = [0-9 ]+ ('//'  x)?\n  S -> N\n}\n"
    );
}

#[test]
fn parse_runs_the_lexer() {
    let folder = Folder::with("a.gram", "%token NUM = [0-9]+\n%skip = \\s+\nE -> NUM | NUM + E\n");
    assert_eq!(folder.sentential(&["parse", "a.gram", "12 + 345"]).code, 0);
    let rejected = folder.sentential(&["parse", "a.gram", "12 + x"]);
    assert!(
        rejected.stdout.contains("No token matches at character 6, `x`."),
        "{}",
        rejected.stdout
    );
}
