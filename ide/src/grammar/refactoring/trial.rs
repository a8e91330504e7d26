//! Analyses the text as it would be after an edit, so that nothing is offered on trust.

use grammar_analysis::lr::{Outcome, Table};
use grammar_analysis::{Sets, Usefulness, ll1};
use grammar_syntax::Parse;
use model::document::{Document, LoweredGrammar};
use model::edit::TextEdit;
use model::grammar::GrammarModel;
use model::grammar::written::WrittenGrammar;
use model::limits;
use rustc_hash::FxHashSet;

use crate::db::{self, with_budget};
use crate::grammar::view::{GrammarView, TriedAnalyses};
use crate::{Diagnostic, Severity};

pub(crate) struct Trial<'a> {
    view: GrammarView<'a>,
    text: String,
    parse: Parse,
    lowered: LoweredGrammar,
    problems: Vec<Diagnostic>,
}

fn errors(problems: &[Diagnostic]) -> FxHashSet<&str> {
    problems.iter().filter(|it| it.severity == Severity::Error).map(|it| &*it.message).collect()
}

impl<'a> Trial<'a> {
    /// `None` if the edits bring an error that the file did not have.
    pub fn new(view: GrammarView<'a>, edits: &[TextEdit]) -> Option<Self> {
        let db::Edited { text, parse, document } =
            db::Edited::new(view.db, view.file, view.text, edits);
        let Document { grammars, problems, .. } = document;
        let is_sound =
            errors(&problems).is_subset(&errors(&db::document(view.db, view.file).problems));
        let lowered = grammars.into_iter().nth(view.index).filter(|_| is_sound)?;

        Some(Trial { view, text, parse, lowered, problems })
    }

    fn written(&self) -> WrittenGrammar<'_> {
        self.lowered.with_text(&self.text, self.parse.root())
    }

    /// The grammar that its parser is built on. `analyses` are its own.
    pub fn view<'v>(&'v self, analyses: &'v TriedAnalyses) -> GrammarView<'v> {
        self.view.of_trial(self.written(), Some(analyses))
    }

    pub fn generator_findings(&self) -> Vec<Diagnostic> {
        (self.view.file.dialect(self.view.db).check)(self.written(), &self.problems)
    }

    pub fn table(&self) -> Option<Table> {
        self.build(|_, _, table| table)
    }

    pub fn analyse(&self) -> Option<TriedAnalyses> {
        self.build(|threaded, usefulness, table| {
            TriedAnalyses::new(&self.lowered.model, threaded, usefulness, table)
        })
    }

    /// `finish` gets the threaded form of an EBNF grammar too. `None` if the table is too large.
    fn build<T>(
        &self,
        finish: impl FnOnce(Option<GrammarModel>, Usefulness, Table) -> T,
    ) -> Option<T> {
        let class = self.view.of_trial(self.written(), None).lr_class();
        with_budget(self.view.db, limits::LR_TABLE, |budget| {
            let threaded = self.lowered.model.threaded(budget);
            let model = threaded.as_ref().unwrap_or(&self.lowered.model);
            model.can_have_parser().ok()?;
            let usefulness = Usefulness::new(&model.grammar);
            let earlier = self.view.parser().map(|parser| &*parser.table);
            let table =
                Table::after(earlier, &model.grammar, &usefulness, class, model.options, budget)
                    .ok()?;
            Some(finish(threaded, usefulness, table))
        })
    }

    pub fn ll_conflicts(&self) -> usize {
        let grammar = &self.lowered.model.grammar;
        let usefulness = Usefulness::new(grammar);
        ll1::conflicts(grammar, &usefulness, &Sets::new(grammar, &usefulness)).len()
    }
}

/// What precedence decides. The tokens go by their names, which outlast an edit.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Decision<'a> {
    /// The token whose precedence the alternative has.
    lender: &'a str,
    lookahead: &'a str,
    pub outcome: Outcome,
}

pub(crate) fn decisions(table: &Table) -> FxHashSet<Decision<'_>> {
    let grammar = table.items().original();
    let named = table.resolutions().iter().filter_map(|resolution| {
        Some(Decision {
            lender: grammar.name(grammar[resolution.production].precedence?),
            lookahead: grammar.name(resolution.token),
            outcome: resolution.outcome,
        })
    });
    named.collect()
}
