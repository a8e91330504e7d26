//! An LR table, with a policy for the cells in which it has or had a choice.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::lr::{self, Action, Automaton, StateId, Table};
use crate::revision::Version;
use crate::{
    Budget, END, GaveUp, Grammar, ProductionId, ShortestWords, Symbol, TerminalId, TokenSet, Word,
};

/// No example is longer.
pub(super) const LONGEST_SENTENCE: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    pub state: StateId,
    pub token: TerminalId,
}

pub type Cells = FxHashSet<Cell>;

#[derive(Clone, Copy)]
pub enum Choices<'a> {
    /// The first action of each cell, as the generated parser takes it.
    First,
    /// Every action that precedence has left, as a GLR parser tries them.
    All,

    /// The first action, but in these cells every one, even those that precedence took out.
    Reopened(&'a Cells),
    /// Like [`Choices::All`], with these cells reopened too.
    AllAnd(&'a Cells),
}

/// Stands for a symbol in both of the parsers that are compared.
pub(super) type Name = u64;

pub struct Machine<'a> {
    pub(super) table: &'a Table,
    pub(super) version: &'a Version<'a>,
    pub choices: Choices<'a>,
    /// The token for error recovery, which no input holds.
    pub(super) error: Option<TerminalId>,
    pub(super) shortest: ShortestWords,
    /// By [`Grammar::symbol_index`].
    names: Vec<Name>,
    tokens: FxHashMap<Name, TerminalId>,
}

/// A node of a tree, with the positions of its tokens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phrase {
    pub production: ProductionId,
    pub span: Range<usize>,
}

impl<'a> Machine<'a> {
    /// `name` must agree on the symbols that two machines have in common.
    pub fn new(
        version: &'a Version<'a>,
        table: &'a Table,
        choices: Choices<'a>,
        error: Option<TerminalId>,
        name: impl Fn(Symbol) -> &'a str,
    ) -> Self {
        let grammar = table.items().grammar();
        let written = version.grammar.symbol_count();
        let hash = |index: usize| match grammar.symbol_at(index) {
            _ if index >= written => 0,
            symbol => FxBuildHasher.hash_one((name(symbol), symbol.terminal().is_some())),
        };
        let names: Vec<_> = (0..grammar.symbol_count()).map(hash).collect();
        let tokens = grammar.terminals.indices().map(|it| (names[it.index()], it)).collect();
        let shortest = ShortestWords::avoiding(grammar, error);
        Machine { table, version, choices, error, shortest, names, tokens }
    }

    /// With the start rule that the table adds.
    pub(super) fn grammar(&self) -> &'a Grammar {
        self.table.items().grammar()
    }

    pub(super) fn name(&self, symbol: impl Into<Symbol>) -> Name {
        self.names[self.grammar().symbol_index(symbol.into())]
    }

    pub(super) fn token_named(&self, name: Name) -> Option<TerminalId> {
        self.tokens.get(&name).copied()
    }

    /// `word` of `other` in the tokens of this machine.
    pub fn translated(&self, other: &Machine, word: &[TerminalId]) -> Option<Word> {
        word.iter().map(|&token| self.token_named(other.name(token))).collect()
    }

    /// The same for productions of two machines that read alike.
    pub(super) fn production_name(&self, production: ProductionId) -> Name {
        let production = &self.grammar()[production];
        let mix = |hash, &symbol: &Symbol| FxBuildHasher.hash_one((hash, self.name(symbol)));
        production.rhs.iter().fold(self.name(production.lhs), mix)
    }

    /// A shortest word of `symbols`, without the end of input. `None` if it is too long to show.
    pub fn word(&self, symbols: &[Symbol]) -> Option<Word> {
        let tokens = self.shortest.word(self.grammar(), symbols).take(LONGEST_SENTENCE + 1);
        let word: Word = tokens.filter(|&token| token != END).collect();
        (word.len() < LONGEST_SENTENCE && self.shortest.length(symbols).is_some()).then_some(word)
    }

    pub(super) fn actions(&self, state: StateId, token: TerminalId) -> Vec<Action> {
        let mut actions = self.table.cell(state, token);
        let cell = Cell { state, token };
        match self.choices {
            Choices::Reopened(cells) | Choices::AllAnd(cells) if cells.contains(&cell) => {
                let decided = self.table.resolutions_in(state).filter(|it| it.token == token);
                for resolution in decided {
                    actions.extend(match resolution.outcome {
                        lr::Outcome::Shift => Some(Action::Reduce(resolution.production)),
                        lr::Outcome::Reduce => self.goto(state, token.into()).map(Action::Shift),
                        lr::Outcome::Error => None,
                    });
                }
            }
            Choices::All | Choices::AllAnd(_) => {}

            _ => actions.truncate(1),
        }
        actions
    }

    pub(super) fn goto(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        self.table.automaton.goto(state, symbol)
    }

    /// The tokens of real input on which one of `states` has an action.
    pub(super) fn expected(&self, states: impl Iterator<Item = StateId>) -> TokenSet {
        let mut tokens = TokenSet::default();
        for state in states {
            self.table.add_expected(state, &mut tokens);
        }
        for token in [END].into_iter().chain(self.error) {
            tokens.remove(token);
        }
        tokens
    }

    /// The tree of the generated parser, whatever [`Machine::choices`] says, in the order of its
    /// reductions. `None` if it rejects `word`.
    pub fn run(
        &self,
        word: &[TerminalId],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Phrase>>, GaveUp> {
        /// A state on the stack, and where the tokens after its symbol begin.
        struct Frame {
            state: StateId,
            end: usize,
        }
        let mut stack = vec![Frame { state: Automaton::START, end: 0 }];
        let mut phrases = Vec::new();
        while let Some(&Frame { state, end }) = stack.last() {
            budget.spend(1)?;
            let token = word.get(end).copied().unwrap_or(END);
            match self.table.cell(state, token).first() {
                Some(Action::Accept) => return Ok(Some(phrases)),
                Some(Action::Error) | None => break,
                Some(&Action::Shift(state)) => {
                    stack.push(Frame { state, end: word.len().min(end + 1) })
                }
                Some(&Action::Reduce(production)) => {
                    let reduced = &self.grammar()[production];
                    stack.truncate(stack.len() - reduced.rhs.len());
                    let Some(below) = stack.last() else { break };
                    phrases.push(Phrase { production, span: below.end..end });
                    let Some(state) = self.goto(below.state, reduced.lhs.into()) else { break };
                    stack.push(Frame { state, end });
                }
            }
        }
        Ok(None)
    }
}
