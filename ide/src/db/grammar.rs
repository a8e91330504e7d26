//! The analyses of a grammar. Each reads only its model, so an edit that leaves the model equal
//! costs no more than parsing and lowering.

use std::sync::{Arc, OnceLock};

use grammar_analysis::counterexample::Counterexample;
use grammar_analysis::lr::{self, ConflictGroup, Lookaheads, Skeleton, Table};
use grammar_analysis::recursion::{self, Loop};
use grammar_analysis::transform::{CnfStep, Draft};
use grammar_analysis::{
    Facts, GaveUp, NonterminalId, ParserClass, ProductionId, Sets, SetsK, ShortestWords,
    Usefulness, classes, ll1,
};
use index_vec::IndexVec;
use model::grammar::GrammarModel;
use model::limits;
use rustc_hash::FxHashSet;
use salsa::Database;
use salsa::plumbing::AsId;

use super::{Identity, LastAutomata, SourceFile, document, identities, with_budget};

#[salsa::tracked]
pub(crate) struct GrammarDef<'db> {
    identity: Identity,
    #[tracked]
    pub model: Arc<GrammarModel>,
}

impl<'db> GrammarDef<'db> {
    /// Only inside a tracked function, and only once there.
    pub fn computed(db: &'db dyn Database, model: GrammarModel) -> Self {
        GrammarDef::new(db, Identity::default(), Arc::new(model))
    }
}

/// In the order of the document's grammars.
#[salsa::tracked]
pub(crate) fn grammars(db: &dyn Database, file: SourceFile) -> Vec<GrammarDef<'_>> {
    let mut identify = identities();
    let all = document(db, file).grammars.iter();
    all.map(|it| GrammarDef::new(db, identify(&it.source.heading), Arc::clone(&it.model))).collect()
}

/// The grammar that a parser of `class` is built from. Its tables and conflicts refer to the
/// productions of this one, which may differ from those of `def`.
pub(crate) fn for_class<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    class: ParserClass,
) -> GrammarDef<'db> {
    if class.is_lr() && def.model(db).operators.is_some() { threaded(db, def) } else { def }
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
pub(crate) struct LrParser {
    pub table: Arc<Table>,
    pub conflicts: Vec<LrConflict>,
    pub never_reduced: Vec<ProductionId>,
}

impl LrParser {
    pub fn new(model: &GrammarModel, usefulness: &Usefulness, table: Table) -> Self {
        let mut groups = lr::group_conflicts(&table, usefulness);
        let mut never_reduced = table.never_reduced();
        if let Some(operators) = model.operators.as_ref().filter(|it| !it.is_empty()) {
            groups = lr::regroup_conflicts(groups, table.items(), |it| operators.written(it));
            never_reduced.retain(|&it| operators.written(it) == it);
        }
        let conflicts = groups.into_iter().map(Explained::from).collect();
        LrParser { never_reduced, table: Arc::new(table), conflicts }
    }
}

/// It compares equal after an edit to names or precedence, which keeps the next two stages.
#[salsa::tracked]
fn lr_skeleton<'db>(db: &'db dyn Database, def: GrammarDef<'db>) -> Arc<Skeleton> {
    Arc::new(Skeleton::new(&def.model(db).grammar, usefulness(db, def)))
}

/// The LR(0) automaton, which all classes start from.
#[salsa::tracked(no_eq)]
fn lr_automaton<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
) -> Result<Arc<lr::Automaton>, GaveUp> {
    let skeleton = Arc::clone(lr_skeleton(db, def));
    let earlier = LastAutomata::find(db, def.as_id());
    let automaton = with_budget(db, limits::LR_TABLE, |budget| {
        lr::Automaton::new(skeleton, earlier.as_deref(), budget)
    });
    automaton.map(Arc::new).inspect(|automaton| LastAutomata::keep(db, def.as_id(), automaton))
}

#[salsa::tracked(no_eq)]
fn lr_lookaheads<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
) -> Result<Arc<Lookaheads>, GaveUp> {
    Ok(Arc::new(Lookaheads::new(lr_automaton(db, def).clone()?)))
}

#[salsa::tracked(no_eq)]
pub(crate) fn lr_parser<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    class: ParserClass,
) -> Result<LrParser, GaveUp> {
    let model = def.model(db);
    let usefulness = usefulness(db, def);
    model.can_have_parser()?;
    let lalr = lr_lookaheads(db, def).clone()?;
    let table = with_budget(db, limits::LR_TABLE, |budget| {
        Table::resolve(lalr, &model.grammar, usefulness, class, model.options, budget)
    })?;
    Ok(LrParser::new(model, usefulness, table))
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
    let parser = if class.is_narrow_lr() {
        let built = lr_parser(db, def, class).as_ref().map_err(|_| GaveUp)?;
        classes::Parser::Lr(Arc::clone(&built.table))
    } else {
        with_budget(db, limits::SETS, |budget| {
            classes::Parser::new(&model.grammar, usefulness, class, model.options, budget)
        })?
    };
    let mut disputes = parser.disputes(usefulness);
    if let Some(operators) = model.operators.as_ref().filter(|_| class.is_lr()) {
        let mut seen = FxHashSet::default();
        disputes.retain(|dispute| {
            seen.insert((operators.written(dispute.at_fault), operators.written(dispute.rival)))
        });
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
