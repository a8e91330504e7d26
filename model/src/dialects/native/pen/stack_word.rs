//! Textbooks push `AZ0` for `A Z0`. This finds the symbols in such a word.

/// `known` are the stack symbols that the automaton has so far.
pub(super) fn symbols<'a>(word: &'a str, known: &[&str]) -> Vec<&'a str> {
    let mut symbols = Vec::new();
    let mut rest = word;
    while !rest.is_empty() {
        let (symbol, after) = rest.split_at(first_length(rest, known));
        symbols.push(symbol);
        rest = after;
    }
    symbols.retain(|symbol| known.contains(symbol) || !["ε", "ϵ", "λ"].contains(symbol));
    let is_all_known = symbols.iter().all(|symbol| known.contains(symbol));
    if !is_all_known && is_name(word, known) { vec![word] } else { symbols }
}

/// In bytes. It is a known symbol, or else one character, with its index and primes if a letter.
fn first_length(word: &str, known: &[&str]) -> usize {
    let first = word.chars().next().unwrap_or_default();
    let tail = &word[first.len_utf8()..];
    let begins_known = |text: &str| known.iter().any(|symbol| text.starts_with(symbol));
    let is_decorated = first.is_alphabetic() && !begins_known(tail);
    let is_decoration = |it: char| is_decorated && (it.is_numeric() || "_'".contains(it));
    let plain = word.len() - tail.trim_start_matches(is_decoration).len();
    let starts = known.iter().filter(|symbol| word.starts_with(**symbol));
    starts.map(|symbol| symbol.len()).fold(plain, usize::max)
}

/// `open` is one symbol. So is `CLOSE`, where another has a name like `OPEN`.
fn is_name(word: &str, known: &[&str]) -> bool {
    let is_spelt_out = |text: &str| text.chars().filter(|it| it.is_alphabetic()).count() > 1;
    let is_plain_word = word.chars().count() > 2 && word.chars().skip(1).all(char::is_lowercase);
    let is_identifier = word.chars().all(|it| it.is_alphanumeric() || it == '_');
    is_plain_word || is_identifier && known.iter().any(|symbol| is_spelt_out(symbol))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_word_is_split_as_a_textbook_means_it() {
        let cases = [
            ("AZ", "Z", "A Z"),
            ("(Z", "Z", "( Z"),
            ("AZ0", "Z0", "A Z0"),
            ("0Z0", "Z0", "0 Z0"),
            ("X0", "X 0", "X 0"),
            ("01Z", "", "0 1 Z"),
            ("Z1A'", "Z", "Z1 A'"),
            ("εZ", "Z", "Z"),
            ("aab", "a b", "a a b"),
            ("open", "Z", "open"),
            ("CLOSE", "OPEN", "CLOSE"),
            ("OPENZ", "OPEN Z", "OPEN Z"),
        ];
        for (word, known, expected) in cases {
            let known: Vec<_> = known.split_whitespace().collect();
            assert_eq!(super::symbols(word, &known).join(" "), expected);
        }
    }
}
