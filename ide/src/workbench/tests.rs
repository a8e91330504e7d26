use expect_test::expect;

use super::{Page, PageRequest};
use crate::page::{Tone, View};
use crate::testing::{Fixture, dialect, page};

const ELSE: &str = "S -> if S | if S else S | go";

pub(super) fn native(text: &str, title: &str, inputs: &[(&str, &str)]) -> String {
    page(dialect("gram"), text, "", title, inputs)
}

/// As the editor asks for it, with the cursor at `$0`.
pub(super) fn in_editor(marked: &str, title: &str, inputs: &[(&str, &str)]) -> Page {
    let fixture = Fixture::new(marked);
    let request = PageRequest {
        page: Some(title.to_owned()),
        cursor: Some(fixture.selection.start()),
        inputs: inputs.iter().map(|&(key, value)| (key.to_owned(), value.to_owned())).collect(),
        ..PageRequest::default()
    };
    fixture.analysis().page(fixture.file, &request).unwrap().page
}

fn chain(length: usize) -> String {
    (0..length).map(|it| format!("R{it} -> t{it} R{} | end\n", it + 1)).collect()
}

#[test]
fn the_overview_gives_a_reason_for_each_no() {
    expect![[r#"
        The grammar is SLR(1) and LL(1).

        Classes
        simple               no   `S -> A` does not begin with a terminal.
        LL(1)                yes
        LR(0)                no   At the start of the input, the parser can finish `A -> ε` or go on with `$accept -> • S $`.
        SLR(1)               yes
        LALR(1)              yes
        IELR(1)              yes
        LR(1)                yes
        operator-precedence  no   `A -> ε` is empty.

        Sets
        Rule  FIRST  FOLLOW
        S     a b ε  $
        A     b ε    $

        Shortest words
        ε
        a
        b
        a a
        a b
        a a a
        a a b
        a a a a
        a a a b
        a a a a a
        a a a a b
        a a a a a a
        2 rules · 4 alternatives · 2 tokens
    "#]]
    .assert_eq(&native("S -> a S | A\nA -> b | ε", "overview", &[]));
}

#[test]
fn a_marked_cell_leads_to_both_trees() {
    let before = in_editor(&format!("$0\n{ELSE}"), "table", &[]);
    let Some(View::Table(table)) = before.sections.last().map(|it| &it.view) else { panic!() };
    let marked: Vec<_> = table.rows.iter().flatten().filter(|it| it.tone == Tone::Bad).collect();
    let [cell] = marked[..] else { panic!("{marked:?}") };
    assert_eq!(&format!("\n{ELSE}")[cell.link.range.unwrap()], "if S");
    let (_, conflict) = &cell.link.inputs[0];
    expect![[r#"
        1 LALR(1) conflict

        One input, two trees. The parser must choose at the dot.
        Shift `else`
        S
          if
          S
            if
            S
            •
            else
            S
        Reduce `S -> if S`
        S
          if
          S
            if
            S
            •
          else
          S

        Repairs
        Apply  Add `%prec` so that shifting `else` is declared (picks one of two trees: `if (if S else S)`)
        Apply  Rewrite `S` with matched and unmatched forms (picks one of two trees: `if (if S else S)`)
        Apply  Set `%expect` to accept 1 conflict (picks one of two trees: `if (if S else S)`)

        LALR(1) table
           if  else   go  $    S
        0  s1         s2       3
        1  s1         s2       4
        2      r3         r3
        3                 acc
        4      s5/r1      r1
        5  s1         s2       6
        6      r2         r2
    "#]]
    .assert_eq(&native(ELSE, "table", &[("conflict", conflict)]));
}

#[test]
fn an_ll_table_holds_alternatives() {
    expect![[r#"
        Why it is not LL(1)
        At the start of the input, with `if` next, the parser can expand `S -> if S` or `S -> if S else S`.

        LL(1) table
           if                            go
        S  S -> if S / S -> if S else S  S -> go
    "#]].assert_eq(&native(ELSE, "table", &[("parser", "ll(1)")]));
}

#[test]
fn states_show_their_items_and_lookaheads() {
    expect![[r#"
        LALR(1) automaton, 5 states
        → 0
          $accept -> • S $
          S -> • ( S )
          S -> •  [$]
            ( → 1
            S → 2
        1
          S -> ( • S )
          S -> • ( S )
          S -> •  [)]
            ( → 1
            S → 3
        2
          $accept -> S • $
        3
          S -> ( S • )
            ) → 4
        4
          S -> ( S ) •  [$ )]
    "#]]
    .assert_eq(&native("S -> ( S ) | ε", "diagram", &[]));
}

#[test]
fn a_large_grammar_shows_only_what_is_near() {
    let text = chain(400);
    let graph = |page: Page| {
        page.sections
            .into_iter()
            .find_map(|it| if let View::Graph(it) = it.view { Some(it) } else { None })
            .unwrap()
    };
    let found = graph(in_editor(&text, "diagram", &[("state", "t300 . R301")]));
    assert!(found.nodes[0].cell.text.contains("R300 -> t300 • R301") && found.nodes.len() < 12);
    let at_cursor = text.replace("t77 R78", "t77 $0R78");
    assert!(
        graph(in_editor(&at_cursor, "diagram", &[])).nodes[0].cell.text.contains("R77 -> t77 •")
    );
    assert_eq!(graph(in_editor(&at_cursor, "railroad", &[])).nodes[0].cell.text, "R77");

    let page = in_editor(&text, "table", &[("row.0", "700")]);
    let Some(View::Table(table)) = page.sections.last().map(|it| &it.view) else { panic!() };
    assert_eq!((table.row_count, table.rows.len()), (1202, 160));
    assert_eq!(table.rows[700 - table.first_row][0].text, "700");
}

#[test]
fn the_playground_steps_through_the_rules() {
    let text = "S -> a S | b";
    expect![[r#"
        The word is accepted, with 1 tree.

        Tree
        S
          a
          S
            b

        LL(1) steps
        Stack  Input  Action
        S      a b $  expand S -> a S
        a S    a b $  match
        S      b $    expand S -> b
        b      b $    match
        ε      $      accept
    "#]]
    .assert_eq(&native(text, "playground", &[("word", "ab"), ("parser", "LL(1)")]));
    let page = in_editor(text, "playground", &[("word", "ab")]);
    let rules = page
        .sections
        .iter()
        .flat_map(|it| if let View::Trace(it) = &it.view { &it.steps[..] } else { &[] });
    assert_eq!(rules.filter_map(|it| Some(&text[it.range?])).collect::<Vec<_>>(), ["b", "a S"]);
}

#[test]
fn a_saved_word_is_an_assertion_that_holds() {
    for (text, word) in [("S -> '\"' \\ | b\n", "\" \\"), ("grammar G {\n S -> a\n}\n", "a a")] {
        let page = in_editor(text, "playground", &[("word", word)]);
        let line = page.sections.iter().find_map(|it| {
            if let View::Buttons(it) = &it.view { it[0].link.line.clone() } else { None }
        });
        let fixture = Fixture::plain(&format!("{text}{}", line.unwrap()));
        assert_eq!(fixture.analysis().assertions(fixture.file).unwrap(), []);
        assert!(fixture.analysis().diagnostics(fixture.file).unwrap().is_empty());
    }
}

#[test]
fn the_cursor_picks_the_definition() {
    let text = "S -> a\ngrammar G {\n T -> b\n}\nlet U = star(G)\nassert union(G, U) is finite\n";
    let name =
        |at: &str| in_editor(&text.replacen(at, &format!("$0{at}"), 1), "overview", &[]).name;
    assert_eq!(["a\n", "b\n", "star", "finite"].map(name), ["", "G", "U", "union(G, U)"]);
}

#[test]
fn recursion_at_one_end_becomes_a_loop() {
    let stops = |text: &str| {
        let View::Graph(graph) = in_editor(text, "railroad", &[]).sections.remove(0).view else {
            panic!()
        };
        graph.nodes[1..]
            .iter()
            .map(|it| &*it.cell.text)
            .filter(|it| !it.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(stops("L -> L , x | x"), "x ,");
    assert_eq!(stops("L -> x y L | z"), "x y z");
    assert_eq!(stops("E -> E + E | n"), "E + E n");
}
