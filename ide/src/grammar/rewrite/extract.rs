//! Writes a selection that gets a rule of its own, and the alternative that it is taken from.

use std::ops::Range;

use grammar_analysis::ProductionId;
use model::actions::references::{Slot, Use};
use model::grammar::source_map::PartKind;

use super::Reason;
use super::print::{PartId, PartPosition, Piece, Printer};
use super::references::{self, Retarget, StackValue};

/// How the value of an extracted rule gets back to the action that reads it.
#[derive(Clone, Copy)]
enum Export {
    Nothing,
    /// The one position that is read.
    Value(usize),
    /// The whole alternative moves, with its action.
    Action,
}

impl<'a> Printer<'a> {
    fn export(&self, of: ProductionId, span: &Range<usize>) -> Result<Export, Reason> {
        if self.view.profile().has_actions && span.len() == self.view.grammar[of].rhs.len() {
            return Ok(Export::Action);
        }
        let mut read =
            Vec::from_iter((span.start == 0 && self.semantics.relies_on_first(of)).then_some(0));
        for PartPosition { index, position } in self.positions(of) {
            let part = &self.view.source.parts(of)[index];
            if part.is_code() && position.is_none_or(|it| it >= span.end) {
                let values = references::uses(self.view, of, part)
                    .into_iter()
                    .filter(|it| !it.reference.is_location);
                read.extend(values.filter_map(|used| match used.slot {
                    Slot::At(at @ 1..) => Some(at as usize - 1),
                    _ => None,
                }));
            }
        }
        read.retain(|position| span.contains(position));
        match read.first() {
            None => Ok(Export::Nothing),
            Some(&first)
                if read.iter().all(|&it| it == first)
                    && !self.view.source.is_mid_rule(self.view.grammar[of].rhs[first]) =>
            {
                Ok(Export::Value(first))
            }
            Some(_) => Err(format!(
                "The action of {} reads more of the selection than one symbol's value.",
                self.view.quoted_production(of)
            )),
        }
    }

    /// The `%type` of the new rule.
    pub fn extracted_tag(&self, of: ProductionId, span: &Range<usize>) -> Option<&'a str> {
        let production = &self.view.grammar[of];
        match self.export(of, span).ok()? {
            Export::Nothing => None,
            Export::Value(position) => self.view.tag(production.rhs[position]),
            Export::Action => self.view.tag(production.lhs),
        }
    }

    /// The alternative of the new rule.
    pub fn inner(&self, of: ProductionId, span: &Range<usize>) -> Result<Vec<Piece>, Reason> {
        let export = self.export(of, span)?;
        let offset = span.start as i64;
        let place = |used: &Use| match used.slot {
            Slot::Own if used.is_labelled && used.is_in_mid_rule => Ok(Retarget::Keep),
            Slot::Own => Ok(Retarget::To(Slot::Own, None)),
            Slot::At(at @ 1..) if at <= offset => {
                Err(self.cannot_move(of, used, "which is outside the selection"))
            }
            Slot::At(_) if used.is_named() => Ok(Retarget::Keep),
            Slot::At(at) => Ok(Retarget::To(Slot::At(at - offset), None)),
        };
        let mut pieces = self.copy(of, span.clone(), matches!(export, Export::Action), place)?;
        let ends_in_action = pieces.last().is_some_and(|it| it.kind == PartKind::MidRule);
        let action = match export {
            Export::Value(position) if position > span.start || ends_in_action => {
                self.semantics.can_hand_on(self.view.grammar[of].rhs[position])?;
                Some(references::forward(self.view, StackValue::at(position as i64 - offset + 1)))
            }
            Export::Value(_) if references::uses_variants(self.view) => {
                Some(references::forward(self.view, StackValue::at(1)))
            }
            // An action at the end of an alternative is no mid-rule action, so one must follow it.
            _ => ends_in_action.then(|| "{}".to_owned()),
        };
        pieces.extend(action.map(|text| Piece::new(PartKind::Action, text)));
        Ok(pieces)
    }

    /// `of` with `name` in the place of `span`.
    pub fn outer(
        &self,
        of: ProductionId,
        span: &Range<usize>,
        name: Piece,
    ) -> Result<Vec<Piece>, Reason> {
        let exported = match self.export(of, span)? {
            Export::Action => return Ok(self.link(self.view.grammar[of].lhs, name)),
            Export::Value(position) => Some(position),
            Export::Nothing => None,
        };
        if let Some(hazards) = &self.semantics.hazards {
            hazards.extracted(of, span, exported, self.extracted_tag(of, span))?;
        }
        let rhs = &self.view.grammar[of].rhs;
        self.semantics.keep_stack_under(&rhs[span.end..])?;
        let place = |used: &Use| match used.slot {
            Slot::At(at) if at > span.end as i64 && !used.is_named() => {
                Ok(Retarget::To(Slot::At(at + 1 - span.len() as i64), None))
            }
            Slot::At(at) if at <= span.start as i64 || at > span.end as i64 => Ok(Retarget::Keep),
            Slot::At(_) if used.reference.is_location && span.len() > 1 => {
                Err(self.cannot_move(of, used, "which is inside the selection"))
            }
            Slot::At(_) => Ok(Retarget::To(Slot::At(span.start as i64 + 1), None)),
            Slot::Own => Ok(Retarget::Keep),
        };
        let mut pieces = self.copy(of, 0..span.start, false, place)?;
        let last = self.positions(of).into_iter().find(|it| it.position == Some(span.end - 1));
        let origin = last.map(|part| PartId { production: of, index: part.index });
        pieces.push(Piece { origin, ..name });
        pieces.extend(self.copy(of, span.end..rhs.len(), true, place)?);
        Ok(pieces)
    }
}
