//! Places nodes on a grid. They begin in columns by their distance from the start, and then each
//! moves for as long as that shortens edges, or spares one a crossing or a way through a node.

use std::collections::{BTreeSet, VecDeque};

use kurbo::Point;

use super::Plan;

/// A round compares each edge with each node and edge. The larger the graph, the fewer rounds it
/// gets, so that no layout holds up a key.
const MOST_COMPARISONS: usize = 40_000;
const MOST_ROUNDS: usize = 8;
/// Half a window holds as many. A longer chain turns round at the edge.
const FEWEST_COLUMNS: usize = 5;

/// What each fault costs, where an edge between neighbouring columns costs 1.
const THROUGH_NODE: f64 = 3.0;
const CROSSING: f64 = 2.5;
const BACKWARDS: f64 = 1.2;
const UPRIGHT: f64 = 0.5;
const SLANTED: f64 = 0.1;

/// Rows count in halves, so that a node can stand between two of the next column.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Slot {
    column: i32,
    half_row: i32,
}

impl Slot {
    fn point(self) -> Point {
        Point::new(f64::from(self.column), f64::from(self.half_row) / 2.0)
    }

    fn collides_with(self, other: Slot) -> bool {
        self.column == other.column && (self.half_row - other.half_row).abs() < 2
    }

    /// Zero on the line through the two slots. The sign tells the side.
    fn side_of(self, [from, to]: [Slot; 2]) -> i32 {
        (to.column - from.column) * (self.half_row - from.half_row)
            - (to.half_row - from.half_row) * (self.column - from.column)
    }

    /// Whether a straight edge between `ends` would graze a node here.
    fn blocks(self, ends @ [from, to]: [Slot; 2]) -> bool {
        /// In columns, squared.
        const CLEARANCE: f64 = 0.08;
        let is_between = (self.column - from.column) * (self.column - to.column) <= 0
            && (self.half_row - from.half_row) * (self.half_row - to.half_row) <= 0;
        let area = f64::from(self.side_of(ends)) / 2.0;
        is_between && area * area < CLEARANCE * (to.point() - from.point()).hypot2()
    }
}

/// Edges that only touch do not.
fn cross(one: [Slot; 2], other: [Slot; 2]) -> bool {
    let parts = |[from, to]: [Slot; 2], by| from.side_of(by).signum() * to.side_of(by).signum() < 0;
    parts(one, other) && parts(other, one)
}

struct Grid {
    slots: Vec<Slot>,
    /// Joined nodes, with the one that is nearer to the start first.
    pairs: Vec<[usize; 2]>,
    depths: Vec<usize>,
    /// From a start. The other nodes give way to these.
    is_reached: Vec<bool>,
    columns: i32,
}

pub(super) fn arrange(plan: &Plan) -> Vec<Point> {
    let Search { order, depths, is_reached } = breadth_first(plan);
    let ends = plan.edges.iter().filter(|edge| edge.source != edge.target).map(|edge| {
        let mut pair = [edge.source, edge.target];
        pair.sort_by_key(|&node| (depths[node], node));
        pair
    });
    let pairs = Vec::from_iter(BTreeSet::from_iter(ends));
    let columns = (1.5 * (plan.nodes.len() as f64).sqrt()).ceil().max(FEWEST_COLUMNS as f64) as i32;
    let mut grid =
        Grid { slots: first_slots(&order, &depths, columns), pairs, depths, is_reached, columns };
    let comparisons = grid.pairs.len() * (grid.pairs.len() + order.len());
    for _ in 0..MOST_ROUNDS.min(MOST_COMPARISONS / comparisons.max(1)) {
        let mut has_improved = false;
        for &node in &order {
            has_improved |= grid.improve(node, order[0]);
        }
        if !has_improved {
            break;
        }
    }
    to_pixels(plan, &grid.slots)
}

struct Search {
    /// The nodes as they are found.
    order: Vec<usize>,
    /// For each node, its distance from a start.
    depths: Vec<usize>,
    is_reached: Vec<bool>,
}

