//! Processes as values: where they start, their properties, and `collapse`.

use automata::process::{Composition, Lts, System, Unfolding};
use grammar_analysis::words::pumping_rule;
use grammar_analysis::{GaveUp, Sets, Usefulness};
use grammar_syntax::native::automaton_name;
use model::kinds::process::{Rules, Start, limits, print};
use model::wording::{code, count, list};
use rustc_hash::FxHashSet;
use salsa::Database;

use super::words::{self, Lengths};
use super::{Process, ProcessDef, SystemDef, norm_text, reason, refinement};
use crate::db::{GrammarDef, with_budget};
use crate::language::comparison::BoxedStream;
use crate::language::operations::{Applied, Call, Operation, Refusal};
use crate::language::{Language, Obstacle, Property, Value, WordList};
use crate::{Answer, ParseReport, ReportError};

impl<'db> Value<'db> for ProcessDef<'db> {
    fn noun(&self, db: &'db dyn Database) -> &'static str {
        match self.def(db).composition(db) {
            None => "a transition system",
            Some(Composition::Sequential) => "a BPA",
            Some(Composition::Parallel) => "a BPP",
        }
    }

    fn context_free(&self, db: &'db dyn Database) -> Result<GrammarDef<'db>, Obstacle> {
        match self.def(db).composition(db) {
            Some(Composition::Sequential) => {
                grammar(db, self.def(db), self.start(db).clone()).ok_or(Obstacle::GaveUp)
            }
            _ => Err(Obstacle::WrongKind),
        }
    }

    fn started(&self, db: &'db dyn Database, start: &str) -> Result<Language<'db>, String> {
        self.process(db).started_at(db, start).map(|process| process.language(db))
    }

    fn accepts(&self, db: &'db dyn Database, word: &str) -> Option<Result<Answer, String>> {
        match self.def(db).composition(db) {
            None => Some(Err("A transition system has no final states, so it accepts nothing. Compare its states with `~`.".to_owned())),
            Some(Composition::Sequential) => None,
            Some(Composition::Parallel) => Some(Ok(words::accepts(db, self.def(db), self.start(db).clone(), word.to_owned()))),
        }
    }

    fn run(&self, db: &'db dyn Database, word: &str) -> Option<Result<ParseReport, ReportError>> {
        Some(self.accepts(db, word)?.map_err(ReportError::Usage).and_then(ParseReport::of))
    }

    fn words(
        &self,
        db: &'db dyn Database,
        count: usize,
        longest: Option<usize>,
    ) -> Option<WordList> {
        words::shortest(db, &self.process(db), count, longest)
    }

    fn stream(&self, db: &'db dyn Database) -> Option<BoxedStream<'db>> {
        Some(Box::new(Lengths::of(db, &self.process(db))?))
    }

    fn has(&self, db: &'db dyn Database, property: Property) -> Option<Answer> {
        let is_parallel = self.def(db).composition(db) == Some(Composition::Parallel);
        let of_system = |judge: &dyn Fn(&System) -> Result<Answer, GaveUp>| {
            Some(
                self.def(db)
                    .system(db)
                    .and_then(judge)
                    .unwrap_or(Answer::gave_up("Solving the equations")),
            )
        };
        match (self.def(db).lts(db), property) {
            (Some(lts), Property::Deterministic) => Some(is_deterministic(lts)),
            (Some(lts), Property::Minimal) => is_minimal(db, self.def(db), lts),
            (Some(_), _) => None,
            (None, Property::Normed) => {
                of_system(&|system| Ok(is_normed(db, self.def(db), system)))
            }
            (None, Property::Empty) if is_parallel => of_system(&|system| {
                Ok(match system.norms.of(&self.process(db).product()) {
                    Some(norm) => {
                        Answer::No(format!("It accepts a word of length {}.", norm_text(&norm)))
                    }
                    None => Answer::Yes("No word leads it to ε.".to_owned()),
                })
            }),
            (None, Property::Finite) if is_parallel => {
                of_system(&|_| is_finite(db, &self.process(db)))
            }
            (None, _) => None,
        }
    }

    fn state_count(&self, db: &'db dyn Database) -> Option<usize> {
        match self.def(db).rules(db) {
            Rules::Finite { lts, unlisted } => Some(lts.states.len() + unlisted),
            Rules::Algebra(_) => None,
        }
    }

    fn print(&self, db: &'db dyn Database, name: &str) -> Result<String, String> {
        Ok(match self.def(db).rules(db) {
            Rules::Finite { lts, .. } => print::lts(lts, self.process(db).state(), name),
            Rules::Algebra(equations) => {
                print::equations(equations, &self.process(db).product(), name)
            }
        })
    }
}

impl<'db> Process<'db> {
    /// A state, or variables with blanks or bars between them.
    pub(crate) fn started_at(&self, db: &'db dyn Database, start: &str) -> Result<Self, String> {
        let start = match self.def.rules(db) {
            Rules::Finite { lts, .. } => {
                let state = lts
                    .states
                    .position(|it| it == start)
                    .or_else(|| lts.states.position(|it| automaton_name(it) == start));
                vec![state.ok_or_else(|| format!("There is no state {}.", code(start)))?.index()]
            }
            Rules::Algebra(equations)
                if equations.composition == Composition::Sequential
                    && start.contains(['|', '∥']) =>
            {
                return Err(
                    "A BPA has no parallel composition. Write blanks between its variables."
                        .to_owned(),
                );
            }
            Rules::Algebra(equations) => {
                let names = start.split(|it: char| it.is_whitespace() || "|∥.·".contains(it));
                let numbers = names
                    .filter(|it| !["", "ε", "ϵ", "λ", "eps", "epsilon"].contains(it))
                    .map(|name| {
                        let variable = equations.variables.iter().position(|it| it.name == name);
                        variable.ok_or_else(|| format!("There is no variable {}.", code(name)))
                    });
                numbers.collect::<Result<_, _>>()?
            }
        };
        Ok(Process { def: self.def, start })
    }

    /// All that a BPA or BPP can become, which must be finite. Fails with the rest of a sentence.
    pub fn unfolded(&self, db: &'db dyn Database) -> Result<Lts, String> {
        let root = self
            .semantics(db)
            .map_err(|it| format!("cannot be had. {}", reason(it).trim_end_matches('.')))?;
        let unfolding =
            with_budget(db, limits::COMPARISON, |budget| Unfolding::of(root, usize::MAX, budget));
        let endless = || {
            format!(
                "needs finitely many states, and new ones still appear after {}",
                count(unfolding.depth(), "step")
            )
        };
        unfolding.is_whole().then(|| unfolding.to_lts()).ok_or_else(endless)
    }
}

/// The equations as a grammar. A parallel composition is read as a sequential one.
#[salsa::tracked(returns(copy))]
fn grammar<'db>(
    db: &'db dyn Database,
    def: SystemDef<'db>,
    start: Start,
) -> Option<GrammarDef<'db>> {
    let system = def.system(db).ok()?;
    let start = Process { def, start }.product();
    let grammar =
        with_budget(db, limits::EQUATIONS, |budget| system.grammar(&start, budget)).ok()?;
    Some(GrammarDef::computed(db, grammar.into()))
}

fn is_deterministic(lts: &Lts) -> Answer {
    let mut seen = FxHashSet::default();
    match lts.steps().iter().find(|it| !seen.insert((it.source, it.action))) {
        Some(step) => Answer::No(format!(
            "{} has several moves on {}.",
            code(&lts.states[step.source]),
            code(&lts.actions[step.action])
        )),
        None => Answer::Yes("No state has two moves on one action.".to_owned()),
    }
}

fn is_minimal(db: &dyn Database, def: SystemDef, lts: &Lts) -> Option<Answer> {
    let refinement = refinement(db, def).as_ref()?;
    Some(match refinement.classes(refinement.rounds()).iter().find(|it| it.len() > 1) {
        Some(class) => Answer::No(format!(
            "{} are bisimilar.",
            list(class[..2].iter().map(|&it| code(&lts.states[it])), 2)
        )),
        None => Answer::Yes("No two states are bisimilar.".to_owned()),
    })
}

fn is_normed(db: &dyn Database, def: SystemDef, system: &System) -> Answer {
    let variables = def.equations(db).into_iter().flat_map(|it| it.variables.iter_enumerated());
    let mut unnormed: Vec<_> = variables
        .filter(|&(id, _)| system.norms.get(id).is_none())
        .map(|(_, variable)| variable)
        .collect();
    // Auxiliary variables mean little to the user, so one is named only if there is no other.
    unnormed.sort_by_key(|it| it.is_auxiliary);
    unnormed.truncate(unnormed.iter().filter(|it| !it.is_auxiliary).count().max(1));
    match unnormed.is_empty() {
        true => Answer::Yes("Every variable can reach ε.".to_owned()),
        false => Answer::No(format!(
            "No word leads {} to ε.",
            list(unnormed.iter().map(|it| code(&it.name)), 4)
        )),
    }
}

/// Reading a BPP's equations as a grammar only reorders the letters of its words, so the two
/// languages are finite together.
fn is_finite<'db>(db: &'db dyn Database, process: &Process<'db>) -> Result<Answer, GaveUp> {
    let grammar = &grammar(db, process.def, process.start.clone()).ok_or(GaveUp)?.model(db).grammar;
    let usefulness = Usefulness::new(grammar);
    let sets = Sets::new(grammar, &usefulness);
    Ok(match pumping_rule(grammar, &usefulness, &sets) {
        Some(rule) => Answer::No(format!(
            "{} can come back to itself and still end.",
            code(grammar.name(rule))
        )),
        None => Answer::Yes("No variable can come back to itself and still end.".to_owned()),
    })
}

