//! Conflicts of LALR(1), IELR(1) and LR(1): one diagnostic per cause, with an example once that is found.

use grammar_analysis::counterexample::{Counterexample, Kind};
use grammar_analysis::lr::{Cause, Clash, ConflictGroup, ConflictKind, Table};
use grammar_analysis::{GaveUp, ProductionId};
use indexmap::IndexSet;
use model::diagnostic::{Code, Culprit, Diagnostic};
use model::limits;
use model::wording::{code, count, list};

use super::{blame, classes, expect, precedence, shown};
use crate::Example;
use crate::db::{LrConflict, LrParser};
use crate::grammar::example;
use crate::grammar::example_finder::ExampleFinder;
use crate::grammar::view::GrammarView;

const MOST_RIVALS: usize = 8;

pub(super) fn check(view: GrammarView, found: &mut Vec<Diagnostic>) {
    let view = view.bottom_up();
    let Some(parser) = view.parser() else {
        return found.push(classes::too_large(view, view.lr_class()));
    };
    let counts = parser.table.counts();
    let known = found.len();
    let conflicts = shown(view, &parser.conflicts, &format!("{} conflict", view.lr_class()), found);
    for notice in &mut found[known..] {
        notice.culprit = Some(Culprit::HiddenConflicts { grammar: view.index });
    }
    let causes = blame::of_each_group(view, parser);
    for (index, (conflict, cause)) in conflicts.iter().zip(causes).enumerate() {
        let diagnostic = describe(view, parser, &conflict.finding, conflict.example.get())
            .with_severity(expect::severity(view, counts, conflict.finding.kind))
            .about(Culprit::Conflict { grammar: view.index, conflict: index });
        found.push(Diagnostic { cause: cause.map(Box::new), ..diagnostic });
    }
    expect::check(view, &parser.table, found);
    precedence::check(view, parser, found);
}

pub(super) fn code_of(kind: ConflictKind) -> Code {
    match kind {
        ConflictKind::ShiftReduce => Code::ShiftReduceConflict,
        ConflictKind::ReduceReduce => Code::ReduceReduceConflict,
    }
}

/// How far the search for an example has got.
type Search<'a> = Option<&'a Result<Counterexample, GaveUp>>;

/// What there is to say about a group of conflicts.
pub(super) struct Account {
    /// The one that the rest is about.
    pub clash: Clash,
    pub example: Option<Box<Example>>,
    /// It follows a colon, and ends a sentence.
    pub evidence: String,
    outcome: String,
    reason: Option<String>,
    /// What the search has not shown.
    doubt: Option<&'static str>,
}

impl Account {
    pub fn new(
        view: GrammarView,
        parser: &LrParser,
        group: &ConflictGroup,
        search: Search,
    ) -> Self {
        let counterexample = search.and_then(|it| it.as_ref().ok());
        let clash = counterexample.map_or(group.clashes[0], |it| it.clash);
        let example = counterexample.map(|it| Box::new(example::describe(view, &parser.table, it)));
        let doubt = match search.map(|it| it.as_ref().map(|it| it.kind)) {
            Some(Ok(Kind::Lookahead)) => Some("No ambiguity was found within the search budget."),
            Some(Err(GaveUp)) => Some("The search for an example ran out of budget."),
            _ => None,
        };
        Account {
            clash,
            evidence: example
                .as_deref()
                .map_or_else(|| choice(view, &parser.table, clash), evidence),
            example,
            outcome: outcome(view, parser, group, clash),
            reason: cause(view, group, clash),
            doubt,
        }
    }

    /// The sentences after the evidence, each after a blank. The least useful come last, since an
    /// editor may leave them out.
    pub fn consequences(&self, with_reason: bool) -> String {
        let reason = self.reason.as_deref().filter(|_| with_reason);
        let sentences = [Some(&*self.outcome), reason, self.doubt].into_iter().flatten();
        sentences.map(|sentence| format!(" {sentence}")).collect()
    }
}

pub(crate) fn describe(
    view: GrammarView,
    parser: &LrParser,
    group: &ConflictGroup,
    search: Search,
) -> Diagnostic {
    let account = Account::new(view, parser, group, search);
    let name = match group.kind {
        ConflictKind::ShiftReduce => "Shift/reduce",
        ConflictKind::ReduceReduce => "Reduce/reduce",
    };
    let tokens = view.tokens(&group.tokens());
    let message =
        format!("{name} conflict on {tokens}: {}{}", account.evidence, account.consequences(true));
    let diagnostic =
        Diagnostic::new(code_of(group.kind), view.focus_of_reduction(group.at_fault), message);
    link_rivals(view, &parser.table, group, Diagnostic { example: account.example, ..diagnostic })
}

fn link_rivals(
    view: GrammarView,
    table: &Table,
    group: &ConflictGroup,
    mut diagnostic: Diagnostic,
) -> Diagnostic {
    let is_written = |it: &ProductionId| !table.items().is_accepting(*it);
    let mut rivals: Vec<_> = group.rivals(table.items()).into_iter().filter(is_written).collect();
    if rivals.len() > 1 {
        rivals.retain(|&rival| rival != group.at_fault);
    }
    let written = |it: ProductionId| view.operators().map_or(it, |operators| operators.written(it));
    let rivals: IndexSet<_> = rivals.into_iter().map(written).collect();
    for &rival in rivals.iter().take(MOST_RIVALS) {
        let note = if rival == written(group.at_fault) {
            "It competes with itself."
        } else {
            "It competes with this alternative."
        };
        diagnostic = diagnostic.with_related_at(view.source.location(rival), note);
    }
    if let Cause::NullableNeighbours(production) = group.cause {
        diagnostic = diagnostic
            .with_related_at(view.source.location(production), "The two parts stand here.");
    }
    diagnostic
}

