//! The variables of `%define`: which of Bison's parsers read each, and the values that it takes.

use super::target::Skeleton;
use super::target::Skeleton::*;

#[derive(Clone, Copy)]
pub enum Values {
    Boolean,
    /// Bison warns if one stands in braces or quotes.
    Keywords(&'static [&'static str]),
    /// Bison warns if it stands without braces.
    Code,
    /// Code in braces, or else one of these.
    CodeOr(&'static [&'static str]),
    Name,
    /// A string, or `none`.
    File,
    Any,
}

/// Without this, the parser does not read the variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prerequisite {
    Always,
    Locations,
    /// Locations, without `api.location.type`.
    GeneratedLocations,
    Union,
    Lac,
}

pub struct Variable {
    pub name: &'static str,
    pub skeletons: &'static [Skeleton],
    pub values: Values,
    pub prerequisite: Prerequisite,
}

const fn variable(name: &'static str, skeletons: &'static [Skeleton], values: Values) -> Variable {
    Variable { name, skeletons, values, prerequisite: Prerequisite::Always }
}

impl Variable {
    const fn only_with(self, prerequisite: Prerequisite) -> Self {
        Variable { prerequisite, ..self }
    }
}

const ALL: &[Skeleton] = Skeleton::ALL;
const CXX: &[Skeleton] = Skeleton::OF_CXX;
const C_AND_CXX: &[Skeleton] = &[C, GlrC, Cxx, GlrCxx, Glr2Cxx];

/// A name has a row for each way in which it is read.
pub(super) const VARIABLES: &[Variable] = {
    use Prerequisite::*;
    use Values::*;
    const VALUE_TYPES: &[&str] = &["union", "union-directive", "none", "yystype"];
    const CXX_VALUE_TYPES: &[&str] = &["variant", "union", "union-directive", "none", "yystype"];
    &[
        variable("api.filename.type", CXX, Any).only_with(GeneratedLocations),
        // It needs a header, which builds usually ask for on the command line.
        variable("api.header.include", &[C, GlrC, GlrCxx], Any),
        variable("api.location.file", CXX, File).only_with(GeneratedLocations),
        variable("api.location.include", CXX, Any).only_with(GeneratedLocations),
        variable("api.location.type", C_AND_CXX, Code).only_with(Locations),
        variable("api.location.type", &[Java], Code),
        variable("api.namespace", CXX, Code),
        variable("api.package", &[Java], Any),
        variable("api.parser.abstract", &[Java, D], Boolean),
        variable("api.parser.annotations", &[Java, D], Any),
        variable("api.parser.class", &[Cxx, GlrCxx, Glr2Cxx, Java], Code),
        variable("api.parser.class", &[D], Any),
        variable("api.parser.extends", &[Java, D], Any),
        variable("api.parser.final", &[Java, D], Boolean),
        variable("api.parser.implements", &[Java, D], Any),
        variable("api.parser.public", &[Java, D], Boolean),
        variable("api.parser.strictfp", &[Java], Boolean),
        variable("api.position.type", &[Java], Code).only_with(Locations),
        variable("api.prefix", ALL, Code),
        variable("api.pure", &[C], Keywords(&["full", "true", "false", ""])),
        variable("api.pure", &[GlrC], Boolean),
        variable("api.push-pull", &[C, Java, D], Keywords(&["pull", "push", "both"])),
        variable("api.symbol.prefix", ALL, Any),
        variable("api.token.constructor", &[Cxx, GlrCxx, Glr2Cxx, D], Boolean),
        variable("api.token.prefix", ALL, Code),
        variable("api.token.raw", ALL, Boolean),
        variable("api.value.automove", ALL, Any),
        variable("api.value.type", &[C, GlrC, GlrCxx, D], CodeOr(VALUE_TYPES)),
        variable("api.value.type", &[Cxx, Glr2Cxx], CodeOr(CXX_VALUE_TYPES)),
        variable("api.value.type", &[Java], Code),
        variable("api.value.union.name", &[C, GlrC], Name).only_with(Union),
        variable("define_location_comparison", CXX, Boolean).only_with(GeneratedLocations),
        variable("init_throws", &[Java], Code),
        variable("lex_throws", &[Java], Code),
        variable("locations", ALL, Boolean),
        variable("lr.default-reduction", ALL, Keywords(&["most", "consistent", "accepting"])),
        variable("lr.keep-unreachable-state", ALL, Keywords(&["true", "false", ""])),
        variable("lr.type", ALL, Keywords(&["lalr", "ielr", "canonical-lr", "lr(0)"])),
        variable("parse.assert", C_AND_CXX, Boolean),
        variable("parse.error", ALL, Keywords(&["simple", "verbose", "detailed", "custom"])),
        variable("parse.lac", &[C, Cxx, Java, D], Keywords(&["full", "none"])),
        variable("parse.lac.es-capacity-initial", &[C], Any).only_with(Lac),
        variable("parse.lac.memory-trace", &[C], Keywords(&["failures", "full"])).only_with(Lac),
        variable("parse.trace", ALL, Boolean),
        variable("position_type", &[D], Any),
        variable("posix", &[C], Boolean),
        variable("throws", &[Java], Code),
        // It is read under `--html`.
        variable("tool.xsltproc", ALL, Any),
    ]
};

/// Old names, and those that took their place.
pub(super) const RENAMED: [(&str, &str); 19] = [
    ("abstract", "api.parser.abstract"),
    ("annotations", "api.parser.annotations"),
    ("api.push_pull", "api.push-pull"),
    ("api.tokens.prefix", "api.token.prefix"),
    ("extends", "api.parser.extends"),
    ("filename_type", "api.filename.type"),
    ("final", "api.parser.final"),
    ("implements", "api.parser.implements"),
    ("lex_symbol", "api.token.constructor"),
    ("location_type", "api.location.type"),
    ("lr.default-reductions", "lr.default-reduction"),
    ("lr.keep-unreachable-states", "lr.keep-unreachable-state"),
    ("lr.keep_unreachable_states", "lr.keep-unreachable-state"),
    ("namespace", "api.namespace"),
    ("package", "api.package"),
    ("parser_class_name", "api.parser.class"),
    ("public", "api.parser.public"),
    ("strictfp", "api.parser.strictfp"),
    ("stype", "api.value.type"),
];
