//! Writes an alternative into which others are inlined. Their actions become mid-rule actions, so
//! they run at the same point of the parse, whatever their language.

use grammar_analysis::{ProductionId, TerminalId};
use model::actions::SemanticActions;
use model::actions::references::{Slot, Use};
use model::grammar::source_map::{Part, PartKind};

use super::Reason;
use super::print::{PartId, PartPosition, Piece, Printer};
use super::references::{self, Retarget, StackValue};

/// What has become of one position of the outer alternative.
#[derive(Clone, Copy)]
struct NewPosition<'a> {
    value: Option<StackValue<'a>>,
    /// The `n` of its new `@n`.
    location: Option<i64>,
    is_inlined: bool,
}

struct Inliner<'a, 'p> {
    printer: &'p Printer<'a>,
    of: ProductionId,
    /// Every name by which a reference could go in the result, as often as it occurs.
    names: Vec<&'a str>,
    pieces: Vec<Piece>,
    places: Vec<NewPosition<'a>>,
}

impl<'a> Printer<'a> {
    /// The pieces, and the token whose precedence they need.
    pub fn inlined(
        &self,
        of: ProductionId,
        inner: &[(usize, ProductionId)],
    ) -> Result<(Vec<Piece>, Option<TerminalId>), Reason> {
        self.semantics.has_no_annotation(of)?;
        let names = self.names_after_inlining(of, inner);
        let mut inliner =
            Inliner { printer: self, of, names, pieces: Vec::new(), places: Vec::new() };
        let mut precedence = self.needed_precedence(of);
        for PartPosition { index, position } in self.positions(of) {
            match inner.iter().find(|&&(at, _)| Some(at) == position) {
                Some(&(position, body)) => {
                    let is_last = position + 1 == self.view.grammar[of].rhs.len();
                    precedence = self.joint_precedence(precedence, body, is_last)?;
                    inliner.inline(index, position, body)?;
                }
                None => inliner.keep(index, position.is_some())?,
            }
        }
        inliner.keep_value()?;
        Ok((inliner.pieces, precedence))
    }

    fn names_after_inlining(
        &self,
        of: ProductionId,
        inner: &[(usize, ProductionId)],
    ) -> Vec<&'a str> {
        let Some(actions) = self.view.actions() else { return Vec::new() };
        let is_kept = |&(at, _): &(usize, &Part)| inner.iter().all(|&(replaced, _)| replaced != at);
        let kept = actions.source.symbols(of).enumerate().filter(is_kept).map(|(_, part)| part);
        let inlined = inner.iter().flat_map(|&(_, body)| actions.source.parts(body));
        let names =
            kept.chain(inlined).flat_map(|it| [Some(&actions.text[it.core]), actions.label(it)]);
        let left_side =
            [Some(&actions.text[actions.source.rule_of(of).name]), actions.left_label(of)];
        names.chain(left_side).flatten().collect()
    }

    pub(super) fn joint_precedence(
        &self,
        outer: Option<TerminalId>,
        body: ProductionId,
        is_last: bool,
    ) -> Result<Option<TerminalId>, Reason> {
        let Some(inner) = self.needed_precedence(body) else { return Ok(outer) };
        let level = |token: TerminalId| self.view.grammar.terminals[token].precedence;
        match is_last && outer.is_none_or(|outer| level(outer) == level(inner)) {
            true => Ok(Some(inner)),
            false if self.view.profile().has_actions => Err(format!(
                "The precedence of {} has no place in the result.",
                self.view.quoted_production(body)
            )),
            false => Ok(outer),
        }
    }
}

