//! The parsing table: Bison's precedence resolution, and the conflicts that remain.

use std::collections::BTreeSet;

use index_vec::{IndexVec, index_vec};

use super::annotations::annotate;
use super::follows::Follows;
use super::lookahead::{self, Reduction, Row};
use super::precedence::{Outcome, resolve};
use super::split::split;
use super::{Automaton, ItemId, Items, Predecessors, StateId};
use crate::token_set::SetPool;
use crate::{
    Budget, END, GaveUp, Grammar, NonterminalId, ParserClass, ProductionId, Sets, Symbol,
    TerminalId, TokenSet, Usefulness,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// Count the state after `$end`, as Bison does. Textbooks accept without entering it.
    pub counts_final_state: bool,
    /// Keep the states that precedence cuts off.
    pub keeps_unreachable_states: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(StateId),
    Reduce(ProductionId),
    Accept,
    /// The syntax error that `%nonassoc` asks for.
    Error,
}

/// A shift/reduce conflict that precedence settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Resolution {
    pub state: StateId,
    pub production: ProductionId,
    pub token: TerminalId,
    pub outcome: Outcome,
}

/// A cell of the table that holds more than one action.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: StateId,
    pub token: TerminalId,
    pub shifts: bool,
    pub reductions: Vec<ProductionId>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

impl Counts {
    fn of<'a>(conflicts: impl Iterator<Item = &'a Conflict> + Clone) -> Self {
        Counts {
            shift_reduce: conflicts.clone().filter(|it| it.shifts).count(),
            reduce_reduce: conflicts.map(|it| it.reductions.len() - 1).sum(),
        }
    }

    pub fn total(self) -> usize {
        self.shift_reduce + self.reduce_reduce
    }
}

/// An LR table with at most one token of lookahead, after precedence has been applied.
#[derive(Debug)]
pub struct Table {
    pub(crate) automaton: Automaton,
    pool: SetPool,
    rows: IndexVec<StateId, Row>,
    /// The number that users see, for the states that are kept.
    numbers: IndexVec<StateId, Option<u32>>,
    resolutions: Vec<Resolution>,
    conflicts: Vec<Conflict>,
}

impl Table {
    /// `class` is LR(0), SLR(1), LALR(1), IELR(1) or LR(1). All start from the LALR(1) table: the
    /// weaker ones widen its lookaheads, and the stronger ones split its states.
    pub fn new(
        grammar: &Grammar,
        usefulness: &Usefulness,
        class: ParserClass,
        options: Options,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let mut automaton = Automaton::new(Items::new(grammar, usefulness), budget)?;
        let mut pool = SetPool::new();
        let mut rows = lookahead::rows(&automaton, usefulness, &mut pool);
        let sets = || Sets::new(&usefulness.reduce(grammar), usefulness);
        match class {
            ParserClass::Lr(0) | ParserClass::Slr(_) => {
                let sets = sets();
                let mut all = TokenSet::default();
                for token in grammar.terminals.indices() {
                    all.insert(token);
                }
                for reduction in rows.iter_mut().flat_map(|row| &mut row.reductions) {
                    if !automaton.items.is_accepting(reduction.production) {
                        let lhs = grammar[reduction.production].lhs;
                        let widened = if class.k() == 0 { &all } else { sets.follow(lhs) };
                        reduction.lookaheads = pool.intern(widened);
                    }
                }
            }
            ParserClass::Ielr | ParserClass::Lr(_) => {
                let sets = sets();
                let follows = &mut Follows::new(&automaton, usefulness, &sets);
                let annotations = (class == ParserClass::Ielr)
                    .then(|| annotate(follows, &rows, &pool, budget))
                    .transpose()?;
                let copies = split(follows, annotations.as_ref(), budget)?;
                automaton.adopt(&copies);
                rows = lookahead::rows(&automaton, usefulness, &mut pool);
            }
            _ => {}
        }
        let mut table = Table {
            automaton,
            pool,
            rows,
            numbers: IndexVec::new(),
            resolutions: Vec::new(),
            conflicts: Vec::new(),
        };
        for state in table.rows.indices() {
            table.resolve(state, budget)?;
        }
        table.number_states(options);
        for state in table.rows.indices() {
            if table.numbers[state].is_some() {
                table.find_conflicts(state, budget)?;
            }
        }
        Ok(table)
    }

