//! The protocol, and the traps of the libraries beneath it.

use serde_json::{Value, json};

use crate::client::{Client, full_capabilities, range};
use crate::harness::Folder;
use crate::positions::position;

const URI: &str = "file:///tests/a.gram";

fn opened(capabilities: Value, text: &str) -> Client {
    let mut client = Client::start(capabilities);
    client.open(URI, text);
    client
}

fn hover_at(line: usize, character: usize) -> Value {
    json!({ "textDocument": { "uri": URI }, "position": { "line": line, "character": character } })
}

/// Its search for examples uses the whole budget, which takes thousands of times longer than a hover.
fn slow_grammar() -> String {
    (0..40).map(|n| format!("S -> k{n} P{n}\nP{n} -> a P{n} a | b P{n} b | ε\n")).collect()
}

#[test]
fn rapid_edits_end_where_opening_the_final_text_does() {
    let pieces = [
        "a", "S", " ", " ", "😀", "é", "\r\n", "\n", "\r", "|", "\nT -> ", " <x>", "\u{c}",
        "\u{2028}", "//",
    ];
    for (seed, encoding) in [(1, "utf-16"), (2, "utf-8"), (3, "utf-16")] {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut text = "S -> a 😀 | a T\r\nT -> S <y>\r\n".to_owned();
        let mut client = opened(json!({ "general": { "positionEncodings": [encoding] } }), &text);
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        for version in 1..=400 {
            let boundary = |at: usize| {
                let at = text.floor_char_boundary(at);
                at - usize::from(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
            };
            let start = boundary(random.usize(..=text.len()));
            let end = boundary(start + random.usize(..3)).max(start);
            let new = *random.choice(&pieces).unwrap();
            let [from, to] = [start, end].map(|at| position(&text, at, encoding == "utf-8"));
            client.change(URI, version, range(from, to), new);
            text.replace_range(start..end, new);
        }
        let mut edited = client.diagnostics(URI, 400);
        let versions: Vec<_> =
            client.backlog.iter().filter_map(|it| it["params"]["version"].as_u64()).collect();
        assert!(versions.is_sorted(), "{versions:?}");
        let mut fresh = opened(json!({ "general": { "positionEncodings": [encoding] } }), &text)
            .diagnostics(URI, 0);
        // Either may or may not have its examples yet.
        for diagnostic in edited
            .iter_mut()
            .chain(&mut fresh)
            .filter(|it| it["code"].as_str().unwrap().ends_with("-conflict"))
        {
            *diagnostic = json!([diagnostic["code"], diagnostic["range"]]);
        }
        assert!(fresh.len() > 5);
        assert_eq!(edited, fresh);
    }
}

#[test]
fn only_the_protocols_line_breaks_count() {
    let text = "S -> a \u{c} \u{2028} \u{85} 😀 <x>";
    assert_eq!(opened(json!({}), text).diagnostics(URI, 0)[0]["range"], range((0, 16), (0, 19)));
    let utf8 = json!({ "general": { "positionEncodings": ["utf-8"] } });
    assert_eq!(opened(utf8, text).diagnostics(URI, 0)[0]["range"], range((0, 21), (0, 24)));
}

#[test]
fn positions_out_of_range_are_clamped() {
    let mut client = opened(json!({}), "S -> 😀\r\nT -> b");
    client.change(URI, 1, range((0, 999), (0, 1000)), " T");
    client.change(URI, 2, range((999, 5), (1000, 0)), " <x>");
    assert_eq!(
        client.diagnostics(URI, 2).iter().map(|it| &it["range"]).collect::<Vec<_>>(),
        [&range((1, 7), (1, 10))]
    );
    assert!(client.request("textDocument/hover", hover_at(0, 6))["result"].is_object());
    assert!(client.request("textDocument/hover", hover_at(9999, 9999))["error"].is_null());
}

#[test]
fn bad_messages_cost_only_themselves() {
    let mut client = opened(json!({}), "S -> a");
    client.send_raw("{ not json");
    assert_eq!(client.wait_for(|it| it["error"].is_object())["error"]["code"], -32700);
    assert_eq!(client.request("textDocument/hover", json!({}))["error"]["code"], -32602);
    assert_eq!(client.request("no/such", json!({}))["error"]["code"], -32601);
    let wrapped = json!({ "method": "textDocument/hover", "params": hover_at(0, 0) });
    assert_eq!(client.request("sentential/session", wrapped)["error"]["code"], -32601);
    client.change("file:///never-opened.y", 1, range((0, 0), (0, 0)), "x");
    let change = json!({ "textDocument": { "uri": URI, "version": 1 }, "contentChanges": [{ "text": "S -> HALF <x>" }] });
    client.send_raw(
        &json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": change })
            .to_string()
            .replace("HALF", "\\ud83d"),
    );
    assert_eq!(client.diagnostics(URI, 1)[0]["range"], range((0, 7), (0, 10)));
}

#[test]
fn exit_ends_the_process_while_its_input_is_open() {
    for shuts_down in [true, false] {
        let mut client = opened(json!({}), &slow_grammar());
        if shuts_down {
            assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
        }
        client.notify("exit", Value::Null);
        assert_eq!(client.process.wait().unwrap().success(), shuts_down);
    }
}

#[test]
fn a_search_delays_nothing_and_the_next_edit_ends_it() {
    let mut client = opened(full_capabilities(), &slow_grammar());
    assert!(
        client
            .diagnostics(URI, 0)
            .iter()
            .all(|it| !it["message"].as_str().unwrap().contains("at the dot"))
    );
    let create = client.wait_for(|it| it["method"] == "window/workDoneProgress/create");
    assert!(client.request("textDocument/hover", hover_at(0, 0))["result"].is_object());
    client.change(URI, 1, range((0, 0), (999, 0)), "S -> a");
    assert!(client.diagnostics(URI, 1).is_empty());
    // This reply comes after its search has gone.
    client.send_raw(&json!({ "jsonrpc": "2.0", "id": create["id"], "result": null }).to_string());
    client.wait_for(|it| it["params"]["value"]["kind"] == "end");
    assert!(client.request("textDocument/hover", hover_at(0, 0))["result"].is_object());
    assert!(client.backlog.iter().all(|it| !it.to_string().contains("at the dot")));
}

#[test]
fn examples_follow_and_an_edit_elsewhere_does_not_lose_them() {
    let mut client = opened(json!({}), "%parser LALR(1)\nE -> E + E | n");
    client.open("untitled:Untitled-1", "%%\ns: ;");
    let has_example = |it: &Value| {
        it["params"]["diagnostics"][0]["message"]
            .as_str()
            .is_some_and(|it| it.contains("`E + E • + E`"))
    };
    client.wait_for(has_example);
    assert!(client.diagnostics("untitled:Untitled-1", 0).is_empty());
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": URI } }));
    client.wait_for(|it| it["params"]["uri"] == URI && it["params"]["diagnostics"] == json!([]));
}

fn of_kind<'a>(actions: &'a [Value], kind: &str) -> &'a Value {
    actions
        .iter()
        .find(|it| it["kind"] == kind)
        .unwrap_or_else(|| panic!("no {kind} in {actions:?}"))
}

