//! FIRST, FOLLOW, LEADING and TRAILING.

use grammar_analysis::classes::leading_and_trailing;
use grammar_analysis::{END, NonterminalId, SetsK, Symbol, Word, Words};
use index_vec::IndexVec;
use model::grammar::spelling::Spelling;
use model::grammar::words;
use model::limits;
use model::wording::code;
use model::words::Tokenized;
use salsa::Database;

use crate::db::{self, GrammarDef, with_budget};
use crate::language::report::{ReportError, gave_up};

pub struct SetsRequest {
    pub k: usize,
    /// Symbols with blanks between them, whose FIRSTk is wanted in place of all the sets.
    pub of: Option<String>,
    pub with_rounds: bool,
    pub with_leading: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetKind {
    First,
    Follow,
    Leading,
    Trailing,
}

impl SetKind {
    pub fn name(self) -> &'static str {
        match self {
            SetKind::First => "first",
            SetKind::Follow => "follow",
            SetKind::Leading => "leading",
            SetKind::Trailing => "trailing",
        }
    }
}

#[derive(Debug)]
pub struct SetRow {
    pub name: String,
    /// A member of FOLLOWk that is shorter than k ends the input.
    pub words: Vec<Vec<String>>,
}

#[derive(Debug)]
pub struct SetTable {
    pub kind: SetKind,
    /// For a step of the fixpoint iteration, its number, from 1. `None` for the final sets.
    pub round: Option<usize>,
    pub rows: Vec<SetRow>,
    /// How the end of input is written.
    pub end: String,
}

pub(crate) fn sets(
    db: &dyn Database,
    def: GrammarDef,
    request: &SetsRequest,
) -> Result<Vec<SetTable>, ReportError> {
    let spelling = Spelling::of(def.model(db));
    let k = request.k;
    let too_large = |_| gave_up(&format!("The sets for k = {k} are too large."));
    let grammar = spelling.grammar;
    let sets = db::sets_k(db, def, k).as_ref().map_err(|&it| too_large(it))?;
    let end = spelling.name(END);
    let spell = |words: &Words| {
        words
            .iter()
            .map(|word| word.iter().map(|&it| grammar.name(it).to_owned()).collect())
            .collect()
    };
    let table = |kind, round, sets: &IndexVec<NonterminalId, Words>| {
        let written = sets.iter_enumerated().filter(|&(rule, _)| {
            !def.model(db).is_mid_rule(rule) && !def.model(db).is_invented(rule)
        });
        SetTable {
            kind,
            round,
            rows: written
                .map(|(it, words)| SetRow {
                    name: grammar.name(it).to_owned(),
                    words: spell(words),
                })
                .collect(),
            end: end.to_owned(),
        }
    };
    if let Some(text) = &request.of {
        let first = with_budget(db, limits::SETS, |budget| {
            Ok(sets.first_before(&symbols(db, def, text)?, Words::from([Word::new()]), budget))
        });
        let rows = vec![SetRow { name: text.clone(), words: spell(&first?.map_err(too_large)?) }];
        return Ok(vec![SetTable { kind: SetKind::First, round: None, rows, end: end.to_owned() }]);
    }
    let rounds = request
        .with_rounds
        .then(|| with_budget(db, limits::SETS, |budget| SetsK::rounds(grammar, k, budget)));
    let rounds = rounds.transpose().map_err(too_large)?.unwrap_or_default();
    let finals = [(SetKind::First, &sets.first), (SetKind::Follow, &sets.follow)];
    let mut tables = Vec::new();
    for ((kind, sets), rounds) in finals.into_iter().zip(rounds) {
        tables.extend(rounds.iter().zip(1..).map(|(sets, round)| table(kind, Some(round), sets)));
        tables.push(table(kind, None, sets));
    }
    if request.with_leading {
        let kinds = [SetKind::Leading, SetKind::Trailing];
        for (kind, sets) in kinds.into_iter().zip(leading_and_trailing(grammar)) {
            let as_words = sets.iter().map(|set| set.iter().map(|token| vec![token]).collect());
            tables.push(table(kind, None, &as_words.collect()));
        }
    }
    Ok(tables)
}

fn symbols(db: &dyn Database, def: GrammarDef, text: &str) -> Result<Vec<Symbol>, ReportError> {
    let model = def.model(db);
    let mut symbols = Vec::new();
    let mut rest = text.trim();
    while let Some(piece) = rest.split_whitespace().next() {
        let ends = |name: &str| {
            rest.strip_prefix(name)
                .is_some_and(|after| after.is_empty() || after.starts_with(char::is_whitespace))
        };
        let rule = model.grammar.nonterminals().find(|&it| ends(model.grammar.name(it)));
        match (rule, words::tokens(model, piece)) {
            (Some(rule), _) => symbols.push(rule.into()),
            (None, Tokenized { tokens, unknown: None }) => {
                symbols.extend(tokens.into_iter().map(Symbol::from))
            }
            _ => {
                return Err(ReportError::Usage(format!(
                    "{} is not a symbol of the grammar.",
                    code(piece)
                )));
            }
        }
        rest = rest[rule.map_or(piece, |it| model.grammar.name(it)).len()..].trim_start();
    }
    Ok(symbols)
}
