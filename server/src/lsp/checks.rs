//! Runs the stages of a check on a worker, and reports after each that takes long enough to notice.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use ide::{Cancellable, Cancelled};
use session::{Check, Findings};
use tokio::sync::watch;
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{
    NumberOrString, ProgressParams, ProgressParamsValue, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport,
};

use super::engine::Engine;

/// To report on shorter work would only make the editor flicker.
const QUIET_TIME: Duration = Duration::from_millis(50);

pub struct Checker {
    pub client: Client,
    pub engine: Engine,
    pub shows_progress: bool,
}

impl Checker {
    pub fn run(&self, check: &Check) {
        loop {
            match catch_unwind(AssertUnwindSafe(|| self.stages(check))) {
                // A request that was computing something for us has been cancelled.
                Ok(Err(Cancelled::PropagatedPanic)) => {}
                Ok(_) => return,
                Err(_) => return self.engine.report(check.failure()),
            }
        }
    }

    fn stages(&self, check: &Check) -> Cancellable<()> {
        let quick = check.quick()?;
        // Assertions are usually quick too, and publishing without them would make them flicker.
        let early = LateReport::new(self.engine.clone(), quick.clone());
        let findings = check.with_assertions(quick)?;
        drop(early);
        let missing = findings.missing_examples;
        if missing == 0 {
            self.engine.report(findings);
            return Ok(());
        }
        self.engine.report(findings.clone());
        let (found, watcher) = watch::channel(0);
        if self.shows_progress {
            tokio::spawn(show_progress(self.client.clone(), watcher, missing));
        }
        let on_found = &mut || found.send_modify(|count| *count += 1);
        self.engine.report(check.with_examples(findings, on_found)?);
        Ok(())
    }
}

/// Reports findings after [`QUIET_TIME`], unless it is dropped before.
struct LateReport(Arc<Mutex<Option<Findings>>>);

impl LateReport {
    fn new(engine: Engine, findings: Findings) -> Self {
        let held = Arc::new(Mutex::new(Some(findings)));
        let report = LateReport(Arc::clone(&held));
        tokio::spawn(async move {
            tokio::time::sleep(QUIET_TIME).await;
            // Holding the lock keeps them ahead of whatever is reported after the drop.
            if let Ok(mut held) = held.lock()
                && let Some(findings) = held.take()
            {
                engine.report(findings);
            }
        });
        report
    }
}

impl Drop for LateReport {
    fn drop(&mut self) {
        if let Ok(mut held) = self.0.lock() {
            *held = None;
        }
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
