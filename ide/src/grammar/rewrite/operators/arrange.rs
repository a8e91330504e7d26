//! Decides which nonterminals of a draft are written as operators, and which as rules.

use grammar_analysis::transform::{Alternative, Draft, Meaning, Role};
use grammar_analysis::{NonterminalId, ProductionId, Symbol};
use grammar_syntax::TextRange;
use index_vec::IndexVec;
use model::grammar::operators::OperatorKind::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::diagnostics::operators::rules_needed_by;
use crate::grammar::rewrite::Reason;
use crate::grammar::rewrite::tails::is_tail;
use crate::grammar::view::GrammarView;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Placement {
    /// It has a name and a rule.
    Rule,
    /// An operator in which nothing has changed.
    Copied,
    /// It is written anew as an operator, wherever it is used.
    InPlace,
}

pub(crate) type Placements = IndexVec<NonterminalId, Placement>;

/// With `is_plain`, no new operator is written.
pub(crate) fn arrange(
    view: GrammarView,
    draft: &mut Draft,
    is_plain: bool,
) -> Result<Placements, Reason> {
    keep_rounds_alike(view, draft);
    keep_excepted_rules(view, draft);
    let may_group = !is_plain && view.writes_groups();
    if may_group {
        hoist_repetitions(view, draft);
    }
    keep_exceptions(view, draft, is_plain)?;
    // An operator that gets a rule may leave its operand in need of one.
    loop {
        let placements = place_all(view, draft, may_group);
        let mut homes = FxHashMap::default();
        for operator in operators(view) {
            if placements[operator] == Placement::Rule && !draft.rules[operator].is_empty() {
                let alternatives = std::mem::take(&mut draft.rules[operator]);
                homes.insert(operator, draft.invent(operator, Role::Part, alternatives));
            }
        }
        if homes.is_empty() {
            return Ok(placements);
        }
        draft.redirect(|it| homes.get(&it).copied().unwrap_or(it));
    }
}

fn place_all(view: GrammarView, draft: &mut Draft, may_group: bool) -> Placements {
    let is_changed = mark_changes(view, draft);
    let uses = count_uses(view, draft);
    let strays =
        if view.writes_groups() { FxHashSet::default() } else { not_operands(view, draft) };
    let place = |rule: NonterminalId| {
        let own = Symbol::from(rule);
        let alternatives = &draft.rules[rule];
        let mut heads =
            alternatives.iter().map(|it| it.rhs.strip_suffix(&[own]).unwrap_or(&it.rhs));
        let is_flat = heads.all(|it| !it.contains(&own));
        let fits = is_flat && uses[rule] <= 1;
        let repeats = alternatives.iter().any(|it| it.rhs.last() == Some(&own));
        let kind = view.model.operator(rule).map(|it| it.kind);
        let is_in_place = match (kind, draft.invention(rule).map(|it| it.role)) {
            (Some(Group), _) if strays.contains(&own) => false,
            (Some(_), _) if !is_changed[rule] => return Placement::Copied,
            (Some(Exception), _) => true,
            (Some(More), _) => uses[rule] == 0,
            (Some(_), _) => fits && (may_group || operands(view, draft, rule).is_some()),
            (_, Some(Role::Group)) if !repeats => may_group && is_flat,
            (_, Some(Role::Group)) => is_flat,
            (_, Some(Role::Tail)) => fits && may_group,
            _ => false,
        };
        if is_in_place { Placement::InPlace } else { Placement::Rule }
    };
    draft.rules.indices().map(place).collect()
}

fn operators(view: GrammarView) -> impl Iterator<Item = NonterminalId> {
    view.grammar.nonterminals().filter(move |&it| view.model.is_invented(it))
}

pub(super) struct Operand<'a> {
    /// The alternative of the original in whose place it stands.
    pub place: ProductionId,
    pub symbols: &'a [Symbol],
}

