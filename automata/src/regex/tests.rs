//! Expressions and lexers against a direct reading of their definitions.

use std::collections::BTreeSet;

use expect_test::expect;
use grammar_analysis::{Budget, GaveUp};
use index_vec::{IndexVec, index_vec};

use super::*;
use crate::finite::testing::{
    accepts, ample, assert_equivalent, automaton, nth_from_end, random_automaton, words,
};
use crate::{FiniteAutomaton, StateId};

fn random_regex(seed: u64) -> Regex {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut regex = Regex::default();
    for count in 0..random.usize(1..12) {
        let [left, right] =
            [2, 4].map(|reach| NodeId::new(count.saturating_sub(random.usize(1..=reach))));
        let least = random.u32(..3);
        regex.add(match random.usize(..if count < 2 { 6 } else { 20 }) {
            0 if random.bool() => Node::Nothing,
            0 => Node::EmptyWord,
            1 => Node::Class(vec!['b'..='c']),
            2..6 => Node::Symbol(random.choice(["a", "b"]).unwrap().into()),
            6..11 => Node::Concat(left, right),
            11..15 => Node::Union(left, right),
            15..17 => Node::star(left),
            _ => Node::Repeat {
                operand: left,
                least,
                most: random.bool().then(|| least + random.u32(..3)),
            },
        });
    }
    regex
}

/// Where a match of `node` that begins at one of `starts` can end.
fn ends(regex: &Regex, node: NodeId, word: &str, starts: &BTreeSet<usize>) -> BTreeSet<usize> {
    let after = |node, starts: &BTreeSet<usize>| ends(regex, node, word, starts);
    let reading = |test: &dyn Fn(char) -> bool| {
        starts.iter().filter(|&&at| word[at..].starts_with(test)).map(|at| at + 1).collect()
    };
    match regex.nodes[node] {
        Node::Nothing => BTreeSet::new(),
        Node::EmptyWord => starts.clone(),
        Node::Symbol(ref name) => reading(&|it| name.starts_with(it)),
        Node::Class(ref ranges) => reading(&|it| ranges.iter().any(|range| range.contains(&it))),
        Node::Concat(left, right) => after(right, &after(left, starts)),
        Node::Union(left, right) => &after(left, starts) | &after(right, starts),
        Node::Repeat { operand, least, most } => {
            let mut all = (0..least).fold(starts.clone(), |set, _| after(operand, &set));
            for _ in least..most.unwrap_or(u32::MAX) {
                let more = after(operand, &all);
                if more.is_subset(&all) {
                    break;
                }
                all.extend(more);
            }
            all
        }
    }
}

fn matches(regex: &Regex, word: &str) -> bool {
    ends(regex, regex.root().unwrap(), word, &BTreeSet::from([0])).contains(&word.len())
}

fn print(regex: &Regex) -> String {
    regex.print(|node| match node {
        Node::Symbol(name) => name.to_string(),
        Node::Class(ranges) => format!("[{}-{}]", ranges[0].start(), ranges[0].end()),
        _ => unreachable!(),
    })
}

#[test]
fn the_automaton_accepts_what_the_expression_matches() {
    let words = words("abc", 4);
    for regex in (0..400).map(random_regex) {
        let automaton = regex.to_automaton(&mut ample()).unwrap();
        assert!(
            words.iter().all(|it| accepts(&automaton, it) == matches(&regex, it)),
            "{}",
            print(&regex)
        );
    }
}

#[test]
fn every_way_to_an_expression_keeps_the_language() {
    let budget = &mut ample();
    let compiled = (0..300).map(|seed| random_regex(seed).to_automaton(&mut ample()).unwrap());
    for automaton in (0..500).map(random_automaton).chain(compiled) {
        let mut results = vec![automaton.to_regex(budget).unwrap()];
        if automaton.states.len() < 8 {
            results.push(automaton.elimination(budget).unwrap().result);
            results.push(automaton.path_table(budget).unwrap().result);
        }
        for regex in results {
            assert_equivalent(&regex.to_automaton(&mut ample()).unwrap(), &automaton);
        }
    }
}

