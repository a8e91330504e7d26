use expect_test::expect;

use super::*;

/// In postfix order, with `·` for concatenation; or the error.
fn show(text: &str, purpose: Purpose) -> String {
    let pattern = match read(text, 0.into(), purpose) {
        Ok(pattern) => pattern,
        Err(error) => return format!("{text}    «{}» {}", &text[error.range], error.message),
    };
    let items = pattern.items.iter().map(|placed| match &placed.item {
        Item::Nothing => "∅".to_owned(),
        Item::EmptyWord => "ε".to_owned(),
        Item::Symbol(name) => spell_symbol(name),
        Item::Class(ranges) => spell_class(ranges).replace(char::MAX, "MAX"),
        Item::Concat => "·".to_owned(),
        Item::Union => "|".to_owned(),
        Item::Repeat { least, most } => {
            format!("{{{least},{}}}", most.map_or(String::new(), |it| it.to_string()))
        }
    });
    format!("{text}    {}", items.collect::<Vec<_>>().join(" "))
}

fn show_all(texts: &str, purpose: Purpose) -> String {
    texts.split("  ").map(|text| show(text, purpose) + "\n").collect()
}

#[test]
fn reads_textbook_and_programmers_notation() {
    let texts = r"(a|b)*abb  a b + c∪λ  a·b∗ ∅  'id' ('+' 'id')+  a{2}b{2,}c{,3}d{2, 3}?  (a|)()  [c-ea-b_-]\d  a.b // c  '''''\'";
    expect![[r#"
        (a|b)*abb    a b | {0,} a · b · b ·
        a b + c∪λ    a b · c | ε |
        a·b∗ ∅    a b {0,} · ∅ ·
        'id' ('+' 'id')+    'id' '+' 'id' · {1,} ·
        a{2}b{2,}c{,3}d{2, 3}?    a {2,2} b {2,} · c {0,3} · d {2,3} {0,1} ·
        (a|)()    a ε | ε ·
        [c-ea-b_-]\d    [\-_a-e] [0-9] ·
        a.b // c    a '.' · b ·
        '''''\'    \' ε · \' ·
    "#]]
    .assert_eq(&show_all(texts, Purpose::Language));
    let texts = r#""[^"]*"  '//'.*  [ \t\n]+  []/\]//]\u{e9}\x41  \S"#;
    expect![[r#"
        "[^"]*"    '"' [\0-!#-MAX] {0,} · '"' ·
        '//'.*    '\/\/' [\0-\t\v-MAX] {0,} ·
        [ \t\n]+    [\t-\n ] {1,}
        []/\]//]\u{e9}\x41    [/\]] é · A ·
        \S    [\0-\u{8}\u{e}-\u{1f}!-MAX]
    "#]]
    .assert_eq(&show_all(texts, Purpose::Lexer));
}

#[test]
fn names_each_mistake_and_its_place() {
    let texts = r"// a  (a(b)  a)  *a  (a + )  a{3,2}  a{b}  a{1,2,3}  a{99999999999}  'ab  [ab  a]  [z-a]  [^a]  [[:alpha:]]  \q  a\  \u{d800}  '\d'";
    expect![[r#"
        // a    «» Expected a regular expression, such as `(a|b)*`. For two slashes, which begin a comment, write `'//'`.
        (a(b)    «(» This `(` is not closed. For the symbol, write `'('`.
        a)    «)» This `)` has no `(` to close. For the symbol, write `')'`.
        *a    «*» `*` has nothing before it to repeat. For the symbol, write `'*'`.
        (a + )    «+» Between blanks, `+` is a union and needs an expression on each side. For the symbol, write `'+'`.
        a{3,2}    «{3,2}» The smaller count comes first: `{2,3}`.
        a{b}    «{» Expected counts such as `{2}`, `{2,}` or `{2,3}`. For the symbol, write `'{'`.
        a{1,2,3}    «{1,2,3}» Expected one or two counts, of at most 4294967295.
        a{99999999999}    «{99999999999}» Expected one or two counts, of at most 4294967295.
        'ab    «'ab» This quote is not closed. For the symbol, write `\'`.
        [ab    «[ab» This `[` is not closed. For the symbol, write `'['`.
        a]    «]» This `]` has nothing to close. For the symbol, write `']'`.
        [z-a]    «z-a» A range goes from one character to a later one. For a dash, write `\-`.
        [^a]    «[^a]» A `regex` has only the symbols that it names, so it cannot mean "all others". List them.
        [[:alpha:]]    «[:alpha:]» Classes have no names here. Write ranges such as `a-z`, or `\d`, `\s` or `\w`.
        \q    «\q» There is no escape `\q`. For a backslash, write `\\`.
        a\    «\» This `\` has nothing to escape. For the symbol, write `\\`.
        \u{d800}    «\u{d800}» Expected the code of a character, as in `\x41`, `\u00e9` or `\u{1f600}`.
        '\d'    «\d» A class cannot stand between quotes.
    "#]].assert_eq(&show_all(texts, Purpose::Language));
}

#[test]
fn each_fix_of_a_doubt_settles_it() {
    let doubts = |text: &str| read(text, 0.into(), Purpose::Lexer).unwrap().doubts;
    let fixed = |text: &str| {
        let [doubt] = &doubts(text)[..] else { panic!("{text} should have one doubt") };
        let before = &text[..doubt.range.start().into()];
        let after = &text[doubt.range.end().into()..];
        doubt.readings.clone().map(|Meaning { text: new, .. }| format!("{before}{new}{after}"))
    };
    assert_eq!(fixed("(a+b)*"), ["(a + b)*", "(a+ b)*"]);
    assert_eq!(fixed("a* +(b)"), ["a* + (b)", "a*+ (b)"]);
    assert_eq!(fixed(r#""if"x"#), ["'if'x", r#"\"if\"x"#]);
    let settled = ["(a+b)*", "a* +(b)", r#""if"x"#].into_iter().flat_map(fixed);
    let plain = ["a+", "(a+)b", "a+|b", "[0-9]+x", r"a+\.", r#""([^"]|"")*""#, r#"".*""#];
    assert!(settled.chain(plain.map(String::from)).all(|text| doubts(&text).is_empty()));
}

#[test]
fn an_operator_covers_its_operands() {
    let pattern = read("(a|b)* c", 10.into(), Purpose::Language).unwrap();
    let ranges: Vec<_> = pattern.items.iter().map(|it| it.range).collect();
    assert_eq!(
        ranges,
        [(11, 12), (13, 14), (11, 14), (10, 16), (17, 18), (10, 18)]
            .map(|(start, end)| span(start, end))
    );
    let deep = format!("{}a{}", "(".repeat(100_000), ")*".repeat(100_000));
    assert_eq!(read(&deep, 0.into(), Purpose::Language).unwrap().items.len(), 100_001);
}

#[test]
fn any_text_is_read_or_refused_and_any_symbol_reads_back() {
    let signs: Vec<_> = "ab()|+*?{}[]^-,1'\"\\/. \n\u{a0}ε·ux".chars().collect();
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..20_000 {
        let text: String =
            (0..random.usize(1..8)).map(|_| signs[random.usize(..signs.len())]).collect();
        assert!(text.is_char_boundary(length(&text)));
        let items = |text: &str| {
            read(text, 0.into(), Purpose::Lexer)
                .map(|it| Vec::from_iter(it.items.into_iter().map(|it| it.item)))
        };
        let symbol = Item::Symbol(text.clone());
        assert_eq!(
            items(&spell_symbol(&text).repeat(2)),
            Ok(vec![symbol.clone(), symbol, Item::Concat])
        );
        let Ok(read) = items(&text) else { continue };
        assert_eq!(items(&text[..length(&text)]).as_ref(), Ok(&read), "{text}");
        let height = read.iter().try_fold(0_usize, |height, item| match item {
            Item::Concat | Item::Union => height.checked_sub(2).map(|it| it + 1),
            Item::Repeat { .. } => (height > 0).then_some(height),
            _ => Some(height + 1),
        });
        assert_eq!(height, Some(1), "{text}");
        for item in read {
            if let Item::Class(ranges) = &item {
                assert_eq!(items(&spell_class(ranges)), Ok(vec![item]));
            }
        }
    }
}
