//! Inlay hints and code lenses.

use grammar_analysis::classes::Parser;
use grammar_syntax::{TextRange, TextSize};
use model::actions::references::Target;
use model::wording::{count, sentence};
use salsa::Database;

use crate::db::{self, SourceFile};
use crate::grammar::rewrite::references;
use crate::grammar::view::{self, GrammarView};

const MOST_TOKENS: usize = 4;

/// Each label, and where it goes.
pub(crate) fn inlay_hints(
    db: &dyn Database,
    file: SourceFile,
    visible: TextRange,
) -> Vec<(TextSize, String)> {
    let settings = file.settings(db);
    let mut hints = Vec::new();
    for view in view::grammars(db, file) {
        for rule in view.source.rules.iter().filter(|rule| rule.range.intersect(visible).is_some())
        {
            let definition = view.source.symbol(rule.lhs).definition;
            let is_first = view.source.in_own_file(definition) == Some(rule.name);
            let first = (!settings.hides_first_hints)
                .then(|| db::sets(db, view.def).first(rule.lhs))
                .filter(|it| !it.is_empty());
            let first = first.map(|it| {
                format!("{{{}}}", sentence(it.iter().map(|it| view.spell(it)), MOST_TOKENS))
            });
            let nullable = (!settings.hides_nullable_hints
                && view.usefulness().is_nullable(rule.lhs))
            .then(|| "ε".to_owned());
            let label = first.into_iter().chain(nullable).collect::<Vec<_>>().join(" ");
            hints.extend(
                (is_first && !label.is_empty())
                    .then(|| (rule.label.unwrap_or(rule.name).end(), label)),
            );
            for &production in rule.alternatives.iter().filter(|_| !settings.hides_reference_hints)
            {
                for part in view.source.parts(production).iter().filter(|it| it.is_code()) {
                    hints.extend(references::uses(view, production, part).into_iter().filter_map(
                        |it| {
                            let Target::Position(at @ 1..) = it.reference.target else {
                                return None;
                            };
                            let symbol = *view.grammar[production].rhs.get(at as usize - 1)?;
                            Some((
                                part.core.start() + TextSize::new(it.reference.range.end as u32),
                                view.spell(symbol).to_owned(),
                            ))
                        },
                    ));
                }
            }
        }
    }
    hints
}

/// For each grammar, its verdict for each class that is diagnosed.
pub(crate) fn lenses(db: &dyn Database, file: SourceFile) -> Vec<(TextRange, String)> {
    let lens = |view: GrammarView| {
        let verdicts = view.classes().into_iter().map(|class| {
            let conflicts =
                db::class_parser(db, view.for_class(class).def, class).as_ref().map(|it| match &it
                    .parser
                {
                    Parser::Lr(table) if view.operators().is_none() => table.counts().total(),
                    _ => it.disputes.len(),
                });
            match conflicts {
                Ok(0) => class.to_string(),
                Ok(conflicts) => format!("not {class}: {}", count(conflicts, "conflict")),
                Err(_) => format!("{class}: gave up"),
            }
        });
        let notation = view.operators().map(|it| it.notation.to_string());
        (
            view.source.heading.anchor,
            notation.into_iter().chain(verdicts).collect::<Vec<_>>().join(" · "),
        )
    };
    view::grammars(db, file)
        .into_iter()
        .filter(|_| !file.settings(db).hides_lenses)
        .map(lens)
        .collect()
}
