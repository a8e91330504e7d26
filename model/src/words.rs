//! Splits the text of a word into tokens, and says where a word goes wrong.

use grammar_analysis::general::GeneralGrammar;
use rustc_hash::FxHashMap;
use smol_str::{SmolStr, ToSmolStr};

use crate::wording::code;

/// The text of a word, as tokens.
pub struct Tokenized<'a, T> {
    pub tokens: Vec<T>,
    /// The first piece that is no token. The tokens are those before it.
    pub unknown: Option<&'a str>,
}

/// At blanks, and then by longest match. Of two tokens with one spelling, the first counts.
pub fn split<'a, 's, T: Copy>(
    text: &'a str,
    spellings: impl Iterator<Item = (&'s str, T)>,
) -> Tokenized<'a, T> {
    let mut alphabet = FxHashMap::default();
    for (spelling, token) in spellings {
        alphabet.entry(spelling).or_insert(token);
    }
    let longest = alphabet.keys().map(|it| it.len()).max().unwrap_or(0);
    let mut tokens = Vec::new();
    let mut rest = text.trim();
    while !rest.is_empty() {
        // A token's own name may hold a blank, as an alias often does.
        let found = (1..=longest.min(rest.len()))
            .rev()
            .find_map(|length| Some((length, *alphabet.get(rest.get(..length)?)?)));
        let piece = || rest.split(char::is_whitespace).next().unwrap_or(rest);
        match found {
            None if ["ε", "ϵ", "λ"].contains(&piece()) => rest = &rest[piece().len()..],
            Some((length, token)) => {
                tokens.push(token);
                rest = &rest[length..];
            }
            None => return Tokenized { tokens, unknown: Some(piece()) },
        }
        rest = rest.trim_start();
    }
    Tokenized { tokens, unknown: None }
}

/// A letter may stand in quotes, as it does in a definition.
pub fn letters<'a>(alphabet: &[SmolStr], text: &'a str) -> Tokenized<'a, usize> {
    let quoted: Vec<_> = alphabet.iter().map(|name| format!("'{name}'")).collect();
    let bare = alphabet.iter().map(SmolStr::as_str).zip(0..);
    split(text, bare.chain(quoted.iter().map(String::as_str).zip(0..)))
}

/// The image of a letter under a homomorphism, which need not be a word of the operand's
/// `alphabet`. If it is not, blanks and quotes set off its symbols, and else each character is one.
pub fn image(alphabet: &[SmolStr], text: &str) -> Vec<SmolStr> {
    match letters(alphabet, text) {
        Tokenized { tokens, unknown: None } => {
            tokens.into_iter().map(|it| alphabet[it].clone()).collect()
        }
        _ if text.contains(char::is_whitespace) || plain_name(text) != text => {
            text.split_whitespace().map(|it| plain_name(it).into()).collect()
        }
        _ => text.chars().map(|it| it.to_smolstr()).collect(),
    }
}

pub fn general_tokens<'a>(grammar: &GeneralGrammar, text: &'a str) -> Tokenized<'a, usize> {
    let symbols = grammar.symbols.iter().enumerate();
    let terminals = symbols.filter(|(_, symbol)| !symbol.is_nonterminal);
    split(text, terminals.map(|(number, symbol)| (symbol.name.as_str(), number)))
}

pub fn foreign(piece: &str) -> String {
    format!("{} is not a token of the language.", code(piece))
}

/// `found` is the token at fault with its place, and `None` is the end of input.
pub fn rejected(found: Option<(usize, &str)>, expected: Vec<Option<&str>>) -> String {
    const MOST_EXPECTED: usize = 6;
    let place = found.map_or("at its end".to_owned(), |(at, name)| {
        format!("at token {}, {}", at + 1, code(name))
    });
    let mut names: Vec<_> =
        expected.into_iter().map(|it| it.map_or("the end of input".to_owned(), code)).collect();
    if names.len() > MOST_EXPECTED + 1 {
        let more = names.drain(MOST_EXPECTED..).len();
        names.push(format!("{more} more"));
    }
    let expected = match &names[..] {
        [] => String::new(),
        [only] => format!(" Expected {only}."),
        [others @ .., last] => format!(" Expected {} or {last}.", others.join(", ")),
    };
    format!("The word is rejected {place}.{expected}")
}

/// The name by which a token is the same in all dialects: Yacc's `'+'` is `+`, and `":="` is `:=`.
pub fn plain_name(name: &str) -> &str {
    let inside = |quote| name.strip_prefix::<char>(quote)?.strip_suffix::<char>(quote);
    match inside('\'').or(inside('"')) {
        None | Some("") => name,
        Some(escaped @ (r"\\" | r"\'")) => &escaped[1..],
        Some(plain) => plain,
    }
}
