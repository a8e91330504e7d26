//! A grammar in plain rules, without operators or actions.

use grammar_analysis::transform::Draft;
use grammar_analysis::{Grammar, NonterminalId, Production, Symbol};
use index_vec::IndexVec;

use super::expand::{Recursion, expand_all};
use super::fresh_names::invent;
use crate::grammar::GrammarModel;
use crate::grammar::operators::OperatorKind;
use crate::grammar::profile::Naming;
use crate::wording::{code, list};

/// What plain rules cannot say.
pub(crate) fn approximations(model: &GrammarModel) -> impl Iterator<Item = String> {
    let grammar = &model.grammar;
    let is_exception = |&it: &NonterminalId| {
        model.operator(it).is_some_and(|it| it.kind == OperatorKind::Exception)
    };
    let exceptions =
        list(grammar.nonterminals().filter(is_exception).map(|it| code(grammar.name(it))), 3);
    let character_tokens = model.operators.iter().flat_map(|it| &it.characters);
    let lumps = character_tokens.filter(|(_, characters)| characters.count() > 1);
    let lumps = list(lumps.map(|&(token, _)| code(grammar.name(token))), 3);
    let notes = [
        (!exceptions.is_empty()).then(|| format!("Rules cannot except words, so the result also derives those excepted in {exceptions}.")),
        (!lumps.is_empty()).then(|| format!("A large set of characters becomes one token: {lumps}.")),
    ];
    notes.into_iter().flatten()
}

pub(crate) fn own_names(grammar: &Grammar) -> IndexVec<NonterminalId, String> {
    grammar.nonterminals().map(|it| grammar.name(it).to_owned()).collect()
}

/// Without operators or actions.
pub(crate) fn plain_grammar(model: &GrammarModel, recursion: Recursion) -> Grammar {
    if model.operators.is_some() {
        without_operators(model, recursion)
    } else {
        without_actions(model)
    }
}

/// The rule of an operator follows that in which it stood.
fn without_operators(model: &GrammarModel, recursion: Recursion) -> Grammar {
    let old = &model.grammar;
    let mut draft = Draft::new(&model.grammar);
    expand_all(&mut draft, model, recursion);
    let mut is_used: IndexVec<NonterminalId, _> = draft.rules.iter().map(|_| false).collect();
    let mut pending: Vec<_> = old.nonterminals().filter(|&it| !model.is_invented(it)).collect();
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut is_used[rule], true) {
            pending.extend(draft.symbols(rule).filter_map(Symbol::nonterminal));
        }
    }
    for (alternatives, &is_used) in draft.rules.iter_mut().zip(&is_used) {
        if !is_used {
            alternatives.clear();
        }
    }
    let names = invent(Naming::LikeOrigin, model, &draft);
    let mut order: Vec<_> = draft.rules.indices().filter(|&it| is_used[it]).collect();
    order.sort_by_key(|&it| model.owner(draft.ancestor(it)));
    let mut new = Grammar::default();
    let mut symbols: IndexVec<NonterminalId, _> = draft.rules.indices().collect();
    for &rule in &order {
        symbols[rule] = new.add_nonterminal(&*names[rule]);
    }
    let renamed = |symbol: Symbol| symbol.nonterminal().map_or(symbol, |it| symbols[it].into());
    for &rule in &order {
        for alternative in &draft.rules[rule] {
            let rhs = alternative.rhs.iter().copied().map(renamed).collect();
            new.add_production(Production::new(symbols[rule], rhs));
        }
    }
    new.terminals = old.terminals.clone();
    new.entries = old.entries.clone();
    for entry in &mut new.entries {
        entry.symbol = renamed(entry.symbol);
    }
    new
}

/// A mid-rule action is an empty rule in the model.
fn without_actions(model: &GrammarModel) -> Grammar {
    let old = &model.grammar;
    let mut new = Grammar::default();
    let is_written = |it: &Symbol| !model.is_mid_rule(*it);
    new.terminals = old.terminals.clone();
    new.entries = old.entries.clone();
    for rule in old.nonterminals() {
        new.add_nonterminal(old.name(rule));
    }
    for production in old.productions().iter().filter(|it| is_written(&it.lhs.into())) {
        let rhs = production.rhs.iter().copied().filter(is_written).collect();
        new.add_production(Production { rhs, ..*production });
    }
    new
}
