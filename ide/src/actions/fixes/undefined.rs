//! For a name that has no rules: correct it, declare it, or give it a rule.

use grammar_analysis::TerminalId;
use grammar_syntax::{TextSize, line_end};

use super::Fix;
use crate::diagnostics::spelling;
use crate::edit::TextEdit;
use crate::lower::Origin;
use crate::rewrite::ebnf::Style;
use crate::rewrite::layout::Layouts;
use crate::rewrite::{declarations, names};
use crate::view::GrammarView;

pub(super) fn fixes(view: GrammarView, symbol: TerminalId) -> Vec<Fix> {
    let source = view.source.symbol(symbol);
    let name = view.spell(symbol);
    let quoted = view.quoted(symbol);
    let uses = || view.source.all_parts().iter().filter(|part| part.symbol == Some(symbol.into()));
    let replace_by =
        |text: String| uses().map(move |part| TextEdit::replace(part.core, text.clone()));
    let mut fixes = Vec::from_iter(spelling::intended(view, symbol).map(|intended| {
        Fix::new(
            "correct-spelling",
            format!("Change {quoted} to {}", view.quoted(intended)),
            replace_by(view.spell(intended).to_owned()),
        )
    }));
    if let Some(rule) = source.first_use.and_then(|range| view.source.rule_at(range.start())) {
        let layouts = Layouts::new(view);
        let layout = layouts.of(rule);
        let end = line_end(view.text, rule.range.end().into());
        let rest = view.text[rule.range.end().into()..end].trim();
        let is_comment = rest.is_empty()
            || rest.starts_with("//")
            || rest.starts_with("/*") && rest.ends_with("*/");
        let at = if is_comment { TextSize::new(end as u32) } else { rule.range.end() };
        let edit = TextEdit::insert(
            at,
            layout.separator.clone() + &layout.rule(name, [(layouts.empty, "")]),
        );
        fixes.push(Fix::new("create-rule", format!("Create a rule for {quoted}"), [edit]));
    }
    if source.origin != Origin::Undefined {
        // A first `%token` would make every other terminal undefined.
        fixes.push(Fix::new(
            "declare-token",
            format!("Quote {quoted} as a terminal"),
            replace_by(match Style::of(view) {
                Some(style) => style.string(name).text,
                None => names::native_terminal(name, false, true),
            }),
        ));
    } else if !name.starts_with('<') {
        let edit = declarations::add(view, &format!("%token {name}"), |it| it.name == "token");
        fixes.push(Fix::new("declare-token", format!("Declare {quoted} as a token"), [edit]));
    }
    fixes
}
