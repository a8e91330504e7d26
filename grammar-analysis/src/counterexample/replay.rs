//! Builds the two trees from the steps of a successful search, which itself builds none.

use crate::derivation::leaves;
use crate::lr::{ItemId, Items};
use crate::{Derivation, Event, Facts, GaveUp, Symbol};

/// A move of both parsers, or of the one on the given side.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Read(Symbol),
    /// The last tree is the symbol that the innermost production waits for.
    Attach(usize),
    /// The last tree follows the dot of this item, and what precedes the dot vanishes.
    Project(usize, ItemId),
    /// The whole tree follows the dot of this item, and what precedes the dot is input.
    Enclose(usize, ItemId),
    /// The symbol that the innermost production waits for derives the empty word.
    Vanish(usize),
}

pub(super) fn replay(
    facts: Facts,
    items: &Items,
    innermost: [ItemId; 2],
    steps: &[Step],
) -> Result<[Derivation; 2], GaveUp> {
    let mut trees = innermost.map(|item| {
        let mut tree = Builder { items, events: vec![Event::Dot], open: Vec::new(), last_tree: 0 };
        tree.open(item, leaves(items.before(item)).collect(), item);
        tree
    });
    for &step in steps {
        match step {
            Step::Read(symbol) => {
                for tree in &mut trees {
                    tree.last_tree = tree.events.len();
                    tree.events.push(Event::Leaf(symbol));
                }
            }
            Step::Attach(side) => trees[side].advance(),
            Step::Project(side, item) => {
                let mut before = Vec::new();
                facts.vanish(items.before(item), &mut before)?;
                trees[side].open(item, before, item + 1);
            }
            Step::Enclose(side, item) => {
                trees[side].open(item, leaves(items.before(item)).collect(), item + 1)
            }
            Step::Vanish(side) => {
                let tree = &mut trees[side];
                let expected = tree.open.last().and_then(|node| items.next(node.item));
                facts.vanish(expected.as_slice(), &mut tree.events)?;
                tree.advance();
            }
        }
        if trees.iter().any(|tree| tree.events.len() > Derivation::MAX_EVENTS) {
            return Err(GaveUp);
        }
    }
    Ok(trees.map(|tree| Derivation(tree.events)))
}

struct Builder<'a> {
    items: &'a Items,
    events: Vec<Event>,
    /// The productions in progress, with the innermost last.
    open: Vec<OpenNode>,
    /// Where the tree that was finished last begins.
    last_tree: usize,
}

struct OpenNode {
    item: ItemId,
    /// The index of its [`Event::Open`].
    start: usize,
}

impl Builder<'_> {
    /// Opens the production of `item` around `before` and the last tree, and goes on at `resume`.
    fn open(&mut self, item: ItemId, before: Vec<Event>, resume: ItemId) {
        let opening = [Event::Open(self.items.production(item))].into_iter().chain(before);
        self.events.splice(self.last_tree..self.last_tree, opening);
        self.resume(resume, self.last_tree);
    }

    fn advance(&mut self) {
        if let Some(OpenNode { item, start }) = self.open.pop() {
            self.resume(item + 1, start);
        }
    }

    fn resume(&mut self, item: ItemId, start: usize) {
        if self.items.next(item).is_some() {
            self.open.push(OpenNode { item, start });
        } else {
            self.events.push(Event::Close);
            self.last_tree = start;
        }
    }
}
