//! Compares two languages word by word. Equivalence is undecidable, so this can refute it, and
//! confirm it only up to a length or where the languages end.

use std::collections::BTreeSet;

use grammar_analysis::general::GeneralGrammar;
use grammar_analysis::words::Enumerator;
use grammar_analysis::{Budget, GaveUp};
use salsa::Database;

use super::scope::Language;
use super::{Answer, words};
use crate::db::{self, GrammarDef, with_budget};
use crate::limits;
use crate::spelling::plain_name;
use crate::view::LONGEST_FORM;
use crate::wording::{code, sentence};

pub(crate) type Names<'a> = BTreeSet<Vec<&'a str>>;

/// The words of a language, one length after another.
pub(crate) enum Stream<'a> {
    ContextFree(&'a dyn Database, GrammarDef<'a>, Box<Enumerator<'a>>),
    General(&'a GeneralGrammar, usize),
}

impl<'a> Stream<'a> {
    pub fn new(db: &'a dyn Database, language: &'a Language<'a>) -> Self {
        match language {
            Language::General(grammar) => Stream::General(grammar, 0),
            _ => Stream::of(
                db,
                language.context_free(db).expect("only a general grammar is not context-free"),
            ),
        }
    }

    fn of(db: &'a dyn Database, def: GrammarDef<'a>) -> Self {
        Stream::ContextFree(
            db,
            def,
            Box::new(Enumerator::new(&def.model(db).grammar, db::usefulness(db, def), usize::MAX)),
        )
    }

    pub fn next(&mut self, budget: &mut Budget) -> Result<Option<Names<'a>>, GaveUp> {
        match self {
            Stream::ContextFree(db, def, enumerator) => {
                let Some(words) = enumerator.next_length(budget)? else { return Ok(None) };
                let (model, mut names) = (def.model(*db), Names::new());
                for word in words {
                    if model.yacc.is_none() || words::recognise(*db, *def, &word, budget)?.is_ok() {
                        names.insert(
                            word.iter().map(|&it| plain_name(model.grammar.name(it))).collect(),
                        );
                    }
                }
                Ok(Some(names))
            }
            Stream::General(grammar, next) => {
                let (grammar, length) = (*grammar, std::mem::replace(next, *next + 1));
                budget.spend(100)?;
                let forms = grammar.search(length.max(1), None, budget);
                if forms.is_exhaustive && forms.words(grammar).all(|it| it.len() < length) {
                    return Ok(None);
                }
                let words = forms
                    .words(grammar)
                    .filter(|it| it.len() == length)
                    .map(|it| it.iter().map(|&it| grammar.symbols[it].0.as_str()).collect());
                forms.is_complete.then(|| Some(words.collect())).ok_or(GaveUp)
            }
        }
    }
}

pub(super) fn compare<'a>(
    db: &'a dyn Database,
    left: &'a Language<'a>,
    right: &'a Language<'a>,
    is_subset: bool,
    up_to: Option<usize>,
) -> Answer {
    match left.context_free(db).zip(right.context_free(db)) {
        Some((left, right)) => compare_context_free(db, left, right, is_subset, up_to),
        None => first_difference(db, [left, right].map(|it| Stream::new(db, it)), is_subset, up_to),
    }
}

#[salsa::tracked(returns(clone))]
fn compare_context_free<'db>(
    db: &'db dyn Database,
    left: GrammarDef<'db>,
    right: GrammarDef<'db>,
    is_subset: bool,
    up_to: Option<usize>,
) -> Answer {
    if left.model(db) == right.model(db) {
        return Answer::Yes("The two have the same rules.".to_owned());
    }
    first_difference(db, [left, right].map(|it| Stream::of(db, it)), is_subset, up_to)
}

fn first_difference(
    db: &dyn Database,
    mut streams: [Stream; 2],
    is_subset: bool,
    up_to: Option<usize>,
) -> Answer {
    with_budget(db, limits::WORDS, |budget| {
        for length in 0..=up_to.unwrap_or(usize::MAX) {
            let [Ok(left), Ok(right)] = streams.each_mut().map(|it| it.next(budget)) else {
                return Answer::Unknown(format!(
                    "No word of fewer than {length} tokens tells the two apart. Longer ones were not tried."
                ));
            };
            if left.is_none() && (is_subset || right.is_none()) {
                return Answer::Yes("Every word was compared.".to_owned());
            }
            let (left, right) = (left.unwrap_or_default(), right.unwrap_or_default());
            let only_left = left.difference(&right).next().map(|it| (it, "left", "right"));
            let only_right = right
                .difference(&left)
                .next()
                .filter(|_| !is_subset)
                .map(|it| (it, "right", "left"));
            if let Some((word, has, lacks)) = only_left.into_iter().chain(only_right).min() {
                let word = code(&sentence(word.iter().copied(), LONGEST_FORM));
                return Answer::No(format!(
                    "{word} is in the language on the {has}, but not in that on the {lacks}."
                ));
            }
        }
        Answer::Yes(format!(
            "No word of at most {} tokens tells the two apart.",
            up_to.unwrap_or_default()
        ))
    })
}
