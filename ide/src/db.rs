//! The salsa database and its queries. Each analysis reads only a definition's model, so an edit
//! that leaves the model equal costs no more than parsing and lowering.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use grammar_analysis::counterexample::Counterexample;
use grammar_analysis::lr::{self, ConflictGroup, Table};
use grammar_analysis::recursion::{self, Loop};
use grammar_analysis::transform::{CnfStep, Draft};
use grammar_analysis::{
    Budget, Facts, GaveUp, NonterminalId, ParserClass, ProductionId, Sets, SetsK, ShortestWords,
    Usefulness, classes, ll1,
};
use grammar_syntax::Parse;
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Database;
use smol_str::SmolStr;

use crate::lower::{self, Document, GrammarModel, Heading};
use crate::{Code, Diagnostic, Dialect, Settings, limits};

#[salsa::db]
#[derive(Clone, Default)]
pub(crate) struct RootDatabase {
    pub storage: salsa::Storage<Self>,
}

#[salsa::db]
impl Database for RootDatabase {}

#[salsa::input]
pub(crate) struct SourceFile {
    pub text: Arc<String>,
    #[returns(copy)]
    pub dialect: Dialect,
    /// Each path after `import`, with its file or with why it cannot be read.
    pub imports: Vec<(String, Result<SourceFile, crate::Unread>)>,
    pub settings: Settings,
    /// An earlier text with its tree. It only saves time, so it need not be tracked.
    pub last_parse: Mutex<Option<(Arc<String>, Arc<Parse>)>>,
}

#[salsa::input(singleton)]
pub(crate) struct Limits {
    /// What every budget is multiplied by.
    #[returns(copy)]
    pub scale: usize,
}

/// A definition keeps its identity while others come and go. The number tells namesakes apart.
pub(crate) type Identity = (Option<SmolStr>, usize);

#[salsa::tracked]
pub(crate) struct GrammarDef<'db> {
    identity: Identity,
    #[tracked]
    pub model: Arc<GrammarModel>,
}

impl<'db> GrammarDef<'db> {
    /// For the query that computes it, and calls this once.
    pub fn computed(db: &'db dyn Database, model: GrammarModel) -> Self {
        GrammarDef::new(db, (None, 0), Arc::new(model))
    }
}

/// [`GaveUp`] for a query that returns a definition. Salsa wants a trait of its own there, which
/// the algorithm crates cannot name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct Spent;

impl From<GaveUp> for Spent {
    fn from(_: GaveUp) -> Self {
        Spent
    }
}

impl From<Spent> for GaveUp {
    fn from(_: Spent) -> Self {
        GaveUp
    }
}

/// Runs `work` with a budget that the next edit cancels.
pub(crate) fn with_budget<T>(
    db: &dyn Database,
    steps: usize,
    work: impl FnOnce(&mut Budget) -> T,
) -> T {
    work(&mut Budget::new(steps.saturating_mul(Limits::get(db).scale(db)), &|| {
        db.unwind_if_revision_cancelled()
    }))
}

#[salsa::tracked(no_eq, returns(deref))]
pub(crate) fn parse(db: &dyn Database, file: SourceFile) -> Arc<Parse> {
    let dialect = file.dialect(db);
    let text = file.text(db);
    let mut last = file.last_parse(db).lock().unwrap_or_else(PoisonError::into_inner);
    let is_reparsed = dialect == Dialect::Yacc && passed_size(db, text).is_none();
    let reusable = last.take().filter(|_| is_reparsed);
    let quick =
        reusable.and_then(|(old_text, old)| grammar_syntax::yacc::reparse(&old, &old_text, text));
    let parse = Arc::new(quick.unwrap_or_else(|| parse_as(db, file, text)));
    *last = is_reparsed.then(|| (Arc::clone(text), Arc::clone(&parse)));
    parse
}

/// Parses `text` as if `file` held it.
pub(crate) fn parse_as(db: &dyn Database, file: SourceFile, text: &str) -> Parse {
    let dialect = file.dialect(db);
    let text = if passed_size(db, text).is_some() { "" } else { text };
    let notation = (dialect == Dialect::Ebnf).then(|| file.settings(db).notation).flatten();
    lower::parse_in(dialect, notation, text)
}

