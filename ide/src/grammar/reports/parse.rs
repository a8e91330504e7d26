//! Runs one word, by any method.

use std::str::FromStr;

use grammar_analysis::parsing::{self, Act, Cell, Rejection, Trace, TreeCount};
use grammar_analysis::transform::{Draft, Refusal};
use grammar_analysis::{Budget, Derivation, END, GaveUp, ParserClass, ProductionId, Symbol, Word};
use model::grammar::GrammarModel;
use model::grammar::profile::Naming;
use model::grammar::spelling::Spelling;
use model::grammar::words::describe;
use model::limits::{self, LONGEST_TRACE};
use model::print::expand::{self, Recursion};
use model::print::fresh_names::invent;
use model::wording::sentence;
use salsa::Database;

use super::growth;
use super::table::built_parser;
use crate::db::{self, GrammarDef, with_budget};
use crate::grammar::lexer::Reading;
use crate::grammar::{tree_drawing, words};
use crate::language::report::{ReportError, gave_up};
use crate::language::{Language, ParseReport, Rejected, TreeReport};

/// A larger tree is given as data, but not drawn.
const LARGEST_DRAWING: usize = 600;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Earley,
    Table(ParserClass),
    Cyk,
    TopDown,
    BottomUp,
}

impl FromStr for Method {
    type Err = String;

    fn from_str(written: &str) -> Result<Self, String> {
        Ok(match &*written.to_ascii_lowercase() {
            "earley" => Method::Earley,
            "cyk" => Method::Cyk,
            "top-down" => Method::TopDown,
            "bottom-up" => Method::BottomUp,
            _ => Method::Table(written.parse().map_err(|it| {
                format!("{it} There are also earley, cyk, top-down and bottom-up.")
            })?),
        })
    }
}

/// Without a method, a grammar is run by its generator's parser, or else by Earley's.
pub(crate) fn parse<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    text: &str,
    method: Option<Method>,
    most_trees: usize,
) -> Result<ParseReport, ReportError> {
    parse_spelt(db, language, text, Request { method, most_trees, spelling: |it| Spelling::of(it) })
}

#[derive(Clone, Copy)]
pub(crate) struct Request {
    pub method: Option<Method>,
    pub most_trees: usize,
    pub spelling: fn(&GrammarModel) -> Spelling,
}

pub(crate) fn parse_spelt<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    text: &str,
    Request { method, most_trees, spelling }: Request,
) -> Result<ParseReport, ReportError> {
    if let Some(report) = method.is_none().then(|| language.run(db, text)).flatten() {
        return report;
    }

    let def = language.require_grammar(db)?;
    let def =
        if let Some(Method::Table(class)) = method { db::for_class(db, def, class) } else { def };
    let model = def.model(db);
    let spelling = spelling(model);
    let Reading { word, problem } =
        words::read(db, def, text).map_err(|GaveUp| gave_up("The lexer ran out of budget."))?;
    let mut run = Run { db, def, spelling, word: &word, report: ParseReport::default() };
    let is_traced = method.is_some() && problem.is_none();
    let mut trace = Trace::of_at_most(if is_traced { LONGEST_TRACE } else { 0 });
    let method = method
        .or(model.generated_parser.map(|it| Method::Table(it.class)))
        .unwrap_or(Method::Earley);
    let verdict = with_budget(db, limits::parse(word.len()), |budget| {
        run.by(method, most_trees, &mut trace, budget)
    })?;
    let verdict = verdict.map_err(|GaveUp| {
        let hint = if matches!(method, Method::Earley | Method::Cyk) {
            ""
        } else {
            " Left recursion, an ε-rule or a cycle can keep this method going for ever."
        };
        gave_up(&format!("The parser ran out of budget.{hint}"))
    })?;
    run.steps(method, &trace);
    let mut report = run.report;
    let names = |rejection: &Rejection| {
        rejection.expected.iter().map(|&it| spelling.name(it).to_owned()).collect()
    };
    let message = match (verdict, &problem) {
        (Err(rejection), _) if problem.is_none() || rejection.position < word.len() => {
            report.failure =
                Some(Rejected { position: rejection.position, expected: names(&rejection) });
            if matches!(method, Method::Cyk | Method::BottomUp) {
                "The word is rejected.".to_owned()
            } else {
                describe(spelling, &word, &rejection)
            }
        }
        (verdict, Some(why)) => {
            report = ParseReport {
                failure: Some(Rejected {
                    position: word.len(),
                    expected: verdict.err().as_ref().map(names).unwrap_or_default(),
                }),
                ..ParseReport::default()
            };
            format!("The word is rejected at token {}. {why}", word.len() + 1)
        }
        _ => acceptance(report.tree_count.as_ref()),
    };
    report.messages.insert(0, message);
    Ok(ParseReport { is_accepted: report.failure.is_none(), ..report })
}

