//! Sets and tables as plain data, for the command line.

use std::fmt;

use grammar_analysis::lr::{Action, StateId, Table};
use grammar_analysis::{ParserClass, SetsK, Word};
use salsa::Database;

use crate::db::{self, SourceFile, with_budget};
use crate::view::{self, GrammarView};
use crate::wording::{code, list};
use crate::{Code, Diagnostic, limits};

#[derive(Debug)]
pub enum ReportError {
    /// The request names something that is not there.
    Usage(String),
    /// The definition has an error, so the answer would be about another grammar.
    Invalid(Box<Diagnostic>),
    GaveUp(String),
}

#[derive(Debug)]
pub struct SymbolSets {
    pub name: String,
    /// Words of at most k tokens. A shorter member of FOLLOW ends the input.
    pub first: Vec<Vec<String>>,
    pub follow: Vec<Vec<String>>,
}

#[derive(Debug)]
pub struct TableReport {
    pub class: ParserClass,
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    /// Rule 1 comes first.
    pub rules: Vec<String>,
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
}

#[derive(Debug)]
pub struct Row {
    pub name: String,
    pub items: Vec<String>,
    /// By column. Of several entries in one column, the parser takes the first.
    pub entries: Vec<(u32, Entry)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Shift(u32),
    Reduce(u32),
    Goto(u32),
    Accept,
    Error,
}

impl fmt::Display for Entry {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Entry::Shift(state) => write!(formatter, "s{state}"),
            Entry::Reduce(rule) => write!(formatter, "r{rule}"),
            Entry::Goto(state) => write!(formatter, "{state}"),
            Entry::Accept => formatter.write_str("acc"),
            Entry::Error => formatter.write_str("err"),
        }
    }
}

pub(crate) fn pick<'a>(
    db: &'a dyn Database,
    file: SourceFile,
    name: Option<&str>,
) -> Result<GrammarView<'a>, ReportError> {
    let (views, document) = (view::grammars(db, file), db::document(db, file));
    let invalid = |range| {
        document
            .error_in(range, &[Code::SyntaxError, Code::InvalidDeclaration, Code::UndefinedSymbol])
    };
    let named = views.iter().find(|view| view.source.heading.name.as_deref() == name);
    let view = named.or(views.first().filter(|_| name.is_none() && views.len() == 1));
    if let Some(error) =
        invalid(view.map_or(db::parse(db, file).root().range(), |view| view.source.heading.range))
    {
        return Err(ReportError::Invalid(Box::new(error.clone())));
    }
    view.copied().ok_or_else(|| {
        let names =
            list(views.iter().filter_map(|view| view.source.heading.name.as_deref().map(code)), 8);
        ReportError::Usage(match name {
            _ if views.is_empty() => "The file has no context-free grammar.".to_owned(),
            Some(name) if names.is_empty() => {
                format!("The file has no grammar {}. Its rules have no name.", code(name))
            }
            Some(name) => format!("The file has no grammar {}. It has {names}.", code(name)),
            None => format!("The file has several grammars. Pick one of {names} with `--name`."),
        })
    })
}

pub(crate) fn sets(view: GrammarView, k: usize) -> Result<Vec<SymbolSets>, ReportError> {
    let gave_up = |_| ReportError::GaveUp(format!("Gave up: the sets for k = {k} are too large."));
    let sets = with_budget(view.db, limits::SETS, |budget| SetsK::new(view.grammar, k, budget))
        .map_err(gave_up)?;
    let spell = |word: &Word| word.iter().map(|&it| view.grammar.name(it).to_owned()).collect();
    let written = view.grammar.nonterminals().filter(|&it| !view.source.is_mid_rule(it));
    let rows = written.map(|it| SymbolSets {
        name: view.grammar.name(it).to_owned(),
        first: sets.first[it].iter().map(spell).collect(),
        follow: sets.follow[it].iter().map(spell).collect(),
    });
    Ok(rows.collect())
}

pub(crate) fn table(
    view: GrammarView,
    class: Option<ParserClass>,
) -> Result<TableReport, ReportError> {
    let class = class.unwrap_or(ParserClass::Lalr(1));
    if class != ParserClass::Lalr(1) {
        return Err(ReportError::Usage(format!(
            "This version builds LALR(1) tables, not {class}."
        )));
    }
    let table = &view
        .parser()
        .ok_or_else(|| ReportError::GaveUp("Gave up: the automaton is too large.".to_owned()))?
        .table;
    let counts = table.counts();
    let end = if view.is_yacc() { "$end" } else { "$" };
    let tokens =
        [end].into_iter().chain(view.grammar.terminals.iter().skip(1).map(|it| it.name.as_str()));
    Ok(TableReport {
        class,
        shift_reduce: counts.shift_reduce,
        reduce_reduce: counts.reduce_reduce,
        rules: view.grammar.productions().indices().map(|it| view.production(it)).collect(),
        columns: tokens
            .chain(view.grammar.nonterminals().map(|it| view.grammar.name(it)))
            .map(str::to_owned)
            .collect(),
        rows: table.states().map(|it| state(view, table, it)).collect(),
    })
}

fn state(view: GrammarView, table: &Table, state: StateId) -> Row {
    let (items, number) = (table.items(), |state| table.number(state).unwrap_or(u32::MAX));
    let entry = |action: Action| match action {
        Action::Shift(target) => Entry::Shift(number(target)),
        Action::Reduce(production) if items.is_accepting(production) => Entry::Accept,
        Action::Reduce(production) => Entry::Reduce(production.raw() + 1),
        Action::Accept => Entry::Accept,
        Action::Error => Entry::Error,
    };
    let actions = table
        .actions(state)
        .into_iter()
        .flat_map(|(token, cell)| cell.into_iter().map(move |it| (token.raw(), entry(it))));
    let gotos = table.gotos(state).map(|(symbol, target)| {
        (view.grammar.terminals.len() as u32 + symbol.raw(), Entry::Goto(number(target)))
    });
    let mut entries: Vec<_> = actions.chain(gotos).collect();
    entries.sort_by_key(|entry| entry.0);
    let kernel = table
        .kernel(state)
        .iter()
        .map(|&it| view.item(items.grammar(), items.production(it), items.dot(it)));
    Row { name: number(state).to_string(), items: kernel.collect(), entries }
}
