//! Regular expressions: `regex` statements.

use std::sync::Arc;

use grammar_syntax::ast;
use grammar_syntax::native::regex::Purpose;

use super::form::Form;
use crate::document::Document;
use crate::machines::Lowered;
use crate::outline::{Heading, Outline};
use crate::pattern::read;
use crate::snippet::Snippet;

pub(super) const FORMS: &[Form] = &[Form {
    snippet: Snippet {
        label: "regex",
        description: "A regular expression",
        body: "regex ${1:R} = ${2:(a|b)*}",
    },
    lower,
    drawn_as: None,
}];

fn lower(statement: ast::Definition, heading: Heading, document: &mut Document) {
    let Some(pattern) = statement.text() else { return };
    let (regex, source) = read(pattern, Purpose::Language, &mut document.problems);
    let outline = Outline { heading, ..Outline::default() };
    document.machines.push(Lowered { model: Arc::new(regex), outline, source });
}
