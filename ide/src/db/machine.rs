//! The definitions that are not grammars, as salsa sees them.

use std::sync::Arc;

use automata::FiniteAutomaton;
use model::kinds::finite::AutomatonSource;
use model::outline::Outline;
use salsa::Database;

use super::Identity;

/// A definition with its text and its queries.
pub(crate) struct MachineView<'db, Def, Source> {
    pub db: &'db dyn Database,
    pub text: &'db str,
    pub def: Def,
    pub outline: &'db Outline,
    pub source: &'db Source,
}

impl<Def: Copy, Source> Clone for MachineView<'_, Def, Source> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Def: Copy, Source> Copy for MachineView<'_, Def, Source> {}

/// Declares the salsa struct `$def` of a kind, whose queries run again only when its model changes,
/// and the function `$written`, which lists the definitions of that kind in a file.
macro_rules! definitions {
    ($def:ident, $model:ty, $source:ty, $written:ident) => {
        #[salsa::tracked]
        pub(crate) struct $def<'db> {
            identity: $crate::db::Identity,
            #[tracked]
            pub model: std::sync::Arc<$model>,
        }

        #[salsa::tracked]
        fn defs<'db>(db: &'db dyn salsa::Database, file: $crate::db::SourceFile) -> Vec<$def<'db>> {
            let mut identify = $crate::db::identities();
            let all = $crate::db::document(db, file).machines.of_kind::<$model, $source>();
            all.map(|it| $def::new(db, identify(&it.outline.heading), it.model.clone())).collect()
        }

        pub(crate) fn $written<'db>(
            db: &'db dyn salsa::Database,
            file: $crate::db::SourceFile,
        ) -> impl Iterator<Item = $crate::db::MachineView<'db, $def<'db>, $source>> {
            let all = $crate::db::document(db, file).machines.of_kind::<$model, $source>();
            all.zip(defs(db, file)).map(move |(lowered, &def)| $crate::db::MachineView {
                db,
                text: file.text(db),
                def,
                outline: &lowered.outline,
                source: &lowered.source,
            })
        }
    };
}
pub(crate) use definitions;

// Every regular language can become a finite automaton, so all kinds share this one.
definitions!(AutomatonDef, FiniteAutomaton, AutomatonSource, written_automata);

impl<'db> AutomatonDef<'db> {
    /// Only inside a tracked function.
    pub fn computed(db: &'db dyn Database, model: FiniteAutomaton) -> Self {
        AutomatonDef::new(db, Identity::default(), Arc::new(model))
    }
}
