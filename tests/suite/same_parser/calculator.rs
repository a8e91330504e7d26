//! Bison and gcc build a calculator before and after each Yacc refactoring.

use crate::harness::*;

const INPUT: &str = "1 - 2 - 3\n2 + 3 * 4 ^ 2 / 5\n-2 ^ 2\n2 ^ 3 ^ 2\n2 ^ -1 * 3\n(1 + 2) * -3\nms 7\nma 5\nmr\n\
    [-1:30]\n[+2]\n<1:1,2.5>\ni 1 i 0 3 e 4\ni 0 1 e 2 + 3\nq(1 + 2) 4\n1 +\nm x\n8 / 2 / 2\n";

fn results(folder: &Folder) -> String {
    folder.write("input", INPUT);
    for (program, arguments) in [
        ("bison", &["-Werror", "-o", "c.c", "c.y"][..]),
        ("gcc", &["-Wall", "-Werror", "-o", "c", "c.c"]),
    ] {
        let run = folder.program(program, arguments);
        assert_eq!(run.code, 0, "{}\n{}", run.stderr, read(folder.path("c.y")));
    }
    run(std::process::Command::new(folder.path("c"))
        .stdin(std::fs::File::open(folder.path("input")).unwrap()))
    .stdout
}

#[test]
fn it_computes_the_same_after_each_refactoring() {
    if !has_program("bison") || !has_program("gcc") {
        return;
    }
    let original = read(project("tests/cases/calculator.y"));
    let without_unused = Folder::with("c.y", &original);
    assert!(
        without_unused
            .sentential(&["transform", "remove-useless", "c.y", "--write"])
            .stderr
            .contains("Removed 1 action")
    );
    let text = read(without_unused.path("c.y"));
    let expected = results(&without_unused);
    assert!(
        expected.starts_with("= -4\n= 11\n= -4\n= 512\n") && expected.lines().count() == 19,
        "{expected}"
    );
    let line = text.lines().position(|line| line.starts_with("command: 'q'")).unwrap() + 1;
    let selection = format!("{line}:14-{line}:26");
    let steps: [&[&str]; 10] = [
        &["left-factor"],
        &["inline"],
        &["inline", "--rule", "sign"],
        &["inline", "--rule", "real"],
        &["inline", "--rule", "rounded"],
        &["extract", "--at", &selection],
        &["merge-rules"],
        &["merge-identical"],
        &["precedence-levels"],
        &["match-else"],
    ];
    for step in steps {
        let folder = Folder::with("c.y", &text);
        let run = folder.sentential(&[&["transform"], step, &["c.y", "--write"]].concat());
        assert_ne!(read(folder.path("c.y")), text, "{step:?}: {}", run.stderr);
        assert_eq!(results(&folder), expected, "{step:?}\n{}", read(folder.path("c.y")));
    }
}
