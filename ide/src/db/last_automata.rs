//! The LR(0) automaton that each grammar had last, for the next one to start from.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use grammar_analysis::lr::Automaton;
use rustc_hash::FxHashMap;
use salsa::{Database, Id};

/// They only save time, so they need not be tracked. Salsa holds on to a query's old answer until
/// there is a new one, so weak references are enough, and nothing outlives its grammar.
#[salsa::input(singleton)]
pub(crate) struct LastAutomata {
    by_grammar: Mutex<FxHashMap<Id, Weak<Automaton>>>,
}

impl LastAutomata {
    pub fn install(db: &dyn Database) {
        LastAutomata::new(db, Mutex::default());
    }

    pub fn find(db: &dyn Database, grammar: Id) -> Option<Arc<Automaton>> {
        let automata = LastAutomata::get(db).by_grammar(db);
        automata.lock().unwrap_or_else(PoisonError::into_inner).get(&grammar)?.upgrade()
    }

    pub fn keep(db: &dyn Database, grammar: Id, automaton: &Arc<Automaton>) {
        let automata = LastAutomata::get(db).by_grammar(db);
        let mut automata = automata.lock().unwrap_or_else(PoisonError::into_inner);
        if automata.len() == automata.capacity() {
            automata.retain(|_, automaton| automaton.strong_count() > 0);
        }
        automata.insert(grammar, Arc::downgrade(automaton));
    }
}
