//! JFLAP files: the XML of versions 4 to 7 (`.jff`) and of version 8 (`.jflap`).
//!
//! They are read as JFLAP reads them, with a warning wherever an author is likely to mean something
//! else. Unlike the other dialects this one gives plain values, each with its element's range.

mod decor;
pub mod edit;
mod grammar;
mod labels;
mod layout;
mod machine;
mod regex;
mod signs;
#[cfg(test)]
mod tests;
mod write;
mod xml;

use std::ops::RangeInclusive;

use kurbo::Point;
use roxmltree::Node;

pub use self::write::{caveats, write};
use crate::TextRange;

#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    /// `None` if a problem keeps the whole file from being read.
    pub content: Option<Content>,
    /// The element that says what the file holds.
    pub heading: TextRange,
    pub problems: Vec<Problem>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    Finite(Machine),
    /// A file does not say how it accepts. Without a final state it does so by empty stack.
    Pushdown(Machine),
    Grammar(Grammar),
    /// In postfix order.
    Regex(Vec<RegexPart>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Machine {
    /// Their names differ, and at most one is initial.
    pub states: Vec<State>,
    pub transitions: Vec<Transition>,
    /// What the stack starts as.
    pub bottom: Option<String>,
    pub notes: Vec<Note>,
}

/// Text that stands anywhere in the drawing.
#[derive(Clone, Debug, PartialEq)]
pub struct Note {
    pub text: String,
    /// Its upper left corner.
    pub place: Point,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct State {
    pub name: String,
    pub is_initial: bool,
    pub is_final: bool,
    pub place: Option<Point>,
    /// Free text below the state.
    pub label: Option<String>,
    /// The opening tag.
    pub range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transition {
    /// Places among the states.
    pub source: usize,
    pub target: usize,
    pub input: Input,
    /// The top comes first in both.
    pub pop: Vec<String>,
    pub push: Vec<String>,
    /// The elements of its label.
    pub range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// Its letters are read one after another.
    Word(Vec<String>),
    Range(RangeInclusive<char>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Grammar {
    pub start: String,
    pub productions: Vec<Production>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Production {
    /// It holds a variable.
    pub left: Vec<Symbol>,
    pub right: Vec<Symbol>,
    pub left_range: TextRange,
    pub right_range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub is_variable: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RegexPart {
    Letter(String),
    EmptyWord,
    EmptyLanguage,
    Union,
    Concat,
    Star,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub kind: ProblemKind,
    pub range: TextRange,
    pub message: String,
    pub fix: Option<Fix>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    Malformed,
    /// The XML could take any amount of memory or stack, so it is not read.
    Unbounded,
    /// A kind of JFLAP file that we do not read.
    Unsupported,
    /// JFLAP's reading is unlikely to be the author's.
    Misleading,
    /// There is no initial state, or JFLAP starts elsewhere than the author is likely to think.
    Start,
    /// The file leaves something open, and we chose.
    Assumed,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub range: TextRange,
    pub text: String,
}

impl Problem {
    fn new(kind: ProblemKind, range: TextRange, message: impl Into<String>) -> Self {
        Problem { kind, range, message: message.into(), fix: None }
    }

    fn malformed(range: TextRange, message: impl Into<String>) -> Self {
        Problem::new(ProblemKind::Malformed, range, message)
    }

    fn misleading(range: TextRange, message: impl Into<String>) -> Self {
        Problem::new(ProblemKind::Misleading, range, message)
    }
}

pub fn read(text: &str) -> Reading {
    let mut reading =
        Reading { content: None, heading: TextRange::default(), problems: Vec::new() };
    match xml::parse(text).and_then(|document| content(document.root_element(), &mut reading)) {
        Ok(content) => reading.content = Some(content),
        Err(problem) => reading.problems.push(problem),
    }
    reading.problems.sort_by_key(|it| it.range.start());
    reading
}

/// The schema of a file.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Version {
    UpToSeven,
    Eight,
}

/// Where a file has its content.
struct Frame<'a, 't> {
    version: Version,
    body: Node<'a, 't>,
    kind: String,
    heading: TextRange,
}

fn frame<'a, 't>(root: Node<'a, 't>) -> Result<Frame<'a, 't>, Problem> {
    if !root.has_tag_name("structure") {
        let message = format!(
            "This is no JFLAP file: its root element is `<{}>`, not `<structure>`.",
            root.tag_name().name()
        );
        return Err(Problem::malformed(xml::opening_tag(root), message));
    }
    if !root.has_attribute("type") {
        let heading = xml::required(root, "type")?;
        let body = xml::child(root, "automaton").unwrap_or(root);
        let kind = xml::text(heading).trim().to_owned();
        return Ok(Frame { version: Version::UpToSeven, body, kind, heading: xml::range(heading) });
    }
    let is_frame = |it: &&str| *it == "editor_panel" || it.ends_with("_graph");
    let inner = |it: &Node<'_, '_>| it.attribute("type").filter(is_frame).is_some();
    let frames =
        std::iter::successors(Some(root), |&it| xml::child(it, "structure").filter(|_| inner(&it)));
    let body = frames.last().unwrap_or(root);
    let kind = body.attribute("type").unwrap_or_default().to_owned();
    Ok(Frame { version: Version::Eight, body, kind, heading: xml::opening_tag(body) })
}

fn content(root: Node, reading: &mut Reading) -> Result<Content, Problem> {
    let Frame { version, body, kind, heading } = frame(root)?;
    reading.heading = heading;
    let problems = &mut reading.problems;
    Ok(match &*kind {
        "fa" | "fsa" => Content::Finite(machine::finite(body, version, heading, problems)),
        "pda" => Content::Pushdown(machine::pushdown(body, version, heading, problems)),
        "grammar" => Content::Grammar(grammar::read(body, version, heading, problems)?),
        "re" | "regex" => Content::Regex(regex::read(body, version, problems)?),
        _ => return Err(unsupported(&kind, heading)),
    })
}

fn unsupported(kind: &str, range: TextRange) -> Problem {
    let what = match kind {
        "turing" | "turingbb" | "block_tm" => "a Turing machine",
        "mealy" | "mealy_machine" => "a Mealy machine",
        "moore" | "moore_machine" => "a Moore machine",
        "lsystem" => "an L-system",
        _ => "a structure",
    };
    let message = format!(
        "This file holds {what} (type `{kind}`), which is not supported. Finite automata, pushdown automata, grammars and regular expressions are."
    );
    Problem::new(ProblemKind::Unsupported, range, message)
}
