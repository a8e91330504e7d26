//! Leads the missing transitions of an automaton to a trap state.
//!
//! ```text
//! $0dfa M {
//!   start p
//!   final q
//!   p a -> q
//! }
//! ```
//!
//! becomes
//!
//! ```text
//! dfa M {
//!   start p
//!   final q
//!   p a -> q
//!   q a -> trap
//!   trap a -> trap
//! }
//! ```

use grammar_analysis::GaveUp;
use grammar_syntax::{TextSize, line_start};
use model::edit::{self, TextEdit};
use model::kinds::finite::print;
use model::limits::{self, too_large};

use super::{fits, regular, view};
use crate::Code;
use crate::assist::Conversion;
use crate::assist::conversion::{Edits, Site};
use crate::db::with_budget;

pub(crate) const ASSIST: Conversion = Conversion {
    name: "complete",
    submenu: None,
    title: |site| {
        (!view(site)?.automaton().is_complete()).then(|| "Complete with a trap state".to_owned())
    },
    perform: complete,
    cures: &[Code::MissingTransition],
};

/// Adds lines at the end of the block, and leaves the others as they are.
fn complete(site: &Site) -> Edits {
    let automaton = regular(site)?.model(site.db);
    let text = site.file.text(site.db);
    let result = with_budget(site.db, limits::AUTOMATON, |it| automaton.complete(it))
        .map_err(|GaveUp| too_large())?;
    fits(&result)?;
    let last_line = view(site).and_then(|it| Some(it.source.mentions.last()?.line.start()));
    let indent = last_line.map_or("", |at| edit::indent_at(text, at));
    let lines =
        print::transition_lines(&result, &result.transitions.raw[automaton.transitions.len()..]);
    let lines: String = lines.iter().flat_map(|line| [indent, line, edit::newline(text)]).collect();
    let closing = line_start(text, site.heading.range.end().into());
    Ok(vec![TextEdit::insert(TextSize::new(closing as u32), lines)])
}

#[cfg(test)]
mod tests {
    use super::ASSIST;
    use crate::testing::check_not_offered_by;

    #[test]
    fn a_complete_automaton_stays() {
        check_not_offered_by(&ASSIST, "$0dfa M {\n  start p\n  final p\n  p a -> p\n}");
    }
}
