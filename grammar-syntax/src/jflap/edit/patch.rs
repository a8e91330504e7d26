//! Small changes to XML, which leave its comments, its indentation and all else as they are.

use std::ops::Range;

use roxmltree::Node;

use crate::jflap::xml;

#[derive(Default)]
pub(super) struct Patch(Vec<(Range<usize>, String)>);

/// As written, where a line may end in `&#13;`.
fn blanks_before<'t>(element: Node<'_, 't>) -> &'t str {
    let before = &element.document().input_text()[..element.range().start];
    let gap = &before[before.rfind('>').map_or(0, |at| at + 1)..];
    if gap.replace("&#13;", "").trim().is_empty() { gap } else { "" }
}

impl Patch {
    pub fn apply(mut self, text: &str) -> String {
        self.0.sort_by_key(|(range, _)| (range.start, range.end));
        let mut result = String::new();
        let mut done = 0;
        for (range, new) in self.0 {
            // What lies within a removed element has gone with it.
            if range.start >= done {
                result.extend([&text[done..range.start], &new]);
                done = range.end;
            }
        }
        result + &text[done..]
    }

    pub fn remove(&mut self, element: Node) {
        let range = element.range();
        self.0.push((range.start - blanks_before(element).len()..range.end, String::new()));
    }

    /// Gives `parent` a child `tag` with this text, in place of the one that it has.
    pub fn set(&mut self, parent: Node, tag: &str, text: &str) {
        match xml::child(parent, tag) {
            Some(old) => self.0.push((old.range(), xml::element(tag, text))),
            None => self.append(parent, &[xml::element(tag, text)]),
        }
    }

    pub fn set_attribute(&mut self, element: Node, name: &str, value: &str) {
        let written = format!("{name}=\"{}\"", xml::escape(value));
        let end_of_name = element.range().start + "<".len() + element.tag_name().name().len();
        self.0.push(match element.attribute_node(name) {
            Some(old) => (old.range(), written),
            None => (end_of_name..end_of_name, format!(" {written}")),
        });
    }

    pub fn insert_after(&mut self, sibling: Node, lines: &[String]) {
        let end = sibling.range().end;
        self.0.push((end..end, indented(lines, blanks_before(sibling))));
    }

    /// Call it at most once for an empty `parent`, since it rewrites the end of that element.
    pub fn append(&mut self, parent: Node, lines: &[String]) {
        if let Some(last) = parent.last_element_child() {
            return self.insert_after(last, lines);
        }
        if lines.is_empty() {
            return;
        }
        let outer = blanks_before(parent);
        let inner = if outer.is_empty() { String::new() } else { format!("{outer}\t") };
        let whole = parent.range();
        let written = &parent.document().input_text()[whole.clone()];
        let tag = parent.tag_name().name();
        let kept = match written.strip_suffix("/>") {
            Some(opening) => format!("{opening}>"),
            None => {
                let content = &written[..written.rfind("</").unwrap_or(0)];
                content[..content.rfind('>').map_or(0, |at| at + 1)].to_owned()
            }
        };
        self.0.push((whole, format!("{kept}{}{outer}</{tag}>", indented(lines, &inner))));
    }
}

/// A file without line breaks gets none.
fn indented(lines: &[String], margin: &str) -> String {
    let lines = lines.iter().map(|line| if margin.is_empty() { line.trim_start() } else { line });
    lines.flat_map(|line| [margin, line]).collect()
}
