//! Pairs the alternatives of each rule: first those that are the same, then those that look edited.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Change;
use super::symbols::SymbolMap;
use super::version::Version;
use crate::{ProductionId, Symbol};

/// Past this many pairs of unmatched alternatives in one rule, none is taken to be edited.
const MOST_COMPARISONS: usize = 10_000;

pub(super) struct Pairing {
    pub successors: IndexVec<ProductionId, Option<ProductionId>>,
    pub changes: Vec<Change>,
    pub of_new_rules: Vec<ProductionId>,
}

/// A symbol, in terms that are the same for both versions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mark {
    /// As the new version has it.
    Named(Symbol),
    /// The new version lacks it.
    Gone,
    Inner,
}

/// All that a parser sees of an alternative.
#[derive(PartialEq, Eq, Hash)]
struct Outline {
    /// Its own right side, and then those of its inner rules.
    bodies: Vec<Vec<Mark>>,
    precedence: Option<Mark>,
}

struct Unpaired {
    id: ProductionId,
    outline: Outline,
}

pub(super) fn pair(old: &Version, new: &Version, symbols: &SymbolMap) -> Pairing {
    let mut pairing = Pairing {
        successors: index_vec![None; old.grammar.productions().len()],
        changes: Vec::new(),
        of_new_rules: Vec::new(),
    };
    for rule in new.named_rules() {
        let alternatives = new.grammar.alternatives(rule);
        let Some(predecessor) = symbols.predecessor(rule.into()) else {
            pairing.of_new_rules.extend(alternatives);
            continue;
        };
        let earlier = predecessor.nonterminal().map_or(&[][..], |it| old.grammar.alternatives(it));
        let before = earlier.iter().map(|&id| unpaired(old, id, |it| symbols.successor(it)));
        let after = alternatives.iter().map(|&id| unpaired(new, id, Some));
        pairing.pair_rule(old, new, before.collect(), after.collect());
    }
    // The name of these is still in use, but now as a token.
    for rule in old.named_rules() {
        if let Some(Symbol::Terminal(_)) = symbols.successor(rule.into()) {
            let alternatives = old.grammar.alternatives(rule).iter().copied();
            pairing.changes.extend(alternatives.map(Change::Removed));
        }
    }
    pairing
}

fn unpaired(
    version: &Version,
    id: ProductionId,
    in_new_terms: impl Fn(Symbol) -> Option<Symbol>,
) -> Unpaired {
    let mark = |symbol: Symbol| match version.is_inner(symbol) {
        true => Mark::Inner,
        false => in_new_terms(symbol).map_or(Mark::Gone, Mark::Named),
    };
    let body = |part: ProductionId| version.grammar[part].rhs.iter().map(|&it| mark(it)).collect();
    let outline = Outline {
        bodies: version.parts(id).into_iter().map(body).collect(),
        precedence: version.grammar[id].precedence.map(|token| mark(token.into())),
    };
    Unpaired { id, outline }
}

impl Pairing {
    fn pair_rule(
        &mut self,
        old: &Version,
        new: &Version,
        before: Vec<Unpaired>,
        mut after: Vec<Unpaired>,
    ) {
        let mut by_outline = FxHashMap::<_, Vec<_>>::default();
        for alternative in before.iter().rev() {
            by_outline.entry(&alternative.outline).or_default().push(alternative.id);
        }
        let mut paired = FxHashSet::default();
        after.retain(|alternative| {
            let same = by_outline.get_mut(&alternative.outline).and_then(Vec::pop);
            if let Some(same) = same {
                self.succeed(old.parts(same), new.parts(alternative.id));
                paired.insert(same);
            }
            same.is_none()
        });
        let before: Vec<_> = before.iter().filter(|it| !paired.contains(&it.id)).collect();
        let mut edited = FxHashSet::default();
        for (earlier, later) in likeliest_edits(&before, &after) {
            if !paired.contains(&earlier) && edited.insert(later) {
                paired.insert(earlier);
                self.succeed(old.parts(earlier), new.parts(later));
                self.changes.push(Change::Modified { old: earlier, new: later });
            }
        }
        let removed = before.iter().map(|it| it.id).filter(|id| !paired.contains(id));
        self.changes.extend(removed.map(Change::Removed));
        let added = after.iter().map(|it| it.id).filter(|id| !edited.contains(id));
        self.changes.extend(added.map(Change::Added));
    }

    /// The inner parts of an edited alternative correspond only if their number is the same.
    fn succeed(&mut self, old_parts: Vec<ProductionId>, new_parts: Vec<ProductionId>) {
        let paired = if old_parts.len() == new_parts.len() { old_parts.len() } else { 1 };
        for (old, new) in old_parts.into_iter().zip(new_parts).take(paired) {
            self.successors[old] = Some(new);
        }
    }
}

/// The pairs of an old and a new alternative that could be one edit, with the most alike first.
fn likeliest_edits(before: &[&Unpaired], after: &[Unpaired]) -> Vec<(ProductionId, ProductionId)> {
    if before.len() * after.len() > MOST_COMPARISONS {
        return Vec::new();
    }
    let mut pairs = Vec::new();
    for earlier in before {
        for later in after {
            let [old, new] = [*earlier, later].map(|it| &it.outline.bodies[0]);
            let shared = shared_ends(old, new);
            let differing = old.len().max(new.len()) - shared;
            let is_only_pair = before.len() * after.len() == 1;
            if shared >= differing || is_only_pair && (shared > 0 || differing == 1) {
                pairs.push((differing, earlier.id, later.id));
            }
        }
    }
    pairs.sort_unstable();
    pairs.into_iter().map(|(_, earlier, later)| (earlier, later)).collect()
}

/// How many symbols the two have in common at their beginnings and their ends.
fn shared_ends(old: &[Mark], new: &[Mark]) -> usize {
    let head = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let backwards = old[head..].iter().rev().zip(new[head..].iter().rev());
    head + backwards.take_while(|(a, b)| a == b).count()
}
