//! The label of a pushdown automaton's arrow, as textbooks and JFLAP write it.

use crate::wording::code;

/// Between what is popped and what is pushed: Hopcroft and Ullman's, Sipser's, and JFLAP's.
const DIVIDERS: [&str; 4] = ["/", "->", "→", ";"];

/// What it reads, pops and pushes, without the blanks around each.
pub(crate) fn stack_move(label: &str) -> Result<[&str; 3], String> {
    let label = label.trim();
    if label.is_empty() {
        return Ok([""; 3]);
    }
    let parts = split(label, &[","]).and_then(|(input, rest)| {
        // Linz puts a comma there too.
        let (pop, push) = split(rest, &DIVIDERS).or_else(|| split(rest, &[","]))?;
        Some([input, pop, push].map(str::trim))
    });
    let parts @ [_, pop, push] = parts.ok_or_else(|| {
        format!(
            "{} does not say what to read, pop and push. Write it like `a, Z / A Z`, with `ε` for nothing.",
            code(label)
        )
    })?;
    let is_stray = |sign: &&str| [pop, push].iter().any(|part| split(part, &[sign]).is_some());
    match signs().find(is_stray) {
        Some(sign) => Err(format!(
            "{} has a {} too many. As a symbol, it is written `'{sign}'`.",
            code(label),
            code(sign)
        )),
        None => Ok(parts),
    }
}

fn signs() -> impl Iterator<Item = &'static str> {
    DIVIDERS.into_iter().chain([","])
}

/// Whether it needs quotes as a part of a label.
pub(crate) fn has_sign(text: &str) -> bool {
    signs().any(|sign| text.contains(sign))
}

/// At the first of `signs` that is not in quotes.
fn split<'a>(text: &'a str, signs: &[&str]) -> Option<(&'a str, &'a str)> {
    let mut quote = None;
    let mut previous = ' ';
    for (at, character) in text.char_indices() {
        let (before, rest) = text.split_at(at);
        match quote {
            Some(open) if character == open && previous != '\\' => quote = None,
            Some(_) => {}
            None if matches!(character, '\'' | '"')
                && matches!(previous, ' ' | ',')
                && rest[1..].contains(character) =>
            {
                quote = Some(character);
            }
            None => {
                if let Some(after) = signs.iter().find_map(|sign| rest.strip_prefix(sign)) {
                    return Some((before, after));
                }
            }
        }
        previous = character;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::stack_move;

    #[test]
    fn each_textbook_is_understood() {
        for label in ["a, Z / A Z", "a,Z->A Z", "a, Z → A Z", "a, Z; A Z", "a, Z, A Z"] {
            assert_eq!(stack_move(label), Ok(["a", "Z", "A Z"]), "{label}");
        }
        assert_eq!(stack_move("',', '/' / A'"), Ok(["','", "'/'", "A'"]));
        assert_eq!(stack_move("a,/"), Ok(["a", "", ""]));
        assert!(stack_move("a").is_err() && stack_move("a, Z").is_err());
    }

    #[test]
    fn a_sign_that_may_be_a_symbol_is_refused() {
        for label in [",, Z / AZ", "a, / ; Z", "a, Z / A, Z"] {
            assert!(stack_move(label).unwrap_err().contains("too many"), "{label}");
        }
        assert_eq!(stack_move("/, Z / Z"), Ok(["/", "Z", "Z"]));
    }
}
