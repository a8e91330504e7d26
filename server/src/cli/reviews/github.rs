//! The workflow commands that GitHub Actions shows as annotations.

use ide::{Diagnostic, Severity};

use super::ReviewPath;
use crate::cli::render::{LineColumn, Source, printable};

fn data(text: &str) -> String {
    printable(text).replace('%', "%25").replace('\n', "%0A")
}

/// `None` for a hint, since GitHub shows only a few annotations.
pub fn annotation(path: &ReviewPath, source: &Source, diagnostic: &Diagnostic) -> Option<String> {
    let level = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info => "notice",
        Severity::Hint => return None,
    };
    let file = data(&path.with_slashes()).replace(':', "%3A").replace(',', "%2C");
    let LineColumn { line, column } = source.position(diagnostic.range.start());
    let LineColumn { line: end_line, column: end_column } = source.position(diagnostic.range.end());
    let title = diagnostic.code.name();
    let mut message = diagnostic.message.clone();
    if let Some(example) = &diagnostic.example {
        message += &format!("\n{}", example.drawing.trim_end());
    }
    Some(format!(
        "::{level} file={file},line={line},col={column},endLine={end_line},endColumn={end_column},title={title}::{}",
        data(&message)
    ))
}
