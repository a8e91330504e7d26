//! The blanks within the lines of a formatted sentence.

use super::lexer::{Kind, Lexeme, lex};
use crate::{Node, TextRange};

/// The gaps between the words of each line of `statement`, and what each should hold.
pub fn blanks(statement: Node) -> Vec<(TextRange, &'static str)> {
    let lexemes = lex(statement);
    let line_starts: Vec<_> = statement.tokens().map(|line| line.range.start()).collect();
    let is_on_one_line = |pair: &&[Lexeme]| {
        pair[1].kind != Kind::End && line_starts.binary_search(&pair[1].range.start()).is_err()
    };
    let gaps = lexemes.windows(2).filter(is_on_one_line).map(|pair| {
        let gap = TextRange::new(pair[0].range.end(), pair[1].range.start());
        let is_tight = match (pair[0].kind, pair[1].kind) {
            (Kind::Open | Kind::LetterTest, _) | (_, Kind::Close | Kind::Comma | Kind::Colon) => {
                true
            }
            (Kind::Not | Kind::Exists | Kind::Forall, _) => pair[0].text.chars().count() == 1,
            // Both `X(x)` and `∃x (…)` are usual.
            (Kind::Name, Kind::Open) => {
                gap.is_empty() || ["first", "last", "succ"].contains(&pair[0].text)
            }
            _ => false,
        };
        (gap, if is_tight { "" } else { " " })
    });
    gaps.collect()
}
