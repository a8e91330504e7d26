//! Automata on infinite words as the user meets them.

use expect_test::expect;

use crate::machines::finite::tests::{actions, evaluate, findings, hover};
use crate::testing::{Fixture, page};
use crate::{Dialect, edit};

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
    expect![[""]].assert_eq(&texts.map(|it| findings(&it)).join("\n"));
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
    expect![[""]].assert_eq(&texts.map(|it| findings(&it)).join("\n"));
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
    expect![[""]].assert_eq(&evaluate(&format!("{SETTLES}{BOTH}"), &claims));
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
    expect![[""]].assert_eq(&texts.map(|it| hover(&it)).join("\n\n"));
}

pub(crate) fn renamed(marked: &str, new: &str) -> String {
    let fixture = Fixture::new(marked);
    let (file, offset) = (fixture.file, fixture.selection.start());
    let apply = |edits: Vec<(_, _)>| {
        edit::apply(&fixture.text, &Vec::from_iter(edits.into_iter().map(|it| it.1)))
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
    let (file, offset) = (fixture.file, fixture.selection.start());
    let found = fixture.analysis().occurrences(file, offset, &[file]).unwrap();
    let found: Vec<_> = found.iter().map(|it| (&fixture.text[it.range], it.role)).collect();
    expect![[""]].assert_eq(&format!("{found:?}"));
}

#[test]
fn formatting_tidies_sets() {
    let text = "muller  M{\nstart p\n    accept   { p   q },{p,'a  b'} { }  // why\n p   a,b->q\n}";
    expect![[""]].assert_eq(&formatted(text));
    assert_eq!(formatted(&formatted(text)), formatted(text));
}

#[test]
fn the_lasso_is_drawn() {
    let text = SETTLES.replace("p a -> q", "p b -> q");
    let pages = [
        page(Dialect::Native, &text, "", "Emptiness", &[]),
        page(Dialect::Native, &text, "", "Playground", &[("word", "(a b)^w")]),
        page(Dialect::Native, BOTH, "", "Conversion", &[]),
    ];
    expect![[""]].assert_eq(&pages.join("\n"));
}

fn random_block(random: &mut fastrand::Rng) -> String {
    let names = &["p", "init", "p_1", "{p,q}"][..random.usize(1..=4)];
    let mut some = |separator: &str| {
        let count = random.usize(1..=2);
        random.choose_multiple(names.iter().copied(), count).join(separator)
    };
    let (starts, first, second) = (some(" "), some(" "), some(" "));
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
        for (kind, _, new) in actions(&text) {
            let Some(name) = kind.strip_prefix("refactor.rewrite.") else { continue };
            let verdict = evaluate(&format!("{old}{new}"), &["A == Old"]);
            assert!(verdict.starts_with("A == Old: yes"), "{old}{new}{verdict}");
            let again = actions(&new.replacen(" A ", " $0A ", 1));
            assert!(again.iter().all(|it| it.0 != kind), "{kind}\n{old}{new}");
            seen.insert(name.to_owned());
        }
    }
    assert_eq!(Vec::from_iter(seen), ["buchi", "remove-useless-states", "single-start"]);
}

#[test]
fn large_formulas_need_no_stack_and_no_list_of_letters() {
    let (deep, wide) = (20_000, 3000);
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
        assert!(page(Dialect::Hoa, &text, "", "Overview", &[]).contains("It accepts `({p"));
    }
}
