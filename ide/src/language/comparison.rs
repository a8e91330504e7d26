//! A question whether two languages are equal, and the words with which it can be settled.

use std::collections::BTreeSet;

use grammar_analysis::{Budget, GaveUp};
use model::wording::code;
use salsa::Database;

use super::Language;
use super::answer::Answer;

/// Words, each as the names of its tokens.
pub(crate) type Names<'a> = BTreeSet<Vec<&'a str>>;

/// `left == right`, or `left <= right`, on all words or on those of at most `up_to` tokens.
pub(crate) struct Comparison<'a, 'db> {
    pub db: &'db dyn Database,
    pub left: &'a Language<'db>,
    pub right: &'a Language<'db>,
    pub is_subset: bool,
    pub up_to: Option<usize>,
}

/// The answer when `word`, which is spelt out already, is in only one of the two languages.
pub(crate) fn difference(word: &str, is_on_left: bool) -> Answer {
    let [has, lacks] = if is_on_left { ["left", "right"] } else { ["right", "left"] };
    Answer::No(format!(
        "{} is in the language on the {has}, but not in that on the {lacks}.",
        code(word)
    ))
}

/// The words of a language, one length after another.
pub(crate) trait WordStream<'db> {
    /// `None` once there are no longer words.
    fn next(&mut self, budget: &mut Budget) -> Result<Option<Names<'db>>, GaveUp>;
}

pub(crate) type BoxedStream<'db> = Box<dyn WordStream<'db> + 'db>;
