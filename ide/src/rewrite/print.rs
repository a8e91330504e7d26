//! Writes one alternative of a draft, from the original text wherever there is some.

use std::ops::Range;

use grammar_analysis::transform::{Alternative, Draft, Meaning};
use grammar_analysis::{NonterminalId, Production, ProductionId, Symbol, TerminalId};
use grammar_syntax::TextRange;
use grammar_syntax::native::split_compactly;
use index_vec::IndexVec;

use super::Reason;
use super::actions::{self, Move, Slot, Use};
use super::ebnf::{Operators, Placement, Placements, Style};
use super::layout::Layouts;
use super::names::{self, native_terminal};
use super::semantics::Semantics;
use crate::lower::{Part, PartKind};
use crate::view::GrammarView;
use crate::wording::code;

pub(super) struct Printer<'a> {
    pub view: GrammarView<'a>,
    pub draft: &'a Draft<'a>,
    pub names: IndexVec<NonterminalId, String>,
    pub semantics: &'a Semantics<'a>,
    pub layouts: Layouts<'a>,
    ebnf: Option<Operators>,
}

/// A word of an alternative in the making.
pub(super) struct Piece {
    pub kind: PartKind,
    pub text: String,
    /// What it stands for in the original. Between neighbours there, the gap is copied too.
    pub origin: Option<(ProductionId, usize)>,
}

impl Piece {
    pub fn new(kind: PartKind, text: String) -> Self {
        Piece { kind, text, origin: None }
    }
}

#[derive(Default)]
pub(super) struct Written {
    pub text: String,
    /// The stretches of the original whose comments it holds.
    pub copied: Vec<TextRange>,
    /// The production whose trailing comment belongs with it.
    pub successor_of: Option<ProductionId>,
}

/// How the value of an extracted rule gets back to the action that reads it.
enum Export {
    Nothing,
    /// The one position that is read.
    Value(usize),
    /// The whole alternative moves, with its action.
    Action,
}

impl<'a> Printer<'a> {
    pub fn new(
        view: GrammarView<'a>,
        draft: &'a Draft<'a>,
        semantics: &'a Semantics<'a>,
        placements: Option<Placements>,
    ) -> Self {
        let has_rule = |rule| placements.as_ref().is_none_or(|it| it[rule] == Placement::Rule);
        let names = names::invent(view, draft, has_rule);
        let ebnf = placements.zip(Style::of(view)).map(|it| Operators::new(view, it.0, it.1));
        Printer { view, draft, names, semantics, layouts: Layouts::new(view), ebnf }
    }

    /// An operator of EBNF is written where it is used.
    pub fn has_rule(&self, rule: NonterminalId) -> bool {
        self.ebnf.as_ref().is_none_or(|it| it.placements[rule] == Placement::Rule)
    }

