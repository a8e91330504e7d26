//! Bends edges round the nodes in their way, turns loops to where there is room, and puts each
//! label where it covers least. Each takes the best of a few choices, given what is drawn so far.
//!
//! `vscode-extension/panel/drawing/geometry.ts` makes the same curves of these angles.

use kurbo::{Line, ParamCurve, ParamCurveDeriv, Point, QuadBez, Rect, Size, Vec2};
use rustc_hash::FxHashMap;

use super::{Curve, Figure, PlacedNode, Plan, PlannedEdge};

/// With more edges, none looks out for the others: that is quadratic.
const MOST_CONSIDERATE: usize = 400;
const BENDS: [f64; 11] = [0.0, 18.0, -18.0, 30.0, -30.0, 42.0, -42.0, 54.0, -54.0, 64.0, -64.0];
/// Up first, as textbooks draw them.
const LOOP_DIRECTIONS: [f64; 8] = [270.0, 90.0, 0.0, 180.0, 315.0, 225.0, 45.0, 135.0];
const ENTRY_DIRECTIONS: [f64; 6] = [180.0, 225.0, 135.0, 270.0, 90.0, 0.0];
const LOOP_HEIGHT: f64 = 25.0;
const ENTRY_LENGTH: f64 = 28.0;
const LABEL_GAP: f64 = 4.0;

const HITS_BOX: f64 = 20.0;
const HITS_LINE: f64 = 3.0;

/// What is drawn so far.
struct Paper {
    frames: Vec<Rect>,
    texts: Vec<Rect>,
    lines: Vec<Line>,
    remembers: bool,
}

pub(super) fn route(plan: &Plan, places: &[Point]) -> Figure {
    let frames =
        plan.nodes.iter().zip(places).map(|(node, &at)| Rect::from_center_size(at, node.size));
    let frames: Vec<_> = frames.collect();
    let captions = plan.nodes.iter().zip(&frames).filter(|(node, _)| node.caption.height > 0.0);
    let captions = captions.map(|(node, frame)| {
        let corner = Point::new(frame.center().x - node.caption.width / 2.0, frame.y1 + LABEL_GAP);
        Rect::from_origin_size(corner, node.caption)
    });
    let remembers = plan.edges.len() <= MOST_CONSIDERATE;
    let mut paper = Paper { texts: captions.collect(), frames, lines: Vec::new(), remembers };
    let mut curves = vec![Curve::default(); plan.edges.len()];

    let (loops, mut others): (Vec<_>, Vec<_>) =
        plan.edges.iter().enumerate().partition(|(_, edge)| edge.source == edge.target);
    // Short edges have the fewest ways to go.
    let length = |edge: &PlannedEdge| places[edge.source].distance(places[edge.target]);
    others.sort_by(|(_, one), (_, other)| length(one).total_cmp(&length(other)));
    let mut bundles = FxHashMap::<_, Bundle>::default();
    for (_, edge) in &others {
        bundles.entry(pair_of(edge)).or_default().size += 1;
    }
    for &(number, edge) in &others {
        curves[number].angle = paper.bend(edge, bundles.entry(pair_of(edge)).or_default());
    }
    let nodes = plan.nodes.iter().enumerate().map(|(number, node)| {
        let entry = if node.is_start { paper.entry(number) } else { ENTRY_DIRECTIONS[0] };
        PlacedNode { frame: paper.frames[number], entry }
    });
    let nodes = nodes.collect();
    for &(number, edge) in &loops {
        curves[number] = paper.turn_loop(edge);
    }
    for &(number, edge) in &others {
        curves[number] = paper.label(edge, curves[number].angle);
    }
    Figure { nodes, curves }
}

/// The edges between two nodes, in either direction.
#[derive(Default)]
struct Bundle {
    size: usize,
    /// The bends that are in use, as seen from the node with the lower number.
    taken: Vec<f64>,
}

fn pair_of(edge: &PlannedEdge) -> [usize; 2] {
    [edge.source.min(edge.target), edge.source.max(edge.target)]
}

fn towards(degrees: f64) -> Vec2 {
    Vec2::from_angle(degrees.to_radians())
}

