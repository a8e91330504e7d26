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

/// A text as its words, so that blanks may differ.
type Words<'a> = Vec<&'a str>;

/// What must be the same in two alternatives, besides their symbols, for their rules to be merged.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Detail<'a> {
    /// For an operator of EBNF. Only an exception has words here.
    operator: Option<Words<'a>>,
    /// The actions, annotations and labels. A bare symbol has no words here.
    parts: Vec<Words<'a>>,
    tag: Option<Words<'a>>,
    /// For each `%destructor` and `%printer`, whether it names the rule.
    symbol_code: Vec<bool>,
    mid_rule_action: Option<Words<'a>>,
}

fn words<'a>(view: GrammarView<'a>, range: TextRange) -> Words<'a> {
    match &view.text[range] {
        // Its blanks could be inside a literal.
        code if code.contains(['"', '\'', '`']) => vec![code],
        code => code.split_whitespace().collect(),
    }
}

fn detail<'a>(view: GrammarView<'a>, rule: NonterminalId, alternative: &Alternative) -> Detail<'a> {
    let source = &view.source.alternatives[alternative.place];
    let written = view.source.parts(alternative.place).iter();
    let written = written.filter(|it| !matches!(it.kind, PartKind::Empty | PartKind::Implied));
    let parts = written.map(|part| {
        let is_bare = part.kind == PartKind::Symbol && part.core == part.range;
        if is_bare { Vec::new() } else { words(view, part.range) }
    });
    let with_code = view.source.declarations.iter().filter(|it| it.directive.gives_code());
    let symbol_code =
        with_code.map(|declaration| declaration.mentions.iter().any(|it| it.symbol == rule.into()));
    let operator = view.model.operator(rule).map(|operator| match operator.kind {
        OperatorKind::Exception => words(view, view.source.operators[&rule].range),
        _ => Vec::new(),
    });
    Detail {
        operator,
        parts: parts.collect(),
        tag: view.source.symbol(rule).tag.map(|tag| words(view, tag)),
        symbol_code: symbol_code.collect(),
        mid_rule_action: source.parent.map(|_| words(view, source.range)),
    }
}

fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let leaders = db::identical_rules(view.db, view.def);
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
        let leaders =
            draft.identical(|rule, alternative| detail(view, rule, alternative), budget)?;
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
    use expect_test::expect;

    use super::ASSIST;
    use crate::testing::{check_action, check_not_offered, check_not_offered_by};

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
