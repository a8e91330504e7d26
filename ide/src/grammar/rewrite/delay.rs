//! Writes an alternative into which others are inlined, without a mid-rule action. The parser then
//! has nothing to decide where the inlined rule ended, which is what cures a conflict.
//!
//! An inlined action moves to the start of the next action, and its value into a variable there.

use grammar_analysis::{ProductionId, TerminalId};
use model::actions::SemanticActions;
use model::actions::locals::{LocalType, assigned_value};
use model::actions::references::{Slot, Use};
use model::grammar::source_map::{Part, PartKind};

use super::Reason;

use super::print::{PartPosition, Piece, Printer};
use super::references::{self, Retarget, StackValue};

/// What has become of the value at one position of the outer alternative.
#[derive(Clone)]
enum Value<'a> {
    Stacked(StackValue<'a>),
    Literal(String),
    /// Only the action with this number, among those of the outer alternative, can see it.
    Local {
        access: String,
        action: usize,
    },
    Gone,
}

struct Place<'a> {
    value: Value<'a>,
    /// The `n` of its new `@n`.
    location: Option<i64>,
}

struct Delayer<'a, 'p> {
    printer: &'p Printer<'a>,
    actions: SemanticActions<'a>,
    of: ProductionId,
    pieces: Vec<Piece>,
    places: Vec<Place<'a>>,
    /// The statements that wait for the next action.
    waiting: Vec<String>,
    /// How many actions of the outer alternative have been written.
    written_actions: usize,
    local_names: Vec<String>,
}

impl<'a> Printer<'a> {
    /// Like [`Printer::inlined`], which it prefers if that needs no new mid-rule action.
    pub fn inlined_with_delay(
        &self,
        of: ProductionId,
        inner: &[(usize, ProductionId)],
    ) -> Result<(Vec<Piece>, Option<TerminalId>), Reason> {
        let exact = self.inlined(of, inner);
        let sources = inner.iter().map(|&(_, body)| body).chain([of]);
        let parts = sources.flat_map(|it| self.view.source.parts(it));
        let mid_rules = parts.filter(|it| it.kind == PartKind::MidRule).count();
        let adds_none = |(pieces, _): &(Vec<Piece>, _)| {
            pieces.iter().filter(|it| it.kind == PartKind::MidRule).count() == mid_rules
        };
        let Some(actions) = self.view.actions().filter(|_| !exact.as_ref().is_ok_and(adds_none))
        else {
            return exact;
        };
        self.semantics.has_no_annotation(of)?;
        let mut delayer = Delayer {
            printer: self,
            actions,
            of,
            pieces: Vec::new(),
            places: Vec::new(),
            waiting: Vec::new(),
            written_actions: 0,
            local_names: Vec::new(),
        };
        let mut precedence = self.needed_precedence(of);
        for PartPosition { index, position } in self.positions(of) {
            match inner.iter().find(|&&(at, _)| Some(at) == position) {
                Some(&(position, body)) => {
                    let is_last = position + 1 == self.view.grammar[of].rhs.len();
                    precedence = self.joint_precedence(precedence, body, is_last)?;
                    delayer.inline(position, body)?;
                }
                None => delayer.keep(index, position.is_some())?,
            }
        }
        delayer.finish()?;
        Ok((delayer.pieces, precedence))
    }
}