/// On a screen.
fn left_of(course: Vec2) -> Vec2 {
    if course == Vec2::ZERO { Vec2::new(0.0, -1.0) } else { -course.normalize().turn_90() }
}

/// From the middle of a box to the line that touches it in the direction `unit`.
fn reach(size: Size, unit: Vec2) -> f64 {
    (unit.x.abs() * size.width + unit.y.abs() * size.height) / 2.0
}

/// The point of a state's outline in the direction `unit`, from the middle of its nearer end.
fn rim(frame: Rect, unit: Vec2) -> Point {
    let straight = (frame.width() - frame.height()).max(0.0) / 2.0;
    let sideways = if unit.x.abs() < 0.1 { 0.0 } else { straight.copysign(unit.x) };
    frame.center() + Vec2::new(sideways, 0.0) + unit * frame.height() / 2.0
}

/// Lines that only touch do not.
fn crosses(one: Line, other: Line) -> bool {
    let parts = |line: Line, by: Line| {
        let side = |point: Point| (by.p1 - by.p0).cross(point - by.p0);
        side(line.p0) * side(line.p1) < 0.0
    };
    parts(one, other) && parts(other, one)
}

fn bounds(line: &Line) -> Rect {
    Rect::from_points(line.p0, line.p1)
}

fn cuts(line: Line, frame: Rect) -> bool {
    let Rect { x0, y0, x1, y1 } = frame;
    let diagonals = [Line::new((x0, y0), (x1, y1)), Line::new((x0, y1), (x1, y0))];
    bounds(&line).overlaps(frame)
        && (frame.contains(line.p0)
            || frame.contains(line.p1)
            || diagonals.iter().any(|&it| crosses(line, it)))
}

fn cheapest<T>(choices: impl Iterator<Item = (T, f64)>) -> T {
    let best = choices.min_by(|(_, one), (_, other)| one.total_cmp(other));
    best.map(|(choice, _)| choice).expect("there are choices")
}

impl Paper {
    fn arc(&self, edge: &PlannedEdge, bend: f64) -> QuadBez {
        let [from, to] = [edge.source, edge.target].map(|node| self.frames[node].center());
        let aside = left_of(to - from) * bend.to_radians().tan() * from.distance(to) / 2.0;
        QuadBez::new(from, from.midpoint(to) + aside, to)
    }

    fn pieces(&self, edge: &PlannedEdge, bend: f64) -> Vec<Line> {
        const PIECES: u32 = 7;
        let arc = self.arc(edge, bend);
        let at = |step| arc.eval(f64::from(step) / f64::from(PIECES));
        (0..PIECES).map(|step| Line::new(at(step), at(step + 1))).collect()
    }

    fn cost_of_lines(&self, lines: &[Line], ends: [usize; 2]) -> f64 {
        let others = self.frames.iter().enumerate().filter(|(node, _)| !ends.contains(node));
        let boxes =
            others.map(|(_, frame)| frame.inflate(3.0, 3.0)).chain(self.texts.iter().copied());
        let extent =
            lines.iter().map(bounds).reduce(|one, other| one.union(other)).unwrap_or_default();
        let near = boxes.filter(|frame| frame.overlaps(extent));
        let hits = near.filter(|&frame| lines.iter().any(|&line| cuts(line, frame))).count();
        let near = self.lines.iter().filter(|old| bounds(old).overlaps(extent));
        let crossings = near.filter(|&&old| lines.iter().any(|&new| crosses(old, new)));
        HITS_BOX * hits as f64 + HITS_LINE * crossings.count() as f64
    }

    /// It may overlap the frame of `owner`, whose corners reach beyond the outline.
    fn cost_of_box(&self, frame: Rect, owner: Option<usize>) -> f64 {
        let others = self.frames.iter().enumerate().filter(|&(node, _)| Some(node) != owner);
        let boxes =
            others.map(|(_, other)| other).chain(&self.texts).filter(|other| other.overlaps(frame));
        let covered =
            boxes.map(|other| 0.5 + other.intersect(frame).area() / frame.area().max(1.0));
        let lines = self.lines.iter().filter(|&&line| cuts(line, frame)).count();
        HITS_BOX * covered.sum::<f64>() + 2.0 * HITS_LINE * lines as f64
    }

