//! An automaton as JFLAP draws it, where a word or a range is the label of one arrow.

use automata::TransitionId;
use grammar_syntax::TextRange;
use grammar_syntax::jflap::{Input, Transition};

use crate::workbench::{Cell, Graph, Tone};

#[derive(Debug, Default)]
pub(crate) struct Drawing {
    /// Those of the file. They come before the ones that its words need.
    pub(super) states: usize,
    pub(super) arrows: Vec<Arrow>,
}

#[derive(Debug)]
pub(super) struct Arrow {
    source: usize,
    target: usize,
    label: String,
    range: TextRange,
    /// The move that ends it. An empty range has none.
    last: Option<TransitionId>,
}

impl Arrow {
    pub fn new(transition: &Transition, has_stack: bool, last: Option<TransitionId>) -> Self {
        let spell = |word: &[String]| if word.is_empty() { "ε".to_owned() } else { word.concat() };
        let mut label = match &transition.input {
            Input::Word(word) => spell(word),
            Input::Range(range) => format!("[{}-{}]", range.start(), range.end()),
        };
        if has_stack {
            label += &format!(", {} / {}", spell(&transition.pop), spell(&transition.push));
        }
        let &Transition { source, target, range, .. } = transition;
        Arrow { source, target, label, range, last }
    }
}

impl Drawing {
    /// Turns the diagram of the model into that of the file.
    pub fn redraw(&self, graph: &mut Graph, tone: impl Fn(TransitionId) -> Tone) {
        graph.nodes.truncate(self.states);
        graph.edges.clear();
        for arrow in &self.arrows {
            let label = Cell::from(arrow.label.as_str()).at(Some(arrow.range));
            graph.edge(
                arrow.source,
                arrow.target,
                label.toned(arrow.last.map_or(Tone::Faint, &tone)),
            );
        }
        graph.merge_parallel_edges("\n");
    }
}
