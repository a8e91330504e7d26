//! Code actions, fitted to what the client can do.

use ide::{ActionKind, Cancellable, Effect, Resolve, Submenu};
use lsp_types::*;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::client_commands;
use crate::disk::Disk;
use crate::error::RequestError;
use crate::snapshot::Snapshot;
use crate::support::Support;
use crate::text::{FileEdit, workspace_edit};

/// Its argument is a URI.
pub const SHOW_DOCUMENT: &str = "sentential.showDocument";
/// Its argument is a [`ActionData`].
pub const APPLY_ACTION: &str = "sentential.applyAction";
pub const COMMANDS: [&str; 2] = [SHOW_DOCUMENT, APPLY_ACTION];

/// What a deferred action needs to be found again.
#[derive(Serialize, Deserialize)]
pub struct ActionData {
    pub uri: Url,
    version: i32,
    range: Range,
    id: String,
}

pub fn provider(support: Support) -> CodeActionProviderCapability {
    if !support.actions.literals {
        return true.into();
    }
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
    .into()
}

pub fn list(snapshot: &Snapshot, params: &CodeActionParams) -> Cancellable<CodeActionResponse> {
    let Snapshot { analysis, file, text, .. } = snapshot;
    let support = text.support;
    let can_defer = support.actions.resolves || !support.actions.literals;
    let resolve = if can_defer { Resolve::None } else { Resolve::All };
    let mut actions = analysis.code_actions(*file, text.text_range(params.range), &resolve)?;
    actions.retain(|action| is_listed(action, &params.context, support));
    // Whoever asks for a kind of action wants all of them.
    let has_submenus = support.has_workbench && params.context.only.is_none();
    let submenus = if has_submenus { submenus(&actions) } else { Vec::new() };
    let converted = actions.into_iter().map(|action| {
        let data = json!(ActionData {
            uri: text.uri.clone(),
            version: text.version,
            range: params.range,
            id: action.id,
        });
        if !support.actions.literals {
            return Command::new(action.title, APPLY_ACTION.to_owned(), Some(vec![data])).into();
        }
        let literal = CodeAction {
            diagnostics: (!action.fixes.is_empty())
                .then(|| action.fixes.iter().map(|it| snapshot.diagnostic(it)).collect()),
            title: action.title,
            is_preferred: action.is_preferred.then_some(true),
            kind: Some(action.kind.to_string().into()),
            data: (action.effect == Effect::Deferred).then_some(data),
            ..CodeAction::default()
        };
        with_effect(literal, action.effect, snapshot).into()
    });
    Ok(converted.chain(submenus).collect())
}

/// An entry for each, which the client shows in place of its members. `More` needs two: a single
/// change takes no more room than its entry would.
fn submenus(actions: &[ide::CodeAction]) -> CodeActionResponse {
    let entries = Submenu::ALL.into_iter().filter_map(|submenu| {
        let members = actions.iter().filter(|action| {
            action.submenu == Some(submenu) && !matches!(action.effect, Effect::Disabled(_))
        });
        let mut titles: Vec<_> = members.map(|action| &*action.title).collect();
        titles.dedup();
        (titles.len() > usize::from(submenu == Submenu::More)).then(|| CodeAction {
            title: submenu.title().to_owned(),
            kind: Some(CodeActionKind::REFACTOR_REWRITE),
            command: Some(client_commands::submenu(submenu.title(), titles)),
            ..CodeAction::default()
        })
    });
    entries.map(Into::into).collect()
}

/// Whether the client has asked for this kind of action, and can show it and carry it out.
fn is_listed(action: &ide::CodeAction, context: &CodeActionContext, support: Support) -> bool {
    let covers_action = |wanted: &CodeActionKind| {
        let wanted = wanted.as_str();
        wanted.is_empty() || format!("{}.", action.kind).starts_with(&format!("{wanted}."))
    };
    let is_wanted = context.only.as_ref().is_none_or(|only| only.iter().any(covers_action));
    let is_disabled = matches!(action.effect, Effect::Disabled(_));
    let is_copy = matches!(action.kind, ActionKind::Copy(_));
    let is_automatic = context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC);
    let takes_copies = support.edits.creates_files && !is_automatic;
    is_wanted && (!is_disabled || support.actions.shows_disabled) && (!is_copy || takes_copies)
}

pub fn resolve(
    snapshot: &Snapshot,
    data: &ActionData,
    action: CodeAction,
) -> Cancellable<Result<CodeAction, RequestError>> {
    let Snapshot { analysis, file, text, .. } = snapshot;
    if text.version != data.version {
        return Ok(Err(RequestError::ContentModified));
    }
    let actions = analysis.code_actions(
        *file,
        text.text_range(data.range),
        &Resolve::Only(data.id.clone()),
    )?;
    let Some(found) = actions.into_iter().find(|it| it.id == data.id) else {
        return Ok(Err(RequestError::Failed("There is nothing to change.".to_owned())));
    };
    Ok(match found.effect {
        Effect::Disabled(reason) => Err(RequestError::Failed(reason)),
        effect => Ok(with_effect(action, effect, snapshot)),
    })
}

fn with_effect(mut action: CodeAction, effect: Effect, snapshot: &Snapshot) -> CodeAction {
    let text = &snapshot.text;
    match effect {
        Effect::Deferred => {}
        Effect::Disabled(reason) => action.disabled = Some(CodeActionDisabled { reason }),
        Effect::Edit(edits) => {
            let uri = text.uri.clone();
            let edit = FileEdit { uri, version: Some(text.version), edits: text.edits(edits) };
            action.edit = Some(workspace_edit([edit], text.support));
        }
        Effect::NewFile { name, text: content } => {
            let uri = free_sibling(&*snapshot.disk, &text.uri, name);
            let create = CreateFile { uri: uri.clone(), options: None, annotation_id: None };
            let edits = vec![TextEdit::new(Range::default(), content)];
            let fill = FileEdit { uri: uri.clone(), version: None, edits };
            let operations = vec![
                DocumentChangeOperation::Op(ResourceOp::Create(create)),
                DocumentChangeOperation::Edit(fill.into()),
            ];
            action.edit = Some(WorkspaceEdit {
                document_changes: Some(DocumentChanges::Operations(operations)),
                ..WorkspaceEdit::default()
            });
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
fn free_sibling(disk: &dyn Disk, uri: &Url, name: &str) -> Url {
    let numbers =
        (1..).map(|number| if number == 1 { String::new() } else { format!("-{number}") });
    let mut siblings = numbers
        .filter_map(|number| Url::parse(&format!("{uri}.{name}{number}.gram")).ok())
        .take(1000);
    siblings
        .find(|it| disk.path_of(it).and_then(|path| disk.entry(&path)).is_none())
        .unwrap_or_else(|| uri.clone())
}
