//! Small pieces of messages.

use unicode_width::UnicodeWidthStr;

/// Messages are plain text, in which backticks set off the user's own words.
pub fn code(text: &str) -> String {
    ["`", text, "`"].concat()
}

/// A Markdown code span that no text can break out of.
pub fn markdown_code(text: &str) -> String {
    let fence = "`".repeat(longest_backtick_run(text) + 1);
    let padding = if fence.len() > 1 { " " } else { "" };
    format!("{fence}{padding}{}{padding}{fence}", text.replace(['\n', '\r'], " "))
}

/// Markdown that shows `text` as it is.
pub fn markdown_text(text: &str) -> String {
    let escaped = text
        .chars()
        .flat_map(|it| r"\`*_[]<>&~|#@$!".contains(it).then_some('\\').into_iter().chain([it]));
    escaped.collect::<String>().replace(['\n', '\r'], " ")
}

/// A message as Markdown, with the words between its backticks as code.
pub fn markdown_prose(message: &str) -> String {
    let pieces = message.split('`').enumerate();
    // With a backtick among the user's own words, the pairs cannot be trusted.
    let is_cut_literal = |piece: &str| {
        piece.replace("'\"'", "").matches('"').count() % 2 == 1
            || piece.rsplit(' ').next() == Some("'")
    };
    let mut quoted = message.split('`').skip(1).step_by(2);
    if message.matches('`').count() % 2 == 1 || message.contains("``") || quoted.any(is_cut_literal)
    {
        return markdown_text(message);
    }
    pieces
        .map(|(at, piece)| if at % 2 == 1 { markdown_code(piece) } else { markdown_text(piece) })
        .collect()
}

pub fn markdown_block(text: &str) -> String {
    let fence = "`".repeat(longest_backtick_run(text).max(2) + 1);
    format!("{fence}text\n{}\n{fence}", text.trim_end())
}

fn longest_backtick_run(text: &str) -> usize {
    text.split(|it| it != '`').map(str::len).max().unwrap_or(0)
}

/// `a`, `a and b`, `a, b and c`, or the first `most` and how many more there are.
pub fn list(items: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<_> = items.by_ref().take(most.saturating_add(1)).collect();
    if let more @ 1.. = items.count() {
        shown[most] = format!("{} more", more + 1);
    }
    match shown.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => shown.concat(),
    }
}

pub fn capitalized(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

/// `1 state`, `2 states`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Words with blanks between them, `ε` for none, and an ellipsis past `most`.
pub fn sentence<'a>(words: impl IntoIterator<Item = &'a str>, most: usize) -> String {
    let mut words: Vec<_> = words.into_iter().take(most.saturating_add(1)).collect();
    words.iter_mut().skip(most).for_each(|word| *word = "…");
    if words.is_empty() { "ε".to_owned() } else { words.join(" ") }
}

/// Rows with their cells in columns, each followed by a line break.
pub fn grid(rows: &[Vec<String>]) -> String {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        widths.iter_mut().zip(row).for_each(|(width, cell)| *width = cell.width().max(*width));
    }
    let lines = rows.iter().map(|row| {
        let cells = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell}{}", " ".repeat(width + 2 - cell.width())));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    });
    lines.collect()
}

/// The most symbols of one form or word that a message spells out.
pub const LONGEST_FORM: usize = 40;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn backticks_cannot_end_their_span() {
        assert_eq!(markdown_code("`<b>``"), "``` `<b>`` ```");
        assert_eq!(markdown_block("```"), "````text\n```\n````");
    }

    #[test]
    fn a_long_list_is_cut_with_a_count() {
        let of = |count: usize| list((1..=count).map(|it| it.to_string()), 2);
        assert_eq!([1, 2, 3, 4].map(of), ["1", "1 and 2", "1, 2 and 3", "1, 2 and 2 more"]);
    }
}
