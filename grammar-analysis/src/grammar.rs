//! The model that every dialect lowers to. It holds no positions, comments or action text.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use index_vec::{IndexSlice, IndexVec, define_index_type, index_vec};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

define_index_type! { pub struct TerminalId = u32; }
define_index_type! { pub struct NonterminalId = u32; }
define_index_type! { pub struct ProductionId = u32; }

/// The end of input.
pub const END: TerminalId = TerminalId::from_raw_unchecked(0);

/// Terminals sort before nonterminals, as in Bison, whose state numbers follow this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

impl Symbol {
    /// A number that sorts as the symbol does. No file is large enough for 2³¹ symbols.
    #[inline]
    pub(crate) fn rank(self) -> u32 {
        match self {
            Symbol::Terminal(terminal) => terminal.raw(),
            Symbol::Nonterminal(nonterminal) => nonterminal.raw() | 1 << 31,
        }
    }

    pub fn terminal(self) -> Option<TerminalId> {
        match self {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(_) => None,
        }
    }

    pub fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Symbol::Terminal(_) => None,
            Symbol::Nonterminal(nonterminal) => Some(nonterminal),
        }
    }
}

impl Ord for Symbol {
    /// One comparison of numbers, which lets searches and sorts do without branches.
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank().cmp(&other.rank())
    }
}

impl PartialOrd for Symbol {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<TerminalId> for Symbol {
    fn from(terminal: TerminalId) -> Self {
        Symbol::Terminal(terminal)
    }
}

impl From<NonterminalId> for Symbol {
    fn from(nonterminal: NonterminalId) -> Self {
        Symbol::Nonterminal(nonterminal)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// `%precedence`: a level alone, which leaves a tie unresolved.
    Undeclared,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// A higher level binds tighter. The first is 1.
    pub level: u32,
    pub associativity: Associativity,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terminal {
    pub name: SmolStr,
    pub precedence: Option<Precedence>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Production {
    pub lhs: NonterminalId,
    pub rhs: Vec<Symbol>,
    /// The token that lends its precedence: the one after `%prec`, or else the last.
    pub precedence: Option<TerminalId>,
}

impl Production {
    pub fn new(lhs: NonterminalId, rhs: Vec<Symbol>) -> Self {
        let precedence = rhs.iter().rev().find_map(|symbol| symbol.terminal());
        Production { lhs, rhs, precedence }
    }

    pub fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> {
        self.rhs.iter().filter_map(|symbol| symbol.nonterminal())
    }
}

/// A start symbol. Where there are several, the parser first reads the invented token `selector`
/// to learn which one is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub selector: Option<TerminalId>,
    pub symbol: Symbol,
}

/// A context-free grammar with its precedence declarations.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grammar {
    pub terminals: IndexVec<TerminalId, Terminal>,
    pub entries: Vec<Entry>,
    names: IndexVec<NonterminalId, SmolStr>,
    /// Shared until one of the copies changes, so that a table can keep its grammar for nothing.
    rules: Arc<Rules>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Rules {
    productions: IndexVec<ProductionId, Production>,
    alternatives: IndexVec<NonterminalId, Vec<ProductionId>>,
}

impl Default for Grammar {
    fn default() -> Self {
        Grammar {
            terminals: index_vec![Terminal { name: "$end".into(), precedence: None }],
            entries: Vec::new(),
            names: IndexVec::new(),
            rules: Arc::default(),
        }
    }
}

impl Grammar {
    pub fn add_terminal(&mut self, name: impl Into<SmolStr>) -> TerminalId {
        self.terminals.push(Terminal { name: name.into(), precedence: None })
    }

    pub fn add_nonterminal(&mut self, name: impl Into<SmolStr>) -> NonterminalId {
        Arc::make_mut(&mut self.rules).alternatives.push(Vec::new());
        self.names.push(name.into())
    }

    pub fn add_production(&mut self, production: Production) -> ProductionId {
        let Rules { productions, alternatives } = Arc::make_mut(&mut self.rules);
        alternatives[production.lhs].push(productions.next_idx());
        productions.push(production)
    }

    pub fn reserve_productions(&mut self, count: usize) {
        Arc::make_mut(&mut self.rules).productions.raw.reserve_exact(count);
    }

    pub fn nonterminals(
        &self,
    ) -> impl ExactSizeIterator<Item = NonterminalId> + DoubleEndedIterator + use<> {
        (0..self.names.len()).map(NonterminalId::new)
    }

    pub fn productions(&self) -> &IndexSlice<ProductionId, [Production]> {
        &self.rules.productions
    }

    pub fn alternatives(&self, nonterminal: NonterminalId) -> &[ProductionId] {
        &self.rules.alternatives[nonterminal]
    }

    pub fn start_symbols(&self) -> impl Iterator<Item = NonterminalId> {
        self.entries.iter().filter_map(|entry| entry.symbol.nonterminal())
    }

    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => &self.terminals[terminal].name,
            Symbol::Nonterminal(nonterminal) => &self.names[nonterminal],
        }
    }

