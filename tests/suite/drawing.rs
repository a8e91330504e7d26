//! What a client with the workbench gets besides, and places on their way through other commands.

use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::harness::*;

const URI: &str = "file:///tests/100%25%20(a).gram";

fn opened(has_workbench: bool, text: &str) -> Client {
    let mut client = Client::start(json!({
        "experimental": { "sententialWorkbench": has_workbench },
        "textDocument": { "hover": { "contentFormat": ["markdown"] } },
    }));
    client.open(URI, text);
    client
}

#[test]
fn only_a_client_with_the_workbench_gets_its_commands() {
    let commands = |has_workbench| {
        let mut client = opened(has_workbench, "S -> if S | if S else S | A\nA -> go | ε");
        let document = json!({ "uri": URI });
        let position = json!({ "line": 0, "character": 6 });
        let mut answers = vec![
            Value::from(client.code_actions(URI, range((0, 6), (0, 6)))),
            client.request(
                "textDocument/hover",
                json!({ "textDocument": document, "position": position }),
            ),
        ];
        client.change(URI, 1, range((0, 0), (2, 0)), "");
        answers.push(client.request("textDocument/codeLens", json!({ "textDocument": document })));
        let text = Value::from(answers).to_string();
        assert!(text.contains("refactor.rewrite.greibach"));
        ["showSubmenu", "showInWorkbench", "startWith"].map(|command| text.contains(command))
    };
    assert_eq!([commands(true), commands(false)], [[true; 3], [false; 3]]);
}

#[test]
fn a_gesture_is_answered_with_edits_or_with_a_reason() {
    let mut client = opened(true, "nfa N {\n  start é\n  é a -> q\n}");
    let mut draw = |gesture: Value| {
        client.request(
            "sentential/draw",
            json!({ "textDocument": { "uri": URI }, "name": "N", "gesture": gesture }),
        )
    };
    let edits = draw(json!({ "kind": "toggleFinal", "states": ["q"] }));
    assert_eq!(
        edits["result"],
        json!([{ "range": range((2, 0), (2, 0)), "newText": "  final q\n" }])
    );
    let refusal = draw(json!({ "kind": "rename", "state": "q", "name": "é" }));
    assert_eq!(refusal["error"]["message"], "Another state is called `é`.");
}

#[test]
fn places_go_to_jflap_and_come_back() {
    let native = "dfa A {\n  start p\n  final q\n  p a -> q\n  // layout: p 5,30  q 40,7\n}\n";
    let folder = Folder::with("A.automaton", native);
    let exported = folder.sentential(&["convert", "A.automaton", "--to", "jff"]).stdout;
    assert!(exported.contains("<x>400.0</x>\n\t\t\t<y>70.0</y>"), "{exported}");
    folder.write("A.jff", exported);
    assert_eq!(folder.sentential(&["convert", "A.jff"]).stdout, native);
    assert_eq!(folder.sentential(&["fmt", "A.automaton", "--check"]).code, 0);
}

#[test]
fn a_conversion_leaves_no_layout_behind() {
    let text = "nfa A {\n  start p\n  final q\n  p a -> q\n  x a -> q\n  // layout: p 0,0  q 9,0  x 9,9\n}\n";
    let folder = Folder::with("a.automaton", text);
    for name in ["trim", "minimize", "determinize", "complete"] {
        let result = folder.sentential(&["transform", name, "a.automaton"]).stdout;
        assert!(result.contains("final") && !result.starts_with("//"), "{name}: {result}");
    }
}
