//! A file for tests, written with `$0` at the cursor or at both ends of a selection.

use grammar_syntax::span;

use crate::{Analysis, Dialect, FileId, Host, TextRange};

pub struct Fixture {
    pub host: Host,
    pub file: FileId,
    pub text: String,
    pub selection: TextRange,
}

impl Fixture {
    pub fn new(marked: &str) -> Self {
        let start = marked.find("$0").unwrap_or(0);
        let end = marked.rfind("$0").filter(|&end| end > start).map_or(start, |end| end - 2);
        Fixture { selection: span(start, end), ..Fixture::plain(&marked.replace("$0", "")) }
    }

    pub fn plain(text: &str) -> Self {
        let mut host = Host::default();
        let file = host.open(Dialect::guess(text), text.to_owned());
        Fixture { host, file, text: text.to_owned(), selection: TextRange::default() }
    }

    pub fn analysis(&self) -> Analysis {
        self.host.analysis()
    }
}
