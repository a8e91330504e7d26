//! Prints trees for tests, and checks on the way that no byte was lost.

use crate::{Element, Node, Parse, SyntaxKind};

pub fn outline(parse: fn(&str) -> Parse, text: &str) -> String {
    let parse = parse(text);
    let mut joined = String::new();
    parse.root().for_each_token(&mut |token| joined += token.text);
    assert_eq!(joined, text);
    let nodes = parse.root().nodes().map(|node| show(node) + "\n");
    let errors = parse.errors.iter().map(|error| {
        let level = if error.is_warning() { "warning" } else { "error" };
        format!("{level} at {:?}: {}\n", &text[error.range], error.message)
    });
    nodes.chain(errors).collect()
}

fn show(node: Node) -> String {
    let children = node.elements().map(|element| match element {
        Element::Node(node) => show(node),
        Element::Token(token) if token.kind == SyntaxKind::Empty => "ε".to_owned(),
        Element::Token(token) => token.text.replace('\n', "⏎"),
    });
    let children = children.collect::<Vec<_>>().join("·");
    match node.kind() {
        SyntaxKind::Alternative => format!("[{children}]"),
        kind => format!("{kind:?}({children})"),
    }
}

pub fn survives_any_order(parse: fn(&str) -> Parse, pieces: &[&str]) {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let text: String =
            (0..random.usize(..24)).map(|_| *random.choice(pieces).unwrap()).collect();
        outline(parse, &text);
    }
}