    /// Applies precedence to the shift/reduce conflicts of `state`. As in Bison, a shift that loses
    /// to one reduction is gone for the later ones too.
    fn resolve(&mut self, state: StateId, budget: &mut Budget) -> Result<(), GaveUp> {
        let grammar = self.automaton.items.grammar();
        let Row { shifts, reductions } = &mut self.rows[state];
        for Reduction { production, lookaheads } in reductions {
            let Some(rule) = grammar.precedence(*production) else { continue };
            if !self.pool[*shifts].intersects(&self.pool[*lookaheads]) {
                continue;
            }
            let mut shifted = self.pool[*shifts].clone();
            let mut reduced = self.pool[*lookaheads].clone();
            for token in shifted.intersection(&reduced).iter() {
                budget.spend(1)?;
                let precedence = grammar.terminals[token].precedence;
                let Some(outcome) = precedence.and_then(|token| resolve(rule, token)) else {
                    continue;
                };
                if outcome != Outcome::Shift {
                    shifted.remove(token);
                }
                if outcome != Outcome::Reduce {
                    reduced.remove(token);
                }
                self.resolutions.push(Resolution {
                    state,
                    production: *production,
                    token,
                    outcome,
                });
            }
            *shifts = self.pool.intern(&shifted);
            *lookaheads = self.pool.intern(&reduced);
        }
        Ok(())
    }

    fn number_states(&mut self, options: Options) {
        let loses_shifts = self.resolutions.iter().any(|it| it.outcome != Outcome::Shift);
        // Splitting can leave a copy of a state to which no move leads.
        let has_orphans =
            || self.rows.indices().skip(1).any(|state| self.automaton.parent(state).is_none());
        let is_reached = if !options.keeps_unreachable_states && (loses_shifts || has_orphans()) {
            self.reached_states()
        } else {
            index_vec![true; self.rows.len()]
        };
        let mut unused = 0..;
        let numbers = is_reached.iter_enumerated().map(|(state, &is_reached)| {
            let is_kept = is_reached && (options.counts_final_state || !self.is_final(state));
            if is_kept { unused.next() } else { None }
        });
        self.numbers = numbers.collect();
    }

    /// The states that the parser can enter without the shifts that precedence removed.
    fn reached_states(&self) -> IndexVec<StateId, bool> {
        let automaton = &self.automaton;
        // For each closure, the shared moves that none of its states has taken so far.
        let mut untaken: IndexVec<_, Option<Vec<u32>>> = index_vec![None; automaton.closures.len()];
        let mut is_reached = index_vec![false; self.rows.len()];
        is_reached[Automaton::START] = true;
        let mut pending = vec![Automaton::START];
        while let Some(state) = pending.pop() {
            let shifts = &self.pool[self.rows[state].shifts];
            let is_open = |symbol: Symbol| symbol.terminal().is_none_or(|it| shifts.contains(it));
            let mut reach = |target: StateId| {
                if !std::mem::replace(&mut is_reached[target], true) {
                    pending.push(target);
                }
            };
            for own in automaton.own_moves(state) {
                if is_open(own.symbol) {
                    reach(own.target);
                }
            }
            let moves = &automaton.closure(state).moves;
            let untaken = &mut untaken[automaton.states[state].closure];
            untaken.get_or_insert_with(|| (0..moves.len() as u32).collect()).retain(|&index| {
                let shared = &moves[index as usize];
                let is_taken =
                    is_open(shared.symbol) && automaton.own_move(state, shared.symbol).is_none();
                if is_taken && let Some(target) = shared.target {
                    reach(target);
                }
                !is_taken
            });
        }
        is_reached
    }

