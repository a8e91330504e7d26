//! What the user can choose, in the editor or in a `sentential.toml`.

use grammar_analysis::ParserClass;
use grammar_syntax::notation::Notation;

use crate::{Code, Severity};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// For a grammar without `%parser`. A Yacc file gets them beside its `lr.type`.
    pub classes: Vec<ParserClass>,
    /// The lookahead of the sets in hovers, where it is more than that of the classes.
    pub k: usize,
    /// `None` turns a code off. The last entry for a code counts.
    pub severities: Vec<(Code, Option<Severity>)>,
    /// For BNF and EBNF, in place of the one that is detected.
    pub notation: Option<Notation>,
    pub hides_nullable_hints: bool,
    pub hides_first_hints: bool,
    pub hides_reference_hints: bool,
    pub hides_lenses: bool,
    /// Every LR conflict is shown on its own alternative, and not on its cause.
    pub unfolds_conflicts: bool,
}

impl Settings {
    /// The severity of a diagnostic that would have `own`. `None` if its code is turned off.
    pub(crate) fn grade(&self, code: Code, own: Severity) -> Option<Severity> {
        match self.severities.iter().rfind(|(named, _)| *named == code) {
            Some(&(_, chosen)) => chosen,
            None => code.is_on_by_default().then_some(own),
        }
    }

    pub fn reports(&self, code: Code) -> bool {
        self.grade(code, code.default_severity()).is_some()
    }
}
