//! The properties of a context-free grammar, each with its evidence.

use grammar_analysis::counterexample::{Explainer, Kind};
use grammar_analysis::lr;
use grammar_analysis::parsing::{TreeCount, earley};
use grammar_analysis::recursion;
use grammar_analysis::words::{Enumerator, pumping_rule};
use grammar_analysis::{Budget, END, GaveUp, ParserClass, Production, ProductionId, Symbol, Word};
use model::grammar::spelling::Spelling;
use model::limits;
use model::wording::code;
use rustc_hash::FxHashSet;
use salsa::Database;

use super::dispute;
use crate::db::{self, GrammarDef, with_budget};
use crate::language::answer::Answer;
use crate::language::{Language, Obstacle, Property};

/// A word that is quoted as evidence is cut after this many tokens.
const LONGEST_WITNESS: usize = 50;
/// The search for an ambiguity looks at this many groups of conflicts.
const MOST_CONFLICTS: usize = 40;

/// Decides `property` for any language that has a grammar.
pub(crate) fn decide<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    property: Property,
) -> Result<Answer, Obstacle> {
    match property {
        Property::Class(class) => Ok(is_in_class(db, language.context_free(db)?, class)),
        _ if property.applies_to_grammars() => {
            Ok(context_free_has(db, language.context_free(db)?, property))
        }
        _ => Err(Obstacle::WrongKind),
    }
}

pub(super) fn is_in_class(db: &dyn Database, def: GrammarDef, class: ParserClass) -> Answer {
    let is_top_down = matches!(class, ParserClass::Ll(_) | ParserClass::StrongLl(_));
    if let Some(production) = is_top_down.then(|| left_recursive_alternative(db, def)).flatten() {
        let written = code(&Spelling::with_aliases(def.model(db)).alternative(production));
        return Answer::No(format!(
            "It is not {class}: {written} is left-recursive, so no lookahead is enough."
        ));
    }
    let def = db::for_class(db, def, class);
    let Ok(parser) = db::class_parser(db, def, class) else {
        return Answer::gave_up(&format!("Building the {class} table"));
    };
    match parser.disputes.first() {
        Some(dispute) => Answer::No(format!(
            "It is not {class}: {}",
            dispute::explain(db, def, class, parser, dispute)
        )),
        None if parser.parser.relies_on_precedence() => {
            Answer::Yes(format!("It is {class}, with the help of its precedences."))
        }
        None => Answer::Yes(format!("It is {class}.")),
    }
}

pub(super) struct Membership {
    pub class: ParserClass,
    pub answer: Answer,
}

/// The first of `classes` that the grammar is not known to be outside of, or else the last.
pub(super) fn least_class(
    db: &dyn Database,
    def: GrammarDef,
    classes: impl IntoIterator<Item = ParserClass>,
) -> Option<Membership> {
    let mut last = None;
    for class in classes {
        let answer = is_in_class(db, def, class);
        let is_settled = !matches!(answer, Answer::No(_));
        last = Some(Membership { class, answer });
        if is_settled {
            break;
        }
    }
    last
}

/// One that some word needs. Useless rules are no part of any table.
pub(crate) fn left_recursive_alternative(
    db: &dyn Database,
    def: GrammarDef,
) -> Option<ProductionId> {
    let loops = recursion::useful_left_recursions(&def.model(db).grammar, db::usefulness(db, def));
    Some(loops.first()?[0].production)
}

#[salsa::tracked(returns(clone))]
fn context_free_has<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    property: Property,
) -> Answer {
    let facts = db::facts(db, def);
    let spelling = Spelling::of(def.model(db));
    let grammar = facts.grammar;
    let start = [facts.grammar.entries[0].symbol];
    // The normal forms allow an ε-rule only for a start symbol that no right side uses.
    let may_vanish = |it: &Production| {
        grammar.start_symbols().any(|start| start == it.lhs)
            && grammar.productions().iter().all(|other| !other.rhs.contains(&it.lhs.into()))
    };
    let every = |test: &dyn Fn(&Production) -> bool, fault: &str| {
        let offender = grammar.productions().position(|it| !test(it));
        match offender {
            Some(it) => Answer::No(format!("{} {fault}.", code(&spelling.production(it)))),
            None => Answer::Yes(format!("It is {property}.")),
        }
    };
    match property {
        Property::Cnf => {
            let fits = |it: &Production| match it.rhs[..] {
                [] => may_vanish(it),
                [Symbol::Terminal(_)] | [Symbol::Nonterminal(_), Symbol::Nonterminal(_)] => true,
                _ => false,
            };
            match every(&fits, "is not of that form") {
                Answer::Yes(_) => Answer::Yes("It is in Chomsky normal form.".to_owned()),
                no => no,
            }
        }
        Property::Reduced => every(&|it| facts.usefulness.is_useful_production(it), "is useless"),
        Property::RightLinear => every(
            &|it| it.rhs.iter().rev().skip(1).all(|it| it.terminal().is_some()),
            "has a nonterminal before its end",
        ),
        Property::ContextFree => Answer::Yes("Every left side is one nonterminal.".to_owned()),
        Property::ContextSensitive => every(&|it| !it.rhs.is_empty() || may_vanish(it), "shortens"),
        Property::LeftRecursive => match db::left_recursions(db, def).first() {
            Some(steps) => Answer::Yes(format!(
                "{} is left-recursive.",
                code(&spelling.production(steps[0].production))
            )),
            None => Answer::No("No rule is left-recursive.".to_owned()),
        },
        Property::Empty if facts.shortest.length(&start).is_none() => {
            Answer::Yes("The start symbol derives no word.".to_owned())
        }
        Property::Empty => {
            let word: Word = facts.shortest.word(grammar, &start).take(LONGEST_WITNESS).collect();
            Answer::No(format!("It derives {}.", code(&spelling.word(&word))))
        }
        Property::Finite => match pumping_rule(grammar, facts.usefulness, facts.sets) {
            Some(rule) => Answer::No(format!(
                "{} derives itself with tokens around it.",
                code(spelling.name(rule))
            )),
            None => Answer::Yes("No rule derives itself with tokens around it.".to_owned()),
        },
        Property::Universal => {
            with_budget(db, limits::WORDS, |budget| universality(db, def, budget))
        }
        _ => ambiguity(db, def),
    }
}

