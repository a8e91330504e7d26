//! Finds and runs what the tests compare against: other people's programs, libraries and files.
//! Users may lack them, and a test is then skipped. CI may not.

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub fn require(what: &str, is_there: bool) -> bool {
    assert!(is_there || std::env::var_os("CI").is_none(), "{what} is missing");
    if !is_there {
        // Written directly, since the test harness hides what a passing test prints.
        _ = std::io::stderr().write_all(format!("skipped: {what} is missing\n").as_bytes());
    }
    is_there
}

pub fn has_program(name: &str) -> bool {
    require(name, Command::new(name).arg("--version").output().is_ok())
}

fn beside(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A folder of `../shared/corpus`, whose files are read in place.
pub fn corpus(folder: &str) -> Option<PathBuf> {
    let folder = beside("../../../shared/corpus").join(folder);
    require("../shared/corpus", folder.exists()).then_some(folder)
}

/// Where `cargo xtask` keeps what it installs.
pub fn cache() -> Option<PathBuf> {
    let home = || Some(std::env::home_dir()?.join(".cache"));
    Some(std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from).or_else(home)?.join("sentential"))
}

/// One of the editors that `cargo xtask test` installs, or its terminal.
pub fn editor(name: &str) -> Option<PathBuf> {
    let program = cache().map(|it| it.join("editors/bin").join(name)).filter(|it| it.exists());
    require(&format!("{name}, which `cargo xtask test` installs,"), program.is_some());
    program
}

/// Runs a script of this folder, with the packages of `requirements.txt`. It reads JSON and prints
/// JSON. Python starts slowly, so give it all the cases at once.
pub fn python(script: &str, input: &Value) -> Option<Value> {
    let interpreter = cache().map(|it| it.join("python/bin/python")).filter(|it| it.exists());
    require("Python with tests/oracles/requirements.txt", interpreter.is_some());
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input.to_string().as_bytes()).and_then(|()| file.rewind()).unwrap();
    let output =
        Command::new(interpreter?).arg("-B").arg(beside(script)).stdin(file).output().unwrap();
    assert!(output.status.success(), "{script}: {}", String::from_utf8_lossy(&output.stderr));
    Some(serde_json::from_slice(&output.stdout).unwrap())
}

/// `usual`, unless `SEEDS=FROM..TO` asks for others.
pub fn seeds(usual: std::ops::Range<u64>) -> std::ops::Range<u64> {
    let Ok(asked) = std::env::var("SEEDS") else { return usual };
    let (from, to) = asked.split_once("..").unwrap();
    from.parse().unwrap()..to.parse().unwrap()
}
