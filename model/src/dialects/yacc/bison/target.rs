//! The parser that Bison would write. It decides which options a file may have.

use grammar_syntax::TextRange;

use super::directive::{WrittenDirective, named};
use super::references::symbol_actions;
use crate::actions::SemanticActions;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Skeleton {
    C,
    GlrC,
    Cxx,
    GlrCxx,
    Glr2Cxx,
    Java,
    D,
}

pub(super) const LANGUAGES: [&str; 4] = ["c", "c++", "d", "java"];

impl Skeleton {
    pub const ALL: &[Skeleton] = {
        use Skeleton::*;
        &[C, GlrC, Cxx, GlrCxx, Glr2Cxx, Java, D]
    };
    pub const OF_CXX: &[Skeleton] = &[Skeleton::Cxx, Skeleton::GlrCxx, Skeleton::Glr2Cxx];

    pub fn file(self) -> &'static str {
        match self {
            Skeleton::C => "yacc.c",
            Skeleton::GlrC => "glr.c",
            Skeleton::Cxx => "lalr1.cc",
            Skeleton::GlrCxx => "glr.cc",
            Skeleton::Glr2Cxx => "glr2.cc",
            Skeleton::Java => "lalr1.java",
            Skeleton::D => "lalr1.d",
        }
    }

    /// For a sentence.
    pub fn parser(self) -> &'static str {
        match self {
            Skeleton::C => "a deterministic C parser",
            Skeleton::GlrC => "a GLR parser in C",
            Skeleton::Cxx => "a deterministic C++ parser",
            Skeleton::GlrCxx | Skeleton::Glr2Cxx => "a GLR parser in C++",
            Skeleton::Java => "a Java parser",
            Skeleton::D => "a D parser",
        }
    }

    pub fn is_cxx(self) -> bool {
        Skeleton::OF_CXX.contains(&self)
    }

    pub fn is_java_or_d(self) -> bool {
        matches!(self, Skeleton::Java | Skeleton::D)
    }
}

pub struct TargetParser {
    /// `None` if it is none of Bison's own, which could read any option.
    pub skeleton: Option<Skeleton>,
    /// The first `@` of an action, which turns locations on.
    pub location_in_code: Option<TextRange>,
}

impl TargetParser {
    pub fn new(actions: SemanticActions, directives: &[WrittenDirective]) -> Self {
        let string = |name| named(directives, name).find_map(WrittenDirective::string);
        let language = string("language").unwrap_or("c").to_ascii_lowercase();
        let is_glr = actions.host_code.is_glr;
        let skeleton = match (string("skeleton"), language.as_str()) {
            (Some(file), _) => Skeleton::ALL.iter().copied().find(|it| it.file() == file),
            (None, "c") => Some(if is_glr { Skeleton::GlrC } else { Skeleton::C }),
            (None, "c++") => Some(if is_glr { Skeleton::GlrCxx } else { Skeleton::Cxx }),
            (None, "java") => Some(Skeleton::Java),
            (None, "d") => Some(Skeleton::D),
            (None, _) => None,
        };
        let in_rules =
            actions.source.all_parts().iter().filter(|it| it.is_code()).map(|it| it.core);
        let location_in_code = symbol_actions(directives)
            .chain(in_rules)
            .filter(|&code| actions.text[code].contains('@'))
            .find_map(|code| {
                let references = actions.host_code.language.references(&actions.text[code]);
                let first = references.iter().find(|it| it.is_location && !it.is_stray())?;
                Some(first.range_in(code))
            });
        TargetParser { skeleton, location_in_code }
    }
}