/// The limit on a file's size, if `text` is past it.
fn passed_size(db: &dyn Database, text: &str) -> Option<usize> {
    let scaled = || limits::FILE_BYTES.saturating_mul(Limits::get(db).scale(db));
    let limit = (text.len() > limits::FILE_BYTES).then(|| scaled().min(limits::LARGEST_FILE));
    limit.filter(|&it| text.len() > it)
}

#[salsa::tracked(no_eq)]
pub(crate) fn document(db: &dyn Database, file: SourceFile) -> Document {
    let Some(limit) = passed_size(db, file.text(db)) else {
        return lower::lower(file.dialect(db), file.text(db), parse(db, file));
    };
    let advice =
        if limit < limits::LARGEST_FILE { limits::ADVICE } else { "No setting raises this." };
    let message =
        format!("This file is larger than {} MiB, so it was not checked. {advice}", limit >> 20);
    let problem = Diagnostic::new(Code::LimitExceeded, Default::default(), message);
    Document { problems: vec![problem], ..Document::default() }
}

pub(crate) fn identities() -> impl FnMut(&Heading) -> Identity {
    let mut counts = FxHashMap::default();
    move |heading| {
        (
            heading.name.clone(),
            *counts.entry(heading.name.clone()).and_modify(|it| *it += 1).or_insert(0),
        )
    }
}

/// In the order of [`Document::grammars`].
#[salsa::tracked]
pub(crate) fn grammars(db: &dyn Database, file: SourceFile) -> Vec<GrammarDef<'_>> {
    let mut identify = identities();
    let all = document(db, file).grammars.iter();
    all.map(|(model, source)| GrammarDef::new(db, identify(&source.heading), Arc::clone(model)))
        .collect()
}

/// The definition from which a parser of `class` is built, and in whose terms it speaks.
pub(crate) fn for_class<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    class: ParserClass,
) -> GrammarDef<'db> {
    if class.is_lr() && def.model(db).ebnf.is_some() { threaded(db, def) } else { def }
}

#[salsa::tracked(returns(copy))]
fn threaded<'db>(db: &'db dyn Database, def: GrammarDef<'db>) -> GrammarDef<'db> {
    let model = with_budget(db, limits::TRANSFORMATION, |budget| def.model(db).threaded(budget));
    model.map_or(def, |model| GrammarDef::computed(db, model))
}

#[salsa::tracked]
pub(crate) fn usefulness<'db>(db: &'db dyn Database, def: GrammarDef<'db>) -> Usefulness {
    Usefulness::new(&def.model(db).grammar)
}

#[salsa::tracked(no_eq)]
pub(crate) fn sets<'db>(db: &'db dyn Database, def: GrammarDef<'db>) -> Sets {
    Sets::new(&def.model(db).grammar, usefulness(db, def))
}

#[salsa::tracked(no_eq)]
pub(crate) fn shortest_words<'db>(db: &'db dyn Database, def: GrammarDef<'db>) -> ShortestWords {
    ShortestWords::new(&def.model(db).grammar)
}

pub(crate) fn facts<'db>(db: &'db dyn Database, def: GrammarDef<'db>) -> Facts<'db> {
    let grammar = &def.model(db).grammar;
    Facts {
        grammar,
        usefulness: usefulness(db, def),
        sets: sets(db, def),
        shortest: shortest_words(db, def),
    }
}

#[salsa::tracked]
pub(crate) fn duplicates<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
) -> Vec<(ProductionId, ProductionId)> {
    def.model(db).grammar.duplicates()
}

#[salsa::tracked]
pub(crate) fn cycles<'db>(db: &'db dyn Database, def: GrammarDef<'db>) -> Vec<Loop> {
    recursion::cycles(&def.model(db).grammar, usefulness(db, def))
}

#[salsa::tracked]
pub(crate) fn left_recursions<'db>(db: &'db dyn Database, def: GrammarDef<'db>) -> Vec<Loop> {
    let model = def.model(db);
    let mut loops = recursion::left_recursions(&model.grammar, usefulness(db, def));
    // A repetition leads to itself only if a round can be empty, and that is reported as a cycle.
    loops.retain(|steps| {
        steps.iter().any(|it| !model.is_invented(model.grammar[it.production].lhs))
    });
    loops
}

