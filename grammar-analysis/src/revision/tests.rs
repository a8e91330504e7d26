use std::collections::BTreeSet;

use super::*;
use crate::Grammar;
use crate::testing::{grammar, random_grammars, show, words_by_nonterminal};

fn changes(old: &str, new: &str) -> Vec<String> {
    let [old, new] = [old, new].map(grammar);
    let revision = Revision::new(&Version::plain(&old), &Version::plain(&new));
    let describe = |change: &Change| match change {
        Change::Added(added) => format!("+ {}", show(&new, *added)),
        Change::Removed(removed) => format!("- {}", show(&old, *removed)),
        Change::Modified { new: edited, .. } => format!("~ {}", show(&new, *edited)),
        Change::Precedence(tokens) => {
            tokens.iter().map(|&it| new.name(it)).collect::<Vec<_>>().join(" ")
        }
        other => format!("{other:?}"),
    };
    revision.changes.iter().map(describe).collect()
}

#[test]
fn alternatives_are_added_removed_and_edited() {
    assert_eq!(
        changes("S -> a b c | d | e S", "S -> e S | a c | S S S"),
        ["~ S -> a c", "- S -> d", "+ S -> S S S"]
    );
}

#[test]
fn moving_and_renaming_change_nothing() {
    assert_eq!(
        changes("S -> A B\nA -> a | A a\nB -> b", "S -> L B\nB -> c\nL -> L a | a"),
        [""; 0]
    );
}

#[test]
fn a_new_rule_counts_through_its_use() {
    assert_eq!(changes("S -> a b", "S -> a O\nO -> b |"), ["~ S -> a O"]);
}

#[test]
fn an_inserted_level_changes_only_its_own_tokens() {
    let rules = "E -> E + E | E * E | E ^ E | E = E";
    let old = format!("%left +\n%left *\n%right ^\n{rules}");
    assert_eq!(changes(&old, &format!("%left =\n%left +\n%left *\n%right ^\n{rules}")), ["="]);
    assert_eq!(changes(&old, &format!("%left *\n%right ^\n{rules}")), ["+"]);
    assert_eq!(changes(&old, &format!("%right ^\n%left +\n%left *\n{rules}")), ["^"]);
}

#[test]
fn undoing_every_change_gives_the_old_language() {
    let language = |grammar: &Grammar| -> BTreeSet<Vec<String>> {
        let start = grammar.start_symbols().next().unwrap();
        let words = words_by_nonterminal(grammar, 4)[start].clone();
        let spelt = |word: Vec<_>| word.into_iter().map(|it| grammar.name(it).to_owned()).collect();
        words.into_iter().map(spelt).collect()
    };
    let grammars: Vec<_> = random_grammars(300).collect();
    let mut compared = 0;
    for pair in grammars.windows(2) {
        let [old, new] = [&pair[0], &pair[1]].map(Version::plain);
        let revision = Revision::new(&old, &new);
        let keeps_name = |token| {
            let successor = revision.new_symbol(token);
            successor.is_none_or(|it| new.grammar.name(it) == old.grammar.name(token))
        };
        if old.grammar.terminals.indices().all(keeps_name) {
            let hybrid = revision.undoing(&old, &new, &Vec::from_iter(&revision.changes));
            assert_eq!(language(&hybrid.grammar), language(old.grammar));
            compared += 1;
        }
    }
    assert!(compared > 250);
}

#[test]
fn a_rule_can_be_renamed_and_edited_at_once() {
    assert_eq!(
        changes("S -> E ;\nE -> E + E | n", "S -> X ;\nX -> X + X | X ? | n"),
        ["+ X -> X ?"]
    );
}
