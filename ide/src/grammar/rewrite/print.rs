//! Writes one alternative of a draft, from the original text wherever there is some.

use std::ops::Range;

use grammar_analysis::transform::{Alternative, Draft, Meaning};
use grammar_analysis::{NonterminalId, Production, ProductionId, Symbol, TerminalId};
use grammar_syntax::TextRange;
use grammar_syntax::native::split_compactly;
use index_vec::IndexVec;
use model::actions::references::{Slot, Use};
use model::grammar::profile::Naming;
use model::grammar::source_map::{Part, PartKind};
use model::print::fresh_names::invent_some;
use model::print::names::native_terminal;
use model::print::phrase::Style;
use model::wording::code;
use rustc_hash::FxHashSet;

use super::Reason;
use super::layout::Layouts;
use super::operators::arrange::{Placement, Placements};
use super::operators::print::OperatorPrinter;
use super::references::{self, Retarget, StackValue};
use super::semantics::Semantics;
use super::tails::tails_without_value;
use crate::grammar::view::GrammarView;

pub(crate) struct Printer<'a> {
    pub view: GrammarView<'a>,
    pub draft: &'a Draft<'a>,
    pub names: IndexVec<NonterminalId, String>,
    pub semantics: &'a Semantics<'a>,
    pub layouts: Layouts<'a>,
    pub valueless_tails: FxHashSet<NonterminalId>,
    operators: Option<OperatorPrinter>,
    delays_actions: bool,
}

/// A symbol, an action or a directive of an alternative that is being written.
pub(crate) struct Piece {
    pub kind: PartKind,
    pub text: String,
    /// What it stands for in the original. Between neighbours there, the gap is copied too.
    pub origin: Option<PartId>,
}

/// A part of an alternative in the original text.
#[derive(Clone, Copy)]
pub(crate) struct PartId {
    pub production: ProductionId,
    pub index: usize,
}

pub(crate) struct PartPosition {
    /// Among the parts of its alternative.
    pub index: usize,
    /// On the right side. Only symbols and mid-rule actions have one.
    pub position: Option<usize>,
}

impl Piece {
    pub fn new(kind: PartKind, text: String) -> Self {
        Piece { kind, text, origin: None }
    }

    pub fn is_counted(&self) -> bool {
        matches!(self.kind, PartKind::Symbol | PartKind::MidRule)
    }
}

#[derive(Default)]
pub(crate) struct Printed {
    pub text: String,
    /// The stretches of the original whose comments it holds.
    pub copied: Vec<TextRange>,
    /// The production whose trailing comment belongs with it.
    pub successor_of: Option<ProductionId>,
}

impl<'a> Printer<'a> {
    pub fn new(
        view: GrammarView<'a>,
        draft: &'a Draft<'a>,
        semantics: &'a Semantics<'a>,
        placements: Option<Placements>,
        delays_actions: bool,
    ) -> Self {
        let is_compact = view.source.rules.iter().any(|rule| rule.is_compact);
        let naming = if is_compact { Naming::Compact } else { view.profile().naming };
        let has_rule = |rule| placements.as_ref().is_none_or(|it| it[rule] == Placement::Rule);
        let names = invent_some(naming, view.model, draft, has_rule);
        let operators = placements
            .zip(Style::of(*view))
            .map(|(placements, style)| OperatorPrinter::new(view, placements, style));
        let valueless_tails = tails_without_value(view, draft, semantics);
        Printer {
            view,
            draft,
            names,
            semantics,
            layouts: Layouts::new(view),
            valueless_tails,
            operators,
            delays_actions,
        }
    }

    /// An operator of EBNF is written where it is used.
    pub fn has_rule(&self, rule: NonterminalId) -> bool {
        self.operators.as_ref().is_none_or(|it| it.placements[rule] == Placement::Rule)
    }

