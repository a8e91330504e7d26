//! The tableau of two normed BPA processes, as a proof tree.

use automata::process::{GoalId, Outcome, Tableau};
use model::kinds::process::limits::{TABLEAU, TREE_NODES};
use model::limits;
use model::wording::{code, count};

use super::pair::Pair;
use crate::db::with_budget;
use crate::kinds::process::bisimilarity::{comparison, verdict};
use crate::kinds::process::{Process, norm_text};
use crate::page::{Cell, Tone, Tree, TreeNode, View};
use crate::sheet::{Filled, Sheet};

/// Text is indented by depth, so its size can be the square of this.
const NODES_AS_TEXT: usize = 10_000;

pub(super) fn show<'db>(process: &Process<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let pair = Pair::ask(process, sheet)?;
    let [left, right] = &pair.processes;
    let tableau = match with_budget(sheet.db, TABLEAU, |budget| Tableau::new(left, right, budget)) {
        Some(Ok(tableau)) => tableau,
        missing => {
            let why = match missing {
                Some(_) => format!("The tableau is too large to build. {}", limits::ADVICE),
                None => {
                    "The tableau needs two BPA processes whose variables all have norms.".to_owned()
                }
            };
            sheet.say(Tone::Doubt, why);
            sheet.say(
                Tone::Plain,
                verdict(&pair.processes, &comparison(sheet.db, &pair.processes, None)),
            );
            return Ok(());
        }
    };
    match tableau.failure {
        None => {
            sheet.say(Tone::Good, format!("Every leaf succeeds, so {}.", code(&pair.joined("~"))))
        }
        Some(goal) => {
            let node = code(&tableau.equation(goal));
            let (_, why) = conclusion(&tableau, goal);
            let claim = code(&pair.joined("!~"));
            sheet.say(Tone::Plain, format!("The tableau fails at {node}: {why}. No other choice at SUM succeeds, so {claim}."));
        }
    }
    pair.offer_assertion(tableau.failure.is_none(), sheet);
    let tree = tree(&tableau, if sheet.is_whole() { NODES_AS_TEXT } else { TREE_NODES });
    if tree.nodes.len() < tableau.goals.len() {
        sheet.say(
            Tone::Faint,
            format!("Of {}, {} are shown.", count(tableau.goals.len(), "node"), tree.nodes.len()),
        );
    }
    sheet.add("", View::Trees(vec![tree]));
    Ok(())
}

/// The rule that is applied to a goal, or why it is a leaf.
fn conclusion(tableau: &Tableau, goal: GoalId) -> (Tone, String) {
    match &tableau.goals[goal].outcome {
        Outcome::Applied(rule, _) => (Tone::Plain, rule.name().to_owned()),
        Outcome::Identical => (Tone::Good, "identical".to_owned()),
        Outcome::Repeats(_) => (Tone::Good, "repeats an ancestor".to_owned()),
        Outcome::Open => (Tone::Faint, "not pursued".to_owned()),
        Outcome::DifferentActions(side, action) => {
            let side = side.first(["left", "right"])[0];
            (
                Tone::Doubt,
                format!("only the {side} has the action {}", tableau.system.actions[*action]),
            )
        }
        Outcome::DifferentNorms([left, right]) => {
            (Tone::Doubt, format!("the norms are {} and {}", norm_text(left), norm_text(right)))
        }
    }
}

/// Shows the first `most` goals, and up to `most` on the path that ends in the failing one.
fn tree(tableau: &Tableau, most: usize) -> Tree {
    let way: Vec<_> =
        std::iter::successors(tableau.failure, |&it| tableau.goals[it].parent).take(most).collect();
    let is_shown = |goal: &&GoalId| goal.index() < most || way.contains(goal);
    let root = way.last().copied().unwrap_or(GoalId::new(0));
    let mut tree = Tree::default();
    let mut pending = vec![(root, 0)];
    while let Some((goal, depth)) = pending.pop() {
        let (tone, mut note) = conclusion(tableau, goal);
        if tableau.goals[goal].is_residual {
            note.insert_str(0, "residual; ");
        }
        if let Outcome::Applied(_, children) = &tableau.goals[goal].outcome {
            pending.extend(children.iter().filter(is_shown).rev().map(|&it| (it, depth + 1)));
            note.extend(children.iter().any(|it| !is_shown(&it)).then_some(" …"));
        }
        tree.nodes.push(TreeNode {
            step: None,
            depth,
            cell: Cell::from(tableau.equation(goal)).toned(tone),
            note: Some(note),
        });
    }
    tree
}
