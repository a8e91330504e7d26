//! The automaton's moves backwards, with shared moves still stored once.

use super::automaton::{ClosureId, Span};
use super::{Automaton, Move, StateId};
use crate::Symbol;
use crate::graph::{Edges, Graph};

pub(crate) struct Predecessors<'a> {
    automaton: &'a Automaton,
    /// These three lead from a state to the owners of the moves into it.
    states: Graph,
    closures: Graph,
    keywords: Graph,
    /// From keywords to the closures that have them.
    users: Graph,
}

impl<'a> Predecessors<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        let count = automaton.states.len();
        let mut states = Edges::default();
        for state in automaton.states.indices() {
            for Move { target, .. } in automaton.own_moves(state) {
                states.add(target.index(), state.index());
            }
        }
        let backwards = |owners: Vec<Span>| {
            let mut edges = Edges::default();
            for (owner, moves) in owners.into_iter().enumerate() {
                for target in automaton.shared(moves).iter().filter_map(|shared| shared.target) {
                    edges.add(target.index(), owner);
                }
            }
            edges.into_graph(count)
        };
        let mut users = Edges::default();
        for (id, closure) in automaton.closures.iter_enumerated() {
            users.add(closure.keywords.index(), id.index());
        }
        Predecessors {
            automaton,
            states: states.into_graph(count),
            closures: backwards(automaton.closures.iter().map(|it| it.moves).collect()),
            keywords: backwards(automaton.keywords.iter().map(|it| it.moves).collect()),
            users: users.into_graph(automaton.keywords.len()),
        }
    }

    /// The states from which `distance` moves lead to `target`, in order.
    pub fn at_distance(&self, target: StateId, distance: usize) -> Vec<StateId> {
        let mut states = vec![target];
        for _ in 0..distance {
            states = states.iter().flat_map(|&it| self.of(it)).collect();
            states.sort_unstable();
            states.dedup();
        }
        states
    }

    pub fn of(&self, target: StateId) -> impl Iterator<Item = StateId> {
        let automaton = self.automaton;
        let sharers = automaton.accessing_symbol(target).into_iter().flat_map(move |symbol| {
            let direct = self.closures.successors(target.index()).map(ClosureId::new);
            let closures = direct.chain(self.through_keywords(target, symbol));
            let states = closures.flat_map(|id| automaton.closures[id].states.iter().copied());
            states.filter(move |&state| automaton.own_move(state, symbol).is_none())
        });
        self.states.successors(target.index()).map(StateId::new).chain(sharers)
    }

    /// The closures that leave it to their keywords to move on `symbol` to `target`, in order.
    fn through_keywords(&self, target: StateId, symbol: Symbol) -> Vec<ClosureId> {
        let automaton = self.automaton;
        let owners = self.keywords.successors(target.index());
        let users = owners.flat_map(|keywords| self.users.successors(keywords)).map(ClosureId::new);
        let mut closures: Vec<_> = users
            .filter(|&id| automaton.shared_move(automaton.closures[id].moves, symbol).is_none())
            .collect();
        closures.sort_unstable();
        closures
    }
}
