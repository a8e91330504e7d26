//! Gathers symbols and rules as a reader meets them. Every dialect of grammars lowers through this.

mod build;
mod replace;
#[cfg(test)]
mod tests;

use std::ops::Range;

use grammar_analysis::{NonterminalId, Precedence, ProductionId, Symbol};
use grammar_syntax::{TextRange, TextSize, Token};
use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::grammar::profile::GrammarProfile;
use crate::grammar::source_map::{
    AlternativeSource, Declaration, DeclaredSymbol, Directive, Expected, ExpectedCount,
    GrammarSource, Origin, Part, PartKind, RuleSource, SymbolSource,
};
use crate::lexer::LexerModel;
use crate::location::{FileId, Location};
use crate::unicode::normal;
use crate::wording::code;

define_index_type! { pub struct Key = u32; }

/// Symbols of one name differ if they live in different spaces, as `'a'` and a rule `a` do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Space {
    Name,
    Quoted,
    String,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Class {
    #[default]
    Unknown,
    Token,
    Nonterminal,
}

#[derive(Default)]
pub struct Collected {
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
pub struct Collector {
    /// The file that is being read. A grammar that spans several sets it anew for each.
    pub file: FileId,
    profile: &'static GrammarProfile,
    pub symbols: IndexVec<Key, Collected>,
    pub source: GrammarSource,
    pub problems: Vec<Diagnostic>,
    pub lexer: Option<LexerModel>,
    /// By [`Space`].
    keys: [FxHashMap<SmolStr, Key>; 3],
    starts: Vec<Start>,
    /// The left side of each production.
    owners: IndexVec<ProductionId, Key>,
    /// How many precedence declarations have been opened.
    precedence_level: u32,
    mid_rule_count: usize,
}

#[derive(Clone, Copy)]
struct Start {
    key: Key,
    range: TextRange,
}

/// Symbols get their numbers in [`Collector::build`]. Until then, the source map holds keys in
/// place of symbols.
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
    pub fn new(file: FileId, profile: &'static GrammarProfile) -> Self {
        let source = GrammarSource { file, ..GrammarSource::default() };
        Collector { file, profile, source, ..Collector::default() }
    }

    /// Makes room for what a text of this length usually holds, which saves copying while it grows.
    pub fn reserve(&mut self, bytes: usize) {
        let symbols = bytes.min(100_000) / 64;
        self.symbols.raw.reserve(symbols);
        self.keys[Space::Name as usize].reserve(symbols);
        self.source.alternatives.raw.reserve(2 * symbols);
        self.source.parts.reserve(6 * symbols);
    }

    pub fn intern(&mut self, space: Space, name: &str, at: TextSize) -> Key {
        let keys = &mut self.keys[space as usize];
        // Most names are known, and are written in their normal form.
        if let Some(&known) = keys.get(name) {
            return known;
        }
        *keys.entry(normal(name).into()).or_insert_with_key(|name| {
            self.symbols.push(Collected {
                name: name.clone(),
                location: at,
                ..Collected::default()
            })
        })
    }

    /// A nonterminal that no name in the text stands for.
    pub fn invent(&mut self, name: &str, at: TextSize) -> Key {
        self.symbols.push(Collected {
            name: name.into(),
            class: Class::Nonterminal,
            location: at,
            has_rules: true,
            source: SymbolSource { origin: Origin::Invented, ..SymbolSource::default() },
            ..Collected::default()
        })
    }

    /// `range` in the file that is being read.
    pub fn place(&self, range: TextRange) -> Location {
        Location { file: self.file, range }
    }

