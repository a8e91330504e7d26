//! Code actions on pushdown automata, and those that make one of a grammar.

use automata::pushdown::Acceptance;
use grammar_syntax::TextRange;

use super::operations::parser;
use super::{PushdownView, grammar, limits, print, uses, written};
use crate::Code;
use crate::edit::{self, TextEdit};
use crate::language::Language;
use crate::language::operations::Operation;
use crate::machines::rewrite::{Edits, Rewrite, Site, too_large};

pub(crate) const REWRITES: &[Rewrite] = &[
    Rewrite {
        name: "accept-by-final",
        offer: |site| offer_acceptance(site, Acceptance::FinalState),
        perform: |site| change_acceptance(site, Acceptance::FinalState),
        cures: &[],
    },
    Rewrite {
        name: "accept-by-empty",
        offer: |site| offer_acceptance(site, Acceptance::EmptyStack),
        perform: |site| change_acceptance(site, Acceptance::EmptyStack),
        cures: &[],
    },
    Rewrite {
        name: "accept-by-both",
        offer: |site| offer_acceptance(site, Acceptance::Both),
        perform: |site| change_acceptance(site, Acceptance::Both),
        cures: &[],
    },
    Rewrite {
        name: "trim",
        offer: |site| {
            (!trim(view(site)?).is_empty())
                .then(|| "Remove useless states and transitions".to_owned())
        },
        perform: |site| Ok(view(site).map(trim).unwrap_or_default()),
        cures: &[Code::UnreachableState, Code::DeadState, Code::UselessTransition],
    },
    Rewrite {
        name: "to-grammar",
        offer: |site| view(site).map(|_| "Convert to a grammar".to_owned()),
        perform: add_grammar,
        cures: &[],
    },
    Rewrite {
        name: "to-top-down",
        offer: |site| offer_parser(site, "top-down"),
        perform: |site| add_parser(site, Operation::TopDown, "TopDown"),
        cures: &[],
    },
    Rewrite {
        name: "to-bottom-up",
        offer: |site| offer_parser(site, "bottom-up"),
        perform: |site| add_parser(site, Operation::BottomUp, "BottomUp"),
        cures: &[],
    },
];

fn view<'db>(site: &Site<'db>) -> Option<PushdownView<'db>> {
    let Language::Pushdown(def) = site.language else { return None };
    written(site.db, site.file).find(|it| it.def == def)
}

fn offer_acceptance(site: &Site, acceptance: Acceptance) -> Option<String> {
    let differs = view(site)?.automaton().acceptance != acceptance;
    differs.then(|| format!("Accept by {}", print::manner(acceptance)))
}

fn change_acceptance(site: &Site, acceptance: Acceptance) -> Edits {
    let Some(view) = view(site) else { return Ok(Vec::new()) };
    site.replace_by_text(&print::block(&view.automaton().accepting_by(acceptance), site.name()))
}

/// Of an empty language nothing would be left.
fn trim(view: PushdownView) -> Vec<TextEdit> {
    let Some(uses) = uses(view.db, view.def).as_ref().ok().filter(|it| !it.accepts_nothing())
    else {
        return Vec::new();
    };
    let useless = view.source.transitions.iter_enumerated().filter(|it| !uses.is_useful(it.0));
    let mut edits: Vec<_> = useless.map(|it| TextEdit::remove(view.text, *it.1)).collect();
    for &line in &view.source.state_lists {
        let mentions = &view.outline.mentions;
        let first = mentions.partition_point(|it| it.range.start() < line.start());
        let listed = mentions[first..].iter().take_while(|it| line.contains_range(it.range));
        let (kept, removed): (Vec<_>, Vec<_>) =
            listed.partition(|it| uses.in_accepting_runs.states[it.number]);
        if kept.is_empty() && !removed.is_empty() {
            edits.push(TextEdit::remove(view.text, line));
        } else if !removed.is_empty() {
            let names: Vec<_> = kept.iter().map(|it| &view.text[it.range]).collect();
            edits.push(TextEdit::replace(
                TextRange::new(mentions[first].range.start(), line.end()),
                names.join(" "),
            ));
        }
    }
    edit::normalize(edits)
}

fn add_grammar(site: &Site) -> Edits {
    let Some(view) = view(site) else { return Ok(Vec::new()) };
    let fits = |it: &crate::db::GrammarDef| {
        it.model(site.db).grammar.productions().len() <= limits::LINES_WRITTEN
    };
    let def = grammar(site.db, view.def).ok().filter(fits).ok_or_else(too_large)?;
    site.add("Grammar", &Language::Grammar(def))
}

fn offer_parser(site: &Site, direction: &str) -> Option<String> {
    matches!(site.language, Language::Grammar(_))
        .then(|| format!("Convert to a {direction} pushdown automaton"))
}

fn add_parser(site: &Site, operation: Operation, suffix: &str) -> Edits {
    let Language::Grammar(def) = site.language else { return Ok(Vec::new()) };
    site.add(suffix, &Language::Pushdown(parser(site.db, def, operation).map_err(|_| too_large())?))
}
