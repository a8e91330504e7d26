use std::collections::BTreeSet;

use expect_test::expect;
use grammar_analysis::{Grammar, ShortestWords, Usefulness};
use serde_json::{Value, json};

use super::testing::*;
use super::*;
use crate::finite::testing::{accepts, ample, automaton, random_automaton, words};

fn machine_language(machine: &PushdownAutomaton) -> BTreeSet<String> {
    language(triples(machine).grammar(), 4)
}

fn show(grammar: &Grammar) -> String {
    let line = |it: &grammar_analysis::Production| {
        let rhs: String = it.rhs.iter().map(|&it| format!(" {}", grammar.name(it))).collect();
        format!("{} ->{rhs}\n", grammar.name(it.lhs))
    };
    grammar.productions().iter().map(line).collect()
}

/// A run that replays proves a word accepted, and the search finds words that must be.
#[test]
fn accepted_words_come_with_runs_and_none_is_missed() {
    let mut accepted = 0;
    let mut rejected = 0;
    for machine in (0..400).map(random_machine) {
        let reader = machine.accepting_anywhere();
        let readable = triples(&reader);
        let triples = triples(&machine);
        for word in words("ab", 4).iter().map(|it| letters(it)) {
            if let Ok(run) = triples.run(&machine, &word, &mut ample()).unwrap() {
                let end = replay(&machine, &run, &word);
                assert!(end.position == word.len() && is_accepting(&machine, &end), "{machine:?}");
                accepted += 1;
                continue;
            }
            rejected += 1;
            let found = search(&machine, &word);
            let accepting =
                |it: &Configuration| it.position == word.len() && is_accepting(&machine, it);
            assert!(!found.iter().any(accepting), "{machine:?} {word:?}");
            let run = readable.longest_run(&reader, &word, &mut ample()).unwrap().unwrap();
            let end = replay(&machine, &run, &word);
            assert!(found.iter().all(|it| it.position <= end.position), "{machine:?} {word:?}");
        }
    }
    assert!(accepted > 1000 && rejected > 1000, "{accepted} {rejected}");
}

#[test]
fn every_triple_is_useful_and_has_its_own_name() {
    for machine in (0..400).map(random_machine) {
        let triples = triples(&machine);
        let grammar = triples.grammar();
        let usefulness = Usefulness::new(triples.grammar());
        assert!(grammar.productions().iter().all(|it| usefulness.is_useful_production(it)));
        assert_eq!(grammar.duplicates(), []);
        let names: BTreeSet<_> = grammar.nonterminals().map(|it| grammar.name(it)).collect();
        assert_eq!(names.len(), grammar.nonterminals().len());
    }
}

/// With a letter of its own, a move is useful exactly if some accepted word holds that letter.
#[test]
fn a_move_is_useful_exactly_if_an_accepting_run_makes_it() {
    let holds_x = automaton("p; q; p a p, p b p, p x q, q a q, q b q, q x q");
    let mut seen = BTreeSet::new();
    for machine in (0..200).map(random_machine) {
        let usage = triples(&machine).usage(&machine);
        for id in machine.moves.indices() {
            let mut marked = machine.clone();
            marked.moves[id].letter = Some(marked.letters.push("x".into()));
            let using =
                closure::intersect(triples(&marked).grammar(), &holds_x, &mut ample()).unwrap();
            assert_eq!(usage.moves[id], !using.productions().is_empty(), "{machine:?} {id:?}");
            seen.insert(usage.moves[id]);
        }
        for state in machine.states.indices() {
            let now = Configuration::initial(&machine, state);
            let at_once = machine.starts.contains(&state) && is_accepting(&machine, &now);
            let mut touching = machine
                .moves
                .iter_enumerated()
                .filter(|it| [it.1.source, it.1.target].contains(&state));
            assert_eq!(usage.states[state], at_once || touching.any(|it| usage.moves[it.0]));
        }
    }
    assert_eq!(seen.len(), 2);
}

#[test]
fn moves_compete_exactly_if_a_configuration_allows_both() {
    let stacks = words("ab", 2);
    for machine in (0..300).map(random_machine) {
        let both = |earlier: &Move, later: &Move| {
            let allows = |stack: &String, next: &str| {
                let stack =
                    letters(stack).iter().map(|it| StackSymbolId::new(it.index())).collect();
                let now = Configuration { state: later.source, position: 0, stack };
                [earlier, later].iter().all(|it| applies(it, &now, &letters(next)))
            };
            earlier != later && stacks.iter().any(|it| allows(it, "a") || allows(it, "b"))
        };
        let expected = machine.moves.iter_enumerated().filter_map(|(later, step)| {
            let earlier = machine.moves[..later].position(|it| both(it, step))?;
            Some(Competition { earlier, later })
        });
        assert_eq!(machine.competitions(&mut ample()).unwrap(), expected.collect::<Vec<_>>());
    }
}

