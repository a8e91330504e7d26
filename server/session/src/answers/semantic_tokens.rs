//! Colours names by what they name. No token spans lines or overlaps another, which suits every
//! client.

use ide::{Cancellable, Occurrence, Role, TextRange, TextSize};
use lsp_types::*;

use crate::snapshot::Snapshot;
use crate::text::Text;

/// The types are in the order of [`ide::NameKind`].
pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: vec![
            SemanticTokenType::FUNCTION,
            SemanticTokenType::ENUM_MEMBER,
            SemanticTokenType::VARIABLE,
            SemanticTokenType::TYPE,
        ],
        token_modifiers: vec![SemanticTokenModifier::DEFINITION],
    }
}

pub fn full(Snapshot { analysis, file, text, .. }: &Snapshot) -> Cancellable<SemanticTokensResult> {
    let mut data = Vec::new();
    let mut previous = Range::default();
    for name in analysis.occurrences(*file)?.iter().filter(|it| !is_literal(text, it)) {
        for piece in pieces_by_line(text, name.range) {
            if piece.start < previous.end {
                continue;
            }
            let delta_line = piece.start.line - previous.start.line;
            let previous_column = if delta_line == 0 { previous.start.character } else { 0 };
            data.push(SemanticToken {
                delta_line,
                delta_start: piece.start.character - previous_column,
                length: piece.end.character - piece.start.character,
                token_type: name.kind() as u32,
                token_modifiers_bitset: u32::from(name.role == Role::Definition),
            });
            previous = piece;
        }
    }
    Ok(SemanticTokens { result_id: None, data }.into())
}

/// Literals keep the colour of strings.
fn is_literal(text: &Text, name: &Occurrence) -> bool {
    let first = text.rope.get_byte(name.range.start().into());
    matches!(first, Some(b'\'' | b'"')) || name.role == Role::Alias
}

/// What is not blank of each line of `range`.
fn pieces_by_line(text: &Text, range: TextRange) -> Vec<Range> {
    let written = String::from(text.rope.byte_slice(std::ops::Range::<usize>::from(range)));
    let mut pieces = Vec::new();
    let mut line_start = range.start();
    for line in written.split_inclusive(['\n', '\r']) {
        if !line.trim().is_empty() {
            let end = line_start + TextSize::of(line.trim_end());
            pieces.push(text.range(TextRange::new(end - TextSize::of(line.trim()), end)));
        }
        line_start += TextSize::of(line);
    }
    pieces
}
