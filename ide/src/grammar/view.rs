//! One grammar with all that the features need: its text, its model and its queries.

use std::ops::Deref;

use grammar_analysis::{Facts, ParserClass, ProductionId, Symbol, Usefulness};
use model::actions::SemanticActions;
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
    pub def: GrammarDef<'db>,
    written: WrittenGrammar<'db>,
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
    GrammarView { db, file, index, def: db::grammars(db, file)[index], written }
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
    /// The grammar that a parser of `class` is built on. See [`db::for_class`].
    pub fn for_class(self, class: ParserClass) -> Self {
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
        db::usefulness(self.db, self.def)
    }

    pub fn facts(&self) -> Facts<'db> {
        db::facts(self.db, self.def)
    }

    /// `None` if the automaton is too large.
    pub fn parser(&self) -> Option<&'db LrParser> {
        db::lr_automaton(self.db, self.bottom_up().def, self.lr_class()).as_ref().ok()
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
