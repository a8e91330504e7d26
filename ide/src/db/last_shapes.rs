//! The LR(0) automaton that each grammar had last, for the next one to start from.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use grammar_analysis::lr::Automaton;
use rustc_hash::FxHashMap;
use salsa::{Database, Id};

/// They only save time, so they need not be tracked. Salsa holds on to a query's old answer until
/// there is a new one, so weak references are enough, and nothing outlives its grammar.
#[salsa::input(singleton)]
pub(crate) struct LastShapes {
    by_grammar: Mutex<FxHashMap<Id, Weak<Automaton>>>,
}

impl LastShapes {
    pub fn install(db: &dyn Database) {
        LastShapes::new(db, Mutex::default());
    }

    pub fn find(db: &dyn Database, grammar: Id) -> Option<Arc<Automaton>> {
        let shapes = LastShapes::get(db).by_grammar(db);
        shapes.lock().unwrap_or_else(PoisonError::into_inner).get(&grammar)?.upgrade()
    }

    pub fn keep(db: &dyn Database, grammar: Id, shape: &Arc<Automaton>) {
        let shapes = LastShapes::get(db).by_grammar(db);
        let mut shapes = shapes.lock().unwrap_or_else(PoisonError::into_inner);
        if shapes.len() == shapes.capacity() {
            shapes.retain(|_, shape| shape.strong_count() > 0);
        }
        shapes.insert(grammar, Arc::downgrade(shape));
    }
}
