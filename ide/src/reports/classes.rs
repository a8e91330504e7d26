//! Which classes a grammar is in, each with its least k.

use grammar_analysis::ParserClass::{self, *};
use grammar_analysis::general::ChomskyType;
use salsa::Database;

use crate::assertions::{Answer, is_in_class};
use crate::language::Language;

#[derive(Debug)]
pub struct ClassesReport {
    /// Chomsky's number for the narrowest type of the rules, and its name.
    pub chomsky_type: (u8, &'static str),
    /// None for a grammar that is not context-free.
    pub verdicts: Vec<ClassVerdict>,
}

#[derive(Debug)]
pub struct ClassVerdict {
    pub family: &'static str,
    /// The least that holds, or else the last that was tried.
    pub class: ParserClass,
    pub answer: Answer,
}

pub(crate) fn classes<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    largest_k: usize,
) -> ClassesReport {
    let def = language.context_free(db).ok();
    let chomsky_type = match language {
        Language::General(grammar) => Some(grammar.chomsky_type()),
        _ => def.map(|def| def.model(db).grammar.chomsky_type()),
    };
    let up_to = |family: fn(usize) -> ParserClass, least: usize| {
        (least..=largest_k).map(family).collect::<Vec<_>>()
    };
    let families = [
        ("simple", vec![Simple]),
        ("SLL", up_to(StrongLl, 1)),
        ("LL", up_to(Ll, 1)),
        ("SLR", up_to(Slr, 1)),
        ("LALR", up_to(Lalr, 1)),
        ("IELR", vec![Ielr]),
        ("LR", up_to(Lr, 0)),
        ("operator-precedence", vec![OperatorPrecedence]),
    ];
    let verdicts = families.into_iter().filter_map(|(family, classes)| {
        let mut last = None;
        for class in classes {
            if !matches!(
                last.insert(ClassVerdict { family, class, answer: is_in_class(db, def?, class) })
                    .answer,
                Answer::No(_)
            ) {
                break;
            }
        }
        last
    });
    let chomsky_type = match chomsky_type {
        Some(ChomskyType::RightLinear) => (3, "right-linear"),
        Some(ChomskyType::ContextFree) => (2, "context-free"),
        Some(ChomskyType::ContextSensitive) => (1, "context-sensitive"),
        Some(ChomskyType::General) | None => (0, "general"),
    };
    ClassesReport { chomsky_type, verdicts: verdicts.collect() }
}
