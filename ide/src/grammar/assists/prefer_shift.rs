//! Declares the shift that the parser makes anyway, so that the conflict is no longer reported.
//!
//! ```text
//! %token IF ELSE
//! %%
//! s: $0IF s | IF s ELSE s | 'x' ;
//! ```
//!
//! becomes
//!
//! ```text
//! %token IF ELSE
//! %nonassoc LOWER_THAN_ELSE
//! %nonassoc ELSE
//! %%
//! s: IF s %prec LOWER_THAN_ELSE | IF s ELSE s | 'x' ;
//! ```

use grammar_analysis::END;
use grammar_analysis::lr::{Cause, ConflictGroup, ConflictKind};
use model::diagnostic::{Diagnostic, Fix};
use model::edit::TextEdit;
use model::grammar::source_map::{Directive, PartKind};
use model::print::fresh_names;
use salsa::Database;

use crate::assist::QuickFix;
use crate::db::SourceFile;
use crate::grammar::refactoring::conflict_fix::{Fixable, spell_all, verify};
use crate::grammar::rewrite::declarations;
use crate::grammar::view::GrammarView;

pub(crate) const ASSIST: QuickFix = QuickFix { name: "prefer-shift", is_command: false, fixes };

fn fixes(db: &dyn Database, file: SourceFile, diagnostic: &Diagnostic) -> Vec<Fix> {
    let Some(Fixable { view, parser, group }) = Fixable::of(db, file, diagnostic) else {
        return Vec::new();
    };
    if group.kind == ConflictKind::ReduceReduce
        || matches!(group.cause, Cause::NoPrecedence | Cause::NoAssociativity)
    {
        return Vec::new();
    }
    Vec::from_iter(prefer_shift(view, group).and_then(|fix| verify(view, parser, group, fix, true)))
}

/// Says in the file what the parser does anyway, by ranking the alternative below its tokens.
fn prefer_shift(view: GrammarView, group: &ConflictGroup) -> Option<Fix> {
    let production = group.at_fault;
    let tokens = group.tokens();
    if tokens.contains(&END)
        || view.source.alternatives[production].parent.is_some()
        || view.source.part(production, PartKind::Prec).is_some()
    {
        return None;
    }
    let base =
        format!("LOWER_THAN_{}", fresh_names::token_word(view.grammar, tokens[0]).to_uppercase());
    let name = (1..)
        .map(|it| if it == 1 { base.clone() } else { format!("{base}_{it}") })
        .find(|it| !view.text.contains(it))?;
    // Yacc has no `%precedence`, so it is used only where the file already needs Bison.
    let is_modern = view.source.host_code.as_ref().is_none_or(|code| code.goes_beyond_posix);
    let directive = if is_modern { "%precedence" } else { "%nonassoc" };
    let lacking: Vec<_> = tokens
        .iter()
        .copied()
        .filter(|&it| view.grammar.terminals[it].precedence.is_none())
        .collect();
    let mut lines = format!("{directive} {name}");
    if !lacking.is_empty() {
        lines += &format!("\n{directive} {}", spell_all(view, &lacking));
    }
    let declaration = match declarations::leading(view).find(|it| it.gives_precedence()) {
        Some(lowest) => declarations::add_before(view, &lines, lowest.range.start()),
        None => declarations::add(view, &lines, |it| it.directive == Directive::Token),
    };
    let last = view.source.parts(production).iter().rfind(|it| it.kind != PartKind::Action);
    let at = last.map_or(view.source.alternatives[production].opener.end(), |it| it.range.end());
    let title = format!("Add `%prec` so that shifting {} is declared", view.tokens(&tokens));
    Some(Fix::new(title, [declaration, TextEdit::insert(at, format!(" %prec {name}"))]))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::ASSIST;
    use crate::testing::{check_action, check_not_offered_by};

    #[test]
    fn it_must_not_shut_an_alternative_out() {
        check_not_offered_by(&ASSIST, "%%\ns: a 'x' 'y' | 'a' 'x' 'z' ;\na: $0'a' ;");
    }

    #[test]
    fn a_dangling_else_gets_prec_and_expect_follows() {
        check_action(
            "Add `%prec`",
            "%token IF ELSE\n%expect 1\n%%\ns: $0IF s { f(); }\n | IF s ELSE s\n | ;",
            expect![[r#"
            Add `%prec` so that shifting `ELSE` is declared
            %token IF ELSE
            %nonassoc LOWER_THAN_ELSE
            %nonassoc ELSE
            %expect 0
            %%
            s: IF s %prec LOWER_THAN_ELSE { f(); }
             | IF s ELSE s
             | ;
        "#]],
        );
    }
}
