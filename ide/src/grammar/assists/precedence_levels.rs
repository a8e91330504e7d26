//! Gives each level of operators a rule of its own, so that no precedence is needed.
//!
//! ```text
//! $0E -> E + E | E * E | id
//! ```
//!
//! becomes
//!
//! ```text
//! E -> E + E_1 | E_1
//! E_1 -> E_1 * E_2 | E_2
//! E_2 -> id
//! ```

use grammar_analysis::lr::{self, Outcome};
use grammar_analysis::transform::{Draft, Operator};
use grammar_analysis::{ProductionId, TerminalId};

use crate::Code;
use crate::grammar::refactoring::sites::rules;
use crate::grammar::refactoring::usual_precedence::{SUMS, usual_precedence};
use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::keeping_actions("precedence-levels", proposals);

/// Follows the declarations if they decide everything, and the usual order if there are none.
fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let draft = Draft::new(view.grammar);
    let proposal = |rule| {
        let operators = draft.operators(rule)?;
        let lender =
            |it: &Operator| it.has_right_operand.then(|| view.grammar[it.production].precedence);
        let tokens = operators
            .iter()
            .flat_map(|it| it.token.map(Some).into_iter().chain(lender(it)))
            .collect::<Option<Vec<_>>>()?;
        let is_declared = tokens.iter().any(|&it| view.grammar.terminals[it].precedence.is_some());
        let precedence = move |it: TerminalId| {
            if is_declared {
                view.grammar.terminals[it].precedence
            } else {
                Some(usual_precedence(view, it))
            }
        };
        let decide = move |production: ProductionId, token: TerminalId| {
            let mut own = precedence(view.grammar[production].precedence?)?;
            let other = precedence(token)?;
            let is_prefix = view.grammar[production].rhs[0].terminal().is_some();
            // By custom a sign binds tighter than the products, whatever its infix twin does.
            if !is_declared && is_prefix && own.level == SUMS {
                own.level += 1;
            }
            lr::resolve(own, other)
        };
        let pairs = || {
            operators.iter().filter(|it| it.has_right_operand).flat_map(|left| {
                operators.iter().filter_map(|right| Some((left.production, right.token?)))
            })
        };
        pairs().try_for_each(|(production, token)| decide(production, token).map(drop))?;
        let order = if is_declared { "its declared precedences" } else { "the usual precedences" };
        let title = format!("Rewrite {} as levels, by {order}", view.quoted(rule));
        let mut proposal =
            Proposal::new(title, &[Code::ShiftReduceConflict], move |draft, budget| {
                let outcome =
                    |production, token| decide(production, token).unwrap_or(Outcome::Shift);
                draft.introduce_levels(rule, &operators, outcome, budget)
            });
        proposal.terms.replaces_precedence = true;
        Some(proposal)
    };
    rules(view, cursor).into_iter().filter_map(proposal).collect()
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_rule_without_operators_stays() {
        check_not_offered_by(&ASSIST, "$0E -> ( E ) | id");
    }
}
