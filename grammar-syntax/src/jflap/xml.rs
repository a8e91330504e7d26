//! The XML beneath: parsing within limits, finding elements, and escaping.

use roxmltree::{Document, Error, Node};

use super::{Problem, ProblemKind};
use crate::{TextRange, line_end, span};

pub(super) const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?>"#;

/// JFLAP 8 nests six elements deep, and a little more in the blocks of a Turing machine.
const DEEPEST_NESTING: usize = 64;

pub(super) fn parse(text: &str) -> Result<Document<'_>, Problem> {
    // A document type is refused, and with it every entity that could expand.
    let document = Document::parse(text).map_err(|error| match error {
        Error::DtdDetected => Problem { kind: ProblemKind::Unbounded, ..explain(text, &error) },
        _ => explain(text, &error),
    })?;
    let too_deep = |it: &Node| it.is_element() && it.ancestors().nth(DEEPEST_NESTING + 1).is_some();
    if let Some(node) = document.descendants().find(too_deep) {
        let message = format!("Elements are nested more than {DEEPEST_NESTING} deep.");
        return Err(Problem::new(ProblemKind::Unbounded, opening_tag(node), message));
    }
    Ok(document)
}

fn explain(text: &str, error: &Error) -> Problem {
    let (start, message) = match error {
        Error::DtdDetected => (
            text.find("<!DOCTYPE").unwrap_or(0),
            "A JFLAP file has no `<!DOCTYPE`, and the entities that one defines are not expanded."
                .to_owned(),
        ),
        Error::NoRootNode => (0, "This is no JFLAP file: it has no `<structure>`.".to_owned()),
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => (
            text.trim_end().char_indices().next_back().map_or(0, |(last, _)| last),
            "The file ends before its XML elements are closed.".to_owned(),
        ),
        _ => {
            let place = error.pos();
            let line: usize =
                text.split_inclusive('\n').take(place.row as usize - 1).map(str::len).sum();
            let column: usize =
                text[line..].chars().take(place.col as usize - 1).map(char::len_utf8).sum();
            let cause = error.to_string().replace(&format!(" at {place}"), "");
            (line + column, format!("This is not well-formed XML: {cause}."))
        }
    };
    let line = &text[start..line_end(text, start)];
    Problem::malformed(span(start, start + line.find('>').map_or(line.len(), |at| at + 1)), message)
}

pub(super) fn children<'a, 't>(
    parent: Node<'a, 't>,
    tag: &str,
) -> impl Iterator<Item = Node<'a, 't>> {
    parent.children().filter(move |it| it.is_element() && it.tag_name().name() == tag)
}

pub(super) fn child<'a, 't>(parent: Node<'a, 't>, tag: &str) -> Option<Node<'a, 't>> {
    children(parent, tag).next()
}

pub(super) fn required<'a, 't>(parent: Node<'a, 't>, tag: &str) -> Result<Node<'a, 't>, Problem> {
    child(parent, tag).ok_or_else(|| {
        let message = format!("This `<{}>` has no `<{tag}>`.", parent.tag_name().name());
        Problem::malformed(opening_tag(parent), message)
    })
}

/// The elements in JFLAP 8's `<structure>` of that type.
pub(super) fn members<'a, 't>(
    parent: Node<'a, 't>,
    kind: &str,
) -> impl Iterator<Item = Node<'a, 't>> {
    let parts = children(parent, "structure").filter(move |it| it.attribute("type") == Some(kind));
    parts.flat_map(|it| it.children()).filter(Node::is_element)
}

/// A comment may stand in the middle of it.
pub(super) fn text(element: Node) -> String {
    element.children().filter(Node::is_text).filter_map(|it| it.text()).collect()
}

pub(super) fn range(element: Node) -> TextRange {
    span(element.range().start, element.range().end)
}

pub(super) fn opening_tag(element: Node) -> TextRange {
    let whole = element.range();
    span(whole.start, element.first_child().map_or(whole.end, |it| it.range().start))
}

/// Whether XML can hold it, and Java counts it as one character.
pub(super) fn is_writable(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{fffd}')
}

/// For text and attributes alike.
pub(super) fn escape(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '"' => "&quot;".to_owned(),
        '\t' | '\n' | '\r' => format!("&#{};", u32::from(character)),
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER.to_string(),
        _ => character.to_string(),
    });
    escaped.collect()
}

pub(super) fn element(tag: &str, text: &str) -> String {
    if text.is_empty() { format!("<{tag}/>") } else { format!("<{tag}>{}</{tag}>", escape(text)) }
}
