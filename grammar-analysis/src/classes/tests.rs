use super::*;
use crate::ParserClass::*;
use crate::testing::{Analysed, grammar, random_grammars};

fn is_in(it: &Analysed, class: ParserClass) -> bool {
    it.parser(class).disputes(&it.usefulness).is_empty()
}

#[test]
fn the_inclusions_hold() {
    let mut inclusions = vec![
        (Simple, StrongLl(1)),
        (Ll(1), StrongLl(1)),
        (Lr(0), Slr(1)),
        (Lalr(1), Ielr),
        (Ielr, Lr(1)),
        (Lr(1), Ielr),
    ];
    for k in 1..=2 {
        inclusions.extend([
            (StrongLl(k), Ll(k)),
            (Ll(k), Lr(k)),
            (Slr(k), Lalr(k)),
            (Lalr(k), Lr(k)),
        ]);
        inclusions.extend([StrongLl, Ll, Slr, Lalr, Lr].map(|family| (family(k), family(k + 1))));
    }
    let mut strict = 0;
    for it in random_grammars(700).map(|it| Analysed::new(Usefulness::new(&it).reduce(&it))) {
        for &(narrow, wide) in &inclusions {
            assert!(!is_in(&it, narrow) || is_in(&it, wide), "{narrow} {wide} {:?}", it.grammar);
            strict += usize::from(is_in(&it, wide) && !is_in(&it, narrow));
        }
    }
    assert!(strict > 100, "{strict}");
}

#[test]
fn both_constructions_agree_on_one_token() {
    for it in random_grammars(500).map(Analysed::new) {
        for class in [Slr(1), Lalr(1), Lr(1)] {
            let wide =
                WideTable::new(&it.grammar, &it.usefulness, class, &mut Budget::steps(usize::MAX))
                    .unwrap();
            let size = |parser: &Parser| {
                (
                    parser.row_count(),
                    parser.rows(0..usize::MAX).map(|row| row.entries.len()).sum::<usize>(),
                )
            };
            assert_eq!(
                size(&Parser::WideLr(Box::new(wide))),
                size(&it.parser(class)),
                "{class} {:?}",
                it.grammar
            );
        }
    }
}

#[test]
fn the_textbook_sizes() {
    let it = Analysed::new(grammar("S -> a A b | c | c B\nA -> b S | B c\nB -> c"));
    assert_eq!([Lr(1), Lalr(1)].map(|class| it.parser(class).row_count()), [19, 12]);
}

#[test]
fn operator_precedence_needs_its_shape_and_one_relation() {
    let is_operator = |rules| is_in(&Analysed::new(grammar(rules)), OperatorPrecedence);
    assert!(is_operator("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | a"));
    assert_eq!(["E -> E + E | a", "S -> A A\nA -> a", "S -> a |"].map(is_operator), [false; 3]);
}
