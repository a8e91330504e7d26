//! Exit codes, files as people save them, and writing.

use serde_json::json;

use crate::harness::*;

const CONFLICT: &str = "// é\nS -> a b | a c\n";

#[test]
fn exit_codes() {
    let folder = Folder::with("warns.gram", CONFLICT);
    folder.write("fails.y", "%%\ns: t;");
    let code = |arguments: &[&str]| folder.sentential(arguments).code;
    assert_eq!(code(&["check", "warns.gram"]), 0);
    assert_eq!(code(&["check", "warns.gram", "--deny-warnings"]), 1);
    assert_eq!(code(&["check", "."]), 1);
    assert_eq!(code(&["check", "missing.y", "fails.y"]), 2);
    assert_eq!(code(&["sets", "fails.y"]), 1);
    assert_eq!(code(&["sets", "warns.gram", "--name", "G"]), 2);
    assert_eq!(code(&["transform", "no-such-name", "warns.gram"]), 2);
}

#[test]
fn json_is_always_an_array_and_counts_characters_from_one() {
    let folder = Folder::with("a.gram", "S -> 😀 é <x>");
    assert_eq!(folder.json(&["check", "missing.y"]), json!([]));
    let found = &folder.json(&["check", "missing.y", "a.gram"])[0];
    assert_eq!(
        json!([found["file"], found["line"], found["column"], found["severity"], found["code"]]),
        json!(["a.gram", 1, 10, "error", "undefined-symbol"])
    );
}

#[test]
fn examples_can_be_skipped() {
    let path = project("examples/dangling-else.y");
    assert!(Folder::new().json(&["check", &path])[0]["counterexample"].is_object());
    assert!(
        Folder::new().json(&["check", &path, "--no-counterexamples"])[0]
            .get("counterexample")
            .is_none()
    );
}

#[test]
fn a_folder_is_searched_but_for_what_git_ignores() {
    let folder = Folder::with(".gitignore", "built\n");
    ["built/a.gram", "a b/é.gram", "notes.txt"]
        .into_iter()
        .for_each(|name| folder.write(name, CONFLICT));
    let found = folder.json(&["check", "."]);
    assert_eq!(
        found.as_array().unwrap().iter().map(|it| &it["file"]).collect::<Vec<_>>(),
        ["./a b/é.gram"]
    );
}

#[test]
#[cfg(unix)]
fn a_folder_is_reported_in_order_and_past_what_cannot_be_read() {
    let folder = Folder::with("07 binary.gram", b"S -> \0");
    let names: Vec<_> = (0..40).map(|number| format!("./{number:02}.gram")).collect();
    names.iter().for_each(|name| folder.write(name, CONFLICT));
    let slow: String = (0..3000).map(|n| format!("A{n} -> x A{}\n", n + 1)).collect();
    folder.write(&names[0], slow + "A3000 -> a b | a c\n");
    std::os::unix::fs::symlink("nowhere", folder.path("11 link.gram")).unwrap();
    assert_eq!(folder.program("mkfifo", &["pipe.gram"]).code, 0);
    let found = folder.json(&["check", "."]);
    assert!(found.as_array().unwrap().iter().map(|it| it["file"].as_str().unwrap()).eq(&names));
    let run = folder.sentential(&["check", "."]);
    assert!(run.code == 2 && run.stdout.ends_with("Checked 40 files: 0 errors, 40 warnings.\n"));
    let told: Vec<_> = run.stderr.lines().collect();
    assert!(
        matches!(told[..], [binary, link] if binary.contains("NUL") && link.contains("11 link"))
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    (0..20).for_each(|number| folder.write(&format!("{number}.gram"), CONFLICT));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_sentential"));
    let run = run(command.arg("check").arg(folder.path("")).stdout(writer));
    assert_eq!((run.code, &*run.stderr), (0, ""));
}

#[test]
fn a_code_page_is_named_and_kept() {
    let encode = |text| encoding_rs::WINDOWS_1251.encode(text).0;
    let folder = Folder::with("a.gram", encode("список->слово  список|слово\r\n"));
    let run = folder.sentential(&["fmt", "a.gram"]);
    assert!(run.code == 0 && run.stderr.contains("line 1, so it is read as windows-1251"));
    let formatted = encode("список -> слово список | слово\r\n");
    assert_eq!(std::fs::read(folder.path("a.gram")).unwrap(), *formatted);
}

#[test]
fn write_keeps_the_encoding_and_the_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(|it| it as u8).collect(),
        |text| text.replace('\n', "\r\n").into_bytes(),
        |text| text.replace('\n', "\r").into_bytes(),
    ];
    for encode in encodings {
        let folder = Folder::with("a.gram", encode(CONFLICT));
        assert_eq!(folder.json(&["check", "a.gram"])[0]["line"], 2);
        assert_eq!(folder.sentential(&["transform", "left-factor", "a.gram", "--write"]).code, 0);
        assert_eq!(
            std::fs::read(folder.path("a.gram")).unwrap(),
            encode("// é\nS -> a S'\nS' -> b | c\n")
        );
    }
}

