//! The conflicts of an LR parser by their causes, each with an example and its two trees.

use grammar_analysis::blame::Blame;
use grammar_analysis::counterexample::{Counterexample, Kind};
use grammar_analysis::lr::{Clash, ConflictGroup, Table};
use grammar_analysis::{END, GaveUp, ParserClass, Symbol};
use grammar_syntax::TextRange;
use indexmap::IndexSet;
use model::diagnostic::DOT;
use model::grammar::spelling::Spelling;
use model::limits;
use model::wording::{code, count, list, sentence};

use super::{key_of, repairs};
use crate::db::{self, LrParser};
use crate::grammar::causes::{self, Age, Cause};
use crate::grammar::diagnostics::blame;
use crate::grammar::example;
use crate::grammar::example_finder::ExampleFinder;
use crate::grammar::pages::ShownGrammar;
use crate::grammar::view::GrammarView;
use crate::page::{Cell, Tone, Tree, View};
use crate::sheet::Sheet;

/// On each side of the dot, in the list.
const MOST_SYMBOLS: usize = 6;

/// It is never empty.
pub(super) struct Listing<'db> {
    shown: ShownGrammar<'db>,
    class: ParserClass,
    parser: &'db LrParser,
    /// `None` for a parser that is not diagnosed. Each group of its conflicts is an entry then.
    view: Option<GrammarView<'db>>,
    causes: Vec<Cause<'db>>,
}

/// One conflict of one entry.
#[derive(Clone, Copy)]
pub(super) struct Picked {
    entry: usize,
    pub clash: Clash,
}

impl<'db> Listing<'db> {
    /// `None` without conflicts, and for a weaker class, whose conflicts may have no two trees.
    pub fn new(shown: ShownGrammar<'db>, class: ParserClass) -> Option<Self> {
        if !matches!(class, ParserClass::Lalr(1) | ParserClass::Ielr | ParserClass::Lr(1)) {
            return None;
        }
        let parser = db::lr_parser(shown.db, shown.def, class).as_ref().ok()?;
        let view = shown.view.filter(|view| view.lr_class() == class).map(GrammarView::bottom_up);
        let causes = view.map_or(Vec::new(), |view| {
            causes::settle(view);
            causes::all(view)
        });
        let view = view.filter(|_| !causes.is_empty());
        (!parser.conflicts.is_empty()).then_some(Listing { shown, class, parser, view, causes })
    }

