//! The places in a grammar at which refactorings act.

use grammar_analysis::transform::{Draft, Meaning, Site};
use grammar_analysis::{NonterminalId, ProductionId, Symbol, TerminalId};
use model::edit::TextEdit;
use rustc_hash::FxHashMap;

use super::proposal::{Cursor, Proposal};
use crate::Code;
use crate::grammar::view::GrammarView;

/// The rule at the cursor, or without one, all that the user has named.
pub(crate) fn rules(view: GrammarView, cursor: Option<&Cursor>) -> Vec<NonterminalId> {
    match cursor {
        Some(cursor) => vec![cursor.rule],
        None => view.grammar.nonterminals().filter(|&it| is_named(view, it)).collect(),
    }
}

pub(crate) fn is_named(view: GrammarView, rule: NonterminalId) -> bool {
    !view.source.is_mid_rule(rule) && !view.model.is_invented(rule)
}

/// `rule`, and the operators of EBNF within it.
pub(crate) fn with_operators(view: GrammarView, rule: NonterminalId) -> Vec<NonterminalId> {
    let operators = view.operators().map(|_| view.model.operators_in(rule));
    [rule].into_iter().chain(operators.into_iter().flatten()).collect()
}

pub(crate) fn bodies<'a>(
    view: GrammarView<'a>,
    rule: NonterminalId,
) -> impl Iterator<Item = &'a [Symbol]> {
    view.grammar.alternatives(rule).iter().map(move |&it| &view.grammar[it].rhs[..])
}

/// A position of an original production, if earlier changes have left that as it was.
pub(crate) fn site(draft: &Draft, production: ProductionId, position: usize) -> Option<Site> {
    let rule = draft.original[production].lhs;
    let alternative =
        draft.rules[rule].iter().position(|it| it.meaning == Meaning::Same(production))?;
    Some(Site { rule, alternative, position })
}

pub(crate) fn substitution<'a>(
    title: String,
    cures: &'static [Code],
    production: ProductionId,
    position: usize,
) -> Proposal<'a> {
    Proposal::new(title, cures, move |draft, budget| {
        site(draft, production, position)
            .map_or(Ok(()), |it| draft.substitute(it, budget).map(drop))
    })
}

/// Two operators that read alike are different nonterminals. In common prefixes this puts the
/// first for the others, so that the alternatives begin with the same symbols.
pub(crate) fn share_prefixes(view: GrammarView, draft: &mut Draft, rule: NonterminalId) {
    if view.operators().is_none() {
        return;
    }
    let mut trie = FxHashMap::default();
    for alternative in &mut draft.rules[rule] {
        let mut node = 0;
        let shared = alternative.rhs.iter().map(|&symbol| {
            let fresh = trie.len() + 1;
            let (child, first) =
                *trie.entry((node, view.model.look(symbol))).or_insert((fresh, symbol));
            node = child;
            first
        });
        *alternative = alternative.rewritten(shared.collect());
    }
}

/// The edits that write `text` wherever an alternative has `symbol`.
pub(crate) fn replace_uses(view: GrammarView, symbol: TerminalId, text: &str) -> Vec<TextEdit> {
    let uses = view.source.all_parts().iter().filter(|part| part.symbol == Some(symbol.into()));
    uses.map(|part| TextEdit::replace(part.core, text)).collect()
}
