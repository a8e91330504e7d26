//! Code actions, fitted to what the client can do.

use std::collections::HashMap;

use ide::{Cancellable, Effect, Resolve};
use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::{Error, ErrorCode};
use tower_lsp::lsp_types::*;

use super::convert::Text;
use super::engine::Snapshot;
use super::handlers::request_failed;

pub const SHOW_DOCUMENT: &str = "sentential.showDocument";

#[derive(Clone, Copy)]
pub struct Support {
    resolves: bool,
    shows_disabled: bool,
    pub checks_versions: bool,
    creates_files: bool,
}

impl Support {
    pub fn new(client: &ClientCapabilities) -> Self {
        let actions =
            client.text_document.as_ref().and_then(|it| it.code_action.clone()).unwrap_or_default();
        let edits =
            client.workspace.as_ref().and_then(|it| it.workspace_edit.clone()).unwrap_or_default();
        Support {
            resolves: actions
                .resolve_support
                .is_some_and(|it| it.properties.iter().any(|it| it == "edit")),
            shows_disabled: actions.disabled_support == Some(true),
            checks_versions: edits.document_changes == Some(true),
            creates_files: edits
                .resource_operations
                .is_some_and(|it| it.contains(&ResourceOperationKind::Create)),
        }
    }
}

/// What a deferred action needs to be found again.
#[derive(Serialize, Deserialize)]
pub struct Data {
    pub uri: Url,
    version: i32,
    range: Range,
    id: String,
}

pub fn options() -> CodeActionOptions {
    let kinds = vec![
        CodeActionKind::QUICKFIX,
        CodeActionKind::REFACTOR_REWRITE,
        CodeActionKind::new("refactor.copy"),
    ];
    CodeActionOptions {
        code_action_kinds: Some(kinds),
        resolve_provider: Some(true),
        ..Default::default()
    }
}

pub fn list(
    Snapshot { analysis, file, text }: &Snapshot,
    support: Support,
    params: &CodeActionParams,
) -> Cancellable<CodeActionResponse> {
    let resolve = if support.resolves { Resolve::None } else { Resolve::All };
    let is_within = |kind: &str, wanted: &str| {
        format!("{kind}.").starts_with(&format!("{wanted}.")) || wanted.is_empty()
    };
    let is_listed = |action: &ide::CodeAction| {
        let is_automatic = params.context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC);
        params
            .context
            .only
            .as_ref()
            .is_none_or(|only| only.iter().any(|it| is_within(&action.kind, it.as_str())))
            && (support.shows_disabled || !matches!(action.effect, Effect::Disabled(_)))
            && (support.creates_files && !is_automatic || !is_within(&action.kind, "refactor.copy"))
    };
    let actions = analysis
        .code_actions(*file, text.text_range(params.range), &resolve)?
        .into_iter()
        .filter(is_listed);
    let converted = actions.map(|action| {
        let mut converted = CodeAction {
            diagnostics: (!action.fixes.is_empty())
                .then(|| action.fixes.iter().map(|it| text.diagnostic(it)).collect()),
            title: action.title,
            kind: Some(action.kind.into()),
            ..CodeAction::default()
        };
        if action.effect == Effect::Deferred {
            converted.data = serde_json::to_value(Data {
                uri: text.uri.clone(),
                version: text.version,
                range: params.range,
                id: action.id,
            })
            .ok();
        }
        with_effect(converted, action.effect, text, support).into()
    });
    Ok(converted.collect())
}

pub fn resolve(
    Snapshot { analysis, file, text }: &Snapshot,
    support: Support,
    data: &Data,
    action: CodeAction,
) -> Cancellable<Result<CodeAction, Error>> {
    if text.version != data.version {
        return Ok(Err(Error::new(ErrorCode::ContentModified)));
    }
    let actions = analysis.code_actions(
        *file,
        text.text_range(data.range),
        &Resolve::Only(data.id.clone()),
    )?;
    Ok(match actions.into_iter().find(|it| it.id == data.id).map(|it| it.effect) {
        Some(Effect::Disabled(reason)) => Err(request_failed(reason)),
        Some(effect) => Ok(with_effect(action, effect, text, support)),
        None => Err(request_failed("There is nothing to change.".to_owned())),
    })
}

fn with_effect(
    mut action: CodeAction,
    effect: Effect,
    text: &Text,
    support: Support,
) -> CodeAction {
    let document_edit = |uri: &Url, version, edits: Vec<TextEdit>| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri: uri.clone(), version },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    };
    let versioned = |changes| {
        Some(WorkspaceEdit { document_changes: Some(changes), ..WorkspaceEdit::default() })
    };
    match effect {
        Effect::Deferred => {}
        Effect::Disabled(reason) => action.disabled = Some(CodeActionDisabled { reason }),
        Effect::Edit(edits) if support.checks_versions => {
            action.edit = versioned(DocumentChanges::Edits(vec![document_edit(
                &text.uri,
                Some(text.version),
                text.edits(edits),
            )]));
        }
        Effect::Edit(edits) => {
            action.edit =
                Some(WorkspaceEdit::new(HashMap::from([(text.uri.clone(), text.edits(edits))])))
        }
        Effect::NewFile { name, text: content } => {
            let uri = free_sibling(&text.uri, name);
            let create = ResourceOp::Create(CreateFile {
                uri: uri.clone(),
                options: None,
                annotation_id: None,
            });
            let fill = document_edit(&uri, None, vec![TextEdit::new(Range::default(), content)]);
            action.edit = versioned(DocumentChanges::Operations(vec![
                DocumentChangeOperation::Op(create),
                DocumentChangeOperation::Edit(fill),
            ]));
            action.command = Some(Command::new(
                "Show".to_owned(),
                SHOW_DOCUMENT.to_owned(),
                Some(vec![uri.as_str().into()]),
            ));
        }
    }
    action
}

/// `parser.y` gives `parser.y.cnf.gram`, or `parser.y.cnf-2.gram` if that exists.
fn free_sibling(uri: &Url, name: &str) -> Url {
    let numbers =
        (1..).map(|number| if number == 1 { String::new() } else { format!("-{number}") });
    let mut siblings = numbers
        .filter_map(|number| Url::parse(&format!("{uri}.{name}{number}.gram")).ok())
        .take(1000);
    siblings
        .find(|it| !it.to_file_path().is_ok_and(|path| path.exists()))
        .unwrap_or_else(|| uri.clone())
}
