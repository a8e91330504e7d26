//! Aldebaran's format for transition systems: `des (initial, transitions, states)`, and then one
//! `(from, label, to)` on each line.
//!
//! These files are generated and can be huge, so they are read into plain structs and not a tree.
//! The header's counts are only compared with what follows, and nothing is allocated by them.

mod write;

pub use self::write::{Step, Written, write};
use crate::{ErrorKind, SyntaxError, TextRange, is_blank, span};

/// A file in some other format would have one on every line.
const MOST_ERRORS: usize = 100;

/// mCRL2 ends a system in a stream with the first, and DOS ended a text with the second.
const END_MARKS: [char; 2] = ['\u{4}', '\u{1a}'];

/// The error for mCRL2's distributions, such as `0 1/3 1`, in the place of a state.
const PROBABILISTIC: &str = "Probabilistic transition systems are not supported.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number {
    pub value: u64,
    pub range: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub initial: Number,
    pub transitions: Number,
    pub states: Number,
    pub range: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    pub source: Number,
    /// Without its quotes.
    pub label: TextRange,
    pub target: Number,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Aldebaran {
    pub header: Option<Header>,
    pub transitions: Vec<Transition>,
    pub errors: Vec<SyntaxError>,
}

pub fn read(text: &str) -> Aldebaran {
    let text = text.trim_end_matches(|it| is_blank(it) || END_MARKS.contains(&it));
    let mut file = Aldebaran::default();
    let mut start = 0;
    let ends = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).chain([text.len()]);
    let lines = ends.map(|end| {
        let start = std::mem::replace(&mut start, end + 1);
        Piece { text: &text[start..end], start }.trimmed()
    });
    let mut lines = lines.filter(|it| !it.text.is_empty());
    let first = lines.next().unwrap_or(Piece { text: "", start: 0 });
    match header(first) {
        Ok(header) => file.header = Some(header),
        Err(error) => file.errors.push(error),
    }
    let mut line_count = 0;
    for line in lines {
        line_count += 1;
        match transition(line) {
            Ok(transition) => file.transitions.push(transition),
            Err(error) if file.errors.len() < MOST_ERRORS => file.errors.push(error),
            Err(_) => {
                file.errors
                    .push(line.error("Too many errors: the file is not read past this line."));
                return file;
            }
        }
    }
    file.check_counts(line_count);
    file
}

impl Aldebaran {
    fn check_counts(&mut self, line_count: u64) {
        let Some(Header { initial, transitions, states, .. }) = self.header else { return };
        if transitions.value != line_count {
            let declared = transitions.value;
            let plural = if transitions.value == 1 { "" } else { "s" };
            let message = format!(
                "The header declares {declared} transition{plural}, but the file has {line_count}."
            );
            self.errors
                .push(SyntaxError::new(transitions.range, message).with_kind(ErrorKind::Warning));
        }
        let used = self.transitions.iter().map(|it| it.source.value.max(it.target.value));
        let highest = used.fold(initial.value, u64::max);
        if highest >= states.value {
            let declared = states.value;
            let plural = if states.value == 1 { "" } else { "s" };
            let message = format!(
                "The header declares {declared} state{plural}, but state {highest} is used. \
                 States are numbered from 0."
            );
            self.errors.push(SyntaxError::new(states.range, message));
        }
    }
}

fn header(line: Piece) -> Result<Header, SyntaxError> {
    let malformed =
        || line.error("Expected the header `des (initial state, transitions, states)`.");
    line.text.get(..3).filter(|it| it.eq_ignore_ascii_case("des")).ok_or_else(malformed)?;
    let [initial, transitions, states] =
        line.part(3, line.text.len()).fields().ok_or_else(malformed)?;
    Ok(Header {
        initial: initial.state()?,
        transitions: transitions.number("the number of transitions")?,
        states: states.number("the number of states")?,
        range: line.range(),
    })
}

fn transition(line: Piece) -> Result<Transition, SyntaxError> {
    let [source, label, target] =
        line.fields().ok_or_else(|| line.error("Expected a transition `(from, label, to)`."))?;
    let length = label.text.len();
    let label = match label.text.as_bytes() {
        [] => return Err(line.error("This transition has no label.")),
        [b'"', .., b'"'] => span(label.start + 1, label.start + length - 1),
        [b'"', ..] => return Err(label.error("This label lacks its closing quote.")),
        _ => label.range(),
    };
    Ok(Transition { source: source.state()?, label, target: target.state()? })
}

/// Some text, and its offset in the file.
#[derive(Clone, Copy)]
struct Piece<'a> {
    text: &'a str,
    start: usize,
}

