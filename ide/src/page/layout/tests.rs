use kurbo::{Point, Rect};

use super::*;

fn plan(count: usize, edges: &[(usize, usize, &str)]) -> Plan {
    let node = |number| PlannedNode {
        size: state_size("q0"),
        is_start: number == 0,
        ..PlannedNode::default()
    };
    let edge =
        |&(source, target, label): &_| PlannedEdge { source, target, label: text_size(label) };
    Plan { nodes: (0..count).map(node).collect(), edges: edges.iter().map(edge).collect() }
}

#[test]
fn a_chain_is_one_row_and_its_way_back_goes_round() {
    let figure = plan(3, &[(0, 1, "a"), (1, 2, "b")]).figure();
    let centres: Vec<_> = figure.nodes.iter().map(|node| node.frame.center()).collect();
    assert_eq!(centres, [0.0, 110.0, 220.0].map(|x| Point::new(x, 0.0)));
    let mut fixed = plan(3, &[(0, 1, "a"), (1, 2, "b"), (2, 0, "c")]);
    fixed.nodes.iter_mut().zip(centres).for_each(|(node, at)| node.place = Some(at));
    let angles: Vec<_> = fixed.figure().curves.iter().map(|curve| curve.angle).collect();
    assert_eq!(angles, [0.0, 0.0, 30.0]);
}

#[test]
fn the_labels_of_loops_keep_apart() {
    let plan = plan(1, &[(0, 0, "wait, grant"), (0, 0, "ask"), (0, 0, "a third")]);
    let labels = plan.figure().curves.into_iter().zip(&plan.edges);
    let labels: Vec<_> = labels
        .map(|(curve, edge)| Rect::from_center_size(curve.label_offset.to_point(), edge.label))
        .collect();
    for (place, label) in labels.iter().enumerate() {
        assert!(labels[..place].iter().all(|other| !other.inflate(3.0, 3.0).overlaps(*label)));
    }
}

#[test]
fn states_never_overlap_and_those_with_a_place_keep_it() {
    for seed in 0..60 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let count = random.usize(1..14);
        let edges =
            (0..random.usize(..30)).map(|_| (random.usize(..count), random.usize(..count), "a"));
        let mut plan = plan(count, &Vec::from_iter(edges));
        for (node, place) in plan.places().into_iter().enumerate() {
            plan.nodes[node].place = (seed % 2 == 0 && random.bool()).then_some(place);
        }
        let nodes = plan.figure().nodes;
        for (number, node) in nodes.iter().enumerate() {
            assert!(plan.nodes[number].place.is_none_or(|it| it == node.frame.center()), "{seed}");
            assert!(
                nodes[..number].iter().all(|other| !other.frame.overlaps(node.frame)),
                "{seed}"
            );
        }
    }
}
