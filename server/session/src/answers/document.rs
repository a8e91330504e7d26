//! The language features that concern one document.

use ide::{CallDirection, Cancellable, Fold, Lens, OutlineItem, Role, RuleCall};
use lsp_types::*;

use super::client_commands;
use super::symbols::document_symbol;
use crate::snapshot::Snapshot;

impl Snapshot {
    pub fn hover(&self, position: Position) -> Cancellable<Option<Hover>> {
        let offset = self.text.offset(position);
        if self.text.support.has_workbench
            && let Some(brief) = self.analysis.brief_hover(self.file, offset)?
        {
            let link = client_commands::workbench_link(&self.text.uri, &brief.inputs);
            let markdown = format!("{} · {link}\n\n{}", brief.heading, brief.body);
            return Ok(Some(self.text.hover(ide::Hover { range: brief.range, markdown })));
        }
        let hover = self.analysis.hover(self.file, offset)?;
        Ok(hover.map(|hover| self.text.hover(hover)))
    }

    pub fn hover_selection(&self, selection: Range) -> Cancellable<Option<Hover>> {
        let hover = self.analysis.hover_selection(self.file, self.text.text_range(selection))?;
        Ok(hover.map(|hover| self.text.hover(hover)))
    }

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

    /// Past the client's limit, the shortest are left out.
    pub fn folds(&self) -> Cancellable<Vec<FoldingRange>> {
        let support = self.text.support;
        let mut folds = Vec::new();
        for Fold { range, is_comment } in self.analysis.folds(self.file)? {
            let Range { start, end } = self.text.range(range);
            folds.push(FoldingRange {
                start_line: start.line,
                end_line: end.line,
                kind: (is_comment && support.comment_folds).then_some(FoldingRangeKind::Comment),
                ..FoldingRange::default()
            });
        }
        if let Some(most) = support.most_folds.filter(|&most| most < folds.len()) {
            folds.sort_by_key(|fold| std::cmp::Reverse(fold.end_line - fold.start_line));
            folds.truncate(most);
            folds.sort_by_key(|fold| fold.start_line);
        }
        Ok(folds)
    }

    pub fn selection(&self, position: Position) -> Cancellable<SelectionRange> {
        let ranges = self.analysis.selections(self.file, self.text.offset(position))?.into_iter();
        let nested = ranges.fold(None, |parent: Option<SelectionRange>, range| {
            Some(SelectionRange { range: self.text.range(range), parent: parent.map(Box::new) })
        });
        Ok(nested.unwrap_or(SelectionRange { range: Range::new(position, position), parent: None }))
    }

    pub fn inlay_hints(&self, range: Range) -> Cancellable<Vec<InlayHint>> {
        let hints = self.analysis.inlay_hints(self.file, self.text.text_range(range))?;
        let convert = |hint: ide::InlayHint| InlayHint {
            position: self.text.position(hint.offset),
            label: hint.label.into(),
            kind: Some(InlayHintKind::TYPE),
            text_edits: None,
            tooltip: None,
            padding_left: Some(true),
            padding_right: None,
            data: None,
        };
        Ok(hints.into_iter().map(convert).collect())
    }

    pub fn lenses(&self) -> Cancellable<Vec<CodeLens>> {
        let lens = |Lens { range, title }| CodeLens {
            range: self.text.range(range),
            command: Some(Command::new(title, String::new(), None)),
            data: None,
        };
        let mut lenses: Vec<_> = self.analysis.lenses(self.file)?.into_iter().map(lens).collect();
        if self.text.support.has_workbench {
            for (place, starter) in self.analysis.starters(self.file)?.iter().enumerate() {
                let lead = if place == 0 { "Start with " } else { "" };
                let title = format!("{lead}{}", starter.noun);
                let command = client_commands::start_with(title, &self.text.uri, starter.text);
                lenses.push(CodeLens {
                    range: Range::default(),
                    command: Some(command),
                    data: None,
                });
            }
        }
        Ok(lenses)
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
        let rule = self.analysis.rule_at(self.file, self.text.offset(position))?;
        Ok(Vec::from_iter(rule.map(|rule| self.hierarchy_item(rule))))
    }

    pub fn calls<T>(
        &self,
        item: &CallHierarchyItem,
        direction: CallDirection,
        make: fn(CallHierarchyItem, Vec<Range>) -> T,
    ) -> Cancellable<Vec<T>> {
        let offset = self.text.offset(item.selection_range.start);
        let calls = self.analysis.calls(self.file, offset, direction)?;
        let convert = |RuleCall { rule, uses }| {
            let ranges = uses.into_iter().map(|range| self.text.range(range));
            make(self.hierarchy_item(rule), ranges.collect())
        };
        Ok(calls.into_iter().map(convert).collect())
    }
}
