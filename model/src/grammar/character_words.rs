//! Splits a word for a grammar that spells things out in characters.
//!
//! There, `if` may be a keyword or two letters of a name, and a blank may be a token or only stand
//! between two. So the longest match is tried first. Where the parser rejects a piece, a blank is
//! dropped and a keyword is split into its letters, and the word is parsed again.

use grammar_analysis::parsing::earley;
use grammar_analysis::{Budget, TerminalId, Usefulness};
use rustc_hash::FxHashMap;

use super::GrammarModel;
use super::operators::Operators;
use crate::limits;
use crate::unicode::normal;
use crate::words::Tokenized;

/// A token, and the text that it stands for.
#[derive(Clone, Copy)]
struct Piece<'a> {
    token: TerminalId,
    text: &'a str,
}

impl<'a> Piece<'a> {
    fn is_blank(self) -> bool {
        self.text.trim().is_empty()
    }

    /// What to try in its place if the parser rejects it.
    fn second_reading(self, operators: &Operators) -> Option<Vec<Piece<'a>>> {
        if self.is_blank() {
            return Some(Vec::new());
        }
        let has_several_letters = self.text.chars().nth(1).is_some();
        if !has_several_letters {
            return None;
        }
        let letter =
            |text: &'a str| Some(Piece { token: operators.token_for(text.chars().next()?)?, text });
        self.text.split_inclusive(|_| true).map(letter).collect()
    }
}

impl GrammarModel {
    /// For a grammar with character classes, the tokens of a word up to a piece that is none.
    pub fn split_characters<'a>(&self, word: &'a str) -> Option<Tokenized<'a, TerminalId>> {
        let has_classes = self.grammar.nonterminals().any(|it| self.is_class(it));
        let operators =
            self.operators.as_deref().filter(|it| has_classes || it.token_for(' ').is_some())?;
        let (mut pieces, unknown) =
            self.longest_matches(operators, if word.trim() == "ε" { "" } else { word });
        let tokens = |pieces: &[Piece]| pieces.iter().map(|it| it.token).collect::<Vec<_>>();
        let usefulness = Usefulness::new(&self.grammar);
        let budget = &mut Budget::steps(limits::parse(pieces.len()));
        while let Ok(verdict) = earley(&self.grammar, &usefulness, &tokens(&pieces), budget) {
            let stop = verdict.err().map(|it| it.position).filter(|&it| it < pieces.len());
            let mended = stop.and_then(|at| pieces[at].second_reading(operators));
            let Some((at, mended)) = stop.zip(mended) else {
                return Some(Tokenized { tokens: tokens(&pieces), unknown });
            };
            pieces.splice(at..=at, mended);
        }
        pieces.retain(|it| !it.is_blank());
        Some(Tokenized { tokens: tokens(&pieces), unknown })
    }

    fn longest_matches<'a>(
        &self,
        operators: &Operators,
        mut rest: &'a str,
    ) -> (Vec<Piece<'a>>, Option<&'a str>) {
        let tokens = self.grammar.terminals.iter_enumerated().skip(1);
        let names: FxHashMap<_, _> = tokens.map(|(token, it)| (it.name.as_str(), token)).collect();
        let longest = names.keys().map(|it| it.len()).max().unwrap_or(0);
        let mut pieces = Vec::new();
        while let Some(first) = rest.chars().next() {
            let mut prefixes =
                (1..=rest.len().min(2 * longest)).rev().filter_map(|it| rest.get(..it));
            let named =
                prefixes.find_map(|text| Some(Piece { token: *names.get(&*normal(text))?, text }));
            let piece = named.or_else(|| {
                Some(Piece { token: operators.token_for(first)?, text: &rest[..first.len_utf8()] })
            });
            if piece.is_none() && !first.is_whitespace() {
                return (pieces, rest.split(char::is_whitespace).next());
            }
            pieces.extend(piece);
            rest = &rest[piece.map_or(first.len_utf8(), |it| it.text.len())..];
        }
        (pieces, None)
    }
}

impl Operators {
    fn token_for(&self, character: char) -> Option<TerminalId> {
        let (token, _) = self.characters.iter().find(|(_, set)| set.contains(character.into()))?;
        Some(*token)
    }
}
