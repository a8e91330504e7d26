//! Navigation, completion, hints and formatting.

pub(crate) mod completion;
pub(crate) mod format;
pub(crate) mod hints;
pub(crate) mod hover;
pub(crate) mod imports;
pub(crate) mod marks;
pub(crate) mod outline;
pub(crate) mod rename;
#[cfg(test)]
pub(crate) mod snippet_tests;
pub(crate) mod starters;
#[cfg(test)]
pub(crate) mod tests;
#[cfg(test)]
pub(crate) mod yacc_format_tests;
