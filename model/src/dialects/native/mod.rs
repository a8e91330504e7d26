//! Sentential's own notation, for grammars and for every other kind.

mod general;
pub(super) mod grammar;
mod lexer;
pub(super) mod lower;
mod normal_form;
mod pasted;
mod pen;
mod snippets;

use grammar_analysis::Symbol;
use grammar_syntax::foreign::Reader;
use grammar_syntax::native::{is_one_word, parse, split_compactly};

use crate::dialect::{NameCheck, Profile, Writer};
use crate::formatter::{self, Indentation};
use crate::grammar::GrammarModel;
use crate::grammar::written::WrittenGrammar;
use crate::print::expand::Recursion;
use crate::print::native;
use crate::print::plain::{approximations, plain_grammar};

pub(super) const PROFILE: Profile = Profile {
    noun: "the native notation",
    extensions: &["gram", "automaton"],
    parse: |text, _| parse(text),
    lower: lower::lower,
    foreign_formats: Some(Reader::Notation),
    is_read_only: false,
    has_statements: true,
    format: |text, root, document| formatter::format(text, root, document, Indentation::Fixed),
    directives: "%token %left %right %nonassoc %precedence %prec %start %expect %expect-rr %empty \
        %parser %compact",
    snippets: snippets::at,
    starters: snippets::STARTERS,
    check_name,
    pen: Some(pen::PEN),
    writers: &[Writer { name: "native", keeps_precedence: true, write }],
    ..Profile::PLAIN
};

fn check_name(grammar: WrittenGrammar, symbol: Symbol, new: &str) -> NameCheck {
    let is_compact = grammar.source.rules.iter().any(|rule| rule.is_compact);
    let is_angled = new.starts_with('<')
        && new.ends_with('>')
        && new.len() > 2
        && split_compactly(new).len() == 1;
    NameCheck::valid_if(is_one_word(new, is_compact) || is_angled && symbol.nonterminal().is_some())
}

fn write(
    model: &GrammarModel,
    _: Option<WrittenGrammar>,
    notes: &mut Vec<String>,
) -> Result<String, String> {
    notes.extend(approximations(model));
    Ok(native::rules(&plain_grammar(model, Recursion::Right), model.profile, ""))
}