    pub fn alternative(
        &self,
        rule: NonterminalId,
        alternative: &Alternative,
    ) -> Result<Written, Reason> {
        let stays =
            matches!(alternative.meaning, Meaning::Same(of) if self.view.grammar[of].lhs == rule);
        if let Some(operators) = self.ebnf.as_ref().filter(|_| !stays) {
            let (text, copied) =
                operators.write(self.view, self.draft, &self.names, alternative)?;
            let text = if text.is_empty() { self.layouts.empty.to_owned() } else { text };
            return Ok(Written { text, copied, successor_of: None });
        }
        let (rhs, is_compact) =
            (&alternative.rhs, self.view.source.rule_of(alternative.place).is_compact);
        let symbol = |symbol: Symbol| Piece::new(PartKind::Symbol, self.spell(symbol, is_compact));
        let (mut pieces, precedence, successor_of) = match alternative.meaning {
            Meaning::Same(of) => {
                let range = self.view.source.alternatives[of].range;
                return Ok(Written {
                    text: self.view.text[range].to_owned(),
                    copied: vec![range],
                    successor_of: Some(of),
                });
            }
            Meaning::Link | Meaning::Lost => {
                (rhs.iter().copied().map(symbol).collect(), None, None)
            }
            Meaning::Renamed { of, needs_precedence } => {
                (self.renamed(of, rhs, needs_precedence, symbol)?, None, Some(of))
            }
            Meaning::Head { of, ref span } => {
                let mut pieces = self.copy(of, span.clone(), false, |_| Ok(Move::Keep))?;
                pieces.extend(rhs.last().copied().map(symbol));
                if self.semantics.has_value[self.draft.ancestor(rule)] {
                    pieces.push(Piece::new(
                        PartKind::Action,
                        actions::forward(self.view, rhs.len(), None),
                    ));
                }
                (pieces, None, None)
            }
            Meaning::Tail { of, from } => {
                (self.tail(of, from)?, self.needed_precedence(of), Some(of))
            }
            Meaning::Outer { of, ref span } => (
                self.outer(of, span, symbol(rhs[span.start]))?,
                self.needed_precedence(of),
                Some(of),
            ),
            Meaning::Inner { of, ref span } => {
                let is_end = span.end == self.view.grammar[of].rhs.len();
                (self.inner(of, span)?, self.needed_precedence(of).filter(|_| is_end), None)
            }
            Meaning::Inlined { of, ref inner } => {
                let (pieces, precedence) = self.inlined(of, inner)?;
                (pieces, precedence, Some(of))
            }
        };
        let is_implied = |token| {
            Production::new(rule, rhs.clone()).precedence == Some(token)
                && self.view.source.yacc.as_ref().is_none_or(|it| it.has_default_precedence)
        };
        if let Some(token) = precedence
            .filter(|&it| !is_implied(it) && pieces.iter().all(|it| it.kind != PartKind::Prec))
        {
            let at = pieces.len()
                - usize::from(pieces.last().is_some_and(|it| it.kind == PartKind::Action));
            pieces.insert(
                at,
                Piece::new(PartKind::Prec, format!("%prec {}", self.spell(token.into(), false))),
            );
        }
        pieces.retain(|piece| piece.kind != PartKind::Empty);
        if rhs.is_empty() && pieces.iter().all(|it| it.kind != PartKind::MidRule) {
            pieces.insert(0, Piece::new(PartKind::Empty, self.layouts.empty.to_owned()));
        }
        Ok(Written { successor_of, ..self.join(&pieces, is_compact) })
    }

    pub fn spell(&self, symbol: Symbol, is_compact: bool) -> String {
        match symbol {
            Symbol::Nonterminal(it) => self.names[it].clone(),
            Symbol::Terminal(it) if self.view.is_yacc() || self.view.spell(it).starts_with('<') => {
                self.view.spell(it).to_owned()
            }
            Symbol::Terminal(it) if self.view.spell(it) != self.view.grammar.name(it) => {
                self.view.spell(it).to_owned()
            }
            Symbol::Terminal(it) => native_terminal(self.view.grammar.name(it), is_compact, false),
        }
    }

    pub fn needed_precedence(&self, production: ProductionId) -> Option<TerminalId> {
        self.view.grammar[production].precedence.filter(|_| self.semantics.is_resolved[production])
    }

    fn join(&self, pieces: &[Piece], is_compact: bool) -> Written {
        let mut written = Written::default();
        let texts: Vec<_> = pieces.iter().map(|piece| piece.text.as_str()).collect();
        let is_tight =
            is_compact && !self.layouts.has_blanks && split_compactly(&texts.concat()) == texts;
        for (at, piece) in pieces.iter().enumerate() {
            let range =
                |(of, index): (ProductionId, usize)| self.view.source.parts(of)[index].range;
            let previous = at.checked_sub(1).and_then(|it| pieces[it].origin);
            let neighbours = previous
                .zip(piece.origin)
                .filter(|&((a, left), (b, right))| a == b && left + 1 == right);
            let gap = neighbours
                .map(|(left, right)| TextRange::new(range(left).end(), range(right).start()));
            match gap.filter(|gap| !gap.is_empty() && !is_tight) {
                Some(gap) => {
                    written.text += &self.view.text[gap];
                    written.copied.push(gap);
                }
                None if at > 0 && !is_tight => written.text.push(' '),
                None => {}
            }
            written.text += &piece.text;
        }
        written
    }

