//! Folds the LL conflicts that left recursion causes into the diagnostic of that recursion.

use grammar_analysis::{NonterminalId, ProductionId, recursion};
use model::diagnostic::{Code, Culprit, Diagnostic};
use model::wording::count;

use crate::grammar::view::GrammarView;

/// A diagnostic of left recursion.
struct Recursion {
    /// Its index among the diagnostics.
    place: usize,
    rule: NonterminalId,
    component: usize,
    conflicts: usize,
}

/// A conflict follows from left recursion if one of its alternatives is left-recursive. It stays if
/// it would outlast the recursion, or if the user has made the recursion the lesser problem.
pub(crate) fn absorb_conflicts(view: GrammarView, found: &mut Vec<Diagnostic>) {
    if found.iter().all(|diagnostic| diagnostic.code != Code::LeftRecursion) {
        return;
    }
    let components = recursion::left_recursive_productions(view.grammar, view.usefulness());
    let recursions = found.iter().enumerate().filter_map(|(place, diagnostic)| {
        let production = recursive_alternative(view, diagnostic)?;
        let component = *components.get(&production)?;
        Some(Recursion { place, rule: view.grammar[production].lhs, component, conflicts: 0 })
    });
    let mut recursions: Vec<_> = recursions.collect();
    let mut is_absorbed = vec![false; found.len()];
    for (place, diagnostic) in found.iter().enumerate() {
        let Some(Culprit::Prediction { grammar, alternatives }) = diagnostic.culprit else {
            continue;
        };
        let component = alternatives.iter().find_map(|it| components.get(it));
        let Some(&component) = component.filter(|_| grammar == view.index) else { continue };
        let rule = view.grammar[alternatives[0]].lhs;
        if begin_alike(view, alternatives) {
            continue;
        }
        let related = recursions.iter_mut().filter(|it| {
            it.component == component && found[it.place].severity <= diagnostic.severity
        });
        if let Some(cause) = related.min_by_key(|it| it.rule != rule) {
            cause.conflicts += 1;
            is_absorbed[place] = true;
        }
    }
    for cause in recursions.iter().filter(|it| it.conflicts > 0) {
        found[cause.place].message +=
            &format!(" This causes {}.", count(cause.conflicts, "LL conflict"));
    }
    let mut is_absorbed = is_absorbed.into_iter();
    found.retain(|_| is_absorbed.next() != Some(true));
}

fn recursive_alternative(view: GrammarView, diagnostic: &Diagnostic) -> Option<ProductionId> {
    let Culprit::Alternative { grammar, production } = diagnostic.culprit? else { return None };
    (diagnostic.code == Code::LeftRecursion && grammar == view.index).then_some(production)
}

/// As in `E -> E + n | E + m`, which needs left factoring too.
fn begin_alike(view: GrammarView, alternatives: [ProductionId; 2]) -> bool {
    let [one, other] = alternatives.map(|it| view.grammar[it].rhs.get(..2));
    one.is_some() && one == other
}
