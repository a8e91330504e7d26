//! Compares compiled sentences with the definition of truth, and with MONA.

use std::process::Command;

use fastrand::Rng;
use grammar_analysis::{Budget, GaveUp};
use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::*;
use crate::postfix::{operand, subformula_starts};
use crate::{FiniteAutomaton, StateId, Transition};

fn budget() -> Budget<'static> {
    Budget::steps(50_000_000)
}

fn blank(letters: usize) -> Sentence {
    let letters = ["a", "b", "c"][..letters].iter().map(|&it| it.into()).collect();
    Sentence { letters, variables: IndexVec::new(), items: Vec::new() }
}

fn declare(sentence: &mut Sentence, sort: Sort) -> VariableId {
    let name = format!("v{}", sentence.variables.len()).into();
    sentence.variables.push(Variable { name, sort })
}

fn random_atom(sentence: &Sentence, scope: &[VariableId], random: &mut Rng) -> Option<Atom> {
    let letter = LetterId::new(random.usize(..sentence.letters.len()));
    let kind = random.usize(..15);
    let mut pick = |sort| {
        let fitting = scope.iter().filter(|&&it| sentence.variables[it].sort == sort);
        random.choice(fitting.copied().collect::<Vec<_>>())
    };
    Some(match kind {
        0 => Atom::First(pick(Sort::Position)?),
        1 => Atom::Last(pick(Sort::Position)?),
        2 | 3 => Atom::Successor(pick(Sort::Position)?, pick(Sort::Position)?),
        4 => Atom::Less(pick(Sort::Position)?, pick(Sort::Position)?),
        5 => Atom::SamePosition(pick(Sort::Position)?, pick(Sort::Position)?),
        11 => Atom::AtMost(pick(Sort::Position)?, pick(Sort::Position)?),
        6..=8 => Atom::Member(pick(Sort::Position)?, pick(Sort::Set)?),
        9 => Atom::Subset(pick(Sort::Set)?, pick(Sort::Set)?),
        10 => Atom::SameSet(pick(Sort::Set)?, pick(Sort::Set)?),
        _ => Atom::Letter(letter, pick(Sort::Position)?),
    })
}

fn grow(sentence: &mut Sentence, scope: &mut Vec<VariableId>, size: usize, random: &mut Rng) {
    let item = if size == 0 {
        let atom = (0..9).find_map(|_| random_atom(sentence, scope, random));
        Item::Atom(atom.unwrap_or(Atom::Constant(random.bool())))
    } else if random.usize(..5) > scope.len() {
        let sort = if random.usize(..4) == 0 { Sort::Set } else { Sort::Position };
        let variable = declare(sentence, sort);
        scope.push(variable);
        grow(sentence, scope, size - 1, random);
        scope.pop();
        if random.bool() { Item::Exists(variable) } else { Item::Forall(variable) }
    } else if random.usize(..6) == 0 {
        grow(sentence, scope, size - 1, random);
        Item::Not
    } else {
        let left = random.usize(..size);
        grow(sentence, scope, left, random);
        grow(sentence, scope, size - 1 - left, random);
        random.choice([Item::And, Item::And, Item::Or, Item::Implies, Item::Iff]).unwrap()
    };
    sentence.items.push(item);
}

fn random_sentence(seed: u64, size: usize) -> Sentence {
    let mut random = Rng::with_seed(seed);
    let mut sentence = blank(random.choice([1, 2, 2, 2, 3]).unwrap());
    grow(&mut sentence, &mut Vec::new(), random.usize(2..size), &mut random);
    sentence
}

fn words(letters: usize, longest: u32) -> impl Iterator<Item = Vec<LetterId>> {
    (0..=longest).flat_map(move |length| {
        (0..letters.pow(length)).map(move |code| {
            (0..length).map(|at| LetterId::new(code / letters.pow(at) % letters)).collect()
        })
    })
}

fn run(automaton: &FiniteAutomaton, from: StateId, word: &[LetterId]) -> Option<StateId> {
    word.iter().try_fold(from, |state, &letter| {
        let mut moves = automaton.transitions.iter();
        Some(moves.find(|it| it.source == state && it.letter == Some(letter))?.target)
    })
}

