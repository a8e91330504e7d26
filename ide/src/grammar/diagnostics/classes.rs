//! Conflicts of the classes that have no module of their own: all but LL(1) and the main LR parser.

use grammar_analysis::ParserClass;
use grammar_analysis::classes::Objection;
use grammar_analysis::counterexample::Kind;
use model::diagnostic::{Code, Culprit, Diagnostic};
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
        // No lookahead helps against an ambiguity, and what one token cannot settle, none cannot.
        let narrow = class.is_lr().then(|| view.parser()).flatten();
        diagnostic.example = narrow.and_then(|narrow| {
            let mut examples =
                narrow.conflicts.iter().filter_map(|it| it.example.get()?.as_ref().ok());
            let same = examples.find(|it| {
                (it.clash.loser, narrow.table.items().production(it.clash.winner))
                    == (dispute.at_fault, dispute.rival)
            })?;
            Some(Box::new(example::describe(view, &narrow.table, same))).filter(|it| {
                it.kind == Kind::Ambiguity || it.kind == Kind::Lookahead && class.k() <= 1
            })
        });
        found.push(
            diagnostic
                .about(Culprit::Alternative { grammar: view.index, production: dispute.at_fault }),
        );
    }
}

pub(super) fn too_large(view: GrammarView, class: ParserClass) -> Diagnostic {
    let message = format!(
        "The {class} table is too large to build, so its conflicts were not checked. {}",
        limits::ADVICE
    );
    Diagnostic::new(Code::LimitExceeded, view.source.heading.anchor, message)
}
