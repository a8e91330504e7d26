//! Every question that can be asked of the texts. A method here only passes its question on.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use grammar_analysis::ParserClass;
use grammar_syntax::{TextRange, TextSize};
use model::diagnostic::Diagnostic;
use model::edit::TextEdit;
use model::location::FileId;
use model::snippet::Starter;
use salsa::{CancellationToken, Cancelled, Database};

use crate::assist::{TransformError, TransformScope};
use crate::code_actions::transform::{self, Transformed};
use crate::code_actions::{self, CodeAction, Resolve};
use crate::convert::{self, OutputFormat};
use crate::db::{self, RootDatabase, SourceFile};
use crate::definition::Hover;
use crate::editor::completion::{self, Completions};
use crate::editor::hints::{self, InlayHint, Lens};
use crate::editor::imports::{self, Import};
use crate::editor::marks::{self, Detail};
use crate::editor::outline::{self, CallDirection, Fold, OutlineItem, RuleCall};
use crate::editor::{format, hover, rename, starters};
use crate::eval::request::{self, pick};
use crate::grammar::assists::repair_conflict;
use crate::grammar::conflict_hover::BriefHover;
use crate::grammar::repair::Repairs;
use crate::grammar::reports::classes::{self, ClassesReport};
use crate::grammar::reports::diff::{self, DiffReport};
use crate::grammar::reports::parse::{self, Method};
use crate::grammar::reports::sets::{self, SetTable, SetsRequest};
use crate::grammar::reports::table::{self, TableReport};
use crate::grammar::reports::words::{self, WordOrder};
use crate::grammar::{self, view};
use crate::language::{Answer, ParseReport, ReportError, WordList};
use crate::occurrences::{self, Occurrence};
use crate::sheet::PageRequest;
use crate::workbench::gesture::{self, Gesture};
use crate::workbench::{self, PageOutcome};
use crate::{diagnostics, news};

pub type Cancellable<T> = Result<T, Cancelled>;

pub type Report<T> = Cancellable<Result<T, ReportError>>;

/// A snapshot of a [`Host`](crate::Host), which any thread can query.
pub struct Analysis {
    pub(crate) db: RootDatabase,
}

impl Analysis {
    pub(crate) fn new(db: RootDatabase) -> Self {
        Analysis { db }
    }

    pub(crate) fn query<T>(
        &self,
        file: FileId,
        query: impl FnOnce(&dyn Database, SourceFile) -> T,
    ) -> Cancellable<T> {
        Cancelled::catch(AssertUnwindSafe(|| query(&self.db, SourceFile::of(file))))
    }

    /// Cancels the queries of this snapshot alone.
    pub fn cancellation_token(&self) -> CancellationToken {
        self.db.cancellation_token()
    }

    pub fn text(&self, file: FileId) -> &str {
        SourceFile::of(file).text(&self.db)
    }

    /// All but those of [`Analysis::assertions`]. Conflicts come with the examples that
    /// [`Analysis::find_examples`] has found so far.
    pub fn diagnostics(&self, file: FileId) -> Cancellable<Vec<Diagnostic>> {
        self.query(file, diagnostics::quick)
    }

    /// The same with one for each cause of LR conflicts, unless that is turned off.
    pub fn folded_diagnostics(&self, file: FileId) -> Cancellable<Vec<Diagnostic>> {
        self.query(file, diagnostics::folded)
    }

    /// The same as an editor underlines them.
    pub fn marks(&self, file: FileId, detail: Detail) -> Cancellable<Vec<Diagnostic>> {
        self.query(file, |db, file| marks::marks(db, file, detail))
    }

    /// The diagnostics of `assert`, `let` and `import`, and all others that can take a search.
    pub fn assertions(&self, file: FileId) -> Cancellable<Vec<Diagnostic>> {
        self.query(file, diagnostics::deep)
    }

    /// Of both sorts, those that the baseline does not have, with one for each cause of LR conflicts.
    pub fn new_diagnostics(&self, file: FileId) -> Cancellable<Vec<Diagnostic>> {
        self.query(file, news::new_diagnostics)
    }

    /// One for each cause of LR conflicts. With a baseline, only the new ones.
    pub fn conflicts_to_repair(&self, file: FileId) -> Report<Vec<Diagnostic>> {
        self.query(file, news::conflicts_to_repair)
    }

    pub fn repairs(&self, file: FileId, conflict: &Diagnostic) -> Cancellable<Arc<Repairs>> {
        self.query(file, |db, file| {
            let found = repair_conflict::cause_of(db, file, conflict);
            found.map(|(view, cause)| repair_conflict::of_cause(view, &cause)).unwrap_or_default()
        })
    }