    pub fn start_at(&mut self, key: Key, range: TextRange) {
        self.starts.push(Start { key, range });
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

    pub fn open_declaration(&mut self, name: &str, directive: Directive, range: TextRange) {
        let declaration = Declaration {
            file: self.file,
            directive,
            name: name.into(),
            range,
            mentions: Vec::new(),
            tags: Vec::new(),
        };
        self.precedence_level += u32::from(declaration.gives_precedence());
        self.source.declarations.push(declaration);
    }

    /// Adds a symbol to the open declaration, and does what the directives of all dialects do.
    pub fn mention(&mut self, key: Key, token: Token, tag: Option<TextRange>) {
        let Some(declaration) = self.source.declarations.last_mut() else { return };
        declaration.mentions.push(DeclaredSymbol {
            symbol: provisional(key),
            range: token.range,
            tag,
        });
        let associativity = match declaration.directive {
            Directive::Precedence(associativity) => Some(associativity),
            Directive::Token => None,
            Directive::Start if self.starts.iter().all(|start| start.key != key) => {
                return self.start_at(key, token.range);
            }
            _ => return,
        };
        self.classify(key, Class::Token, token);
        let place = self.place(token.range);
        let symbol = &mut self.symbols[key];
        symbol.source.definition.get_or_insert(place);
        let Some(associativity) = associativity else { return };
        if let Some(earlier) = symbol.source.precedence {
            let message = format!("{} already has a precedence.", code(token.text));
            let diagnostic = Diagnostic::new(Code::InvalidDeclaration, token.range, message);
            return self.problems.push(diagnostic.with_related_at(earlier, "It is declared here."));
        }
        symbol.precedence = Some(Precedence { level: self.precedence_level, associativity });
        symbol.source.precedence = Some(place);
    }

    /// Reads an argument of `%parser`.
    pub fn name_parser_class(&mut self, name: Token) {
        match name.text.parse() {
            Ok(class) => self.source.classes.get_or_insert_default().push(class),
            Err(message) => self.error(name.range, message),
        }
    }

    /// As [`Collector::expect`], for a declaration that concerns the whole grammar.
    pub fn expect_in_grammar(&mut self, directive: &str, number: Token) {
        let mut expected = self.source.expected;
        self.expect(&mut expected, directive, number);
        self.source.expected = expected;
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
        *slot = Some(ExpectedCount { count, range: number.range });
    }

    pub fn open_rule(&mut self, key: Key, name: Token, range: TextRange) -> &mut RuleSource {
        self.classify(key, Class::Nonterminal, name);
        let place = self.place(name.range);
        let symbol = &mut self.symbols[key];
        if !std::mem::replace(&mut symbol.has_rules, true) {
            // If it was declared as a token, `classify` has reported that, and its rules win.
            symbol.class = Class::Nonterminal;
            symbol.is_end = false;
            symbol.location = name.range.start();
            symbol.source.definition = Some(place);
        }
        let lhs = NonterminalId::new(key.index());
        self.source.rules.push_mut(RuleSource {
            file: self.file,
            lhs,
            name: name.range,
            label: None,
            range,
            alternatives: Vec::new(),
            is_compact: false,
        })
    }

    /// A symbol on a right side.
    pub fn symbol_part(&mut self, key: Key, token: Token) -> Part {
        self.note_use(key, token);
        part(PartKind::Symbol, token.range, Some(key))
    }

    /// `%prec` and its `token`, which together stand at `range`.
    pub fn prec_part(&mut self, key: Key, token: Token, range: TextRange) -> Part {
        self.classify(key, Class::Token, token);
        self.note_use(key, token);
        Part { range, ..part(PartKind::Prec, token.range, Some(key)) }
    }

    fn note_use(&mut self, key: Key, token: Token) {
        let place = self.place(token.range);
        let source = &mut self.symbols[key].source;
        if source.first_use.is_none() {
            source.first_use = Some(place);
            source.spelling = token.text.into();
        }
    }

    /// Adds an alternative to the open rule. Each action but a last one becomes an empty rule,
    /// which comes before its parent as in Bison.
    pub fn alternative(
        &mut self,
        opener: TextRange,
        range: TextRange,
        parts: &mut [Part],
        expected: Expected,
    ) {
        let rule = self.source.rules.len() - 1;
        let last = parts.iter().rposition(|part| part.is_counted() || part.is_code()).unwrap_or(0);
        let count = parts[..last].iter().filter(|part| part.is_code()).count();
        let id = self.owners.next_idx() + count;
        let mut expected = Some(expected).filter(Expected::is_given);
        for action in parts[..last].iter_mut().filter(|part| part.is_code()) {
            let key = self.mid_rule_symbol(action.range.start());
            action.kind = PartKind::MidRule;
            action.symbol = Some(provisional(key));
            // A `%expect` before the action counts the conflicts of the action's empty rule.
            let precedes = |counts: &mut Expected| {
                let number = counts.shift_reduce.or(counts.reduce_reduce);
                number.is_some_and(|it| it.range.end() <= action.range.start())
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
        let parts = self.store_parts(parts);
        let expected = expected.map(Box::new);
        self.owners.push(key_of(self.source.rules[rule].lhs.into()));
        self.source.alternatives.push(AlternativeSource {
            rule,
            opener,
            range,
            parent: None,
            expected,
            parts,
        });
        self.source.rules[rule].alternatives.push(id);
    }

    /// The nonterminal for the next mid-rule action, under Bison's name for it.
    fn mid_rule_symbol(&mut self, at: TextSize) -> Key {
        self.mid_rule_count += 1;
        let key = self.intern(Space::Name, &format_smolstr!("$@{}", self.mid_rule_count), at);
        let symbol = &mut self.symbols[key];
        symbol.class = Class::Nonterminal;
        symbol.has_rules = true;
        symbol.source = SymbolSource {
            origin: Origin::MidRule,
            spelling: "{…}".into(),
            ..SymbolSource::default()
        };
        key
    }

    /// Returns their indices among the parts of all alternatives.
    fn store_parts(&mut self, parts: &[Part]) -> Range<usize> {
        let first = self.source.parts.len();
        self.source.parts.extend_from_slice(parts);
        first..self.source.parts.len()
    }

    /// Gives the symbol of a mid-rule action the type that is written before the action.
    pub fn type_mid_rule(&mut self, action: &Part, tag: TextRange) {
        if let Some(symbol) = action.symbol {
            self.symbols[key_of(symbol)].source.tag = Some(tag);
        }
    }

    /// Adds an alternative to an invented nonterminal that stands in the rule at `rule`.
    pub fn inner_alternative(
        &mut self,
        owner: Key,
        rule: usize,
        opener: TextRange,
        range: TextRange,
        parts: &[Part],
    ) {
        let parts = self.store_parts(parts);
        self.owners.push(owner);
        self.source.alternatives.push(AlternativeSource {
            rule,
            opener,
            range,
            parent: None,
            expected: None,
            parts,
        });
    }
}
