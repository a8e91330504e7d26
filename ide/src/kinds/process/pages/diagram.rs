//! A transition system drawn, and a word run through it.

use automata::process as theory;
use automata::process::{Lts, Step, System, Unfolding, VariableId};
use grammar_analysis::{Budget, GaveUp};
use grammar_syntax::TextRange;
use indexmap::IndexSet;
use model::kinds::process::Rules;
use model::kinds::process::limits::DRAWING;
use model::limits;
use model::wording::{code, count, list};
use model::words::{Tokenized, split};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{homes, view};
use crate::db::with_budget;
use crate::grammar::pages::playground;
use crate::grammar::words;
use crate::kinds::process::Process;
use crate::page::graph::{Graph, Shape};
use crate::page::{self, Cell, Tone, Trace, View};
use crate::sheet::{Filled, Sheet};
use crate::{NameKind, ReportError};

const USUAL_DEPTH: usize = 3;

pub(super) fn show<'db>(process: &Process<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    if process.def.lts(sheet.db).is_some() {
        let graph = draw(process, sheet);
        sheet.graph("", graph, None);
        return Ok(());
    }
    let depth = sheet.number("depth", "Depth", USUAL_DEPTH)?;
    let root = process.semantics(sheet.db)?;
    let unfolding = with_budget(sheet.db, DRAWING, |budget| Unfolding::of(root, depth, budget));
    let lts = unfolding.to_lts();
    let mut graph = Graph::default();
    for (state, name) in lts.states.iter_enumerated() {
        let tone = if unfolding.is_expanded(state) || has_ended(unfolding.process(state)) {
            Tone::Plain
        } else {
            Tone::Faint
        };
        graph.node(Cell::from(&**name).toned(tone), shape(unfolding.process(state)), state == 0);
    }
    add_steps(&mut graph, &lts, |_| None);
    let reached = count(unfolding.depth(), "step");
    match unfolding.is_whole() {
        true => sheet.say(Tone::Plain, "This is the whole transition system."),
        false if unfolding.depth() < depth => sheet
            .say(Tone::Doubt, format!("The budget ran out after {reached}. {}", limits::ADVICE)),
        false => sheet.say(Tone::Faint, format!("Moves after the first {reached} are left out.")),
    }
    sheet.graph("", graph, None);
    Ok(())
}

fn has_ended(process: &theory::Process) -> bool {
    matches!(process, theory::Process::Product(_, product) if product.is_empty())
}

fn shape(process: &theory::Process) -> Shape {
    if has_ended(process) { Shape::FinalState } else { Shape::Pill }
}

/// A finite system. Nodes have the numbers of their states.
pub(super) fn draw<'db>(process: &Process<'db>, sheet: &Sheet<'_, 'db>) -> Graph {
    let mut graph = Graph::default();
    let home = homes(process, NameKind::State, sheet);
    let Some(lts) = process.def.lts(sheet.db) else { return graph };
    for (state, name) in lts.states.iter_enumerated() {
        graph.node(
            Cell::from(&**name).at(home(state.index())),
            Shape::State,
            process.state() == Some(state),
        );
    }
    let ranges = ranges(process, sheet);
    add_steps(&mut graph, lts, |step| ranges.get(step).copied());
    graph
}

fn ranges<'db>(process: &Process<'db>, sheet: &Sheet<'_, 'db>) -> FxHashMap<Step, TextRange> {
    let steps = view(process, sheet).into_iter().flat_map(|view| view.source.steps.iter().rev());
    steps.map(|written| (written.step, written.range)).collect()
}

fn add_steps(graph: &mut Graph, lts: &Lts, range: impl Fn(&Step) -> Option<TextRange>) {
    for step in lts.steps() {
        let label = Cell::from(&*lts.actions[step.action]).at(range(step));
        graph.edge(step.source.index(), step.target.index(), label);
    }
    graph.merge_parallel_edges(", ");
}

/// All the runs on a word at once.
struct Runs<'a> {
    processes: IndexSet<theory::Process<'a>, FxBuildHasher>,
    moves: IndexSet<(usize, &'a str, usize), FxBuildHasher>,
    /// Where they are before the word and after each action, until none is left.
    stages: Vec<Vec<usize>>,
}

