//! What else a move changes, which its title does not say.

use grammar_analysis::ProductionId;
use model::wording::{count, list};

use crate::grammar::view::GrammarView;

#[derive(Clone, Default)]
pub(in crate::grammar::repair) struct Caveats {
    pub clauses: Vec<String>,
    /// Code runs later for which that could matter.
    pub delays_code: bool,
}

impl Caveats {
    /// For when the parser finishes `alternatives` later, or not by themselves.
    pub(super) fn of_delay(view: GrammarView, alternatives: &[ProductionId]) -> Self {
        let Some(actions) = view.actions() else { return Caveats::default() };
        let depends_on_time = |&&id: &&ProductionId| {
            actions.parts_with_code(id).any(|it| !actions.code(id, it).is_timeless())
        };
        let mut rules: Vec<_> =
            alternatives.iter().filter(depends_on_time).map(|&it| view.grammar[it].lhs).collect();
        rules.dedup();
        let named = list(rules.iter().map(|&it| view.quoted(it)), 3);
        let delays_code = !rules.is_empty();
        let caveats = Caveats {
            clauses: Vec::from_iter(
                delays_code.then(|| format!("the actions of {named} then run later")),
            ),
            delays_code,
        };
        match alternatives.iter().any(|&it| view.grammar[it].rhs.is_empty()) {
            true => caveats.moving_locations(view),
            false => caveats,
        }
    }

    /// For when a rule gains or loses a symbol at one of its ends.
    pub(super) fn moving_locations(mut self, view: GrammarView) -> Self {
        let mut uses = view
            .actions()
            .into_iter()
            .flat_map(|actions| actions.alternatives().flat_map(move |it| actions.all_uses(it)));
        if uses.any(|it| it.reference.is_location) {
            self.clauses.push("a location may begin or end elsewhere".to_owned());
        }
        self
    }

    pub(super) fn removing(mut self, actions: usize) -> Self {
        self.clauses.extend((actions > 0).then(|| format!("removes {}", count(actions, "action"))));
        self
    }
}
