//! Merges the bisimilar states of a transition system.
//!
//! ```text
//! $0lts L {
//!   p a -> q
//!   q a -> p
//! }
//! ```
//!
//! becomes
//!
//! ```text
//! lts L {
//!   p a -> p
//! }
//! ```

use grammar_syntax::native::automaton_name;
use model::edit;
use model::limits::too_large;
use model::wording::count;

use crate::assist::Conversion;
use crate::assist::conversion::{Edits, Site};
use crate::kinds::process::value::{Quotient, collapse};
use crate::kinds::process::{Process, refinement};
use crate::occurrences::{self, Entity};
use crate::{NameKind, TextEdit, db};

pub(crate) const ASSIST: Conversion =
    Conversion { name: "collapse", submenu: None, title, perform, cures: &[] };

fn title(site: &Site) -> Option<String> {
    let def = Process::of(site.db, &site.language)?.def;
    let classes = refinement(site.db, def).as_ref()?.class_count();
    (classes < def.lts(site.db)?.states.len())
        .then(|| format!("Collapse bisimilar states, leaving {}", count(classes, "state")))
}

fn perform(site: &Site) -> Edits {
    let db = site.db;
    let def = Process::of(site.db, &site.language).ok_or_else(too_large)?.def;
    let Quotient { def: collapsed, images } = collapse(db, def).as_ref().ok_or_else(too_large)?;
    let (before, after) = def.lts(db).zip(collapsed.lts(db)).ok_or_else(too_large)?;
    let mut edits = site.replace(&collapsed.process(db).language(db))?;
    // An assertion that names a merged state now means the one that stands for it.
    let mut outlines = db::document(db, site.file).machines.outlines();
    let index = outlines.position(|outline| outline.heading.range == site.heading.range);
    for place in occurrences::all(db, site.file) {
        if let Entity::Local { file, machine, kind: NameKind::State, number: state } = place.entity
            && file == site.file
            && Some(machine) == index
            && !site.heading.range.contains_range(place.range)
            && before.states[state] != after.states[images[state]]
        {
            let name = automaton_name(&after.states[images[state]]);
            edits.push(TextEdit::replace(place.range, name));
        }
    }
    Ok(edit::normalize(edits))
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn states_that_differ_stay() {
        check_not_offered_by(&ASSIST, "$0lts L {\n  p a -> q\n}");
    }
}
