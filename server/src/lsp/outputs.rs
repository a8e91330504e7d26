//! Does what the session asks for, mostly by sending the client a message.

use serde_json::json;
use session::{Notification, Output, Support};
use tokio::runtime::Handle;
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, Request, SemanticTokensRefresh,
};
use tower_lsp::lsp_types::{ConfigurationItem, MessageType, Registration};

use super::checks::Checker;
use super::engine::Engine;
use super::outbox::Outbox;

const SECTION: &str = "sentential";

pub struct Outputs {
    client: Client,
    runtime: Handle,
    engine: Engine,
    support: Support,
    outbox: Outbox,
}

impl Outputs {
    pub fn new(client: Client, outbox: Outbox, engine: Engine, support: Support) -> Self {
        Outputs { client, runtime: Handle::current(), engine, support, outbox }
    }

    /// It never waits. Each message has a task of its own, so that none waits for another's reply.
    pub fn carry_out(&self, output: Output) {
        let client = self.client.clone();
        let engine = self.engine.clone();
        match output {
            Output::Publish(params) => self.outbox.notify::<PublishDiagnostics>(&params),
            Output::Check(check) => {
                let checker = Checker { client, engine, shows_progress: self.support.progress };
                self.runtime.spawn_blocking(move || checker.run(&check));
            }
            Output::Refresh => {
                let refresh = self.support.refresh;
                self.ask_if::<InlayHintRefreshRequest>(refresh.hints);
                self.ask_if::<CodeLensRefresh>(refresh.lenses);
                self.ask_if::<SemanticTokensRefresh>(refresh.tokens);
            }
            Output::RegisterForSettings => {
                let registration = Registration {
                    id: "sentential/settings".to_owned(),
                    method: "workspace/didChangeConfiguration".to_owned(),
                    register_options: Some(json!({ "section": SECTION })),
                };
                self.runtime
                    .spawn(async move { client.register_capability(vec![registration]).await });
            }
            Output::AskForSettings { ticket } => {
                self.runtime.spawn(async move {
                    let item =
                        ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
                    let answers = client.configuration(vec![item]).await.unwrap_or_default();
                    if let Some(settings) = answers.into_iter().next() {
                        engine.notify(Notification::SettingsAnswer { ticket, settings });
                    }
                });
            }
            Output::ShowWarning(message) => {
                self.runtime
                    .spawn(async move { client.show_message(MessageType::WARNING, message).await });
            }
            Output::LogWarning(message) => {
                self.runtime
                    .spawn(async move { client.log_message(MessageType::WARNING, message).await });
            }
        }
    }

    fn ask_if<R: Request<Params = (), Result = ()> + 'static>(&self, is_supported: bool) {
        if is_supported {
            let client = self.client.clone();
            self.runtime.spawn(async move { client.send_request::<R>(()).await });
        }
    }
}