fn breadth_first(plan: &Plan) -> Search {
    let count = plan.nodes.len();
    let mut targets = vec![Vec::new(); count];
    plan.edges.iter().for_each(|edge| targets[edge.source].push(edge.target));
    let mut depths = vec![None; count];
    let mut order = Vec::new();
    let mut is_reached = vec![false; count];
    let is_loose = |node: usize| {
        let is_joined = plan.edges.iter().any(|it| (it.source == node) != (it.target == node));
        !is_joined && !plan.nodes[node].is_start
    };
    let mut loose_columns = (0..FEWEST_COLUMNS).cycle();
    for root in (0..count).filter(|&node| plan.nodes[node].is_start).chain(0..count) {
        // What the start does not reach stands just before what it leads to.
        let ahead = targets[root].iter().filter_map(|&it| depths[it]).min();
        let ahead = ahead.filter(|_| !plan.nodes[root].is_start);
        let depth = match ahead {
            _ if depths[root].is_some() => continue,
            _ if is_loose(root) => loose_columns.next().unwrap_or(0),
            ahead => ahead.unwrap_or(0usize).saturating_sub(1),
        };
        let mut queue = VecDeque::from([(root, depth)]);
        while let Some((node, depth)) = queue.pop_front() {
            if depths[node].is_none() {
                depths[node] = Some(depth);
                is_reached[node] = plan.nodes[root].is_start;
                order.push(node);
                queue.extend(targets[node].iter().map(|&target| (target, depth + 1)));
            }
        }
    }
    Search { order, depths: depths.into_iter().flatten().collect(), is_reached }
}

/// Each band of columns runs the other way than the one above it.
fn first_slots(order: &[usize], depths: &[usize], columns: i32) -> Vec<Slot> {
    let mut layers = vec![Vec::new(); depths.iter().max().map_or(0, |deepest| deepest + 1)];
    order.iter().for_each(|&node| layers[depths[node]].push(node));
    let mut slots = vec![Slot::default(); order.len()];
    let mut top = 0;
    for (number, band) in layers.chunks(columns as usize).enumerate() {
        let height = band.iter().map(Vec::len).max().unwrap_or(0) as i32;
        for (step, layer) in (0..).zip(band) {
            let column = if number % 2 == 0 { step } else { columns - 1 - step };
            for (row, &node) in (0..).zip(layer) {
                slots[node] =
                    Slot { column, half_row: top + height - layer.len() as i32 + 2 * row };
            }
        }
        top += 2 * height;
    }
    slots
}

impl Grid {
    /// Moves `node` to the best slot nearby, where it may change places with another.
    /// The `start` stays in the first column, where reading begins.
    fn improve(&mut self, node: usize, start: usize) -> bool {
        let home = self.slots[node];
        let last_column = if node == start { 0 } else { self.columns - 1 };
        let mut best = None;
        let mut greatest_gain = 0.01;
        let cost_at_home = self.cost_around(&[node]);
        for column in (home.column - 2).max(0)..=(home.column + 2).min(last_column) {
            for half_row in home.half_row - 4..=home.half_row + 4 {
                let slot = Slot { column, half_row };
                let mut others = (0..self.slots.len()).filter(|&it| it != node);
                let rival = others.find(|&it| self.slots[it].collides_with(slot));
                if rival.is_some_and(|it| self.slots[it] != slot || it == start) {
                    continue;
                }
                let moved = Vec::from_iter([node].into_iter().chain(rival));
                let before = if rival.is_none() { cost_at_home } else { self.cost_around(&moved) };
                self.put(node, slot, rival);
                let gain = before - self.cost_around(&moved);
                self.put(node, home, rival);
                if gain > greatest_gain {
                    greatest_gain = gain;
                    best = Some((slot, rival));
                }
            }
        }
        best.map(|(slot, rival)| self.put(node, slot, rival)).is_some()
    }

    fn put(&mut self, node: usize, slot: Slot, rival: Option<usize>) {
        match rival {
            Some(rival) => self.slots.swap(node, rival),
            None => self.slots[node] = slot,
        }
    }

    fn ends(&self, [from, to]: [usize; 2]) -> [Slot; 2] {
        [self.slots[from], self.slots[to]]
    }

