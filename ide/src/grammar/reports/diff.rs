//! What has changed between a file and its baseline: conflicts, and what the parser makes of input.

use std::ops::Range;

use grammar_analysis::blame::News;
use grammar_analysis::difference::{self, Choices, Differences, Machine, Seed, Wanted};
use grammar_analysis::lr::Counts;
use grammar_analysis::revision::{Revision, Version};
use grammar_analysis::{Budget, Symbol, Word};
use model::diagnostic::Diagnostic;
use model::limits;
use model::wording::code;
use salsa::Database;

use super::table::too_large;
use crate::db::{self, SourceFile, with_budget};
use crate::grammar::bracketing::bracketed;
use crate::grammar::causes::{self, Age, parser_of};
use crate::grammar::diagnostics::{folding, lr};
use crate::grammar::example_finder::ExampleFinder;
use crate::grammar::view::{self, GrammarView};
use crate::language::ReportError;

/// Further conflicts are listed without one.
const MOST_EXAMPLES: usize = 50;

#[derive(Debug, Default)]
pub struct DiffReport {
    pub grammars: Vec<GrammarDiff>,
    /// The names of the grammars that only one version has. Bare rules have the empty name.
    pub only_old: Vec<String>,
    pub only_new: Vec<String>,
    /// The conflicts of those that only the new version has.
    pub gained_with_new: Vec<Diagnostic>,
}

#[derive(Debug)]
pub struct GrammarDiff {
    pub name: Option<String>,

    /// Before and after. `None` if a version does not aim for the parser that is compared, so that
    /// its conflicts are no faults.
    pub counts: Option<[Counts; 2]>,
    /// One for each cause, in the new text.
    pub gained: Vec<Diagnostic>,
    /// In the old text.
    pub lost: Vec<Diagnostic>,
    pub accepted: Vec<Vec<String>>,
    pub rejected: Vec<Vec<String>>,
    pub reparsed: Vec<Reparsed>,
    /// `false` if a parser tries several choices, so that a sentence has no one tree.
    pub compares_trees: bool,
    /// Every input of up to this many tokens was tried.
    pub exhaustive_length: usize,
    /// Besides those, this many that were built around the changes.
    pub aimed_sentences: usize,
    /// A parser with choices could not be run to the end on some sentences.
    pub has_doubts: bool,
}

#[derive(Debug)]
pub struct Reparsed {
    pub sentence: Vec<String>,
    /// Before and after, with brackets around the nodes that the other tree lacks.
    pub trees: [String; 2],
}

/// `most` sentences of each sort are listed.
pub(crate) fn diff(
    db: &dyn Database,
    file: SourceFile,
    most: usize,
) -> Result<DiffReport, ReportError> {
    let Some(old_file) = file.baseline(db).as_ref().map(|it| SourceFile::of(it.file)) else {
        return Err(ReportError::Usage("There is no version to compare with.".to_owned()));
    };
    let name =
        |view: GrammarView| view.source.heading.name.as_deref().unwrap_or_default().to_owned();
    let mut report = DiffReport::default();
    let mut unpaired = view::grammars(db, old_file);
    for view in view::grammars(db, file) {
        if let Some(error) = db::document(db, file).error_in(&view.source.heading) {
            return Err(ReportError::Invalid(Box::new(error.clone())));
        }
        let Some(old) = causes::baseline(view) else {
            report.only_new.push(name(view));
            report
                .gained_with_new
                .extend(gained(view.bottom_up()).ok_or_else(|| too_large(view.lr_class()))?);
            continue;
        };
        if let Some(error) = db::document(db, old_file).error_in(&old.source.heading) {
            return Err(ReportError::Usage(format!(
                "The old version has an error. {}",
                error.message
            )));
        }
        unpaired.retain(|it| it.index != old.index);
        report
            .grammars
            .push(compare(old, view.bottom_up(), most).ok_or_else(|| too_large(view.lr_class()))?);
    }
    report.only_old = unpaired.into_iter().map(name).collect();
    if report.grammars.is_empty() && report.only_old.is_empty() && report.only_new.is_empty() {
        return Err(ReportError::Usage("Neither version has a context-free grammar.".to_owned()));
    }
    Ok(report)
}

