//! Compares two languages word by word. Equivalence is undecidable, so this can refute it, and
//! confirm it only up to a length or where the languages end.

use std::collections::BTreeSet;

use grammar_analysis::general::GeneralGrammar;
use grammar_analysis::words::Enumerator;
use grammar_analysis::{Budget, GaveUp};
use salsa::Database;

use super::{Answer, words};
use crate::db::{self, GrammarDef, with_budget};
use crate::language::{Language, Obstacle};
use crate::limits;
use crate::machines::{finite, omega, process, pushdown};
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
    pub fn new<'db: 'a>(
        db: &'db dyn Database,
        language: &'a Language<'db>,
    ) -> Result<Self, Obstacle> {
        match language {
            Language::General(grammar) => Ok(Stream::General(grammar, 0)),
            _ => Ok(Stream::of(db, language.context_free(db)?)),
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
                let model = def.model(*db);
                let mut names = Names::new();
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
                let grammar = *grammar;
                let length = std::mem::replace(next, *next + 1);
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

/// `left == right`, or `left <= right`, on all words or on those of at most `up_to` tokens.
pub(crate) struct Comparison<'a, 'db> {
    pub db: &'db dyn Database,
    pub left: &'a Language<'db>,
    pub right: &'a Language<'db>,
    pub is_subset: bool,
    pub up_to: Option<usize>,
}

impl Comparison<'_, '_> {
    /// Exactly, if some family of machines can. Fails with a sentence if the kinds do not match.
    pub fn answer(&self) -> Result<Answer, String> {
        let &Comparison { db, left, right, is_subset, up_to } = self;
        let families = [omega::compare, process::compare, finite::compare, pushdown::compare];
        if let Some(answer) = families.into_iter().find_map(|family| family(self)) {
            return Ok(answer);
        }
        if let (Ok(left), Ok(right)) = (left.context_free(db), right.context_free(db)) {
            return Ok(compare_context_free(db, left, right, is_subset, up_to));
        }
        match [left, right].map(|it| Stream::new(db, it)) {
            [Ok(left), Ok(right)] => Ok(first_difference(db, [left, right], is_subset, up_to)),
            [Err(Obstacle::WrongKind), _] | [_, Err(Obstacle::WrongKind)] => Err(format!(
                "The words of {} cannot be compared with those of {}.",
                left.noun(db),
                right.noun(db)
            )),
            _ => Ok(Answer::gave_up("Converting to a grammar")),
        }
    }
}

/// That `word`, as [`sentence`] spells it, is in only one of the two.
pub(crate) fn difference(word: &str, is_on_left: bool) -> Answer {
    let [has, lacks] = if is_on_left { ["left", "right"] } else { ["right", "left"] };
    Answer::No(format!(
        "{} is in the language on the {has}, but not in that on the {lacks}.",
        code(word)
    ))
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
            let left = left.unwrap_or_default();
            let right = right.unwrap_or_default();
            let only_left = left.difference(&right).next().map(|it| (it, true));
            let only_right =
                right.difference(&left).next().filter(|_| !is_subset).map(|it| (it, false));
            if let Some((word, is_on_left)) = only_left.into_iter().chain(only_right).min() {
                return difference(&sentence(word.iter().copied(), LONGEST_FORM), is_on_left);
            }
        }
        Answer::Yes(format!(
            "No word of at most {} tokens tells the two apart.",
            up_to.unwrap_or_default()
        ))
    })
}
