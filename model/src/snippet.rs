//! Templates that completion offers, and texts to begin an empty file with.

use grammar_syntax::{Node, TextRange, line_end, line_start};

#[derive(Clone, Copy, Debug)]
pub struct Snippet {
    pub label: &'static str,
    pub description: &'static str,
    /// With tab stops as TextMate writes them.
    pub body: &'static str,
}

/// A small file that has no problem.
#[derive(Clone, Copy, Debug)]
pub struct Starter {
    /// It follows "Start with".
    pub noun: &'static str,
    pub text: &'static str,
}

/// Whether a template of several lines can follow `typed` without cutting a rule in two.
pub(crate) fn has_room(text: &str, typed: TextRange) -> bool {
    let end = usize::from(typed.end());
    let ends_line = text[end..line_end(text, end)].trim().is_empty();
    ends_line && !text[end..].trim_start().starts_with(['|', ';'])
}

/// The blanks before `typed`, if nothing else comes before it on its line.
pub(crate) fn indentation(text: &str, typed: TextRange) -> Option<&str> {
    let start = usize::from(typed.start());
    let before = text[line_start(text, start)..start].trim_start_matches('\u{feff}');
    before.trim().is_empty().then_some(before)
}

/// At the start of a line that is in no block and continues nothing.
pub fn can_start_definition(text: &str, root: Node, typed: TextRange) -> bool {
    let Some(indentation) = indentation(text, typed) else { return false };
    let earlier = root.nodes();
    let Some(above) = earlier.take_while(|node| node.range().start() < typed.start()).last() else {
        return true;
    };
    // The tree tells whether an indented word continues what is above, but not a word to come.
    let may_continue = typed.is_empty() && !indentation.is_empty();
    above.range().end() <= typed.start() && !may_continue
}
