//! `show` and `graph`, and whether Graphviz draws what `graph` prints.

use crate::harness::*;

/// The lines of text in the drawing.
fn drawn(folder: &Folder, arguments: &[&str]) -> Vec<String> {
    let graph = folder.sentential(&[&["graph"], arguments].concat());
    assert_eq!(graph.code, 0, "{}", graph.stderr);
    folder.write("a.dot", graph.stdout);
    let run = folder.program("dot", &["-Tsvg", "a.dot"]);
    assert!(run.code == 0 && !run.stderr.contains("rror"), "{}", run.stderr);
    let texts =
        run.stdout.split("</text>").filter_map(|it| it.rsplit_once("<text")?.1.split_once('>'));
    let entities = [
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&#39;", "'"),
        ("&#45;", "-"),
        ("&amp;", "&"),
    ];
    texts
        .map(|it| entities.iter().fold(it.1.to_owned(), |text, (from, to)| text.replace(from, to)))
        .collect()
}

#[test]
fn names_stay_text_in_the_diagram_of_every_kind() {
    if !has_program("dot") {
        return;
    }
    for name in ["<script>", "\"]; x", "&lt;\\N"] {
        let text = "grammar G {\nS -> @ S | ε\n}\nnfa N {\nstart @\nfinal @\n@ a -> @\n}\n\
            pda P {\nstart p\nfinal p\np @ -> p\n}\nbuchi B {\nstart p\nfinal p\np @ -> p\n}\nlts L {\np @ -> p\n}\n";
        let folder = Folder::with("a.gram", text.replace('@', &format!("'{name}'")));
        let of_grammar = ["diagram", "railroad"].map(|view| ("G", view));
        for (definition, view) in
            ["N", "P", "B", "L"].map(|it| (it, "diagram")).into_iter().chain(of_grammar)
        {
            let lines = drawn(&folder, &["a.gram", "--name", definition, "--view", view]);
            let is_named = |line: &String| line.replace("\\\\", "\\").contains(name);
            assert!(lines.iter().any(is_named), "{definition} {view}: {lines:?}");
        }
    }
}

#[test]
fn a_wrong_view_or_field_lists_the_right_ones() {
    let folder = Folder::with("a.gram", "S -> a S | b");
    let run = folder.sentential(&["show", "a.gram", "--view", "tabel"]);
    assert!(run.code == 2 && run.stderr.contains("`table`"), "{}", run.stderr);
    let run = folder.sentential(&["show", "a.gram", "--view", "table", "--set", "parser=LALR"]);
    assert!(run.code == 2 && run.stderr.contains("`LALR(1)`"), "{}", run.stderr);
}
