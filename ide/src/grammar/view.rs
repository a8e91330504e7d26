//! One grammar with all that the features need: its text, its model and its queries.

use std::cell::OnceCell;
use std::ops::Deref;

use grammar_analysis::lr::Table;
use grammar_analysis::{Facts, ParserClass, ProductionId, Sets, ShortestWords, Symbol, Usefulness};
use model::actions::SemanticActions;
use model::grammar::GrammarModel;
use model::grammar::written::WrittenGrammar;
use model::wording::{LONGEST_FORM, code, sentence};
use salsa::Database;

use crate::db::{self, GrammarDef, LrParser, SourceFile};

/// It dereferences to a [`WrittenGrammar`], which has all that needs no query.
#[derive(Clone, Copy)]
pub(crate) struct GrammarView<'db> {
    pub db: &'db dyn Database,
    pub file: SourceFile,
    /// Its place among the grammars of the file.
    pub index: usize,
    /// In the view of a [trial](GrammarView::of_trial), it is still that of the file as it is.
    pub def: GrammarDef<'db>,
    written: WrittenGrammar<'db>,
    tried: Option<&'db TriedAnalyses>,
}

/// What the queries would answer for a text that is only being tried. Salsa never frees an input,
/// so such a text stays out of the database.
pub(crate) struct TriedAnalyses {
    /// For EBNF, the form that the parser is built on.
    threaded: Option<GrammarModel>,
    usefulness: Usefulness,
    sets: OnceCell<Sets>,
    shortest: OnceCell<ShortestWords>,
    pub parser: LrParser,
}

impl TriedAnalyses {
    pub fn new(
        model: &GrammarModel,
        threaded: Option<GrammarModel>,
        usefulness: Usefulness,
        table: Table,
    ) -> Self {
        let parser = LrParser::new(threaded.as_ref().unwrap_or(model), &usefulness, table);
        TriedAnalyses {
            threaded,
            usefulness,
            sets: OnceCell::new(),
            shortest: OnceCell::new(),
            parser,
        }
    }
}

impl<'db> Deref for GrammarView<'db> {
    type Target = WrittenGrammar<'db>;

    fn deref(&self) -> &Self::Target {
        &self.written
    }
}

pub(crate) fn grammars(db: &dyn Database, file: SourceFile) -> Vec<GrammarView<'_>> {
    (0..db::grammars(db, file).len()).map(|index| grammar(db, file, index)).collect()
}

pub fn grammar(db: &dyn Database, file: SourceFile, index: usize) -> GrammarView<'_> {
    let lowered = &db::document(db, file).grammars[index];
    let written = lowered.with_text(file.text(db), db::parse(db, file).root());
    GrammarView { db, file, index, def: db::grammars(db, file)[index], written, tried: None }
}

/// `None` for a grammar that is computed, or written in another file.
pub(crate) fn find<'db>(
    db: &'db dyn Database,
    file: SourceFile,
    def: GrammarDef<'db>,
) -> Option<GrammarView<'db>> {
    let index = db::grammars(db, file).iter().position(|&written| written == def)?;
    Some(grammar(db, file, index))
}

impl<'db> GrammarView<'db> {
    /// This grammar as an edit would leave it, in the form that its parser is built on. Only the
    /// methods of the view may be asked, and no query.
    pub fn of_trial(self, written: WrittenGrammar<'db>, tried: Option<&'db TriedAnalyses>) -> Self {
        let model = tried.and_then(|it| it.threaded.as_ref()).unwrap_or(written.model);
        GrammarView {
            written: WrittenGrammar { model, grammar: &model.grammar, ..written },
            tried,
            ..self
        }
    }

    /// The grammar that a parser of `class` is built on. See [`db::for_class`].
    pub fn for_class(self, class: ParserClass) -> Self {
        if self.tried.is_some() {
            return self;
        }
        let def = db::for_class(self.db, self.def, class);
        let model = def.model(self.db);
        let written = WrittenGrammar { model, grammar: &model.grammar, ..self.written };
        GrammarView { def, written, ..self }
    }

    /// The grammar that [`GrammarView::parser`] is built on.
    pub fn bottom_up(self) -> Self {
        self.for_class(self.lr_class())
    }

    pub fn usefulness(&self) -> &'db Usefulness {
        self.tried.map_or_else(|| db::usefulness(self.db, self.def), |it| &it.usefulness)
    }

    pub fn facts(&self) -> Facts<'db> {
        let Some(tried) = self.tried else { return db::facts(self.db, self.def) };
        Facts {
            grammar: self.grammar,
            usefulness: &tried.usefulness,
            sets: tried.sets.get_or_init(|| Sets::new(self.grammar, &tried.usefulness)),
            shortest: tried.shortest.get_or_init(|| ShortestWords::new(self.grammar)),
        }
    }

    /// `None` if the automaton is too large.
    pub fn parser(&self) -> Option<&'db LrParser> {
        match self.tried {
            Some(tried) => Some(&tried.parser),
            None => db::lr_parser(self.db, self.bottom_up().def, self.lr_class()).as_ref().ok(),
        }
    }

    /// The class of [`GrammarView::parser`], whose conflicts get examples and fixes.
    pub fn lr_class(&self) -> ParserClass {
        let is_exact = |class: &ParserClass| {
            matches!(class, ParserClass::Lalr(1) | ParserClass::Ielr | ParserClass::Lr(1))
        };
        self.classes().into_iter().find(is_exact).unwrap_or(ParserClass::Lalr(1))
    }

    /// Whether the conflicts of [`GrammarView::parser`] are reported.
    pub fn aims_for_lr(&self) -> bool {
        self.classes().contains(&self.lr_class())
    }

    /// The classes whose conflicts are reported.
    pub fn classes(&self) -> Vec<ParserClass> {
        let chosen = &self.file.settings(self.db).classes[..];
        match (&self.profile().generator, self.source.classes.as_deref()) {
            (Some(generator), own) => [own.unwrap_or(&[generator.class]), chosen].concat(),
            (None, Some(own)) => own.to_vec(),
            (None, None) if chosen.is_empty() => vec![ParserClass::Ll(1), ParserClass::Lalr(1)],
            (None, None) => chosen.to_vec(),
        }
    }

    /// Whether a program makes a parser of this grammar.
    pub fn has_generator(&self) -> bool {
        self.profile().generator.is_some()
    }

    /// `None` if its dialect has no actions.
    pub fn actions(&self) -> Option<SemanticActions<'db>> {
        SemanticActions::of(self.written)
    }

    /// The type of a symbol, with its angle brackets.
    pub fn tag(&self, symbol: impl Into<Symbol>) -> Option<&'db str> {
        self.actions()?.tag(symbol)
    }

    /// As a message quotes it.
    pub fn quoted_production(&self, production: ProductionId) -> String {
        code(&self.production(production))
    }

    /// Whether brackets can group symbols in its notation.
    pub fn writes_groups(&self) -> bool {
        self.operators().is_some_and(|it| it.notation.has_groups())
    }

    /// A shortest word that `symbols` derive.
    pub fn shortest_word(&self, symbols: &[Symbol]) -> String {
        let word = db::shortest_words(self.db, self.def).word(self.grammar, symbols);
        sentence(word.map(|token| self.spell(token)), LONGEST_FORM)
    }
}
