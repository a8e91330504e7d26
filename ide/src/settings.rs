//! What the user can choose, from the editor, a `sentential.toml` or a comment.

use grammar_analysis::ParserClass;
use grammar_syntax::ebnf::Notation;
use grammar_syntax::{SyntaxKind, line_start};
use salsa::Database;

use crate::db::{self, SourceFile};
use crate::edit::next_line;
use crate::{Code, Diagnostic, Severity};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// For a grammar without `%parser`. A Yacc file gets them beside its `lr.type`.
    pub classes: Vec<ParserClass>,
    /// The lookahead of the sets in hovers, where it is more than that of the classes.
    pub k: usize,
    /// `None` turns a code off. The last entry for a code counts.
    pub severities: Vec<(Code, Option<Severity>)>,
    /// For BNF and EBNF, in place of the one that is detected.
    pub notation: Option<Notation>,
    pub hides_nullable_hints: bool,
    pub hides_first_hints: bool,
    pub hides_reference_hints: bool,
    pub hides_lenses: bool,
}

const SILENCER: &str = "sentential: allow";

/// Applies the severities, and drops what a comment allows on its own line or the next.
pub(crate) fn filter(
    db: &dyn Database,
    file: SourceFile,
    mut found: Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let text = file.text(db);
    let mut allowed = Vec::new();
    if memchr::memmem::find(text.as_bytes(), SILENCER.as_bytes()).is_some() {
        db::parse(db, file).root().for_each_token(&mut |token| {
            let Some((_, codes)) =
                token.text.split_once(SILENCER).filter(|_| token.kind == SyntaxKind::Comment)
            else {
                return;
            };
            let start = line_start(text, token.range.start().into());
            let end = next_line(text, token.range.end().into());
            let is_alone = text[start..token.range.start().into()].trim().is_empty();
            let lines = start..if is_alone { next_line(text, end) } else { end };
            allowed.extend(
                codes
                    .split(|it: char| !it.is_alphanumeric() && it != '-')
                    .map(|code| (code, lines.clone())),
            );
        });
    }
    found.retain_mut(|diagnostic| {
        let chosen =
            file.settings(db).severities.iter().rfind(|it| it.0 == diagnostic.code).map(|it| it.1);
        diagnostic.severity = chosen.flatten().unwrap_or(diagnostic.severity);
        chosen != Some(None)
            && !allowed.iter().any(|(code, lines)| {
                *code == diagnostic.code.name()
                    && lines.contains(&usize::from(diagnostic.range.start()))
            })
    });
    found
}
