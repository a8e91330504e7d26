//! Sentences of a grammar that its generated parser rejects, because of how a conflict was resolved.

use grammar_analysis::difference::{self, Aim, Cell, Cells, Choices, Wanted};
use grammar_analysis::lr::{Outcome, Table};
use grammar_analysis::{ParserClass, ProductionId, TerminalId, Word};
use model::diagnostic::{Code, Diagnostic};
use model::limits;
use model::wording::{LONGEST_FORM, code, sentence};
use salsa::Database;

use super::causes::parser_of;
use super::view::GrammarView;
use crate::db::causes::ParserOf;
use crate::db::{GrammarDef, with_budget};

/// A cell in which the parser reduces by `production` or passes it over, and could do otherwise.
struct Choice {
    cell: Cell,
    production: ProductionId,
    is_by_precedence: bool,
}

/// `%nonassoc` rejects input on purpose, so its cells are left out.
fn choices(table: &Table) -> impl Iterator<Item = Choice> {
    let resolved = table.resolutions().iter().filter(|it| it.outcome != Outcome::Error);
    let resolved = resolved.map(|it| Choice {
        cell: Cell { state: it.state, token: it.token },
        production: it.production,
        is_by_precedence: true,
    });
    let defaulted = table.conflicts().iter().flat_map(|conflict| {
        let cell = Cell { state: conflict.state, token: conflict.token };
        let losers = conflict.reductions.iter().skip(usize::from(!conflict.shifts));
        losers.map(move |&production| Choice { cell, production, is_by_precedence: false })
    });
    resolved.chain(defaulted)
}

/// A sentence that the parser would accept if it could choose freely around `production`.
#[salsa::tracked]
fn lost_sentence<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    class: ParserClass,
    production: ProductionId,
    is_by_precedence: bool,
) -> Option<Word> {
    let now = ParserOf { def, class }.conflicted(db)?;
    let is_own =
        |it: &Choice| it.production == production && it.is_by_precedence == is_by_precedence;
    let own: Vec<_> = choices(now.table).filter(is_own).map(|it| it.cell).collect();
    if own.is_empty() {
        return None;
    }
    let aims = Aim::gather(own.iter().map(|cell| (cell.state, production, cell.token)));
    let cells = Cells::from_iter(own);
    let model = def.model(db);
    let choices = if model.is_glr() {
        [Choices::AllAnd(&cells), Choices::All]
    } else {
        [Choices::Reopened(&cells), Choices::First]
    };
    let [free, generated] = choices.map(|it| model.machine(&now.version, now.table, it));
    with_budget(db, limits::LOST_SENTENCE, |budget| {
        let seeds = difference::seeds(&free, now.facts, &aims, &mut budget.another(budget.left()));
        let wanted = Wanted { excuses_nonassoc: true, ..Wanted::ONE_LOSS };
        difference::search(&free, &generated, &seeds, wanted, budget).lost.pop()
    })
}

pub(super) struct Loss {
    pub production: ProductionId,
    /// In the user's spelling.
    pub sentence: String,
    /// Why it is lost, as a clause that ends before the alternative.
    pub reason: &'static str,
}

/// A GLR parser resolves nothing by default.
pub(super) fn around(view: GrammarView, production: ProductionId) -> Option<Loss> {
    let ParserOf { def, class } = parser_of(view);
    let is_glr = view.model.is_glr();
    let reasons = [
        (false, "the default resolves a conflict of"),
        (true, "precedence resolves a conflict of"),
    ];
    reasons.into_iter().skip(usize::from(is_glr)).find_map(|(is_by_precedence, reason)| {
        let word = lost_sentence(view.db, def, class, production, is_by_precedence).as_ref()?;
        Some(Loss { production, sentence: spelt(view, word), reason })
    })
}

/// The alternatives about which the parser has to choose, on `token` or on any.
pub(super) fn contested(view: GrammarView, token: Option<TerminalId>) -> Vec<ProductionId> {
    let Some(parser) = view.aims_for_lr().then(|| view.parser()).flatten() else {
        return Vec::new();
    };
    let chosen =
        choices(&parser.table).filter(|it| token.is_none_or(|token| token == it.cell.token));
    let mut productions: Vec<_> = chosen.map(|it| it.production).collect();
    productions.sort_unstable();
    productions.dedup();
    productions
}

pub(crate) fn spelt(view: GrammarView, word: &[TerminalId]) -> String {
    sentence(word.iter().map(|&token| view.spell(token)), LONGEST_FORM)
}

pub(super) fn check(view: GrammarView, found: &mut Vec<Diagnostic>) {
    if !view.file.settings(view.db).reports(Code::LostSentence) {
        return;
    }
    let view = view.bottom_up();
    for loss in contested(view, None).into_iter().filter_map(|it| around(view, it)) {
        let message = format!(
            "The parser rejects {}, a sentence of the grammar, because {} this alternative.",
            code(&loss.sentence),
            loss.reason
        );
        found.push(Diagnostic::new(
            Code::LostSentence,
            view.focus_of_reduction(loss.production),
            message,
        ));
    }
}
