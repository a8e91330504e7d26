//! Terminals that look like a forgotten or misspelt rule.

use grammar_analysis::{NonterminalId, Symbol, TerminalId};
use model::diagnostic::code::Severity;
use model::diagnostic::{Code, Culprit, Diagnostic};
use model::grammar::source_map::{Origin, SymbolSource};

use crate::grammar::view::GrammarView;

/// Comparing names is quadratic, and a generated grammar has no typing mistakes.
const MOST_COMPARISONS: usize = 2_000_000;

/// What pasted text has in place of the notation's own signs.
const LOOK_ALIKES: [(&[&str], &str); 2] = [
    (
        &[
            "ɛ",
            "𝜀",
            "𝜖",
            "є",
            "∈",
            "Λ",
            "\\epsilon",
            "\\varepsilon",
            "\\lambda",
            "EPSILON",
            "Epsilon",
        ],
        "the empty word, `ε`",
    ),
    (&["∣", "│", "¦", "｜"], "the bar, `|`"),
];

fn distance(written: &str, name: &str) -> Option<usize> {
    let length = written.chars().count().min(name.chars().count());
    let allowed = if length < 3 { 0 } else { 1 + usize::from(length > 7) };
    if written.len().abs_diff(name.len()) > 4 * allowed {
        return None;
    }
    Some(strsim::osa_distance(&written.to_lowercase(), &name.to_lowercase()))
        .filter(|&it| it <= allowed)
}

/// The rule or declared token that `terminal` may be a slip for.
pub(crate) fn intended(view: GrammarView, terminal: TerminalId) -> Option<Symbol> {
    let written = view.grammar.name(terminal);
    let is_undefined = view.source.symbol(terminal).origin == Origin::Undefined;
    let tokens = view
        .grammar
        .terminals
        .indices()
        .take_while(|_| is_undefined)
        .filter(|&it| view.source.symbol(it).definition.is_some());
    let rules =
        view.grammar.nonterminals().filter(|&it| view.source.symbol(it).origin == Origin::Written);
    let candidates = rules.map(Symbol::from).chain(tokens.map(Symbol::from));
    let near = candidates.filter_map(|it| {
        Some((
            distance(written, view.grammar.name(it).trim_matches(['<', '>']))
                .or(distance(written, view.grammar.name(it)))?,
            it,
        ))
    });
    near.min_by_key(|&(distance, _)| distance).map(|(_, symbol)| symbol)
}

/// `A -> a`, `name -> NAME` and `args -> arg , args` are how grammars are written.
fn is_deliberate(view: GrammarView, terminal: TerminalId, rule: NonterminalId) -> bool {
    let written = view.grammar.name(terminal);
    let name = view.grammar.name(rule);
    let is_capitals = |text: &str| !text.contains(char::is_lowercase);
    let stem = name.trim_matches(['<', '>']).to_lowercase();
    let is_in_rule = view
        .grammar
        .alternatives(rule)
        .iter()
        .any(|&it| view.grammar[it].rhs.contains(&terminal.into()));
    let is_capitalised = |text: &str| text.starts_with(char::is_uppercase);
    written.chars().count() < 3
        || is_capitals(written) != is_capitals(name)
        || is_capitalised(name) && !is_capitalised(written) && view.usefulness().is_useful(rule)
        || is_in_rule && [&stem[..], stem.trim_end_matches('s')].contains(&&*written.to_lowercase())
}

/// Whether `written` is named as all the rules are, in a way that terminals are not.
fn is_named_like_a_rule(view: GrammarView, written: &str) -> bool {
    // Where terminals are quoted, only keywords in capitals go without.
    if view.operators().is_some_and(|it| !it.notation.has_bare_terminals()) {
        let is_quoted = |it: &SymbolSource| it.spelling.starts_with(['"', '\'']);
        return written.contains(char::is_lowercase) && view.source.terminals.iter().any(is_quoted);
    }
    let is_capitalised = |text: &str| {
        text.starts_with(char::is_uppercase)
            && (text.contains(char::is_lowercase) || text.matches(char::is_alphabetic).count() == 1)
    };
    is_capitalised(written)
        && view
            .grammar
            .nonterminals()
            .all(|it| view.grammar.name(it).starts_with(char::is_uppercase))
}

pub(super) fn check(view: GrammarView, found: &mut Vec<Diagnostic>) {
    if !view.profile().has_implicit_terminals
        || view.grammar.terminals.len() * view.grammar.nonterminals().len() > MOST_COMPARISONS
    {
        return;
    }
    for (terminal, source) in view.source.terminals.iter_enumerated() {
        let meant = LOOK_ALIKES
            .iter()
            .find(|it| it.0.contains(&&*source.spelling) && source.definition.is_none());
        if let Some(((_, meant), range)) = meant.zip(view.source.in_own_file(source.first_use)) {
            let problems = &crate::db::document(view.db, view.file).problems;
            if problems.iter().any(|it| it.code == Code::PastedText && it.range == range) {
                continue;
            }
            let message = format!(
                "{} is read as a terminal. If you mean {meant}, write that. If not, quote it.",
                view.quoted(terminal)
            );
            found.push(
                Diagnostic::new(Code::UndefinedSymbol, range, message)
                    .with_severity(Severity::Warning),
            );
            continue;
        }
        let is_implicit = source.origin == Origin::Written && source.definition.is_none();
        let Some(range) = view
            .source
            .in_own_file(source.first_use)
            .filter(|_| is_implicit && source.spelling.starts_with(char::is_alphabetic))
        else {
            continue;
        };
        let slip = intended(view, terminal)
            .and_then(Symbol::nonterminal)
            .filter(|&it| !is_deliberate(view, terminal, it));
        let doubt = match slip {
            Some(rule) => format!("Did you mean {}?", view.quoted(rule)),
            None if is_named_like_a_rule(view, &source.spelling) => {
                "Is its rule missing?".to_owned()
            }
            None => continue,
        };
        let message = format!(
            "{} has no rules, so it is a terminal. {doubt} If not, quote it.",
            view.quoted(terminal)
        );
        let diagnostic =
            Diagnostic::new(Code::UndefinedSymbol, range, message).with_severity(Severity::Warning);
        found.push(
            diagnostic.about(Culprit::UndefinedSymbol { grammar: view.index, symbol: terminal }),
        );
    }
}
