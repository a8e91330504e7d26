//! The operations of expressions.

use grammar_analysis::GaveUp;
use salsa::Database;

use super::{Language, Obstacle};
use crate::db::Spent;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    Union,
    Intersect,
    Difference,
    Concat,
    Complement,
    Star,
    Reverse,
    Map,
    Preimage,
    Determinize,
    Minimize,
    Regex,
    Grammar,
    TopDown,
    BottomUp,
    Collapse,
}

pub(crate) const OPERATIONS: [(&str, Operation); 16] = [
    ("union", Operation::Union),
    ("intersect", Operation::Intersect),
    ("difference", Operation::Difference),
    ("concat", Operation::Concat),
    ("complement", Operation::Complement),
    ("star", Operation::Star),
    ("reverse", Operation::Reverse),
    ("map", Operation::Map),
    ("preimage", Operation::Preimage),
    ("determinize", Operation::Determinize),
    ("minimize", Operation::Minimize),
    ("regex", Operation::Regex),
    ("grammar", Operation::Grammar),
    ("top_down", Operation::TopDown),
    ("bottom_up", Operation::BottomUp),
    ("collapse", Operation::Collapse),
];

impl Operation {
    pub fn named(written: &str) -> Option<Self> {
        OPERATIONS.into_iter().find(|&(name, _)| name == written).map(|(_, operation)| operation)
    }

    /// It takes two or more operands, from left to right.
    pub fn is_binary(self) -> bool {
        use Operation::*;
        matches!(self, Union | Intersect | Difference | Concat)
    }

    pub fn takes_pairs(self) -> bool {
        matches!(self, Operation::Map | Operation::Preimage)
    }
}

pub(crate) struct Call<'a, 'db> {
    pub db: &'db dyn Database,
    pub operation: Operation,
    pub first: &'a Language<'db>,
    /// `Some` if and only if the operation is binary.
    pub second: Option<&'a Language<'db>>,
    /// Of a homomorphism: each letter once, with its image as the user wrote it.
    pub pairs: &'a [(String, String)],
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    /// The rest of a sentence that begins with the operation's name, without its full stop.
    Because(String),
    GaveUp,
}

impl From<Spent> for Refusal {
    fn from(_: Spent) -> Self {
        Refusal::GaveUp
    }
}

impl From<GaveUp> for Refusal {
    fn from(_: GaveUp) -> Self {
        Refusal::GaveUp
    }
}

/// `None` leaves the call to the next kind.
pub(crate) type Applied<'db> = Option<Result<Language<'db>, Refusal>>;

impl<'a, 'db> Call<'a, 'db> {
    pub fn operands(&self) -> impl Iterator<Item = &'a Language<'db>> + use<'a, 'db> {
        [self.first].into_iter().chain(self.second)
    }

    /// Every operand in another form. `None` if one is of a kind that has no such form.
    pub fn operands_as<T>(
        &self,
        form: impl Fn(&Language<'db>) -> Result<T, Obstacle>,
    ) -> Option<Result<Vec<T>, Refusal>> {
        let forms: Vec<_> = self.operands().map(form).collect();
        let fits = !forms.iter().any(|it| matches!(it, Err(Obstacle::WrongKind)));
        fits.then(|| forms.into_iter().map(|it| it.map_err(|_| Refusal::GaveUp)).collect())
    }
}
