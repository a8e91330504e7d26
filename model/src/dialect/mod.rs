//! What a dialect is to the rest of the program: one profile of what it can do.

mod foreign;

use grammar_analysis::Symbol;
use grammar_syntax::foreign::Reader;
use grammar_syntax::notation::Notation;
use grammar_syntax::{Change, Extent, Node, Parse, TextRange, native};

use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::edit::TextEdit;
use crate::grammar::GrammarModel;
use crate::grammar::written::WrittenGrammar;
use crate::location::FileId;
use crate::sketch::{Pen, Sketch};
use crate::snippet::{Snippet, Starter};

/// A file format. Dialects cannot be compared, since no feature may ask which one it has.
#[derive(Clone, Copy)]
pub struct Dialect(pub(crate) &'static Profile);

impl Dialect {
    pub fn pen(self) -> Option<&'static Pen> {
        let Dialect(profile) = self;
        profile.pen.as_ref()
    }

    /// `text` is that of one definition. `None` if it cannot be drawn.
    pub fn sketch(self, text: &str) -> Option<Sketch> {
        (self.pen()?.read)(text)
    }
}

impl std::ops::Deref for Dialect {
    type Target = Profile;

    fn deref(&self) -> &Profile {
        self.0
    }
}

/// A dialect sets the fields that it needs, and takes the rest from [`Profile::PLAIN`].
pub struct Profile {
    /// For a message such as "This does not look like …".
    pub(crate) noun: &'static str,
    /// In lower case.
    pub extensions: &'static [&'static str],
    /// What editors call it.
    pub(crate) language_ids: &'static [&'static str],
    /// For a text whose name tells nothing.
    pub(crate) looks_like: fn(&str) -> bool,

    /// The notation is that of the user's settings.
    pub parse: fn(&str, Option<Notation>) -> Parse,
    /// Makes the tree of a new text from an old tree and the old text, where that is quicker.
    pub reparse: Option<Reparse>,
    pub lower: fn(&str, &Parse, &mut Document),
    /// Makes the document of a new text and its tree from an old document, where that is quicker.
    pub relower: Option<Relower>,
    /// The formats that it is mistaken for. Such a file gets one error in place of a flood.
    pub foreign_formats: Option<Reader>,
    /// What its generator would object to. It gets the problems of lowering, to add none twice.
    pub check: fn(WrittenGrammar, &[Diagnostic]) -> Vec<Diagnostic>,

    /// Other programs write its files, so they are not formatted, renamed in or refactored.
    pub is_read_only: bool,
    /// A file can hold named definitions, `assert`, `let` and `import`.
    pub has_statements: bool,
    /// What is not ASCII can stand only in comments and strings, so a wrong encoding does no harm.
    pub is_ascii: bool,

    /// Changes blanks only.
    pub format: fn(&str, Node, &Document) -> Vec<TextEdit>,
    /// What completion offers after `%`, with blanks between.
    pub directives: &'static str,
    /// The templates that can take the place of what has been typed.
    pub snippets: fn(&str, Node, TextRange) -> Vec<Snippet>,
    /// What is offered in an empty file.
    pub starters: &'static [Starter],
    /// Whether a new name would be read as the name of a symbol.
    pub check_name: fn(WrittenGrammar, Symbol, &str) -> NameCheck,
    /// What a file needs besides a refactoring's edits, to keep its notation and its start symbol.
    pub keep_reading: KeepReading,
    /// With one, its automata can be edited in their diagrams.
    pub(crate) pen: Option<Pen>,
    /// What it adds to `sentential convert --to`.
    pub writers: &'static [Writer],
}

type Reparse = fn(&Parse, &str, &str, &[Change]) -> Option<Parse>;

type Relower = fn(&Document, Change, Extent, &str, &Parse) -> Option<Document>;

type KeepReading = fn(WrittenGrammar, Option<Notation>, &[TextEdit], &str) -> Option<TextEdit>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NameCheck {
    Valid,
    Invalid,
    /// Something that is not a symbol has this name.
    Taken,
    /// The symbol is a literal, and has no name.
    Nameless,
}

impl NameCheck {
    pub(crate) fn valid_if(is_valid: bool) -> Self {
        if is_valid { NameCheck::Valid } else { NameCheck::Invalid }
    }
}

/// A notation in which grammars can be written.
pub struct Writer {
    pub name: &'static str,
    pub keeps_precedence: bool,
    pub write: Write,
}

/// It gets the grammar's text too, if there is one, and adds notes on what it could not write as it
/// is. It fails with a sentence.
pub(crate) type Write =
    fn(&GrammarModel, Option<WrittenGrammar>, &mut Vec<String>) -> Result<String, String>;

impl Profile {
    /// It has no tree, and can do nothing.
    pub const PLAIN: Profile = Profile {
        noun: "",
        extensions: &[],
        language_ids: &[],
        looks_like: |_| false,
        parse: |_, _| native::parse(""),
        reparse: None,
        lower: |_, _, _| (),
        relower: None,
        foreign_formats: None,
        check: |_, _| Vec::new(),
        is_read_only: true,
        has_statements: false,
        is_ascii: false,
        format: |_, _, _| Vec::new(),
        directives: "",
        snippets: |_, _, _| Vec::new(),
        starters: &[],
        check_name: |_, _, _| NameCheck::Invalid,
        keep_reading: |_, _, _, _| None,
        pen: None,
        writers: &[],
    };

    pub fn document(&self, file: FileId, text: &str, parse: &Parse) -> Document {
        let problems = parse.errors.iter().map(Diagnostic::from).collect();
        let mut document = Document::with_problems(file, problems);
        (self.lower)(text, parse, &mut document);
        let reader = self.foreign_formats;
        match reader.and_then(|reader| foreign::problem(reader, self.noun, text, parse, &document))
        {
            Some(problem) => Document::with_problems(file, vec![problem]),
            None => document,
        }
    }
}

/// The text from its first visible character on.
pub(crate) fn beginning(text: &str) -> &str {
    text.trim_start_matches('\u{feff}').trim_start()
}
