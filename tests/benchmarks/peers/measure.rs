//! Clocks and scales for whole processes, and the rows of the table.

use std::process::{Command, Stdio};
use std::time::Instant;

use tempfile::TempDir;

pub const SENTENTIAL: &str = env!("CARGO_BIN_EXE_sentential");

pub fn read(path: &str) -> String {
    std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// Returns the path.
pub fn write(folder: &TempDir, name: &str, text: String) -> String {
    let path = folder.path().join(name);
    std::fs::write(&path, text).unwrap();
    path.display().to_string()
}

pub fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1000.0
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The median time of each command. They take turns, so that a busy moment hits all alike.
pub fn race<const N: usize>(rounds: usize, commands: [&[&str]; N]) -> [f64; N] {
    let once = |words: &[&str]| {
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).stdout(Stdio::null()).stderr(Stdio::null());
        milliseconds(|| {
            assert!(
                command.status().expect(words[0]).code().is_some_and(|code| code < 2),
                "{words:?}"
            )
        })
    };
    let rounds: Vec<_> = (0..rounds).map(|_| commands.map(once)).collect();
    std::array::from_fn(|at| median(rounds.iter().map(|round| round[at]).collect()))
}

pub fn peak_megabytes(words: &[&str]) -> f64 {
    let output =
        Command::new("/usr/bin/time").args(["-f", "%M"]).args(words).output().expect("GNU time");
    String::from_utf8_lossy(&output.stderr).lines().last().unwrap().parse::<f64>().unwrap() / 1024.0
}

pub fn row(what: &str, ours: f64, peer: &str, theirs: f64) {
    println!(
        "| {what} | {ours:.1} ms | {peer}: {theirs:.0} ms | {:.1} times faster |",
        theirs / ours
    );
}
