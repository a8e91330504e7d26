//! Directed graphs over dense node numbers, and their strongly connected components.

/// Adjacency lists in one array. A node's successors keep the order in which they were given.
#[derive(Debug)]
pub struct Graph {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

/// Collects the edges of a [`Graph`], in any order.
#[derive(Default)]
pub struct Edges {
    edges: Vec<Edge>,
}

#[derive(Clone, Copy)]
struct Edge {
    from: u32,
    to: u32,
}

/// What the recursive form of Tarjan's algorithm would keep on the call stack.
struct Call {
    node: usize,
    next_edge: u32,
    /// The height of the stack of open nodes, with `node` on top.
    height: u32,
}

impl Edges {
    pub(crate) fn with_capacity(count: usize) -> Self {
        Edges { edges: Vec::with_capacity(count) }
    }

    pub fn add(&mut self, from: usize, to: usize) {
        self.edges.push(Edge { from: from as u32, to: to as u32 });
    }

    pub fn into_graph(self, nodes: usize) -> Graph {
        let mut starts = vec![0; nodes + 1];
        for &Edge { from, .. } in &self.edges {
            starts[from as usize] += 1;
        }
        for node in 0..nodes {
            starts[node + 1] += starts[node];
        }
        let mut targets = vec![0; self.edges.len()];
        for &Edge { from, to } in self.edges.iter().rev() {
            starts[from as usize] -= 1;
            targets[starts[from as usize] as usize] = to;
        }
        Graph { starts, targets }
    }
}

impl Graph {
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn successors(&self, node: usize) -> impl ExactSizeIterator<Item = usize> {
        let range = self.starts[node] as usize..self.starts[node + 1] as usize;
        self.targets[range].iter().map(|&target| target as usize)
    }

    /// For each node, whether a path leads to it from `root`. The empty path counts.
    pub fn reachable(&self, root: usize) -> Vec<bool> {
        let mut is_reached = vec![false; self.len()];
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_reached[node], true) {
                pending.extend(self.successors(node));
            }
        }
        is_reached
    }

    /// Visits each component after all those that it reaches, in linear time (Tarjan, 1972).
    pub fn for_each_component(&self, mut visit: impl FnMut(&[usize])) {
        const UNSEEN: u32 = 0;
        const FINISHED: u32 = u32::MAX;
        // For an open node, the least height in `open` that it is known to reach.
        let mut low = vec![UNSEEN; self.len()];
        let mut open = Vec::new();
        let mut calls = Vec::new();
        for root in 0..self.len() {
            let mut entering = (low[root] == UNSEEN).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    open.push(node);
                    low[node] = open.len() as u32;
                    calls.push(Call { node, next_edge: self.starts[node], height: low[node] });
                }
                let Some(Call { node, next_edge, height }) = calls.last_mut() else { break };
                let mut lowest = low[*node];
                for &target in &self.targets[*next_edge as usize..self.starts[*node + 1] as usize] {
                    if low[target as usize] == UNSEEN {
                        entering = Some(target as usize);
                        break;
                    }
                    lowest = lowest.min(low[target as usize]);
                    *next_edge += 1;
                }
                low[*node] = lowest;
                if entering.is_none() {
                    if low[*node] == *height {
                        let first = *height as usize - 1;
                        visit(&open[first..]);
                        for member in open.drain(first..) {
                            low[member] = FINISHED;
                        }
                    }
                    calls.pop();
                }
            }
        }
    }

    /// For each node, the number of its component. No edge leads to a higher number.
    pub fn component_numbers(&self) -> Vec<usize> {
        let mut numbers = vec![0; self.len()];
        let mut next = 0;
        self.for_each_component(|members| {
            for &member in members {
                numbers[member] = next;
            }
            next += 1;
        });
        numbers
    }
}
