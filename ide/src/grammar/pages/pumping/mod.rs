//! The workbench's page on the pumping lemmas: the split that a run or a tree gives, and for a
//! constant every split that the lemma allows.

#[cfg(test)]
pub(crate) mod tests;

use automata::LetterId;
use automata::pumping::{self, Marks, Split};
use grammar_analysis::parsing::earley;
use grammar_analysis::words::Enumerator;
use grammar_analysis::{Budget, GaveUp, TerminalId, Word};
use model::grammar::spelling::Spelling;
use model::wording::{code, count, list};
use model::words::plain_name;
use salsa::Database;

use crate::ReportError;
use crate::db::{self, AutomatonDef, GrammarDef, with_budget};
use crate::grammar::lexer::Reading;
use crate::grammar::words;
use crate::language::Language;
use crate::language::report::gave_up;
use crate::page::{Cell, Tone, View};
use crate::sheet::{Filled, Sheet, Tab};

/// For finding a split and trying its pumped words, and again for trying all the splits.
const STEPS: usize = 10_000_000;
/// So many are tried in the search for a word that pumps.
const EXAMPLES_OF_EACH_LENGTH: usize = 4;
const GREATEST_EXPONENT: usize = 100;
const MOST_MARK_BUTTONS: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
enum ChosenLemma {
    Regular,
    ContextFree,
    Ogden,
}

impl ChosenLemma {
    fn name(self) -> &'static str {
        match self {
            ChosenLemma::Regular => "regular",
            ChosenLemma::ContextFree => "context-free",
            ChosenLemma::Ogden => "Ogden",
        }
    }

    /// What the lemma measures a word in.
    fn unit(self) -> &'static str {
        if self == ChosenLemma::Ogden { "mark" } else { "token" }
    }
}

/// A split that a run or a tree gives.
struct Repetition {
    split: Split,
    /// A sentence on what repeats.
    origin: String,
}

pub(crate) fn tab<'db>(language: &Language<'db>) -> Tab<'db> {
    let language = language.clone();
    Tab::new("Pumping", move |sheet| show(&language.with_one_start(sheet.db), sheet))
}

/// Every kind is asked through its grammar, so words are that grammar's tokens.
struct Pumper<'db> {
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    automaton: Option<AutomatonDef<'db>>,
    lemma: ChosenLemma,
    greatest_exponent: usize,
}

fn show<'db>(language: &Language<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let db = sheet.db;
    let text = sheet.field("word", "Word", "a short one that pumps");
    let def = language.require_grammar(db)?;
    let automaton = language.regular(db).ok();
    let mut lemmas = [ChosenLemma::Regular, ChosenLemma::ContextFree, ChosenLemma::Ogden];
    lemmas.swap(0, usize::from(automaton.is_none()));
    let lemma = lemmas[sheet.choice("lemma", "Lemma", &lemmas.map(ChosenLemma::name))?];
    let marked = (lemma == ChosenLemma::Ogden)
        .then(|| sheet.field("marks", "Marked", "all, or such as 1-3 5"));
    let constant = sheet.number("n", "Constant n", 0)?;
    let greatest_exponent = sheet.number("exponent", "Exponents up to", 3)?;
    if greatest_exponent > GREATEST_EXPONENT {
        return Err(ReportError::Usage(format!("Exponents go up to {GREATEST_EXPONENT} at most.")));
    }
    let pumper = Pumper { db, def, automaton, lemma, greatest_exponent };
    let ran_out = |GaveUp| gave_up("Pumping ran out of budget.");

    let word = if text.trim().is_empty() {
        let example = with_budget(db, STEPS, |budget| pumper.example(constant, budget));
        let example = example
            .map_err(|GaveUp| gave_up("The search for a word ran out of budget. Type one."))?;
        let Some(word) = example else {
            sheet.say(Tone::Plain, "The language is empty, so there is no word to pump.");
            return Ok(());
        };
        word
    } else {
        match words::read(db, def, text).map_err(ran_out)? {
            Reading { problem: Some(why), .. } => return Err(ReportError::Usage(why)),
            Reading { word, problem: None } => word,
        }
    };
    if !with_budget(db, STEPS, |budget| pumper.accepts(&word, budget)).map_err(ran_out)? {
        let message = format!(
            "{} is not in the language, so the lemmas say nothing of it.",
            code(&pumper.spell(&word))
        );
        sheet.say(Tone::Doubt, message);
        return Ok(());
    }
    let is_marked = marked_positions(marked.unwrap_or_default(), word.len())?;
    if marked.is_some() && word.len() <= MOST_MARK_BUTTONS && !sheet.is_whole() {
        sheet.add("Marks", View::Buttons(pumper.mark_buttons(&word, &is_marked)));
    }
    let marks = Marks::new(is_marked);
    with_budget(db, STEPS, |budget| pumper.own_split(&word, &marks, sheet, budget))
        .map_err(ran_out)?;
    if constant == 0 {
        sheet.say(Tone::Faint, "Give a constant `n` to try every split that the lemma allows.");
        return Ok(());
    }
    with_budget(db, STEPS, |budget| pumper.all_splits(&word, &marks, constant, sheet, budget))
        .map_err(|GaveUp| gave_up("There are too many splits to try."))
}