fn acceptance(tree_count: Option<&TreeCount>) -> String {
    match tree_count {
        Some(TreeCount::Exactly(1)) => "The word is accepted, with 1 tree.".to_owned(),
        Some(TreeCount::Exactly(count)) => format!("The word is accepted, with {count} trees."),
        Some(TreeCount::Infinite) => "The word is accepted, with infinitely many trees.".to_owned(),
        Some(TreeCount::Astronomical) => {
            "The word is accepted, with more than 10^38 trees.".to_owned()
        }
        None => "The word is accepted.".to_owned(),
    }
}

struct Run<'a> {
    db: &'a dyn Database,
    def: GrammarDef<'a>,
    spelling: Spelling<'a>,
    word: &'a Word,
    report: ParseReport,
}

type RunResult = Result<Result<(), Rejection>, GaveUp>;

impl Run<'_> {
    fn by(
        &mut self,
        method: Method,
        most_trees: usize,
        trace: &mut Trace,
        budget: &mut Budget,
    ) -> Result<RunResult, ReportError> {
        let grammar = self.spelling.grammar;
        let usefulness = db::usefulness(self.db, self.def);
        let word = self.word;
        let verdict = match method {
            Method::Earley => return Ok(self.earley(most_trees, budget)),
            Method::Cyk => return Ok(self.cyk(budget)),
            Method::TopDown => parsing::top_down(grammar, usefulness, word, trace, budget),
            Method::BottomUp => parsing::bottom_up(grammar, word, trace, budget),
            Method::Table(class) => {
                let built = built_parser(self.db, self.def, class)?;
                let is_glr = self.def.model(self.db).generated_parser.is_some_and(|it| it.is_glr);
                if !built.disputes.is_empty() && !is_glr {
                    let caveat = format!(
                        "The grammar is not {class}. In each conflict the parser takes the first entry, so it may reject words of the language."
                    );
                    self.report.messages.push(caveat.clone());
                    self.report.conflict_caveat = Some(caveat);
                }
                built.parser.run(grammar, word, is_glr, trace, budget)
            }
        };
        if let Ok(Ok(Some(tree))) = &verdict
            && most_trees > 0
        {
            let report = tree_report(self.spelling, tree);
            self.report.growth = growth::steps(tree, &report.events, trace).unwrap_or_default();
            self.report.trees.push(report);
        }
        Ok(verdict.map(|verdict| verdict.map(drop)))
    }

    fn earley(&mut self, most_trees: usize, budget: &mut Budget) -> RunResult {
        let usefulness = db::usefulness(self.db, self.def);
        let mut forest =
            match parsing::earley(self.spelling.grammar, usefulness, self.word, budget)? {
                Ok(forest) => forest,
                Err(rejection) => return Ok(Err(rejection)),
            };
        self.report.tree_count = Some(forest.count(budget)?);
        let trees = forest.trees(most_trees, budget)?;
        self.report.trees = trees.iter().map(|it| tree_report(self.spelling, it)).collect();
        Ok(Ok(()))
    }

    fn cyk(&mut self, budget: &mut Budget) -> RunResult {
        let mut draft = Draft::new(self.spelling.grammar);
        let rejection = Rejection { position: self.word.len(), expected: Vec::new() };
        let model = self.def.model(self.db);
        expand::expand_all(&mut draft, model, Recursion::Right);
        match draft.convert_to_cnf(budget) {
            Ok(()) => {}
            Err(Refusal::EmptyLanguage) => return Ok(Err(rejection)),
            Err(_) => return Err(GaveUp),
        }
        let grammar = draft.grammar();
        let names = invent(Naming::Primes, model, &draft);
        if draft.is_changed() {
            self.report.messages.push(
                "The table is for the grammar in Chomsky normal form, as `transform cnf` makes it."
                    .to_owned(),
            );
        }
        let (is_accepted, table) = parsing::cyk(&grammar, self.word, budget)?;
        let header = ["Length"]
            .into_iter()
            .chain(self.word.iter().map(|&it| self.spelling.name(it)))
            .map(str::to_owned);
        let rows = table.iter().zip(1..).map(|(row, length): (_, usize)| {
            let cells = row.iter().map(|cell| {
                if cell.is_empty() {
                    "∅".to_owned()
                } else {
                    cell.iter().map(|&it| &*names[it]).collect::<Vec<_>>().join(", ")
                }
            });
            [length.to_string()].into_iter().chain(cells).collect()
        });
        self.report.trace = [header.collect()].into_iter().chain(rows).collect();
        Ok(if is_accepted { Ok(()) } else { Err(rejection) })
    }

    fn steps(&mut self, method: Method, trace: &Trace) {
        if trace.steps.is_empty() {
            return;
        }
        let spelling = self.spelling;
        // A top-down stack reads like the input, with its top on the left.
        let is_top_down = matches!(
            method,
            Method::TopDown
                | Method::Table(
                    ParserClass::Ll(_) | ParserClass::StrongLl(_) | ParserClass::Simple
                )
        );
        let rows = trace.steps.iter().map(|step| {
            let cells = step.stack.iter().map(|cell| match *cell {
                Cell::Symbol(symbol) => spelling.name(symbol).to_owned(),
                Cell::State(number) => number.to_string(),
            });
            let mut stack: Vec<_> =
                step.is_stack_cut.then(|| "…".to_owned()).into_iter().chain(cells).collect();
            if is_top_down {
                stack.reverse();
            }
            let action = match step.act {
                Act::Shift => "shift".to_owned(),
                Act::Match => "match".to_owned(),
                Act::Backtrack => "backtrack".to_owned(),
                Act::Accept => "accept".to_owned(),
                Act::Reject => "reject".to_owned(),
                Act::Reduce(production) => format!("reduce {}", spelling.production(production)),
                Act::Expand(production) => format!("expand {}", spelling.production(production)),
            };
            let input =
                self.word[step.position..].iter().chain([&END]).map(|&it| spelling.name(it));
            vec![
                sentence(stack.iter().map(String::as_str), usize::MAX),
                sentence(input, 20),
                action,
            ]
        });
        let header = ["Stack", "Input", "Action"].map(str::to_owned).into();
        self.report.trace = [header].into_iter().chain(rows).collect();
        let rules = trace.steps.iter().map(|step| match step.act {
            Act::Reduce(production) | Act::Expand(production) => Some(production),
            _ => None,
        });
        self.report.step_rules = rules.collect();
        if trace.omitted > 0 {
            self.report.messages.push(format!("The last {} steps are not shown.", trace.omitted));
        }
    }
}

