//! Comparing a file with an earlier version: in the editor, and by `check --base`, `fix` and `diff`.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::client::{Client, full_capabilities, range};
use crate::harness::*;

const OLD: &str = "%token NAME OPTIONAL IF ELSE SPARE\n%%\ns: IF s | IF s ELSE s | field ;\nfield: need type NAME ;\nneed: %empty | OPTIONAL ;\ntype: NAME\n    ;\n";

fn new() -> String {
    OLD.replace("    ;", "    | OPTIONAL\n    ;")
}

fn git(folder: &Folder, arguments: &[&str]) {
    let identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
    assert_eq!(folder.program("git", &[&identity, arguments].concat()).code, 0);
}

/// `OLD` is committed as `src/p.y`, and the file has the new text.
fn repository() -> Option<Folder> {
    let folder = Folder::with("src/p.y", OLD);
    has_program("git").then(|| {
        for arguments in [&["init"][..], &["add", "."], &["commit", "-m", "First"]] {
            git(&folder, arguments);
        }
        folder.write("src/p.y", new());
        folder
    })
}

fn conflicts(diagnostics: Vec<Value>) -> Vec<Value> {
    diagnostics
        .into_iter()
        .filter(|it| it["code"].as_str().unwrap().ends_with("reduce-conflict"))
        .collect()
}

fn lines(diagnostics: Vec<Value>) -> Vec<Value> {
    conflicts(diagnostics).iter().map(|it| it["range"]["start"]["line"].clone()).collect()
}

#[test]
fn the_editor_compares_with_the_last_commit_and_follows_a_new_one() {
    let Some(folder) = repository() else { return };
    let uri = format!("file://{}", folder.path("src/p.y").display());
    let mut client = Client::start(full_capabilities());
    client.open(&uri, &new());
    assert_eq!(lines(client.diagnostics(&uri, 0)), [2, 6]);
    git(&folder, &["commit", "-am", "Second"]);
    while lines(client.diagnostics(&uri, 0)) != [2, 4] {}
}

#[test]
fn outside_a_repository_the_editor_compares_with_the_opened_text() {
    for (settings, expected) in
        [(json!({}), [2, 6]), (json!({ "conflicts": { "fold": false } }), [2, 4])]
    {
        let mut client =
            Client::start_with(json!({ "capabilities": {}, "initializationOptions": settings }));
        client.open("untitled:p.y", OLD);
        client.change("untitled:p.y", 1, range((6, 0), (6, 0)), "    | OPTIONAL\n");
        assert_eq!(lines(client.diagnostics("untitled:p.y", 1)), expected);
    }
}

#[test]
fn an_edit_to_postgresql_gets_one_short_diagnostic_at_once() {
    let Some(path) = corpus().into_iter().find(|it| it.ends_with("postgresql.y")) else { return };
    let text = read(path);
    let edits = [
        ("target_el", "a_expr ColId"),
        ("target_list", "target_list target_el"),
        ("unreserved_keyword", "LIMIT"),
    ];
    for (rule, alternative) in edits {
        let line = text.lines().position(|it| it == rule).unwrap() + 2;
        let mut client = Client::start(full_capabilities());
        client.open("untitled:p.y", &text);
        client.change(
            "untitled:p.y",
            1,
            range((line, 0), (line, 0)),
            &format!("  | {alternative}\n"),
        );
        for _ in ["at once", "with the example"] {
            let found = conflicts(client.diagnostics("untitled:p.y", 1));
            assert_eq!(lines(found.clone()), [line]);
            assert!(found[0]["message"].as_str().unwrap().chars().count() <= 240);
            assert!(found[0]["relatedInformation"].as_array().unwrap().len() > 10);
        }
        // With nothing to compare to, the cause is still found.
        let mut edited: Vec<_> = text.lines().map(str::to_owned).collect();
        edited.insert(line, format!("  | {alternative}"));
        let found =
            Folder::with("p.y", edited.join("\n")).json(&["check", "--no-counterexamples", "p.y"]);
        let causes: Vec<_> = found
            .as_array()
            .unwrap()
            .iter()
            .filter_map(|it| it["cause"]["line"].as_u64())
            .collect();
        assert!(
            10 * causes.iter().filter(|&&it| it == line as u64 + 1).count() > 9 * causes.len(),
            "{rule}: {causes:?}"
        );
    }
}

#[test]
fn awk_keeps_its_conflicts_in_json_and_has_a_handful_of_causes() {
    let Some(path) = corpus().into_iter().find(|it| it.ends_with("awk.y")) else { return };
    let found = conflicts(Folder::new().json(&["check", &path]).as_array().unwrap().clone());
    let causes: BTreeSet<_> =
        found.iter().map(|it| it["cause"]["line"].as_u64().unwrap()).collect();
    assert_eq!(found.len(), 19);
    assert!(causes.len() <= 7, "{causes:?}");
}

