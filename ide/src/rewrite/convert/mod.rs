//! Writes a grammar in another dialect.

mod ebnf;
mod native;
mod operators;
mod plain;
mod symbols;
mod yacc;

use grammar_analysis::transform::Draft;
use grammar_analysis::{Grammar, NonterminalId, Production, Symbol};
use grammar_syntax::SyntaxKind;
use grammar_syntax::ebnf::Notation;
use index_vec::IndexVec;
use salsa::Database;

pub(crate) use self::native::general_block;
use super::ebnf::{Recursion, expand_all};
use super::names::{Manner, invent_as};
use crate::db::{self, GrammarDef, SourceFile};
use crate::lower::ebnf::OperatorKind;
use crate::lower::{GrammarModel, Part};
use crate::view::{self, GrammarView};
use crate::wording::{code, list};
use crate::{Dialect, ReportError, Transformed};

/// The names after `sentential convert --to`, besides `native`.
pub(crate) const DIALECTS: &[&str] = &["bnf", "ebnf", "iso", "wirth", "w3c", "yacc"];

/// `grammar NAME { … }`, from the model alone.
pub(crate) fn block(model: &GrammarModel, name: &str) -> String {
    let rules = native::rules(&plain_grammar(model, Recursion::Right), model.yacc.is_some(), "  ");
    format!("grammar {name} {{\n{rules}}}\n")
}

/// A whole file in `dialect`, which is `native` or one of [`DIALECTS`]. `def` may be written in `file`, or not.
pub(crate) fn file<'db>(
    db: &'db dyn Database,
    file: SourceFile,
    def: GrammarDef<'db>,
    dialect: &str,
) -> Result<Transformed, ReportError> {
    let model = def.model(db);
    let view = view::grammars(db, file).into_iter().find(|it| it.def == def);
    let notation = if dialect == "ebnf" { Some(Notation::W3c) } else { dialect.parse().ok() };
    let is_own_dialect = match file.dialect(db) {
        Dialect::Native => dialect == "native",
        Dialect::Yacc => dialect == "yacc",
        _ => false,
    };
    let is_alone = db::document(db, file).foreign.is_empty();
    if let Some(view) =
        view.filter(|it| is_own_dialect && is_alone && it.source.heading.name.is_none())
    {
        return Ok(Transformed { text: view.text.to_owned(), notes: Vec::new() });
    }
    let mut notes = Vec::from_iter(left_behind(model, view, notation.is_some()));
    let with_operators =
        view.filter(|it| it.ebnf().is_some()).zip(notation.filter(|&it| it != Notation::Bnf));
    if let Some((view, notation)) = with_operators {
        return Ok(Transformed { text: operators::file(view, notation), notes });
    }
    notes.extend(approximations(model));
    let grammar =
        plain_grammar(model, if dialect == "yacc" { Recursion::Left } else { Recursion::Right });
    let text = match notation {
        Some(notation) => ebnf::file(model, &grammar, notation),
        None if dialect == "yacc" => yacc::file(model, &grammar, &mut notes)?,
        None => native::rules(&grammar, model.yacc.is_some(), ""),
    };
    Ok(Transformed { text, notes })
}

fn left_behind(model: &GrammarModel, view: Option<GrammarView>, is_ebnf: bool) -> Option<String> {
    let has_comments = |view: GrammarView| {
        let mut found = false;
        db::parse(view.db, view.file).root().for_each_token(&mut |it| {
            found |=
                it.kind == SyntaxKind::Comment && view.source.heading.range.contains_range(it.range)
        });
        found
    };
    let has_precedences = model.grammar.terminals.iter().any(|it| it.precedence.is_some());
    let things = [
        ("the comments", view.is_some_and(has_comments)),
        ("the actions", view.is_some_and(|it| it.source.all_parts().iter().any(Part::is_code))),
        ("the lexer", model.lexer.is_some()),
        ("the precedences", is_ebnf && has_precedences),
    ];
    let lost = list(things.iter().filter(|it| it.1).map(|it| it.0.to_owned()), things.len());
    (!lost.is_empty()).then(|| format!("This leaves out {lost}."))
}

