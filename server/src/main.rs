//! The `sentential` binary: two thin shells. `lsp` gives the `session` library its streams, threads
//! and clock, and `cli` prints what `ide` answers.

mod cli;
mod disk;
mod git;
mod lsp;

fn main() -> std::process::ExitCode {
    cli::run()
}
