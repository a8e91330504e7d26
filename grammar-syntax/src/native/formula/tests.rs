use expect_test::expect;

use super::*;

fn definition(text: &str) -> Definition {
    read(crate::native::parse(text).root().nodes().next().unwrap())
}

/// With every group in parentheses, and a `?` after each free variable.
fn show(formula: &str) -> String {
    let text = format!("mso M over a b = {formula}");
    let read = definition(&text);
    if let Some(error) = read.error {
        return format!("at {}: {}", &text[error.range], error.message);
    }
    let name = |at: usize| {
        let occurrence = &read.occurrences[at];
        format!("{}{}", occurrence.name.text, if occurrence.binder.is_none() { "?" } else { "" })
    };
    let mut stack: Vec<String> = Vec::new();
    for &part in &read.parts {
        let mut pop = || stack.pop().unwrap();
        let shown = match part {
            Part::Constant(holds) => holds.to_string(),
            Part::Letter { letter, position } => {
                format!("{}@{}", read.letters[letter].text, name(position))
            }
            Part::First(position) => format!("first {}", name(position)),
            Part::Last(position) => format!("last {}", name(position)),
            Part::Related(left, relation, right) => {
                format!("{} {relation:?} {}", name(left), name(right))
            }
            Part::Not => format!("¬{}", pop()),
            Part::Exists(binder) => format!("∃{} {}", name(binder), pop()),
            Part::Forall(binder) => format!("∀{} {}", name(binder), pop()),
            connective => format!("({1} {connective:?} {0})", pop(), pop()),
        };
        stack.push(shown);
    }
    assert_eq!(stack.len(), 1);
    stack.concat()
}

#[test]
fn groups_and_binds() {
    let formulas = [
        "not true and false or true => false => true <=> false",
        "true and not exists x: first(x) or last(x)",
        "(exists x: Q_a(x)) and Q_'('(x)",
        "∃x ∃y′ ∀Z. x ≥ y′ ∧ x ∉ Z → Z(y′)",
        "forall x, y in X: exists z > x: x < y <= z",
        "exists x y:\n  // why\n  succ(x, y) // how\n  & x not in Q_1",
    ];
    expect![[r#"
        ((((¬true And false) Or true) Implies (false Implies true)) Iff false)
        (true And ¬∃x (first x Or last x))
        (∃x a@x And (@x?)
        ∃x ∃y′ ∀Z ((y′ AtMost x And ¬x Member Z) Implies y′ Member Z)
        ∀x (x Member X? Implies ∀y (y Member X? Implies ∃z (x Less z And (x Less y And y AtMost z))))
        ∃x ∃y (x Successor y And ¬x Member Q_1?)"#]].assert_eq(&formulas.map(show).join("\n"));
}

#[test]
fn mistakes_name_their_cause() {
    let formulas = [
        "",
        "exists x: (first(x)",
        "true)",
        "exists x, y: y = x + 1",
        "exists x: Qa(x)",
        "exists x: succ(x)",
        "exists x: x",
        "true false",
        "exists: true",
        "Other and true",
    ];
    expect![[r#"
        at =: Expected a formula after this. A formula continues on indented lines.
        at (: This `(` is not closed.
        at ): This `)` closes nothing.
        at +: There is no arithmetic. Use `first(x)`, `last(x)` and `succ(x, y)`.
        at Qa: `Qa` is no predicate. There are `Q_a(x)`, `first(x)`, `last(x)` and `succ(x, y)`.
        at ): Expected `,`.
        at x: Expected `in`, `<`, `<=`, `=`, `>=` or `>` after this. A formula continues on indented lines.
        at false: Expected `and`, `or`, `=>` or `<=>`.
        at :: Expected a variable.
        at Other: `Other` is no formula. To combine sentences, use `intersect`, `union` and `complement`."#]].assert_eq(&formulas.map(show).join("\n"));
}

#[test]
fn any_letter_reads_back() {
    for letter in ["a", "over", "+", "=", "a b", "'", "\\", "{p,q}", "//", "///", "/\\/", "ε"] {
        let written = letter_name(letter);
        let read = definition(&format!("mso M over {written} = exists x: Q_{written}(x)"));
        assert_eq!(read.error, None, "{letter}");
        assert_eq!([&*read.alphabet.unwrap()[0].text, &read.letters[0].text], [letter; 2]);
    }
}

#[test]
fn survives_any_order_and_any_depth() {
    let pieces = [
        "exists ", "∀", "x", " X", ":", ",", "(", ")", " in ", "not ", "<", "=", ">", " and ",
        "Q_", "'", "\"", "\\", "a", "succ", "first", "true", "\n ", "//", " over ", "é",
        "\u{feff}",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let text: String =
            (0..random.usize(..12)).map(|_| *random.choice(&pieces).unwrap()).collect();
        show(&text);
        definition(&format!("mso M {text}"));
    }
    let deep = format!("mso M = {}true{}", "(not ".repeat(50_000), ")".repeat(50_000));
    assert_eq!(definition(&deep).parts.len(), 50_001);
}
