//! Writes an automaton as HOA.

use automata::omega::Alphabet;
use grammar_analysis::GaveUp;
use model::kinds::omega::hoa::write;
use model::kinds::omega::limits;
use salsa::Database;

use crate::db::with_budget;
use crate::kinds::omega::OmegaDef;
use crate::language::Language;
use crate::language::report::gave_up;
use crate::{ReportError, Transformed};

const MOST_SETS_IN_SPOT: usize = 32;

pub(super) fn export<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    name: &str,
) -> Result<Transformed, ReportError> {
    let Some(def) = language.downcast::<OmegaDef>() else {
        let noun = language.noun(db);
        return Err(ReportError::Usage(format!(
            "HOA holds automata on infinite words, not {noun}."
        )));
    };
    let automaton = def.model(db);
    let text = with_budget(db, limits::CONSTRUCTION, |budget| {
        Ok(write(&automaton.over_propositions(budget)?, name, budget))
    });
    let text = text.map_err(|GaveUp| gave_up("Its labels are too large."))?;
    let has_renamed_letters = matches!(&automaton.alphabet, Alphabet::Named(letters) if *letters == automaton.alphabet.propositions());
    let mut notes = Vec::new();
    if has_renamed_letters {
        let note = "Each letter became a proposition, and is read where that one alone holds.";
        notes.push(note.to_owned());
    }
    if automaton.acceptance.marks > MOST_SETS_IN_SPOT {
        notes.push(format!(
            "There are {} acceptance sets. Spot reads at most {MOST_SETS_IN_SPOT}, unless it was built for more.",
            automaton.acceptance.marks
        ));
    }
    Ok(Transformed { text, notes })
}
