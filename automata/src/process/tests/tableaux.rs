use expect_test::expect;
use fastrand::Rng;
use grammar_analysis::{Budget, GaveUp};

use crate::process::Composition::Sequential;
use crate::process::testing::*;
use crate::process::*;

fn outline(text: &str, left: &str, right: &str) -> String {
    let system = system(Sequential, text);
    let tableau = Tableau::new(&process(&system, left), &process(&system, right), &mut unlimited());
    let tableau = tableau.unwrap().unwrap();
    let mut lines = String::new();
    let mut pending = vec![(GoalId::new(0), 0)];
    while let Some((goal, depth)) = pending.pop() {
        let note = match &tableau.goals[goal].outcome {
            Outcome::Applied(rule, children) => {
                pending.extend(children.iter().rev().map(|&it| (it, depth + 1)));
                rule.name().to_owned()
            }
            Outcome::Repeats(_) => "Repeats".to_owned(),
            other => format!("{other:?}"),
        };
        lines += &format!("{}{}   {note}\n", " ".repeat(depth), tableau.equation(goal));
    }
    lines
}

const TEXTBOOK: &str = "X = a Y X + b; Y = b X; A = a C + b; C = b A A";

#[test]
fn the_textbook_proof() {
    expect![[r#"
        X = A   REC
         a Y X + b = a C + b   SUM
          a Y X = a C   PREFIX
           Y X = C   REC
            b X X = b A A   SUM
             b X X = b A A   PREFIX
              X X = A A   REC
               (a Y X + b) X = (a C + b) A   SUM
                a Y X X = a C A   PREFIX
                 Y X X = C A   SUBL
                  Y X A = C A   REC
                   b X X A = b A A A   SUM
                    b X X A = b A A A   PREFIX
                     X X A = A A A   REC
                      (a Y X + b) X A = (a C + b) A A   SUM
                       a Y X X A = a C A A   PREFIX
                        Y X X A = C A A   SUBL
                         Y X A = C A   Repeats
                       b X A = b A A   PREFIX
                        X A = A A   REC
                         (a Y X + b) A = (a C + b) A   SUM
                          a Y X A = a C A   PREFIX
                           Y X A = C A   SUBL
                            Y X = C   Repeats
                          b A = b A   PREFIX
                           A = A   Identical
                b X = b A   PREFIX
                 X = A   Repeats
          b = b   PREFIX
           ε = ε   Identical
    "#]]
    .assert_eq(&outline(TEXTBOOK, "X", "A"));
}

#[test]
fn a_failure_names_its_node() {
    expect![[r#"
        Y = C   DifferentNorms([2, 3])
    "#]]
    .assert_eq(&outline(TEXTBOOK, "Y", "C"));
    expect![[r#"
        X = Y   REC
         a B = a C   SUM
          a B = a C   PREFIX
           B = C   REC
            b = b + c   DifferentActions(Right, 2)
    "#]]
    .assert_eq(&outline("X = a B; Y = a C; B = b; C = b + c", "X", "Y"));
}

/// A copy that behaves alike but reads differently: one new variable stands for two old ones.
/// Half of the copies then get a small fault.
fn disguise(random: &mut Rng, equations: &Equations) -> Equations {
    let mut copy = equations.clone();
    let count = equations.variables.len();
    let pair = [(); 2].map(|()| VariableId::new(random.usize(..count)));
    let fused = copy.add_variable("Fused", false);
    copy.variables[fused].summands.push(Summand { action: None, product: pair.to_vec() });
    for summand in copy.variables.iter_mut().take(count).flat_map(|it| &mut it.summands) {
        if summand.product == pair {
            summand.product = vec![fused];
        }
    }
    if random.bool() {
        let extra = Summand { action: Some(0.into()), product: random_product(random, count, 3) };
        copy.variables[random.usize(..count)].summands.push(extra);
    }
    copy
}

/// Each leaf is closed for the reason that it gives, and each true goal is true by `~n`.
fn check_proof(tableau: &Tableau) {
    let mut definition = Approximants::default();
    for (id, goal) in tableau.goals.iter_enumerated() {
        let equation = tableau.equation(id);
        let (left, right) = equation.split_once(" = ").unwrap();
        match goal.outcome {
            Outcome::Identical => assert_eq!(left, right),
            Outcome::Repeats(ancestor) => {
                assert_eq!(tableau.equation(ancestor), equation);
                let path = std::iter::successors(goal.parent, |&it| tableau.goals[it].parent);
                let mut between =
                    path.take_while(|&it| it >= ancestor).map(|it| &tableau.goals[it].outcome);
                assert!(between.any(|it| matches!(it, Outcome::Applied(Rule::Prefix, _))));
            }
            Outcome::Applied(Rule::Rec, _) if id < 30 => {
                let [left, right] = [left, right].map(|it| process(&tableau.system, it));
                assert!(definition.relate(&left, &right, 3));
            }
            Outcome::Applied(..) => {}
            _ => panic!("{goal:?} in a proof"),
        }
    }
}

#[test]
fn the_tableau_agrees_with_the_approximants() {
    let mut proofs = 0;
    let mut deep_failures = 0;
    for seed in 0..2500 {
        let random = &mut Rng::with_seed(seed);
        let equations = random_equations(random, Sequential);
        let [own, other] = [&equations, &disguise(random, &equations)]
            .map(|it| System::new(it, &mut unlimited()).unwrap());
        let mut product = random_product(random, own.names.len(), 3);
        let left = own.process(product.clone());
        random.shuffle(&mut product);
        let right = other.process(product);
        let Some(Ok(tableau)) = Tableau::new(&left, &right, &mut Budget::steps(100_000)) else {
            continue;
        };
        let comparison = compare(&left, &right, None, &|| Budget::steps(1_000_000));
        assert_eq!(comparison.is_bisimilar(), Some(tableau.failure.is_none()), "seed {seed}");
        if tableau.failure.is_none() {
            // The search knows nothing of norms or decompositions.
            let search = search::Search::new(&left, &[right], Some(12), &mut modest()).unwrap();
            assert_eq!(search.separation(0), None, "seed {seed}");
            check_proof(&tableau);
            proofs += usize::from(tableau.goals.len() > 10);
        } else {
            let Comparison::Apart(difference) = comparison else { panic!("seed {seed}") };
            deep_failures += usize::from(difference.rounds() > 3);
        }
    }
    assert!(proofs > 200 && deep_failures > 50, "{proofs} {deep_failures}");
}

#[test]
fn exponential_norms_are_decided_although_the_tableau_is_too_large() {
    let doubling = |last: &str| {
        let text: String = (0..80).map(|n| format!("X{} = a X{n} X{n};", n + 1)).collect();
        system(Sequential, &format!("{text} X0 = a; Top = a X80 End; End = {last}"))
    };
    let systems = [doubling("b + c"), doubling("c + b"), doubling("b")];
    let [one, same, other] = systems.each_ref().map(|it| process(it, "Top"));
    let allowance = || Budget::steps(100_000);
    assert!(matches!(compare(&one, &same, None, &allowance), Comparison::Bisimilar));
    assert!(matches!(compare(&one, &other, None, &allowance), Comparison::ApartBeyond(100..)));
    assert!(matches!(Tableau::new(&one, &same, &mut allowance()), Some(Err(GaveUp))));
}

#[test]
fn only_the_variables_involved_must_be_normed() {
    let system = system(Sequential, "X = a; Y = a + b Loop; Loop = a Loop");
    let applies = |name| {
        Tableau::new(&process(&system, "X"), &process(&system, name), &mut modest()).is_some()
    };
    assert_eq!(["X", "Y"].map(applies), [true, false]);
}
