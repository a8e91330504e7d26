//! Reads and runs infinite words, written `u (v)^ω`.

use std::collections::BTreeSet;

use automata::omega::{Alphabet, Lasso, Letter, OmegaAutomaton, Run};
use grammar_analysis::GaveUp;
use model::kinds::omega::limits::SEARCH;
use model::kinds::omega::spelling;
use model::limits;
use model::wording::{code, list};
use model::words::{Tokenized, foreign, split};
use rustc_hash::FxHashSet;
use salsa::Database;

use super::{OmegaDef, operations, properties};
use crate::db::with_budget;
use crate::language::WordList;
use crate::page::{Step, Trace};
use crate::{Answer, ParseReport, ReportError};

/// The text of the stem and of the cycle. A cycle of one letter needs no parentheses.
fn stem_and_cycle(text: &str) -> Option<(&str, &str)> {
    let powers = ["^ω", "^w", "^omega", "^\\omega", "^{ω}", "^{\\omega}", "ω"];
    let body = powers.into_iter().find_map(|power| text.trim_end().strip_suffix(power))?.trim_end();
    let Some(inside) = body.strip_suffix(')') else {
        let opener = if body.ends_with('}') { body.rfind('{') } else { None };
        let last = || body.rfind(char::is_whitespace).unwrap_or(0);
        return Some(body.split_at(opener.unwrap_or_else(last)));
    };
    // Letters may hold parentheses too.
    let mut depth = 1;
    let matching = inside.rfind(|it| {
        depth += i32::from(it == ')') - i32::from(it == '(');
        depth == 0
    });
    matching.or_else(|| inside.rfind('(')).map(|at| (&inside[..at], &inside[at + 1..]))
}

/// Fails with the first piece that is not in the alphabet.
fn letters<'a>(alphabet: &Alphabet, text: &'a str) -> Result<Vec<Letter>, &'a str> {
    if let Alphabet::Named(names) = alphabet {
        let Tokenized { tokens: numbers, unknown: rest } =
            split(text, names.iter().map(|name| name.as_str()).zip(0..));
        return rest.map_or(Ok(numbers.into_iter().map(Letter::numbered).collect()), Err);
    }
    let mut letters = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let is_set = rest.starts_with('{');
        let mut is_quoted = false;
        let end = rest.find(|it: char| {
            is_quoted ^= it == '"';
            if is_set { it == '}' && !is_quoted } else { it.is_whitespace() }
        });
        let (piece, after) = rest.split_at(end.map_or(rest.len(), |end| end + usize::from(is_set)));
        letters.push(alphabet.letter(piece).ok_or(piece)?);
        rest = after.trim_start();
    }
    Ok(letters)
}

#[derive(PartialEq, Eq)]
pub(crate) struct Attempt {
    pub answer: Answer,
    /// `None` if it has a letter that the automaton lacks.
    pub word: Option<Lasso>,
    pub run: Option<Run>,
}

/// Fails with a sentence if `text` is not an infinite word.
#[salsa::tracked]
pub(super) fn attempt<'db>(
    db: &'db dyn Database,
    def: OmegaDef<'db>,
    text: String,
) -> Result<Attempt, String> {
    let automaton = def.model(db);
    let malformed = || {
        "An infinite word is a stem and a cycle that repeats for ever, as in `a (b c)^ω` or `a (b c)^w`.".to_owned()
    };
    let (stem, cycle) = stem_and_cycle(&text).ok_or_else(malformed)?;
    let word = match ([stem, cycle].map(|it| letters(&automaton.alphabet, it)), &automaton.alphabet)
    {
        ([Ok(_), Ok(cycle)], _) if cycle.is_empty() => return Err(malformed()),
        ([Ok(mut stem), Ok(mut cycle)], _) => {
            // In `ab^ω` only the last letter repeats.
            if !text.contains(')') {
                stem.extend(cycle.drain(..cycle.len() - 1));
            }
            Lasso { stem, cycle }
        }
        ([Err(piece), _] | [_, Err(piece)], Alphabet::Named(_)) => {
            return Ok(Attempt { answer: Answer::No(foreign(piece)), word: None, run: None });
        }
        ([Err(piece), _] | [_, Err(piece)], Alphabet::Propositions(names)) => {
            let known = list(names.iter().map(|name| code(name)), 8);
            let known = if names.is_empty() { "no proposition" } else { &known };
            return Err(format!(
                "{} is no letter. A letter lists the propositions that hold, as in `{{a,b}}` or `{{}}`. This automaton has {known}.",
                code(piece)
            ));
        }
    };
    let run = with_budget(db, SEARCH, |budget| automaton.run_on(&word, budget));
    let answer = match run {
        Ok(Some(_)) => Answer::Yes("The word is accepted.".to_owned()),
        Ok(None) => Answer::No("No run on the word is accepting.".to_owned()),
        Err(GaveUp) => Answer::gave_up("The search for a run"),
    };
    Ok(Attempt { answer, word: Some(word), run: run.ok().flatten() })
}