    pub fn table(&self) -> &'db Table {
        &self.parser.table
    }

    fn len(&self) -> usize {
        if self.view.is_some() { self.causes.len() } else { self.parser.conflicts.len() }
    }

    fn cause(&self, entry: usize) -> Option<(GrammarView<'db>, &Cause<'db>)> {
        self.view.zip(self.causes.get(entry))
    }

    fn groups(&self, entry: usize) -> Vec<&ConflictGroup> {
        match self.cause(entry) {
            Some((_, cause)) => cause.groups().collect(),
            None => vec![&self.parser.conflicts[entry].finding],
        }
    }

    fn clashes(&self, entry: usize) -> impl Iterator<Item = Clash> {
        self.groups(entry).into_iter().flat_map(|group| group.clashes.iter().copied())
    }

    fn place(&self, entry: usize) -> Option<TextRange> {
        let of_cause = self.cause(entry).map(|(view, cause)| blame::range(view, cause));
        of_cause.or_else(|| self.shown.place(self.groups(entry)[0].at_fault))
    }

    fn head(&self, entry: usize) -> Picked {
        Picked { entry, clash: self.groups(entry)[0].clashes[0] }
    }

    pub fn first(&self) -> Picked {
        self.head(0)
    }

    /// By a click, or else by the cursor.
    pub fn picked(&self, sheet: &Sheet) -> Option<Picked> {
        let clicked = sheet.input("conflict").and_then(|wanted| {
            let heads = (0..self.len()).map(|entry| self.head(entry));
            let all = (0..self.len())
                .flat_map(|entry| self.clashes(entry).map(move |clash| Picked { entry, clash }));
            let in_cell = heads.chain(all).filter(|it| key_of(self.table(), it.clash) == wanted);
            // Several causes can meet in one cell.
            let entry = sheet.input("cause").and_then(|it| it.parse::<usize>().ok());
            in_cell.min_by_key(|it| Some(it.entry) != entry)
        });
        clicked.or_else(|| self.at_cursor(sheet))
    }

    pub fn at_cursor(&self, sheet: &Sheet) -> Option<Picked> {
        let cursor = sheet.cursor()?;
        let alternative = self.shown.alternative_at_cursor(sheet);
        let is_marked =
            |&entry: &usize| self.place(entry).is_some_and(|it| it.contains_inclusive(cursor));
        let taking_part = |entry| {
            let group =
                self.groups(entry).into_iter().find(|it| Some(it.at_fault) == alternative)?;
            Some(Picked { entry, clash: group.clashes[0] })
        };
        let marked = (0..self.len()).find(is_marked).map(|entry| self.head(entry));
        marked.or_else(|| (0..self.len()).find_map(taking_part))
    }

    /// Such as `3 conflicts from 2 causes`.
    pub fn extent(&self) -> String {
        let total = self.table().counts().total();
        let conflicts = count(total, &format!("{} conflict", self.class));
        if total > 1 {
            format!("{conflicts} from {}", count(self.len(), "cause"))
        } else {
            conflicts
        }
    }

    pub fn list(&self, picked: Picked, sheet: &mut Sheet) {
        let columns = ["Cause", "Example", "Conflicts"].map(str::to_owned).into();
        sheet.long_table(self.extent(), columns, self.len(), Some(picked.entry), |wanted| {
            wanted.map(|entry| self.row(entry)).collect()
        });
    }

    fn row(&self, entry: usize) -> Vec<Cell> {
        let head = self.head(entry);
        let example = match self.example(head) {
            Ok(found) => Cell::from(self.form(&found)).explained(meaning(found.kind)),
            Err(GaveUp) => Cell::sentence("None within the search budget").toned(Tone::Doubt),
        };
        let extent = Cell::from(self.clashes(entry).count().to_string());
        let link = |cell: Cell| {
            let cell = cell.setting("conflict", key_of(self.table(), head.clash));
            cell.setting("cause", entry).at(self.place(entry))
        };
        vec![link(Cell::sentence(self.reason(entry))), link(example), extent]
    }

    fn reason(&self, entry: usize) -> String {
        let spelling = self.shown.spelling;
        let cause = self.cause(entry).map(|(_, cause)| cause);
        let tokens: IndexSet<_> = self.clashes(entry).map(|clash| clash.token).collect();
        let on_tokens = |alternative| {
            let tokens = list(tokens.iter().map(|&it| code(spelling.name(it))), 3);
            format!("{} on {tokens}", code(&spelling.alternative(alternative)))
        };
        let reason = match cause.map(|it| &it.root.blame) {
            Some(&Blame::Operator { token, .. }) => {
                format!("{} has no precedence", code(spelling.name(token)))
            }
            Some(&Blame::Alternative(alternative)) => on_tokens(alternative),
            _ => on_tokens(self.groups(entry)[0].at_fault),
        };
        if cause.is_some_and(|it| it.age == Age::New) { format!("New: {reason}") } else { reason }
    }

    /// The leaves of the first tree, as far as they are near the dot.
    fn form(&self, found: &Counterexample) -> String {
        let (before, after) = found.derivations[0].leaves();
        let name = |symbol: &Symbol| self.spelling().name(*symbol);
        let skipped = before.len().saturating_sub(MOST_SYMBOLS);
        let after = after.strip_suffix(&[END.into()]).unwrap_or(&after);
        let before =
            (skipped > 0).then_some("…").into_iter().chain(before[skipped..].iter().map(name));
        let before: Vec<_> = before.chain([DOT]).collect();
        let most = before.len() + MOST_SYMBOLS;
        sentence(before.into_iter().chain(after.iter().map(name)), most)
    }

    fn spelling(&self) -> Spelling<'db> {
        Spelling { grammar: self.table().items().grammar(), ..self.shown.spelling }
    }

    pub fn example(&self, Picked { entry, clash }: Picked) -> Result<Counterexample, GaveUp> {
        // The repairs of a cause speak of its own example.
        if let Some((view, cause)) = self.cause(entry).filter(|(_, it)| it.first_clash() == clash) {
            if cause.example.get().is_none() {
                ExampleFinder::new(view).ok_or(GaveUp)?.explain(cause);
            }
            return cause.counterexample().cloned().ok_or(GaveUp);
        }
        let groups = self.groups(entry);
        let group = groups.iter().find(|group| group.clashes.contains(&clash)).ok_or(GaveUp)?;
        let alone = ConflictGroup { clashes: vec![clash], ..**group };
        let ShownGrammar { db, def, .. } = self.shown;
        ExampleFinder::of_parser(db, def, self.parser).as_one_of(self.len(), &alone)
    }

    /// Its trees, and the repairs of its cause.
    pub fn explain(&self, picked: Picked, sheet: &mut Sheet) {
        let Ok(found) = self.example(picked) else {
            let excuse = format!("The search for an example ran out of budget. {}", limits::ADVICE);
            return sheet.say(Tone::Doubt, excuse);
        };
        self.draw(&found, sheet);
        if let Some((view, cause)) = self.cause(picked.entry) {
            repairs::show(view, cause, &found, sheet);
        }
    }

    pub fn draw(&self, found: &Counterexample, sheet: &mut Sheet) {
        let spelling = self.spelling();
        let reduce = |production| format!("Reduce {}", code(&spelling.alternative(production)));
        let first = match example::shifts(self.table(), found) {
            true => format!("Shift {}", code(spelling.name(found.clash.token))),
            false => reduce(self.table().items().production(found.clash.winner)),
        };
        let titles = [first, reduce(found.clash.loser)];
        let trees = titles.into_iter().zip(&found.derivations).map(|(title, derivation)| {
            let place = |rule| self.shown.numbered_place(rule);
            Tree::of_derivation(title, &spelling.tree(derivation), place)
        });
        sheet.add(meaning(found.kind), View::Trees(trees.collect()));
    }
}

fn meaning(kind: Kind) -> &'static str {
    match kind {
        Kind::Ambiguity => "One input, two trees. The parser must choose at the dot.",
        Kind::Merge => "Two contexts that LALR(1) merges. LR(1) and IELR(1) keep them apart.",
        Kind::Lookahead => "Two inputs that look alike at the dot. The search found no ambiguity.",
    }
}
