//! Formats the native notation, BNF and EBNF: one blank between symbols, and bars under the arrow.

use grammar_syntax::SyntaxKind::*;
use grammar_syntax::{Node, SyntaxKind, TextRange, TextSize, Token, native};
use unicode_width::UnicodeWidthStr;

use crate::document::Document;
use crate::edit::{self, TextEdit};

const BLOCK_INDENT: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Indentation {
    Fixed,
    /// As specifications need it: only bars move, and signs that touch their neighbours stay so.
    AsWritten,
}

/// A token, with the kind and the range of the rule, declaration or block that it stands in.
#[derive(Clone, Copy)]
struct Placed<'a> {
    token: Token<'a>,
    owner: SyntaxKind,
    range: TextRange,
    is_in_block: bool,
}

struct Formatter<'a> {
    text: &'a str,
    keeps_layout: bool,
    /// How many brackets of EBNF are open.
    depth: usize,
    compact_rules: Vec<TextRange>,
    /// The columns for a bar and for a symbol that begin a line of the current rule.
    bar: usize,
    symbol: usize,
}

pub(crate) fn format(
    text: &str,
    root: Node,
    document: &Document,
    indentation: Indentation,
) -> Vec<TextEdit> {
    let keeps_layout = indentation == Indentation::AsWritten;
    let rules = document.grammars.iter().flat_map(|grammar| &grammar.source.rules);
    let compact_rules = rules.filter(|rule| rule.is_compact).map(|rule| rule.range);
    let general = document.general.iter().map(|it| it.heading.range);
    let mut formatter = Formatter {
        text,
        keeps_layout,
        depth: 0,
        compact_rules: compact_rules.chain(general).collect(),
        bar: 0,
        symbol: 0,
    };
    let newline = edit::newline(text);
    let mut edits = Vec::new();
    let mut previous = None::<Placed>;
    let mut column = 0;
    let mut replace = |start: TextSize, end: TextSize, new: &str| {
        let range = TextRange::new(start, end);
        edits.extend((text[range] != *new).then(|| TextEdit::replace(range, new)));
    };
    for next in placed(root) {
        let start = previous.map_or(TextSize::new(0), |it| it.token.range.end());
        let gap = &text[TextRange::new(start, next.token.range.start())];
        let breaks = gap.replace("\r\n", "\n").matches(['\n', '\r']).count();
        let new = match previous {
            _ if gap.contains('\u{c}') => gap.to_owned(),
            Some(previous) if breaks == 0 => formatter.between(previous, next, gap).to_owned(),
            _ => {
                newline.repeat(breaks.min(2) * usize::from(previous.is_some()))
                    + &formatter.indent(next, gap)
            }
        };
        replace(start, next.token.range.start(), &new);
        column = advance(column, &new);
        formatter.note(next, column, breaks > 0);
        column = advance(column, next.token.text);
        previous = Some(next);
    }
    if let Some(last) = previous {
        replace(last.token.range.end(), TextSize::of(text), newline);
    }
    for (gap, new) in root.nodes().flat_map(native::inner_blanks) {
        replace(gap.start(), gap.end(), new);
    }
    edits.sort_by_key(|edit| edit.range.start());
    edits
}

/// The column after `text`, if that begins at `column`.
fn advance(column: usize, text: &str) -> usize {
    match text.rsplit_once(['\n', '\r']) {
        Some((_, last_line)) => last_line.width(),
        None => column + text.width(),
    }
}

/// Every token but blanks, in the order of the text.
fn placed(root: Node) -> Vec<Placed> {
    let blocks: Vec<_> = root.nodes().filter(|it| it.kind() == Block).collect();
    let mut owners = root
        .nodes()
        .flat_map(|node| if node.kind() == Block { node.nodes().collect() } else { vec![node] })
        .peekable();
    let mut all = Vec::new();
    root.for_each_token(&mut |token| {
        while owners.next_if(|it| it.range().end() <= token.range.start()).is_some() {}
        let owner = owners.peek().filter(|it| it.range().contains_range(token.range));
        let blocks_before = blocks.partition_point(|it| it.range().end() <= token.range.start());
        let block = blocks.get(blocks_before).map(|it| it.range());
        let is_in_block = block
            .is_some_and(|it| it.start() < token.range.start() && token.range.end() < it.end());
        let (owner, range) = owner.map_or((File, token.range), |it| (it.kind(), it.range()));
        if token.kind != Whitespace {
            all.push(Placed { token, owner, range, is_in_block });
        }
    });
    all
}

impl Formatter<'_> {
    fn between<'g>(&self, previous: Placed, next: Placed, gap: &'g str) -> &'g str {
        let is_compact = self.compact_rules.iter().any(|it| it.contains_range(next.token.range));
        match (previous.token.kind, next.token.kind) {
            // Specifications align their numbers, and what stands between their rules is not ours.
            _ if self.keeps_layout && (previous.token.kind == Label || next.owner == Error) => gap,
            (Comma, _) if self.keeps_layout && next.token.kind != Comment => " ",
            (_, Comment) if !gap.is_empty() => gap,
            (Brace, _) if next.owner == Transition && previous.token.text != ")" => "",
            (_, Brace) if next.owner == Transition && next.token.text != "(" => "",
            (_, Label | Comma) => "",
            // Arrows that line up stay so.
            (_, Arrow) if !gap.is_empty() && gap.bytes().all(|it| it == b' ') => gap,
            (Arrow | Bar, _) | (_, Arrow | Bar) => " ",
            (_, Semicolon | Equals) | (Equals, _) if gap.is_empty() => "",
            _ if gap.is_empty() && (is_compact || self.keeps_layout || next.owner == Error) => "",
            _ => " ",
        }
    }

    /// What stands before a token that begins its line.
    fn indent(&self, next: Placed, gap: &str) -> std::string::String {
        let written = gap.rsplit(['\n', '\r']).next().unwrap_or_default();
        let is_first = next.range.start() == next.token.range.start();
        " ".repeat(match (next.owner, next.token.kind) {
            (Rule, Bar) if self.keeps_layout && self.depth == 0 && self.bar > 0 => self.bar,
            _ if self.keeps_layout => return written.to_owned(),
            _ if is_first => usize::from(next.is_in_block) * BLOCK_INDENT,
            (Rule, Arrow) => BLOCK_INDENT,
            (Rule, Bar | Semicolon | Comment) => self.bar,
            (Rule, _) => self.symbol,
            _ => return written.to_owned(),
        })
    }

    fn note(&mut self, placed: Placed, column: usize, begins_line: bool) {
        let kind = placed.token.kind;
        let width = placed.token.text.width();
        self.depth =
            (self.depth + usize::from(kind == Opener)).saturating_sub(usize::from(kind == Closer));
        if kind == Arrow {
            // In EBNF, an arrow that ends its line leaves the bars alone.
            let rest = &self.text[placed.token.range.end().into()..];
            let is_hanging =
                !begins_line && rest.trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
            self.bar = if is_hanging && self.keeps_layout { 0 } else { column + width - 1 };
            self.symbol = self.bar + 2;
            self.depth = 0;
        }
    }
}
