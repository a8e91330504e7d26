//! The symbols of a document, as a tree or as a list, and those of the workspace.

use ide::{Cancellable, NameKind, OutlineItem, TextRange};
use lsp_types::*;

use crate::project::{Member, Project};
use crate::snapshot::Snapshot;
use crate::text::Text;

const MOST_SYMBOLS: usize = 500;

/// Every client has these, since they are from the protocol's first version.
fn symbol_kind(kind: NameKind) -> SymbolKind {
    match kind {
        NameKind::Rule => SymbolKind::FUNCTION,
        NameKind::Token => SymbolKind::CONSTANT,
        NameKind::State => SymbolKind::VARIABLE,
        NameKind::Definition => SymbolKind::MODULE,
    }
}

pub fn document_symbol(text: &Text, item: OutlineItem) -> DocumentSymbol {
    #[allow(deprecated, reason = "the protocol's struct still has the field")]
    DocumentSymbol {
        name: item.name,
        detail: Some(item.detail),
        kind: symbol_kind(item.kind),
        tags: None,
        deprecated: None,
        range: text.range(item.range),
        selection_range: text.range(item.name_range),
        children: Some(item.children.into_iter().map(|it| document_symbol(text, it)).collect()),
    }
}

/// An item of an outline that has been flattened.
struct FlatItem<'a> {
    item: &'a OutlineItem,
    container: Option<&'a OutlineItem>,
}

fn flattened(outline: &[OutlineItem]) -> impl Iterator<Item = FlatItem<'_>> {
    outline.iter().flat_map(|top| {
        let children = top.children.iter().map(|item| FlatItem { item, container: Some(top) });
        [FlatItem { item: top, container: None }].into_iter().chain(children)
    })
}

impl FlatItem<'_> {
    fn information(&self, text: &Text, range: TextRange) -> SymbolInformation {
        #[allow(deprecated, reason = "the protocol's struct still has the field")]
        SymbolInformation {
            name: self.item.name.clone(),
            kind: symbol_kind(self.item.kind),
            tags: None,
            deprecated: None,
            location: text.location(range),
            container_name: self.container.map(|it| it.name.clone()),
        }
    }
}

pub fn of_document(
    Snapshot { analysis, file, text, .. }: &Snapshot,
) -> Cancellable<DocumentSymbolResponse> {
    let outline = analysis.outline(*file)?;
    Ok(if text.support.nested_symbols {
        let symbols = outline.into_iter().map(|item| document_symbol(text, item));
        DocumentSymbolResponse::Nested(symbols.collect())
    } else {
        let symbols = flattened(&outline).map(|entry| entry.information(text, entry.item.range));
        DocumentSymbolResponse::Flat(symbols.collect())
    })
}

/// Those whose names hold the letters of `query` in order, the shortest first.
pub fn of_workspace(project: &Project, query: &str) -> Cancellable<Vec<SymbolInformation>> {
    let query = query.to_lowercase();
    let matches = |entry: &FlatItem| {
        let name = entry.item.name.to_lowercase();
        let mut letters = name.chars();
        entry.item.kind != NameKind::State
            && query.chars().all(|wanted| letters.any(|it| it == wanted))
    };
    let mut found = Vec::new();
    for Member { file, text, .. } in project.members() {
        let outline = project.analysis().outline(*file)?;
        let entries = flattened(&outline).filter(matches);
        found.extend(entries.map(|entry| entry.information(text, entry.item.name_range)));
    }
    found.sort_by_key(|symbol| symbol.name.len());
    found.truncate(MOST_SYMBOLS);
    Ok(found)
}
