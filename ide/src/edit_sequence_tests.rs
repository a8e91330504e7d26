//! Long seeded runs of edits. After each, what was kept from before must equal what is built from
//! nothing: the tree, the source map, the table and the diagnostics.

use std::ops::Range;

use fastrand::Rng;
use grammar_analysis::Budget;
use grammar_analysis::lr::Table;
use grammar_syntax::{Change, Extent, span};
use model::document::Document;
use model::edit::TextEdit;

use crate::db::{self, SourceFile};
use crate::grammar::refactoring::trial::Trial;
use crate::grammar::view;
use crate::testing::dialect;
use crate::{FileId, Host, Severity};

/// What is typed anywhere, even into a name. The first six change only the layout.
const PIECES: &[&str] = &[
    " ",
    "\t",
    "\n",
    "\r\n",
    "/* é */",
    "// x\n",
    "x",
    "{ f(); }",
    "{",
    "}",
    "'",
    "|",
    ";",
    "%prec '+' ",
    "%empty ",
    "%expect 1 ",
    "[n]",
    "<t>",
    "/*",
    "%%",
];
const DECLARATIONS: &[&str] = &[
    "%left '+'\n",
    "%right '*' NEW\n",
    "%nonassoc '<'\n",
    "%precedence '-'\n",
    "%token X \"x\"\n",
    "%expect 2\n",
    "%{\npackage p\n%}\n",
    "%define lr.type ielr\n",
];

/// A change to a text, of the sorts that people make.
fn random_edit(text: &str, document: &Document, random: &mut Rng) -> (Range<usize>, String) {
    let anywhere = text.floor_char_boundary(random.usize(..=text.len()));
    let Some(lowered) = document.grammars.first() else { return (anywhere..anywhere, " ".into()) };
    let source = &lowered.source;
    let alternative = random.choice(&source.alternatives.raw).unwrap();
    let start = usize::from(alternative.opener.end());
    let parts = source.all_parts();
    let mut symbols = |most: usize| {
        let count = random.usize(..=most);
        let chosen = (0..count).filter_map(|_| random.choice(parts));
        chosen.map(|part| format!(" {}", &text[part.core])).collect::<String>()
    };
    let some_symbols = symbols(3);
    let after =
        |sought: &str| text[anywhere..].find(sought).map(|at| anywhere + at).or(text.find(sought));
    let edit = match random.u8(..12) {
        0 => Some((start..start, format!("{some_symbols} |"))),
        1 => Some((alternative.range.into(), some_symbols)),
        2 => Some((start..start, format!(" new{0} ;\nnew{0}:{some_symbols} |", random.u8(..3)))),
        3 => after("%left").map(|at| (at..at + "%left".len(), "%right".into())),
        4 => after("%right").map(|at| (at..at + "%right".len(), "%left".into())),
        5 => Some((0..0, random.choice(DECLARATIONS).unwrap().to_string())),
        6 => after("{ ").map(|at| (at + 1..at + 1, " $$ = $1;".into())),
        7 => {
            Some((anywhere..text.floor_char_boundary(anywhere + random.usize(1..4)), String::new()))
        }
        8 | 9 => Some((start..start, random.choice(&PIECES[..6]).unwrap().to_string())),
        _ => None,
    };
    edit.unwrap_or_else(|| (anywhere..anywhere, random.choice(PIECES).unwrap().to_string()))
}

fn random_file(random: &mut Rng) -> String {
    let symbols =
        ["s", "a", "b", "a", "'+'", "'*'", "'<'", "'\\74'", "X", "\"x\"", "error", "{ g(); }"];
    let mut text = "%token X \"x\"\n%left '+'\n%right '*'\n%%\n".to_owned();
    for rule in ["s", "a", "b"] {
        text += &format!("{rule}: X");
        for _ in 0..random.usize(1..4) {
            text += "\n  |";
            text.extend(
                (0..random.usize(..4)).flat_map(|_| [" ", random.choice(symbols).unwrap()]),
            );
        }
        text += " /* end */ ;\n";
    }
    text
}

/// How often an edit kept something, so that a run cannot pass by never keeping anything.
#[derive(Debug, Default)]
struct Kept {
    layouts: usize,
    rules: usize,
    edits: usize,
}

impl Kept {
    /// Before `file` is given `text`.
    fn count(&mut self, host: &Host, file: FileId, text: &str) {
        let analysis = host.analysis();
        let source = SourceFile::of(file);
        let yacc = dialect("y");
        let change = Change::between(host.text(file), text);
        let parse = (yacc.parse)(text, None);
        let old = db::document(&analysis.db, source);
        let is_quick =
            |&extent: &Extent| yacc.relower.unwrap()(old, change, extent, text, &parse).is_some();
        match change.extent(db::parse(&analysis.db, source), &parse).filter(is_quick) {
            Some(Extent::Layout) => self.layouts += 1,
            Some(Extent::Rule(_)) => self.rules += 1,
            None => {}
        }
        self.edits += 1;
    }

