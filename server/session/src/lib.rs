//! The core of the language server: requests in, replies out.
//!
//! It starts no thread, reads no clock, and reaches files only through a [`Disk`], so it runs
//! wherever `ide` does. A shell feeds a [`Session`] the client's messages, runs the [`Job`]s and
//! [`Check`]s that it hands out, on any thread, and sends its [`Output`]s on.

mod answers;
mod baseline;
mod capabilities;
mod check;
pub mod disk;
mod encoding;
mod error;
mod files;
mod paths;
mod plain_text;
mod project;
pub mod protocol;
mod request;
mod routes;
mod session;
mod settings;
mod snapshot;
mod support;
#[cfg(test)]
mod tests;
mod text;

pub use crate::check::{Check, Findings};
pub use crate::disk::{Disk, Entry, Stamp};
pub use crate::encoding::{Contents, Encoding};
pub use crate::error::RequestError;
pub use crate::files::{Files, dialect_of};
pub use crate::request::{Job, Reply, Request};
pub use crate::routes::Command;
pub use crate::session::{Notification, Output, Session};
pub use crate::settings::Configuration;
pub use crate::support::Support;
