//! What our reader lets pass, so that the rest is analysed, and Bison's does not.

use grammar_syntax::SyntaxKind::{self, Angled, Number, Quoted, Word};
use grammar_syntax::yacc::{DIRECTIVES, canonical_directive};
use grammar_syntax::{Node, TextRange, TextSize, Token};

use super::annotations::keyword;
use super::directive::WrittenDirective;
use super::{nearest, suggest, syntax_error};
use crate::actions::SemanticActions;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::edit::TextEdit;
use crate::grammar::source_map::{Part, PartKind};
use crate::wording::{code, count};

/// Only these may also stand after the first `%%`.
const AMONG_RULES: [&str; 14] = [
    "code",
    "default-prec",
    "destructor",
    "left",
    "no-default-prec",
    "nonassoc",
    "nterm",
    "precedence",
    "printer",
    "right",
    "start",
    "token",
    "type",
    "union",
];

/// Bison still reads these with underscores, and warns.
pub(super) const ONCE_WITH_UNDERSCORES: [&str; 9] = [
    "default-prec",
    "error-verbose",
    "expect-rr",
    "fixed-output-files",
    "name-prefix",
    "no-default-prec",
    "no-lines",
    "pure-parser",
    "token-table",
];

pub(super) fn unknown_directives(
    actions: SemanticActions,
    directives: &[WrittenDirective],
    found: &mut Vec<Diagnostic>,
) {
    if let Some(foreign) = actions.host_code.foreign {
        let message = format!(
            "This is {}. Sentential does not know its directives, and checked only its rules, as if they were Bison's.",
            foreign.format
        );
        return found.push(Diagnostic::new(Code::UnsupportedFeature, foreign.range, message));
    }
    let annotations =
        actions.source.all_parts().iter().filter(|it| it.kind == PartKind::Annotation);
    let in_rules = annotations.map(|it| keyword(actions, it)).filter(|it| !it.is_empty());
    for range in directives.iter().map(|it| it.keyword.range).chain(in_rules) {
        let written = &actions.text[range];
        let name = canonical_directive(written);
        let is_known = DIRECTIVES.contains(&&*name);
        let is_misspelt = actions.host_code.has_usual_generator()
            && written.contains('_')
            && !ONCE_WITH_UNDERSCORES.contains(&&*name);
        if is_known && !is_misspelt {
            continue;
        }
        let meant = nearest(&name, DIRECTIVES.iter().copied()).map(|it| format!("%{it}"));
        let message = format!("Bison 3.8 has no directive {}.", code(written));
        let severity = if actions.host_code.has_usual_generator() {
            Severity::Error
        } else {
            Severity::Warning
        };
        found.push(
            suggest(syntax_error(range, message), range, meant.as_deref()).with_severity(severity),
        );
    }
}

pub(super) fn check(
    actions: SemanticActions,
    root: Node,
    directives: &[WrittenDirective],
    found: &mut Vec<Diagnostic>,
) {
    for directive in directives.iter().filter(|it| DIRECTIVES.contains(&&*it.name)) {
        found.extend(misplaced(directive));
        found.extend(bad_argument(directive));
    }
    strays_among_rules(root, found);
    found.extend(old_actions(actions));
}

fn misplaced(directive: &WrittenDirective) -> Option<Diagnostic> {
    let keyword = code(directive.keyword.text);
    if !directive.is_among_rules {
        return None;
    }
    if !AMONG_RULES.contains(&&*directive.name) {
        let message = format!("{keyword} belongs before the first `%%`.");
        return Some(syntax_error(directive.keyword.range, message));
    }
    let message = format!("Among the rules, {keyword} must end with `;`.");
    let fix = TextEdit::insert(directive.range.end(), ";");
    (!directive.has_semicolon)
        .then(|| syntax_error(directive.keyword.range, message).with_fix("Add `;`", [fix]))
}

