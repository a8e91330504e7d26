//! Words that satisfy or break a sentence, with the values of its variables that show why.

use automata::LetterId;
use automata::finite::Comparison;
use automata::logic::{Sentence, Sort, VariableId, Witness};
use grammar_analysis::GaveUp;
use grammar_syntax::TextSize;
use model::limits;
use model::wording::{LONGEST_FORM, code, count, list, markdown_code, sentence};
use model::words::{Tokenized, foreign, split};
use salsa::Database;

use super::limits::COMPILATION;
use super::{SentenceDef, SentenceView, TOO_LARGE, compiled, first_order};
use crate::db::with_budget;
use crate::page::{Cell, Tone};
use crate::sheet::{PLAYGROUND, Sheet};
use crate::{Answer, Hover, NameKind};

const MOST_VALUES: usize = 20;

#[salsa::tracked]
fn witness<'db>(
    db: &'db dyn Database,
    def: SentenceDef<'db>,
    word: Vec<LetterId>,
) -> Result<Witness, GaveUp> {
    with_budget(db, COMPILATION, |budget| def.model(db).witness(&word, budget))
}

/// A shortest word that satisfies the sentence, or one that breaks it.
#[salsa::tracked]
fn shortest<'db>(
    db: &'db dyn Database,
    def: SentenceDef<'db>,
    satisfies: bool,
) -> Result<Option<Vec<LetterId>>, GaveUp> {
    let automaton = compiled(db, def)?.model(db);
    let search = with_budget(db, COMPILATION, |budget| {
        if satisfies { automaton.emptiness(budget) } else { automaton.universality(budget) }
    });
    match search {
        Comparison::Holds => Ok(None),
        Comparison::Fails { word, .. } => {
            Ok(word.iter().map(|name| automaton.letters.position(|it| it == name)).collect())
        }
        Comparison::GaveUp { .. } => Err(GaveUp),
    }
}

fn spell(model: &Sentence, word: &[LetterId], most: usize) -> String {
    sentence(word.iter().map(|&letter| model.letters[letter].as_str()), most)
}

fn read<'a>(model: &Sentence, text: &'a str) -> Result<Vec<LetterId>, &'a str> {
    let Tokenized { tokens: word, unknown: rest } =
        split(text, model.letters.iter().map(|it| it.as_str()).zip(model.letters.indices()));
    rest.map_or(Ok(word), Err)
}

/// As in `x = 2` and `X = {1, 3}`, each set off by `quote`. Empty if there are none to give.
fn values<'db>(
    db: &'db dyn Database,
    def: SentenceDef<'db>,
    word: &[LetterId],
    quote: fn(&str) -> String,
) -> String {
    let values = witness(db, def, word.to_vec()).iter().flat_map(|witness| &witness.values);
    let equations = values.map(|(variable, positions)| {
        let variable = &def.model(db).variables[*variable];
        let mut numbers: Vec<_> =
            positions.iter().take(MOST_VALUES).map(|at| (at + 1).to_string()).collect();
        numbers.extend((positions.len() > MOST_VALUES).then(|| "…".to_owned()));
        let numbers = numbers.join(", ");
        let value = if variable.sort == Sort::Set { format!("{{{numbers}}}") } else { numbers };
        quote(&format!("{} = {value}", variable.name))
    });
    list(equations, MOST_VALUES)
}

/// The end of a sentence that gives the values, if there are any.
fn with(values: String) -> String {
    if values.is_empty() { values } else { format!(", with {values}") }
}

#[salsa::tracked(returns(clone))]
pub(super) fn verdict<'db>(db: &'db dyn Database, def: SentenceDef<'db>, text: String) -> Answer {
    let word = match read(def.model(db), &text) {
        Ok(word) => word,
        Err(piece) => return Answer::No(foreign(piece)),
    };
    let by_automaton = compiled(db, def).and_then(|automaton| {
        Ok(with_budget(db, limits::parse(word.len()), |budget| {
            automaton.model(db).accepts(&word, budget)
        })?)
    });
    // One word can be decided even where the whole automaton is out of reach.
    let by_witness = || Some(witness(db, def, word.clone()).as_ref().ok()?.holds);
    let Some(holds) = by_automaton.ok().or_else(by_witness) else {
        return Answer::gave_up("Compiling the sentence");
    };
    let verb = if holds { "satisfies" } else { "breaks" };
    let with_values = with(values(db, def, &word, code));
    Answer::of(holds, format!("The word {verb} the sentence{with_values}."))
}

