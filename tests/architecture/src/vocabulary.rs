//! What a layer must not know, it must not name.

use crate::source::{Crate, Module};

/// The dialects besides the native one, whose expressions and printing serve them all.
fn dialects() -> Vec<String> {
    let modules = Crate::read("model").modules.into_keys();
    let folders = modules.filter(|names| names.len() == 2 && names[0] == "dialects");
    let names = folders.map(|names| names[1].clone()).filter(|name| name != "native");
    names.chain(["bison".to_owned()]).collect()
}

/// The names and strings in `module` by which it could tell one dialect from another.
fn questions(module: &Module, dialects: &[String]) -> Vec<String> {
    let names_dialect = |name: &&String| {
        let lower = name.to_lowercase();
        ["is_native", "extensions"].contains(&&*lower)
            || dialects.iter().any(|dialect| lower.contains(dialect))
    };
    let is_dialect = |string: &&String| dialects.contains(&string.trim_matches('"').to_lowercase());
    let names = module.paths.iter().flatten().filter(names_dialect);
    names.chain(module.strings.iter().filter(is_dialect)).cloned().collect()
}

/// The paths in `module` that would reach a thread, the clock, a file or a stream.
fn effects(module: &Module) -> Vec<String> {
    const MODULES: [&str; 6] = ["env", "fs", "net", "process", "thread", "time"];
    const NAMES: &str = "canonicalize current_dir eprint eprintln from_file_path is_dir is_file \
        is_symlink metadata println read_dir read_link stderr stdin stdout to_file_path try_exists";
    let has_effect = |path: &&Vec<String>| match &path[..] {
        [first, second, ..] if first == "std" && MODULES.contains(&second.as_str()) => true,
        _ => NAMES.split(' ').any(|name| path[path.len() - 1] == name),
    };
    let all = module.paths.iter().chain(module.imports.values());
    all.filter(has_effect).map(|path| path.join("::")).collect()
}

#[track_caller]
fn forbid(folders: &[&'static str], allowed: &[&str], find: impl Fn(&Module) -> Vec<String>) {
    let mut found = String::new();
    for source in folders.iter().map(|folder| Crate::read(folder)) {
        for (names, module) in &source.modules {
            let label = source.label(names);
            if !allowed.iter().any(|place| label.starts_with(place)) {
                found.extend(find(module).iter().map(|word| format!("{label}: {word}\n")));
            }
        }
    }
    assert!(found.is_empty(), "docs/architecture.md says why these are forbidden:\n{found}");
}

#[test]
fn no_feature_asks_which_dialect_it_has() {
    let dialects = dialects();
    let allowed = [
        // The profile, and the folders that fill it in.
        "model/src/dialect",
        // The user names the format that these write.
        "ide/src/convert",
        "model/src/kinds/omega/hoa",
        // Yacc's reader also reads the code in actions, which other dialects will share.
        "model/src/actions",
        "model/src/grammar/source_map",
    ];
    let features = ["model", "ide", "server/session", "server"];
    forbid(&features, &allowed, |module| questions(module, &dialects));
}

#[test]
fn no_library_has_threads_a_clock_or_files() {
    let libraries =
        ["grammar-syntax", "grammar-analysis", "automata", "model", "ide", "server/session"];
    forbid(&libraries, &[], effects);
}

#[test]
fn each_way_of_asking_is_noticed() {
    let root = |text: &str| Crate::sample("sample", text).modules.into_values().next().unwrap();
    let dialects = dialects();
    for code in ["view.is_yacc()", "it == Dialect::Ebnf", "name == \"Bison\"", "jflap::read(text)"]
    {
        assert_eq!(
            questions(&root(&format!("fn f() {{ {code}; }}")), &dialects).len(),
            1,
            "{code}"
        );
    }
    let message = root("/// Unlike Yacc.\nfn f() { say(\"Bison ignores this.\") }");
    assert_eq!(questions(&message, &dialects), [""; 0]);
    for text in
        ["use std::{fs, io};", "fn f() { std::thread::spawn(g); }", "fn f() { p.is_file(); }"]
    {
        assert!(!effects(&root(text)).is_empty(), "{text}");
    }
}
