//! Input at and past the limits of `docs/limits.md`, under a cap on memory and processor time.
#![cfg(target_os = "linux")]

use serde_json::Value;

use crate::harness::*;

/// Each cap is many times what the work needs, and far below what quadratic work would.
fn capped(folder: &Folder, arguments: &[&str]) -> Run {
    let script = r#"ulimit -d 1000000; ulimit -t 60; exec "$0" "$@""#;
    folder.program("sh", &[&["-c", script, env!("CARGO_BIN_EXE_sentential")], arguments].concat())
}

/// The codes that `check` reports, each once.
fn codes(folder: &Folder, name: &str) -> Vec<String> {
    let run = capped(folder, &["check", name, "--format", "json"]);
    let found: Vec<Value> = serde_json::from_str(&run.stdout).expect(&run.stderr);
    let mut codes: Vec<_> =
        found.iter().map(|it| it["code"].as_str().unwrap().to_owned()).collect();
    codes.sort();
    codes.dedup();
    codes
}

#[track_caller]
fn check(name: &str, text: String, expected: &[&str]) {
    assert_eq!(
        codes(&Folder::with(name, &text), name),
        expected,
        "{}",
        &text[..40.min(text.len())]
    );
}

fn nested(opener: &str, core: &str, closer: &str) -> String {
    format!("{}{core}{}", opener.repeat(100_000), closer.repeat(100_000))
}

fn chain(line: impl Fn(usize, usize) -> String) -> String {
    (0..50_000).map(|number| line(number, number + 1) + "\n").collect()
}

#[test]
fn what_is_past_a_limit_says_so() {
    let entities: String = (0..10)
        .map(|it| format!("<!ENTITY e{} '{}'>", it + 1, format!("&e{it};").repeat(10)))
        .collect();
    for (name, text) in [
        ("a.ebnf", format!("a = {} ;", nested("(", "'x'", ")"))),
        ("a.automaton", format!("bpa B {{\nX = {}\n}}", nested("(", "a", ")"))),
        ("a.automaton", format!("regex R = a\nlet L = {}", nested("star(", "R", ")"))),
        ("a.automaton", "regex R = ((a{60000}){60000}){60000}".to_owned()),
        (
            "a.automaton",
            format!("regex L0 = a\n{}", chain(|n, next| format!("let L{next} = L{n}"))),
        ),
        ("a.jff", nested("<structure>", "", "</structure>")),
        (
            "a.jff",
            format!(
                "<!DOCTYPE structure [<!ENTITY e0 'a'>{entities}]><structure>&e10;</structure>"
            ),
        ),
        ("a.aut", "des (0, 1, 4000000000)\n(0, a, 1)".to_owned()),
        ("a.gram", "import \"/dev/zero\" as Z".to_owned()),
    ] {
        check(name, text, &["limit-exceeded"]);
    }
}

#[test]
fn what_has_no_end_is_not_read_to_it() {
    let folder = Folder::with("a.gram", "import \"huge.y\" as H");
    std::fs::File::create(folder.path("huge.y")).unwrap().set_len(1 << 32).unwrap();
    assert_eq!(codes(&folder, "a.gram"), ["limit-exceeded"]);
    for path in ["/dev/zero", "huge.y"] {
        let run = capped(&folder, &["check", path]);
        assert!(run.code == 2 && run.stderr.contains("limit-exceeded"), "{}", run.stderr);
    }
}

#[test]
fn the_setting_admits_a_larger_file() {
    let folder = Folder::with("a.aut", format!("{}des (0, 1, 1)\n", " ".repeat(64 << 20)));
    assert_eq!(codes(&folder, "a.aut"), ["limit-exceeded"]);
    folder.write("sentential.toml", "limits.scale = 2");
    assert_eq!(codes(&folder, "a.aut"), ["count-mismatch"]);
}

