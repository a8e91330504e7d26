//! Writes a value as a definition, or as a file in another notation.

mod aldebaran;
mod hoa;
mod jflap;
#[cfg(test)]
pub(crate) mod jflap_tests;

use grammar_syntax::SyntaxKind;
use indexmap::IndexSet;
use model::dialect::{Dialect, Writer};
use model::grammar::GrammarModel;
use model::grammar::source_map::Part;
use model::grammar::written::WrittenGrammar;
use model::wording::list;
use salsa::Database;

use crate::db::{self, GrammarDef, SourceFile};
use crate::eval::request::pick;
use crate::grammar::view;
use crate::kinds::general::GeneralDef;
use crate::language::Language;
use crate::language::report::ReportError;
use crate::{Code, Transformed};

/// Writes a value of any kind that the format can hold, under a name.
type Export =
    for<'db> fn(&'db dyn Database, &Language<'db>, &str) -> Result<Transformed, ReportError>;

/// The formats that are not notations for grammars. Those come from the dialects' profiles.
const EXPORTS: [(&str, Export); 3] =
    [("jff", jflap::export), ("hoa", hoa::export), ("aut", aldebaran::export)];

/// What can follow `sentential convert --to`.
#[derive(Clone, Copy)]
pub struct OutputFormat(Format);

#[derive(Clone, Copy)]
enum Format {
    Notation(Dialect, &'static Writer),
    Export(&'static str, Export),
}

impl OutputFormat {
    pub fn all() -> impl Iterator<Item = OutputFormat> {
        let notations = Dialect::all().flat_map(|dialect| {
            dialect.writers.iter().map(move |writer| Format::Notation(dialect, writer))
        });
        notations
            .chain(EXPORTS.map(|(name, export)| Format::Export(name, export)))
            .map(OutputFormat)
    }

    pub fn named(name: &str) -> Option<Self> {
        OutputFormat::all().find(|format| format.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Format::Notation(_, writer) => writer.name,
            Format::Export(name, _) => name,
        }
    }
}

/// Whether `text` is an expression such as `minimize(N)`, and not a claim.
pub fn is_expression(text: &str) -> bool {
    grammar_syntax::native::expression(text).is_ok()
}

/// The value of `expression`, as a definition in the native notation.
pub(crate) fn value(
    db: &dyn Database,
    file: SourceFile,
    expression: &str,
) -> Result<String, ReportError> {
    pick(db, file, Some(expression))?.print(db, name_for(expression)).map_err(ReportError::Usage)
}

/// `stem` names what has no name.
pub(crate) fn convert(
    db: &dyn Database,
    file: SourceFile,
    expression: Option<&str>,
    stem: &str,
    OutputFormat(format): OutputFormat,
) -> Result<Transformed, ReportError> {
    let language = pick(db, file, expression)?;
    let document = db::document(db, file);
    let own = || document.headings().next()?.name.as_deref();
    let name = name_for(expression.or_else(own).unwrap_or(stem));
    let mut converted = match format {
        Format::Export(_, export) => export(db, &language, name)?,
        Format::Notation(dialect, writer) => {
            let mut converted = if dialect.has_statements && !language.is::<GrammarDef>() {
                let text = language.print(db, name).map_err(ReportError::Usage)?;
                Transformed { text, notes: Vec::new() }
            } else {
                grammar_file(db, file, language.require_grammar(db)?, writer)?
            };
            converted.notes.extend(line_break_note(db, &language)?);
            converted
        }
    };
    let target = match format {
        Format::Notation(dialect, _) => Some(dialect),
        Format::Export(extension, _) => Dialect::from_extension(extension),
    };
    if let Some(placed) = with_places(db, file, expression, target, &converted.text) {
        converted.text = placed;
    }
    // A conversion keeps the reading of a doubtful label, so its warning is repeated.
    let doubts = document.problems.iter().filter(|it| it.code == Code::SuspiciousLabel);
    converted.notes.extend(doubts.map(|it| it.message.clone()).collect::<IndexSet<_>>());
    Ok(converted)
}

/// An automaton that is drawn in `file` is drawn alike in the `converted` text.
fn with_places(
    db: &dyn Database,
    file: SourceFile,
    name: Option<&str>,
    target: Option<Dialect>,
    converted: &str,
) -> Option<String> {
    let document = db::document(db, file);
    let sole = || document.headings().next().filter(|_| document.headings().count() == 1);
    let heading = name.map_or_else(sole, |name| document.heading(name))?;
    let drawn = file.dialect(db).sketch(&file.text(db)[heading.range])?;
    target?.pen()?.with_places_of(&drawn, converted)
}

/// A name for the value of `expression`, which may be anything.
fn name_for(expression: &str) -> &str {
    let is_name = expression.chars().all(|it| it.is_alphanumeric() || "_-'".contains(it));
    if is_name { expression } else { "Result" }
}

/// `def` may be written in `file`, or not.
fn grammar_file<'db>(
    db: &'db dyn Database,
    file: SourceFile,
    def: GrammarDef<'db>,
    writer: &Writer,
) -> Result<Transformed, ReportError> {
    let written = view::find(db, file, def).map(|view| *view);
    let is_own_notation = matches!(file.dialect(db).writers, [only] if only.name == writer.name);
    let is_alone = db::document(db, file).definition_ranges.is_empty();
    if let Some(written) = written
        && is_own_notation
        && is_alone
        && written.source.heading.name.is_none()
    {
        return Ok(Transformed { text: written.text.to_owned(), notes: Vec::new() });
    }
    let model = def.model(db);
    let mut notes = Vec::from_iter(left_behind(model, written, writer));
    let text = (writer.write)(model, written, &mut notes).map_err(ReportError::Usage)?;
    Ok(Transformed { text, notes })
}

/// A note on what the notation of `writer` loses of the grammar.
fn left_behind(
    model: &GrammarModel,
    written: Option<WrittenGrammar>,
    writer: &Writer,
) -> Option<String> {
    let has_comments = |written: WrittenGrammar| {
        let mut found = false;
        written.root.for_each_token(&mut |token| {
            found |= token.kind == SyntaxKind::Comment
                && written.source.heading.range.contains_range(token.range)
        });
        found
    };
    let has_precedences = model.grammar.terminals.iter().any(|it| it.precedence.is_some());
    let things = [
        ("the comments", written.is_some_and(has_comments)),
        ("the actions", written.is_some_and(|it| it.source.all_parts().iter().any(Part::is_code))),
        ("the lexer", model.lexer.is_some()),
        ("the precedences", !writer.keeps_precedence && has_precedences),
    ];
    let lost = things.iter().filter(|(_, is_lost)| *is_lost).map(|&(thing, _)| thing.to_owned());
    let lost = list(lost, things.len());
    (!lost.is_empty()).then(|| format!("This leaves out {lost}."))
}

/// An automaton is written with a blank in place of a line break. A grammar is refused.
fn line_break_note<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
) -> Result<Option<String>, ReportError> {
    let problem = "A symbol has a line break, which this notation cannot spell";
    if !language.has_line_break(db) {
        Ok(None)
    } else if language.is::<GrammarDef>() || language.is::<GeneralDef>() {
        Err(ReportError::Usage(format!("{problem}. Remove it from the file first.")))
    } else {
        Ok(Some(format!("{problem}, so a blank is written for it.")))
    }
}
