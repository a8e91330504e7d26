//! Code actions on regular languages.

use automata::{FiniteAutomaton, StateId};
use grammar_analysis::GaveUp;
use grammar_analysis::general::ChomskyType;
use grammar_syntax::{TextSize, line_start};
use rustc_hash::FxHashSet;

use super::operations::unary;
use super::{
    AutomatonDef, AutomatonView, grammars, limits, live_states, print, properties,
    reachable_states, remove_states, written,
};
use crate::db::with_budget;
use crate::edit::{self, TextEdit};
use crate::language::Language;
use crate::language::operations::Operation;
use crate::machines::regex;
use crate::machines::rewrite::{Edits, Rewrite, Site, too_large};
use crate::{Answer, Code};

pub(crate) const REWRITES: &[Rewrite] = &[
    Rewrite {
        name: "remove-epsilon-moves",
        offer: |site| {
            let has_any = view(site)?.automaton().transitions.iter().any(|it| it.letter.is_none());
            title(has_any, "Remove ε-moves")
        },
        perform: remove_silent_moves,
        cures: &[],
    },
    Rewrite {
        name: "determinize",
        offer: |site| title(!view(site)?.automaton().is_deterministic(), "Determinize"),
        perform: |site| replace(site, Operation::Determinize),
        cures: &[Code::NondeterministicTransition],
    },
    Rewrite {
        name: "complete",
        offer: |site| title(!view(site)?.automaton().is_complete(), "Complete with a trap state"),
        perform: complete,
        cures: &[Code::MissingTransition],
    },
    Rewrite {
        name: "minimize",
        offer: |site| {
            let is_minimal = properties::has(site.db, view(site)?.def, "minimal");
            title(!matches!(is_minimal, Answer::Yes(_)), "Minimize")
        },
        perform: |site| replace(site, Operation::Minimize),
        cures: &[Code::EquivalentStates],
    },
    Rewrite {
        name: "trim",
        offer: |site| title(!trim(view(site)?).is_empty(), "Remove unreachable and dead states"),
        perform: |site| Ok(view(site).map(trim).unwrap_or_default()),
        cures: &[],
    },
    Rewrite {
        name: "to-automaton",
        offer: |site| {
            title(
                matches!(site.language, Language::Regex(_)) || is_right_linear(site),
                "Convert to an automaton",
            )
        },
        perform: |site| {
            site.add_text("Automaton", |name| block(regular(site)?.model(site.db), name))
        },
        cures: &[],
    },
    Rewrite {
        name: "to-regex",
        offer: |site| {
            title(view(site).is_some() || is_right_linear(site), "Convert to a regular expression")
        },
        perform: |site| site.add("Regex", &expression(site)?),
        cures: &[],
    },
    Rewrite {
        name: "to-grammar",
        offer: |site| {
            let applies = matches!(site.language, Language::Regex(_)) || view(site).is_some();
            title(applies, "Convert to a right-linear grammar")
        },
        perform: |site| {
            let def = regular(site)?;
            fits(def.model(site.db))?;
            site.add("Grammar", &Language::Grammar(grammars::to_grammar(site.db, def)))
        },
        cures: &[],
    },
    Rewrite {
        name: "simplify-regex",
        offer: |site| {
            title(matches!(site.language, Language::Regex(_)), "Simplify the regular expression")
        },
        perform: |site| match (&site.language, expression(site)?) {
            (Language::Regex(old), Language::Regex(new)) if *old == new => Ok(Vec::new()),
            (_, new) => site.replace(&new),
        },
        cures: &[],
    },
];

fn title(applies: bool, title: &str) -> Option<String> {
    applies.then(|| title.to_owned())
}

/// One without a start state is still being written.
fn view<'db>(site: &Site<'db>) -> Option<AutomatonView<'db>> {
    let Language::Automaton(def) = site.language else { return None };
    written(site.db, site.file).find(|it| it.def == def && !it.automaton().starts.is_empty())
}

fn is_right_linear(site: &Site) -> bool {
    matches!(site.language, Language::Grammar(def) if def.model(site.db).grammar.chomsky_type() == ChomskyType::RightLinear)
}

fn regular<'db>(site: &Site<'db>) -> Result<AutomatonDef<'db>, String> {
    site.language.clone().with_one_start(site.db).regular(site.db).map_err(|_| too_large())
}

fn expression<'db>(site: &Site<'db>) -> Result<Language<'db>, String> {
    regex::of(site.db, &site.language, regular(site)?).map(Language::Regex).ok_or_else(too_large)
}

fn fits(automaton: &FiniteAutomaton) -> Result<(), String> {
    match automaton.transitions.len() {
        ..=limits::TRANSITIONS_WRITTEN => Ok(()),
        count => Err(format!(
            "The result has {count} transitions, too many to write here. `sentential eval` prints it."
        )),
    }
}

fn block(automaton: &FiniteAutomaton, name: &str) -> Result<String, String> {
    fits(automaton).map(|()| print::block(automaton, name))
}

fn replace(site: &Site, operation: Operation) -> Edits {
    let result = unary(site.db, operation, regular(site)?).map_err(|GaveUp| too_large())?;
    site.replace_by_text(&block(result.model(site.db), site.name())?)
}

/// The states that only ε-moves led to go as well.
fn remove_silent_moves(site: &Site) -> Edits {
    let def = regular(site)?;
    let mut result =
        with_budget(site.db, limits::AUTOMATON, |it| def.model(site.db).remove_silent_moves(it))
            .map_err(|GaveUp| too_large())?;
    let before = reachable_states(site.db, def);
    let after = result.reachable();
    let stays = |state: StateId| after.contains(state) || !before.contains(state);
    // An unreachable state may still lead to one of them.
    if result.transitions.iter().all(|it| !stays(it.source) || stays(it.target)) {
        result.transitions.retain(|it| stays(it.source));
        result.finals.retain(|&it| stays(it));
    }
    site.replace_by_text(&block(&result, site.name())?)
}

/// Adds lines at the end of the block, and leaves the others as they are.
fn complete(site: &Site) -> Edits {
    let automaton = regular(site)?.model(site.db);
    let text = site.file.text(site.db);
    let result = with_budget(site.db, limits::AUTOMATON, |it| automaton.complete(it))
        .map_err(|GaveUp| too_large())?;
    fits(&result)?;
    let last_line = view(site).and_then(|it| Some(it.source.mentions.last()?.line.start()));
    let indent = last_line.map_or("", |at| edit::indent_at(text, at));
    let lines =
        print::transition_lines(&result, &result.transitions.raw[automaton.transitions.len()..]);
    let lines: String = lines.iter().flat_map(|line| [indent, line, edit::newline(text)]).collect();
    let closing = line_start(text, site.heading.range.end().into());
    Ok(vec![TextEdit::insert(TextSize::new(closing as u32), lines)])
}

fn trim(view: AutomatonView) -> Vec<TextEdit> {
    let reachable = reachable_states(view.db, view.def);
    let live = live_states(view.db, view.def);
    let states = view.automaton().states.indices();
    let useless: FxHashSet<_> =
        states.filter(|&it| !reachable.contains(it) || !live.contains(it)).collect();
    remove_states::remove(view, &useless)
}