/// The first argument that stands where Bison's grammar has no place for it.
fn bad_argument(directive: &WrittenDirective) -> Option<Diagnostic> {
    let arguments = &directive.arguments;
    arguments.iter().enumerate().find_map(|(at, &argument)| {
        let next = arguments.get(at + 1).map(|it| it.kind);
        let message = objection(&directive.name, &arguments[..at], argument, next)?;
        Some(syntax_error(argument.range, message))
    })
}

fn objection(
    directive: &str,
    before: &[Token],
    argument: Token,
    next: Option<SyntaxKind>,
) -> Option<&'static str> {
    let is_name = |token: &Token| matches!(token.kind, Word | Quoted);
    let follows_name = before.last().is_some_and(is_name);
    let can_be_alias = before.iter().rfind(|it| it.kind != Number).is_some_and(is_name);
    Some(match (argument.kind, directive) {
        (Angled, "destructor" | "printer") => return None,
        (Angled, "start") => "`%start` takes no type. Give it with `%type`.",
        (Angled, _) if matches!(argument.text, "<*>" | "<>") => {
            "`<*>` and `<>` are only for `%destructor` and `%printer`."
        }
        (Angled, _) if matches!(next, None | Some(Angled)) => "A type needs a symbol after it.",
        (Number, "define") => "A number as a value needs braces, as in `{1}`.",
        (Number, "expect" | "expect-rr") => return None,
        (Number, _) if !follows_name => "A token's number comes right after its name.",
        (SyntaxKind::String, "token") if !can_be_alias => {
            "In `%token`, a string is the one alias of the name before it."
        }
        (SyntaxKind::String, "token") => return None,
        (SyntaxKind::String, _) if argument.text.starts_with('_') => {
            "Only an alias in `%token` can be marked for translation."
        }
        (SyntaxKind::Equals, "language" | "require" | "skeleton") => {
            "The string comes without `=`."
        }
        _ => return None,
    })
}

fn strays_among_rules(root: Node, found: &mut Vec<Diagnostic>) {
    let mut previous = SyntaxKind::Separator;
    for element in root.elements().skip_while(|it| it.kind() != SyntaxKind::Separator) {
        let range = element.range();
        match (previous, element.kind()) {
            (_, SyntaxKind::Prologue) => found.push(syntax_error(
                TextRange::at(range.start(), TextSize::of("%{")),
                "`%{ … %}` belongs before the first `%%`. Among the rules, write `%code { … };`.",
            )),
            (SyntaxKind::Separator | SyntaxKind::Semicolon, SyntaxKind::Semicolon) => {
                found.push(syntax_error(range, "This `;` ends no rule."));
            }
            _ => {}
        }
        previous = element.kind();
    }
}

/// One message stands for all, since a file that has one such action has hundreds.
fn old_actions(actions: SemanticActions) -> Option<Diagnostic> {
    let is_old = |part: &&Part| part.is_code() && actions.text[part.range].starts_with('=');
    let old_style: Vec<_> = actions.source.all_parts().iter().filter(is_old).collect();
    let sign = TextRange::at(old_style.first()?.range.start(), TextSize::of('='));
    let message = format!(
        "`=` before an action is the syntax of the first Yacc, which Bison does not read. \
         The file has {}. Write each in braces, without `=`.",
        count(old_style.len(), "such action")
    );
    let edits = old_style.iter().flat_map(|action| {
        let before_code = TextRange::new(action.range.start(), action.core.start());
        // Blanks after the sign may align the action, or hold a comment.
        let kept = &actions.text[before_code][1..];
        let kept = if kept == " " { "" } else { kept };
        match actions.text[action.core].starts_with('{') {
            true => vec![TextEdit::replace(before_code, kept)],
            false => vec![
                TextEdit::replace(before_code, format!("{kept}{{ ")),
                TextEdit::insert(action.core.end(), " }"),
            ],
        }
    });
    Some(syntax_error(sign, message).with_fix("Write the actions in braces", edits))
}
