use super::*;
use crate::revision::Version;
use crate::testing::{Analysed, grammar, random_grammars, words_by_nonterminal};
use crate::{Budget, Grammar, Word};

const ALL_SORTS: Wanted = Wanted { other_trees: true, ..Wanted::ONE_LOSS };

fn spelt(grammar: &Grammar, word: &Word) -> String {
    word.iter().map(|&it| grammar.name(it)).collect::<Vec<_>>().join(" ")
}

fn compare(sides: [(&Analysed, Choices); 2], wanted: Wanted) -> Differences {
    let tables = sides.map(|(it, _)| it.table());
    let versions = sides.map(|(it, _)| Version::plain(&it.grammar));
    let [first, second] = [0, 1].map(|at| {
        let (analysed, choices) = sides[at];
        Machine::new(&versions[at], &tables[at], choices, None, |it| analysed.grammar.name(it))
    });
    let budget = &mut Budget::steps(60_000);
    let mut all = Vec::new();
    for (own, other, (analysed, _)) in [(&first, &second, sides[0]), (&second, &first, sides[1])] {
        all.extend(seeds(own, analysed.facts(), &aims_at_differences(own, other), budget));
    }
    search(&first, &second, &all, wanted, budget)
}

/// The shortest sentence that the generated parser loses, and the one that gets another tree.
fn edit(old: &str, new: &str) -> [Option<String>; 2] {
    let [old, new] = [old, new].map(|it| Analysed::new(grammar(it)));
    let found = compare([(&old, Choices::First), (&new, Choices::First)], ALL_SORTS);
    [found.lost, found.reparsed].map(|words| words.first().map(|it| spelt(&old.grammar, it)))
}

#[test]
fn an_edit_loses_a_sentence_or_gives_it_another_tree() {
    assert_eq!(edit("S -> a | a b", "S -> a"), [Some("a b".to_owned()), None]);
    assert_eq!(
        edit("%left +\nE -> E + E | n", "%right +\nE -> E + E | n"),
        [None, Some("n + n + n".to_owned())]
    );
}

#[test]
fn an_empty_part_makes_no_other_tree() {
    assert_eq!(edit("S -> a b", "S -> a O b\nO -> | c"), [None, None]);
}

#[test]
fn a_loss_is_found_beyond_the_reach_of_trying_every_input() {
    let padding = "p ".repeat(40);
    let rules = format!("S -> {padding}T\nT -> i T | i T e T | t T e z | x");
    let open = Analysed::new(grammar(&rules));
    let settled = Analysed::new(grammar(&format!("%right i e\n{rules}")));

    let found = compare([(&open, Choices::All), (&settled, Choices::All)], Wanted::ONE_LOSS);
    assert_eq!(spelt(&open.grammar, &found.lost[0]), format!("{padding}t i x e z"));
}

#[test]
fn the_shortest_loss_is_that_of_the_definition() {
    let mut losses = 0;
    for grammar in random_grammars(400) {
        let analysed = Analysed::new(grammar);
        let grammar = &analysed.grammar;
        let version = Version::plain(grammar);
        let table = analysed.table();
        let parser = Machine::new(&version, &table, Choices::First, None, |it| grammar.name(it));
        let is_rejected =
            |word: &&Word| !matches!(parser.run(word, &mut Budget::steps(10_000)), Ok(Some(_)));
        let words = &words_by_nonterminal(grammar, 5)[grammar.start_symbols().next().unwrap()];
        let shortest = words.iter().filter(is_rejected).map(Vec::len).min();

        let found =
            compare([(&analysed, Choices::All), (&analysed, Choices::First)], Wanted::ONE_LOSS);
        let lost = found.lost.first().filter(|word| word.len() <= 5);
        assert!(lost.is_none_or(|word| words.contains(word) && is_rejected(&word)));
        if shortest.is_some_and(|length| length <= found.exhaustive_length.min(3)) {
            assert_eq!(lost.map(Vec::len), shortest);
            losses += 1;
        }
    }
    assert!(losses > 20, "{losses}");
}

#[test]
fn a_loss_is_found_behind_many_brackets() {
    let chain = |name: &str, last: &str| {
        let link = |it| {
            format!("{name}{it} -> ( {name}{it} ) | [ {name}{it} ] | n | k {name}{}\n", it + 1)
        };
        (0..10).map(link).collect::<String>() + &format!("{name}10 -> {last}\n")
    };
    let analysed = Analysed::new(grammar(&format!(
        "S -> A x P0 | c x Q0\nA -> c\n{}{}",
        chain("P", "n | z"),
        chain("Q", "n")
    )));
    let grammar = &analysed.grammar;
    let version = Version::plain(grammar);
    let table = analysed.table();
    let [free, fixed] = [Choices::All, Choices::First]
        .map(|it| Machine::new(&version, &table, it, None, |it| grammar.name(it)));
    let aims =
        Aim::gather(table.conflicts().iter().map(|it| (it.state, it.reductions[0], it.token)));
    let budget = &mut Budget::steps(60_000);
    let found = search(
        &free,
        &fixed,
        &seeds(&free, analysed.facts(), &aims, budget),
        Wanted::ONE_LOSS,
        budget,
    );
    assert_eq!(spelt(grammar, &found.lost[0]), format!("c x {}z", "k ".repeat(10)));
}
