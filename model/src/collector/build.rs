//! Numbers the symbols that were gathered, and builds the model.

use std::sync::Arc;

use grammar_analysis::{END, Entry, Grammar, Production, Symbol, TerminalId, lr};
use index_vec::IndexVec;
use smol_str::{SmolStr, format_smolstr};
use unicode_normalization::{UnicodeNormalization, is_nfd};

use super::{Class, Collected, Collector, Key, Space, Start, key_of};
use crate::diagnostic::{Code, Culprit, Diagnostic, Severity};
use crate::document::{Document, LoweredGrammar};
use crate::grammar::source_map::{Directive, GrammarSource, Origin, PartKind, SymbolSource};
use crate::grammar::{GeneratedParser, GrammarModel};
use crate::outline::Heading;
use crate::wording::code;

impl Collector {
    /// Adds the grammar to `document`, unless it has no rules.
    pub fn finish(self, heading: Heading, options: lr::Options, document: &mut Document) {
        if let Some((model, source)) = self.build(heading, options, document) {
            document.grammars.push(LoweredGrammar { model: Arc::new(model), source });
        }
    }

    /// Adds the problems to `document`, and returns the grammar for the caller to complete.
    pub fn build(
        mut self,
        heading: Heading,
        options: lr::Options,
        document: &mut Document,
    ) -> Option<(GrammarModel, GrammarSource)> {
        if self.source.rules.is_empty() {
            document.problems.append(&mut self.problems);
            return None;
        }
        self.source.heading = heading;
        let selectors = self.choose_starts();
        let mut grammar = Grammar::default();
        let symbols = self.number_symbols(&mut grammar);
        self.replace_keys(&symbols);
        grammar.reserve_productions(self.owners.len());
        for production in self.productions(&symbols) {
            grammar.add_production(production);
        }
        for (&Start { key: start, .. }, selector) in self.starts.iter().zip(selectors) {
            grammar.entries.push(Entry {
                selector: selector.and_then(|it| symbols[it].terminal()),
                symbol: symbols[start],
            });
        }
        self.report_undefined(document.grammars.len());
        document.problems.append(&mut self.problems);
        let source = self.source;
        let generated_parser = self.profile.generator.as_ref().map(|generator| GeneratedParser {
            class: source.classes.iter().flatten().next().copied().unwrap_or(generator.class),
            is_glr: source.host_code.as_ref().is_some_and(|code| code.is_glr),
        });
        let model = GrammarModel {
            profile: self.profile,
            options,
            generated_parser,
            aliases: aliases(&grammar, &source),
            lexer: self.lexer,
            operators: None,
            grammar,
        };
        Some((model, source))
    }

    /// Puts the final symbols in the source map, which has held keys in their place.
    pub(super) fn replace_keys(&mut self, symbols: &IndexVec<Key, Symbol>) {
        let resolve = |provisional: Symbol| symbols[key_of(provisional)];
        for part in &mut self.source.parts {
            part.symbol = part.symbol.map(resolve);
        }
        for mention in self.source.declarations.iter_mut().flat_map(|it| &mut it.mentions) {
            mention.symbol = resolve(mention.symbol);
        }
        for rule in &mut self.source.rules {
            rule.lhs = resolve(rule.lhs.into()).nonterminal().unwrap_or(rule.lhs);
        }
    }

    /// The keys must have been replaced.
    pub(super) fn productions(
        &self,
        symbols: &IndexVec<Key, Symbol>,
    ) -> impl Iterator<Item = Production> {
        let source = &self.source;
        let has_default_precedence =
            source.host_code.as_ref().is_none_or(|it| it.has_default_precedence);
        self.owners.iter_enumerated().map(move |(id, &owner)| {
            let lhs = symbols[owner].nonterminal().expect("a symbol with rules is a nonterminal");
            let mut rhs = Vec::with_capacity(source.parts(id).len());
            rhs.extend(source.symbols(id).filter_map(|part| part.symbol));
            let mut production = Production::new(lhs, rhs);
            let explicit = source.part(id, PartKind::Prec).and_then(|part| part.symbol?.terminal());
            production.precedence =
                explicit.or(production.precedence.filter(|_| has_default_precedence));
            production
        })
    }

