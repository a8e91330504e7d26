//! Navigation, formatting and settings, over the protocol and on the command line.

use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::harness::*;

const PARSER: &str = "%token NUM\n%%\nsum: sum '+' term\n   | term\n   ;\nterm: NUM ;\n";

fn workspace() -> (Folder, Client, String) {
    let folder = Folder::with("parser.y", PARSER);
    folder.write("tests/a.gram", "import \"../parser.y\" as P\nassert P[term] accepts \"NUM\"\n");
    let root = format!("file://{}", folder.path("").canonicalize().unwrap().display());
    let mut client = Client::start_with(json!({ "capabilities": {}, "rootUri": root }));
    client.open(&format!("{root}/parser.y"), PARSER);
    (folder, client, root)
}

fn at(uri: &str, line: usize, character: usize) -> Value {
    let position = json!({ "line": line, "character": character });
    json!({ "textDocument": { "uri": uri }, "position": position, "positions": [position], "context": { "includeDeclaration": false }, "newName": "atom" })
}

#[test]
fn names_are_followed_into_files_that_are_not_open() {
    let (folder, mut client, root) = workspace();
    let parser = format!("{root}/parser.y");
    let tests = format!("{root}/tests/a.gram");
    let changes =
        client.request("textDocument/rename", at(&parser, 5, 1))["result"]["changes"].take();
    assert_eq!(
        (changes[&parser].as_array().unwrap().len(), &changes[&tests]),
        (3, &json!([{ "range": range((1, 9), (1, 13)), "newText": "atom" }]))
    );
    assert_eq!(
        client.request("textDocument/references", at(&parser, 0, 8))["result"][1],
        json!({ "uri": tests, "range": range((1, 24), (1, 27)) })
    );
    assert_eq!(
        client.request("workspace/symbol", json!({ "query": "p" }))["result"][0]["location"]["uri"],
        tests
    );
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": parser } }));
    client.open(&tests, &read(folder.path("tests/a.gram")));
    assert_eq!(
        client.request("textDocument/definition", at(&tests, 1, 10))["result"],
        json!([{ "uri": parser, "range": range((5, 0), (5, 4)) }])
    );
}

#[test]
fn the_structure_of_one_file() {
    let (_folder, mut client, root) = workspace();
    let uri = format!("{root}/parser.y");
    let mut ask = |method: &str| {
        client.request(&format!("textDocument/{method}"), at(&uri, 2, 14))["result"].take()
    };
    assert_eq!(
        ask("documentSymbol").as_array().unwrap().iter().map(|it| &it["name"]).collect::<Vec<_>>(),
        ["NUM", "sum", "term"]
    );
    assert_eq!(ask("documentHighlight").as_array().unwrap().len(), 3);
    assert_eq!(ask("foldingRange"), json!([{ "startLine": 2, "endLine": 4 }]));
    assert_eq!(ask("selectionRange")[0]["parent"]["range"], range((2, 5), (2, 17)));
    assert_eq!(
        ask("semanticTokens/full")["data"].as_array().unwrap()[..10],
        [0, 7, 3, 1, 1, 2, 0, 3, 0, 1]
    );
    let item = ask("prepareCallHierarchy")[0].take();
    let callers =
        client.request("callHierarchy/incomingCalls", json!({ "item": item }))["result"].take();
    assert_eq!(
        (&callers[0]["from"]["name"], callers[0]["fromRanges"].as_array().unwrap().len()),
        (&json!("sum"), 2)
    );
}

#[test]
fn the_settings_file_counts_in_the_editor_and_in_check() {
    let (folder, mut client, root) = workspace();
    assert!(client.diagnostics(&format!("{root}/parser.y"), 0).is_empty());
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "sentential": { "classes": ["LL(1)"] } } }),
    );
    client.wait_for(|it| it["params"]["diagnostics"][0]["severity"] == 2);
    folder.write(
        "sentential.toml",
        "classes = [\"LL(1)\"]\n[severity]\nleft-recursion = \"error\"\n",
    );
    client.wait_for(|it| it["params"]["diagnostics"][0]["severity"] == 1);
    assert_eq!(folder.sentential(&["check", "parser.y"]).code, 1);
    folder.write("sentential.toml", "clases = []");
    let run = folder.sentential(&["check", "parser.y"]);
    assert!(
        run.code == 2 && run.stderr.contains("sentential.toml: there is no setting `clases`"),
        "{}",
        run.stderr
    );
}

#[test]
fn fmt_keeps_every_real_file_whole_and_settles_at_once() {
    for path in corpus()
        .into_iter()
        .chain(grammars_in("/usr/share/doc/bison/examples"))
        .chain([project("tests/cases/classes.gram")])
    {
        let name = path.rsplit('/').next().unwrap();
        let folder = Folder::with(name, read(&path));
        assert_eq!(
            [&["fmt", name][..], &["fmt", "--check", name]].map(|it| folder.sentential(it).code),
            [0, 0],
            "{path}"
        );
        assert!(
            read(folder.path(name)).split_whitespace().collect::<String>()
                == read(&path).split_whitespace().collect::<String>(),
            "{path}"
        );
    }
}

#[test]
fn fmt_lays_out_both_dialects_and_leaves_errors_alone() {
    let formatted = |name: &str, text: &str| {
        let folder = Folder::with(name, text);
        assert_eq!(folder.sentential(&["fmt", "--check", name]).code, 1);
        folder.sentential(&["fmt", name]);
        read(folder.path(name))
    };
    assert_eq!(
        formatted("a.gram", "\ngrammar  G {\nS->a   b|c  // d\n\n\n|e\n   }"),
        "grammar G {\n  S -> a b | c  // d\n\n     | e\n}\n"
    );
    assert_eq!(
        formatted("a.y", "%token  A\n%%\n  s : A  A   { f(  ); }\n|\n;\n%%\n  x  "),
        "%token A\n%%\ns : A A   { f(  ); }\n  |\n  ;\n%%\n  x  "
    );
    assert_eq!(formatted("a.gram", "S  ->  'a"), "S  ->  'a");
}