    /// Compares `file` with its baseline, and lists `most` sentences of each sort.
    pub fn diff(&self, file: FileId, most: usize) -> Report<DiffReport> {
        self.query(file, |db, file| diff::diff(db, file, most))
    }

    pub fn missing_examples(&self, file: FileId) -> Cancellable<usize> {
        self.query(file, grammar::diagnostics::missing_examples)
    }

    /// Searches for what [`Analysis::folded_diagnostics`] lacks, and calls `on_found` after each.
    pub fn find_shown_examples(&self, file: FileId, on_found: &mut dyn FnMut()) -> Cancellable<()> {
        self.query(file, |db, file| grammar::diagnostics::find_shown_examples(db, file, on_found))
    }

    /// Searches for the causes of conflicts, but not for examples.
    pub fn find_causes(&self, file: FileId) -> Cancellable<()> {
        self.query(file, |db, file| {
            view::grammars(db, file).into_iter().for_each(grammar::causes::settle)
        })
    }

    /// Searches for all causes and examples, and calls `on_found` after each example.
    pub fn find_examples(&self, file: FileId, on_found: &mut dyn FnMut()) -> Cancellable<()> {
        self.query(file, |db, file| grammar::diagnostics::find_examples(db, file, on_found))
    }

    pub fn definition_range(&self, file: FileId, name: &str) -> Cancellable<Option<TextRange>> {
        self.query(file, |db, file| db::document(db, file).heading(name).map(|it| it.range))
    }

    /// What a BNF or EBNF file is read as.
    pub fn notation(&self, file: FileId) -> Cancellable<Option<String>> {
        self.query(file, |db, file| db::parse(db, file).reading.map(|it| it.notation.to_string()))
    }

    pub fn hover(&self, file: FileId, offset: TextSize) -> Cancellable<Option<Hover>> {
        self.query(file, |db, file| hover::hover(db, file, offset))
    }

    /// `None` unless an LR conflict is underlined at `offset`, or loses a sentence there.
    pub fn brief_hover(&self, file: FileId, offset: TextSize) -> Cancellable<Option<BriefHover>> {
        self.query(file, |db, file| hover::brief_hover(db, file, offset))
    }

    /// FIRSTk of the symbols that `selection` touches.
    pub fn hover_selection(
        &self,
        file: FileId,
        selection: TextRange,
    ) -> Cancellable<Option<Hover>> {
        self.query(file, |db, file| grammar::hover::selection(db, file, selection))
    }

    pub fn code_actions(
        &self,
        file: FileId,
        range: TextRange,
        resolve: &Resolve,
    ) -> Cancellable<Vec<CodeAction>> {
        self.query(file, |db, file| code_actions::code_actions(db, file, range, resolve))
    }

    pub fn transform(
        &self,
        file: FileId,
        name: &str,
        scope: &TransformScope,
    ) -> Cancellable<Result<Transformed, TransformError>> {
        self.query(file, |db, file| transform::transform(db, file, name, scope))
    }

    /// Every name in `file`, in the order of the text.
    pub fn occurrences(&self, file: FileId) -> Cancellable<Vec<Occurrence>> {
        self.query(file, occurrences::all)
    }

    /// Where `files` name what `file` names at `offset`.
    pub fn occurrences_of(
        &self,
        file: FileId,
        offset: TextSize,
        files: &[FileId],
    ) -> Cancellable<Vec<Occurrence>> {
        self.query(file, |db, file| occurrences::alike(db, file, offset, files))
    }

    /// The edits to `files`, or why there are none.
    pub fn rename(
        &self,
        file: FileId,
        offset: TextSize,
        new: &str,
        files: &[FileId],
    ) -> Cancellable<Result<Vec<(FileId, TextEdit)>, String>> {
        self.query(file, |db, file| rename::rename(db, file, offset, new, files))
    }

    pub fn imports(&self, file: FileId) -> Cancellable<Vec<Import>> {
        self.query(file, imports::all)
    }

    pub fn outline(&self, file: FileId) -> Cancellable<Vec<OutlineItem>> {
        self.query(file, outline::outline)
    }

    /// The rule that is named at `offset`.
    pub fn rule_at(&self, file: FileId, offset: TextSize) -> Cancellable<Option<OutlineItem>> {
        self.query(file, |db, file| outline::rule(db, file, offset))
    }