/// What plain rules cannot say.
fn approximations(model: &GrammarModel) -> impl Iterator<Item = String> {
    let grammar = &model.grammar;
    let is_exception = |&it: &NonterminalId| {
        model.operator(it).is_some_and(|it| it.kind == OperatorKind::Exception)
    };
    let exceptions =
        list(grammar.nonterminals().filter(is_exception).map(|it| code(grammar.name(it))), 3);
    let lumps = model.ebnf.iter().flat_map(|it| &it.characters).filter(|it| it.1.len() > 1);
    let lumps = list(lumps.map(|it| code(grammar.name(it.0))), 3);
    let notes = [
        (!exceptions.is_empty()).then(|| format!("Rules cannot except words, so the result also derives those excepted in {exceptions}.")),
        (!lumps.is_empty()).then(|| format!("A large set of characters becomes one token: {lumps}.")),
    ];
    notes.into_iter().flatten()
}

fn own_names(grammar: &Grammar) -> IndexVec<NonterminalId, String> {
    grammar.nonterminals().map(|it| grammar.name(it).to_owned()).collect()
}

/// Without operators or actions.
fn plain_grammar(model: &GrammarModel, recursion: Recursion) -> Grammar {
    if model.ebnf.is_some() { without_operators(model, recursion) } else { without_actions(model) }
}

/// The rule of an operator follows that in which it stood.
fn without_operators(model: &GrammarModel, recursion: Recursion) -> Grammar {
    let old = &model.grammar;
    let mut draft = Draft::new(&model.grammar);
    expand_all(&mut draft, model, recursion);
    let mut is_used: IndexVec<NonterminalId, _> = draft.rules.iter().map(|_| false).collect();
    let mut pending: Vec<_> = old.nonterminals().filter(|&it| !model.is_invented(it)).collect();
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut is_used[rule], true) {
            pending.extend(draft.symbols(rule).filter_map(Symbol::nonterminal));
        }
    }
    draft.rules.iter_mut().zip(&is_used).filter(|it| !it.1).for_each(|it| it.0.clear());
    let names = invent_as(Manner::Ebnf, model, &draft);
    let mut order: Vec<_> = draft.rules.indices().filter(|&it| is_used[it]).collect();
    order.sort_by_key(|&it| model.owner(draft.ancestor(it)));
    let mut new = Grammar::default();
    let mut symbols: IndexVec<NonterminalId, _> = draft.rules.indices().collect();
    order.iter().for_each(|&it| symbols[it] = new.add_nonterminal(&*names[it]));
    let renamed = |symbol: Symbol| symbol.nonterminal().map_or(symbol, |it| symbols[it].into());
    for (rule, alternative) in
        order.iter().flat_map(|&rule| draft.rules[rule].iter().map(move |it| (rule, it)))
    {
        new.add_production(Production::new(
            symbols[rule],
            alternative.rhs.iter().copied().map(renamed).collect(),
        ));
    }
    new.terminals = old.terminals.clone();
    new.entries = old.entries.clone();
    new.entries.iter_mut().for_each(|it| it.symbol = renamed(it.symbol));
    new
}

/// A mid-rule action is an empty rule in the model.
fn without_actions(model: &GrammarModel) -> Grammar {
    let old = &model.grammar;
    let mut new = Grammar::default();
    let is_written = |it: &Symbol| !(it.nonterminal().is_some() && old.name(*it).starts_with("$@"));
    new.terminals = old.terminals.clone();
    new.entries = old.entries.clone();
    old.nonterminals().for_each(|it| _ = new.add_nonterminal(old.name(it)));
    for production in old.productions().iter().filter(|it| is_written(&it.lhs.into())) {
        let rhs = production.rhs.iter().copied().filter(is_written).collect();
        new.add_production(Production { rhs, ..*production });
    }
    new
}
