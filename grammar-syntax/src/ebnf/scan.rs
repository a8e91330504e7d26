//! Measures the token at the front of a text.

use crate::{is_blank, line_end, prefix_length};

/// Longer ones come first.
pub(super) const ARROWS: [&str; 9] = ["::==", "::=", "⩴", ":=", "->", "→", "⟶", "=", ":"];
/// Bounds each search for a closing sign, which would make a long line quadratic.
const LONGEST_TOKEN: usize = 1000;
const LONGEST_NAME: usize = 200;

pub(super) fn window(rest: &str) -> &str {
    &rest[..rest.floor_char_boundary(LONGEST_TOKEN)]
}

/// The length of what `rest` holds up to and with `closer`, if that is on its line.
pub(super) fn closed_by(rest: &str, from: usize, closer: u8) -> Option<usize> {
    let inside = window(rest).as_bytes().get(from..)?;
    let at = memchr::memchr3(closer, b'\n', b'\r', inside)?;
    (inside[at] == closer).then_some(from + at + 1)
}

/// Whether what comes before `rest` is at the end of a symbol.
pub(super) fn ends_symbol(rest: &str) -> bool {
    rest.chars().next().is_none_or(|next| is_blank(next) || "|)]},;.*+?".contains(next))
}

/// `None` if the comment never ends. Those of ISO 14977 nest.
pub(super) fn block_comment(rest: &str) -> Option<usize> {
    if let Some(inside) = rest.strip_prefix("/*") {
        return inside.find("*/").map(|at| at + 4);
    }
    let mut depth = 1;
    let mut at = 2;
    while depth > 0 {
        at += match rest.as_bytes().get(at..at + 2)? {
            b"(*" => {
                depth += 1;
                2
            }
            b"*)" => {
                depth -= 1;
                2
            }
            _ => 1,
        };
    }
    Some(at)
}

pub(super) fn opens_block_comment(rest: &str) -> bool {
    rest.starts_with("/*") || rest.starts_with("(*") && !rest.starts_with("(*)")
}

/// `[WFC: Unique Att Spec]` and the other notes of the W3C.
pub(super) fn constraint_note(rest: &str) -> Option<usize> {
    let inside = rest.strip_prefix('[')?.trim_start_matches(' ');
    let (kind, after) = inside.split_at(prefix_length(inside, |it| it.is_ascii_alphabetic()));
    let is_known = ["wfc", "vc", "nsc"].iter().any(|it| it.eq_ignore_ascii_case(kind));
    (is_known && after.starts_with(':')).then(|| window(rest).find(']'))?.map(|at| at + 1)
}

/// `<?TOKENS?>`, or code for a parser generator.
pub(super) fn instruction(rest: &str) -> Option<usize> {
    let inside = rest.strip_prefix("<?")?;
    let end = memchr::memmem::find(inside.as_bytes(), b"<?").unwrap_or(inside.len());
    inside[..end].find("?>").map(|at| at + 4)
}

/// The length of the comment that the lexer passed over at the front of `gap`.
pub(super) fn comment_length(gap: &str) -> usize {
    match constraint_note(gap).or_else(|| instruction(gap)) {
        Some(length) => length,
        None if opens_block_comment(gap) => block_comment(gap).unwrap_or(gap.len()),
        None => line_end(gap, 0),
    }
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36f}')
}

/// Hyphens may join its words, and primes may end it. Zero if there is none.
pub(super) fn name(rest: &str) -> usize {
    let mut length = prefix_length(rest, is_in_name);
    while length > 0
        && let Some(more @ 1..) =
            rest[length..].strip_prefix('-').map(|it| prefix_length(it, is_in_name))
    {
        length += 1 + more;
    }
    let primes =
        if length > 0 { prefix_length(&rest[length..], |it| "'′".contains(it)) } else { 0 };
    let after = &rest[length + primes..];
    let opens_string = after.chars().nth(1) == Some('\'');
    length + if ends_symbol(after) && !opens_string { primes } else { 0 }
}

