//! Runs the table of any class. In a conflict it takes the first entry, as generated parsers do.

use super::{Act, Cell, Rejection, Trace, Verdict, furthest};
use crate::classes::{LlTable, OperatorTable, Parser, Relation};
use crate::lr::{Action, Automaton, StateId};
use crate::{
    Budget, Derivation, END, GaveUp, Grammar, NonterminalId, ProductionId, Symbol, TerminalId, Word,
};

impl Parser {
    /// With `explores`, an LR parser tries every entry of a conflict, as a GLR parser does.
    pub fn run(
        &self,
        grammar: &Grammar,
        word: &[TerminalId],
        explores: bool,
        trace: &mut Trace,
        budget: &mut Budget,
    ) -> Result<Verdict, GaveUp> {
        match self {
            Parser::Ll(table) => run_ll(table, grammar, word, trace, budget),
            Parser::Operator(table) => run_operator(table, grammar, word, trace, budget),
            Parser::Lr(_) | Parser::WideLr(_) => {
                self.run_lr(grammar, word, explores, trace, budget)
            }
        }
    }

    fn actions(&self, state: StateId, rest: &[TerminalId]) -> Vec<Action> {
        match self {
            Parser::Lr(table) => table.cell(state, rest.first().copied().unwrap_or(END)),
            Parser::WideLr(table) => {
                let cell = table.states[state].cells.get(&rest[..rest.len().min(table.k)]);
                cell.into_iter().flatten().map(|it| it.0).collect()
            }
            _ => Vec::new(),
        }
    }

    fn goto(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        match self {
            Parser::Lr(table) => table.automaton.goto(state, symbol),
            Parser::WideLr(table) => table.states[state].moves.get(&symbol).copied(),
            _ => None,
        }
    }

    /// Follows the reductions on `token`, since merged states reduce on tokens that then fail.
    fn would_shift(&self, grammar: &Grammar, mut below: &[StateId], token: TerminalId) -> bool {
        let mut above = Vec::new();
        let patience = 10_000 + 10 * below.len();
        for _ in 0..patience {
            let Some(&state) = above.last().or(below.last()) else { break };
            let production = match self.actions(state, &[token]).first() {
                Some(&Action::Reduce(production)) => &grammar[production],
                other => return matches!(other, Some(Action::Shift(_) | Action::Accept)),
            };
            below = &below[..below.len() - production.rhs.len().saturating_sub(above.len())];
            above.truncate(above.len().saturating_sub(production.rhs.len()));
            let target =
                above.last().or(below.last()).and_then(|&it| self.goto(it, production.lhs.into()));
            above.extend(target);
        }
        false
    }

