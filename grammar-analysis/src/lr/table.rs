//! The parsing table: the last stage, which applies a class and the precedences to the lookaheads.

use std::collections::BTreeSet;
use std::sync::Arc;

use index_vec::{IndexVec, index_vec};

use super::precedence::Outcome;
use super::resolution::{Conflict, Resolution, add_conflicts, apply_precedence, reached_states};
use super::rows::{Reduction, Rows};
use super::{Automaton, ItemId, Items, Lookaheads, Predecessors, Skeleton, StateId, classes};
use crate::{
    Budget, END, GaveUp, Grammar, NonterminalId, ParserClass, ProductionId, TerminalId, TokenSet,
    Usefulness,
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
    /// What it was built from.
    pub(super) lalr: Arc<Lookaheads>,
    items: Items,
    /// That of `lalr`, unless the class splits states.
    pub(crate) automaton: Arc<Automaton>,
    rows: Rows,
    /// The number that users see, for the states that are kept.
    numbers: IndexVec<StateId, Option<u32>>,
    /// The states that had a cell with several actions before precedence was applied, in order.
    contested: Vec<StateId>,
    resolutions: Vec<Resolution>,
    conflicts: Vec<Conflict>,
}

impl Table {
    /// Runs all the stages. `class` is LR(0), SLR(1), LALR(1), IELR(1) or LR(1).
    pub fn new(
        grammar: &Grammar,
        usefulness: &Usefulness,
        class: ParserClass,
        options: Options,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        Table::after(None, grammar, usefulness, class, options, budget)
    }

    /// The same as [`Table::new`], and quicker the more of an `earlier` table still holds.
    pub fn after(
        earlier: Option<&Table>,
        grammar: &Grammar,
        usefulness: &Usefulness,
        class: ParserClass,
        options: Options,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let skeleton = Skeleton::new(grammar, usefulness);
        let lalr = match earlier.map(|table| &table.lalr) {
            Some(same) if *same.automaton.skeleton == skeleton => Arc::clone(same),
            other => {
                let earlier = other.map(|lalr| &*lalr.automaton);
                let automaton = Automaton::new(Arc::new(skeleton), earlier, budget)?;
                Arc::new(Lookaheads::new(Arc::new(automaton)))
            }
        };
        Table::resolve(lalr, grammar, usefulness, class, options, budget)
    }

    /// The last stage alone. `lalr` comes from the skeleton of `grammar`.
    pub fn resolve(
        lalr: Arc<Lookaheads>,
        grammar: &Grammar,
        usefulness: &Usefulness,
        class: ParserClass,
        options: Options,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let (automaton, mut rows) = classes::adapt(&lalr, grammar, usefulness, class, budget)?;
        let items = Items::around(Arc::clone(&automaton.skeleton), grammar);
        let contested = rows.contested_states();
        let mut resolutions = Vec::new();
        for &state in &contested {
            apply_precedence(grammar, &mut rows, state, &mut resolutions, budget)?;
        }
        let mut table = Table {
            lalr,
            items,
            automaton,
            rows,
            numbers: IndexVec::new(),
            contested,
            resolutions,
            conflicts: Vec::new(),
        };
        table.number_states(options);
        for state in table.contested.iter().copied().filter(|&it| table.numbers[it].is_some()) {
            add_conflicts(&table.rows, state, &mut table.conflicts, budget)?;
        }
        Ok(table)
    }

    fn number_states(&mut self, options: Options) {
        let loses_shifts = self.resolutions.iter().any(|it| it.outcome != Outcome::Shift);
        // Splitting can leave a copy of a state to which no move leads.
        let has_orphans =
            || self.rows.states().skip(1).any(|state| self.automaton.parent(state).is_none());
        let is_reached = if !options.keeps_unreachable_states && (loses_shifts || has_orphans()) {
            reached_states(&self.automaton, &self.rows)
        } else {
            index_vec![true; self.automaton.states.len()]
        };
        let mut unused = 0..;
        let numbers = is_reached.iter_enumerated().map(|(state, &is_reached)| {
            let is_kept = is_reached && (options.counts_final_state || !self.is_final(state));
            if is_kept { unused.next() } else { None }
        });
        self.numbers = numbers.collect();
    }

    /// Whether `state` is the one after `$end`.
    fn is_final(&self, state: StateId) -> bool {
        let items = self.items();
        let is_accepted =
            |&item| items.is_accepting(items.production(item)) && items.next(item).is_none();
        self.kernel(state).iter().any(is_accepted)
    }

    pub fn items(&self) -> &Items {
        &self.items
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
        self.rows.shifts(state).contains(token)
    }

    /// The alternatives that are complete in `state`.
    pub fn reductions(&self, state: StateId) -> impl Iterator<Item = ProductionId> {
        self.rows.reductions(state).iter().map(|reduction| reduction.production)
    }

    /// The tokens on which `state` shifts, and those on which it makes each of its reductions.
    pub fn lookaheads(
        &self,
        state: StateId,
    ) -> impl Iterator<Item = (Option<ProductionId>, &TokenSet)> {
        let reductions = self.rows.reductions(state).iter();
        let reductions = reductions.map(|it| (Some(it.production), self.rows.set(it.lookaheads)));
        [(None, self.rows.shifts(state))].into_iter().chain(reductions)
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
        first.into_iter().chain(self.rows.reductions_on(state, token).map(Action::Reduce)).collect()
    }

    /// Adds the tokens on which `state` shifts or reduces.
    pub(crate) fn add_expected(&self, state: StateId, tokens: &mut TokenSet) {
        self.lookaheads(state).for_each(|(_, lookaheads)| tokens.union_with(lookaheads));
    }

    /// The reduction that `state` makes whichever right token follows.
    pub(crate) fn only_action(&self, state: StateId) -> Option<ProductionId> {
        let [Reduction { production, .. }] = *self.rows.reductions(state) else { return None };
        let is_alone =
            self.rows.shifts(state).is_empty() && self.resolutions_in(state).next().is_none();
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
        let items = self.items();
        let mut is_reduced = index_vec![false; items.production_count()];
        let is_kept = |state: &&StateId| self.numbers[**state].is_some();
        let mut contested = self.contested.iter().filter(is_kept).peekable();
        for state in self.states() {
            let reductions = self.rows.reductions(state);
            if contested.next_if_eq(&&state).is_none() {
                for reduction in reductions {
                    is_reduced[reduction.production] |=
                        !self.rows.set(reduction.lookaheads).is_empty();
                }
                continue;
            }
            let mut claimed = self.errors(state);
            claimed.union_with(self.rows.shifts(state));
            for reduction in reductions {
                let lookaheads = self.rows.set(reduction.lookaheads);
                is_reduced[reduction.production] |= !lookaheads.is_subset(&claimed);
                claimed.union_with(lookaheads);
            }
        }
        let useful = items.original().nonterminals().flat_map(|it| items.alternatives(it));
        useful.copied().filter(|&it| !is_reduced[it]).collect()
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
