//! What can follow `is`.

use std::fmt;

use grammar_analysis::ParserClass;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Property {
    Cnf,
    Reduced,
    LeftRecursive,
    Ambiguous,
    RightLinear,
    ContextFree,
    ContextSensitive,
    Empty,
    Finite,
    Universal,
    Deterministic,
    Complete,
    Minimal,
    Normed,
    FirstOrder,
    Class(ParserClass),
}

const NAMED: [(&str, Property); 15] = [
    ("cnf", Property::Cnf),
    ("reduced", Property::Reduced),
    ("left-recursive", Property::LeftRecursive),
    ("ambiguous", Property::Ambiguous),
    ("right-linear", Property::RightLinear),
    ("context-free", Property::ContextFree),
    ("context-sensitive", Property::ContextSensitive),
    ("empty", Property::Empty),
    ("finite", Property::Finite),
    ("universal", Property::Universal),
    ("deterministic", Property::Deterministic),
    ("complete", Property::Complete),
    ("minimal", Property::Minimal),
    ("normed", Property::Normed),
    ("first-order", Property::FirstOrder),
];

impl Property {
    /// Of all but the classes of parsers.
    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMED.into_iter().map(|(name, _)| name)
    }

    /// In any letter case.
    pub fn named(written: &str) -> Option<Self> {
        let wanted = written.to_lowercase();
        let found = NAMED.into_iter().find(|&(name, _)| name == wanted);
        found.map(|(_, property)| property).or_else(|| written.parse().ok().map(Property::Class))
    }

    /// Whether it can differ between two grammars with the same words.
    pub fn is_about_rules(self) -> bool {
        use Property::*;
        matches!(
            self,
            Cnf | Reduced | LeftRecursive | Ambiguous | RightLinear | ContextSensitive | Class(_)
        )
    }

    pub fn applies_to_grammars(self) -> bool {
        use Property::*;
        self.is_about_rules() || matches!(self, ContextFree | Empty | Finite | Universal)
    }
}

impl fmt::Display for Property {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if let Property::Class(class) = self {
            return class.fmt(formatter);
        }
        let named = NAMED.into_iter().find(|(_, property)| property == self);
        formatter.write_str(named.map_or("", |(name, _)| name))
    }
}
