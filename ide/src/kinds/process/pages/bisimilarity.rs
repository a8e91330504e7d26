//! Whether two processes are bisimilar, and if not, a formula and the attacker's strategy.

use automata::process::{Comparison, Play};
use model::kinds::process::limits::TREE_NODES;
use model::limits;
use model::wording::code;

use super::game::spell;
use super::pair::Pair;
use crate::kinds::process::Process;
use crate::kinds::process::bisimilarity::{comparison, formula, verdict};
use crate::page::{Cell, Tone, Tree, TreeNode, View};
use crate::sheet::{Filled, Sheet};

/// In bytes.
const LONGEST_FORMULA: usize = 20_000;

pub(super) fn show<'db>(process: &Process<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let pair = Pair::ask(process, sheet)?;
    let comparison = comparison(sheet.db, &pair.processes, None);
    let holds = comparison.is_bisimilar();
    let (tone, sign) = match holds {
        Some(true) => (Tone::Good, "~"),
        Some(false) => (Tone::Plain, "!~"),
        None => (Tone::Doubt, "~?"),
    };
    sheet.say(
        tone,
        format!("{}. {}", code(&pair.joined(sign)), verdict(&pair.processes, &comparison)),
    );
    if let Some(holds) = holds {
        pair.offer_assertion(holds, sheet);
    }
    let Comparison::Apart(difference) = comparison else { return Ok(()) };
    let view = match formula(sheet.db, &difference, LONGEST_FORMULA) {
        Some(text) => View::Text(
            Tone::Plain,
            format!("{} is true on the left and false on the right.", code(&text)),
        ),
        None => View::Text(Tone::Doubt, format!("The formula is too large. {}", limits::ADVICE)),
    };
    sheet.add("Formula", view);
    sheet.add(
        "The attacker's strategy",
        View::Trees(vec![strategy(&difference.strategy(TREE_NODES))]),
    );
    Ok(())
}

/// A node is a position, its note is the attack, and its children follow the defender's replies.
fn strategy(plays: &[Play]) -> Tree {
    let mut tree = Tree::default();
    let mut is_shown = vec![false; plays.len()];
    let mut pending = vec![(0, 0)];
    let mut add = |depth, cell, note| tree.nodes.push(TreeNode { depth, cell, note, step: None });
    while let Some((number, depth)) = pending.pop() {
        let Some(play) = plays.get(number) else {
            add(depth, Cell::from("…").toned(Tone::Doubt), None);
            continue;
        };
        let [left, right] = &play.position;
        let cell = Cell::from(format!("{left} !~{} {right}", play.rounds));
        if std::mem::replace(&mut is_shown[number], true) && !play.replies.is_empty() {
            add(depth, cell.toned(Tone::Faint), Some("as before".to_owned()));
            continue;
        }
        add(depth, cell, Some(spell(play.attack.side, &play.attack.step)));
        if play.replies.is_empty() {
            add(depth + 1, Cell::from("no reply").toned(Tone::Accent), None);
        }
        pending.extend(play.replies.iter().rev().map(|&next| (next, depth + 1)));
    }
    tree
}