    pub fn alternative(
        &self,
        rule: NonterminalId,
        alternative: &Alternative,
    ) -> Result<Printed, Reason> {
        let stays =
            matches!(alternative.meaning, Meaning::Same(of) if self.view.grammar[of].lhs == rule);
        if let Some(operators) = self.operators.as_ref().filter(|_| !stays) {
            let (text, copied) =
                operators.write(self.view, self.draft, &self.names, alternative)?;
            let text = if text.is_empty() { self.layouts.empty.to_owned() } else { text };
            return Ok(Printed { text, copied, successor_of: None });
        }
        let rhs = &alternative.rhs;
        let is_compact = self.view.source.rule_of(alternative.place).is_compact;
        let symbol = |symbol: Symbol| Piece::new(PartKind::Symbol, self.spell(symbol, is_compact));
        let (mut pieces, precedence, successor_of) = match alternative.meaning {
            Meaning::Same(of) => {
                let range = self.view.source.alternatives[of].range;
                return Ok(Printed {
                    text: self.view.text[range].to_owned(),
                    copied: vec![range],
                    successor_of: Some(of),
                });
            }
            Meaning::Link => (self.link(self.draft.ancestor(rule), symbol(rhs[0])), None, None),
            Meaning::Lost => (rhs.iter().copied().map(symbol).collect(), None, None),
            Meaning::Renamed { of, needs_precedence } => {
                (self.renamed(rule, alternative, of, needs_precedence, symbol)?, None, Some(of))
            }
            Meaning::Head { of, ref span } => {
                let last = rhs[rhs.len() - 1];
                (self.head(of, span, last.nonterminal().unwrap_or(rule), symbol(last))?, None, None)
            }
            Meaning::Tail { of, from } => {
                (self.tail(rule, of, from)?, self.needed_precedence(of), Some(of))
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
                let (pieces, precedence) = match self.delays_actions {
                    true => self.inlined_with_delay(of, inner)?,
                    false => self.inlined(of, inner)?,
                };
                (pieces, precedence, Some(of))
            }
        };
        if let Some(token) = precedence {
            self.add_prec(rule, rhs, token, &mut pieces);
        }
        pieces.retain(|piece| piece.kind != PartKind::Empty);
        if rhs.is_empty() && pieces.iter().all(|it| it.kind != PartKind::MidRule) {
            pieces.insert(0, Piece::new(PartKind::Empty, self.layouts.empty.to_owned()));
        }
        Ok(Printed { successor_of, ..self.join(&pieces, is_compact) })
    }

    /// Adds `%prec token` before the last action, unless the alternative has that precedence anyway.
    fn add_prec(
        &self,
        rule: NonterminalId,
        rhs: &[Symbol],
        token: TerminalId,
        pieces: &mut Vec<Piece>,
    ) {
        let is_implied = Production::new(rule, rhs.to_vec()).precedence == Some(token)
            && self.view.source.host_code.as_ref().is_none_or(|it| it.has_default_precedence);
        if is_implied || pieces.iter().any(|it| it.kind == PartKind::Prec) {
            return;
        }
        let ends_in_action = pieces.last().is_some_and(|it| it.kind == PartKind::Action);
        let text = format!("%prec {}", self.spell(token.into(), false));
        pieces.insert(pieces.len() - usize::from(ends_in_action), Piece::new(PartKind::Prec, text));
    }

