use std::collections::BTreeSet;

use expect_test::expect;
use fastrand::Rng;
use grammar_syntax::notation::Notation::{self, *};
use grammar_syntax::span;
use model::edit;
use model::print::phrase::{Phrase, Style};

use super::properties::assert_equivalent;
use super::refactoring_names;
use crate::assist::{TransformError, TransformScope};
use crate::code_actions::{ActionKind, Effect, Resolve};
use crate::testing::{Fixture, check_action, check_not_offered, listed_actions};

#[test]
fn lists_fold_and_operators_expand() {
    check_action(
        "Fold",
        "%notation w3c\n$0l ::= 'x' ',' l | 'x'\n",
        expect![[r#"
        Fold the list `l` into a repetition (LL(1) conflicts: 1 → 0)
        %notation w3c
        l ::= 'x' (',' 'x')*
    "#]],
    );
    check_action(
        "Fold",
        "%notation w3c\n$0l ::= l 'x' | 'x'\n",
        expect![[r#"
        Fold the list `l` into a repetition (LL(1) conflicts: 1 → 0)
        %notation w3c
        l ::= 'x'+
    "#]],
    );
    check_action(
        "Expand",
        "%notation wirth\na = \"(\" $0{ b } \")\" .\nb = \"x\" .\n",
        expect![[r#"
        Expand `{ b }` into a rule (still no conflicts)
        %notation wirth
        a = "(" b_list ")" .
        b_list = b b_list | "" .
        b = "x" .
    "#]],
    );
    check_action(
        "Expand",
        "%notation w3c\n%parser LALR(1)\n$0a ::= b+ (',' | ';')?\nb ::= 'x'\n",
        expect![[r#"
            Expand the operators of `a` into rules (still no conflicts)
            %notation w3c
            %parser LALR(1)
            a ::= b_items a_opt
            b_items ::= b | b_items b
            a_opt ::= ',' | ';' | ""
            b ::= 'x'
        "#]],
    );
}

#[test]
fn exceptions_and_prose_are_not_lost() {
    let text = "%notation w3c\ns ::= (b - c) c\nb ::= 'y'+\n$0c ::= 'y' 'y'\n";
    check_action(
        "Inline",
        text,
        expect![[r#"
        Inline `c` (conflicts unchanged)
        %notation w3c
        s ::= (b - c) 'y' 'y'
        b ::= 'y'+
        c ::= 'y' 'y'
    "#]],
    );
    check_action(
        "Convert to Chomsky",
        text,
        expect![[r#"
        Convert to Chomsky normal form (CNF)
        Disabled: The result would lose the exception `b - c`.
    "#]],
    );
    check_action(
        "Inline",
        "%notation wirth\ns = { l } .\n$0l = /* any letter */ .\n",
        expect![[r#"
        Inline `l`
        Disabled: `/* any letter */` is prose, which has to stay where it is.
    "#]],
    );
    check_not_offered("Remove `v`", "%notation w3c\ns ::= [a-z] - v\n$0v ::= 'a' | 'e'\n");
}

fn phrase(random: &mut Rng, style: Style, names: &[String], depth: usize) -> Phrase {
    let sequence = |random: &mut Rng| {
        let parts = (0..random.usize(1..=2)).map(|_| phrase(random, style, names, depth + 1));
        style.sequence(parts.collect())
    };
    let choice = |random: &mut Rng| {
        let count = if style.notation == Bnf { 1 } else { random.usize(1..=2) };
        style.choice((0..count).map(|_| sequence(random)).collect())
    };
    match random.u8(..if depth < 2 { 14 } else { 8 }) {
        0..3 => Phrase::atom(random.choice(names).unwrap()),
        3 if style.notation == W3c => Phrase::atom("[a-b]"),
        3..8 => style.string(random.choice(["a", "a", "b", "("]).unwrap()),
        8 => style.optional(choice(random)),
        9 => style.zero_or_more(choice(random)),
        10 => style.one_or_more(choice(random)),
        11 if style.notation == Iso => style.times(2, choice(random)),
        _ => choice(random),
    }
}

fn random_ebnf(seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let notation = Notation::ALL[seed as usize % 6];
    let name =
        |it: &str| if notation.has_bare_terminals() { format!("<{it}>") } else { it.to_owned() };
    let style = Style::new(notation);
    let names = ["s", "x", "s_tail"].map(name);
    let names = &names[..random.usize(1..=3)];
    let (arrow, end) = match notation {
        Iso => ("=", ";"),
        Wirth => ("=", " ."),
        _ => ("::=", ""),
    };
    let mut text = format!("%notation {}\n", notation.name());
    for (number, name) in names.iter().enumerate() {
        let alternatives = (0..random.usize(1..=3)).map(|at| {
            let parts = (0..random.usize(..=3)).map(|_| phrase(random, style, names, 0));
            let body = style.or_empty(style.sequence(parts.collect()));
            let has_note = !body.is_empty() && random.u8(..4) == 0;
            if has_note { format!("{body} // note {number}{at}.\n") } else { body }
        });
        text += &format!("{name} {arrow} {}{end}\n", alternatives.collect::<Vec<_>>().join(" | "));
    }
    text
}

#[test]
fn every_refactoring_keeps_the_words_in_every_notation() {
    let mut changes = BTreeSet::new();
    for seed in 0..300 {
        let fixture = Fixture::plain(&random_ebnf(seed));
        let is_costly = |name| ["ll1", "greibach"].contains(&name) && seed % 13 != 0;
        for name in refactoring_names().filter(|&it| it != "extract" && !is_costly(it)) {
            match fixture
                .analysis()
                .transform(fixture.file, name, &TransformScope::default())
                .unwrap()
            {
                Ok(after) if after.text == fixture.text => {}
                Ok(after) => {
                    assert_equivalent(&fixture.text, &after.text, name);
                    changes.insert(name);
                }
                Err(TransformError::Refused { reason, .. })
                    if ["is empty", "remains in", "never end", "Gave up"]
                        .iter()
                        .any(|it| reason.contains(it)) => {}
                Err(error) => panic!("{name}: {error:?}\n{}", fixture.text),
            }
        }
    }
    assert!(changes.len() > 16, "{changes:?}");
}

#[test]
fn every_action_at_any_selection_keeps_the_words() {
    let mut kinds = BTreeSet::new();
    for seed in 1000..1900 {
        let mut fixture = Fixture::plain(&random_ebnf(seed));
        let random = &mut Rng::with_seed(seed);
        let start = random.usize(..fixture.text.len());
        fixture.selection = span(start, fixture.text.len().min(start + random.usize(..6)));
        for action in listed_actions(&fixture, &Resolve::None) {
            assert!(!action.title.contains('$'), "{}", action.title);
            match &action.effect {
                Effect::Edit(edits) if let ActionKind::Rewrite(name) = action.kind => {
                    let after = edit::apply(&fixture.text, edits);
                    assert_equivalent(&fixture.text, &after, &action.title);
                    kinds.insert(name);
                }
                Effect::Disabled(reason) => {
                    assert!(!reason.contains("error"), "{}\n{}", action.title, fixture.text)
                }
                _ => {}
            }
        }
    }
    assert!(kinds.contains("extract") && kinds.len() > 10, "{kinds:?}");
}
