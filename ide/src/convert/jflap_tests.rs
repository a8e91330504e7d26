//! JFLAP files as the user meets them.

use expect_test::expect;

use super::OutputFormat;
use crate::db::ImportLink;
use crate::kinds::finite::tests::{Action, actions, evaluate, findings, hover};
use crate::kinds::pushdown::tests::awkward_automaton;
use crate::testing::{Fixture, dialect, page};
use crate::{Answer, Transformed};

/// Its states are `q0`, the initial one, to `q2`, and `q1` is final. A label is `read/pop/push`.
fn machine(kind: &str, transitions: &[(usize, &str, usize)]) -> String {
    let states = ["<initial/>", "<final/>", ""].into_iter().zip(0..);
    let states =
        states.map(|(flag, id)| format!("<state id=\"{id}\" name=\"q{id}\">{flag}</state>\n"));
    let transitions = transitions.iter().map(|(from, label, to)| {
        let fields = ["read", "pop", "push"].into_iter().zip(label.split('/'));
        let fields: String = fields.map(|(tag, text)| format!("<{tag}>{text}</{tag}>")).collect();
        format!("<transition><from>{from}</from><to>{to}</to>{fields}</transition>\n")
    });
    format!(
        "<structure><type>{kind}</type>\n{}</structure>",
        String::from_iter(states.chain(transitions))
    )
}

fn convert(text: &str, target: &str) -> Transformed {
    let fixture = Fixture::plain(text);
    fixture
        .analysis()
        .convert(fixture.file, None, "A", OutputFormat::named(target).unwrap())
        .unwrap()
        .unwrap()
}

#[test]
fn findings_sit_on_elements_and_never_on_the_states_within_a_word() {
    let files = [
        machine("fa", &[(0, "on", 1), (1, "on", 1), (2, "off", 1)]),
        machine("fa", &[(0, "a", 1), (1, "a", 2), (2, "a", 2)]),
        machine("fa", &[]).replace("<initial/>", ""),
        machine("pda", &[(0, "a//A", 2), (2, "bb/A/", 1), (2, "b//", 1), (1, "cc/c/", 1)]),
    ];
    expect![[r#"
        unreachable-state at «<state id="2" name="q2"></state>»
          No word leads to the state `q2`.

        dead-state at «<state id="2" name="q2"></state>»
          The state `q2` is dead: no final state can be reached from it.

        missing-start at «<type>fa</type>»
          No state is initial, so no word is accepted.

        competing-transitions at «<read>b</read><pop></pop><push></push>»
          In `q2` with `b` next and `A` on top, another transition applies too.
        useless-transition at «<read>cc</read><pop>c</pop><push></push>»
          This transition is never taken: nothing pushes `c`.
    "#]]
    .assert_eq(&files.map(|it| findings(&it)).join("\n"));
}

#[test]
fn words_that_begin_alike_are_no_choice() {
    for (kind, labels) in [("fa", ["on", "off"]), ("pda", ["on/Z/Z", "off/Z/"])] {
        let file = machine(kind, &[(0, labels[0], 1), (0, labels[1], 2), (2, "x", 1)]);
        let claims = [
            "is deterministic",
            "accepts \"on\"",
            "accepts \"offx\"",
            "rejects \"off\"",
            "rejects \"onx\"",
        ];
        assert_eq!(evaluate(&file, &claims).matches(": yes.").count(), claims.len());
    }
}

#[test]
fn the_diagram_has_the_labels_of_the_file() {
    let files = [
        machine("fa", &[(0, "on", 1), (0, "[0-9]", 1), (1, "", 2)]),
        machine("pda", &[(0, "ab/Z/AZ", 1), (1, "/A/", 2)]),
    ];
    expect![[r#"
        → q0
            on; [0-9] → q1
        q1 *
            ε → q2
        q2

        → q0
            ab, Z / AZ → q1
        q1 *
            ε, A / ε → q2
        q2
    "#]]
    .assert_eq(&files.map(|it| page(dialect("jff"), &it, "", "diagram", &[])).join("\n"));
}

#[test]
fn a_comma_is_a_letter_until_its_fix_is_taken() {
    let file = machine("fa", &[(0, "a,b", 2), (2, "", 1)]);
    expect![[r#"
        suspicious-label at «<read>a,b</read>»
          JFLAP reads `a,b` as 3 characters in a row, not as a choice.
    "#]]
    .assert_eq(&findings(&file));
    assert_eq!(
        convert(&file, "native").notes,
        ["JFLAP reads `a,b` as 3 characters in a row, not as a choice."]
    );
    let [Action { result: mended, .. }] = &actions(&file.replace("a,b", "a$0,b"))[..] else {
        panic!()
    };
    assert_eq!(*mended, machine("fa", &[(0, "a", 2), (0, "b", 2), (2, "", 1)]));
    assert_eq!(actions(&format!("$0{mended}")), []);
}

#[test]
fn a_state_has_its_hover() {
    let file = machine("fa", &[(0, "on", 2), (2, "", 1)]);
    expect![[r#"
        **State** `q2`

        - Shortest word that reaches it: `o n`
        - Shortest word accepted from it: `ε`
        - ε-closure: `{q1, q2}`"#]]
    .assert_eq(&hover(&file.replace("name=\"q2", "$0name=\"q2")));
}

#[test]
fn what_is_written_reads_back_with_the_same_language() {
    let others = [
        "regex A = (a|b)+c?[x-z]{1,2}",
        "regex A = a∅|'+'*",
        "nfa A {\n start p q\n final r\n p '[' -> r\n q '<' -> q, r\n q ε -> p\n}",
        "grammar A {\n %start Sum\n Term -> x | ( Sum )\n Sum -> Sum + Term | Term | ε\n}",
        "grammar A {\n S -> a S B | a B\n a B -> a b\n b B -> b b\n}",
    ];
    for text in (0..60).map(awkward_automaton).chain(others.map(String::from)) {
        let written = convert(&text, "jff").text;
        let mut fixture = Fixture::plain(&format!("{text}\nimport \"a.jff\" as Written\n"));
        let imported = fixture.host.open(dialect("jff"), written.clone());
        fixture
            .host
            .link(fixture.file, vec![ImportLink { path: "a.jff".to_owned(), file: Ok(imported) }]);
        let answer = fixture.analysis().claim(fixture.file, "A == Written up to 4").unwrap();
        assert!(matches!(answer, Ok(Answer::Yes(_))), "{answer:?}\n{text}\n{written}");
    }
}
