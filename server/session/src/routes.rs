//! Which function answers each method of the protocol, and each command.

use std::sync::Arc;

use ide::{CallDirection, Cancellable, Role};
use lsp_types::{
    CallHierarchyIncomingCall, CallHierarchyIncomingCallsParams, CallHierarchyOutgoingCall,
    CallHierarchyOutgoingCallsParams, CallHierarchyPrepareParams, CodeAction, CodeActionParams,
    CodeLensParams, CompletionParams, DocumentFormattingParams, DocumentHighlightParams,
    DocumentSymbolParams, ExecuteCommandParams, FoldingRangeParams, GotoDefinitionParams,
    HoverParams, InlayHintParams, Location, ReferenceParams, RenameFilesParams, RenameParams,
    SelectionRangeParams, SemanticTokensParams, TextDocumentPositionParams, Url,
    WorkspaceSymbolParams,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::answers::moves::{self, Moves};
use crate::answers::{code_actions, completion, drawing, semantic_tokens, symbols, workbench};
use crate::disk::Disk;
use crate::error::RequestError;
use crate::project::{Extent, Project, Reach};
use crate::protocol::drawing::DrawParams;
use crate::protocol::{PageParams, TikzParams};
use crate::request::{Needs, Reply, Request};
use crate::snapshot::Snapshot;

type Route = fn(Value) -> Result<Needs, RequestError>;

const ROUTES: &[(&str, Route)] = &[
    ("textDocument/hover", |json| {
        of_document(
            json,
            |params: &HoverParams| &params.text_document_position_params.text_document.uri,
            |snapshot, params| snapshot.hover(params.text_document_position_params.position),
        )
    }),
    ("sentential/hoverSelection", |json| {
        of_document(
            json,
            |params: &Location| &params.uri,
            |snapshot, params| snapshot.hover_selection(params.range),
        )
    }),
    ("sentential/page", |json| {
        of_document(json, |params: &PageParams| &params.text_document.uri, workbench::page)
    }),
    ("sentential/tikz", |json| {
        of_open_document(
            json,
            |params: &TikzParams| &params.page.text_document.uri,
            workbench::tikz,
        )
    }),
    ("sentential/draw", |json| {
        of_open_document(json, |params: &DrawParams| &params.text_document.uri, drawing::draw)
    }),
    ("textDocument/prepareRename", |json| {
        of_document(
            json,
            |params: &TextDocumentPositionParams| &params.text_document.uri,
            |snapshot, params| snapshot.name_at(params.position),
        )
    }),
    ("textDocument/documentHighlight", |json| {
        of_document(
            json,
            |params: &DocumentHighlightParams| {
                &params.text_document_position_params.text_document.uri
            },
            |snapshot, params| snapshot.highlights(params.text_document_position_params.position),
        )
    }),
    ("textDocument/documentSymbol", |json| {
        of_document(
            json,
            |params: &DocumentSymbolParams| &params.text_document.uri,
            |snapshot, _| symbols::of_document(snapshot),
        )
    }),
    ("textDocument/semanticTokens/full", |json| {
        of_document(
            json,
            |params: &SemanticTokensParams| &params.text_document.uri,
            |snapshot, _| semantic_tokens::full(snapshot),
        )
    }),
    ("textDocument/foldingRange", |json| {
        of_document(
            json,
            |params: &FoldingRangeParams| &params.text_document.uri,
            |snapshot, _| snapshot.folds(),
        )
    }),
    ("textDocument/selectionRange", |json| {
        of_document(
            json,
            |params: &SelectionRangeParams| &params.text_document.uri,
            |snapshot, params| {
                params
                    .positions
                    .iter()
                    .map(|&at| snapshot.selection(at))
                    .collect::<Cancellable<Vec<_>>>()
            },
        )
    }),
    ("textDocument/completion", |json| {
        of_document(
            json,
            |params: &CompletionParams| &params.text_document_position.text_document.uri,
            completion::list,
        )
    }),
    ("textDocument/inlayHint", |json| {
        of_document(
            json,
            |params: &InlayHintParams| &params.text_document.uri,
            |snapshot, params| snapshot.inlay_hints(params.range),
        )
    }),
    ("textDocument/codeLens", |json| {
        of_document(
            json,
            |params: &CodeLensParams| &params.text_document.uri,
            |snapshot, _| snapshot.lenses(),
        )
    }),
    ("textDocument/formatting", |json| {
        of_document(
            json,
            |params: &DocumentFormattingParams| &params.text_document.uri,
            |snapshot, _| snapshot.formatting(),
        )
    }),
    ("textDocument/prepareCallHierarchy", |json| {
        of_document(
            json,
            |params: &CallHierarchyPrepareParams| {
                &params.text_document_position_params.text_document.uri
            },
            |snapshot, params| snapshot.rule_at(params.text_document_position_params.position),
        )
    }),
    ("callHierarchy/incomingCalls", |json| {
        of_document(
            json,
            |params: &CallHierarchyIncomingCallsParams| &params.item.uri,
            |snapshot, params| {
                snapshot.calls(&params.item, CallDirection::Incoming, |from, from_ranges| {
                    CallHierarchyIncomingCall { from, from_ranges }
                })
            },
        )
    }),
    ("callHierarchy/outgoingCalls", |json| {
        of_document(
            json,
            |params: &CallHierarchyOutgoingCallsParams| &params.item.uri,
            |snapshot, params| {
                snapshot.calls(&params.item, CallDirection::Outgoing, |to, from_ranges| {
                    CallHierarchyOutgoingCall { to, from_ranges }
                })
            },
        )
    }),
    ("textDocument/codeAction", |json| {
        of_document(json, |params: &CodeActionParams| &params.text_document.uri, code_actions::list)
    }),
    ("codeAction/resolve", resolve),
    ("textDocument/definition", definition),
    ("textDocument/references", references),
    ("textDocument/rename", rename),
    ("workspace/symbol", workspace_symbols),
    ("workspace/willRenameFiles", will_rename_files),
];

impl Request {
    pub fn is_answered(method: &str) -> bool {
        ROUTES.iter().any(|&(known, _)| known == method)
    }

    /// `None` unless the method [is answered](Request::is_answered).
    pub fn new(method: &str, params: Value) -> Option<Result<Self, RequestError>> {
        let (_, route) = ROUTES.iter().find(|(known, _)| *known == method)?;
        Some(route(params).map(|needs| Request { needs, version: None }))
    }
}

/// A `workspace/executeCommand`. The shell carries it out, since that takes requests to the client.
pub enum Command {
    ShowDocument(Url),
    /// The reply to this request is a code action, whose edit is to be applied.
    ApplyAction(Request),
}

impl Command {
    pub fn new(params: ExecuteCommandParams) -> Result<Self, RequestError> {
        let argument = params.arguments.into_iter().next().unwrap_or_default();
        let unknown = |what| RequestError::InvalidParams(format!("unknown {what}"));
        let command = match params.command.as_str() {
            code_actions::SHOW_DOCUMENT => read(argument).map(Command::ShowDocument),
            code_actions::APPLY_ACTION => read(argument).map(|data| {
                Command::ApplyAction(Request {
                    needs: resolving(data, CodeAction::default()),
                    version: None,
                })
            }),
            _ => return Err(unknown("command")),
        };
        command.map_err(|_| unknown("argument"))
    }
}

fn read<Params: DeserializeOwned>(params: Value) -> Result<Params, RequestError> {
    serde_json::from_value(params).map_err(|error| RequestError::InvalidParams(error.to_string()))
}

fn reply(result: impl Serialize) -> Reply {
    serde_json::to_value(result).map_err(|error| RequestError::Failed(error.to_string()))
}

/// The answer is `null` if the document is not open.
fn of_document<Params: DeserializeOwned + Send + Sync + 'static, T: Serialize + 'static>(
    params: Value,
    uri: fn(&Params) -> &Url,
    answer: fn(&Snapshot, &Params) -> Cancellable<T>,
) -> Result<Needs, RequestError> {
    let params = read(params)?;
    let uri = uri(&params).clone();
    let answer = Arc::new(move |snapshot: &Snapshot| answer(snapshot, &params).map(reply));
    Ok(Needs::Document { uri, answer, if_closed: Ok(Value::Null) })
}

/// For a request that can be refused, as it is if the document is not open.
fn of_open_document<Params: DeserializeOwned + Send + Sync + 'static, T: Serialize + 'static>(
    params: Value,
    uri: fn(&Params) -> &Url,
    answer: fn(&Snapshot, &Params) -> Cancellable<Result<T, RequestError>>,
) -> Result<Needs, RequestError> {
    let params = read(params)?;
    let uri = uri(&params).clone();
    let answer =
        Arc::new(move |snapshot: &Snapshot| Ok(answer(snapshot, &params)?.and_then(reply)));
    let if_closed = Err(RequestError::Failed("The file is not open.".to_owned()));
    Ok(Needs::Document { uri, answer, if_closed })
}

fn of_project(
    reach: Reach,
    subject: Option<Url>,
    answer: impl Fn(&Project) -> Cancellable<Reply> + Send + Sync + 'static,
) -> Needs {
    let extend = move |_: &dyn Disk, extent: &mut Extent| {
        extent.reach = reach;
        extent.subject.clone_from(&subject);
    };
    Needs::Project { extend: Box::new(extend), answer: Arc::new(answer) }
}

fn resolve(params: Value) -> Result<Needs, RequestError> {
    let action: CodeAction = read(params)?;
    match action.data.clone().and_then(|data| read(data).ok()) {
        Some(data) => Ok(resolving(data, action)),
        None => reply(action).map(Needs::Nothing),
    }
}

fn resolving(data: code_actions::ActionData, action: CodeAction) -> Needs {
    let uri = data.uri.clone();
    let answer = move |snapshot: &Snapshot| {
        Ok(code_actions::resolve(snapshot, &data, action.clone())?.and_then(reply))
    };
    Needs::Document { uri, answer: Arc::new(answer), if_closed: Err(RequestError::ContentModified) }
}

fn definition(params: Value) -> Result<Needs, RequestError> {
    let place = read::<GotoDefinitionParams>(params)?.text_document_position_params;
    Ok(of_project(Reach::None, Some(place.text_document.uri.clone()), move |project| {
        project.occurrences(&place, |role| role == Role::Definition).map(reply)
    }))
}

fn references(params: Value) -> Result<Needs, RequestError> {
    let ReferenceParams { text_document_position: place, context, .. } = read(params)?;
    let is_wanted = move |role| context.include_declaration || role != Role::Definition;
    Ok(of_project(Reach::Importers, Some(place.text_document.uri.clone()), move |project| {
        project.occurrences(&place, is_wanted).map(reply)
    }))
}

fn rename(params: Value) -> Result<Needs, RequestError> {
    let params: RenameParams = read(params)?;
    let subject = params.text_document_position.text_document.uri.clone();
    Ok(of_project(Reach::Importers, Some(subject), move |project| {
        Ok(project.rename(&params)?.map_err(RequestError::Failed).and_then(reply))
    }))
}

fn workspace_symbols(params: Value) -> Result<Needs, RequestError> {
    let WorkspaceSymbolParams { query, .. } = read(params)?;
    Ok(of_project(Reach::All, None, move |project| {
        symbols::of_workspace(project, &query).map(reply)
    }))
}

fn will_rename_files(params: Value) -> Result<Needs, RequestError> {
    let params: RenameFilesParams = read(params)?;
    let moving = params.clone();
    let extend = move |disk: &dyn Disk, extent: &mut Extent| {
        extent.reach = Reach::Importers;
        // What moves may import, even if it is ignored or outside the workspace.
        for path in moves::sources(disk, &moving) {
            extent.roots.add(path);
        }
    };
    let answer =
        move |project: &Project| Moves::new(project.disk(), &params).edit(project).map(reply);
    Ok(Needs::Project { extend: Box::new(extend), answer: Arc::new(answer) })
}
