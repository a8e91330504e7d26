//! The commands that stand in for what a client cannot do with a code action by itself.

use serde_json::{Value, json};
use session::{Command, RequestError, Support};
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{CodeAction, ExecuteCommandParams, ShowDocumentParams, Url};

use super::engine::{Engine, protocol_error};

pub async fn execute(
    client: Client,
    engine: &Engine,
    support: Support,
    params: ExecuteCommandParams,
) -> Result<Option<Value>> {
    match Command::new(params).map_err(protocol_error)? {
        Command::ShowDocument(uri) => {
            show(client, support, uri);
            Ok(None)
        }
        Command::ApplyAction(request) => {
            let action = serde_json::from_value(engine.answer(request).await?)
                .map_err(|_| Error::internal_error())?;
            // A task of its own, because tower-lsp panics on the reply to a dropped request.
            tokio::spawn(apply(client, support, action))
                .await
                .map_err(|_| Error::internal_error())?
        }
    }
}

/// A client that cannot be sent the edit gets it as the command's result.
async fn apply(client: Client, support: Support, action: CodeAction) -> Result<Option<Value>> {
    let edit = action.edit.unwrap_or_default();
    if !support.edits.applies {
        return Ok(Some(json!(edit)));
    }
    let outcome = client.apply_edit(edit).await?;
    if !outcome.applied {
        let reason = outcome.failure_reason.unwrap_or("The editor refused the edit.".to_owned());
        return Err(protocol_error(RequestError::Failed(reason)));
    }
    let argument = action.command.and_then(|show| show.arguments?.into_iter().next());
    if let Some(new_file) = argument.and_then(|uri| serde_json::from_value(uri).ok()) {
        show(client, support, new_file);
    }
    Ok(None)
}

fn show(client: Client, support: Support, uri: Url) {
    if support.shows_documents {
        let params =
            ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: None };
        tokio::spawn(async move { client.show_document(params).await });
    }
}
