//! The shell of the language server: it gives a `Session` its streams, threads and clock. tower-lsp
//! and tokio stop at this module.
//!
//! ```text
//! stdin -> transport -> backend -> engine thread: the session -> jobs and checks -> workers
//! ```

mod backend;
mod checks;
mod commands;
mod engine;
mod outbox;
mod outputs;
mod parent;
mod transport;

use std::io::{self, BufReader};
use std::process::ExitCode;

use self::outbox::Outbox;

pub fn serve() -> ExitCode {
    let runtime = match tokio::runtime::Builder::new_current_thread().enable_time().build() {
        Ok(runtime) => runtime,
        Err(error) => {
            eprintln!("error: cannot start the server: {error}");
            return ExitCode::FAILURE;
        }
    };
    let (outbox, writing) = Outbox::open(io::stdout());
    let service = backend::service(outbox.clone());
    let was_shut_down =
        runtime.block_on(transport::run(service, BufReader::new(io::stdin()), &outbox));
    outbox.close(writing);
    runtime.shutdown_background();
    if was_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