#[test]
fn expressions_come_out_simplified() {
    let automata = [
        automaton("p; q; p a q, p b q, p c q, p d q, q a q, q b q, q c q, q d q"),
        automaton("p; q; p a p, p b q, q b q"),
        automaton("p; r t; p a q, q b r, r c s, s b t"),
        automaton("p; p; p a p, p b q, q a q, q b p"),
        automaton("p; p q; p a q, q a q, q ε p"),
        automaton("p; q; p a p, q a q"),
        automaton("p; q; p ε q"),
        automaton("p; q; p a q, p b p, q a q, q b p"),
        nth_from_end(3),
    ];
    let printed = automata.map(|it| print(&it.to_regex(&mut ample()).unwrap()));
    expect![[r#"
        [a-d]+
        a*bb*
        ab(cb)?
        (a|ba*b)*
        a*
        ∅
        ε
        (b*a)+
        (a|b)*a(a|b)(a|b)"#]]
    .assert_eq(&printed.join("\n"));
}

#[test]
fn a_cell_of_the_path_table_avoids_later_states() {
    let words = words("ab", 3);
    for automaton in (0..40).map(random_automaton) {
        let table = automaton.path_table(&mut ample()).unwrap();
        for (through, round) in table.rounds.iter().enumerate() {
            for (from, to) in
                round.indices().flat_map(|from| round.indices().map(move |to| (from, to)))
            {
                let mut paths =
                    FiniteAutomaton { transitions: IndexVec::new(), ..automaton.clone() };
                let [start, end] = ["start", "end"].map(|it| paths.states.push(it.into()));
                paths.starts = vec![start];
                paths.finals = vec![end];
                paths.finals.extend((from == to).then_some(start));
                for step in &automaton.transitions {
                    let copies = |state: StateId, own: StateId, copy| {
                        [(state < through).then_some(state), (state == own).then_some(copy)]
                    };
                    for source in copies(step.source, from, start).into_iter().flatten() {
                        for target in copies(step.target, to, end).into_iter().flatten() {
                            paths.add_transition(source, step.letter, target);
                        }
                    }
                }
                assert!(
                    words.iter().all(|it| matches(&round[from][to], it) == accepts(&paths, it))
                );
            }
        }
    }
}

#[test]
fn depth_and_counts_are_bounded_by_the_budget_alone() {
    let mut deep = Regex::default();
    let letter = deep.add(Node::Symbol("a".into()));
    (1..20_000).fold(letter, |rest, _| deep.add(Node::Concat(letter, rest)));
    let chain = deep.to_automaton(&mut ample()).unwrap();
    assert_eq!(print(&chain.to_regex(&mut ample()).unwrap()), "a".repeat(20_000));
    deep.add(Node::Repeat { operand: letter, least: u32::MAX, most: None });
    assert_eq!(deep.to_automaton(&mut Budget::steps(1_000_000)), Err(GaveUp));
}

#[test]
fn the_lexer_takes_the_longest_match_and_then_the_first_rule() {
    let words = words("abc", 4);
    for seed in 0..100 {
        let rules: IndexVec<RuleId, _> =
            (0..3).map(|at| random_regex(1000 + 3 * seed + at)).collect();
        let lexer = Lexer::new(&rules, &mut ample()).unwrap();
        let winner = |text: &str| rules.position(|it| matches(it, text));
        for word in &words {
            let mut lexemes = Vec::new();
            let mut start = 0;
            while let Some((rule, end)) = (start + 1..=word.len())
                .rev()
                .find_map(|end| Some((winner(&word[start..end])?, end)))
            {
                lexemes.push(Lexeme { rule, range: start..end });
                start = end;
            }
            let stuck_at = (start < word.len()).then_some(start);
            assert_eq!(lexer.scan(word, &mut ample()), Ok(Scan { lexemes, stuck_at }));
        }
        for (rule, regex) in rules.iter_enumerated() {
            assert_eq!(lexer.nullable.contains(&rule), matches(regex, ""));
            match &lexer.uses[rule] {
                Use::Wins(text) => assert_eq!(winner(text), Some(rule)),
                Use::Shadowed { text, by } => {
                    assert!(matches(regex, text) && winner(text) == Some(by[0]));
                    assert!(words[1..].iter().all(|it| winner(it) != Some(rule)));
                }
                Use::MatchesNothing => assert!(!words[1..].iter().any(|it| matches(regex, it))),
            }
        }
    }
}

#[test]
fn wide_classes_are_cheap() {
    let mut string = Regex::default();
    let quote = string.add(Node::Symbol("\"".into()));
    let other = string.add(Node::Class(vec!['\0'..='!', '#'..=char::MAX]));
    let inside = string.add(Node::star(other));
    let opened = string.add(Node::Concat(quote, inside));
    string.add(Node::Concat(opened, quote));
    let lexer = Lexer::new(&index_vec![string], &mut Budget::steps(500)).unwrap();
    let scan = lexer.scan("\"é\u{10ffff}\"\"", &mut ample()).unwrap();
    assert_eq!((scan.lexemes[0].range.end, scan.stuck_at), (8, Some(8)));
}
