//! What can follow `is`, with evidence in terms of runs and not of the automaton's grammar.

use grammar_analysis::GaveUp;
use grammar_analysis::words::pumping_rule;
use model::kinds::pushdown::print;
use model::wording::{LONGEST_FORM, code, sentence};
use salsa::Database;

use super::{PushdownDef, competitions, diagnostics, grammar, uses};
use crate::grammar::pages::pumping;
use crate::language::Property;
use crate::{Answer, db};

type Decide = for<'db> fn(&'db dyn Database, PushdownDef<'db>) -> Answer;

pub(super) const ALL: [(Property, Decide); 3] = [
    (Property::Deterministic, determinism),
    (Property::Empty, emptiness),
    (Property::Finite, finiteness),
];

pub(super) fn determinism<'db>(db: &'db dyn Database, def: PushdownDef<'db>) -> Answer {
    let automaton = def.model(db);
    match (automaton.starts.len(), competitions(db, def).as_deref()) {
        (starts @ 2.., _) => Answer::No(format!("It has {starts} start states.")),
        (_, Err(GaveUp)) => Answer::gave_up("The search for competing transitions"),
        (_, Ok([])) => Answer::Yes("No two transitions apply at once.".to_owned()),
        (_, Ok([pair, ..])) => {
            let [earlier, later] =
                [pair.earlier, pair.later].map(|it| code(&print::transition(automaton, it)));
            let situation = diagnostics::situation(automaton, *pair);
            Answer::No(format!("{situation}, both {earlier} and {later} apply."))
        }
    }
}

fn emptiness<'db>(db: &'db dyn Database, def: PushdownDef<'db>) -> Answer {
    let Ok(rules) = grammar(db, def) else { return Answer::gave_up("Converting it to a grammar") };
    let facts = db::facts(db, rules);
    let start = [facts.grammar.entries[0].symbol];
    if facts.shortest.length(&start).is_none() {
        let why = uses(db, def).as_ref().map(|it| diagnostics::why_empty(def.model(db), it));
        return Answer::Yes(format!("It accepts no word: {}.", why.unwrap_or("no run accepts")));
    }
    let word = facts.shortest.word(facts.grammar, &start).map(|it| facts.grammar.name(it));
    Answer::No(format!("It accepts {}.", code(&sentence(word, LONGEST_FORM))))
}

fn finiteness<'db>(db: &'db dyn Database, def: PushdownDef<'db>) -> Answer {
    let Ok(rules) = grammar(db, def) else { return Answer::gave_up("Converting it to a grammar") };
    let facts = db::facts(db, rules);
    if pumping_rule(facts.grammar, facts.usefulness, facts.sets).is_none() {
        return Answer::Yes("No part of an accepting run can repeat and read more.".to_owned());
    }
    let vaguely = || "A part of an accepting run can repeat and read more.".to_owned();
    Answer::No(pumping::witness(db, rules).unwrap_or_else(vaguely))
}
