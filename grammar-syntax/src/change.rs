//! Where a text has changed, and which part of its tree is different afterwards.

use crate::ast::Rule;
use crate::{Element, Node, Parse, SyntaxKind, TextRange, TextSize, span};

/// A range of an old text, and the length of what a new text has in its place.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub old: TextRange,
    pub new_length: TextSize,
}

/// What a change has altered in a tree. All else stands where [`Change::moved`] puts it.
#[derive(Clone, Copy, Debug)]
pub enum Extent<'a> {
    /// Blanks, comments or the text of actions.
    Layout,
    /// Also the alternatives of this rule of the new tree.
    Rule(Rule<'a>),
}

impl Change {
    /// All between the start and the end that the texts have in common.
    pub fn between(old: &str, new: &str) -> Self {
        // Whole blocks are compared far faster than bytes.
        const BLOCK: usize = 256;
        let old = old.as_bytes();
        let new = new.as_bytes();
        let equal = |pairs: &mut dyn Iterator<Item = (&[u8], &[u8])>| {
            pairs.take_while(|(a, b)| a == b).count() * BLOCK
        };
        let mut start = equal(&mut old.chunks_exact(BLOCK).zip(new.chunks_exact(BLOCK)));
        start += old[start..].iter().zip(&new[start..]).take_while(|(a, b)| a == b).count();
        let old_rest = &old[start..];
        let new_rest = &new[start..];
        let mut kept = equal(&mut old_rest.rchunks_exact(BLOCK).zip(new_rest.rchunks_exact(BLOCK)));
        let old_end = old_rest[..old_rest.len() - kept].iter().rev();
        let new_end = new_rest[..new_rest.len() - kept].iter().rev();
        kept += old_end.zip(new_end).take_while(|(a, b)| a == b).count();
        Change {
            old: span(start, old.len() - kept),
            new_length: span(start, new.len() - kept).len(),
        }
    }

    /// Where `range` stands in the new text. What is typed at either end of it stays outside, and
    /// an empty range sticks to the text before it. It means nothing for an end inside the change.
    pub fn moved(self, range: TextRange) -> TextRange {
        if range.end() <= self.old.start() {
            return range;
        }
        let shifted =
            |offset: TextSize| offset.max(self.old.end()) - self.old.len() + self.new_length;
        let start =
            if range.start() < self.old.end() { range.start() } else { shifted(range.start()) };
        TextRange::empty(shifted(range.end())).cover_offset(start)
    }

    /// What differs between the trees before and after. `None` if that is more than an [`Extent`] can
    /// say, or if a tree has errors.
    pub fn extent<'a>(self, old: &Parse, new: &'a Parse) -> Option<Extent<'a>> {
        if !old.errors.is_empty() || !new.errors.is_empty() {
            return None;
        }
        let mut extent = Extent::Layout;
        let mut new_elements = new.root().elements();
        for element in old.root().elements() {
            let new_element = new_elements.next()?;
            if !self.keeps(old.root(), element, new_element) {
                let [old_rule, new_rule] = [Rule::of(element)?, Rule::of(new_element)?];
                let head_end = old_rule.alternatives().next()?.opener.end();
                let keeps_head = head_end <= self.old.start()
                    && old_rule.range().start() == new_rule.range().start();
                if !keeps_head || !matches!(extent, Extent::Layout) {
                    return None;
                }
                extent = Extent::Rule(Rule::of(new_element)?);
            }
        }
        new_elements.next().is_none().then_some(extent)
    }

    /// This and the next tell whether `new` is `old` at the place where the change has put it.
    fn keeps_children(self, old: Node, new: Node) -> bool {
        let mut new_elements = new.elements();
        let is_kept =
            |element| new_elements.next().is_some_and(|new| self.keeps(old, element, new));
        old.elements().all(is_kept) && new_elements.next().is_none()
    }

    fn keeps(self, parent: Node, old: Element, new: Element) -> bool {
        if self.moved(old.range()) != new.range() || old.kind() != new.kind() {
            return false;
        }
        match (old, new) {
            (Element::Node(old), Element::Node(new)) => {
                let is_untouched = old.range().intersect(self.old).is_none();
                is_untouched && old.is_shared_with(new) || self.keeps_children(old, new)
            }
            (Element::Token(old), Element::Token(new)) => {
                let is_host_code = matches!(
                    (parent.kind(), old.kind),
                    (SyntaxKind::Alternative, SyntaxKind::Code)
                        | (_, SyntaxKind::Prologue | SyntaxKind::Epilogue)
                );
                is_host_code || old.text == new.text
            }
            _ => false,
        }
    }
}
