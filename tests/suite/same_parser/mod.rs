//! Bison and gcc build a parser before and after each refactoring, and both must do the same.

mod calculator;
mod generator;
mod samples;

use std::collections::BTreeMap;

use ide::{Analysis, Cancellable, Dialect, FileId, Host, Severity, TransformError, TransformScope};

use crate::harness::*;

/// What the program prints, or what Bison or gcc object to.
fn output(folder: &Folder, text: &str) -> Result<String, String> {
    folder.write("p.y", text);
    let steps = [
        ("bison", &["-o", "p.c", "p.y"][..]),
        ("gcc", &["-o", "p", "p.c"]),
        (&folder.path("p").display().to_string(), &[]),
    ];
    let mut printed = String::new();
    for (program, arguments) in steps {
        let run = folder.program(program, arguments);
        if run.code != 0 || !run.stderr.is_empty() {
            return Err(run.stderr);
        }
        printed = run.stdout;
    }
    Ok(printed)
}

fn analyse<T>(text: &str, query: impl FnOnce(Analysis, FileId) -> Cancellable<T>) -> T {
    let mut host = Host::default();
    let file = host.open(Dialect::from_extension("y").unwrap(), text.to_owned());
    query(host.analysis(), file).unwrap()
}

/// The new text, or the reason for the refusal.
fn refactored(text: &str, name: &str, scope: &TransformScope) -> Result<String, String> {
    match analyse(text, |analysis, file| analysis.transform(file, name, scope)) {
        Ok(transformed) => Ok(transformed.text),
        Err(TransformError::Refused { reason, .. } | TransformError::Usage(reason)) => Err(reason),
        Err(TransformError::Invalid(error)) => panic!("{}\n{text}", error.message),
    }
}

fn has_warnings(text: &str) -> bool {
    let found = analyse(text, |analysis, file| analysis.diagnostics(file));
    found.iter().any(|it| it.severity <= Severity::Warning)
}

/// `SEEDS=100..2000` tries others.
#[test]
fn random_parsers_compute_free_and_recover_the_same() {
    if !has_program("bison") || !has_program("gcc") {
        return;
    }
    let folder = Folder::new();
    let mut compared = BTreeMap::<&str, usize>::new();
    for seed in seeds(0..30) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let programs = std::iter::repeat_with(|| generator::program(random)).take(5000);
        let program = programs.into_iter().find(|it| !has_warnings(&it.text)).unwrap();
        let text = &program.text;
        let mut before = None;
        let mut seen = Vec::new();
        for (name, scope) in program.steps() {
            let is_new = |result: &String| result != text && !seen.contains(result);
            let Some(result) = refactored(text, name, &scope).ok().filter(is_new) else { continue };
            let context = format!("seed {seed}, {name}:\n{}\n{}", rules(text), rules(&result));
            let before = before.get_or_insert_with(|| output(&folder, text).expect(&context));
            let after = output(&folder, &result).unwrap_or_else(|why| panic!("{why}\n{context}"));
            assert_eq!(before.lines().count(), after.lines().count(), "{context}");
            for (old, new) in before.lines().zip(after.lines()) {
                assert!(old == new, "before: {old}\nafter:  {new}\n{context}");
            }
            *compared.entry(name).or_default() += 1;
            seen.push(result);
        }
    }
    println!("{compared:?}");
    for name in ["left-factor", "inline", "extract", "precedence-levels"] {
        assert!(compared.contains_key(name), "{name} was never applied");
    }
}

fn rules(text: &str) -> &str {
    let declarations = text.split_once("%union").map_or(text, |(_, rest)| rest);
    declarations.rsplit_once("%%").map_or(declarations, |(rules, _)| rules)
}
