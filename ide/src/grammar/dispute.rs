//! Says why a grammar is not in a class of parsers.

use grammar_analysis::ParserClass;
use grammar_analysis::classes::{Dispute, Objection};
use model::grammar::spelling::Spelling;
use model::wording::{LONGEST_FORM, code, list};
use salsa::Database;

use crate::db::{self, GrammarDef};

/// Why the grammar is not in `class`, as a clause that ends in a full stop.
pub(super) fn explain(
    db: &dyn Database,
    def: GrammarDef,
    class: ParserClass,
    parser: &db::ClassParser,
    dispute: &Dispute,
) -> String {
    let own = Spelling::with_aliases(def.model(db));
    // An LR parser's grammar also has the start rule that it adds.
    let spelling = Spelling { grammar: parser.parser.grammar().unwrap_or(own.grammar), ..own };
    let [at_fault, rival] =
        [dispute.at_fault, dispute.rival].map(|it| code(&spelling.alternative(it)));
    let situation = || {
        let read: Vec<_> = db::shortest_words(db, def)
            .word(own.grammar, &dispute.read)
            .take(LONGEST_FORM + 1)
            .collect();
        let place = if read.is_empty() {
            "at the start of the input".to_owned()
        } else {
            format!("after {}", code(&own.word(&read)))
        };
        let next = code(&own.lookahead(&dispute.lookaheads[0], class.k()));
        if class.k() == 0 { place } else { format!("{place}, with {next} next") }
    };
    let others =
        list(dispute.lookaheads.iter().skip(1).map(|it| code(&own.lookahead(it, class.k()))), 3);
    let also = if others.is_empty() || class.k() == 0 {
        String::new()
    } else {
        format!(" The same happens with {others}.")
    };
    match dispute.objection {
        Objection::Expansions => {
            format!("{}, the parser can expand {rival} or {at_fault}.{also}", situation())
        }
        Objection::ReduceReduce if rival == at_fault && own.operators.is_some() => {
            format!("{}, the parser can finish {rival} in two ways.{also}", situation())
        }
        Objection::ReduceReduce => {
            format!("{}, the parser can finish either {rival} or {at_fault}.{also}", situation())
        }
        Objection::ShiftReduce(dot) => {
            format!(
                "{}, the parser can finish {at_fault} or go on with {}.{also}",
                situation(),
                code(&spelling.item(dispute.rival, Some(dot)))
            )
        }
        Objection::Relations(one, other) => {
            let pair = &dispute.lookaheads[0];
            let [one, other] = [one, other].map(|it| {
                code(&format!("{} {} {}", own.name(pair[0]), it.sign(), own.name(pair[1])))
            });
            format!("{at_fault} gives {one}, but {rival} gives {other}.")
        }
        Objection::BeginsWithoutTerminal => format!("{at_fault} does not begin with a terminal."),
        Objection::IsEmpty => format!("{at_fault} is empty."),
        Objection::AdjacentNonterminals => format!("{at_fault} has two nonterminals side by side."),
    }
}
