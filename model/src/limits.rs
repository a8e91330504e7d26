//! Budgets, in steps. `docs/limits.md` lists them for users.

/// No grammar comes near this.
pub const FILE_BYTES: usize = 64 << 20;
/// No setting goes past this, since offsets are 32 bits wide.
pub const LARGEST_FILE: usize = 1 << 30;
pub const LR_TABLE: usize = 30_000_000;
/// For FIRSTk, FOLLOWk and the tables that are built on them. Each step may keep a word.
pub const SETS: usize = 12_000_000;
/// For listing, comparing and searching words.
pub const WORDS: usize = 3_000_000;
pub const TRANSFORMATION: usize = 5_000_000;
pub const LL1_SEARCH: usize = 1_000_000;

/// The search for an ambiguity shares this among a grammar's conflicts, within these bounds.
pub const AMBIGUITY_IN_ALL: usize = 4_000_000;
pub const AMBIGUITY_LEAST: usize = 4_000;
pub const AMBIGUITY_MOST: usize = 100_000;
/// For the exact search that tells `merge` from `lookahead`.
pub const CONTEXT: usize = 2_000_000;

/// For the tables that tell which alternatives many conflicts have in common.
pub const CAUSES: usize = 12_000_000;
/// The same for a small grammar, whose diagnostics wait for it.
pub const CAUSES_AT_ONCE: usize = 100_000;
/// For the tables that tell which of several edits made a conflict.
pub const BLAME: usize = 60_000_000;
/// The search for repairs tries this many states in all, in as many tables as these bounds allow.
pub const REPAIR_STATES: usize = 200_000;
pub const REPAIR_TABLES_LEAST: usize = 32;
pub const REPAIR_TABLES_MOST: usize = 200;
/// For finding a sentence that one repair, or the choices around one alternative, would lose.
pub const LOST_SENTENCE: usize = 400_000;
/// For each direction in which two versions of a parser are compared.
pub const DIFF: usize = 6_000_000;

/// Of one kind in one definition. Nobody works through more, and an editor slows down.
pub const CONFLICTS_SHOWN: usize = 500;

/// The steps of a parse or a run that are shown.
pub const LONGEST_TRACE: usize = 2000;

/// For parsing one word. A linear parser never runs out.
pub fn parse(tokens: usize) -> usize {
    10_000_000 + 200 * tokens
}

pub const ADVICE: &str = "The setting `limits.scale`, or `--limits-scale`, raises the limit.";

pub fn too_large() -> String {
    format!("The result is too large. {ADVICE}")
}

/// For building one automaton or expression, comparing two, listing words, or running one.
pub const AUTOMATON: usize = 20_000_000;

/// For the automaton of a grammar, which is tried unasked whenever one is compared.
pub const FROM_GRAMMAR: usize = 3_000_000;
