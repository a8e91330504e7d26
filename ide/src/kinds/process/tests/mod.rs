//! `docs/processes.md` tests the plain case of each feature. These are the hard ones.

mod editing;
mod pages;

use expect_test::{Expect, expect};

use crate::testing::{Fixture, dialect};
use crate::{Answer, WordOrder};

const CHOICE: &str = "lts L {
  late a -> l
  l b, c -> stop
  early a -> e1, e2
  e1 b -> stop
  e2 c -> end
}
";

/// Each diagnostic and each assertion that does not hold.
fn findings(text: &str) -> String {
    let fixture = Fixture::plain(text);
    let analysis = fixture.analysis();
    let found = [analysis.diagnostics(fixture.file), analysis.assertions(fixture.file)];
    let lines = found.into_iter().flat_map(Result::unwrap).map(|it| {
        format!("{:?} {} at {}\n  {}\n", it.severity, it.code.name(), &text[it.range], it.message)
    });
    lines.collect()
}

#[track_caller]
fn check(text: &str, expected: Expect) {
    expected.assert_eq(&findings(text));
}

#[track_caller]
fn holds(text: &str, claims: &[&str]) {
    let fixture = Fixture::plain(text);
    for claim in claims {
        let answer = fixture.analysis().claim(fixture.file, claim).unwrap();
        assert!(matches!(answer, Ok(Answer::Yes(_))), "{claim}: {answer:?}\n{text}");
    }
}

fn printed(text: &str, expression: &str) -> String {
    let fixture = Fixture::plain(text);
    fixture.analysis().value(fixture.file, expression).unwrap().unwrap()
}

#[test]
fn terms_mean_what_their_greibach_form_does() {
    holds(
        "bpa P {\n X = a (X + b) B + Y\n Y = c.d\n + (d + 'B') B\n B b ->\n}
         bpa Q {\n X = a Z + c D + d B + 'B' B\n Z = a Z B + c D B + d B B + 'B' B B + b B\n B = b\n D = d\n}",
        &["P ~ Q", "P[X X] !~ Q[X]", "P[ε] ~ Q[ε]", "P accepts \"a c d b\"", "P is normed"],
    );
    holds(
        "bpp P {\n X = a.b.0 || c\n Y = a B C\n Z = B a C\n B = b\n C = c\n}
         lts L {\n x a -> bc\n x c -> ab\n ab a -> b\n bc b -> c\n bc c -> b\n b b -> 0\n c c -> 0\n y a -> bc\n}",
        &["P ~ L", "P[Y] ~ L[y]", "P[C | B] ~ L[bc]", "P[Z] accepts \"acb\"", "P[Z] rejects \"cab\""],
    );
}

