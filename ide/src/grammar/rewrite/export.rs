//! Writes a draft as a new file in the native notation, without actions.

use grammar_analysis::transform::{Alternative, Draft, Meaning};
use grammar_analysis::{NonterminalId, Production, Symbol, TerminalId};
use grammar_syntax::native::is_one_word;
use model::grammar::profile::Naming;
use model::grammar::source_map::PartKind;
use model::print::fresh_names::invent;
use model::print::names::native_terminal;
use rustc_hash::FxHashSet;

use crate::grammar::view::GrammarView;

/// `draft` is that of a Yacc file, and mid-rule actions are left out.
pub(crate) fn to_native(view: GrammarView, draft: &Draft) -> String {
    let mut names = invent(Naming::Primes, view.model, draft);
    for name in names.iter_mut().filter(|name| !is_one_word(name, false) && !name.starts_with('<'))
    {
        *name = format!("<{name}>");
    }
    let taken: FxHashSet<_> = names.iter().map(String::as_str).collect();
    let identifiers: FxHashSet<_> =
        view.grammar.terminals.iter().map(|it| it.name.as_str()).collect();
    let spell = |symbol: Symbol| match symbol {
        Symbol::Nonterminal(it) => names[it].clone(),
        Symbol::Terminal(it) => {
            let name = view.grammar.name(it);
            let bare = name
                .strip_prefix('\'')
                .and_then(|it| it.strip_suffix('\''))
                .filter(|it| !identifiers.contains(it))
                .unwrap_or(name);
            native_terminal(bare, false, taken.contains(bare))
        }
    };
    let join = |symbols: &mut dyn Iterator<Item = Symbol>| {
        symbols.map(spell).collect::<Vec<_>>().join(" ")
    };
    let mut text = String::new();
    for declaration in view.source.declarations.iter().filter(|it| it.gives_precedence()) {
        text += &format!(
            "%{} {}\n",
            declaration.name,
            join(&mut declaration.mentions.iter().map(|it| it.symbol))
        );
    }
    text += &format!("%start {}\n", join(&mut draft.entries.iter().map(|it| it.symbol)));
    let mut order: Vec<_> = draft
        .rules
        .indices()
        .filter(|&it| !draft.rules[it].is_empty() && !view.source.is_mid_rule(draft.ancestor(it)))
        .collect();
    order.sort_by_key(|&it| draft.ancestor(it));
    for rule in order {
        let bodies = draft.rules[rule].iter().map(|alternative| {
            let is_written = |it: &Symbol| {
                it.nonterminal().is_none_or(|it| !view.source.is_mid_rule(draft.ancestor(it)))
            };
            let body = join(&mut alternative.rhs.iter().copied().filter(is_written));
            let lender = needed_prec(view, rule, alternative);
            let prec = lender.map(|it| format!(" %prec {}", spell(it.into()))).unwrap_or_default();
            if body.is_empty() { format!("ε{prec}") } else { body + &prec }
        });
        text += &format!("\n{} -> {}\n", names[rule], bodies.collect::<Vec<_>>().join("\n  | "));
    }
    text
}

/// The token that `alternative` must name with `%prec` to keep its precedence.
fn needed_prec(
    view: GrammarView,
    rule: NonterminalId,
    alternative: &Alternative,
) -> Option<TerminalId> {
    let lender = match alternative.meaning {
        Meaning::Same(of) => view.source.part(of, PartKind::Prec)?.symbol?.terminal(),
        Meaning::Tail { of, .. } | Meaning::Outer { of, .. } => {
            view.grammar.precedence(of).and(view.grammar[of].precedence)
        }
        _ => None,
    };
    lender.filter(|&it| Production::new(rule, alternative.rhs.clone()).precedence != Some(it))
}
