//! Between the two forms that all kinds share: grammars as automata, and automata as grammars.

use automata::FiniteAutomaton;
use grammar_analysis::{Entry, GaveUp, Grammar, Production, Symbol};
use model::limits;
use model::words::plain_name;
use salsa::Database;

use super::Obstacle;
use crate::db::{self, AutomatonDef, GrammarDef, with_budget};

/// Of a grammar whose recursion is all at one end of its rules, as in a right-linear one.
pub(crate) fn from_grammar<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
) -> Result<AutomatonDef<'db>, Obstacle> {
    let automaton = of_rules(db, def).ok_or(Obstacle::WrongKind)?;
    // Where conflicts are resolved, Bison's parser may accept less than the rules derive.
    if let Some(generated) = def.model(db).generated_parser {
        let built = db::class_parser(db, def, generated.class).as_ref().map_err(|_| GaveUp)?;
        if !built.disputes.is_empty() || built.parser.relies_on_precedence() {
            return Err(Obstacle::WrongKind);
        }
    }
    Ok(automaton)
}

/// If the automaton would be too large, the grammar is treated as any other.
#[salsa::tracked(returns(copy))]
fn of_rules<'db>(db: &'db dyn Database, def: GrammarDef<'db>) -> Option<AutomatonDef<'db>> {
    let grammar = &def.model(db).grammar;
    let usefulness = db::usefulness(db, def);
    let automaton = with_budget(db, limits::FROM_GRAMMAR, |budget| {
        let written = FiniteAutomaton::from_grammar(grammar, usefulness, budget).ok()??;
        let plain = written.letters.iter().map(|it| (it.clone(), vec![plain_name(it).into()]));
        written.map(&Vec::from_iter(plain), budget).ok()
    });
    Some(AutomatonDef::computed(db, automaton?))
}

/// A grammar to show the user. Unlike [`right_linear`], it has no useless rules or clashing names.
#[salsa::tracked(returns(copy))]
pub(crate) fn to_grammar<'db>(db: &'db dyn Database, def: AutomatonDef<'db>) -> GrammarDef<'db> {
    let grammar = def.model(db).to_grammar();
    GrammarDef::computed(db, grammar.into())
}

/// One rule per state, so that whatever answers for grammars answers for automata.
#[salsa::tracked(returns(copy))]
pub(super) fn right_linear<'db>(db: &'db dyn Database, def: AutomatonDef<'db>) -> GrammarDef<'db> {
    let automaton = def.model(db);
    let mut grammar = Grammar::default();
    let rules: Vec<_> =
        automaton.states.iter().map(|name| grammar.add_nonterminal(name.clone())).collect();
    let tokens: Vec<Symbol> =
        automaton.letters.iter().map(|name| grammar.add_terminal(name.clone()).into()).collect();
    for step in &automaton.transitions {
        let token = step.letter.map(|letter| tokens[letter.index()]);
        let rhs = token.into_iter().chain([rules[step.target.index()].into()]);
        grammar.add_production(Production::new(rules[step.source.index()], rhs.collect()));
    }
    for state in &automaton.finals {
        grammar.add_production(Production::new(rules[state.index()], Vec::new()));
    }
    let symbol = match &automaton.starts[..] {
        [only] => rules[only.index()],
        starts => {
            let top = grammar.add_nonterminal("S₀");
            for start in starts {
                grammar.add_production(Production::new(top, vec![rules[start.index()].into()]));
            }
            top
        }
    };
    grammar.entries.push(Entry { selector: None, symbol: symbol.into() });
    GrammarDef::computed(db, grammar.into())
}
