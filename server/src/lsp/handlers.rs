//! Answers requests. A handler only converts, calls `ide` on a worker, and converts back.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError, mpsc};

use ide::{Cancellable, CancellationToken, Dialect, Role};
use serde_json::Value;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::code_actions::{self, APPLY_ACTION, SHOW_DOCUMENT};
use super::convert::{Text, request_failed};
use super::editor_settings::EditorSettings;
use super::engine::{self, Event, Snapshot};
use super::moves::{self, Moves};
use super::paths::Roots;
use super::project::{Project, Reach, Scope};
use super::publish::Publisher;
use super::support::Support;
use super::workbench::PageParams;
use super::{capabilities, completion, parent, semantic_tokens, symbols};

pub struct Backend {
    client: Client,
    session: OnceLock<Session>,
}

struct Session {
    engine: mpsc::Sender<Event>,
    support: Support,
    settings: EditorSettings,
    roots: Mutex<Roots>,
}

/// `$/cancelRequest` only drops a handler's future. This stops its worker too.
struct CancelOnDrop(CancellationToken);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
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

    fn roots(&self) -> MutexGuard<'_, Roots> {
        self.session().roots.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn scope(&self, reach: Reach, subject: Option<&TextDocumentPositionParams>) -> Scope {
        let subject = subject.map(|place| place.text_document.uri.clone());
        Scope { roots: self.roots().clone(), reach, subject }
    }

    async fn ask_project<T: Send + 'static>(
        &self,
        scope: Scope,
        query: impl FnOnce(Project) -> Cancellable<T> + Send + 'static,
    ) -> Result<T> {
        let (reply, open) = oneshot::channel();
        self.tell(Event::Texts(reply));
        let open = open.await.unwrap_or_default();
        let support = self.session().support;
        let answer =
            tokio::task::spawn_blocking(move || query(Project::load(open, &scope, support))).await;
        answer.ok().and_then(std::result::Result::ok).ok_or_else(Error::internal_error)
    }

    async fn resolve(&self, data: code_actions::Data, action: CodeAction) -> Result<CodeAction> {
        let uri = data.uri.clone();
        let resolved = self.ask(&uri, move |it| code_actions::resolve(it, &data, action.clone()));
        resolved.await?.unwrap_or(Err(Error::new(ErrorCode::ContentModified)))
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
        let query = Arc::new(query);
        let mut version = None;
        loop {
            let (reply, snapshot) = oneshot::channel();
            self.tell(Event::Snapshot(uri.clone(), reply));
            let Ok(snapshot) = snapshot.await else { return Ok(None) };
            if *version.get_or_insert(snapshot.text.version) != snapshot.text.version {
                return Err(Error::new(ErrorCode::ContentModified));
            }
            let _guard = CancelOnDrop(snapshot.analysis.cancellation_token());
            let query = Arc::clone(&query);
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
        let support = Support::new(&params.capabilities);
        let (engine, events) = mpsc::channel();
        let publisher = Publisher::new(&self.client, engine.clone(), support);
        std::thread::spawn(move || engine::run(&events, publisher));
        let options = params.initialization_options.as_ref().unwrap_or(&Value::Null);
        let settings =
            EditorSettings::new(self.client.clone(), engine.clone(), support.settings, options);
        let roots = Mutex::new(Roots::new(&params));
        _ = self.session.set(Session { engine, support, settings, roots });
        if let Some(process_id) = params.process_id {
            parent::exit_with(process_id);
        }
        let capabilities = capabilities::all(support);
        let server_info = Some(ServerInfo {
            name: "sentential".to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        });
        Ok(InitializeResult { capabilities, server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.session().settings.subscribe();
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.session().settings.change(&params.settings);
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.roots().change(&params.event);
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        let mut scope = self.scope(Reach::Importers, None);
        // What moves may import, even if it is ignored or outside the workspace.
        moves::sources(&params).for_each(|path| scope.roots.add(path));
        self.ask_project(scope, move |project| Moves::new(&params).edit(&project)).await
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let dialect = dialect(&params.text_document);
        let document = params.text_document;
        let text = Text {
            uri: document.uri,
            version: document.version,
            rope: document.text.into(),
            support: self.session().support,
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
        let place = params.text_document_position_params;
        let found = self.ask_project(self.scope(Reach::None, Some(&place)), move |it| {
            it.occurrences(&place, |role| role == Role::Definition)
        });
        Ok(Some(found.await?.into()))
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let is_wanted = move |role| params.context.include_declaration || role != Role::Definition;
        let place = params.text_document_position;
        let scope = self.scope(Reach::Importers, Some(&place));
        self.ask_project(scope, move |it| it.occurrences(&place, is_wanted)).await.map(Some)
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let scope = self.scope(Reach::Importers, Some(&params.text_document_position));
        let edit = self.ask_project(scope, move |it| it.rename(&params)).await?;
        edit.map(Some).map_err(request_failed)
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let scope = self.scope(Reach::All, None);
        self.ask_project(scope, move |it| symbols::of_workspace(&it, &params.query)).await.map(Some)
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
        self.ask(&params.text_document.uri, symbols::of_document).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.ask(&params.text_document.uri, semantic_tokens::full).await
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
        let uri = params.text_document_position.text_document.uri.clone();
        self.ask(&uri, move |it| completion::list(it, &params)).await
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
        let uri = params.text_document.uri.clone();
        self.ask(&uri, move |snapshot| code_actions::list(snapshot, &params)).await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        match action.data.clone().and_then(|data| serde_json::from_value(data).ok()) {
            Some(data) => self.resolve(data, action).await,
            None => Ok(action),
        }
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let client = self.client.clone();
        let support = self.session().support;
        match params.command.as_str() {
            SHOW_DOCUMENT => {
                code_actions::show(client, support, code_actions::argument(params.arguments)?);
                Ok(None)
            }
            APPLY_ACTION => {
                let data = code_actions::argument(params.arguments)?;
                let action = self.resolve(data, CodeAction::default()).await?;
                // A task of its own, because tower-lsp panics on the reply to a dropped request.
                let applying = tokio::spawn(code_actions::apply(client, support, action));
                applying.await.map_err(|_| Error::internal_error())?
            }
            _ => Err(Error::invalid_params("unknown command")),
        }
    }
}