    pub fn precedence(&self, production: ProductionId) -> Option<Precedence> {
        self.terminals[self[production].precedence?].precedence
    }

    /// A table with `value` for every nonterminal.
    pub fn per_nonterminal<T: Clone>(&self, value: T) -> IndexVec<NonterminalId, T> {
        index_vec![value; self.names.len()]
    }

    /// For each nonterminal, the productions that use it, once for every use.
    pub fn uses(&self) -> IndexVec<NonterminalId, Vec<ProductionId>> {
        let mut uses = self.per_nonterminal(Vec::new());
        for (id, production) in self.rules.productions.iter_enumerated() {
            for nonterminal in production.nonterminals() {
                uses[nonterminal].push(id);
            }
        }
        uses
    }

    /// A copy with only some of the productions. Symbols keep their ids, but productions do not.
    pub(crate) fn filter_productions(&self, keep: impl Fn(&Production) -> bool) -> Grammar {
        self.with_productions(self.productions().iter().filter(|it| keep(it)).cloned())
    }

    /// A copy with `new` in place of the productions in `replaced`.
    pub fn with_replaced(&self, replaced: Range<usize>, new: Vec<Production>) -> Grammar {
        let old = &self.rules.productions.raw;
        let before = old[..replaced.start].iter().cloned();
        self.with_productions(before.chain(new).chain(old[replaced.end..].iter().cloned()))
    }

    fn with_productions(&self, productions: impl Iterator<Item = Production>) -> Grammar {
        let productions: IndexVec<ProductionId, _> = productions.collect();
        let room = |old: &Vec<_>| Vec::with_capacity(old.len());
        let mut alternatives: IndexVec<NonterminalId, _> =
            self.rules.alternatives.iter().map(room).collect();
        for (id, production) in productions.iter_enumerated() {
            alternatives[production.lhs].push(id);
        }
        Grammar { rules: Arc::new(Rules { productions, alternatives }), ..self.clone() }
    }

    /// Each production that repeats an earlier one, with that earlier one.
    pub fn duplicates(&self) -> Vec<(ProductionId, ProductionId)> {
        let mut seen = FxHashMap::default();
        seen.reserve(self.rules.productions.len());
        let pairs = self.rules.productions.iter_enumerated().map(|(id, production)| {
            (id, *seen.entry((production.lhs, &production.rhs)).or_insert(id))
        });
        pairs.filter(|(id, first)| id != first).collect()
    }

    pub(crate) fn symbol_count(&self) -> usize {
        self.terminals.len() + self.names.len()
    }

    /// Numbers terminals and nonterminals together, in their sorting order.
    pub(crate) fn symbol_index(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(nonterminal) => self.terminals.len() + nonterminal.index(),
        }
    }

    /// The inverse of [`Grammar::symbol_index`].
    pub(crate) fn symbol_at(&self, index: usize) -> Symbol {
        match index.checked_sub(self.terminals.len()) {
            Some(nonterminal) => NonterminalId::new(nonterminal).into(),
            None => TerminalId::new(index).into(),
        }
    }
}

impl std::ops::Index<ProductionId> for Grammar {
    type Output = Production;

    fn index(&self, production: ProductionId) -> &Production {
        &self.rules.productions[production]
    }
}
