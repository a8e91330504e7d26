//! The overview, diagram and playground of a regular language.

use automata::{FiniteAutomaton, LetterId, StateId, TransitionId};
use grammar_analysis::GaveUp;
use grammar_syntax::TextRange;
use index_vec::IndexVec;

use super::operations::unary;
use super::{
    AutomatonDef, limits, live_states, properties, reachable_states, spell_letters, spell_set,
    working, written,
};
use crate::ReportError;
use crate::db::with_budget;
use crate::language::Language;
use crate::language::operations::Operation;
use crate::limits::LONGEST_TRACE;
use crate::machines::jflap::Drawing;
use crate::reports::gave_up;
use crate::wording::{count, sentence};
use crate::workbench::{
    self, Cell, DIAGRAM, Graph, OVERVIEW, PLAYGROUND, Shape, Sheet, Step, Tone, Trace, View,
};

/// Those that make sense for a value that was not written as an automaton.
pub(crate) const PAGES_OF_ANY_LANGUAGE: [&str; 5] =
    [OVERVIEW, DIAGRAM, PLAYGROUND, working::SUBSETS, working::PAIRS];

/// An automaton, with its places in the text if it is written in the page's file.
pub(super) struct Subject<'db> {
    pub def: AutomatonDef<'db>,
    pub automaton: &'db FiniteAutomaton,
    homes: IndexVec<StateId, Option<TextRange>>,
    drawing: Option<&'db Drawing>,
    transitions: &'db [TextRange],
}

impl<'db> Subject<'db> {
    pub fn new(def: AutomatonDef<'db>, sheet: &Sheet<'_, 'db>) -> Self {
        let view = written(sheet.db, sheet.file).find(|it| it.def == def);
        Subject {
            def,
            automaton: def.model(sheet.db),
            homes: view.map(|it| it.homes()).unwrap_or_default(),
            drawing: view.and_then(|it| it.source.drawing.as_ref()),
            transitions: view.map_or(&[], |it| &it.source.transitions.raw),
        }
    }

    pub fn after(&self, operation: Operation, sheet: &Sheet<'_, 'db>) -> Result<Self, ReportError> {
        let result = unary(sheet.db, operation, self.def);
        Ok(Subject::new(
            result.map_err(|GaveUp| gave_up("The deterministic automaton is too large."))?,
            sheet,
        ))
    }

    pub fn state(&self, state: StateId) -> Cell {
        Cell::from(self.automaton.states[state].as_str()).at(self
            .homes
            .get(state)
            .copied()
            .flatten())
    }

    fn place(&self, transition: TransitionId) -> Option<TextRange> {
        self.transitions.get(transition.index()).copied()
    }

    /// Useless states are faint.
    fn graph(&self, sheet: &Sheet<'_, 'db>) -> Graph {
        let reachable = reachable_states(sheet.db, self.def);
        let live = live_states(sheet.db, self.def);
        let mut graph = Graph::default();
        let finals = self.automaton.final_set();
        for state in self.automaton.states.indices() {
            let shape =
                if finals.contains(state.index()) { Shape::FinalState } else { Shape::State };
            let is_useful = reachable.contains(state) && live.contains(state);
            graph.node(
                self.state(state).toned(if is_useful { Tone::Plain } else { Tone::Faint }),
                shape,
                false,
            );
        }
        self.automaton.starts.iter().for_each(|it| graph.nodes[it.index()].is_start = true);
        for (id, step) in self.automaton.transitions.iter_enumerated() {
            let label = Cell::from(spell_letters(self.automaton, step.letter.as_slice()));
            graph.edge(step.source.index(), step.target.index(), label.at(self.place(id)));
        }
        graph.merge_parallel_edges(", ");
        graph
    }
}

pub(super) fn show<'db>(
    def: AutomatonDef<'db>,
    page: &str,
    sheet: &mut Sheet<'_, 'db>,
) -> Result<(), ReportError> {
    let subject = Subject::new(def, sheet);
    match page {
        DIAGRAM => diagram(subject, sheet),
        PLAYGROUND => playground(&subject, sheet),
        working::SUBSETS => working::subsets(&subject, sheet),
        working::PAIRS => working::pairs(subject, sheet),
        working::ELIMINATION => working::elimination(&subject, sheet),
        working::PATHS => working::paths(&subject, sheet),
        _ => {
            overview(&Language::Automaton(def), def, sheet);
            Ok(())
        }
    }
}

