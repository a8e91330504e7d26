//! Terminals that look like a forgotten or misspelt rule.

use grammar_analysis::{NonterminalId, Symbol, TerminalId};
use grammar_syntax::TextRange;
use model::diagnostic::code::Severity;
use model::diagnostic::{Code, Culprit, Diagnostic};
use model::grammar::source_map::{Origin, SymbolSource};

use crate::db;
use crate::grammar::view::GrammarView;

/// Comparing names is quadratic, and a generated grammar has no typing mistakes.
const MOST_COMPARISONS: usize = 2_000_000;

/// What pasted text has in place of `ε`.
const LIKE_EPSILON: &[&str] =
    &["ɛ", "𝜀", "𝜖", "є", "∈", "Λ", "\\epsilon", "\\varepsilon", "\\lambda", "EPSILON", "Epsilon"];
/// What pasted text has in place of `|`.
const LIKE_BAR: &[&str] = &["∣", "│", "¦", "｜"];

/// The sign of the notation that `spelling` looks like, as a message names it.
fn look_alike(spelling: &str) -> Option<&'static str> {
    if LIKE_EPSILON.contains(&spelling) {
        Some("the empty word, `ε`")
    } else if LIKE_BAR.contains(&spelling) {
        Some("the bar, `|`")
    } else {
        None
    }
}

/// The edit distance, if it is small enough for a typing mistake.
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
    let near = candidates.filter_map(|candidate| {
        let name = view.grammar.name(candidate);
        let bare = name.trim_matches(['<', '>']);
        Some((distance(written, bare).or(distance(written, name))?, candidate))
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
        let Some(range) = view.source.in_own_file(source.first_use) else { continue };
        if source.definition.is_some() {
            continue;
        }
        let diagnostic = match look_alike(&source.spelling) {
            Some(meant) => mistaken_sign(view, terminal, range, meant),
            None => missing_rule(view, terminal, range),
        };
        found.extend(diagnostic.map(|it| it.with_severity(Severity::Warning)));
    }
}

fn mistaken_sign(
    view: GrammarView,
    terminal: TerminalId,
    range: TextRange,
    meant: &str,
) -> Option<Diagnostic> {
    let problems = &db::document(view.db, view.file).problems;
    if problems.iter().any(|it| it.code == Code::PastedText && it.range == range) {
        return None;
    }
    let message = format!(
        "{} is read as a terminal. If you mean {meant}, write that. If not, quote it.",
        view.quoted(terminal)
    );
    Some(Diagnostic::new(Code::UndefinedSymbol, range, message))
}

fn missing_rule(view: GrammarView, terminal: TerminalId, range: TextRange) -> Option<Diagnostic> {
    let source = view.source.symbol(terminal);
    if source.origin != Origin::Written || !source.spelling.starts_with(char::is_alphabetic) {
        return None;
    }
    let slip = intended(view, terminal)
        .and_then(Symbol::nonterminal)
        .filter(|&it| !is_deliberate(view, terminal, it));
    let doubt = match slip {
        Some(rule) => format!("Did you mean {}?", view.quoted(rule)),
        None if is_named_like_a_rule(view, &source.spelling) => "Is its rule missing?".to_owned(),
        None => return None,
    };
    let message = format!(
        "{} has no rules, so it is a terminal. {doubt} If not, quote it.",
        view.quoted(terminal)
    );
    let culprit = Culprit::UndefinedSymbol { grammar: view.index, symbol: terminal };
    Some(Diagnostic::new(Code::UndefinedSymbol, range, message).about(culprit))
}
