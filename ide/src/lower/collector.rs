//! Gathers symbols and rules as a reader meets them, then numbers them and builds the model.

use std::sync::Arc;

use grammar_analysis::{
    Associativity, END, Entry, Grammar, NonterminalId, Precedence, Production, ProductionId,
    Symbol, lr,
};
use grammar_syntax::{Node, TextRange, TextSize, Token};
use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::*;
use crate::diagnostics::Subject;
use crate::wording::code;

define_index_type! { pub(crate) struct Key = u32; }

/// Symbols of one name differ if they live in different spaces, as `'a'` and a rule `a` do.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Space {
    Name,
    Quoted,
    String,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Class {
    #[default]
    Unknown,
    Token,
    Nonterminal,
}

#[derive(Default)]
pub(crate) struct Collected {
    pub name: SmolStr,
    pub class: Class,
    /// Symbols are numbered in this order, which decides the numbers of states.
    pub location: TextSize,
    pub is_end: bool,
    pub source: SymbolSource,
    has_rules: bool,
    precedence: Option<Precedence>,
}

#[derive(Default)]
pub(crate) struct Collector {
    pub symbols: IndexVec<Key, Collected>,
    pub source: GrammarSource,
    pub problems: Vec<Diagnostic>,
    pub lexer: Option<crate::machines::lexer::Model>,
    keys: FxHashMap<(Space, SmolStr), Key>,
    starts: Vec<(Key, TextRange)>,
    /// The left side of each production.
    owners: IndexVec<ProductionId, Key>,
    level: u32,
    mid_rules: usize,
}

/// Until [`Collector::finish`], the source map holds keys in place of symbols.
fn provisional(key: Key) -> Symbol {
    NonterminalId::new(key.index()).into()
}

fn key_of(provisional: Symbol) -> Key {
    Key::new(provisional.nonterminal().map_or(0, NonterminalId::index))
}

pub(crate) fn part(kind: PartKind, range: TextRange, key: Option<Key>) -> Part {
    Part { kind, range, core: range, symbol: key.map(provisional) }
}

impl Collector {
    pub fn intern(&mut self, space: Space, name: &str, at: TextSize) -> Key {
        let new = || {
            self.symbols.push(Collected { name: name.into(), location: at, ..Collected::default() })
        };
        *self.keys.entry((space, name.into())).or_insert_with(new)
    }

    pub fn error(&mut self, range: TextRange, message: impl Into<String>) {
        self.problems.push(Diagnostic::new(Code::InvalidDeclaration, range, message));
    }

    pub fn warn(&mut self, range: TextRange, message: impl Into<String>) {
        self.problems.push(
            Diagnostic::new(Code::InvalidDeclaration, range, message)
                .with_severity(Severity::Warning),
        );
    }

    pub fn classify(&mut self, key: Key, class: Class, token: Token) {
        let symbol = &mut self.symbols[key];
        if symbol.class == Class::Unknown {
            symbol.class = class;
        }
        if symbol.class != class {
            let (is, cannot) = if class == Class::Token {
                ("nonterminal", "be a token")
            } else {
                ("token", "have rules")
            };
            let message = format!("{} is a {is}, so it cannot {cannot}.", code(token.text));
            self.error(token.range, message);
        }
    }

    pub fn open_declaration(&mut self, name: &str, node: Node) {
        let declaration = Declaration {
            name: name.into(),
            range: node.range(),
            mentions: Vec::new(),
            names_a_tag: false,
        };
        self.level += u32::from(declaration.gives_precedence());
        self.source.declarations.push(declaration);
    }

    /// Adds a symbol to the open declaration, and does what the directives of all dialects do.
    pub fn mention(&mut self, key: Key, token: Token, tag: Option<TextRange>) {
        let Some(declaration) = self.source.declarations.last_mut() else { return };
        declaration.mentions.push(Mention { symbol: provisional(key), range: token.range, tag });
        let associativity = match &*declaration.name {
            "left" => Some(Associativity::Left),
            "right" => Some(Associativity::Right),
            "nonassoc" => Some(Associativity::Nonassoc),
            "precedence" => Some(Associativity::Undeclared),
            "token" => None,
            "start" if self.starts.iter().all(|start| start.0 != key) => {
                return self.starts.push((key, token.range));
            }
            _ => return,
        };
        self.classify(key, Class::Token, token);
        let symbol = &mut self.symbols[key];
        symbol.source.definition.get_or_insert(token.range);
        let Some(associativity) = associativity else { return };
        if let Some(earlier) = symbol.source.precedence {
            let message = format!("{} already has a precedence.", code(token.text));
            let diagnostic = Diagnostic::new(Code::InvalidDeclaration, token.range, message);
            return self.problems.push(diagnostic.with_related(earlier, "It is declared here."));
        }
        symbol.precedence = Some(Precedence { level: self.level, associativity });
        symbol.source.precedence = Some(token.range);
    }

