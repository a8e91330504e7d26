//! What the client can do, read once from its capabilities.
//!
//! A script often declares no capabilities, and still expects the full answers. So a fallback of
//! another shape goes only to a client that lists the feature but lacks the capability.

use lsp_types::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PositionEncoding {
    Utf8,
    Utf16,
}

#[derive(Clone, Copy)]
pub struct Support {
    pub encoding: PositionEncoding,
    pub markdown_hovers: bool,
    pub nested_symbols: bool,
    pub prepares_rename: bool,
    pub most_folds: Option<usize>,
    pub comment_folds: bool,
    pub progress: bool,
    pub shows_documents: bool,
    /// It shows the workbench, and has the commands that links, lenses and submenus name.
    pub has_workbench: bool,
    pub actions: ActionSupport,
    pub completion: CompletionSupport,
    pub diagnostics: DiagnosticSupport,
    pub edits: EditSupport,
    pub refresh: RefreshSupport,
    pub settings: SettingsSupport,
}

#[derive(Clone, Copy)]
pub struct ActionSupport {
    /// Without them, an action is a command.
    pub literals: bool,
    pub resolves: bool,
    pub shows_disabled: bool,
}

#[derive(Clone, Copy)]
pub struct CompletionSupport {
    pub snippets: bool,
    /// The kinds that came after the protocol's first version.
    pub later_kinds: bool,
    /// It tells a request that continues a list from one that opens it.
    pub context: bool,
}

#[derive(Clone, Copy)]
pub struct DiagnosticSupport {
    pub related: bool,
    pub fades_unused: bool,
    pub versions: bool,
}

#[derive(Clone, Copy)]
pub struct EditSupport {
    /// It has `workspace/applyEdit`.
    pub applies: bool,
    pub checks_versions: bool,
    pub creates_files: bool,
}

/// What the client can be told to ask for again.
#[derive(Clone, Copy)]
pub struct RefreshSupport {
    pub hints: bool,
    pub lenses: bool,
    pub tokens: bool,
}

#[derive(Clone, Copy)]
pub struct SettingsSupport {
    /// It has `workspace/configuration`.
    pub can_be_asked: bool,
    /// It may tell of changes only after the server has registered for them.
    pub takes_registration: bool,
}

fn is_on(capability: Option<bool>) -> bool {
    capability == Some(true)
}

impl Support {
    pub fn new(client: &ClientCapabilities) -> Self {
        let document = client.text_document.clone().unwrap_or_default();
        let workspace = client.workspace.clone().unwrap_or_default();
        let window = client.window.clone().unwrap_or_default();
        let formats = document.hover.and_then(|it| it.content_format).unwrap_or_default();
        let folding = document.folding_range.unwrap_or_default();
        let fold_kinds = folding.folding_range_kind.and_then(|it| it.value_set);
        let edits = EditSupport::new(&workspace);
        Support {
            encoding: PositionEncoding::preferred_by(client),
            markdown_hovers: formats.first() == Some(&MarkupKind::Markdown),
            nested_symbols: document
                .document_symbol
                .is_none_or(|it| is_on(it.hierarchical_document_symbol_support)),
            prepares_rename: document.rename.is_none_or(|it| is_on(it.prepare_support)),
            most_folds: folding.range_limit.map(|it| it as usize),
            comment_folds: fold_kinds.is_none_or(|it| it.contains(&FoldingRangeKind::Comment)),
            progress: is_on(window.work_done_progress),
            shows_documents: window.show_document.is_some_and(|it| it.support),
            has_workbench: client
                .experimental
                .as_ref()
                .is_some_and(|it| it["sententialWorkbench"] == true),
            actions: ActionSupport::new(document.code_action, edits),
            completion: CompletionSupport::new(document.completion.unwrap_or_default()),
            diagnostics: DiagnosticSupport::new(document.publish_diagnostics),
            edits,
            refresh: RefreshSupport {
                hints: workspace.inlay_hint.is_some_and(|it| is_on(it.refresh_support)),
                lenses: workspace.code_lens.is_some_and(|it| is_on(it.refresh_support)),
                tokens: workspace.semantic_tokens.is_some_and(|it| is_on(it.refresh_support)),
            },
            settings: SettingsSupport {
                can_be_asked: is_on(workspace.configuration),
                takes_registration: workspace
                    .did_change_configuration
                    .is_some_and(|it| is_on(it.dynamic_registration)),
            },
        }
    }
}

impl PositionEncoding {
    fn preferred_by(client: &ClientCapabilities) -> Self {
        let listed = client.general.iter().flat_map(|it| it.position_encodings.iter().flatten());
        let mut known = listed.filter_map(|listed| {
            [PositionEncoding::Utf8, PositionEncoding::Utf16]
                .into_iter()
                .find(|it| it.kind() == *listed)
        });
        known.next().unwrap_or(PositionEncoding::Utf16)
    }

    pub fn kind(self) -> PositionEncodingKind {
        match self {
            PositionEncoding::Utf8 => PositionEncodingKind::UTF8,
            PositionEncoding::Utf16 => PositionEncodingKind::UTF16,
        }
    }
}

impl ActionSupport {
    fn new(declared: Option<CodeActionClientCapabilities>, edits: EditSupport) -> Self {
        let Some(declared) = declared else {
            // A command is of no use to a client that cannot be sent its edit.
            return ActionSupport {
                literals: !edits.applies,
                resolves: false,
                shows_disabled: false,
            };
        };
        let resolved = declared.resolve_support.map(|it| it.properties).unwrap_or_default();
        let resolves = resolved.iter().any(|it| it == "edit");
        let shows_disabled = is_on(declared.disabled_support);
        // Only a literal can be resolved or disabled.
        let literals = declared.code_action_literal_support.is_some() || resolves || shows_disabled;
        ActionSupport { literals, resolves, shows_disabled }
    }
}

impl CompletionSupport {
    fn new(declared: CompletionClientCapabilities) -> Self {
        let kinds = declared.completion_item_kind.and_then(|it| it.value_set).unwrap_or_default();
        CompletionSupport {
            snippets: declared.completion_item.is_some_and(|it| is_on(it.snippet_support)),
            later_kinds: kinds.contains(&CompletionItemKind::CONSTANT),
            context: is_on(declared.context_support),
        }
    }
}

impl DiagnosticSupport {
    fn new(declared: Option<PublishDiagnosticsClientCapabilities>) -> Self {
        let Some(declared) = declared else {
            return DiagnosticSupport { related: true, fades_unused: true, versions: true };
        };
        let tags = declared.tag_support.map(|it| it.value_set).unwrap_or_default();
        DiagnosticSupport {
            related: is_on(declared.related_information),
            fades_unused: tags.contains(&DiagnosticTag::UNNECESSARY),
            // A client that ignores the version is not harmed by it.
            versions: declared.version_support != Some(false),
        }
    }
}

impl EditSupport {
    fn new(workspace: &WorkspaceClientCapabilities) -> Self {
        let declared = workspace.workspace_edit.clone().unwrap_or_default();
        let operations = declared.resource_operations.unwrap_or_default();
        EditSupport {
            applies: is_on(workspace.apply_edit),
            checks_versions: is_on(declared.document_changes),
            creates_files: operations.contains(&ResourceOperationKind::Create),
        }
    }
}