/// A transition system in which bisimilar states are merged.
#[derive(PartialEq, Eq, salsa::SalsaValue)]
pub(super) struct Quotient<'db> {
    pub def: SystemDef<'db>,
    /// For each state of the original, the one that stands for it.
    pub images: Vec<usize>,
}

impl<'db> Quotient<'db> {
    /// What has become of a process of the original.
    pub fn image_of(&self, process: &Process<'db>) -> Process<'db> {
        Process {
            def: self.def,
            start: process.start.iter().map(|&state| self.images[state]).collect(),
        }
    }
}

#[salsa::tracked]
pub(super) fn collapse<'db>(db: &'db dyn Database, def: SystemDef<'db>) -> Option<Quotient<'db>> {
    let (lts, images) = def.lts(db)?.collapse(refinement(db, def).as_ref()?);
    let images: Vec<_> = images.iter().map(|state| state.index()).collect();
    let start = def.model(db).start.iter().map(|&state| images[state]).collect();
    let def = SystemDef::computed(db, Rules::Finite { lts, unlisted: 0 }, start);
    Some(Quotient { def, images })
}

#[salsa::tracked(returns(clone))]
fn as_finite<'db>(
    db: &'db dyn Database,
    def: SystemDef<'db>,
    start: Start,
) -> Result<SystemDef<'db>, String> {
    let lts = Process { def, start }.unfolded(db)?;
    Ok(SystemDef::computed(db, Rules::Finite { lts, unlisted: 0 }, vec![0]))
}

