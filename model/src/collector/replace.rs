//! Puts one rule that was gathered alone in the place of its old version.
//!
//! That gives what gathering the whole file would, as long as the file keeps its symbols and their
//! order. Wherever that is in doubt, these methods answer `None`.

use std::ops::Range;
use std::sync::Arc;

use grammar_analysis::{Grammar, ProductionId, Symbol};
use grammar_syntax::TextSize;
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Class, Collector, Key};
use crate::document::LoweredGrammar;
use crate::grammar::GrammarModel;
use crate::grammar::source_map::{GrammarSource, Origin, Part, PartKind};
use crate::location::Location;

impl Collector {
    /// Finds each symbol so far in `known`, by its name or its alias, and gives it its class there.
    pub fn recognise(&mut self, known: &LoweredGrammar) -> Option<IndexVec<Key, Symbol>> {
        let grammar = &known.model.grammar;
        let mut found: FxHashMap<_, _> =
            self.symbols.iter().map(|it| (it.name.as_str(), None)).collect();
        let tokens = grammar.terminals.indices().map(Symbol::from);
        for symbol in tokens.chain(grammar.nonterminals().map(Symbol::from)) {
            let source = known.source.symbol(symbol);
            let name = grammar.name(symbol);
            if source.origin == Origin::Written || self.profile.error_token == Some(name) {
                for name in [name].into_iter().chain(source.alias.as_deref()) {
                    found.entry(name).and_modify(|it| *it = Some(symbol));
                }
            }
        }
        let symbols = self.symbols.iter().map(|it| found[it.name.as_str()]);
        let symbols: IndexVec<Key, Symbol> = symbols.collect::<Option<_>>()?;
        for (collected, symbol) in self.symbols.iter_mut().zip(&symbols) {
            collected.class = symbol.terminal().map_or(Class::Nonterminal, |_| Class::Token);
        }
        Some(symbols)
    }

    /// `symbols` come from [`Collector::recognise`]. The source map of `lowered` already fits
    /// `text` outside the rule. It is of no use after an answer of `None`.
    pub fn replace_rule(
        mut self,
        symbols: &IndexVec<Key, Symbol>,
        text: &str,
        lowered: &mut LoweredGrammar,
    ) -> Option<()> {
        let has_mid_rule = self.symbols.len() > symbols.len();
        if has_mid_rule || !self.problems.is_empty() {
            return None;
        }
        let LoweredGrammar { model, source } = lowered;
        self.source.host_code = source.host_code.clone();
        self.replace_keys(symbols);
        let productions: Vec<_> = self.productions(symbols).collect();

        let start = self.source.rules[0].name.start();
        let index = source.rules.iter().position(|rule| rule.name.start() == start)?;
        let old = &source.rules[index].alternatives;
        let replaced = old.first()?.index()..old.last()?.index() + 1;
        let parts = old.iter().flat_map(|&it| source.parts(it)).chain(&self.source.parts);
        let movers = first_used_from(model, source, parts.filter_map(|part| part.symbol), start)?;
        if model.grammar.productions().raw[replaced.clone()] != productions {
            let grammar = model.grammar.with_replaced(replaced.clone(), productions);
            Arc::make_mut(model).grammar = grammar;
        }
        splice(source, index, replaced, self.source);
        find_first_uses(source, movers, &model.grammar, text);
        Some(())
    }
}

/// The symbols among `used` whose first use may move, since it is not before `start`.
///
/// `None` if one of them is declared nowhere, for then its first use decides its id. Also `None` for
/// an undefined symbol or a mid-rule action, whose every use adds a problem or a rule.
fn first_used_from(
    model: &GrammarModel,
    source: &GrammarSource,
    used: impl Iterator<Item = Symbol>,
    start: TextSize,
) -> Option<FxHashSet<Symbol>> {
    let mut movers = FxHashSet::default();
    for symbol in used {
        let known = source.symbol(symbol);
        let is_used_before = known.first_use.is_some_and(|it| it.range.start() < start);
        match known.origin {
            Origin::Written | Origin::BuiltIn if is_used_before => {}
            Origin::Written if known.definition.is_some() => _ = movers.insert(symbol),
            // Its id is the same in every file.
            Origin::BuiltIn if model.profile.error_token == Some(model.grammar.name(symbol)) => {
                _ = movers.insert(symbol)
            }
            _ => return None,
        }
    }
    Some(movers)
}

/// `lone` holds just the rule that is to stand at `index`, whose alternatives were `replaced`.
fn splice(
    source: &mut GrammarSource,
    index: usize,
    replaced: Range<usize>,
    mut lone: GrammarSource,
) {
    let old_parts = source.alternatives[replaced.start].parts.start
        ..source.alternatives[replaced.end - 1].parts.end;
    let added = lone.alternatives.len();
    let moved = |id: ProductionId| id + added - replaced.len();
    let moved_part = |at: usize| at + lone.parts.len() - old_parts.len();
    for later in &mut source.alternatives.raw[replaced.end..] {
        match &mut later.parent {
            Some(parent) => *parent = moved(*parent),
            None => later.parts = moved_part(later.parts.start)..moved_part(later.parts.end),
        }
    }
    for id in source.rules[index + 1..].iter_mut().flat_map(|later| &mut later.alternatives) {
        *id = moved(*id);
    }
    for own in &mut lone.alternatives {
        own.rule = index;
        own.parts = old_parts.start + own.parts.start..old_parts.start + own.parts.end;
    }
    source.rules[index] = lone.rules.remove(0);
    source.rules[index].alternatives.iter_mut().for_each(|id| *id += replaced.start);
    source.alternatives.raw.splice(replaced, lone.alternatives);
    source.parts.splice(old_parts, lone.parts);
}

fn find_first_uses(
    source: &mut GrammarSource,
    mut symbols: FxHashSet<Symbol>,
    grammar: &Grammar,
    text: &str,
) {
    let is_use = |part: &&Part| matches!(part.kind, PartKind::Symbol | PartKind::Prec);
    let mut first_uses = Vec::new();
    for part in source.parts.iter().filter(is_use) {
        if symbols.is_empty() {
            break;
        }
        first_uses
            .extend(part.symbol.filter(|it| symbols.remove(it)).map(|it| (it, Some(part.core))));
    }
    let file = source.file;
    for (symbol, range) in first_uses.into_iter().chain(symbols.into_iter().map(|it| (it, None))) {
        let known = match symbol {
            Symbol::Terminal(token) => &mut source.terminals[token],
            Symbol::Nonterminal(rule) => &mut source.nonterminals[rule],
        };
        known.first_use = range.map(|range| Location { file, range });
        known.spelling = range.map_or(grammar.name(symbol), |range| &text[range]).into();
    }
}
