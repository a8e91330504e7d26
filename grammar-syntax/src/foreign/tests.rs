use super::*;
use crate::{ebnf, native, yacc};

fn format(extension: &str, text: &str) -> Option<&'static str> {
    let (parse, reader) = match extension {
        "y" => (yacc::parse(text), Reader::Yacc),
        "gram" => (native::parse(text), Reader::Notation),
        _ => (ebnf::parse(text, None), Reader::Notation),
    };
    detect(text, &parse, reader).map(|it| it.format)
}

#[test]
fn each_format_is_named() {
    let samples = [
        ("y", "GameMaker", "{\n  \"resourceType\": \"GMSprite\",\n}"),
        ("y", "JSON", "{ \"a\": 1 }"),
        ("y", "Git LFS", "version https://git-lfs.github.com/spec/v1\nsize 1"),
        ("y", "Lemon", "%left PLUS.\nsum(A) ::= sum(B) PLUS NUM. { A = B; }"),
        ("y", "Lemon", "// Only rules.\nprog ::= stmts.\nstmts ::= ."),
        ("y", "Racc", "# It's Ruby.\nclass Adder\nrule\n  sum: NUM\nend"),
        ("y", "Happy", "{\nmodule M where\n}\n%name p\n%tokentype { T }\n%%\nS : a { $1 }"),
        ("y", "grmtools", "%start E\n%%\nE -> Result<u64, ()>:\n  'INT' { Ok(1) } ;"),
        ("y", "grmtools", "%avoid_insert \"INT\"\n%%\nE: \"INT\" ;"),
        ("y", "Jison", "%lex\n%%\n\\s+ /* skip */\n/lex\n%%\ne: N ;"),
        ("y", "Flex", "%option noyywrap\n%%\n[0-9]+ return NUM;"),
        ("y", "Menhir", "%token A\n%%\n(* The start. *)\ns: A { () }"),
        ("y", "an Lrama", "%token N\n%rule pair(X): X X ;\n%%\ns: pair(N) ;"),
        ("y", "an Lrama", "%token N\n%%\ns: option(N) ;"),
        ("y", "Lrama's", "%token N\n%%\ns: t+ ;\nt: N? 'x' ;"),
        ("y", "Bisonc++", "%polymorphic INT: int\n%%\ns: ;"),
        ("y", "GPPG", "%using System;\n%%\ns: ;"),
        ("y", "BtYacc", "%%\ns: 'a' [ YYVALID; ] ;"),
        ("y", "bisonpre", "%%\ns: BISONPRE_COPY(t,{}) ;"),
        ("y", "id2token", "%token tUPLUS RUBY_TOKEN(UPLUS)\n%%\ns: ;"),
        ("y", "m4", "m4_include(`tokens.m4')\n%%\ns: ;"),
        ("y", "C preprocessor", "%%\ns: 'a'\n#if NEW\n | 'b'\n#endif\n ;"),
        ("y", "C preprocessor", "#include \"tokens.h\"\n%%\ns: ;"),
        ("y", "Flex", "%%\n[0-9]+ { return NUM; }\n. return *yytext;"),
        ("y", "Jison", "%%\ne: e '+' e -> $1 + $3\n | N ;"),
        ("y", "a preprocessor", "@PURE_PARSER@\n%%\ns: ;"),
        ("y", "query generator", "query:\n  SELECT * FROM _table |\n  SELECT _digit + 1 ;"),
        ("y", "Yecc", "Nonterminals list.\nRootsymbol list.\nlist -> '(' ')'."),
        ("gram", "JSGF", "#JSGF V1.0;\ngrammar hello;\npublic <greet> = hello;"),
        ("gram", "SRGS", "#ABNF 1.0;\nroot $yes;\n$yes = yes | ok;"),
        ("gram", "SRGS", "<?xml version=\"1.0\"?>\n<grammar root=\"a\"/>"),
        ("gram", "XML", "<!DOCTYPE html>\n<html></html>"),
        ("gram", "HTK", "$digit = ONE | TWO;\n( $digit )"),
        ("gram", "pegen", "start[Module]: body=[statements] ENDMARKER { f(body) }"),
        ("gram", "ANTLR", "grammar Expr;\ne : e '+' e | INT ;"),
        ("gram", "LALRPOP", "grammar;\npub Term: i32 = {\n  Num,\n};"),
        ("gram", "JavaCC", "PARSER_BEGIN(Adder)\nclass Adder {}\nPARSER_END(Adder)"),
        ("gram", "CUP", "terminal PLUS;\nnon terminal expr;\nexpr ::= expr PLUS expr;"),
        ("gram", "Lark", "?sum: NUMBER\n%import common.NUMBER"),
        ("gram", "pest", "sum = { number ~ \"+\" ~ number }"),
        ("gram", "a PEG", "Sum <- Num ('+' Num)*\nNum <- [0-9]+"),
        ("ebnf", "TatSu", "@@grammar :: Calc\nstart = expr $ ;"),
        ("bnf", "Grammar-Kit", "{\n  parserClass=\"a.B\"\n}\nroot ::= item {pin=1}"),
        ("gram", "Marpa", ":discard ~ blanks\nsum ::= number\nblanks ~ [ ]+"),
        ("bnf", "ABNF", "digit = %x30-39\nsign = \"+\" / \"-\""),
        (
            "gram",
            "BNFC",
            "EAdd. Exp ::= Exp \"+\" Exp ;\nEInt. Exp ::= Integer ;\ncoercions Exp 2 ;\nentrypoints Exp ;",
        ),
    ];
    let is_missed = |(extension, name, text): &&(&str, &str, &str)| {
        !format(extension, text).is_some_and(|it| it.contains(name))
    };
    let missed: Vec<_> = samples
        .iter()
        .filter(is_missed)
        .map(|&(extension, name, text)| (name, format(extension, text)))
        .collect();
    assert_eq!(missed, []);
}

#[test]
fn a_slip_is_no_other_format() {
    let samples = [
        ("y", "%{\n#include <a.h>\n#if A\n%}\n%%\ns: + ;\n%%\n#define B"),
        ("y", "%%\ns: 'a' {\n#if A\n f(list(1));\n#endif\n} ? ;"),
        ("y", "%%\ns: item* ;"),
        ("y", "%%\nE -> E '+' T ;\ns ::= a."),
        ("y", "%\n#include <a.h>\n%}\n%%\ns: ;"),
        ("y", "#include <a.h>\n#if A\n#endif\n%}\n%%\ns: ;"),
        ("y", "%%\ns: ;\n#include \"lex.yy.c\""),
        ("y", "%%\ns: a\n#ifdef A\n f();\n#endif\n}\n;"),
        ("y", "%%\n# if then else\ns: ;"),
        ("y", "%s s\n%lex\n%%\ns: ;"),
        ("y", "exp[result]: 'a' ;"),
        ("y", "%tokn A\n%%\ns: A ;"),
        ("gram", "S <- a\nA -> b"),
        ("gram", "grammar G\n  S -> a\n}"),
        ("gram", "Nonterminals: S\nS: a | b"),
    ];
    for (extension, text) in samples {
        assert_eq!(format(extension, text), None, "{text}");
    }
}
