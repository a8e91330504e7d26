//! Lowers a grammar in which some left side has several symbols.

use std::sync::Arc;

use grammar_analysis::general::GeneralGrammar;
use grammar_syntax::native::name_of;
use grammar_syntax::{Node, SyntaxKind, Token};
use indexmap::IndexSet;
use smol_str::SmolStr;

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::document::{Document, LoweredGeneral};
use crate::outline::Heading;
use crate::unicode::normal;

pub(crate) fn lower(body: Node, heading: Heading, document: &mut Document) {
    let mut symbols = IndexSet::<(SmolStr, bool)>::new();
    let mut symbol = |token: Token| {
        let name = name_of(token);
        let is_nonterminal = token.kind == SyntaxKind::Angled
            || token.text.trim_start_matches('[').starts_with(char::is_uppercase);
        (symbols.insert_full((normal(&name).into(), is_nonterminal)).0, is_nonterminal)
    };
    let start_lines = body.declarations().filter(|it| it.keyword.text == "%start");
    let mut start = start_lines.flat_map(|it| it.arguments()).next().map(|it| symbol(it).0);
    let mut rules = Vec::new();
    for rule in body.rules() {
        let head: Vec<_> = rule.left_side().collect();
        let (lhs, kinds): (Vec<_>, Vec<_>) = head.iter().map(|&it| symbol(it)).unzip();
        let problem = match start {
            _ if !kinds.contains(&true) => Some(
                "In a general grammar, a left side needs a nonterminal: a capitalised or `<bracketed>` symbol.",
            ),
            None if lhs.len() > 1 => Some(
                "The first rule names the start symbol, so it has one symbol before its arrow. Rules take no numbers.",
            ),
            _ => None,
        };
        document.problems.extend(problem.map(|it| {
            Diagnostic::new(Code::SyntaxError, head[0].range.cover(head[head.len() - 1].range), it)
        }));
        start.get_or_insert(lhs[0]);
        for alternative in rule.alternatives() {
            rules.push((
                lhs.clone(),
                alternative
                    .node
                    .tokens()
                    .filter(|it| it.kind != SyntaxKind::Empty)
                    .map(|it| symbol(it).0)
                    .collect(),
            ));
        }
    }
    let grammar = GeneralGrammar {
        symbols: symbols.into_iter().collect(),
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
