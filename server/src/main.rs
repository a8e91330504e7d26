//! The `sentential` binary: a language server and a command line, both thin over `ide`.

mod cli;
mod files;
mod input;
mod lsp;
mod settings;

fn main() -> std::process::ExitCode {
    cli::run()
}
