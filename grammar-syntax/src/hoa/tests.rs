use expect_test::expect;

use super::*;

const VALID: &str = "HOA: v1 States: 2 Start: 0 AP: 2 \"a\" \"b\" Alias: @x 0 Acceptance: 1 Inf(0) \
    --BODY-- State: 0 [@x] 1 {0} State: 1 --END--";

fn problems(text: &str) -> String {
    let lines = read(text).problems.into_iter().map(|Problem { kind, error }| {
        let level = if error.is_warning() { " warning" } else { "" };
        format!("{kind:?}{level} at {}: {}\n", &text[error.range], error.message)
    });
    lines.collect()
}

#[test]
fn an_empty_file_and_a_curly_quote_are_named() {
    expect![[r#"
        Syntax warning at : This file holds no automaton. One begins with `HOA: v1`.
        Syntax at “: Expected the name of a proposition, in straight double quotes.
    "#]]
    .assert_eq(&(problems(" /* */") + &problems(&VALID.replace("\"b\"", "“b”"))));
}

#[test]
fn mistakes_name_their_cause() {
    assert_eq!(problems(VALID), "");
    let changes = [
        ("v1", "v2"),
        ("HOA:", "hello HOA:"),
        ("States: 2", "States: 1"),
        ("States: 2", "States: 4000000000"),
        ("States: 2", "States: 40000000000"),
        ("States: 2", "States: 2 States: 2"),
        ("States: 2", "Colours: 2 tool: \"x\" 1 y"),
        ("Start: 0", "Start: 0&1"),
        ("] 1", "] 1 & 0"),
        ("AP: 2", "AP: 3"),
        ("\"b\"", "\"a\""),
        ("\"b\"", "\"b"),
        ("@x 0", "@x 2"),
        ("@x 0", "@x @x"),
        ("Acceptance: 1 Inf(0)", ""),
        ("Inf(0)", "!Inf(0)"),
        ("{0}", "{1}"),
        ("[@x]", ""),
        ("[@x]", "0 [@x]"),
        ("[@x]", "[(0 | 1]"),
        ("State: 0", "State: [t] 0"),
        ("State: 1", "State: 0"),
        ("State: 1", "/* /* */"),
        ("--END--", ""),
    ];
    expect![[r#"
        Unsupported at v2: This is HOA `v2`. Only `v1` is read.
        Syntax at hello: Expected `HOA:`.
        Count at 1: There is no state 1: `States:` declares 1, numbered from 0.
        Count warning at 4000000000: `States:` declares 4000000000, but the body describes 2.
        Syntax at 40000000000: This number is too large.
        Syntax at States:: `States:` may be given only once.
        Unsupported warning at Colours:: `Colours:` is unknown and is skipped, but it may change the meaning.
        Unsupported at 0&1: A conjunction of states is alternation, which is not supported.
        Unsupported at 1 & 0: A conjunction of states is alternation, which is not supported.
        Count at 3: `AP:` declares 3, but names 2.
        Syntax at "a": An earlier proposition has this name.
        Syntax at ": This string is not closed.
        Count at 2: There is no proposition 2: `AP:` declares 2, numbered from 0.
        Syntax at @x: No `Alias:` before this defines `@x`.
        Syntax at HOA:: This automaton has no `Acceptance:` header, such as `Acceptance: 1 Inf(0)`.
        Syntax at !: Expected `Inf`, `Fin`, `t` or `f`.
        Count at 1: There is no acceptance set 1: `Acceptance:` declares 1, numbered from 0.
        Count at 0: Without labels, a state needs an edge for each of the 2^2 letters. This one has 1.
        Syntax at 0: This edge needs a label, since another has one.
        Syntax at ]: Expected `)`.
        Syntax at [@x] 1 {0}: The state has a label, so its edges cannot.
        Syntax at 0: State 0 is already described.
        Syntax at /: This comment is not closed.
        Syntax at 1: Expected an edge, `State:` or `--END--` after this.
    "#]]
        .assert_eq(&changes.map(|(old, new)| problems(&VALID.replacen(old, new, 1))).concat());
}

#[test]
fn negation_binds_tightest_and_disjunction_loosest() {
    let file = read(&VALID.replace("[@x]", "[!0 | t & !(1 | @x) & f]"));
    let items = file.automata[0].states[0].edges[0].label.iter().flatten().map(|item| match item {
        Item::Proposition(number) => number.value.to_string(),
        other => format!("{other:?}"),
    });
    expect!["0 Not Constant(true) 1 Alias(0) Or Not And Constant(false) And Or"]
        .assert_eq(&items.collect::<Vec<_>>().join(" "));
}

#[test]
fn a_broken_or_aborted_automaton_spares_the_next() {
    let file = read(&format!("HOA: v1 ? --ABORT-- {VALID} HOA: v1 Start: {VALID} /* /* */ */"));
    let states: Vec<_> = file.automata.iter().map(|it| it.states.len()).collect();
    assert_eq!((states, file.problems.len()), (vec![2, 0, 2], 1));
}

#[test]
fn strings_read_back() {
    let name = "a \"b\" \\ /* é\n";
    let file = read(&VALID.replace("\"a\"", &quote(name)));
    assert_eq!(file.automata[0].propositions[0].text, name);
}

#[test]
fn errors_lie_within_their_automaton() {
    let pieces: Vec<_> =
        VALID.split(' ').chain(["(", ")", "!", "&", "\"", "/*", "é", "--ABORT--"]).collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let mut words: Vec<_> = VALID.split(' ').collect();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(1..words.len());
            words.splice(
                at..at + random.usize(..2),
                random.choice(&pieces).copied().filter(|_| random.bool()),
            );
        }
        let text = words.join(" ");
        let file = read(&text);
        // Only stray text between automata belongs to none.
        let errors = file.problems.iter().map(|it| &it.error);
        for error in errors.filter(|it| !it.message.contains("`HOA:`")) {
            let is_within = file.automata.iter().any(|it| it.range.contains_range(error.range));
            assert!(is_within || error.message.contains("not closed"), "{text}");
        }
    }
}
