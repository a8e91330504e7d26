//! Gathers the scattered rules of one nonterminal.
//!
//! ```text
//! $0S -> a
//! T -> t
//! S -> b T
//! ```
//!
//! becomes
//!
//! ```text
//! S -> a | b T
//! T -> t
//! ```

use grammar_analysis::NonterminalId;
use grammar_analysis::transform::{Alternative, Meaning};
use model::grammar::source_map::RuleSource;

use crate::grammar::refactoring::sites::rules;
use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::keeping_actions("merge-rules", proposals);

fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let proposal = |rule: NonterminalId| {
        let alternatives = view.grammar.alternatives(rule);
        let first = view.source.rule_of(*alternatives.first()?);
        let place =
            *first.alternatives.last().filter(|_| first.alternatives.len() < alternatives.len())?;
        let gather = move |alternative: &mut Alternative| {
            let own = view.source.rule_of(alternative.place);
            let label = |rule: &RuleSource| rule.label.map(|it| &view.text[it]);
            if label(own) != label(first) {
                alternative.meaning =
                    Meaning::Renamed { of: alternative.place, needs_precedence: true };
            } else if own.is_compact != first.is_compact {
                alternative.meaning = Meaning::Lost;
            }
            alternative.place = alternative.place.min(place);
        };
        let title = format!("Merge the rules of {}", view.quoted(rule));
        Some(Proposal::infallible(title, &[], move |draft| {
            draft.rules[rule].iter_mut().for_each(gather)
        }))
    };
    rules(view, cursor).into_iter().filter_map(proposal).collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::ASSIST;
    use crate::testing::{action_outcome, check_action, check_not_offered_by};

    #[test]
    fn one_rule_stays() {
        check_not_offered_by(&ASSIST, "$0S -> a | b");
    }

    #[test]
    fn the_winner_of_a_conflict_stays_first() {
        check_action(
            "Merge the rules",
            "%%\ns: a | b ;\n$0a: 'y' ;\nb: 'x' { $$ = 1; } ;\na: 'x' { $$ = 2; } ;",
            expect![[r#"
                Merge the rules of `a`
                Disabled: The order of these alternatives decides a reduce/reduce conflict.
            "#]],
        );
    }

    #[test]
    fn a_label_that_the_merged_rule_has_too_becomes_a_number() {
        let result = action_outcome(
            "Merge the rules",
            "%%\n$0e[a]: 'n' t { $a = 1; } ;\nt: ;\ne[b]: 'm' 'n'[a] { $b = $a; } ;",
        );
        assert!(result.contains("'m' 'n'[a] { $$ = $2; }"), "{result}");
    }
}
