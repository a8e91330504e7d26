//! One definition with all that the features need: its model, its source map and its queries.

use grammar_analysis::recursion::Step;
use grammar_analysis::{Facts, Grammar, ParserClass, ProductionId, Symbol, TerminalId, Usefulness};
use grammar_syntax::TextRange;
use salsa::Database;

use crate::db::{self, GrammarDef, Parser, SourceFile};
use crate::lower::ebnf::Ebnf;
use crate::lower::{GrammarModel, GrammarSource};
use crate::wording::{code, list, sentence};
use crate::yacc::Yacc;

/// The most symbols of one form or word that a message spells out.
pub(crate) const LONGEST_FORM: usize = 40;

#[derive(Clone, Copy)]
pub(crate) struct GrammarView<'db> {
    pub db: &'db dyn Database,
    pub file: SourceFile,
    /// Its place among the grammars of the file.
    pub index: usize,
    pub def: GrammarDef<'db>,
    pub grammar: &'db Grammar,
    pub source: &'db GrammarSource,
    pub text: &'db str,
}

pub(crate) fn grammars(db: &dyn Database, file: SourceFile) -> Vec<GrammarView<'_>> {
    (0..db::grammars(db, file).len()).map(|index| grammar(db, file, index)).collect()
}

pub(crate) fn grammar(db: &dyn Database, file: SourceFile, index: usize) -> GrammarView<'_> {
    let (model, source) = &db::document(db, file).grammars[index];
    let def = db::grammars(db, file)[index];
    GrammarView { db, file, index, def, grammar: &model.grammar, source, text: file.text(db) }
}

impl<'db> GrammarView<'db> {
    pub fn model(&self) -> &'db GrammarModel {
        self.def.model(self.db)
    }

    pub fn ebnf(&self) -> Option<&'db Ebnf> {
        self.model().ebnf.as_deref()
    }

    /// In the terms of a parser of `class`. See [`db::for_class`].
    pub fn for_class(self, class: ParserClass) -> Self {
        let def = db::for_class(self.db, self.def, class);
        GrammarView { def, grammar: &def.model(self.db).grammar, ..self }
    }

    /// In the terms of [`GrammarView::parser`].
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
    pub fn parser(&self) -> Option<&'db Parser> {
        db::lr_automaton(self.db, self.bottom_up().def, self.lr_class()).as_ref().ok()
    }

    /// The class of [`GrammarView::parser`], whose conflicts get examples and fixes.
    pub fn lr_class(&self) -> ParserClass {
        let is_exact = |it: &&ParserClass| {
            matches!(it, ParserClass::Lalr(1) | ParserClass::Ielr | ParserClass::Lr(1))
        };
        self.classes().iter().find(is_exact).copied().unwrap_or(ParserClass::Lalr(1))
    }

    pub fn yacc(&self) -> Option<Yacc<'db>> {
        Yacc::new(self.text, self.grammar, self.source)
    }

    pub fn is_yacc(&self) -> bool {
        self.source.yacc.is_some()
    }

    /// The classes whose conflicts are reported.
    pub fn classes(&self) -> Vec<ParserClass> {
        let chosen = &self.file.settings(self.db).classes[..];
        match self.source.classes.as_deref() {
            own if self.is_yacc() => [own.unwrap_or(&[ParserClass::Lalr(1)]), chosen].concat(),
            Some(own) => own.to_vec(),
            None if chosen.is_empty() => vec![ParserClass::Ll(1), ParserClass::Lalr(1)],
            None => chosen.to_vec(),
        }
    }

    /// As the user writes it. The LR automaton's own start symbol is not in the source.
    pub fn spell(&self, symbol: impl Into<Symbol>) -> &'db str {
        match symbol.into() {
            Symbol::Nonterminal(it) if it.index() >= self.source.nonterminals.len() => "$accept",
            Symbol::Nonterminal(it) if self.source.operators.contains_key(&it) => {
                self.grammar.name(it)
            }
            symbol => &self.source.symbol(symbol).spelling,
        }
    }

    pub fn quoted(&self, symbol: impl Into<Symbol>) -> String {
        code(self.spell(symbol))
    }

    /// For a sentence: the end of input is called that.
    pub fn tokens(&self, tokens: &[TerminalId]) -> String {
        let name = |&it: &TerminalId| {
            if it == grammar_analysis::END {
                "the end of input".to_owned()
            } else {
                self.quoted(it)
            }
        };
        list(tokens.iter().map(name), 4)
    }

    pub fn form(&self, symbols: &[Symbol]) -> String {
        sentence(symbols.iter().map(|&symbol| self.spell(symbol)), LONGEST_FORM)
    }

    /// A shortest word that `symbols` derive.
    pub fn shortest_word(&self, symbols: &[Symbol]) -> String {
        let word = db::shortest_words(self.db, self.def).word(self.grammar, symbols);
        sentence(word.map(|token| self.spell(token)), LONGEST_FORM)
    }

    pub fn rule(&self, lhs: impl Into<Symbol>, body: &str) -> String {
        format!("{}{} {body}", self.spell(lhs), if self.is_yacc() { ":" } else { " ->" })
    }

    /// A mid-rule action is shown as the part of its alternative that ends with it.
    pub fn production(&self, production: ProductionId) -> String {
        if let Some(written) = self.ebnf().and_then(|it| it.alternative(self.grammar, production)) {
            return written;
        }
        if let Some(parent) =
            self.source.alternatives[production].parent.map(|it| &self.grammar[it])
        {
            let before =
                parent.rhs.iter().take_while(|&&it| it != self.grammar[production].lhs.into());
            return self.rule(parent.lhs, &self.form(&parent.rhs[..=before.count()]));
        }
        self.rule(self.grammar[production].lhs, &self.form(&self.grammar[production].rhs))
    }

    /// A production of `grammar`, which may be the augmented one, with a dot in it.
    pub fn item(&self, grammar: &Grammar, production: ProductionId, dot: usize) -> String {
        if let Some(written) = self.ebnf().and_then(|it| it.item(grammar, production, dot)) {
            return written;
        }
        let mut words: Vec<_> =
            grammar[production].rhs.iter().map(|&symbol| self.spell(symbol)).collect();
        words.insert(dot, "•");
        self.rule(grammar[production].lhs, &sentence(words, LONGEST_FORM))
    }

    /// What a finding of an LR parser underlines. In EBNF that is the whole alternative, or the
    /// option or repetition that the parser would leave out at its end.
    pub fn focus_of_reduction(&self, production: ProductionId) -> TextRange {
        let ebnf = self.ebnf().filter(|_| !self.grammar[production].rhs.is_empty());
        self.source.focus(ebnf.map_or(production, |it| it.written(production)))
    }

    pub fn range_of(&self, step: Step) -> TextRange {
        let part = self.source.symbols(step.production).nth(step.position);
        part.map_or_else(|| self.source.focus(step.production), |part| part.core)
    }
}