    /// The part at `index` of `of`, with the references of its code moved.
    pub fn piece(
        &self,
        of: ProductionId,
        index: usize,
        place: impl FnMut(&Use) -> Result<Move<'a>, Reason>,
    ) -> Result<Piece, Reason> {
        let part = &self.view.source.parts(of)[index];
        let core = if part.is_code() {
            actions::moved(self.view, of, part, place)?
        } else {
            self.view.text[part.core].to_owned()
        };
        Ok(Piece { kind: part.kind, text: self.with_core(part, &core), origin: Some((of, index)) })
    }

    fn with_core(&self, part: &Part, core: &str) -> String {
        let before = &self.view.text[TextRange::new(part.range.start(), part.core.start())];
        format!(
            "{before}{core}{}",
            &self.view.text[TextRange::new(part.core.end(), part.range.end())]
        )
    }

    /// Each part of `of` by its index, with its position on the right side if it takes one.
    pub fn positions(&self, of: ProductionId) -> Vec<(usize, Option<usize>)> {
        let mut positions = 0..;
        let parts = self.view.source.parts(of).iter().enumerate();
        parts
            .map(|(index, part)| (index, part.is_counted().then(|| positions.next()).flatten()))
            .collect()
    }

    /// The symbols in `span`, and if `with_rest` the action and annotations too.
    fn copy(
        &self,
        of: ProductionId,
        span: Range<usize>,
        with_rest: bool,
        mut place: impl FnMut(&Use) -> Result<Move<'a>, Reason>,
    ) -> Result<Vec<Piece>, Reason> {
        self.semantics.has_no_annotation(of)?;
        let wanted = self
            .positions(of)
            .into_iter()
            .filter(|(_, position)| position.map_or(with_rest, |it| span.contains(&it)));
        wanted.map(|(index, _)| self.piece(of, index, &mut place)).collect()
    }

    pub fn cannot_move(&self, of: ProductionId, it: &Use, what: &str) -> Reason {
        let written = code(&actions::reference(it.slot, None, it.reference.is_location));
        format!("The action of {} reads {written}, {what}.", self.semantics.describe(of))
    }

    fn renamed(
        &self,
        of: ProductionId,
        rhs: &[Symbol],
        keeps_prec: bool,
        symbol: impl Fn(Symbol) -> Piece,
    ) -> Result<Vec<Piece>, Reason> {
        // A plain name may now be gone, or ambiguous.
        let place = |it: &Use| {
            Ok(if it.is_named() && (!it.is_labelled || it.slot == Slot::Own) {
                Move::To(it.slot, None)
            } else {
                Move::Keep
            })
        };
        let mut pieces = Vec::new();
        for ((index, position), part) in
            self.positions(of).into_iter().zip(self.view.source.parts(of))
        {
            let mut piece = self.piece(of, index, place)?;
            if let Some(new) = position
                .map(|at| rhs[at])
                .filter(|&new| part.kind == PartKind::Symbol && part.symbol != Some(new))
            {
                piece.text = self.with_core(part, &symbol(new).text);
            }
            pieces.extend((keeps_prec || part.kind != PartKind::Prec).then_some(piece));
        }
        Ok(pieces)
    }

