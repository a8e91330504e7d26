//! Names for a grammar's symbols that another dialect reads back as they are meant.

use grammar_analysis::{Grammar, NonterminalId, TerminalId};
use grammar_syntax::native::is_one_word;
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::profile::GrammarProfile;
use crate::words::plain_name;

/// The readers take no longer name in angle brackets.
const LONGEST_NAME: usize = 150;

/// Each token without its quotes, unless only they tell it from another.
pub(crate) fn token_names<'a>(
    grammar: &'a Grammar,
    profile: &GrammarProfile,
) -> IndexVec<TerminalId, &'a str> {
    let mut taken: FxHashSet<_> = grammar.terminals.iter().map(|it| it.name.as_str()).collect();
    let names = grammar.terminals.iter().map(|it| it.name.as_str());
    let unquoted = names.map(|name| {
        let is_free = profile.quotes_literals && taken.insert(plain_name(name));
        if is_free { plain_name(name) } else { name }
    });
    unquoted.collect()
}

/// Makes each name `fit`, and numbers those that would then be alike or `reserved`.
pub(crate) fn rule_names<'a>(
    names: &IndexVec<NonterminalId, String>,
    is_written: impl Fn(NonterminalId) -> bool,
    reserved: impl IntoIterator<Item = &'a str>,
    fit: impl Fn(&str) -> String,
) -> IndexVec<NonterminalId, String> {
    let mut fitted: IndexVec<NonterminalId, _> = names.iter().map(|it| fit(it)).collect();
    let mut taken: FxHashSet<_> = reserved.into_iter().map(str::to_owned).collect();
    let mut numbers = FxHashMap::<String, usize>::default();
    // A name that needs no change has the first claim.
    let mut order: Vec<_> = names.indices().filter(|&it| is_written(it)).collect();
    order.sort_by_key(|&it| fitted[it] != names[it]);
    order.retain(|&it| !taken.insert(fitted[it].clone()));
    for rule in order {
        let base = fitted[rule].clone();
        let number = numbers.entry(base.clone()).or_insert(1);
        while !taken.insert(fitted[rule].clone()) {
            *number += 1;
            fitted[rule] = match base.strip_suffix('>').filter(|_| base.starts_with('<')) {
                Some(open) => format!("{open}_{number}>"),
                None => fit(&format!("{base}_{number}")),
            };
        }
    }
    fitted
}

pub(super) fn native_name(name: &str) -> String {
    if is_one_word(name, false) && !["{", "}"].contains(&name) {
        name.to_owned()
    } else {
        angled(name)
    }
}

pub(crate) fn angled(name: &str) -> String {
    let kept = stem(name).chars().filter(|it| !"<>|".contains(*it) && !it.is_control());
    let kept: String = kept.skip_while(|it| !it.is_alphanumeric()).take(LONGEST_NAME).collect();
    match kept.trim_end_matches([' ', '-']) {
        "" => "<rule>".to_owned(),
        inside => format!("<{inside}>"),
    }
}

/// Of letters that `is_letter` allows, with `joiner` in place of all else.
pub(crate) fn identifier(name: &str, joiner: &str, is_letter: fn(char) -> bool) -> String {
    let name = stem(name).replace(['\'', '′'], " tail ");
    let words = name.split(|it| !is_letter(it) && it != '_').filter(|it| !it.is_empty());
    match words.collect::<Vec<_>>().join(joiner) {
        name if name.starts_with(|it: char| it.is_alphabetic() || it == '_') => name,
        name if name.is_empty() => "rule".to_owned(),
        name => format!("rule{joiner}{name}"),
    }
}

/// `name` as a native terminal: quoted if it would read as anything else.
pub fn native_terminal(name: &str, is_compact: bool, clashes: bool) -> String {
    if !clashes && is_one_word(name, is_compact) {
        return name.to_owned();
    }
    let quote = if name.contains('\'') { "\"" } else { "'" };
    format!("{quote}{}{quote}", name.replace('\\', "\\\\").replace(quote, &format!("\\{quote}")))
}

/// Without its angle brackets.
pub(crate) fn stem(name: &str) -> &str {
    let inside = |(opener, closer)| name.strip_prefix::<char>(opener)?.strip_suffix::<char>(closer);
    [('<', '>'), ('⟨', '⟩')].into_iter().find_map(inside).unwrap_or(name)
}

/// In single quotes, as the definitions of automata and processes read them.
pub(crate) fn single_quoted(name: &str) -> String {
    format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'"))
}
