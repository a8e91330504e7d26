//! A grammar's classes, example words and sets.

use grammar_analysis::{END, ParserClass, TokenSet, Words};
use model::wording::{capitalized, count};

use super::{ShownGrammar, TABLE, example_words};
use crate::grammar::properties::is_in_class;
use crate::grammar::reports::classes;
use crate::language::{Language, report};
use crate::page::{Cell, Tone};
use crate::sheet::{Filled, Sheet};
use crate::{Answer, ReportError, db};

/// With more productions, the tables of the other classes take seconds.
const SMALL_GRAMMAR: usize = 150;
const MOST_MEMBERS: usize = 24;

pub(super) fn show<'db>(shown: ShownGrammar<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let k = sheet.number("k", "Lookahead", 1)?.clamp(1, usize::from(u16::MAX));
    let language = Language::new(shown.def);
    let grammar = shown.spelling.grammar;
    let sizes = [
        count(shown.rules().count(), "rule"),
        count(shown.rules().map(|it| grammar.alternatives(it).len()).sum(), "alternative"),
        count(grammar.terminals.len() - 1, "token"),
    ];
    sheet.say(Tone::Faint, sizes.join(" · "));
    let verdicts = verdicts(shown, &language, k)?;
    sheet.table("Classes", &[], verdicts.into_iter().map(class_row).collect());
    example_words(&language, sheet);
    sets(shown, k, sheet)
}

struct Membership {
    class: ParserClass,
    answer: Answer,
}

fn verdicts<'db>(
    shown: ShownGrammar<'db>,
    language: &Language<'db>,
    k: usize,
) -> Result<Vec<Membership>, ReportError> {
    let decide = |class| Membership { class, answer: is_in_class(shown.db, shown.def, class) };
    if shown.spelling.grammar.productions().len() > SMALL_GRAMMAR {
        let quick = [ParserClass::Ll(1), ParserClass::Slr(1), ParserClass::Lalr(1)];
        return Ok(quick.map(decide).into());
    }
    let all = classes::classes(shown.db, language, k)?.verdicts;
    // For one token of lookahead, strong LL is LL.
    let distinct = all.into_iter().filter(|it| it.class != ParserClass::StrongLl(1));
    let mut verdicts: Vec<_> =
        distinct.map(|it| Membership { class: it.class, answer: it.answer }).collect();
    // Each family has only its least class, but LR(0) is where teaching begins, so it is always listed.
    if verdicts.iter().all(|it| it.class != ParserClass::Lr(0)) {
        let at = verdicts.iter().position(|it| matches!(it.class, ParserClass::Slr(_)));
        verdicts.insert(at.unwrap_or(0), decide(ParserClass::Lr(0)));
    }
    Ok(verdicts)
}

fn class_row(Membership { class, answer }: Membership) -> Vec<Cell> {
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
            let first = members[..MOST_MEMBERS].join(separator);
            let text = format!("{first} … {} more", all - MOST_MEMBERS);
            Cell::from(text).explained(members.join(separator))
        }
    }
}

fn sets(shown: ShownGrammar, k: usize, sheet: &mut Sheet) -> Filled {
    let spelling = shown.spelling;
    let facts = db::facts(shown.db, shown.def);
    let wide = (k > 1).then(|| db::sets_k(shown.db, shown.def, k).as_ref()).transpose();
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
        let spelt = words
            .iter()
            .map(|it| if may_end { spelling.lookahead(it, k) } else { spelling.word(it) });
        set(spelt, ", ")
    };
    let rules: Vec<_> = shown.rules().collect();
    let at_cursor = shown.alternative_at_cursor(sheet).map(|it| spelling.grammar[it].lhs);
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
            vec![Cell::from(spelling.name(rule)).at(shown.home(rule)), first, follow]
        });
        rows.collect()
    });
    Ok(())
}
