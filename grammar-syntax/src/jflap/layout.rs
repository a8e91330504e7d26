//! Places for states. JFLAP lays out nothing itself, and draws a transition as a straight line.

use std::f64::consts::{PI, TAU};

use kurbo::{Point, Vec2};

use super::Machine;

const MARGIN: f64 = 100.0;
const SPACING: f64 = 160.0;
const MOST_ON_A_CIRCLE: usize = 10;

/// Moves all alike, if one is beyond the edges that JFLAP scrolls to.
pub(super) fn in_sight(places: Vec<Point>) -> Vec<Point> {
    let shift = |coordinate: fn(&Point) -> f64| {
        let least = places.iter().map(coordinate).fold(f64::INFINITY, f64::min);
        if least <= 0.0 { MARGIN - least } else { 0.0 }
    };
    let shift = Vec2::new(shift(|it| it.x), shift(|it| it.y));
    places.into_iter().map(|place| place + shift).collect()
}

/// A few states go round a circle, where no line crosses a third state. More go in columns, by their
/// distance from the initial state. Either way that one is leftmost.
pub(super) fn positions(machine: &Machine) -> Vec<Point> {
    let count = machine.states.len();
    let order = breadth_first(machine);
    let radius = if count > 1 { SPACING / 2.0 / (PI / count as f64).sin() } else { 0.0 };
    let mut positions = vec![Point::default(); count];
    let mut heights = vec![0.0; count];
    for (rank, (state, column)) in order.into_iter().enumerate() {
        let (x, y) = if count <= MOST_ON_A_CIRCLE {
            let (sine, cosine) = (TAU * rank as f64 / count as f64).sin_cos();
            (radius * (1.0 - cosine), radius * (1.0 - sine))
        } else {
            // Neighbouring columns are staggered, so that lines pass between their states.
            let row = heights[column] + (column % 2) as f64 / 2.0;
            heights[column] += 1.0;
            (SPACING * column as f64, SPACING * row)
        };
        positions[state] = Point { x: (MARGIN + x).round(), y: (MARGIN + y).round() };
    }
    positions
}

/// Each state with its distance from the initial one, or from the first unreachable one before it.
fn breadth_first(machine: &Machine) -> Vec<(usize, usize)> {
    let count = machine.states.len();
    let mut targets = vec![Vec::new(); count];
    for transition in &machine.transitions {
        targets[transition.source].push(transition.target);
    }
    let mut order = Vec::new();
    let mut is_placed = vec![false; count];
    let mut next = 0;
    let mut is_new = |state: usize| !std::mem::replace(&mut is_placed[state], true);
    for root in machine.states.iter().position(|it| it.is_initial).into_iter().chain(0..count) {
        order.extend(is_new(root).then_some((root, 0)));
        while let Some(&(state, distance)) = order.get(next) {
            order.extend(
                targets[state].iter().filter(|&&it| is_new(it)).map(|&it| (it, distance + 1)),
            );
            next += 1;
        }
    }
    order
}
