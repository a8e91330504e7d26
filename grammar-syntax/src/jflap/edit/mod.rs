//! Changes the automaton in a file, in the schema that the file has, so that JFLAP opens it as before.

mod maps;
mod patch;

use kurbo::Point;
use roxmltree::Node;

use self::patch::Patch;
use super::labels::Alphabet;
use super::machine::{STATES, Sort, TRANSITIONS, canonical, elements};
use super::write::block;
use super::xml::{self, element};
use super::{Frame, Version, decor, frame, layout};

/// States and transitions go by their places in the [`Machine`](super::Machine) of a file that has
/// no error.
pub enum Change<'a> {
    AddState {
        name: &'a str,
    },
    /// One for each state.
    Place(&'a [Point]),
    Rename {
        state: usize,
        name: &'a str,
    },
    /// With their transitions.
    RemoveStates(&'a [usize]),
    SetInitial(Option<usize>),
    SetFinal {
        states: &'a [usize],
        is_final: bool,
    },
    AddTransitions {
        source: usize,
        target: usize,
        labels: &'a [Label],
    },
    RemoveTransitions(&'a [usize]),
}

/// The fields of a transition as JFLAP shows them. Each may be empty.
#[derive(Default, PartialEq, Eq)]
pub struct Label {
    pub read: String,
    pub pop: String,
    pub push: String,
}

struct Editor<'a, 't> {
    frame: Frame<'a, 't>,
    states: Vec<Node<'a, 't>>,
    patch: Patch,
}

/// The new text, or a sentence on why there is none.
pub fn apply(text: &str, change: &Change) -> Result<String, String> {
    let changed = with_editor(text, |editor| editor.make(change))?;
    with_editor(&changed, |editor| {
        maps::complete(editor.frame.body, &mut editor.patch);
        Ok(())
    })
}

fn with_editor(
    text: &str,
    work: impl FnOnce(&mut Editor) -> Result<(), String>,
) -> Result<String, String> {
    let document = xml::parse(text).map_err(|problem| problem.message)?;
    let frame = frame(document.root_element()).map_err(|problem| problem.message)?;
    let states = elements(frame.body, frame.version, STATES);
    let mut editor = Editor { frame, states, patch: Patch::default() };
    work(&mut editor)?;
    Ok(editor.patch.apply(text))
}

/// Of a state, or of an element that refers to one.
fn id_of(element: Node) -> String {
    let inner = || xml::text(xml::child(element, "id").unwrap_or(element));
    canonical(&element.attribute("id").map_or_else(inner, str::to_owned))
}

fn coordinates(place: Point) -> [(&'static str, String); 2] {
    [("x", format!("{:.1}", place.x)), ("y", format!("{:.1}", place.y))]
}

impl<'a, 't> Editor<'a, 't> {
    fn make(&mut self, change: &Change) -> Result<(), String> {
        match *change {
            Change::AddState { name } => return self.add_state(name),
            Change::Place(places) => self.place(places),
            Change::Rename { state, name } => self.rename(state, name),
            Change::RemoveStates(states) => self.remove_states(states),
            Change::SetInitial(state) => {
                let others = Vec::from_iter((0..self.states.len()).filter(|&it| Some(it) != state));
                self.mark(["initial", "start_state"], state.as_slice(), &others)?;
            }
            Change::SetFinal { states, is_final } => {
                let (marked, unmarked) =
                    if is_final { (states, &[][..]) } else { (&[][..], states) };
                self.mark(["final", "final_states"], marked, unmarked)?;
            }
            Change::AddTransitions { source, target, labels } => {
                return self.add_transitions([source, target], labels);
            }
            Change::RemoveTransitions(places) => {
                let transitions = self.all(TRANSITIONS);
                places.iter().for_each(|&place| self.patch.remove(transitions[place]));
            }
        }
        Ok(())
    }

    fn is_eight(&self) -> bool {
        self.frame.version == Version::Eight
    }

    fn all(&self, sort: Sort) -> Vec<Node<'a, 't>> {
        elements(self.frame.body, self.frame.version, sort)
    }

    /// One of the parts of an automaton of JFLAP 8.
    fn part(&self, kind: &str) -> Result<Node<'a, 't>, String> {
        let mut parts = xml::children(self.frame.body, "structure");
        let found = parts.find(|part| part.attribute("type") == Some(kind));
        found.ok_or_else(|| format!("This file lacks the `{kind}` that JFLAP 8 writes."))
    }

    fn add(&mut self, sort @ [_, set]: Sort, lines: &[String]) -> Result<(), String> {
        match self.all(sort).last() {
            Some(&last) => self.patch.insert_after(last, lines),
            None if self.is_eight() => self.patch.append(self.part(set)?, lines),
            None => self.patch.append(self.frame.body, lines),
        }
        Ok(())
    }

    /// An element `tag` that refers to `state`.
    fn reference(&self, tag: &str, state: usize) -> Vec<String> {
        let id = id_of(self.states[state]);
        if !self.is_eight() {
            return vec![element(tag, &id)];
        }
        let name = xml::child(self.states[state], "name").map(xml::text).unwrap_or_default();
        block(tag, "", [element("name", &name), element("id", &id)])
    }

    /// In JFLAP 8, all that repeats the name and the id of `state`, itself included.
    fn references(&self, state: usize) -> Vec<Node<'a, 't>> {
        let id = id_of(self.states[state]);
        let refers = |it: &Node| xml::child(*it, "id").is_some() && id_of(*it) == id;
        self.frame.body.descendants().filter(refers).collect()
    }

    fn add_state(&mut self, name: &str) -> Result<(), String> {
        let taken: Vec<_> = self.states.iter().map(|&state| id_of(state)).collect();
        let id = (0..).map(|it: usize| it.to_string()).find(|id| !taken.contains(id));
        let id = id.unwrap_or_default();
        let lines = match self.is_eight() {
            true => block("state", "", [element("name", name), element("id", &id)]),
            false => {
                let attributes = format!(" id=\"{id}\" name=\"{}\"", xml::escape(name));
                block(
                    "state",
                    &attributes,
                    coordinates(Point::ZERO).map(|(tag, it)| element(tag, &it)),
                )
            }
        };
        self.add(STATES, &lines)
    }

    fn place(&mut self, places: &[Point]) {
        let places = self.states.iter().zip(layout::in_sight(places.to_vec()));
        if self.is_eight() {
            let places = places.map(|(&state, place)| (id_of(state), place)).collect();
            return maps::place(self.frame.body, &places, &mut self.patch);
        }
        let mut moved = Vec::new();
        for (&state, place) in places.filter(|&(&state, place)| decor::point(state) != Some(place))
        {
            moved.push(id_of(state));
            let fields = coordinates(place);
            if state.first_element_child().is_none() {
                self.patch.append(state, &fields.map(|(tag, text)| element(tag, &text)));
            } else {
                fields.iter().for_each(|(tag, text)| self.patch.set(state, tag, text));
            }
        }
        // Without its old control point, JFLAP draws a transition straight.
        for transition in self.touching(&moved) {
            let controls = ["controlx", "controly"].map(|tag| xml::child(transition, tag));
            controls.into_iter().flatten().for_each(|control| self.patch.remove(control));
        }
    }

    fn touching(&self, ids: &[String]) -> Vec<Node<'a, 't>> {
        let mut transitions = self.all(TRANSITIONS);
        transitions.retain(|&transition| {
            let ends = ["from", "to"].map(|tag| xml::child(transition, tag));
            ends.into_iter().flatten().any(|end| ids.contains(&id_of(end)))
        });
        transitions
    }

    fn rename(&mut self, state: usize, name: &str) {
        if !self.is_eight() {
            return self.patch.set_attribute(self.states[state], "name", name);
        }
        for reference in self.references(state) {
            self.patch.set(reference, "name", name);
        }
    }

    fn remove_states(&mut self, states: &[usize]) {
        let ids: Vec<_> = states.iter().map(|&state| id_of(self.states[state])).collect();
        let mut removed = self.touching(&ids);
        for &state in states {
            removed.push(self.states[state]);
            removed.extend(self.references(state));
        }
        removed.into_iter().for_each(|element| self.patch.remove(element));
    }

    /// Up to JFLAP 7 a state holds the mark, and in JFLAP 8 a set holds the state.
    fn mark(
        &mut self,
        [tag, set]: Sort,
        marked: &[usize],
        unmarked: &[usize],
    ) -> Result<(), String> {
        let body = self.frame.body;
        let mark_of = |state: Node<'a, 't>| match self.frame.version {
            Version::UpToSeven => xml::child(state, tag),
            Version::Eight => xml::members(body, set).find(|&it| id_of(it) == id_of(state)),
        };
        let old: Vec<_> = unmarked.iter().filter_map(|&it| mark_of(self.states[it])).collect();
        let new: Vec<_> = marked.iter().filter(|&&it| mark_of(self.states[it]).is_none()).collect();
        old.into_iter().for_each(|mark| self.patch.remove(mark));
        if self.is_eight() {
            let lines = new.into_iter().flat_map(|&state| self.reference("state", state));
            let lines: Vec<_> = lines.collect();
            self.patch.append(self.part(set)?, &lines);
        } else {
            new.into_iter().for_each(|&it| self.patch.append(self.states[it], &[element(tag, "")]));
        }
        Ok(())
    }

    fn add_transitions(
        &mut self,
        [source, target]: [usize; 2],
        labels: &[Label],
    ) -> Result<(), String> {
        let has_stack = self.frame.kind == "pda";
        let tag = if self.is_eight() && !has_stack { "fsa_trans" } else { "transition" };
        let mut lines = Vec::new();
        for Label { read, pop, push } in labels {
            let mut fields =
                [self.reference("from", source), self.reference("to", target)].concat();
            fields.push(element(if self.is_eight() { "input" } else { "read" }, read));
            if has_stack {
                fields.extend([element("pop", pop), element("push", push)]);
            }
            lines.extend(block(tag, "", fields));
        }
        if self.is_eight() {
            self.declare("input_alph", labels.iter().map(|label| &label.read))?;
        }
        if self.is_eight() && has_stack {
            self.declare("stack_alph", labels.iter().flat_map(|it| [&it.pop, &it.push]))?;
        }
        self.add(TRANSITIONS, &lines)
    }

    /// JFLAP 8 reads no symbol that its alphabet lacks.
    fn declare<'l>(
        &mut self,
        kind: &str,
        fields: impl Iterator<Item = &'l String>,
    ) -> Result<(), String> {
        let alphabet = Alphabet::new(self.frame.body, self.frame.version, &[kind]);
        let mut new: Vec<_> = fields.flat_map(|field| alphabet.split(field)).collect();
        new.retain(|symbol| !alphabet.contains(symbol));
        new.sort_unstable();
        new.dedup();
        let lines: Vec<_> = new.iter().map(|symbol| element("symbol", symbol)).collect();
        self.patch.append(self.part(kind)?, &lines);
        Ok(())
    }
}
