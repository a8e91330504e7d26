//! The language features that concern one document.

use ide::{Cancellable, NameKind, OutlineItem, Role};
use tower_lsp::lsp_types::*;

use super::convert::Text;
use super::engine::Snapshot;

pub fn symbol_kind(kind: NameKind) -> SymbolKind {
    [SymbolKind::FUNCTION, SymbolKind::CONSTANT, SymbolKind::VARIABLE, SymbolKind::MODULE]
        [kind as usize]
}

/// The types are in the order of [`NameKind`].
pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: vec![
            SemanticTokenType::FUNCTION,
            SemanticTokenType::ENUM_MEMBER,
            SemanticTokenType::VARIABLE,
            SemanticTokenType::TYPE,
        ],
        token_modifiers: vec![SemanticTokenModifier::DEFINITION],
    }
}

fn document_symbol(text: &Text, item: OutlineItem) -> DocumentSymbol {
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

impl Snapshot {
    pub fn highlights(&self, position: Position) -> Cancellable<Vec<DocumentHighlight>> {
        let found =
            self.analysis.occurrences_of(self.file, self.text.offset(position), &[self.file])?;
        let kind = |role| {
            Some(if role == Role::Definition {
                DocumentHighlightKind::WRITE
            } else {
                DocumentHighlightKind::READ
            })
        };
        Ok(found
            .into_iter()
            .map(|it| DocumentHighlight { range: self.text.range(it.range), kind: kind(it.role) })
            .collect())
    }

    pub fn name_at(&self, position: Position) -> Cancellable<Option<PrepareRenameResponse>> {
        let offset = self.text.offset(position);
        let found = self
            .analysis
            .occurrences(self.file)?
            .into_iter()
            .rfind(|it| it.range.contains_inclusive(offset) && it.role != Role::Alias);
        Ok(found.map(|it| PrepareRenameResponse::Range(self.text.range(it.range))))
    }

    pub fn outline(&self) -> Cancellable<DocumentSymbolResponse> {
        Ok(self
            .analysis
            .outline(self.file)?
            .into_iter()
            .map(|it| document_symbol(&self.text, it))
            .collect::<Vec<_>>()
            .into())
    }

    pub fn semantic_tokens(&self) -> Cancellable<SemanticTokensResult> {
        let mut previous = Position::default();
        // Literals keep the colour of strings.
        let is_name = |it: &ide::Occurrence| {
            !matches!(self.text.rope.get_byte(it.range.start().into()), Some(b'\'' | b'"'))
                && it.role != Role::Alias
        };
        let tokens = self.analysis.occurrences(self.file)?.into_iter().filter(is_name).map(|it| {
            let Range { start, end } = self.text.range(it.range);
            let before = std::mem::replace(&mut previous, start);
            SemanticToken {
                delta_line: start.line - before.line,
                delta_start: start.character
                    - if start.line == before.line { before.character } else { 0 },
                length: end.character.saturating_sub(start.character),
                token_type: it.kind() as u32,
                token_modifiers_bitset: u32::from(it.role == Role::Definition),
            }
        });
        Ok(SemanticTokens { result_id: None, data: tokens.collect() }.into())
    }

    pub fn folds(&self) -> Cancellable<Vec<FoldingRange>> {
        let folds = self.analysis.folds(self.file)?.into_iter().map(|(range, is_comment)| {
            let Range { start, end } = self.text.range(range);
            FoldingRange {
                start_line: start.line,
                end_line: end.line,
                kind: is_comment.then_some(FoldingRangeKind::Comment),
                ..FoldingRange::default()
            }
        });
        Ok(folds.collect())
    }

    pub fn selection(&self, position: Position) -> Cancellable<SelectionRange> {
        let ranges = self.analysis.selections(self.file, self.text.offset(position))?.into_iter();
        let nested = ranges.fold(None, |parent: Option<SelectionRange>, it| {
            Some(SelectionRange { range: self.text.range(it), parent: parent.map(Box::new) })
        });
        Ok(nested.unwrap_or(SelectionRange { range: Range::new(position, position), parent: None }))
    }

    pub fn completions(&self, position: Position) -> Cancellable<CompletionResponse> {
        let found = self.analysis.completions(self.file, self.text.offset(position))?;
        let range = self.text.range(found.replaces);
        let kinds = [
            CompletionItemKind::FUNCTION,
            CompletionItemKind::CONSTANT,
            CompletionItemKind::VARIABLE,
            CompletionItemKind::MODULE,
        ];
        let items = found.items.into_iter().map(|(label, kind)| CompletionItem {
            kind: Some(kind.map_or(CompletionItemKind::KEYWORD, |it| kinds[it as usize])),
            text_edit: Some(TextEdit::new(range, label.clone()).into()),
            label,
            ..CompletionItem::default()
        });
        Ok(items.collect::<Vec<_>>().into())
    }

    pub fn inlay_hints(&self, range: Range) -> Cancellable<Vec<InlayHint>> {
        let hints =
            self.analysis.inlay_hints(self.file, self.text.text_range(range))?.into_iter().map(
                |(offset, label)| InlayHint {
                    position: self.text.position(offset),
                    label: label.into(),
                    kind: Some(InlayHintKind::TYPE),
                    text_edits: None,
                    tooltip: None,
                    padding_left: Some(true),
                    padding_right: None,
                    data: None,
                },
            );
        Ok(hints.collect())
    }

    pub fn lenses(&self) -> Cancellable<Vec<CodeLens>> {
        let lens = |(range, title)| CodeLens {
            range: self.text.range(range),
            command: Some(Command::new(title, String::new(), None)),
            data: None,
        };
        Ok(self.analysis.lenses(self.file)?.into_iter().map(lens).collect())
    }

    /// A file with a syntax error is left alone.
    pub fn formatting(&self) -> Cancellable<Vec<TextEdit>> {
        Ok(self.text.edits(self.analysis.format(self.file)?.unwrap_or_default()))
    }

    fn hierarchy_item(&self, item: OutlineItem) -> CallHierarchyItem {
        let DocumentSymbol { name, kind, detail, range, selection_range, .. } =
            document_symbol(&self.text, item);
        CallHierarchyItem {
            name,
            kind,
            tags: None,
            detail,
            uri: self.text.uri.clone(),
            range,
            selection_range,
            data: None,
        }
    }

    pub fn rule_at(&self, position: Position) -> Cancellable<Vec<CallHierarchyItem>> {
        Ok(Vec::from_iter(
            self.analysis
                .rule_at(self.file, self.text.offset(position))?
                .map(|it| self.hierarchy_item(it)),
        ))
    }

    pub fn calls<T>(
        &self,
        item: &CallHierarchyItem,
        are_incoming: bool,
        make: fn(CallHierarchyItem, Vec<Range>) -> T,
    ) -> Cancellable<Vec<T>> {
        let calls = self
            .analysis
            .calls(self.file, self.text.offset(item.selection_range.start), are_incoming)?
            .into_iter();
        Ok(calls
            .map(|(other, ranges)| {
                make(
                    self.hierarchy_item(other),
                    ranges.into_iter().map(|it| self.text.range(it)).collect(),
                )
            })
            .collect())
    }
}
