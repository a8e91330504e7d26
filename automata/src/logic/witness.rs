//! Why a word satisfies or breaks a sentence: values for its outer variables.

use grammar_analysis::{Budget, GaveUp};
use rustc_hash::FxHashMap;

use super::tracks::TrackAutomaton;
use super::{Atom, Item, Sentence, Sort, VariableId};
use crate::LetterId;
use crate::diagram::Diagram;
use crate::postfix::{operand, subformula_starts};

/// Whether a word satisfies a sentence, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    pub holds: bool,
    /// Values that make an `exists` true or a `forall` false, where that decides the sentence.
    /// Positions count from 0, and a position variable has exactly one.
    pub values: Vec<(VariableId, Vec<usize>)>,
}

impl Witness {
    fn bare(holds: bool) -> Self {
        Witness { holds, values: Vec::new() }
    }

    fn negate(self) -> Self {
        Witness { holds: !self.holds, ..self }
    }

    /// A true conjunction keeps the values of both sides, and a false one those of one false side.
    fn and(mut self, other: Self) -> Self {
        match (self.holds, other.holds) {
            (true, true) => self.values.extend(other.values),
            (true, false) => return other,
            (false, false) if self.values.is_empty() => return other,
            (false, _) => {}
        }
        self
    }
}

impl Sentence {
    pub fn witness(&self, word: &[LetterId], budget: &mut Budget) -> Result<Witness, GaveUp> {
        let starts = subformula_starts(self.items.iter().map(|item| item.arity()));
        // Read backwards, a formula is in prefix order, and a quantifier's scope can be skipped.
        let mut outermost = Vec::new();
        let mut end = self.items.len();
        while let Some(last) = end.checked_sub(1) {
            let is_quantifier = matches!(self.items[last], Item::Exists(_) | Item::Forall(_));
            end = if is_quantifier { starts[last] } else { last };
            outermost.push(last);
        }
        let mut stack: Vec<Witness> = Vec::new();
        for &at in outermost.iter().rev() {
            let mut pop = || operand(&mut stack);
            let witness = match self.items[at] {
                Item::Atom(atom) => Witness::bare(atom == Atom::Constant(true)),
                Item::Not => pop().negate(),
                Item::Exists(_) | Item::Forall(_) => {
                    self.quantified(&self.items[starts[at]..=at], word, budget)?
                }
                connective => {
                    let right = pop();
                    let mut left = pop();
                    match connective {
                        Item::And => left.and(right),
                        Item::Or => left.negate().and(right.negate()).negate(),
                        Item::Implies => left.and(right.negate()).negate(),
                        _ => {
                            left.values.extend(right.values);
                            Witness { holds: left.holds == right.holds, ..left }
                        }
                    }
                }
            };
            stack.push(witness);
        }
        let mut witness = operand(&mut stack);
        witness.values.sort();
        Ok(witness)
    }

    /// The witness of a sentence that begins with a quantifier. A `forall` is treated as the
    /// negation of an `exists`, so that its values are a counterexample.
    fn quantified(
        &self,
        mut items: &[Item],
        word: &[LetterId],
        budget: &mut Budget,
    ) -> Result<Witness, GaveUp> {
        let is_universal = matches!(items.last(), Some(Item::Forall(_)));
        let mut variables = Vec::new();
        while let [body @ .., last @ (Item::Exists(variable) | Item::Forall(variable))] = items
            && matches!(last, Item::Forall(_)) == is_universal
        {
            variables.push(*variable);
            items = body;
        }
        let body = self.defer(items, budget)?;
        let mut body = self.affirm(if is_universal { body.negate() } else { body }, budget)?;
        variables.append(&mut body.variables);
        let is_position = |variable: VariableId| self.variables[variable].sort == Sort::Position;
        for &variable in variables.iter().filter(|&&it| is_position(it)) {
            body.parts.push(self.is_placed(variable, budget)?);
        }
        let solutions = self.conjoin(Some(self.only_word(word, budget)?), body.parts, budget)?;
        let mut witness = Witness::bare(false);
        if let Some(ones) = accepted_ones(&solutions) {
            let value = |variable| {
                let own = ones.iter().filter(|one| one.track == self.track(variable));
                let count = if is_position(variable) { 1 } else { word.len() };
                (variable, own.map(|one| one.position).take(count).collect())
            };
            witness = Witness { holds: true, values: variables.into_iter().map(value).collect() };
        }
        Ok(if is_universal { witness.negate() } else { witness })
    }
}

/// A place where a track has the bit 1.
struct One {
    track: u32,
    position: usize,
}

/// How the search came to a diagram.
#[derive(Clone, Copy)]
struct Step {
    from: Diagram,
    /// Whether it took the high branch of a decision.
    is_high: bool,
}

/// The ones in some accepted word, by position. The search is depth first and tries zeros first, so
/// that sets come out small.
fn accepted_ones(automaton: &TrackAutomaton) -> Option<Vec<One>> {
    let mut reached_by = FxHashMap::default();
    let mut pending = vec![(Diagram::leaf(0), None)];
    let goal = loop {
        let (diagram, step) = pending.pop()?;
        if reached_by.contains_key(&diagram) {
            continue;
        }
        reached_by.insert(diagram, step);
        let by = |is_high| Some(Step { from: diagram, is_high });
        match (diagram.value(), automaton.forest.top(diagram)) {
            (Some(state), _) if automaton.is_final[state] => break diagram,
            (Some(state), _) => pending.push((automaton.moves[state], by(false))),
            (None, top) => pending.extend([(top.high, by(true)), (top.low, by(false))]),
        }
    };
    let steps: Vec<Step> =
        std::iter::successors(reached_by[&goal], |step| reached_by[&step.from]).collect();
    let mut ones = Vec::new();
    let mut states = 0;
    for step in steps.iter().rev() {
        states += usize::from(step.from.value().is_some());
        if step.is_high {
            ones.push(One { track: automaton.forest.top(step.from).bit, position: states - 1 });
        }
    }
    Some(ones)
}
