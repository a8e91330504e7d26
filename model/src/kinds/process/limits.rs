//! Budgets, in steps, and how much is shown. `docs/limits.md` lists them for users.

/// For substituting unguarded variables, and for the norms.
pub const EQUATIONS: usize = 5_000_000;
/// For deciding normed BPA, and again for the search for a difference. A step may keep a process.
/// Finite systems get their own size on top, so that they are always decided.
pub const COMPARISON: usize = 1_500_000;
/// Each step may keep a goal.
pub const TABLEAU: usize = 1_000_000;
/// For a transition system that is drawn or run.
pub const DRAWING: usize = 100_000;

/// No file that can be read has the transitions to name more.
pub(crate) const DECLARED_STATES: usize = 500_000_000;
/// A larger Aldebaran file has no hovers or navigation, which take more memory than its model.
pub(crate) const NAVIGABLE_TRANSITIONS: usize = 200_000;
/// Of one kind in one definition.
pub(super) const DIAGNOSTICS_SHOWN: usize = 100;
/// The nodes of a strategy or a tableau in the editor.
pub const TREE_NODES: usize = 400;
