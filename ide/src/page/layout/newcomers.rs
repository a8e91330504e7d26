//! Places for the nodes that lack one, among those that the user has placed.

use kurbo::{Point, Rect, Size, Vec2};

use super::Plan;

/// The nodes that have places stay. Each other gets a free one near its neighbours.
pub(super) fn place(plan: &Plan) -> Vec<Point> {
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
