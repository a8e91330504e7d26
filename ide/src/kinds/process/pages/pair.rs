//! The two processes that a page compares.

use automata::process as theory;
use grammar_syntax::TextRange;
use grammar_syntax::native::{Predicate, Statement};
use model::document::WrittenStatement;
use model::kinds::process::Rules;

use crate::kinds::process::Process;
use crate::kinds::process::bisimilarity::as_process;
use crate::sheet::Sheet;
use crate::{ReportError, db};

pub(crate) struct Pair<'db> {
    pub processes: [theory::Process<'db>; 2],
    /// As an assertion would name them.
    expressions: [String; 2],
}

impl<'db> Pair<'db> {
    /// From the fields `left` and `right`, each a start in this system or any expression. The right
    /// one is by default that of an assertion, or else another state or variable.
    pub fn ask(process: &Process<'db>, sheet: &mut Sheet<'_, 'db>) -> Result<Self, ReportError> {
        let own = process.semantics(sheet.db)?;
        let other = neighbour(process, sheet).semantics(sheet.db)?;
        let rival = asserted_rival(&own.to_string(), sheet);
        let typed_left = sheet.field("left", "Left", &own.to_string()).trim();
        let typed_right =
            sheet.field("right", "Right", &rival.map_or(other.to_string(), str::to_owned)).trim();
        let left = match typed_left {
            "" => NamedProcess { process: own, expression: sheet.name().to_owned() },
            typed => resolve(process, typed, sheet)?,
        };
        let right = match (typed_right, rival) {
            ("", None) => {
                NamedProcess { expression: started(sheet, &other.to_string()), process: other }
            }
            ("", Some(expression)) => evaluate(expression, sheet)?,
            (typed, _) => resolve(process, typed, sheet)?,
        };
        Ok(Pair {
            processes: [left.process, right.process],
            expressions: [left.expression, right.expression],
        })
    }

    /// Only in a native file. For other dialects the assertion would go to a second file, where
    /// only its first operand gets the import's prefix.
    pub fn offer_assertion(&self, holds: bool, sheet: &mut Sheet) {
        if sheet.file.dialect(sheet.db).has_statements {
            sheet.offer_assertion(&self.expressions.join(if holds { " ~ " } else { " !~ " }));
        }
    }

    /// `p ~ q` with any sign.
    pub fn joined(&self, sign: &str) -> String {
        format!("{} {sign} {}", self.processes[0], self.processes[1])
    }
}

/// The first other state or variable of the same system, to have something to compare with.
fn neighbour<'db>(process: &Process<'db>, sheet: &Sheet<'_, 'db>) -> Process<'db> {
    let count = match process.def.rules(sheet.db) {
        Rules::Finite { lts, .. } => lts.states.len(),
        Rules::Algebra(equations) => {
            equations.variables.iter().take_while(|it| !it.is_auxiliary).count()
        }
    };
    let start = (0..count).map(|it| vec![it]).find(|it| *it != process.start);
    Process { def: process.def, start: start.unwrap_or(process.start.clone()) }
}

/// What follows the `~` of the assertion at the cursor, if the page is about its subject. For the
/// user, any assertion on the `own` start is better than a neighbour.
fn asserted_rival<'db>(own: &str, sheet: &Sheet<'_, 'db>) -> Option<&'db str> {
    let text = sheet.file.text(sheet.db);
    let document = db::document(sheet.db, sheet.file);
    let rival = |WrittenStatement { range, statement }: &WrittenStatement, subject: &str| {
        let Statement::Assert(claim) = statement else { return None };
        let fits = matches!(claim.predicate, Predicate::Bisimilar { .. })
            && text[claim.subject_range] == *subject;
        let (_, rest) = text[TextRange::new(claim.subject_range.end(), range.end())]
            .split_once('~')
            .filter(|_| fits)?;
        Some(rest.trim_start_matches(|it: char| it.is_ascii_digit()).trim())
    };
    let at_cursor = sheet.cursor().and_then(|cursor| document.statement_at(cursor));
    let subjects = [sheet.name(), &started(sheet, own)];
    let mut others = document.statements.iter().filter(|_| !sheet.request.is_from_program);
    at_cursor
        .and_then(|it| rival(it, sheet.name()))
        .or_else(|| others.find_map(|it| subjects.iter().find_map(|subject| rival(it, subject))))
}

struct NamedProcess<'db> {
    process: theory::Process<'db>,
    /// As an assertion would name it.
    expression: String,
}

fn resolve<'db>(
    process: &Process<'db>,
    typed: &str,
    sheet: &Sheet<'_, 'db>,
) -> Result<NamedProcess<'db>, ReportError> {
    match process.started_at(sheet.db, typed) {
        Ok(found) => Ok(NamedProcess {
            process: found.semantics(sheet.db)?,
            expression: started(sheet, typed),
        }),
        Err(_)
            if typed.contains(['[', '(']) || db::document(sheet.db, sheet.file).defines(typed) =>
        {
            evaluate(typed, sheet)
        }
        Err(why) => Err(ReportError::Usage(why)),
    }
}

fn evaluate<'db>(
    expression: &str,
    sheet: &Sheet<'_, 'db>,
) -> Result<NamedProcess<'db>, ReportError> {
    let value = (sheet.evaluate)(expression)?;
    let process = as_process(sheet.db, &value).map_err(ReportError::Usage)?;
    Ok(NamedProcess { process: process.semantics(sheet.db)?, expression: expression.to_owned() })
}

/// The page's expression with another start.
fn started(sheet: &Sheet, start: &str) -> String {
    let system = sheet.name().strip_suffix(']').and_then(|it| it.rsplit_once('['));
    format!("{}[{start}]", system.map_or(sheet.name(), |(system, _)| system))
}