fn universality(db: &dyn Database, def: GrammarDef, budget: &mut Budget) -> Answer {
    let spelling = Spelling::of(def.model(db));
    let mut enumerator = Enumerator::new(spelling.grammar, db::usefulness(db, def), usize::MAX);
    let mut all = vec![Word::new()];
    let alphabet: Vec<_> = spelling.grammar.terminals.indices().filter(|&it| it != END).collect();
    while !all.is_empty() {
        let length = enumerator.length();
        let cost = all.len() * alphabet.len() * (1 + length / 4);
        let next = enumerator.next_length(budget);
        let Ok(words) = next.and_then(|words| budget.spend(cost).map(|()| words)) else {
            return Answer::Unknown(format!(
                "Every word of fewer than {length} tokens is in the language. Longer ones were not tried."
            ));
        };
        let words: FxHashSet<_> = words.into_iter().flatten().collect();
        if let Some(missing) = all.iter().find(|it| !words.contains(*it)) {
            return Answer::No(format!("It does not derive {}.", code(&spelling.word(missing))));
        }
        all = all
            .iter()
            .flat_map(|word| alphabet.iter().map(|&it| [&word[..], &[it]].concat()))
            .collect();
    }
    Answer::Yes("Its alphabet is empty.".to_owned())
}

/// Whether the rules are ambiguous. Precedence declarations are ignored.
fn ambiguity(db: &dyn Database, def: GrammarDef) -> Answer {
    let proof = |class| {
        let parser = db::class_parser(db, db::for_class(db, def, class), class).as_ref().ok()?;
        let is_deterministic = parser.disputes.is_empty() && !parser.parser.relies_on_precedence();
        is_deterministic.then(|| Answer::No(format!("It is {class}, so every word has one tree.")))
    };
    if let Some(proof) = proof(ParserClass::Lalr(1)) {
        return proof;
    }
    let facts = db::facts(db, def);
    let spelling = Spelling::of(def.model(db));
    let mut enumerator = Enumerator::new(facts.grammar, facts.usefulness, usize::MAX);
    let mut checked = 0;
    let search = with_budget(db, limits::WORDS, |budget| {
        while let Some(words) = enumerator.next_length(budget)? {
            for word in words {
                let Ok(mut forest) = earley(facts.grammar, facts.usefulness, &word, budget)? else {
                    continue;
                };
                if forest.count(budget)? != TreeCount::Exactly(1) {
                    return Ok(Answer::Yes(format!(
                        "{} is a shortest word with two trees.",
                        code(&spelling.word(&word))
                    )));
                }
            }
            checked += 1;
        }
        Ok::<_, GaveUp>(Answer::No("Each of its finitely many words has one tree.".to_owned()))
    });
    let fallback =
        || conflict_ambiguity(db, def).or_else(|| (1..=3).find_map(|k| proof(ParserClass::Lr(k))));
    let unknown = || {
        Answer::Unknown(format!(
            "No word of fewer than {checked} tokens has two trees. Longer ones were not tried."
        ))
    };
    search.ok().or_else(fallback).unwrap_or_else(unknown)
}

/// In a large grammar, an ambiguous word may be too long to reach by listing words. The LR
/// conflicts lead straight to one.
fn conflict_ambiguity(db: &dyn Database, def: GrammarDef) -> Option<Answer> {
    let def = db::for_class(db, def, ParserClass::Lalr(1));
    let facts = db::facts(db, def);
    let spelling = Spelling::of(def.model(db));
    let mut plain = facts.grammar.clone();
    plain.terminals.iter_mut().for_each(|it| it.precedence = None);
    let table = with_budget(db, limits::LR_TABLE, |budget| {
        lr::Table::new(
            &plain,
            facts.usefulness,
            ParserClass::Lalr(1),
            lr::Options::default(),
            budget,
        )
    })
    .ok()?;
    let mut explainer = Explainer::new(facts, &table);

    lr::group_conflicts(&table, facts.usefulness).iter().take(MOST_CONFLICTS).find_map(|group| {
        let example = with_budget(db, limits::CONTEXT, |budget| {
            explainer.explain(group, limits::AMBIGUITY_MOST, budget)
        });
        let (before, after) =
            example.ok().filter(|it| it.kind == Kind::Ambiguity)?.derivations[0].leaves();
        let word: Word = facts
            .shortest
            .word(facts.grammar, &[before, after].concat())
            .filter(|&it| it != END)
            .take(LONGEST_WITNESS)
            .collect();
        Some(Answer::Yes(format!(
            "As part of a word, {} has two trees.",
            code(&spelling.word(&word))
        )))
    })
}
