//! Runs programs, and finds what lies outside the project.

use std::path::{Path, PathBuf};
use std::process::Command;

pub use oracles::{has_program, require, seeds};
use serde_json::Value;
use tempfile::TempDir;

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn run(command: &mut Command) -> Run {
    let output = command.env("LC_ALL", "C.UTF-8").env("NO_COLOR", "1").output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Run {
        code: output
            .status
            .code()
            .unwrap_or_else(|| panic!("{command:?} was killed: {}", text(&output.stderr))),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

/// A scratch folder to run `sentential` in.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Folder(TempDir::new().unwrap())
    }

    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Folder::new();
        folder.write(name, content);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn program(&self, program: impl AsRef<std::ffi::OsStr>, arguments: &[&str]) -> Run {
        run(Command::new(program).args(arguments).current_dir(self.0.path()))
    }

    pub fn sentential(&self, arguments: &[&str]) -> Run {
        self.program(env!("CARGO_BIN_EXE_sentential"), arguments)
    }

    #[track_caller]
    pub fn json(&self, arguments: &[&str]) -> Value {
        let run = self.sentential(&[arguments, &["--format", "json"]].concat());
        serde_json::from_str(&run.stdout)
            .unwrap_or_else(|_| panic!("{arguments:?}: {}", run.stderr))
    }
}

pub fn project(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}

/// The rows of a TSV file, without its header.
pub fn rows(path: &str) -> Vec<Vec<String>> {
    read(path).lines().skip(1).map(|line| line.split('\t').map(str::to_owned).collect()).collect()
}

/// Other people's grammars.
pub fn corpus() -> Vec<String> {
    oracles::corpus("yacc").map_or_else(Vec::new, |it| grammars_in(&it.display().to_string()))
}

pub fn grammars_in(folder: &str) -> Vec<String> {
    let paths = ignore::WalkBuilder::new(folder)
        .standard_filters(false)
        .build()
        .flatten()
        .map(|it| it.path().display().to_string());
    paths.filter(|path| path.ends_with(".y") || path.ends_with(".yy")).collect()
}

/// A Yacc file with random precedences, mid-rule actions and useless symbols. Its start is productive.
pub fn random_yacc(seed: u64) -> String {
    let random = &mut fastrand::Rng::with_seed(seed);
    let mut tokens = ["'a'", "'b'", "C", "\"d\"", "'+'"];
    random.shuffle(&mut tokens);
    let mut text = String::from("%token C D \"d\"\n");
    for level in tokens[..random.usize(..=5)].chunks(random.usize(1..=2)) {
        text += &format!(
            "%{} {}\n",
            random.choice(["left", "right", "nonassoc", "precedence"]).unwrap(),
            level.join(" ")
        );
    }
    text += [
        "%%\n",
        "%%\n",
        "%%\n",
        "%no-default-prec\n%%\n",
        "%define lr.keep-unreachable-state\n%%\n",
    ][random.usize(..5)];
    let names = &["s", "x", "y", "z"][..random.usize(1..=4)];
    let symbols = [names, names, &tokens, &["error", "{}"][..random.usize(..=2)]].concat();
    for name in names {
        let mut alternatives = Vec::from_iter((*name == "s").then(|| tokens[0].to_owned()));
        for _ in 0..random.usize(1..=4) {
            let mut words: Vec<_> =
                (0..random.usize(..=4)).map(|_| *random.choice(&symbols).unwrap()).collect();
            words.extend(
                ["%prec", *random.choice(&tokens).unwrap()]
                    .iter()
                    .filter(|_| words.len() == 2 && seed.is_multiple_of(2))
                    .collect::<Vec<_>>(),
            );
            alternatives.push(words.join(" "));
        }
        text += &format!("{name}: {} ;\n", alternatives.join(" | "));
    }
    text
}

/// Every assertion in a file of `tests/cases` holds, and the negation of each fails.
pub fn check_assertions_both_ways(name: &str) {
    let text = read(project(&format!("tests/cases/{name}")));
    let verdicts = |text: &str| {
        let found = Folder::with(name, text).json(&["check", name]);
        let is_verdict =
            |it: &&Value| it["severity"] == "error" || it["code"] == "assertion-undecided";
        found.as_array().unwrap().iter().filter(is_verdict).cloned().collect::<Vec<_>>()
    };
    assert_eq!(verdicts(&text), [] as [Value; 0]);
    let opposites =
        [(" is not ", " is "), (" accepts ", " rejects "), (" == ", " != "), (" !~", " ~")];
    let negate = |line: &str| {
        let swapped = opposites
            .iter()
            .flat_map(|&(one, other)| [(one, other), (other, one)])
            .find(|it| line.contains(it.0));
        match (swapped, line.split_once(" <= "), line.split_once(" has ")) {
            (Some((from, to)), ..) => line.replacen(from, to, 1),
            (_, Some((left, right)), _) => format!("{left} <= complement({right})"),
            (.., Some((subject, count))) => format!("{subject} has 1{count}"),
            _ => panic!("{line}"),
        }
    };
    let is_claim = |line: &str| line.starts_with("assert ");
    let negated: Vec<_> =
        text.lines().map(|it| if is_claim(it) { negate(it) } else { it.to_owned() }).collect();
    let failed = verdicts(&negated.join("\n"))
        .into_iter()
        .map(|it| (it["line"].clone(), it["code"].clone()));
    let claims = text
        .lines()
        .zip(1..)
        .filter(|it| is_claim(it.0))
        .map(|it| (Value::from(it.1), Value::from("assertion-failed")));
    assert_eq!(failed.collect::<Vec<_>>(), claims.collect::<Vec<_>>());
}
