//! Publishes a document's diagnostics: the cheap ones at once, then again with their examples.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use ide::Cancellable;
use tokio::runtime::Handle;
use tokio::sync::{mpsc, watch};
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, Request, SemanticTokensRefresh,
    WorkDoneProgressCreate,
};
use tower_lsp::lsp_types::*;

use super::engine::{Event, Snapshot};
use super::paths::original_of;
use super::support::Support;

/// To report on shorter work would only make the editor flicker.
const QUIET_TIME: Duration = Duration::from_millis(50);

#[derive(Clone)]
pub struct Publisher {
    client: Client,
    runtime: Handle,
    engine: std::sync::mpsc::Sender<Event>,
    /// One task empties it, so that versions arrive in order.
    queue: mpsc::UnboundedSender<PublishDiagnosticsParams>,
    support: Support,
}

impl Publisher {
    pub fn new(client: &Client, engine: std::sync::mpsc::Sender<Event>, support: Support) -> Self {
        let (queue, mut queued) = mpsc::unbounded_channel::<PublishDiagnosticsParams>();
        let publisher = Publisher {
            client: client.clone(),
            runtime: Handle::current(),
            engine,
            queue,
            support,
        };
        let client = client.clone();
        tokio::spawn(async move {
            while let Some(params) = queued.recv().await {
                client.publish_diagnostics(params.uri, params.diagnostics, params.version).await;
            }
        });
        publisher
    }

    pub fn send(&self, uri: Url, version: Option<i32>, diagnostics: Vec<Diagnostic>) {
        let version = version.filter(|_| self.support.diagnostics.versions);
        _ = self.queue.send(PublishDiagnosticsParams { uri, diagnostics, version });
    }

    pub fn complain(&self, message: String) {
        let client = self.client.clone();
        self.runtime.spawn(async move { client.show_message(MessageType::WARNING, message).await });
    }

    /// Tells the client that what it shows in the texts is outdated, though they have not changed.
    pub fn refresh(&self) {
        let refresh = self.support.refresh;
        if refresh.hints {
            self.ask::<InlayHintRefreshRequest>();
        }
        if refresh.lenses {
            self.ask::<CodeLensRefresh>();
        }
        if refresh.tokens {
            self.ask::<SemanticTokensRefresh>();
        }
    }

    /// A task each, so that none waits for the reply to another.
    fn ask<R: Request<Params = (), Result = ()> + 'static>(&self) {
        let client = self.client.clone();
        self.runtime.spawn(async move { client.send_request::<R>(()).await });
    }

    pub fn start(&self, snapshot: Snapshot, revision: u64) {
        let publisher = self.clone();
        self.runtime.spawn_blocking(move || {
            let uri = &snapshot.text.uri;
            let report = |diagnostics, is_final| {
                _ = publisher.engine.send(Event::Diagnostics {
                    uri: uri.clone(),
                    revision,
                    diagnostics,
                    is_final,
                });
            };
            loop {
                match catch_unwind(AssertUnwindSafe(|| publisher.analyse(&snapshot, &report))) {
                    // A request that was computing something for us has been cancelled.
                    Ok(Err(ide::Cancelled::PropagatedPanic)) => {}
                    Ok(_) => return,
                    Err(_) => {
                        let message =
                            "Sentential failed on this file, which is a bug. It was not checked."
                                .to_owned();
                        return report(
                            vec![Diagnostic::new_simple(Range::default(), message)],
                            true,
                        );
                    }
                }
            }
        });
    }

    fn analyse(
        &self,
        Snapshot { analysis, file, text }: &Snapshot,
        report: &(impl Fn(Vec<Diagnostic>, bool) + Sync),
    ) -> Cancellable<()> {
        let convert = |found: Vec<ide::Diagnostic>| {
            found.iter().map(|it| text.diagnostic(it)).collect::<Vec<_>>()
        };
        let quick = convert(analysis.diagnostics(*file)?);
        let missing = analysis.missing_examples(*file)?;
        // Assertions are usually quick too, and publishing without them would make them flicker.
        let (done, waiting) = std::sync::mpsc::channel::<()>();
        let assertions = std::thread::scope(|scope| {
            let early = quick.clone();
            scope.spawn(move || {
                (waiting.recv_timeout(QUIET_TIME) == Err(RecvTimeoutError::Timeout))
                    .then(|| report(early, false))
            });
            let _stops_the_wait = done;
            // Another version of a file imports other versions too, which only the editor has.
            if original_of(&text.uri).is_some() && !analysis.imports(*file)?.is_empty() {
                return Ok(Vec::new());
            }
            analysis.assertions(*file).map(convert)
        })?;
        report([quick, assertions.clone()].concat(), missing == 0);
        if missing > 0 {
            let (found, watcher) = watch::channel(0);
            if self.support.progress {
                self.runtime.spawn(show_progress(self.client.clone(), watcher, missing));
            }
            analysis.find_examples(*file, &mut || found.send_modify(|count| *count += 1))?;
            report([convert(analysis.diagnostics(*file)?), assertions].concat(), true);
        }
        Ok(())
    }
}

/// A task of its own, because tower-lsp panics on the reply to a request that was dropped.
async fn show_progress(client: Client, mut found: watch::Receiver<usize>, total: usize) {
    static TOKENS: AtomicU64 = AtomicU64::new(0);
    tokio::time::sleep(QUIET_TIME).await;
    let token = NumberOrString::String(format!(
        "sentential/examples/{}",
        TOKENS.fetch_add(1, Ordering::Relaxed)
    ));
    let create = WorkDoneProgressCreateParams { token: token.clone() };
    if found.has_changed().is_err()
        || client.send_request::<WorkDoneProgressCreate>(create).await.is_err()
    {
        return;
    }
    let send = |progress| {
        client.send_notification::<Progress>(ProgressParams {
            token: token.clone(),
            value: ProgressParamsValue::WorkDone(progress),
        })
    };
    let title = "Finding examples of conflicts".to_owned();
    send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
        title,
        percentage: Some(0),
        ..Default::default()
    }))
    .await;
    while found.changed().await.is_ok() {
        let done = *found.borrow_and_update();
        let message = Some(format!("{done} of {total}"));
        let percentage = Some((100 * done / total) as u32);
        send(WorkDoneProgress::Report(WorkDoneProgressReport {
            message,
            percentage,
            cancellable: None,
        }))
        .await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
}
