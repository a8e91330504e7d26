//! Sets of letters, as decision diagrams over the bits of a letter.

use grammar_analysis::{Budget, GaveUp};
use rustc_hash::FxHashMap;

use crate::logic::diagram::{Builder, Decision, Diagram, Expansion, Forest, split};

/// A set of letters. It means something only with the [`Labels`] that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(Diagram);

impl Label {
    pub const FALSE: Label = Label(Diagram::leaf(0));
    pub const TRUE: Label = Label(Diagram::leaf(1));
}

/// The bits that are set, in ascending order: the propositions that hold, or the binary digits of
/// a named letter's number.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter(pub(super) Vec<u32>);

impl Letter {
    fn has(&self, bit: u32) -> bool {
        self.0.binary_search(&bit).is_ok()
    }
}

/// A conjunction of bits and their values, in ascending order.
pub type Cube = Vec<(u32, bool)>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Labels(Forest);

impl Labels {
    pub fn proposition(&mut self, bit: u32) -> Label {
        self.cube([(bit, true)].into_iter())
    }

    fn cube(&mut self, literals: impl DoubleEndedIterator<Item = (u32, bool)>) -> Label {
        Label(literals.rfold(Label::TRUE.0, |rest, (bit, is_set)| {
            let (low, high) = if is_set { (Label::FALSE.0, rest) } else { (rest, Label::FALSE.0) };
            self.0.add(Decision { bit, low, high })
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

    /// If the first, then the second, else the third.
    fn choose(&mut self, operands: [Label; 3], budget: &mut Budget) -> Result<Label, GaveUp> {
        let expand = |forest: &Forest, task: [Diagram; 3], _: &mut Budget| {
            Ok(match task.map(Label) {
                [Label::TRUE, chosen, _]
                | [Label::FALSE, _, chosen]
                | [chosen, Label::TRUE, Label::FALSE] => Expansion::Done(chosen.0),
                [_, then, otherwise] if then == otherwise => Expansion::Done(then.0),
                _ => Expansion::Split(split(task, task.map(|it| forest.top(it)))),
            })
        };
        Builder::new().build(&mut self.0, operands.map(|it| it.0), budget, expand).map(Label)
    }

    pub fn contains(&self, label: Label, letter: &Letter) -> bool {
        self.0.evaluate(label.0, |bit| letter.has(bit)) == 1
    }

    /// The first test of `label`, unless it is a constant.
    pub fn decision(&self, label: Label) -> Option<Decision<Label>> {
        let Decision { bit, low, high } = self.0.top(label.0);
        label.0.value().is_none().then_some(Decision { bit, low: Label(low), high: Label(high) })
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
        Letter(self.path(label).into_iter().filter(|it| it.1).map(|it| it.0).collect())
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
        cubes.sort_by_cached_key(|cube| cube.iter().map(|it| (it.0, !it.1)).collect::<Vec<_>>());
        Ok(cubes)
    }

    /// The coarsest partition of `whole` in which each part lies inside or outside each label.
    pub(super) fn partition(
        &mut self,
        whole: Label,
        labels: &[Label],
        budget: &mut Budget,
    ) -> Result<Vec<Label>, GaveUp> {
        let mut parts = Vec::from_iter((whole != Label::FALSE).then_some(whole));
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
