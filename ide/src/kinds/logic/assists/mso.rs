//! Adds a sentence that describes the accepting runs of an automaton (Büchi, 1960). Each state has
//! a set: the positions whose letter leads into it.
//!
//! ```text
//! $0dfa M {
//!   start p
//!   final q
//!   p a -> q
//! }
//! ```
//!
//! becomes
//!
//! ```text
//! dfa M {
//!   start p
//!   final q
//!   p a -> q
//! }
//!
//! mso MSentence over a = exists X_q:
//!   (forall y: first(y) => Q_a(y) and y in X_q)
//!   and (forall x in X_q: forall y: succ(x, y) => false)
//!   and (forall x: last(x) => x in X_q)
//!   and (exists x: first(x))
//! ```

use std::collections::BTreeSet;

use automata::{FiniteAutomaton, StateId};
use grammar_analysis::GaveUp;
use grammar_syntax::native::formula::letter_name;
use index_vec::{IndexVec, index_vec};
use model::limits::too_large;

use crate::assist::conversion::{Edits, Site};
use crate::assist::{Conversion, Submenu};
use crate::db::{AutomatonDef, with_budget};
use crate::kinds::logic::limits;

pub(crate) const ASSIST: Conversion =
    Conversion { name: "mso", submenu: Some(Submenu::OtherForm), title, perform, cures: &[] };

fn title(site: &Site) -> Option<String> {
    let def = site.language.downcast::<AutomatonDef>()?;
    (!def.model(site.db).letters.is_empty()).then(|| "Write as an MSO sentence".to_owned())
}

fn perform(site: &Site) -> Edits {
    let automaton = site.language.regular(site.db).map_err(|_| too_large())?.model(site.db);
    let plain =
        with_budget(site.db, limits::COMPILATION, |budget| automaton.remove_silent_moves(budget));
    let useful = plain.map_err(|GaveUp| too_large())?.trim();
    if useful.states.len() > limits::DESCRIBED_STATES {
        return Err(format!(
            "A sentence is written for at most {} states.",
            limits::DESCRIBED_STATES
        ));
    }
    site.add_text("Sentence", |name| Ok(sentence(&useful, name)))
}

fn joined(parts: impl IntoIterator<Item = String>, connective: &str, if_none: &str) -> String {
    parts
        .into_iter()
        .reduce(|all, next| all + connective + &next)
        .unwrap_or_else(|| if_none.to_owned())
}

/// `automaton` has no ε-moves.
fn sentence(automaton: &FiniteAutomaton, name: &str) -> String {
    let is_plain = |name: &str| name.chars().all(|it| it.is_alphanumeric() || it == '_');
    let keeps_names = automaton.states.iter().all(|state| is_plain(state));
    let set = |state: StateId| match keeps_names {
        true => format!("X_{}", automaton.states[state]),
        false => format!("X_{}", state.index()),
    };
    let letters: Vec<_> = automaton.letters.iter().map(|letter| letter_name(letter)).collect();
    let mut moves: IndexVec<StateId, _> = index_vec![BTreeSet::new(); automaton.states.len()];
    for transition in &automaton.transitions {
        if let Some(letter) = transition.letter {
            moves[transition.source].insert((letter, transition.target));
        }
    }
    let step = |sources: &[StateId]| {
        let options: BTreeSet<_> = sources.iter().flat_map(|&source| &moves[source]).collect();
        let options = options.into_iter().map(|&(letter, target)| {
            format!("Q_{}(y) and y in {}", letters[letter.index()], set(target))
        });
        joined(options, " or ", "false")
    };
    let targets: BTreeSet<_> = moves.iter().flatten().map(|&(_, target)| target).collect();
    let entered = Vec::from_iter(targets);
    let member = |&state: &StateId| format!("x in {}", set(state));

    let mut clauses = Vec::new();
    // No position is in two sets.
    for (at, &state) in entered.iter().enumerate().skip(1) {
        let earlier =
            joined(entered[..at].iter().map(|it| format!("not {}", member(it))), " and ", "");
        clauses.push(format!("forall x in {}: {earlier}", set(state)));
    }
    clauses.push(format!("forall y: first(y) => {}", step(&automaton.starts)));
    for &state in &entered {
        clauses.push(format!(
            "forall x in {}: forall y: succ(x, y) => {}",
            set(state),
            step(&[state])
        ));
    }
    let finals = automaton.final_set();
    let is_final = |state: &&StateId| finals.contains(state.index());
    clauses.push(format!(
        "forall x: last(x) => {}",
        joined(entered.iter().filter(is_final).map(member), " or ", "false")
    ));
    if !automaton.starts.iter().any(|start| is_final(&start)) {
        clauses.push("exists x: first(x)".to_owned());
    }
    let sets = joined(entered.iter().map(|&state| set(state)), ", ", "");
    let prefix = if entered.is_empty() { sets } else { format!(" exists {sets}:") };
    let body = joined(clauses.iter().map(|clause| format!("({clause})")), "\n  and ", "");
    format!("mso {name} over {} ={prefix}\n  {body}\n", letters.join(" "))
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn it_needs_a_letter() {
        check_not_offered_by(&ASSIST, "$0dfa M {\n  start p\n  final p\n}");
    }
}
