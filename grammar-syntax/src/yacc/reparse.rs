//! Parses only the rules and declarations around an edit. In a large file, building the tree
//! would otherwise be most of what a keystroke costs.

use std::ops::Range;

use rowan::GreenNode;

use super::HostLanguage;
use super::parser::parse_fragment;
use crate::{Element, Node, Parse, SyntaxKind};

/// The same as [`super::parse`] of `new`, or `None` where that is not certain.
pub fn reparse(old: &Parse, old_text: &str, new: &str) -> Option<Parse> {
    let language = HostLanguage::detect(new);
    if !old.errors.is_empty() || language != HostLanguage::detect(old_text) {
        return None;
    }
    let edit = changed(old_text.as_bytes(), new.as_bytes());
    // Without errors, nothing looks across the start of a node that begins its line.
    let children: Vec<_> = old.root().children().collect();
    let boundaries = || {
        let nodes = children.iter().enumerate().filter_map(|(at, it)| {
            if let Element::Node(node) = it { Some((at, *node)) } else { None }
        });
        nodes.filter(|(_, node)| old_text[..node.range().start().into()].ends_with('\n'))
    };
    let first =
        boundaries().take_while(|(_, node)| usize::from(node.range().end()) < edit.start).last();
    let next = boundaries().find(|(_, node)| usize::from(node.range().start()) > edit.end);
    let offset = |(at, node): (usize, Node)| (at, usize::from(node.range().start()));
    let (from, start) = first.map_or((0, 0), offset);
    let (to, old_end) = next.map_or((children.len(), old_text.len()), offset);

    let in_rules = separators(&children[..from]) > 0;
    let fragment =
        parse_fragment(&new[start..old_end + new.len() - old_text.len()], language, in_rules);
    let has_rule = |root: Node| root.nodes().any(|node| node.kind() == SyntaxKind::Rule);
    let is_same = fragment.errors.is_empty()
        && separators(&fragment.root().children().collect::<Vec<_>>()) == separators(&children[from..to])
        // A rule without its semicolon would take a `%expect` that follows.
        && !(has_rule(fragment.root()) && next.is_some_and(|(_, node)| node.kind() != SyntaxKind::Rule));
    let replacement = fragment.green.children().map(|child| child.to_owned());
    let green: GreenNode = is_same.then(|| old.green.splice_children(from..to, replacement))?;
    Some(Parse { green, errors: Vec::new(), reading: None }).filter(|parse| has_rule(parse.root()))
}

fn separators(elements: &[Element]) -> usize {
    elements
        .iter()
        .filter(|it| matches!(it, Element::Token(token) if token.kind == SyntaxKind::Separator))
        .count()
}

/// The range of `old` that `new` replaces.
fn changed(old: &[u8], new: &[u8]) -> Range<usize> {
    // Whole blocks are compared far faster than bytes.
    const BLOCK: usize = 64;
    let equal = |pairs: &mut dyn Iterator<Item = (&[u8], &[u8])>| {
        pairs.take_while(|(a, b)| a == b).count() * BLOCK
    };
    let mut start = equal(&mut old.chunks_exact(BLOCK).zip(new.chunks_exact(BLOCK)));
    start += old[start..].iter().zip(&new[start..]).take_while(|(a, b)| a == b).count();
    let old_rest = &old[start..];
    let new_rest = &new[start..];
    let mut kept = equal(&mut old_rest.rchunks_exact(BLOCK).zip(new_rest.rchunks_exact(BLOCK)));
    let from_the_end = old_rest.iter().rev().zip(new_rest.iter().rev());
    kept += from_the_end.skip(kept).take_while(|(a, b)| a == b).count();
    start..old.len() - kept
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
        for _ in 0..50_000 {
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let end = text.floor_char_boundary(start + random.usize(..3) * random.usize(..8));
            let typed: String =
                (0..random.usize(..3)).map(|_| *random.choice(&pieces).unwrap()).collect();
            let new = [&text[..start], &typed, &text[end..]].concat();
            if let Some(quick) = reparse(&old, &text, &new) {
                let whole = parse(&new);
                assert!(quick.green == whole.green && whole.errors.is_empty(), "{new}");
                reused += 1;
            }
        }
        assert!(reused > 10_000, "{reused}");
    }
}
