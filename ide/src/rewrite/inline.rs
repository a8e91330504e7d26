//! Writes an alternative into which others are inlined. Their actions become mid-rule actions, so
//! they run at the same point of the parse, whatever their language.

use grammar_analysis::{ProductionId, TerminalId};

use super::Reason;
use super::actions::{self, Move, Slot, Use};
use super::print::{Piece, Printer};
use crate::lower::PartKind;

/// What has become of one position of the outer alternative. Numbers are the new `$n`.
#[derive(Clone, Copy)]
struct Place<'a> {
    value: Option<(i64, Option<&'a str>)>,
    location: Option<i64>,
}

impl<'a> Printer<'a> {
    /// The pieces, and the token whose precedence they need.
    pub fn inlined(
        &self,
        of: ProductionId,
        inner: &[(usize, ProductionId)],
    ) -> Result<(Vec<Piece>, Option<TerminalId>), Reason> {
        let (view, outer) = (self.view, &self.view.grammar[of]);
        self.semantics.has_no_annotation(of)?;
        let has_action = view.source.part(of, PartKind::Action).is_some();
        let (mut pieces, mut places) = (Vec::<Piece>::new(), Vec::new());
        let mut precedence = self.needed_precedence(of);
        for (index, position) in self.positions(of) {
            let count = pieces
                .iter()
                .filter(|it| matches!(it.kind, PartKind::Symbol | PartKind::MidRule))
                .count() as i64;
            let Some(&(position, body)) = inner.iter().find(|it| Some(it.0) == position) else {
                pieces.push(self.piece(of, index, |it| self.follow(of, &places, it))?);
                places.extend(
                    position.map(|_| Place {
                        value: Some((count + 1, None)),
                        location: Some(count + 1),
                    }),
                );
                continue;
            };
            self.semantics.keep_stack_under(&outer.rhs[position + 1..])?;
            if self.semantics.reads_locations
                && position == 0
                && outer.rhs.len() > 1
                && view.grammar[body].rhs.is_empty()
            {
                return Err(format!(
                    "Actions read locations, and that of {} would begin elsewhere.",
                    self.semantics.describe(of)
                ));
            }
            let is_last = position + 1 == outer.rhs.len();
            precedence = self.joint_precedence(precedence, body, is_last)?;
            let takes_over = is_last && !has_action && self.can_take_over(of, body);
            places.push(self.body(body, count, takes_over, &mut pieces)?);
            // The gap after the inlined name stays, so that actions keep their column where they can.
            pieces
                .last_mut()
                .filter(|it| it.kind == PartKind::Symbol && self.view.source.parts(body).len() == 1)
                .into_iter()
                .for_each(|it| it.origin = Some((of, index)));
        }
        let has_own_action = pieces.iter().any(|it| it.kind == PartKind::Action);
        let first = places.first().and_then(|place| place.value);
        if self.semantics.relies_on_first(of)
            && first.is_none_or(|it| it.0 != 1)
            && (has_action || !has_own_action)
        {
            let Some((position, tag)) = first.filter(|_| !has_action) else {
                return Err(format!(
                    "{} hands on `$1`, which would be another value.",
                    self.semantics.describe(of)
                ));
            };
            pieces
                .push(Piece::new(PartKind::Action, actions::forward(view, position as usize, tag)));
        } else if !has_own_action
            && pieces
                .iter()
                .rfind(|it| matches!(it.kind, PartKind::Symbol | PartKind::MidRule))
                .is_some_and(|it| it.kind == PartKind::MidRule)
        {
            let (position, tag) = first.unwrap_or((1, None));
            let text = if self.semantics.has_value[outer.lhs] {
                actions::forward(view, position as usize, tag)
            } else {
                "{}".to_owned()
            };
            pieces.push(Piece::new(PartKind::Action, text));
        } else if let Some((1, tag @ Some(_))) =
            first.filter(|_| !has_own_action && self.semantics.has_value[outer.lhs])
        {
            pieces.push(Piece::new(PartKind::Action, actions::forward(view, 1, tag)));
        }
        Ok((pieces, precedence))
    }