fn winner(view: GrammarView, table: &Table, clash: Clash) -> String {
    let items = table.items();
    code(&view.item(items.grammar(), items.production(clash.winner), items.dot(clash.winner)))
}

fn choice(view: GrammarView, table: &Table, clash: Clash) -> String {
    let items = table.items();
    let taken = table.items().production(clash.winner);
    if items.dot(clash.winner) == items.grammar()[taken].rhs.len() {
        let [first, second] = [taken, clash.loser].map(|it| view.quoted_production(it));
        if first == second && view.operators().is_some() {
            return format!("the parser can finish {first} in two ways.");
        }
        return format!("the parser can finish either {first} or {second}.");
    }
    format!(
        "the parser can finish {} or go on with {}.",
        view.quoted_production(clash.loser),
        winner(view, table, clash)
    )
}

fn evidence(example: &Example) -> String {
    let [first, second] = example.forms.each_ref().map(|form| code(form));
    match example.kind {
        Kind::Ambiguity => format!("{first} can be parsed in two ways."),
        Kind::Lookahead => {
            format!("at the dot, one token of lookahead cannot tell {first} from {second}.")
        }
        Kind::Merge => format!(
            "LALR(1) merges the states for {first} and {second}. An LR(1) or IELR(1) parser has no such conflict."
        ),
    }
}

/// What the generated parser does.
fn outcome(view: GrammarView, parser: &LrParser, group: &ConflictGroup, clash: Clash) -> String {
    if view.source.host_code.as_ref().is_some_and(|it| it.is_glr) {
        return "The GLR parser tries both.".to_owned();
    }
    let items = parser.table.items();
    let taken = items.production(clash.winner);
    let action = match (group.kind, group.cause) {
        // Where nothing declares how conflicts are settled, the order of the text does not either.
        (ConflictKind::ReduceReduce, _) if !view.profile().has_precedence => {
            return "The parser cannot choose.".to_owned();
        }
        (ConflictKind::ReduceReduce, _) => {
            format!("picks {}, which comes first", view.quoted_production(taken))
        }
        _ if items.is_accepting(taken) => "accepts".to_owned(),
        (_, Cause::DanglingTail) => {
            let head = &view.grammar[taken].rhs;
            let owner = if items.dot(clash.winner) > 0 {
                view.quoted(head[0])
            } else {
                "construct".to_owned()
            };
            format!("shifts, so {} goes with the nearest {owner}", view.quoted(clash.token))
        }
        (_, Cause::NoPrecedence | Cause::NoAssociativity) => {
            "shifts, so it groups to the right".to_owned()
        }
        _ if parser.never_reduced.contains(&clash.loser) => {
            format!("shifts to go on with {}", winner(view, &parser.table, clash))
        }
        _ => format!(
            "shifts to go on with {}, and does not finish {}",
            winner(view, &parser.table, clash),
            view.quoted_production(clash.loser)
        ),
    };
    let is_dead = parser.never_reduced.contains(&clash.loser);
    let loss = if is_dead {
        format!(", and never uses {}", view.quoted_production(clash.loser))
    } else {
        String::new()
    };
    format!("The parser {action}{loss}.")
}

fn cause(view: GrammarView, group: &ConflictGroup, clash: Clash) -> Option<String> {
    let production = &view.grammar[group.at_fault];
    let operator =
        if group.at_fault == clash.loser { production.precedence } else { Some(clash.token) };
    Some(match group.cause {
        _ if view.source.is_mid_rule(production.lhs) => {
            "A mid-rule action makes the parser choose its alternative before it runs the action."
                .to_owned()
        }
        Cause::NoPrecedence => format!("{} has no precedence.", view.quoted(operator?)),
        Cause::NoAssociativity => {
            format!("{} has a precedence but no associativity.", view.quoted(operator?))
        }
        Cause::NullableNeighbours(production) => {
            format!(
                "Two parts that can be empty stand side by side in {}.",
                view.quoted_production(production)
            )
        }
        Cause::DanglingTail | Cause::Other => return None,
    })
}

/// How much of Bison's count these clashes stand for.
pub(crate) fn extent<'a>(table: &Table, clashes: impl Iterator<Item = &'a Clash>) -> String {
    let mut states: Vec<_> = clashes.filter_map(|clash| table.number(clash.state)).collect();
    let conflicts = count(states.len(), "conflict");
    states.sort_unstable();
    states.dedup();
    let noun = if states.len() == 1 { "state" } else { "states" };
    let numbers = list(states.iter().map(u32::to_string), 6);
    format!("{conflicts} in {noun} {numbers}")
}

pub(super) fn unexplained<'db>(view: GrammarView<'db>) -> impl Iterator<Item = &'db LrConflict> {
    let is_wanted = view.classes().iter().any(|class| class.is_lr());
    let parser = if is_wanted { view.parser() } else { None };
    let conflicts = parser.map_or(&[][..], |parser| &parser.conflicts);
    conflicts
        .iter()
        .take(limits::CONFLICTS_SHOWN)
        .filter(|conflict| conflict.example.get().is_none())
}

pub(super) fn find_examples(view: GrammarView, on_found: &mut dyn FnMut()) {
    if unexplained(view).next().is_none() {
        return;
    }
    let Some(mut finder) = ExampleFinder::new(view) else { return };
    for conflict in unexplained(view) {
        _ = conflict.example.set(finder.of_group(&conflict.finding));
        on_found();
    }
}
