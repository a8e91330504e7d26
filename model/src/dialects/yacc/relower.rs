//! Lowers only what an edit has changed. After one to blanks, comments or actions, the model is the
//! old one and the source map has only moved. After one inside a rule, that rule is lowered alone.

use std::sync::Arc;

use grammar_syntax::foreign::{self, Reader};
use grammar_syntax::{Change, Extent, Parse};

use super::lower::collect_rule;
use crate::diagnostic::Code;
use crate::document::{Document, LoweredGrammar};
use crate::moving::Movable;

pub(super) fn relower(
    old: &Document,
    change: Change,
    extent: Extent,
    text: &str,
    parse: &Parse,
) -> Option<Document> {
    let [grammar] = &old.grammars[..] else { return None };
    // Lowering guesses the host language and a foreign format from the whole text, comments too.
    let host_code = grammar.source.host_code.as_ref()?;
    if host_code.language != parse.host_language
        || host_code.foreign.is_some()
        || foreign::detect(text, parse, Reader::Yacc).is_some()
    {
        return None;
    }
    let mut lowered =
        LoweredGrammar { model: Arc::clone(&grammar.model), source: grammar.source.clone() };
    lowered.source.move_by(change);
    lowered.source.heading.range = parse.root().range();
    if let Extent::Rule(rule) = extent {
        // A problem of another sort may be the rule's doing, even if it is shown elsewhere.
        let keeps_problems = old.problems.iter().all(|it| it.code == Code::UndefinedSymbol);
        // What a later declaration says of a symbol is not known while the rule is read.
        let knows_symbols =
            grammar.source.declarations.iter().all(|it| it.range.start() < rule.range().start());
        if !keeps_problems || !knows_symbols {
            return None;
        }
        let (collector, symbols) = collect_rule(rule, text, parse, &lowered)?;
        collector.replace_rule(&symbols, text, &mut lowered)?;
    }
    let mut problems = old.problems.clone();
    problems.move_by(change);
    Some(Document { grammars: vec![lowered], ..Document::with_problems(old.file, problems) })
}
