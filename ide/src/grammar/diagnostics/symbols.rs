//! Useless symbols, unused tokens, duplicates and cycles.

use grammar_analysis::recursion::{Loop, Step};
use grammar_analysis::{NonterminalId, TerminalId};
use grammar_syntax::{SyntaxKind, Token};
use memchr::memmem;
use model::diagnostic::code::Severity;
use model::diagnostic::{Code, Culprit, Diagnostic};
use model::grammar::source_map::Origin;
use model::wording::list;

use super::operators;
use crate::db;
use crate::grammar::view::GrammarView;

/// The host code is searched once for each unused token, up to this many bytes in all.
const MOST_BYTES_SEARCHED: usize = 1 << 30;
const MOST_LINKS: usize = 20;

pub(super) fn check(view: GrammarView, found: &mut Vec<Diagnostic>) {
    useless_rules(view, found);
    unused_tokens(view, found);
    duplicates(view, found);
    cycles(view, found);
}

fn useless_rules(view: GrammarView, found: &mut Vec<Diagnostic>) {
    let has_words =
        view.grammar.start_symbols().any(|start| view.usefulness().is_productive(start));
    let is_excepted = operators::excepted_rules(view);
    let is_useless = |&it: &NonterminalId| {
        !(view.usefulness().is_useful(it) || is_excepted[it] && view.usefulness().is_productive(it))
    };
    for nonterminal in view.grammar.nonterminals().filter(is_useless) {
        // With no word at all, every symbol is unreachable, which helps nobody.
        if has_words || !view.usefulness().is_productive(nonterminal) {
            found.extend(useless(view, nonterminal));
        }
    }
}

fn duplicates(view: GrammarView, found: &mut Vec<Diagnostic>) {
    for &(later, first) in db::duplicates(view.db, view.def) {
        if operators::is_exit(view, later) {
            continue;
        }
        let message = format!("{} is already an alternative.", view.quoted_production(later));
        let diagnostic =
            Diagnostic::new(Code::DuplicateAlternative, view.source.focus(later), message);
        found.push(
            diagnostic
                .with_related_at(view.source.location(first), "It first appears here.")
                .about(Culprit::Alternative { grammar: view.index, production: later }),
        );
    }
}

fn cycles(view: GrammarView, found: &mut Vec<Diagnostic>) {
    for cycle in db::cycles(view.db, view.def) {
        let cycle = &from_named_rule(view, cycle);
        let rule = view.grammar[cycle[0].production].lhs;
        if let Some(diagnostic) = operators::empty_round(view, rule) {
            found.push(diagnostic);
            continue;
        }
        let name = view.quoted(rule);
        let message = format!(
            "{name} derives itself, through {}, so its words have endlessly many trees.",
            spell_loop(view, cycle)
        );
        found.push(along_loop(view, Code::Cycle, cycle, message));
    }
}

fn useless(view: GrammarView, nonterminal: NonterminalId) -> Option<Diagnostic> {
    let source = view.source.symbol(nonterminal);
    let name = view.quoted(nonterminal);
    let range = view.source.in_own_file(source.definition)?;
    let diagnostic = if view.usefulness().is_productive(nonterminal) {
        let starts = list(view.grammar.start_symbols().map(|it| view.quoted(it)), 3);
        let why = if source.first_use.is_some() {
            "only useless alternatives use it"
        } else {
            "no rule uses it"
        };
        Diagnostic::new(
            Code::UnreachableSymbol,
            range,
            format!("{name} cannot be reached from {starts}: {why}."),
        )
    } else if view.grammar.start_symbols().any(|start| start == nonterminal) {
        let message = format!("The start symbol {name} derives no word, so the language is empty.");
        let severity = if view.has_generator() { Severity::Error } else { Severity::Warning };
        return Some(
            Diagnostic::new(Code::UnproductiveSymbol, range, message).with_severity(severity),
        );
    } else {
        let has_rules = !view.grammar.alternatives(nonterminal).is_empty();
        let why = if has_rules {
            "each alternative needs a symbol that never finishes"
        } else {
            "it has no rules"
        };
        Diagnostic::new(Code::UnproductiveSymbol, range, format!("{name} derives no word: {why}."))
    };
    Some(diagnostic)
}

