//! Which classes a grammar is in, each with its least k.

use grammar_analysis::ParserClass;
use grammar_analysis::ParserClass::*;
use grammar_analysis::general::ChomskyType;
use salsa::Database;

use crate::grammar::properties::{Membership, least_class};
use crate::language::answer::Answer;
use crate::language::{Language, ReportError};

#[derive(Debug)]
pub struct ClassesReport {
    /// The narrowest type that all the rules fit.
    pub chomsky_type: ChomskyClass,
    /// Empty for a grammar that is not context-free.
    pub verdicts: Vec<ClassVerdict>,
}

#[derive(Clone, Copy, Debug)]
pub struct ChomskyClass {
    pub number: u8,
    pub name: &'static str,
}

impl From<ChomskyType> for ChomskyClass {
    fn from(chomsky_type: ChomskyType) -> Self {
        let (number, name) = match chomsky_type {
            ChomskyType::RightLinear => (3, "right-linear"),
            ChomskyType::ContextFree => (2, "context-free"),
            ChomskyType::ContextSensitive => (1, "context-sensitive"),
            ChomskyType::General => (0, "general"),
        };
        ChomskyClass { number, name }
    }
}

#[derive(Debug)]
pub struct ClassVerdict {
    pub family: &'static str,
    /// The class with the least k that holds, or else the last that was tried.
    pub class: ParserClass,
    pub answer: Answer,
}

pub(crate) fn classes<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    largest_k: usize,
) -> Result<ClassesReport, ReportError> {
    if let Some(chomsky_type) = language.chomsky_type(db) {
        return Ok(ClassesReport { chomsky_type: chomsky_type.into(), verdicts: Vec::new() });
    }
    let def = language.require_grammar(db)?;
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
        let Membership { class, answer } = least_class(db, def, classes)?;
        Some(ClassVerdict { family, class, answer })
    });
    let chomsky_type = def.model(db).grammar.chomsky_type().into();
    Ok(ClassesReport { chomsky_type, verdicts: verdicts.collect() })
}