    fn check(&self) {
        assert!(20 * self.layouts.min(self.rules) > self.edits, "{self:?}");
    }
}

fn run(mut text: String, edits: usize, random: &mut Rng, kept: &mut Kept) {
    let mut host = Host::default();
    let file = host.open(dialect("y"), text.clone());
    let original = text.clone();
    let mut sound_text = text.clone();
    for _ in 0..edits {
        let analysis = host.analysis();
        let document = db::document(&analysis.db, SourceFile::of(file));

        let is_broken = document.problems.iter().any(|it| it.severity == Severity::Error);
        if !is_broken {
            sound_text.clone_from(&text);
        }
        let (range, typed) = match random.u8(..12) {
            // Otherwise conflicts pile up, and take most of the time.
            0 => (0..text.len(), original.clone()),
            4.. if is_broken => (0..text.len(), sound_text.clone()),
            _ => random_edit(&text, document, random),
        };
        check_trial(&host, file, TextEdit::replace(span(range.start, range.end), &typed));
        text.replace_range(range, &typed);
        kept.count(&host, file, &text);
        drop(analysis);

        host.set_text(file, text.clone());
        check_file(&host, file);
    }
}

fn check_file(host: &Host, file: FileId) {
    let text = host.text(file);
    let mut fresh_host = Host::default();
    assert!(fresh_host.open(dialect("y"), text.to_owned()) == file);
    let [kept, fresh] = [host, &fresh_host].map(Host::analysis);
    let source = SourceFile::of(file);
    assert!(db::parse(&kept.db, source).has_same_tree(db::parse(&fresh.db, source)), "{text}");
    let [kept_document, fresh_document] =
        [&kept, &fresh].map(|it| format!("{:?}", db::document(&it.db, source)));
    assert!(kept_document == fresh_document, "{text}");
    let [kept_views, fresh_views] = [&kept, &fresh].map(|it| view::grammars(&it.db, source));
    for (kept, fresh) in kept_views.iter().zip(fresh_views) {
        check_tables(&kept.parser().unwrap().table, &fresh.parser().unwrap().table, text);
    }
    assert_eq!(kept.diagnostics(file).unwrap(), fresh.diagnostics(file).unwrap(), "{text}");
}

/// The same edit, as a refactoring or a repair would try it.
fn check_trial(host: &Host, file: FileId, edit: TextEdit) {
    let analysis = host.analysis();
    for view in view::grammars(&analysis.db, SourceFile::of(file)) {
        if let Some(trial) = Trial::new(view, std::slice::from_ref(&edit))
            && let Some(analyses) = trial.analyse()
        {
            let tried = trial.view(&analyses);
            let budget = &mut Budget::steps(usize::MAX);
            let fresh = Table::new(
                tried.grammar,
                tried.usefulness(),
                tried.lr_class(),
                tried.model.options,
                budget,
            );
            check_tables(&analyses.parser.table, &fresh.unwrap(), tried.text);
        }
    }
}

fn check_tables(table: &Table, fresh: &Table, text: &str) {
    assert!(table.states().eq(fresh.states()), "{text}");
    for state in table.states() {
        assert!(
            table.number(state) == fresh.number(state)
                && table.kernel(state) == fresh.kernel(state)
                && table.gotos(state).eq(fresh.gotos(state))
                && table.lookaheads(state).eq(fresh.lookaheads(state)),
            "{state:?} of {text}"
        );
    }
    assert!(
        table.conflicts() == fresh.conflicts() && table.resolutions() == fresh.resolutions(),
        "{text}"
    );
}

#[test]
fn on_random_grammars() {
    let mut kept = Kept::default();
    for seed in oracles::seeds(0..20) {
        let random = &mut Rng::with_seed(seed);
        run(random_file(random), 150, random, &mut kept);
    }
    kept.check();
}

/// It needs `../shared/corpus`.
#[test]
fn on_the_corpus() {
    let Some(folder) = oracles::corpus("yacc") else { return };
    let mut kept = Kept::default();
    let runs =
        [("awk", 100), ("jq", 100), ("glsl", 60), ("mruby", 40), ("postgresql", 25), ("tidb", 25)];
    for (seed, (name, edits)) in (0..).zip(runs) {
        let text = std::fs::read_to_string(folder.join(name).with_extension("y")).unwrap();
        run(text, edits, &mut Rng::with_seed(seed), &mut kept);
    }
    kept.check();
}
