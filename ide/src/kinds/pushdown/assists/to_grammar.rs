//! Adds the grammar of a pushdown automaton, by the construction with triples.
//!
//! ```text
//! $0pda P {
//!   start p
//!   bottom Z
//!   p a Z -> q
//! }
//! ```
//!
//! becomes
//!
//! ```text
//! pda P {
//!   start p
//!   bottom Z
//!   p a Z -> q
//! }
//!
//! grammar PGrammar {
//!   S -> [p,Z,q]
//!   [p,Z,q] -> a
//! }
//! ```

use model::limits::too_large;

use super::view;
use crate::assist::conversion::{Edits, Site};
use crate::assist::{Conversion, Submenu};
use crate::db::GrammarDef;
use crate::kinds::pushdown::{grammar, limits};
use crate::language::Language;

pub(crate) const ASSIST: Conversion = Conversion {
    name: "to-grammar",
    submenu: Some(Submenu::OtherForm),
    title: |site| view(site).map(|_| "Convert to a grammar".to_owned()),
    perform: add_grammar,
    cures: &[],
};

fn add_grammar(site: &Site) -> Edits {
    let Some(view) = view(site) else { return Ok(Vec::new()) };
    let fits =
        |def: &GrammarDef| def.model(site.db).grammar.productions().len() <= limits::LINES_WRITTEN;
    let def = grammar(site.db, view.def).ok().filter(fits).ok_or_else(too_large)?;
    site.add("Grammar", &Language::new(def))
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_finite_automaton_has_a_simpler_one() {
        check_not_offered_by(&ASSIST, "$0dfa M {\n  start p\n  final q\n  p a -> q\n}");
    }
}
