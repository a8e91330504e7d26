//! Writes a value as an Aldebaran file.

use automata::process::Lts;
use automata::{FiniteAutomaton, StateId};
use grammar_syntax::aldebaran::{self, Step, Written};
use salsa::Database;

use crate::db::AutomatonDef;
use crate::kinds::process::Process;
use crate::language::Language;
use crate::{ReportError, Transformed};

pub(super) fn export<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    _name: &str,
) -> Result<Transformed, ReportError> {
    let refuse = |why: &str| ReportError::Usage(format!("An Aldebaran file {why}."));
    let mut notes = Vec::new();
    let written = if let Some(process) = Process::of(db, language) {
        match process.def.lts(db) {
            Some(lts) => {
                let start = process.state().ok_or_else(|| refuse("needs an initial state"))?;
                notes.extend(numbering(lts, start));
                write(lts, start)
            }
            None => write(&process.unfolded(db).map_err(|why| refuse(&why))?, StateId::new(0)),
        }
    } else if let Some(def) = language.downcast::<AutomatonDef>() {
        notes.push("The format has no final states, so they are lost.".to_owned());
        write_automaton(def.model(db)).ok_or_else(|| {
            refuse("has one initial state and no ε-moves. `determinize` sees to both")
        })?
    } else {
        return Err(refuse(&format!("holds a transition system, not {}", language.noun(db))));
    };
    notes.extend(written.notes);
    Ok(Transformed { text: written.text, notes })
}

/// How the numbers in the file come from the names of the states, unless they are those names.
fn numbering(lts: &Lts, start: StateId) -> Vec<String> {
    let mut notes = Vec::new();
    if !lts.states.iter_enumerated().all(|(id, name)| name.parse() == Ok(id.index())) {
        notes.push("States are numbered in the order in which they first appear.".to_owned());
    }
    if start.index() != 0 {
        notes.push(format!(
            "CADP starts at state 0, so `{}` and `{}` have exchanged their numbers.",
            lts.states[start],
            lts.states[StateId::new(0)]
        ));
    }
    notes
}

fn write(lts: &Lts, start: StateId) -> Written {
    let steps = lts.steps().iter().map(|step| Step {
        source: step.source.index(),
        label: &lts.actions[step.action],
        target: step.target.index(),
    });
    aldebaran::write(start.index(), lts.states.len(), &steps.collect::<Vec<_>>())
}

fn write_automaton(automaton: &FiniteAutomaton) -> Option<Written> {
    let [start] = automaton.starts[..] else { return None };
    let steps = automaton.transitions.iter().map(|transition| {
        Some(Step {
            source: transition.source.index(),
            label: &automaton.letters[transition.letter?],
            target: transition.target.index(),
        })
    });
    let steps: Vec<_> = steps.collect::<Option<_>>()?;
    Some(aldebaran::write(start.index(), automaton.states.len(), &steps))
}
