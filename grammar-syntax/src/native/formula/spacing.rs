//! The blanks within the lines of a formatted sentence.

use super::lexer::{FormulaToken, Kind, lex};
use crate::{Node, TextRange};

/// The gaps between the words of each line of `statement`, and what each should hold.
pub fn blanks(statement: Node) -> Vec<(TextRange, &'static str)> {
    let lexemes = lex(statement);
    let line_starts: Vec<_> = statement.tokens().map(|line| line.range.start()).collect();
    let is_on_one_line = |[_, right]: &&[FormulaToken; 2]| {
        right.kind != Kind::End && line_starts.binary_search(&right.range.start()).is_err()
    };
    let gaps = lexemes.array_windows().filter(is_on_one_line).map(|[left, right]| {
        let gap = TextRange::new(left.range.end(), right.range.start());
        let is_tight = match (left.kind, right.kind) {
            (Kind::Open | Kind::LetterTest, _) | (_, Kind::Close | Kind::Comma | Kind::Colon) => {
                true
            }
            (Kind::Not | Kind::Exists | Kind::Forall, _) => left.text.chars().count() == 1,
            // Both `X(x)` and `∃x (…)` are usual.
            (Kind::Name, Kind::Open) => {
                gap.is_empty() || ["first", "last", "succ"].contains(&left.text)
            }
            _ => false,
        };
        (gap, if is_tight { "" } else { " " })
    });
    gaps.collect()
}