    fn find_conflicts(&mut self, state: StateId, budget: &mut Budget) -> Result<(), GaveUp> {
        let Row { shifts, reductions } = &self.rows[state];
        if reductions.len() + usize::from(*shifts != SetPool::EMPTY) < 2 {
            return Ok(());
        }
        for token in self.rows[state].contested(&self.pool).iter() {
            budget.spend(16 + reductions.len())?;
            let reductions = self.reductions_on(state, token).collect();
            let shifts = self.pool[*shifts].contains(token);
            self.conflicts.push(Conflict { state, token, shifts, reductions });
        }
        Ok(())
    }

    fn reductions_on(
        &self,
        state: StateId,
        token: TerminalId,
    ) -> impl Iterator<Item = ProductionId> {
        self.rows[state].reductions_on(token, &self.pool)
    }

    /// Whether `state` is the one after `$end`.
    fn is_final(&self, state: StateId) -> bool {
        let items = self.items();
        let is_accepted =
            |&item| items.is_accepting(items.production(item)) && items.next(item).is_none();
        self.kernel(state).iter().any(is_accepted)
    }

    pub fn items(&self) -> &Items {
        &self.automaton.items
    }

    /// The states that are kept, in the order of their numbers.
    pub fn states(&self) -> impl Iterator<Item = StateId> {
        self.numbers.indices().filter(|&state| self.numbers[state].is_some())
    }

    /// The number by which users know `state`: for a Yacc file, the one in Bison's report.
    pub fn number(&self, state: StateId) -> Option<u32> {
        self.numbers[state]
    }

    pub fn kernel(&self, state: StateId) -> &[ItemId] {
        self.automaton.kernel(state)
    }

    pub fn shifts(&self, state: StateId, token: TerminalId) -> bool {
        self.pool[self.rows[state].shifts].contains(token)
    }

