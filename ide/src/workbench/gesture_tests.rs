use std::collections::{BTreeMap, BTreeSet};

use expect_test::{Expect, expect};
use kurbo::Point;

use super::gesture::Gesture::{self, *};
use crate::page::canvas::Site;
use crate::page::{Graph, Shape, View};
use crate::testing::Fixture;
use crate::{PageRequest, apply};

fn name_in(text: &str) -> &'static str {
    if text.starts_with('<') { "" } else { "M" }
}

fn drawn(text: &str, gesture: &Gesture) -> Result<String, String> {
    let fixture = Fixture::plain(text);
    let edits = fixture.analysis().draw(fixture.file, name_in(text), gesture).unwrap()?;
    Ok(apply(text, &edits))
}

/// Its nodes and edges come from the lowered model, which no pen has a part in.
fn diagram(text: &str) -> Graph {
    let fixture = Fixture::plain(text);
    let request = PageRequest { page: Some("diagram".to_owned()), ..PageRequest::default() };
    let outcome = fixture.analysis().page(fixture.file, &request).unwrap();
    let mut views = outcome.page.sections.into_iter().map(|section| section.view);
    let graph = views.find_map(|view| if let View::Graph(it) = view { Some(it) } else { None });
    graph.unwrap_or_else(|| panic!("{:?} in\n{text}", outcome.error))
}

#[track_caller]
fn check(text: &str, gestures: &[Gesture], expected: Expect) {
    let result = gestures.iter().try_fold(text.to_owned(), |text, gesture| drawn(&text, gesture));
    expected.assert_eq(&(result.unwrap_or_else(|refusal| refusal) + "\n"));
}

fn names(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.to_owned()).collect()
}

fn connect(source: &str, target: &str, label: &str) -> Gesture {
    Connect { source: source.into(), target: target.into(), label: label.into() }
}

fn relabel(source: &str, target: &str, label: &str) -> Gesture {
    Relabel { source: source.into(), target: target.into(), label: label.into() }
}

fn add(x: f64, y: f64) -> Gesture {
    AddState { at: Point::new(x, y) }
}

