use super::*;
use crate::Budget;
use crate::lr::group_conflicts;
use crate::testing::{Analysed, grammar, random_grammars, show};

fn with_conflicts<T>(analysed: &Analysed, work: impl FnOnce(&Conflicted) -> T) -> T {
    let table = analysed.table();
    let groups = group_conflicts(&table, &analysed.usefulness);
    work(&Conflicted {
        version: Version::plain(&analysed.grammar),
        facts: analysed.facts(),
        table: &table,
        groups: groups.iter().collect(),
    })
}

fn clashes(shares: &[Share]) -> usize {
    shares.iter().map(|share| share.group.clashes.len()).sum()
}

fn describe(now: &Conflicted, causes: &[RootCause]) -> Vec<String> {
    let show = |production| show(now.version.grammar, production);
    let described = causes.iter().map(|cause| {
        let blamed = match &cause.blame {
            Blame::Change(change) => change.alternative().map_or(format!("{change:?}"), show),
            Blame::Suspect { .. } => "?".to_owned(),
            Blame::Operator { alternative, .. } | Blame::Alternative(alternative) => {
                show(*alternative)
            }
            Blame::Itself => format!("itself, {}", show(cause.shares[0].group.at_fault)),
        };
        format!("{}: {blamed}", clashes(&cause.shares))
    });
    described.collect()
}

fn blamed(old: &str, new: &str) -> Vec<String> {
    let [old, new] = [old, new].map(|it| Analysed::new(grammar(it)));
    with_conflicts(&new, |now| {
        let version = Version::plain(&old.grammar);
        let news = News::new(&version, &old.table(), now);
        describe(now, &news.by_trials(&version, now, &mut Budget::steps(1_000_000)).unwrap())
    })
}

#[test]
fn of_several_changes_only_the_guilty_are_blamed() {
    assert_eq!(
        blamed(
            "S -> N T x | l L\nN -> o |\nT -> x\nL -> a | L , a",
            "S -> N T x | l L | q\nN -> o | | r\nT -> x | o | y\nL -> a | L , a | L L | b"
        ),
        ["1: T -> o", "3: L -> L L"]
    );
}

#[test]
fn an_old_conflict_stays_old_when_its_alternative_is_edited() {
    assert_eq!(blamed("S -> i S | i S e S | x", "S -> i c S | i c S e S | x"), [""; 0]);
}

#[test]
fn a_removed_precedence_is_blamed() {
    let rules = "E -> E + E | E * E | n";
    let found = blamed(&format!("%left +\n%left *\n{rules}"), &format!("%left +\n{rules} | m"));
    assert_eq!(found, ["3: Precedence([2])"]);
}

#[test]
fn a_conflict_within_a_new_rule_stays_there() {
    assert_eq!(blamed("S -> a", "S -> a | E\nE -> E + E | n"), ["1: itself, E -> E + E"]);
}

#[test]
fn roots_are_operators_and_alternatives() {
    let roots = |rules: &str| {
        with_conflicts(&Analysed::new(grammar(rules)), |now| {
            describe(now, &by_root(now, &mut Budget::steps(1_000_000)))
        })
    };
    assert_eq!(roots("%left +\nE -> B | n\nB -> E + E | E % E"), ["3: B -> E % E"]);
    assert_eq!(roots("L -> T | L T | L , T\nT -> a | a b | b | c | c a"), ["2: L -> L T"]);
}

#[test]
fn every_clash_has_one_cause_and_an_unchanged_grammar_has_no_news() {
    let all: Vec<_> = random_grammars(300).map(Analysed::new).collect();
    for pair in all.windows(2) {
        with_conflicts(&pair[1], |now| {
            let budget = &mut Budget::steps(10_000_000);
            let total = |causes: &[RootCause]| causes.iter().map(|it| clashes(&it.shares)).sum();
            let expected: usize = now.table.counts().total();
            assert_eq!(expected, total(&by_root(now, budget)));
            assert_eq!(News::new(&now.version, now.table, now).new, []);
            let old = Version::plain(&pair[0].grammar);
            let news = News::new(&old, &pair[0].table(), now);
            let new: usize = total(&news.by_trials(&old, now, budget).unwrap());
            assert_eq!(new, total(&news.at_once(now)));
            assert_eq!(new + clashes(&news.old), expected);
        });
    }
}
