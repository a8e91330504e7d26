use grammar_syntax::{TextRange, TextSize};

use crate::Severity;
use crate::testing::{Fixture, dialect};

fn offers(text: &str, label: &str) -> bool {
    let fixture = Fixture::new(text);
    let found = fixture.analysis().completions(fixture.file, fixture.selection.start());
    found.unwrap().snippets.iter().any(|snippet| snippet.label == label)
}

#[test]
fn a_block_is_offered_only_where_one_can_start() {
    let places = ["$0", "b$0", "buchi$0", "S -> a\nb$0\nT -> b", "dfa D {\n  start p\n}\n  b$0"];
    for text in places {
        assert!(offers(text, "buchi"), "{text}");
    }
    for text in [
        "S -> A B$0",
        "S -> A\n  B$0",
        "S -> A\n  $0",
        "S -> A\nB$0\n  | C",
        "B$0 -> b",
        "grammar G {\nB$0\n}",
        "dfa D {\n  start p\n\n$0\n}",
        "dfa D {\n  b$0",
        "assert B$0",
        "mso M over a =\n  b$0",
        "// b$0",
        "%%\ns: 'a';\nb$0",
    ] {
        assert!(!offers(text, "buchi"), "{text}");
    }
}

#[test]
fn a_yacc_rule_is_offered_only_where_one_can_start() {
    for text in ["%%\nl$0", "%%\ns: 'a' ; // c\n  l$0\n", "%%\ns: 'a'\n\nl$0"] {
        assert!(offers(text, "list"), "{text}");
    }
    for text in [
        "l$0\n%%\ns: ;",
        "%%\ns: l$0",
        "%%\ns:\nl$0",
        "%%\ns: 'a'\nl$0\n;",
        "%%\ns: 'a'\n   l$0",
        "%%\ns: 'a' {\nl$0\n}",
        "%%\ns: 'a' {\nl$0",
        "%%\ns: ;\n%%\nl$0",
    ] {
        assert!(!offers(text, "list"), "{text}");
    }
}

#[test]
fn epsilon_is_offered_once_it_is_begun() {
    assert!(offers("S -> a | ep$0", "epsilon"));
    assert!(!offers("S -> a | e$0", "epsilon"));
}

/// The text that an editor inserts if no placeholder is changed.
fn expanded(body: &str) -> String {
    let mut text = body.replace("$0", "");
    for stop in 1..=9 {
        let opener = format!("${{{stop}:");
        let Some((_, rest)) = body.split_once(&opener) else { break };
        let default = rest.split('}').next().unwrap();
        text = text.replace(&format!("{opener}{default}}}"), default);
        text = text.replace(&format!("${stop}"), default);
    }
    text.replace("\\}", "}")
}

#[test]
fn every_snippet_is_valid_as_it_stands() {
    let offered = |extension, text: &str| {
        let dialect = dialect(extension);
        let end = TextRange::empty(TextSize::of(text));
        let snippets = (dialect.snippets)(text, (dialect.parse)(text, None).root(), end);
        assert!(snippets.len() > 1);
        snippets.into_iter()
    };
    let definitions = offered("gram", "").map(|it| expanded(it.body));
    let rules = offered("y", "%%\n").map(|it| format!("%token item\n%%\n{}", expanded(it.body)));
    for text in &Vec::from_iter(definitions.chain(rules)) {
        let fixture = Fixture::plain(text);
        let found = fixture.analysis().diagnostics(fixture.file).unwrap();
        assert!(found.iter().all(|it| it.severity != Severity::Error), "{text}\n{found:?}");
    }
}
