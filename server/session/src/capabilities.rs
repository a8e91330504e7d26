//! What the server tells the client that it can do.

use lsp_types::*;

use crate::answers::{code_actions, semantic_tokens};
use crate::support::Support;

fn all(support: Support) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        ..Default::default()
    };
    let tokens = SemanticTokensOptions {
        legend: semantic_tokens::legend(),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(support.encoding.kind()),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        code_action_provider: Some(code_actions::provider(support)),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: code_actions::COMMANDS.map(str::to_owned).into(),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        inlay_hint_provider: Some(OneOf::Left(true)),
        call_hierarchy_provider: Some(true.into()),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(tokens.into()),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        rename_provider: Some(rename(support)),
        workspace: Some(workspace()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec!["%".to_owned()]),
            ..Default::default()
        }),
        ..Default::default()
    }
}

impl Support {
    /// The answer to `initialize`.
    pub fn greeting(self) -> InitializeResult {
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        let server_info = Some(ServerInfo { name: "sentential".to_owned(), version });
        InitializeResult { capabilities: all(self), server_info }
    }
}

fn rename(support: Support) -> OneOf<bool, RenameOptions> {
    if !support.prepares_rename {
        return OneOf::Left(true);
    }
    OneOf::Right(RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    })
}

fn workspace() -> WorkspaceServerCapabilities {
    // A file of any name can be imported, and any folder can hold one.
    let anything = FileOperationFilter {
        scheme: Some("file".to_owned()),
        pattern: FileOperationPattern { glob: "**/*".to_owned(), matches: None, options: None },
    };
    WorkspaceServerCapabilities {
        workspace_folders: Some(WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(OneOf::Left(true)),
        }),
        file_operations: Some(WorkspaceFileOperationsServerCapabilities {
            will_rename: Some(FileOperationRegistrationOptions { filters: vec![anything] }),
            ..Default::default()
        }),
    }
}
