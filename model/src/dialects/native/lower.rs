//! Lowers the top level of a native file, and hands each definition to its kind.

use grammar_syntax::Parse;
use grammar_syntax::ast::{Definition, Item};
use grammar_syntax::native::statement;
use rustc_hash::FxHashMap;

use super::grammar::{self, Defaults};
use super::{normal_form, pasted};
use crate::diagnostic::{Code, Diagnostic};
use crate::document::{Document, WrittenStatement};
use crate::kinds;
use crate::outline::Heading;
use crate::wording::code;

pub(crate) fn lower(text: &str, parse: &Parse, document: &mut Document) {
    let root = parse.root();
    let first_name = root.rules().next().and_then(|rule| rule.name());
    let anchor = first_name.map(|name| name.range).unwrap_or_default();
    let bare = Heading { name: None, anchor, range: root.range() };
    grammar::lower(root, bare, &Defaults::default(), document);
    let mut defaults = Defaults::default();
    for item in root.items() {
        match item {
            Item::Declaration(declaration) => defaults.take(declaration),
            Item::Definition(definition) => {
                document.definition_ranges.push(definition.node.range());
                match definition.keyword.text {
                    "assert" | "let" | "import" => lower_statement(definition, document),
                    "grammar" => {
                        grammar::lower(definition.node, heading(definition), &defaults, document)
                    }
                    _ => {}
                }
            }
            Item::Rule(_) | Item::Transition(_) => {}
        }
    }
    for forms in kinds::ALL {
        for definition in root.definitions() {
            if let Some(form) = forms.iter().find(|form| form.keyword() == definition.keyword.text)
            {
                (form.lower)(definition, heading(definition), document);
            }
        }
    }
    report_duplicate_names(document);
    pasted::check(text, root, &mut document.problems);
    let warning = normal_form::check(root, document);
    document.problems.extend(warning);
}

fn heading(definition: Definition) -> Heading {
    let name = definition.name().unwrap_or(definition.keyword);
    Heading { name: Some(name.text.into()), anchor: name.range, range: definition.node.range() }
}

fn lower_statement(definition: Definition, document: &mut Document) {
    let keyword = definition.keyword;
    let rest = definition.text();
    let start = rest.map_or(keyword.range.end(), |rest| rest.range.start());
    match statement(keyword.text, rest.map_or("", |rest| rest.text), start) {
        Ok(statement) => {
            document.statements.push(WrittenStatement { range: definition.node.range(), statement })
        }
        Err(error) => document.problems.push((&error).into()),
    }
}

fn report_duplicate_names(document: &mut Document) {
    let written = document.headings().filter_map(|it| Some((it.anchor, it.name.as_deref()?)));
    let bound = document.bound_names().map(|name| (name.range, &*name.text));
    let mut names: Vec<_> = written.chain(bound).collect();
    names.sort_by_key(|(range, _)| range.start());
    let mut latest = FxHashMap::default();
    let mut problems = Vec::new();
    for (range, name) in names {
        if let Some(earlier) = latest.insert(name, range) {
            let message = format!("{} is already defined.", code(name));
            let problem = Diagnostic::new(Code::InvalidDeclaration, range, message);
            problems.push(problem.with_related(earlier, "It is defined here."));
        }
    }
    document.problems.extend(problems);
}
