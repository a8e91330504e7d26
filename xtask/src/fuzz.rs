//! Coverage-guided fuzzing. These are the flags of cargo-fuzz, without those that need nightly Rust.

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

const COVERAGE: &str = "-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=3 \
    -Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table \
    -Cllvm-args=-sanitizer-coverage-trace-compares -Cdebug-assertions -Coverflow-checks";

/// `arguments` go to libFuzzer. What it finds is kept in `target/fuzz`.
pub fn run(shell: &Shell, arguments: &[String]) -> Result<()> {
    let version = cmd!(shell, "rustc -vV").read()?;
    let host = version.lines().find_map(|it| it.strip_prefix("host: ")).context("no host")?;
    let corpus = shell.create_dir("target/fuzz/corpus")?;
    for (number, (extension, text)) in seeds(shell)?.into_iter().enumerate() {
        shell.write_file(corpus.join(format!("seed-{number}")), format!("{extension}\n{text}"))?;
    }
    // With a target named, build scripts do without the flags.
    let cargo = cmd!(
        shell,
        "cargo run --locked --package fuzz --example fuzz --features libfuzzer-sys --target {host} --target-dir target/fuzz"
    );
    let usual =
        ["-max_len=2000", "-timeout=30", "-max_total_time=600", "-artifact_prefix=target/fuzz/"];
    Ok(cargo.env("RUSTFLAGS", COVERAGE).arg("--").args(usual).args(arguments).arg(corpus).run()?)
}

/// The examples, and each file that the manual shows before a command.
fn seeds(shell: &Shell) -> Result<Vec<(String, String)>> {
    let mut seeds = Vec::new();
    for path in shell.read_dir("examples")? {
        seeds.push((
            path.extension().unwrap_or_default().display().to_string(),
            shell.read_file(&path)?,
        ));
    }
    for page in shell.read_dir("docs")?.into_iter().filter(|it| it.is_file()) {
        let page = shell.read_file(page)?;
        let blocks: Vec<_> =
            page.split("```").skip(1).step_by(2).filter_map(|it| it.split_once('\n')).collect();
        for pair in blocks.windows(2).filter(|it| it[0].0 != "console" && it[1].0 == "console") {
            let extension = pair[1].1.split_whitespace().find_map(|it| it.strip_prefix("a."));
            seeds.extend(extension.map(|it| (it.to_owned(), pair[0].1.to_owned())));
        }
    }
    Ok(seeds)
}