#[test]
fn code_actions_work_with_and_without_resolve() {
    let text = "S -> a b | a c\n";
    let cursor = range((0, 0), (0, 0));
    let eager = opened(json!({}), text).code_actions(URI, cursor.clone());
    let mut client = opened(full_capabilities(), text);
    let lazy = client.code_actions(URI, cursor);
    assert!(of_kind(&lazy, "refactor.rewrite.cnf")["edit"].is_null());
    for kind in ["refactor.rewrite.cnf", "refactor.rewrite.left-factor"] {
        let resolved = client.request("codeAction/resolve", of_kind(&lazy, kind).clone());
        let edits = &resolved["result"]["edit"]["documentChanges"][0]["edits"];
        assert!(
            edits.is_array() && edits == &of_kind(&eager, kind)["edit"]["changes"][URI],
            "{kind}"
        );
    }
    client.change(URI, 1, range((0, 0), (0, 0)), "\n");
    assert_eq!(
        client.request("codeAction/resolve", of_kind(&lazy, "refactor.rewrite.cnf").clone())["error"]
            ["code"],
        -32801
    );
}

#[test]
fn a_refused_action_says_why_and_offers_a_copy() {
    let uri = "file:///tests/a.y";
    let text = "%%\ns: 'a' 'b' { f(@$); } | 'a' 'c' ;";
    let mut plain = Client::start(json!({}));
    let mut client = Client::start(full_capabilities());
    plain.open(uri, text);
    assert_eq!(plain.code_actions(uri, range((1, 0), (1, 0))), [] as [Value; 0]);
    client.open(uri, text);
    let actions = client.code_actions(uri, range((1, 0), (1, 0)));
    assert!(
        of_kind(&actions, "refactor.rewrite.left-factor")["disabled"]["reason"]
            .as_str()
            .unwrap()
            .contains("`@$`")
    );
    let copy = client
        .request("codeAction/resolve", of_kind(&actions, "refactor.copy.left-factor").clone());
    let changes = &copy["result"]["edit"]["documentChanges"];
    assert_eq!(
        changes[0],
        json!({ "kind": "create", "uri": "file:///tests/a.y.left-factor.gram" })
    );
    assert!(changes[1]["edits"][0]["newText"].as_str().unwrap().contains("s -> a s'"));
}