fn accepts(automaton: &FiniteAutomaton, word: &[LetterId]) -> bool {
    run(automaton, automaton.starts[0], word).is_some_and(|end| automaton.finals.contains(&end))
}

/// Tries every value of every variable that is not `fixed`. A value is a mask of positions.
struct Definition<'a> {
    sentence: &'a Sentence,
    starts: Vec<usize>,
    word: &'a [LetterId],
    fixed: &'a [(VariableId, Vec<usize>)],
    values: IndexVec<VariableId, usize>,
}

fn satisfies(sentence: &Sentence, word: &[LetterId], fixed: &[(VariableId, Vec<usize>)]) -> bool {
    let starts = subformula_starts(sentence.items.iter().map(|item| item.arity()));
    let values = sentence.variables.iter().map(|_| 0).collect();
    Definition { sentence, starts, word, fixed, values }.holds(sentence.items.len() - 1)
}

impl Definition<'_> {
    fn holds(&mut self, at: usize) -> bool {
        let word = self.word;
        let values = &self.values;
        match self.sentence.items[at] {
            Item::Atom(atom) => match atom {
                Atom::Constant(holds) => holds,
                Atom::Letter(letter, place) => word[values[place].ilog2() as usize] == letter,
                Atom::First(place) => values[place] == 1,
                Atom::Last(place) => values[place] == 1 << (word.len() - 1),
                Atom::Successor(left, right) => values[left] * 2 == values[right],
                Atom::Less(left, right) => values[left] < values[right],
                Atom::AtMost(left, right) => values[left] <= values[right],
                Atom::SamePosition(left, right) | Atom::SameSet(left, right) => {
                    values[left] == values[right]
                }
                Atom::Member(left, right) | Atom::Subset(left, right) => {
                    values[left] & !values[right] == 0
                }
            },
            Item::Not => !self.holds(at - 1),
            Item::And => self.holds(self.starts[at - 1] - 1) && self.holds(at - 1),
            Item::Or => self.holds(self.starts[at - 1] - 1) || self.holds(at - 1),
            Item::Implies => !self.holds(self.starts[at - 1] - 1) || self.holds(at - 1),
            Item::Iff => self.holds(self.starts[at - 1] - 1) == self.holds(at - 1),
            Item::Exists(variable) => self.some_value(variable, at - 1, true),
            Item::Forall(variable) => !self.some_value(variable, at - 1, false),
        }
    }

    fn some_value(&mut self, variable: VariableId, body: usize, wanted: bool) -> bool {
        let fixed = self.fixed.iter().find(|it| it.0 == variable);
        let fixed = fixed.map(|it| it.1.iter().map(|position| 1 << position).sum::<usize>());
        let is_set = self.sentence.variables[variable].sort == Sort::Set;
        (0..1usize << self.word.len())
            .filter(|&mask| (is_set || mask.is_power_of_two()) && fixed.is_none_or(|it| it == mask))
            .any(|mask| {
                self.values[variable] = mask;
                self.holds(body) == wanted
            })
    }
}

#[test]
fn agrees_with_the_definition() {
    let mut larger = 0;
    for seed in 0..600 {
        let sentence = random_sentence(seed, 12);
        let automaton = sentence.compile(&mut budget()).unwrap();
        for word in words(sentence.letters.len(), 4) {
            assert_eq!(accepts(&automaton, &word), satisfies(&sentence, &word, &[]), "seed {seed}");
        }
        let minimal = automaton.minimize(&mut budget()).unwrap();
        assert_eq!(automaton.states.len(), minimal.states.len(), "seed {seed}");
        larger += usize::from(automaton.states.len() > 2);
    }
    assert!(larger > 40, "{larger}");
}

#[test]
fn witnesses_decide_the_sentence() {
    let mut values = 0;
    for seed in 0..300 {
        let sentence = random_sentence(seed, 10);
        for word in words(sentence.letters.len(), 3).step_by(3) {
            let witness = sentence.witness(&word, &mut budget()).unwrap();
            assert_eq!(witness.holds, satisfies(&sentence, &word, &[]), "seed {seed}");
            assert_eq!(witness.holds, satisfies(&sentence, &word, &witness.values), "seed {seed}");
            if let (Some(&Item::Exists(outer)), true) | (Some(&Item::Forall(outer)), false) =
                (sentence.items.last(), witness.holds)
            {
                assert!(witness.values.iter().any(|it| it.0 == outer), "seed {seed}");
            }
            values += witness.values.len();
        }
    }
    assert!(values > 500, "{values}");
}

