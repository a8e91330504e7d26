//! Compares any two processes: by deciding where that can be done, and else by searching for a
//! difference ever deeper. Systems branch finitely, so any difference shows in some `~n`.

use grammar_analysis::Budget;

use super::decomposition::NormedPair;
use super::search::Search;
use super::{Difference, Process};

/// What is known about the bisimilarity of two processes.
#[derive(Debug)]
pub enum Comparison<'a> {
    Bisimilar,
    /// They differ, and this shows how.
    Apart(Box<Difference<'a>>),
    /// Their norms or the decision procedure show that they differ, but the search found no
    /// difference within this many rounds.
    ApartBeyond(usize),
    /// Nothing is known beyond this many rounds.
    AlikeFor(usize),
}

impl Comparison<'_> {
    /// `None` if it is undecided.
    pub fn is_bisimilar(&self) -> Option<bool> {
        match self {
            Comparison::Bisimilar => Some(true),
            Comparison::Apart(_) | Comparison::ApartBeyond(_) => Some(false),
            Comparison::AlikeFor(_) => None,
        }
    }

    /// Whether `~rounds` relates the two. `None` if it is undecided.
    pub fn is_alike_for(&self, rounds: usize) -> Option<bool> {
        match self {
            Comparison::Bisimilar => Some(true),
            Comparison::Apart(difference) => Some(rounds < difference.rounds()),
            Comparison::ApartBeyond(seen) | Comparison::AlikeFor(seen) => {
                (rounds <= *seen).then_some(true)
            }
        }
    }
}

/// With `rounds`, the search for a difference goes no deeper than that. The search and the decision
/// procedure each get a budget from `allowance`, so that one can succeed where the other gives up.
pub fn compare<'a, 'b>(
    left: &Process<'a>,
    right: &Process<'a>,
    rounds: Option<usize>,
    allowance: &dyn Fn() -> Budget<'b>,
) -> Comparison<'a> {
    let decided = decide(left, right, &mut allowance());
    if decided == Some(true) {
        return Comparison::Bisimilar;
    }
    let Ok(search) = Search::new(left, std::slice::from_ref(right), rounds, &mut allowance())
    else {
        return Comparison::AlikeFor(0);
    };
    match search.separation(0) {
        Some(_) => Comparison::Apart(Box::new(Difference { search })),
        None if search.unfolding.is_whole() => Comparison::Bisimilar,
        None if decided == Some(false) => Comparison::ApartBeyond(search.unfolding.depth()),
        None => Comparison::AlikeFor(search.unfolding.depth()),
    }
}

/// Bisimilarity, where it can be settled without exploring.
pub(super) fn decide(left: &Process, right: &Process, budget: &mut Budget) -> Option<bool> {
    if left == right {
        return Some(true);
    }
    if left.norm() != right.norm() && stops_only_at_the_end(left) && stops_only_at_the_end(right) {
        return Some(false);
    }
    NormedPair::new(left, right)?.is_bisimilar(budget).ok()
}

/// Whether every variable that the process can come to has a move. Then ε is its only deadlock, so
/// bisimilar processes of this kind have equal norms.
fn stops_only_at_the_end(process: &Process) -> bool {
    let Process::Product(system, product) = process else { return false };
    system.involved(product).all(|it| !system.rewrites[it].is_empty())
}
