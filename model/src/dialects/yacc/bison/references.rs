//! `$n`, `@n` and `$name` that point at nothing, or at a value without a type.

use grammar_analysis::{ProductionId, Symbol};
use grammar_syntax::yacc::{HostLanguage, Reference, Target};
use grammar_syntax::{SyntaxKind, TextRange};

use super::directive::WrittenDirective;
use crate::actions::SemanticActions;
use crate::actions::references::{Candidate, Obstacle, Slot};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::grammar::source_map::{Directive, Origin, Part, PartKind};
use crate::wording::{code, count};

/// A file that declares no type is untyped or typed as its first reference is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Typing {
    Open,
    Untyped,
    Typed,
}

struct Checker<'a> {
    actions: SemanticActions<'a>,
    typing: Typing,
    found: &'a mut Vec<Diagnostic>,
}

/// An action in its alternative.
#[derive(Clone, Copy)]
struct ActionSite<'a> {
    production: ProductionId,
    action: &'a Part,
    symbols_before: usize,
}

/// The code that concerns one symbol, and has only `$$` and `@$`.
pub(super) fn symbol_actions<'a>(
    directives: &'a [WrittenDirective],
) -> impl Iterator<Item = TextRange> + 'a {
    directives
        .iter()
        .filter(|it| matches!(&*it.name, "destructor" | "printer" | "initial-action"))
        .filter_map(|it| Some(it.argument(SyntaxKind::Code)?.range))
}

pub(super) fn check(
    actions: SemanticActions,
    directives: &[WrittenDirective],
    found: &mut Vec<Diagnostic>,
) {
    let source = actions.source;
    let is_typed = source.declarations_of(Directive::Union).next().is_some()
        || source.terminals.iter().chain(&source.nonterminals).any(|it| it.tag.is_some());
    let typing = if is_typed { Typing::Typed } else { Typing::Open };
    let mut checker = Checker { actions, typing, found };
    symbol_actions(directives).for_each(|code| checker.symbol_action(code));
    for production in actions.alternatives() {
        let mut symbols_before = 0;
        for part in source.parts(production) {
            if part.is_code() {
                checker.rule_action(ActionSite { production, action: part, symbols_before });
            }
            symbols_before += usize::from(part.is_counted());
        }
    }
}

