//! Takes the client's messages from tower-lsp, and passes them to the engine.

use std::sync::{Arc, OnceLock};

use serde::Deserialize;
use serde_json::{Value, json};
use session::{Notification, Request, Session, Support};
use tower_lsp::jsonrpc::{self, Error, Result};
use tower_lsp::lsp_types::{
    DidChangeConfigurationParams, DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams,
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, ExecuteCommandParams, InitializeParams,
    InitializeResult, InitializedParams,
};
use tower_lsp::{Client, ClientSocket, LanguageServer, LspService};

use super::engine::{self, Engine};
use super::outbox::Outbox;
use super::outputs::Outputs;
use super::{commands, parent};
use crate::disk::NativeDisk;

pub struct Backend {
    client: Client,
    outbox: Outbox,
    started: OnceLock<Started>,
}

struct Started {
    engine: Engine,
    support: Support,
}

/// tower-lsp wants a method of its trait for each standard request. The session has its own table,
/// so its requests are wrapped in this one, and still get tower-lsp's life cycle and cancellation.
const WRAPPER: &str = "sentential/session";

#[derive(Deserialize)]
struct Wrapped {
    method: String,
    params: Option<Value>,
}

pub fn service(outbox: Outbox) -> (LspService<Backend>, ClientSocket) {
    LspService::build(|client| Backend { client, outbox, started: OnceLock::new() })
        .custom_method(WRAPPER, Backend::answer)
        .finish()
}

/// The message as [`service`] takes it.
pub fn addressed(message: jsonrpc::Request) -> jsonrpc::Request {
    // A client that sends the wrapper itself gets it wrapped again, and so is refused.
    let is_wrapped = Request::is_answered(message.method()) || message.method() == WRAPPER;
    match message.id() {
        Some(id) if is_wrapped => {
            let wrapped = json!({ "method": message.method(), "params": message.params() });
            jsonrpc::Request::build(WRAPPER).id(id.clone()).params(wrapped).finish()
        }
        _ => message,
    }
}

impl Backend {
    async fn answer(&self, Wrapped { method, params }: Wrapped) -> Result<Value> {
        let params = params.ok_or_else(|| Error::invalid_params("Missing params field"))?;
        let request = Request::new(&method, params).ok_or_else(Error::method_not_found)?;
        self.started().engine.answer(request.map_err(engine::protocol_error)?).await
    }

    fn started(&self) -> &Started {
        self.started.get().expect("tower-lsp lets no message through before `initialize`")
    }

    fn notify(&self, notification: Notification) {
        self.started().engine.notify(notification);
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let session = Session::new(&params, Arc::new(NativeDisk));
        let support = session.support();
        let (engine, events) = Engine::new();
        let outputs =
            Outputs::new(self.client.clone(), self.outbox.clone(), engine.clone(), support);
        std::thread::spawn(move || {
            engine::run(session, &events, |output| outputs.carry_out(output))
        });
        _ = self.started.set(Started { engine, support });
        if let Some(process_id) = params.process_id {
            parent::exit_with(process_id);
        }
        Ok(support.greeting())
    }

    async fn initialized(&self, _: InitializedParams) {
        self.notify(Notification::Initialized);
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.notify(Notification::Settings(params.settings));
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.notify(Notification::Folders(params.event));
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.notify(Notification::Open(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.notify(Notification::Change(params));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.notify(Notification::Close(params.text_document.uri));
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let Started { engine, support } = self.started();
        commands::execute(self.client.clone(), engine, *support, params).await
    }
}
