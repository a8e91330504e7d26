//! Templates for rules, and the places where one can stand.

use grammar_syntax::{Node, SyntaxKind, TextRange};

use crate::snippet::{Snippet, has_room, indentation};

const RULES: [Snippet; 2] = [
    Snippet {
        label: "list",
        description: "A rule for a list",
        body: "${1:items}: ${2:item}\n  | $1 ${3:','} $2\n  ;",
    },
    Snippet {
        label: "optional",
        description: "A rule for an optional part",
        body: "opt_${1:item}: %empty\n  | $1\n  ;",
    },
];

pub(crate) fn at(text: &str, root: Node, typed: TextRange) -> Vec<Snippet> {
    if has_room(text, typed) && can_start_rule(text, root, typed) {
        RULES.into()
    } else {
        Vec::new()
    }
}

/// Among the rules, at the start of a line after a finished one. Semicolons are optional, so a line
/// that is not indented counts too, unless it has to begin an alternative.
fn can_start_rule(text: &str, root: Node, typed: TextRange) -> bool {
    let Some(indentation) = indentation(text, typed) else { return false };
    let mut separators = 0;
    let mut previous = None;
    root.for_each_token(&mut |token| {
        if token.range.end() <= typed.start() && !token.kind.is_trivia() {
            separators += usize::from(token.kind == SyntaxKind::Separator);
            previous = Some(token.kind);
        }
    });
    match previous {
        _ if separators != 1 => false,
        Some(SyntaxKind::Semicolon | SyntaxKind::Separator) => true,
        Some(SyntaxKind::Arrow | SyntaxKind::Bar) => false,
        _ => indentation.is_empty(),
    }
}