#[test]
fn another_way_to_accept_keeps_the_language() {
    for machine in (0..200).map(random_machine) {
        let expected = machine_language(&machine);
        for acceptance in ACCEPTANCES {
            let converted = machine.accepting_by(acceptance);
            assert_eq!(converted.acceptance, acceptance);
            assert_eq!(machine_language(&converted), expected, "{machine:?} {acceptance:?}");
            assert_eq!(BTreeSet::from_iter(&converted.states).len(), converted.states.len());
        }
    }
}

#[test]
fn both_machines_of_a_grammar_accept_its_words() {
    for grammar in (0..200).map(random_grammar) {
        let expected = language(&grammar, 4);
        assert_eq!(machine_language(&top_down(&grammar)), expected, "{}", show(&grammar));
        assert_eq!(machine_language(&bottom_up(&grammar)), expected, "{}", show(&grammar));
    }
}

#[test]
fn the_triples_read_like_a_textbook_s() {
    expect![[r#"
        S -> [q,S,q]
        [q,S,q] -> [q,a,q] [q,S,q] [q,b,q]
        [q,S,q] ->
        [q,a,q] -> a
        [q,b,q] -> b
    "#]]
    .assert_eq(&show(triples(&top_down(&grammar("S -> aSb |"))).grammar()));
    let even = automaton("e; e; e a o, o a e, e b e, o b o");
    expect![[r#"
        S -> [e,S,e]
        [e,S,e] -> a [o,S,e] b
        [e,S,e] ->
        [o,S,e] -> a [e,S,e] b
    "#]]
    .assert_eq(&show(&closure::intersect(&grammar("S -> aSb |"), &even, &mut ample()).unwrap()));
}

#[test]
fn a_long_rule_does_not_multiply_its_choices_of_states() {
    let long = grammar(&format!("S -> {}\nA -> a | b", "A".repeat(60)));
    let parity = automaton("e; e; e a o, o a e, e b e, o b o");
    let product = closure::intersect(&long, &parity, &mut Budget::steps(20_000)).unwrap();
    assert_eq!(ShortestWords::new(&product).length(&[product.entries[0].symbol]), Some(60));
}

#[test]
fn a_run_of_exponential_length_is_given_up() {
    let names: Vec<_> = ('A'..='Z').chain('А'..='Я').collect();
    let doubling: String =
        names.windows(2).map(|it| format!("{0} -> {1}{1}\n", it[0], it[1])).collect();
    let machine = top_down(&grammar(&format!("{doubling}Я ->")));
    assert_eq!(triples(&machine).run(&machine, &[], &mut Budget::steps(100_000)), Err(GaveUp));
}

#[test]
fn a_long_word_takes_linear_work_and_no_stack() {
    let machine = top_down(&grammar("S -> aSb |"));
    let word = letters(&("a".repeat(20_000) + &"b".repeat(20_000)));
    let run = triples(&machine).run(&machine, &word, &mut Budget::steps(2_000_000)).unwrap();
    assert_eq!(run.unwrap().moves.len(), 60_001);
}

#[test]
fn intersection_keeps_the_common_words() {
    for seed in 0..200 {
        let grammar = random_grammar(seed);
        let machine = random_machine(seed);
        let finite = random_automaton(seed);
        let common = |words: BTreeSet<String>| words.into_iter().filter(|it| accepts(&finite, it));
        let product = closure::intersect(&grammar, &finite, &mut ample()).unwrap();
        assert!(language(&product, 4).into_iter().eq(common(language(&grammar, 4))), "{seed}");
        let product = machine.intersect(&finite, &mut ample()).unwrap();
        assert!(
            machine_language(&product).into_iter().eq(common(machine_language(&machine))),
            "{seed}"
        );
    }
}

#[test]
fn a_word_outside_a_regular_language_is_a_shortest_one() {
    let mut seen = BTreeSet::new();
    for seed in 0..300 {
        let grammar = random_grammar(seed);
        let finite = random_automaton(seed + 1);
        let outside = language(&grammar, 5).into_iter().filter(|it| !accepts(&finite, it));
        let witness = closure::shortest_outside(&grammar, &finite, 1000, &mut ample()).unwrap();
        let word = witness.map(|it| it.beginning.concat());
        assert_eq!(
            word.as_ref().map(String::len).filter(|&it| it <= 5),
            outside.map(|it| it.len()).min()
        );
        seen.insert(word.is_some());
        assert!(word.is_none_or(|it| tree(&grammar, &it).is_some() && !accepts(&finite, &it)));
    }
    assert_eq!(seen.len(), 2);
    let foreign = closure::shortest_outside(
        &grammar("S -> aS | c"),
        &automaton("p; p; p a p"),
        9,
        &mut ample(),
    );
    assert_eq!(foreign.unwrap().unwrap().beginning, ["c"]);
}

#[test]
fn homomorphisms_and_their_inverses_follow_the_definition() {
    let short = words("ab", 2);
    for seed in 0..250 {
        let mut random = fastrand::Rng::with_seed(seed);
        let grammar = random_grammar(seed + 1000);
        let texts = [(); 2].map(|()| random.choice(&short).unwrap());
        let apply = |word: &str| -> String {
            letters(word).iter().map(|it| texts[it.index()].as_str()).collect()
        };
        let image_of =
            |letter: &SmolStr| apply(letter).chars().map(|it| it.to_string().into()).collect();

        let images = ["a", "b"].map(SmolStr::new).map(|it| (it.clone(), image_of(&it)));
        let inverse = closure::preimage(&grammar, &images, &mut ample()).unwrap();
        let expected = words("ab", 4).into_iter().filter(|it| tree(&grammar, &apply(it)).is_some());
        assert_eq!(language(&inverse, 4), expected.collect(), "{seed}");

        let image = language(&closure::map(&grammar, &images, &mut ample()).unwrap(), 4);
        let expected = language(&grammar, 4).into_iter().map(|it| apply(&it));
        let expected: BTreeSet<_> = expected.filter(|it| it.len() <= 4).collect();
        // A longer word may have a short image, where a letter is erased.
        assert!(if texts.contains(&&String::new()) {
            expected.is_subset(&image)
        } else {
            expected == image
        });
    }
}

#[test]
fn agrees_with_pyformlang() {
    let machines: Vec<_> =
        (0..24).map(random_machine).filter(|it| it.acceptance != Acceptance::Both).collect();
    let pairs: Vec<_> =
        (0..60).map(|seed| (random_grammar(seed), random_automaton(seed))).collect();
    let numbers = |states: &[StateId]| states.iter().map(|it| it.index()).collect::<Vec<_>>();
    let described = machines.iter().map(|machine| {
        let symbols = |stack: &[StackSymbolId]| stack.iter().map(|it| it.index()).collect::<Vec<_>>();
        let moves = machine.moves.iter().map(|it| {
            let letter = it.letter.map(|it| machine.letters[it].as_str());
            json!([it.source.index(), letter, symbols(&it.pop), it.target.index(), symbols(&it.push)])
        });
        json!({
            "starts": numbers(&machine.starts),
            "finals": (machine.acceptance == Acceptance::FinalState).then(|| numbers(&machine.finals)),
            "stack": symbols(machine.bottom.as_slice()),
            "moves": moves.collect::<Value>(),
        })
    });
    let products = pairs.iter().map(|(grammar, finite)| {
        let moves = finite.transitions.iter().map(|it| {
            json!([
                it.source.index(),
                it.letter.map(|it| finite.letters[it].as_str()),
                it.target.index()
            ])
        });
        json!({
            "grammar": show(grammar),
            "starts": numbers(&finite.starts),
            "finals": numbers(&finite.finals),
            "moves": moves.collect::<Value>(),
        })
    });
    let input = json!({
        "words": words("ab", 4),
        "machines": described.collect::<Value>(),
        "products": products.collect::<Value>(),
    });
    let Some(answers) = oracles::python("pushdown.py", &input) else { return };
    for (place, machine) in machines.iter().enumerate() {
        assert_eq!(json!(machine_language(machine)), answers["machines"][place], "{machine:?}");
    }
    for (place, (grammar, finite)) in pairs.iter().enumerate() {
        let product = closure::intersect(grammar, finite, &mut ample()).unwrap();
        let ours = json!([language(&product, 4), product.productions().is_empty()]);
        assert_eq!(ours, answers["products"][place], "{place}");
    }
}
