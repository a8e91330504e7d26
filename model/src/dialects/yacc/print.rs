//! Writes a grammar as a file for Bison.

use std::collections::BTreeSet;

use grammar_analysis::{END, Grammar, Symbol, TerminalId, Usefulness};
use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use crate::grammar::GrammarModel;
use crate::grammar::written::WrittenGrammar;
use crate::print::expand::Recursion;
use crate::print::names::{identifier, rule_names, token_names};
use crate::print::plain::{approximations, own_names, plain_grammar};
use crate::print::rules::{RuleWriter, written_rules};
use crate::wording::{code, list};

const RESERVED: [&str; 4] = ["error", "YYEOF", "YYerror", "YYUNDEF"];
const TOKENS_IN_A_LINE: usize = 8;

pub(crate) fn file(
    model: &GrammarModel,
    _: Option<WrittenGrammar>,
    notes: &mut Vec<String>,
) -> Result<String, String> {
    notes.extend(approximations(model));
    let grammar = &plain_grammar(model, Recursion::Left);
    let usefulness = Usefulness::new(grammar);
    if let Some(start) = grammar.start_symbols().find(|&it| !usefulness.is_productive(it)) {
        let message = format!(
            "{} derives no word, and Bison rejects such a grammar.",
            code(grammar.name(start))
        );
        return Err(message);
    }
    let order = written_rules(grammar);
    let written: FxHashSet<_> = order.iter().copied().collect();
    let tokens = token_spellings(model, grammar);
    let reserved = tokens.iter().map(String::as_str).chain(RESERVED);
    let fit = |name: &str| identifier(name, "_", |it| it.is_ascii_alphanumeric());
    let rules = rule_names(&own_names(grammar), |it| written.contains(&it), reserved, fit);
    let writer = RuleWriter { grammar, rules, tokens };

    let used = used_tokens(grammar);
    let spellings = || used.iter().map(|&it| writer.tokens[it].as_str());
    let names: Vec<_> =
        spellings().filter(|it| !it.starts_with(['\'', '"']) && !RESERVED.contains(it)).collect();
    let nameless = list(spellings().filter(|it| it.starts_with('"')).map(code), 3);
    notes.extend((!nameless.is_empty()).then(|| {
        format!(
            "A lexer needs a name for {nameless}. A line such as `%token NAME \"text\"` gives one."
        )
    }));

    let mut text = String::new();
    // The tokens become constants of C, where `if` and `int` are taken.
    if names.iter().any(|it| it.contains(char::is_lowercase)) {
        text += "%define api.token.prefix {TOK_}\n";
    }
    text.extend(names.chunks(TOKENS_IN_A_LINE).map(|it| format!("%token {}\n", it.join(" "))));
    text += &writer.declarations();
    text += "%%\n";
    for rule in order {
        let alternatives = writer.alternatives(rule, "%empty").join("\n  | ");
        text += &format!("\n{}\n  : {alternatives}\n  ;\n", writer.rules[rule]);
    }
    Ok(text)
}

fn token_spellings(model: &GrammarModel, grammar: &Grammar) -> IndexVec<TerminalId, String> {
    let names = token_names(grammar, model.profile).into_iter_enumerated();
    let spellings = names.map(|(token, name)| match name {
        _ if token == END => "YYEOF".to_owned(),
        "error" if model.profile.error_token == Some(name) => name.to_owned(),
        _ => spelling(name),
    });
    spellings.collect()
}

/// Those on a right side, and those that give an alternative its precedence.
fn used_tokens(grammar: &Grammar) -> BTreeSet<TerminalId> {
    let mut used = BTreeSet::new();
    for production in grammar.productions() {
        used.extend(production.rhs.iter().copied().filter_map(Symbol::terminal));
        used.extend(production.precedence);
    }
    used
}

/// A character, an identifier or a string, whichever reads back as a token called `name`.
fn spelling(name: &str) -> String {
    let is_identifier = name.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_')
        && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    match name.as_bytes() {
        [b'\\' | b'\''] => format!("'\\{name}'"),
        [b' '..=b'~'] | [b'\\', b'n' | b'r' | b't'] => format!("'{name}'"),
        _ if is_identifier && !RESERVED.contains(&name) => name.to_owned(),
        _ => format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"")),
    }
}
