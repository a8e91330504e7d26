//! Bison's directives and the arguments that each takes.

use crate::SyntaxKind::{self, *};

/// One argument: the kinds that it may have, and how often it occurs.
pub(super) struct Slot {
    pub kinds: &'static [SyntaxKind],
    /// How to ask for it, if it is required.
    pub required: Option<&'static str>,
    pub repeats: bool,
}

const fn one(kinds: &'static [SyntaxKind], name: &'static str) -> Slot {
    Slot { kinds, required: Some(name), repeats: false }
}

const fn optional(kinds: &'static [SyntaxKind]) -> Slot {
    Slot { kinds, required: None, repeats: false }
}

const fn many(kinds: &'static [SyntaxKind], name: &'static str) -> Slot {
    Slot { kinds, required: Some(name), repeats: true }
}

const CODE: Slot = one(&[Code], "code in braces");
const NUMBER: Slot = one(&[Number], "a number");

/// In their modern spelling, without `%`.
pub const DIRECTIVES: &[&str] = &[
    "code",
    "debug",
    "default-prec",
    "define",
    "destructor",
    "dprec",
    "empty",
    "error-verbose",
    "expect",
    "expect-rr",
    "file-prefix",
    "fixed-output-files",
    "glr-parser",
    "header",
    "initial-action",
    "language",
    "left",
    "lex-param",
    "locations",
    "merge",
    "name-prefix",
    "no-default-prec",
    "no-lines",
    "nonassoc",
    "nondeterministic-parser",
    "nterm",
    "output",
    "param",
    "parse-param",
    "prec",
    "precedence",
    "printer",
    "pure-parser",
    "require",
    "right",
    "skeleton",
    "start",
    "token",
    "token-table",
    "type",
    "union",
    "verbose",
    "yacc",
];

/// The modern spelling of a directive, without its `%`.
pub fn canonical_directive(written: &str) -> std::string::String {
    match written.trim_start_matches('%') {
        "term" => "token".to_owned(),
        "binary" => "nonassoc".to_owned(),
        "defines" => "header".to_owned(),
        name if name.contains('_') => name.replace('_', "-"),
        name => name.to_owned(),
    }
}

pub(super) fn declaration(name: &str) -> Option<&'static [Slot]> {
    Some(match name {
        "token" | "left" | "right" | "nonassoc" | "precedence" => {
            const { &[many(&[Angled, Word, Quoted, String, Number], "a token")] }
        }
        "type" | "nterm" | "start" => {
            const { &[many(&[Angled, Word, Quoted, String], "a symbol")] }
        }
        "destructor" | "printer" => {
            const { &[CODE, many(&[Angled, Word, Quoted, String], "a symbol or a tag")] }
        }
        "expect" | "expect-rr" => &[NUMBER],
        "define" => {
            const { &[one(&[Word], "a variable"), optional(&[Word, String, Code, Number])] }
        }
        "code" | "union" => const { &[optional(&[Word]), CODE] },
        "initial-action" => &[CODE],
        "param" | "lex-param" | "parse-param" => {
            const { &[many(&[Code], "a parameter in braces")] }
        }
        "header" => const { &[optional(&[String])] },
        "file-prefix" | "language" | "name-prefix" | "output" | "require" | "skeleton" => {
            const { &[optional(&[Equals]), one(&[String], "a string")] }
        }
        "debug"
        | "default-prec"
        | "error-verbose"
        | "fixed-output-files"
        | "glr-parser"
        | "locations"
        | "no-default-prec"
        | "no-lines"
        | "nondeterministic-parser"
        | "pure-parser"
        | "token-table"
        | "verbose"
        | "yacc" => &[],
        _ => return None,
    })
}

pub(super) fn annotation(name: &str) -> Option<&'static [Slot]> {
    Some(match name {
        "prec" => const { &[one(&[Word, Quoted, String], "a token")] },
        "dprec" | "expect" | "expect-rr" => &[NUMBER],
        "merge" => const { &[one(&[Angled], "a function in angle brackets")] },
        _ => return None,
    })
}
