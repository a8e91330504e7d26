//! Writes symbols and classes so that they read back the same, whatever stands beside them.

use std::ops::RangeInclusive;

use super::tokens::{ESCAPES, PRODUCT_SIGNS};
use crate::is_blank;

/// Those that the reader knows, and those that mean something in pairs or to other tools.
const SPECIAL: &str = "()|∪+⁺*∗?{}[]εϵλ∅'\"\\./^Σ⁰¹²³⁴⁵⁶⁷⁸⁹";

fn escape(character: char, special: &str) -> String {
    match ESCAPES.iter().find(|&&(_, escaped)| escaped == character) {
        Some((sign, _)) => format!("\\{sign}"),
        None if special.contains(character) => format!("\\{character}"),
        None if character.is_control() || is_blank(character) && character != ' ' => {
            format!("\\u{{{:x}}}", u32::from(character))
        }
        None => character.into(),
    }
}

pub fn spell_symbol(name: &str) -> String {
    let is_plain = |it: char| {
        !(SPECIAL.contains(it) || PRODUCT_SIGNS.contains(&it) || is_blank(it) || it.is_control())
    };
    match name.parse() {
        Ok(character) if is_plain(character) => name.to_owned(),
        Ok('\'') => "\\'".to_owned(),
        _ => {
            // Editors take two slashes for a comment, even here.
            let special = if name.contains("//") { "\\/" } else { "\\" };
            let inside: String = name.chars().map(|it| escape(it, special)).collect();
            // A quote is written by its code, since `'\'x'` would begin with a quoted backslash.
            format!("'{}'", inside.replace('\'', "\\x27"))
        }
    }
}

pub fn spell_class(ranges: &[RangeInclusive<char>]) -> String {
    let members = ranges.iter().map(|range| {
        let [first, last] = [range.start(), range.end()].map(|&it| escape(it, "[]\\^-"));
        if first == last { first } else { format!("{first}-{last}") }
    });
    format!("[{}]", members.collect::<String>())
}
