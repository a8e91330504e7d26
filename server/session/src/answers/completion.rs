//! Completion that stays out of the way of typing: no item has commit characters or is preselected,
//! and the list closes once a word is whole.

use ide::{Cancellable, Completions, NameKind, Snippet};
use lsp_types::*;

use crate::snapshot::Snapshot;
use crate::support::CompletionSupport;

pub fn list(
    Snapshot { analysis, file, text, .. }: &Snapshot,
    params: &CompletionParams,
) -> Cancellable<CompletionResponse> {
    let support = text.support.completion;
    let offset = text.offset(params.text_document_position.position);
    let mut found = analysis.completions(*file, offset)?;
    if !support.snippets {
        found.snippets.clear();
    }
    let is_typing_on = params.context.as_ref().is_some_and(|context| {
        context.trigger_kind == CompletionTriggerKind::TRIGGER_FOR_INCOMPLETE_COMPLETIONS
    });
    // An open list would take the Tab or Enter that follows the word.
    if is_typing_on && found.adds_nothing() {
        return Ok(CompletionResponse::Array(Vec::new()));
    }
    let items = items(text.range(found.replaces), found, support);
    // An incomplete list is asked for again after each key.
    Ok(if support.context && params.context.is_some() {
        CompletionResponse::List(CompletionList { is_incomplete: true, items })
    } else {
        CompletionResponse::Array(items)
    })
}

fn items(range: Range, found: Completions, support: CompletionSupport) -> Vec<CompletionItem> {
    let Completions { mut items, snippets, .. } = found;
    // A block's snippet stands for its keyword.
    items.retain(|item| item.kind.is_some() || snippets.iter().all(|it| it.label != item.label));
    let words = items.into_iter().map(|item| CompletionItem {
        kind: Some(item_kind(item.kind, support)),
        text_edit: Some(TextEdit::new(range, item.label.clone()).into()),
        label: item.label,
        ..CompletionItem::default()
    });
    words.chain(snippets.iter().map(|snippet| snippet_item(range, snippet))).collect()
}

fn snippet_item(range: Range, snippet: &Snippet) -> CompletionItem {
    CompletionItem {
        label: snippet.label.to_owned(),
        detail: Some(snippet.description.to_owned()),
        kind: Some(CompletionItemKind::SNIPPET),
        insert_text_format: Some(InsertTextFormat::SNIPPET),
        text_edit: Some(TextEdit::new(range, snippet.body.to_owned()).into()),
        ..CompletionItem::default()
    }
}

fn item_kind(kind: Option<NameKind>, support: CompletionSupport) -> CompletionItemKind {
    match kind {
        None => CompletionItemKind::KEYWORD,
        Some(NameKind::Rule) => CompletionItemKind::FUNCTION,
        Some(NameKind::Token) if support.later_kinds => CompletionItemKind::CONSTANT,
        Some(NameKind::Token) => CompletionItemKind::VALUE,
        Some(NameKind::State) => CompletionItemKind::VARIABLE,
        Some(NameKind::Definition) => CompletionItemKind::MODULE,
    }
}
