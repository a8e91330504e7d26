//! Writes a grammar in the native notation.

use grammar_analysis::general::{GeneralGrammar, GeneralSymbol};
use grammar_analysis::{Grammar, NonterminalId};
use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::expand::Recursion;
use super::names::{angled, native_name, native_terminal, rule_names, token_names};
use super::plain::{own_names, plain_grammar};
use super::rules::{RuleWriter, wrapped_rule, written_rules};
use crate::grammar::GrammarModel;
use crate::grammar::profile::GrammarProfile;

pub(crate) fn rules(grammar: &Grammar, profile: &GrammarProfile, indent: &str) -> String {
    let order = written_rules(grammar);
    let names = own_names(grammar);
    let written: FxHashSet<_> = order.iter().copied().collect();
    let rules = rule_names(&names, |it| written.contains(&it), [], native_name);
    let taken: FxHashSet<_> = order.iter().map(|&it| rules[it].as_str()).collect();
    let tokens = token_names(grammar, profile).into_iter();
    let tokens = tokens.map(|it| native_terminal(it, false, taken.contains(it))).collect();
    let writer = RuleWriter { grammar, rules, tokens };
    let declarations = writer.declarations();
    let rules = order.into_iter().map(|rule| {
        let head = format!("{indent}{} ->", writer.rules[rule]);
        wrapped_rule(&head, &writer.alternatives(rule, "ε"), "")
    });
    declarations.lines().map(|it| format!("{indent}{it}\n")).chain(rules).collect()
}

/// In a general grammar, a symbol is a nonterminal if it is capitalised or in angle brackets.
pub fn general_block(grammar: &GeneralGrammar, name: &str) -> String {
    let is_capitalised = |name: &str| name.trim_start_matches('[').starts_with(char::is_uppercase);
    let names: IndexVec<NonterminalId, _> =
        grammar.symbols.iter().map(|symbol| symbol.name.to_string()).collect();
    let fit = |name: &str| if is_capitalised(name) { native_name(name) } else { angled(name) };
    let is_nonterminal = |symbol: NonterminalId| grammar.symbols[symbol.index()].is_nonterminal;
    let rules = rule_names(&names, is_nonterminal, [], fit);
    let spell = |&symbol: &usize| match &grammar.symbols[symbol] {
        GeneralSymbol { is_nonterminal: true, .. } => rules[symbol].clone(),
        GeneralSymbol { name, .. } => native_terminal(name, false, is_capitalised(name)),
    };
    let form = |symbols: &[usize]| match symbols {
        [] => "ε".to_owned(),
        _ => symbols.iter().map(spell).collect::<Vec<_>>().join(" "),
    };
    let mut text = format!("grammar {name} {{\n");
    if grammar.rules.first().is_none_or(|rule| rule.lhs != [grammar.start]) {
        text += &format!("  %start {}\n", spell(&grammar.start));
    }
    for rules in grammar.rules.chunk_by(|rule, next| rule.lhs == next.lhs) {
        let lhs = &rules[0].lhs;
        let alternatives: Vec<_> = rules.iter().map(|rule| form(&rule.rhs)).collect();
        text += &wrapped_rule(&format!("  {} ->", form(lhs)), &alternatives, "");
    }
    text + "}\n"
}

/// `grammar NAME { … }`, from the model alone.
pub fn block(model: &GrammarModel, name: &str) -> String {
    let rules = rules(&plain_grammar(model, Recursion::Right), model.profile, "  ");
    format!("grammar {name} {{\n{rules}}}\n")
}
