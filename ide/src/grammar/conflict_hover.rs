//! What a hover adds about LR conflicts: their trees, and the sentences that they cost.

use grammar_analysis::counterexample::{Counterexample, Kind};
use grammar_analysis::lr::{Clash, Table};
use grammar_syntax::{TextRange, TextSize};
use model::diagnostic::{Culprit, Diagnostic};
use model::limits;
use model::wording::{markdown_block, markdown_code, markdown_text};
use salsa::Database;

use super::causes::{self, Age, Cause};
use super::diagnostics::{blame, lr};
use super::example_finder::ExampleFinder;
use super::view::{self, GrammarView};
use super::{brief_trees, example, losses, pages};
use crate::db::SourceFile;
use crate::definition::Hover;

const MOST_EXAMPLES: usize = 3;
/// Each takes a short search.
const MOST_SEARCHED_ALTERNATIVES: usize = 2;

/// The hover of a conflict for an editor that has the workbench.
pub struct BriefHover {
    pub range: TextRange,
    /// One line of Markdown, which the link follows.
    pub heading: String,
    pub body: String,
    /// They open the workbench on this conflict.
    pub inputs: Vec<(&'static str, String)>,
}

/// `lines` is the room below the heading.
pub(crate) fn brief(
    db: &dyn Database,
    file: SourceFile,
    mark: &Diagnostic,
    lines: usize,
) -> Option<BriefHover> {
    let Culprit::Cause { grammar, clash } = mark.culprit? else { return None };
    let view = view::grammar(db, file, grammar).bottom_up();
    let table = &view.parser()?.table;
    let cause = causes::all(view).into_iter().find(|cause| cause.first_clash() == clash)?;
    let mut hover = brief_of(view, table, clash, cause.counterexample(), mark.range, lines);
    hover.heading.extend(novelty(view, &cause).map(|it| format!(" · {it}")));
    Some(hover)
}

/// For an alternative that has no mark, as its conflict has its cause elsewhere, and that loses a
/// sentence by it.
pub(crate) fn brief_loss(
    db: &dyn Database,
    file: SourceFile,
    offset: TextSize,
    lines: usize,
) -> Option<BriefHover> {
    const LINES_OF_LOSS: usize = 4;
    let mut views = view::grammars(db, file).into_iter().filter(GrammarView::aims_for_lr);
    let view = views.find(|it| it.source.alternative_at(offset).is_some())?.bottom_up();
    let alternative = view.source.alternative_at(offset)?;
    let parser = view.parser()?;
    let mut groups = parser.conflicts.iter().map(|conflict| &conflict.finding);
    let group = groups.find(|group| group.at_fault == alternative)?;
    let Hover { range, markdown } = loss(view, offset)?;
    let found = ExampleFinder::new(view)?.search(group, limits::AMBIGUITY_LEAST).ok()?;
    let lines = lines.saturating_sub(LINES_OF_LOSS);
    let mut hover = brief_of(view, &parser.table, found.clash, Some(&found), range, lines);
    hover.body += &format!("\n\n{markdown}");
    Some(hover)
}

fn brief_of(
    view: GrammarView,
    table: &Table,
    clash: Clash,
    found: Option<&Counterexample>,
    range: TextRange,
    lines: usize,
) -> BriefHover {
    let drawing = found.map(|it| {
        let trees = example::spelt_trees(view, table, it);
        markdown_block(&brief_trees::draw(&trees, example::labels(table, it), lines))
    });
    BriefHover {
        range,
        heading: format!("**{}**", found.map_or("No example yet", |it| title(it.kind))),
        body: drawing.unwrap_or_default(),
        inputs: pages::conflicts::link(view, table, clash),
    }
}

fn novelty(view: GrammarView, cause: &Cause) -> Option<String> {
    let baseline = view.file.baseline(view.db).as_ref().filter(|_| cause.age == Age::New)?;
    Some(format!("new since {}", markdown_text(&baseline.name)))
}

fn title(kind: Kind) -> &'static str {
    match kind {
        Kind::Ambiguity => "One input, two trees",
        Kind::Merge => "Two contexts that LALR(1) merges",
        Kind::Lookahead => "Two inputs that look alike at the dot",
    }
}

pub(super) fn sections(view: GrammarView, offset: TextSize) -> Vec<Hover> {
    if !view.aims_for_lr() {
        return Vec::new();
    }
    let view = view.bottom_up();
    let mut sections = examples(view, offset);
    sections.truncate(MOST_EXAMPLES);
    sections.extend(loss(view, offset));
    sections
}

/// The trees of the conflicts that are underlined at `offset`, if they have been found.
fn examples(view: GrammarView, offset: TextSize) -> Vec<Hover> {
    let Some(parser) = view.parser() else { return Vec::new() };
    let table = &parser.table;
    let at_offset = |range: TextRange| Some(range).filter(|it| it.contains_inclusive(offset));
    if view.file.settings(view.db).unfolds_conflicts {
        let sections = parser.conflicts.iter().filter_map(|conflict| {
            let range = at_offset(view.focus_of_reduction(conflict.finding.at_fault))?;
            let found = conflict.example.get()?.as_ref().ok()?;
            let extent = lr::extent(table, conflict.finding.clashes.iter());
            Some(Hover { range, markdown: drawn(view, table, found, &extent) })
        });
        return sections.collect();
    }
    let sections = causes::all(view).into_iter().filter_map(|cause| {
        let range = at_offset(blame::range(view, &cause))?;
        let mut extent = lr::extent(table, cause.clashes());
        if let Some(novelty) = novelty(view, &cause) {
            extent = format!("{novelty} · {extent}");
        }
        Some(Hover { range, markdown: drawn(view, table, cause.counterexample()?, &extent) })
    });
    sections.collect()
}

fn drawn(view: GrammarView, table: &Table, found: &Counterexample, extent: &str) -> String {
    let title = title(found.kind);
    let drawing = example::describe(view, table, found).drawing;
    format!("**{title}** · {extent}\n\n{}", markdown_block(&drawing))
}

/// A sentence that is lost by a choice about the alternative at `offset`, or about the token that
/// is given a precedence there.
fn loss(view: GrammarView, offset: TextSize) -> Option<Hover> {
    let (range, alternatives) = match view.source.alternative_at(offset) {
        Some(alternative) => {
            let written = |it| view.operators().map_or(it, |operators| operators.written(it));
            let mut contested = losses::contested(view, None);
            contested.retain(|&it| {
                let parent = view.source.alternatives[it].parent;
                written(parent.unwrap_or(it)) == written(alternative)
            });
            let source = &view.source.alternatives[alternative];
            (source.opener.cover(source.range), contested)
        }
        None => {
            let (symbol, range) = view.source.symbol_at(offset)?;
            (range, losses::contested(view, Some(symbol.terminal()?)))
        }
    };
    let mut searched = alternatives.into_iter().take(MOST_SEARCHED_ALTERNATIVES);
    let loss = searched.find_map(|it| losses::around(view, it))?;
    let markdown = format!(
        "**The parser rejects** {}, a sentence of the grammar, because {} {}.",
        markdown_code(&loss.sentence),
        loss.reason,
        markdown_code(&view.production(loss.production))
    );
    Some(Hover { range, markdown })
}