/// Two sets spell the letter: `A` holds the a's, and `B` the b's among the rest.
fn for_mona(sentence: &Sentence) -> String {
    let name = |variable: VariableId| &sentence.variables[variable].name;
    let order = |it: VariableId| if sentence.variables[it].sort == Sort::Set { 2 } else { 1 };
    let mut stack: Vec<String> = Vec::new();
    for &item in &sentence.items {
        let mut pop = || operand(&mut stack);
        let text = match item {
            Item::Atom(Atom::Constant(holds)) => holds.to_string(),
            Item::Atom(Atom::Letter(letter, place)) => {
                let tests = ["# in A", "# notin A & # in B", "# notin A & # notin B"];
                tests[letter.index()].replace('#', name(place))
            }
            Item::Atom(Atom::First(place)) => format!("{} = 0", name(place)),
            Item::Atom(Atom::Last(place)) => format!("all1 other: other <= {}", name(place)),
            Item::Atom(Atom::Successor(left, right)) => {
                format!(
                    "{0} < {1} & ~ex1 other: {0} < other & other < {1}",
                    name(left),
                    name(right)
                )
            }
            Item::Atom(Atom::Less(left, right)) => format!("{} < {}", name(left), name(right)),
            Item::Atom(Atom::SamePosition(left, right) | Atom::SameSet(left, right)) => {
                format!("{} = {}", name(left), name(right))
            }
            Item::Atom(Atom::AtMost(left, right)) => format!("{} <= {}", name(left), name(right)),
            Item::Atom(Atom::Member(left, right)) => format!("{} in {}", name(left), name(right)),
            Item::Atom(Atom::Subset(left, right)) => format!("{} sub {}", name(left), name(right)),
            Item::Not => format!("~{}", pop()),
            Item::And => format!("{1} & {0}", pop(), pop()),
            Item::Or => format!("{1} | {0}", pop(), pop()),
            Item::Implies => format!("{1} => {0}", pop(), pop()),
            Item::Iff => format!("{1} <=> {0}", pop(), pop()),
            Item::Exists(it) => format!("ex{} {}: {}", order(it), name(it), pop()),
            Item::Forall(it) => format!("all{} {}: {}", order(it), name(it), pop()),
        };
        stack.push(format!("({text})"));
    }
    format!("m2l-str;\nvar2 A, B;\n{};\n", operand(&mut stack))
}

/// Walks MONA's printed automaton beside ours, over all words but the empty one.
fn assert_same_language(printed: &str, automaton: &FiniteAutomaton, seed: u64) {
    let accepting = printed.lines().find_map(|it| it.strip_prefix("Accepting states:")).unwrap();
    let step = |state: &str, code: &str| {
        let prefix = format!("State {state}: ");
        let mut moves =
            printed.lines().filter_map(|it| it.strip_prefix(&prefix)?.split_once(" -> state "));
        let fits =
            |pattern: &str| pattern.chars().zip(code.chars()).all(|it| it.0 == 'X' || it.0 == it.1);
        moves.find(|it| fits(it.0)).unwrap().1.trim()
    };
    // MONA's first move reads its Boolean variables.
    let mut pending = vec![(step("0", "00"), Some(automaton.starts[0]))];
    let mut seen = FxHashSet::default();
    while let Some((theirs, ours)) = pending.pop() {
        for (letter, code) in automaton.letters.indices().zip(["10", "01", "00"]) {
            let next = (step(theirs, code), ours.and_then(|it| run(automaton, it, &[letter])));
            let is_final = next.1.is_some_and(|it| automaton.finals.contains(&it));
            assert_eq!(
                accepting.split_whitespace().any(|it| it == next.0),
                is_final,
                "seed {seed}"
            );
            pending.extend(seen.insert(next).then_some(next));
        }
    }
}

