//! Directed graphs over dense node numbers, and their strongly connected components.

/// Adjacency lists in one array. A node's successors keep the order in which they were given.
#[derive(Debug)]
pub struct Graph {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

#[derive(Default)]
pub struct Edges(Vec<(u32, u32)>);

impl Edges {
    pub fn add(&mut self, from: usize, to: usize) {
        self.0.push((from as u32, to as u32));
    }

    pub fn into_graph(self, nodes: usize) -> Graph {
        let mut starts = vec![0; nodes + 1];
        for &(from, _) in &self.0 {
            starts[from as usize] += 1;
        }
        for node in 0..nodes {
            starts[node + 1] += starts[node];
        }
        let mut targets = vec![0; self.0.len()];
        for &(from, to) in self.0.iter().rev() {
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

    /// Visits each component after all those that it reaches (Tarjan, 1972).
    pub fn for_each_component(&self, mut visit: impl FnMut(&[usize])) {
        const UNSEEN: u32 = 0;
        const FINISHED: u32 = u32::MAX;
        let mut low = vec![UNSEEN; self.len()];
        let mut open = Vec::new();
        // A node, its next edge, and the height of `open` with the node on top.
        let mut calls: Vec<(usize, u32, u32)> = Vec::new();
        for root in 0..self.len() {
            let mut entering = (low[root] == UNSEEN).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    open.push(node);
                    low[node] = open.len() as u32;
                    calls.push((node, self.starts[node], low[node]));
                }
                let Some((node, edge, height)) = calls.last_mut() else { break };
                while *edge < self.starts[*node + 1] && entering.is_none() {
                    let target = self.targets[*edge as usize] as usize;
                    if low[target] == UNSEEN {
                        entering = Some(target);
                    } else {
                        low[*node] = low[*node].min(low[target]);
                        *edge += 1;
                    }
                }
                if entering.is_none() {
                    if low[*node] == *height {
                        let first = *height as usize - 1;
                        visit(&open[first..]);
                        open.drain(first..).for_each(|member| low[member] = FINISHED);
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
            members.iter().for_each(|&member| numbers[member] = next);
            next += 1;
        });
        numbers
    }
}
