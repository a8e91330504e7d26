//! Reads finite and pushdown automata.

use std::collections::{HashMap, HashSet};

use roxmltree::Node;

use super::labels::{self, Alphabet, abridged};
use super::{Input, Machine, Problem, ProblemKind, State, Transition, Version, decor, xml};
use crate::TextRange;

pub(super) const BOTTOM: &str = "Z";

pub(super) fn finite(
    body: Node,
    version: Version,
    heading: TextRange,
    problems: &mut Vec<Problem>,
) -> Machine {
    MachineReader::new(body, version, problems).machine(heading, false)
}

pub(super) fn pushdown(
    body: Node,
    version: Version,
    heading: TextRange,
    problems: &mut Vec<Problem>,
) -> Machine {
    let mut machine = MachineReader::new(body, version, problems).machine(heading, true);
    let declared = xml::members(body, "BOS_symbol").map(xml::text).find(|it| !it.is_empty());
    let bottom = machine.bottom.insert(declared.unwrap_or_else(|| BOTTOM.to_owned()));
    // A move that only puts back what it popped brings nothing new.
    let pushed = machine.transitions.iter().flat_map(|it| {
        let popped: HashSet<_> = it.pop.iter().collect();
        it.push.iter().filter(move |symbol| !popped.contains(symbol))
    });
    let mut known: HashSet<_> = pushed.chain([&*bottom]).collect();
    for transition in &machine.transitions {
        let is_mark =
            |it: &&String| it.eq_ignore_ascii_case(bottom) || ["$", "#"].contains(&it.as_str());
        if let Some(symbol) = transition.pop.iter().filter(is_mark).find(|it| known.insert(it)) {
            let message =
                format!("`{symbol}` never gets on the stack, which starts as `{bottom}`.");
            problems.push(Problem::misleading(transition.range, message));
        }
    }
    if !machine.states.iter().any(|it| it.is_final) {
        let message = "No state is final, so the automaton is taken to accept by empty stack.";
        problems.push(Problem::new(ProblemKind::Assumed, heading, message));
    }
    machine
}

/// A tag up to JFLAP 7, and the type of the set that has these elements in JFLAP 8.
pub(super) type Sort = [&'static str; 2];
pub(super) const STATES: Sort = ["state", "state_set"];
pub(super) const TRANSITIONS: Sort = ["transition", "transition_set"];

pub(super) fn elements<'a, 't>(
    body: Node<'a, 't>,
    version: Version,
    [tag, set]: Sort,
) -> Vec<Node<'a, 't>> {
    match version {
        Version::UpToSeven => xml::children(body, tag).collect(),
        Version::Eight => xml::members(body, set).collect(),
    }
}

struct MachineReader<'a, 't, 'p> {
    body: Node<'a, 't>,
    version: Version,
    letters: Alphabet,
    stack_symbols: Alphabet,
    states: Vec<State>,
    /// Each state's place, by its id.
    places: HashMap<String, usize>,
    names: HashSet<String>,
    problems: &'p mut Vec<Problem>,
}

impl<'a, 't, 'p> MachineReader<'a, 't, 'p> {
    fn new(body: Node<'a, 't>, version: Version, problems: &'p mut Vec<Problem>) -> Self {
        MachineReader {
            body,
            version,
            letters: Alphabet::new(body, version, &["input_alph"]),
            stack_symbols: Alphabet::new(body, version, &["stack_alph"]),
            states: Vec::new(),
            places: HashMap::new(),
            names: HashSet::new(),
            problems,
        }
    }

    fn machine(mut self, heading: TextRange, has_stack: bool) -> Machine {
        for element in elements(self.body, self.version, STATES) {
            let added = self.add_state(element);
            self.report(added);
        }
        for (kind, is_start) in [("start_state", true), ("final_states", false)] {
            for element in xml::members(self.body, kind).filter(|it| it.has_children()) {
                let place = self.place(element);
                if let Some(state) = self.report(place).map(|it| &mut self.states[it]) {
                    if is_start {
                        state.is_initial = true;
                    } else {
                        state.is_final = true;
                    }
                }
            }
        }
        self.keep_last_initial(heading);
        let mut transitions = Vec::new();
        for element in elements(self.body, self.version, TRANSITIONS) {
            let transition = self.transition(element, has_stack);
            transitions.extend(self.report(transition));
        }
        self.read_maps();
        let notes = xml::children(self.body, "note").chain(decor::entries(self.body, "note_map"));
        Machine { states: self.states, transitions, bottom: None, notes: decor::notes(notes) }
    }

    /// The places and labels that JFLAP 8 keeps apart from the states.
    fn read_maps(&mut self) {
        for entry in decor::entries(self.body, "state_point_map") {
            if let Some(state) = xml::child(entry, "state").and_then(|it| self.place(it).ok()) {
                self.states[state].place = decor::point(entry);
            }
        }
        for label in decor::notes(decor::entries(self.body, "state_label_map")) {
            if let Some(state) = self.states.iter_mut().find(|it| it.place == Some(label.place)) {
                state.label = Some(label.text);
            }
        }
    }