fn unused_tokens(view: GrammarView, found: &mut Vec<Diagnostic>) {
    let is_unused = |&token: &TerminalId| {
        let source = view.source.symbol(token);
        source.origin == Origin::Written
            && source.first_use.is_none()
            && source.definition.is_some()
    };
    let mut unused: Vec<_> = view.grammar.terminals.indices().filter(is_unused).collect();
    // Files with actions also declare tokens as constants for their host code.
    if view.profile().has_actions
        && !unused.is_empty()
        && unused.len() * view.text.len() < MOST_BYTES_SEARCHED
    {
        let code = host_code(view);
        let is_in_name =
            |at: usize| code.get(at).is_some_and(|&it| it.is_ascii_alphanumeric() || it == b'_');
        let is_named = |name: &str| {
            name.len() < code.len()
                && memmem::find_iter(&code, name)
                    .any(|at| !is_in_name(at - 1) && !is_in_name(at + name.len()))
        };
        unused.retain(|&token| !is_named(view.grammar.name(token)));
    }
    for token in unused {
        let message = ["No rule uses the token ", &view.quoted(token), "."].concat();
        let range = view.source.in_own_file(view.source.symbol(token).definition);
        found.extend(range.map(|range| Diagnostic::new(Code::UnusedToken, range, message)));
    }
}

/// All of it, with a blank before each piece.
fn host_code(view: GrammarView) -> Vec<u8> {
    let mut code = Vec::new();
    let mut add = |text: &str| {
        code.push(b' ');
        code.extend(text.as_bytes());
    };
    let mut add_if_code = |token: Token| {
        if matches!(token.kind, SyntaxKind::Code | SyntaxKind::Prologue | SyntaxKind::Epilogue) {
            add(token.text);
        }
    };
    view.root.tokens().for_each(&mut add_if_code);
    // The source map gives the code of the rules far quicker than their trees.
    for node in view.root.nodes().filter(|node| node.kind() != SyntaxKind::Rule) {
        node.for_each_token(&mut add_if_code);
    }
    for action in view.source.all_parts().iter().filter(|part| part.is_code()) {
        add(&view.text[action.core]);
    }
    code
}

/// The same loop, begun at a rule that has a name, if it passes one.
pub(super) fn from_named_rule(view: GrammarView, steps: &Loop) -> Loop {
    let mut steps = steps.clone();
    let named =
        steps.iter().position(|it| !view.model.is_invented(view.grammar[it.production].lhs));
    steps.rotate_left(named.unwrap_or(0));
    steps
}

fn named_steps<'a>(view: GrammarView<'a>, steps: &'a [Step]) -> impl Iterator<Item = &'a Step> {
    steps.iter().filter(move |it| !view.model.is_invented(view.grammar[it.production].lhs))
}

pub(super) fn spell_loop(view: GrammarView, steps: &Loop) -> String {
    list(named_steps(view, steps).map(|step| view.quoted_production(step.production)), 6)
}

/// A diagnostic on the first step of a loop, which links to the others.
pub(super) fn along_loop(
    view: GrammarView,
    code: Code,
    steps: &Loop,
    message: String,
) -> Diagnostic {
    let first = steps[0].production;
    let diagnostic = Diagnostic::new(code, view.source.focus(first), message)
        .about(Culprit::Alternative { grammar: view.index, production: first });
    named_steps(view, &steps[1..]).take(MOST_LINKS).fold(diagnostic, |diagnostic, &step| {
        let production = &view.grammar[step.production];
        let note = format!(
            "{} leads to {} here.",
            view.quoted(production.lhs),
            view.quoted(production.rhs[step.position])
        );
        diagnostic.with_related(view.range_of(step), note)
    })
}
