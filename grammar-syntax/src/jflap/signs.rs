//! What each symbol of a regular expression stands for.
//!
//! JFLAP's editor takes `!` for the empty word. Its conversion of an automaton writes other signs:
//! `λ` or `ε`, as the preferences say, and for the empty language `ø` (7) or `∅` (8).

use roxmltree::Node;

use super::labels::{self, Alphabet};
use super::{Problem, Version, xml};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Sign {
    Letter(String),
    EmptyWord,
    EmptyLanguage,
    Union,
    Star,
    Open,
    Close,
}

/// What some version of JFLAP does not take as a letter. JFLAP 8 skips blanks and refuses angle
/// brackets. In the automaton that JFLAP 7 makes of an expression, `[` begins a range.
pub(super) const RESERVED: [char; 13] =
    ['+', '*', '(', ')', '!', 'λ', 'ε', 'ø', '∅', ' ', '<', '>', '['];

pub(super) fn read(
    body: Node,
    element: Node,
    version: Version,
    problems: &mut Vec<Problem>,
) -> Vec<Sign> {
    let alphabet = Alphabet::new(body, version, &["input_alph"]);
    let symbols = alphabet.split(&xml::text(element));
    let reader = SignReader {
        alphabet,
        version,
        is_single: symbols.len() == 1,
        is_from_first_release: is_from_first_release(element),
    };
    let signs: Vec<_> = symbols.iter().map(|symbol| reader.sign(symbol)).collect();
    let expression = WrittenRegex { element, reader, symbols: &symbols, signs: &signs };
    problems.extend(expression.doubts());
    signs
}

/// Sentential 0.1.0 wrote the letters `λ`, `ε`, `ø` and `∅` as they are, and its files keep their
/// meaning. They have exactly these lines, whereas JFLAP and later releases add a comment.
fn is_from_first_release(element: Node) -> bool {
    let text = element.document().input_text();
    let expression = format!("\t{}", &text[element.range()]);
    text.lines().eq([
        xml::DECLARATION,
        "<structure>",
        "\t<type>re</type>",
        &expression,
        "</structure>",
    ])
}

struct SignReader {
    alphabet: Alphabet,
    version: Version,
    /// Whether one symbol is the whole expression.
    is_single: bool,
    is_from_first_release: bool,
}

impl SignReader {
    fn sign(&self, symbol: &str) -> Sign {
        let is_declared = self.alphabet.contains(symbol);
        // JFLAP 8 declares every letter, and its preferences offer other brackets for grouping.
        let may_group = !is_declared && !self.alphabet.is_empty();
        match symbol {
            "+" => Sign::Union,
            "*" => Sign::Star,
            "(" => Sign::Open,
            ")" => Sign::Close,
            "!" => Sign::EmptyWord,
            _ if self.is_from_first_release => Sign::Letter(symbol.to_owned()),
            "[" | "<" | "{" if may_group => Sign::Open,
            "]" | ">" | "}" if may_group => Sign::Close,
            "λ" | "ε" if !is_declared => Sign::EmptyWord,
            "∅" | "{}" => Sign::EmptyLanguage,
            "ø" if self.is_single && !is_declared => Sign::EmptyLanguage,
            _ => Sign::Letter(symbol.to_owned()),
        }
    }
}

struct WrittenRegex<'a, 't> {
    element: Node<'a, 't>,
    reader: SignReader,
    symbols: &'a [String],
    signs: &'a [Sign],
}

impl WrittenRegex<'_, '_> {
    fn has_letter(&self, letter: &str) -> bool {
        self.signs.iter().any(|sign| matches!(sign, Sign::Letter(name) if name == letter))
    }

    fn warn(&self, message: impl Into<String>) -> Problem {
        Problem::misleading(xml::range(self.element), message)
    }

    fn warn_and_replace(&self, message: impl Into<String>, old: &str, new: &str) -> Problem {
        let title = match new {
            "" => "Remove the blanks".to_owned(),
            _ => format!("Write `{new}` for `{old}`"),
        };
        let fix = labels::rewrite(self.element, title, &self.symbols.concat().replace(old, new));
        Problem { fix: Some(fix), ..self.warn(message) }
    }

    fn doubts(&self) -> Vec<Problem> {
        let mut doubts = Vec::new();
        if self.has_letter("|") {
            let message = "JFLAP reads `|` as a letter. Its sign for union is `+`.";
            doubts.push(self.warn_and_replace(message, "|", "+"));
        }
        if ["[", "-", "]"].iter().all(|letter| self.has_letter(letter)) {
            doubts.push(self.warn("JFLAP has no classes: it reads `[`, `-` and `]` as letters."));
        }
        doubts.extend(self.empty_word_as_letter());
        doubts.extend(self.doubtful_empty_language());
        if let Some(blank) = self.symbols.iter().find(|symbol| symbol.trim().is_empty()) {
            doubts.push(self.warn_and_replace("JFLAP reads a blank as a symbol.", blank, ""));
        }
        if self.joins_exclamation_mark() {
            doubts.push(self.warn("JFLAP refuses `!`, the empty word, in a concatenation."));
        }
        doubts
    }

    fn empty_word_as_letter(&self) -> Option<Problem> {
        let mut signs = labels::EMPTY_WORD_SIGNS.into_iter().map(String::from);
        let sign = signs.find(|sign| self.has_letter(sign))?;
        let message = if self.reader.alphabet.contains(&sign) {
            format!("`{sign}` is a letter, since the alphabet has it. The empty word is `!`.")
        } else if sign == "λ" || sign == "ε" {
            format!(
                "`{sign}` is read as a letter, since Sentential 0.1.0 wrote this file and meant one. JFLAP may take it for the empty word."
            )
        } else {
            format!("JFLAP reads `{sign}` as a letter. Its sign for the empty word is `!`.")
        };
        Some(self.warn_and_replace(message, &sign, "!"))
    }

    fn doubtful_empty_language(&self) -> Option<Problem> {
        if self.reader.is_from_first_release {
            let sign = ["ø", "∅"].into_iter().find(|sign| self.has_letter(sign))?;
            return Some(self.warn(format!(
                "`{sign}` is read as a letter, since Sentential 0.1.0 wrote this file and meant one. In JFLAP's own files it can be the empty language."
            )));
        }
        if self.has_letter("ø") {
            let message = "JFLAP reads `ø` as a letter here. It is the empty language only as the whole expression.";
            return Some(self.warn_and_replace(message, "ø", "∅"));
        }
        let is_typed = self.reader.version == Version::UpToSeven
            && self.symbols.iter().any(|symbol| symbol == "∅");
        is_typed.then(|| {
            self.warn("`∅` is read as the empty language, but JFLAP 7 takes it for a letter.")
        })
    }

    fn joins_exclamation_mark(&self) -> bool {
        (1..self.signs.len()).any(|right| {
            let left = right - 1;
            let is_concatenation = !matches!(self.signs[left], Sign::Open | Sign::Union)
                && !matches!(self.signs[right], Sign::Close | Sign::Union | Sign::Star);
            is_concatenation && (self.symbols[left] == "!" || self.symbols[right] == "!")
        })
    }
}
