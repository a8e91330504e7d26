//! Runs the examples in the docs. A `console` block holds a command and its output, and the files
//! that it names are the code blocks before it. `UPDATE_EXPECT=1` rewrites the outputs.

use std::collections::BTreeMap;

use ide::Code;

use crate::harness::*;

const REFERENCE: &str = "docs/diagnostics.md";

fn pages() -> Vec<String> {
    let docs = std::fs::read_dir(project("docs"))
        .unwrap()
        .map(|it| it.unwrap().path().display().to_string());
    let is_written_by_hand = |path: &String| path.ends_with(".md") && !path.ends_with(REFERENCE);
    docs.filter(is_written_by_hand).chain([project("README.md")]).collect()
}

/// Splits at blanks outside single quotes.
fn words(command: &str) -> Vec<&str> {
    let pieces = command.split('\'').enumerate();
    pieces
        .flat_map(
            |(at, piece)| {
                if at % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() }
            },
        )
        .collect()
}

/// Checks the outputs in a page, and returns its text.
fn run_examples(page: &str) -> String {
    let mut pieces: Vec<_> = read(page).split("```").map(str::to_owned).collect();
    let mut sources = Vec::new();
    for block in pieces.iter_mut().skip(1).step_by(2) {
        let Some(command) =
            block.strip_prefix("console\n$ sentential ").and_then(|it| it.lines().next())
        else {
            sources.push(block.split_once('\n').unwrap().1.to_owned());
            continue;
        };
        let arguments = words(command);
        let is_file = |it: &&&str| {
            it.rsplit_once('.').and_then(|it| ide::Dialect::from_extension(it.1)).is_some()
        };
        let folder = Folder::new();
        for (name, back) in arguments.iter().rev().filter(is_file).zip(1..) {
            let is_example = name.starts_with("examples/");
            folder.write(
                name,
                if is_example {
                    read(project(name))
                } else {
                    sources[sources.len() - back].clone()
                },
            );
        }
        let run = folder.sentential(&arguments);
        let output = format!("{}{}", run.stdout, run.stderr);
        let shown = output
            .lines()
            .filter(|line| !line.starts_with("Checked 1 file"))
            .collect::<Vec<_>>()
            .join("\n");
        assert!(!shown.trim().is_empty(), "`{command}` prints nothing in {page}");
        *block = format!("console\n$ sentential {command}\n{}\n", shown.trim_end());
    }
    let text = pieces.join("```");
    expect_test::expect_file![page].assert_eq(&text);
    text
}

#[test]
fn examples_print_what_they_say() {
    for page in pages() {
        run_examples(&page);
    }
}

#[test]
fn every_transformation_has_an_example() {
    let manual: String = pages().into_iter().map(read).collect();
    for name in ide::transformation_names() {
        assert!(manual.contains(&format!("$ sentential transform {name} ")), "{name}");
    }
}

#[test]
fn the_reference_of_diagnostics_is_made_from_the_registry() {
    const MARK: &str = "<!-- The rest is generated from model/src/diagnostic. Change it there. -->";
    let mut topics = BTreeMap::<_, Vec<_>>::new();
    for &code in Code::ALL {
        topics.entry(code.topic()).or_default().push(code);
    }
    let mut index = String::from("| Code | Severity | Meaning |\n| --- | --- | --- |\n");
    let mut chapters = String::new();
    for (topic, codes) in topics {
        chapters += &format!("\n## {}\n", topic.title());
        for code in codes {
            let name = code.name();
            let help = run_examples(&project(&format!("model/src/diagnostic/help/{name}.md")));
            // No short text reaches a limit.
            let is_shown = help.contains(&format!("[{name}]")) || code == Code::LimitExceeded;
            assert!(is_shown, "the help for `{name}` needs an example that reports it");
            let severity = code.default_severity().name();
            index += &format!("| [`{name}`](#{name}) | {severity} | {} |\n", code.summary());
            chapters += &format!("\n### `{name}`\n\n{help}");
        }
    }
    let path = project(REFERENCE);
    let text = read(&path);
    let (introduction, _) = text.split_once(MARK).unwrap();
    expect_test::expect_file![path]
        .assert_eq(&format!("{introduction}{MARK}\n\n{index}{chapters}"));
}