    /// The rules that use the one at `offset`, or that it uses.
    pub fn calls(
        &self,
        file: FileId,
        offset: TextSize,
        direction: CallDirection,
    ) -> Cancellable<Vec<RuleCall>> {
        self.query(file, |db, file| outline::calls(db, file, offset, direction))
    }

    pub fn folds(&self, file: FileId) -> Cancellable<Vec<Fold>> {
        self.query(file, outline::folds)
    }

    pub fn selections(&self, file: FileId, offset: TextSize) -> Cancellable<Vec<TextRange>> {
        self.query(file, |db, file| outline::selections(db, file, offset))
    }

    pub fn completions(&self, file: FileId, offset: TextSize) -> Cancellable<Completions> {
        self.query(file, |db, file| completion::complete(db, file, offset))
    }

    pub fn inlay_hints(&self, file: FileId, visible: TextRange) -> Cancellable<Vec<InlayHint>> {
        self.query(file, |db, file| hints::inlay_hints(db, file, visible))
    }

    pub fn lenses(&self, file: FileId) -> Cancellable<Vec<Lens>> {
        self.query(file, hints::lenses)
    }

    pub fn starters(&self, file: FileId) -> Cancellable<&'static [Starter]> {
        self.query(file, starters::starters)
    }

    pub fn format(&self, file: FileId) -> Cancellable<Result<Vec<TextEdit>, Box<Diagnostic>>> {
        self.query(file, format::format)
    }

    pub fn page(&self, file: FileId, request: &PageRequest) -> Cancellable<PageOutcome> {
        self.query(file, |db, file| workbench::page(db, file, request))
    }

    /// What a gesture in the diagram of the automaton `name` does to the text, or why it does nothing.
    pub fn draw(
        &self,
        file: FileId,
        name: &str,
        gesture: &Gesture,
    ) -> Cancellable<Result<Vec<TextEdit>, String>> {
        self.query(file, |db, file| gesture::edits(db, file, name, gesture))
    }

    /// In this and the reports below, `name` is an expression. Without one, the file must have bare
    /// rules or a single definition.
    pub fn sets(
        &self,
        file: FileId,
        name: Option<&str>,
        request: &SetsRequest,
    ) -> Report<Vec<SetTable>> {
        self.query(file, |db, file| {
            sets::sets(db, pick(db, file, name)?.require_grammar(db)?, request)
        })
    }

    /// Without a class, the first that the grammar names, or else LALR(1).
    pub fn table(
        &self,
        file: FileId,
        name: Option<&str>,
        class: Option<ParserClass>,
    ) -> Report<TableReport> {
        self.query(file, |db, file| {
            let def = pick(db, file, name)?.require_grammar(db)?;
            let named = || view::find(db, file, def)?.source.classes.as_ref()?.first().copied();
            table::table(db, def, class.or_else(named).unwrap_or(ParserClass::Lalr(1)))
        })
    }

    pub fn classes(
        &self,
        file: FileId,
        name: Option<&str>,
        largest_k: usize,
    ) -> Report<ClassesReport> {
        self.query(file, |db, file| classes::classes(db, &pick(db, file, name)?, largest_k))
    }

    pub fn parse(
        &self,
        file: FileId,
        name: Option<&str>,
        word: &str,
        method: Option<Method>,
        most_trees: usize,
    ) -> Report<ParseReport> {
        self.query(file, |db, file| {
            parse::parse(db, &pick(db, file, name)?.with_one_start(db), word, method, most_trees)
        })
    }

    pub fn words(
        &self,
        file: FileId,
        name: Option<&str>,
        order: WordOrder,
        count: usize,
        longest: Option<usize>,
    ) -> Report<WordList> {
        self.query(file, |db, file| {
            words::words(db, &pick(db, file, name)?.with_one_start(db), order, count, longest)
        })
    }

    /// Decides what could follow `assert`.
    pub fn claim(&self, file: FileId, claim: &str) -> Report<Answer> {
        self.query(file, |db, file| request::claim(db, file, claim))
    }

    /// The value of `expression`, as a definition in the native notation.
    pub fn value(&self, file: FileId, expression: &str) -> Report<String> {
        self.query(file, |db, file| convert::value(db, file, expression))
    }

    /// `stem` names what has no name.
    pub fn convert(
        &self,
        file: FileId,
        name: Option<&str>,
        stem: &str,
        format: OutputFormat,
    ) -> Report<Transformed> {
        self.query(file, |db, file| convert::convert(db, file, name, stem, format))
    }
}