/// The operands of `operator` in the draft. `None` if it cannot be written as that operator.
pub(super) fn operands<'a>(
    view: GrammarView,
    draft: &'a Draft,
    operator: NonterminalId,
) -> Option<Vec<Operand<'a>>> {
    let kind = view.model.operator(operator)?.kind;
    let all = &draft.rules[operator];
    if !all.iter().map(|it| &it.place).eq(view.grammar.alternatives(operator)) {
        return None;
    }
    let (last, others) = all.split_last()?;
    let operand = |it: &'a Alternative| match (kind, it.rhs.split_last()) {
        (Group | Optional | Exception, _) => Some(&it.rhs[..]),
        (ZeroOrMore, Some((&again, round))) => (again == operator.into()).then_some(round),
        (OneOrMore, Some((&again, round))) => {
            let more = again.nonterminal().filter(|&it| is_more(view, it))?;
            let rounds = draft.rules[more].iter().map(|it| &it.rhs[..]);
            rounds.eq([&it.rhs[..], &[]]).then_some(round)
        }
        (Times, Some((one, rest))) => {
            let is_as_long = it.rhs.len() == view.grammar[it.place].rhs.len();
            (is_as_long && rest.iter().all(|it| it == one)).then_some(&it.rhs[..1])
        }
        _ => None,
    };
    let written = match kind {
        Optional | ZeroOrMore => last.rhs.is_empty().then_some(others)?,
        _ => all,
    };
    written.iter().map(|it| Some(Operand { place: it.place, symbols: operand(it)? })).collect()
}

/// The symbols that stand somewhere without a sign after them. In classic BNF, no group can.
fn not_operands(view: GrammarView, draft: &Draft) -> FxHashSet<Symbol> {
    let is_sole = |rule| {
        operands(view, draft, rule).is_some_and(|all| all.iter().all(|it| it.symbols.len() == 1))
    };
    let has_sign =
        |rule| view.model.operator(rule).is_some_and(|it| it.kind != Group) && is_sole(rule);
    let others = draft.rules.indices().filter(|&it| !has_sign(it) && !is_more(view, it));
    others.flat_map(|it| draft.symbols(it)).collect()
}

fn is_more(view: GrammarView, rule: NonterminalId) -> bool {
    view.model.operator(rule).is_some_and(|it| it.kind == More)
}

/// `a+` holds its operand twice, and a change at the cursor reaches only the first.
fn keep_rounds_alike(view: GrammarView, draft: &mut Draft) {
    let mut has_changed = false;
    for operator in operators(view).filter(|&it| !is_more(view, it)) {
        let Some(&written) = view.grammar.alternatives(operator).first() else { continue };
        let [drafted] = &draft.rules[operator][..] else { continue };
        let again = view.grammar[written].rhs.last().filter(|&it| Some(it) == drafted.rhs.last());
        let more = again.and_then(|it| it.nonterminal()).filter(|&it| is_more(view, it));
        if let Some(more) = more.filter(|&it| draft.keeps(it) && !draft.keeps(operator)) {
            draft.rules[more][0] = draft.rules[more][0].rewritten(drafted.rhs.clone());
            has_changed = true;
        }
    }
    if has_changed {
        // The language is as it was, so this cannot find it empty.
        _ = draft.tidy();
    }
}

/// Restores the rules that only an exception names. The model has no use of them, so a
/// transformation may have removed them.
fn keep_excepted_rules(view: GrammarView, draft: &mut Draft) {
    let stays = |range: TextRange| {
        let around = view.source.alternatives_around(range).map(|it| view.source.parts(it));
        let exception = around.flatten().find(|it| it.range == range);
        exception
            .and_then(|it| it.symbol?.nonterminal())
            .is_none_or(|it| !draft.rules[it].is_empty())
    };
    let is_needed = rules_needed_by(view, stays);
    let fresh = Draft::new(view.grammar);
    for rule in view.grammar.nonterminals() {
        if is_needed[rule] && draft.rules[rule].is_empty() {
            draft.rules[rule] = fresh.rules[rule].clone();
        }
    }
}

fn keep_exceptions(view: GrammarView, draft: &Draft, is_plain: bool) -> Result<(), Reason> {
    let inlined = draft.rules.iter().flatten().flat_map(|it| match &it.meaning {
        Meaning::Inlined { inner, .. } => &inner[..],
        _ => &[],
    });
    let is_broken = |&it: &NonterminalId| {
        is_plain
            || draft.was_opened(it)
            || !draft.rules[it].is_empty() && operands(view, draft, it).is_none()
    };
    let mut lost =
        inlined.map(|&(_, body)| view.grammar[body].lhs).chain(operators(view).filter(is_broken));
    match lost.find(|&it| view.model.operator(it).is_some_and(|it| it.kind == Exception)) {
        Some(it) => Err(format!("The result would lose the exception {}.", view.quoted(it))),
        None => Ok(()),
    }
}

