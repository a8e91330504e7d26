//! Words in the tokens of a grammar.

use grammar_analysis::parsing::Rejection;
use grammar_analysis::{END, TerminalId};

use super::GrammarModel;
use super::spelling::Spelling;
use crate::words::{Split, plain_name, rejected, split};

pub fn tokens<'a>(model: &GrammarModel, text: &'a str) -> Split<'a, TerminalId> {
    if let Some(split) = model.split_characters(text) {
        return split;
    }
    let names = || {
        model
            .grammar
            .terminals
            .iter_enumerated()
            .skip(1)
            .map(|(token, it)| (it.name.as_str(), token))
    };
    let aliases = model.aliases.iter().map(|(alias, token)| (alias.as_str(), *token));
    let written = || names().chain(aliases.clone());
    let bare = written().filter(|_| model.profile.quotes_literals).map(|(name, token)| {
        (
            name.strip_prefix('"')
                .map_or(plain_name(name), |it| it.strip_suffix('"').unwrap_or(it)),
            token,
        )
    });
    let quoted: Vec<_> = names()
        .filter(|_| !model.profile.quotes_literals)
        .map(|(name, token)| (format!("'{name}'"), token))
        .collect();
    split(
        text,
        written().chain(bare).chain(quoted.iter().map(|(name, token)| (name.as_str(), *token))),
    )
}

pub fn describe(spelling: Spelling, word: &[TerminalId], rejection: &Rejection) -> String {
    let found = word.get(rejection.position).map(|&it| (rejection.position, spelling.name(it)));
    let expected = rejection.expected.iter().map(|&it| (it != END).then(|| spelling.name(it)));
    rejected(found, expected.collect())
}
