//! Which classes a grammar is in: one sentence, and the reason for each class.

use grammar_analysis::ParserClass;
use grammar_analysis::ParserClass::*;
use grammar_analysis::counterexample::Kind;
use model::limits;
use model::wording::capitalized;
use salsa::Database;

use super::{ShownGrammar, TABLE};
use crate::Answer;
use crate::db::{self, GrammarDef};
use crate::grammar::example_finder::ExampleFinder;
use crate::grammar::properties::{Membership, least_class, left_recursive_alternative};
use crate::page::{Cell, Tone};
use crate::sheet::Sheet;

/// With more productions, the tables of the other classes take seconds.
const SMALL_GRAMMAR: usize = 150;
/// The search for an ambiguity looks at this many groups of conflicts.
const MOST_SEARCHED: usize = 8;

impl Membership {
    /// Of the classes that hold, the least is named. Precedences settle the conflicts of almost
    /// any table, and are written for LALR(1).
    fn rank(&self) -> (bool, bool, usize) {
        let needs_help = !self.answer.reason_for(self.class).is_empty();
        (needs_help, needs_help && self.class != Lalr(1), self.class.k())
    }
}

/// A part of the sentence, which follows "is".
struct Clause {
    text: String,
    /// `None` if it is undecided.
    holds: Option<bool>,
}

pub(super) struct Verdict(Vec<Membership>);

impl Verdict {
    /// Of each family, the class with the least k that holds, or else the last that was tried.
    pub fn new(shown: ShownGrammar, k: usize) -> Self {
        let up_to_k = |family: fn(usize) -> ParserClass| (1..=k).map(family).collect::<Vec<_>>();
        let families = match shown.spelling.grammar.productions().len() > SMALL_GRAMMAR {
            true => vec![vec![Ll(1)], vec![Slr(1)], vec![Lalr(1)]],
            false => vec![
                vec![Simple],
                up_to_k(StrongLl),
                up_to_k(Ll),
                vec![Lr(0)],
                up_to_k(Slr),
                up_to_k(Lalr),
                vec![Ielr],
                up_to_k(Lr),
                vec![OperatorPrecedence],
            ],
        };
        let least = families.into_iter().filter_map(|it| least_class(shown.db, shown.def, it));
        // For one token of lookahead, strong LL is LL.
        Verdict(least.filter(|it| it.class != StrongLl(1)).collect())
    }

    /// `is_ambiguous` if the page has already shown that.
    pub fn say(&self, shown: ShownGrammar, is_ambiguous: bool, sheet: &mut Sheet) {
        let bottom_up = self.clause(|class| class.is_lr() && class != Ielr);
        if bottom_up.holds != Some(true) && (is_ambiguous || has_ambiguity(shown.db, shown.def)) {
            return sheet
                .say(Tone::Plain, "The grammar is ambiguous, so it is in no LL or LR class.");
        }
        let mut top_down = self.clause(|class| matches!(class, Ll(_)));
        if left_recursive_alternative(shown.db, shown.def).is_some() {
            top_down.text = "left-recursive, so not LL(k) for any k".to_owned();
        }
        let joint = match (bottom_up.holds, top_down.holds) {
            (Some(true), Some(true)) => " and",
            (Some(true), _) | (_, Some(true)) => ", but",
            _ => ", and",
        };
        let is_decided = bottom_up.holds.and(top_down.holds).is_some();
        let tone = if is_decided { Tone::Plain } else { Tone::Doubt };
        sheet.say(tone, format!("The grammar is {}{joint} {}.", bottom_up.text, top_down.text));
    }

    /// The narrowest class that it is in, or else the widest that was tried.
    fn clause(&self, is_meant: fn(ParserClass) -> bool) -> Clause {
        let mut meant = self.0.iter().filter(|it| is_meant(it.class));
        let holding = meant.clone().filter(|it| matches!(it.answer, Answer::Yes(_)));
        let telling = holding.min_by_key(|it| it.rank()).or(meant.next_back());
        let Membership { class, answer } = telling.expect("a class of each sort is decided");
        let (text, holds) = match answer {
            Answer::Yes(_) => {
                let help = answer.reason_for(*class).trim_end_matches('.');
                (format!("{class} {help}").trim_end().to_owned(), Some(true))
            }
            Answer::No(_) => (format!("not {class}"), Some(false)),
            Answer::Unknown(_) => (format!("too large to tell whether it is {class}"), None),
        };
        Clause { text, holds }
    }

    pub fn list(self, sheet: &mut Sheet) {
        let row = |Membership { class, answer }| {
            let [verdict, _] = answer.cells();
            let head =
                Cell::from(class.to_string()).setting("page", TABLE).setting("parser", class);
            vec![head, verdict, Cell::sentence(capitalized(answer.reason_for(class)))]
        };
        sheet.table("Classes", &[], self.0.into_iter().map(row).collect());
        sheet.fold();
    }
}

/// Whether one of the first LALR(1) conflicts shows an input with two trees.
#[salsa::tracked(returns(copy))]
fn has_ambiguity<'db>(db: &'db dyn Database, def: GrammarDef<'db>) -> bool {
    let def = db::for_class(db, def, Lalr(1));
    let Ok(parser) = db::lr_parser(db, def, Lalr(1)) else { return false };
    let mut finder = ExampleFinder::of_parser(db, def, parser);
    parser.conflicts.iter().take(MOST_SEARCHED).any(|conflict| {
        let example = finder.search(&conflict.finding, limits::AMBIGUITY_MOST);
        example.is_ok_and(|it| it.kind == Kind::Ambiguity)
    })
}