#[test]
fn most_brackets_nest_without_a_limit() {
    let label = nested("!(", "0", ")");
    for (name, text) in [
        ("a.y", format!("%%\ns: {} ;", nested("{", "", "}"))),
        ("a.gram", format!("%token A = {}\nS -> A", nested("(", "a", ")+"))),
        ("a.automaton", format!("regex R = {}\nassert R accepts \"a\"", nested("(", "a", ")"))),
        ("a.automaton", format!("mso M over a = exists x: {}", nested("not (", "Q_a(x)", ")"))),
        (
            "a.jff",
            format!(
                "<structure><type>re</type><expression>{}</expression></structure>",
                nested("(", "a", ")*")
            ),
        ),
        (
            "a.hoa",
            format!(
                "HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 0 t --BODY-- State: 0 [{label}] 0 --END--"
            ),
        ),
    ] {
        check(name, text, &[]);
    }
}

#[test]
fn a_chain_of_rules_costs_no_stack_and_no_square() {
    let rules = |body: fn(usize) -> String| {
        chain(|n, next| format!("A{n} -> {}", body(next))) + "A50000 -> y\n"
    };
    check("a.gram", rules(|next| format!("x A{next}")) + "assert is finite", &[]);
    check("a.gram", rules(|next| format!("A{next}")) + "assert accepts \"y\"", &[]);
    check("a.gram", rules(|next| format!("x{next} A{next}")), &[]);
    check(
        "a.gram",
        rules(|next| format!("A{next} x")) + "A50000 -> A0",
        &["left-recursion", "ll-conflict"],
    );
    check("a.gram", format!("S -> y\n{}", chain(|n, _| format!("| x{n}"))), &[]);
    check("a.y", format!("%%\n{}a50000: ;", chain(|n, next| format!("a{n}: 'x' a{next} ;"))), &[]);
    check("a.ebnf", chain(|n, next| format!("a{n} = 'x', [a{next}] ;")) + "a50000 = 'y' ;", &[]);
    let folder = Folder::with("a.gram", rules(|next| format!("A{next} x")));
    assert_eq!(capped(&folder, &["transform", "cnf", "a.gram"]).code, 0);
}

#[test]
fn so_does_a_chain_of_states_or_definitions() {
    let steps = chain(|n, next| format!("q{n} a -> q{next}"));
    let block = |kind, claim| {
        format!("{kind} M {{\nstart q0\nfinal q0\n{steps}q50000 a -> q0\n}}\nassert M {claim}")
    };
    for text in [
        block("dfa", "is minimal"),
        block("pda", "is not empty"),
        block("buchi", "is not empty"),
        format!("lts M {{\n{steps}}}\nassert M[q0] !~ M[q1]"),
        format!("bpa M {{\n{}X50000 = a\n}}", chain(|n, next| format!("X{n} = a X{next}"))),
        chain(|n, _| format!("regex R{n} = a\nassert R{n} accepts \"a\"")),
    ] {
        check("a.automaton", text, &[]);
    }
}

#[test]
fn many_findings_on_one_line_are_printed_without_it() {
    let folder = Folder::with(
        "a.gram",
        format!("S ->{}", chain(|n, _| format!(" <é{n}>")).replace('\n', "")),
    );
    let run = capped(&folder, &["check", "a.gram"]);
    assert!(
        run.stdout.contains("a.gram:1:438887: error[undefined-symbol]: `<é49999>` has no rules.")
    );
}

#[test]
fn a_table_that_explodes_names_the_setting() {
    for path in corpus().into_iter().filter(|path| path.ends_with("postgresql.y")) {
        let run = capped(&Folder::new(), &["table", &path, "--parser", "lr(3)"]);
        let names = |it| run.stderr.contains(it);
        assert!(
            run.code == 2 && names("limit-exceeded") && names("limits.scale"),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn the_setting_raises_a_budget() {
    let folder = Folder::with("a.automaton", "regex R = (a|b)*a(a|b){19}");
    let code = |scale| {
        let claim = "minimize(R) has 1048576 states";
        folder.sentential(&["eval", "a.automaton", claim, "--limits-scale", scale]).code
    };
    assert_eq!([code("1"), code("10")], [2, 0]);
}
