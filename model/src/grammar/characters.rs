//! Sets of characters, and the tokens that they are cut into.
//!
//! Classes overlap with each other and with strings, so a class cannot be a token. A small one has
//! a token for each character. The rest of Unicode is lumped: characters that are in the same
//! classes share one token.

use std::collections::BTreeSet;
use std::ops::Range;

use grammar_analysis::{Budget, GaveUp};
use indexmap::IndexMap;
use unicode_normalization::char::is_combining_mark;
use unicode_normalization::is_nfc;

pub const LARGEST_SMALL_CLASS: u32 = 128;
const CODE_POINTS: u32 = char::MAX as u32 + 1;
const ESCAPES: [(char, &str); 3] = [('\t', "\\t"), ('\n', "\\n"), ('\r', "\\r")];

/// The ranges ascend and do not touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Characters(Vec<Range<u32>>);

impl FromIterator<Range<u32>> for Characters {
    fn from_iter<I: IntoIterator<Item = Range<u32>>>(ranges: I) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|it| !it.is_empty()).collect();
        ranges.sort_by_key(|it| it.start);
        ranges.dedup_by(|next, last| {
            let touches = next.start <= last.end;
            last.end = if touches { last.end.max(next.end) } else { last.end };
            touches
        });
        Characters(ranges)
    }
}

impl Characters {
    pub fn between(low: u32, high: u32) -> Self {
        std::iter::once(low..high + 1).collect()
    }

    pub fn ranges(&self) -> impl Iterator<Item = Range<u32>> {
        self.0.iter().cloned()
    }

    pub fn count(&self) -> u32 {
        self.ranges().map(|it| it.end - it.start).sum()
    }

    pub fn contains(&self, character: u32) -> bool {
        self.0
            .get(self.0.partition_point(|it| it.end <= character))
            .is_some_and(|it| it.start <= character)
    }

    pub fn complement(&self) -> Self {
        let starts = [0].into_iter().chain(self.ranges().map(|it| it.end));
        let ends = self.ranges().map(|it| it.start).chain([CODE_POINTS]);
        starts.zip(ends).map(|(start, end)| start..end).collect()
    }

    pub fn without(&self, other: &Self) -> Self {
        self.complement().ranges().chain(other.ranges()).collect::<Self>().complement()
    }

    /// As a token is called: the character itself, or the first of its ranges.
    pub fn name(&self) -> String {
        if let [Range { start, end }] = self.0[..]
            && start + 1 == end
        {
            let escape = ESCAPES.into_iter().find(|&(character, _)| u32::from(character) == start);
            let escape = escape.map(|(_, written)| written.to_owned());
            let visible = char::from_u32(start).filter(|&it| it == ' ' || is_visible(it));
            return escape.or(visible.map(String::from)).unwrap_or_else(|| format!("#x{start:X}"));
        }
        let shown: String = self.ranges().take(3).map(in_hex).collect();
        format!("[{shown}{}]", if self.0.len() > 3 { "…" } else { "" })
    }

    /// The character that a token of this name stands for.
    pub fn named(name: &str) -> Option<u32> {
        let escape = ESCAPES.into_iter().find(|&(_, written)| written == name);
        let escape = escape.map(|(character, _)| character);
        let code = || {
            u32::from_str_radix(name.strip_prefix("#x")?, 16).ok().filter(|&it| it < CODE_POINTS)
        };
        escape.or(name.parse().ok()).map(u32::from).or_else(code)
    }
}

/// Names are normalised, which would take the Greek question mark for a semicolon.
fn is_visible(character: char) -> bool {
    !character.is_control()
        && !character.is_whitespace()
        && !is_combining_mark(character)
        && is_nfc(character.encode_utf8(&mut [0; 4]))
}

/// As the W3C writes a range in a class.
pub(crate) fn in_hex(range: Range<u32>) -> String {
    match range.len() {
        1 => format!("#x{:X}", range.start),
        _ => format!("#x{:X}-#x{:X}", range.start, range.end - 1),
    }
}

/// Characters that no class tells apart, or one character on its own.
pub(crate) struct ClassToken {
    pub characters: Characters,
    /// The indices of the classes that hold it.
    pub classes: Vec<usize>,
}

/// Cuts `classes` into tokens that do not overlap. Each of `singles` gets a token of its own.
pub(crate) fn tokens(
    classes: &[&Characters],
    singles: impl Iterator<Item = u32>,
    budget: &mut Budget,
) -> Result<Vec<ClassToken>, GaveUp> {
    let small = classes.iter().filter(|it| it.count() <= LARGEST_SMALL_CLASS);
    let singles: BTreeSet<_> = singles.chain(small.flat_map(|it| it.ranges().flatten())).collect();
    let ranges =
        classes.iter().flat_map(|it| it.ranges()).chain(singles.iter().map(|&it| it..it + 1));
    let cuts = Vec::from_iter(ranges.flat_map(|it| [it.start, it.end]).collect::<BTreeSet<_>>());
    let mut holders = vec![Vec::new(); cuts.len()];
    for (at, class) in classes.iter().enumerate() {
        for range in class.ranges() {
            let [first, end] =
                [range.start, range.end].map(|it| cuts.partition_point(|&cut| cut < it));
            budget.spend(end - first)?;
            holders[first..end].iter_mut().for_each(|it| it.push(at));
        }
    }
    let mut lumps = IndexMap::<_, Vec<_>>::new();
    for (piece, holders) in cuts.windows(2).zip(holders).filter(|(_, holders)| !holders.is_empty())
    {
        lumps.entry((singles.get(&piece[0]), holders)).or_default().push(piece[0]..piece[1]);
    }
    let tokens = lumps.into_iter().map(|((_, classes), ranges)| ClassToken {
        characters: ranges.into_iter().collect(),
        classes,
    });
    Ok(tokens.collect())
}
