use crate::testing::Fixture;
use crate::{Code, Diagnostic};

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    let fixture = Fixture::plain(text);
    fixture.analysis().diagnostics(fixture.file).unwrap()
}

/// The text with each choice of its `é` in two characters, but for the empty choice.
fn mixtures(text: &str) -> impl Iterator<Item = String> {
    let pieces: Vec<_> = text.split('é').collect();
    (1..1 << (pieces.len() - 1)).map(move |choice| {
        let form = |at: usize| if choice >> at & 1 == 1 { "e\u{301}" } else { "é" };
        let rest = pieces[1..].iter().enumerate().flat_map(|(at, &piece)| [form(at), piece]);
        std::iter::once(pieces[0]).chain(rest).collect()
    })
}

#[test]
fn a_grammar_takes_both_forms_for_one_name() {
    for (grammar, assertion) in [
        ("S -> Café x // é\nCafé -> é\n", ""),
        ("grammar G {\n%start Café\nS -> é\nCafé -> S 'é'\n}\n", "assert G accepts \"é é\""),
        ("grammar G {\nS -> é Bé\né Bé -> é b\n}\n", "assert G accepts \"é b\""),
    ] {
        for text in mixtures(grammar) {
            let expected = diagnostics(&format!("{grammar}{assertion}"));
            let found = diagnostics(&format!("{text}{assertion}"));
            let codes = |all: &[Diagnostic]| all.iter().map(|it| it.code).collect::<Vec<_>>();
            assert!(!codes(&found).contains(&Code::AssertionFailed), "{text}");
            assert_eq!(codes(&found), codes(&expected), "{text}");
        }
    }
}

#[test]
fn elsewhere_one_warning_names_the_cause_and_its_fix_gives_the_clean_text() {
    for clean in [
        "dfa M {\nstart é\nfinal é\né é -> é\n}\n",
        "regex Ré = é*\nassert Ré accepts \"éé\"\n",
        "grammar Gé {\nS -> a\n}\nlet Hé = Gé\n",
        "bpa P {\nXé = é Xé + b\n}\n",
        "mso F over é = exists x: Q_é(x)\n",
    ] {
        for text in mixtures(clean) {
            let mut found = diagnostics(&text);
            found.retain(|it| it.code == Code::PastedText);
            let [warning] = &found[..] else { panic!("{text}: {found:?}") };
            assert_eq!(crate::apply(&text, &warning.fixes[0].edits), clean);
        }
    }
}

#[test]
fn paths_and_comments_stay_as_they_are() {
    let found = diagnostics("import \"e\u{301}.y\" as Y\ndfa M {\nstart p // e\u{301}\n}\n");
    assert!(found.iter().all(|it| it.code != Code::PastedText), "{found:?}");
}