#[test]
#[cfg(unix)]
fn write_goes_through_a_link_and_a_refusal_writes_nothing() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with("real.gram", CONFLICT);
    std::fs::set_permissions(folder.path("real.gram"), PermissionsExt::from_mode(0o750)).unwrap();
    symlink("real.gram", folder.path("link.gram")).unwrap();
    folder.sentential(&["transform", "left-factor", "link.gram", "--write"]);
    assert!(folder.path("link.gram").is_symlink() && read(folder.path("real.gram")).contains("S'"));
    assert_eq!(
        std::fs::metadata(folder.path("real.gram")).unwrap().permissions().mode() & 0o777,
        0o750
    );

    folder.write("empty.gram", "S -> a S\n");
    assert_eq!(folder.sentential(&["transform", "cnf", "empty.gram", "--write"]).code, 1);
    assert_eq!(read(folder.path("empty.gram")), "S -> a S\n");
}

#[test]
fn text_cannot_drive_the_terminal() {
    let run = Folder::with("a.gram", "S -> S \u{1b}[2J S | a").sentential(&["check", "a.gram"]);
    assert!(run.stdout.contains("[2J") && !run.stdout.contains('\u{1b}'));
}

#[test]
fn a_long_word_comes_from_standard_input() {
    let folder = Folder::with("a.gram", "L -> a , L | a");
    folder.write("word", "a,".repeat(50_000) + "a");
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_sentential"));
    command.arg("parse").arg(folder.path("a.gram")).args(["--format", "json"]);
    let run = run(command.stdin(std::fs::File::open(folder.path("word")).unwrap()));
    assert!(
        run.code == 0
            && run.stdout.contains(r#""tree_count":1,"#)
            && run.stdout.matches(r#"{"symbol":"a"}"#).count() == 50_001
    );
}

#[test]
fn symbols_stay_text_in_every_format() {
    let folder = Folder::with(
        "a,b.gram",
        "S -> '|' | =cmd | 'a,\"b' | \\x_% | <b>\n<b> -> ::x%0A\nassert is not LL(1)\nassert accepts \"%0A[x]\"",
    );
    let header = |format| {
        folder.sentential(&["table", "a,b.gram", "--parser", "sll", "--format", format]).stdout
    };
    assert!(
        header("markdown").starts_with(r#"|  | \| | =cmd | a,"b | \\x\_% |"#),
        "{}",
        header("markdown")
    );
    assert!(header("csv").starts_with(r#",|,'=cmd,"a,""b","#), "{}", header("csv"));
    assert!(
        header("latex").contains(r"$|$ & =cmd")
            && header("latex").contains(r"\textbackslash{}x\_\%")
            && header("latex").contains("$<$b$>$")
    );
    let github = folder.sentential(&["check", "a,b.gram", "--format", "github"]).stdout;
    assert!(
        github.lines().count() == 2
            && github.starts_with("::error file=a%2Cb.gram,line=3,")
            && github.contains("%250A"),
        "{github}"
    );
    let sarif: serde_json::Value = serde_json::from_str(
        &folder.sentential(&["check", "a,b.gram", "--format", "sarif"]).stdout,
    )
    .unwrap();
    let result = &sarif["runs"][0]["results"][1];
    assert_eq!(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "a%2Cb.gram");
    assert!(result["message"]["text"].as_str().unwrap().contains(r"\[x\]"));
}

#[test]
fn a_seed_repeats_its_words() {
    let folder = Folder::with("a.gram", "E -> E + E | ( E ) | id");
    let words = |seed| folder.json(&["words", "a.gram", "--seed", seed]);
    assert!(
        words("1") == words("1")
            && words("1") != words("2")
            && words("1").as_array().unwrap().len() == 20
    );
}

#[test]
fn a_rejection_names_its_place_and_only_what_could_follow() {
    let folder =
        Folder::with("a.y", "%token N\n%nonassoc '<'\n%%\ntop: e ;\ne: e '<' e | '(' e ')' | N ;");
    assert_eq!(folder.json(&["parse", "a.y", "N N"])["expected"], json!(["$end", "'<'"]));
    for class in ["lalr(1)", "lr(0)", "lr(2)"] {
        assert_eq!(
            folder.json(&["parse", "a.y", "N < N < N", "--name", "e", "--parser", class])["position"],
            4,
            "{class}"
        );
    }
    folder.write("a.gram", "import \"a.y\" as P\nassert P rejects \"TYPO\"");
    assert_eq!(folder.json(&["check", "a.gram"])[0]["code"], "undefined-symbol");
}

#[test]
fn finite_languages_end() {
    let folder = Folder::with("starts.y", "%start s t\n%%\ns: 'a' ;\nt: 'b' | 'b' t ;");
    folder.write("general.gram", "S -> a A\na A -> a b");
    for name in ["starts.y", "general.gram"] {
        assert_eq!(
            [
                folder.sentential(&["words", name]).code,
                folder.sentential(&["eval", name, "is finite"]).code
            ],
            [0, 0],
            "{name}"
        );
    }
}
