//! The top-down and the bottom-up parser of a grammar, as pushdown automata (Aho and Ullman, 1972).
//! Both are linear in its size.
//!
//! Their first moves are the productions, in order, and a move for each terminal follows.

use grammar_analysis::{Grammar, Symbol};
use index_vec::index_vec;

use super::names::Names;
use super::{Acceptance, Move, PushdownAutomaton, StackSymbolId};
use crate::StateId;
use crate::finite::letters;

/// The state in which all the parsing is done.
const WORKING: StateId = StateId::from_raw_unchecked(0);

/// Expands the nonterminal on top of the stack, or matches the terminal there.
pub fn top_down(grammar: &Grammar) -> PushdownAutomaton {
    let mut machine = without_moves(grammar);
    for production in grammar.productions() {
        let lhs = stacked(grammar, &[production.lhs.into()]);
        machine.moves.push(Move::silent(WORKING, lhs, WORKING, stacked(grammar, &production.rhs)));
    }
    let matches = letter_moves(grammar).map(|(step, symbol)| Move { pop: vec![symbol], ..step });
    machine.moves.extend(matches);
    let bottom = stack_symbol(grammar, grammar.entries[0].symbol);
    PushdownAutomaton { bottom: Some(bottom), acceptance: Acceptance::EmptyStack, ..machine }
}

/// Shifts a terminal, or reduces the right side that lies on top of the stack.
pub fn bottom_up(grammar: &Grammar) -> PushdownAutomaton {
    let mut machine = without_moves(grammar);
    for production in grammar.productions() {
        let mut handle = stacked(grammar, &production.rhs);
        handle.reverse();
        let lhs = stacked(grammar, &[production.lhs.into()]);
        machine.moves.push(Move::silent(WORKING, handle, WORKING, lhs));
    }
    let shifts = letter_moves(grammar).map(|(step, symbol)| Move { push: vec![symbol], ..step });
    machine.moves.extend(shifts);
    let bottom = machine.stack_symbols.push(Names::taken(&machine.stack_symbols).fresh("⊥"));
    let done = machine.states.push("f".into());
    let start = stack_symbol(grammar, grammar.entries[0].symbol);
    machine.moves.push(Move::silent(WORKING, vec![start, bottom], done, Vec::new()));
    PushdownAutomaton { bottom: Some(bottom), finals: vec![done], ..machine }
}

/// What both parsers share: one state, and a stack symbol for each terminal and nonterminal.
fn without_moves(grammar: &Grammar) -> PushdownAutomaton {
    // A quoted terminal may be spelt like a nonterminal.
    let mut names = Names::default();
    let terminals = grammar.terminals.indices().map(Symbol::from);
    let symbols = terminals.chain(grammar.nonterminals().map(Symbol::from));
    PushdownAutomaton {
        states: index_vec!["q".into()],
        letters: letters::of_grammar(grammar).cloned().collect(),
        stack_symbols: symbols.map(|it| names.fresh(grammar.name(it))).collect(),
        starts: vec![WORKING],
        ..PushdownAutomaton::default()
    }
}

/// For each terminal but the end of input, a move that only reads it, and its stack symbol.
fn letter_moves(grammar: &Grammar) -> impl Iterator<Item = (Move, StackSymbolId)> {
    grammar.terminals.indices().skip(1).map(|terminal| {
        let letter = letters::of_terminal(terminal);
        let step = Move { letter, ..Move::silent(WORKING, Vec::new(), WORKING, Vec::new()) };
        (step, stack_symbol(grammar, terminal.into()))
    })
}

fn stack_symbol(grammar: &Grammar, symbol: Symbol) -> StackSymbolId {
    StackSymbolId::new(match symbol {
        Symbol::Terminal(terminal) => terminal.index(),
        Symbol::Nonterminal(nonterminal) => grammar.terminals.len() + nonterminal.index(),
    })
}

fn stacked(grammar: &Grammar, symbols: &[Symbol]) -> Vec<StackSymbolId> {
    symbols.iter().map(|&it| stack_symbol(grammar, it)).collect()
}