    /// The alternatives that are complete in `state`.
    pub fn reductions(&self, state: StateId) -> impl Iterator<Item = ProductionId> {
        self.rows[state].reductions.iter().map(|reduction| reduction.production)
    }

    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// The items that take the rule of `production` once it is reduced in `state`.
    pub fn takers(&self, state: StateId, production: ProductionId) -> Vec<ItemId> {
        let reduced = &self.items().grammar()[production];
        let origins = Predecessors::new(&self.automaton).at_distance(state, reduced.rhs.len());
        let takers =
            origins.iter().flat_map(|&it| self.automaton.items_before(it, reduced.lhs.into()));
        takers.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// In the order of their states. Like Bison's, they include states that were then cut off.
    pub fn resolutions(&self) -> &[Resolution] {
        &self.resolutions
    }

    /// As Bison counts: per cell, one for a shift, and one for each reduction after the first.
    pub fn counts(&self) -> Counts {
        Counts::of(self.conflicts.iter())
    }

    /// What an `%expect` inside the alternative is compared with.
    pub fn counts_for(&self, production: ProductionId) -> Counts {
        Counts::of(self.conflicts.iter().filter(|it| it.reductions.contains(&production)))
    }

    /// The cells of `state` that are not empty. In each, the parser takes the first action.
    pub fn actions(&self, state: StateId) -> Vec<(TerminalId, Vec<Action>)> {
        let mut tokens = self.errors(state);
        self.add_expected(state, &mut tokens);
        tokens.insert(END);
        let cells = tokens.iter().map(|token| (token, self.cell(state, token)));
        cells.filter(|(_, actions)| !actions.is_empty()).collect()
    }

    pub(crate) fn cell(&self, state: StateId, token: TerminalId) -> Vec<Action> {
        let target =
            if self.shifts(state, token) { self.automaton.goto(state, token.into()) } else { None };
        let first = match target {
            Some(target) if token == END && self.numbers[target].is_none() => Some(Action::Accept),
            Some(target) => Some(Action::Shift(target)),
            None if token == END && self.is_final(state) => return vec![Action::Accept],
            None => self
                .resolutions_in(state)
                .any(|it| it.token == token && it.outcome == Outcome::Error)
                .then_some(Action::Error),
        };
        first.into_iter().chain(self.reductions_on(state, token).map(Action::Reduce)).collect()
    }

    /// Adds the tokens on which `state` shifts or reduces.
    pub(crate) fn add_expected(&self, state: StateId, tokens: &mut TokenSet) {
        let row = &self.rows[state];
        tokens.union_with(&self.pool[row.shifts]);
        for reduction in &row.reductions {
            tokens.union_with(&self.pool[reduction.lookaheads]);
        }
    }

    /// The reduction that `state` makes whichever right token follows.
    pub(crate) fn only_action(&self, state: StateId) -> Option<ProductionId> {
        let Row { shifts, reductions } = &self.rows[state];
        let [Reduction { production, .. }] = reductions[..] else { return None };
        let is_alone = *shifts == SetPool::EMPTY && self.resolutions_in(state).next().is_none();
        (is_alone && !self.items().is_accepting(production)).then_some(production)
    }

    pub(crate) fn resolutions_in(&self, state: StateId) -> impl Iterator<Item = &Resolution> {
        let first = self.resolutions.partition_point(|it| it.state < state);
        self.resolutions[first..].iter().take_while(move |it| it.state == state)
    }

    pub fn gotos(&self, state: StateId) -> impl Iterator<Item = (NonterminalId, StateId)> {
        let nonterminals = self.automaton.closure(state).nonterminals.iter();
        nonterminals.filter_map(move |&rule| Some((rule, self.automaton.goto(state, rule.into())?)))
    }

    /// The tokens on which `%nonassoc` makes `state` report an error.
    fn errors(&self, state: StateId) -> TokenSet {
        let mut errors = TokenSet::default();
        for resolution in self.resolutions_in(state).filter(|it| it.outcome == Outcome::Error) {
            errors.insert(resolution.token);
        }
        errors
    }

    /// The useful productions that lose everywhere: Bison's "rule useless in parser".
    pub fn never_reduced(&self) -> Vec<ProductionId> {
        let grammar = self.items().grammar();
        let mut is_reduced = index_vec![false; grammar.productions().len()];
        for state in self.states() {
            let row = &self.rows[state];
            if row.reductions.iter().all(|reduction| is_reduced[reduction.production]) {
                continue;
            }
            let mut claimed = self.errors(state);
            claimed.union_with(&self.pool[row.shifts]);
            for reduction in &row.reductions {
                let lookaheads = &self.pool[reduction.lookaheads];
                is_reduced[reduction.production] |=
                    lookaheads.iter().any(|token| !claimed.contains(token));
                claimed.union_with(lookaheads);
            }
        }
        let useful = grammar.nonterminals().flat_map(|it| self.items().alternatives(it));
        useful.copied().filter(|&it| !is_reduced[it] && !self.items().is_accepting(it)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Analysed, grammar};

    #[test]
    fn textbook_tables_have_no_state_after_the_end() {
        let table = Analysed::new(grammar("S -> a A b | c | c B\nA -> b S | B c\nB -> c")).table();
        assert_eq!((table.states().count(), table.counts().total()), (12, 0));
    }

    #[test]
    fn an_exponential_automaton_gives_up() {
        let mut rules: String = (0..24).map(|i| format!("S -> A{i}\n")).collect();
        for i in 0..24 {
            rules.extend((0..24).filter(|&j| j != i).map(|j| format!("A{i} -> a{j} A{i}\n")));
            rules += &format!("A{i} -> b{i}\n");
        }
        let it = Analysed::new(grammar(&rules));
        let table = Table::new(
            &it.grammar,
            &it.usefulness,
            ParserClass::Lalr(1),
            Options::default(),
            &mut Budget::steps(100_000),
        );
        assert_eq!(table.err(), Some(GaveUp));
    }
}
