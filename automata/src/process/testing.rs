//! Small and random systems, and slow readings of the definitions.

use fastrand::Rng;
use grammar_analysis::Budget;
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::{Composition, Equations, Lts, Process, Step, Summand, System, VariableId};
use crate::{LetterId, StateId};

pub fn unlimited() -> Budget<'static> {
    Budget::steps(usize::MAX)
}

pub fn modest() -> Budget<'static> {
    Budget::steps(3000)
}

pub fn random_lts(seed: u64) -> Lts {
    let mut random = Rng::with_seed(seed);
    let states = random.usize(1..14);
    let actions = random.usize(1..4);
    let steps = (0..random.usize(..3 * states)).map(|_| Step {
        source: StateId::new(random.usize(..states)),
        action: LetterId::new(random.usize(..actions)),
        target: StateId::new(random.usize(..states)),
    });
    let names = (0..states).map(|it| format!("s{it}").into()).collect();
    Lts::new(names, index_vec!["a".into(), "b".into(), "c".into()], steps.collect())
}

/// Reads `X = a X Y + b; Y = X X`. Actions are `a` to `d`.
pub fn equations(composition: Composition, text: &str) -> Equations {
    let actions: IndexVec<LetterId, _> = ["a", "b", "c", "d"].into_iter().map(Into::into).collect();
    let mut equations = Equations { composition, actions, variables: IndexVec::new() };
    let lines: Vec<_> = text.split(';').filter_map(|it| it.split_once('=')).collect();
    lines.iter().for_each(|(name, _)| _ = equations.add_variable(name.trim(), false));
    for (owner, (_, sum)) in lines.iter().enumerate() {
        for summand in sum.split('+').filter(|it| !it.trim().is_empty()) {
            let mut words = summand.split_whitespace().peekable();
            let action = equations.actions.position(|it| Some(&it.as_str()) == words.peek());
            let variable = |name| equations.variables.position(|it| it.name == name).expect(name);
            let product = words.skip(usize::from(action.is_some())).map(variable).collect();
            equations.variables[owner].summands.push(Summand { action, product });
        }
    }
    equations
}

pub fn system(composition: Composition, text: &str) -> System {
    System::new(&equations(composition, text), &mut unlimited()).unwrap()
}

pub fn process<'a>(system: &'a System, names: &str) -> Process<'a> {
    let variable = |name| system.names.position(|it| it == name).expect(name);
    system.process(names.split_whitespace().map(variable).collect())
}

pub fn random_product(random: &mut Rng, variables: usize, longest: usize) -> Vec<VariableId> {
    (0..random.usize(..=longest)).map(|_| VariableId::new(random.usize(..variables))).collect()
}

/// Guarded equations over few actions, so that many processes are alike.
pub fn random_equations(random: &mut Rng, composition: Composition) -> Equations {
    let mut equations = equations(composition, "");
    let count = random.usize(1..5);
    let actions = random.usize(1..3);
    for number in 0..count {
        let variable = equations.add_variable(format!("X{number}"), false);
        for _ in 0..random.usize(1..4) {
            let action = Some(LetterId::new(random.usize(..actions)));
            let summand = Summand { action, product: random_product(random, count, 2) };
            equations.variables[variable].summands.push(summand);
        }
    }
    equations
}

/// `~n` by its definition.
#[derive(Default)]
pub struct Approximants<'a>(FxHashMap<(Process<'a>, Process<'a>, usize), bool>);

impl<'a> Approximants<'a> {
    pub fn relate(&mut self, left: &Process<'a>, right: &Process<'a>, rounds: usize) -> bool {
        let key = (left.clone(), right.clone(), rounds);
        if let Some(&known) = self.0.get(&key).or((rounds == 0).then_some(&true)) {
            return known;
        }
        let related = [(left, right), (right, left)].into_iter().all(|(own, other)| {
            own.moves(&mut unlimited()).unwrap().iter().all(|step| {
                let replies = other.after(step.action, &mut unlimited()).unwrap();
                replies.iter().any(|reply| self.relate(&step.target, reply, rounds - 1))
            })
        });
        self.0.insert(key, related);
        related
    }
}

/// Evaluates the formula at the start of `text`. Returns its truth, its depth and the rest.
pub fn satisfies<'t>(process: &Process, text: &'t str) -> (bool, usize, &'t str) {
    if let Some(rest) = text.strip_prefix("tt").or(text.strip_prefix("ff")) {
        return (text.starts_with("tt"), 0, rest);
    }
    if let Some(inner) = text.strip_prefix('(') {
        let (mut truth, mut depth, mut rest) = satisfies(process, inner);
        while let Some(more) = rest.strip_prefix(" ∧ ").or(rest.strip_prefix(" ∨ ")) {
            let next = satisfies(process, more);
            truth = if rest.starts_with(" ∧") { truth && next.0 } else { truth || next.0 };
            depth = depth.max(next.1);
            rest = next.2;
        }
        return (truth, depth, rest.strip_prefix(')').unwrap());
    }
    let (action, body) = text.trim_start_matches(['⟨', '[']).split_once(['⟩', ']']).unwrap();
    let targets = process.after(action, &mut unlimited()).unwrap();
    let mut truths = targets.iter().map(|it| satisfies(it, body).0);
    let truth = if text.starts_with('[') { truths.all(|it| it) } else { truths.any(|it| it) };
    let (_, depth, rest) =
        satisfies(&Process::Product(&system(Composition::Sequential, ""), vec![]), body);
    (truth, depth + 1, rest)
}
