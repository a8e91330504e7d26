//! Runs the examples in the docs. A `console` block holds a command and its output, and the file
//! that it names is the code block before it. `UPDATE_EXPECT=1` rewrites the outputs.

use crate::harness::*;

fn pages() -> Vec<String> {
    let docs = std::fs::read_dir(project("docs"))
        .unwrap()
        .map(|it| it.unwrap().path().display().to_string());
    docs.filter(|path| path.ends_with(".md")).chain([project("README.md")]).collect()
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

#[test]
fn examples_print_what_they_say() {
    for page in pages() {
        let mut pieces: Vec<_> = read(&page).split("```").map(str::to_owned).collect();
        let mut source = String::new();
        for block in pieces.iter_mut().skip(1).step_by(2) {
            let Some(command) =
                block.strip_prefix("console\n$ sentential ").and_then(|it| it.lines().next())
            else {
                source = block.split_once('\n').unwrap().1.to_owned();
                continue;
            };
            let arguments = words(command);
            let name = arguments
                .iter()
                .find(|it| {
                    it.rsplit_once('.').and_then(|it| ide::Dialect::from_extension(it.1)).is_some()
                })
                .unwrap();
            let folder = Folder::with(
                name,
                if name.starts_with("examples/") { read(project(name)) } else { source.clone() },
            );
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
        expect_test::expect_file![page].assert_eq(&pieces.join("```"));
    }
}

#[test]
fn every_name_has_an_example() {
    let manual: String = pages().into_iter().map(read).collect();
    for name in ide::transformation_names() {
        assert!(manual.contains(&format!("$ sentential transform {name} ")), "{name}");
    }
    for code in ide::Code::ALL.iter().map(|it| it.name()) {
        let section =
            manual.split("## ").find(|it| it.starts_with(&format!("`{code}`"))).expect(code);
        assert!(section.contains(&format!("[{code}]")) || code == "limit-exceeded", "{code}");
    }
}