/// Names with dots between them, as in `System.Text`.
pub(super) fn dotted(rest: &str) -> usize {
    let mut length = name(rest);
    while length > 0
        && let Some(more @ 1..) = rest[length..].strip_prefix('.').map(name)
    {
        length += 1 + more;
    }
    length
}

/// Names with blanks between them, which ISO 14977 reads as one.
pub(super) fn phrase(rest: &str) -> usize {
    let mut length = name(rest);
    while length > 0 {
        let blanks = prefix_length(&rest[length..], |it| matches!(it, ' ' | '\t' | '\u{a0}'));
        match name(&rest[length + blanks..]) {
            0 => break,
            more => length += blanks + more,
        }
    }
    length
}

/// `<two words>`, which its first letter tells from `a < b > c`.
pub(super) fn angled(rest: &str) -> Option<usize> {
    let (opener, closer) =
        [('<', '>'), ('⟨', '⟩')].into_iter().find(|&(opener, _)| rest.starts_with(opener))?;
    let inside = Some(&rest[opener.len_utf8()..]).filter(|it| it.starts_with(is_in_name))?;
    let mut characters = inside.char_indices().take(LONGEST_NAME);
    let (at, found) = characters.find(|(_, it)| [opener, closer, '|', '\n', '\r'].contains(it))?;
    (found == closer).then_some(at + 2 * closer.len_utf8())
}

pub(super) fn closing_quote(opener: char) -> Option<char> {
    match opener {
        '\'' | '"' | '`' | '’' | '”' => Some(opener),
        '‘' => Some('’'),
        '“' => Some('”'),
        _ => None,
    }
}

/// Most notations have no escapes, so `'\'` is a backslash. A quote is part of the string where it
/// is doubled, where it is alone as in `"""`, and where it follows a backslash and ends no symbol.
pub(super) fn quoted(rest: &str) -> Option<usize> {
    let opener = rest.chars().next()?;
    let closer = closing_quote(opener)?;
    let width = opener.len_utf8();
    if rest.chars().take(3).eq([opener, closer, closer]) && ends_symbol(&rest[3 * width..]) {
        return Some(3 * width);
    }
    let mut characters = window(rest).char_indices().skip(1);
    loop {
        let (at, _) = characters.find(|(_, it)| [closer, '\n', '\r'].contains(it))?;
        let after = rest[at..].strip_prefix(closer)?;
        if rest[..at].ends_with('\\') && !ends_symbol(after) {
            continue;
        }
        if !after.starts_with(closer) {
            return Some(at + width);
        }
        characters.next();
    }
}

/// `#x20`
pub(super) fn code_point(rest: &str) -> Option<usize> {
    let digits = prefix_length(rest.strip_prefix("#x")?, |it| it.is_ascii_hexdigit());
    (digits > 0).then_some(2 + digits)
}

/// `[4a]`, `(12)`, `12.` or `12)` before the name of a rule.
pub(super) fn label(rest: &str) -> Option<usize> {
    let opener = usize::from(rest.starts_with(['[', '(']));
    let number =
        Some(&rest[opener..]).filter(|it| it.starts_with(|it: char| it.is_ascii_digit()))?;
    let end = opener + prefix_length(number, |it| it.is_ascii_alphanumeric() || it == '.');
    let length = end + usize::from(rest[end..].starts_with([']', ')']));
    let is_closed = length > end || opener == 0 && rest[..end].ends_with('.');
    (is_closed && head(rest[length..].trim_start_matches(is_blank)).is_some()).then_some(length)
}

/// The name and the arrow with which a rule begins.
pub(super) struct Head<'a> {
    pub name: &'a str,
    pub arrow: &'static str,
}

pub(super) fn head(rest: &str) -> Option<Head<'_>> {
    let length = angled(rest).unwrap_or_else(|| phrase(window(rest)));
    let after = Some(rest).filter(|_| length > 0)?[length..].trim_start_matches(is_blank);
    let arrow = ARROWS.into_iter().find(|it| after.starts_with(it))?;
    Some(Head { name: &rest[..length], arrow })
}
