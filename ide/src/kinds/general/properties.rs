//! What can be said of a general grammar.

use grammar_analysis::general::GeneralGrammar;
use model::limits;
use model::wording::{code, sentence};
use salsa::Database;

use crate::db::with_budget;
use crate::language::Property;
use crate::language::answer::Answer;

pub(crate) fn has(db: &dyn Database, grammar: &GeneralGrammar, property: Property) -> Answer {
    let spell =
        |form: &[usize]| sentence(form.iter().map(|&it| grammar.symbols[it].0.as_str()), 40);
    let rule = |at: usize| {
        code(&format!("{} -> {}", spell(&grammar.rules[at].0), spell(&grammar.rules[at].1)))
    };
    match property {
        Property::ContextSensitive => {
            grammar.shortening_rule().map_or(Answer::Yes("No rule shortens.".to_owned()), |it| {
                Answer::No(format!("{} shortens.", rule(it)))
            })
        }
        Property::Empty
        | Property::Finite
        | Property::Universal
        | Property::Ambiguous
        | Property::Reduced
        | Property::LeftRecursive => {
            let forms = with_budget(db, limits::WORDS, |budget| grammar.search(12, None, budget));
            match forms.words(grammar).min_by_key(|it| it.len()).filter(|_| property == Property::Empty) {
                Some(word) => Answer::No(format!("It derives {}.", code(&spell(word)))),
                None if forms.is_exhaustive && [Property::Empty, Property::Finite].contains(&property) => Answer::Yes("Every derivation was followed to its end.".to_owned()),
                None => Answer::Unknown("For a general grammar this is undecidable, and a bounded search found no witness.".to_owned()),
            }
        }
        _ => Answer::No(
            grammar
                .rules
                .iter()
                .position(|it| it.0.len() > 1)
                .map(|it| format!("{} has several symbols on its left.", rule(it)))
                .unwrap_or_default(),
        ),
    }
}
