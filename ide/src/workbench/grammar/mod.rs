//! The pages of a grammar.

mod automaton;
mod conflicts;
mod overview;
mod playground;
mod railroad;
mod table;

use grammar_analysis::{NonterminalId, ParserClass, ProductionId};
use grammar_syntax::TextRange;
use salsa::Database;

use super::{DIAGRAM, OVERVIEW, PLAYGROUND, Sheet};
use crate::db::{self, ClassParser, GrammarDef};
use crate::language::Language;
use crate::machines::lexer;
use crate::spelling::Spelling;
use crate::view::{self, GrammarView};
use crate::{ReportError, reports};

const TABLE: &str = "Table";
const RAILROAD: &str = "Railroad";
const LEXER: &str = "Lexer";

/// Offered after those that the grammar aims for.
const USUAL_CLASSES: [ParserClass; 11] = {
    use ParserClass::*;
    [
        Lalr(1),
        Ll(1),
        Lr(0),
        Slr(1),
        Ielr,
        Lr(1),
        StrongLl(2),
        Ll(2),
        Lalr(2),
        Lr(2),
        OperatorPrecedence,
    ]
};

pub(crate) fn pages(db: &dyn Database, def: GrammarDef) -> Vec<&'static str> {
    let lexer = def.model(db).lexer.is_some().then_some(LEXER);
    [OVERVIEW, TABLE, DIAGRAM, RAILROAD, PLAYGROUND].into_iter().chain(lexer).collect()
}

pub(crate) fn show<'db>(
    def: GrammarDef<'db>,
    page: &str,
    sheet: &mut Sheet<'_, 'db>,
) -> Result<(), ReportError> {
    let db = sheet.db;
    let view = view::grammars(db, sheet.file).into_iter().find(|it| it.def == def);
    let subject = Subject { db, def, spelling: Spelling::of(db, def), view };
    match page {
        OVERVIEW => overview::show(subject, sheet),
        TABLE => table::show(subject, sheet),
        DIAGRAM => automaton::show(subject, sheet),
        RAILROAD => railroad::show(subject, sheet),
        LEXER => lexer::show(def, sheet),
        _ => playground::show(subject, sheet),
    }
}

pub(crate) fn show_general<'db>(
    language: &Language<'db>,
    page: &str,
    sheet: &mut Sheet<'_, 'db>,
) -> Result<(), ReportError> {
    if page == PLAYGROUND {
        return playground::derivation(language, sheet);
    }
    overview::chomsky_type(language, sheet);
    super::example_words(language, sheet);
    Ok(())
}

#[derive(Clone, Copy)]
struct Subject<'db> {
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    spelling: Spelling<'db>,
    /// `None` for a grammar that is computed or imported.
    view: Option<GrammarView<'db>>,
}

impl<'db> Subject<'db> {
    /// The start rule that an LR parser adds stands nowhere.
    fn place(self, production: ProductionId) -> Option<TextRange> {
        let source = self.view?.source;
        (production.index() < source.alternatives.len()).then(|| source.focus(production))
    }

    /// By the number that trees give it.
    fn numbered_place(self, rule: usize) -> Option<TextRange> {
        self.place(ProductionId::new(rule.checked_sub(1)?))
    }

    fn home(self, rule: NonterminalId) -> Option<TextRange> {
        self.view?.source.nonterminals.get(rule)?.definition
    }

    /// The rules that the user wrote.
    fn rules(self) -> impl Iterator<Item = NonterminalId> {
        self.spelling.grammar.nonterminals().filter(move |&it| !self.is_invented(it))
    }

    fn is_invented(self, rule: NonterminalId) -> bool {
        self.def.model(self.db).is_invented(rule)
            || self.spelling.is_yacc && self.spelling.name(rule).starts_with("$@")
    }

    fn alternative_at_cursor(self, sheet: &Sheet) -> Option<ProductionId> {
        let source = self.view?.source;
        let cursor = sheet.cursor()?;
        source
            .alternative_at(cursor)
            .or_else(|| source.rule_at(cursor)?.alternatives.first().copied())
    }

    /// Those that the user aims for come first, and before them any that `typed` names.
    fn classes(self, typed: Option<&str>) -> Vec<ParserClass> {
        let aims = self
            .view
            .filter(|it| it.source.classes.is_some() || it.is_yacc())
            .map(|it| it.classes());
        let all = aims
            .into_iter()
            .flatten()
            .chain(USUAL_CLASSES)
            .chain(typed.and_then(|it| it.parse().ok()));
        all.collect::<indexmap::IndexSet<_>>().into_iter().collect()
    }

    /// From then on, this is the grammar that the parser is built on.
    fn choose_parser(
        &mut self,
        sheet: &mut Sheet,
        fits: fn(ParserClass) -> bool,
    ) -> Result<(ParserClass, &'db ClassParser), ReportError> {
        let mut classes = self.classes(sheet.input("parser"));
        classes.retain(|&it| fits(it));
        let class = classes[sheet.choice("parser", "Parser", &classes)?];
        self.def = db::for_class(self.db, self.def, class);
        self.spelling = Spelling::of(self.db, self.def);
        // The two are one class, and the strong table is the one that textbooks print.
        let kind = if class == ParserClass::Ll(1) { ParserClass::StrongLl(1) } else { class };
        let built = db::class_parser(self.db, self.def, kind).as_ref();
        Ok((
            class,
            built.map_err(|_| {
                reports::gave_up(&format!("The {class} table is too large to build."))
            })?,
        ))
    }

    /// Knows the start rule that `built` adds.
    fn spelling_for(self, built: &'db ClassParser) -> Spelling<'db> {
        Spelling {
            grammar: built.parser.grammar().unwrap_or(self.spelling.grammar),
            ..self.spelling
        }
    }
}
