//! A grammar at a glance: a picture, a verdict, its sets and some words.

use grammar_analysis::counterexample::Kind;
use grammar_analysis::{END, TokenSet, Words};
use model::wording::count;

use super::verdict::Verdict;
use super::{ShownGrammar, conflicts, example_words, railroad};
use crate::db;
use crate::language::{Language, report};
use crate::page::{Cell, Tone, View};
use crate::sheet::{Filled, Sheet};

const MOST_MEMBERS: usize = 24;

pub(super) fn show<'db>(shown: ShownGrammar<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let k = sheet.number("k", "Lookahead", 1)?.clamp(1, usize::from(u16::MAX));
    let conflict = sheet.has_pictures().then(|| conflicts::picture(shown, sheet)).flatten();
    if sheet.has_pictures() && conflict.is_none() {
        railroad::picture(shown, sheet);
    }
    let verdict = Verdict::new(shown, k);
    verdict.say(shown, conflict.as_ref().is_some_and(|it| it.kind == Kind::Ambiguity), sheet);
    if let Some(conflict) = conflict {
        sheet.add("", View::Buttons(vec![conflict.button]));
    }
    verdict.list(sheet);
    sets(shown, k, sheet)?;
    example_words(&Language::new(shown.def), sheet);
    let grammar = shown.spelling.grammar;
    let sizes = [
        count(shown.rules().count(), "rule"),
        count(shown.rules().map(|it| grammar.alternatives(it).len()).sum(), "alternative"),
        count(grammar.terminals.len() - 1, "token"),
    ];
    sheet.say(Tone::Faint, sizes.join(" · "));
    Ok(())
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