#[test]
fn check_reports_only_what_is_new() {
    let Some(folder) = repository() else { return };
    folder.write("old", OLD);
    for base in ["HEAD", "old", "HEAD:src/p.y"] {
        let found = folder.json(&["check", "--base", base, "src/p.y"]);
        assert_eq!((found.as_array().unwrap().len(), &found[0]["line"]), (1, &json!(7)), "{base}");
    }
    let code = |arguments: &[&str]| {
        folder.sentential(&[&["check", "--deny-warnings", "--base"], arguments].concat()).code
    };
    assert_eq!(
        [code(&["HEAD", "src"]), code(&["src/p.y", "src/p.y"]), code(&["nonesuch", "src"])],
        [1, 0, 2]
    );
    folder.write("src/q.y", OLD);
    let run = folder.sentential(&["check", "--deny-warnings", "--base", "HEAD", "src/q.y"]);
    assert_eq!((run.code, &*run.stderr), (1, "note: HEAD has no src/q.y, so all of it is new\n"));
    folder.write("HEAD", OLD);
    assert_eq!(
        [code(&["old", "src"]), code(&["HEAD:src/p.y", "src"]), code(&["HEAD", "src/p.y"])],
        [2; 3]
    );
    std::fs::remove_file(folder.path("HEAD")).unwrap();
    assert_eq!(folder.sentential(&["diff", "HEAD", "src/q.y"]).code, 1);
    git(&folder, &["mv", "src/p.y", "src/moved.y"]);
    assert_eq!(
        folder.json(&["check", "--base", "HEAD", "src/moved.y"]).as_array().unwrap().len(),
        1
    );
}

#[test]
fn fix_lists_repairs_and_makes_one() {
    let Some(folder) = repository() else { return };
    let listed = folder.json(&["fix", "--base", "HEAD", "src/p.y"]);
    let repairs = listed[0]["repairs"].as_array().unwrap();
    assert_eq!((listed.as_array().unwrap().len(), &repairs[0]["effect"]), (1, &json!("keeps")));
    assert_eq!(repairs.last().unwrap()["sentence"], json!(["OPTIONAL", "NAME"]));
    assert_eq!(folder.sentential(&["fix", "--apply", "99", "src/p.y"]).code, 2);
    assert_eq!(folder.sentential(&["parse", "src/p.y", "OPTIONAL NAME"]).code, 1);
    assert_eq!(folder.sentential(&["fix", "--base", "HEAD", "--apply", "1", "src/p.y"]).code, 0);
    assert_eq!(folder.sentential(&["parse", "src/p.y", "OPTIONAL NAME"]).code, 0);
    assert_eq!(folder.json(&["check", "--base", "HEAD", "src/p.y"]), json!([]));
}

#[test]
fn diff_finds_sentences_of_each_sort() {
    let folder = Folder::with("a.y", "%left '+'\n%%\ne: e '+' e | 'n' | '-' 'n' | 'i' e ;");
    folder.write(
        "b.y",
        "%right '+'\n%right 'i'\n%%\nsum: sum '+' sum | 'n' | '(' sum ')' | 'i' sum ;",
    );
    let diff = &folder.json(&["diff", "a.y", "b.y", "-n", "1"])["grammars"][0];
    assert_eq!(diff["accepted"], json!([["'('", "'n'", "')'"]]));
    assert_eq!(diff["rejected"], json!([["'-'", "'n'"]]));
    assert_eq!(diff["conflicts"]["lost"].as_array().unwrap().len(), 1);
    assert_eq!(diff["reparsed"].as_array().unwrap().len(), 1);
    let same = &folder.json(&["diff", "a.y", "a.y"])["grammars"][0];
    assert!(same["searched"]["exhaustive_length"].as_u64() > Some(5));
    assert_eq!(
        [
            folder.sentential(&["diff", "a.y", "b.y"]).code,
            folder.sentential(&["diff", "a.y", "a.y"]).code
        ],
        [1, 0]
    );
}

#[test]
fn symbols_stay_text_in_markdown() {
    let folder = Folder::with("a.y", "%%\ne: 'n' ;");
    folder.write("b.y", "%%\ne: 'n' | e \"<img src=x>`\" e ;");
    let markdown = folder.sentential(&["diff", "a.y", "b.y", "--format", "markdown"]).stdout;
    for line in markdown.lines().filter(|line| line.contains("<img")) {
        assert!(line.starts_with("- `` ") || !line.replace("\\<", "").contains('<'), "{line}");
    }
    assert!(
        markdown.contains("**Newly accepted**\n\n- `` 'n' \"<img src=x>`\" 'n' ``"),
        "{markdown}"
    );
}

#[test]
fn folding_keeps_the_exit_code_of_each_setting() {
    let folder = Folder::with("p.y", "%%\ns: s s | s s s | s s s s | 'a' ;");
    for (setting, flags) in [
        ("reduce-reduce-conflict = 'error'", &[][..]),
        ("shift-reduce-conflict = 'off'", &["--deny-warnings"]),
        ("reduce-reduce-conflict = 'off'", &["--deny-warnings"]),
    ] {
        folder.write("sentential.toml", format!("[severity]\n{setting}"));
        assert_eq!(folder.sentential(&[&["check", "p.y"], flags].concat()).code, 1, "{setting}");
    }
}
