//! The overview, diagram and playground of a regular language.

use automata::{LetterId, StateId, TransitionId};
use grammar_analysis::GaveUp;
use model::limits::LONGEST_TRACE;
use model::wording::{self, count, sentence};
use model::words::Tokenized;
use salsa::Database;

use super::operations::unary;
use super::shown::ShownAutomaton;
use super::{limits, properties, spell_letters, spell_set, working};
use crate::ReportError;
use crate::db::{AutomatonDef, with_budget};
use crate::grammar::pages::{self, pumping};
use crate::language::Language;
use crate::language::operations::Operation;
use crate::language::report::gave_up;
use crate::page::{Cell, Step, Tone, Trace, View};
use crate::sheet::{DIAGRAM, Filled, OVERVIEW, PLAYGROUND, Sheet, Tab, Usage};

/// A page that any regular language has, through its automaton.
pub(crate) struct AutomatonPage {
    title: &'static str,
    fill: for<'db> fn(ShownAutomaton<'db>, &mut Sheet<'_, 'db>) -> Filled,
}

pub(crate) const DIAGRAM_PAGE: AutomatonPage = AutomatonPage { title: DIAGRAM, fill: diagram };
pub(crate) const PLAYGROUND_PAGE: AutomatonPage =
    AutomatonPage { title: PLAYGROUND, fill: |shown, sheet| playground(&shown, sheet) };

/// From the automaton to the minimal deterministic one.
pub(crate) const TO_MINIMAL: [AutomatonPage; 2] = [
    AutomatonPage { title: "Subsets", fill: |shown, sheet| working::subsets(&shown, sheet) },
    AutomatonPage { title: "Pairs", fill: working::pairs },
];

/// From the automaton to a regular expression.
pub(crate) const TO_REGEX: [AutomatonPage; 2] = [
    AutomatonPage {
        title: "Elimination",
        fill: |shown, sheet| working::elimination(&shown, sheet),
    },
    AutomatonPage { title: "Paths", fill: |shown, sheet| working::paths(&shown, sheet) },
];

impl AutomatonPage {
    /// Where the automaton could not be built, the page says so.
    pub fn of<'db>(self, automaton: Result<AutomatonDef<'db>, ReportError>) -> Tab<'db> {
        Tab::new(self.title, move |sheet| {
            (self.fill)(ShownAutomaton::new(automaton?, sheet), sheet)
        })
    }
}

pub(crate) fn tabs<'db>(_: &'db dyn Database, language: &Language<'db>) -> Option<Vec<Tab<'db>>> {
    let def = language.downcast::<AutomatonDef>()?;
    let mut tabs = vec![Tab::new(OVERVIEW, move |sheet| overview(&Language::new(def), def, sheet))];
    let pages = [DIAGRAM_PAGE, PLAYGROUND_PAGE].into_iter().chain(TO_MINIMAL).chain(TO_REGEX);
    tabs.extend(pages.map(|page| page.of(Ok(def))));
    tabs.push(pumping::tab(language));
    Some(tabs)
}

/// `def` is the automaton of `language`.
pub(crate) fn overview<'db>(
    language: &Language<'db>,
    def: AutomatonDef<'db>,
    sheet: &mut Sheet<'_, 'db>,
) -> Filled {
    picture(def, sheet);
    facts(language, def, sheet)
}

pub(crate) fn picture<'db>(def: AutomatonDef<'db>, sheet: &mut Sheet<'_, 'db>) {
    if sheet.has_pictures() {
        ShownAutomaton::new(def, sheet).draw(sheet);
    }
}

