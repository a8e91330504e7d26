//! Regular expressions, as they stand after `regex R =`, `%token NAME =` and `%skip =`. They are
//! read into postfix order, without recursion, and blanks only separate.

mod doubts;
mod spelling;
#[cfg(test)]
mod tests;
mod tokens;

use std::ops::RangeInclusive;

pub use doubts::{Doubt, Meaning};
use rowan::{TextRange, TextSize};
pub use spelling::{spell_class, spell_symbol};
pub use tokens::length;
use tokens::{Kind, RegexToken};

use crate::{SyntaxError, is_blank, span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// A `regex`, whose alphabet is the symbols that it names.
    Language,
    /// A token's pattern, over all characters. Here `.` is any of them but a line break.
    Lexer,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    Nothing,
    EmptyWord,
    Symbol(String),
    /// Ascending and apart.
    Class(Vec<RangeInclusive<char>>),
    Concat,
    Union,
    Repeat {
        least: u32,
        most: Option<u32>,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pattern {
    /// An operator comes after its operands, and its range covers them.
    pub items: Vec<PlacedItem>,
    pub doubts: Vec<Doubt>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlacedItem {
    pub item: Item,
    pub range: TextRange,
}

/// The whole expression, or what an open bracket has begun.
#[derive(Default)]
struct Group {
    opener: TextRange,
    /// The finished alternatives, the finished factors of the last one, and its last factor.
    alternatives: Option<TextRange>,
    factors: Option<TextRange>,
    last: Option<TextRange>,
}

impl Pattern {
    fn push(&mut self, item: Item, range: TextRange) {
        self.items.push(PlacedItem { item, range });
    }

    fn join(&mut self, so_far: &mut Option<TextRange>, operator: Item, next: TextRange) {
        let all = so_far.map(|it| it.cover(next));
        if let Some(range) = all {
            self.push(operator, range);
        }
        *so_far = all.or(Some(next));
    }

    fn end_factor(&mut self, group: &mut Group) {
        if let Some(last) = group.last.take() {
            self.join(&mut group.factors, Item::Concat, last);
        }
    }

    /// Nothing at all is ε, as in a rule.
    fn end_alternative(&mut self, group: &mut Group, at: TextSize) {
        self.end_factor(group);
        let alternative = group.factors.take().unwrap_or_else(|| {
            self.push(Item::EmptyWord, TextRange::empty(at));
            TextRange::empty(at)
        });
        self.join(&mut group.alternatives, Item::Union, alternative);
    }
}

fn error(range: TextRange, message: impl Into<String>) -> SyntaxError {
    SyntaxError::new(range, message)
}

/// Reads `text`, which begins at `offset` in its file and may end in a comment.
pub fn read(text: &str, offset: TextSize, purpose: Purpose) -> Result<Pattern, SyntaxError> {
    let mut pattern = parse(text, purpose).map_err(|it| error(it.range + offset, it.message))?;
    pattern.items.iter_mut().for_each(|item| item.range += offset);
    pattern.doubts.iter_mut().for_each(|doubt| doubt.range += offset);
    Ok(pattern)
}

fn parse(text: &str, purpose: Purpose) -> Result<Pattern, SyntaxError> {
    let tokens = tokens::split(text, purpose).collect::<Result<Vec<_>, _>>()?;
    let Some(end) = tokens.last().map(|it| it.range.end()) else {
        let message = "Expected a regular expression, such as `(a|b)*`. For two slashes, which begin a comment, write `'//'`.";
        return Err(error(span(0, 0), message));
    };
    let mut pattern = Pattern::default();
    let mut group = Group::default();
    let mut outer = Vec::new();
    for (index, RegexToken { kind, range }) in tokens.iter().cloned().enumerate() {
        let next = tokens.get(index + 1);
        let is_before_operand =
            next.is_some_and(|it| matches!(it.kind, Kind::Operand(_) | Kind::Open));
        let is_spaced = text[..range.start().into()].ends_with(is_blank)
            && text[range.end().into()..].starts_with(is_blank);
        match kind {
            Kind::Operand(item) => {
                pattern.end_factor(&mut group);
                pattern.push(item, range);
                group.last = Some(range);
            }
            Kind::Open => {
                pattern.end_factor(&mut group);
                outer.push(std::mem::replace(
                    &mut group,
                    Group { opener: range, ..Group::default() },
                ));
            }
            Kind::Close => {
                pattern.end_alternative(&mut group, range.start());
                let enclosing = outer.pop().ok_or_else(|| {
                    error(range, "This `)` has no `(` to close. For the symbol, write `')'`.")
                })?;
                group = Group { last: Some(group.opener.cover(range)), ..enclosing };
            }
            Kind::Bar => pattern.end_alternative(&mut group, range.start()),
            Kind::Plus if is_spaced && next.is_some() => {
                if group.last.is_none() || !is_before_operand {
                    let message = "Between blanks, `+` is a union and needs an expression on each side. For the symbol, write `'+'`.";
                    return Err(error(range, message));
                }
                pattern.end_alternative(&mut group, range.start());
            }
            Kind::Plus | Kind::Repeat(..) => {
                let Some(operand) = &mut group.last else {
                    let sign = text[range].chars().next().unwrap_or_default();
                    let message = format!(
                        "`{}` has nothing before it to repeat. For the symbol, write `'{sign}'`.",
                        &text[range]
                    );
                    return Err(error(range, message));
                };
                *operand = operand.cover(range);
                let (least, most) =
                    if let Kind::Repeat(least, most) = kind { (least, most) } else { (1, None) };
                pattern.push(Item::Repeat { least, most }, *operand);
                if kind == Kind::Plus && is_before_operand {
                    pattern.doubts.extend(doubts::plus(text, &tokens[index - 1..=index + 1]));
                }
            }
        }
    }
    if !outer.is_empty() {
        return Err(error(group.opener, "This `(` is not closed. For the symbol, write `'('`."));
    }
    pattern.end_alternative(&mut group, end);
    pattern.doubts.extend(doubts::quotes(text, &tokens));
    if purpose == Purpose::Language {
        pattern.doubts.extend(doubts::carets(text, &tokens));
        pattern.doubts.extend(doubts::sigmas(text, &tokens));
    }
    pattern.doubts.sort_by_key(|it| it.range.start());
    Ok(pattern)
}
