//! `import`, on the command line and in the editor.

use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::harness::*;

const PARSER: &str = "%token NUM \"number\"\n%nonassoc '<'\n%left '+'\n%%\ntop: e ';' ;\ne: e '<' e | e '+' e | NUM ;\n";

fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().map(|it| it["code"].as_str().unwrap()).collect()
}

#[test]
fn a_yacc_grammar_accepts_what_its_parser_does() {
    let folder = Folder::with("src/parser.y", PARSER);
    let claims = [
        r#"P accepts "NUM '+' NUM ';'""#,
        r#"P[e] accepts "number+NUM<NUM""#,
        r#"P[e] rejects "NUM < NUM < NUM""#,
        "P is LALR(1)",
        "P is ambiguous",
        "P[e] != N",
    ];
    let claims = claims.map(|claim| format!("assert {claim}\n")).concat();
    folder.write("tests/a.gram", format!("import \"../src/parser.y\" as P\ngrammar N {{\n%parser LALR(1)\nE -> NUM | E + NUM | E < NUM\n}}\n{claims}"));
    assert_eq!(folder.json(&["check", "tests/a.gram"]), json!([]));
    assert!(
        folder
            .sentential(&["eval", "tests/a.gram", "P[e] == N"])
            .stdout
            .contains("`NUM < NUM < NUM` is in the language on the right")
    );
}

#[test]
fn a_maintainer_tests_postgresql() {
    for path in corpus().into_iter().filter(|path| path.ends_with("postgresql.y")) {
        let claims = "assert Sql[a_expr] accepts \"IDENT '+' ICONST\"\nassert Sql[a_expr] rejects \"IDENT '=' IDENT '=' IDENT\"\nassert Sql accepts \"SELECT FROM\"";
        let found = Folder::with("a.gram", format!("import \"{path}\" as Sql\n{claims}"))
            .json(&["check", "a.gram"]);
        assert_eq!(
            (codes(found.as_array().unwrap()), &found[0]["line"]),
            (vec!["assertion-failed"], &json!(4))
        );
    }
}

#[test]
fn a_missing_file_a_cycle_and_an_error_are_named() {
    let folder = Folder::with(
        "a.gram",
        "import \"none.y\" as N\nimport \"b.gram\" as B\nimport \"bad.y\" as Y\nimport \"two.gram\" as T\n\
        assert Y is empty\nassert T is empty\nassert T.G accepts \"a\"",
    );
    folder.write("b.gram", "import \"./a.gram\" as A");
    folder.write("bad.y", "%%\ns: t;");
    folder.write("two.gram", "grammar G {\nS -> a\n}\ngrammar H {\nS -> b\n}");
    let found = folder.json(&["check", "a.gram"]);
    assert_eq!(
        found
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["message"].as_str().unwrap())
            .collect::<Vec<_>>(),
        [
            "The import fails: there is no file `none.y`.",
            "This file imports itself: `b.gram` → `./a.gram`.",
            "`bad.y` has an error: `t` has no rules and is not declared as a token.",
            "`two.gram` defines `T.G` and `T.H`.",
        ]
    );
}

#[test]
fn editing_an_imported_file_rechecks_its_importer() {
    let folder = Folder::new();
    let [uri, parser] =
        ["a.gram", "parser.y"].map(|name| format!("file://{}", folder.path(name).display()));
    let mut client = Client::start(json!({}));
    client.open(&uri, "import \"parser.y\" as P\nassert P[e] accepts \"NUM + NUM\"");
    let until = |client: &mut Client, expected: &[&str]| {
        client.wait_for(|it| {
            it["params"]["uri"] == uri
                && codes(it["params"]["diagnostics"].as_array().unwrap()) == expected
        });
        client.backlog.clear();
    };
    until(&mut client, &["import-failed", "assertion-undecided"]);
    folder.write("parser.y", PARSER);
    until(&mut client, &[]);
    folder.write("parser.y", PARSER.replace("e '+' e | ", ""));
    until(&mut client, &["assertion-failed"]);
    client.open(&parser, PARSER);
    until(&mut client, &[]);
    client.change(&parser, 1, range((5, 13), (5, 23)), "");
    until(&mut client, &["assertion-failed"]);
}