#[test]
fn an_automaton_is_drawn_from_nothing() {
    let first = [add(0.0, 0.0), add(120.0, 40.0), add(240.0, 0.0), connect("q0", "q1", "a,b")];
    check(
        "dfa M {\n}",
        &first,
        expect![[r#"
            dfa M {
              states q2
              start q0
              q0 a, b -> q1
              // layout: q0 0,0  q1 12,4  q2 24,0
            }
        "#]],
    );
    let rest = [connect("q1", "q2", ""), ToggleFinal { states: names(&["q2"]) }];
    check(
        "nfa M {\n}",
        &[&first[..], &rest].concat(),
        expect![[r#"
            nfa M {
              start q0
              final q2
              q0 a, b -> q1
              q1 ε -> q2
              // layout: q0 0,0  q1 12,4  q2 24,0
            }
        "#]],
    );
}

#[test]
fn a_gesture_that_moves_nothing_writes_no_places() {
    let text =
        "nfa M {\n\tstart p\n\tfinal p // done\n\tp a -> q // first\n}\nassert M[q] is empty";
    let rename = Rename { state: "q".into(), name: "r".into() };
    check(
        text,
        &[relabel("p", "q", "b"), rename, ToggleFinal { states: names(&["r"]) }],
        expect![[r#"
            nfa M {
            	start p
            	final p r // done
            	p b -> r // first
            }
            assert M[r] is empty
        "#]],
    );
}

#[test]
fn a_line_with_several_targets_is_split_only_as_far_as_needed() {
    let text = "nfa M {\n  start p\n  p a, b -> q, r\n  // layout: p 0,0  q 12,0  r 12,9\n}";
    check(
        text,
        &[connect("p", "q", "c")],
        expect![[r#"
        nfa M {
          start p
          p a, b -> q, r
          p c -> q
          // layout: p 0,0  q 12,0  r 12,9
        }
    "#]],
    );
    check(
        text,
        &[relabel("p", "q", "a")],
        expect![[r#"
            nfa M {
              start p
              p a, b -> r
              p a -> q
              // layout: p 0,0  q 12,0  r 12,9
            }
        "#]],
    );
}

#[test]
fn a_stack_move_is_typed_as_a_textbook_has_it() {
    let text = "pda M {\n  start p\n  bottom Z\n  p a Z -> p A Z // push\n  // layout: p 0,0\n}";
    check(
        text,
        &[relabel("p", "p", "a, Z -> BZ\nλ, B; λ")],
        expect![[r#"
        pda M {
          start p
          bottom Z
          p a Z -> p B Z // push
          p ε B -> p
          // layout: p 0,0
        }
    "#]],
    );
    check(
        text,
        &[connect("p", "p", "a")],
        expect![[r#"
        `a` does not say what to read, pop and push. Write it like `a, Z / A Z`, with `ε` for nothing.
    "#]],
    );
}

#[test]
fn the_selected_states_are_a_set_of_a_muller_automaton() {
    let text =
        "muller M {\n  start p\n  accept {p}\n  p a -> q\n  q a -> p\n  // layout: p 0,0  q 9,0\n}";
    let both = ToggleFinal { states: names(&["q", "p"]) };
    check(
        text,
        std::slice::from_ref(&both),
        expect![[r#"
        muller M {
          start p
          accept {p} {q p}
          p a -> q
          q a -> p
          // layout: p 0,0  q 9,0
        }
    "#]],
    );
    check(
        text,
        &[both, RemoveStates { states: names(&["q"]) }],
        expect![[r#"
        muller M {
          start p
          accept {p}
          // layout: p 0,0
        }
    "#]],
    );
    check(
        text,
        &[connect("p", "p", "")],
        expect![[r#"
            An automaton of this kind has no ε-moves. Type a letter.
        "#]],
    );
}

#[test]
fn popping_z_at_the_start_puts_it_at_the_bottom() {
    let empty = "pda M {\n  start p\n}";
    assert!(
        drawn(empty, &connect("p", "p", "a, Z0; AZ0"))
            .unwrap()
            .contains("bottom Z0\n  p a Z0 -> p A Z0")
    );
    let pushing = "pda M {\n  start p\n  p a -> p $\n}";
    for (text, label) in [(empty, "b, A / ε"), (pushing, "b, $ / ε")] {
        assert!(!drawn(text, &connect("p", "p", label)).unwrap().contains("bottom"), "{label}");
    }
}

#[test]
fn a_state_tells_which_sets_hold_it() {
    let text = "muller M {\n start p\n accept {p q} {p}\n p a -> q, r\n}";
    let captions = [Some("in sets 1, 2".to_owned()), Some("in set 1".to_owned()), None];
    assert_eq!(diagram(text).captions(), captions);
}

#[test]
fn comments_and_other_lines_stay_as_they_are() {
    let text = "muller M {\n  start p\n  accept {p}\n  accept {p, q} // both\n  p a -> q\n  // layout: p 0,0 q 10,0 // mine\n}";
    let gestures = [ToggleFinal { states: names(&["p"]) }, ToggleFinal { states: names(&["q"]) }];
    check(
        text,
        &gestures,
        expect![[r#"
        muller M {
          start p
          accept {p, q} {q} // both
          p a -> q
          // mine
          // layout: p 0,0  q 10,0
        }
    "#]],
    );
}

#[test]
fn a_rename_reaches_the_assertions_or_is_refused() {
    let text = "nfa M {\n  start q\n  final q\n}\nassert M[q] accepts \"\"";
    let renamed = |name: &str| drawn(text, &Rename { state: "q".into(), name: name.into() });
    assert!(renamed("x y").unwrap().ends_with("assert M[x y] accepts \"\""));
    for name in ["a]b", "x // y"] {
        assert!(renamed(name).unwrap_err().starts_with("That cannot be written"), "{name}");
    }
}

const TWO_NAMESAKES: &str = r#"<structure><type>pda</type><automaton>
<state id="0" name="p"><x>50</x><y>60</y><initial/></state>
<state id="1" name="p"><x>200</x><y>60</y></state>
<transition><from>0</from><to>0</to><read>,</read><pop>Z</pop><push>/Z</push></transition>
</automaton></structure>"#;

#[test]
fn a_sign_can_be_a_symbol_of_a_jflap_label() {
    assert_eq!(diagram(TWO_NAMESAKES).typed_labels(), ["',', Z / '/Z'"]);
    let changed = drawn(TWO_NAMESAKES, &relabel("p", "p", "',', Z / ';' Z")).unwrap();
    assert!(changed.contains("<read>,</read>") && changed.contains("<push>;Z</push>"), "{changed}");
}

#[test]
fn a_state_keeps_its_place_when_its_namesake_goes() {
    let changed = drawn(TWO_NAMESAKES, &RemoveStates { states: names(&["p"]) }).unwrap();
    assert!(changed.contains("<x>200</x>"), "{changed}");
}

#[test]
fn a_list_of_all_the_states_stays_one() {
    let text = "nfa M {\n  states p, q\n  start p\n  p a -> q\n}";
    check(
        text,
        &[add(0.0, 90.0), connect("q0", "p", "b")],
        expect![[r#"
        nfa M {
          states p, q, q0
          start p
          p a -> q
          q0 b -> p
          // layout: p 0,0  q 11,0  q0 0,9
        }
    "#]],
    );
}

#[test]
fn a_line_that_cannot_be_read_stops_every_gesture() {
    check(
        "nfa M {\n  start p\n  p ->\n}",
        &[add(0.0, 0.0)],
        expect![[r#"
        Mend the text first. A transition needs a state and an input before its arrow. Write `ε` for no input.
    "#]],
    );
}

#[test]
fn problems_stand_on_their_states_and_arrows() {
    let graph = diagram("dfa M {\n  start p\n  final q r\n  p a -> q, r\n  lost a -> q\n}");
    let site = |site| match site {
        Site::Node(node) => graph.nodes[node].cell.text.clone(),
        Site::Edge(edge) => format!("to {}", graph.nodes[graph.edges[edge].target].cell.text),
        Site::Whole => String::new(),
    };
    let problems = graph.canvas.iter().flat_map(|canvas| &canvas.problems);
    let found: Vec<_> = problems.map(|it| (it.diagnostic.code.name(), site(it.site))).collect();
    assert_eq!(
        found,
        [("nondeterministic-transition", "to r".into()), ("unreachable-state", "lost".into())]
    );
}

#[test]
fn a_state_keeps_its_place_through_a_rename_in_the_text() {
    let fixture = Fixture::new("nfa M {\n  start $0p\n  // layout: p 3,4\n}");
    let edits =
        fixture.analysis().rename(fixture.file, fixture.selection.start(), "s", &[fixture.file]);
    let edits: Vec<_> = edits.unwrap().unwrap().into_iter().map(|(_, edit)| edit).collect();
    assert_eq!(apply(&fixture.text, &edits), "nfa M {\n  start s\n  // layout: s 3,4\n}");
}

/// What the user sees, in sets.
#[derive(Debug, Default, PartialEq)]
struct Picture {
    places: BTreeMap<String, Point>,
    starts: BTreeSet<String>,
    finals: BTreeSet<String>,
    moves: BTreeSet<[String; 3]>,
}

impl Picture {
    fn of(text: &str) -> Self {
        let graph = diagram(text);
        let name = |node: usize| graph.nodes[node].cell.text.clone();
        let mut picture = Picture::default();
        for (number, (node, placed)) in graph.nodes.iter().zip(graph.figure().nodes).enumerate() {
            picture.places.insert(name(number), placed.frame.center());
            picture.starts.extend(node.is_start.then(|| name(number)));
            picture.finals.extend((node.shape == Shape::FinalState).then(|| name(number)));
        }
        for edge in &graph.edges {
            let is_list = |line: &str| !line.contains('/');
            let labels = edge
                .cell
                .text
                .lines()
                .flat_map(|it| if is_list(it) { it.split(", ").collect() } else { vec![it] });
            picture
                .moves
                .extend(labels.map(|it| [name(edge.source), name(edge.target), it.to_owned()]));
        }
        picture
    }

    /// What the gesture should do. `new` is the name that an added state has got.
    fn change(&mut self, gesture: &Gesture, new: Option<&String>, has_one_start: bool) {
        let toggle = |set: &mut BTreeSet<String>, state: &String| {
            set.remove(state) || set.insert(state.clone())
        };
        match gesture {
            AddState { at } => {
                self.starts.extend(new.filter(|_| self.places.is_empty()).cloned());
                self.places.insert(new.unwrap().clone(), *at);
            }
            Move { states } => self.places.extend(states.iter().cloned()),
            Rename { state, name } => {
                let renamed = |it: &String| if it == state { name.clone() } else { it.clone() };
                self.places = self.places.iter().map(|(it, &at)| (renamed(it), at)).collect();
                self.starts = self.starts.iter().map(renamed).collect();
                self.finals = self.finals.iter().map(renamed).collect();
                self.moves = self
                    .moves
                    .iter()
                    .map(|[s, t, l]| [renamed(s), renamed(t), l.clone()])
                    .collect();
            }
            RemoveStates { states } => {
                self.places.retain(|it, _| !states.contains(it));
                self.starts.retain(|it| !states.contains(it));
                self.finals.retain(|it| !states.contains(it));
                self.moves.retain(|[source, target, _]| {
                    !states.contains(source) && !states.contains(target)
                });
            }
            ToggleStart { state } => {
                toggle(&mut self.starts, state);
                self.starts.retain(|it| it == state || !has_one_start);
            }
            ToggleFinal { states } => _ = toggle(&mut self.finals, &states[0]),
            Connect { source, target, label } => {
                self.moves
                    .extend(label.lines().map(|it| [source.clone(), target.clone(), it.into()]));
            }
            Relabel { source, target, label } => {
                self.change(
                    &Disconnect { source: source.clone(), target: target.clone() },
                    None,
                    false,
                );
                self.change(&connect(source, target, label), None, false);
            }
            Disconnect { source, target } => {
                self.moves.retain(|[from, to, _]| (from, to) != (source, target))
            }
            Arrange => {}
        }
    }
}

fn random_gesture(random: &mut fastrand::Rng, states: &[String], labels: &[&str]) -> Gesture {
    let at = Point::new(f64::from(random.u8(1..50)) * 10.0, f64::from(random.u8(1..50)) * 10.0);
    if states.is_empty() {
        return AddState { at };
    }
    let [state, target] = [(); 2].map(|()| random.choice(states).unwrap().clone());
    let label =
        Vec::from_iter((0..random.usize(1..3)).map(|_| *random.choice(labels).unwrap())).join("\n");
    let odd_names =
        ["start", "two words", "ε", "a,b", "{p, q}", "->", "f(x)", "<&\">", "it's", "//", "}", "7"];
    let name = random.choice(odd_names).unwrap().to_owned();
    match random.u8(..12) {
        0 | 1 => AddState { at },
        2 => Move { states: vec![(state, at)] },
        3 if !states.contains(&name) => Rename { state, name },
        4 => RemoveStates { states: vec![state] },
        5 => ToggleStart { state },
        6 => ToggleFinal { states: vec![state] },
        7 => Relabel { source: state, target, label },
        8 => Disconnect { source: state, target },
        _ => Connect { source: state, target, label },
    }
}

#[test]
fn any_gestures_do_what_they_show_and_nothing_else() {
    const EIGHT: &str = r#"<structure type="editor_panel"><structure type="transition_graph"><structure type="fsa"><structure type="input_alph"/><structure type="state_set"/><structure type="final_states"/><structure type="transition_set"/><structure type="start_state"/></structure><state_point_map/><control_point_map/></structure></structure>"#;
    let letters = ["a", "b", "c"];
    let stack_moves = ["a, Z / A", "ε, A / ε", "b, ε / Z"];
    let beginnings = [
        ("dfa M {\n}", &letters, true),
        (
            "nfa M {\r\n start p, q\r\n p a, b -> q, r // why\r\n r a -> r, p\r\n}",
            &["a", "b", "ε"],
            false,
        ),
        ("buchi M {\n  states p q\n}", &letters, false),
        ("pda M {\n  bottom Z\n  p a Z -> q A\n}", &stack_moves, false),
        ("<structure>\n <type>fa</type>\n <automaton/>\n</structure>", &["a", "bc", "ε"], true),
        ("<structure><type>pda</type></structure>", &stack_moves, true),
        (EIGHT, &letters, true),
    ];
    for seed in oracles::seeds(0..28) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (text, labels, has_one_start) = beginnings[seed as usize % beginnings.len()];
        let mut text =
            if text == EIGHT { format!("<?xml version=\"1.0\"?>{text}") } else { text.to_owned() };
        let mut expected = Picture::of(&text);
        for _ in 0..30 {
            let gesture =
                random_gesture(random, &Vec::from_iter(expected.places.keys().cloned()), labels);
            let context = format!("seed {seed}: {gesture:?} on\n{text}");
            text = drawn(&text, &gesture).unwrap_or_else(|why| panic!("{why} {context}"));
            let actual = Picture::of(&text);
            let new = actual.places.keys().find(|name| !expected.places.contains_key(*name));
            expected.change(&gesture, new, has_one_start);
            assert_eq!(actual, expected, "{context}\ngave\n{text}");
        }
    }
}
