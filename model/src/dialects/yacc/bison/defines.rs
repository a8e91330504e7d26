//! `%define`, and the directives that stand for one.

use grammar_syntax::{SyntaxKind, TextRange, Token};
use indexmap::IndexMap;

use super::directive::{WrittenDirective, named};
use super::target::TargetParser;
use super::variables::{Prerequisite, RENAMED, VARIABLES, Values, Variable};
use super::{EARLIER, deprecated, doubtful, invalid, nearest, suggest};
use crate::actions::SemanticActions;
use crate::diagnostic::{Code, Diagnostic};
use crate::edit::TextEdit;
use crate::wording::{code, list};

#[derive(Clone, Copy)]
struct Define<'a> {
    /// The modern one.
    name: &'a str,
    /// Without its braces or quotes.
    value: &'a str,
    range: TextRange,
    name_range: TextRange,
    written_value: Option<Token<'a>>,
}

struct Checker<'a> {
    actions: SemanticActions<'a>,
    directives: &'a [WrittenDirective<'a>],
    target: &'a TargetParser,
    defines: IndexMap<&'a str, Define<'a>>,
    found: &'a mut Vec<Diagnostic>,
}

pub(super) fn check(
    actions: SemanticActions,
    directives: &[WrittenDirective],
    target: &TargetParser,
    found: &mut Vec<Diagnostic>,
) {
    let mut checker = Checker { actions, directives, target, defines: IndexMap::new(), found };
    directives.iter().for_each(|directive| checker.read(directive));
    if let Some(range) = target.location_in_code {
        checker.turn_on("locations", range);
    }
    for define in checker.defines.values() {
        let fault = checker.fault(define);
        checker.found.extend(fault);
    }
    checker.combinations();
}

impl<'a> Define<'a> {
    fn implied(name: &'a str, value: &'a str, range: TextRange) -> Self {
        Define { name, value, range, name_range: range, written_value: None }
    }

    fn value_range(&self) -> TextRange {
        self.written_value.map_or(self.name_range, |it| it.range)
    }

    fn is_written_as(&self, kind: SyntaxKind) -> bool {
        self.written_value.map_or(SyntaxKind::Word, |it| it.kind) == kind
    }
}

fn inside(value: Token<'_>) -> &str {
    match value.kind {
        SyntaxKind::Code | SyntaxKind::String => value.text.get(1..value.text.len() - 1),
        _ => None,
    }
    .unwrap_or(value.text)
}

impl<'a> Checker<'a> {
    fn read(&mut self, directive: &WrittenDirective<'a>) {
        let range = directive.range;
        match (directive.name.as_str(), &directive.arguments[..]) {
            ("define", [name, value @ ..]) => {
                self.read_define(range, *name, value.first().copied())
            }
            ("debug", _) => self.turn_on("parse.trace", range),
            ("locations", _) => self.turn_on("locations", range),
            ("pure-parser", _) => self.insert(Define::implied("api.pure", "", range)),
            ("error-verbose", _) => self.insert(Define::implied("parse.error", "verbose", range)),
            ("union", [name, _]) => {
                self.insert(Define::implied("api.value.union.name", name.text, name.range));
            }
            _ => {}
        }
    }

    fn read_define(&mut self, range: TextRange, name: Token<'a>, value: Option<Token<'a>>) {
        let mut define = Define {
            name: name.text,
            value: value.map_or("", inside),
            range,
            name_range: name.range,
            written_value: value,
        };
        if let Some((old, modern)) = RENAMED.into_iter().find(|(old, _)| *old == name.text) {
            self.found.push(deprecated(name.range, old, modern));
            define.name = modern;
        } else if name.text == "variant" && matches!(define.value, "" | "true") {
            self.found.push(deprecated(range, "%define variant", "%define api.value.type variant"));
            define = Define::implied("api.value.type", "variant", range);
        }
        self.insert(define);
    }

    fn turn_on(&mut self, name: &'a str, range: TextRange) {
        if !self.is_on(name) {
            self.insert(Define::implied(name, "", range));
        }
    }

    fn is_on(&self, name: &str) -> bool {
        self.defines.get(name).is_some_and(|it| it.value != "false")
    }

    fn insert(&mut self, define: Define<'a>) {
        let Some(earlier) = self.defines.insert(define.name, define) else { return };
        let name = code(define.name);
        let diagnostic = match earlier.value == define.value {
            true => doubtful(define.range, format!("{name} is already defined, with this value.")),
            false => {
                invalid(define.range, format!("{name} is already defined, with another value."))
            }
        };
        self.found.push(diagnostic.with_related(earlier.range, EARLIER));
    }

    fn fault(&self, define: &Define) -> Option<Diagnostic> {
        let name = code(define.name);
        let mut rows = VARIABLES.iter().filter(|it| it.name == define.name).peekable();
        let Some(skeleton) = self.target.skeleton else {
            // These are read before any skeleton is.
            return bad_value(define, rows.find(|it| it.name.starts_with("lr."))?);
        };
        if rows.peek().is_none() {
            let meant = nearest(define.name, VARIABLES.iter().map(|it| it.name));
            let unknown = invalid(define.name_range, format!("Bison has no variable {name}."));
            return Some(suggest(unknown, define.name_range, meant));
        }
        let Some(variable) = rows.find(|it| it.skeletons.contains(&skeleton)) else {
            let message = format!("Bison has no use for {name} in {}.", skeleton.parser());
            return Some(invalid(define.name_range, message));
        };
        match self.lacks(variable.prerequisite) {
            Some(cause) => {
                Some(invalid(define.name_range, format!("Bison has no use for {name} {cause}.")))
            }
            None => bad_value(define, variable),
        }
    }

