//! What the `$n`, `@n` and `$name` of an action point at, by Bison's rules.

use grammar_analysis::{ProductionId, Symbol};
use grammar_syntax::yacc::Reference;
pub use grammar_syntax::yacc::Target;

use super::SemanticActions;
use crate::grammar::source_map::{Part, PartKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// The value that the action itself makes.
    Own,
    /// Counted from 1. Zero and below reach under the alternative, into the stack.
    At(i64),
}

/// A reference that points at something.
pub struct Use<'a> {
    pub reference: Reference<'a>,
    pub slot: Slot,
    pub is_labelled: bool,
    pub is_in_mid_rule: bool,
}

impl<'a> Use<'a> {
    pub fn name(&self) -> Option<&'a str> {
        if let Target::Name(name) = self.reference.target { Some(name) } else { None }
    }

    pub fn is_named(&self) -> bool {
        self.name().is_some()
    }

    pub fn is_own_value(&self) -> bool {
        self.slot == Slot::Own && !self.reference.is_location
    }
}

/// A symbol that a name could be taken to mean.
pub struct Candidate<'a> {
    pub slot: Slot,
    pub name: &'a str,
    pub is_label: bool,
    /// Why the name does not mean it after all.
    pub obstacle: Option<Obstacle<'a>>,
}

#[derive(Clone, Copy)]
pub enum Obstacle<'a> {
    /// A mid-rule action sees neither the left side nor what comes after it.
    OutOfSight,
    /// A symbol with a label goes by that label alone.
    Labelled(&'a str),
    /// Without brackets, a dot or a dash ends the name.
    NeedsBrackets,
}

impl<'a> SemanticActions<'a> {
    /// The references of `action`, a part of `production`. A name that means nothing is left out.
    pub fn uses(self, production: ProductionId, action: &Part) -> Vec<Use<'a>> {
        let references = self.host_code.language.references(&self.text[action.core]);
        references.into_iter().filter_map(|it| self.resolve(production, action, it)).collect()
    }

    pub fn all_uses(self, production: ProductionId) -> impl Iterator<Item = Use<'a>> {
        self.parts_with_code(production).flat_map(move |action| self.uses(production, action))
    }

    fn resolve(
        self,
        production: ProductionId,
        action: &Part,
        reference: Reference<'a>,
    ) -> Option<Use<'a>> {
        let is_in_mid_rule = action.kind == PartKind::MidRule;
        let slot = match reference.target {
            Target::Result => Slot::Own,
            Target::Position(at) => Slot::At(at),
            Target::Stray => return None,
            Target::Name(_) => {
                let candidates = self.candidates(production, action, &reference);
                let meant = candidates.iter().find(|it| it.obstacle.is_none())?;
                return Some(Use {
                    reference,
                    slot: meant.slot,
                    is_labelled: meant.is_label,
                    is_in_mid_rule,
                });
            }
        };
        Some(Use { reference, slot, is_labelled: false, is_in_mid_rule })
    }

    /// All that a `$name` in `action` could be taken to mean.
    pub fn candidates(
        self,
        production: ProductionId,
        action: &Part,
        reference: &Reference,
    ) -> Vec<Candidate<'a>> {
        let mut candidates = Vec::new();
        let mut consider = |slot, name: &'a str, label: Option<&'a str>, is_visible: bool| {
            let label = label.filter(|&label| label != name);
            for own in [name].into_iter().chain(label) {
                let is_label = Some(own) == label;
                let obstacle = match label {
                    _ if !reference.could_spell(own) => continue,
                    _ if !is_visible => Some(Obstacle::OutOfSight),
                    Some(label) if !is_label => Some(Obstacle::Labelled(label)),
                    _ if reference.target != Target::Name(own) => Some(Obstacle::NeedsBrackets),
                    _ => None,
                };
                candidates.push(Candidate { slot, name: own, is_label, obstacle });
            }
        };
        for (part, position) in self.source.symbols(production).zip(1..) {
            let slot = if part.core == action.core { Slot::Own } else { Slot::At(position) };
            let is_visible = part.core.start() <= action.core.start();
            consider(slot, &self.text[part.core], self.label(part), is_visible);
        }
        let left_side = &self.text[self.source.rule_of(production).name];
        let is_final = action.kind == PartKind::Action;
        consider(Slot::Own, left_side, self.left_label(production), is_final);
        candidates
    }

    /// The symbols of `production` whose values its actions read, and the mid-rule actions that
    /// set their own.
    pub fn valued_symbols(self, production: ProductionId) -> Vec<Symbol> {
        let rhs = &self.grammar[production].rhs;
        let mut valued = Vec::new();
        for action in self.parts_with_code(production) {
            let uses = self.uses(production, action);
            for value in uses.iter().filter(|it| !it.reference.is_location) {
                valued.extend(match value.slot {
                    Slot::Own => action.symbol,
                    Slot::At(at @ 1..) => rhs.get(at as usize - 1).copied(),
                    Slot::At(_) => None,
                });
            }
        }
        valued
    }
}
