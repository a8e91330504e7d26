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
pub struct Machines(Vec<Box<dyn Machine>>);

impl Machines {
    pub fn push(&mut self, machine: impl Machine) {
        self.0.push(Box::new(machine));
    }

    pub fn outlines(&self) -> impl Iterator<Item = &Outline> {
        self.0.iter().map(|machine| machine.outline())
    }

    pub fn of_kind<Model: 'static, Source: 'static>(
        &self,
    ) -> impl Iterator<Item = &Lowered<Model, Source>> {
        self.0.iter().filter_map(|machine| (&**machine as &dyn Any).downcast_ref())
    }

    pub fn has_models_of(&self, other: &Machines) -> bool {
        self.0.len() == other.0.len()
            && self.0.iter().zip(&other.0).all(|(own, other)| own.has_model_of(&**other))
    }
}
