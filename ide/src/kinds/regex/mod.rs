//! Regular expressions, and the conversions among the three forms of a regular language.

mod assists;
#[cfg(test)]
pub(crate) mod tests;

use std::sync::Arc;

use automata::regex::{Node, NodeId, Regex};
use grammar_syntax::TextSize;
use model::limits::{self, ADVICE};
use model::outline::Heading;
use model::pattern::{RegexSource, text};
use model::wording::markdown_code;
use salsa::Database;

use super::finite::hover;
use super::finite::pages::{DIAGRAM_PAGE, PLAYGROUND_PAGE, TO_MINIMAL, overview};
use crate::db::{AutomatonDef, Identity, MachineView, definitions, with_budget};
use crate::definition::{Definition, erased};
use crate::grammar::pages::pumping;
use crate::kind::Kind;
use crate::language::operations::{Applied, Call, Operation, Refusal};
use crate::language::report::gave_up;
use crate::language::{Language, Obstacle, Value, WordList};
use crate::sheet::{OVERVIEW, Tab};
use crate::{Answer, Code, Diagnostic, Hover};

pub(super) const KIND: Kind = Kind {
    definitions: |db, file| erased(written(db, file)),
    pages,
    assists: assists::ALL,
    apply,
    ..Kind::PLAIN
};

definitions!(RegexDef, Regex, RegexSource, written);

const TOO_LARGE: &str = "The automaton of this expression is too large.";

/// An expression for `language`, from its automaton `def`. If `language` is an expression that is
/// no longer than that, it stays. `None` if it is too large.
fn of<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    def: AutomatonDef<'db>,
) -> Option<RegexDef<'db>> {
    let given = language.downcast::<RegexDef>();
    let candidates = given.into_iter().chain(eliminate(db, def));
    candidates.min_by_key(|it| text(it.model(db)).chars().count())
}

#[salsa::tracked(returns(copy))]
fn eliminate<'db>(db: &'db dyn Database, def: AutomatonDef<'db>) -> Option<RegexDef<'db>> {
    let regex = with_budget(db, limits::AUTOMATON, |budget| def.model(db).to_regex(budget)).ok()?;
    Some(RegexDef::new(db, Identity::default(), Arc::new(regex)))
}

/// Of the whole expression, or of one part. `None` if it is too large.
#[salsa::tracked(returns(copy))]
fn automaton<'db>(
    db: &'db dyn Database,
    def: RegexDef<'db>,
    part: Option<NodeId>,
) -> Option<AutomatonDef<'db>> {
    let whole = &**def.model(db);
    let part = part.map(|it| def.model(db).part(it));
    let built = with_budget(db, limits::AUTOMATON, |budget| {
        part.as_ref().unwrap_or(whole).to_automaton(budget)
    });
    Some(AutomatonDef::computed(db, built.ok()?))
}

impl<'db> Definition<'db> for MachineView<'db, RegexDef<'db>, RegexSource> {
    fn heading(&self) -> &'db Heading {
        &self.outline.heading
    }

    fn language(&self) -> Language<'db> {
        Language::new(self.def)
    }

    fn check_deeply(&self, found: &mut Vec<Diagnostic>) {
        if automaton(self.db, self.def, None).is_none() {
            let message = format!("{TOO_LARGE} {ADVICE}");
            found.push(Diagnostic::new(Code::LimitExceeded, self.outline.heading.anchor, message));
        }
    }

    /// On the name, the whole. Elsewhere the smallest part that is more than a symbol.
    fn hover(&self, offset: TextSize) -> Option<Hover> {
        let regex = self.def.model(self.db);
        let anchor = self.outline.heading.anchor;
        let (part, range, title) = if anchor.contains_inclusive(offset) {
            (None, anchor, "**Regular expression**".to_owned())
        } else {
            let (part, &range) = self.source.ranges.iter_enumerated().find(|(part, range)| {
                let is_symbol = matches!(regex.nodes()[*part], Node::Symbol(_) | Node::EmptyWord);
                range.contains(offset) && !is_symbol
            })?;
            (Some(part), range, markdown_code(&text(&regex.part(part))))
        };
        // One that could not be read has no nodes.
        regex.root()?;
        let summary = hover::summary(self.db, automaton(self.db, self.def, part)?);
        Some(Hover { range, markdown: format!("{title}\n\n{summary}") })
    }
}

impl<'db> Value<'db> for RegexDef<'db> {
    fn noun(&self, _db: &'db dyn Database) -> &'static str {
        "a regular expression"
    }

    fn regular(&self, db: &'db dyn Database) -> Result<AutomatonDef<'db>, Obstacle> {
        automaton(db, *self, None).ok_or(Obstacle::GaveUp)
    }

    fn accepts(&self, db: &'db dyn Database, word: &str) -> Option<Result<Answer, String>> {
        automaton(db, *self, None)?.accepts(db, word)
    }

    fn words(
        &self,
        db: &'db dyn Database,
        count: usize,
        longest: Option<usize>,
    ) -> Option<WordList> {
        automaton(db, *self, None)?.words(db, count, longest)
    }

    fn lacks_rules(&self) -> bool {
        true
    }

    fn print(&self, db: &'db dyn Database, name: &str) -> Result<String, String> {
        Ok(format!("regex {name} = {}\n", text(self.model(db))))
    }
}

/// `regex(…)` of any regular language.
fn apply<'db>(call: &Call<'_, 'db>) -> Applied<'db> {
    if call.operation != Operation::Regex {
        return None;
    }
    let automata = call.operands_as(|operand| operand.regular(call.db))?;
    let expression =
        automata.and_then(|all| of(call.db, call.first, all[0]).ok_or(Refusal::GaveUp));
    Some(expression.map(Language::new))
}

fn pages<'db>(db: &'db dyn Database, language: &Language<'db>) -> Option<Vec<Tab<'db>>> {
    let def = language.downcast::<RegexDef>()?;
    let automaton = move || automaton(db, def, None).ok_or_else(|| gave_up(TOO_LARGE));
    let mut tabs =
        vec![Tab::new(OVERVIEW, move |sheet| overview(&Language::new(def), automaton()?, sheet))];
    let pages = [DIAGRAM_PAGE, PLAYGROUND_PAGE].into_iter().chain(TO_MINIMAL);
    tabs.extend(pages.map(|page| page.of(automaton())));
    tabs.push(pumping::tab(language));
    Some(tabs)
}
