//! Writes a grammar as a file for Bison.

use grammar_analysis::{END, Symbol, TerminalId, Usefulness};
use rustc_hash::FxHashSet;

use crate::grammar::GrammarModel;
use crate::grammar::written::WrittenGrammar;
use crate::print::expand::Recursion;
use crate::print::names::{identifier, rule_names, token_names};
use crate::print::plain::{approximations, own_names, plain_grammar};
use crate::print::rules::{Writer, written_rules};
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
    let tokens = token_names(grammar, model.profile).into_iter_enumerated();
    let tokens: index_vec::IndexVec<TerminalId, _> = tokens
        .map(|(token, name)| match name {
            _ if token == END => "YYEOF".to_owned(),
            "error" if model.profile.generator.is_some() => name.to_owned(),
            _ => spelling(name),
        })
        .collect();
    let order = written_rules(grammar);
    let written: FxHashSet<_> = order.iter().copied().collect();
    let reserved = tokens.iter().map(String::as_str).chain(RESERVED);
    let fit = |name: &str| identifier(name, "_", |it| it.is_ascii_alphanumeric());
    let rules = rule_names(&own_names(grammar), |it| written.contains(&it), reserved, fit);
    let writer = Writer { grammar, rules, tokens };

    let symbols = grammar
        .productions()
        .iter()
        .flat_map(|it| it.rhs.iter().copied().chain(it.precedence.map(Symbol::from)));
    let used: std::collections::BTreeSet<_> = symbols.filter_map(Symbol::terminal).collect();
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
        let alternatives = writer.alternatives(rule, "%empty", true).join("\n  | ");
        text += &format!("\n{}\n  : {alternatives}\n  ;\n", writer.rules[rule]);
    }
    Ok(text)
}

/// One that keeps the name of the token.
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
