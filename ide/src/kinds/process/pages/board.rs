//! The board of the bisimulation game: both systems, with a token on each.

use automata::process::{Attack, Process, Side, Unfolding};
use model::kinds::process::limits::DRAWING;
use salsa::Database;

use crate::db::with_budget;
use crate::page::graph::{Graph, Shape};
use crate::page::{Cell, Tone};

/// For each side.
const MOST_STATES: usize = 14;
const DEEPEST: usize = 3;

/// One half of the board.
pub(super) struct Half<'a, 'db> {
    pub side: Side,
    /// Where the game began.
    pub origin: &'a Process<'db>,
    pub token: &'a Process<'db>,
}

/// What the user may play, each with the cell that plays it.
pub(super) type Offered<'a, 'db> = [(&'a Attack<'db>, Cell)];

/// A small system is shown whole, so that the board stays as it is while the tokens move.
/// `pending` is the attack that awaits its reply.
pub(super) fn draw<'db>(
    db: &'db dyn Database,
    half: Half<'_, 'db>,
    pending: Option<&Attack<'db>>,
    offered: &Offered<'_, 'db>,
) -> Graph {
    let unfold = |root: &Process<'db>, depth| {
        let unfolding =
            with_budget(db, DRAWING / 100, |budget| Unfolding::of(root.clone(), depth, budget));
        let lts = unfolding.to_lts();
        (unfolding, lts)
    };
    let whole = Some(unfold(half.origin, MOST_STATES))
        .filter(|(it, lts)| it.is_whole() && lts.states.len() <= MOST_STATES);
    let mut nearby = (0..=DEEPEST).rev().map(|depth| unfold(half.token, depth));
    let fitting = whole.or_else(|| nearby.find(|(_, lts)| lts.states.len() <= MOST_STATES));
    let mut graph = Graph::default();
    let Some((unfolding, lts)) = fitting else { return graph };
    for (state, name) in lts.states.iter_enumerated() {
        let has_token = unfolding.process(state) == half.token;
        let tone = if has_token { Tone::Accent } else { Tone::Plain };
        graph.node(Cell::from(&**name).toned(tone), Shape::State, false);
    }
    for step in lts.steps() {
        let action = &*lts.actions[step.action];
        let is_this = |played: &Attack<'db>| {
            played.side == half.side
                && unfolding.process(step.source) == half.token
                && played.step.action == action
                && played.step.target == *unfolding.process(step.target)
        };
        let mut label = Cell::from(action);
        if pending.is_some_and(is_this) {
            label.tone = Tone::Doubt;
        } else if let Some((_, button)) = offered.iter().find(|(played, _)| is_this(played)) {
            label = Cell {
                link: button.link.clone(),
                ..label.toned(Tone::Good).explained(&button.text)
            };
        }
        graph.edge(step.source.index(), step.target.index(), label);
    }
    graph
}