/// A sentence that shows the language of `def` to be infinite, if a word for it is found.
#[salsa::tracked(returns(clone))]
pub(crate) fn witness<'db>(db: &'db dyn Database, def: GrammarDef<'db>) -> Option<String> {
    let pumper =
        Pumper { db, def, automaton: None, lemma: ChosenLemma::ContextFree, greatest_exponent: 0 };
    with_budget(db, STEPS, |budget| {
        let word = pumper.example(0, budget).ok()??;
        let Repetition { split, .. } =
            pumper.repeat(&word, &Marks::all(word.len()), budget).ok()??;
        let pumped = split.parts(&word).into_iter().skip(1).step_by(2).filter(|it| !it.is_empty());
        let pumped = list(pumped.map(|it| code(&pumper.spell(it))), 2);
        Some(format!("It accepts {}, where {pumped} can repeat.", code(&pumper.spell(&word))))
    })
}

/// Reads positions and ranges, counted from 1. Without any, all are marked.
fn marked_positions(text: &str, length: usize) -> Result<Vec<bool>, ReportError> {
    let mut is_marked = vec![matches!(text.trim(), "" | "all"); length];
    let pieces = text.split([' ', ',']).filter(|it| !["", "all", "none"].contains(it));
    for piece in pieces {
        let (first, last) = piece.split_once('-').unwrap_or((piece, piece));
        let place = |number: &str| number.parse::<usize>().ok()?.checked_sub(1);
        let range =
            place(first).zip(place(last)).filter(|&(first, last)| first <= last && last < length);
        let (first, last) = range.ok_or_else(|| {
            ReportError::Usage(format!(
                "{} is no position from 1 to {length}, nor a range of them such as `1-3`.",
                code(piece)
            ))
        })?;
        is_marked[first..=last].fill(true);
    }
    Ok(is_marked)
}

impl<'db> Pumper<'db> {
    fn spell(&self, word: &[TerminalId]) -> String {
        Spelling::of(self.def.model(self.db)).word(word)
    }

    fn accepts(&self, word: &[TerminalId], budget: &mut Budget) -> Result<bool, GaveUp> {
        Ok(words::recognise(self.db, self.def, &word.to_vec(), budget)?.is_ok())
    }

    /// A short word of at least `length` tokens that has a split, or else a longest word.
    fn example(&self, length: usize, budget: &mut Budget) -> Result<Option<Word>, GaveUp> {
        let db = self.db;
        let mut last = None;
        let mut enumerator = Enumerator::new(
            &self.def.model(db).grammar,
            db::usefulness(db, self.def),
            EXAMPLES_OF_EACH_LENGTH,
        );
        let can_split = self.lemma != ChosenLemma::Regular || self.automaton.is_some();
        while let Some(words) = enumerator.next_length(budget)? {
            for word in words {
                if !self.accepts(&word, budget)? {
                    continue;
                }
                if word.len() >= length.max(1)
                    && (!can_split
                        || self.repeat(&word, &Marks::all(word.len()), budget)?.is_some())
                {
                    return Ok(Some(word));
                }
                last = Some(word);
            }
        }
        Ok(last)
    }

    /// A click on a token marks it, or takes its mark away.
    fn mark_buttons(&self, word: &[TerminalId], is_marked: &[bool]) -> Vec<Cell> {
        let buttons = (0..word.len()).map(|own| {
            let after = (0..word.len()).filter(|&at| is_marked[at] != (at == own));
            let positions = Vec::from_iter(after.map(|at| (at + 1).to_string())).join(" ");
            Cell::from(self.spell(&word[own..=own]))
                .toned(if is_marked[own] { Tone::Accent } else { Tone::Faint })
                .setting("marks", if positions.is_empty() { "none" } else { &positions })
        });
        buttons.collect()
    }

    fn repeat(
        &self,
        word: &[TerminalId],
        marks: &Marks,
        budget: &mut Budget,
    ) -> Result<Option<Repetition>, GaveUp> {
        let db = self.db;
        let grammar = &self.def.model(self.db).grammar;
        if self.lemma != ChosenLemma::Regular {
            let Ok(mut forest) = earley(grammar, db::usefulness(db, self.def), word, budget)?
            else {
                return Ok(None);
            };
            let repeat =
                pumping::repeated_nonterminal(grammar, &forest.trees(1, budget)?[0], marks);
            return Ok(repeat.map(|(split, rule)| {
                let name = code(grammar.name(rule));
                let origin =
                    format!("In its tree, {name} derives v {name} x, and that {name} derives w.");
                Repetition { split, origin }
            }));
        }
        let Some(automaton) = self.automaton.map(|it| it.model(db)) else { return Ok(None) };
        let letter = |&token: &TerminalId| {
            let named = |name: &str| automaton.letters.position(|it| it == name);
            named(grammar.name(token)).or_else(|| named(plain_name(grammar.name(token))))
        };
        let letters: Vec<LetterId> = word.iter().filter_map(letter).collect();
        Ok(pumping::repeated_state(automaton, &letters, budget)?.map(|(split, state)| {
            let state = code(&automaton.states[state]);
            let origin = format!("An accepting run is in {state} both before and after v.");
            Repetition { split, origin }
        }))
    }

