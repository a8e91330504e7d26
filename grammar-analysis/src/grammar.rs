//! The model that every dialect lowers to. It holds no positions, comments or action text.

use index_vec::{IndexSlice, IndexVec, define_index_type, index_vec};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

define_index_type! { pub struct TerminalId = u32; }
define_index_type! { pub struct NonterminalId = u32; }
define_index_type! { pub struct ProductionId = u32; }

/// The end of input.
pub const END: TerminalId = TerminalId::from_raw_unchecked(0);

/// Terminals sort before nonterminals, as in Bison, whose state numbers follow this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

impl Symbol {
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
    productions: IndexVec<ProductionId, Production>,
    alternatives: IndexVec<NonterminalId, Vec<ProductionId>>,
}

impl Default for Grammar {
    fn default() -> Self {
        Grammar {
            terminals: index_vec![Terminal { name: "$end".into(), precedence: None }],
            entries: Vec::new(),
            names: IndexVec::new(),
            productions: IndexVec::new(),
            alternatives: IndexVec::new(),
        }
    }
}

impl Grammar {
    pub fn add_terminal(&mut self, name: impl Into<SmolStr>) -> TerminalId {
        self.terminals.push(Terminal { name: name.into(), precedence: None })
    }

    pub fn add_nonterminal(&mut self, name: impl Into<SmolStr>) -> NonterminalId {
        self.alternatives.push(Vec::new());
        self.names.push(name.into())
    }

    pub fn add_production(&mut self, production: Production) -> ProductionId {
        self.alternatives[production.lhs].push(self.productions.next_idx());
        self.productions.push(production)
    }

    pub fn nonterminals(
        &self,
    ) -> impl ExactSizeIterator<Item = NonterminalId> + DoubleEndedIterator + use<> {
        (0..self.names.len()).map(NonterminalId::new)
    }

    pub fn productions(&self) -> &IndexSlice<ProductionId, [Production]> {
        &self.productions
    }

    pub fn alternatives(&self, nonterminal: NonterminalId) -> &[ProductionId] {
        &self.alternatives[nonterminal]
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
        for (id, production) in self.productions.iter_enumerated() {
            for nonterminal in production.nonterminals() {
                uses[nonterminal].push(id);
            }
        }
        uses
    }

    /// A copy with only some of the productions. Symbols keep their ids, but productions do not.
    pub(crate) fn filter_productions(&self, keep: impl Fn(&Production) -> bool) -> Grammar {
        let mut filtered = Grammar {
            productions: IndexVec::new(),
            alternatives: self.per_nonterminal(Vec::new()),
            ..self.clone()
        };
        for production in self.productions.iter().filter(|it| keep(it)) {
            filtered.add_production(production.clone());
        }
        filtered
    }

    /// Each production that repeats an earlier one, with that earlier one.
    pub fn duplicates(&self) -> Vec<(ProductionId, ProductionId)> {
        let mut seen = FxHashMap::default();
        seen.reserve(self.productions.len());
        let pairs = self.productions.iter_enumerated().map(|(id, production)| {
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
        &self.productions[production]
    }
}
