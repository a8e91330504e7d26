//! Lowers JFLAP's grammars. Every symbol of a side has the range of that side's element.

use std::sync::Arc;

use grammar_analysis::general::{GeneralGrammar, GeneralRule, GeneralSymbol};
use grammar_analysis::lr;
use grammar_syntax::jflap::{Grammar, Symbol};
use grammar_syntax::{SyntaxKind, TextRange, Token};

use crate::collector::{Class, Collector, Key, Space, part};
use crate::document::{Document, LoweredGeneral};
use crate::grammar::profile::TEXTBOOK;
use crate::grammar::source_map::{Expected, PartKind};
use crate::numbering::Numbering;
use crate::outline::Heading;

pub(crate) fn lower(grammar: &Grammar, heading: Heading, document: &mut Document) {
    if grammar.productions.iter().any(|it| it.left.len() > 1) {
        let model = Arc::new(general(grammar));
        return document.general.push(LoweredGeneral { model, heading });
    }
    let mut collector = Collector::new(document.file, &TEXTBOOK);
    // The first rule names the start symbol.
    let (first, others): (Vec<_>, Vec<_>) =
        grammar.productions.iter().partition(|it| it.left[0].name == grammar.start);
    for production in first.into_iter().chain(others) {
        let left = production.left_range;
        let right = production.right_range;
        let (key, name) = intern(&mut collector, &production.left[0], left);
        collector.open_rule(key, name, left.cover(right)).is_compact = true;
        let symbols = production.right.iter().map(|symbol| {
            let (key, name) = intern(&mut collector, symbol, right);
            collector.symbol_part(key, name)
        });
        let mut parts: Vec<_> = symbols.collect();
        parts.extend(parts.is_empty().then(|| part(PartKind::Empty, right, None)));
        collector.alternative(left, right, &mut parts, Expected::default());
    }

    collector.finish(heading, lr::Options::default(), document);
}

fn intern<'a>(collector: &mut Collector, symbol: &'a Symbol, range: TextRange) -> (Key, Token<'a>) {
    let token = Token { kind: SyntaxKind::Word, text: &symbol.name, range };
    let (space, class) = if symbol.is_variable {
        (Space::Name, Class::Nonterminal)
    } else {
        (Space::Quoted, Class::Token)
    };
    let key = collector.intern(space, &symbol.name, range.start());
    collector.classify(key, class, token);
    // Its case settles what it is, as a declaration would.
    let place = collector.place(range);
    collector.symbols[key].source.definition.get_or_insert(place);
    (key, token)
}

fn general(grammar: &Grammar) -> GeneralGrammar {
    let mut symbols = Numbering::<GeneralSymbol>::default();
    let mut number = |name: &str, is_nonterminal| {
        symbols.number(GeneralSymbol { name: name.into(), is_nonterminal })
    };
    let start = number(&grammar.start, true);
    let mut form =
        |side: &[Symbol]| side.iter().map(|it| number(&it.name, it.is_variable)).collect();
    let rules = grammar
        .productions
        .iter()
        .map(|it| GeneralRule { lhs: form(&it.left), rhs: form(&it.right) })
        .collect();
    GeneralGrammar { symbols: symbols.into_names().collect(), rules, start }
}
