//! Yacc and Bison files.

mod bison;
mod format;
pub(super) mod lower;
pub mod print;
mod relower;
mod snippets;

use grammar_analysis::{ParserClass, Symbol};
use grammar_syntax::foreign::Reader;
use grammar_syntax::yacc::{parse, reparse};

use crate::actions::SemanticActions;
use crate::diagnostic::Diagnostic;
use crate::dialect::{NameCheck, Profile, Writer};
use crate::grammar::profile::{Generator, GrammarProfile, Naming};
use crate::grammar::written::WrittenGrammar;
use crate::snippet::Starter;

pub(super) const PROFILE: Profile = Profile {
    noun: "a Yacc file",
    extensions: &["y", "yy", "ypp", "yxx"],
    language_ids: &["yacc", "bison"],
    looks_like: |text| text.lines().any(|line| line.trim_start().starts_with("%%")),
    parse: |text, _| parse(text),
    reparse: Some(reparse),
    lower: lower::lower,
    relower: Some(relower::relower),
    foreign_formats: Some(Reader::Yacc),
    check,
    is_read_only: false,
    is_ascii: true,
    format: |text, root, _| format::format(text, root),
    directives: "%token %left %right %nonassoc %precedence %prec %start %expect %expect-rr %empty \
        %type %nterm %union %define %code %destructor %printer %locations %glr-parser %param \
        %parse-param %lex-param %initial-action %language %require %skeleton %header %dprec %merge",
    snippets: snippets::at,
    check_name,
    writers: &[Writer { name: "yacc", keeps_precedence: true, write: print::file }],
    starters: &[Starter {
        noun: "a parser for sums",
        text: "%token NUMBER\n%left '+' '-'\n%%\nexpr: expr '+' expr\n    | expr '-' expr\n    \
            | '(' expr ')'\n    | NUMBER\n    ;\n",
    }],
    ..Profile::PLAIN
};

const GRAMMARS: GrammarProfile = GrammarProfile {
    generator: Some(Generator {
        name: "Bison",
        class: ParserClass::Lalr(1),
        starts_at_tokens: true,
    }),
    has_actions: true,
    ielr_declaration: Some("%define lr.type ielr"),
    has_precedence: true,
    declares_tokens: true,
    has_implicit_terminals: false,
    has_compact_form: false,
    quotes_literals: true,
    has_escapes: true,
    arrow: ":",
    bar: "|",
    error_token: Some("error"),
    end_of_input: "$end",
    empty_alternative: "/* empty */",
    terminators: &[';'],
    naming: Naming::Identifiers,
};

fn check(grammar: WrittenGrammar, problems: &[Diagnostic]) -> Vec<Diagnostic> {
    SemanticActions::of(grammar)
        .map_or_else(Vec::new, |actions| bison::check(actions, grammar.root, problems))
}

fn check_name(grammar: WrittenGrammar, symbol: Symbol, new: &str) -> NameCheck {
    if grammar.grammar.name(symbol).starts_with(['\'', '"']) {
        return NameCheck::Nameless;
    }
    let label = format!("[{new}]");
    let parts = grammar.source.all_parts().iter().map(|part| part.range);
    let mut labelled = parts.chain(grammar.source.rules.iter().filter_map(|rule| rule.label));
    if labelled.any(|range| grammar.text[range].ends_with(&label)) {
        return NameCheck::Taken;
    }
    NameCheck::valid_if(
        new.starts_with(|it: char| it.is_ascii_alphabetic() || "_.".contains(it))
            && new.chars().all(|it| it.is_ascii_alphanumeric() || "_.-".contains(it)),
    )
}
