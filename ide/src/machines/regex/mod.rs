//! `regex` definitions.

mod lower;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use automata::regex::{Node, NodeId, Regex};
use grammar_syntax::TextSize;
use grammar_syntax::native::regex::{spell_class, spell_symbol};
use salsa::Database;

pub(crate) use self::lower::{Source, lower, read};
use super::finite::{self, AutomatonDef, limits};
use super::{Machine, Written};
use crate::db::with_budget;
use crate::language::{Language, Obstacle, Value};
use crate::limits::ADVICE;
use crate::reports::{Words, gave_up};
use crate::wording::markdown_code;
use crate::workbench::{OVERVIEW, Sheet};
use crate::{Answer, Code, Diagnostic, Hover, ReportError};

pub(crate) type Model = Regex;

super::definitions!(RegexDef, Model, Source, regexes);

const TOO_LARGE: &str = "The automaton of this expression is too large.";

/// As it reads back.
pub(crate) fn text(regex: &Regex) -> String {
    regex.print(|node| match node {
        Node::Symbol(name) => spell_symbol(name),
        Node::Class(ranges) => spell_class(ranges),
        _ => String::new(),
    })
}

/// A simplified expression for `language`, whose automaton is `def`. One that is as short already
/// stays. `None` if it is too large.
pub(crate) fn of<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    def: AutomatonDef<'db>,
) -> Option<RegexDef<'db>> {
    let given = if let Language::Regex(given) = language { Some(*given) } else { None };
    let candidates = given.into_iter().chain(eliminate(db, def));
    candidates.min_by_key(|it| text(it.model(db)).chars().count())
}

#[salsa::tracked(returns(copy))]
fn eliminate<'db>(db: &'db dyn Database, def: AutomatonDef<'db>) -> Option<RegexDef<'db>> {
    let regex = with_budget(db, limits::AUTOMATON, |budget| def.model(db).to_regex(budget)).ok()?;
    Some(RegexDef::new(db, (None, 0), Arc::new(regex)))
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
    let built =
        with_budget(db, limits::AUTOMATON, |it| part.as_ref().unwrap_or(whole).to_automaton(it));
    Some(AutomatonDef::computed(db, built.ok()?))
}

impl<'db> Machine<'db> for Written<'db, RegexDef<'db>, Source> {
    fn language(&self) -> Language<'db> {
        Language::Regex(self.def)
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
        let summary = finite::summary(self.db, automaton(self.db, self.def, part)?);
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

    fn words(&self, db: &'db dyn Database, count: usize, longest: Option<usize>) -> Option<Words> {
        automaton(db, *self, None)?.words(db, count, longest)
    }

    fn print(&self, db: &'db dyn Database, name: &str) -> Result<String, String> {
        Ok(format!("regex {name} = {}\n", text(self.model(db))))
    }

    fn pages(&self, _db: &'db dyn Database) -> Vec<&'static str> {
        finite::PAGES_OF_ANY_LANGUAGE.to_vec()
    }

    fn show(&self, page: &str, sheet: &mut Sheet<'_, 'db>) -> Result<(), ReportError> {
        let def = automaton(sheet.db, *self, None).ok_or_else(|| gave_up(TOO_LARGE))?;
        if page != OVERVIEW {
            return def.show(page, sheet);
        }
        finite::overview(&Language::Regex(*self), def, sheet);
        Ok(())
    }
}