#[test]
fn a_request_can_be_cancelled() {
    let mut client = opened(full_capabilities(), "S -> A | B\nA -> a A b | ε\nB -> a B c | ε");
    let search =
        of_kind(&client.code_actions(URI, range((0, 0), (0, 0))), "refactor.rewrite.ll1").clone();
    let requests = [
        json!({ "id": "s", "method": "codeAction/resolve", "params": search }),
        json!({ "method": "$/cancelRequest", "params": { "id": "s" } }),
    ];
    for mut message in requests {
        message["jsonrpc"] = "2.0".into();
        client.send_raw(&message.to_string());
    }
    assert_eq!(client.wait_for(|it| it["id"] == "s")["error"]["code"], -32800);
    assert!(client.request("textDocument/hover", hover_at(0, 0))["result"].is_object());
}

#[test]
fn any_uri_names_its_document() {
    let mut client = Client::start(full_capabilities());
    for (uri, text, code) in [
        ("file:///c%3A/Users/Ren%C3%A9e/my%20grammars/a.Y", "%%\ns: s t;", "undefined-symbol"),
        ("file:///C:/Users/a.gram", "S -> S <t>", "undefined-symbol"),
        ("file://server/share/a.gram", "S -> S <t>", "undefined-symbol"),
        ("vscode-vfs://github/a/b/c.gram?ref=x.y", "S -> S <t>", "undefined-symbol"),
        ("untitled:Untitled-1", "%%\ns: s t;", "undefined-symbol"),
        ("untitled:Untitled-2", "S -> S a\nimport \"a.y\" as P", "import-failed"),
    ] {
        client.open(uri, text);
        let has_code = |it: &Value| it["code"] == code;
        while !client.diagnostics(uri, 0).iter().any(has_code) {}
        let (line, character) = position(text, text.find(['s', 'S']).unwrap(), false);
        let params = json!({ "textDocument": { "uri": uri }, "position": { "line": line, "character": character }, "newName": "x" });
        let renamed =
            &client.request("textDocument/rename", params)["result"]["documentChanges"][0];
        assert_eq!(
            (&renamed["textDocument"]["uri"], renamed["edits"].as_array().unwrap().len()),
            (&json!(uri), 2)
        );
    }
}

#[test]
#[cfg(unix)]
fn an_import_is_found_through_blanks_and_accents() {
    let folder = Folder::with("é ü/la grammaire.y", "%%\ns: 'a';");
    let uri = format!(
        "file://{}/%C3%A9%20%C3%BC/a%20b.gram",
        folder.path("").canonicalize().unwrap().display()
    );
    let mut client = Client::start(json!({}));
    client.open(&uri, "import \"la grammaire.y\" as P\nassert P rejects \"a\"");
    while !client.diagnostics(&uri, 0).iter().any(|it| it["code"] == "assertion-failed") {}
}
