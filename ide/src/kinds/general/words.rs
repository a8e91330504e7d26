//! Lists and derives the words of a general grammar, by a bounded search.

use grammar_analysis::general::{Form, GeneralGrammar};
use grammar_analysis::{Budget, GaveUp};
use model::limits;
use model::wording::{count, sentence};
use model::words::{self, Tokenized, foreign, general_tokens};
use salsa::Database;

use crate::db::with_budget;
use crate::language::ParseReport;
use crate::language::answer::Answer;
use crate::language::comparison::{Names, WordStream};
use crate::language::report::{ReportError, gave_up};

pub(super) fn names<'a>(
    grammar: &'a GeneralGrammar,
    form: &[usize],
) -> impl Iterator<Item = &'a str> {
    form.iter().map(|&symbol| grammar.symbols[symbol].name.as_str())
}

/// Lists words one length after another.
pub(crate) struct Lengths<'db> {
    pub grammar: &'db GeneralGrammar,
    pub next: usize,
}

impl<'db> WordStream<'db> for Lengths<'db> {
    fn next(&mut self, budget: &mut Budget) -> Result<Option<Names<'db>>, GaveUp> {
        let grammar = self.grammar;
        let length = self.next;
        self.next += 1;
        budget.spend(100)?;
        let forms = grammar.search(length.max(1), None, budget);
        if forms.is_exhaustive && forms.words(grammar).all(|word| word.len() < length) {
            return Ok(None);
        }
        let words = forms.words(grammar).filter(|word| word.len() == length);
        let spelt = words.map(|word| names(grammar, word).collect());
        forms.is_complete.then(|| Some(spelt.collect())).ok_or(GaveUp)
    }
}

pub(crate) fn accepts(db: &dyn Database, grammar: &GeneralGrammar, text: &str) -> Answer {
    match general_tokens(grammar, text) {
        Tokenized { unknown: Some(piece), .. } => Answer::No(foreign(piece)),
        Tokenized { tokens: word, unknown: None } => match derive(db, grammar, &word) {
            Ok(Some(forms)) => {
                Answer::Yes(format!("The word is derived in {}.", count(forms.len() - 1, "step")))
            }
            Ok(None) => Answer::No("No derivation leads to the word.".to_owned()),
            Err(GaveUp) => Answer::gave_up("The search for a derivation"),
        },
    }
}

fn derive(
    db: &dyn Database,
    grammar: &GeneralGrammar,
    word: &Form,
) -> Result<Option<Vec<String>>, GaveUp> {
    let forms = with_budget(db, limits::WORDS, |budget| {
        grammar.search(word.len().max(1), Some(word), budget)
    });
    let spell = |form: &Form| sentence(names(grammar, form), usize::MAX);
    let derivation = forms.derivation(word).map(|forms| forms.into_iter().map(spell).collect());
    if derivation.is_some() || forms.is_complete { Ok(derivation) } else { Err(GaveUp) }
}

pub fn run(
    db: &dyn Database,
    grammar: &GeneralGrammar,
    text: &str,
) -> Result<ParseReport, ReportError> {
    let Tokenized { tokens: word, unknown: foreign } = words::general_tokens(grammar, text);
    let forms = match foreign {
        Some(_) => None,
        None => derive(db, grammar, &word).map_err(|GaveUp| {
            gave_up("No derivation was found within the budget, but there may be one.")
        })?,
    };
    let message = match (&forms, foreign) {
        (Some(_), _) => "The word is accepted.".to_owned(),
        (None, piece) => format!(
            "The word is rejected. {}",
            piece.map_or("No derivation leads to it.".to_owned(), words::foreign)
        ),
    };
    Ok(ParseReport {
        is_accepted: forms.is_some(),
        messages: vec![message],
        forms: forms.unwrap_or_default(),
        ..ParseReport::default()
    })
}
