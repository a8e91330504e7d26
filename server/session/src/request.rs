//! A request that has been read, what its answer needs to see, and the job that computes it.

use std::sync::Arc;

use ide::{Cancellable, CancellationToken};
use lsp_types::Url;
use serde_json::Value;

use crate::disk::Disk;
use crate::error::RequestError;
use crate::project::{Extent, Project};
use crate::snapshot::Snapshot;

pub type Reply = Result<Value, RequestError>;

/// It can be started again, if a change to another document has cancelled its job.
pub struct Request {
    pub(crate) needs: Needs,
    /// Of its document, when it was first started.
    pub(crate) version: Option<i32>,
}

pub(crate) enum Needs {
    Nothing(Value),
    Document {
        uri: Url,
        answer: Answer<Snapshot>,
        if_closed: Reply,
    },
    Project {
        /// Completes the extent, which begins with the folders of the workspace.
        extend: Extend,
        answer: Answer<Project>,
    },
}

type Answer<Seen> = Arc<dyn Fn(&Seen) -> Cancellable<Reply> + Send + Sync>;

type Extend = Box<dyn Fn(&dyn Disk, &mut Extent) + Send + Sync>;

/// The work of one request. Any change to the session cancels it, and waits until it is dropped.
pub struct Job {
    /// Cancels this job alone.
    pub token: Option<CancellationToken>,
    pub run: Box<dyn FnOnce() -> Cancellable<Reply> + Send>,
}

impl Job {
    pub(crate) fn done(reply: Reply) -> Self {
        Job { token: None, run: Box::new(|| Ok(reply)) }
    }
}
