//! What can be said of a general grammar.

use grammar_analysis::general::{GeneralGrammar, GeneralRule};
use model::limits;
use model::wording::{code, sentence};
use salsa::Database;

use super::words::names;
use crate::db::with_budget;
use crate::language::{Answer, Property};

pub(crate) fn has(db: &dyn Database, grammar: &GeneralGrammar, property: Property) -> Answer {
    match property {
        Property::ContextSensitive => match grammar.shortening_rule() {
            Some(index) => Answer::No(format!("{} shortens.", quoted_rule(grammar, index))),
            None => Answer::Yes("No rule shortens.".to_owned()),
        },
        Property::Empty
        | Property::Finite
        | Property::Universal
        | Property::Ambiguous
        | Property::Reduced
        | Property::LeftRecursive => by_search(db, grammar, property),
        // Each of the others implies that the grammar is context-free.
        _ => {
            let culprit = grammar.rules.iter().position(|rule| rule.lhs.len() > 1);
            let evidence = culprit.map(|index| {
                format!("{} has several symbols on its left.", quoted_rule(grammar, index))
            });
            Answer::No(evidence.unwrap_or_default())
        }
    }
}

fn by_search(db: &dyn Database, grammar: &GeneralGrammar, property: Property) -> Answer {
    let forms = with_budget(db, limits::WORDS, |budget| grammar.search(12, None, budget));
    if property == Property::Empty
        && let Some(word) = forms.words(grammar).min_by_key(|word| word.len())
    {
        return Answer::No(format!("It derives {}.", code(&spell(grammar, word))));
    }
    if forms.is_exhaustive && matches!(property, Property::Empty | Property::Finite) {
        return Answer::Yes("Every derivation was followed to its end.".to_owned());
    }
    let why = "For a general grammar this is undecidable, and a bounded search found no witness.";
    Answer::Unknown(why.to_owned())
}

fn spell(grammar: &GeneralGrammar, form: &[usize]) -> String {
    sentence(names(grammar, form), 40)
}

fn quoted_rule(grammar: &GeneralGrammar, index: usize) -> String {
    let GeneralRule { lhs, rhs } = &grammar.rules[index];
    code(&format!("{} -> {}", spell(grammar, lhs), spell(grammar, rhs)))
}
