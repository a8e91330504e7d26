//! Parses only the rules and declarations around an edit. In a large file, building the tree
//! would otherwise be most of what a keystroke costs.

use std::ops::Range;

use rowan::{GreenNode, TextRange, TextSize};

use super::HostLanguage;
use super::directives::{self, canonical_directive};
use super::parser::parse_fragment;
use crate::ast::Declaration;
use crate::{Change, Element, Node, Parse, SyntaxKind};

/// Children of the root that are parsed again.
struct Window {
    children: Range<usize>,
    /// The length of the changes within it, before and after.
    removed: TextSize,
    inserted: TextSize,
}

/// The same as [`super::parse`] of `new`, or `None` where that is not certain. `changes` lead from
/// `old_text` to `new`, and are in order.
pub fn reparse(old: &Parse, old_text: &str, new: &str, changes: &[Change]) -> Option<Parse> {
    let language = HostLanguage::detect(new);
    if !is_certain(old) || language != old.host_language {
        return None;
    }
    let children: Vec<_> = old.root().children().collect();
    let offset =
        |at: usize| children.get(at).map_or(TextSize::of(old_text), |it| it.range().start());
    let first_separator = children.iter().position(|it| it.kind() == SyntaxKind::Separator);
    let mut old_greens = old.green.children();
    let mut greens = Vec::with_capacity(children.len() + 2);
    // How far the two texts have been dealt with.
    let mut done = 0;
    let mut new_offset = TextSize::new(0);
    for Window { children: window, removed, inserted } in windows(&children, old_text, changes) {
        greens.extend(old_greens.by_ref().take(window.start - done).map(|it| it.to_owned()));
        new_offset += offset(window.start) - offset(done);
        let length = offset(window.end) - offset(window.start) - removed + inserted;
        let in_rules = first_separator.is_some_and(|at| at < window.start);
        let fragment = parse_fragment(&new[TextRange::at(new_offset, length)], language, in_rules);
        if !fits(&fragment, &children[window.clone()], children.get(window.end)) {
            return None;
        }
        greens.extend(fragment.green.children().map(|it| it.to_owned()));
        old_greens.by_ref().take(window.len()).for_each(drop);
        new_offset += length;
        done = window.end;
    }
    greens.extend(old_greens.map(|it| it.to_owned()));
    let green = GreenNode::new(old.green.kind(), greens);
    Some(Parse { green, errors: Vec::new(), reading: None, host_language: language })
        .filter(|parse| has_rule(parse.root()))
}

/// Each begins with a whole node before its changes, and ends before the first node after them.
fn windows(children: &[Element], old_text: &str, changes: &[Change]) -> Vec<Window> {
    // Without errors, nothing looks across the start of a node that begins its line.
    let is_boundary = |&at: &usize| matches!(children[at], Element::Node(node) if old_text[..node.range().start().into()].ends_with('\n'));
    let boundaries: Vec<_> = (0..children.len()).filter(is_boundary).collect();
    let mut windows = Vec::<Window>::new();
    for change in changes {
        let before =
            boundaries.partition_point(|&at| children[at].range().end() < change.old.start());
        let after =
            boundaries.partition_point(|&at| children[at].range().start() <= change.old.end());
        let start = boundaries[..before].last().copied().unwrap_or(0);
        let end = boundaries.get(after).copied().unwrap_or(children.len());
        let removed = change.old.len();
        let inserted = change.new_length;
        match windows.last_mut().filter(|last| start <= last.children.end) {
            Some(last) => {
                last.children.end = end;
                last.removed += removed;
                last.inserted += inserted;
            }
            None => windows.push(Window { children: start..end, removed, inserted }),
        }
    }
    windows
}

/// Whether `fragment` reads the same in place of `replaced`, with `next` after it.
fn fits(fragment: &Parse, replaced: &[Element], next: Option<&Element>) -> bool {
    is_certain(fragment)
        && separators(fragment.root().children()) == separators(replaced.iter().copied())
        // A rule without its semicolon would take a `%expect` that follows.
        && !(has_rule(fragment.root()) && next.is_some_and(|it| it.kind() != SyntaxKind::Rule))
}

/// An unknown directive takes any text without an error, even a `<` whose `>` is in a later rule.
fn is_certain(parse: &Parse) -> bool {
    let is_unknown =
        |it: &Declaration| directives::declaration(&canonical_directive(it.keyword.text)).is_none();
    let mut taken = parse.root().declarations().filter(is_unknown).flat_map(Declaration::arguments);
    parse.errors.is_empty()
        && taken.all(|it| !matches!(it.kind, SyntaxKind::Text | SyntaxKind::Equals))
}

fn has_rule(root: Node) -> bool {
    root.rules().next().is_some()
}

fn separators<'a>(elements: impl Iterator<Item = Element<'a>>) -> usize {
    elements.filter(|it| it.kind() == SyntaxKind::Separator).count()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::yacc::parse;

    #[test]
    fn it_gives_the_tree_of_a_whole_parse() {
        let text = "/* é */\n%{ a %}\n%token <t> A\n%left B\n%expect 1\n%define x\n%y z\n%%\na: b { c('}'); }\n | ;\n\n// d\nb: A = g();\n\
                    c: `'`\n%token Z;\n%expect 2;\nd: { `\n` } ;\ne[n]\n: { x } f ; f: ;\n%%\nend\n"
            .replace("`'`", "'`'");
        let pieces: Vec<_> = "%% %{ %} %token %prec %expect %x = f( a : | ; { } {} ' \" ` \\ /* */ /**/ // < > [ ] 1 è \n \n \t  g:".split(' ').collect();
        let old = parse(&text);
        let random = &mut fastrand::Rng::with_seed(1);
        let mut reused = 0;
        for _ in 0..80_000 {
            let mut starts: Vec<_> =
                (0..random.usize(1..=2)).map(|_| random.usize(..=text.len())).collect();
            starts.sort_unstable();
            let mut new = String::new();
            let mut changes = Vec::new();
            let mut done = 0;
            for start in starts {
                let start = text.floor_char_boundary(start.max(done));
                let end = text.floor_char_boundary(start + random.usize(..3) * random.usize(..8));
                let typed: String =
                    (0..random.usize(..3)).map(|_| *random.choice(&pieces).unwrap()).collect();
                new.extend([&text[done..start], &typed]);
                changes.push(Change {
                    old: crate::span(start, end),
                    new_length: TextSize::of(&typed),
                });
                done = end;
            }
            new += &text[done..];
            if random.bool() {
                changes = vec![Change::between(&text, &new)];
            }
            if let Some(quick) = reparse(&old, &text, &new, &changes) {
                let whole = parse(&new);
                assert!(quick.green == whole.green && whole.errors.is_empty(), "{new}");
                reused += 1;
            }
        }
        assert!(reused > 10_000, "{reused}");
    }
}
