//! Lowers `%token NAME = …` and `%skip = …`.

use grammar_syntax::native::regex::Purpose;
use grammar_syntax::{SyntaxKind, ast};

use crate::collector::Collector;
use crate::lexer::{LexerRule, PatternSource};
use crate::pattern;

/// A `%token` line without a pattern is left alone.
pub(crate) fn lower(declaration: ast::Declaration, collector: &mut Collector) {
    let tokens: Vec<_> = [declaration.keyword].into_iter().chain(declaration.arguments()).collect();
    let is_skip = declaration.keyword.text == "%skip";
    match tokens[..] {
        [.., name, equals, text] if equals.kind == SyntaxKind::Equals => {
            let (pattern, _) = pattern::read(text, Purpose::Lexer, &mut collector.problems);
            let token = (!is_skip).then(|| name.text.into());
            collector.lexer.get_or_insert_default().rules.push(LexerRule { token, pattern });
            let source = PatternSource { name: name.range, pattern: text.range };
            collector.source.lexer.rules.push(source);
        }
        [_, _, ..] if is_skip => collector.warn(
            declaration.range(),
            "Expected `=` and a pattern, as in `%skip = [ \\t\\n]+`. This line is skipped.",
        ),
        _ => {}
    }
}
