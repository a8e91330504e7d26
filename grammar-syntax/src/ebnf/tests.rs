use expect_test::{Expect, expect};

use super::{characters, is_ebnf, is_name, parse, unquote};
use crate::notation::Notation::{self, *};
use crate::notation::quote;
use crate::testing::{outline, survives_any_order};
use crate::{Parse, SyntaxKind};

fn read(text: &str) -> Parse {
    parse(text, None)
}

fn detect(text: &str, chosen: Option<Notation>) -> Notation {
    parse(text, chosen).reading.unwrap().notation
}

#[track_caller]
fn check(text: &str, notation: Notation, expected: Expect) {
    assert_eq!(detect(text, None), notation);
    expected.assert_eq(&outline(read, text));
}

#[test]
fn classic_bnf_has_no_operators() {
    check(
        "2.1 Terms\n\n<list> ::= <item> | <list> , <item>\n<item> ::= ( <list> ) | <a>[<b>] |\n\
         <a> := <b>*<c>\n\nA sentence.\n<sign> ::= ( | ) | < | || | ' | \"a b\" | \"\"\n<bar> ::= |\n\
         <text> ::= \" <list> \"\n<digit> ::= 0 | 1 | ... | 9\n<rest> ::= <list> , ... | { {<a>}* <b>+ }",
        Bnf,
        expect![[r#"
            Error(2.1·Terms)
            Rule(<list>·::=·[<item>]·|·[<list>·,·<item>])
            Rule(<item>·::=·[(·<list>·)]·|·[<a>·[·<b>·]]·|·[<a>·:=·<b>·*·<c>])
            Error(A·sentence.)
            Rule(<sign>·::=·[(]·|·[)]·|·[<]·|·[||]·|·[']·|·["a b"]·|·[ε])
            Rule(<bar>·::=·[|])
            Rule(<text>·::=·["·<list>·"])
            Rule(<digit>·::=·[0]·|·[1]·|·[...]·|·[9])
            Rule(<rest>·::=·[<list>·,·...]·|·[{·ZeroOrMore(Group({·[<a>]·})·*)·OneOrMore(<b>·+)·}])
            warning at "2.1 Terms": This text belongs to no rule, so it is skipped.
            warning at "A sentence.": This text belongs to no rule, so it is skipped.
        "#]],
    );
}

#[test]
fn instructions_are_comments_and_a_dot_may_join_names() {
    check(
        "<?go\n x := 1 ?>\na ::= System.Text b? <?go y ?>\n<?TOKENS?>\nb ::= [0-9]+",
        W3c,
        expect![[r#"
            Rule(a·::=·[System.Text·Optional(b·?)])
            Rule(b·::=·[OneOrMore([0-9]·+)])
        "#]],
    );
}

#[test]
fn bnf_with_brackets() {
    check(
        "<e> ::= <t> {(* | /) <t>} [ ; ]\n<t> ::= ( <e> )",
        ExtendedBnf,
        expect![[r#"
        Rule(<e>·::=·[<t>·ZeroOrMore({·[Group((·[*]·|·[/]·))·<t>]·})·Optional([·[;]·])])
        Rule(<t>·::=·[(·<e>·)])
    "#]],
    );
    check(
        "--h2 Names\n<name> ::= <a> [ { <b> | <c> }... ] { ON | OFF }\n<left> ::= [\n<a> ::= !! See the rules.",
        Sql,
        expect![[r#"
            Rule(<name>·::=·[<a>·Optional([·[OneOrMore(Group({·[<b>]·|·[<c>]·})·...)]·])·Group({·[ON]·|·[OFF]·})])
            Rule(<left>·::=·[[])
            Rule(<a>·::=·[!! See the rules.])
        "#]],
    );
}

#[test]
fn iso_14977() {
    check(
        "(* a (* nested *) comment *)\nwhole number (* note *)\n = [ '-' ], { digit }-, 3 * 'x';\n\
         digit = ? 0 to 9 ? / (/ a /), (: b :) ! letter - \"x\" | .",
        Iso,
        expect![[r#"
            Rule(whole number·=·[Optional([·['-']·])·,·OneOrMore(Group({·[digit]·})·-)·,·Times(3·*·'x')]·;)
            Rule(digit·=·[? 0 to 9 ?]·/·[Optional((/·[a]·/))·,·ZeroOrMore((:·[b]·:))]·!·[Exception(letter·-·"x")]·|·[]·.)
        "#]],
    );
}

#[test]
fn wirth() {
    check(
        "letter = \"a\" … \"z\" | \"A\" | … | \"Z\" | 'a'-'f'.\nnewline = /* U+000A */ .\nnone = /* empty */ .\n17\n\
         string = \"\"\" {letter} `\\` \"\\\"\" “x” [a-list]\nEND.",
        Wirth,
        expect![[r#"
            Rule(letter·=·[Between("a"·…·"z")]·|·["A"]·|·[…]·|·["Z"]·|·[Between('a'·-·'f')]·.)
            Rule(newline·=·[/* U+000A */]·.)
            Rule(none·=·[]·.)
            Error(17)
            Rule(string·=·["""·ZeroOrMore({·[letter]·})·`\`·"\""·“x”·Optional([·[a-list]·])·END]·.)
            warning at "17": This text belongs to no rule, so it is skipped.
        "#]],
    );
}

#[test]
fn w3c() {
    check(
        "[1] tag ::= '<' Name (S Attr)* S ? '\\' [WFC: No < in Values]\n  [ vc: Valid ]\n\nNames\n\n\
         [4a] Name\n  ::= [^<&\"]+ - ('x' #x20) | ['\"] | [1] /* c */ # c",
        W3c,
        expect![[r#"
            Rule([1]·tag·::=·['<'·Name·ZeroOrMore(Group((·[S·Attr]·))·*)·Optional(S·?)·'\'])
            Error(Names)
            Rule([4a]·Name·::=·[Exception(OneOrMore([^<&"]·+)·-·Group((·['x'·#x20]·)))]·|·[['"]]·|·[[1]])
            warning at "Names": This text belongs to no rule, so it is skipped.
        "#]],
    );
}

#[test]
fn hybrids_go_by_their_brackets() {
    for (text, notation) in [
        ("block ::= {stat} [ret]\nret ::= return [';']", Wirth),
        ("<a> ::= \"x\" [ <b> ] { \",\" <b> }", Wirth),
        ("<a> ::= \"x\" ( <b> | [a-z] )*", W3c),
        ("<a> ::= \"x\" <a> | \"\"", Bnf),
        ("a ::= b, 'c';", Iso),
        ("a = b c ;", Wirth),
        ("a = 'b' | c ;", Iso),
        ("a ::= [eE] b", W3c),
        ("a : b* | c ;", W3c),
        ("%notation bnf\n<a> ::= [ <b> ]", Bnf),
    ] {
        assert_eq!((detect(text, None), &read(text).errors[..]), (notation, &[][..]), "{text}");
    }
    assert_eq!(detect("a ::= [b]", Some(Wirth)), Wirth);
}

#[test]
fn native_text_is_not_taken_for_ebnf() {
    let native =
        ["E ::= E * T | ( E )", "S -> a*", "regex R = a*.", "bpa P {\n X = a X + b\n}", ""];
    assert_eq!(native.map(is_ebnf), [false; 5]);
    assert_eq!(["a ::= (b c)*", "a = b, c;", "a = {b}."].map(is_ebnf), [true; 3]);
}

#[test]
fn half_typed_text_costs_only_itself() {
    check(
        "%start\na = ( b ] c ) .\nb = [ 'c .\nc = * d @ e -\nd = e .\n| f .\ne = f . (* g",
        Wirth,
        expect![[r#"
            Declaration(%start)
            Rule(a·=·[Group((·[b]·])·c·Error())]·.)
            Rule(b·=·[Optional([·[Error(')·c])]·.)
            Rule(c·=·[Error(*)·d·Error(@)·e·Error(-)])
            Rule(d·=·[e]·.)
            Error(|·f·.)
            Rule(e·=·[f]·.)
            error at "%start": `%start` needs something after it.
            error at "]": Expected `)`, to close the `(` before it.
            error at ")": This `)` closes no bracket.
            error at "[": This `[` has no `]` in its rule.
            error at "'": This quote is not closed on its line.
            error at "*": `*` needs a symbol or a group before it. As a terminal it needs quotes.
            error at "@": `@` means nothing in Wirth's EBNF. As a terminal it needs quotes.
            error at "-": `-` needs something on each side.
            warning at "-": This rule has no `;` or `.` at its end, as the others have.
            error at "| f .": Expected a rule, which begins with a name and `=`.
            error at "(*": This comment is never closed.
        "#]],
    );
}

#[test]
fn strings_and_classes() {
    for name in ["a", "'", "\"", "\\", "\" '", "a'b\"", "''"] {
        let text = format!("a ::= {}* b", quote(name, '"'));
        let mut strings = Vec::new();
        read(&text).root().for_each_token(&mut |token| {
            strings.extend(
                (token.kind == SyntaxKind::Quoted).then(|| unquote(token.text).into_owned()),
            )
        });
        assert_eq!(strings, [name], "{text}");
    }
    assert_eq!(characters("[^-a-c#x20\\]"), Ok((vec![45..=45, 97..=99, 32..=32, 92..=92], true)));
    assert_eq!(characters("[z-a]"), Err("The range `z-a` runs backwards.".to_owned()));
    assert_eq!(characters("#x110000"), Err("Unicode has no character `#x110000`.".to_owned()));
    assert_eq!(
        ["a-b'", "<a b>", "a b", "a+", ""].map(|it| is_name(it, false)),
        [true, true, false, false, false]
    );
}

#[test]
fn depth_costs_no_stack() {
    let is_too_deep = |depth: usize| {
        let parse =
            read(&format!("a ::= {}b{}\nc ::= d", "(".repeat(depth), ")*+ - e".repeat(depth)));
        let rules: Vec<_> = parse.root().nodes().collect();
        assert_eq!((rules.len(), &parse.errors[..]), (2, &[][..]));
        rules[0].nodes().any(|it| it.kind() == SyntaxKind::TooDeep)
    };
    assert_eq!([200, 201, 100_000].map(is_too_deep), [false, true, true]);
    for sign in ["[", "{", "*", "- a", "(*", "<a", "‘", "? "] {
        for head in ["a ::= b", "<a> ::= b", "a = b, "] {
            outline(read, &format!("{head}{}", sign.repeat(20_000)));
        }
    }
}

#[test]
fn no_text_loses_a_byte() {
    let pieces = "a B 1 <a> ::= = : | , ; . ... ( ) [ ] { } (* *) /* */ (/ ? * + - ' \" \\ ‘ ’ # #x2 ^ [1] [VC: !! \
        %start %parser %notation iso -- // ε 😀 \u{feff} \n \n \r \t \t";
    survives_any_order(read, &pieces.split(' ').collect::<Vec<_>>());
}