#[test]
fn a_failure_carries_its_witness() {
    let claims = "assert L[late] ~ L[early]\nassert L[late] !~1 L[early]\nassert L[stop] !~ L[end]\n\
                  assert L is minimal\nassert L is deterministic\nassert collapse(L) has 7 states\n\
                  assert L accepts \"a\"\nassert L[x] ~ L\nassert L ~ G\nlet M = minimize(L)\n\
                  assert L == G\ngrammar G {\n S -> a\n}";
    check(
        &format!("{CHOICE}{claims}"),
        expect![[r#"
        Error assertion-failed at assert L[late] ~ L[early]
          The assertion fails. The attacker wins in 2 rounds: `~1` relates the two, and `~2` does not. `[a]⟨c⟩tt` is true on the left and false on the right.
        Error assertion-failed at assert L[late] !~1 L[early]
          The assertion fails. The defender survives 1 round.
        Error assertion-failed at assert L[stop] !~ L[end]
          The assertion fails. The two are bisimilar.
        Error assertion-failed at assert L is minimal
          The assertion fails. `stop` and `end` are bisimilar.
        Error assertion-failed at assert L is deterministic
          The assertion fails. `early` has several moves on `a`.
        Error assertion-failed at assert collapse(L) has 7 states
          The assertion fails. It has 6 states.
        Error syntax-error at "a"
          A transition system has no final states, so it accepts nothing. Compare its states with `~`.
        Error undefined-symbol at x
          There is no state `x`.
        Error invalid-declaration at L
          Bisimilarity compares the processes of `lts`, `bpa` and `bpp`, not a context-free grammar. For languages, use `==`.
        Error invalid-declaration at minimize
          `minimize` does not apply to a transition system, which accepts no words. `collapse` makes it minimal.
        Error invalid-declaration at L
          The words of a transition system cannot be compared with those of a context-free grammar.
    "#]],
    );
}

#[test]
fn what_cannot_be_decided_is_not() {
    check(
        "bpp P {\n X = a (X | X) + b\n Y = a (Y | Y) + b\n Z = a Z + b\n}\n\
         assert P[X] ~ P[Y]\nassert P[X] ~20 P[Y]\nassert P[X] !~ P[Z]\nassert P[X] == P[Y] up to 9\n\
         assert P[X] <= P[Z]\nassert P is finite\nassert P is empty\nlet C = collapse(P)\nlet U = star(P)",
        expect![[r#"
            Info assertion-undecided at assert P[X] ~ P[Y]
              The assertion is undecided. No difference shows in 2436 rounds, and more were not tried. The setting `limits.scale`, or `--limits-scale`, raises the limit.
            Error assertion-failed at assert P[X] <= P[Z]
              The assertion fails. `a b b` is in the language on the left, but not in that on the right.
            Error assertion-failed at assert P is finite
              The assertion fails. `X` can come back to itself and still end.
            Error assertion-failed at assert P is empty
              The assertion fails. It accepts a word of length 1.
            Error invalid-declaration at collapse
              `collapse` needs finitely many states, and new ones still appear after 3451 steps.
            Error invalid-declaration at star
              `star` does not apply to a BPP, whose language need not be context-free.
        "#]],
    );
}

#[test]
fn a_bpp_is_compared_with_other_languages_word_by_word() {
    let text = "bpp P {\n X = a (B | C)\n B = b\n C = c\n}\ngrammar G {\n S -> a b c | a c b\n}\n\
                bpa Q {\n X = a b c\n}";
    holds(text, &["P == G", "Q <= P", "P != Q", "P is finite", "collapse(P) has 5 states"]);
    let fixture = Fixture::plain(text);
    let words = fixture.analysis().words(fixture.file, Some("P"), WordOrder::Shortest, 9, None);
    assert_eq!(words.unwrap().unwrap().words, [["a", "b", "c"], ["a", "c", "b"]]);
}

#[test]
fn faults_in_equations() {
    check(
        "bpa P {\n + a\n A = a (A + ε)\n}\nbpa Q {\n A = a A + b Gone\n B = (B + a) c\n}\n\
         bpa R {\n A = a A + b B\n B = B + a (A + B)\n Stuck = ∅\n}\nassert R is normed\nassert Q ~ Q\n\
         bpp S {\n A = a A | B + c\n B = sendA\n}\nlts Empty {\n}\nassert Empty ~ Empty",
        expect![[r#"
            Error syntax-error at +
              This `+` has no equation to continue.
            Error syntax-error at ε
              A process ends only by an action, so ε cannot be a summand. Write `a X + a` for `a (X + ε)`.
            Warning undefined-symbol at Gone
              `Gone` has no equation, so it cannot move.
            Error unguarded-variable at B
              `B` is unguarded here: `B` grows without an action, and so could have infinitely many moves.
            Info unnormed-variable at A
              `A` is unnormed: no word leads it to ε, since every summand holds one of `A` and `B`.
            Info unnormed-variable at B
              `B` is unnormed: no word leads it to ε, since every summand holds one of `B` and `(A + B)`.
            Warning unguarded-variable at B
              `B` is unguarded here: `B` comes back to itself without an action, which adds no move.
            Warning unguarded-variable at B
              `B` is unguarded here: an action binds tighter than `|`.
            Error assertion-failed at assert R is normed
              The assertion fails. No word leads `A`, `B` and `Stuck` to ε.
            Info assertion-undecided at assert Q ~ Q
              The assertion is undecided. What it names has an error.
            Info assertion-undecided at assert Empty ~ Empty
              The assertion is undecided. The transition system has no states.
        "#]],
    );
}

#[test]
fn a_flood_is_capped() {
    let equations: String = (0..500).map(|it| format!("X{it} = a X{it}\n")).collect();
    let found = findings(&format!("bpa P {{\n{equations}}}"));
    assert_eq!(found.matches("unnormed-variable at").count(), 100);
    assert!(found.contains("400 more are not shown"));
}

fn random_term(random: &mut fastrand::Rng, is_parallel: bool, depth: usize) -> String {
    let mut term = (*random.choice(&["a", "'X'", "'+'", "long_action_name"]).unwrap()).to_owned();
    for _ in 0..random.usize(..4) {
        term += &match random.u8(..6) {
            0 if depth > 0 => format!(" ({})", random_term(random, is_parallel, depth - 1)),
            1 if depth > 0 => format!(" + {}", random_term(random, is_parallel, depth - 1)),
            2 if is_parallel => " | b".to_owned(),
            _ => (*random.choice(&[" X", " Y", " b", " ∅"]).unwrap()).to_owned(),
        };
    }
    term
}

#[test]
fn what_is_printed_reads_back_alike() {
    let mut elided = 0;
    for seed in 0..150 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let keyword = ["bpa", "bpp"][seed as usize % 2];
        let [one, other] = [(); 2].map(|()| random_term(random, keyword == "bpp", 3));
        let text = format!("{keyword} P {{\n X = {one}\n Y = {other}\n}}\n");
        let copy = printed(&text, "P[Y X]");
        elided += usize::from(copy.contains('…'));
        holds(&(text + &copy), &["P[Y X] ~4 Result"]);
    }
    assert!(elided > 0);
    let text = "lts L {\n states 'a b'\n start eps\n start '', 'ε' -> '->'\n}\n";
    holds(
        &format!("{text}{}", printed(text, "L[start]")),
        &["Result ~ L[start]", "Result has 4 states", "L ~ L['a b']"],
    );
}

#[test]
fn an_aldebaran_header_may_claim_billions_of_states() {
    let text =
        "des (3999999999, 2, 4000000000)\n(3999999999, a, 7000)\n(7000, \"a\", 3999999999)\n";
    check(
        text,
        expect![[r#"
        Warning limit-exceeded at 4000000000
          The header declares more than 500000000 states. Those that no transition names are only counted.
    "#]],
    );
    let overview = crate::testing::page(dialect("aut"), text, "", "Overview", &[]);
    expect![[r#"
        Properties
        Start          3999999999
        States         4000000000
        Transitions    2
        Actions        1
        Deadlocks      3999999998
        Classes of ~   2
        Deterministic  yes         No state has two moves on one action.
        Minimal        no          `0` and `1` are bisimilar.
    "#]]
    .assert_eq(&overview);
    check(
        "des (0, 1, 1)\n(0, a, 0 1/2 1)\n(0, a, 1)",
        expect![[r#"
        Warning count-mismatch at 1
          The header declares 1 transition, but the file has 2.
        Error count-mismatch at 1
          The header declares 1 state, but state 1 is used. States are numbered from 0.
        Error unsupported-feature at 0 1/2 1
          Probabilistic transition systems are not supported.
    "#]],
    );
}
