//! From the text of a word to its tokens, and whether a language has it.

use grammar_analysis::general::{Form, GeneralGrammar};
use grammar_analysis::parsing::{self, Rejection, Trace};
use grammar_analysis::{Budget, END, GaveUp, TerminalId, Word};
use rustc_hash::FxHashMap;
use salsa::Database;
use smol_str::{SmolStr, ToSmolStr};

use super::Answer;
use crate::db::{self, GrammarDef, with_budget};
use crate::language::Language;
use crate::limits;
use crate::lower::GrammarModel;
use crate::machines::lexer;
use crate::spelling::{Spelling, plain_name};
use crate::wording::code;

/// A word up to the first piece that is no token, and that piece.
pub(crate) type Split<'a, T> = (Vec<T>, Option<&'a str>);

/// At blanks, and then by longest match. Of two tokens with one spelling, the first counts.
pub(crate) fn split<'a, 's, T: Copy>(
    text: &'a str,
    spellings: impl Iterator<Item = (&'s str, T)>,
) -> Split<'a, T> {
    let mut alphabet = FxHashMap::default();
    spellings.for_each(|(spelling, token)| _ = alphabet.entry(spelling).or_insert(token));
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
            None => return (tokens, Some(piece())),
        }
        rest = rest.trim_start();
    }
    (tokens, None)
}

pub(crate) fn tokens<'a>(model: &GrammarModel, text: &'a str) -> Split<'a, TerminalId> {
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
    let bare = written().filter(|_| model.yacc.is_some()).map(|(name, token)| {
        (
            name.strip_prefix('"')
                .map_or(plain_name(name), |it| it.strip_suffix('"').unwrap_or(it)),
            token,
        )
    });
    let quoted: Vec<_> = names()
        .filter(|_| model.yacc.is_none())
        .map(|(name, token)| (format!("'{name}'"), token))
        .collect();
    split(
        text,
        written().chain(bare).chain(quoted.iter().map(|(name, token)| (name.as_str(), *token))),
    )
}

/// By the grammar's lexer if it has one, and else as [`tokens`]. Where the text stops being tokens,
/// a sentence says why.
pub(crate) fn read(
    db: &dyn Database,
    def: GrammarDef,
    text: &str,
) -> Result<(Word, Option<String>), GaveUp> {
    let model = def.model(db);
    let (named, piece) = tokens(model, text);
    let Some(rules) = &model.lexer else { return Ok((named, piece.map(foreign))) };
    let scanned = lexer::tokens(db, def, text)?;
    // What is no text of the language may be the names of its tokens, as in `NUM + NUM`, or `ε`.
    let is_in_names = piece.is_none()
        && (named.is_empty() && !text.trim().is_empty()
            || named.iter().any(|&it| rules.defines(model.grammar.name(it))));
    Ok(if scanned.1.is_some() && is_in_names { (named, None) } else { scanned })
}

/// A letter may stand in quotes, as it does in a definition.
pub(crate) fn letters<'a>(alphabet: &[SmolStr], text: &'a str) -> Split<'a, usize> {
    let quoted: Vec<_> = alphabet.iter().map(|name| format!("'{name}'")).collect();
    let bare = alphabet.iter().map(SmolStr::as_str).zip(0..);
    split(text, bare.chain(quoted.iter().map(String::as_str).zip(0..)))
}

/// The image of a letter under a homomorphism, which need not be a word of the operand's
/// `alphabet`. If it is not, blanks and quotes set off its symbols, and else each character is one.
pub(crate) fn image(alphabet: &[SmolStr], text: &str) -> Vec<SmolStr> {
    match letters(alphabet, text) {
        (known, None) => known.into_iter().map(|it| alphabet[it].clone()).collect(),
        _ if text.contains(char::is_whitespace) || plain_name(text) != text => {
            text.split_whitespace().map(|it| plain_name(it).into()).collect()
        }
        _ => text.chars().map(|it| it.to_smolstr()).collect(),
    }
}

