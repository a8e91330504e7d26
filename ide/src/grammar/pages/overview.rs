//! A grammar's classes, example words and sets.

use grammar_analysis::{END, ParserClass, TokenSet, Words};
use model::wording::{capitalized, count};

use super::{ShownGrammar, TABLE};
use crate::grammar::pages;
use crate::grammar::properties::is_in_class;
use crate::grammar::reports::classes;
use crate::language::{Language, report};
use crate::page::{Cell, Tone};
use crate::sheet::{Filled, Sheet};
use crate::{Answer, db};

/// With more productions, the tables of the other classes take seconds.
const SMALL_GRAMMAR: usize = 150;
const MOST_MEMBERS: usize = 24;

pub(crate) fn show<'db>(subject: ShownGrammar<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let k = sheet.number("k", "Lookahead", 1)?.clamp(1, usize::from(u16::MAX));
    let language = Language::new(subject.def);
    let grammar = subject.spelling.grammar;
    let sizes = [
        count(subject.rules().count(), "rule"),
        count(subject.rules().map(|it| grammar.alternatives(it).len()).sum(), "alternative"),
        count(grammar.terminals.len() - 1, "token"),
    ];
    sheet.say(Tone::Faint, sizes.join(" · "));
    let verdicts: Vec<_> = if grammar.productions().len() <= SMALL_GRAMMAR {
        let all = classes::classes(subject.db, &language, k)?.verdicts;
        // For one token of lookahead, strong LL is LL.
        let shown = all.into_iter().filter(|it| it.class != ParserClass::StrongLl(1));
        let mut shown: Vec<_> = shown.map(|it| (it.class, it.answer)).collect();
        // Each family has only its least class, but a course begins with LR(0).
        if shown.iter().all(|it| it.0 != ParserClass::Lr(0)) {
            let at = shown.iter().position(|it| matches!(it.0, ParserClass::Slr(_))).unwrap_or(0);
            let class = ParserClass::Lr(0);
            shown.insert(at, (class, is_in_class(subject.db, subject.def, class)));
        }
        shown
    } else {
        let quick = [ParserClass::Ll(1), ParserClass::Slr(1), ParserClass::Lalr(1)];
        quick.map(|it| (it, is_in_class(subject.db, subject.def, it))).into()
    };
    sheet.table("Classes", &[], verdicts.into_iter().map(class_row).collect());
    pages::example_words(&language, sheet);
    sets(subject, k, sheet)
}

fn class_row((class, answer): (ParserClass, Answer)) -> Vec<Cell> {
    let [verdict, _] = answer.cells();
    let head = Cell::from(class.to_string()).setting("page", TABLE).setting("parser", class);
    vec![head, verdict, Cell::sentence(capitalized(answer.reason_for(class)))]
}

fn set(members: impl Iterator<Item = String>, separator: &str) -> Cell {
    let members: Vec<_> = members.collect();
    match members.len() {
        0 => Cell::from("∅").toned(Tone::Faint),
        1..=MOST_MEMBERS => members.join(separator).into(),
        all => {
            let shown = format!(
                "{} … {} more",
                members[..MOST_MEMBERS].join(separator),
                all - MOST_MEMBERS
            );
            Cell::from(shown).explained(members.join(separator))
        }
    }
}

fn sets(subject: ShownGrammar, k: usize, sheet: &mut Sheet) -> Filled {
    let spelling = subject.spelling;
    let facts = db::facts(subject.db, subject.def);
    let wide = (k > 1).then(|| db::sets_k(subject.db, subject.def, k).as_ref()).transpose();
    let wide =
        wide.map_err(|_| report::gave_up(&format!("The sets for k = {k} are too large.")))?;
    let tokens = |tokens: &TokenSet, is_nullable: bool| {
        let names =
            tokens.iter().filter(|&it| it != END).chain(tokens.contains(END).then_some(END));
        set(
            names.map(|it| spelling.name(it)).chain(is_nullable.then_some("ε")).map(str::to_owned),
            " ",
        )
    };
    let words = |words: &Words, may_end: bool| {
        set(
            words
                .iter()
                .map(|it| if may_end { spelling.lookahead(it, k) } else { spelling.word(it) }),
            ", ",
        )
    };
    let rules: Vec<_> = subject.rules().collect();
    let at_cursor = subject.alternative_at_cursor(sheet).map(|it| spelling.grammar[it].lhs);
    let focus = rules.iter().position(|&it| Some(it) == at_cursor);
    let columns = ["Rule", "FIRST", "FOLLOW"].map(str::to_owned).into();
    sheet.long_table("Sets", columns, rules.len(), focus, |wanted| {
        let rows = rules[wanted].iter().map(|&rule| {
            let [first, follow] = match wide {
                Some(sets) => [words(&sets.first[rule], false), words(&sets.follow[rule], true)],
                None => [
                    tokens(facts.sets.first(rule), facts.usefulness.is_nullable(rule)),
                    tokens(facts.sets.follow(rule), false),
                ],
            };
            vec![Cell::from(spelling.name(rule)).at(subject.home(rule)), first, follow]
        });
        rows.collect()
    });
    Ok(())
}