    /// Reads the number after `%expect` or `%expect-rr`.
    pub fn expect(&mut self, expected: &mut Expected, directive: &str, number: Token) {
        let hex = number.text.strip_prefix("0x").or(number.text.strip_prefix("0X"));
        let Ok(count) = hex.map_or(number.text.parse(), |digits| usize::from_str_radix(digits, 16))
        else {
            return self.error(number.range, "Expected a number of conflicts.");
        };
        let slot = if directive == "expect" {
            &mut expected.shift_reduce
        } else {
            &mut expected.reduce_reduce
        };
        *slot = Some((count, number.range));
    }

    pub fn open_rule(&mut self, key: Key, name: Token, node: Node) -> &mut RuleSource {
        self.classify(key, Class::Nonterminal, name);
        let symbol = &mut self.symbols[key];
        if !std::mem::replace(&mut symbol.has_rules, true) {
            // Reported above. Its rules are the better guess at what is meant.
            (symbol.class, symbol.is_end) = (Class::Nonterminal, false);
            (symbol.location, symbol.source.definition) = (name.range.start(), Some(name.range));
        }
        let (lhs, range) = (NonterminalId::new(key.index()), node.range());
        self.source.rules.push_mut(RuleSource {
            lhs,
            name: name.range,
            label: None,
            range,
            alternatives: Vec::new(),
            is_compact: false,
        })
    }

    pub fn used(&mut self, key: Key, token: Token) -> Key {
        let source = &mut self.symbols[key].source;
        if source.first_use.is_none() {
            (source.first_use, source.spelling) = (Some(token.range), token.text.into());
        }
        key
    }

    /// Adds an alternative to the open rule. Each action but a last one becomes an empty rule,
    /// which comes before its parent as in Bison.
    pub fn alternative(
        &mut self,
        opener: TextRange,
        node: Node,
        parts: &mut [Part],
        expected: Expected,
    ) {
        let rule = self.source.rules.len() - 1;
        let last = parts.iter().rposition(|part| part.is_counted() || part.is_code()).unwrap_or(0);
        let count = parts[..last].iter().filter(|part| part.is_code()).count();
        let id = self.owners.next_idx() + count;
        let mut expected = Some(expected).filter(Expected::is_given);
        for action in parts[..last].iter_mut().filter(|part| part.is_code()) {
            self.mid_rules += 1;
            let key = self.intern(
                Space::Name,
                &format_smolstr!("$@{}", self.mid_rules),
                action.range.start(),
            );
            let symbol = &mut self.symbols[key];
            (symbol.class, symbol.has_rules) = (Class::Nonterminal, true);
            symbol.source = SymbolSource {
                origin: Origin::MidRule,
                spelling: "{…}".into(),
                ..SymbolSource::default()
            };
            (action.kind, action.symbol) = (PartKind::MidRule, Some(provisional(key)));
            let precedes = |it: &mut Expected| {
                it.shift_reduce
                    .or(it.reduce_reduce)
                    .is_some_and(|it| it.1.end() <= action.range.start())
            };
            let expected = expected.take_if(precedes).map(Box::new);
            self.owners.push(key);
            self.source.alternatives.push(AlternativeSource {
                rule,
                opener,
                range: action.core,
                parent: Some(id),
                expected,
                parts: 0..0,
            });
        }
        let first = self.source.parts.len();
        self.source.parts.extend_from_slice(parts);
        let (parts, expected) = (first..self.source.parts.len(), expected.map(Box::new));
        self.owners.push(key_of(self.source.rules[rule].lhs.into()));
        self.source.alternatives.push(AlternativeSource {
            rule,
            opener,
            range: node.range(),
            parent: None,
            expected,
            parts,
        });
        self.source.rules[rule].alternatives.push(id);
    }

