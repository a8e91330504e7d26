//! Writes the two halves of a left-factored alternative. A tail has one use, so its actions can
//! find the shared prefix right under them on the stack, as `$0`, `$-1` and so on.

use std::ops::Range;

use grammar_analysis::transform::Meaning;
use grammar_analysis::{NonterminalId, ProductionId};
use model::actions::references::{Slot, Use};
use model::grammar::source_map::{HostCode, PartKind};

use super::Reason;
use super::print::{Piece, Printer};
use super::references::{self, Retarget, StackValue};

impl<'a> Printer<'a> {
    /// The symbols in `span` of `of`, and then `tail`.
    pub fn head(
        &self,
        of: ProductionId,
        span: &Range<usize>,
        tail: NonterminalId,
        name: Piece,
    ) -> Result<Vec<Piece>, Reason> {
        let mut pieces = self.copy(of, span.clone(), false, |_| Ok(Retarget::Keep))?;
        pieces.push(name);
        let action = self.action_of_head(of, span, tail)?;
        pieces.extend(action.map(|text| Piece::new(PartKind::Action, text)));
        Ok(pieces)
    }

    fn action_of_head(
        &self,
        of: ProductionId,
        span: &Range<usize>,
        tail: NonterminalId,
    ) -> Result<Option<String>, Reason> {
        let rule = self.view.grammar[of].lhs;
        let owned = self.owned_and_read_below(of, span, tail);
        let is_outermost = span.start == 0;
        let value = if !self.valueless_tails.contains(&tail) {
            self.semantics.can_hand_on(rule)?;
            Some(StackValue::at(span.len() as i64 + 1))
        } else if is_outermost && owned.iter().all(|&it| it == 1) {
            // Yacc's own `$$ = $1` does all that is needed.
            return Ok(self.hides_type_clash(of).then(|| "{}".to_owned()));
        } else if is_outermost && self.semantics.has_value[rule] {
            let tag = self.view.tag(rule).filter(|_| self.hides_type_clash(of));
            Some(StackValue { position: 1, tag })
        } else {
            None
        };
        let mentions = owned.iter().map(|position| format!("(void) ${position};"));
        let assignment = value.map(|it| references::assignment(self.view, None, it));
        let statements: Vec<_> = mentions.chain(assignment).collect();
        Ok((!statements.is_empty()).then(|| format!("{{ {} }}", statements.join(" "))))
    }

    /// The `n` of each `$n` in the head that has a destructor, and that the tail reads. Bison does
    /// not count that as a use, so the head must name it, or Bison would warn of a leak.
    fn owned_and_read_below(
        &self,
        of: ProductionId,
        span: &Range<usize>,
        tail: NonterminalId,
    ) -> Vec<usize> {
        let is_c = self.view.source.host_code.as_ref().is_some_and(HostCode::is_like_c);
        let is_wanted = |&at: &usize| {
            is_c && self.semantics.is_owned(self.view.grammar[of].rhs[at])
                && self.is_read_below(tail, at)
        };
        span.clone().filter(is_wanted).map(|at| at - span.start + 1).collect()
    }

    /// Whether only its action keeps Bison from warning that `$1` has another type than the rule.
    fn hides_type_clash(&self, of: ProductionId) -> bool {
        let production = &self.view.grammar[of];
        let tag = self.view.tag(production.lhs);
        tag.is_some()
            && tag != self.view.tag(production.rhs[0])
            && self.view.source.part(of, PartKind::Action).is_some()
    }

    /// Whether an alternative of `tail`, or of the tails in it, reads the value at `position`.
    fn is_read_below(&self, tail: NonterminalId, position: usize) -> bool {
        self.draft.rules[tail].iter().any(|alternative| match alternative.meaning {
            Meaning::Tail { of, .. } => {
                let reads =
                    |it: Use| it.slot == Slot::At(position as i64 + 1) && !it.reference.is_location;
                position == 0 && self.semantics.relies_on_first(of)
                    || references::all_uses(self.view, of).any(reads)
            }
            _ => {
                let inner = alternative.rhs.last().and_then(|it| it.nonterminal());
                inner.is_some_and(|it| it != tail && self.is_read_below(it, position))
            }
        })
    }

    /// What is left of `of` in `rule`, after its first `from` symbols.
    pub fn tail(
        &self,
        rule: NonterminalId,
        of: ProductionId,
        from: usize,
    ) -> Result<Vec<Piece>, Reason> {
        let production = &self.view.grammar[of];
        if from == production.rhs.len() {
            self.semantics.keep_empty_location(of)?;
        }
        let place = |it: &Use| self.moved_into_tail(of, from, it);
        let mut pieces = self.copy(of, from..production.rhs.len(), true, place)?;
        if !self.valueless_tails.contains(&rule) && self.semantics.relies_on_first(of) {
            // The implicit `$$ = $1` would copy the tail's first symbol, not the prefix's.
            let first =
                StackValue { position: 1 - from as i64, tag: self.view.tag(production.lhs) };
            if !self.can_read_under(first.tag) {
                return Err(format!(
                    "{} hands on `$1`, which is in the shared prefix.",
                    self.view.quoted_production(of)
                ));
            }
            self.begin_with_value(of, &mut pieces, first)?;
        }
        Ok(pieces)
    }

    fn moved_into_tail(
        &self,
        of: ProductionId,
        from: usize,
        used: &Use,
    ) -> Result<Retarget<'a>, Reason> {
        match used.slot {
            Slot::Own if used.reference.is_location && !used.is_in_mid_rule => {
                Err(self.cannot_move(of, used, "which would cover less"))
            }
            Slot::Own if used.is_labelled && used.is_in_mid_rule => Ok(Retarget::Keep),
            Slot::Own => Ok(Retarget::To(Slot::Own, None)),
            Slot::At(at) if at > from as i64 && used.is_named() => Ok(Retarget::Keep),
            Slot::At(at) if at > from as i64 || at < 1 => {
                Ok(Retarget::To(Slot::At(at - from as i64), None))
            }
            Slot::At(at) => {
                let symbol = self.view.grammar[of].rhs[at as usize - 1];
                let tag = self.view.tag(symbol).filter(|_| !used.reference.is_location);
                match self.can_read_under(tag) {
                    true => Ok(Retarget::To(Slot::At(at - from as i64), tag)),
                    false => Err(self.cannot_move(of, used, "which is in the shared prefix")),
                }
            }
        }
    }

    /// goyacc has no `$-1`, a GLR parser may not have computed it yet, and Bison ends the tag of a
    /// reference at its first `>`.
    fn can_read_under(&self, tag: Option<&str>) -> bool {
        self.view.source.host_code.as_ref().is_some_and(|it| it.has_usual_generator() && !it.is_glr)
            && tag.is_none_or(|it| it.replace("->", "").matches('>').count() == 1)
    }
}
