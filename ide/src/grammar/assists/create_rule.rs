//! Adds an empty rule for an undefined name, after the rule that first uses it.
//!
//! ```text
//! <list> -> $0<item> | <list> , <item>
//! ```
//!
//! becomes
//!
//! ```text
//! <list> -> <item> | <list> , <item>
//! <item> -> ε
//! ```

use grammar_syntax::{TextSize, line_end};
use model::diagnostic::{Culprit, Diagnostic, Fix};
use model::edit::TextEdit;
use salsa::Database;

use crate::assist::QuickFix;
use crate::db::SourceFile;
use crate::grammar::rewrite::layout::Layouts;
use crate::grammar::view;

pub(crate) const ASSIST: QuickFix = QuickFix { name: "create-rule", is_command: true, fixes };

fn fixes(db: &dyn Database, file: SourceFile, diagnostic: &Diagnostic) -> Vec<Fix> {
    let Some(Culprit::UndefinedSymbol { grammar, symbol }) = diagnostic.culprit else {
        return Vec::new();
    };
    let view = view::grammar(db, file, grammar);
    let first_use = view.source.in_own_file(view.source.symbol(symbol).first_use);
    let Some(rule) = first_use.and_then(|range| view.source.rule_at(range.start())) else {
        return Vec::new();
    };
    let line_end = line_end(view.text, rule.range.end().into());
    let rest = view.text[rule.range.end().into()..line_end].trim();
    let is_comment =
        rest.is_empty() || rest.starts_with("//") || rest.starts_with("/*") && rest.ends_with("*/");
    let at = if is_comment { TextSize::new(line_end as u32) } else { rule.range.end() };
    let layouts = Layouts::new(view);
    let layout = layouts.of(rule);
    let text = layout.separator.clone() + &layout.rule(view.spell(symbol), [(layouts.empty, "")]);
    vec![Fix::new(
        format!("Create a rule for {}", view.quoted(symbol)),
        [TextEdit::insert(at, text)],
    )]
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::ASSIST;
    use crate::testing::{check_action, check_not_offered_by};

    #[test]
    fn a_defined_name_needs_none() {
        check_not_offered_by(&ASSIST, "<list> -> $0<item>\n<item> -> x");
    }

    #[test]
    fn a_new_rule_ends_as_the_others_do() {
        check_action(
            "Create a rule",
            "a = $0<b>, 'x' ;\n",
            expect![[r#"
            Create a rule for `<b>`
            a = <b>, 'x' ;
            <b> = ;
        "#]],
        );
    }
}
