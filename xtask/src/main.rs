//! Tests, packages and measures Sentential. Run `cargo xtask` for the list of tasks.

mod fuzz;
mod tools;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use anyhow::{Result, bail};
use xshell::{Shell, cmd};

const USAGE: &str = "\
cargo xtask test      install what the tests need, and run every check
cargo xtask vscode    run only the tests in VS Code
cargo xtask package   build the extension, with the server inside
cargo xtask install   build the extension and install it in VS Code
cargo xtask bench     measure against Bison, MONA and others: [--quick] [MORE.y ...]
cargo xtask fuzz      fuzz the readers for ten minutes: [gram|y|ebnf|jff|hoa|aut] [libFuzzer's options]";

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    eprintln!("error: {error:#}");
    ExitCode::FAILURE
}

fn run() -> Result<()> {
    let shell = Shell::new()?;
    let arguments: Vec<_> = env::args().skip(1).collect();
    shell.change_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
    match arguments.first().map(String::as_str) {
        Some("test") => test(&shell),
        Some("vscode") => test_in_vscode(&shell),
        Some("package") => {
            package(&shell, true).map(|vsix| println!("The extension is {}", vsix.display()))
        }
        Some("install") => install(&shell),
        Some("bench") => bench(&shell, &arguments[1..]),
        Some("fuzz") => fuzz::run(&shell, &arguments[1..]),
        _ => bail!("expected a task\n\n{USAGE}"),
    }
}

fn test(shell: &Shell) -> Result<()> {
    let oracles = [
        ("bison", "bison"),
        ("dot", "graphviz"),
        ("gcc", "gcc"),
        ("git", "git"),
        ("mona", "mona"),
        ("pdflatex", "texlive-latex-base"),
    ];
    tools::install_programs(shell, &oracles)?;
    tools::install_tikz(shell)?;
    tools::install_python_oracles(shell)?;
    tools::install_editors(shell)?;
    tools::install_rust_components(shell)?;
    tools::install_node_modules(shell)?;
    cmd!(shell, "cargo fmt --all --check").run()?;
    cmd!(shell, "cargo clippy --locked --workspace --all-targets -- --deny warnings").run()?;
    let npm = tools::NPM;
    cmd!(shell, "{npm} run lint").run()?;
    cmd!(shell, "cargo test --locked --workspace").run()?;
    test_in_vscode(shell)
}

fn test_in_vscode(shell: &Shell) -> Result<()> {
    let Some(launcher) = tools::install_vscode(shell)? else { return Ok(()) };
    // The other tests have built this one already.
    let vsix = package(shell, false)?;
    Ok(cmd!(shell, "npm test").env("VSCODE", launcher).env("VSIX", vsix).run()?)
}

fn package(shell: &Shell, is_release: bool) -> Result<PathBuf> {
    tools::install_node_modules(shell)?;
    match is_release {
        true => cmd!(shell, "cargo build --locked --release").run()?,
        false => cmd!(shell, "cargo test --locked --workspace --no-run --quiet").run()?,
    }
    let target = fs::canonicalize(
        shell.current_dir().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into())),
    )?;
    let binary = format!("sentential{}", env::consts::EXE_SUFFIX);
    shell.copy_file(
        target.join(if is_release { "release" } else { "debug" }).join(&binary),
        shell.create_dir("vscode-extension/server")?.join(&binary),
    )?;
    shell.copy_file("LICENSE", "vscode-extension/LICENSE")?;
    shell.remove_path("vscode-extension/examples")?;
    let examples = shell.create_dir("vscode-extension/examples")?;
    shell.read_dir("examples")?.iter().try_for_each(|it| shell.copy_file(it, &examples))?;

    let system = env::consts::OS.replace("macos", "darwin").replace("windows", "win32");
    let platform = format!(
        "{system}-{}",
        env::consts::ARCH.replace("x86_64", "x64").replace("aarch64", "arm64")
    );
    let name = format!("sentential-{}.vsix", if is_release { &platform } else { "tested" });
    let vsix = target.join(name);
    let npm = tools::NPM;
    let _inside = shell.push_dir("vscode-extension");
    cmd!(shell, "{npm} run build").run()?;
    cmd!(shell, "{npm} exec -- vsce package --no-dependencies --allow-missing-repository --target {platform} --out {vsix}").run()?;
    Ok(vsix)
}

fn install(shell: &Shell) -> Result<()> {
    let vsix = package(shell, true)?;
    match ["code", "code.cmd", "code-insiders", "codium"]
        .into_iter()
        .find(|editor| tools::exists(shell, editor))
    {
        Some(editor) => cmd!(shell, "{editor} --install-extension {vsix} --force").run()?,
        None => println!(
            "VS Code's `code` command was not found. In VS Code, run \"Extensions: Install from VSIX\" on\n{}",
            vsix.display()
        ),
    }
    Ok(())
}

fn bench(shell: &Shell, arguments: &[String]) -> Result<()> {
    tools::install_programs(
        shell,
        &[("bison", "bison"), ("mona", "mona"), ("/usr/bin/time", "time")],
    )?;
    tools::install_python_oracles(shell)?;
    cmd!(shell, "cargo bench --locked --bench peers -- {arguments...}").run()?;
    cmd!(shell, "cargo bench --locked --bench edits").run()?;
    Ok(cmd!(
        shell,
        "cargo bench --locked --package automata --bench regular --bench logic --bench bisimulation"
    )
    .run()?)
}