#[test]
fn agrees_with_mona() {
    if !oracles::has_program("mona") {
        return;
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    let compiled = (0..3000).map(|seed| {
        let sentence = random_sentence(seed, 30);
        (seed, sentence.compile(&mut budget()).unwrap(), sentence)
    });
    let mut compared = 0;
    for (seed, automaton, sentence) in
        compiled.filter(|it| it.0 < 30 || it.1.states.len() > 3).take(120)
    {
        std::fs::write(&file, for_mona(&sentence)).unwrap();
        let output = Command::new("mona").args(["-q", "-w", "-n", "-u"]).arg(file.path()).output();
        assert_same_language(&String::from_utf8(output.unwrap().stdout).unwrap(), &automaton, seed);
        compared += 1;
    }
    assert_eq!(compared, 120);
}

/// The links are written in an order that relates no two neighbours.
fn from_the_end(distance: usize) -> Sentence {
    let mut sentence = blank(2);
    let places: Vec<_> = (0..distance).map(|_| declare(&mut sentence, Sort::Position)).collect();
    let ends = [Atom::Letter(LetterId::new(0), places[0]), Atom::Last(places[distance - 1])];
    sentence.items = vec![Item::Atom(ends[0]), Item::Atom(ends[1]), Item::And];
    for pair in places.chunks_exact(2).chain(places[1..].chunks_exact(2)) {
        sentence.items.extend([Item::Atom(Atom::Successor(pair[0], pair[1])), Item::And]);
    }
    sentence.items.extend(places.iter().rev().map(|&place| Item::Exists(place)));
    sentence
}

#[test]
fn many_variables_cost_little_more_than_the_result() {
    let automaton = from_the_end(12).compile(&mut Budget::steps(300_000)).unwrap();
    assert_eq!(automaton.states.len(), 1 << 12);
    assert_eq!(from_the_end(40).compile(&mut Budget::steps(300_000)), Err(GaveUp));
    let witness = from_the_end(40).witness(&[LetterId::new(0); 41], &mut budget()).unwrap();
    assert!(witness.values.into_iter().map(|it| it.1).eq((1..=40).map(|position| vec![position])));
}

#[test]
fn depth_needs_no_stack() {
    let mut sentence = from_the_end(2);
    sentence.items.extend(std::iter::repeat_n(Item::Not, 200_000));
    assert_eq!(sentence.compile(&mut budget()).unwrap().states.len(), 4);
}

#[test]
fn first_order_sentences_have_no_counter() {
    for sentence in (0..600).map(|seed| random_sentence(seed, 20)).filter(Sentence::is_first_order)
    {
        let automaton = sentence.compile(&mut budget()).unwrap();
        assert_eq!(find_counter(&automaton, &mut budget()), Ok(None));
    }
}

#[test]
fn counters_agree_with_trying_every_word() {
    let mut found = 0;
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let mut automaton = FiniteAutomaton {
            states: (0..4).map(|_| "".into()).collect(),
            letters: blank(2).letters,
            ..FiniteAutomaton::default()
        };
        for at in 0..8 {
            let source = StateId::new(at / 2);
            let letter = Some(LetterId::new(at % 2));
            let target = Some(random.usize(..5)).filter(|&it| it < 4).map(StateId::new);
            automaton.transitions.extend(target.map(|target| Transition {
                source,
                letter,
                target,
            }));
        }
        let counts = |word: &[LetterId], state| {
            let returns = |times| run(&automaton, state, &word.repeat(times)) == Some(state);
            !returns(1) && (2..=4).any(returns)
        };
        let expected =
            words(2, 7).any(|word| automaton.states.indices().any(|it| counts(&word, it)));
        let counter = find_counter(&automaton, &mut budget()).unwrap();
        assert_eq!(counter.is_some(), expected, "seed {seed}");
        if let Some(Counter { word, states }) = counter {
            let mut moved: Vec<_> =
                states.iter().filter_map(|&it| run(&automaton, it, &word)).collect();
            moved.rotate_right(1);
            assert!(states.len() > 1 && moved == states, "seed {seed}");
            found += 1;
        }
    }
    assert!((50..250).contains(&found), "{found}");
}