impl<'a> Inliner<'a, '_> {
    /// The number of symbols so far.
    fn count(&self) -> i64 {
        self.pieces.iter().filter(|it| it.is_counted()).count() as i64
    }

    fn has_action(&self) -> bool {
        self.printer.view.source.part(self.of, PartKind::Action).is_some()
    }

    /// Whether `used` is by a name that still means one thing.
    fn still_holds(&self, used: &Use) -> bool {
        used.name().is_some_and(|name| self.names.iter().filter(|&&it| it == name).count() == 1)
    }

    /// Appends a part of the outer alternative.
    fn keep(&mut self, index: usize, is_counted: bool) -> Result<(), Reason> {
        let piece = self.printer.piece(self.of, index, |it| self.follow(it))?;
        self.pieces.push(piece);
        if is_counted {
            let position = self.count();
            let value = Some(StackValue::at(position));
            self.places.push(NewPosition { value, location: Some(position), is_inlined: false });
        }
        Ok(())
    }

    /// Where a reference of the outer alternative points afterwards.
    fn follow(&self, used: &Use) -> Result<Retarget<'a>, Reason> {
        let place = match used.slot {
            Slot::At(at @ 1..) => self.places.get(at as usize - 1),
            _ if used.is_named() && !self.still_holds(used) => {
                return Ok(Retarget::To(used.slot, None));
            }
            _ => return Ok(Retarget::Keep),
        };
        let found = match place {
            Some(place) if !place.is_inlined && self.still_holds(used) => {
                return Ok(Retarget::Keep);
            }
            Some(place) if used.reference.is_location => place.location.map(StackValue::at),
            Some(place) => place.value,
            None => None,
        };
        let lost =
            || self.printer.cannot_move(self.of, used, "which no single symbol would stand for");
        found.map(|value| Retarget::To(Slot::At(value.position), value.tag)).ok_or_else(lost)
    }

    /// Appends `body` for the part at `index`, which is the symbol at `position`.
    fn inline(&mut self, index: usize, position: usize, body: ProductionId) -> Result<(), Reason> {
        let Printer { view, semantics, .. } = self.printer;
        let outer = &view.grammar[self.of];
        let inner = &view.grammar[body];
        let is_last = position + 1 == outer.rhs.len();
        semantics.has_no_annotation(body)?;
        semantics.keep_stack_under(&outer.rhs[position + 1..])?;
        semantics.keep_stack_under(&[inner.lhs.into()])?;
        if semantics.reads_locations && position == 0 && !is_last && inner.rhs.is_empty() {
            return Err(format!(
                "Actions read locations, and that of {} would begin elsewhere.",
                view.quoted_production(self.of)
            ));
        }
        let takes_over = is_last && self.can_take_over(body);
        let forwarded = references::forwarded(*view, body).filter(|_| !takes_over);
        let action = references::final_code(*view, body).filter(|_| forwarded.is_none());
        if inner.rhs.is_empty() || is_last && action.is_some() && !takes_over {
            semantics.keep_empty_location(self.of)?;
        }
        let hands_on = references::hands_on_first(*view, body);
        let handed_on = forwarded.map(|it| it - 1).or((hands_on && action.is_none()).then_some(0));
        if let Some(hazards) = &semantics.hazards {
            hazards.inlined(self.of, position, body, handed_on)?;
        }
        let count = self.count();
        for part in self.printer.positions(body).into_iter().filter(|it| it.position.is_some()) {
            let piece = self.printer.piece(body, part.index, |it| Ok(self.shifted(count, it)))?;
            self.pieces.push(piece);
        }
        // The gap after the inlined name stays, so that actions keep their column where they can.
        if let ([only], Some(last)) = (view.source.parts(body), self.pieces.last_mut())
            && only.kind == PartKind::Symbol
        {
            last.origin = Some(PartId { production: self.of, index });
        }
        let action_index = action
            .and_then(|it| view.source.parts(body).iter().position(|part| part.core == it.core));
        let made = match view.actions().zip(action_index) {
            Some((_, index)) if takes_over => {
                self.last_action(body, index, count)?;
                None
            }
            Some((actions, index)) => self.mid_rule_action(actions, body, index, count)?,
            None => None,
        };
        let kept = forwarded
            .map(|it| StackValue::at(count + it as i64))
            .or_else(|| hands_on.then(|| self.first_value(body, count)));
        let location = (inner.rhs.len() == 1).then_some(count + 1);
        self.places.push(NewPosition { value: made.or(kept), location, is_inlined: true });
        Ok(())
    }

    /// Whether the action of `body` can be that of the whole alternative, which has none.
    fn can_take_over(&self, body: ProductionId) -> bool {
        let Printer { view, semantics, .. } = self.printer;
        let outer = &view.grammar[self.of];
        let is_same_type = view.tag(outer.lhs) == view.tag(view.grammar[body].lhs);
        if self.has_action() || outer.rhs.len() == 1 && is_same_type {
            return !self.has_action();
        }
        // With variants, any action takes the place of the copy of `$1`.
        let loses_first = references::uses_variants(*view) && semantics.has_value[outer.lhs];
        let ends_early =
            semantics.hazards.as_ref().is_some_and(|it| it.ends_otherwise(self.of, body));
        let own =
            view.source.part(body, PartKind::Action).map(|it| references::uses(*view, body, it));
        !loses_first && !ends_early && own.into_iter().flatten().all(|it| it.slot != Slot::Own)
    }

    /// A reference of an inlined alternative, after `count` other symbols.
    fn shifted(&self, count: i64, used: &Use) -> Retarget<'a> {
        match used.slot {
            _ if self.still_holds(used) => Retarget::Keep,
            Slot::At(at) => Retarget::To(Slot::At(at + count), None),
            Slot::Own => Retarget::To(Slot::Own, None),
        }
    }

    /// Appends the last action of `body` as that of the whole alternative.
    fn last_action(&mut self, body: ProductionId, index: usize, count: i64) -> Result<(), Reason> {
        let piece = self.printer.piece(body, index, |it| match it.slot {
            Slot::Own => Ok(Retarget::To(Slot::Own, None)),
            Slot::At(_) => Ok(self.shifted(count, it)),
        })?;
        self.pieces.push(piece);
        Ok(())
    }

    /// Appends the last action of `body` as a mid-rule action, and returns the value that it makes.
    fn mid_rule_action(
        &mut self,
        actions: SemanticActions<'a>,
        body: ProductionId,
        index: usize,
        count: i64,
    ) -> Result<Option<StackValue<'a>>, Reason> {
        let printer = self.printer;
        let view = printer.view;
        let production = &view.grammar[body];
        let code = actions.code(body, &view.source.parts(body)[index]);
        let tag = actions.tag(production.lhs);
        // A member of the union is named at each reference, but a type once, before the action.
        let own_tag = tag.filter(|_| !actions.host_code.tags_are_types);
        let hands_on = references::hands_on_first(view, body);
        let makes_value = references::mentions_own_value(view, body) || !hands_on;
        // The rule's location, and a value that is handed on, were made before the action ran.
        let outlives_action =
            |it: &Use| it.reference.is_location || it.slot == Slot::At(1) && !makes_value;
        let mut piece = printer.piece(body, index, |used| match used.slot {
            _ if outlives_action(used) && code.may_write(used) => {
                Err(printer.cannot_move(body, used, "and may change it"))
            }
            Slot::Own if !used.reference.is_location => Ok(Retarget::To(Slot::Own, own_tag)),
            Slot::Own if production.rhs.len() == 1 => Ok(Retarget::To(Slot::At(count + 1), None)),
            Slot::Own => Err(printer.cannot_move(body, used, "which would cover nothing")),
            Slot::At(_) => Ok(self.shifted(count, used)),
        })?;
        piece.kind = PartKind::MidRule;
        if makes_value && hands_on {
            printer.semantics.can_hand_on(production.lhs)?;
            let assignment = references::assignment(view, own_tag, self.first_value(body, count));
            piece.text = printer.beginning_with(body, &piece.text, &assignment)?;
        }
        if makes_value && actions.host_code.tags_are_types {
            piece.text.insert_str(0, tag.unwrap_or_default());
        }
        if let Some(hazards) = printer.semantics.hazards.as_ref().filter(|_| makes_value) {
            hazards.new_mid_rule(production.lhs)?;
        }
        self.pieces.push(piece);
        Ok(makes_value.then_some(StackValue { position: self.count(), tag: own_tag }))
    }

    /// The first symbol of `body`, read with the type of its rule.
    fn first_value(&self, body: ProductionId, count: i64) -> StackValue<'a> {
        let view = self.printer.view;
        let production = &view.grammar[body];
        let tag = view.tag(production.lhs);
        StackValue { position: count + 1, tag: tag.filter(|_| view.tag(production.rhs[0]) != tag) }
    }

    /// Yacc's own copy is of the new `$1`, which may not be the value of the old first symbol.
    fn keep_value(&mut self) -> Result<(), Reason> {
        let Printer { view, semantics, .. } = self.printer;
        let outer = &view.grammar[self.of];
        let has_final = self.pieces.iter().any(|it| it.kind == PartKind::Action);
        let is_taken_over = has_final && !self.has_action() && outer.rhs.len() == 1;
        if semantics.relies_on_first(self.of) && !is_taken_over {
            let Some(mut first) = self.places.first().and_then(|place| place.value) else {
                return Err(format!(
                    "{} hands on `$1`, which would be another value.",
                    view.quoted_production(self.of)
                ));
            };
            let ends_in_action = !has_final && self.ends_in_mid_rule();
            if first.position != 1 || ends_in_action || first.tag.is_some() && !has_final {
                semantics.can_hand_on(outer.lhs)?;
                let tag = view.tag(outer.lhs);
                if tag != view.tag(outer.rhs[0]) {
                    first.tag = tag;
                }
                return self.printer.begin_with_value(self.of, &mut self.pieces, first);
            }
        }
        // An action at the end of an alternative is no mid-rule action, so one must follow it.
        if !has_final && self.ends_in_mid_rule() {
            self.pieces.push(Piece::new(PartKind::Action, "{}".to_owned()));
        }
        Ok(())
    }

    fn ends_in_mid_rule(&self) -> bool {
        self.pieces
            .iter()
            .rfind(|it| it.is_counted())
            .is_some_and(|it| it.kind == PartKind::MidRule)
    }
}