    /// Returns the token that selects each start symbol, where there are several.
    fn choose_starts(&mut self) -> Vec<Option<Key>> {
        let written = std::mem::take(&mut self.starts);

        let allows_tokens = self.profile.generator.as_ref().is_some_and(|it| it.starts_at_tokens)
            && written.iter().any(|start| self.symbols[start.key].has_rules);
        for Start { key, range } in written {
            let symbol = &self.symbols[key];
            if symbol.has_rules || allows_tokens && symbol.class == Class::Token {
                self.start_at(key, range);
            } else {
                let message = format!("The start symbol {} has no rules.", code(&symbol.name));
                self.problems.push(Diagnostic::new(Code::UndefinedSymbol, range, message));
            }
        }
        if self.starts.is_empty() {
            let first = &self.source.rules[0];
            self.start_at(key_of(first.lhs.into()), first.name);
        }
        let starts = self.starts.clone();
        let selector = |&Start { key, .. }: &Start| {
            (starts.len() > 1).then(|| {
                let name = format_smolstr!("YY_PARSE_{}", self.symbols[key].name);
                let at = self.symbols[key].location;
                let selector = self.intern(Space::Quoted, &name, at);
                self.symbols[selector].class = Class::Token;
                self.symbols[selector].source.origin = Origin::BuiltIn;
                selector
            })
        };
        starts.iter().map(selector).collect()
    }

    fn number_symbols(&mut self, grammar: &mut Grammar) -> IndexVec<Key, Symbol> {
        let spelling = self.profile.end_of_input.into();
        self.source.terminals.push(SymbolSource {
            origin: Origin::BuiltIn,
            spelling,
            ..SymbolSource::default()
        });
        let rules = self.symbols.iter().filter(|it| it.class == Class::Nonterminal).count();
        self.source.nonterminals.raw.reserve_exact(rules);
        self.source.terminals.raw.reserve_exact(self.symbols.len() - rules);
        let mut order: Vec<_> = self.symbols.indices().collect();
        order.sort_by_cached_key(|&key| self.symbols[key].location);
        let mut numbered: IndexVec<Key, Symbol> = self.symbols.iter().map(|_| END.into()).collect();
        for key in order {
            let Collected { name, class, is_end, mut source, precedence, .. } =
                std::mem::take(&mut self.symbols[key]);
            if source.spelling.is_empty() {
                source.spelling = name.clone();
            }
            if class == Class::Unknown {
                source.origin = Origin::Undefined;
            }
            if class == Class::Nonterminal {
                numbered[key] = grammar.add_nonterminal(name).into();
                self.source.nonterminals.push(source);
            } else if is_end {
                grammar.terminals[END].precedence = precedence;
                self.source.terminals[END] = SymbolSource { origin: Origin::BuiltIn, ..source };
            } else {
                let terminal = grammar.add_terminal(name);
                grammar.terminals[terminal].precedence = precedence;
                numbered[key] = terminal.into();
                self.source.terminals.push(source);
            }
        }
        numbered
    }

    fn report_undefined(&mut self, grammar: usize) {
        let source = &self.source;
        let is_undefined = |symbol: &Symbol| source.symbol(*symbol).origin == Origin::Undefined;
        for part in source.parts.iter().filter(|it| it.kind != PartKind::Implied) {
            if let Some(Symbol::Terminal(terminal)) = part.symbol.filter(is_undefined) {
                let spelling = &source.symbol(terminal).spelling;
                let lacks = if spelling.starts_with('<') {
                    "has no rules"
                } else {
                    "has no rules and is not declared as a token"
                };
                let message = format!("{} {lacks}.", code(spelling));
                let diagnostic = Diagnostic::new(Code::UndefinedSymbol, part.core, message);
                let culprit = Culprit::UndefinedSymbol { grammar, symbol: terminal };
                self.problems.push(diagnostic.about(culprit));
            }
        }
        // `choose_starts` has reported those after `%start`.
        let declarations = source.declarations.iter().filter(|it| it.directive != Directive::Start);
        for mention in declarations.flat_map(|it| &it.mentions) {
            let symbol = source.symbol(mention.symbol);
            if is_undefined(&mention.symbol) && symbol.first_use.is_none() {
                let message = format!("{} has no rules and is never used.", code(&symbol.spelling));
                self.problems.push(
                    Diagnostic::new(Code::UndefinedSymbol, mention.range, message)
                        .with_severity(Severity::Warning),
                );
            }
        }
    }
}

/// The declared aliases, and accented names in Unicode's decomposed form, which a word may use too.
fn aliases(grammar: &Grammar, source: &GrammarSource) -> Vec<(SmolStr, TerminalId)> {
    let sources = source.terminals.iter_enumerated();
    let declared = sources.filter_map(|(token, source)| Some((source.alias.clone()?, token)));
    let accented = grammar
        .terminals
        .iter_enumerated()
        .filter(|(_, it)| !it.name.is_ascii() && !is_nfd(&it.name));
    let decomposed = accented.map(|(token, terminal)| (terminal.name.nfd().collect(), token));
    declared.chain(decomposed).collect()
}