    fn run_lr(
        &self,
        grammar: &Grammar,
        word: &[TerminalId],
        explores: bool,
        trace: &mut Trace,
        budget: &mut Budget,
    ) -> Result<Verdict, GaveUp> {
        let entry = grammar.entries[0];
        let start = entry
            .selector
            .and_then(|it| self.goto(Automaton::START, it.into()))
            .unwrap_or(Automaton::START);
        let number = |state: StateId| {
            if let Parser::Lr(table) = self {
                table.number(state).unwrap_or_default()
            } else {
                state.raw()
            }
        };
        let mut rejection = Rejection { position: 0, expected: Vec::new() };
        let mut branches = vec![(vec![(None, start)], 0, Vec::new(), 0)];
        while let Some((mut stack, mut position, mut reductions, mut choice)) = branches.pop() {
            // What each reduction since the last shift took off the stack.
            let mut popped = Vec::new();
            while let Some(&(_, state)) = stack.last() {
                budget.spend(1)?;
                let actions = self.actions(state, &word[position..]);
                if explores && choice + 1 < actions.len() {
                    budget.spend(stack.len() + reductions.len())?;
                    branches.push((stack.clone(), position, reductions.clone(), choice + 1));
                }
                let cells = stack.iter().flat_map(|&(symbol, state): &(Option<Symbol>, _)| {
                    symbol.map(Cell::Symbol).into_iter().chain([Cell::State(number(state))])
                });
                match actions.get(std::mem::take(&mut choice)) {
                    Some(Action::Accept) => {
                        trace.record(cells, position, Act::Accept);
                        return Ok(Ok(Some(Derivation::from_reductions(
                            grammar,
                            entry.symbol,
                            &reductions,
                        ))));
                    }
                    // In Bison's tables, the end of input is shifted like any token.
                    Some(&Action::Shift(target)) => {
                        trace.record(cells, position, Act::Shift);
                        stack.push((
                            Some(word.get(position).copied().unwrap_or(END).into()),
                            target,
                        ));
                        position = word.len().min(position + 1);
                        popped.clear();
                    }
                    Some(&Action::Reduce(production)) => {
                        trace.record(cells, position, Act::Reduce(production));
                        popped.push(stack.split_off(stack.len() - grammar[production].rhs.len()));
                        let lhs = Symbol::from(grammar[production].lhs);
                        stack.extend(
                            stack
                                .last()
                                .and_then(|&(_, below)| Some((Some(lhs), self.goto(below, lhs)?))),
                        );
                        reductions.push(production);
                    }
                    Some(Action::Error) | None => {
                        trace.record(
                            cells,
                            position,
                            if branches.is_empty() { Act::Reject } else { Act::Backtrack },
                        );
                        for cells in popped.drain(..).rev() {
                            stack.pop();
                            stack.extend(cells);
                        }
                        if let Parser::WideLr(table) = self {
                            let open = table.states[state]
                                .cells
                                .iter()
                                .filter(|it| it.1[0].0 != Action::Error);
                            closest(&mut rejection, open.map(|it| it.0), word, position);
                        } else {
                            let states: Vec<_> = stack.iter().map(|it| it.1).collect();
                            furthest(
                                &mut rejection,
                                position,
                                grammar
                                    .terminals
                                    .indices()
                                    .filter(|&it| self.would_shift(grammar, &states, it)),
                            );
                        }
                        break;
                    }
                }
            }
        }
        Ok(Err(rejection))
    }
}

/// Blames the first token at which the input leaves all the `lookaheads`.
fn closest<'a>(
    rejection: &mut Rejection,
    lookaheads: impl Iterator<Item = &'a Word>,
    word: &[TerminalId],
    position: usize,
) {
    furthest(rejection, position, []);
    for lookahead in lookaheads {
        let shared = lookahead.iter().zip(&word[position..]).take_while(|(a, b)| a == b).count();
        furthest(rejection, position + shared, [lookahead.get(shared).copied().unwrap_or(END)]);
    }
}

fn run_ll(
    table: &LlTable,
    grammar: &Grammar,
    word: &[TerminalId],
    trace: &mut Trace,
    budget: &mut Budget,
) -> Result<Verdict, GaveUp> {
    let start = grammar.entries[0].symbol;
    let mut stack = vec![(start, table.start)];
    let mut position = 0;
    let mut expansions = Vec::new();
    let mut rejection = Rejection { position: 0, expected: Vec::new() };
    loop {
        let rest = &word[position..];
        let act = match stack.last() {
            None if rest.is_empty() => Act::Accept,
            Some(&(Symbol::Terminal(token), _)) if rest.first() == Some(&token) => Act::Match,
            Some(&(Symbol::Nonterminal(_), row)) => {
                match table.rows[row].cells.get(&rest[..rest.len().min(table.k)]) {
                    Some(cell) => Act::Expand(cell[0]),
                    None => {
                        closest(&mut rejection, table.rows[row].cells.keys(), word, position);
                        Act::Reject
                    }
                }
            }
            top => {
                furthest(
                    &mut rejection,
                    position,
                    [top.and_then(|it| it.0.terminal()).unwrap_or(END)],
                );
                Act::Reject
            }
        };
        trace.record(stack.iter().map(|it| Cell::Symbol(it.0)), position, act);
        match (act, stack.pop()) {
            (Act::Accept, _) => {
                return Ok(Ok(Some(Derivation::from_expansions(grammar, start, &expansions))));
            }
            (Act::Match, _) => position += 1,
            (Act::Expand(production), Some((_, row))) => {
                budget.spend(4 * (1 + grammar[production].rhs.len()))?;
                let mut rows = table.rows[row].uses[&production].iter().rev();
                stack.extend(grammar[production].rhs.iter().rev().map(|&it| {
                    (it, it.nonterminal().and_then(|_| rows.next().copied()).unwrap_or_default())
                }));
                expansions.push(production);
            }
            _ => return Ok(Err(rejection)),
        }
    }
}