    pub fn spell(&self, symbol: Symbol, is_compact: bool) -> String {
        match symbol {
            Symbol::Nonterminal(it) => self.names[it].clone(),
            Symbol::Terminal(it)
                if self.view.profile().quotes_literals || self.view.spell(it).starts_with('<') =>
            {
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

    fn join(&self, pieces: &[Piece], is_compact: bool) -> Printed {
        let mut written = Printed::default();
        let texts: Vec<_> = pieces.iter().map(|piece| piece.text.as_str()).collect();
        let is_tight =
            is_compact && !self.layouts.has_blanks && split_compactly(&texts.concat()) == texts;
        for (at, piece) in pieces.iter().enumerate() {
            let range = |part: PartId| self.view.source.parts(part.production)[part.index].range;
            let previous = at.checked_sub(1).and_then(|it| pieces[it].origin);
            let neighbours = previous.zip(piece.origin).filter(|(left, right)| {
                left.production == right.production && left.index + 1 == right.index
            });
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
        place: impl FnMut(&Use) -> Result<Retarget<'a>, Reason>,
    ) -> Result<Piece, Reason> {
        let part = &self.view.source.parts(of)[index];
        let core = if part.is_code() {
            references::moved(self.view, of, part, place)?
        } else {
            self.view.text[part.core].to_owned()
        };
        let origin = Some(PartId { production: of, index });
        Ok(Piece { kind: part.kind, text: self.with_core(part, &core), origin })
    }

    fn with_core(&self, part: &Part, core: &str) -> String {
        let before = &self.view.text[TextRange::new(part.range.start(), part.core.start())];
        let after = &self.view.text[TextRange::new(part.core.end(), part.range.end())];
        format!("{before}{core}{after}")
    }

    pub fn positions(&self, of: ProductionId) -> Vec<PartPosition> {
        let mut positions = 0..;
        let parts = self.view.source.parts(of).iter().enumerate().map(|(index, part)| {
            let position = if part.is_counted() { positions.next() } else { None };
            PartPosition { index, position }
        });
        parts.collect()
    }

    /// The symbols in `span`, and if `with_rest` the action and annotations too.
    pub fn copy(
        &self,
        of: ProductionId,
        span: Range<usize>,
        with_rest: bool,
        mut place: impl FnMut(&Use) -> Result<Retarget<'a>, Reason>,
    ) -> Result<Vec<Piece>, Reason> {
        self.semantics.has_no_annotation(of)?;
        let wanted = self
            .positions(of)
            .into_iter()
            .filter(|part| part.position.map_or(with_rest, |it| span.contains(&it)));
        wanted.map(|part| self.piece(of, part.index, &mut place)).collect()
    }

    pub fn cannot_move(&self, of: ProductionId, used: &Use, what: &str) -> Reason {
        let written = code(&references::reference(used.slot, None, used.reference.is_location));
        format!("The action of {} uses {written}, {what}.", self.view.quoted_production(of))
    }

    fn renamed(
        &self,
        rule: NonterminalId,
        alternative: &Alternative,
        of: ProductionId,
        keeps_prec: bool,
        symbol: impl Fn(Symbol) -> Piece,
    ) -> Result<Vec<Piece>, Reason> {
        let rhs = &alternative.rhs;
        let old = &self.view.grammar[of];
        let left_label = |it| self.view.actions().and_then(|actions| actions.left_label(it));
        let new_label = left_label(alternative.place).filter(|_| rule == old.lhs);
        let has_same_head = rule == old.lhs && new_label == left_label(of);
        // A reference by a symbol's name stays valid if that symbol is still there, and only once.
        let occurs_once =
            |symbol| rhs.iter().chain([&rule.into()]).filter(|&&it| it == symbol).count() == 1;
        let holds = |used: &Use| match used.slot {
            _ if !has_same_head && used.name() == new_label => false,
            Slot::Own if used.is_in_mid_rule => true,
            Slot::Own => has_same_head && (used.is_labelled || occurs_once(rule.into())),
            Slot::At(at) => {
                let at = at as usize - 1;
                used.is_labelled || rhs[at] == old.rhs[at] && occurs_once(rhs[at])
            }
        };
        let place = |it: &Use| {
            Ok(if it.is_named() && !holds(it) {
                Retarget::To(it.slot, None)
            } else {
                Retarget::Keep
            })
        };
        let mut pieces = Vec::new();
        for PartPosition { index, position } in self.positions(of) {
            let part = &self.view.source.parts(of)[index];
            let mut piece = self.piece(of, index, place)?;
            if let Some(new) = position.map(|at| rhs[at])
                && part.kind == PartKind::Symbol
                && part.symbol != Some(new)
            {
                piece.text = self.with_core(part, &symbol(new).text);
            }
            if keeps_prec || part.kind != PartKind::Prec {
                pieces.push(piece);
            }
        }
        Ok(pieces)
    }

    /// An alternative that is one nonterminal, whose value becomes that of `rule`.
    pub fn link(&self, rule: NonterminalId, name: Piece) -> Vec<Piece> {
        // Bison's own `$$ = $1` would copy a variant, which not every type allows.
        let is_moved = references::uses_variants(self.view) && self.view.tag(rule).is_some();
        let action = is_moved.then(|| references::forward(self.view, StackValue::at(1)));
        [name].into_iter().chain(action.map(|it| Piece::new(PartKind::Action, it))).collect()
    }

    /// Makes `$$` start out as `source`, in the last action among `pieces` or in a new one.
    pub fn begin_with_value(
        &self,
        of: ProductionId,
        pieces: &mut Vec<Piece>,
        source: StackValue,
    ) -> Result<(), Reason> {
        match pieces.iter_mut().find(|it| it.kind == PartKind::Action) {
            Some(action) => {
                let assignment = references::assignment(self.view, None, source);
                action.text = self.beginning_with(of, &action.text, &assignment)?;
            }
            None => {
                pieces.push(Piece::new(PartKind::Action, references::forward(self.view, source)))
            }
        }
        Ok(())
    }

    pub fn beginning_with(
        &self,
        of: ProductionId,
        action: &str,
        statement: &str,
    ) -> Result<String, Reason> {
        references::beginning_with(action, statement).ok_or_else(|| {
            format!(
                "{} hands on `$1`, which would be another value.",
                self.view.quoted_production(of)
            )
        })
    }

    /// The `%type` of a new nonterminal.
    pub fn tag_of(&self, nonterminal: NonterminalId) -> Option<&'a str> {
        match &self.draft.rules[nonterminal].first()?.meaning {
            Meaning::Inner { of, span } => self.extracted_tag(*of, span),
            _ if self.valueless_tails.contains(&nonterminal) => None,
            _ => self.view.tag(self.draft.ancestor(nonterminal)),
        }
    }
}
