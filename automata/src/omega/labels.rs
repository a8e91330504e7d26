//! Sets of letters, as decision diagrams over the bits of a letter.

use grammar_analysis::{Budget, GaveUp};
use rustc_hash::FxHashMap;

use crate::diagram::{Builder, Decision, Diagram, Expansion, Forest, split};

/// A set of letters. It means something only with the [`Labels`] that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label {
    diagram: Diagram,
}

impl Label {
    pub const FALSE: Label = Label::of(Diagram::leaf(0));
    pub const TRUE: Label = Label::of(Diagram::leaf(1));

    const fn of(diagram: Diagram) -> Self {
        Label { diagram }
    }
}

/// A letter of an [`Alphabet`](super::Alphabet).
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter {
    /// The bits that are set, in ascending order: the propositions that hold, or the binary digits
    /// of a named letter's number.
    pub(super) bits: Vec<u32>,
}

impl Letter {
    fn has(&self, bit: u32) -> bool {
        self.bits.binary_search(&bit).is_ok()
    }
}

/// A conjunction of bits and their values, in ascending order.
pub type Cube = Vec<(u32, bool)>;

/// The store of an automaton's labels. Equal sets of letters are the same [`Label`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Labels {
    forest: Forest,
}

impl Labels {
    /// The letters in which `bit` is set.
    pub fn proposition(&mut self, bit: u32) -> Label {
        self.cube([(bit, true)].into_iter())
    }

    fn cube(&mut self, literals: impl DoubleEndedIterator<Item = (u32, bool)>) -> Label {
        let never = Label::FALSE.diagram;
        Label::of(literals.rfold(Label::TRUE.diagram, |rest, (bit, is_set)| {
            let low = if is_set { never } else { rest };
            let high = if is_set { rest } else { never };
            self.forest.add(Decision { bit, low, high })
        }))
    }

    /// The set of just `letter`, among letters of `width` bits.
    pub fn only(
        &mut self,
        letter: &Letter,
        width: u32,
        budget: &mut Budget,
    ) -> Result<Label, GaveUp> {
        budget.spend(width as usize)?;
        Ok(self.cube((0..width).map(|bit| (bit, letter.has(bit)))))
    }

    pub fn not(&mut self, label: Label, budget: &mut Budget) -> Result<Label, GaveUp> {
        self.without(Label::TRUE, label, budget)
    }

    pub fn and(&mut self, left: Label, right: Label, budget: &mut Budget) -> Result<Label, GaveUp> {
        self.choose([left, right, Label::FALSE], budget)
    }

    pub fn or(&mut self, left: Label, right: Label, budget: &mut Budget) -> Result<Label, GaveUp> {
        self.choose([left, Label::TRUE, right], budget)
    }

    pub(super) fn without(
        &mut self,
        label: Label,
        removed: Label,
        budget: &mut Budget,
    ) -> Result<Label, GaveUp> {
        self.choose([removed, Label::FALSE, label], budget)
    }

    /// If-then-else: the letters of the second operand that are in the first, and those of the
    /// third that are not.
    fn choose(&mut self, operands: [Label; 3], budget: &mut Budget) -> Result<Label, GaveUp> {
        let expand = |forest: &Forest, task: [Diagram; 3], _: &mut Budget| {
            Ok(match task.map(Label::of) {
                [Label::TRUE, chosen, _]
                | [Label::FALSE, _, chosen]
                | [chosen, Label::TRUE, Label::FALSE] => Expansion::Done(chosen.diagram),
                [_, then, otherwise] if then == otherwise => Expansion::Done(then.diagram),
                _ => Expansion::Split(split(task, task.map(|it| forest.top(it)))),
            })
        };
        let task = operands.map(|it| it.diagram);
        Builder::new().build(&mut self.forest, task, budget, expand).map(Label::of)
    }

    pub fn contains(&self, label: Label, letter: &Letter) -> bool {
        self.forest.evaluate(label.diagram, |bit| letter.has(bit)) == 1
    }

    /// The first test of `label`, unless it is a constant.
    pub fn decision(&self, label: Label) -> Option<Decision<Label>> {
        let Decision { bit, low, high } = self.forest.top(label.diagram);
        let is_constant = label.diagram.value().is_some();
        (!is_constant).then_some(Decision { bit, low: Label::of(low), high: Label::of(high) })
    }

    /// One way to satisfy a label that is not false. It sets as few early bits as it can.
    fn path(&self, mut label: Label) -> Cube {
        let mut cube = Vec::new();
        while let Some(Decision { bit, low, high }) = self.decision(label) {
            cube.push((bit, low == Label::FALSE));
            label = if low == Label::FALSE { high } else { low };
        }
        cube
    }

    /// A member of a label that is not false.
    pub(super) fn example(&self, label: Label) -> Letter {
        let set = self.path(label).into_iter().filter(|&(_, is_set)| is_set);
        Letter { bits: set.map(|(bit, _)| bit).collect() }
    }

    /// Prime implicants whose disjunction is `label`.
    pub fn cover(&mut self, label: Label, budget: &mut Budget) -> Result<Vec<Cube>, GaveUp> {
        let mut cubes = Vec::new();
        let mut uncovered = label;
        while uncovered != Label::FALSE {
            let mut cube = self.path(uncovered);
            for at in (0..cube.len()).rev() {
                budget.spend(cube.len())?;
                let literal = cube.remove(at);
                let wider = self.cube(cube.iter().copied());
                if self.without(wider, label, budget)? != Label::FALSE {
                    cube.insert(at, literal);
                }
            }
            let covered = self.cube(cube.iter().copied());
            uncovered = self.without(uncovered, covered, budget)?;
            cubes.push(cube);
        }
        cubes.sort_by_cached_key(|cube| {
            cube.iter().map(|&(bit, is_set)| (bit, !is_set)).collect::<Vec<_>>()
        });
        Ok(cubes)
    }

    /// The coarsest partition of `whole` in which each part lies inside or outside each label.
    pub(super) fn partition(
        &mut self,
        whole: Label,
        labels: &[Label],
        budget: &mut Budget,
    ) -> Result<Vec<Label>, GaveUp> {
        let mut parts = if whole == Label::FALSE { Vec::new() } else { vec![whole] };
        for &label in labels {
            for at in 0..parts.len() {
                let inside = self.and(parts[at], label, budget)?;
                if inside != Label::FALSE && inside != parts[at] {
                    parts.push(self.without(parts[at], label, budget)?);
                    parts[at] = inside;
                }
            }
        }
        Ok(parts)
    }

    /// Copies a label of `other`, where its bit `i` becomes `bits[i]`.
    pub(super) fn import(
        &mut self,
        other: &Labels,
        label: Label,
        bits: &[u32],
        budget: &mut Budget,
    ) -> Result<Label, GaveUp> {
        let mut copies = FxHashMap::from_iter([Label::FALSE, Label::TRUE].map(|it| (it, it)));
        let mut pending = vec![label];
        while let Some(next) = pending.pop() {
            let Some(top) = other.decision(next).filter(|_| !copies.contains_key(&next)) else {
                continue;
            };
            if let (Some(&low), Some(&high)) = (copies.get(&top.low), copies.get(&top.high)) {
                let test = self.proposition(bits[top.bit as usize]);
                copies.insert(next, self.choose([test, high, low], budget)?);
            } else {
                pending.extend([next, top.low, top.high]);
            }
        }
        Ok(copies[&label])
    }
}
