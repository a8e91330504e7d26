//! What the parser's states do at each place in an alternative, where that matters on bad input.
//!
//! After a syntax error, the parser pops states until one can shift `error`, and frees the values
//! that it pops. So it matters which states are on the stack, and which reductions it has made by
//! default before it noticed the error.

use grammar_analysis::ProductionId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::view::GrammarView;

/// What holds in at least one of the states that have a given item.
#[derive(Clone, Copy, Default)]
pub(crate) struct ItemFacts {
    /// Recovery can resume here.
    pub shifts_error: bool,
    /// Other alternatives are under way too.
    pub is_shared: bool,
    /// Another alternative is complete.
    pub reduces_another: bool,
}

#[derive(Default)]
pub(crate) struct States {
    /// Whether any rule uses `error`.
    pub recovers: bool,
    /// By production and dot.
    items: FxHashMap<(ProductionId, usize), ItemFacts>,
    /// The alternatives that share a state with another reduction, which could be its default, or
    /// with a shift of `error`, which leaves it no default.
    doubtful_defaults: FxHashSet<ProductionId>,
}

impl States {
    pub fn new(view: GrammarView) -> Self {
        let mut terminals = view.source.terminals.iter_enumerated();
        let error = terminals
            .find(|(token, source)| {
                view.profile().error_token == Some(view.grammar.name(*token))
                    && source.first_use.is_some()
            })
            .map(|(token, _)| token);
        let mut states = States { recovers: error.is_some(), ..States::default() };
        let Some(table) = view.parser().map(|it| &it.table) else { return states };
        for state in table.states() {
            let shifts_error = error.is_some_and(|error| table.shifts(state, error));
            let kernel = table.kernel(state);
            let is_shared = kernel.len() > 1;
            for &item in kernel.iter().filter(|_| shifts_error || is_shared) {
                let production = table.items().production(item);
                let facts = states.items.entry((production, table.items().dot(item))).or_default();
                facts.shifts_error |= shifts_error;
                facts.is_shared |= is_shared;
                facts.reduces_another |= table.reductions(state).any(|it| it != production);
            }
            if shifts_error || table.reductions(state).count() > 1 {
                states.doubtful_defaults.extend(table.reductions(state));
            }
        }
        states
    }

    /// Of the item with `dot` symbols before its dot. There must be at least one.
    pub fn at(&self, production: ProductionId, dot: usize) -> ItemFacts {
        self.items.get(&(production, dot)).copied().unwrap_or_default()
    }

    pub fn resumes_within(
        &self,
        production: ProductionId,
        mut dots: impl Iterator<Item = usize>,
    ) -> bool {
        dots.any(|dot| self.at(production, dot).shifts_error)
    }

    /// Whether it depends on the table's default reductions if a wrong token reduces `production`.
    pub fn has_doubtful_default(&self, production: ProductionId) -> bool {
        self.doubtful_defaults.contains(&production)
    }
}
