//! Shortens a message to what an editor shows at a glance.

use crate::diagnostic::DOT;

/// In characters. The hover has the rest.
pub const LONGEST_MESSAGE: usize = 240;

/// A quotation is cut to the first of these lengths at which two sentences fit, or else one.
const QUOTATION_LENGTHS: [usize; 4] = [90, 60, 40, 24];

pub fn abridged(message: &str) -> String {
    abridged_to(message, LONGEST_MESSAGE)
}

/// Leaves out the ends of long quotations, and then whole sentences from the end.
pub fn abridged_to(message: &str, most: usize) -> String {
    let fits = |text: &str| text.chars().count() <= most;
    if fits(message) {
        return message.to_owned();
    }
    let versions = QUOTATION_LENGTHS.map(|length| sentences(message, length));
    let first = |sentences: &[String], count: usize| {
        sentences[..count.min(sentences.len())].concat().trim_end().to_owned()
    };
    let chosen =
        [2, 1].into_iter().find_map(|count| versions.iter().find(|it| fits(&first(it, count))));
    let longest = chosen
        .and_then(|it| (1..=it.len()).rev().map(|count| first(it, count)).find(|text| fits(text)));
    longest.unwrap_or_else(|| message.chars().take(most - 1).chain(['…']).collect())
}

/// Each with the blank after it, and with no quotation longer than `length`.
fn sentences(message: &str, length: usize) -> Vec<String> {
    let mut sentences = Vec::new();
    let mut sentence = String::new();
    let pieces: Vec<_> = message.split('`').collect();
    for (at, piece) in pieces.iter().enumerate() {
        let is_closed = at + 1 < pieces.len();
        if at % 2 == 1 {
            sentence += &format!("`{}{}", excerpt(piece, length), if is_closed { "`" } else { "" });
            continue;
        }
        for part in piece.split_inclusive(". ") {
            sentence += part;
            if part.ends_with(". ") {
                sentences.push(std::mem::take(&mut sentence));
            }
        }
    }
    sentences.push(sentence);
    sentences
}

/// The words around the dot, or else the first ones.
fn excerpt(quotation: &str, length: usize) -> String {
    let words: Vec<_> = quotation.split(' ').collect();
    let dot = words.iter().position(|&word| word == DOT);
    let mut kept = 0..words.len();
    let mut total = quotation.chars().count();
    // The dot, the word before it and the token after it always stay.
    let core = dot.map_or(0..1, |dot| dot.saturating_sub(1)..words.len().min(dot + 2));
    while total > length && kept != core {
        let dropped = match core.start - kept.start > kept.end - core.end {
            true => kept.next(),
            false => kept.next_back(),
        };
        total -= dropped.map_or(0, |at| words[at].chars().count() + 1);
    }
    let gap = |is_cut: bool| is_cut.then_some("…");
    let shown = gap(kept.start > 0).into_iter().chain(words[kept.clone()].iter().copied());
    shown.chain(gap(kept.end < words.len())).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_example_keeps_its_dot_and_the_last_sentences_go() {
        let form = format!("{}• x {}", "before ".repeat(30), "after ".repeat(30));
        let message = format!("On `x`: `{form}` is odd. It shifts. {}", "More words. ".repeat(20));
        let short = abridged(&message);
        assert!(short.starts_with("On `x`: `… before"), "{short}");
        assert!(short.contains("before • x after") && short.contains("…` is odd. It shifts."));
        assert!(short.ends_with("words.") && short.chars().count() <= LONGEST_MESSAGE);
    }

    #[test]
    fn a_quotation_is_not_cut_for_a_sentence_that_goes_anyway() {
        let first = format!("It is `{}• x`.", "word ".repeat(12));
        assert_eq!(abridged(&format!("{first} {}.", "Long ".repeat(60))), first);
    }

    #[test]
    fn any_text_fits_and_a_short_one_stays() {
        for text in ["é".repeat(999), "`".repeat(999), format!("`{}", "a. ".repeat(999))] {
            assert!(abridged(&text).chars().count() <= LONGEST_MESSAGE);
        }
        assert_eq!(abridged("It is `a. b`. "), "It is `a. b`. ");
    }
}
