//! `é` can be saved as one character or as two. Grammars take both for one name. Other definitions
//! compare text as it is saved, so there the rarer form gets a warning and a fix.

use grammar_syntax::native::Statement;
use grammar_syntax::{Node, TextRange, TextSize, Token};

use crate::diagnostic::{Code, Diagnostic};
use crate::document::{Document, WrittenStatement};
use crate::edit::TextEdit;
use crate::unicode::normal;
use crate::wording::code;

pub(super) fn check(root: Node, document: &Document) -> Option<Diagnostic> {
    let mut edits = Vec::new();
    let mut visit = |token| edits.extend(composed(token));
    for definition in root.definitions() {
        if definition.keyword.text == "grammar" {
            definition.node.tokens().for_each(&mut visit);
        } else {
            definition.node.for_each_token(&mut visit);
        }
    }
    // A file system may tell the two forms apart.
    for WrittenStatement { statement, .. } in &document.statements {
        if let Statement::Import { path, .. } = statement {
            edits.retain(|it| !path.range.contains_range(it.range));
        }
    }
    let first = edits.first()?;
    let message = format!(
        "{} is not saved in Unicode's normal form C, so it may not match text that looks the same.",
        code(&first.text)
    );
    let warning = Diagnostic::new(Code::PastedText, first.range, message);
    Some(warning.with_fix("Write all such text in normal form C", edits))
}

/// An edit for each word of `token` that is not in the normal form.
fn composed(token: Token<'_>) -> impl Iterator<Item = TextEdit> {
    let text = if token.kind.is_trivia() || token.text.is_ascii() { "" } else { token.text };
    let mut start = token.range.start();
    text.split(|it: char| it.is_ascii() && !it.is_ascii_alphanumeric()).filter_map(move |word| {
        let range = TextRange::at(start, TextSize::of(word));
        let new = normal(word);
        start = range.end() + TextSize::of(' ');
        (new != word).then(|| TextEdit::replace(range, new))
    })
}