fn collapsed<'db>(db: &'db dyn Database, process: &Process<'db>) -> Result<Language<'db>, Refusal> {
    let finite = match process.def.lts(db) {
        Some(_) => process.clone(),
        None => {
            as_finite(db, process.def, process.start.clone()).map_err(Refusal::Because)?.process(db)
        }
    };
    let quotient = collapse(db, finite.def).as_ref().ok_or(GaveUp)?;
    Ok(quotient.image_of(&finite).language(db))
}

/// A BPA is otherwise left to its grammar.
pub(super) fn apply<'db>(call: &Call<'_, 'db>) -> Applied<'db> {
    let refuse = |why: String| Some(Err(Refusal::Because(why)));
    if call.operation == Operation::Collapse {
        return match Process::of(call.db, call.first) {
            Some(process) => Some(collapsed(call.db, &process)),
            None => refuse(format!("needs a process, not {}", call.first.noun(call.db))),
        };
    }
    let why = call.operands().find_map(|operand| {
        match Process::of(call.db, operand)?.def.composition(call.db) {
            None => Some(
                "does not apply to a transition system, which accepts no words. `collapse` makes it minimal",
            ),
            Some(Composition::Parallel) => {
                Some("does not apply to a BPP, whose language need not be context-free")
            }
            Some(Composition::Sequential) => None,
        }
    })?;
    refuse(why.to_owned())
}