/// The classic parser sees no nonterminals, and so accepts too much. This one keeps for each
/// operand all those that it can be.
fn run_operator(
    table: &OperatorTable,
    grammar: &Grammar,
    word: &[TerminalId],
    trace: &mut Trace,
    budget: &mut Budget,
) -> Result<Verdict, GaveUp> {
    // Each token has the operand after it, which is empty if there is none.
    let mut stack = vec![(END, Vec::<NonterminalId>::new())];
    let mut position = 0;
    let relation = |left: TerminalId, right| {
        table.rows[left]
            .range((right, Relation::Yields)..=(right, Relation::Takes))
            .next()
            .map(|it| it.0.1)
    };
    loop {
        let top = stack.len() - 1;
        let next = word.get(position).copied().unwrap_or(END);
        let first = (1..=top)
            .rev()
            .find(|&at| relation(stack[at - 1].0, stack[at].0) != Some(Relation::Equals))
            .unwrap_or(1);
        let mut matching = Vec::new();
        let act = match relation(stack[top].0, next) {
            None if top == 0
                && next == END
                && stack[0].1.iter().any(|&it| grammar.entries[0].symbol == it.into()) =>
            {
                Act::Accept
            }
            Some(Relation::Yields | Relation::Equals) => Act::Shift,
            Some(Relation::Takes) => {
                budget.spend(grammar.productions().len())?;
                matching.extend(
                    grammar
                        .productions()
                        .indices()
                        .filter(|&it| is_handle(&grammar[it].rhs, &stack[first - 1..])),
                );
                matching.first().map_or(Act::Reject, |&it: &ProductionId| Act::Reduce(it))
            }
            None => Act::Reject,
        };
        let cells = stack.iter().flat_map(|(token, operand)| {
            [Symbol::from(*token)].into_iter().chain(operand.first().map(|&it| it.into()))
        });
        trace.record(cells.map(Cell::Symbol), position, act);
        match act {
            Act::Accept => return Ok(Ok(None)),
            Act::Shift => {
                stack.push((next, Vec::new()));
                position += 1;
            }
            Act::Reduce(_) => {
                stack.truncate(first);
                let mut operand: Vec<_> = matching.iter().map(|&it| grammar[it].lhs).collect();
                let is_new_parent = |it: &&crate::Production, known: &[_]| {
                    matches!(it.rhs[..], [Symbol::Nonterminal(only)] if known.contains(&only))
                        && !known.contains(&it.lhs)
                };
                while let Some(parent) =
                    grammar.productions().iter().find(|it| is_new_parent(it, &operand))
                {
                    budget.spend(grammar.productions().len())?;
                    operand.push(parent.lhs);
                }
                stack[first - 1].1 = operand;
            }
            _ => return Ok(Err(Rejection { position, expected: Vec::new() })),
        }
    }
}

/// `stack` begins with the token before the handle.
fn is_handle(rhs: &[Symbol], stack: &[(TerminalId, Vec<NonterminalId>)]) -> bool {
    let mut rest = rhs.iter();
    let fits = stack.iter().enumerate().all(|(at, (token, operand))| {
        (at == 0 || rest.next() == Some(&Symbol::from(*token)))
            && (operand.is_empty()
                || rest
                    .next()
                    .and_then(|it| it.nonterminal())
                    .is_some_and(|it| operand.contains(&it)))
    });
    fits && rest.next().is_none()
}
