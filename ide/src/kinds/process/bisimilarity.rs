//! `~` and `~n`, with their evidence in words.

use automata::process as theory;
use automata::process::{Comparison, Difference};
use grammar_analysis::Budget;
use model::kinds::process::Start;
use model::kinds::process::limits::COMPARISON;
use model::limits;
use model::wording::{code, count};
use salsa::Database;

use super::{Process, SystemDef, norm_text, reason, refinement};
use crate::Answer;
use crate::db::{Limits, with_budget};
use crate::language::Language;

/// In bytes. The workbench shows more.
const LONGEST_FORMULA: usize = 400;

/// `~`, or `~n` with `rounds`. Fails with a sentence if an operand is no process.
pub(crate) fn bisimilar<'db>(
    db: &'db dyn Database,
    left: &Language<'db>,
    right: &Language<'db>,
    rounds: Option<usize>,
) -> Result<Answer, String> {
    let left = as_process(db, left)?;
    let right = as_process(db, right)?;
    Ok(judge(db, left.def, left.start, right.def, right.start, rounds))
}

pub(super) fn as_process<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
) -> Result<Process<'db>, String> {
    Process::of(db, language).ok_or_else(|| format!("Bisimilarity compares the processes of `lts`, `bpa` and `bpp`, not {}. For languages, use `==`.", language.noun(db)))
}

#[salsa::tracked(returns(clone))]
fn judge<'db>(
    db: &'db dyn Database,
    left_def: SystemDef<'db>,
    left_start: Start,
    right_def: SystemDef<'db>,
    right_start: Start,
    rounds: Option<usize>,
) -> Answer {
    let left = Process { def: left_def, start: left_start };
    let right = Process { def: right_def, start: right_start };
    let pair = match (left.semantics(db), right.semantics(db)) {
        (Ok(left), Ok(right)) => [left, right],
        (Err(error), _) | (_, Err(error)) => return Answer::Unknown(reason(error)),
    };
    // One refinement serves all the claims that hold within a large system.
    if let [theory::Process::State(_, one), theory::Process::State(_, other)] = pair
        && left_def == right_def
        && refinement(db, left_def).as_ref().is_some_and(|it| it.separation(one, other).is_none())
    {
        return answer(db, &pair, &Comparison::Bisimilar, rounds);
    }
    answer(db, &pair, &comparison(db, &pair, rounds), rounds)
}

/// Runs `work` with a source of budgets, each of which is enough for the finite systems in `pair`.
pub(super) fn with_allowance<T>(
    db: &dyn Database,
    pair: &[theory::Process; 2],
    work: impl for<'b> FnOnce(&dyn Fn() -> Budget<'b>) -> T,
) -> T {
    let sizes = pair
        .iter()
        .map(|it| if let theory::Process::State(lts, _) = it { lts.steps().len() } else { 0 });
    let steps = COMPARISON.saturating_mul(Limits::get(db).scale(db)).saturating_add(sizes.sum());
    with_budget(db, 0, |budget| work(&|| budget.another(steps)))
}

pub(super) fn comparison<'a>(
    db: &dyn Database,
    pair: &[theory::Process<'a>; 2],
    rounds: Option<usize>,
) -> Comparison<'a> {
    with_allowance(db, pair, |allowance| theory::compare(&pair[0], &pair[1], rounds, allowance))
}

/// True on the left and false on the right, in at most about `longest` bytes.
pub(super) fn formula(
    db: &dyn Database,
    difference: &Difference,
    longest: usize,
) -> Option<String> {
    let formula = with_budget(db, COMPARISON, |budget| difference.formula(budget));
    formula.ok().map(|it| it.text(longest))
}

/// What is known of the two, in a sentence or two.
pub(super) fn verdict(pair: &[theory::Process; 2], comparison: &Comparison) -> String {
    match comparison {
        Comparison::Bisimilar => "The two are bisimilar.".to_owned(),
        Comparison::Apart(difference) => {
            let rounds = difference.rounds();
            format!(
                "The attacker wins in {}: `~{}` relates the two, and `~{rounds}` does not.",
                count(rounds, "round"),
                rounds - 1
            )
        }
        Comparison::ApartBeyond(seen) => {
            let proof = match pair.each_ref().map(theory::Process::norm) {
                [left, right] if left == right => "their tableau fails".to_owned(),
                norms => {
                    let [left, right] =
                        norms.map(|it| it.map_or("infinite".to_owned(), |it| norm_text(&it)));
                    format!("their norms differ: {left} and {right}")
                }
            };
            format!(
                "The two are not bisimilar, since {proof}. The attacker needs more than {}.",
                count(*seen, "round")
            )
        }
        Comparison::AlikeFor(seen) => {
            format!("No difference shows in {}, and more were not tried.", count(*seen, "round"))
        }
    }
}

fn answer(
    db: &dyn Database,
    pair: &[theory::Process; 2],
    comparison: &Comparison,
    rounds: Option<usize>,
) -> Answer {
    let holds = rounds.map_or(comparison.is_bisimilar(), |it| comparison.is_alike_for(it));
    let verdict = verdict(pair, comparison);
    match (holds, comparison, rounds) {
        (Some(false), Comparison::Apart(difference), _) => {
            let witness = formula(db, difference, LONGEST_FORMULA)
                .map(|it| format!(" {} is true on the left and false on the right.", code(&it)));
            Answer::No(verdict + &witness.unwrap_or_default())
        }
        (Some(true), Comparison::AlikeFor(_), Some(rounds)) => {
            Answer::Yes(format!("The defender survives {}.", count(rounds, "round")))
        }
        (Some(holds), ..) => Answer::of(holds, verdict),
        (None, ..) => Answer::Unknown(format!("{verdict} {}", limits::ADVICE)),
    }
}
