use model::grammar::spelling::Spelling;

use crate::testing::Fixture;
use crate::{Code, Effect, Resolve, db};

const CLEAN: &str = "S -> a S B | ε\nB -> b | 'x y'\n";

fn rules(text: &str) -> Vec<String> {
    let fixture = Fixture::plain(text);
    let spell = |db: &dyn salsa::Database, file| {
        let spelling = Spelling::of(db::grammars(db, file)[0].model(db));
        spelling.grammar.productions().indices().map(|it| spelling.production(it)).collect()
    };
    fixture.analysis().query(fixture.file, spell).unwrap()
}

fn problems(text: &str) -> Vec<crate::Diagnostic> {
    let fixture = Fixture::plain(text);
    let mut found = fixture.analysis().diagnostics(fixture.file).unwrap();
    found.retain(|it| {
        matches!(it.code, Code::PastedText | Code::SyntaxError | Code::UndefinedSymbol)
    });
    found
}

#[test]
fn what_can_mean_only_one_thing_is_read_as_that() {
    for text in [
        "S\u{a0}⟶\u{202f}a S\u{200b} B | ε\nB => b | ‘x y’\n",
        "1. S → a S B\n2.   | ε\n(3) B –> b | “x y”\n",
        "1 S -> a S B | “”\n2 B -> b | 'x y'\n",
        "S => a S B | ε\n  B => b | 'x y'\n",
    ] {
        assert_eq!((rules(text), problems(text)), (rules(CLEAN), vec![]), "{text}");
    }
}

#[test]
fn what_could_be_a_terminal_gets_a_warning_whose_fixes_settle_it() {
    for text in [
        "S -> a S B ∣ ε\nB -> b∣'x y'\n",
        "S -> a S B | ɛ\nB -> b | 'x y'\n",
        "S -> a S B | .\nB -> b | 'x y' .\n",
        "S -> a S B | ε,\nB -> b | 'x y'\n",
        "Example 3: a grammar\nS -> a S B | ε\nB -> b | 'x y'\n",
    ] {
        let fixture = Fixture::plain(text);
        let [warning] = &problems(text)[..] else { panic!("{text}") };
        let actions =
            fixture.analysis().code_actions(fixture.file, warning.range, &Resolve::None).unwrap();
        let fixed =
            actions.iter().filter(|it| it.fixes.contains(warning)).map(|it| match &it.effect {
                Effect::Edit(edits) => crate::apply(text, edits),
                other => panic!("{other:?}"),
            });
        let fixed: Vec<_> = fixed.collect();
        assert_eq!(rules(&fixed[0]), rules(CLEAN), "{text}");
        assert!(fixed.iter().all(|it| problems(it).is_empty()), "{fixed:?}");
    }
}

#[test]
fn terminals_that_look_pasted_stay_terminals() {
    let text = "S -> a => b | “ S ”\n  x => y\nP -> begin S end .\nL -> L , | x ;\n";
    assert_eq!(rules(text)[..2], ["S -> a => b", "S -> “ S ” x => y"]);
    assert_eq!(problems(text), []);
}
