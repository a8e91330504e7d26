//! What stands in an alternative besides its symbols: `%empty`, labels, types and GLR's directives.

use grammar_analysis::ProductionId;
use grammar_syntax::yacc::{canonical_directive, number_value};
use grammar_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::{EARLIER, deprecated, doubtful, invalid, literals, syntax_error};
use crate::actions::SemanticActions;
use crate::diagnostic::{Code, Diagnostic};
use crate::edit::TextEdit;
use crate::grammar::source_map::{Part, PartKind};
use crate::wording::code;

pub(super) fn check(actions: SemanticActions, found: &mut Vec<Diagnostic>) {
    let mut mergers = FxHashMap::default();
    for production in actions.alternatives() {
        let parts = actions.source.parts(production);
        for (at, part) in parts.iter().enumerate() {
            match part.kind {
                PartKind::Empty => found.extend(repeated(actions, &parts[..at], part)),
                PartKind::Annotation => {
                    found.extend(annotation(actions, &parts[..at], part));
                    found.extend(merged_types(actions, production, part, &mut mergers));
                }
                _ if part.range != part.core => found.extend(decoration(actions, part)),
                _ => {}
            }
        }
    }
    for rule in &actions.source.rules {
        let name = &actions.text[rule.name];
        if actions.left_label(rule.alternatives[0]) == Some(name) {
            found.extend(rule.label.map(|label| needless_label(label, name)));
        }
    }
    missing_empty(actions, found);
}

/// The directive with which `part` begins. It is empty for text that could not be read.
pub(super) fn keyword(actions: SemanticActions, part: &Part) -> TextRange {
    let is_in_name = |it: char| it.is_ascii_alphanumeric() || "_-.".contains(it);
    let after_sign = actions.text[part.range].strip_prefix('%');
    let name = after_sign.and_then(|it| it.split(|it| !is_in_name(it)).next());
    let length = name.map_or(TextSize::new(0), |it| TextSize::of('%') + TextSize::of(it));
    TextRange::at(part.range.start(), length)
}

fn argument(actions: SemanticActions, part: &Part) -> TextRange {
    let after = &actions.text[TextRange::new(keyword(actions, part).end(), part.range.end())];
    let argument = after.rsplit("*/").next().unwrap_or(after).trim_start();
    TextRange::new(part.range.end() - TextSize::of(argument), part.range.end())
}

fn repeated(actions: SemanticActions, before: &[Part], part: &Part) -> Option<Diagnostic> {
    let name = &actions.text[keyword(actions, part)];
    let earlier = before
        .iter()
        .find(|it| it.kind == part.kind && actions.text[keyword(actions, it)] == *name)?;
    let message = format!("An alternative can have only one {}.", code(name));
    Some(invalid(part.range, message).with_related(earlier.range, EARLIER))
}

fn annotation(actions: SemanticActions, before: &[Part], part: &Part) -> Option<Diagnostic> {
    let keyword = keyword(actions, part);
    let written = &actions.text[keyword];
    let argument = argument(actions, part);
    let is_glr = actions.host_code.is_glr;
    let error = match canonical_directive(written).as_str() {
        "dprec" if number_value(&actions.text[argument]) == Some(0) => {
            Some(invalid(argument, "The numbers of `%dprec` begin at 1."))
        }
        "dprec" => repeated(actions, before, part).or_else(|| literals::number(actions, argument)),
        "merge" => repeated(actions, before, part).filter(|_| is_glr),
        "expect-rr" if written.contains('_') => Some(deprecated(keyword, written, "%expect-rr")),
        "expect-rr" => None,
        _ => return None,
    };
    let message =
        format!("Bison ignores {} in an alternative without `%glr-parser`.", code(written));
    error.or_else(|| (!is_glr).then(|| doubtful(part.range, message)))
}

/// The first `%merge` that names a function in a rule with a type.
#[derive(Clone, Copy)]
struct FirstMerge<'a> {
    tag: &'a str,
    range: TextRange,
}

/// A merging function has one result, so all the rules that name it must have one type.
fn merged_types<'a>(
    actions: SemanticActions<'a>,
    production: ProductionId,
    part: &Part,
    mergers: &mut FxHashMap<&'a str, FirstMerge<'a>>,
) -> Option<Diagnostic> {
    if !actions.host_code.is_glr || actions.text[keyword(actions, part)] != *"%merge" {
        return None;
    }
    let function = &actions.text[argument(actions, part)];
    let tag = actions.tag(actions.grammar[production].lhs);
    let Some(&FirstMerge { tag: earlier_tag, range: earlier }) = mergers.get(function) else {
        mergers.extend(tag.map(|tag| (function, FirstMerge { tag, range: part.range })));
        return None;
    };
    let message = format!(
        "{} already merges values of type {}, and this rule has {}.",
        code(function),
        code(earlier_tag),
        tag.map_or("none".to_owned(), code)
    );
    (tag != Some(earlier_tag)).then(|| invalid(part.range, message).with_related(earlier, EARLIER))
}

/// The label after a symbol or an action, and the type before an action.
fn decoration(actions: SemanticActions, part: &Part) -> Option<Diagnostic> {
    let written = &actions.text[part.range];
    let core = &actions.text[part.core];
    let tag = TextRange::new(part.range.start(), part.core.start());
    match part.kind {
        PartKind::Symbol if actions.label(part) == Some(core) => {
            Some(needless_label(part.range, core))
        }
        _ if written.starts_with("<>") || written.starts_with("<*>") => {
            Some(syntax_error(tag, "`<*>` and `<>` are only for `%destructor` and `%printer`."))
        }
        PartKind::Action if written.starts_with('<') => Some(doubtful(
            tag,
            "Only a mid-rule action can have a type. The last action has that of its rule.",
        )),
        _ => None,
    }
}

fn needless_label(range: TextRange, name: &str) -> Diagnostic {
    doubtful(range, format!("{} is labelled with its own name, which Bison ignores.", code(name)))
}

/// One `%empty` turns Bison's warning on for the whole file.
fn missing_empty(actions: SemanticActions, found: &mut Vec<Diagnostic>) {
    if actions.source.all_parts().iter().all(|it| it.kind != PartKind::Empty) {
        return;
    }
    for production in actions.alternatives() {
        if actions.grammar[production].rhs.is_empty()
            && actions.source.part(production, PartKind::Empty).is_none()
        {
            let opener = actions.source.alternatives[production].opener;
            let message = "This empty alternative lacks the `%empty` that the file has elsewhere.";
            let fix = TextEdit::insert(opener.end(), " %empty");
            found.push(
                Diagnostic::new(Code::MissingEmpty, opener, message)
                    .with_fix("Add `%empty`", [fix]),
            );
        }
    }
}
