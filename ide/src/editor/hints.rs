//! Inlay hints and code lenses.

use grammar_analysis::classes::Parser;
use grammar_analysis::{ParserClass, ProductionId};
use grammar_syntax::{TextRange, TextSize, line_end, line_start, span};
use model::actions::references::Target;
use model::wording::{count, sentence};
use salsa::Database;

use crate::db::{self, SourceFile};
use crate::grammar::rewrite::references;
use crate::grammar::view::{self, GrammarView};

const MOST_TOKENS: usize = 4;
/// Without it, a hint at the end of a line reads as one more symbol of the rule.
const GAP: &str = "  ";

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
        let rules = view.source.rules.iter().enumerate();
        for (place, rule) in rules.filter(|(_, rule)| rule.range.intersect(visible).is_some()) {
            hints.extend(rule_hint(view, place));
            if shows_references {
                for &production in &rule.alternatives {
                    add_reference_hints(view, production, &mut hints);
                }
            }
        }
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}

/// FIRST of a nonterminal and whether it is nullable, at the first of its rules. It ends the line,
/// since within the rule it would read as syntax.
fn rule_hint(view: GrammarView, place: usize) -> Option<InlayHint> {
    let rule = &view.source.rules[place];
    let definition = view.source.symbol(rule.lhs).definition;
    if view.source.in_own_file(definition) != Some(rule.name) {
        return None;
    }
    let line = span(
        line_start(view.text, rule.name.start().into()),
        line_end(view.text, rule.name.end().into()),
    );
    let settings = view.file.settings(view.db);
    let mut pieces = Vec::new();
    if !settings.hides_first_hints {
        let first = db::sets(view.db, view.def).first(rule.lhs);
        if !first.is_empty() {
            let tokens = sentence(first.iter().map(|token| view.spell(token)), MOST_TOKENS);
            pieces.push(format!("FIRST: {tokens}"));
        }
    }
    if !settings.hides_nullable_hints && view.usefulness().is_nullable(rule.lhs) {
        pieces.push("nullable".to_owned());
    }
    let neighbours = [place.wrapping_sub(1), place + 1].map(|it| view.source.rules.get(it));
    let shares_line = neighbours.iter().flatten().any(|other| line.contains_range(other.name));
    let owner = if shares_line { format!("{} · ", view.spell(rule.lhs)) } else { String::new() };
    (!pieces.is_empty()).then(|| InlayHint {
        offset: line.end(),
        label: format!("{GAP}{owner}{}", pieces.join(" · ")),
    })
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
