//! Removes the nonterminals that derive no word, or that the start symbol does not reach.
//!
//! ```text
//! S -> a
//! $0U -> b
//! ```
//!
//! becomes
//!
//! ```text
//! S -> a
//! ```

use crate::Code::{self, *};
use crate::grammar::diagnostics::operators::excepted_rules;
use crate::grammar::refactoring::sites::rules;
use crate::grammar::refactoring::{Cursor, Proposal, Reach, Refactoring, is_small};
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: Refactoring = Refactoring::keeping_actions("remove-useless", proposals);

fn proposals<'a>(view: GrammarView<'a>, cursor: Option<&Cursor>) -> Vec<Proposal<'a>> {
    const CURES: &[Code] = &[UnreachableSymbol, UnproductiveSymbol];
    let is_excepted = excepted_rules(view);
    let mut useless = rules(view, None);
    useless.retain(|&it| !view.usefulness().is_useful(it) && !is_excepted[it]);
    let own = cursor.map(|cursor| cursor.rule).filter(|it| useless.contains(it));
    let one = own.map(|rule| {
        Proposal::new(format!("Remove {}", view.quoted(rule)), CURES, move |draft, _| {
            draft.remove(vec![rule])
        })
    });
    let has_others = useless.len() > usize::from(own.is_some());
    let all = has_others.then(|| {
        let title = "Remove all useless symbols".to_owned();
        // It is offered at every cursor, so a large grammar tries it only when it is chosen.
        let reach = if is_small(view) { Reach::Rule } else { Reach::Grammar };
        Proposal { reach, ..Proposal::new(title, CURES, |draft, _| draft.remove_useless()) }
    });
    one.into_iter().chain(all).map(Proposal::removing_code).collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::ASSIST;
    use crate::testing::{check_action, check_not_offered_by};

    #[test]
    fn useful_rules_stay() {
        check_not_offered_by(&ASSIST, "S -> a U\n$0U -> b");
    }

    #[test]
    fn removed_actions_are_counted_and_declarations_follow() {
        check_action(
            "Remove all useless",
            "%type <a> s <b> u\n%type <c> v\n%destructor { free($$); } v\n%%\n$0s: 'a' { $$ = 1; } | u { $$ = 2; } ;\nu: u { $$ = 3; } ;\nv: ;\n",
            expect![[r#"
                Remove all useless symbols (removes 2 actions; still no conflicts)
                %type <a> s
                %%
                s: 'a' { $$ = 1; } ;
            "#]],
        );
    }
}