fn tree_report(spelling: Spelling, tree: &Derivation) -> TreeReport {
    let grammar = spelling.grammar;
    let Derivation(steps) = tree;
    let is_drawn = steps.len() <= LARGEST_DRAWING;
    let events = spelling.tree(tree);
    let forms = |productions: &[ProductionId], is_leftmost: bool| {
        let mut form = vec![grammar.entries[0].symbol];
        let mut forms = Vec::new();
        for production in productions.iter().map(Some).chain([None]).filter(|_| is_drawn) {
            forms.push(sentence(form.iter().map(|&it| spelling.name(it)), usize::MAX));
            let is_nonterminal = |symbol: &Symbol| symbol.nonterminal().is_some();
            let place = if is_leftmost {
                form.iter().position(is_nonterminal)
            } else {
                form.iter().rposition(is_nonterminal)
            };
            if let Some((&production, at)) = production.zip(place) {
                form.splice(at..=at, grammar[production].rhs.iter().copied());
            }
        }
        forms
    };
    let leftmost = tree.leftmost();
    let rightmost = tree.rightmost();
    TreeReport {
        drawing: is_drawn.then(|| tree_drawing::draw(std::slice::from_ref(&events)).concat()),
        forms: [forms(&leftmost, true), forms(&rightmost, false)],
        rules: [leftmost, rightmost].map(|it| it.iter().map(|it| it.index() + 1).collect()),
        events,
    }
}
