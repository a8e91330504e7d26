//! One document as a worker sees it.

use std::sync::Arc;

use ide::{Analysis, FileId, LONGEST_MESSAGE, Related, Severity, abridged};
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location,
    NumberOrString, Range, Url,
};
use rustc_hash::FxHashMap;

use crate::disk::Disk;
use crate::text::{Text, Walk};

pub struct Snapshot {
    pub analysis: Analysis,
    pub file: FileId,
    pub text: Text,
    pub disk: Arc<dyn Disk>,
    /// Of the files that are open or imported.
    pub uris: Arc<FxHashMap<FileId, Url>>,
}

impl Snapshot {
    /// `None` in a file that the client has no name for.
    fn location(&self, related: &Related) -> Option<Location> {
        let Some(file) = related.file.filter(|&file| file != self.file) else {
            return Some(self.text.location(related.range));
        };
        let uri = self.uris.get(&file)?.clone();
        let other = Text { uri, rope: self.analysis.text(file).into(), ..self.text.clone() };
        Some(other.location(related.range))
    }

    pub fn diagnostic(&self, diagnostic: &ide::Diagnostic) -> Diagnostic {
        self.diagnostic_at(self.text.range(diagnostic.range), diagnostic)
    }

    /// It is quickest if they are in the order of the text.
    pub fn diagnostics(&self, found: &[ide::Diagnostic]) -> Vec<Diagnostic> {
        let mut walk = Walk::new(&self.text, self.analysis.text(self.file));
        found.iter().map(|it| self.diagnostic_at(walk.range(it.range), it)).collect()
    }

    fn diagnostic_at(&self, range: Range, diagnostic: &ide::Diagnostic) -> Diagnostic {
        let support = self.text.support.diagnostics;
        let mut message = abridged(&diagnostic.message);
        let mut related = Vec::new();
        for place in &diagnostic.related {
            let Some(location) = self.location(place) else { continue };
            let note = &place.message;
            let line = location.range.start.line + 1;
            if support.related {
                related.push(DiagnosticRelatedInformation { location, message: note.clone() });
                continue;
            }
            let added = match location.uri == self.text.uri {
                true => format!("\nLine {line}: {note}"),
                false => format!("\n{}, line {line}: {note}", location.uri),
            };
            if message.chars().chain(added.chars()).count() <= LONGEST_MESSAGE {
                message += &added;
            }
        }
        let is_faded = support.fades_unused && diagnostic.marks_unused_text();
        Diagnostic {
            range,
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Info => DiagnosticSeverity::INFORMATION,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(diagnostic.code.name().to_owned())),
            source: Some("sentential".to_owned()),
            message,
            related_information: (!related.is_empty()).then_some(related),
            tags: is_faded.then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Diagnostic::default()
        }
    }
}