    /// How a reference changes when `span` moves into a rule of its own.
    fn moved_into(
        &self,
        of: ProductionId,
        span: &Range<usize>,
        it: &Use,
        outside: &str,
    ) -> Result<Move<'a>, Reason> {
        let is_whole = span.len() == self.view.grammar[of].rhs.len();
        match it.slot {
            Slot::Own if it.reference.is_location && !is_whole => {
                Err(self.cannot_move(of, it, "which would cover less"))
            }
            Slot::Own => Ok(Move::To(Slot::Own, None)),
            Slot::At(at @ ..=0) => Ok(Move::To(Slot::At(at - span.start as i64), None)),
            Slot::At(at) if !span.contains(&(at as usize - 1)) => {
                Err(self.cannot_move(of, it, outside))
            }
            Slot::At(_) if it.is_named() => Ok(Move::Keep),
            Slot::At(at) => Ok(Move::To(Slot::At(at - span.start as i64), None)),
        }
    }

    fn tail(&self, of: ProductionId, from: usize) -> Result<Vec<Piece>, Reason> {
        if self.semantics.relies_on_first(of) {
            return Err(format!(
                "{} hands on `$1`, which is in the shared prefix.",
                self.semantics.describe(of)
            ));
        }
        let span = from..self.view.grammar[of].rhs.len();
        self.copy(of, span.clone(), true, |it| {
            self.moved_into(of, &span, it, "which is in the shared prefix")
        })
    }

    fn export(&self, of: ProductionId, span: &Range<usize>) -> Result<Export, Reason> {
        if self.view.is_yacc() && span.len() == self.view.grammar[of].rhs.len() {
            return Ok(Export::Action);
        }
        let mut read =
            Vec::from_iter((span.start == 0 && self.semantics.relies_on_first(of)).then_some(0));
        for ((_, position), part) in self.positions(of).into_iter().zip(self.view.source.parts(of))
        {
            if part.is_code() && position.is_none_or(|it| it >= span.end) {
                let values = actions::uses(self.view, of, part)
                    .into_iter()
                    .filter(|it| !it.reference.is_location);
                read.extend(values.filter_map(|it| {
                    if let Slot::At(at @ 1..) = it.slot { Some(at as usize - 1) } else { None }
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
                self.semantics.describe(of)
            )),
        }
    }

    /// The `%type` of a new nonterminal.
    pub fn tag_of(&self, nonterminal: NonterminalId) -> Option<&'a str> {
        let ancestor = self.draft.ancestor(nonterminal);
        let Meaning::Inner { of, span } = &self.draft.rules[nonterminal].first()?.meaning else {
            return actions::tag(self.view, ancestor);
        };
        match self.export(*of, span).ok()? {
            Export::Nothing => None,
            Export::Value(position) => {
                actions::tag(self.view, self.view.grammar[*of].rhs[position])
            }
            Export::Action => actions::tag(self.view, ancestor),
        }
    }

    fn inner(&self, of: ProductionId, span: &Range<usize>) -> Result<Vec<Piece>, Reason> {
        let export = self.export(of, span)?;
        let place = |it: &Use| self.moved_into(of, span, it, "which is outside the selection");
        let mut pieces = self.copy(of, span.clone(), matches!(export, Export::Action), place)?;
        let action = match export {
            Export::Value(position) if position > span.start => {
                Some(actions::forward(self.view, position - span.start + 1, None))
            }
            // An action at the end would no longer be a mid-rule one.
            _ => pieces.last().filter(|it| it.kind == PartKind::MidRule).map(|_| "{}".to_owned()),
        };
        pieces.extend(action.map(|text| Piece::new(PartKind::Action, text)));
        Ok(pieces)
    }

    fn outer(
        &self,
        of: ProductionId,
        span: &Range<usize>,
        name: Piece,
    ) -> Result<Vec<Piece>, Reason> {
        if let Export::Action = self.export(of, span)? {
            return Ok(vec![name]);
        }
        let rhs = &self.view.grammar[of].rhs;
        self.semantics.keep_stack_under(&rhs[span.end..])?;
        let place = |it: &Use| match it.slot {
            Slot::At(at) if at > span.end as i64 && !it.is_named() => {
                Ok(Move::To(Slot::At(at + 1 - span.len() as i64), None))
            }
            Slot::At(at) if at <= span.start as i64 || at > span.end as i64 => Ok(Move::Keep),
            Slot::At(_) if it.reference.is_location && span.len() > 1 => {
                Err(self.cannot_move(of, it, "which is inside the selection"))
            }
            Slot::At(_) => Ok(Move::To(Slot::At(span.start as i64 + 1), None)),
            Slot::Own => Ok(Move::Keep),
        };
        let mut pieces = self.copy(of, 0..span.start, false, place)?;
        let last = self
            .positions(of)
            .into_iter()
            .find(|it| it.1 == Some(span.end - 1))
            .map(|it| (of, it.0));
        pieces.push(Piece { origin: last, ..name });
        pieces.extend(self.copy(of, span.end..rhs.len(), true, place)?);
        Ok(pieces)
    }
}
