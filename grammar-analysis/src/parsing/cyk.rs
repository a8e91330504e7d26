//! The algorithm of Cocke, Younger and Kasami. Its time is cubic in the length of the word.

use std::collections::BTreeSet;

use crate::{Budget, GaveUp, Grammar, NonterminalId, Symbol, TerminalId};

pub type Triangle = Vec<Vec<BTreeSet<NonterminalId>>>;

/// Whether `grammar`, in Chomsky normal form, derives `word`. With it comes the table, in which
/// `[length - 1][start]` holds the nonterminals that derive that part of the word.
pub fn cyk(
    grammar: &Grammar,
    word: &[TerminalId],
    budget: &mut Budget,
) -> Result<(bool, Triangle), GaveUp> {
    let deriving = |fits: &dyn Fn(&[Symbol]) -> bool| -> BTreeSet<_> {
        let fitting = grammar.productions().iter().filter(|production| fits(&production.rhs));
        fitting.map(|production| production.lhs).collect()
    };
    let mut table = Triangle::new();
    for length in 1..=word.len() {
        let cell = |start: usize| {
            budget.spend(length * grammar.productions().len())?;
            Ok(deriving(&|rhs| match *rhs {
                [Symbol::Terminal(token)] => length == 1 && token == word[start],
                [Symbol::Nonterminal(left), Symbol::Nonterminal(right)] => (1..length).any(|cut| {
                    table[cut - 1][start].contains(&left)
                        && table[length - cut - 1][start + cut].contains(&right)
                }),
                _ => false,
            }))
        };
        let row = (0..=word.len() - length).map(cell).collect::<Result<_, _>>()?;
        table.push(row);
    }
    let top = table.last().map_or_else(|| deriving(&<[Symbol]>::is_empty), |row| row[0].clone());
    Ok((grammar.start_symbols().take(1).any(|start| top.contains(&start)), table))
}
