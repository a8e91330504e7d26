//! The owner of the texts.

use model::diagnostic::Code;
use model::dialect::Dialect;
use model::location::FileId;
use salsa::Setter;

use crate::analysis::Analysis;
use crate::db::{Baseline, ImportLink, LastAutomata, Limits, RootDatabase, SourceFile};
use crate::diagnostics;
use crate::editor::imports;
use crate::settings::Settings;

pub struct Host {
    pub(crate) db: RootDatabase,
    /// Salsa never frees an input, so those of closed files are used again.
    closed: Vec<SourceFile>,
}

impl Default for Host {
    fn default() -> Self {
        Host::on(RootDatabase::default())
    }
}

impl Host {
    pub(crate) fn on(db: RootDatabase) -> Self {
        Limits::new(&db, 1);
        LastAutomata::install(&db);
        Host { db, closed: Vec::new() }
    }

    /// Multiplies every budget.
    pub fn set_limits_scale(&mut self, scale: usize) {
        let limits = Limits::get(&self.db);
        if limits.scale(&self.db) != scale.max(1) {
            limits.set_scale(&mut self.db).to(scale.max(1));
        }
    }

    pub fn configure(&mut self, file: FileId, settings: Settings) {
        if let Some(baseline) = self.baseline(file) {
            self.configure(baseline, settings.clone());
        }
        SourceFile::of(file).set_settings(&mut self.db).to(settings);
    }

    /// Reports `code`, whatever the settings of `file` say.
    pub fn turn_on(&mut self, file: FileId, code: Code) {
        let mut settings = SourceFile::of(file).settings(&self.db).clone();
        if !settings.reports(code) {
            settings.severities.push((code, Some(code.default_severity())));
            self.configure(file, settings);
        }
    }

    /// Compares `file` with an earlier `text` from now on. `name` can follow "since".
    pub fn set_baseline(&mut self, file: FileId, name: &str, dialect: Dialect, text: String) {
        let source = SourceFile::of(file);
        let baseline = self.baseline(file);
        let baseline = baseline.unwrap_or_else(|| self.open(dialect, String::new()));
        self.set_dialect(SourceFile::of(baseline), dialect);
        self.set_text(baseline, text);
        self.configure(baseline, source.settings(&self.db).clone());
        source
            .set_baseline(&mut self.db)
            .to(Some(Baseline { file: baseline, name: name.to_owned() }));
    }

    /// The file that holds the earlier text.
    pub fn baseline(&self, file: FileId) -> Option<FileId> {
        SourceFile::of(file).baseline(&self.db).as_ref().map(|baseline| baseline.file)
    }

    pub fn text(&self, file: FileId) -> &str {
        SourceFile::of(file).text(&self.db)
    }

    /// The paths that `file` imports, as it writes them. The caller reads and links them.
    pub fn imports(&self, file: FileId) -> Vec<String> {
        let file = SourceFile::of(file);
        if !file.dialect(&self.db).has_statements || !file.text(&self.db).contains("import") {
            return Vec::new();
        }
        imports::all(&self.db, file).into_iter().map(|import| import.path).collect()
    }

    /// Gives each path its file, or why it cannot be read. Returns whether that is a change.
    pub fn link(&mut self, file: FileId, imports: Vec<ImportLink>) -> bool {
        let is_change = *SourceFile::of(file).imports(&self.db) != imports;
        if is_change {
            SourceFile::of(file).set_imports(&mut self.db).to(imports);
        }
        is_change
    }

    pub fn open(&mut self, dialect: Dialect, text: String) -> FileId {
        let Some(file) = self.closed.pop() else {
            let imports = Vec::new();
            let settings = Settings::default();
            let last_readings = Default::default();
            return SourceFile::new(
                &self.db,
                text.into(),
                dialect,
                imports,
                settings,
                None,
                last_readings,
            )
            .id();
        };
        self.set_dialect(file, dialect);
        self.set_text(file.id(), text);
        file.id()
    }

    fn set_dialect(&mut self, file: SourceFile, dialect: Dialect) {
        file.set_dialect(&mut self.db).to(dialect);
        file.set_last_readings(&mut self.db).to(Default::default());
    }

    pub fn set_text(&mut self, file: FileId, text: String) {
        SourceFile::of(file).set_text(&mut self.db).to(text.into());
    }

    pub fn close(&mut self, file: FileId) {
        if let Some(baseline) = SourceFile::of(file).set_baseline(&mut self.db).to(None) {
            self.close(baseline.file);
        }
        self.set_text(file, String::new());
        self.link(file, Vec::new());
        self.configure(file, Settings::default());
        // Asking once replaces the memoised trees and tables with empty ones.
        diagnostics::quick(&self.db, SourceFile::of(file));
        self.closed.push(SourceFile::of(file));
    }

    pub fn analysis(&self) -> Analysis {
        Analysis::new(self.db.clone())
    }
}