/// `None` if a table is too large.
fn compare(old: GrammarView, new: GrammarView, most: usize) -> Option<GrammarDiff> {
    let [before, after] = [parser_of(old).conflicted(old.db)?, parser_of(new).conflicted(new.db)?];
    let revision = Revision::new(&before.version, &after.version);
    let backwards = News::new(&after.version, after.table, &before);
    let mut finder = ExampleFinder::new(old)?;
    let compares_conflicts = old.aims_for_lr() && new.aims_for_lr();
    let gone =
        backwards.new.iter().filter(|_| compares_conflicts).enumerate().map(|(rank, share)| {
            let example = (rank < MOST_EXAMPLES).then(|| finder.of_group(&share.group));
            Some(lr::describe(old, old.parser()?, &share.group, example.as_ref()))
        });
    let has_choices = |view: GrammarView| {
        let is_deterministic = view.model.generated_parser.is_some_and(|it| !it.is_glr);
        !is_deterministic && view.parser().is_some_and(|it| !it.conflicts.is_empty())
    };
    let compares_trees = !has_choices(old) && !has_choices(new);
    let choices = if compares_trees { Choices::First } else { Choices::All };
    let machines = [
        renamed_machine(old, &before.version, choices, |it| {
            Some(new.model.lasting_name(revision.new_symbol(it)?))
        })?,
        new.model.machine(&after.version, after.table, choices),
    ];
    let wanted =
        Wanted { most, other_trees: compares_trees, excuses_nonassoc: false, stops_early: false };
    let [forwards, reverse] = search([old, new], &machines, wanted);
    let spell =
        |view: GrammarView, word: &Word| word.iter().map(|&it| view.spell(it).to_owned()).collect();
    Some(GrammarDiff {
        name: new.source.heading.name.as_ref().map(ToString::to_string),

        counts: compares_conflicts.then(|| [before.table.counts(), after.table.counts()]),
        gained: if compares_conflicts { gained(new)? } else { Vec::new() },
        lost: gone.collect::<Option<_>>()?,
        accepted: reverse.lost.iter().map(|word| spell(new, word)).collect(),
        rejected: forwards.lost.iter().map(|word| spell(old, word)).collect(),
        reparsed: forwards
            .reparsed
            .iter()
            .filter_map(|word| reparsed([old, new], &machines, word))
            .collect(),
        compares_trees,
        exhaustive_length: forwards.exhaustive_length.min(reverse.exhaustive_length),
        aimed_sentences: forwards.aimed_sentences + reverse.aimed_sentences,
        has_doubts: forwards.has_doubts || reverse.has_doubts,
    })
}

/// A rule that was renamed is still the same rule, but a token with another name is other input.
fn renamed_machine<'a>(
    old: GrammarView<'a>,
    version: &'a Version<'a>,
    choices: Choices<'a>,
    new_name: impl Fn(Symbol) -> Option<&'a str>,
) -> Option<Machine<'a>> {
    let name = |symbol: Symbol| {
        let own = old.model.lasting_name(symbol);
        if symbol.nonterminal().is_some() { new_name(symbol).unwrap_or(own) } else { own }
    };
    Some(Machine::new(version, &old.parser()?.table, choices, old.model.error_token(), name))
}

fn gained(view: GrammarView) -> Option<Vec<Diagnostic>> {
    let parser = view.parser()?;
    causes::settle(view);
    let mut finder = ExampleFinder::new(view)?;
    let new = causes::all(view).into_iter().filter(|cause| cause.age != Age::Old);
    let described = new.enumerate().map(|(rank, cause)| {
        if rank < MOST_EXAMPLES {
            finder.explain(&cause);
        }
        folding::describe(view, parser, &cause)
    });
    Some(described.collect())
}

/// From the old parser to the new one, and back.
fn search(views: [GrammarView; 2], machines: &[Machine; 2], wanted: Wanted) -> [Differences; 2] {
    let db = views[0].db;
    let seeds: Vec<Seed> = [[0, 1], [1, 0]]
        .into_iter()
        .flat_map(|[own, other]| {
            let aims = difference::aims_at_differences(&machines[own], &machines[other]);
            with_budget(db, limits::DIFF / 4, |budget| {
                difference::seeds(&machines[own], views[own].facts(), &aims, budget)
            })
        })
        .collect();
    let [old, new] = machines;
    let forwards = with_budget(db, limits::DIFF, |budget| {
        difference::search(old, new, &seeds, wanted, budget)
    });
    let wanted = Wanted { other_trees: false, ..wanted };
    [
        forwards,
        with_budget(db, limits::DIFF, |budget| {
            difference::search(new, old, &seeds, wanted, budget)
        }),
    ]
}

fn reparsed(views: [GrammarView; 2], machines: &[Machine; 2], word: &Word) -> Option<Reparsed> {
    let nodes = |side: usize| -> Option<Vec<(Range<usize>, &str)>> {
        let view = views[side];
        let word = machines[side].translated(&machines[0], word)?;
        let phrases =
            machines[side].run(&word, &mut Budget::steps(limits::parse(word.len()))).ok()??;
        let nodes = phrases.into_iter().filter(|it| !it.span.is_empty()).filter_map(|phrase| {
            let rule = view.grammar.productions().get(phrase.production)?.lhs;
            (!view.model.is_invented(rule)).then(|| (phrase.span, view.spell(rule)))
        });
        Some(nodes.collect())
    };
    let nodes = [nodes(0)?, nodes(1)?];
    let tokens: Vec<_> = word.iter().map(|&it| views[0].spell(it)).collect();
    let own_nodes = |side: usize| {
        let other = &nodes[1 - side];
        nodes[side].iter().filter(move |node| !other.contains(node))
    };
    let mut trees =
        [0, 1].map(|side| code(&bracketed(&tokens, own_nodes(side).map(|(span, _)| span.clone()))));
    // Where the brackets are the same, the names of the rules tell the trees apart.
    if trees[0] == trees[1] {
        for (side, tree) in trees.iter_mut().enumerate() {
            if let Some((span, rule)) = own_nodes(side).next() {
                *tree +=
                    &format!(", with {} as {}", code(&tokens[span.clone()].join(" ")), code(rule));
            }
        }
    }
    Some(Reparsed { sentence: tokens.into_iter().map(str::to_owned).collect(), trees })
}
