//! The command line.

mod base;
mod check;
mod convert;
mod diff;
mod fix;
mod fmt;
mod grid;
mod input;
mod latex;
mod parallel;
mod parse;
mod render;
mod reviews;
mod sets;
mod show;
mod subject;
mod table;
mod transform;
mod verdicts;
mod words;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand, ValueEnum};

/// Analyses grammars and automata: Bison files, and textbook notation.
#[derive(Parser)]
#[command(name = "sentential", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Print the problems of files and folders
    Check(check::Arguments),
    /// List the repairs for conflicts, or make one
    Fix(fix::Arguments),
    /// Compare two versions of a grammar: their conflicts, and what their parsers accept
    Diff(diff::Arguments),
    /// Print FIRST and FOLLOW
    Sets(sets::Arguments),
    /// Print the parsing table and its conflicts
    Table(table::Arguments),
    /// Print the classes that a grammar is in
    Classes(verdicts::ClassesArguments),
    /// Run a word, and print its trees or why it is rejected
    Parse(parse::Arguments),
    /// Print words of a language
    Words(words::Arguments),
    /// Print the value of an expression, or decide an assertion
    Eval(verdicts::EvalArguments),
    /// Print a page of the workbench as text
    Show(show::Arguments),
    /// Print a diagram in Graphviz's DOT, or in TikZ
    Graph(show::GraphArguments),
    /// Print a definition in another notation
    Convert(convert::Arguments),
    /// Print a file with a refactoring applied
    Transform(transform::Arguments),
    /// Format files
    Fmt(fmt::Arguments),
    /// Serve the Language Server Protocol on standard input and output
    Lsp {
        /// Accepted because editors pass it
        #[arg(long)]
        stdio: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Json,
}

/// The exit code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    Findings = 1,
    CouldNotRun = 2,
}

/// Once the reader has gone, it drops what is written, so the exit code still tells the result.
struct ClosableOutput<W> {
    sink: W,
    is_closed: bool,
}

impl<W: Write> ClosableOutput<W> {
    fn attempt<T>(
        &mut self,
        dropped: T,
        action: impl FnOnce(&mut W) -> io::Result<T>,
    ) -> io::Result<T> {
        match (!self.is_closed).then(|| action(&mut self.sink)) {
            Some(Err(error)) if error.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
            Some(result) => return result,
            None => {}
        }
        Ok(dropped)
    }
}

impl<W: Write> Write for ClosableOutput<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(bytes.len(), |sink| sink.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt((), Write::flush)
    }
}

pub fn run() -> ExitCode {
    let out = &mut BufWriter::new(ClosableOutput { sink: io::stdout(), is_closed: false });
    let result = match Arguments::parse().command {
        Command::Check(arguments) => check::run(arguments, out),
        Command::Fix(arguments) => fix::run(arguments, out),
        Command::Diff(arguments) => diff::run(arguments, out),
        Command::Sets(arguments) => sets::run(arguments, out),
        Command::Table(arguments) => table::run(arguments, out),
        Command::Classes(arguments) => verdicts::classes(arguments, out),
        Command::Parse(arguments) => parse::run(arguments, out),
        Command::Words(arguments) => words::run(arguments, out),
        Command::Eval(arguments) => verdicts::eval(arguments, out),
        Command::Show(arguments) => show::text(arguments, out),
        Command::Graph(arguments) => show::graph(arguments, out),
        Command::Convert(arguments) => convert::run(arguments, out),
        Command::Transform(arguments) => transform::run(arguments, out),
        Command::Fmt(arguments) => fmt::run(arguments, out),
        Command::Lsp { .. } => return crate::lsp::serve(),
    };
    let status =
        result.and_then(|status| Ok(out.flush().map(|()| status)?)).unwrap_or_else(|error| {
            tell("error", &format!("{error:#}"));
            Status::CouldNotRun
        });
    ExitCode::from(status as u8)
}

/// Writes one line to standard error.
pub fn tell(level: &str, message: &str) {
    _ = writeln!(io::stderr(), "{level}: {}", render::printable(message));
}
