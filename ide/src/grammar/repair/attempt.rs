//! The text after some moves, with its parser.

use model::edit::{self, TextEdit};
use model::edit_result::compose;

use super::Method;
use super::grouping::Showcase;
use super::moves::{Caveats, Made, Move};
use crate::db::LrParser;
use crate::grammar::refactoring::trial::Trial;
use crate::grammar::rewrite::Reason;
use crate::grammar::view::{GrammarView, TriedAnalyses};

/// The moves that lead to a text.
#[derive(Clone, Default)]
pub(super) struct Route {
    /// To the file as it is.
    pub edits: Vec<TextEdit>,
    pub titles: Vec<String>,
    pub methods: Vec<Method>,
    pub caveats: Caveats,
    preparations: usize,
    /// In the symbols of the file as it is.
    pub showcase: Option<Showcase>,
}

impl Route {
    /// `None` if the move changes nothing. `text` is the one that this route leads to.
    pub fn then(&self, text: &str, next: Move) -> Result<Option<Route>, Reason> {
        let Made { edits, caveats } = (next.make)()?;
        if edits.is_empty() {
            return Ok(None);
        }
        // A later move cannot tell the code that an earlier one has moved from the rest of an action.
        if caveats.delays_code && self.caveats.delays_code {
            return Err("The actions could run in another order.".to_owned());
        }
        let mut route = self.with_edits(text, &edits);
        route.showcase = next.showcase.filter(|_| self.titles.is_empty());
        route.titles.push(next.title);
        route.methods.push(next.method);
        route
            .caveats
            .clauses
            .extend(caveats.clauses.into_iter().filter(|it| !self.caveats.clauses.contains(it)));
        route.caveats.delays_code |= caveats.delays_code;
        route.preparations += usize::from(next.is_preparation);
        Ok(Some(route))
    }

    /// The number of its moves that count.
    pub fn length(&self) -> usize {
        self.titles.len() - self.preparations
    }

    pub fn with_edits(&self, text: &str, edits: &[TextEdit]) -> Route {
        Route { edits: compose(&self.edits, edits, &edit::apply(text, edits)), ..self.clone() }
    }

    /// `A, then b`.
    pub fn title(&self) -> String {
        let later = self.titles[1..]
            .iter()
            .map(|it| format!(", then {}{}", it[..1].to_lowercase(), &it[1..]));
        self.titles[0].clone() + &later.collect::<String>()
    }
}

pub(super) struct Attempt<'a> {
    pub trial: Trial<'a>,
    analyses: TriedAnalyses,
}

impl<'a> Attempt<'a> {
    /// `None` if the result has an error, or its table is too large.
    pub fn new(original: GrammarView<'a>, route: &Route) -> Option<Self> {
        let trial = Trial::new(original, &route.edits)?;
        Some(Attempt { analyses: trial.analyse()?, trial })
    }

    /// As its parser sees it.
    pub fn view(&self) -> GrammarView<'_> {
        self.trial.view(&self.analyses)
    }

    pub fn parser(&self) -> &LrParser {
        &self.analyses.parser
    }
}
