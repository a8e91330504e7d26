//! Budgets, in steps. `docs/limits.md` lists them for users.

/// Offsets are 32 bits wide, and no grammar comes near this.
pub(crate) const FILE_BYTES: usize = 64 << 20;
pub(crate) const LR_TABLE: usize = 30_000_000;
pub(crate) const SETS: usize = 20_000_000;
pub(crate) const TRANSFORMATION: usize = 5_000_000;
pub(crate) const LL1_SEARCH: usize = 1_000_000;

/// The search for an ambiguity shares this among a grammar's conflicts, within these bounds.
pub(crate) const AMBIGUITY_IN_ALL: usize = 4_000_000;
pub(crate) const AMBIGUITY_EACH: (usize, usize) = (4_000, 100_000);
/// For the exact search that tells `merge` from `lookahead`.
pub(crate) const CONTEXT: usize = 2_000_000;

/// Of one kind in one definition. Nobody works through more, and an editor slows down.
pub(crate) const CONFLICTS_SHOWN: usize = 500;
