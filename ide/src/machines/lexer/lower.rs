//! Lowers `%token NAME = …` and `%skip = …`.

use grammar_syntax::native::regex::Purpose;
use grammar_syntax::{Node, SyntaxKind, TextRange};

use super::Rule;
use crate::lower::collector::Collector;
use crate::machines::regex;

#[derive(Debug, Default)]
pub(crate) struct Source {
    /// For each rule of the model.
    pub(super) rules: Vec<RuleSource>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct RuleSource {
    /// The token's name, or `%skip`.
    pub name: TextRange,
    pub pattern: TextRange,
}

/// A `%token` line without a pattern is left alone.
pub(crate) fn lower(declaration: Node, collector: &mut Collector) {
    let tokens: Vec<_> = declaration.tokens().collect();
    let is_skip = tokens[0].text == "%skip";
    match tokens[..] {
        [.., name, equals, text] if equals.kind == SyntaxKind::Equals => {
            let (pattern, _) = regex::read(text, Purpose::Lexer, &mut collector.problems);
            let token = (!is_skip).then(|| name.text.into());
            collector.lexer.get_or_insert_default().rules.push(Rule { token, pattern });
            collector.source.lexer.rules.push(RuleSource { name: name.range, pattern: text.range });
        }
        [_, _, ..] if is_skip => collector.warn(
            declaration.range(),
            "Expected `=` and a pattern, as in `%skip = [ \\t\\n]+`. This line is skipped.",
        ),
        _ => {}
    }
}
