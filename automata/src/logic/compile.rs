//! From a sentence to its minimal automaton (Büchi, 1960; Elgot, 1961; Trakhtenbrot, 1962). Each
//! alternation of quantifiers can cost an exponential.
//!
//! Conjunctions and quantifiers are put off for as long as possible. A variable is then eliminated
//! from just the conjuncts that mention it, the cheapest variable first.

use std::collections::VecDeque;

use grammar_analysis::{Budget, GaveUp};
use rustc_hash::FxHashMap;

use super::tracks::TrackAutomaton;
use super::{Atom, Item, Sentence, Sort, VariableId};
use crate::FiniteAutomaton;
use crate::diagram::Diagram;
use crate::finite::Dfa;
use crate::postfix::operand;

/// `exists variables: parts[0] and parts[1] and …`, or its negation.
pub(super) struct Deferred {
    is_negated: bool,
    pub variables: Vec<VariableId>,
    pub parts: Vec<TrackAutomaton>,
}

impl Deferred {
    fn new(part: TrackAutomaton) -> Self {
        Deferred { is_negated: false, variables: Vec::new(), parts: vec![part] }
    }

    pub fn negate(self) -> Self {
        Deferred { is_negated: !self.is_negated, ..self }
    }
}

impl Sentence {
    /// The minimal partial DFA of the words that satisfy this.
    pub fn compile(&self, budget: &mut Budget) -> Result<FiniteAutomaton, GaveUp> {
        let deferred = self.defer(&self.items, budget)?;
        let automaton = self.force(deferred, budget)?;
        budget.spend(automaton.len() * self.letters.len())?;
        Ok(self.spell_out(&automaton))
    }

    /// Evaluates a formula in postfix order, leaving its outermost conjunctions and quantifiers
    /// undone.
    pub(super) fn defer(&self, items: &[Item], budget: &mut Budget) -> Result<Deferred, GaveUp> {
        let mut stack: Vec<Deferred> = Vec::new();
        for &item in items {
            let mut pop = || operand(&mut stack);
            let result = match item {
                Item::Atom(atom) => Deferred::new(self.atom(atom, budget)?),
                Item::Not => pop().negate(),
                Item::And => self.both(pop(), pop(), budget)?,
                Item::Or => self.both(pop().negate(), pop().negate(), budget)?.negate(),
                Item::Implies => self.both(pop().negate(), pop(), budget)?.negate(),
                Item::Iff => {
                    let right = self.force(pop(), budget)?;
                    let left = self.force(pop(), budget)?;
                    Deferred::new(left.agree(&right, budget)?)
                }
                Item::Exists(variable) => self.exists(variable, pop(), budget)?,
                Item::Forall(variable) => self.exists(variable, pop().negate(), budget)?.negate(),
            };
            stack.push(result);
        }
        Ok(operand(&mut stack))
    }

    /// The conjunction. The operands come in the order in which they are popped.
    fn both(
        &self,
        right: Deferred,
        left: Deferred,
        budget: &mut Budget,
    ) -> Result<Deferred, GaveUp> {
        let mut left = self.affirm(left, budget)?;
        let right = self.affirm(right, budget)?;
        budget.spend(right.variables.len() + right.parts.len())?;
        left.variables.extend(right.variables);
        left.parts.extend(right.parts);
        Ok(left)
    }

    fn exists(
        &self,
        variable: VariableId,
        mut body: Deferred,
        budget: &mut Budget,
    ) -> Result<Deferred, GaveUp> {
        if !body.is_negated || body.parts.len() == 1 {
            body = self.affirm(body, budget)?;
            body.variables.push(variable);
            return Ok(body);
        }
        // The body is a disjunction, and the quantifier goes to each of its sides.
        let mut parts = Vec::new();
        for part in self.eliminate(body.variables, body.parts, budget)? {
            let side = Deferred { variables: vec![variable], ..Deferred::new(part.complement()) };
            parts.push(self.force(side, budget)?.complement());
        }
        Ok(Deferred { is_negated: true, variables: Vec::new(), parts })
    }

