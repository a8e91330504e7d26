//! Installs what the tasks need. Outside CI, an oracle that cannot be had only skips its tests.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

pub const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };

pub fn exists(shell: &Shell, program: &str) -> bool {
    cmd!(shell, "{program} --version").quiet().ignore_status().output().is_ok()
}

fn go_on_without(what: &str) -> Result<()> {
    ensure!(env::var_os("CI").is_none(), "{what} could not be installed");
    eprintln!("warning: {what} could not be installed, so what needs it is skipped");
    Ok(())
}

/// Takes pairs of a program and its Debian package. Returns whether all are there.
pub fn install_programs(shell: &Shell, programs: &[(&str, &str)]) -> Result<bool> {
    let missing: Vec<_> =
        programs.iter().filter(|it| !exists(shell, it.0)).map(|it| it.1).collect();
    install_packages(shell, &missing)
}

/// TikZ is no program, so TeX is asked for it.
pub fn install_tikz(shell: &Shell) -> Result<bool> {
    let is_there = cmd!(shell, "kpsewhich tikz.sty").quiet().output().is_ok();
    install_packages(shell, if is_there { &[] } else { &["texlive-pictures"] })
}

fn install_packages(shell: &Shell, missing: &[&str]) -> Result<bool> {
    if missing.is_empty() {
        return Ok(true);
    }
    let is_root = cmd!(shell, "id -u").quiet().read().is_ok_and(|id| id == "0");
    let launcher = if is_root { "env" } else { "sudo" };
    let apt = || {
        cmd!(
            shell,
            "{launcher} DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300"
        )
    };
    let is_installed = exists(shell, "apt-get")
        && apt().arg("update").run().is_ok()
        && apt().args(["install", "--yes", "--no-install-recommends"]).args(missing).run().is_ok();
    if !is_installed {
        go_on_without(&missing.join(", "))?;
    }
    Ok(is_installed)
}

pub fn install_rust_components(shell: &Shell) -> Result<()> {
    for (command, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if cmd!(shell, "cargo {command} --version").quiet().output().is_err() {
            cmd!(shell, "rustup component add {component}").run()?;
        }
    }
    Ok(())
}

pub fn install_node_modules(shell: &Shell) -> Result<()> {
    const STAMP: &str = "node_modules/.installed-lock";
    let lock = shell.read_file("package-lock.json")?;
    if shell.read_file(STAMP).ok().as_ref() != Some(&lock) {
        ensure!(
            exists(shell, NPM),
            "the extension is built with Node.js 20 or later, whose `npm` was not found"
        );
        cmd!(shell, "{NPM} ci --ignore-scripts --no-audit --no-fund").run()?;
        shell.write_file(STAMP, lock)?;
    }
    Ok(())
}

/// Returns the launcher of a VS Code that is kept in the user's cache.
pub fn install_vscode(shell: &Shell) -> Result<Option<PathBuf>> {
    if !cfg!(all(target_os = "linux", target_arch = "x86_64")) {
        return go_on_without("VS Code for the tests, which is for Linux on x64,").map(|()| None);
    }
    let programs = [
        ("chromium", "chromium"),
        ("chromium", "fonts-dejavu-core"),
        ("g++", "g++"),
        ("make", "make"),
        ("python3", "python3"),
    ];
    if !install_programs(shell, &programs)? {
        return Ok(None);
    }
    let folder = cache()?.join("vscode");
    cmd!(shell, "bash tests/vscode/install-vscode.sh {folder}").run()?;
    Ok(Some(folder.join("bin/code-server")))
}

fn cache() -> Result<PathBuf> {
    oracles::cache().context("there is no home folder to keep the tools of the tests in")
}

/// The libraries that the tests compare against, in an environment of their own.
pub fn install_python_oracles(shell: &Shell) -> Result<()> {
    const REQUIREMENTS: &str = "tests/oracles/requirements.txt";
    let folder = cache()?.join("python");
    let stamp = folder.join("installed.txt");
    let wanted = shell.read_file(REQUIREMENTS)?;
    if shell.read_file(&stamp).ok().as_ref() == Some(&wanted) {
        return Ok(());
    }
    let pip = folder.join("bin/pip");
    let installed = cmd!(shell, "python3 -m venv {folder}")
        .run()
        .and_then(|()| cmd!(shell, "{pip} install --quiet --requirement {REQUIREMENTS}").run());
    if installed.is_err() {
        shell.remove_path(&folder)?;
        return go_on_without("automata-lib, pyformlang or Spot");
    }
    Ok(shell.write_file(stamp, wanted)?)
}

/// The editors whose set-ups the manual prints, and a terminal to run them in. Distributions have
/// older ones, so they come from conda-forge.
pub fn install_editors(shell: &Shell) -> Result<()> {
    const PACKAGES: [&str; 4] = ["nvim=0.12", "emacs=30", "helix=25.07", "tmux"];
    let folder = cache()?.join("editors");
    let stamp = folder.join("installed.txt");
    let wanted = PACKAGES.join("\n");
    if shell.read_file(&stamp).is_ok_and(|installed| installed == wanted) {
        return Ok(());
    }
    let Some(conda) = ["micromamba", "mamba", "conda"].into_iter().find(|it| exists(shell, it))
    else {
        return go_on_without("Neovim, Helix and Emacs, which need micromamba, mamba or conda,");
    };
    shell.remove_path(&folder)?;
    let create = cmd!(shell, "{conda} create --yes --quiet --prefix {folder}");
    let channel = ["--override-channels", "--channel", "conda-forge"];
    if create.args(channel).args(PACKAGES).run().is_err() {
        shell.remove_path(&folder)?;
        return go_on_without("Neovim, Helix and Emacs");
    }
    Ok(shell.write_file(stamp, wanted)?)
}
