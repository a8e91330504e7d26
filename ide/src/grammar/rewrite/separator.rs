//! Moves a token that follows every use of a rule to the ends of that rule's alternatives. The
//! parser then reads the token before it has to finish the rule.

use grammar_analysis::{NonterminalId, ProductionId, Symbol, TerminalId};
use model::actions::references::{Slot, Use};
use model::edit::{self, TextEdit};
use model::grammar::source_map::PartKind;

use super::Reason;
use super::references::{self, Retarget};
use super::semantics::Semantics;
use crate::grammar::view::GrammarView;

/// Whether `token` follows every use of `rule`, but for those that end its own alternatives.
pub(crate) fn always_follows(view: GrammarView, rule: NonterminalId, token: TerminalId) -> bool {
    let is_followed = view.grammar.productions().iter().all(|production| {
        let rhs = &production.rhs;
        let mut uses = (0..rhs.len()).filter(|&at| rhs[at] == rule.into());
        uses.all(|at| rhs.get(at + 1).map_or(production.lhs == rule, |&next| next == token.into()))
    });
    is_followed
        && view.grammar.start_symbols().all(|start| start != rule)
        && !view.source.is_mid_rule(rule)
}

/// [`always_follows`] must hold.
pub(crate) fn move_into(
    view: GrammarView,
    rule: NonterminalId,
    token: TerminalId,
) -> Result<Vec<TextEdit>, Reason> {
    let semantics = Semantics::new(view);
    if semantics.is_owned(token.into()) {
        return Err(format!("{} has a `%destructor`.", view.quoted(token)));
    }
    let mut edits = Vec::new();
    for (id, production) in view.grammar.productions().iter_enumerated() {
        let pair = [Symbol::from(rule), token.into()];
        let rhs = &production.rhs;
        let leaving: Vec<_> = (1..rhs.len()).filter(|&at| rhs[at - 1..=at] == pair).collect();
        if let Some(&first) = leaving.first() {
            semantics.keep_stack_under(&rhs[first..])?;
            edits.extend(remove(view, id, &leaving)?);
        }
        if production.lhs == rule && rhs.last() != Some(&rule.into()) {
            if let Some((hazards, action)) =
                semantics.hazards.as_ref().zip(view.source.part(id, PartKind::Action))
            {
                hazards.delayed(id, action)?;
            }
            edits.push(append(view, id, view.spell(token)));
        }
    }
    Ok(edit::normalize(edits))
}

/// Takes out the symbols at `positions`, and renumbers the references after them.
fn remove(
    view: GrammarView,
    id: ProductionId,
    positions: &[usize],
) -> Result<Vec<TextEdit>, Reason> {
    let symbols = view.source.symbols(id).enumerate().filter(|(at, _)| positions.contains(at));
    let mut edits: Vec<_> =
        symbols.map(|(_, part)| TextEdit::remove(view.text, part.range)).collect();
    let renumber = |used: &Use| match used.slot {
        Slot::At(at @ 1..) if positions.contains(&(at as usize - 1)) => {
            Err(format!("The action of {} uses the token.", view.quoted_production(id)))
        }
        Slot::At(at @ 1..) if !used.is_named() => {
            let gone = positions.iter().filter(|&&it| (it as i64) < at).count();
            Ok(Retarget::To(Slot::At(at - gone as i64), None))
        }
        _ => Ok(Retarget::Keep),
    };
    for action in view.source.parts(id).iter().filter(|it| it.is_code()) {
        let text = references::moved(view, id, action, renumber)?;
        edits.extend(edit::difference(view.text, action.core, &text));
    }
    Ok(edits)
}

fn append(view: GrammarView, id: ProductionId, token: &str) -> TextEdit {
    let opener = view.source.alternatives[id].opener;
    match view.source.part(id, PartKind::Empty) {
        Some(empty) => TextEdit::replace(empty.range, token),
        None => {
            let last = view.source.symbols(id).last().map_or(opener, |part| part.range);
            TextEdit::insert(last.end(), format!(" {token}"))
        }
    }
}
