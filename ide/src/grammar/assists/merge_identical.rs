//! Keeps one of several nonterminals that have the same alternatives.
//!
//! ```text
//! S -> A x | B y
//! $0A -> a | b
//! B -> a | b
//! ```
//!
//! becomes
//!
//! ```text
//! S -> A x | A y
//! A -> a | b
//! ```

use grammar_analysis::NonterminalId;
use grammar_analysis::transform::{Alternative, Refusal};
use grammar_syntax::TextRange;
use model::grammar::operators::OperatorKind;
use model::grammar::source_map::PartKind;

use crate::Code::*;
use crate::db;
use crate::grammar::refactoring::sites::is_named;
use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::keeping_actions("merge-identical", proposals);

fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let leaders = db::identical_rules(view.db, view.def);
    // Blanks may differ, except where they could be inside a literal.
    let text = move |range: TextRange| match &view.text[range] {
        code if code.contains(['"', '\'', '`']) => vec![code],
        code => code.split_whitespace().collect(),
    };
    // Rules are the same only if their types, actions and annotations are too.
    let detail = move |rule: NonterminalId, it: &Alternative| {
        let parts = view
            .source
            .parts(it.place)
            .iter()
            .filter(|it| !matches!(it.kind, PartKind::Empty | PartKind::Implied));
        let written: Vec<_> = parts
            .map(|it| {
                if it.kind == PartKind::Symbol && it.core == it.range {
                    Vec::new()
                } else {
                    text(it.range)
                }
            })
            .collect();
        let symbol = view.source.symbol(rule);
        let has_code = view.source.declarations.iter().filter(|it| it.directive.gives_code());
        let code: Vec<_> =
            has_code.map(|it| it.mentions.iter().any(|it| it.symbol == rule.into())).collect();
        let operator = view.model.operator(rule).map(|it| match it.kind {
            OperatorKind::Exception => text(view.source.operators[&rule].range),
            _ => Vec::new(),
        });
        (
            operator,
            written,
            symbol.tag.map(text),
            code,
            view.source.alternatives[it.place]
                .parent
                .map(|_| text(view.source.alternatives[it.place].range)),
        )
    };
    let has_twin = |rule: NonterminalId| {
        leaders.indices().any(|it| it != rule && leaders[it] == leaders[rule] && is_named(view, it))
    };
    if cursor.is_some_and(|cursor| !has_twin(cursor.rule)) {
        return Vec::new();
    }
    let only = cursor.map(|cursor| cursor.rule);
    let title = only.map_or("Merge identical rules".to_owned(), |it| {
        format!("Merge {} with the rules that are identical", view.quoted(it))
    });
    let proposal = Proposal::new(title, &[ReduceReduceConflict], move |draft, budget| {
        let leaders = draft.identical(detail, budget)?;
        let is_merged =
            |it| is_named(view, it) && only.is_none_or(|only| leaders[only] == leaders[it]);
        // The name that is used most survives, which also keeps the edit small.
        let uses = view.grammar.uses();
        let mut survivors = leaders.clone();
        for (rule, &leader) in leaders.iter_enumerated() {
            if uses[rule].len() > uses[survivors[leader]].len() {
                survivors[leader] = rule;
            }
        }
        draft.merge(|it| if is_merged(it) { survivors[leaders[it]] } else { it });
        Ok::<_, Refusal>(())
    });
    vec![proposal.removing_code()]
}

#[cfg(test)]
mod tests {
    use crate::testing::check_action;
    use crate::testing::check_not_offered;
    use expect_test::expect;

    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn rules_that_differ_stay() {
        check_not_offered_by(&ASSIST, "S -> A x | B y\n$0A -> a | b\nB -> a | c");
    }

    #[test]
    fn rules_with_different_actions_are_not_identical() {
        check_not_offered(
            "Merge",
            "%%\ns: 'x' a | 'y' b ;\n$0a: 'n' { f(); } ;\nb: 'n' { g(); } ;",
        );
        check_action(
            "Merge",
            "%%\ns: 'x' a | 'y' b { h($b); } ;\n$0a: 'n' { f(); } ;\nb: 'n' {  f(); } ;",
            expect![[r#"
            Merge `a` with the rules that are identical (removes 1 action; still no conflicts)
            %%
            s: 'x' a | 'y' a { h($2); } ;
            a: 'n' { f(); } ;
        "#]],
        );
    }
}
