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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallDirection {
    /// The rules that use this one.
    Incoming,
    /// The rules that this one uses.
    Outgoing,
}

/// A neighbour of a rule in the call hierarchy.
pub struct RuleCall {
    pub rule: OutlineItem,
    /// Where one of the two rules names the other.
    pub uses: Vec<TextRange>,
}

pub struct Fold {
    pub range: TextRange,
    pub is_comment: bool,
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
    let all = occurrences::all(db, file).into_iter();
    for defined in all.filter(|occurrence| occurrence.role == Role::Definition) {
        let name_range = defined.range;
        let written = &file.text(db)[name_range];
        let block_range = if defined.kind() == NameKind::Definition {
            document
                .definition_ranges
                .iter()
                .copied()
                .find(|whole| whole.contains_range(name_range))
        } else {
            None
        };
        let mut item = OutlineItem {
            name: shown_name(names_in_markup.get(&name_range).unwrap_or(&written)),
            kind: defined.kind(),
            detail: String::new(),
            range: block_range.unwrap_or(name_range),
            name_range,
            children: Vec::new(),
        };
        if let Entity::Symbol { grammar, symbol, .. } = defined.entity {
            let view = views[grammar];
            match view.source.rule_at(name_range.start()) {
                Some(rule) if rule.name == name_range => item = rule_item(view, rule),
                _ if view.source.symbol(symbol).definition.is_none() => continue,
                _ => item.name = symbol_name(view, symbol, name_range),
            }
        }
        let enclosing = items.last_mut().filter(|last| {
            last.kind == NameKind::Definition && last.range.contains_range(item.range)
        });
        match enclosing {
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
    view::grammars(db, file).into_iter().find_map(|view| {
        let (symbol, _) = view.source.symbol_at(offset)?;
        Some((view, symbol.nonterminal()?))
    })
}

fn first_rule(view: GrammarView, rule: NonterminalId) -> Option<OutlineItem> {
    Some(rule_item(view, view.source.rule_of(*view.grammar.alternatives(rule).first()?)))
}

pub(crate) fn rule(db: &dyn Database, file: SourceFile, offset: TextSize) -> Option<OutlineItem> {
    rule_at(db, file, offset).and_then(|(view, rule)| first_rule(view, rule))
}

pub(crate) fn calls(
    db: &dyn Database,
    file: SourceFile,
    offset: TextSize,
    direction: CallDirection,
) -> Vec<RuleCall> {
    let Some((view, rule)) = rule_at(db, file, offset) else { return Vec::new() };
    let mut uses_by_rule = IndexMap::<_, Vec<_>>::new();
    for (id, production) in view.grammar.productions().iter_enumerated() {
        for part in view.source.symbols(id).filter(|part| view.source.is_name(part)) {
            let Some(Symbol::Nonterminal(used)) = part.symbol else { continue };
            let user = view.model.owner(production.lhs);
            let other = match direction {
                CallDirection::Incoming if used == rule => user,
                CallDirection::Outgoing if user == rule => used,
                _ => continue,
            };
            uses_by_rule.entry(other).or_default().push(part.core);
        }
    }
    let call = |(other, uses)| Some(RuleCall { rule: first_rule(view, other)?, uses });
    uses_by_rule.into_iter().filter_map(call).collect()
}

pub(crate) fn folds(db: &dyn Database, file: SourceFile) -> Vec<Fold> {
    let root = db::parse(db, file).root();
    let mut folds = Vec::new();
    for top in root.nodes() {
        let rules = top.nodes().filter(|node| node.kind() == SyntaxKind::Rule);
        for node in [top].into_iter().chain(rules) {
            folds.push(Fold { range: node.range(), is_comment: false });
        }
    }
    root.for_each_token(&mut |token| {
        if matches!(token.kind, SyntaxKind::Comment | SyntaxKind::Code | SyntaxKind::Prologue) {
            folds.push(Fold { range: token.range, is_comment: token.kind == SyntaxKind::Comment });
        }
    });
    folds.retain(|fold| file.text(db)[fold.range].contains(['\n', '\r']));
    folds.sort_by_key(|fold| fold.range.start());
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
