//! Replaces the first symbol of an alternative by its own alternatives.
//!
//! ```text
//! A -> a d | $0C d
//! C -> a C | b
//! ```
//!
//! becomes
//!
//! ```text
//! A -> a d | a C d | b d
//! C -> a C | b
//! ```

use grammar_analysis::ProductionId;
use model::wording::code;

use crate::Code::*;
use crate::db;
use crate::grammar::refactoring::sites::substitution;
use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::keeping_actions("substitute-corner", proposals);

/// Everywhere means on each alternative with a FIRST/FIRST conflict.
fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let productions = match cursor {
        Some(cursor) => Vec::from_iter(cursor.alternative.filter(|_| !view.has_generator())),
        None => {
            let conflicts = db::ll_conflicts(view.db, view.def)
                .iter()
                .map(|it| &it.finding)
                .filter(|it| !it.first_first.is_empty());
            conflicts
                .flat_map(|it| [it.earlier, it.later])
                .collect::<std::collections::BTreeSet<_>>()
                .into_iter()
                .collect()
        }
    };
    let proposal = |production: ProductionId| {
        let it = &view.grammar[production];
        let corner = it
            .rhs
            .first()?
            .nonterminal()
            .filter(|&corner| corner != it.lhs && !view.source.is_mid_rule(corner))?;
        let title = format!(
            "Substitute for {} at the start of {}",
            view.quoted(corner),
            code(&view.production(production))
        );
        Some(substitution(title, &[LlConflict], production, 0))
    };
    productions.into_iter().filter_map(proposal).collect()
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_rule_is_not_substituted_into_itself() {
        check_not_offered_by(&ASSIST, "A -> $0A d | d");
    }
}
