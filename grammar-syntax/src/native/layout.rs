//! The comment in which a block keeps the places of its states, such as `// layout: p 0,0  q 12,0`.
//! As a comment it has no say in the automaton: a name that is no state is passed over.

use kurbo::Point;

use super::{automaton_name, automaton_words, name_of};
use crate::{Node, SyntaxKind, TextRange, TextSize, Token};

const OPENER: &str = "// layout:";
/// In pixels. Whole numbers of it keep the line short, and line the states up.
pub const UNIT: f64 = 10.0;
const LONGEST_LINE: usize = 90;

pub struct Entry {
    pub state: String,
    /// Of the name.
    pub range: TextRange,
    pub place: Point,
}

/// `None` for any other comment, even one that begins alike.
fn read(comment: Token) -> Option<(TextRange, Vec<Entry>)> {
    let list = comment.text.strip_prefix(OPENER).filter(|_| comment.kind == SyntaxKind::Comment)?;
    let start = comment.range.start() + TextSize::of(OPENER);
    let words = automaton_words(list);
    let (triples @ [.., [.., last]], []) = words.as_chunks::<3>() else { return None };
    let length = |word: &Token| word.text.parse::<i16>().ok().map(|it| f64::from(it) * UNIT);
    let entries = triples.iter().map(|[name, x, y]| {
        let place = Point::new(length(x)?, length(y)?);
        Some(Entry { state: name_of(*name).into_owned(), range: name.range + start, place })
    });
    Some((
        TextRange::new(comment.range.start(), start + last.range.end()),
        entries.collect::<Option<_>>()?,
    ))
}

/// What a comment says besides places.
pub fn prose(comment: Token<'_>) -> Option<&str> {
    let Some((range, _)) = read(comment) else { return Some(comment.text) };
    Some(comment.text[range.len().into()..].trim_start_matches([' ', '\t', ',']))
        .filter(|it| !it.is_empty())
}

/// Each with its range, which leaves out a comment that the user has put after it.
pub fn comments(block: Node) -> Vec<(TextRange, Vec<Entry>)> {
    let mut found = Vec::new();
    block.for_each_token(&mut |token| found.extend(read(token)));
    found
}

pub fn lines(places: &[(String, Point)]) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for (state, place) in places {
        let [x, y] = [place.x, place.y].map(|it| (it / UNIT).round() as i16);
        let entry = format!("{} {x},{y}", automaton_name(state));
        match lines.last_mut().filter(|line| line.len() + entry.len() < LONGEST_LINE) {
            Some(line) => line.extend(["  ", &entry]),
            None => lines.push(format!("{OPENER} {entry}")),
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::native::parse;

    fn read(comment: &str) -> Vec<(String, Point)> {
        let tree = parse(&format!("nfa N {{\n  start p\n  {comment}\n}}"));
        let all = comments(tree.root()).into_iter().flat_map(|(_, entries)| entries);
        all.map(|entry| (entry.state, entry.place)).collect()
    }

    #[test]
    fn any_name_comes_back() {
        let names = ["p", "7", "{p,q}", "a, b", "//", "->", "ε", "it's", "#"].repeat(4);
        let places = (0..).map(|it| Point::new(f64::from(it) * 10.0, -30.0));
        let places: Vec<_> = names.into_iter().map(str::to_owned).zip(places).collect();
        assert!(lines(&places).len() > 1);
        assert_eq!(read(&lines(&places).join("\n")), places);
    }

    #[test]
    fn prose_is_left_alone() {
        assert_eq!(read("// layout: as in class"), []);
        assert_eq!(read("// layout: p 1,2 and more"), []);
    }
}
