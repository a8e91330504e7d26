//! Where a refactoring is asked for, and what it proposes to do there.

use std::ops::Range;

use grammar_analysis::transform::{Draft, Refusal};
use grammar_analysis::{Budget, NonterminalId, ProductionId};
use grammar_syntax::{TextRange, TextSize, line_end, line_start};
use model::grammar::source_map::PartKind;

use crate::Code;
use crate::grammar::rewrite::Terms;
use crate::grammar::view::GrammarView;

/// Where the cursor or selection is.
pub(crate) struct Cursor {
    pub rule: NonterminalId,
    pub alternative: Option<ProductionId>,
    /// The positions in that alternative that the selection touches.
    pub span: Range<usize>,
    pub is_selection: bool,
    /// The innermost operator of EBNF there.
    pub operator: Option<NonterminalId>,
}

impl Cursor {
    /// As on the name of `rule`.
    pub fn on_rule(rule: NonterminalId) -> Self {
        Cursor { rule, alternative: None, span: 0..0, is_selection: false, operator: None }
    }

    pub fn at(view: GrammarView, range: TextRange) -> Option<Self> {
        let text = &view.text[range];
        let blanks = TextSize::of(&text[..text.len() - text.trim_start().len()]);
        let line = line_start(view.text, range.start().into());
        let in_line = || {
            view.source.rules.iter().find(|rule| {
                line <= usize::from(rule.range.end())
                    && usize::from(rule.range.start()) <= line_end(view.text, line)
            })
        };
        let start = range.start() + blanks;
        let rule = view.source.rule_at(start).or_else(in_line)?.lhs;
        let end = range.start() + TextSize::of(text.trim_end());
        let selected = TextRange::new(start, end.max(start));
        let alternative = view.source.alternatives_around(selected).last();
        let touches = |part: TextRange| {
            part.intersect(range).is_some_and(|it| range.is_empty() || !it.is_empty())
        };
        let parts = alternative.iter().flat_map(|&it| view.source.symbols(it)).enumerate();
        let touched: Vec<_> = parts
            .filter(|(_, it)| it.kind != PartKind::Implied && touches(it.range))
            .map(|(at, _)| at)
            .collect();
        let span =
            touched.first().zip(touched.last()).map_or(0..0, |(&first, &last)| first..last + 1);
        let is_selection = !range.is_empty()
            && alternative.is_some_and(|it| end <= view.source.alternatives[it].range.end());
        let operator = view.source.operator_at(start).map(|(operator, _)| operator);
        Some(Cursor { rule, alternative, span, is_selection, operator })
    }
}

/// How much of the grammar a proposal changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    /// One rule. The offer's title says how the number of conflicts changes.
    Rule,
    Grammar,
    /// Too costly to try before it is chosen.
    Search,
    /// It stands for all that its refactoring proposes without a cursor, less what fails.
    Everywhere,
}

pub(crate) type Change<'a> =
    Box<dyn Fn(&mut Draft, &mut Budget) -> Result<Vec<String>, Refusal> + 'a>;

pub(crate) struct Proposal<'a> {
    pub title: String,
    pub reach: Reach,
    pub cures: &'static [Code],
    pub terms: Terms,
    /// Returns the steps that it took, where those are not plain from the title.
    pub change: Change<'a>,
}

impl<'a> Proposal<'a> {
    pub fn new<E: Into<Refusal>>(
        title: String,
        cures: &'static [Code],
        change: impl Fn(&mut Draft, &mut Budget) -> Result<(), E> + 'a,
    ) -> Self {
        let change: Change = Box::new(move |draft, budget| {
            change(draft, budget).map(|()| Vec::new()).map_err(E::into)
        });
        Proposal { title, reach: Reach::Rule, cures, terms: Terms::STRICT, change }
    }

    pub fn infallible(
        title: String,
        cures: &'static [Code],
        change: impl Fn(&mut Draft) + 'a,
    ) -> Self {
        Proposal::new(title, cures, move |draft, _| {
            change(draft);
            Ok::<_, Refusal>(())
        })
    }

    /// A change of the whole grammar: one proposal if it `is_offered`, and else none.
    pub fn whole(
        is_offered: bool,
        title: &str,
        change: impl Fn(&mut Draft, &mut Budget) -> Result<(), Refusal> + 'a,
    ) -> Vec<Self> {
        Vec::from_iter(is_offered.then(|| Proposal {
            reach: Reach::Grammar,
            ..Proposal::new(title.to_owned(), &[], change)
        }))
    }

    pub fn removing_code(self) -> Self {
        Proposal { terms: Terms { may_remove_code: true, ..self.terms }, ..self }
    }

    /// Like [`Proposal::whole`], but the operators of EBNF are first expanded into rules.
    pub fn normal_form(
        is_offered: bool,
        title: &str,
        change: impl Fn(&mut Draft, &mut Budget) -> Result<(), Refusal> + 'a,
    ) -> Vec<Self> {
        let plain = |it: Self| Proposal { terms: Terms { is_plain: true, ..it.terms }, ..it };
        Proposal::whole(is_offered, title, change).into_iter().map(plain).collect()
    }
}
