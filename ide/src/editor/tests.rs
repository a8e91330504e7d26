use expect_test::{Expect, expect};
use model::edit;

use crate::testing::{Fixture, dialect};
use crate::{Code, Dialect, ParserClass, Settings, Severity, TextRange, TextSize};

fn whole(fixture: &Fixture) -> TextRange {
    TextRange::up_to(TextSize::of(&*fixture.text))
}

fn check_rename(text: &str, new: &str, expected: Expect) {
    let fixture = Fixture::new(text);
    let result = fixture
        .analysis()
        .rename(fixture.file, fixture.selection.start(), new, &[fixture.file])
        .unwrap();
    let apply = |edits: Vec<_>| {
        edit::apply(&fixture.text, &edits.into_iter().map(|(_, edit)| edit).collect::<Vec<_>>())
    };
    expected.assert_eq(&result.map_or_else(|why| why, apply));
}

#[test]
fn rename_covers_declarations_prec_and_actions_but_no_alias_or_label() {
    let text = "%token NUM \"n\"\n%left NUM\n%type <t> e\n%%\ne: \"n\" { $e = $1; } | '-' e[x] %prec NUM { $$ = @[e] + $x; } | NUM '!' { f($NUM); } ;";
    check_rename(
        &text.replace("\ne:", "\n$0e:"),
        "my-e",
        expect![[r#"
            %token NUM "n"
            %left NUM
            %type <t> my-e
            %%
            my-e: "n" { $[my-e] = $1; } | '-' my-e[x] %prec NUM { $$ = @[my-e] + $x; } | NUM '!' { f($NUM); } ;"#]],
    );
    check_rename(
        &text.replace("%left ", "%left $0"),
        "INT",
        expect![[r#"
        %token INT "n"
        %left INT
        %type <t> e
        %%
        e: "n" { $e = $1; } | '-' e[x] %prec INT { $$ = @[e] + $x; } | INT '!' { f($INT); } ;"#]],
    );
}

#[test]
fn rename_refuses_a_clash_and_a_name_that_is_none() {
    check_rename("$0S -> a T\nT -> b", "a", expect!["`a` is already in use."]);
    check_rename(
        "%compact\n$0S -> aS | b",
        "Top",
        expect!["`Top` would not be read as one name here."],
    );
    check_rename("%%\ns: $0'a' ;", "A", expect!["`'a'` has no name that could change."]);
    check_rename("%%\ns: $0t[x] ;\nt: ;", "x", expect!["`x` is already in use."]);
}

#[test]
fn rename_reaches_assertions_and_stays_in_its_block() {
    let text = "grammar G {\n S -> a S | b\n}\ngrammar H {\n S -> a\n}\nlet L = G\nassert L[S] accepts \"a b\"\nassert G != H";
    check_rename(
        &text.replacen(" S", " $0S", 1),
        "<top>",
        expect![[r#"
        grammar G {
         <top> -> a <top> | b
        }
        grammar H {
         S -> a
        }
        let L = G
        assert L[<top>] accepts "a b"
        assert G != H"#]],
    );
    check_rename(
        &text.replacen(" a", " $0a", 1),
        "x",
        expect![[r#"
        grammar G {
         S -> x S | b
        }
        grammar H {
         S -> a
        }
        let L = G
        assert L[S] accepts "x b"
        assert G != H"#]],
    );
    check_rename(
        &text.replacen(" G", " $0G", 1),
        "K",
        expect![[r#"
        grammar K {
         S -> a S | b
        }
        grammar H {
         S -> a
        }
        let L = K
        assert L[S] accepts "a b"
        assert K != H"#]],
    );
    check_rename(
        "nfa N {\n start $0p\n p a -> p, q\n}\nassert N[p] is empty",
        "r",
        expect![[r#"
        nfa N {
         start r
         r a -> r, q
        }
        assert N[r] is empty"#]],
    );
}

fn completions(text: &str) -> String {
    let fixture = Fixture::new(text);
    let found = fixture.analysis().completions(fixture.file, fixture.selection.start()).unwrap();
    let typed = &fixture.text[found.replaces];
    found
        .items
        .into_iter()
        .map(|item| item.label)
        .filter(|it| it.starts_with(typed))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn completion_fits_its_place() {
    assert_eq!(completions("stmt -> stop | st$0\nstep -> x"), "stmt step stop");
    assert_eq!(completions("%token NUM\n%no$0\n%%\ns: NUM;"), "%nonassoc");
    assert_eq!(completions("%%\ns: 'a' { s$0 } ; // s"), "");
    assert_eq!(completions("nfa N {\n start p0\n p0 a -> p1\n p1 b -> p$0\n}"), "p0 p1");
    assert_eq!(completions("S -> a\nassert is LA$0"), "LALR(1)");
    assert_eq!(completions("grammar G {\n S -> T\n T -> t u\n}\nassert G[$0"), "S T");
    assert_eq!(completions("grammar G {\n S -> T\n T -> t u\n}\nassert G accepts \"t $0\""), "t u");
}

#[test]
fn hints_lenses_and_their_switches() {
    let mut fixture = Fixture::plain("%%\ne: e '+' e { $$ = $1 + $3; } | 'n' | ;");
    let shown = |fixture: &Fixture| {
        let hints = fixture
            .analysis()
            .inlay_hints(fixture.file, whole(fixture))
            .unwrap()
            .into_iter()
            .map(|hint| hint.label);
        hints
            .chain(
                fixture.analysis().lenses(fixture.file).unwrap().into_iter().map(|lens| lens.title),
            )
            .collect::<Vec<_>>()
    };
    assert_eq!(
        shown(&fixture),
        ["e", "e", "  FIRST: '+' 'n' · nullable", "not LALR(1): 1 conflict"]
    );
    let settings = Settings {
        hides_first_hints: true,
        hides_reference_hints: true,
        hides_lenses: true,
        ..Settings::default()
    };
    fixture.host.configure(fixture.file, settings);
    assert_eq!(shown(&fixture), ["  nullable"]);
}

#[test]
fn settings_and_comments_choose_what_is_reported() {
    let mut fixture = Fixture::plain(
        "%%\ns: s 'a' | 'a' ;\n// sentential: allow unreachable-symbol\nt: ;\nu: ; /* sentential: allow unreachable-symbol */\nv: ;",
    );
    let found = |fixture: &Fixture| {
        fixture
            .analysis()
            .diagnostics(fixture.file)
            .unwrap()
            .iter()
            .map(|it| (it.code, it.severity))
            .collect::<Vec<_>>()
    };
    assert_eq!(found(&fixture), [(Code::UnreachableSymbol, Severity::Warning)]);
    let severities =
        vec![(Code::LlConflict, None), (Code::UnreachableSymbol, Some(Severity::Error))];
    fixture.host.configure(
        fixture.file,
        Settings { classes: vec![ParserClass::Ll(1)], severities, ..Settings::default() },
    );
    assert_eq!(
        found(&fixture),
        [(Code::LeftRecursion, Severity::Warning), (Code::UnreachableSymbol, Severity::Error)]
    );
}

fn formatted(dialect: Dialect, text: &str) -> Result<String, String> {
    let mut host = crate::Host::default();
    let file = host.open(dialect, text.to_owned());
    host.analysis()
        .format(file)
        .unwrap()
        .map(|edits| edit::apply(text, &edits))
        .map_err(|it| it.message)
}

#[test]
fn formatting_is_idempotent_and_changes_only_blanks() {
    let random = &mut fastrand::Rng::with_seed(1);
    let mut changed = 0;
    for seed in 0..1500 {
        let original = crate::testing::random_text(seed);
        let text: String = original
            .split(' ')
            .flat_map(|word| [word, *random.choice(&[" ", " ", "  ", "\t"]).unwrap()])
            .collect();
        let dialect = Dialect::guess(&text);
        let once = formatted(dialect, &text).unwrap_or_else(|why| panic!("{why}\n{text}"));
        assert_eq!(formatted(dialect, &once).as_ref(), Ok(&once), "{text}");
        assert_eq!(
            once.split_whitespace().collect::<String>(),
            text.split_whitespace().collect::<String>()
        );
        changed += usize::from(once != text);
    }
    assert!(changed > 1000);
    assert!(formatted(dialect("gram"), "S  ->  'a").is_err());
}
