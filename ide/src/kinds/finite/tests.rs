//! Automata as the user meets them.

use automata::finite::{Comparison, Relation};
use automata::{FiniteAutomaton, LetterId, StateId};
use expect_test::expect;
use grammar_analysis::Budget;
use model::edit;
use model::kinds::finite::AutomatonSource;

use crate::testing::{Fixture, dialect, document, page};
use crate::{Answer, Code, Effect, Resolve, Severity};

/// Every diagnostic, with the text that it marks.
pub(crate) fn findings(text: &str) -> String {
    let fixture = Fixture::plain(text);
    let analysis = fixture.analysis();
    let all = [analysis.diagnostics(fixture.file), analysis.assertions(fixture.file)];
    let lines = all
        .into_iter()
        .flat_map(Result::unwrap)
        .map(|it| format!("{} at «{}»\n  {}\n", it.code.name(), &text[it.range], it.message));
    lines.collect()
}

/// The answer to each claim, or the value of each expression.
pub(crate) fn evaluate(text: &str, questions: &[&str]) -> String {
    let fixture = Fixture::plain(text);
    let answers = questions.iter().map(|question| match crate::is_expression(question) {
        true => fixture
            .analysis()
            .value(fixture.file, question)
            .unwrap()
            .unwrap_or_else(|it| format!("{it:?}\n")),
        false => match fixture.analysis().claim(fixture.file, question).unwrap().unwrap() {
            Answer::Yes(why) => format!("{question}: yes. {why}\n"),
            Answer::No(why) => format!("{question}: no. {why}\n"),
            Answer::Unknown(why) => format!("{question}: undecided. {why}\n"),
        },
    });
    answers.collect()
}

pub(crate) fn hover(marked: &str) -> String {
    let fixture = Fixture::new(marked);
    fixture.analysis().hover(fixture.file, fixture.selection.start()).unwrap().unwrap().markdown
}

/// The kind and title of each action at the cursor, with the text that it leaves.
pub(crate) fn actions(marked: &str) -> Vec<Action> {
    let fixture = Fixture::new(marked);
    let listed = fixture.analysis().code_actions(fixture.file, fixture.selection, &Resolve::All);
    let results = listed.unwrap().into_iter().map(|action| {
        let result = match action.effect {
            Effect::Edit(edits) => edit::apply(&fixture.text, &edits),
            other => format!("{other:?}"),
        };
        Action { kind: action.kind.to_string(), title: action.title, result }
    });
    results.collect()
}

#[derive(Debug, PartialEq)]
pub(crate) struct Action {
    pub kind: String,
    pub title: String,
    /// The text afterwards.
    pub result: String,
}

const REDUNDANT: &str =
    "dfa D {\n  start p\n  final q r\n  p a -> q // first\n  p b -> r\n  q a -> q\n  r a -> q\n}\n";
const SILENT: &str = "nfa N {\n  start p\n  final r\n  p a -> p\n  p ε -> q\n  q b -> q, r\n}\n";

