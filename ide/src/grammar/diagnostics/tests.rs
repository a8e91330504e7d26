//! The expected diagnostics are drawn under the text, so an unexpected one fails too.
//! `docs/diagnostics.md` tests the wording of each code.

use crate::testing::Fixture;

/// A line such as `//  ^^^ warning: code` marks the line of text above it.
#[track_caller]
fn check(drawn: &str) {
    let is_mark = |line: &&str| line.starts_with("//") && line.contains('^');
    let lines: Vec<_> = drawn.lines().filter(|line| !is_mark(line)).collect();
    let fixture = Fixture::plain(&lines.join("\n"));
    let diagnostics = fixture.analysis().diagnostics(fixture.file).unwrap();
    let mut actual = Vec::new();
    let mut start = 0;
    for line in lines {
        actual.push(line.to_owned());
        for it in diagnostics
            .iter()
            .filter(|it| (start..=start + line.len()).contains(&usize::from(it.range.start())))
        {
            let column = fixture.text[start..it.range.start().into()].chars().count();
            let carets = "^".repeat(fixture.text[it.range].chars().count().max(1));
            actual.push(format!(
                "{:column$}{carets} {}: {}",
                "//",
                it.severity.name(),
                it.code.name()
            ));
        }
        start += line.len() + 1;
    }
    assert!(actual.join("\n") == drawn, "found:\n{}", actual.join("\n"));
}

#[test]
fn a_half_typed_rule_leaves_the_rest_analysed() {
    check(
        "%%
  s: e ;
  t
//^ error: syntax-error
  e: e '+' e { add(
//   ^^^^^^^ warning: shift-reduce-conflict
//           ^ error: syntax-error
   | 'n' ;",
    );
}

#[test]
fn parser_picks_the_classes_and_makes_errors() {
    check(
        "%parser LALR(1)
E -> E + n | n
grammar G {
  %parser LL(1)
  S -> S S | a
//     ^^^ error: left-recursion
//           ^ error: ll-conflict
}",
    );
}

#[test]
fn expect_covers_conflicts_only_exactly() {
    let rules = "%%\n  e: e '+' e | 'n' ;\n//   ^^^^^^^";
    check(&format!("%expect 1\n{rules} hint: shift-reduce-conflict"));
    check(&format!(
        "%expect 2\n//      ^ error: expect-mismatch\n{rules} error: shift-reduce-conflict"
    ));
    check(&format!("%glr-parser %expect-rr 0\n{rules} error: shift-reduce-conflict"));
    check("%expect 1\n//      ^ error: expect-mismatch\n%%\ns: ;");
    check("%%\ns: 'a' %expect 1 ;\n//             ^ error: expect-mismatch");
}

#[test]
fn bison_rejects_these_declarations() {
    check(
        "%token A
%left B B
//    ^ hint: unused-token
//      ^ error: invalid-declaration
%%
  s: A %empty ;
//     ^^^^^^ error: invalid-declaration
  A: ;
//^ error: invalid-declaration
// ^ warning: missing-empty",
    );
}

#[test]
fn tokens_that_host_code_names_are_used() {
    check(
        "%token A B C
//         ^ hint: unused-token
%%
s: A { f(B, CC); } ; /* C */",
    );
}

#[test]
fn undefined_names() {
    check(
        "<list> -> <item> | <itme> , <list>
//                 ^^^^^^ error: undefined-symbol
<item> -> id",
    );
    check(
        "%token a
S -> a b 'c' +
//     ^ error: undefined-symbol",
    );
}

#[test]
fn terminals_that_look_like_rules() {
    check(
        "stmt -> expr ; | print exrp
//                     ^^^^ warning: undefined-symbol
expr -> id",
    );
    check("S -> A B\n//     ^ warning: undefined-symbol\nA -> a");
    check("%parser LALR(1)\nargs -> arg | args , number\nnumber -> NUMBER | 'Args'");
    check("Stmt -> IF Num THEN Stmt | stmt\nNum -> num");
}

#[test]
fn compact_is_never_guessed() {
    check("S -> aSb | ε\n//   ^^^ warning: looks-compact");
    check("E -> E+T | T\n//   ^^^ warning: looks-compact\nT -> id");
    check("%compact\nS -> aSb | ε");
    check("S -> IF E THEN S | ELSE | 'aSb'\nE -> ab");
}

#[test]
fn hidden_and_indirect_left_recursion() {
    check(
        "%parser LL(1)
A -> N B x
//   ^^^^^ error: left-recursion
B -> A y | z
//         ^ error: ll-conflict
N -> ε",
    );
}

#[test]
fn automata() {
    check(
        "dfa D {
  alphabet a
  start p q
//        ^ error: nondeterministic-transition
  final p
  p a -> p, q
//  ^^^^^^^^^ error: nondeterministic-transition
  q b -> p
//  ^ error: undefined-symbol
  r ε -> p
//^ warning: unreachable-state
//  ^^^^^^ error: nondeterministic-transition
}
dfa Complete {
  start p
  final p
  p a -> trap
  trap a -> trap
//^^^^ hint: dead-state
}
nfa N {
//  ^ error: missing-start
  p a -> q
}",
    );
}

#[test]
fn an_automaton_that_explodes_says_so() {
    let rule = |i| (0..30).filter(|&j| j != i).map(|j| format!("a{j} A{i} | ")).collect::<String>();
    let rules: String = (0..30).map(|i| format!("S -> A{i}\nA{i} -> {}b{i}\n", rule(i))).collect();
    let fixture = Fixture::plain(&format!("%parser LALR(1)\n{rules}"));
    let diagnostics = fixture.analysis().diagnostics(fixture.file).unwrap();
    assert_eq!(diagnostics.iter().map(|it| it.code.name()).collect::<Vec<_>>(), ["limit-exceeded"]);
}

#[test]
fn references_that_bison_rejects() {
    check(
        "%union { int n; }
%token <n> A 300 B 300
//                 ^^^ error: invalid-declaration
%type <m> B
//        ^ error: invalid-declaration
%type <n> s
%%
s: A { f($2, $-1); } A B 'c' { $$ = $A + $C + $5 + $<n>5 + @5 + $B; } ;
//       ^^ error: invalid-reference
//           ^^^ error: invalid-reference
//                                  ^^ error: invalid-reference
//                                       ^^ error: invalid-reference
//                                            ^^ error: invalid-reference",
    );
}

#[test]
fn pasted_signs() {
    check("S -> a ɛ ∣ b\n//     ^ warning: undefined-symbol\n//       ^ warning: pasted-text");
    check("%parser LALR(1)\nS -> a || b\n//     ^^ warning: syntax-error");
    check("  S --> a\n//^^^^^^^ error: syntax-error");
    check("  1. S -> a");
}

#[test]
fn every_class_reports_its_own_conflicts() {
    check(
        "%parser SLR(1) LALR(1) LR(2)\nS -> L = R | R\nL -> id | * R\nR -> L\n//   ^ error: shift-reduce-conflict",
    );
    check("%parser SLL(2) LL(2)\nS -> X | b X a\nX -> a | ε\n//       ^ error: ll-conflict");
    let merged = "%%\ns: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e' ;\nx: 'c' ;\ny: 'c' ;";
    check(&format!("{merged}\n// ^^^ warning: reduce-reduce-conflict"));
    check(&format!("%define lr.type ielr\n{merged}"));
}
