//! Transition systems and process algebras.

mod assists;
pub(crate) mod bisimilarity;
mod diagnostics;
mod hover;
mod pages;
#[cfg(test)]
pub(crate) mod tests;
mod value;
mod words;

use automata::process::{Composition, Equations, Lts, Norm, Refinement, System, VariableId};
use automata::{StateId, process as theory};
use grammar_analysis::GaveUp;
use grammar_syntax::TextSize;
use model::kinds::process::{Rules, Start, SystemModel, SystemSource, limits};
use model::outline::Heading;
use salsa::Database;

use crate::db::{Identity, MachineView, definitions, with_budget};
use crate::definition::{Definition, erased};
use crate::kind::Kind;
use crate::language::Language;
use crate::language::report::gave_up;
use crate::{Diagnostic, Hover, ReportError};

pub(super) const KIND: Kind = Kind {
    definitions: |db, file| erased(written(db, file)),
    pages: pages::tabs,
    assists: assists::ALL,
    apply: value::apply,
    compare: words::compare,
    ..Kind::PLAIN
};

definitions!(SystemDef, SystemModel, SystemSource, written);

type SystemView<'db> = MachineView<'db, SystemDef<'db>, SystemSource>;

impl<'db> Definition<'db> for SystemView<'db> {
    fn heading(&self) -> &'db Heading {
        &self.outline.heading
    }

    fn language(&self) -> Language<'db> {
        self.def.process(self.db).language(self.db)
    }

    fn check(&self, found: &mut Vec<Diagnostic>) {
        diagnostics::unnormed(*self, found);
    }

    fn hover(&self, offset: TextSize) -> Option<Hover> {
        hover::hover(*self, offset)
    }
}

impl<'db> SystemDef<'db> {
    /// Only inside a tracked function.
    fn computed(db: &'db dyn Database, rules: Rules, start: Start) -> Self {
        SystemDef::new(db, Identity::default(), SystemModel { rules, start }.into())
    }

    fn process(self, db: &'db dyn Database) -> Process<'db> {
        Process { def: self, start: self.model(db).start.clone() }
    }

    fn rules(self, db: &'db dyn Database) -> &'db Rules {
        &self.model(db).rules
    }

    pub fn lts(self, db: &'db dyn Database) -> Option<&'db Lts> {
        if let Rules::Finite { lts, .. } = self.rules(db) { Some(lts) } else { None }
    }

    fn equations(self, db: &'db dyn Database) -> Option<&'db Equations> {
        if let Rules::Algebra(equations) = self.rules(db) { Some(equations) } else { None }
    }

    fn composition(self, db: &'db dyn Database) -> Option<Composition> {
        self.equations(db).map(|it| it.composition)
    }

    fn system(self, db: &'db dyn Database) -> Result<&'db System, GaveUp> {
        greibach_form(db, self).as_ref().ok_or(GaveUp)
    }
}

/// A system, with the state or the product that it is started in.
#[derive(Clone)]
pub(crate) struct Process<'db> {
    pub def: SystemDef<'db>,
    start: Start,
}

/// A [`Process`] as a value of expressions, which must be one of salsa's structs.
#[salsa::interned]
struct ProcessDef<'db> {
    #[returns(copy)]
    def: SystemDef<'db>,
    start: Start,
}

impl<'db> ProcessDef<'db> {
    fn process(self, db: &'db dyn Database) -> Process<'db> {
        Process { def: self.def(db), start: self.start(db).clone() }
    }
}

impl<'db> Process<'db> {
    pub fn of(db: &'db dyn Database, language: &Language<'db>) -> Option<Self> {
        language.downcast::<ProcessDef>().map(|def| def.process(db))
    }

    fn language(&self, db: &'db dyn Database) -> Language<'db> {
        Language::new(ProcessDef::new(db, self.def, self.start.clone()))
    }

    /// The start, as the variables of a BPA or BPP.
    fn product(&self) -> Vec<VariableId> {
        self.start.iter().map(|&it| VariableId::new(it)).collect()
    }

    /// The start, as a state of a transition system.
    pub fn state(&self) -> Option<StateId> {
        self.start.first().map(|&it| StateId::new(it))
    }

    /// As the algorithms take it.
    fn semantics(&self, db: &'db dyn Database) -> Result<theory::Process<'db>, ReportError> {
        match (self.def.lts(db), self.state()) {
            (Some(lts), Some(state)) => Ok(theory::Process::State(lts, state)),
            (Some(_), None) => {
                Err(ReportError::Usage("The transition system has no states.".to_owned()))
            }
            (None, _) => match self.def.system(db) {
                Ok(system) => Ok(system.process(self.product())),
                Err(GaveUp) => Err(gave_up("Solving the equations ran out of budget.")),
            },
        }
    }
}

/// Infinite branching is an error in the text, so only the budget can leave this empty.
#[salsa::tracked]
fn greibach_form<'db>(db: &'db dyn Database, def: SystemDef<'db>) -> Option<System> {
    with_budget(db, limits::EQUATIONS, |budget| System::new(def.equations(db)?, budget).ok())
}

/// It takes O(m log n), so only an edit stops it.
#[salsa::tracked(no_eq)]
fn refinement<'db>(db: &'db dyn Database, def: SystemDef<'db>) -> Option<Refinement> {
    with_budget(db, usize::MAX, |budget| def.lts(db)?.refine(budget).ok())
}

/// A norm can be exponential, so a large one is shown as a power of two.
fn norm_text(norm: &Norm) -> String {
    const MOST_BITS: u64 = 128;
    match norm.bits() {
        ..=MOST_BITS => norm.to_string(),
        bits => format!("at least 2^{}", bits - 1),
    }
}

/// The message of an error that has no place in a file.
fn reason(error: ReportError) -> String {
    match error {
        ReportError::Usage(why) | ReportError::GaveUp(why) => why,
        ReportError::Invalid(diagnostic) => diagnostic.message,
    }
}