#[test]
fn hovers() {
    let state = "nfa N {\n start p\n final r\n p a -> p, x\n x ε -> y\n y b -> $0q\n q c -> z\n z d -> r\n}";
    let hovers = [
        state,
        &SILENT.replace("start p", "start $0p"),
        &REDUNDANT.replace("r a", "$0r a"),
        &SILENT.replace("N", "$0N"),
    ];
    expect![[r#"
        **State** `q`

        - Shortest word that reaches it: `a b`
        - Shortest word accepted from it: `c d`
        - ε-closure: `{q}`

        **State** `p`, start

        - Shortest word that reaches it: `ε`
        - Shortest word accepted from it: `b`
        - ε-closure: `{p, q}`

        **State** `r`, final

        - Shortest word that reaches it: `b`
        - Shortest word accepted from it: `ε`
        - Accepts the same words as `q`

        **Nondeterministic automaton** with 3 states

        - Words: `b`, `a b`, `b b`, `a a b`, `a b b`, `b b b`, …
        - Minimal deterministic automaton: 2 states"#]]
    .assert_eq(&hovers.map(hover).join("\n\n"));
}

#[test]
fn hints_come_with_their_fixes() {
    expect![[r#"
        missing-transition at «q»
          The state `q` lacks a transition on `b`. A word that needs one is rejected.
        equivalent-states at «r»
          The states `q` and `r` accept the same words, so they can be merged.
        missing-transition at «r»
          The state `r` lacks a transition on `b`. A word that needs one is rejected.
    "#]]
    .assert_eq(&findings(REDUNDANT));
    assert_eq!(findings(SILENT), "");
    let fixes =
        actions(&REDUNDANT.replace("r a", "$0r a")).into_iter().filter(|it| it.kind == "quickfix");
    expect![[r#"
        Complete with a trap state
        dfa D {
          start p
          final q r
          p a -> q // first
          p b -> r
          q a -> q
          r a -> q
          q b -> trap
          r b -> trap
          trap a, b -> trap
        }
        Minimize
        // first
        dfa D {
          start p
          final {q,r}
          p a, b -> {q,r}
          {q,r} a -> {q,r}
        }
    "#]]
    .assert_eq(&fixes.map(|it| format!("{}\n{}", it.title, it.result)).collect::<String>());
}

#[test]
fn every_answer_has_its_evidence() {
    let claims = [
        "N is deterministic",
        "D is complete",
        "D is minimal",
        "minimize(D) is minimal",
        "complement(complement(minimize(D))) is minimal",
        "N is empty",
        "N is finite",
        "intersect(N, D) is finite",
        "N is universal",
        "N == D",
        "D <= N",
        "N == determinize(N)",
        "N == reverse(N) up to 1",
        "N accepts \"aabb\"",
        "N accepts \"aba\"",
        "N accepts \"aa\"",
        "N accepts \"ac\"",
        "N[q] accepts \"'b'\"",
        "union(D, D) is deterministic",
    ];
    expect![[r#"
        N is deterministic: no. The state `p` has an ε-move.
        D is complete: no. The state `q` lacks a transition on `b`.
        D is minimal: no. The states `q` and `r` accept the same words.
        minimize(D) is minimal: yes. No deterministic automaton with fewer states has its language.
        complement(complement(minimize(D))) is minimal: no. The state `trap` is dead, and a partial automaton does without it.
        N is empty: no. It accepts `b`.
        N is finite: no. It accepts `a b`, where `a` at its start can repeat.
        intersect(N, D) is finite: yes. No word is longer than `b`.
        N is universal: no. It rejects `ε`.
        N == D: no. `a` is in the language on the right, but not in that on the left.
        D <= N: no. `a` is in the language on the left, but not in that on the right.
        N == determinize(N): yes. The two have the same words.
        N == reverse(N) up to 1: yes. No word of at most 1 token tells the two apart.
        N accepts "aabb": yes. The word is accepted.
        N accepts "aba": no. The word is rejected at token 3, `a`. Expected the end of input or `b`.
        N accepts "aa": no. The word is rejected at its end. Expected `a` or `b`.
        N accepts "ac": no. `c` is not a token of the language.
        N[q] accepts "'b'": yes. The word is accepted.
        union(D, D) is deterministic: yes. It never has a choice.
    "#]].assert_eq(&evaluate(&format!("{REDUNDANT}{SILENT}"), &claims));
}

#[test]
fn expressions_print_as_definitions() {
    let expressions = [
        "determinize(N)",
        "complement(D)",
        "intersect(N, D)",
        "concat(N, N)",
        "regex(star(D))",
        "grammar(N)",
        "regex(map(N, a -> \"xy\", b -> \"\"))",
        "regex(map(N, a -> \"id num\"))",
        "regex(preimage(N, x -> \"ab\", y -> \"b\", z -> \"c\"))",
        "reverse(difference(D, D))",
    ];
    expect![[r#"
        dfa Result {
          start {p,q}
          final {q,r}
          {p,q} a -> {p,q}
          {p,q} b -> {q,r}
          {q,r} b -> {q,r}
        }
        dfa Result {
          start p
          final p trap
          p a -> q
          p b -> r
          q a -> q
          q b -> trap
          r a -> q
          r b -> trap
          trap a, b -> trap
        }
        nfa Result {
          start p_p
          final r_r
          p_p ε -> q_p
          p_p a -> p_q
          p_q ε -> q_q
          p_q a -> p_q
          q_p b -> q_r, r_r
        }
        nfa Result {
          start p
          final r'
          p ε -> q
          p a -> p
          q b -> q, r
          r ε -> p'
          p' ε -> q'
          p' a -> p'
          q' b -> q', r'
        }
        regex Result = (a|b)*
        grammar Result {
          p -> a p | q
          q -> b q | b r
          r -> ε
        }
        regex Result = (xy)*
        regex Result = ('id' 'num')*b*b
        regex Result = (x|y)y*
        dfa Result {
          alphabet a b
          start q0
        }
    "#]]
    .assert_eq(&evaluate(&format!("{REDUNDANT}{SILENT}"), &expressions));
}

#[test]
fn a_grammar_is_regular_if_its_form_shows_it() {
    let text = "grammar Left {\n S -> S b | A\n A -> A a | b\n}\nregex R = ba*b*\ngrammar Nested {\n S -> a S b | ε\n}\n";
    let claims = [
        "Left == R",
        "regex(Left)",
        "complement(Left) rejects \"bab\"",
        "star(Left) is left-recursive",
        "R <= Nested",
    ];
    expect![[r#"
        Left == R: yes. The two have the same words.
        regex Result = ba*b*
        complement(Left) rejects "bab": yes. The word is rejected at its end. Expected `b` or `a`.
        star(Left) is left-recursive: yes. `S -> S b` is left-recursive.
        R <= Nested: no. `b` is in the language on the left, but not in that on the right.
    "#]]
    .assert_eq(&evaluate(text, &claims));
    // Bison's parser never reduces by the first rule of `x`.
    let resolved = "%right 'a'\n%%\ns: x 'a' ;\nx: 'a' | 'a' 'a' 'a' ;\n";
    expect![[r#"
        accepts "a a": no. The word is rejected at its end. Expected `'a'`.
        is universal: no. It does not derive `ε`.
    "#]]
    .assert_eq(&evaluate(resolved, &["accepts \"a a\"", "is universal"]));
}

#[test]
fn an_exploding_automaton_ends_with_a_limit_but_can_be_compared() {
    let text = "regex R = (a|b)*a(a|b){39}\nregex S = [ab]*a[ab]{39}\nlet D = minimize(R)\nassert R == S\nassert R is not universal\nassert D is empty\n";
    expect![[r#"
        limit-exceeded at «let D = minimize(R)»
          The result of `minimize` is too large. The setting `limits.scale`, or `--limits-scale`, raises the limit.
        assertion-undecided at «assert D is empty»
          The assertion is undecided. The result of `minimize` is too large. The setting `limits.scale`, or `--limits-scale`, raises the limit.
    "#]].assert_eq(&findings(text));
}

#[test]
fn pages() {
    let show = |text, title, inputs: &[_]| {
        format!("# {title}\n{}", page(dialect("gram"), text, "", title, inputs))
    };
    let pages = [
        show(SILENT, "overview", &[]),
        show(SILENT, "diagram", &[("form", "minimal")]),
        show(SILENT, "playground", &[("word", "abba")]),
        show(SILENT, "subsets", &[]),
        show(REDUNDANT, "pairs", &[]),
        show(SILENT, "elimination", &[("step", "1")]),
        show(SILENT, "paths", &[]),
    ];
    expect![[r#"
        # overview
        Alphabet     a b
        Size         3 states, 4 transitions
        Minimal DFA  2 states

        Properties
        deterministic  no  The state `p` has an ε-move.
        complete       no  The state `p` lacks a transition on `b`.
        minimal        no  It is not deterministic. The state `p` has an ε-move.
        empty          no  It accepts `b`.
        finite         no  It accepts `a b`, where `a` at its start can repeat.
        universal      no  It rejects `ε`.

        Shortest words
        b
        a b
        b b
        a a b
        a b b
        b b b
        a a a b
        a a b b
        a b b b
        b b b b
        a a a a b
        a a a b b

        # diagram
        → q0
            a → q0
            b → q1
        q1 *
            b → q1

        # playground
        The word is rejected at token 4, `a`. Expected the end of input or `b`.

        → p
            a → p
            ε → q
        q
            b → q
            b → r
        r *

        Run
        States  Input    Next
        {p, q}  a b b a  read a
        {p, q}  b b a    read b
        {q, r}  b a      read b
        {q, r}  a        read a
        ∅       ε        reject

        # subsets
        Words lead to 2 sets of states, each closed under ε-moves. → marks the start, and * a set with a final state.

        Set       a       b
        → {p, q}  {p, q}  {q, r}
        {q, r} *  ∅       {q, r}

        # pairs
        Each cell has a shortest word that is accepted from just one of its two states, or ≡ if there is none.

           p  q
        q  ε
        r  ε  ≡

        Classes
        States  Reached by
        {p}     ε
        {q, r}  a

        # elimination
        The result is `a*b*b`.

        After removing 1 state
        → (start)
            a* → q
        (end) *
        r
            ε → (end)
        q
            b → q
            b → r

        Steps
        Removed  From     To     New label
        1. p     (start)  q      a*
        2. r     q        (end)  b
        3. q     (start)  (end)  a*b*b

        # paths
        The result is `a*b*b`.
        R(i, j, k) has the words that lead from i to j with only the first k states in between.

        i  j  k = 0  k = 1 (p)  k = 2 (q)  k = 3 (r)
        p  p  a?     a*         a*         a*
        p  q  ε      a*         a*b*       a*b*
        p  r  ∅      ∅          a*b*b      a*b*b
        q  p  ∅      ∅          ∅          ∅
        q  q  b?     b?         b*         b*
        q  r  b      b          b*b        b*b
        r  p  ∅      ∅          ∅          ∅
        r  q  ∅      ∅          ∅          ∅
        r  r  ε      ε          ε          ε
    "#]].assert_eq(&pages.join("\n"));
}

/// Its names need quotes, or are those that constructions and keywords would take.
fn awkward_automaton(seed: u64) -> FiniteAutomaton {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut names = [
        "p", "q0", "trap", "start", "{p,q}", "a", "x y", "->", "ε", "S", "}", "'", "|", "//", "+",
        "\\",
    ];
    let mut pick = |count: usize| {
        random.shuffle(&mut names);
        names[..count].iter().map(|&it| it.into()).collect::<Vec<_>>()
    };
    let mut automaton = FiniteAutomaton {
        states: pick(4).into(),
        letters: pick(2).into(),
        ..FiniteAutomaton::default()
    };
    automaton.starts = (0..random.usize(1..=2)).map(StateId::new).collect();
    automaton.finals = (random.usize(..=4)..4).map(StateId::new).collect();
    for _ in 0..random.usize(1..9) {
        let [source, target] = [(); 2].map(|()| StateId::new(random.usize(..4)));
        let letter = Some(random.usize(..5)).filter(|&it| it < 4).map(|it| LetterId::new(it % 2));
        automaton.add_transition(source, letter, target);
    }
    automaton
}

#[test]
fn whatever_an_action_writes_reads_back_with_the_same_language() {
    let mut performed = std::collections::BTreeSet::new();
    for automaton in (0..120).map(awkward_automaton) {
        let text = super::print::block(&automaton, "A");
        let kept = super::print::block(&automaton, "Kept");
        let document = document(dialect("gram"), &text);
        let read =
            &document.machines.of_kind::<FiniteAutomaton, AutomatonSource>().next().unwrap().model;
        assert_eq!(
            read.compare(Relation::Equal, &automaton, None, &mut Budget::steps(100_000)),
            Comparison::Holds
        );
        for Action { kind, result, .. } in actions(&format!("$0{text}")) {
            let Some(name) = kind.strip_prefix("refactor.rewrite.") else { continue };
            let claim = match name {
                "to-regex" => "ARegex == Kept",
                "to-grammar" => "AGrammar == Kept",
                "mso" => "ASentence == Kept",
                "determinize" => "A is deterministic",
                "complete" => "A is complete",
                "minimize" => "A is minimal",
                _ => "A <= Kept",
            };
            let fixture =
                Fixture::plain(&format!("{result}{kept}assert A == Kept\nassert {claim}\n"));
            let errors = fixture.analysis().diagnostics(fixture.file).unwrap();
            assert!(
                errors.iter().all(|it| it.severity != Severity::Error),
                "{}\n{errors:?}",
                fixture.text
            );
            // The sentence of an empty or a universal language rightly gets a warning.
            let mut verdicts = fixture.analysis().assertions(fixture.file).unwrap();
            verdicts.retain(|it| {
                ![Code::UnsatisfiableSentence, Code::ValidSentence].contains(&it.code)
            });
            assert_eq!(verdicts, [], "{}", fixture.text);
            let is_offered_again = actions(&format!("$0{result}")).iter().any(|it| it.kind == kind);
            assert_eq!(
                is_offered_again,
                name.starts_with("to-") || name == "mso",
                "{name}\n{result}"
            );
            performed.insert(name.to_owned());
        }
    }
    assert_eq!(performed.len(), 8, "{performed:?}");
}
