//! Lowers `buchi` and `muller` blocks. All but their `accept` lines are read as an `nfa`.

use std::sync::Arc;

use automata::omega::{Acceptance, Alphabet, Labels, OmegaAutomaton};
use automata::{FiniteAutomaton, StateId};
use grammar_analysis::Budget;
use grammar_syntax::native::omega::accepted_sets;
use grammar_syntax::{Node, TextRange, ast};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{Condition, OmegaSource, limits};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::document::Document;
use crate::kinds::finite;
use crate::machines::Lowered;
use crate::outline::{Heading, Mention, NameKind, Outline};

pub(super) fn buchi(block: ast::Definition, heading: Heading, document: &mut Document) {
    lower(block.node, Condition::FinalStates, heading, document);
}

pub(super) fn muller(block: ast::Definition, heading: Heading, document: &mut Document) {
    lower(block.node, Condition::MullerSets, heading, document);
}

fn lower(block: Node, condition: Condition, heading: Heading, document: &mut Document) {
    let Lowered { model, mut outline, source } =
        finite::lower::lower(block, heading, &mut document.problems);
    let mut graph = Arc::unwrap_or_clone(model);
    let is_muller = condition == Condition::MullerSets;
    let mut sets = read_sets(block, &mut graph, &mut outline);
    if !is_muller && (sets.is_empty() || !graph.finals.is_empty()) {
        sets.insert(0, final_states(block, &outline));
    }
    let members: Vec<Vec<_>> =
        sets.iter().map(|set| set.iter().map(|&(state, _)| state).collect()).collect();
    let build = if is_muller { OmegaAutomaton::muller } else { OmegaAutomaton::generalized_buchi };
    let budget = &mut Budget::steps(limits::lowering(block.range().len().into()));
    let model = build(&graph, &members, budget)
        .unwrap_or_else(|_| give_up(outline.heading.anchor, "Its sets are too many.", document));
    outline.keywords = if is_muller {
        "start accept alphabet states"
    } else {
        "start final accept alphabet states"
    };
    let edges = source.transitions.into_iter().collect();
    let source = OmegaSource { edges, sets, condition, ..OmegaSource::default() };
    document.machines.push(Lowered { model: Arc::new(model), outline, source });
}

/// Adds the mentions on `accept` lines, and the states that only they name.
fn read_sets(
    block: Node,
    graph: &mut FiniteAutomaton,
    outline: &mut Outline,
) -> Vec<Vec<(StateId, TextRange)>> {
    let mut ids: FxHashMap<_, _> =
        graph.states.iter().cloned().zip(graph.states.indices()).collect();
    let mut sets = Vec::new();
    for written in accepted_sets(block, |name| ids.contains_key(name)) {
        let members = written.into_iter().map(|member| {
            let name = SmolStr::from(member.text);
            let range = member.range;
            let state = *ids.entry(name.clone()).or_insert_with(|| graph.states.push(name.clone()));
            let kind = NameKind::State;
            let number = state.index();
            outline.mentions.push(Mention { kind, number, name, range, defines: false });
            (state, range)
        });
        sets.push(members.collect());
    }
    outline.mentions.sort_by_key(|mention| mention.range.start());
    sets
}

fn final_states(block: Node, outline: &Outline) -> Vec<(StateId, TextRange)> {
    let final_lines = block.declarations().filter(|line| line.keyword.text == "final");
    let mentions = final_lines.flat_map(|line| {
        let first = outline.mentions.partition_point(|it| it.range.start() < line.range().start());
        outline.mentions[first..].iter().take_while(move |it| line.range().contains_range(it.range))
    });
    mentions.map(|mention| (StateId::new(mention.number), mention.range)).collect()
}

/// Stands in for a definition that has an error.
pub(crate) fn placeholder() -> OmegaAutomaton {
    OmegaAutomaton {
        alphabet: Alphabet::Named(Vec::new()),
        labels: Labels::default(),
        acceptance: Acceptance::generalized_buchi(1),
        states: IndexVec::new(),
        starts: Vec::new(),
        edges: IndexVec::new(),
    }
}

/// The error keeps assertions from taking the stand-in for the real thing.
pub(crate) fn give_up(anchor: TextRange, why: &str, document: &mut Document) -> OmegaAutomaton {
    let message = format!("This automaton was not read. {why}");
    let problem = Diagnostic::new(Code::LimitExceeded, anchor, message);
    document.problems.push(problem.with_severity(Severity::Error));
    placeholder()
}
