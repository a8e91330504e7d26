//! One word on a pushdown automaton: the verdict, and a run as rows of text.

use automata::pushdown::{Acceptance, Configuration, PushdownAutomaton, Run};
use automata::{LetterId, StateId, TransitionId};
use grammar_analysis::{END, GaveUp};
use model::kinds::pushdown::print;
use model::limits::{self, LONGEST_TRACE};
use model::wording::{LONGEST_FORM, code, count, sentence};
use model::words::{self, Tokenized};
use salsa::Database;

use super::{PushdownDef, reader, spell_stack, triples};
use crate::db::with_budget;
use crate::language::Rejected;
use crate::language::report::gave_up;
use crate::{ParseReport, ReportError};

pub(super) const COLUMNS: [&str; 4] = ["State", "Input", "Stack", "Next"];

pub(crate) struct Attempt {
    pub verdict: String,
    pub failure: Option<Rejected>,
    pub caveats: Vec<String>,
    pub rows: Vec<Row>,
}

/// A configuration, and what follows it.
pub(crate) struct Row {
    pub state: StateId,
    pub step: Option<TransitionId>,
    pub cells: Vec<String>,
}

impl Attempt {
    pub fn into_report(self) -> ParseReport {
        let header = (!self.rows.is_empty()).then(|| COLUMNS.map(String::from).to_vec());
        ParseReport {
            is_accepted: self.failure.is_none(),
            messages: [self.verdict].into_iter().chain(self.caveats).collect(),
            failure: self.failure,
            trace: header.into_iter().chain(self.rows.into_iter().map(|it| it.cells)).collect(),
            ..ParseReport::default()
        }
    }
}

pub(super) fn attempt<'db>(
    db: &'db dyn Database,
    def: PushdownDef<'db>,
    text: &str,
) -> Result<Attempt, ReportError> {
    let automaton = def.model(db);
    let Tokenized { tokens: word, unknown: foreign } = words::letters(&automaton.letters.raw, text);
    let word: Vec<_> = word.into_iter().map(LetterId::new).collect();
    let own = triples(db, def)
        .as_ref()
        .map_err(|_| gave_up("The grammar of this automaton is too large."))?;
    let steps = limits::parse(word.len());
    let outcome = with_budget(db, steps, |budget| own.run(automaton, &word, budget))
        .map_err(|GaveUp| gave_up("The search for a run ran out of budget."))?;
    let (position, expected) = match outcome {
        Ok(run) if foreign.is_none() => {
            let verdict = format!("The word is accepted, in {}.", count(run.moves.len(), "move"));
            let attempt = Attempt { verdict, failure: None, caveats: Vec::new(), rows: Vec::new() };
            return Ok(attempt.with_run(automaton, &run, &word));
        }
        Ok(_) => (word.len(), Vec::new()),
        Err(rejection) => (rejection.position, rejection.expected),
    };
    let expected: Vec<_> =
        expected.into_iter().map(|it| (it != END).then(|| own.grammar().name(it))).collect();
    let names = expected.iter().map(|it| it.unwrap_or("$").to_owned()).collect();
    let failure = Some(Rejected { position, expected: names });
    let found = word.get(position).map(|&it| (position, automaton.letters[it].as_str()));
    let verdict = match foreign.filter(|_| found.is_none()) {
        Some(piece) => {
            format!("The word is rejected at token {}. {}", position + 1, words::foreign(piece))
        }
        None => words::rejected(found, expected),
    };
    let mut attempt = Attempt { verdict, failure, caveats: Vec::new(), rows: Vec::new() };
    let reader = reader(db, def);
    let longest = triples(db, reader).as_ref().map_err(|_| GaveUp).and_then(|triples| {
        with_budget(db, steps, |budget| triples.longest_run(reader.model(db), &word, budget))
    });
    match longest {
        Ok(Some(run)) if foreign.is_none() => return Ok(attempt.with_run(automaton, &run, &word)),
        Ok(_) => {}
        Err(GaveUp) => {
            attempt.caveats.push("The search for the longest run ran out of budget.".to_owned())
        }
    }
    Ok(attempt)
}

impl Attempt {
    fn with_run(mut self, automaton: &PushdownAutomaton, run: &Run, word: &[LetterId]) -> Self {
        let mut now = Configuration::initial(automaton, run.start);
        let last = if self.failure.is_none() { "accept" } else { "reject" };
        for step in run.moves.iter().copied().map(Some).chain([None]) {
            if self.rows.len() < LONGEST_TRACE {
                let rest = word[now.position..].iter().map(|&it| automaton.letters[it].as_str());
                let top: Vec<_> = now.stack.iter().rev().take(LONGEST_FORM + 1).copied().collect();
                let cells = vec![
                    automaton.states[now.state].to_string(),
                    sentence(rest, LONGEST_FORM),
                    spell_stack(automaton, &top),
                    step.map_or(last.to_owned(), |it| print::transition(automaton, it)),
                ];
                self.rows.push(Row { state: now.state, step, cells });
            }
            if let Some(step) = step {
                now.make(&automaton.moves[step]);
            }
        }
        self.caveats.extend(shortcoming(automaton, &now, word));
        if run.moves.len() >= LONGEST_TRACE {
            self.caveats.push(format!("Only the first {LONGEST_TRACE} steps are shown."));
        }
        self
    }
}

/// Why the longest run, which ends in `end`, does not accept. `None` if it does.
fn shortcoming(
    automaton: &PushdownAutomaton,
    end: &Configuration,
    word: &[LetterId],
) -> Option<String> {
    let needs_final = automaton.acceptance != Acceptance::EmptyStack;
    let needs_empty = automaton.acceptance != Acceptance::FinalState;
    let state = code(&automaton.states[end.state]);
    Some(match word.get(end.position) {
        Some(_) => format!(
            "No run reads more than this one, which stops after {}.",
            count(end.position, "token")
        ),
        None if needs_final && !automaton.finals.contains(&end.state) => {
            format!("This run reads it all, but {state} is not final.")
        }
        None if needs_empty && !end.stack.is_empty() => {
            "This run reads it all, but the stack is not empty.".to_owned()
        }
        None => return None,
    })
}