    /// Adds the grammar to `document`, unless it has no rules.
    pub fn finish(mut self, options: lr::Options, document: &mut Document) {
        if self.source.rules.is_empty() {
            return document.problems.append(&mut self.problems);
        }
        let selectors = self.choose_starts();
        let mut grammar = Grammar::default();
        let symbols = self.number_symbols(&mut grammar);
        let resolve = |provisional: Symbol| symbols[key_of(provisional)];
        let source = &mut self.source;
        source.parts.iter_mut().for_each(|part| part.symbol = part.symbol.map(resolve));
        source
            .declarations
            .iter_mut()
            .flat_map(|it| &mut it.mentions)
            .for_each(|it| it.symbol = resolve(it.symbol));
        source
            .rules
            .iter_mut()
            .for_each(|rule| rule.lhs = resolve(rule.lhs.into()).nonterminal().unwrap_or(rule.lhs));
        let has_default_precedence =
            source.yacc.as_ref().is_none_or(|it| it.has_default_precedence);
        for (id, &owner) in self.owners.iter_enumerated() {
            let lhs = symbols[owner].nonterminal().expect("a symbol with rules is a nonterminal");
            let mut production =
                Production::new(lhs, source.symbols(id).filter_map(|part| part.symbol).collect());
            let explicit = source.part(id, PartKind::Prec).and_then(|part| part.symbol?.terminal());
            production.precedence =
                explicit.or(production.precedence.filter(|_| has_default_precedence));
            grammar.add_production(production);
        }
        for (&(start, _), selector) in self.starts.iter().zip(selectors) {
            grammar.entries.push(Entry {
                selector: selector.and_then(|it| symbols[it].terminal()),
                symbol: symbols[start],
            });
        }
        self.report_undefined(document.grammars.len());
        document.problems.append(&mut self.problems);
        let source = self.source;
        let class = source.classes.as_ref().map_or(ParserClass::Lalr(1), |classes| {
            classes.first().copied().unwrap_or(ParserClass::Lalr(1))
        });
        let model = GrammarModel {
            grammar,
            options,
            yacc: source.yacc.as_ref().map(|it| Generated { class, is_glr: it.is_glr }),
            aliases: source
                .terminals
                .iter_enumerated()
                .filter_map(|(token, it)| Some((it.alias.clone()?, token)))
                .collect(),
            lexer: self.lexer,
        };
        document.grammars.push((Arc::new(model), source));
    }

    /// Returns the token that selects each start symbol, where there are several.
    fn choose_starts(&mut self) -> Vec<Option<Key>> {
        for (key, range) in std::mem::take(&mut self.starts) {
            let symbol = &self.symbols[key];
            if symbol.has_rules {
                self.starts.push((key, range));
            } else {
                let message = format!("The start symbol {} has no rules.", code(&symbol.name));
                self.problems.push(Diagnostic::new(Code::UndefinedSymbol, range, message));
            }
        }
        if self.starts.is_empty() {
            self.starts.push((key_of(self.source.rules[0].lhs.into()), self.source.rules[0].name));
        }
        let starts = self.starts.clone();
        let selector = |&(key, _): &(Key, TextRange)| {
            (starts.len() > 1).then(|| {
                let (name, at) = (
                    format_smolstr!("YY_PARSE_{}", self.symbols[key].name),
                    self.symbols[key].location,
                );
                let selector = self.intern(Space::Quoted, &name, at);
                (self.symbols[selector].class, self.symbols[selector].source.origin) =
                    (Class::Token, Origin::BuiltIn);
                selector
            })
        };
        starts.iter().map(selector).collect()
    }

    fn number_symbols(&mut self, grammar: &mut Grammar) -> IndexVec<Key, Symbol> {
        let spelling = if self.source.yacc.is_some() { "$end" } else { "$" }.into();
        self.source.terminals.push(SymbolSource {
            origin: Origin::BuiltIn,
            spelling,
            ..SymbolSource::default()
        });
        let mut order: Vec<_> = self.symbols.indices().collect();
        order.sort_by_key(|&key| self.symbols[key].location);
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

    fn report_undefined(&mut self, definition: usize) {
        let source = &self.source;
        let is_undefined = |symbol: &Symbol| source.symbol(*symbol).origin == Origin::Undefined;
        for part in &source.parts {
            if let Some(Symbol::Terminal(terminal)) = part.symbol.filter(is_undefined) {
                let spelling = &source.symbol(terminal).spelling;
                let lacks = if spelling.starts_with('<') {
                    "has no rules"
                } else {
                    "has no rules and is not declared as a token"
                };
                let diagnostic = Diagnostic::new(
                    Code::UndefinedSymbol,
                    part.core,
                    format!("{} {lacks}.", code(spelling)),
                );
                self.problems.push(diagnostic.about(definition, Subject::Undefined(terminal)));
            }
        }
        for mention in
            source.declarations.iter().filter(|it| it.name != "start").flat_map(|it| &it.mentions)
        {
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
