//! Answers requests. A handler only converts, calls `ide` on a worker, and converts back.

use std::sync::{Arc, OnceLock, mpsc};

use ide::{Cancellable, CancellationToken, Dialect, Role};
use serde_json::Value;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::code_actions::{self, SHOW_DOCUMENT};
use super::convert::{Encoding, Text};
use super::engine::{self, Event, Snapshot};
use super::project::{Project, Reach};
use super::publish::Publisher;
use super::workbench::PageParams;
use super::{capabilities, convert};
use crate::settings::Configuration;

pub struct Backend {
    client: Client,
    session: OnceLock<Session>,
}

struct Session {
    engine: mpsc::Sender<Event>,
    encoding: Encoding,
    code_actions: code_actions::Support,
    shows_documents: bool,
    roots: Vec<std::path::PathBuf>,
}

/// `$/cancelRequest` only drops a handler's future. This stops its worker too.
struct CancelOnDrop(CancellationToken);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

pub fn request_failed(message: String) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into(), data: None }
}

impl Backend {
    pub fn new(client: Client) -> Self {
        Backend { client, session: OnceLock::new() }
    }

    fn session(&self) -> &Session {
        self.session.get().expect("tower-lsp lets no message through before `initialize`")
    }

    fn tell(&self, event: Event) {
        _ = self.session().engine.send(event);
    }

    /// Takes the settings with or without `sentential` around them.
    fn configure(&self, settings: &Value) {
        let mut configuration = Configuration::default();
        if let Err(why) = configuration.update(settings.get("sentential").unwrap_or(settings), "") {
            let client = self.client.clone();
            tokio::spawn(async move {
                client.log_message(MessageType::WARNING, format!("In the settings, {why}.")).await
            });
        }
        self.tell(Event::Configure(configuration));
    }

    async fn ask_project<T: Send + 'static>(
        &self,
        reach: Reach,
        query: impl FnOnce(Project) -> Cancellable<T> + Send + 'static,
    ) -> Result<T> {
        let (reply, open) = oneshot::channel();
        self.tell(Event::Texts(reply));
        let (open, roots, encoding) =
            (open.await.unwrap_or_default(), self.session().roots.clone(), self.session().encoding);
        let answer = tokio::task::spawn_blocking(move || {
            query(Project::load(open, &roots, reach, encoding))
        })
        .await;
        answer.ok().and_then(std::result::Result::ok).ok_or_else(Error::internal_error)
    }

    /// `sentential/hoverSelection`
    pub async fn hover_selection(&self, params: Location) -> Result<Option<Hover>> {
        let hover = self.ask(&params.uri, move |Snapshot { analysis, file, text }| {
            Ok(analysis
                .hover_selection(*file, text.text_range(params.range))?
                .map(|it| text.hover(it)))
        });
        Ok(hover.await?.flatten())
    }

    /// `sentential/page`
    pub async fn page(&self, params: PageParams) -> Result<Option<Value>> {
        self.ask(&params.text_document.uri.clone(), move |it| it.page(&params)).await
    }

    /// `None` if the document is not open. A change to another document only restarts `query`.
    async fn ask<T: Send + 'static>(
        &self,
        uri: &Url,
        query: impl Fn(&Snapshot) -> Cancellable<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        let (query, mut version) = (Arc::new(query), None);
        loop {
            let (reply, snapshot) = oneshot::channel();
            self.tell(Event::Snapshot(uri.clone(), reply));
            let Ok(snapshot) = snapshot.await else { return Ok(None) };
            if *version.get_or_insert(snapshot.text.version) != snapshot.text.version {
                return Err(Error::new(ErrorCode::ContentModified));
            }
            let (_guard, query) =
                (CancelOnDrop(snapshot.analysis.cancellation_token()), Arc::clone(&query));
            if let Ok(answer) = tokio::task::spawn_blocking(move || query(&snapshot))
                .await
                .map_err(|_| Error::internal_error())?
            {
                return Ok(Some(answer));
            }
        }
    }
}

