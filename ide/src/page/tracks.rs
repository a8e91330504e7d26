//! Lays out railroad diagrams as graphs with fixed places, so that they have DOT like any other.
//! Lengths are in points, and `y` grows downwards.

use unicode_width::UnicodeWidthStr;

use super::Cell;
use super::graph::{Edge, Graph, Placement, Shape};

const LETTER: f32 = 7.2;
const HALF_HEIGHT: f32 = 12.0;
const GAP: f32 = 10.0;
const RADIUS: f32 = 9.0;

pub(crate) enum Track {
    Stop(Cell, Shape),
    Sequence(Vec<Track>),
    Choice(Vec<Track>),
    /// The way forwards, and the way back.
    Loop(Box<[Track; 2]>),
}

/// The main line runs [`HALF_HEIGHT`] below the top, and `depth` above the bottom.
struct Size {
    width: f32,
    depth: f32,
}

/// The distance from a track's main line to that of the track below it.
fn line_distance(above: &Size) -> f32 {
    above.depth + GAP + HALF_HEIGHT
}

fn text_width(cell: &Cell) -> f32 {
    cell.text.width() as f32 * LETTER
}

impl Track {
    pub fn choice(mut branches: Vec<Track>) -> Track {
        if branches.len() == 1 { branches.remove(0) } else { Track::Choice(branches) }
    }

    fn size(&self) -> Size {
        let stacked = |tracks: &[Track]| {
            let sizes: Vec<_> = tracks.iter().map(Track::size).collect();
            let depth = sizes.iter().map(line_distance).sum::<f32>() - GAP - HALF_HEIGHT;
            Size {
                width: sizes.iter().map(|it| it.width).fold(0.0, f32::max) + 4.0 * RADIUS,
                depth: depth.max(0.0),
            }
        };
        match self {
            Track::Stop(cell, _) => {
                Size { width: text_width(cell) + 3.0 * GAP, depth: HALF_HEIGHT }
            }
            Track::Sequence(parts) => {
                parts.iter().map(Track::size).fold(Size { width: 0.0, depth: 0.0 }, |all, next| {
                    Size { width: all.width + next.width, depth: all.depth.max(next.depth) }
                })
            }
            Track::Choice(branches) => stacked(branches),
            Track::Loop(ways) => stacked(&ways[..]),
        }
    }
}

/// Each track under its title, one below the other.
pub(crate) fn draw(tracks: impl Iterator<Item = (Cell, Track)>) -> Graph {
    let mut graph = Graph::default();
    let mut y = 0.0;
    for (title, track) in tracks {
        let width = text_width(&title);
        let size = track.size();
        place(&mut graph, title, Shape::Text, [width / 2.0, y], width);
        y += 2.0 * HALF_HEIGHT;
        let from = place(&mut graph, Cell::default(), Shape::Point, [3.0, y], 6.0);
        let mut pen = Pen { graph: &mut graph, from, route: vec![[3.0, y]] };
        pen.line_to([GAP, y]);
        pen.follow(&track, false);
        pen.stop(Cell::default(), Shape::Point, [size.width + 2.0 * GAP, y], 6.0);
        y += size.depth + 2.0 * HALF_HEIGHT;
    }
    graph
}

fn place(graph: &mut Graph, cell: Cell, shape: Shape, [x, y]: [f32; 2], width: f32) -> usize {
    let node = graph.node(cell, shape, false);
    graph.nodes[node].place = Some(Placement { centre: [x, -y], width });
    node
}

/// An edge that is being drawn, from left to right.
struct Pen<'a> {
    graph: &'a mut Graph,
    from: usize,
    route: Vec<[f32; 2]>,
}

impl Pen<'_> {
    fn at(&self) -> [f32; 2] {
        self.route[self.route.len() - 1]
    }

    fn line_to(&mut self, end: [f32; 2]) {
        self.route.extend([self.at(), end, end]);
    }

    /// Level at both ends, with an upright stretch at `upright` between two bends.
    fn bend_to(&mut self, upright: f32, end: [f32; 2]) {
        let start = self.at();
        if start[1] == end[1] {
            return self.line_to(end);
        }
        let radius = RADIUS.copysign(end[1] - start[1]);
        let near = |from: [f32; 2], corner: [f32; 2]| {
            [0, 1].map(|it| from[it] + (corner[it] - from[it]) * 0.55)
        };
        let first = [upright, start[1]];
        let second = [upright, end[1]];
        let top = [upright, start[1] + radius];
        let bottom = [upright, end[1] - radius];
        self.route.extend([near(start, first), near(top, first), top]);
        self.line_to(bottom);
        self.route.extend([near(bottom, second), near(end, second), end]);
    }

    /// Ends the edge at `node`, and begins the next at `point`.
    fn reach(&mut self, node: usize, point: [f32; 2]) {
        let route = std::mem::replace(&mut self.route, vec![point])
            .into_iter()
            .map(|[x, y]| [x, -y])
            .collect();
        let source = std::mem::replace(&mut self.from, node);
        self.graph.edges.push(Edge { source, target: node, cell: Cell::default(), route });
    }

    fn stop(&mut self, cell: Cell, shape: Shape, [x, y]: [f32; 2], width: f32) -> usize {
        let node = place(self.graph, cell, shape, [x, y], width);
        self.line_to([x - width / 2.0, y]);
        self.reach(node, [x + width / 2.0, y]);
        node
    }

    /// On the way back of a loop, a sequence reads from right to left.
    fn follow(&mut self, track: &Track, is_backwards: bool) {
        let [x, y] = self.at();
        let width = track.size().width;
        match track {
            Track::Stop(cell, shape) => {
                _ = self.stop(cell.clone(), *shape, [x + width / 2.0, y], width - GAP)
            }
            Track::Sequence(parts) if is_backwards => {
                parts.iter().rev().for_each(|it| self.follow(it, true))
            }
            Track::Sequence(parts) => parts.iter().for_each(|it| self.follow(it, false)),
            Track::Choice(branches) => self.branch(branches, width, false, is_backwards),
            Track::Loop(ways) => self.branch(&ways[..], width, true, is_backwards),
        }
        self.line_to([x + width, y]);
    }

    /// Draws `ways` one below the other. A choice forks before the bends that lead down, and a loop
    /// after them, so that its way back curves in the direction of travel.
    fn branch(&mut self, ways: &[Track], width: f32, is_loop: bool, is_backwards: bool) {
        let [left, top] = self.at();
        let inset = if is_loop { 2.0 * RADIUS } else { 0.0 };
        let right = left + width;
        let mut y = top;
        let fork = self.stop(Cell::default(), Shape::Point, [left + inset, top], 0.0);
        let join = place(self.graph, Cell::default(), Shape::Point, [right - inset, top], 0.0);
        for (at, way) in ways.iter().enumerate() {
            let size = way.size();
            self.from = fork;
            self.route = vec![[left + inset, top]];
            self.bend_to(left + RADIUS, [left + 2.0 * RADIUS, y]);
            if is_loop {
                self.line_to([left + (width - size.width) / 2.0, y]);
            }
            self.follow(way, is_backwards != (is_loop && at > 0));
            self.line_to([right - 2.0 * RADIUS, y]);
            self.bend_to(right - RADIUS, [right - inset, top]);
            self.reach(join, [right - inset, top]);
            y += line_distance(&size);
        }
    }
}
