//! The bisimulation game. The attacker moves on either side, and the defender answers with the
//! same action on the other. Whoever cannot move loses, and the defender wins an endless game.

use std::cmp::Reverse;

use grammar_analysis::{Budget, GaveUp};
use rustc_hash::FxHashMap;

use super::comparison::decide;
use super::search::Search;
use super::{Attack, Comparison, Move, Process, Side, compare};

/// A fastest win. Failing that, the move that leaves the defender the most ways to go wrong.
/// `None` if neither side can move.
pub fn best_attack<'a, 'b>(
    position: &[Process<'a>; 2],
    allowance: &dyn Fn() -> Budget<'b>,
) -> Result<Option<Attack<'a>>, GaveUp> {
    if let Comparison::Apart(difference) = compare(&position[0], &position[1], None, allowance) {
        return Ok(difference.strategy(1).pop().map(|it| it.attack));
    }
    let budget = &mut allowance();
    let mut attacks = Vec::new();
    for side in [Side::Left, Side::Right] {
        let [own, other] = side.first(position.each_ref());
        let mut replies = FxHashMap::<_, usize>::default();
        for reply in other.moves(budget)? {
            *replies.entry(reply.action).or_default() += 1;
        }
        for step in own.moves(budget)? {
            attacks.push((replies.get(step.action).copied(), Attack { side, step }));
        }
    }
    // An attack without any reply comes first, and then that with the most replies.
    let best = attacks.into_iter().min_by_key(|(replies, _)| replies.map(Reverse));
    Ok(best.map(|(_, attack)| attack))
}

/// The move of `defender` that holds out longest against `attack`, or `None` if there is no move.
pub fn best_reply<'a, 'b>(
    attack: &Move<'a>,
    defender: &Process<'a>,
    allowance: &dyn Fn() -> Budget<'b>,
) -> Result<Option<Process<'a>>, GaveUp> {
    let mut replies = defender.after(attack.action, &mut allowance())?;
    if replies.len() <= 1 {
        return Ok(replies.pop());
    }
    let deciding = &mut allowance();
    let decided: Vec<_> = replies.iter().map(|it| decide(&attack.target, it, deciding)).collect();
    if let Some(safe) = decided.iter().position(|&it| it == Some(true)) {
        return Ok(Some(replies.swap_remove(safe)));
    }
    let search = Search::new(&attack.target, &replies, None, &mut allowance())?;
    let endurance = |at| (search.separation(at).unwrap_or(usize::MAX), decided[at].is_none());
    let best = (0..replies.len()).min_by_key(|&at| Reverse(endurance(at)));
    Ok(best.map(|at| replies.swap_remove(at)))
}
