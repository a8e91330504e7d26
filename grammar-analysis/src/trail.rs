//! The paths that a search has tried, stored as a tree so that they share their beginnings.

/// A path is known by the index of its last step. Indices grow in the order of discovery, so a
/// priority queue can use them to break ties.
pub(crate) struct Trail<T> {
    nodes: Vec<Node<T>>,
}

struct Node<T> {
    step: T,
    previous: Option<usize>,
}

impl<T: Copy> Trail<T> {
    pub fn new() -> Self {
        Trail { nodes: Vec::new() }
    }

    /// Adds the path that takes `step` after `previous`, and returns its index.
    pub fn push(&mut self, previous: Option<usize>, step: T) -> usize {
        self.nodes.push(Node { step, previous });
        self.nodes.len() - 1
    }

    pub fn step(&self, index: usize) -> T {
        self.nodes[index].step
    }

    /// The steps of a path, from its last to its first. `None` is the empty path.
    pub fn backwards(&self, last: Option<usize>) -> impl Iterator<Item = T> {
        let indices = std::iter::successors(last, |&index| self.nodes[index].previous);
        indices.map(|index| self.step(index))
    }

    /// The steps of a path, from its first to its last.
    pub fn path(&self, last: Option<usize>) -> Vec<T> {
        let mut path: Vec<_> = self.backwards(last).collect();
        path.reverse();
        path
    }
}
