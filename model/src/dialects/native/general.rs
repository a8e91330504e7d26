//! Lowers a grammar in which some left side has several symbols.

use std::sync::Arc;

use grammar_analysis::general::{GeneralGrammar, GeneralRule, GeneralSymbol};
use grammar_syntax::native::name_of;
use grammar_syntax::{Node, SyntaxKind, Token};

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::document::{Document, LoweredGeneral};
use crate::numbering::Numbering;
use crate::outline::Heading;
use crate::unicode::normal;

fn is_nonterminal(token: Token) -> bool {
    token.kind == SyntaxKind::Angled
        || token.text.trim_start_matches('[').starts_with(char::is_uppercase)
}

pub(crate) fn lower(body: Node, heading: Heading, document: &mut Document) {
    let mut symbols = Numbering::<GeneralSymbol>::default();
    let mut number = |token: Token| {
        let name = normal(&name_of(token)).into();
        symbols.number(GeneralSymbol { name, is_nonterminal: is_nonterminal(token) })
    };
    let start_lines = body.declarations().filter(|it| it.keyword.text == "%start");
    let mut start = start_lines.flat_map(|it| it.arguments()).next().map(&mut number);
    let mut rules = Vec::new();
    for rule in body.rules() {
        let head: Vec<_> = rule.left_side().collect();
        let lhs: Vec<_> = head.iter().copied().map(&mut number).collect();
        let problem = match start {
            _ if !head.iter().copied().any(is_nonterminal) => Some(
                "In a general grammar, a left side needs a nonterminal: a capitalised or `<bracketed>` symbol.",
            ),
            None if lhs.len() > 1 => Some(
                "The first rule names the start symbol, so it has one symbol before its arrow. Rules take no numbers.",
            ),
            _ => None,
        };
        if let Some(message) = problem {
            let range = head[0].range.cover(head[head.len() - 1].range);
            document.problems.push(Diagnostic::new(Code::SyntaxError, range, message));
        }
        start.get_or_insert(lhs[0]);
        for alternative in rule.alternatives() {
            let rhs = alternative.node.tokens().filter(|it| it.kind != SyntaxKind::Empty);
            rules.push(GeneralRule { lhs: lhs.clone(), rhs: rhs.map(&mut number).collect() });
        }
    }
    let grammar = GeneralGrammar {
        symbols: symbols.into_names().collect(),
        rules,
        start: start.unwrap_or_default(),
    };
    let kind = if grammar.shortening_rule().is_none() { "context-sensitive" } else { "general" };
    let message = format!(
        "A left side of several symbols makes this grammar {kind}, so sets and conflicts do not apply."
    );
    document.problems.push(
        Diagnostic::new(Code::NotChecked, heading.anchor, message).with_severity(Severity::Hint),
    );
    document.general.push(LoweredGeneral { model: Arc::new(grammar), heading });
}
