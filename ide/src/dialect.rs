//! The notations that are read.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Native,
    Yacc,
    /// BNF too.
    Ebnf,
    Jflap,
    Hoa,
    Aldebaran,
}

impl Dialect {
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "gram" | "automaton" => Some(Dialect::Native),
            "y" | "yy" | "ypp" | "yxx" => Some(Dialect::Yacc),
            "bnf" | "ebnf" => Some(Dialect::Ebnf),
            "jff" | "jflap" => Some(Dialect::Jflap),
            "hoa" => Some(Dialect::Hoa),
            "aut" => Some(Dialect::Aldebaran),
            _ => None,
        }
    }

    /// For a text whose name tells nothing.
    pub fn guess(text: &str) -> Self {
        let start = text.trim_start_matches('\u{feff}').trim_start();
        let follows_des = |rest: &str| rest.trim_start().starts_with('(');
        if start.starts_with("<?xml") || start.starts_with("<structure>") {
            Dialect::Jflap
        } else if start.starts_with("HOA:") {
            Dialect::Hoa
        } else if start.strip_prefix("des").is_some_and(follows_des) {
            Dialect::Aldebaran
        } else if text.lines().any(|line| line.trim_start().starts_with("%%")) {
            Dialect::Yacc
        } else if grammar_syntax::ebnf::is_ebnf(text) {
            Dialect::Ebnf
        } else {
            Dialect::Native
        }
    }

    /// Other programs write these files, so they are not formatted, renamed in or refactored.
    pub(crate) fn is_read_only(self) -> bool {
        matches!(self, Dialect::Jflap | Dialect::Hoa | Dialect::Aldebaran)
    }
}