impl Checker<'_> {
    /// `clause` goes on from the reference as it is written.
    fn report(&mut self, range: TextRange, severity: Severity, clause: &str) {
        let message = format!("{} {clause}.", code(&self.actions.text[range]));
        self.found
            .push(Diagnostic::new(Code::InvalidReference, range, message).with_severity(severity));
    }

    fn stray(&mut self, range: TextRange, clause: &str) {
        if self.actions.host_code.has_usual_generator() {
            self.report(range, Severity::Warning, clause);
        }
    }

    fn symbol_action(&mut self, code: TextRange) {
        for reference in self.actions.host_code.language.references(&self.actions.text[code]) {
            if reference.target != Target::Result {
                let clause = "goes into the parser as it is: here Bison knows only `$$` and `@$`";
                self.stray(reference.range_in(code), clause);
            } else if reference.tag.is_some() {
                self.typing = Typing::Typed;
            }
        }
    }

    fn rule_action(&mut self, site: ActionSite) {
        let code = site.action.core;
        for reference in self.actions.host_code.language.references(&self.actions.text[code]) {
            let range = reference.range_in(code);
            let slot = match reference.target {
                Target::Result => Some(Slot::Own),
                Target::Position(at)
                    if at > site.symbols_before as i64 || at <= -i64::from(i32::MAX) =>
                {
                    let before = count(site.symbols_before, "symbol");
                    let clause = format!("is out of range: the action comes after {before}");
                    self.report(range, Severity::Error, &clause);
                    None
                }
                Target::Position(at) => Some(Slot::At(at)),
                Target::Name(_) => self.named(site, &reference, range),
                Target::Stray => {
                    self.stray(range, "begins no reference, so it goes into the parser as it is");
                    None
                }
            };
            if let Some(slot) = slot.filter(|_| !reference.is_location) {
                self.check_type(site, slot, &reference, range);
            }
        }
    }

    fn named(&mut self, site: ActionSite, reference: &Reference, range: TextRange) -> Option<Slot> {
        let settings = self.actions.host_code;
        let candidates = self.actions.candidates(site.production, site.action, reference);
        let (meant, missed): (Vec<_>, Vec<_>) =
            candidates.iter().partition(|it| it.obstacle.is_none());
        let sign = if reference.is_location { '@' } else { '$' };
        let miss = missed.first().map(|it| why_not(it, sign));
        match (&meant[..], miss) {
            ([only], miss) => {
                if let Some(miss) = miss {
                    let number =
                        if let Slot::At(at) = only.slot { at.to_string() } else { "$".to_owned() };
                    self.stray(
                        range,
                        &format!("means `{sign}{number}`, which could mislead: {miss}"),
                    );
                }
                return Some(only.slot);
            }
            // Other generators leave these signs to the host language, as in Rust's macros.
            ([], _) if settings.language == HostLanguage::Rust => {}
            ([], _) if reference.is_location && !settings.has_usual_generator() => {}
            ([], None) => {
                self.report(range, Severity::Error, "names no symbol of this alternative")
            }
            ([], Some(miss)) => {
                self.report(range, Severity::Error, &format!("names nothing here: {miss}"));
            }
            _ => self.report(
                range,
                Severity::Error,
                "could mean several symbols. Use a number, or label one as in `name[left]`",
            ),
        }
        None
    }

    fn check_type(
        &mut self,
        site: ActionSite,
        slot: Slot,
        reference: &Reference,
        range: TextRange,
    ) {
        let has_usual_generator = self.actions.host_code.has_usual_generator();
        if reference.tag.is_some() {
            if self.typing == Typing::Untyped && has_usual_generator {
                self.report(range, Severity::Error, "has a type, but an earlier value has none");
            }
            self.typing = Typing::Typed;
            return;
        }
        let production = &self.actions.grammar[site.production];
        let symbol: Option<Symbol> = match slot {
            Slot::At(at @ 1..) => Some(production.rhs[at as usize - 1]),
            Slot::At(_) => None,
            Slot::Own if site.action.kind == PartKind::Action => Some(production.lhs.into()),
            Slot::Own => site.action.symbol,
        };
        let source = symbol.map(|it| self.actions.source.symbol(it));
        if source.is_some_and(|it| it.tag.is_some() || it.origin == Origin::Undefined) {
            return;
        }
        if self.typing != Typing::Typed {
            self.typing = Typing::Untyped;
            return;
        }
        let typed = code(&format!("$<type>{}", &self.actions.text[range][1..]));
        let clause = match source.map(|it| (it.origin, &it.spelling)) {
            Some((Origin::Written, name)) => {
                format!("has no type, because none is declared for {}", code(name))
            }
            _ if !has_usual_generator => return,
            Some((Origin::MidRule, _)) => {
                format!("is the value of a mid-rule action, which has no type. Write {typed}")
            }
            Some((_, name)) => {
                format!("has no type, because {} has none. Write {typed}", code(name))
            }
            None => format!("lies under the alternative, so it has no known type. Write {typed}"),
        };
        self.report(range, Severity::Error, &clause);
    }
}

fn why_not(candidate: &Candidate, sign: char) -> String {
    let name = code(candidate.name);
    let written = |name: &str| match name.contains(['.', '-']) {
        true => code(&format!("{sign}[{name}]")),
        false => code(&format!("{sign}{name}")),
    };
    match (candidate.obstacle, candidate.slot) {
        (Some(Obstacle::Labelled(label)), _) => {
            format!("a labelled {name} is only {}", written(label))
        }
        (Some(Obstacle::OutOfSight), Slot::Own) => {
            format!("a mid-rule action cannot see the left side, {name}")
        }
        (Some(Obstacle::OutOfSight), _) => {
            format!("a mid-rule action cannot see the {name} after it")
        }
        _ => format!("{name} is written {}", written(candidate.name)),
    }
}