pub(super) fn hover(view: SentenceView, offset: TextSize) -> Option<Hover> {
    let db = view.db;
    let def = view.def;
    let model = view.def.model(view.db);
    if let Some(mention) = view.outline.mention_at(offset).filter(|it| it.kind == NameKind::Rule) {
        let is_set = model.variables[VariableId::new(mention.number)].sort == Sort::Set;
        let noun = if is_set { "Set of positions" } else { "Position" };
        return Some(Hover {
            range: mention.range,
            markdown: format!("**{noun}** {}", markdown_code(&mention.name)),
        });
    }
    let heading = Some(&view.outline.heading).filter(|_| view.source.is_sound)?;
    let range =
        if heading.anchor.contains_inclusive(offset) { heading.anchor } else { heading.range };
    let mut markdown = format!("**Sentence** {}", markdown_code(heading.name.as_deref()?));
    let Ok(automaton) = compiled(db, def) else {
        return Some(Hover { range, markdown: format!("{markdown}\n\n{TOO_LARGE}") });
    };
    markdown +=
        &format!(", a minimal DFA of {}\n", count(automaton.model(db).states.len(), "state"));
    for (verb, satisfies) in [("satisfies", true), ("breaks", false)] {
        let example = match shortest(db, def, satisfies) {
            Ok(Some(word)) => {
                markdown_code(&spell(model, word, LONGEST_FORM))
                    + &with(values(db, def, word, markdown_code))
            }
            Ok(None) => "none".to_owned(),
            Err(GaveUp) => "the search ran out of budget".to_owned(),
        };
        markdown += &format!("\n- Shortest word that {verb} it: {example}");
    }
    markdown += &format!("\n- First-order definable: {}", first_order::in_markdown(db, def));
    Some(Hover { range, markdown })
}

pub(super) fn show_examples<'db>(def: SentenceDef<'db>, sheet: &mut Sheet<'_, 'db>) {
    let db = sheet.db;
    let model = def.model(sheet.db);
    let rows = [("satisfies it", true), ("breaks it", false)].map(|(title, satisfies)| {
        match shortest(db, def, satisfies) {
            Ok(Some(word)) => {
                let button =
                    Cell::from(spell(model, word, LONGEST_FORM)).setting("page", PLAYGROUND);
                vec![
                    title.into(),
                    button.setting("word", spell(model, word, usize::MAX)),
                    values(db, def, word, str::to_owned).into(),
                ]
            }
            Ok(None) => vec![title.into(), Cell::from("none").toned(Tone::Faint), Cell::default()],
            Err(GaveUp) => {
                vec![title.into(), Cell::from("undecided").toned(Tone::Doubt), Cell::default()]
            }
        }
    });
    sheet.table("A shortest word that", &[], rows.into());
}

/// The playground's word, with a row of dots for each variable.
pub(super) fn show_values<'db>(def: SentenceDef<'db>, sheet: &mut Sheet<'_, 'db>) {
    let db = sheet.db;
    let model = def.model(sheet.db);
    let Ok(word) = read(model, &sheet.shown_word().unwrap_or_default()) else { return };
    let found = match witness(db, def, word.clone()) {
        Ok(found) if !found.values.is_empty() => found,
        Ok(_) => return,
        Err(GaveUp) => return sheet.say(Tone::Doubt, "The search for values ran out of budget."),
    };
    let shown =
        &word[..word.len().min(if sheet.is_whole() { usize::MAX } else { 10 * MOST_VALUES })];
    let columns: Vec<_> =
        [""].into_iter().chain(shown.iter().map(|&it| model.letters[it].as_str())).collect();
    let rows = found.values.iter().map(|(variable, positions)| {
        let dots =
            (0..shown.len()).map(|at| if positions.binary_search(&at).is_ok() { "•" } else { "" });
        [model.variables[*variable].name.as_str()].into_iter().chain(dots).map(Cell::from).collect()
    });
    let title = if found.holds { "Values that satisfy it" } else { "Values that break it" };
    sheet.table(title, &columns, rows.collect());
}