    /// The same formula, with no negation in front.
    pub(super) fn affirm(&self, form: Deferred, budget: &mut Budget) -> Result<Deferred, GaveUp> {
        Ok(if form.is_negated { Deferred::new(self.force(form, budget)?) } else { form })
    }

    /// Carries out everything that was put off.
    fn force(&self, form: Deferred, budget: &mut Budget) -> Result<TrackAutomaton, GaveUp> {
        let parts = self.eliminate(form.variables, form.parts, budget)?;
        let all = self.conjoin(None, parts, budget)?;
        Ok(if form.is_negated { all.complement() } else { all })
    }

    /// Projects `variables` away. Next is always the one for which the product of the parts that
    /// mention it has the lowest bound on its states.
    fn eliminate(
        &self,
        mut variables: Vec<VariableId>,
        mut parts: Vec<TrackAutomaton>,
        budget: &mut Budget,
    ) -> Result<Vec<TrackAutomaton>, GaveUp> {
        while !variables.is_empty() {
            let mut costs = FxHashMap::<u32, usize>::default();
            for part in &parts {
                budget.spend(1 + part.tracks.len())?;
                for &track in &part.tracks {
                    let cost = costs.entry(track).or_insert(1);
                    *cost = cost.saturating_mul(part.len());
                }
            }
            budget.spend(variables.len())?;
            let cheapest =
                (0..variables.len()).min_by_key(|&at| costs.get(&self.track(variables[at])));
            let variable = variables.remove(cheapest.unwrap_or_default());
            let track = self.track(variable);
            let mut involved: Vec<_> =
                parts.extract_if(.., |part| part.tracks.contains(&track)).collect();
            if self.variables[variable].sort == Sort::Position {
                involved.push(self.is_placed(variable, budget)?);
            }
            parts.push(self.conjoin(None, involved, budget)?.project(track, budget)?);
        }
        Ok(parts)
    }

    /// Intersects `all` with the parts. Position variables that are not yet related to each other
    /// multiply the states, so a part goes last if it has only new ones. Otherwise the part with
    /// the fewest new position variables goes first, and then the smallest.
    pub(super) fn conjoin(
        &self,
        mut all: Option<TrackAutomaton>,
        mut parts: Vec<TrackAutomaton>,
        budget: &mut Budget,
    ) -> Result<TrackAutomaton, GaveUp> {
        loop {
            budget.spend(parts.len())?;
            let known = all.as_ref().map_or(&[][..], |all| &all.tracks);
            let is_new = |track: &&u32| self.is_position_track(**track) && !known.contains(track);
            let best = parts.iter().enumerate().min_by_key(|(_, part)| {
                let positions =
                    part.tracks.iter().filter(|&&track| self.is_position_track(track)).count();
                let new = part.tracks.iter().filter(is_new).count();
                (new > 0 && new == positions, new, part.len())
            });
            let Some((best, _)) = best else { break };
            let part = parts.remove(best);
            all = Some(match all {
                Some(all) => all.intersect(&part, budget)?,
                None => part,
            });
        }
        all.map_or_else(|| self.atom(Atom::Constant(true), budget), Ok)
    }

    /// Lists the moves letter by letter, and leaves out the dead state.
    fn spell_out(&self, automaton: &TrackAutomaton) -> FiniteAutomaton {
        let dead = automaton.sink(false);
        let mut dfa = Dfa::new(self.letters.clone(), automaton.is_final[0]);
        let mut numbers = vec![None; automaton.len()];
        numbers[0] = Some(Dfa::START);
        let mut queue = VecDeque::from([(0, Dfa::START)]);
        while let Some((state, source)) = queue.pop_front() {
            for letter in self.letters.indices() {
                let is_set = |track| letter.index() >> track & 1 == 1;
                let next = automaton.forest.evaluate(automaton.moves[state], is_set);
                if Some(Diagram::leaf(next)) != dead {
                    let target = *numbers[next].get_or_insert_with(|| {
                        let target = dfa.add_state(automaton.is_final[next]);
                        queue.push_back((next, target));
                        target
                    });
                    dfa.set_move(source, letter, target);
                }
            }
        }
        dfa.to_automaton()
    }
}
