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
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use super::engine::{Event, Snapshot};

/// To report on shorter work would only make the editor flicker.
const QUIET_TIME: Duration = Duration::from_millis(50);

#[derive(Clone)]
pub struct Publisher {
    client: Client,
    runtime: Handle,
    engine: std::sync::mpsc::Sender<Event>,
    /// One task empties it, so that versions arrive in order.
    queue: mpsc::UnboundedSender<PublishDiagnosticsParams>,
    reports_progress: bool,
    /// Whether the client can be told to ask again for inlay hints, and for code lenses.
    refreshes: [bool; 2],
}

impl Publisher {
    pub fn new(
        client: &Client,
        engine: std::sync::mpsc::Sender<Event>,
        capabilities: &ClientCapabilities,
    ) -> Self {
        let reports_progress =
            capabilities.window.as_ref().and_then(|it| it.work_done_progress) == Some(true);
        let workspace = capabilities.workspace.clone().unwrap_or_default();
        let refreshes = [
            workspace.inlay_hint.and_then(|it| it.refresh_support),
            workspace.code_lens.and_then(|it| it.refresh_support),
        ]
        .map(|it| it == Some(true));
        let (queue, mut queued) = mpsc::unbounded_channel::<PublishDiagnosticsParams>();
        let publisher = Publisher {
            client: client.clone(),
            runtime: Handle::current(),
            engine,
            queue,
            reports_progress,
            refreshes,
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
        _ = self.queue.send(PublishDiagnosticsParams { uri, diagnostics, version });
    }

    pub fn complain(&self, message: String) {
        let client = self.client.clone();
        self.runtime.spawn(async move { client.show_message(MessageType::WARNING, message).await });
    }

    pub fn refresh_hints(&self) {
        let (client, [hints, lenses]) = (self.client.clone(), self.refreshes);
        self.runtime.spawn(async move {
            if hints {
                _ = client.inlay_hint_refresh().await;
            }
            if lenses {
                _ = client.code_lens_refresh().await;
            }
        });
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
        let (quick, missing) =
            (convert(analysis.diagnostics(*file)?), analysis.missing_examples(*file)?);
        // Assertions are usually quick too, and publishing without them would make them flicker.
        let (done, waiting) = std::sync::mpsc::channel::<()>();
        let assertions = std::thread::scope(|scope| {
            let early = quick.clone();
            scope.spawn(move || {
                (waiting.recv_timeout(QUIET_TIME) == Err(RecvTimeoutError::Timeout))
                    .then(|| report(early, false))
            });
            let _stops_the_wait = done;
            analysis.assertions(*file).map(convert)
        })?;
        report([quick, assertions.clone()].concat(), missing == 0);
        if missing > 0 {
            let (found, watcher) = watch::channel(0);
            if self.reports_progress {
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
        let (message, percentage) =
            (Some(format!("{done} of {total}")), Some((100 * done / total) as u32));
        send(WorkDoneProgress::Report(WorkDoneProgressReport {
            message,
            percentage,
            cancellable: None,
        }))
        .await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
}