/// A finding, and the example that a later search leaves beside it. The search is not a query,
/// so that whoever asks for the finding can look at the example without ever waiting for it.
#[derive(Debug)]
pub(crate) struct Explained<F, E> {
    pub finding: F,
    pub example: OnceLock<E>,
}

impl<F, E> From<F> for Explained<F, E> {
    fn from(finding: F) -> Self {
        Explained { finding, example: OnceLock::new() }
    }
}

pub(crate) type LlConflict = Explained<ll1::Conflict, Option<ll1::Explanation>>;
pub(crate) type LrConflict = Explained<ConflictGroup, Result<Counterexample, GaveUp>>;

#[salsa::tracked(no_eq)]
pub(crate) fn ll_conflicts<'db>(db: &'db dyn Database, def: GrammarDef<'db>) -> Vec<LlConflict> {
    ll1::conflicts(&def.model(db).grammar, usefulness(db, def), sets(db, def))
        .into_iter()
        .map(Explained::from)
        .collect()
}

#[derive(Debug)]
pub(crate) struct Parser {
    pub table: Arc<Table>,
    pub conflicts: Vec<LrConflict>,
    pub never_reduced: Vec<ProductionId>,
}

#[salsa::tracked(no_eq)]
pub(crate) fn lr_automaton<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    class: ParserClass,
) -> Result<Parser, GaveUp> {
    let model = def.model(db);
    let usefulness = usefulness(db, def);
    model.can_have_parser()?;
    let table = with_budget(db, limits::LR_TABLE, |budget| {
        Table::new(&model.grammar, usefulness, class, model.options, budget)
    })?;
    let mut groups = lr::group_conflicts(&table, usefulness);
    let mut never_reduced = table.never_reduced();
    if let Some(ebnf) = model.ebnf.as_ref().filter(|it| it.has_operators()) {
        groups = lr::regroup_conflicts(groups, table.items(), |it| ebnf.written(it));
        never_reduced.retain(|&it| ebnf.written(it) == it);
    }
    let conflicts = groups.into_iter().map(Explained::from).collect();
    Ok(Parser { never_reduced, table: Arc::new(table), conflicts })
}

/// For each nonterminal, the first with the same alternatives. Itself, if that takes too long.
#[salsa::tracked]
pub(crate) fn identical_rules<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
) -> IndexVec<NonterminalId, NonterminalId> {
    let grammar = &def.model(db).grammar;
    let leaders = with_budget(db, limits::TRANSFORMATION, |budget| {
        Draft::new(grammar).identical(|_, _| (), budget)
    });
    leaders.unwrap_or_else(|GaveUp| grammar.nonterminals().collect())
}

#[salsa::tracked(returns(copy))]
pub(crate) fn next_cnf_step<'db>(db: &'db dyn Database, def: GrammarDef<'db>) -> Option<CnfStep> {
    Draft::new(&def.model(db).grammar).next_cnf_step()
}

#[derive(Debug)]
pub(crate) struct ClassParser {
    pub parser: classes::Parser,
    pub disputes: Vec<classes::Dispute>,
}

#[salsa::tracked(no_eq)]
pub(crate) fn class_parser<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    class: ParserClass,
) -> Result<ClassParser, GaveUp> {
    let model = def.model(db);
    let usefulness = usefulness(db, def);
    model.can_have_parser()?;
    let parser = match class.is_narrow_lr() {
        true => classes::Parser::Lr(Arc::clone(
            &lr_automaton(db, def, class).as_ref().map_err(|_| GaveUp)?.table,
        )),
        false => with_budget(db, limits::SETS, |budget| {
            classes::Parser::new(&model.grammar, usefulness, class, model.options, budget)
        })?,
    };
    let mut disputes = parser.disputes(usefulness);
    if let Some(ebnf) = model.ebnf.as_ref().filter(|_| class.is_lr()) {
        let mut seen = FxHashSet::default();
        disputes.retain(|it| seen.insert((ebnf.written(it.at_fault), ebnf.written(it.rival))));
    }
    Ok(ClassParser { disputes, parser })
}

#[salsa::tracked(no_eq)]
pub(crate) fn sets_k<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    k: usize,
) -> Result<SetsK, GaveUp> {
    with_budget(db, limits::SETS, |budget| SetsK::new(&def.model(db).grammar, k, budget))
}
