//! Left recursion and LL(1) conflicts.

use grammar_analysis::ll1::{self, Explanation, Reason};
use grammar_analysis::recursion::Step;
use grammar_analysis::{END, ParserClass, ProductionId, TerminalId};
use model::diagnostic::{Code, Culprit, Diagnostic, Related};
use model::limits;
use model::location::Location;
use model::wording::{code, list};

use super::symbols::{along_loop, from_named_rule, spell_loop};
use super::{conflict_severity, operators, shown};
use crate::db::{self, LlConflict};
use crate::grammar::view::GrammarView;

const MOST_LINKS: usize = 40;

pub(super) fn covers(class: ParserClass) -> bool {
    matches!(class, ParserClass::Ll(1) | ParserClass::StrongLl(1))
}

pub(super) fn is_wanted(view: GrammarView) -> bool {
    view.classes().iter().copied().any(covers)
}

pub(super) fn left_recursion(view: GrammarView, found: &mut Vec<Diagnostic>) {
    let severity = conflict_severity(view);
    for steps in db::left_recursions(view.db, view.def) {
        let before = |step: &Step| &view.grammar[step.production].rhs[..step.position];
        let vanishing = list(steps.iter().flat_map(before).map(|&it| view.quoted(it)), 3);
        let since = if vanishing.is_empty() {
            vanishing
        } else {
            format!(", since {vanishing} can be empty")
        };
        let steps = &from_named_rule(view, steps);
        let name = view.quoted(view.grammar[steps[0].production].lhs);
        let message = format!(
            "{name} is left-recursive through {}{since}. A top-down parser would never finish.",
            spell_loop(view, steps)
        );
        found.push(along_loop(view, Code::LeftRecursion, steps, message).with_severity(severity));
    }
}

pub(super) fn check(view: GrammarView, found: &mut Vec<Diagnostic>) {
    let severity = conflict_severity(view);
    for conflict in shown(view, db::ll_conflicts(view.db, view.def), "LL(1) conflict", found) {
        let diagnostic = describe(view, conflict).with_severity(severity);
        // Each alternative inside an option has its own conflict with leaving the option out.
        let repeats = operators::is_exit(view, conflict.finding.later)
            && found
                .last()
                .is_some_and(|it| it.range == diagnostic.range && it.code == diagnostic.code);
        if !repeats {
            found.push(diagnostic);
        }
    }
}

/// The sentences on which tokens predict both alternatives.
fn overlap(view: GrammarView, conflict: &ll1::Conflict) -> String {
    let ll1::Conflict { earlier, later, first_first, first_follow, both_nullable } = conflict;
    let [first, second] = [earlier, later].map(|&it| view.quoted_production(it));
    let name = view.quoted(view.grammar[*later].lhs);
    let mut message = if operators::is_exit(view, *later) {
        operators::exit_conflict(view, conflict)
    } else if !first_first.is_empty() {
        format!(
            "LL(1) FIRST/FIRST conflict: {first} and {second} can both begin with {}.",
            view.tokens(first_first)
        )
    } else if *both_nullable {
        format!(
            "LL(1) FIRST/FIRST conflict: {first} and {second} can both be empty, before {}.",
            view.tokens(first_follow)
        )
    } else {
        let is_empty = view.usefulness().all_nullable(&view.grammar[*earlier].rhs);
        let (empty, other) = if is_empty { (first, second) } else { (second, first) };
        let tokens = view.tokens(first_follow);
        format!(
            "LL(1) FIRST/FOLLOW conflict: {empty} can be empty, and {tokens} can both follow {name} and begin {other}."
        )
    };
    if !first_first.is_empty() && !first_follow.is_empty() && !both_nullable {
        message +=
            &format!(" They also have a FIRST/FOLLOW conflict on {}.", view.tokens(first_follow));
    }
    message
}

