//! A large system of inclusions between sets of tokens, and its least solution.
//!
//! In an LR automaton, most sets include just one other, and so equal it. Those are set aside as
//! they are added, and only the rest is handed to [`SetPool::propagate`].

use index_vec::{IndexVec, define_index_type};

use crate::graph::Edges;
use crate::set_pool::{SetId, SetPool};

define_index_type! { pub(crate) struct Node = u32; }

/// It includes nothing, so it also stands for "none yet".
const NOTHING: Node = Node::from_raw_unchecked(0);

pub(crate) struct Inclusions {
    /// The first that each node was said to include.
    first_sources: IndexVec<Node, Node>,
    /// All the others.
    further: Vec<Inclusion>,
    /// The node that stands for a known set, or [`NOTHING`].
    constants: IndexVec<SetId, Node>,
}

struct Inclusion {
    node: Node,
    source: Node,
}

impl Inclusions {
    /// With room for so many nodes, and as many inclusions again.
    pub fn with_capacity(nodes: usize) -> Self {
        let mut first_sources = IndexVec::with_capacity(nodes);
        first_sources.push(NOTHING);
        Inclusions { first_sources, further: Vec::with_capacity(nodes), constants: IndexVec::new() }
    }

    /// Returns the first of `count` new nodes.
    pub fn add_nodes(&mut self, count: usize) -> Node {
        let first = self.first_sources.next_idx();
        self.first_sources.resize(first.index() + count, NOTHING);
        first
    }

    #[inline]
    pub fn include(&mut self, node: Node, source: Node) {
        let first = &mut self.first_sources[node];
        if *first == NOTHING {
            *first = source;
        } else if *first != source {
            self.further.push(Inclusion { node, source });
        }
    }

    pub fn include_set(&mut self, node: Node, set: SetId) {
        if set == SetPool::EMPTY {
            return;
        }
        if self.constants.len() <= set.index() {
            self.constants.resize(set.index() + 1, NOTHING);
        }
        if self.constants[set] == NOTHING {
            self.constants[set] = self.add_nodes(1);
        }
        self.include(node, self.constants[set]);
    }

    pub fn solve(self, pool: &mut SetPool) -> IndexVec<Node, SetId> {
        let mut junctions = Junctions::new(self.first_sources.len());
        for (set, &node) in self.constants.iter_enumerated().filter(|(_, it)| **it != NOTHING) {
            junctions.add(node, set);
        }
        let constant_count = junctions.nodes.len();
        for inclusion in &self.further {
            junctions.add(inclusion.node, SetPool::EMPTY);
        }
        junctions.spread_along(&self.first_sources);

        let number = |node: Node| junctions.numbers[node] as usize;
        let mut edges = Edges::with_capacity(junctions.nodes.len() + self.further.len());
        for &node in &junctions.nodes[constant_count..] {
            edges.add(number(node), number(self.first_sources[node]));
        }
        for Inclusion { node, source } in self.further {
            edges.add(number(node), number(source));
        }
        let mut sets = junctions.sets;
        pool.propagate(&edges.into_graph(sets.len()), &mut sets);
        junctions.numbers.iter().map(|&number| sets[number as usize]).collect()
    }
}

/// The nodes that do not just equal another: the constants, and those that include several.
struct Junctions {
    nodes: Vec<Node>,
    /// What each holds before it includes anything.
    sets: Vec<SetId>,
    /// For every node, the index of the junction that it equals.
    numbers: IndexVec<Node, u32>,
}

impl Junctions {
    const UNKNOWN: u32 = u32::MAX;

    fn new(node_count: usize) -> Self {
        let numbers = index_vec::index_vec![Self::UNKNOWN; node_count];
        let mut junctions = Junctions { nodes: Vec::new(), sets: Vec::new(), numbers };
        junctions.add(NOTHING, SetPool::EMPTY);
        junctions
    }

    fn add(&mut self, node: Node, set: SetId) {
        if self.numbers[node] == Self::UNKNOWN {
            self.numbers[node] = self.nodes.len() as u32;
            self.nodes.push(node);
            self.sets.push(set);
        }
    }

    /// Gives every other node the number of the junction that its chain of sources ends in.
    fn spread_along(&mut self, sources: &IndexVec<Node, Node>) {
        let empty = self.numbers[NOTHING];
        let mut chain = Vec::new();
        for (first, &source) in sources.iter_enumerated() {
            if self.numbers[first] != Self::UNKNOWN {
                continue;
            }
            // A chain that runs into itself has no tokens coming in, so this number is right then.
            self.numbers[first] = empty;
            let mut node = source;
            while self.numbers[node] == Self::UNKNOWN {
                self.numbers[node] = empty;
                chain.push(node);
                node = sources[node];
            }
            self.numbers[first] = self.numbers[node];
            while let Some(link) = chain.pop() {
                self.numbers[link] = self.numbers[node];
            }
        }
    }
}
