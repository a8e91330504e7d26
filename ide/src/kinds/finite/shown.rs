//! An automaton as its pages show it.

use automata::{FiniteAutomaton, StateId, TransitionId};
use grammar_analysis::GaveUp;
use grammar_syntax::TextRange;
use index_vec::IndexVec;
use model::kinds::drawing::Drawing;

use super::operations::unary;
use super::{live_states, reachable_states, spell_letters};
use crate::ReportError;
use crate::db::{AutomatonDef, written_automata};
use crate::language::operations::Operation;
use crate::language::report::gave_up;
use crate::page::graph::{Graph, Shape};
use crate::page::{Cell, Tone};
use crate::sheet::{Sheet, Usage};

/// An automaton, with its places in the text if it is written in the page's file.
pub(crate) struct ShownAutomaton<'db> {
    pub def: AutomatonDef<'db>,
    pub automaton: &'db FiniteAutomaton,
    homes: IndexVec<StateId, Option<TextRange>>,
    pub drawing: Option<&'db Drawing>,
    pub transitions: &'db [TextRange],
    pub written: Option<TextRange>,
}

impl<'db> ShownAutomaton<'db> {
    pub fn new(def: AutomatonDef<'db>, sheet: &Sheet<'_, 'db>) -> Self {
        let view = written_automata(sheet.db, sheet.file).find(|it| it.def == def);
        ShownAutomaton {
            def,
            automaton: def.model(sheet.db),
            homes: view.map(|it| it.homes()).unwrap_or_default(),
            drawing: view.and_then(|it| it.source.drawing.as_ref()),
            transitions: view.map_or(&[], |it| &it.source.transitions.raw),
            written: view.map(|it| it.outline.heading.range),
        }
    }

    pub fn after(&self, operation: Operation, sheet: &Sheet<'_, 'db>) -> Result<Self, ReportError> {
        let result = unary(sheet.db, operation, self.def);
        let def = result.map_err(|GaveUp| gave_up("The deterministic automaton is too large."))?;
        Ok(ShownAutomaton::new(def, sheet))
    }

    pub fn state(&self, state: StateId) -> Cell {
        let home = self.homes.get(state).copied().flatten();
        Cell::from(self.automaton.states[state].as_str()).at(home)
    }

    pub fn place(&self, transition: TransitionId) -> Option<TextRange> {
        self.transitions.get(transition.index()).copied()
    }

    /// With the arrows that its file draws.
    pub fn draw(&self, sheet: &mut Sheet<'_, 'db>) {
        let mut graph = self.graph(sheet);
        if let Some(drawing) = self.drawing {
            graph.redraw(drawing, |_| Tone::Plain);
        }
        sheet.automaton(graph, self.written, Usage::Editing);
    }

    /// Useless states are faint.
    pub fn graph(&self, sheet: &Sheet<'_, 'db>) -> Graph {
        let reachable = reachable_states(sheet.db, self.def);
        let live = live_states(sheet.db, self.def);
        let mut graph = Graph::default();
        let finals = self.automaton.final_set();
        for state in self.automaton.states.indices() {
            let shape =
                if finals.contains(state.index()) { Shape::FinalState } else { Shape::State };
            // Without a start or a final state the drawing is not done, and all would be faint.
            let is_useful = (reachable.contains(state) || self.automaton.starts.is_empty())
                && (live.contains(state) || self.automaton.finals.is_empty());
            let tone = if is_useful { Tone::Plain } else { Tone::Faint };
            graph.node(self.state(state).toned(tone), shape, false);
        }
        for start in &self.automaton.starts {
            graph.nodes[start.index()].is_start = true;
        }
        for (id, step) in self.automaton.transitions.iter_enumerated() {
            let label = Cell::from(spell_letters(self.automaton, step.letter.as_slice()));
            graph.edge(step.source.index(), step.target.index(), label.at(self.place(id)));
        }
        graph.merge_parallel_edges(", ");
        graph
    }
}
