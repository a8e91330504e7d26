//! Places nodes on a grid. They begin in columns by their distance from the start, and then each
//! moves for as long as that shortens edges, or spares one a crossing or a way through a node.

use std::collections::{BTreeSet, VecDeque};

use kurbo::{Line, ParamCurveNearest, Point, Rect, Size, Vec2};

use super::Plan;

/// With more, the first columns stay: the search is cubic.
const MOST_IMPROVED: usize = 60;
const MOST_PAIRS_IMPROVED: usize = 180;
const MOST_ROUNDS: usize = 8;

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
    // Half a window holds five. A longer chain turns round at the edge.
    let columns = (1.5 * (plan.nodes.len() as f64).sqrt()).ceil().max(5.0) as i32;
    let mut grid =
        Grid { slots: first_slots(&order, &depths, columns), pairs, depths, is_reached, columns };
    if order.len() <= MOST_IMPROVED && grid.pairs.len() <= MOST_PAIRS_IMPROVED {
        for _ in 0..MOST_ROUNDS {
            if order.iter().filter(|&&node| grid.improve(node, order[0])).count() == 0 {
                break;
            }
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
    for root in (0..count).filter(|&node| plan.nodes[node].is_start).chain(0..count) {
        // What the start does not reach stands just before what it leads to.
        let ahead = targets[root].iter().filter_map(|&it| depths[it]).min();
        let depth =
            ahead.filter(|_| !plan.nodes[root].is_start).unwrap_or(0usize).saturating_sub(1);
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
        for column in (home.column - 2).max(0)..=(home.column + 2).min(last_column) {
            for half_row in home.half_row - 4..=home.half_row + 4 {
                let slot = Slot { column, half_row };
                let mut others = (0..self.slots.len()).filter(|&it| it != node);
                let rival = others.find(|&it| self.slots[it].collides_with(slot));
                if rival.is_some_and(|it| self.slots[it] != slot || it == start) {
                    continue;
                }
                let moved = Vec::from_iter([node].into_iter().chain(rival));
                let before = self.cost_around(&moved);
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

    fn line(&self, [from, to]: [usize; 2]) -> Line {
        Line::new(self.slots[from].point(), self.slots[to].point())
    }

    /// The part of the cost that depends on where the `moved` nodes are.
    fn cost_around(&self, moved: &[usize]) -> f64 {
        let is_moved = |pair: &[usize; 2]| pair.iter().any(|node| moved.contains(node));
        let mut cost = 0.0;
        for (place, pair) in self.pairs.iter().enumerate() {
            let line = self.line(*pair);
            let blocks = |node: &usize| {
                !pair.contains(node)
                    && line.nearest(self.slots[*node].point(), 0.0).distance_sq < 0.08
            };
            if !is_moved(pair) {
                cost += THROUGH_NODE * moved.iter().copied().filter(blocks).count() as f64;
                continue;
            }
            cost += THROUGH_NODE * (0..self.slots.len()).filter(blocks).count() as f64;
            let others = self.pairs.iter().enumerate();
            let crossed = others.filter(|&(other, ends)| {
                (other > place || !is_moved(ends)) && crosses(line, self.line(*ends))
            });
            cost += CROSSING * crossed.count() as f64 + self.cost_of_course(*pair);
        }
        cost
    }

    fn cost_of_course(&self, pair @ [from, to]: [usize; 2]) -> f64 {
        let line = self.line(pair);
        let course = line.p1 - line.p0;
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

/// Lines that only touch do not.
pub(super) fn crosses(one: Line, other: Line) -> bool {
    let parts = |line: Line, by: Line| {
        let side = |point: Point| (by.p1 - by.p0).cross(point - by.p0);
        side(line.p0) * side(line.p1) < 0.0
    };
    parts(one, other) && parts(other, one)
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

/// The nodes that have places stay. Each other gets a free one near its neighbours.
pub(super) fn fill_in(plan: &Plan) -> Vec<Point> {
    const STEP: Vec2 = Vec2::new(120.0, 100.0);
    const CLEARANCE: Size = Size::new(50.0, 45.0);
    let mut places: Vec<_> = plan.nodes.iter().map(|node| node.place).collect();
    for node in 0..places.len() {
        if places[node].is_some() {
            continue;
        }
        let ends = plan.edges.iter().map(|edge| [edge.source, edge.target]);
        let joined = ends.filter(|ends| ends.contains(&node)).flatten();
        let neighbours: Vec<_> = joined.filter_map(|other| places[other]).collect();
        let origin =
            neighbours.first().or(places.iter().flatten().last()).copied().unwrap_or_default();
        let is_free = |&place: &Point| {
            let room = Rect::from_center_size(place, plan.nodes[node].size + 2.0 * CLEARANCE);
            let mut taken = places.iter().zip(&plan.nodes);
            !taken.any(|(at, other)| {
                at.is_some_and(|at| Rect::from_center_size(at, other.size).overlaps(room))
            })
        };
        let length = |place: &Point| {
            neighbours.iter().chain([&origin]).map(|it| it.distance(*place)).sum::<f64>()
        };
        let around = |reach: i32| {
            let steps = move || (-reach..=reach).rev().map(f64::from);
            steps()
                .flat_map(move |x| steps().map(move |y| origin + Vec2::new(x * STEP.x, y * STEP.y)))
        };
        let nearest =
            |reach| around(reach).filter(is_free).min_by(|a, b| length(a).total_cmp(&length(b)));
        places[node] = (1..).find_map(nearest);
    }
    places.into_iter().flatten().collect()
}
