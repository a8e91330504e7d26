use crate::harness::*;

#[test]
fn headless_neovim_gets_diagnostics() {
    if !has_program("nvim") {
        return;
    }
    let folder = Folder::with("a.y", read(project("examples/dangling-else.y")));
    let mut neovim = std::process::Command::new("nvim");
    neovim
        .args(["--headless", "--clean", "-n"])
        .arg(folder.path("a.y"))
        .args(["-S", &project("tests/neovim/diagnostics.lua")]);
    neovim.env("SENTENTIAL", env!("CARGO_BIN_EXE_sentential")).env("HOME", folder.path(""));
    assert_eq!(
        run(&mut neovim).stdout,
        "3:6 shift-reduce-conflict\n10:0 unreachable-symbol\n10:13 undefined-symbol\n"
    );
}