pub(crate) fn general_tokens<'a>(grammar: &GeneralGrammar, text: &'a str) -> Split<'a, usize> {
    split(
        text,
        grammar
            .symbols
            .iter()
            .zip(0..)
            .filter(|it| !it.0.1)
            .map(|(symbol, at)| (symbol.0.as_str(), at)),
    )
}

pub(crate) fn foreign(piece: &str) -> String {
    format!("{} is not a token of the language.", code(piece))
}

pub(crate) fn describe(spelling: Spelling, word: &[TerminalId], rejection: &Rejection) -> String {
    let found = word.get(rejection.position).map(|&it| (rejection.position, spelling.name(it)));
    let expected = rejection.expected.iter().map(|&it| (it != END).then(|| spelling.name(it)));
    rejected(found, expected.collect())
}

/// `found` is the token at fault with its place, and `None` is the end of input.
pub(crate) fn rejected(found: Option<(usize, &str)>, expected: Vec<Option<&str>>) -> String {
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

/// A Yacc grammar accepts what Bison's parser would. Any other accepts its language.
pub(crate) fn recognise(
    db: &dyn Database,
    def: GrammarDef,
    word: &Word,
    budget: &mut Budget,
) -> Result<Result<(), Rejection>, GaveUp> {
    let model = def.model(db);
    match model.yacc {
        Some(yacc) => {
            let parser =
                &db::class_parser(db, def, yacc.class).as_ref().map_err(|_| GaveUp)?.parser;
            Ok(parser
                .run(&model.grammar, word, yacc.is_glr, &mut Trace::default(), budget)?
                .map(drop))
        }
        None => {
            Ok(parsing::earley(&model.grammar, db::usefulness(db, def), word, budget)?.map(drop))
        }
    }
}

pub(crate) fn derive(
    db: &dyn Database,
    grammar: &GeneralGrammar,
    word: &Form,
) -> Result<Option<Vec<String>>, GaveUp> {
    let forms = with_budget(db, limits::WORDS, |budget| {
        grammar.search(word.len().max(1), Some(word), budget)
    });
    let spell = |form: &Form| {
        crate::wording::sentence(form.iter().map(|&it| grammar.symbols[it].0.as_str()), usize::MAX)
    };
    let derivation = forms.derivation(word).map(|forms| forms.into_iter().map(spell).collect());
    if derivation.is_some() || forms.is_complete { Ok(derivation) } else { Err(GaveUp) }
}

pub(super) fn accepts<'db>(db: &'db dyn Database, language: &Language<'db>, text: &str) -> Answer {
    let Language::General(grammar) = language else {
        return language
            .context_free(db)
            .map_or(Answer::gave_up("Converting it to a grammar"), |def| {
                context_free_accepts(db, def, text.to_owned())
            });
    };
    match general_tokens(grammar, text) {
        (_, Some(piece)) => Answer::No(foreign(piece)),
        (word, None) => match derive(db, grammar, &word) {
            Ok(Some(forms)) => Answer::Yes(format!(
                "The word is derived in {}.",
                crate::count(forms.len() - 1, "step")
            )),
            Ok(None) => Answer::No("No derivation leads to the word.".to_owned()),
            Err(GaveUp) => Answer::gave_up("The search for a derivation"),
        },
    }
}

#[salsa::tracked(returns(clone))]
fn context_free_accepts<'db>(db: &'db dyn Database, def: GrammarDef<'db>, text: String) -> Answer {
    let word = match read(db, def, &text) {
        Ok((word, None)) => word,
        Ok((_, Some(why))) => return Answer::No(why),
        Err(GaveUp) => return Answer::gave_up("The lexer"),
    };
    match with_budget(db, limits::parse(word.len()), |budget| recognise(db, def, &word, budget)) {
        Ok(Ok(())) => Answer::Yes("The word is accepted.".to_owned()),
        Ok(Err(rejection)) => Answer::No(describe(Spelling::of(db, def), &word, &rejection)),
        Err(GaveUp) => Answer::gave_up("The parser"),
    }
}
