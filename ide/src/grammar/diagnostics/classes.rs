//! Conflicts of the classes that have no module of their own: all but LL(1) and the main LR parser.

use grammar_analysis::ParserClass;
use grammar_analysis::classes::{Dispute, Objection};
use grammar_analysis::counterexample::Kind;
use model::diagnostic::{Code, Culprit, Diagnostic, Example};
use model::limits;
use model::location::Location;

use super::{conflict_severity, shown};
use crate::db;
use crate::grammar::view::GrammarView;
use crate::grammar::{dispute, example};

pub(super) fn check(view: GrammarView, class: ParserClass, found: &mut Vec<Diagnostic>) {
    let view = view.for_class(class);
    let focus =
        |it| if class.is_lr() { view.focus_of_reduction(it) } else { view.source.focus(it) };
    let Ok(parser) = db::class_parser(view.db, view.def, class) else {
        return found.push(too_large(view, class));
    };
    for dispute in shown(view, &parser.disputes, &format!("{class} conflict"), found) {
        let (code, lead) = match dispute.objection {
            Objection::ShiftReduce(_) => {
                (Code::ShiftReduceConflict, format!("{class} shift/reduce conflict"))
            }
            Objection::ReduceReduce => {
                (Code::ReduceReduceConflict, format!("{class} reduce/reduce conflict"))
            }
            _ if class == ParserClass::Simple => {
                (Code::LlConflict, "The grammar is not simple".to_owned())
            }
            Objection::Expansions => (Code::LlConflict, format!("{class} conflict")),
            _ => (Code::PrecedenceConflict, "This is no operator-precedence grammar".to_owned()),
        };
        let message =
            format!("{lead}: {}", dispute::explain(view.db, view.def, class, parser, dispute));
        let mut diagnostic = Diagnostic::new(code, focus(dispute.at_fault), message)
            .with_severity(conflict_severity(view));
        if dispute.rival != dispute.at_fault && dispute.rival < view.grammar.productions().len() {
            diagnostic = diagnostic.with_related_at(
                Location { range: focus(dispute.rival), ..view.source.location(dispute.rival) },
                "It competes with this alternative.",
            );
        }
        diagnostic.example = borrowed_example(view, class, dispute).map(Box::new);
        let grammar = view.index;
        let culprit = match dispute.objection {
            Objection::Expansions => {
                Culprit::Prediction { grammar, alternatives: [dispute.rival, dispute.at_fault] }
            }
            _ => Culprit::Alternative { grammar, production: dispute.at_fault },
        };
        found.push(diagnostic.about(culprit));
    }
}

/// The example that the main LR parser has for the same conflict, if it holds for `class` too.
fn borrowed_example(view: GrammarView, class: ParserClass, dispute: &Dispute) -> Option<Example> {
    if !class.is_lr() {
        return None;
    }
    let parser = view.parser()?;
    let mut examples = parser.conflicts.iter().filter_map(|it| it.example.get()?.as_ref().ok());
    let same = examples.find(|example| {
        example.clash.loser == dispute.at_fault
            && parser.table.items().production(example.clash.winner) == dispute.rival
    })?;
    let example = example::describe(view, &parser.table, same);
    // An ambiguity defeats any lookahead. Inputs that one token cannot tell apart defeat k ≤ 1.
    let holds =
        example.kind == Kind::Ambiguity || example.kind == Kind::Lookahead && class.k() <= 1;
    holds.then_some(example)
}

pub(super) fn too_large(view: GrammarView, class: ParserClass) -> Diagnostic {
    let message = format!(
        "The {class} table is too large to build, so its conflicts were not checked. {}",
        limits::ADVICE
    );
    Diagnostic::new(Code::LimitExceeded, view.source.heading.anchor, message)
}
