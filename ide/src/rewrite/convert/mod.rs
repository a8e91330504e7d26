//! Writes a grammar in another dialect.

mod native;
mod plain;
mod symbols;

use grammar_analysis::{Grammar, NonterminalId, Production, Symbol};
use index_vec::IndexVec;
use salsa::Database;

pub(crate) use self::native::general_block;
use crate::db::{GrammarDef, SourceFile};
use crate::lower::GrammarModel;
use crate::{ReportError, Transformed};

/// The names after `sentential convert --to`, besides `native`.
pub(crate) const DIALECTS: &[&str] = &[];

/// `grammar NAME { … }`, from the model alone.
pub(crate) fn block(model: &GrammarModel, name: &str) -> String {
    let rules = native::rules(&without_actions(model), model.yacc.is_some(), "  ");
    format!("grammar {name} {{\n{rules}}}\n")
}

fn own_names(grammar: &Grammar) -> IndexVec<NonterminalId, String> {
    grammar.nonterminals().map(|it| grammar.name(it).to_owned()).collect()
}

/// A mid-rule action is an empty rule in the model.
fn without_actions(model: &GrammarModel) -> Grammar {
    let (old, mut new) = (&model.grammar, Grammar::default());
    let is_written = |it: &Symbol| !(it.nonterminal().is_some() && old.name(*it).starts_with("$@"));
    (new.terminals, new.entries) = (old.terminals.clone(), old.entries.clone());
    old.nonterminals().for_each(|it| _ = new.add_nonterminal(old.name(it)));
    for production in old.productions().iter().filter(|it| is_written(&it.lhs.into())) {
        let rhs = production.rhs.iter().copied().filter(is_written).collect();
        new.add_production(Production { rhs, ..*production });
    }
    new
}

/// A whole file in `dialect`, which is `native` or one of [`DIALECTS`]. `def` may be written in `file`, or not.
pub(crate) fn file<'db>(
    _db: &'db dyn Database,
    _file: SourceFile,
    _def: GrammarDef<'db>,
    _dialect: &str,
) -> Result<Transformed, ReportError> {
    Err(ReportError::Usage(String::new()))
}
