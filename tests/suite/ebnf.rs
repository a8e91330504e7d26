//! BNF and EBNF on the command line.

use serde_json::{Value, json};

use crate::harness::*;

const LISTS: &str = "list ::= '(' (item (',' item)*)? ','? ')'\nitem ::= [a-b]+ ';' | list\n";

fn findings(text: &str) -> Vec<(String, String)> {
    let found = Folder::with("a.ebnf", text).json(&["check", "a.ebnf"]);
    let line = |it: &Value| {
        let line = text.lines().nth(it["line"].as_u64().unwrap() as usize - 1).unwrap();
        let [start, end] =
            ["column", "end_column"].map(|key| it[key].as_u64().unwrap() as usize - 1);
        (it["code"].as_str().unwrap().to_owned(), line[start..end].to_owned())
    };
    found.as_array().unwrap().iter().map(line).collect()
}

#[test]
fn conversions_keep_the_language_both_ways() {
    let folder = Folder::with("a.ebnf", LISTS);
    let targets =
        [("native", "gram"), ("yacc", "y"), ("bnf", "bnf"), ("iso", "ebnf"), ("wirth", "ebnf")];
    for (target, extension) in targets {
        let name = format!("b.{extension}");
        folder.write(&name, folder.sentential(&["convert", "a.ebnf", "--to", target]).stdout);
        folder.write("c.ebnf", folder.sentential(&["convert", &name, "--to", "ebnf"]).stdout);
        for name in [&*name, "c.ebnf"] {
            let words = |name| {
                let printed = folder.sentential(&["words", name, "-n", "300"]).stdout;
                printed.replace(['\'', '"'], "").lines().map(str::to_owned).collect::<Vec<_>>()
            };
            let [mut before, mut after] = ["a.ebnf", name].map(words);
            for words in [&mut before, &mut after] {
                words.retain(|it| it.split(' ').count() < 8);
                words.sort();
            }
            assert!(before.len() > 50 && before == after, "{target} {name}");
        }
    }
}

#[test]
fn bison_accepts_the_yacc() {
    let awkward = "<two words> ::= 'a b' <error>? #x20 [^a]\n<error> ::= '%%' | \"'\" | 'é'+ | /* no */ 'yylex'\n";
    for text in [LISTS, awkward, &read(project("examples/json.ebnf"))] {
        let folder = Folder::with("a.ebnf", text);
        folder.write("a.y", folder.sentential(&["convert", "a.ebnf", "--to", "yacc"]).stdout);
        if has_program("bison") {
            let run = folder.program("bison", &["-fsyntax-only", "a.y"]);
            assert_eq!(run.code, 0, "{}\n{}", run.stderr, read(folder.path("a.y")));
        }
    }
}

#[test]
fn lowering_adds_no_conflict_and_no_left_recursion() {
    assert_eq!(findings("a ::= 'x'* ('y' 'z'+)+\n"), []);
    // As plain rules with a list for each, an LR parser would have to choose before the first `x`.
    assert_eq!(findings("%parser LALR(1)\na ::= 'x'* 'y' | 'x'+ 'z' | 'x'? 'w'\n"), []);
}

#[test]
fn a_conflict_points_at_the_operator() {
    let found = findings("%parser LL(1)\na = \"x\" { \",\" \"x\" } [ \",\" ] .\n");
    assert_eq!(found, [("ll-conflict".to_owned(), "{ \",\" \"x\" }".to_owned())]);
}

#[test]
fn no_report_names_an_invented_rule() {
    let folder = Folder::with("a.ebnf", "a ::= (b | 'x')* b? 'y'+\nb ::= 'x' a?\n");
    for arguments in [
        &["check"][..],
        &["sets"],
        &["classes"],
        &["table"],
        &["table", "--parser", "ll(1)"],
        &["parse", "x x y y"],
        &["show"],
        &["show", "--view", "diagram"],
        &["show", "--view", "railroad"],
    ] {
        let run = folder.sentential(&[&[arguments[0], "a.ebnf"], &arguments[1..]].concat());
        let printed = run.stdout.replace("$accept", "");
        assert!(printed.len() > 20 && !printed.contains(['_', '@']), "{arguments:?}\n{printed}");
    }
}

#[test]
fn a_railroad_has_one_stop_for_a_class_and_for_the_item_of_a_list() {
    let folder = Folder::with("a.ebnf", "a ::= [a-z]+ ITEM (',' ITEM)*\n");
    let dot = folder.sentential(&["graph", "a.ebnf", "--view", "railroad"]).stdout;
    assert_eq!(["[a-z]", "ITEM", "\"b\""].map(|it| dot.matches(it).count()), [1, 1, 0], "{dot}");
}

#[test]
fn a_setting_overrides_the_notation() {
    let folder = Folder::with("a.bnf", "<a> ::= x [ y ]\n");
    let accepts = |word| folder.json(&["parse", "a.bnf", word])["accepted"].clone();
    assert_eq!([accepts("x"), accepts("x [ y ]")], [json!(true), json!(false)]);
    folder.write("sentential.toml", "notation = \"bnf\"");
    assert_eq!([accepts("x"), accepts("x [ y ]")], [json!(false), json!(true)]);
    assert!(folder.sentential(&["check", "a.bnf"]).stdout.contains("classic BNF"));
}
