//! Automata on infinite words as the user meets them.

use expect_test::expect;
use model::edit;

use crate::kinds::finite::tests::{Action, actions, evaluate, findings, hover};
use crate::testing::{Fixture, dialect, page};

const SETTLES: &str = "buchi B {\n  start p\n  final q\n  p a, b -> p\n  p a -> q\n  q a -> q\n}\n";
const BOTH: &str =
    "muller M {\n  start p\n  accept {p q}\n  p a -> p\n  p b -> q\n  q a -> p\n  q b -> q\n}\n";

fn hoa(propositions: usize, acceptance: &str, body: &str) -> String {
    let names: String = (0..propositions).map(|number| format!(" \"p{number}\"")).collect();
    format!(
        "HOA: v1\nStart: 0\nAP: {propositions}{names}\nAcceptance: {acceptance}\n--BODY--\n{body}\n--END--\n"
    )
}

#[test]
fn useless_states_and_sets_are_reported() {
    assert_eq!(findings(&format!("{SETTLES}{BOTH}")), "");
    let texts = [
        SETTLES.replace("final q", "final q r\n  lost a -> p\n  p b -> r"),
        SETTLES.replace("final q", ""),
        SETTLES.replace("start p", ""),
        SETTLES.replace("q a -> q", "q a -> q\n  q ε -> p"),
        SETTLES.replace("final q", "accept {q} {p q}\n  accept q"),
        SETTLES.replace("buchi", "muller").replace("final q", "accept {p q} {q}"),
        BOTH.replace("accept {p q}", "accept {p q}\n  final p"),
    ];
    expect![[r#"
        dead-state at «r»
          The state `r` is dead: no infinite word is accepted from it.
        acyclic-final-state at «r»
          The final state `r` lies on no cycle, so no run visits it infinitely often.
        unreachable-state at «lost»
          No word leads to the state `lost`.

        dead-state at «B»
          This automaton has no final state, so every state is dead and it accepts no word.

        missing-start at «B»
          This automaton has no start state. Add a line such as `start q0`.

        syntax-error at «q ε -> p»
          An automaton on infinite words has no ε-moves.

        syntax-error at «accept q»
          Expected sets of states, as in `accept {p q} {r}`.

        acyclic-final-state at «p q»
          No cycle visits just these states, so no run accepts by `{p q}`.

        syntax-error at «final p»
          A Muller automaton has sets in place of final states, as in `accept {p q} {r}`.
    "#]]
    .assert_eq(&texts.map(|it| findings(&it)).join("\n"));
}

#[test]
fn hoa_files_have_the_same_findings() {
    let texts = [
        hoa(
            1,
            "1 Inf(0)",
            "State: 0 {0} [0] 1 [0 & !0] 2 State: 1 [t] 3 State: 2 State: 3 {0} [t] 3",
        ),
        hoa(1, "0 t", "State: 0 [0] 0 [t] 1 State: 1 [t] 1")
            .replace("Start", "properties: deterministic Start"),
        hoa(1, "0 t", "State: 0 [t] 0 & 1"),
        hoa(1, "4000000000 Inf(7)", "State: 0 [t] 0"),
        hoa(1, "0 t", "State: 0 [t] 0").replace("Start", "States: 4000000000 Start"),
    ];
    expect![[r#"
        acyclic-final-state at «0»
          The final state `0` lies on no cycle, so no run visits it infinitely often.
        unreachable-state at «2»
          No word leads to the state `2`.

        nondeterministic-transition at «deterministic»
          This automaton is not deterministic. The state `0` has a choice on `{p0}`.

        unsupported-feature at «0 & 1»
          A conjunction of states is alternation, which is not supported.

        limit-exceeded at «HOA:»
          This automaton was not read. It has more than 100000 acceptance sets.

        count-mismatch at «4000000000»
          `States:` declares 4000000000, but the body describes 1.
    "#]]
    .assert_eq(&texts.map(|it| findings(&it)).join("\n"));
}

#[test]
fn every_answer_has_its_evidence() {
    let claims = [
        "B is deterministic",
        "B is complete",
        "M is empty",
        "B is universal",
        "intersect(B, M) is empty",
        "B == M",
        "B <= complement(M)",
        "complement(M) <= B",
        "B == complement(M) up to 0",
        "B[q] <= B",
        "B accepts \"b b a^w\"",
        "B accepts \"ab^ω\"",
        "B accepts \"ε (a a)^{ω}\"",
        "M accepts \"(a c)^ω\"",
        "complement(M)",
        "determinize(B)",
        "union(B, B[q])",
        "star(B)",
    ];
    expect![[r#"
        B is deterministic: no. The state `p` has a choice on `a`.
        B is complete: no. The state `q` has no move on `b`.
        M is empty: no. It accepts `(b a)^ω`.
        B is universal: no. It rejects `(b)^ω`.
        intersect(B, M) is empty: yes. No accepting cycle can be reached.
        B == M: no. `(a)^ω` is in the language on the left, but not in that on the right.
        B <= complement(M): yes. Every word on the left is also on the right.
        complement(M) <= B: no. `(b)^ω` is in the language on the left, but not in that on the right.
        B == complement(M) up to 0: yes. No word that is written with at most 0 letters is a witness.
        B[q] <= B: yes. Every word on the left is also on the right.
        B accepts "b b a^w": yes. The word is accepted.
        B accepts "ab^ω": no. No run on the word is accepting.
        B accepts "ε (a a)^{ω}": yes. The word is accepted.
        M accepts "(a c)^ω": no. `c` is not a token of the language.
        muller Result {
          start p
          accept {p} {q}
          p a -> p
          p b -> q
          q a -> p
          q b -> q
        }
        muller Result {
          start q0
          accept {q1_2}
          q0 a -> q1
          q0 b -> q0
          q1 a -> q1_2
          q1 b -> q0_2
          q1_2 a -> q1_2
          q1_2 b -> q0_2
          q0_2 a -> q1
          q0_2 b -> q0
        }
        buchi Result {
          start p q_2
          final q q_2
          p a -> p, q
          p b -> p
          q a -> q
          p_2 a -> p_2, q_2
          p_2 b -> p_2
          q_2 a -> q_2
        }
        Usage("`star` needs words that end, and those of an ω-automaton do not.")
    "#]].assert_eq(&evaluate(&format!("{SETTLES}{BOTH}"), &claims));
}

#[test]
fn a_family_of_sets_may_stand_in_braces() {
    let family = BOTH.replace("M", "Family").replace("{p q}", "{{p, q}, {p}}");
    let plain = BOTH.replace("{p q}", "{p q} {p}");
    let named = "muller Named {\n  start {p,q}\n  accept {{p,q}}\n  {p,q} a -> {p,q}\n}\n";
    let claims = "assert Family == M\nassert Named accepts \"(a)^ω\"";
    assert_eq!(findings(&format!("{family}{plain}{named}{claims}")), "");
}

#[test]
fn hovers() {
    let file = hoa(2, "2 Fin(0) & Inf(1)", "State: 0 \"`x`\" {1} [!1] 0 {0} [1] 0");
    let texts = [
        SETTLES.replace("B", "$0B"),
        SETTLES.replace("final ", "final $0"),
        BOTH.replace("M", "$0M"),
        BOTH.replace("{p ", "{p $0"),
        format!("$0{file}"),
        file.replace("State: ", "State: $0"),
        file.replace("[!", "[!$0"),
    ];
    expect![[r#"
        **Büchi automaton** with 2 states

        A run accepts if it visits `{q}` infinitely often.

        - A word that it accepts: `(a)^ω`

        **State** `q`, final

        - Shortest word that reaches it: `a`
        - A word accepted from it: `(a)^ω`

        **Muller automaton** with 2 states

        A run accepts if the states that it visits infinitely often are exactly `{p q}`.

        - A word that it accepts: `(b a)^ω`

        **State** `q`, in `{p q}`

        - Shortest word that reaches it: `b`
        - A word accepted from it: `(a b)^ω`

        **ω-automaton** with 1 state

        A run accepts if its marks satisfy `Fin(0) & Inf(1)`.

        - A word that it accepts: `({p1})^ω`

        **State** `` `x` ``, start, marked {1}

        - Shortest word that reaches it: `ε`
        - A word accepted from it: `({p1})^ω`

        **Proposition** 1 `p1`"#]]
    .assert_eq(&texts.map(|it| hover(&it)).join("\n\n"));
}

pub(crate) fn renamed(marked: &str, new: &str) -> String {
    let fixture = Fixture::new(marked);
    let file = fixture.file;
    let offset = fixture.selection.start();
    let apply = |edits: Vec<(_, _)>| {
        edit::apply(&fixture.text, &Vec::from_iter(edits.into_iter().map(|(_, edit)| edit)))
    };
    fixture.analysis().rename(file, offset, new, &[file]).unwrap().map_or_else(|why| why, apply)
}

pub(crate) fn formatted(text: &str) -> String {
    let fixture = Fixture::plain(text);
    edit::apply(text, &fixture.analysis().format(fixture.file).unwrap().unwrap())
}

#[test]
fn rename_reaches_sets_and_assertions() {
    let text = format!("{BOTH}assert M[q] is complete");
    assert_eq!(renamed(&text.replace("{p ", "{p $0"), "r"), text.replace('q', "r"));
    assert_eq!(renamed(&text.replace("{p ", "{p $0"), "p"), "`p` is already in use.");
}

#[test]
fn an_alias_leads_to_its_uses() {
    let text = hoa(1, "0 t", "State: 0 [$0@b] 0 [!@a] 0 [@b] 0")
        .replace("Acceptance", "Alias: @a 0 Alias: @b @a Acceptance");
    let fixture = Fixture::new(&text);
    let file = fixture.file;
    let offset = fixture.selection.start();
    let found = fixture.analysis().occurrences_of(file, offset, &[file]).unwrap();
    let found: Vec<_> = found.iter().map(|it| (&fixture.text[it.range], it.role)).collect();
    expect![[r#"[("@b", Definition), ("@b", Use), ("@b", Use)]"#]].assert_eq(&format!("{found:?}"));
}

#[test]
fn formatting_tidies_sets() {
    let text = "muller  M{\nstart p\n    accept   { p   q },{p,'a  b'} { }  // why\n p   a,b->q\n}";
    expect![[r#"
        muller M {
          start p
          accept {p q}, {p, 'a  b'} {}  // why
          p a, b -> q
        }
    "#]]
    .assert_eq(&formatted(text));
    assert_eq!(formatted(&formatted(text)), formatted(text));
}

#[test]
fn the_lasso_is_drawn() {
    let text = SETTLES.replace("p a -> q", "p b -> q");
    let pages = [
        page(dialect("gram"), &text, "", "Emptiness", &[]),
        page(dialect("gram"), &text, "", "Playground", &[("word", "(a b)^w")]),
        page(dialect("gram"), BOTH, "", "Conversion", &[]),
    ];
    expect![[r#"
        The language is not empty. This lasso accepts `b (a)^ω`.

        → p
            a, b → p
            b → q
        q *
            a → q

        Accepting run
        Part   State  Letter  Next
        stem   p      b       q
        cycle  q      a       q

        No run on the word is accepting.

        → p
            a, b → p
            b → q
        q *
            a → q

        All runs
        Part   States  Letter  Next
        cycle  {p}     a       {p}
        cycle  {p}     b       {p q}
        cycle  {p q}   a       {p q}
        cycle  {p q}   b       {p q}

        A run accepts if it visits `{q_2}` infinitely often.

        → p_1
            a → p_1
            b → q_2
        q_2 *
            a → p_1
            b → q_0
        q_0
            a → p_1
            b → q_0
    "#]]
    .assert_eq(&pages.join("\n"));
}

fn random_block(random: &mut fastrand::Rng) -> String {
    let names = &["p", "init", "p_1", "{p,q}"][..random.usize(1..=4)];
    let mut some = |separator: &str| {
        let count = random.usize(1..=2);
        random.choose_multiple(names.iter().copied(), count).join(separator)
    };
    let starts = some(" ");
    let first = some(" ");
    let second = some(" ");
    let moves = names.iter().flat_map(|name| ["a", "b"].map(|letter| (name, letter)));
    let moves: String =
        moves.map(|(name, it)| format!("  {name} {it} -> {}\n", some(", "))).collect();
    let (keyword, acceptance) = match random.usize(..3) {
        0 => ("buchi", format!("final {first}")),
        1 => ("buchi", format!("accept {{{first}}} {{{second}}}")),
        _ => ("muller", format!("accept {{{first}}} {{{second}}}")),
    };
    format!("{keyword} $0A {{\n  start {starts}\n  {acceptance}\n{moves}}}\n")
}

#[test]
fn actions_keep_the_language_and_do_their_job() {
    let mut seen = std::collections::BTreeSet::new();
    for seed in 0..120 {
        let text = random_block(&mut fastrand::Rng::with_seed(seed));
        let old = text.replace("$0A", "Old");
        for Action { kind, result: new, .. } in actions(&text) {
            let Some(name) = kind.strip_prefix("refactor.rewrite.") else { continue };
            let verdict = evaluate(&format!("{old}{new}"), &["A == Old"]);
            assert!(verdict.starts_with("A == Old: yes"), "{old}{new}{verdict}");
            let again = actions(&new.replacen(" A ", " $0A ", 1));
            assert!(again.iter().all(|it| it.kind != kind), "{kind}\n{old}{new}");
            seen.insert(name.to_owned());
        }
    }
    assert_eq!(Vec::from_iter(seen), ["buchi", "remove-useless-states", "single-start"]);
}

#[test]
fn large_formulas_need_no_stack_and_no_list_of_letters() {
    let deep = 20_000;
    let wide = 3000;
    let each =
        |sign: &str, joint| Vec::from_iter((0..wide).map(|at| format!("{sign}{at}"))).join(joint);
    let label = format!("State: 0 {{0}} [{}0{}] 0", "(!".repeat(deep), ")".repeat(deep));
    let condition = format!("2 {}t{}", "(Inf(0) & (Fin(1) | ".repeat(deep), "))".repeat(deep));
    let literals = format!("State: 0 [{}] 0 [{}] 0 {{0}}", each("!", "&"), each("", "|"));
    let texts = [
        hoa(1, "1 Inf(0)", &label),
        hoa(1, &condition, "State: 0 [0] 0 {0} [!0] 0 {1}"),
        hoa(wide, "1 Inf(0)", &literals),
    ];
    for text in texts {
        let answers = evaluate(&text, &["accepts \"({p0})^ω\"", "accepts \"{p0} ({})^ω\""]);
        let verdicts: Vec<_> = answers.lines().map(|it| it.contains(": yes.")).collect();
        assert_eq!((verdicts, answers.contains("undecided")), (vec![true, false], false));
        assert!(page(dialect("hoa"), &text, "", "Overview", &[]).contains("It accepts `({p"));
    }
}