    fn follow(&self, of: ProductionId, places: &[Place<'a>], it: &Use) -> Result<Move<'a>, Reason> {
        let Slot::At(at @ 1..) = it.slot else {
            // A name could now mean an inlined symbol too.
            return Ok(if it.is_named() { Move::To(it.slot, None) } else { Move::Keep });
        };
        let place = places.get(at as usize - 1);
        let found = place.and_then(|place| {
            if it.reference.is_location { place.location.map(|it| (it, None)) } else { place.value }
        });
        let (position, tag) = found
            .ok_or_else(|| self.cannot_move(of, it, "which no single symbol would stand for"))?;
        Ok(Move::To(Slot::At(position), tag))
    }

    /// Whether the action of `body` can be that of the whole alternative, which has none.
    fn can_take_over(&self, of: ProductionId, body: ProductionId) -> bool {
        let (outer, inner) = (&self.view.grammar[of], &self.view.grammar[body]);
        match outer.rhs.len() {
            1 if actions::tag(self.view, outer.lhs) == actions::tag(self.view, inner.lhs) => true,
            _ => actions::all_uses(self.view, body).all(|it| it.slot != Slot::Own),
        }
    }

    fn joint_precedence(
        &self,
        outer: Option<TerminalId>,
        body: ProductionId,
        is_last: bool,
    ) -> Result<Option<TerminalId>, Reason> {
        let Some(inner) = self.needed_precedence(body) else { return Ok(outer) };
        let level = |token: TerminalId| self.view.grammar.terminals[token].precedence;
        match is_last && outer.is_none_or(|outer| level(outer) == level(inner)) {
            true => Ok(Some(inner)),
            false if self.view.is_yacc() => Err(format!(
                "The precedence of {} has no place in the result.",
                self.semantics.describe(body)
            )),
            false => Ok(outer),
        }
    }

    /// Appends `body` after `count` symbols.
    fn body(
        &self,
        body: ProductionId,
        count: i64,
        takes_over: bool,
        pieces: &mut Vec<Piece>,
    ) -> Result<Place<'a>, Reason> {
        let (view, production) = (self.view, &self.view.grammar[body]);
        self.semantics.has_no_annotation(body)?;
        self.semantics.keep_stack_under(&[production.lhs.into()])?;
        let mut declarations = view.source.declarations.iter().filter(|it| it.name == "destructor");
        if declarations
            .any(|it| it.mentions.iter().any(|mention| mention.symbol == production.lhs.into()))
        {
            return Err(format!(
                "The `%destructor` of {} would no longer run.",
                view.quoted(production.lhs)
            ));
        }
        let (length, tag) = (production.rhs.len() as i64, actions::tag(view, production.lhs));
        let location = (length == 1).then_some(count + 1);
        let forwarded = actions::forwarded(view, body).filter(|_| !takes_over);
        let action = actions::final_code(view, body).filter(|_| forwarded.is_none());
        let hands_on = actions::hands_on_first(view, body);
        let tags_are_types = view.source.yacc.as_ref().is_some_and(|it| it.tags_are_types);
        let own_tag = tag.filter(|_| !tags_are_types && !takes_over);
        for (index, part) in view.source.parts(body).iter().enumerate() {
            let is_action = part.kind == PartKind::Action;
            if !(part.is_counted() || is_action && action.is_some()) {
                continue;
            }
            let mut piece = self.piece(body, index, |it| match it.slot {
                Slot::At(at) => Ok(Move::To(Slot::At(at + count), None)),
                Slot::Own if !is_action || takes_over => Ok(Move::To(Slot::Own, None)),
                Slot::Own if it.reference.is_location => location
                    .map(|it| Move::To(Slot::At(it), None))
                    .ok_or_else(|| self.cannot_move(body, it, "which would cover nothing")),
                Slot::Own if hands_on => {
                    Err(self.cannot_move(body, it, "which starts out as `$1`"))
                }
                Slot::Own => Ok(Move::To(Slot::Own, own_tag)),
            })?;
            if is_action && !takes_over {
                piece.kind = PartKind::MidRule;
                piece
                    .text
                    .insert_str(0, tag.filter(|_| tags_are_types && !hands_on).unwrap_or_default());
            }
            pieces.push(piece);
        }
        let value = match (forwarded, action) {
            (Some(position), _) => Some((count + position as i64, None)),
            _ if hands_on => Some((
                count + 1,
                tag.filter(|&it| actions::tag(view, production.rhs[0]) != Some(it)),
            )),
            (None, action) => action.map(|_| (count + length + 1, own_tag)),
        };
        Ok(Place { value, location })
    }
}
