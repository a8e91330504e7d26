//! The definitions of a file that are not grammars, kept together whatever their kinds.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use crate::outline::Outline;

/// One definition. The type of its model tells its kind.
#[derive(Debug)]
pub struct Lowered<Model, Source> {
    pub model: Arc<Model>,
    pub outline: Outline,
    /// The rest of the way from the model back to the text.
    pub source: Source,
}

/// A [`Lowered`] of any kind.
pub trait Machine: Any + Debug + Send + Sync {
    fn outline(&self) -> &Outline;

    fn has_model_of(&self, other: &dyn Machine) -> bool;
}

impl<Model, Source> Machine for Lowered<Model, Source>
where
    Model: PartialEq + Debug + Send + Sync + 'static,
    Source: Debug + Send + Sync + 'static,
{
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn has_model_of(&self, other: &dyn Machine) -> bool {
        (other as &dyn Any).downcast_ref::<Self>().is_some_and(|other| self.model == other.model)
    }
}

#[derive(Debug, Default)]
pub struct Machines {
    all: Vec<Box<dyn Machine>>,
}

impl Machines {
    pub fn push(&mut self, machine: impl Machine) {
        self.all.push(Box::new(machine));
    }

    pub fn outlines(&self) -> impl Iterator<Item = &Outline> {
        self.all.iter().map(|machine| machine.outline())
    }

    pub fn of_kind<Model: 'static, Source: 'static>(
        &self,
    ) -> impl Iterator<Item = &Lowered<Model, Source>> {
        self.all.iter().filter_map(|machine| (&**machine as &dyn Any).downcast_ref())
    }

    pub fn has_models_of(&self, other: &Machines) -> bool {
        self.all.len() == other.all.len()
            && self.all.iter().zip(&other.all).all(|(own, other)| own.has_model_of(&**other))
    }
}
