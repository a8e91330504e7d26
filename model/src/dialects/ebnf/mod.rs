//! BNF and the notations of EBNF, as specifications print them.

mod lower;
pub mod print;
mod reading;
mod translate;

use grammar_analysis::Symbol;
use grammar_syntax::ebnf::{is_ebnf, is_name, parse};
use grammar_syntax::foreign::Reader;
use grammar_syntax::notation::Notation;

use crate::dialect::{NameCheck, Profile, Write, Writer};
use crate::formatter::{self, Indentation};
use crate::grammar::GrammarModel;
use crate::grammar::written::WrittenGrammar;
use crate::print::expand::Recursion;
use crate::print::plain::{approximations, plain_grammar};
use crate::snippet::Starter;

pub(super) const PROFILE: Profile = Profile {
    noun: "BNF or EBNF",
    extensions: &["bnf", "ebnf"],
    language_ids: &["ebnf", "bnf"],
    looks_like: is_ebnf,
    parse,
    lower: lower::lower,
    foreign_formats: Some(Reader::Notation),
    is_read_only: false,
    format: |text, root, document| formatter::format(text, root, document, Indentation::AsWritten),
    directives: "%start %token %parser %notation",
    check_name,
    keep_reading: reading::keep_reading,
    writers: &[
        writer("bnf", |model, text, notes| write(Notation::Bnf, model, text, notes)),
        writer("ebnf", |model, text, notes| write(Notation::W3c, model, text, notes)),
        writer("iso", |model, text, notes| write(Notation::Iso, model, text, notes)),
        writer("wirth", |model, text, notes| write(Notation::Wirth, model, text, notes)),
        writer("w3c", |model, text, notes| write(Notation::W3c, model, text, notes)),
    ],
    starters: &[Starter {
        noun: "a grammar for lists",
        text: "list ::= '[' (item (',' item)*)? ']'\nitem ::= 'x' | list\n",
    }],
    ..Profile::PLAIN
};

const fn writer(name: &'static str, write: Write) -> Writer {
    Writer { name, keeps_precedence: false, write }
}

/// A name in angle brackets is a rule, a string is a token, and the notation must stay.
fn check_name(grammar: WrittenGrammar, symbol: Symbol, new: &str) -> NameCheck {
    let old = grammar.spell(symbol);
    if !is_name(old, true) {
        return NameCheck::Nameless;
    }
    let is_angled = |name: &str| name.starts_with(['<', '⟨']);
    let may_hold_blanks = grammar.operators().is_some_and(|it| it.notation == Notation::Iso);
    NameCheck::valid_if(is_name(new, may_hold_blanks) && is_angled(new) == is_angled(old))
}

fn write(
    notation: Notation,
    model: &GrammarModel,
    written: Option<WrittenGrammar>,
    notes: &mut Vec<String>,
) -> Result<String, String> {
    if let Some(written) =
        written.filter(|it| it.operators().is_some() && notation != Notation::Bnf)
    {
        return Ok(translate::file(written, notation));
    }
    notes.extend(approximations(model));
    Ok(print::file(model, &plain_grammar(model, Recursion::Right), notation))
}