impl<'a> Delayer<'a, '_> {
    fn count(&self) -> i64 {
        self.pieces.iter().filter(|it| it.is_counted()).count() as i64
    }

    /// Appends a part of the outer alternative.
    fn keep(&mut self, index: usize, is_counted: bool) -> Result<(), Reason> {
        let part = &self.actions.source.parts(self.of)[index];
        let mut piece = self.printer.piece(self.of, index, |it| self.follow(it))?;
        if part.kind == PartKind::Action {
            self.hand_on_first(true)?;
        }
        if part.is_code() {
            piece.text = self.after_waiting(&piece.text)?;
            self.written_actions += 1;
        }
        self.pieces.push(piece);
        if is_counted {
            let position = self.count();
            self.places.push(Place {
                value: Value::Stacked(StackValue::at(position)),
                location: Some(position),
            });
        }
        Ok(())
    }

    /// Where a reference of the outer alternative points afterwards.
    fn follow(&self, used: &Use) -> Result<Retarget<'a>, Reason> {
        let Slot::At(at @ 1..) = used.slot else { return Ok(Retarget::To(used.slot, None)) };
        let lost = || self.printer.cannot_move(self.of, used, "which nothing would stand for");
        let place = self.places.get(at as usize - 1).ok_or_else(lost)?;
        if used.reference.is_location {
            return place.location.map(|it| Retarget::To(Slot::At(it), None)).ok_or_else(lost);
        }
        let own_tag = self.actions.tag(self.actions.grammar[self.of].rhs[at as usize - 1]);
        let is_punned = used.reference.tag.is_some_and(|tag| Some(tag) != own_tag);
        match &place.value {
            Value::Stacked(value) => Ok(Retarget::To(Slot::At(value.position), value.tag)),

            value => {
                self.text_of(value).filter(|_| !is_punned).map(Retarget::Text).ok_or_else(lost)
            }
        }
    }

    /// How the next action reads `value`.
    fn text_of(&self, value: &Value) -> Option<String> {
        match value {
            Value::Stacked(value) => Some(value.written()),
            Value::Literal(literal) => Some(literal.clone()),
            Value::Local { action, .. } if *action != self.written_actions => None,
            Value::Local { access, .. } if self.actions.host_code.moves_values => {
                Some(format!("std::move({access})"))
            }
            Value::Local { access, .. } => Some(access.clone()),
            Value::Gone => None,
        }
    }

    /// Appends the symbols of `body` for the one at `position`, and lets its action wait.
    fn inline(&mut self, position: usize, body: ProductionId) -> Result<(), Reason> {
        let Printer { view, semantics, .. } = self.printer;
        let inner = &view.grammar[body];
        semantics.has_no_annotation(body)?;
        semantics.keep_stack_under(&view.grammar[self.of].rhs[position + 1..])?;
        semantics.keep_stack_under(&[inner.lhs.into()])?;
        let count = self.count();
        for PartPosition { index, position } in self.printer.positions(body) {
            if position.is_none() {
                continue;
            }
            if view.source.parts(body)[index].is_code() && !self.waiting.is_empty() {
                return Err("The actions would run in another order.".to_owned());
            }
            let piece = self.printer.piece(body, index, |it| Ok(shifted(count, it)))?;
            self.pieces.push(piece);
        }
        let first = references::hands_on_first(*view, body).then(|| {
            let tag = view.tag(inner.lhs).filter(|&tag| view.tag(inner.rhs[0]) != Some(tag));
            StackValue { position: count + 1, tag }
        });
        let value = match (references::forwarded(*view, body), references::final_code(*view, body))
        {
            (Some(at), _) => Value::Stacked(StackValue::at(count + at as i64)),
            (None, None)
                if first.is_none()
                    && self.is_read(position)
                    && references::uses_variants(*view) =>
            {
                self.declare(body, None)?
            }
            (None, None) => first.map_or(Value::Gone, Value::Stacked),
            (None, Some(action)) => self.postpone(body, action, position, count, first)?,
        };
        self.places.push(Place { value, location: (inner.rhs.len() == 1).then_some(count + 1) });
        Ok(())
    }

    fn is_read(&self, position: usize) -> bool {
        let reads = |it: Use| it.slot == Slot::At(position as i64 + 1) && !it.reference.is_location;
        self.actions.all_uses(self.of).any(reads)
            || position == 0 && self.printer.semantics.relies_on_first(self.of)
    }

    /// Lets the last `action` of `body` wait, and returns its value. Its rule stands at `position`,
    /// after `count` symbols of the result, and `first` is what `$$` starts as.
    fn postpone(
        &mut self,
        body: ProductionId,
        action: &Part,
        position: usize,
        count: i64,
        first: Option<StackValue<'a>>,
    ) -> Result<Value<'a>, Reason> {
        let Printer { view, semantics, .. } = self.printer;
        let production = &view.grammar[body];
        let is_read = self.is_read(position);
        let code = self.actions.code(body, action);
        let has_comment = ["/*", "//"].iter().any(|it| view.text[action.core].contains(it));
        if !is_read && code.is_pure() && !has_comment {
            return Ok(Value::Gone);
        }
        semantics.hazards.iter().try_for_each(|it| it.delayed(body, action))?;
        let moved = |access: &str| {
            references::moved(*view, body, action, |used| match used.slot {
                Slot::Own
                    if used.reference.is_location
                        && production.rhs.len() == 1
                        && !code.may_write(used) =>
                {
                    Ok(Retarget::To(Slot::At(count + 1), None))
                }
                Slot::Own
                    if used.reference.is_location
                        || used
                            .reference
                            .tag
                            .is_some_and(|it| Some(it) != view.tag(production.lhs)) =>
                {
                    Err(self.printer.cannot_move(body, used, "which nothing would stand for"))
                }
                Slot::Own => Ok(Retarget::Text(access.to_owned())),
                Slot::At(_) => Ok(shifted(count, used)),
            })
        };
        if !references::mentions_own_value(*view, body) {
            let statement = moved("")?;
            self.waiting.push(statement);
            let needs_default = first.is_none() && is_read && references::uses_variants(*view);
            return if needs_default {
                self.declare(body, None)
            } else {
                Ok(first.map_or(Value::Gone, Value::Stacked))
            };
        }
        let kind = self.local_type(body)?;
        let access = kind.access(&self.fresh_name(body));
        let statement = moved(&access)?;
        match assigned_value(self.actions.host_code.language, &statement, &access) {
            Some(literal) if kind.is_type_of(literal) && self.is_only_passed(position) => {
                Ok(Value::Literal(literal.to_owned()))
            }
            Some(value) => self.declare(body, Some(value)),
            None => {
                let value = self.declare(body, first.map(StackValue::written).as_deref())?;
                self.waiting.push(statement);
                Ok(value)
            }
        }
    }

    /// Whether a literal could stand for the value at `position` without changing an expression.
    fn is_only_passed(&self, position: usize) -> bool {
        self.actions.parts_with_code(self.of).all(|action| {
            let code = self.actions.code(self.of, action);
            let uses = self.actions.uses(self.of, action);
            uses.iter()
                .filter(|it| it.slot == Slot::At(position as i64 + 1))
                .all(|it| code.only_passes(it))
        })
    }

    fn local_type(&self, body: ProductionId) -> Result<LocalType<'a>, Reason> {
        let rule = self.actions.grammar[body].lhs;
        self.printer.semantics.can_hand_on(rule)?;
        LocalType::of(self.actions, rule).ok_or_else(|| {
            format!("The file does not show the type of {}.", self.actions.quoted(rule))
        })
    }

    /// Gives the value of `body` a variable in the next action.
    fn declare(&mut self, body: ProductionId, start: Option<&str>) -> Result<Value<'a>, Reason> {
        let kind = self.local_type(body)?;
        let name = self.fresh_name(body);
        self.waiting.push(kind.declaration(&name, start));
        let access = kind.access(&name);
        self.local_names.push(name);
        Ok(Value::Local { access, action: self.written_actions })
    }

    fn fresh_name(&self, body: ProductionId) -> String {
        let rule = self.actions.grammar.name(self.actions.grammar[body].lhs);
        let stem = rule.replace(|it: char| !it.is_ascii_alphanumeric(), "_") + "_value";
        let names = (1..).map(|it| if it == 1 { stem.clone() } else { format!("{stem}_{it}") });
        let is_free =
            |name: &String| !self.local_names.contains(name) && !self.actions.text.contains(name);
        names.into_iter().find(is_free).unwrap_or(stem)
    }

    /// Yacc's own copy is of the new `$1`, which may not be the value of the old first symbol.
    fn hand_on_first(&mut self, has_action: bool) -> Result<(), Reason> {
        let Printer { view, semantics, .. } = self.printer;
        let outer = &view.grammar[self.of];
        let Some(Place { value, .. }) = self.places.first() else { return Ok(()) };
        let gains_action = !has_action && (!self.waiting.is_empty() || self.ends_in_mid_rule());
        let is_in_place = matches!(value, Value::Stacked(StackValue { position: 1, tag: None }));
        if !semantics.relies_on_first(self.of) || is_in_place && !gains_action {
            return Ok(());
        }
        semantics.can_hand_on(outer.lhs)?;
        let source = self.text_of(value).filter(|_| view.tag(outer.lhs) == view.tag(outer.rhs[0]));
        let source = source.ok_or_else(|| {
            format!(
                "{} hands on `$1`, which would be another value.",
                view.quoted_production(self.of)
            )
        })?;
        self.waiting.push(match references::uses_variants(*view) {
            true => format!("$$ = std::move({source});"),
            false => format!("$$ = {source};"),
        });
        Ok(())
    }

    /// `action`, beginning with the statements that wait.
    fn after_waiting(&mut self, action: &str) -> Result<String, Reason> {
        let waiting = std::mem::take(&mut self.waiting);
        let mut backwards = waiting.iter().rev();
        backwards.try_fold(action.to_owned(), |action, statement| {
            references::beginning_with(&action, statement)
                .ok_or_else(|| "The next action is no block of statements.".to_owned())
        })
    }

    fn ends_in_mid_rule(&self) -> bool {
        self.pieces
            .iter()
            .rfind(|it| it.is_counted())
            .is_some_and(|it| it.kind == PartKind::MidRule)
    }

    /// Gives the alternative a last action, if it has none and needs one.
    fn finish(&mut self) -> Result<(), Reason> {
        if self.actions.source.part(self.of, PartKind::Action).is_some() {
            return Ok(());
        }
        self.hand_on_first(false)?;
        if !self.waiting.is_empty() || self.ends_in_mid_rule() {
            let action = self.after_waiting("{ }")?;
            self.pieces.push(Piece::new(PartKind::Action, action));
        }
        Ok(())
    }
}

/// A reference of an inlined alternative, after `count` other symbols.
fn shifted(count: i64, used: &Use) -> Retarget<'static> {
    match used.slot {
        Slot::At(at) => Retarget::To(Slot::At(at + count), None),
        Slot::Own => Retarget::To(Slot::Own, None),
    }
}