pub(crate) fn facts<'db>(
    language: &Language<'db>,
    def: AutomatonDef<'db>,
    sheet: &mut Sheet<'_, 'db>,
) -> Filled {
    let db = sheet.db;
    let automaton = def.model(sheet.db);
    let is_automaton = language.is::<AutomatonDef>();
    let alphabet = match automaton.letters.len() {
        0 => "∅".to_owned(),
        _ => sentence(automaton.letters.iter().map(|it| it.as_str()), wording::LONGEST_FORM),
    };
    let minimal = match unary(db, Operation::Minimize, def) {
        Ok(minimal) => Cell::from(count(minimal.model(db).states.len(), "state"))
            .setting("page", DIAGRAM)
            .setting("form", "minimal"),
        Err(GaveUp) => Cell::from("too large").toned(Tone::Doubt),
    };
    let size = format!(
        "{}, {}",
        count(automaton.states.len(), "state"),
        count(automaton.transitions.len(), "transition")
    );
    let mut facts = vec![vec!["Alphabet".into(), alphabet.into()]];
    facts.extend(is_automaton.then(|| vec!["Size".into(), size.into()]));
    facts.push(vec!["Minimal DFA".into(), minimal]);
    sheet.table("", &[], facts);
    let own = properties::OF_AUTOMATA.iter().filter(|_| is_automaton);
    let all = own.chain(&properties::OF_LANGUAGES);
    let rows = all.map(|&property| properties::has(db, def, property).row(property));
    sheet.table("Properties", &[], rows.collect());
    pages::example_words(language, sheet);
    Ok(())
}

fn diagram<'db>(shown: ShownAutomaton<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let form = sheet.choice("form", "Form", &["given", "deterministic", "minimal"])?;
    if form > 0 && shown.written.is_some() && !sheet.request.is_from_program {
        sheet.say(Tone::Faint, "This form is computed. Draw on the given one.");
    }
    let shown = match form {
        0 => shown,
        1 => shown.after(Operation::Determinize, sheet)?,
        _ => shown.after(Operation::Minimize, sheet)?,
    };
    shown.draw(sheet);
    Ok(())
}

fn playground<'db>(shown: &ShownAutomaton<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let db = sheet.db;
    let automaton = shown.automaton;
    let text = &pages::playground::word(&Language::new(shown.def), sheet);
    sheet.verdict(text, &properties::accepts(db, shown.def, text.to_owned()));
    let Tokenized { tokens: word, .. } = properties::split(automaton, text);
    let traced = &word[..word.len().min(LONGEST_TRACE)];
    let sets = with_budget(db, limits::ASIDE, |budget| automaton.run(traced, budget))
        .map_err(|GaveUp| gave_up("The run is too large to show."))?;
    let centre = sets.iter().rev().find_map(|set| set.first()).map(|it| it.index());
    sheet.automaton(shown.graph(sheet), shown.written, Usage::Run { centre });
    let columns = ["States", "Input", "Next"].map(String::from).to_vec();
    let steps = (0..sets.len()).map(|read| step(shown, &sets[read], &word[read..]));
    sheet.add("Run", View::Trace(Trace { columns, steps: steps.collect() }));
    if sets.len() > LONGEST_TRACE && word.len() > LONGEST_TRACE {
        sheet.say(Tone::Doubt, format!("Only the first {LONGEST_TRACE} steps are shown."));
    }
    Ok(())
}

fn step(shown: &ShownAutomaton, set: &[StateId], rest: &[LetterId]) -> Step {
    let automaton = shown.automaton;
    let is_in_set = |state: &StateId| set.binary_search(state).is_ok();
    let (next, taken) = match rest.first() {
        None if automaton.finals.iter().any(is_in_set) => ("accept".to_owned(), None),
        Some(&letter) if !set.is_empty() => {
            let mut written = automaton.transitions.iter().take(shown.transitions.len());
            let taken = written.position(|it| it.letter == Some(letter) && is_in_set(&it.source));
            (format!("read {}", automaton.letters[letter]), taken)
        }
        _ => ("reject".to_owned(), None),
    };
    Step {
        cells: vec![spell_set(automaton, set), spell_letters(automaton, rest), next],
        range: taken.and_then(|it| shown.place(TransitionId::new(it))),
        nodes: set.iter().map(|it| it.index()).collect(),
    }
}
