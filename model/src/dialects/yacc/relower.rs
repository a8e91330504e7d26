//! After an edit to blanks, comments or actions, the model is the old one and the source map has
//! only moved. Moving it takes a fraction of the time of lowering.

use std::sync::Arc;

use grammar_syntax::foreign::{self, Reader};
use grammar_syntax::{Change, Parse};

use crate::document::{Document, LoweredGrammar};
use crate::moving::Movable;

pub(super) fn relower(
    old: &Document,
    change: Change,
    text: &str,
    parse: &Parse,
) -> Option<Document> {
    let [grammar] = &old.grammars[..] else { return None };
    // These two are all that lowering reads outside the tree's tokens.
    let host_code = grammar.source.host_code.as_ref()?;
    if host_code.language != parse.host_language
        || host_code.foreign.is_some()
        || foreign::detect(text, parse, Reader::Yacc).is_some()
    {
        return None;
    }
    let mut source = grammar.source.clone();
    source.move_by(change);
    source.heading.range = parse.root().range();
    let mut problems = old.problems.clone();
    problems.move_by(change);
    let grammars = vec![LoweredGrammar { model: Arc::clone(&grammar.model), source }];
    Some(Document { grammars, ..Document::with_problems(old.file, problems) })
}
