//! A file for tests, written with `$0` at the cursor or at both ends of a selection.

use expect_test::Expect;
use grammar_syntax::span;
use model::document::Document;
use model::edit;

use crate::assist::{Assist, Performed};
use crate::sheet::PageRequest;
use crate::workbench::PageOutcome;
use crate::{
    Analysis, CodeAction, Dialect, Effect, FileId, Host, Resolve, TextRange, code_actions, db,
};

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

    /// Once the editor has found the examples of its conflicts.
    pub fn explained(&self) -> Analysis {
        let analysis = self.analysis();
        analysis.find_shown_examples(self.file, &mut || ()).unwrap();
        analysis
    }
}

/// The dialect of files with this extension.
pub fn dialect(extension: &str) -> Dialect {
    Dialect::from_extension(extension).unwrap()
}

pub fn document(dialect: Dialect, text: &str) -> Document {
    dialect.document(FileId::default(), text, &(dialect.parse)(text, None))
}

/// What `assist` makes of the text with its first offer. `None` if it has none.
pub fn assisted(assist: &dyn Assist, marked: &str) -> Option<String> {
    let fixture = Fixture::new(marked);
    let edits = fixture.analysis().query(fixture.file, |db, file| {
        let context = code_actions::context(db, file, fixture.selection);
        assist.offers(&context).into_iter().find_map(|offer| match (offer.perform)() {
            Performed::Edits { edits, .. } => Some(edits),
            Performed::Refused(declined) => panic!("{}", declined.reason),
            Performed::Nothing => None,
        })
    });
    Some(edit::apply(&fixture.text, &edits.unwrap()?))
}

#[track_caller]
pub fn check_not_offered_by(assist: &dyn Assist, marked: &str) {
    let fixture = Fixture::new(marked);
    let errors =
        fixture.analysis().query(fixture.file, |db, file| db::parse(db, file).errors.clone());
    assert_eq!(errors.unwrap(), [], "a text with a syntax error gets no assist anyway");
    assert_eq!(assisted(assist, marked), None);
}

/// Rich in ε, cycles, useless symbols, scattered rules, comments and names that new ones would take.
pub fn random_text(seed: u64) -> String {
    let random = &mut fastrand::Rng::with_seed(seed);
    let is_yacc = seed.is_multiple_of(4);
    let is_compact = seed % 4 == 1;
    let names = if is_yacc { ["s", "a", "s_tail", "s_part"] } else { ["S", "A", "S'", "S_1"] };
    let names = &names[..random.usize(1..=4)];
    let terminals = if is_yacc {
        ["'a'", "'b'", "'+'"]
    } else {
        ["a", "b", *random.choice(&["+", "'|'", "'A'", "/"]).unwrap()]
    };
    let mut comments = (0..).map(|number| format!(" // note {number}."));
    let mut text = String::from(if is_yacc {
        "%%\n"
    } else if is_compact {
        "%compact\n"
    } else {
        ""
    });
    for name in names.iter().chain(&names[..random.usize(..2)]) {
        text += &format!("{name} {}", if is_yacc { ":" } else { "->" });
        for at in 0..random.usize(1..=3) {
            text += match at {
                0 => " ",
                _ if text.ends_with('.') || random.bool() => "\n  | ",
                _ => " | ",
            };
            let symbols = (0..random.usize(..=3)).map(|_| {
                if random.bool() {
                    *random.choice(names).unwrap()
                } else {
                    *random.choice(&terminals).unwrap()
                }
            });
            let symbols: Vec<_> = symbols.collect();
            text += &symbols.join(
                if is_compact && !symbols.iter().any(|it| it.starts_with(['\'', '/'])) {
                    ""
                } else {
                    " "
                },
            );
            text.extend(comments.next().filter(|_| random.u8(..4) == 0));
        }
        text += if is_yacc { "\n  ;\n" } else { "\n" };
    }
    if seed.is_multiple_of(3) { text.replace('\n', "\r\n") } else { text }
}

/// A page of the workbench as `sentential show` prints it. `name` is empty for the only definition.
pub fn page(
    dialect: Dialect,
    text: &str,
    name: &str,
    title: &str,
    inputs: &[(&str, &str)],
) -> String {
    let mut host = Host::default();
    let file = host.open(dialect, text.to_owned());
    let request = PageRequest {
        name: Some(name.to_owned()),
        page: Some(title.to_owned()),
        inputs: inputs.iter().map(|&(key, value)| (key.to_owned(), value.to_owned())).collect(),
        is_whole: true,
        is_from_program: true,
        cursor: None,
    };
    let PageOutcome { page, error } = host.analysis().page(file, &request).unwrap();
    page.to_string() + &error.map(|it| format!("{it:?}\n")).unwrap_or_default()
}

pub fn listed_actions(fixture: &Fixture, resolve: &Resolve) -> Vec<CodeAction> {
    fixture.analysis().code_actions(fixture.file, fixture.selection, resolve).unwrap()
}

/// Compares the title and the result of the first action whose title begins with `title`.
#[track_caller]
pub fn check_action(title: &str, text: &str, expected: Expect) {
    expected.assert_eq(&action_outcome(title, text));
}

#[track_caller]
pub fn action_outcome(title: &str, text: &str) -> String {
    let fixture = Fixture::new(text);
    let listed = listed_actions(&fixture, &Resolve::None);
    let Some(action) = listed.iter().find(|it| it.title.starts_with(title)) else {
        panic!("only {:?}", listed.iter().map(|it| &it.title).collect::<Vec<_>>());
    };
    let resolved = listed_actions(&fixture, &Resolve::Only(action.id.clone()))
        .into_iter()
        .find(|it| it.id == action.id);
    let result = match resolved.unwrap().effect {
        Effect::Edit(edits) => edit::apply(&fixture.text, &edits),
        Effect::Disabled(reason) => format!("Disabled: {reason}"),
        Effect::NewFile { text, .. } => text,
        Effect::Deferred => panic!("not resolved"),
    };
    format!("{}\n{}\n", action.title, result.trim_end_matches('\n'))
}

#[track_caller]
pub fn check_not_offered(title: &str, text: &str) {
    let listed = listed_actions(&Fixture::new(text), &Resolve::All);
    assert!(!listed.iter().any(|it| it.title.starts_with(title)), "{listed:?}");
}
