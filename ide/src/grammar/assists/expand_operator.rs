//! Gives a repetition, an option or a group a rule of its own.
//!
//! ```text
//! $0list ::= "(" item* ")"
//! item ::= "x"
//! ```
//!
//! becomes
//!
//! ```text
//! list ::= "(" item_list ")"
//! item_list ::= item item_list | ""
//! item ::= "x"
//! ```

use grammar_analysis::{NonterminalId, ParserClass};
use model::grammar::characters::LARGEST_SMALL_CLASS;
use model::grammar::operators::OperatorKind;
use model::print::expand::{Recursion, expand};

use crate::grammar::refactoring::sites::{bodies, rules, with_operators};
use crate::grammar::refactoring::{Cursor, Proposal, Refactoring};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::reshaping("expand-operator", proposals);

/// A class of characters is expanded only with the cursor on it.
fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    let Some(operators) = view.operators() else { return Vec::new() };
    let is_small = |class| {
        let tokens = bodies(view, class).filter_map(|it| it[0].terminal());
        tokens.filter_map(|it| operators.characters_of(it)).map(|it| it.count()).sum::<u32>()
            <= LARGEST_SMALL_CLASS
    };
    let fits = |&it: &NonterminalId| match operators.operator(it).map(|it| it.kind) {
        Some(OperatorKind::Class) => cursor.is_some() && is_small(it),
        kind => kind.is_some_and(|it| it != OperatorKind::Exception),
    };
    let is_top_down = view.classes().iter().any(|it| matches!(it, ParserClass::Ll(_)));
    let recursion = if is_top_down { Recursion::Right } else { Recursion::Left };
    let proposal = |title, operators: Vec<_>| {
        Proposal::infallible(title, &[], move |draft| {
            expand(draft, view.model, &operators, recursion)
        })
    };
    let within = |rule| with_operators(view, rule).into_iter().filter(fits);
    let (title, operators) = match cursor {
        Some(&Cursor { operator: Some(it), .. }) => (
            format!("Expand {} into a rule", view.quoted(it)),
            Vec::from_iter(Some(it).filter(fits)),
        ),
        Some(&Cursor { rule, .. }) => (
            format!("Expand the operators of {} into rules", view.quoted(rule)),
            within(rule).filter(|&it| !view.model.is_class(it)).collect(),
        ),
        None => (String::new(), rules(view, None).into_iter().flat_map(within).collect()),
    };
    Vec::from_iter((!operators.is_empty()).then(|| proposal(title, operators)))
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_rule_without_operators_stays() {
        check_not_offered_by(&ASSIST, "list ::= item*\n$0item ::= \"x\" | \"y\"");
    }
}
