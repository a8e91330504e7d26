//! Inlay hints and code lenses.

use grammar_analysis::classes::Parser;
use grammar_analysis::{ParserClass, ProductionId};
use grammar_syntax::{TextRange, TextSize};
use model::actions::references::Target;
use model::grammar::source_map::RuleSource;
use model::wording::{count, sentence};
use salsa::Database;

use crate::db::{self, SourceFile};
use crate::grammar::rewrite::references;
use crate::grammar::view::{self, GrammarView};

const MOST_TOKENS: usize = 4;

pub struct InlayHint {
    pub offset: TextSize,
    pub label: String,
}

pub struct Lens {
    pub range: TextRange,
    pub title: String,
}

pub(crate) fn inlay_hints(
    db: &dyn Database,
    file: SourceFile,
    visible: TextRange,
) -> Vec<InlayHint> {
    let shows_references = !file.settings(db).hides_reference_hints;
    let mut hints = Vec::new();
    for view in view::grammars(db, file) {
        let is_visible = |rule: &&RuleSource| rule.range.intersect(visible).is_some();
        for rule in view.source.rules.iter().filter(is_visible) {
            hints.extend(rule_hint(view, rule));
            if shows_references {
                for &production in &rule.alternatives {
                    add_reference_hints(view, production, &mut hints);
                }
            }
        }
    }
    hints
}

/// FIRST of a nonterminal and whether it is nullable, at the first of its rules.
fn rule_hint(view: GrammarView, rule: &RuleSource) -> Option<InlayHint> {
    let definition = view.source.symbol(rule.lhs).definition;
    if view.source.in_own_file(definition) != Some(rule.name) {
        return None;
    }
    let settings = view.file.settings(view.db);
    let mut pieces = Vec::new();
    if !settings.hides_first_hints {
        let first = db::sets(view.db, view.def).first(rule.lhs);
        if !first.is_empty() {
            let tokens = sentence(first.iter().map(|token| view.spell(token)), MOST_TOKENS);
            pieces.push(format!("{{{tokens}}}"));
        }
    }
    if !settings.hides_nullable_hints && view.usefulness().is_nullable(rule.lhs) {
        pieces.push("ε".to_owned());
    }
    let offset = rule.label.unwrap_or(rule.name).end();
    (!pieces.is_empty()).then(|| InlayHint { offset, label: pieces.join(" ") })
}

/// After each `$1` in an action, the symbol that it stands for.
fn add_reference_hints(view: GrammarView, production: ProductionId, hints: &mut Vec<InlayHint>) {
    let rhs = &view.grammar[production].rhs;
    for part in view.source.parts(production).iter().filter(|part| part.is_code()) {
        for used in references::uses(view, production, part) {
            if let Target::Position(position @ 1..) = used.reference.target
                && let Some(&symbol) = rhs.get(position as usize - 1)
            {
                let offset = part.core.start() + TextSize::new(used.reference.range.end as u32);
                hints.push(InlayHint { offset, label: view.spell(symbol).to_owned() });
            }
        }
    }
}

/// For each grammar, its verdict for each class that is diagnosed.
pub(crate) fn lenses(db: &dyn Database, file: SourceFile) -> Vec<Lens> {
    if file.settings(db).hides_lenses {
        return Vec::new();
    }
    view::grammars(db, file).into_iter().map(lens).collect()
}

fn lens(view: GrammarView) -> Lens {
    let notation = view.operators().map(|operators| operators.notation.to_string());
    let verdicts = view.classes().into_iter().map(|class| verdict(view, class));
    let pieces: Vec<_> = notation.into_iter().chain(verdicts).collect();
    Lens { range: view.source.heading.anchor, title: pieces.join(" · ") }
}

fn verdict(view: GrammarView, class: ParserClass) -> String {
    let Ok(built) = db::class_parser(view.db, view.for_class(class).def, class) else {
        return format!("{class}: gave up");
    };
    let conflicts = match &built.parser {
        Parser::Lr(table) if view.operators().is_none() => table.counts().total(),
        _ => built.disputes.len(),
    };
    match conflicts {
        0 => class.to_string(),
        _ => format!("not {class}: {}", count(conflicts, "conflict")),
    }
}