impl Piece<'_> {
    fn trimmed(self) -> Self {
        let rest = self.text.trim_start_matches(is_blank);
        let start = self.start + self.text.len() - rest.len();
        Piece { text: rest.trim_end_matches(is_blank), start }
    }

    fn part(self, from: usize, to: usize) -> Self {
        Piece { text: &self.text[from..to], start: self.start + from }.trimmed()
    }

    fn range(self) -> TextRange {
        span(self.start, self.start + self.text.len())
    }

    fn error(self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.range(), message)
    }

    /// The middle field may hold commas and unescaped quotes, so only the outer commas count.
    fn fields(self) -> Option<[Self; 3]> {
        let bytes @ [b'(', .., b')'] = self.text.as_bytes() else { return None };
        let first = bytes.iter().position(|&it| it == b',')?;
        let last = bytes.iter().rposition(|&it| it == b',').filter(|&it| it > first)?;
        Some([
            self.part(1, first),
            self.part(first + 1, last),
            self.part(last + 1, bytes.len() - 1),
        ])
    }

    fn number(self, what: &str) -> Result<Number, SyntaxError> {
        if self.text.is_empty() || !self.text.bytes().all(|it| it.is_ascii_digit()) {
            return Err(self.error(format!("Expected {what}, in digits.")));
        }
        let value = self.text.parse().map_err(|_| self.error("This number is too large."))?;
        Ok(Number { value, range: self.range() })
    }

    fn state(self) -> Result<Number, SyntaxError> {
        self.number("a state's number").map_err(|error| {
            match self.text.split_whitespace().nth(1).is_some_and(|it| it.contains('/')) {
                true => self.error(PROBABILISTIC).with_kind(ErrorKind::Unsupported),
                false => error,
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;

    fn triples(text: &str) -> Vec<(u64, &str, u64)> {
        let transitions = read(text).transitions.into_iter();
        transitions.map(|it| (it.source.value, &text[it.label], it.target.value)).collect()
    }

    fn errors(text: &str) -> String {
        let errors = read(text).errors.into_iter().map(|error| {
            let level = if error.is_warning() { "warning" } else { "error" };
            format!("{level} at {:?}: {}\n", &text[error.range], error.message)
        });
        errors.collect()
    }

    #[test]
    fn spacing_and_line_ends_are_free() {
        let text =
            "\u{feff}\n des(0,\t3 , 2)  \r\n( 0 ,a, 1)\r\r(1, \"f(x, \"y\")\" ,0)\n(1,\"\",1)";
        assert_eq!(triples(text), [(0, "a", 1), (1, "f(x, \"y\")", 0), (1, "", 1)]);
        assert_eq!(errors(text), "");
    }

    #[test]
    fn a_mark_may_end_the_file() {
        for mark in END_MARKS {
            assert_eq!(errors(&format!("des (0, 1, 1)\n(0, a, 0)\n{mark}\n")), "");
        }
    }

    #[test]
    fn each_fault_is_named_and_the_rest_is_read() {
        let text = "des (0, 9, 2)\n(0, a)\n(x, a, 1)\n(0, , 1)\n(0, \"a, 1)\n(0, a, 0 1/3 1)\n\
                    (0, a, 99999999999999999999)\n(0, a, 2)";
        assert_eq!(triples(text), [(0, "a", 2)]);
        expect![[r#"
            error at "(0, a)": Expected a transition `(from, label, to)`.
            error at "x": Expected a state's number, in digits.
            error at "(0, , 1)": This transition has no label.
            error at "\"a": This label lacks its closing quote.
            error at "0 1/3 1": Probabilistic transition systems are not supported.
            error at "99999999999999999999": This number is too large.
            warning at "9": The header declares 9 transitions, but the file has 7.
            error at "2": The header declares 2 states, but state 2 is used. States are numbered from 0.
            error at "": Expected the header `des (initial state, transitions, states)`.
            error at "0 1/2 1": Probabilistic transition systems are not supported.
        "#]].assert_eq(&(errors(text) + &errors("") + &errors("des (0 1/2 1, 0, 2)")));
    }

    #[test]
    fn the_header_may_claim_anything() {
        let text = "des (0, 1, 18446744073709551615)\n(0, a, 4000000000)";
        assert_eq!((triples(text), errors(text)), (vec![(0, "a", 4_000_000_000)], String::new()));
    }

    #[test]
    fn errors_are_capped() {
        assert_eq!(read(&"prose\n".repeat(1000)).errors.len(), MOST_ERRORS + 1);
    }

    #[test]
    fn any_text_is_survived_and_any_label_is_written_back() {
        let pieces = ["des", "(", ")", ",", "\"", " ", "0", "1/2", "é", "\\", "\u{feff}", "\n"];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let text: String =
                (0..random.usize(..12)).map(|_| pieces[random.usize(..12)]).collect();
            errors(&text);
            let written = write(0, 2, &[Step { source: 0, label: &text, target: 1 }]).text;
            assert_eq!(triples(&written), [(0, text.replace('\n', " ").as_str(), 1)]);
            assert_eq!(errors(&written), "");
        }
    }
}