/// `def` is the automaton of `language`.
pub(crate) fn overview<'db>(
    language: &Language<'db>,
    def: AutomatonDef<'db>,
    sheet: &mut Sheet<'_, 'db>,
) {
    let db = sheet.db;
    let automaton = def.model(sheet.db);
    let is_automaton = matches!(language, Language::Automaton(_));
    let alphabet = match automaton.letters.len() {
        0 => "∅".to_owned(),
        _ => sentence(automaton.letters.iter().map(|it| it.as_str()), crate::view::LONGEST_FORM),
    };
    let minimal = unary(db, Operation::Minimize, def).map_or(
        Cell::from("too large").toned(Tone::Doubt),
        |it| {
            Cell::from(count(it.model(db).states.len(), "state"))
                .setting("page", DIAGRAM)
                .setting("form", "minimal")
        },
    );
    let size = format!(
        "{}, {}",
        count(automaton.states.len(), "state"),
        count(automaton.transitions.len(), "transition")
    );
    let mut facts = vec![vec!["Alphabet".into(), alphabet.into()]];
    facts.extend(is_automaton.then(|| vec!["Size".into(), size.into()]));
    facts.push(vec!["Minimal DFA".into(), minimal]);
    sheet.table("", &[], facts);
    let names =
        properties::OF_AUTOMATA.iter().filter(|_| is_automaton).chain(&properties::OF_LANGUAGES);
    let rows = names.map(|&name| {
        [name.into()].into_iter().chain(properties::has(db, def, name).cells()).collect()
    });
    sheet.table("Properties", &[], rows.collect());
    workbench::example_words(language, sheet);
}

fn diagram<'db>(subject: Subject<'db>, sheet: &mut Sheet<'_, 'db>) -> Result<(), ReportError> {
    let subject = match sheet.choice("form", "Form", &["given", "deterministic", "minimal"])? {
        0 => subject,
        1 => subject.after(Operation::Determinize, sheet)?,
        _ => subject.after(Operation::Minimize, sheet)?,
    };
    let mut graph = subject.graph(sheet);
    subject.drawing.inspect(|it| it.redraw(&mut graph, |_| Tone::Plain));
    sheet.graph("", graph, None);
    Ok(())
}

fn playground<'db>(subject: &Subject<'db>, sheet: &mut Sheet<'_, 'db>) -> Result<(), ReportError> {
    let db = sheet.db;
    let automaton = subject.automaton;
    let live = live_states(db, subject.def);
    let example = automaton.starts.iter().find_map(|&it| live.word(it)).unwrap_or_default();
    let text = sheet.word(&spell_letters(automaton, &Vec::from_iter(example.into_iter().rev())));
    sheet.verdict(text, &properties::accepts(db, subject.def, text.to_owned()));
    let (word, _) = properties::split(automaton, text);
    let shown = &word[..word.len().min(LONGEST_TRACE)];
    let sets = with_budget(db, limits::ASIDE, |budget| automaton.run(shown, budget))
        .map_err(|GaveUp| gave_up("The run is too large to show."))?;
    let centre = sets.iter().rev().find_map(|set| set.first()).map(|it| it.index());
    sheet.graph("", subject.graph(sheet), centre);
    let columns = ["States", "Input", "Next"].map(String::from).to_vec();
    let steps = (0..sets.len()).map(|read| step(subject, &sets[read], &word[read..]));
    sheet.add("Run", View::Trace(Trace { columns, steps: steps.collect() }));
    if sets.len() > LONGEST_TRACE && word.len() > LONGEST_TRACE {
        sheet.say(Tone::Doubt, format!("Only the first {LONGEST_TRACE} steps are shown."));
    }
    Ok(())
}

fn step(subject: &Subject, set: &[StateId], rest: &[LetterId]) -> Step {
    let automaton = subject.automaton;
    let is_in_set = |state: &StateId| set.binary_search(state).is_ok();
    let (next, taken) = match rest.first() {
        None if automaton.finals.iter().any(is_in_set) => ("accept".to_owned(), None),
        Some(&letter) if !set.is_empty() => {
            let mut written = automaton.transitions.iter().take(subject.transitions.len());
            let taken = written.position(|it| it.letter == Some(letter) && is_in_set(&it.source));
            (format!("read {}", automaton.letters[letter]), taken)
        }
        _ => ("reject".to_owned(), None),
    };
    Step {
        cells: vec![spell_set(automaton, set), spell_letters(automaton, rest), next],
        range: taken.and_then(|it| subject.place(TransitionId::new(it))),
        nodes: set.iter().map(|it| it.index()).collect(),
    }
}
