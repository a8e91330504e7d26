//! Pushdown automata as the user meets them.

use std::collections::BTreeSet;

use automata::StateId;
use automata::pushdown::{Acceptance, Move, PushdownAutomaton};
use expect_test::expect;

use crate::kinds::finite::tests::{Action, actions, evaluate, findings, hover};
use crate::testing::{Fixture, dialect, page};
use crate::{Severity, apply};

const COUNTER: &str = "pda P {
  start p
  final f
  bottom Z
  p a Z -> p A Z
  p a A -> p A A
  p b A -> q
  q b A -> q
  q ε Z -> f Z
}
";

fn with_lines(lines: &str) -> String {
    COUNTER.replace('}', &format!("{lines}\n}}"))
}

fn quick_fixes(marked: &str) -> Vec<String> {
    actions(marked).into_iter().filter(|it| it.kind == "quickfix").map(|it| it.result).collect()
}

#[test]
fn what_is_useless_is_found_by_the_stack_and_not_only_by_the_arrows() {
    assert_eq!(findings(COUNTER), "");
    let text = with_lines("  f c A -> lost\n  lost c -> f\n  f d -> sink\n  q e A -> q B");
    expect![[r#"
        unreachable-state at «lost»
          No run gets to the state `lost`.
        dead-state at «sink»
          The state `sink` is dead: no run through it accepts.
        useless-transition at «f c A -> lost»
          This transition is never taken: no run is in `f` with `A` on top.
        useless-transition at «q e A -> q B»
          No run that takes this transition accepts.
    "#]]
    .assert_eq(&findings(&text));
    assert_eq!(quick_fixes(&text.replace("q e", "$0q e")), [COUNTER]);
}

#[test]
fn competing_transitions_come_in_pairs() {
    let text = with_lines("  p ε Z -> f Z");
    expect![[r#"
        competing-transitions at «p ε Z -> f Z»
          In `p` with `a` next and `Z` on top, `p a Z -> p A Z` applies too.
    "#]]
    .assert_eq(&findings(&text));
    let fixture = Fixture::plain(&text);
    let found = fixture.analysis().diagnostics(fixture.file).unwrap();
    assert_eq!(&text[found[0].related[0].range], "p a Z -> p A Z");
}

#[test]
fn the_mistakes_of_a_beginner_are_named() {
    let blocks = [
        "p a -> p",
        "start p\np a Z -> p",
        "start p\np a, b -> p\np b -> p",
        "start p\nbottom Z\np ε Z -> p\np a, Z/AZ -> q",
        "start p\nfinal f\np a -> p",
        "start p\nfinal p\nbottom Z\naccept by both",
        "start p\nfinal p\naccept by empty",
        "start p\nbottom Z\nbottom Y",
        "start p\nalphabet a\np b -> p",
        "start p\n(p, a, Z) -> (q, A Z)",
        "start p\np a Z -> p | q",
        "start p\np a -> q b -> r",
        "start p\np -> q",
        "start p\nfinal ε",
    ];
    expect![[r#"
        missing-start at «P»
          This automaton has no start state. Add a line such as `start q0`.
        useless-transition at «p a Z -> p»
          This transition is never taken: nothing pushes `Z`. Without a `bottom` line, the stack starts empty.
        useless-transition at «p a, b -> p»
          This transition is never taken: nothing pushes `b`. A transition has one input, and pops what follows it.
        unreachable-state at «q»
          No run gets to the state `q`.
        useless-transition at «p a, Z/AZ -> q»
          This transition is never taken: nothing pushes `Z/AZ`. What is pushed follows the second state, as in `p a Z -> q A Z`.
        dead-state at «P»
          This automaton accepts no word: no run gets to a final state.
        unreachable-state at «f»
          No run gets to the state `f`.
        dead-state at «P»
          This automaton accepts no word: no run is in a final state with an empty stack.
        invalid-declaration at «accept by empty»
          The final states play no part. `accept by both` asks for one of them too.
        invalid-declaration at «bottom Y»
          An automaton has only one `bottom` line.
        undefined-symbol at «b»
          `b` is not in the alphabet.
        syntax-error at «(p, a, Z) -> (q, A Z)»
          A transition takes no brackets: write `p a Z -> q A Z`.
        syntax-error at «p a Z -> p | q»
          Each choice needs a line of its own. If `|` is a stack symbol, quote it.
        syntax-error at «p a -> q b -> r»
          A transition has one arrow. Each needs a line of its own.
        syntax-error at «p -> q»
          A transition needs a state and an input before its arrow. Write `ε` for no input.
        syntax-error at «final ε»
          The empty word is no state. If a state has that name, quote it.
    "#]].assert_eq(&blocks.map(|it| findings(&format!("pda P {{\n{it}\n}}\n"))).concat());
}

#[test]
fn joined_stack_symbols_get_one_warning_and_a_fix() {
    let joined = COUNTER.replace("p A Z", "p AZ").replace("p A A", "p AA");
    expect![[r#"
        looks-compact at «AZ»
          `AZ` is read as one stack symbol, but it looks like `A` and `Z`. Put blanks between symbols. If it is one, quote it.
    "#]].assert_eq(&findings(&joined));
    assert_eq!(quick_fixes(&joined.replace("AZ", "$0AZ")), [COUNTER]);
}

#[test]
fn hovers() {
    let marked =
        [("P", "$0P"), ("q b", "$0q b"), ("bottom Z", "bottom $0Z"), ("p a A ->", "p a A -$0>")];
    expect![[r#"
        **Deterministic pushdown automaton** with 3 states

        - Accepts by final state
        - Words: `a b`, `a a b b`, `a a a b b b`, `a a a a b b b b`, `a a a a a b b b b b`, `a a a a a a b b b b b b`, …

        **State** `q`

        - Entered by `p b A -> q`
        - Stays by `q b A -> q`
        - Left by `q ε Z -> f Z`
        - Part of some accepting run

        **Stack symbol** `Z`, bottom

        - Pushed by `p a Z -> p A Z` and `q ε Z -> f Z`
        - Popped by `p a Z -> p A Z` and `q ε Z -> f Z`

        **Transition** from `p` to `p`

        - Reads `a` and replaces `A` on top of the stack by `A A`
        - Part of some accepting run"#]].assert_eq(&marked.map(|(old, new)| hover(&COUNTER.replace(old, new))).join("\n\n"));
}

#[test]
fn a_state_a_letter_and_a_stack_symbol_of_one_name_are_renamed_apart() {
    let rename = |line: &str, new: &str| {
        let fixture = Fixture::new(&format!(
            "pda P {{\nstart x\nbottom x\n{line}\n}}\nassert P[x] is finite"
        ));
        let file = fixture.file;
        let offset = fixture.selection.start();
        let edits = fixture.analysis().rename(file, offset, new, &[file]).unwrap();
        let edits = edits.map(|it| Vec::from_iter(it.into_iter().map(|(_, edit)| edit)));
        edits.map_or_else(|why| why, |it| apply(&fixture.text, &it).replace('\n', "; ")) + "\n"
    };
    let renamed = [
        rename("$0x x x -> x x", "y"),
        rename("x $0x x -> x x", "y"),
        rename("x x $0x -> x x", "y"),
        rename("x x $0x -> x y", "y"),
        rename("x x $0x -> x x", "ε"),
    ];
    expect![[r#"
        pda P {; start y; bottom x; y x x -> y x; }; assert P[y] is finite
        pda P {; start x; bottom x; x y x -> x x; }; assert P[x] is finite
        pda P {; start x; bottom y; x x y -> x y; }; assert P[x] is finite
        `y` is already in use.
        `ε` would not be read as one name here.
    "#]]
    .assert_eq(&renamed.concat());
}

#[test]
fn every_answer_has_its_evidence() {
    let text = format!(
        "{COUNTER}grammar G {{\n S -> a S b | a b\n}}\nregex R = a*b*\nregex Even = (aa)*b*\nregex Short = aab?b?\n"
    );
    let questions = [
        "P is deterministic",
        "top_down(G) is deterministic",
        "P is empty",
        "difference(P, R) is empty",
        "P is finite",
        "intersect(P, Short) is finite",
        "P accepts \"aab\"",
        "P[q] accepts \"\"",
        "P <= R",
        "P <= Even",
        "P == R",
        "P == G up to 12",
        "grammar(P)",
        "top_down(G)",
        "bottom_up(G)",
        "complement(P)",
        "intersect(P, G)",
        "difference(R, P)",
    ];
    expect![[r#"
        P is deterministic: yes. No two transitions apply at once.
        top_down(G) is deterministic: no. In `q` with `S` on top, both `q ε S -> q a S b` and `q ε S -> q a b` apply.
        P is empty: no. It accepts `a b`.
        difference(P, R) is empty: yes. It accepts no word: it has no final state.
        P is finite: no. It accepts `a a b b`, where `a` and `b` can repeat.
        intersect(P, Short) is finite: yes. No part of an accepting run can repeat and read more.
        P accepts "aab": no. The word is rejected at its end. Expected `b`.
        P[q] accepts "": yes. The word is accepted.
        P <= R: yes. Every word on the left is also on the right.
        P <= Even: no. `a b` is in the language on the left, but not in that on the right.
        P == R: no. `ε` is in the language on the right, but not in that on the left.
        P == G up to 12: yes. No word of at most 12 tokens tells the two apart.
        grammar Result {
          S -> [p,Z,✓]
          [p,Z,✓] -> a [p,A,q] [q,Z,✓]
          [p,A,q] -> a [p,A,q] [q,A,q] | b
          [q,Z,✓] -> ε
          [q,A,q] -> b
        }
        pda Result {
          start q
          bottom S
          accept by empty
          q ε S -> q a S b
          q ε S -> q a b
          q a a -> q
          q b b -> q
        }
        pda Result {
          start q
          final f
          bottom ⊥
          accept by final
          q ε b S a -> q S
          q ε b a -> q S
          q a ε -> q a
          q b ε -> q b
          q ε S ⊥ -> f
        }
        Usage("`complement` needs a regular language: the complement of a context-free one need not be context-free.")
        Usage("`intersect` needs one regular operand: the intersection of two context-free languages need not be context-free.")
        Usage("`difference` needs a regular language on its right: the result need not be context-free otherwise.")
    "#]].assert_eq(&evaluate(&text, &questions));
    expect![[r#"
        invalid-declaration at «LL(1)»
          `LL(1)` is a property of a grammar's rules, and this is a pushdown automaton. `grammar(…)` makes a grammar of it.
    "#]].assert_eq(&findings(&format!("{COUNTER}assert P is LL(1)")));
}

#[test]
fn pages() {
    let show = |title, inputs: &[_]| page(dialect("gram"), COUNTER, "", title, inputs);
    let pages = [
        show("playground", &[("word", "aabb")]),
        show("playground", &[("word", "abb")]),
        show("grammar", &[]),
        page(dialect("gram"), "pda P {\nstart p\np a -> q\np ε -> q\n}", "", "overview", &[]),
    ];
    expect![[r#"
        The word is accepted, in 5 moves.

        → p
            a, Z / A Z; a, A / A A → p
            b, A / ε → q
        f *
        q
            b, A / ε → q
            ε, Z / Z → f

        Run
        State  Input    Stack  Next
        p      a a b b  Z      p a Z -> p A Z
        p      a b b    A Z    p a A -> p A A
        p      b b      A A Z  p b A -> q
        q      b        A Z    q b A -> q
        q      ε        Z      q ε Z -> f Z
        f      ε        Z      accept

        The word is rejected at token 3, `b`. Expected the end of input.

        → p
            a, Z / A Z; a, A / A A → p
            b, A / ε → q
        f *
        q
            b, A / ε → q
            ε, Z / Z → f

        Run
        State  Input  Stack  Next
        p      a b b  Z      p a Z -> p A Z
        p      b b    A Z    p b A -> q
        q      b      Z      q ε Z -> f Z
        f      b      Z      reject
        No run reads more than this one, which stops after 2 tokens.

        `[p,A,q]` derives what is read from `p`, with `A` on top, until `A` is gone and the state is `q`. `_` lies under the stack, and in `✓` the word is accepted. Only useful rules are listed.

        Rule                           From
        S        -> [p,Z,✓]
        [p,Z,✓]  -> a [p,A,q] [q,Z,✓]  p a Z -> p A Z
        [p,A,q]  -> a [p,A,q] [q,A,q]  p a A -> p A A
        [p,A,q]  -> b                  p b A -> q
        [q,Z,✓]  -> ε                  q ε Z -> f Z
        [q,A,q]  -> b                  q b A -> q

        Alphabet     a
        Size         2 states, 2 transitions
        First stack  ε
        Accepts by   empty stack

        Properties
        deterministic  no   In `p` with `a` next, both `p a ε -> q` and `p ε ε -> q` apply.
        empty          no   It accepts `ε`.
        finite         yes  No part of an accepting run can repeat and read more.

        Shortest words
        ε
        a

        Competing transitions
        Transition  Competes with  When
        p ε ε -> q  p a ε -> q     In `p` with `a` next
    "#]].assert_eq(&pages.join("\n"));
}

/// Its states and stack symbols need quotes, or have names that constructions and keywords would take.
pub(crate) fn awkward_automaton(seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut names = [
        "begin", "end", "start", "⊥", "Z", "S", "a", "x y", "->", "→", "ε", "}", "'", "|", "(",
        "//", ",", "_", "✓",
    ];
    let mut pick = |count: usize| {
        random.shuffle(&mut names);
        names[..count].iter().map(|&it| it.into()).collect::<Vec<_>>()
    };
    let mut automaton = PushdownAutomaton {
        states: pick(3).into(),
        stack_symbols: pick(2).into(),
        letters: vec!["a".into(), ["b", "|", "(", "<"][seed as usize % 4].into()].into(),
        starts: (0..random.usize(1..=2)).map(StateId::new).collect(),
        finals: (random.usize(..=3)..3).map(StateId::new).collect(),
        bottom: random.bool().then_some(0usize.into()),
        acceptance: [Acceptance::FinalState, Acceptance::EmptyStack, Acceptance::Both]
            [random.usize(..3)],
        ..PushdownAutomaton::default()
    };
    for _ in 0..random.usize(3..9) {
        let [source, target] = [(); 2].map(|()| StateId::new(random.usize(..3)));
        let [pop, push] = [(); 2]
            .map(|()| (0..random.usize(..5) / 2).map(|_| random.usize(..2).into()).collect());
        let letter = Some(random.usize(..3)).filter(|&it| it < 2).map(Into::into);
        automaton.moves.push(Move { source, letter, pop, target, push });
    }
    super::print::block(&automaton, "A")
}

#[track_caller]
fn check_holds(text: &str) {
    let fixture = Fixture::plain(text);
    let analysis = fixture.analysis();
    let all = [analysis.diagnostics(fixture.file), analysis.assertions(fixture.file)];
    let is_bad = |it: &crate::Diagnostic| {
        it.severity == Severity::Error || it.code == crate::Code::AssertionUndecided
    };
    let bad: Vec<_> = all.into_iter().flat_map(Result::unwrap).filter(is_bad).collect();
    assert_eq!(bad, [], "{text}");
}

#[test]
fn whatever_an_action_writes_reads_back_with_the_same_language() {
    let mut performed = BTreeSet::new();
    for text in (0..60).map(awkward_automaton) {
        let kept = text.replacen("pda A", "pda Kept", 1);
        for Action { kind, result, .. } in actions(&format!("$0{text}")) {
            let Some(name) = kind.strip_prefix("refactor.rewrite.") else { continue };
            let is_added = name == "to-grammar";
            let subject = if is_added { "AGrammar" } else { "A" };
            check_holds(&format!("{result}{kept}assert {subject} == Kept up to 4\n"));
            let is_offered_again = actions(&format!("$0{result}")).iter().any(|it| it.kind == kind);
            assert_eq!(is_offered_again, is_added, "{name}\n{result}");
            performed.insert(name.to_owned());
        }
    }
    assert_eq!(performed.len(), 5, "{performed:?}");
}

#[test]
fn both_machines_of_bare_rules_read_back_with_their_language() {
    let rules = "E -> E '|' T | T\nT -> ( E ) | 'E' | ',' | '->' | ⊥ | ε\n";
    for (name, machine) in [("to-top-down", "GTopDown"), ("to-bottom-up", "GBottomUp")] {
        let all = actions(&format!("$0{rules}"));
        let written = &all.iter().find(|it| it.kind.ends_with(name)).unwrap().result;
        check_holds(&format!(
            "{written}grammar Kept {{\n{rules}}}\nassert {machine} == Kept up to 4\n"
        ));
    }
}