    fn report<T>(&mut self, result: Result<T, Problem>) -> Option<T> {
        result.map_err(|problem| self.problems.push(problem)).ok()
    }

    fn add_state(&mut self, element: Node) -> Result<(), Problem> {
        let range = xml::opening_tag(element);
        let property = |name| {
            element
                .attribute(name)
                .map(str::to_owned)
                .or_else(|| xml::child(element, name).map(xml::text))
        };
        let id =
            property("id").ok_or_else(|| Problem::malformed(range, "This state has no `id`."))?;
        let id = canonical(&id);
        if self.places.contains_key(&id) {
            return Err(Problem::malformed(
                range,
                format!("Another state has the id `{}`.", abridged(&id)),
            ));
        }
        let name = property("name").filter(|it| !it.is_empty()).unwrap_or_else(|| format!("q{id}"));
        // No other notation can spell a line break, and two names must not fall together there.
        let mut name = name.replace(['\n', '\r'], " ");
        // JFLAP tells states apart by id alone.
        while !self.names.insert(name.clone()) {
            name = format!("{name}_{id}");
        }
        let is_initial = xml::child(element, "initial").is_some();
        let is_final = xml::child(element, "final").is_some();
        self.places.insert(id, self.states.len());
        let place = decor::point(element);
        let label = xml::child(element, "label").map(xml::text).filter(|it| !it.trim().is_empty());
        self.states.push(State { name, is_initial, is_final, place, label, range });
        Ok(())
    }

    fn keep_last_initial(&mut self, heading: TextRange) {
        let Some(last) = self.states.iter().rposition(|it| it.is_initial) else {
            return self.problems.push(Problem::new(
                ProblemKind::Start,
                heading,
                "No state is initial, so no word is accepted.",
            ));
        };
        let message = format!(
            "JFLAP keeps only the last initial state, `{}`.",
            abridged(&self.states[last].name)
        );
        for state in self.states[..last].iter_mut().filter(|it| it.is_initial) {
            state.is_initial = false;
            self.problems.push(Problem::new(ProblemKind::Start, state.range, &message));
        }
    }

    /// The state that `element` refers to.
    fn place(&self, element: Node) -> Result<usize, Problem> {
        let element = xml::child(element, "id").unwrap_or(element);
        let id = canonical(&xml::text(element));
        self.places.get(&id).copied().ok_or_else(|| {
            Problem::malformed(
                xml::range(element),
                format!("No state has the id `{}`.", abridged(&id)),
            )
        })
    }

    fn transition(&mut self, element: Node, has_stack: bool) -> Result<Transition, Problem> {
        let source = self.place(xml::required(element, "from")?)?;
        let target = self.place(xml::required(element, "to")?)?;
        let read =
            xml::child(element, if self.version == Version::Eight { "input" } else { "read" });
        let input = read.map_or(Ok(Input::Word(Vec::new())), |it| self.input(it, has_stack))?;
        let fields = ["pop", "push"].map(|it| xml::child(element, it).filter(|_| has_stack));
        let [pop, push] = fields.map(|field| {
            let symbols = self.stack_symbols.split(&field.map(xml::text).unwrap_or_default());
            self.problems.extend(field.and_then(|it| labels::stray_symbol(it, &symbols)));
            symbols
        });
        let label = read.into_iter().chain(fields.into_iter().flatten());
        let range =
            label.map(xml::range).reduce(TextRange::cover).unwrap_or(xml::opening_tag(element));
        Ok(Transition { source, target, input, pop, push, range })
    }

    fn input(&mut self, element: Node, has_stack: bool) -> Result<Input, Problem> {
        let label = xml::text(element);
        let has_ranges = !has_stack && self.version == Version::UpToSeven;
        let Some((_, bounds)) = label.split_once('[').filter(|_| has_ranges) else {
            let symbols = self.letters.split(&label);
            self.problems.extend(labels::misleading_input(element, &symbols));
            return Ok(Input::Word(symbols));
        };
        let range = xml::range(element);
        let shown = abridged(&label);
        let Some((first, last)) = bounds.chars().next().zip(bounds.chars().nth(2)) else {
            let message = format!(
                "JFLAP reads a label with `[` as a range like `[0-9]`, and `{shown}` is too short for one."
            );
            return Err(Problem::malformed(range, message));
        };
        if first > last {
            self.problems.push(Problem::misleading(
                range,
                format!("The range `{shown}` holds no character."),
            ));
        } else if label != format!("[{first}-{last}]") {
            let message = format!(
                "JFLAP reads `{shown}` as the range `[{first}-{last}]`, and ignores the rest."
            );
            self.problems.push(Problem::misleading(range, message));
        }
        Ok(Input::Range(first..=last))
    }
}

/// Ids are numbers to JFLAP, so `01` is `1`.
pub(super) fn canonical(id: &str) -> String {
    id.trim().parse::<i64>().map_or_else(|_| id.trim().to_owned(), |number| number.to_string())
}
