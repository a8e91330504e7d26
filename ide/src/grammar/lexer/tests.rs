use expect_test::expect;

use crate::kinds::finite::tests::{evaluate, findings, hover};
use crate::testing::{dialect, page};

const CALLS: &str = r#"%parser LALR(1)
%token NUM = [0-9]+(\.[0-9]+)?
%token ID = [a-zé_]\w*
%token STRING = "([^"\\]|\\.)*"
%skip = [ \t\n]+
%skip = '//'.*
E -> 'if' E | ID ( E ) | ID <= E | ID < E | NUM | STRING | ID
"#;

#[test]
fn words_are_real_text() {
    assert_eq!(findings(CALLS), "");
    let claims = [
        r#"accepts "if iffy(é1 <= 3.14) // why not""#,
        r#"accepts "f(\"a \\\" \\n b\")""#,
        r#"accepts "if\n\tx""#,
        r#"accepts "if""#,
        r#"accepts "x < = 1""#,
        r#"accepts "f(1 $2)""#,
        r#"accepts "ID ( NUM )""#,
    ];
    expect![[r#"
        accepts "if iffy(é1 <= 3.14) // why not": yes. The word is accepted.
        accepts "f(\"a \\\" \\n b\")": yes. The word is accepted.
        accepts "if\n\tx": yes. The word is accepted.
        accepts "if": no. The word is rejected at its end. Expected `NUM`, `ID`, `STRING` or `if`.
        accepts "x < = 1": no. No token matches at character 5, `=`.
        accepts "f(1 $2)": no. No token matches at character 5, `$2)`.
        accepts "ID ( NUM )": yes. The word is accepted.
    "#]]
    .assert_eq(&evaluate(CALLS, &claims));
    expect![[r#"
        accepts "1+2": yes. The word is accepted.
        accepts "1 + 2": no. No token matches the blank at character 2. A line such as `%skip = [ \t\n]+` skips blanks.
        accepts "ε": yes. The word is accepted.
    "#]].assert_eq(&evaluate(
        "%token N = [0-9]+\nS -> N + N | ε\n",
        &["accepts \"1+2\"", "accepts \"1 + 2\"", "accepts \"ε\""],
    ));
}

#[test]
fn tokens_that_never_match_or_match_nothing() {
    let text = "%parser LALR(1)\n%token ID = [a-z]+\n%token IF = if\n%token OP = [+-]\n%token NUM = [0-9]*\n%token NONE = ∅\n%token Q = \"q\"\n%skip blank\nS -> ID | IF | OP | NUM | NONE | Q | + | -\n";
    expect![[r#"
        syntax-error at «"q"»
          These double quotes are read as characters to match. Single quotes make a literal.
        invalid-declaration at «%skip blank»
          Expected `=` and a pattern, as in `%skip = [ \t\n]+`. This line is skipped.
        unmatchable-token at «IF»
          `IF` can never match. All that it matches, such as `if`, goes to the earlier `ID`.
        unmatchable-token at «OP»
          `OP` can never match. All that it matches, such as `+`, goes to the literal `+` and the literal `-`.
        empty-token at «[0-9]*»
          The pattern of `NUM` matches the empty text, but the lexer takes at least one character.
        unmatchable-token at «NONE»
          `NONE` can never match. Its pattern has no text with a character in it.
    "#]].assert_eq(&findings(text));
    expect![[r#"
        syntax-error at «(»
          This `(` is not closed. For the symbol, write `'('`.
    "#]]
    .assert_eq(&findings("%token A = (a\n%token B = (a|b)*a(a|b){40}\nS -> A B\n"));
    expect![[r#"
        assertion-undecided at «assert accepts "a"»
          The assertion is undecided. The lexer ran out of budget. The setting `limits.scale`, or `--limits-scale`, raises the limit.
        limit-exceeded at «B»
          The lexer's automaton is too large. The setting `limits.scale`, or `--limits-scale`, raises the limit.
    "#]].assert_eq(&findings("%token B = (a|b)*a(a|b){40}\nS -> B\nassert accepts \"a\""));
}

#[test]
fn hover_and_page() {
    expect![[r#"
        **Pattern** of `ID`

        - Shortest text that it gets: `"a"`"#]]
    .assert_eq(&hover(&CALLS.replace("[a-z", "$0[a-z")));
    expect![[r#"
        Tokens
        Token  Text
        if     "if"
        %skip  " "
        ID     "x"
        <=     "<="
        NUM    "1.5"
        %skip  " "
        No token matches at character 11, `?`.

        Rules
        Token   Pattern            Shortest text
        if      literal            "if"
        (       literal            "("
        )       literal            ")"
        <=      literal            "<="
        <       literal            "<"
        NUM     [0-9]+(\.[0-9]+)?  "0"
        ID      [a-zé_]\w*         "a"
        STRING  "([^"\\]|\\.)*"    """"
        %skip   [ \t\n]+           " "
        %skip   '//'.*             "//"
        The longest match wins, and then the rule that is higher here. The automaton has 20 states.
    "#]]
    .assert_eq(&page(dialect("gram"), CALLS, "", "lexer", &[("word", "if x<=1.5 ?")]));
}