    /// The part of the cost that depends on where the `moved` nodes are.
    fn cost_around(&self, moved: &[usize]) -> f64 {
        let is_moved =
            |[from, to]: &[usize; 2]| moved.iter().any(|node| node == from || node == to);
        let mut cost = 0.0;
        for (place, pair) in self.pairs.iter().enumerate() {
            let ends = self.ends(*pair);
            let blocks =
                |&node: &usize| node != pair[0] && node != pair[1] && self.slots[node].blocks(ends);
            if !is_moved(pair) {
                cost += THROUGH_NODE * moved.iter().copied().filter(blocks).count() as f64;
                continue;
            }
            cost += THROUGH_NODE * (0..self.slots.len()).filter(blocks).count() as f64;
            let others = self.pairs.iter().enumerate();
            let crossed = others.filter(|&(other, pair)| {
                cross(ends, self.ends(*pair)) && (other > place || !is_moved(pair))
            });
            cost += CROSSING * crossed.count() as f64 + self.cost_of_course(*pair);
        }
        cost
    }

    fn cost_of_course(&self, [from, to]: [usize; 2]) -> f64 {
        let course = self.slots[to].point() - self.slots[from].point();
        let leads_on = self.depths[to] > self.depths[from];
        let is_in_first_band = self.depths[to] < self.columns as usize;
        let detour = match course.x {
            _ if !leads_on || !is_in_first_band => 0.0,
            ..0.0 => BACKWARDS,
            0.0 => UPRIGHT,
            _ => 0.0,
        };
        let slant = if course.y == 0.0 { 0.0 } else { SLANTED };
        let weight = if self.is_reached[from] && self.is_reached[to] { 1.0 } else { 0.5 };
        weight * (course.hypot() * course.hypot().sqrt() + detour + slant)
    }
}

/// Every length is a multiple of this, so that a file can keep it exactly.
const UNIT: f64 = grammar_syntax::native::layout::UNIT;

fn round_up(length: f64) -> f64 {
    (length / UNIT).ceil() * UNIT
}

/// Columns are as far apart as the labels between them need.
fn to_pixels(plan: &Plan, slots: &[Slot]) -> Vec<Point> {
    const LEAST_GAP: f64 = 70.0;
    const WIDEST_GAP: f64 = 260.0;
    let count = slots.iter().map(|slot| slot.column as usize + 1).max().unwrap_or(0);
    let mut widths = vec![0.0_f64; count];
    let mut gaps = vec![LEAST_GAP; count];
    for (node, slot) in plan.nodes.iter().zip(slots) {
        widths[slot.column as usize] = node.size.width.max(widths[slot.column as usize]);
    }
    // Where edges are many, several labels share a gap.
    let is_dense =
        plan.edges.iter().filter(|it| it.source != it.target).count() > 3 * plan.nodes.len() / 2;
    let leeway = if is_dense { 30.0 } else { 0.0 };
    for edge in &plan.edges {
        let [from, to] = [edge.source, edge.target].map(|node| slots[node].column as usize);
        if from.abs_diff(to) <= 1 {
            let wanted = edge.label.width + if edge.source == edge.target { -20.0 } else { 40.0 };
            // The label of a loop or an upright edge may stand on either side.
            let beside = if from == to {
                from.saturating_sub(1)..=from
            } else {
                from.min(to)..=from.min(to)
            };
            gaps[beside].iter_mut().for_each(|gap| *gap = wanted.clamp(*gap, WIDEST_GAP));
        }
    }
    let mut centres = vec![0.0];
    for column in 1..count {
        let pitch = (widths[column - 1] + widths[column]) / 2.0 + gaps[column - 1] + leeway;
        centres.push(centres[column - 1] + round_up(pitch));
    }
    let tallest = |heights: &mut dyn Iterator<Item = f64>| heights.fold(0.0, f64::max);
    let node_height = tallest(&mut plan.nodes.iter().map(|it| it.size.height + it.caption.height));
    let label_height = tallest(&mut plan.edges.iter().map(|edge| edge.label.height));
    let half_row = round_up((node_height + label_height.min(90.0) + 55.0 + leeway) / 2.0);
    let top = slots.iter().map(|slot| slot.half_row).min().unwrap_or(0);
    let pixels = |slot: &Slot| {
        Point::new(centres[slot.column as usize], f64::from(slot.half_row - top) * half_row)
    };
    slots.iter().map(pixels).collect()
}