    fn remember(&mut self, lines: &[Line], texts: &[Rect]) {
        if self.remembers {
            self.lines.extend(lines);
            self.texts.extend(texts);
        }
    }

    fn bend(&mut self, edge: &PlannedEdge, bundle: &mut Bundle) -> f64 {
        let sign = if edge.source < edge.target { 1.0 } else { -1.0 };
        let cost = |bend: f64| {
            let is_taken = bundle.taken.iter().any(|other| (other - sign * bend).abs() < 20.0);
            let is_in_the_way = bundle.size > 1 && bend == 0.0;
            let strain = bend.abs() / 9.0 + if bend < 0.0 { 0.3 } else { 0.0 };
            let lines = self.cost_of_lines(&self.pieces(edge, bend), [edge.source, edge.target]);
            lines + strain + if is_taken || is_in_the_way { 2.0 * HITS_BOX } else { 0.0 }
        };
        let bend = cheapest(BENDS.into_iter().map(|bend| (bend, cost(bend))));
        bundle.taken.push(sign * bend);
        self.remember(&self.pieces(edge, bend), &[]);
        bend
    }

    /// The room that something of this `length` takes beside `node`.
    fn room(&self, node: usize, direction: f64, length: f64, width: f64) -> Rect {
        let unit = towards(direction);
        let middle = rim(self.frames[node], unit) + unit * (length / 2.0 + LABEL_GAP);
        Rect::from_center_size(middle, (width, width))
    }

    fn entry(&mut self, node: usize) -> f64 {
        let choices = ENTRY_DIRECTIONS.into_iter().zip(0..).map(|(direction, rank)| {
            let room = self.room(node, direction, ENTRY_LENGTH, 20.0);
            ((direction, room), self.cost_of_box(room, Some(node)) + f64::from(rank))
        });
        let (direction, room) = cheapest(choices);
        self.texts.push(room);
        direction
    }

    fn turn_loop(&mut self, edge: &PlannedEdge) -> Curve {
        let frame = self.frames[edge.source];
        let choices = LOOP_DIRECTIONS.into_iter().zip(0..).map(|(angle, rank)| {
            let unit = towards(angle);
            let middle =
                rim(frame, unit) + unit * (LOOP_HEIGHT + LABEL_GAP + reach(edge.label, unit));
            let boxes = [
                self.room(edge.source, angle, LOOP_HEIGHT, 30.0),
                Rect::from_center_size(middle, edge.label),
            ];
            let curve = Curve { angle, label_at: 0.5, label_offset: middle - frame.center() };
            let cost: f64 = boxes.iter().map(|&it| self.cost_of_box(it, Some(edge.source))).sum();
            ((curve, boxes), cost + f64::from(rank) / 2.0)
        });
        let (curve, [room, label]) = cheapest(choices);
        self.remember(&[], &[room, label.inflate(LABEL_GAP, 0.0)]);
        curve
    }

    /// On the outside of a bend, and above a straight line.
    fn label(&mut self, edge: &PlannedEdge, angle: f64) -> Curve {
        let arc = self.arc(edge, angle);
        let left = left_of(arc.p2 - arc.p0);
        let is_left_better =
            if angle == 0.0 { left.y < 0.0 || left.y == 0.0 && left.x > 0.0 } else { angle > 0.0 };
        let better = if is_left_better { 1.0 } else { -1.0 };
        let places =
            [0.5, 0.4, 0.6, 0.3, 0.7].into_iter().flat_map(|at| [(at, better), (at, -better)]);
        let choices = places.map(|(label_at, side): (f64, f64)| {
            let unit = left_of(arc.deriv().eval(label_at).to_vec2()) * side;
            let label_offset = unit * (LABEL_GAP + reach(edge.label, unit));
            let frame = Rect::from_center_size(arc.eval(label_at) + label_offset, edge.label);
            let strain = 8.0 * (label_at - 0.5).abs() + if side == better { 0.0 } else { 2.0 };
            (
                (Curve { angle, label_at, label_offset }, frame),
                self.cost_of_box(frame, None) + strain,
            )
        });
        let (curve, frame) = cheapest(choices);
        self.remember(&[], &[frame.inflate(LABEL_GAP, 0.0)]);
        curve
    }
}