/// `a { x } | b { x }` becomes `(a | b) { x }`, and what was factored out of a repetition returns to it.
fn hoist_repetitions(view: GrammarView, draft: &mut Draft) {
    let uses = count_uses(view, draft);
    for rule in draft.rules.indices().rev() {
        let [first, others @ ..] = &draft.rules[rule][..] else { continue };
        let Some(end @ Symbol::Nonterminal(last)) = first.rhs.last().copied() else { continue };
        let repeats = draft.rules[last].iter().any(|it| it.rhs.last() == Some(&end))
            || view.model.operator(last).is_some_and(|it| it.kind == ZeroOrMore);
        if !repeats || last == rule || others.iter().any(|it| it.rhs.last() != Some(&end)) {
            continue;
        }
        let shortened = |it: &Alternative| it.rewritten(it.rhs[..it.rhs.len() - 1].to_vec());
        let first = first.clone();
        let heads = draft.rules[rule].iter().map(shortened).collect();
        let origin = draft.invention(rule).filter(|_| is_tail(draft, rule) && uses[rule] == 1);
        let user = origin.and_then(|it| {
            let ends_so = |it: &Alternative| it.rhs.last() == Some(&rule.into());
            Some((it.origin, draft.rules[it.origin].iter().position(ends_so)?))
        });
        if let Some((origin, at)) = user {
            let outer = &mut draft.rules[origin][at];
            *outer = outer.rewritten([&outer.rhs[..], &[end]].concat());
            draft.rules[rule] = heads;
        } else if is_tail(draft, last) && uses[last] == others.len() + 1 && !others.is_empty() {
            let group = draft.invent(rule, Role::Group, heads);
            draft.rules[rule] = vec![first.rewritten(vec![group.into(), end])];
        }
    }
}

/// Which operators have changed. An operator changes with any that it contains.
fn mark_changes(view: GrammarView, draft: &mut Draft) -> IndexVec<NonterminalId, bool> {
    let uses = view.grammar.uses();
    let mut is_changed = view.grammar.per_nonterminal(false);
    let mut pending: Vec<_> = operators(view).filter(|&it| !draft.keeps(it)).collect();
    while let Some(operator) = pending.pop() {
        if !std::mem::replace(&mut is_changed[operator], true) {
            let users = uses[operator].iter().map(|&it| view.grammar[it].lhs);
            pending.extend(users.filter(|&it| view.model.is_invented(it)));
        }
    }
    for rule in view.grammar.nonterminals() {
        let holds = |it: &Alternative, test: &dyn Fn(NonterminalId) -> bool| {
            it.rhs.iter().filter_map(|it| it.nonterminal()).any(test)
        };
        let is_stale = |it: &Alternative| holds(it, &|it| is_changed.get(it) == Some(&true));
        let is_touched = !draft.keeps(rule) || draft.rules[rule].iter().any(is_stale);
        for alternative in draft.rules[rule].iter_mut().filter(|_| is_touched) {
            // Dots take their meaning from their neighbours, which may be gone.
            let is_stale = is_stale(alternative) || holds(alternative, &|it| is_dots(view, it));
            if is_stale && matches!(alternative.meaning, Meaning::Same(_)) {
                alternative.meaning = Meaning::Lost;
            }
        }
    }
    is_changed
}

/// As in `"a" | … | "z"`.
pub(super) fn is_dots(view: GrammarView, rule: NonterminalId) -> bool {
    view.source.operators.get(&rule).is_some_and(|it| view.text[it.range].starts_with(['.', '…']))
}

/// How often each nonterminal would be written, apart from within itself.
fn count_uses(view: GrammarView, draft: &Draft) -> IndexVec<NonterminalId, usize> {
    let mut uses: IndexVec<NonterminalId, _> = draft.rules.iter().map(|_| 0).collect();
    for rule in draft.rules.indices().filter(|&it| !is_more(view, it)) {
        let symbols: Vec<_> = match operands(view, draft, rule) {
            Some(operands) => operands.into_iter().flat_map(|it| it.symbols).copied().collect(),
            None => draft.symbols(rule).collect(),
        };
        let used = symbols.into_iter().filter_map(Symbol::nonterminal);
        for other in used.filter(|&it| it != rule) {
            uses[other] += 1;
        }
    }
    uses
}