    fn lacks(&self, prerequisite: Prerequisite) -> Option<&'static str> {
        match prerequisite {
            Prerequisite::Locations | Prerequisite::GeneratedLocations
                if !self.is_on("locations") =>
            {
                Some("without `%locations`")
            }
            Prerequisite::GeneratedLocations if self.defines.contains_key("api.location.type") => {
                Some("beside `api.location.type`")
            }
            Prerequisite::Lac
                if self.defines.get("parse.lac").is_none_or(|it| it.value == "none") =>
            {
                Some("without `%define parse.lac full`")
            }
            Prerequisite::Union
                if self.first("union").is_none() && !self.actions.host_code.tags_are_types =>
            {
                Some("without a union")
            }
            _ => None,
        }
    }

    fn first(&self, directive: &str) -> Option<TextRange> {
        named(self.directives, directive).next().map(|it| it.keyword.range)
    }

    /// What is right alone, and wrong beside something else.
    fn combinations(&mut self) {
        let Some(skeleton) = self.target.skeleton else { return };
        self.exclude("api.prefix", &[], "name-prefix");
        self.exclude("api.value.type", &[], "union");
        self.exclude("api.value.type", &["union"], "yacc");
        self.exclude("parse.error", &["custom", "detailed"], "token-table");
        if let Some(raw) = self.defines.get("api.token.raw") {
            self.found.extend(character_token(self.actions, raw.range));
        }
        if skeleton.is_cxx() {
            self.found.extend(self.defines.get("api.namespace").and_then(bad_namespace));
        }
        if skeleton.is_cxx()
            && self.is_on("api.token.constructor")
            && self.defines.get("api.value.type").is_none_or(|it| it.value != "variant")
        {
            let message = "`api.token.constructor` needs `%define api.value.type variant`.";
            self.found.push(invalid(self.defines["api.token.constructor"].range, message));
        }
    }

    /// With no `values`, the variable excludes the directive whatever its value is.
    fn exclude(&mut self, variable: &str, values: &[&str], directive: &str) {
        if let Some(define) = self.defines.get(variable)
            && (values.is_empty() || values.contains(&define.value))
            && let Some(other) = self.first(directive)
        {
            let written = code(&self.actions.text[define.range]);
            let message = format!("{written} cannot stand beside `%{directive}`.");
            self.found.push(invalid(define.range, message).with_related(other, "It is here."));
        }
    }
}

fn bad_value(define: &Define, variable: &Variable) -> Option<Diagnostic> {
    let name = code(define.name);
    let range = define.value_range();
    let rewrite = |advice: &str, modern: String| {
        let message = format!("Bison wants the value of {name} {advice}.");
        let edit = match define.written_value {
            Some(written) => TextEdit::replace(written.range, &modern),
            None => TextEdit::insert(range.end(), format!(" {modern}")),
        };
        Diagnostic::new(Code::DeprecatedSyntax, range, message)
            .with_fix(format!("Write the value {advice}"), [edit])
    };
    match variable.values {
        Values::CodeOr(_) | Values::Code if define.is_written_as(SyntaxKind::Code) => None,
        Values::Code => Some(rewrite("in braces", format!("{{{}}}", define.value))),
        Values::Boolean => not_among(define, &["true", "false", ""]),
        Values::CodeOr(keywords) | Values::Keywords(keywords) => {
            let is_bare = define.is_written_as(SyntaxKind::Word) || define.value == "lr(0)";
            let mut unknown = not_among(define, keywords);
            if let (Some(unknown), Values::CodeOr(_)) = (&mut unknown, variable.values) {
                unknown.message += " A type goes in braces.";
            }
            unknown.or_else(|| {
                (!is_bare).then(|| rewrite("without quotes or braces", define.value.to_owned()))
            })
        }
        Values::Name if !define.is_written_as(SyntaxKind::Word) => {
            Some(invalid(range, format!("{name} takes a name, without quotes or braces.")))
        }
        Values::File => {
            let is_none = define.is_written_as(SyntaxKind::Word) && define.value == "none";
            (!is_none && !define.is_written_as(SyntaxKind::String))
                .then(|| invalid(range, format!("{name} takes a file in quotes, or `none`.")))
        }
        Values::Name | Values::Any => None,
    }
}

fn not_among(define: &Define, keywords: &[&'static str]) -> Option<Diagnostic> {
    if keywords.contains(&define.value) {
        return None;
    }
    let words = || keywords.iter().copied().filter(|it| !it.is_empty());
    let message = format!(
        "The values of {} are {}.",
        code(define.name),
        list(words().map(code), keywords.len())
    );
    let meant = define.written_value.and_then(|_| nearest(define.value, words()));
    Some(suggest(invalid(define.value_range(), message), define.value_range(), meant))
}

fn bad_namespace(define: &Define) -> Option<Diagnostic> {
    let path = define.value.trim();
    let has_gap =
        path.strip_prefix("::").unwrap_or(path).split("::").any(|it| it.trim().is_empty());
    has_gap.then(|| invalid(define.value_range(), "This namespace lacks a name, or a part of one."))
}

/// Raw tokens have no numbers of their own, so no character can be one.
fn character_token(actions: SemanticActions, define: TextRange) -> Option<Diagnostic> {
    let declared =
        actions.source.declarations.iter().flat_map(|it| &it.mentions).map(|it| it.range);
    let used = actions.source.all_parts().iter().map(|it| it.core);
    let first = declared
        .chain(used)
        .filter(|&it| it.start() > define.start() && actions.text[it].starts_with('\''))
        .min_by_key(|it| it.start())?;
    let message = "Under `api.token.raw`, a character cannot be a token. Give it a name.";
    Some(invalid(first, message).with_related(define, "It is defined here."))
}
