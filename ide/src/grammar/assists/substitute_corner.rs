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

use std::collections::BTreeSet;

use grammar_analysis::ProductionId;

use crate::Code::*;
use crate::db;
use crate::grammar::refactoring::sites::substitution;
use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::keeping_actions("substitute-corner", proposals);

/// Without a cursor, it takes each alternative that has a FIRST/FIRST conflict.
fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let productions = match cursor {
        Some(cursor) => Vec::from_iter(cursor.alternative.filter(|_| !view.has_generator())),
        None => {
            let conflicts = db::ll_conflicts(view.db, view.def)
                .iter()
                .map(|it| &it.finding)
                .filter(|it| !it.first_first.is_empty());
            let involved: BTreeSet<_> = conflicts.flat_map(|it| [it.earlier, it.later]).collect();
            involved.into_iter().collect()
        }
    };
    let proposal = |production: ProductionId| {
        let rule = view.grammar[production].lhs;
        let corner = view.grammar[production].rhs.first()?.nonterminal()?;
        if corner == rule || view.source.is_mid_rule(corner) {
            return None;
        }
        let title = format!(
            "Substitute for {} at the start of {}",
            view.quoted(corner),
            view.quoted_production(production)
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
