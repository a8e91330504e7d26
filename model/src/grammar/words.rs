//! Words in the tokens of a grammar.

use grammar_analysis::parsing::Rejection;
use grammar_analysis::{END, TerminalId};

use super::GrammarModel;
use super::spelling::Spelling;
use crate::words::{Tokenized, plain_name, rejected, split};

pub fn tokens<'a>(model: &GrammarModel, text: &'a str) -> Tokenized<'a, TerminalId> {
    if let Some(split) = model.split_characters(text) {
        return split;
    }
    let names = || {
        let terminals = model.grammar.terminals.iter_enumerated().skip(1);
        terminals.map(|(token, terminal)| (terminal.name.as_str(), token))
    };
    let aliases = model.aliases.iter().map(|(alias, token)| (alias.as_str(), *token));
    let written = || names().chain(aliases.clone());
    // A word may write a literal with or without quotes, whichever the model has.
    if model.profile.quotes_literals {
        let bare = written().map(|(name, token)| (without_quotes(name), token));
        return split(text, written().chain(bare));
    }
    let quoted: Vec<_> = names().map(|(name, token)| (format!("'{name}'"), token)).collect();
    let quoted = quoted.iter().map(|(name, token)| (name.as_str(), *token));
    split(text, written().chain(quoted))
}

fn without_quotes(name: &str) -> &str {
    match name.strip_prefix('"') {
        Some(inside) => inside.strip_suffix('"').unwrap_or(inside),
        None => plain_name(name),
    }
}

pub fn describe(spelling: Spelling, word: &[TerminalId], rejection: &Rejection) -> String {
    let found = word.get(rejection.position).map(|&it| (rejection.position, spelling.name(it)));
    let expected = rejection.expected.iter().map(|&it| (it != END).then(|| spelling.name(it)));
    rejected(found, expected.collect())
}