fn describe(view: GrammarView, conflict: &LlConflict) -> Diagnostic {
    let ll1::Conflict { earlier, later, .. } = &conflict.finding;
    let is_exit = operators::is_exit(view, *later);
    let mut message = overlap(view, &conflict.finding);
    let other = Related::at(view.source.location(*earlier), "This is the other alternative.");
    let mut related = Vec::from_iter((!is_exit).then_some(other));
    if let Some(Some(Explanation { read, token, reasons })) = conflict.example.get() {
        let place = match view.facts().shortest.length(read) {
            Some(0) => "At the start of the input".to_owned(),
            _ => format!("After {}", code(&view.shortest_word(read))),
        };
        message +=
            &format!(" {place}, with {} next, the parser cannot choose.", view.tokens(&[*token]));
        let links = reasons
            .iter()
            .zip([earlier, later])
            .flat_map(|(reason, &it)| chain(view, it, *token, reason));
        for link in links.take(MOST_LINKS) {
            if !related.contains(&link) {
                related.push(link);
            }
        }
    }
    let diagnostic = Diagnostic::new(Code::LlConflict, view.source.focus(*later), message);
    let culprit = Culprit::Prediction { grammar: view.index, alternatives: [*earlier, *later] };
    Diagnostic { related, ..diagnostic.about(culprit) }
}

/// The rules that put `token` into the predict set of `production`, each at its place.
fn chain(
    view: GrammarView,
    production: ProductionId,
    token: TerminalId,
    reason: &Reason,
) -> Vec<Related> {
    let at_step = |step: &Step, note: String| {
        let file = view.source.rule_of(step.production).file;
        Related::at(Location { file, range: view.range_of(*step) }, note)
    };
    let lhs = |step: &Step| view.quoted(view.grammar[step.production].lhs);
    let symbol = |step: &Step| view.quoted(view.grammar[step.production].rhs[step.position]);
    let begins =
        |step: &Step| at_step(step, format!("{} can begin with {}.", lhs(step), symbol(step)));
    // An operator shows at a glance what it begins and ends with.
    let is_told = |step: &&Step| !view.model.is_invented(view.grammar[step.production].lhs);
    match reason {
        Reason::Begins(steps) => {
            let is_progress = |step: &&Step| {
                view.grammar[step.production].rhs[step.position]
                    != view.grammar[step.production].lhs.into()
            };
            steps.iter().filter(is_progress).filter(is_told).map(begins).collect()
        }
        Reason::Follows { uses, begins: steps } => {
            let told =
                uses.iter().enumerate().filter(|(at, step)| at + 1 == uses.len() || is_told(step));
            let follows = told.map(|(at, step)| {
                let note = match (at + 1 == uses.len(), token) {
                    (true, END) => {
                        format!("{} can end the start symbol {}.", symbol(step), lhs(step))
                    }
                    (true, _) => {
                        format!("{} can follow {} here.", view.quoted(token), symbol(step))
                    }
                    (false, _) => {
                        format!("What follows {} can follow {}.", lhs(step), symbol(step))
                    }
                };
                at_step(step, note)
            });
            let empty =
                Related::at(view.source.location(production), "This alternative can be empty.");
            let empty = (!operators::is_exit(view, production)).then_some(empty);
            empty
                .into_iter()
                .chain(follows)
                .chain(steps.iter().filter(is_told).map(begins))
                .collect()
        }
    }
}

pub(super) fn unexplained<'db>(view: GrammarView<'db>) -> impl Iterator<Item = &'db LlConflict> {
    let conflicts = if is_wanted(view) { &db::ll_conflicts(view.db, view.def)[..] } else { &[] };
    conflicts
        .iter()
        .take(limits::CONFLICTS_SHOWN)
        .filter(|conflict| conflict.example.get().is_none())
}

pub(super) fn find_examples(view: GrammarView, on_found: &mut dyn FnMut()) {
    for conflict in unexplained(view) {
        _ = conflict.example.set(ll1::explain(view.facts(), &conflict.finding));
        on_found();
    }
}
