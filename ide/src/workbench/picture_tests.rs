//! What a page opens on, and what it says in a sentence.

use expect_test::expect;
use grammar_analysis::ParserClass;

use super::tests::{in_editor, native};
use crate::grammar::properties::left_recursive_alternative;
use crate::page::{Graph, Page, Shape, Tone, View};
use crate::testing::{Fixture, dialect, page, random_text};
use crate::{Host, PageRequest, ReportError, db};

fn sentences(page: &Page) -> Vec<(Tone, &str)> {
    let views = page.sections.iter().map(|section| &section.view);
    views
        .filter_map(
            |view| if let View::Text(tone, text) = view { Some((*tone, &**text)) } else { None },
        )
        .collect()
}

#[test]
fn the_verdict_is_one_sentence() {
    let grammars = [
        "S -> if S | if S else S | go",
        "E -> E + n | n",
        "S -> a S | b",
        "S -> a S a | b S b | ε",
        "S -> a | a b",
        "%left +\nE -> E + E | n",
        "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c",
        "S -> a\nUnused -> Unused b | b",
        "S -> S D | S a | b\nD -> D d",
    ];
    let verdicts =
        grammars.map(|text| native(text, "overview", &[]).lines().next().unwrap().to_owned());
    expect![[r#"
        The grammar is ambiguous, so it is in no LL or LR class.
        The grammar is LR(0), but left-recursive, so not LL(k) for any k.
        The grammar is LR(0) and LL(1).
        The grammar is not LR(1), and not LL(1).
        The grammar is SLR(1), but not LL(1).
        The grammar is LALR(1) with the help of its precedences, but left-recursive, so not LL(k) for any k.
        The grammar is LR(1), but not LL(1).
        The grammar is LR(0) and LL(1).
        The grammar is LR(0), but left-recursive, so not LL(k) for any k.
    "#]].assert_eq(&(verdicts.join("\n") + "\n"));
}

#[test]
fn lr_1_is_listed_beside_lr_0() {
    let overview = native("S -> a S | b", "overview", &[]);
    assert!(
        ["LR(0) ", "LR(1) "].iter().all(|class| overview.lines().any(|it| it.starts_with(class)))
    );
}

#[test]
fn no_table_contradicts_what_left_recursion_settles() {
    let mut settled = 0;
    for seed in 0..300 {
        let fixture = Fixture::plain(&random_text(seed));
        let checked = fixture.analysis().query(fixture.file, |db, file| {
            let def = db::grammars(db, file)[0];
            left_recursive_alternative(db, def)?;
            for class in [ParserClass::Ll(1), ParserClass::Ll(2), ParserClass::StrongLl(2)] {
                let built = db::class_parser(db, def, class).as_ref().unwrap();
                assert!(!built.disputes.is_empty(), "{class}: {}", fixture.text);
            }
            Some(())
        });
        settled += checked.unwrap().iter().count();
    }
    assert!(settled > 50);
}

#[test]
fn an_overview_opens_on_a_picture_and_has_no_red() {
    let texts = [
        ("S -> if S | if S else S | go", true),
        ("E -> E + n | n", false),
        ("nfa N {\n start p\n p a -> p\n}", false),
        ("regex R = ab*", false),
        ("pda P {\n start p\n p a -> p\n}", false),
        ("buchi B {\n start p\n p a -> p\n}", false),
        ("lts L {\n p a -> q\n}", false),
    ];
    for (text, has_conflict) in texts {
        let page = in_editor(text, "overview", &[]);
        let first = &page.sections[0].view;
        assert!(
            matches!((first, has_conflict), (View::Trees(_), true) | (View::Graph(_), false)),
            "{text}"
        );
        for section in &page.sections {
            if let View::Table(table) = &section.view {
                assert!(table.rows.iter().flatten().all(|cell| cell.tone != Tone::Bad), "{text}");
            }
        }
    }
}

#[test]
fn every_cause_is_listed_with_its_example() {
    let rules: String = (0..14)
        .map(|it| format!("S -> k{it} R{it}\nR{it} -> if R{it} | if R{it} else | go\n"))
        .collect();
    let page = in_editor(&rules, "conflicts", &[]);
    let View::Table(list) = &page.sections[0].view else { panic!() };
    assert_eq!(page.sections[0].title, "14 LALR(1) conflicts from 14 causes");
    let [cause, example, _] = &list.rows[13][..] else { panic!() };
    assert_eq!([&cause.text, &example.text], ["`R13 -> if R13` on `else`", "if if R13 • else"]);
    let inputs: Vec<_> = cause.link.inputs.iter().map(|(key, value)| (*key, &**value)).collect();
    let View::Trees(trees) = &in_editor(&rules, "conflicts", &inputs).sections[1].view else {
        panic!()
    };
    assert_eq!(trees[1].title, "Reduce `R13 -> if R13`");
}

#[test]
fn the_playground_runs_the_word_that_it_shows() {
    let texts = [
        "S -> a S b | c",
        "%token PLUS \"+\" N\n%%\ns: N PLUS N ;",
        "S -> a S\na S -> a b",
        "dfa D {\n start p\n final q\n p a -> q\n}",
        "pda P {\n start p\n final q\n p a -> q\n}",
        "buchi B {\n start p\n final p\n p a -> p\n}",
        "mso M over a b = exists x: Q_b(x)",
        "bpa B {\n X = a X + b\n}",
    ];
    for text in texts {
        let page = in_editor(text, "playground", &[]);
        assert_ne!(page.controls[0].value, "", "{text}");
        assert_eq!(sentences(&page)[0].0, Tone::Good, "{text}");
    }
    let emptied = in_editor(texts[0], "playground", &[("word", "")]);
    assert!(
        matches!(sentences(&emptied)[..], [(Tone::Plain, verdict)] if verdict.contains("rejected"))
    );
}

#[test]
fn an_ambiguous_word_of_a_generated_parser_has_all_its_trees_and_one_warning() {
    let text = "%token PLUS \"+\" N\n%%\ne: e PLUS e | N ;";
    let shown = page(dialect("y"), text, "", "playground", &[("word", "N + N + N")]);
    expect![[r#"
        The word is accepted.
        The rules allow more than one tree, and the parser picks one.

        Trees
        Tree 1, by LALR(1)
        e
          e
            N
          "+"
          e
            e
              N
            "+"
            e
              N
        Tree 2
        e
          e
            e
              N
            "+"
            e
              N
          "+"
          e
            N

        LALR(1) steps
        Stack                      Input               Action
        0                          N "+" N "+" N $end  shift
        0 N 1                      "+" N "+" N $end    reduce e: N
        0 e 2                      "+" N "+" N $end    shift
        0 e 2 "+" 4                N "+" N $end        shift
        0 e 2 "+" 4 N 1            "+" N $end          reduce e: N
        0 e 2 "+" 4 e 5            "+" N $end          shift
        0 e 2 "+" 4 e 5 "+" 4      N $end              shift
        0 e 2 "+" 4 e 5 "+" 4 N 1  $end                reduce e: N
        0 e 2 "+" 4 e 5 "+" 4 e 5  $end                reduce e: e "+" e
        0 e 2 "+" 4 e 5            $end                reduce e: e "+" e
        0 e 2                      $end                shift
        0 e 2 $end 3               $end                accept
    "#]]
    .assert_eq(&shown);
}

#[test]
fn tokens_go_by_their_aliases() {
    let text = "%token PLUS \"+\" N\n%%\ne: e PLUS e | N ;";
    for title in ["overview", "conflicts", "table", "diagram", "railroad"] {
        let shown = page(dialect("y"), text, "", title, &[]);
        // A repair names what it writes into the file.
        let before_repairs = shown.split("Repairs").next().unwrap();
        assert!(shown.contains("\"+\"") && !before_repairs.contains("PLUS"), "{title}: {shown}");
    }
}

#[test]
fn the_tree_grows_with_the_steps() {
    let growth = |text: &str, parser| {
        let page = in_editor(text, "playground", &[("word", "a a b"), ("parser", parser)]);
        let mut views = page.sections.iter().map(|section| &section.view);
        let trees = views.find_map(|view| if let View::Trees(it) = view { Some(it) } else { None });
        let nodes = trees.unwrap()[0]
            .nodes
            .iter()
            .map(|it| format!("{}:{}", it.cell.text, it.step.unwrap()));
        nodes.collect::<Vec<_>>().join(" ")
    };
    let text = "S -> a S | b E\nE -> ε";
    assert_eq!(growth(text, "LALR(1)"), "S:6 a:0 S:5 a:1 S:4 b:2 E:3 ε:3");
    assert_eq!(growth(text, "LL(1)"), "S:0 a:0 S:0 a:2 S:2 b:4 E:4 ε:6");
}

#[test]
fn a_warning_does_not_keep_the_page_back() {
    let fixture = Fixture::plain("S -> aSb | ab");
    let outcome = fixture.analysis().page(fixture.file, &PageRequest::default()).unwrap();
    assert!(matches!(outcome.error, Some(ReportError::Invalid(_))));
    assert!(!outcome.page.titles.is_empty() && !outcome.page.sections.is_empty());
}

#[test]
fn no_state_lists_an_item_twice() {
    let mut host = Host::default();
    let file = host.open(dialect("ebnf"), include_str!("../../../examples/json.ebnf").to_owned());
    let request = PageRequest { page: Some("diagram".to_owned()), ..PageRequest::default() };
    let page = host.analysis().page(file, &request).unwrap().page;
    let View::Graph(graph) = &page.sections[0].view else { panic!() };
    for node in &graph.nodes {
        let lines: Vec<_> = node.cell.text.lines().collect();
        assert!((1..lines.len()).all(|at| !lines[..at].contains(&lines[at])), "{lines:?}");
    }
}

#[test]
fn two_loops_that_are_left_to_graphviz_take_opposite_sides() {
    let mut graph = Graph::default();
    let state = graph.node("p", Shape::State, true);
    graph.edge(state, state, "a");
    graph.edge(state, state, "b");
    let dot = graph.dot();
    let is_below = |id: &str| dot.lines().any(|it| it.contains(id) && it.contains("tailport=s"));
    assert_eq!(["id=e0", "id=e1"].map(is_below), [false, true]);
}

#[test]
fn the_game_opens_on_an_asserted_pair() {
    let page = in_editor(include_str!("../../../examples/processes.automaton"), "game", &[]);
    let right = page.controls.iter().find(|control| control.key == "right").unwrap();
    assert_eq!(right.placeholder, "Vending[sly]");
}

#[test]
fn the_game_is_played_on_its_board() {
    let text = "lts L {\n p a -> q\n q b -> r\n s a -> t, u\n t b -> r\n}";
    let board = |moves: &str| {
        let page = in_editor(text, "game", &[("right", "s"), ("moves", moves)]);
        let views = page.sections.into_iter().map(|section| section.view);
        views
            .filter_map(|view| if let View::Graph(it) = view { Some(it) } else { None })
            .collect::<Vec<_>>()
    };
    let tokens = |moves: &str| {
        let nodes = board(moves).into_iter().flat_map(|graph| graph.nodes);
        nodes
            .filter(|node| node.cell.tone == Tone::Accent)
            .map(|node| node.cell.text)
            .collect::<Vec<_>>()
    };
    assert_eq!(tokens(""), ["p", "s"]);
    let right = board("").remove(1);
    let to_u = right.edges.iter().find(|edge| right.nodes[edge.target].cell.text == "u").unwrap();
    assert_eq!(tokens(&to_u.cell.link.inputs[0].1), ["q", "u"]);
}
