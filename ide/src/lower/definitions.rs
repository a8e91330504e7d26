//! Lowers the top level of a native file, and hands each definition to its kind.

mod normal_form;
mod pasted;

use grammar_syntax::native::{Statement, statement};
use grammar_syntax::{Node, SyntaxKind, TextRange};
use rustc_hash::FxHashMap;

use super::native::{Defaults, grammar};
use super::{Document, Heading};
use crate::machines::{finite, logic, omega, process, pushdown, regex};
use crate::wording::code;
use crate::{Code, Diagnostic, ParserClass};

pub(super) fn lower(text: &str, root: Node, document: &mut Document) {
    let first_rule = root.nodes().find(|node| node.kind() == SyntaxKind::Rule);
    let anchor =
        first_rule.and_then(|rule| rule.tokens().next()).map(|name| name.range).unwrap_or_default();
    grammar(
        root,
        Heading { name: None, anchor, range: root.range() },
        &Defaults::default(),
        document,
    );

    let mut defaults = Defaults::default();
    for node in root.nodes() {
        let mut tokens = node.tokens();
        let Some(keyword) = tokens.next() else { continue };
        document.foreign.extend(
            matches!(node.kind(), SyntaxKind::Block | SyntaxKind::Statement).then(|| node.range()),
        );
        match (node.kind(), keyword.text) {
            (SyntaxKind::Declaration, "%compact") => defaults.is_compact = true,
            (SyntaxKind::Declaration, "%parser") => {
                defaults
                    .classes
                    .get_or_insert_default()
                    .extend(tokens.filter_map(|it| it.text.parse::<ParserClass>().ok()));
            }
            (SyntaxKind::Statement, "assert" | "let" | "import") => {
                let (rest, start) = tokens
                    .next()
                    .map_or(("", keyword.range.end()), |it| (it.text, it.range.start()));
                match statement(keyword.text, rest, start) {
                    Ok(statement) => document.statements.push((node.range(), statement)),
                    Err(error) => document.problems.push((&error).into()),
                }
            }
            (SyntaxKind::Statement, "mso") => logic::lower(text, node, document),
            (SyntaxKind::Block | SyntaxKind::Statement, kind) => {
                let name =
                    tokens.next().filter(|token| token.kind == SyntaxKind::Word).unwrap_or(keyword);
                let heading = Heading {
                    name: Some(name.text.into()),
                    anchor: name.range,
                    range: node.range(),
                };
                match kind {
                    "grammar" => grammar(node, heading, &defaults, document),
                    "dfa" | "nfa" => finite::lower(node, kind, heading, document),
                    "pda" => pushdown::lower(node, kind, heading, document),
                    "buchi" | "muller" => omega::lower(node, kind, heading, document),
                    "lts" | "bpa" | "bpp" => process::lower(node, kind, heading, document),
                    _ => {
                        if let Some(pattern) = tokens.find(|it| it.kind == SyntaxKind::Text) {
                            regex::lower(pattern, heading, document);
                        }
                    }
                }
            }
            _ => {}
        }
    }
    report_namesakes(document);
    pasted::check(text, root, &mut document.problems);
    let warning = normal_form::check(root, document);
    document.problems.extend(warning);
}

fn report_namesakes(document: &mut Document) {
    let written = document.headings().filter_map(|it| Some((it.anchor, it.name.as_deref()?)));
    let bound = document.statements.iter().filter_map(|it| match &it.1 {
        Statement::Let(name, _) | Statement::Import { name, .. } => Some((name.range, &*name.text)),
        Statement::Assert(_) => None,
    });
    let mut names = written.chain(bound).collect::<Vec<(TextRange, _)>>();
    let mut latest = FxHashMap::default();
    names.sort_by_key(|it| it.0.start());
    let problems = names.into_iter().filter_map(|(range, name)| {
        let earlier = latest.insert(name, range)?;
        let message = format!("{} is already defined.", code(name));
        Some(
            Diagnostic::new(Code::InvalidDeclaration, range, message)
                .with_related(earlier, "It is defined here."),
        )
    });
    let problems: Vec<_> = problems.collect();
    document.problems.extend(problems);
}