impl<'a> Runs<'a> {
    fn follow(&mut self, word: &[&'a str], budget: &mut Budget) -> Result<(), GaveUp> {
        for &action in word {
            let mut next = IndexSet::<_, FxBuildHasher>::default();
            for &source in self.stages.last().into_iter().flatten() {
                for target in self.processes[source].after(action, budget)? {
                    let (target, _) = self.processes.insert_full(target);
                    self.moves.insert((source, action, target));
                    next.insert(target);
                }
            }
            if next.is_empty() {
                break;
            }
            self.stages.push(next.into_iter().collect());
        }
        Ok(())
    }

    fn graph(&self) -> Graph {
        let mut graph = Graph::default();
        for (number, process) in self.processes.iter().enumerate() {
            graph.node(process.to_string(), shape(process), number == 0);
        }
        for &(source, action, target) in &self.moves {
            graph.edge(source, target, action);
        }
        graph.merge_parallel_edges(", ");
        graph
    }

    /// A finite system is drawn whole, so there its states light up. `place` finds a move's text.
    fn trace(
        &self,
        word: &[&'a str],
        place: impl Fn(&theory::Process, &str, &theory::Process) -> Option<TextRange>,
    ) -> Trace {
        let node = |&at: &usize| match self.processes[at] {
            theory::Process::State(_, state) => state.index(),
            theory::Process::Product(..) => at,
        };
        let steps = self.stages.iter().enumerate().map(|(done, stage)| {
            let before = done.checked_sub(1).map(|it| (&self.stages[it], word[it]));
            let range = before.and_then(|(sources, action)| {
                let source =
                    sources.iter().find(|&&it| self.moves.contains(&(it, action, stage[0])))?;
                place(&self.processes[*source], action, &self.processes[stage[0]])
            });
            let names = list(stage.iter().map(|&it| self.processes[it].to_string()), 8);
            let cells = vec![before.map_or("", |(_, action)| action).to_owned(), names];
            page::Step { cells, range, nodes: stage.iter().map(node).collect() }
        });
        Trace { columns: vec!["Action".to_owned(), "Can be in".to_owned()], steps: steps.collect() }
    }
}

pub(super) fn playground<'db>(process: &Process<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let db = sheet.db;
    let text = &playground::word(&process.language(db), sheet);
    let (actions, is_finite) = match process.def.rules(db) {
        Rules::Finite { lts, .. } => (&lts.actions, true),
        Rules::Algebra(equations) => (&equations.actions, false),
    };
    let Tokenized { tokens: word, unknown: foreign } =
        split(text, actions.iter().map(|it| (&**it, &**it)));
    let mut runs = Runs {
        processes: IndexSet::from_iter([process.semantics(db)?]),
        moves: IndexSet::default(),
        stages: vec![vec![0]],
    };
    let outcome = with_budget(db, DRAWING, |budget| runs.follow(&word, budget));
    let done = runs.stages.len() - 1;
    if !is_finite {
        let answer = words::accepts(db, &process.language(db), text);
        sheet.verdict(text, &answer.map_err(ReportError::Usage)?);
    }
    match (outcome, word.get(done), foreign) {
        (Err(GaveUp), ..) => sheet.say(
            Tone::Doubt,
            format!("There are too many runs to follow past {}.", count(done, "action")),
        ),
        _ if !is_finite => {}
        (_, Some(action), _) => sheet.say(
            Tone::Plain,
            format!("No run can go on with {} after {}.", code(action), count(done, "action")),
        ),
        (.., Some(piece)) => {
            sheet.say(Tone::Plain, format!("{} is not an action of the system.", code(piece)))
        }
        _ => sheet.say(Tone::Good, "The system can perform these actions."),
    }
    let graph = if is_finite { draw(process, sheet) } else { runs.graph() };
    sheet.graph("", graph, None);
    let ranges = ranges(process, sheet);
    let home = homes(process, NameKind::Rule, sheet);
    let trace = runs.trace(&word, |source, action, target| match (source, target) {
        (&theory::Process::State(lts, source), &theory::Process::State(_, target)) => {
            let action = lts.actions.position(|name| name == action)?;
            ranges.get(&Step { source, action, target }).copied()
        }
        (theory::Process::Product(system, product), _) => {
            let mover = product.iter().find(|&&variable| can_perform(system, variable, action))?;
            home(mover.index())
        }
        _ => None,
    });
    sheet.add("Runs", View::Trace(trace));
    Ok(())
}

fn can_perform(system: &System, variable: VariableId, action: &str) -> bool {
    let summands = system.summands(variable);
    summands.iter().filter_map(|summand| summand.action).any(|id| system.actions[id] == action)
}
