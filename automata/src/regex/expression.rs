//! Regular expressions as a flat list of nodes, so that no traversal needs recursion.

use std::ops::RangeInclusive;

use index_vec::{IndexVec, define_index_type};
use smol_str::SmolStr;

define_index_type! { pub struct NodeId = u32; }

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// ∅
    Nothing,
    /// ε
    EmptyWord,
    Symbol(SmolStr),
    /// Any one character of these ranges.
    Class(Vec<RangeInclusive<char>>),
    Concat(NodeId, NodeId),
    Union(NodeId, NodeId),
    /// Without `most`, any number of times from `least` on.
    Repeat {
        operand: NodeId,
        least: u32,
        most: Option<u32>,
    },
}

impl Node {
    pub fn star(operand: NodeId) -> Self {
        Node::Repeat { operand, least: 0, most: None }
    }
}

/// Each node comes after its operands, and the last is the root. Without nodes it is ∅.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Regex {
    pub(super) nodes: IndexVec<NodeId, Node>,
}

impl Regex {
    pub fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node)
    }

    pub fn nodes(&self) -> &IndexVec<NodeId, Node> {
        &self.nodes
    }

    /// The subexpression at `root`. It keeps all earlier nodes, so their symbols stay in its
    /// alphabet.
    pub fn part(&self, root: NodeId) -> Regex {
        Regex { nodes: self.nodes[..=root].to_owned() }
    }

    pub fn root(&self) -> Option<NodeId> {
        self.nodes.indices().next_back()
    }
}
