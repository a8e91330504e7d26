//! The lines of `buchi` and `muller` blocks. They are those of an `nfa`, and `accept`.

use std::ops::Range;

use super::lexer::{Mode, lex, quoted};
use super::{Word, automaton, automaton_name, unquote};
use crate::SyntaxKind::{Alternative, Arrow, Comma, Declaration, Empty, Keyword, Text};
use crate::builder::{Builder, Lexeme};
use crate::yacc::quoted_end;
use crate::{Node, TextRange, TextSize, Token, is_blank, prefix_length, span};

pub(super) fn line(keyword: &str, text: &str, range: Range<usize>, builder: &mut Builder) {
    let lexemes = lex(text, range.clone(), Mode::Automaton, true);
    let arrow = lexemes.iter().position(|lexeme| lexeme.kind == Arrow);
    let message = match (arrow, &text[lexemes[0].range]) {
        _ if lexemes.iter().take(arrow.unwrap_or(0)).skip(1).any(|it| it.kind == Empty) => {
            "An automaton on infinite words has no ε-moves."
        }
        (Some(1), _) => "A transition needs a state and a letter before its arrow.",
        (None, "final") if keyword == "muller" => {
            "A Muller automaton has sets in place of final states, as in `accept {p q} {r}`."
        }
        (Some(_), _) | (None, "alphabet" | "states" | "start" | "final") => {
            return automaton::line(text, range, builder);
        }
        (None, "accept") => match accept(text, &lexemes, builder) {
            Some(()) => return,
            None => "Expected sets of states, as in `accept {p q} {r}`.",
        },
        _ => {
            "Expected `alphabet`, `states`, `start`, `final`, `accept` or a transition such as `p a -> q`."
        }
    };
    builder.reject(&lexemes, message);
}

/// Each set is one token in a node of its own.
fn accept(text: &str, lexemes: &[Lexeme], builder: &mut Builder) -> Option<()> {
    let whole = lexemes.get(1)?.range.cover(lexemes.last()?.range);
    let mut at = usize::from(whole.start());
    let end = usize::from(whole.end());
    let mut pieces = Vec::new();
    while at < end {
        let rest = &text[at..end];
        let (kind, length) =
            if rest.starts_with(',') { (Comma, 1) } else { (Text, set(rest)?.length) };
        pieces.push(Lexeme { kind, range: span(at, at + length) });
        at += length + prefix_length(&rest[length..], is_blank);
    }
    builder.open(Declaration, Some(lexemes[0]));
    builder.token(Lexeme { kind: Keyword, ..lexemes[0] });
    for piece in pieces {
        if piece.kind == Comma { builder.token(piece) } else { builder.node(Alternative, &[piece]) }
    }
    builder.close();
    Some(())
}

/// A set of states in braces. Offsets count from its opening brace.
struct WrittenSet {
    members: Vec<Range<usize>>,
    length: usize,
}

/// The set at the front of `text`.
fn set(text: &str) -> Option<WrittenSet> {
    let is_separator = |it| is_blank(it) || it == ',';
    let mut members = Vec::new();
    let mut at = text.starts_with('{').then_some(1)?;
    loop {
        at += prefix_length(&text[at..], is_separator);
        let rest = &text[at..];
        let length = match rest.chars().next()? {
            '}' => return Some(WrittenSet { members, length: at + 1 }),
            '\'' | '"' => quoted_end(rest, 0, false)?,
            '{' => rest.find('}')? + 1,
            _ => prefix_length(rest, |it| !is_separator(it) && it != '}'),
        };
        members.push(at..at + length);
        at += length;
    }
}

fn set_tokens(block: Node<'_>) -> impl Iterator<Item = Token<'_>> {
    block.nodes().flat_map(Node::nodes).flat_map(Node::tokens)
}

/// The members of the set that is written at `start`.
fn members(text: &str, start: TextSize) -> Vec<(&str, TextRange)> {
    let ranges = set(text).into_iter().flat_map(|set| set.members);
    ranges.map(|it| (&text[it.clone()], span(it.start, it.end) + start)).collect()
}

/// The sets on the `accept` lines of a block. Textbooks put braces around them all, as in
/// `{{p, q}, {r}}`. That is one set only if a state has a name such as `{p,q}`.
pub fn accepted_sets(block: Node, is_state: impl Fn(&str) -> bool) -> Vec<Vec<Word>> {
    sets_within(block, block.range(), is_state)
}

/// Those of [`accepted_sets`] that are written in `range`.
pub fn sets_within(
    block: Node,
    range: TextRange,
    is_state: impl Fn(&str) -> bool,
) -> Vec<Vec<Word>> {
    let tokens = set_tokens(block).filter(|token| range.contains_range(token.range));
    let sets = tokens.flat_map(|token| {
        let outer = members(token.text, token.range.start());
        let is_inner_set =
            |&(text, _): &(&str, TextRange)| text.starts_with('{') && !is_state(text);
        if !outer.is_empty() && outer.iter().all(is_inner_set) {
            return outer.iter().map(|(text, range)| members(text, range.start())).collect();
        }
        vec![outer]
    });
    let name = |(written, range): (&str, TextRange)| {
        let text = if written.starts_with(['\'', '"']) { unquote(written) } else { written.into() };
        Word { text: text.into_owned(), range }
    };
    sets.map(|set| set.into_iter().map(name).collect()).collect()
}

/// The gaps within the sets of a block, and what each should hold once it is formatted.
pub fn blanks(block: Node) -> Vec<(TextRange, &'static str)> {
    let mut gaps = Vec::new();
    for token in set_tokens(block).filter(|it| it.text.starts_with('{')) {
        let brace = TextSize::of('{');
        let start = token.range.start();
        let mut at = start + brace;
        for (number, (_, range)) in members(token.text, start).into_iter().enumerate() {
            let gap = TextRange::new(at, range.start());
            let separator = if token.text[gap - start].contains(',') { ", " } else { " " };
            gaps.push((gap, if number == 0 { "" } else { separator }));
            at = range.end();
        }
        gaps.push((TextRange::new(at, token.range.end() - brace), ""));
    }
    gaps
}

/// A state's name as it must be written in a set.
pub fn member_name(name: &str) -> String {
    if name.contains('}') { quoted(name) } else { automaton_name(name).into_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::native::parse;

    #[test]
    fn sets_hold_any_names() {
        let names = ["p", "q'", "{p,q}", "a}", "two words", "->", "ε"];
        let written = names.map(member_name).join(" ");
        let tree = parse(&format!(
            "muller M {{\n accept {{{written}}}, {{}}{{p, {{p,q}}}} {{{{p, q}}, {{}}}} // why\n}}"
        ));
        assert_eq!(tree.errors, []);
        let sets = accepted_sets(tree.root().nodes().next().unwrap(), |_| false);
        let sets: Vec<Vec<_>> =
            sets.iter().map(|set| set.iter().map(|it| &*it.text).collect()).collect();
        assert_eq!(sets, [&names[..], &[], &["p", "{p,q}"], &["p", "q"], &[]]);
    }

    #[test]
    fn survives_any_order() {
        let pieces = [
            "muller M {\n",
            "accept ",
            "final ",
            "{",
            "}",
            "p",
            " ",
            ",",
            "'",
            "->",
            "ε",
            "\n",
            "//",
        ];
        crate::testing::survives_any_order(parse, &pieces);
    }
}
