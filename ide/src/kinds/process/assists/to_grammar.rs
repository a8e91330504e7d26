//! Adds the grammar of a BPA, in Greibach normal form.
//!
//! ```text
//! $0bpa P {
//!   X = a X X + b
//! }
//! ```
//!
//! becomes
//!
//! ```text
//! bpa P {
//!   X = a X X + b
//! }
//!
//! grammar PGrammar {
//!   X -> a X X | b
//! }
//! ```

use automata::process::Composition;
use model::limits::too_large;

use crate::assist::conversion::{Edits, Site};
use crate::assist::{Conversion, Submenu};
use crate::kinds::process::Process;
use crate::language::Value;

pub(crate) const ASSIST: Conversion = Conversion {
    name: "to-grammar",
    submenu: Some(Submenu::OtherForm),
    title,
    perform,
    cures: &[],
};

fn title(site: &Site) -> Option<String> {
    let equations = Process::of(site.db, &site.language)?.def.equations(site.db)?;
    (equations.composition == Composition::Sequential && !equations.variables.is_empty())
        .then(|| "Write as a grammar in Greibach form".to_owned())
}

fn perform(site: &Site) -> Edits {
    let grammar = site.language.context_free(site.db).map_err(|_| too_large())?;
    site.add_text("Grammar", |name| grammar.print(site.db, name))
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_bpp_has_none() {
        check_not_offered_by(&ASSIST, "$0bpp P {\n  X = a (X | X) + b\n}");
    }
}
