//! The thread that owns the session. A change waits there for cancelled work to stop, so it never
//! holds up I/O.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use ide::CancellationToken;
use serde_json::Value;
use session::{Findings, Job, Notification, Output, Request, RequestError, Session};
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};

/// How often imports and settings on disk are looked at. Not every client watches files, and none
/// watches all.
const DISK_POLL: Duration = Duration::from_millis(300);

pub enum Event {
    Notification(Notification),
    Start(Box<Request>, oneshot::Sender<(Box<Request>, Job)>),
    Findings(Findings),
}

/// The way to that thread. Events arrive in the order in which they are sent.
#[derive(Clone)]
pub struct Engine(mpsc::Sender<Event>);

pub fn run(mut session: Session, events: &mpsc::Receiver<Event>, carry_out: impl Fn(Output)) {
    loop {
        let first = events.recv_timeout(DISK_POLL);
        if matches!(first, Err(RecvTimeoutError::Disconnected)) {
            return;
        }
        for event in first.into_iter().chain(events.try_iter()) {
            match event {
                Event::Notification(notification) => session.notify(notification),
                Event::Findings(findings) => session.accept(findings),
                Event::Start(mut request, started) => {
                    let job = session.start(&mut request);
                    _ = started.send((request, job));
                }
            }
            session.take_outputs().into_iter().for_each(&carry_out);
        }
        session.settle();
        session.take_outputs().into_iter().for_each(&carry_out);
    }
}

/// `$/cancelRequest` only drops a handler's future. This stops its worker too.
struct CancelOnDrop(CancellationToken);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Engine {
    pub fn new() -> (Self, mpsc::Receiver<Event>) {
        let (sender, events) = mpsc::channel();
        (Engine(sender), events)
    }

    pub fn notify(&self, notification: Notification) {
        _ = self.0.send(Event::Notification(notification));
    }

    pub fn report(&self, findings: Findings) {
        _ = self.0.send(Event::Findings(findings));
    }

    /// Runs the request on a worker, and again whenever a change cancels it.
    pub async fn answer(&self, request: Request) -> Result<Value> {
        let mut request = Box::new(request);
        loop {
            let (sender, started) = oneshot::channel();
            _ = self.0.send(Event::Start(request, sender));
            let (returned, Job { token, run }) =
                started.await.map_err(|_| Error::internal_error())?;
            request = returned;
            let _guard = token.map(CancelOnDrop);
            let outcome = tokio::task::spawn_blocking(run).await;
            if let Ok(reply) = outcome.map_err(|_| Error::internal_error())? {
                return reply.map_err(protocol_error);
            }
        }
    }
}

pub fn protocol_error(error: RequestError) -> Error {
    const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);
    match error {
        RequestError::InvalidParams(message) => Error::invalid_params(message),
        RequestError::ContentModified => Error::new(ErrorCode::ContentModified),
        RequestError::Failed(message) => {
            Error { code: REQUEST_FAILED, message: message.into(), data: None }
        }
    }
}
