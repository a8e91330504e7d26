//! The structure of a file: its outline, folds, growing selections, and which rules use which.

use grammar_analysis::{NonterminalId, Symbol};
use grammar_syntax::{Element, SyntaxKind, TextRange, TextSize};
use indexmap::IndexMap;
use model::grammar::source_map::RuleSource;
use model::outline::NameKind;
use model::wording::count;
use rustc_hash::FxHashMap;
use salsa::Database;

use crate::db::{self, SourceFile};
use crate::grammar::view::{self, GrammarView};
use crate::occurrences::{self, Entity, Role};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutlineItem {
    pub name: String,
    pub kind: NameKind,
    pub detail: String,
    pub range: TextRange,
    pub name_range: TextRange,
    pub children: Vec<OutlineItem>,
}

/// Editors refuse a whole outline for one blank name, and show each name on one line.
fn shown_name(written: &str) -> String {
    let lines = written.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    match lines.collect::<Vec<_>>().join(" ") {
        name if name.is_empty() => format!("{written:?}"),
        name => name,
    }
}

/// In another program's file, what stands at `range` is markup around the name.
fn symbol_name(view: GrammarView, symbol: Symbol, range: TextRange) -> String {
    let is_markup = view.file.dialect(view.db).is_read_only;
    shown_name(if is_markup { view.grammar.name(symbol) } else { &view.text[range] })
}

fn rule_item(view: GrammarView, rule: &RuleSource) -> OutlineItem {
    OutlineItem {
        name: symbol_name(view, rule.lhs.into(), rule.name),
        kind: NameKind::Rule,
        detail: count(rule.alternatives.len(), "alternative"),
        range: rule.range,
        name_range: rule.name,
        children: Vec::new(),
    }
}

pub(crate) fn outline(db: &dyn Database, file: SourceFile) -> Vec<OutlineItem> {
    let views = view::grammars(db, file);
    let document = db::document(db, file);
    let mentions = document.machines.outlines().flat_map(|outline| &outline.mentions);
    let names_in_markup: FxHashMap<_, _> = match file.dialect(db).is_read_only {
        true => mentions.map(|mention| (mention.range, &*mention.name)).collect(),
        false => FxHashMap::default(),
    };
    let mut items = Vec::<OutlineItem>::new();
    for it in occurrences::all(db, file).into_iter().filter(|it| it.role == Role::Definition) {
        let written = &file.text(db)[it.range];
        let name = shown_name(names_in_markup.get(&it.range).unwrap_or(&written));
        let range = if it.kind() == NameKind::Definition {
            document.islands.iter().copied().find(|whole| whole.contains_range(it.range))
        } else {
            None
        };
        let mut item = OutlineItem {
            name,
            kind: it.kind(),
            detail: String::new(),
            range: range.unwrap_or(it.range),
            name_range: it.range,
            children: Vec::new(),
        };
        if let Entity::Symbol(_, index, symbol) = it.entity {
            match views[index].source.rule_at(it.range.start()) {
                Some(rule) if rule.name == it.range => item = rule_item(views[index], rule),
                _ if views[index].source.symbol(symbol).definition.is_none() => continue,
                _ => item.name = symbol_name(views[index], symbol, it.range),
            }
        }
        match items.last_mut().filter(|last| {
            last.kind == NameKind::Definition && last.range.contains_range(item.range)
        }) {
            Some(block) => block.children.push(item),
            None => items.push(item),
        }
    }
    items
}

fn rule_at(
    db: &dyn Database,
    file: SourceFile,
    offset: TextSize,
) -> Option<(GrammarView<'_>, NonterminalId)> {
    view::grammars(db, file)
        .into_iter()
        .find_map(|view| Some((view, view.source.symbol_at(offset)?.0.nonterminal()?)))
}

fn first_rule(view: GrammarView, rule: NonterminalId) -> Option<OutlineItem> {
    Some(rule_item(view, view.source.rule_of(*view.grammar.alternatives(rule).first()?)))
}

pub(crate) fn rule(db: &dyn Database, file: SourceFile, offset: TextSize) -> Option<OutlineItem> {
    rule_at(db, file, offset).and_then(|(view, rule)| first_rule(view, rule))
}

/// The rules that use the one at `offset`, or that it uses, each with the places of use.
pub(crate) fn calls(
    db: &dyn Database,
    file: SourceFile,
    offset: TextSize,
    are_incoming: bool,
) -> Vec<(OutlineItem, Vec<TextRange>)> {
    let Some((view, rule)) = rule_at(db, file, offset) else { return Vec::new() };
    let mut calls = IndexMap::<_, Vec<_>>::new();
    for (id, production) in view.grammar.productions().iter_enumerated() {
        for (used, part) in view
            .source
            .symbols(id)
            .filter(|it| view.source.is_name(it))
            .filter_map(|it| Some((it.symbol?.nonterminal()?, it)))
        {
            let user = view.model.owner(production.lhs);
            let (own, other) = if are_incoming { (used, user) } else { (user, used) };
            if own == rule {
                calls.entry(other).or_default().push(part.core);
            }
        }
    }
    calls
        .into_iter()
        .filter_map(|(other, ranges)| Some((first_rule(view, other)?, ranges)))
        .collect()
}

/// Each range, and whether it is a comment.
pub(crate) fn folds(db: &dyn Database, file: SourceFile) -> Vec<(TextRange, bool)> {
    let root = db::parse(db, file).root();
    let mut folds: Vec<_> = root
        .nodes()
        .flat_map(|node| {
            [node].into_iter().chain(node.nodes().filter(|it| it.kind() == SyntaxKind::Rule))
        })
        .map(|it| (it.range(), false))
        .collect();
    root.for_each_token(&mut |token| {
        let is_long =
            matches!(token.kind, SyntaxKind::Comment | SyntaxKind::Code | SyntaxKind::Prologue);
        folds.extend(is_long.then_some((token.range, token.kind == SyntaxKind::Comment)));
    });
    folds.retain(|it| file.text(db)[it.0].contains(['\n', '\r']));
    folds.sort_by_key(|it| it.0.start());
    folds
}

/// From the whole file inwards.
pub(crate) fn selections(db: &dyn Database, file: SourceFile, offset: TextSize) -> Vec<TextRange> {
    let mut ranges = Vec::new();
    let mut next = Some(Element::Node(db::parse(db, file).root()));
    while let Some(element) = next.take() {
        ranges.push(element.range());
        if let Element::Node(node) = element {
            next = node.elements().filter(|it| it.range().contains_inclusive(offset)).last();
        }
    }
    ranges.dedup();
    ranges
}