fn dialect(document: &TextDocumentItem) -> Dialect {
    let by_name = document
        .uri
        .path()
        .rsplit_once('.')
        .and_then(|(_, extension)| Dialect::from_extension(extension));
    by_name.unwrap_or_else(|| match document.language_id.as_str() {
        "yacc" | "bison" => Dialect::Yacc,
        "ebnf" | "bnf" => Dialect::Ebnf,
        "jflap" => Dialect::Jflap,
        "hoa" => Dialect::Hoa,
        "aldebaran" => Dialect::Aldebaran,
        _ => Dialect::guess(&document.text),
    })
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let client = &params.capabilities;
        let encodings =
            client.general.iter().flat_map(|general| general.position_encodings.iter().flatten());
        let known = [PositionEncodingKind::UTF8, PositionEncodingKind::UTF16];
        let chosen = encodings
            .into_iter()
            .find(|it| known.contains(it))
            .cloned()
            .unwrap_or(PositionEncodingKind::UTF16);
        let window = client.window.clone().unwrap_or_default();
        let (engine, events) = mpsc::channel();
        let publisher = Publisher::new(&self.client, engine.clone(), client);
        std::thread::spawn(move || engine::run(&events, publisher));
        _ = self.session.set(Session {
            engine,
            encoding: if chosen == PositionEncodingKind::UTF8 {
                Encoding::Utf8
            } else {
                Encoding::Utf16
            },
            code_actions: code_actions::Support::new(client),
            roots: params
                .workspace_folders
                .iter()
                .flatten()
                .map(|it| &it.uri)
                .chain(&params.root_uri)
                .filter_map(convert::path_of)
                .collect(),
            shows_documents: window.show_document.is_some_and(|it| it.support),
        });
        params.initialization_options.iter().for_each(|settings| self.configure(settings));
        let capabilities = capabilities::all(chosen);
        let server_info = Some(ServerInfo {
            name: "sentential".to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        });
        Ok(InitializeResult { capabilities, server_info })
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.configure(&params.settings);
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let (dialect, document) = (dialect(&params.text_document), params.text_document);
        let text = Text {
            uri: document.uri,
            version: document.version,
            rope: document.text.into(),
            encoding: self.session().encoding,
        };
        self.tell(Event::Open(text, dialect));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let document = params.text_document;
        self.tell(Event::Change {
            uri: document.uri,
            version: document.version,
            changes: params.content_changes,
        });
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.tell(Event::Close(params.text_document.uri));
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let TextDocumentPositionParams { text_document, position } =
            params.text_document_position_params;
        let hover = self.ask(&text_document.uri, move |Snapshot { analysis, file, text }| {
            Ok(analysis.hover(*file, text.offset(position))?.map(|it| text.hover(it)))
        });
        Ok(hover.await?.flatten())
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let found = self.ask_project(Reach::None, move |it| {
            it.occurrences(&params.text_document_position_params, |role| role == Role::Definition)
        });
        Ok(Some(found.await?.into()))
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let is_wanted = move |role| params.context.include_declaration || role != Role::Definition;
        self.ask_project(Reach::Importers, move |it| {
            it.occurrences(&params.text_document_position, is_wanted)
        })
        .await
        .map(Some)
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let checks_versions = self.session().code_actions.checks_versions;
        self.ask_project(Reach::Importers, move |it| it.rename(&params, checks_versions))
            .await?
            .map(Some)
            .map_err(request_failed)
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        self.ask_project(Reach::All, move |it| it.symbols(&params.query)).await.map(Some)
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.ask(&params.text_document.uri, move |it| it.name_at(params.position))
            .await
            .map(Option::flatten)
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        let place = params.text_document_position_params;
        self.ask(&place.text_document.uri, move |it| it.highlights(place.position)).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.ask(&params.text_document.uri, Snapshot::outline).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.ask(&params.text_document.uri, Snapshot::semantic_tokens).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.ask(&params.text_document.uri, Snapshot::folds).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.ask(&params.text_document.uri, move |it| {
            params.positions.iter().map(|&at| it.selection(at)).collect()
        })
        .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let place = params.text_document_position;
        self.ask(&place.text_document.uri, move |it| it.completions(place.position)).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.ask(&params.text_document.uri, move |it| it.inlay_hints(params.range)).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.ask(&params.text_document.uri, Snapshot::lenses).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.ask(&params.text_document.uri, Snapshot::formatting).await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        let place = params.text_document_position_params;
        self.ask(&place.text_document.uri, move |it| it.rule_at(place.position)).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.ask(&params.item.uri.clone(), move |it| {
            it.calls(&params.item, true, |from, from_ranges| CallHierarchyIncomingCall {
                from,
                from_ranges,
            })
        })
        .await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.ask(&params.item.uri.clone(), move |it| {
            it.calls(&params.item, false, |to, from_ranges| CallHierarchyOutgoingCall {
                to,
                from_ranges,
            })
        })
        .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let (support, uri) = (self.session().code_actions, params.text_document.uri.clone());
        self.ask(&uri, move |snapshot| code_actions::list(snapshot, support, &params)).await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        let Some(data) = action
            .data
            .clone()
            .and_then(|data| serde_json::from_value::<code_actions::Data>(data).ok())
        else {
            return Ok(action);
        };
        let (support, uri) = (self.session().code_actions, data.uri.clone());
        let resolved = self
            .ask(&uri, move |snapshot| {
                code_actions::resolve(snapshot, support, &data, action.clone())
            })
            .await?;
        resolved.unwrap_or(Err(Error::new(ErrorCode::ContentModified)))
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let uri =
            params.arguments.into_iter().next().and_then(|uri| serde_json::from_value(uri).ok());
        let uri = uri
            .filter(|_| params.command == SHOW_DOCUMENT)
            .ok_or_else(|| Error::invalid_params("unknown command or argument"))?;
        if self.session().shows_documents {
            let (client, params) = (
                self.client.clone(),
                ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: None },
            );
            tokio::spawn(async move { client.show_document(params).await });
        }
        Ok(None)
    }
}
