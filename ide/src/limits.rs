//! Budgets, in steps. `docs/limits.md` lists them for users.

/// No grammar comes near this.
pub(crate) const FILE_BYTES: usize = 64 << 20;
/// No setting goes past this, since offsets are 32 bits wide.
pub const LARGEST_FILE: usize = 1 << 30;
pub(crate) const LR_TABLE: usize = 30_000_000;
/// For FIRSTk, FOLLOWk and the tables that are built on them. Each step may keep a word.
pub(crate) const SETS: usize = 12_000_000;
/// For listing, comparing and searching words.
pub(crate) const WORDS: usize = 3_000_000;
pub(crate) const TRANSFORMATION: usize = 5_000_000;
pub(crate) const LL1_SEARCH: usize = 1_000_000;

/// The search for an ambiguity shares this among a grammar's conflicts, within these bounds.
pub(crate) const AMBIGUITY_IN_ALL: usize = 4_000_000;
pub(crate) const AMBIGUITY_EACH: (usize, usize) = (4_000, 100_000);
/// For the exact search that tells `merge` from `lookahead`.
pub(crate) const CONTEXT: usize = 2_000_000;

/// Of one kind in one definition. Nobody works through more, and an editor slows down.
pub(crate) const CONFLICTS_SHOWN: usize = 500;

/// The steps of a parse or a run that are shown.
pub(crate) const LONGEST_TRACE: usize = 2000;

/// For parsing one word. A linear parser never runs out.
pub(crate) fn parse(tokens: usize) -> usize {
    10_000_000 + 200 * tokens
}

pub(crate) const ADVICE: &str =
    "The setting `limits.scale`, or `--limits-scale`, raises the limit.";