/// One row for each edge of `run`, which reads `word`.
pub(super) fn run_trace(automaton: &OmegaAutomaton, run: &Run, word: &Lasso) -> Trace {
    let parts = [("stem", &run.stem), ("cycle", &run.cycle)];
    let edges = parts
        .into_iter()
        .flat_map(|(part, edges)| edges.iter().map(move |&it| (part, &automaton.edges[it])));
    let steps =
        edges.zip(word.unroll()).take(limits::LONGEST_TRACE).map(|((part, edge), letter)| {
            let [source, target] =
                [edge.source, edge.target].map(|it| automaton.states[it].name.to_string());
            let cells = vec![part.to_owned(), source, automaton.alphabet.name(letter), target];
            Step { cells, range: None, nodes: vec![edge.source.index()] }
        });
    Trace {
        columns: ["Part", "State", "Letter", "Next"].map(String::from).into(),
        steps: steps.collect(),
    }
}

/// The states that runs can be in before each letter, until they repeat or there are none.
fn rejection_trace(automaton: &OmegaAutomaton, word: &Lasso) -> Trace {
    let leaving = automaton.leaving();
    let mut seen = FxHashSet::default();
    let mut steps = Vec::new();
    let mut states = BTreeSet::from_iter(automaton.starts.iter().copied());
    let mut work = 0;
    for (read, letter) in word.unroll().enumerate().take(limits::LONGEST_TRACE) {
        let place = read.checked_sub(word.stem.len()).map(|it| it % word.cycle.len());
        let has_repeated = place == Some(0) && !seen.insert(states.clone());
        if states.is_empty() || has_repeated || work > limits::WORDS {
            break;
        }
        let edges =
            states.iter().flat_map(|&state| &leaving[state]).map(|&it| &automaton.edges[it]);
        let taken =
            edges.inspect(|_| work += 1).filter(|it| automaton.labels.contains(it.label, letter));
        let next: BTreeSet<_> = taken.map(|edge| edge.target).collect();
        let [before, after] =
            [&states, &next].map(|it| spelling::states(automaton, it.iter().copied()));
        let part = if place.is_some() { "cycle" } else { "stem" };
        let cells = vec![part.to_owned(), before, automaton.alphabet.name(letter), after];
        steps.push(Step {
            cells,
            range: None,
            nodes: states.iter().map(|it| it.index()).collect(),
        });
        states = next;
    }
    Trace { columns: ["Part", "States", "Letter", "Next"].map(String::from).into(), steps }
}

impl Attempt {
    pub fn trace(&self, automaton: &OmegaAutomaton) -> Option<Trace> {
        let word = self.word.as_ref()?;
        Some(match &self.run {
            Some(run) => run_trace(automaton, run, word),
            None => rejection_trace(automaton, word),
        })
    }
}

pub(super) fn report<'db>(
    db: &'db dyn Database,
    def: OmegaDef<'db>,
    text: &str,
) -> Result<ParseReport, ReportError> {
    let def = operations::shown(db, def).unwrap_or(def);
    let attempt = attempt(db, def, text.to_owned())
        .as_ref()
        .map_err(|why| ReportError::Usage(why.clone()))?;
    let verdict = ParseReport::of(attempt.answer.clone())?;
    let rows = |trace: Trace| {
        [trace.columns].into_iter().chain(trace.steps.into_iter().map(|it| it.cells))
    };
    let trace = attempt.trace(def.model(db)).into_iter().flat_map(rows).collect();
    Ok(ParseReport { trace, ..verdict })
}

/// If trying short words finds none, the word of some accepting run stands in.
pub(crate) fn shortest<'db>(
    db: &'db dyn Database,
    def: OmegaDef<'db>,
    count: usize,
    longest: Option<usize>,
    steps: usize,
) -> WordList {
    let automaton = def.model(db);
    let mut found = Vec::new();
    let longest = longest.unwrap_or(usize::MAX);
    let outcome = with_budget(db, steps, |budget| {
        automaton.shortest_words(&mut found, count, longest, budget)
    });
    if found.is_empty()
        && outcome.is_err()
        && let Ok(Some((word, _))) = properties::example(db, def)
        && word.length() <= longest
    {
        found.push(word.clone());
    }
    let words = found.iter().map(|word| spelling::pieces(&automaton.alphabet, word)).collect();
    WordList::found(words, outcome)
}
