//! The maps of JFLAP 8. It fails on a file in which a state has no point, a pair of joined states
//! has no control point, or a label has no state.

use std::collections::{BTreeMap, BTreeSet};

use kurbo::{Point, Vec2};
use roxmltree::Node;

use super::patch::Patch;
use super::{coordinates, id_of};
use crate::jflap::decor::{self, entries};
use crate::jflap::write::block;
use crate::jflap::xml::{self, element};

const PLACES: &str = "state_point_map";
const CONTROLS: &str = "control_point_map";
const LABELS: &str = "state_label_map";

/// By the ids of the states.
type Places = BTreeMap<String, Point>;

fn places(body: Node) -> Places {
    let place = |entry| Some((id_of(xml::child(entry, "state")?), decor::point(entry)?));
    entries(body, PLACES).filter_map(place).collect()
}

/// Of a transition, or of a control point.
fn ends(element: Node) -> Option<[String; 2]> {
    Some([id_of(xml::child(element, "from")?), id_of(xml::child(element, "to")?)])
}

fn point(place: Point) -> Vec<String> {
    block("point", "", coordinates(place).map(|(tag, text)| element(tag, &text)))
}

/// Labels and control points go along.
pub(super) fn place(body: Node, new: &Places, patch: &mut Patch) {
    let old = places(body);
    let shift =
        |id: &String| old.get(id).zip(new.get(id)).map_or(Vec2::ZERO, |(&old, &new)| new - old);
    let mut move_by = |entry: Node, shift: Vec2| {
        let found = xml::child(entry, "point").zip(decor::point(entry));
        if let Some((holder, place)) = found.filter(|_| shift != Vec2::ZERO) {
            coordinates(place + shift).iter().for_each(|(tag, text)| patch.set(holder, tag, text));
        }
    };
    for entry in entries(body, PLACES).chain(entries(body, LABELS)) {
        let own = xml::child(entry, "state").map(id_of);
        let at_its_place = || old.keys().find(|&id| Some(old[id]) == decor::point(entry)).cloned();
        move_by(entry, own.or_else(at_its_place).map_or(Vec2::ZERO, |id| shift(&id)));
    }
    for entry in entries(body, CONTROLS) {
        move_by(
            entry,
            ends(entry).map_or(Vec2::ZERO, |[from, to]| (shift(&from) + shift(&to)) / 2.0),
        );
    }
}

/// Adds the entries that the automaton now needs, and removes those that it has lost.
pub(super) fn complete(body: Node, patch: &mut Patch) {
    let Some((place_map, control_map)) = decor::map(body, PLACES).zip(decor::map(body, CONTROLS))
    else {
        return;
    };
    let states: BTreeSet<_> = xml::members(body, "state_set").map(id_of).collect();
    let pairs: BTreeSet<_> = xml::members(body, "transition_set").filter_map(ends).collect();
    let mut places = places(body);
    places.retain(|id, _| states.contains(id));

    let lacks_state =
        |entry: &Node| xml::child(*entry, "state").is_none_or(|it| !states.contains(&id_of(it)));
    let lacks_pair = |entry: &Node| ends(*entry).is_none_or(|pair| !pairs.contains(&pair));
    let is_adrift = |entry: &Node| places.values().all(|&it| Some(it) != decor::point(*entry));
    let stale =
        entries(body, PLACES).filter(lacks_state).chain(entries(body, CONTROLS).filter(lacks_pair));
    stale.chain(entries(body, LABELS).filter(is_adrift)).for_each(|entry| patch.remove(entry));

    let unplaced = states.iter().filter(|&id| !places.contains_key(id));
    let new_places = unplaced.flat_map(|id| {
        block("state_point", "", [element("state", id)].into_iter().chain(point(Point::ZERO)))
    });
    patch.append(place_map, &Vec::from_iter(new_places));

    let controlled: BTreeSet<_> = entries(body, CONTROLS).filter_map(ends).collect();
    let new_controls = pairs.difference(&controlled).flat_map(|[from, to]| {
        let [start, end] = [from, to].map(|id| places.get(id).copied().unwrap_or_default());
        let control = control_point(start, end, pairs.contains(&[to.clone(), from.clone()]));
        let fields = [element("from", from), element("to", to)];
        block("control_point", "", fields.into_iter().chain(point(control)))
    });
    patch.append(control_map, &Vec::from_iter(new_controls));
}

fn control_point(start: Point, end: Point, has_way_back: bool) -> Point {
    const LOOP_HEIGHT: f64 = 70.0;
    const BULGE: f64 = 40.0;
    if start == end {
        return start - Vec2::new(0.0, LOOP_HEIGHT);
    }
    let aside = (start - end).turn_90().normalize() * if has_way_back { BULGE } else { 0.0 };
    start.midpoint(end) + aside
}