    fn why_no_repeat(&self) -> String {
        let (base, power) = pumping::context_free_constant(&self.def.model(self.db).grammar);
        match (self.lemma, self.automaton) {
            (ChosenLemma::Regular, None) => {
                "There is no finite automaton here whose run could split it.".to_owned()
            }
            (ChosenLemma::Regular, Some(def)) => format!(
                "Its run repeats no state. That of every word of {} or more does.",
                count(def.model(self.db).states.len(), "token")
            ),
            (lemma, _) => format!(
                "Its tree repeats no rule with a {unit} between. That of every word with {base}^{power} {unit}s or more does.",
                unit = lemma.unit()
            ),
        }
    }

    fn part_names(&self) -> &'static [&'static str] {
        &["u", "v", "w", "x", "y"][..if self.lemma == ChosenLemma::Regular { 3 } else { 5 }]
    }

    fn parts(&self, split: &Split, word: &[TerminalId]) -> Vec<Cell> {
        let parts =
            split.parts(word).into_iter().zip([Tone::Plain, Tone::Accent].into_iter().cycle());
        parts.map(|(part, tone)| Cell::from(self.spell(part)).toned(tone)).collect()
    }

    fn own_split(
        &self,
        word: &[TerminalId],
        marks: &Marks,
        sheet: &mut Sheet,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let accepted = format!("{} is in the language.", code(&self.spell(word)));
        let Some(Repetition { split, origin }) = self.repeat(word, marks, budget)? else {
            sheet.say(Tone::Plain, format!("{accepted} {}", self.why_no_repeat()));
            return Ok(());
        };
        sheet.say(Tone::Plain, format!("{accepted} {origin}"));
        sheet.table("Split", self.part_names(), vec![self.parts(&split, word)]);
        let mut rows = Vec::new();
        for exponent in 0..=self.greatest_exponent {
            let pumped = split.pump(word, exponent);
            let verdict = match self.accepts(&pumped, budget)? {
                true => Cell::from("accepted").toned(Tone::Good),
                false => Cell::from("rejected").toned(Tone::Accent),
            };
            rows.push(vec![exponent.to_string().into(), self.spell(&pumped).into(), verdict]);
        }
        sheet.table("Pumped words", &["i", "Word", ""], rows);
        Ok(())
    }

    fn all_splits(
        &self,
        word: &[TerminalId],
        marks: &Marks,
        constant: usize,
        sheet: &mut Sheet,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let weight = marks.within(0..word.len());
        let most = self.greatest_exponent;
        if weight < constant {
            let message = format!(
                "The word has {}, fewer than n, so the lemma says nothing of it.",
                count(weight, self.lemma.unit())
            );
            sheet.say(Tone::Doubt, message);
            return Ok(());
        }
        let lemma = if self.lemma == ChosenLemma::Regular {
            pumping::Lemma::Regular
        } else {
            pumping::Lemma::ContextFree(marks)
        };
        let accepts = |pumped: &[_], budget: &mut Budget| self.accepts(pumped, budget);
        let attempts = pumping::attempts(word, lemma, constant, most, accepts, budget)?;
        let (tone, conclusion) = match attempts.iter().filter(|it| it.escape.is_none()).count() {
            0 => (
                Tone::Good,
                format!(
                    "Every split leaves the language, so {constant} is no pumping constant for it."
                ),
            ),
            staying => (
                Tone::Doubt,
                format!(
                    "With exponents up to {most}, {staying} of {} stay{} in the language, so this does not refute n = {constant}.",
                    count(attempts.len(), "split"),
                    if staying == 1 { "s" } else { "" },
                ),
            ),
        };
        sheet.add(format!("Splits for n = {constant}"), View::Text(tone, conclusion));
        let columns =
            self.part_names().iter().chain(&["i", "Leaves with"]).map(|it| it.to_string());
        let focus = attempts.iter().position(|it| it.escape.is_none());
        sheet.long_table("", columns.collect(), attempts.len(), focus, |wanted| {
            let rows = attempts[wanted].iter().map(|attempt| {
                let outcome = match attempt.escape {
                    Some(exponent) => {
                        let pumped = self.spell(&attempt.split.pump(word, exponent));
                        [exponent.to_string(), pumped].map(Cell::from)
                    }
                    None => ["–", "stays"].map(|text| Cell::from(text).toned(Tone::Doubt)),
                };
                self.parts(&attempt.split, word).into_iter().chain(outcome).collect()
            });
            rows.collect()
        });
        Ok(())
    }
}
