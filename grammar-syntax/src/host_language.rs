//! The language of a Yacc file's actions, as far as that changes where their literals end.

use memchr::memmem;

use crate::line_end;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HostLanguage {
    D,
    Go,
    Rust,
    Other,
}

impl HostLanguage {
    pub fn detect(text: &str) -> Self {
        // Each keystroke asks this, and `memmem` is many times faster than `str::find`.
        let text = memmem::find(text.as_bytes(), b"\n%%").map_or(text, |rules| &text[..rules]);
        let find = |word: &str| memmem::find(text.as_bytes(), word.as_bytes());
        let setting = |directive: &str| {
            let start = find(directive)? + directive.len();
            Some(text[start..line_end(text, start)].to_ascii_lowercase())
        };
        let named =
            [setting("%language"), setting("%skeleton")].map(Option::unwrap_or_default).concat();
        let is_rust_item = |line: &str| {
            line.starts_with("use ") && line.contains("::") && line.ends_with(';')
                || ["fn ", "pub fn "].iter().any(|start| line.starts_with(start))
                    && line.ends_with('{')
        };
        // Java's and Perl's end with a semicolon.
        let is_go_package = |line: &str| {
            let name = line.strip_prefix("package ").and_then(|it| it.split_whitespace().next());
            name.is_some_and(|name| name.chars().all(|it| it.is_alphanumeric() || it == '_'))
                && line.split("//").next().is_some_and(|it| it.split_whitespace().count() == 2)
        };
        let has_line = |words: &[&str], test: &dyn Fn(&str) -> bool| {
            words.iter().any(|word| find(word).is_some())
                && text.lines().any(|it| test(it.trim_ascii()))
        };
        if named.contains("\"d\"") || named.contains(".d\"") {
            HostLanguage::D
        } else if named.contains("rust") || has_line(&["use ", "fn "], &is_rust_item) {
            HostLanguage::Rust
        } else if has_line(&["package "], &is_go_package) {
            HostLanguage::Go
        } else {
            HostLanguage::Other
        }
    }
}
