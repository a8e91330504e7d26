//! A conflict's counterexample in the user's own symbols: as data, as text and as a drawing.

use grammar_analysis::counterexample::Counterexample;
use grammar_analysis::lr::Table;
use grammar_analysis::{Derivation, END, Symbol};
use model::diagnostic::example::tree;
use model::diagnostic::{DOT, Example, TreeEvent};
use model::grammar::spelling::Spelling;
use model::wording::LONGEST_FORM;

use super::tree_drawing::{back_to_back, draw};
use super::view::GrammarView;

/// A shortest word can be exponentially long, so only this many of its tokens are derived.
const LONGEST_WORD: usize = 1000;

pub(super) fn describe(
    view: GrammarView,
    table: &Table,
    counterexample: &Counterexample,
) -> Example {
    let view = view.bottom_up();
    let items = table.items();
    let clash = counterexample.clash;
    let trees = counterexample.derivations.each_ref();
    let grammar = items.grammar();
    let written = view.grammar.productions().len();
    let taken = items.production(clash.winner);
    let reduce = |production| format!("Reduce {}", view.production(production));
    let drawings = draw(&spelt_trees(view, table, counterexample));
    let forms = trees.map(|it| dotted(view, it, |symbols| symbols.to_vec()));
    let shortest_word = |symbols: &[Symbol]| {
        let word = view.facts().shortest.word(view.grammar, symbols);
        word.take(LONGEST_WORD).map(Symbol::from).collect()
    };
    let words = trees.map(|it| dotted(view, it, shortest_word));
    let mut drawing = match back_to_back(&drawings, labels(table, counterexample)) {
        Some(joined) => joined,
        None => {
            let first = if shifts(table, counterexample) {
                format!("Shift {}", view.spell(clash.token))
            } else {
                reduce(taken)
            };
            format!("{first}\n{}{}\n{}", drawings[0], reduce(clash.loser), drawings[1])
        }
    };
    if words != forms {
        drawing += &format!("Tokens  {}\n", words[0]);
        if words[0] != words[1] {
            drawing += &format!("        {}\n", words[1]);
        }
    }

    let derivations = without_operators(
        view,
        trees.map(|it| tree(it, grammar, written, |symbol| grammar.name(symbol).to_owned())),
    );
    Example { kind: counterexample.kind, derivations, drawing, forms }
}

/// Whether the parser shifts, as in the first tree.
pub(super) fn shifts(table: &Table, counterexample: &Counterexample) -> bool {
    let items = table.items();
    let winner = counterexample.clash.winner;
    items.dot(winner) < items.grammar()[items.production(winner)].rhs.len()
}

/// A word for each tree.
pub(super) fn labels(table: &Table, counterexample: &Counterexample) -> [&'static str; 2] {
    if shifts(table, counterexample) { ["Shift", "Reduce"] } else { ["Taken", "Other"] }
}

/// With the symbols as the rules write them. `view` is the grammar that `table` is built on.
pub(super) fn spelt_trees(
    view: GrammarView,
    table: &Table,
    counterexample: &Counterexample,
) -> [Vec<TreeEvent>; 2] {
    let written = view.grammar.productions().len();
    let spelt = counterexample.derivations.each_ref().map(|derivation| {
        tree(derivation, table.items().grammar(), written, |it| view.spell(it).to_owned())
    });
    without_operators(view, spelt)
}

/// If the trees differ only within the operators of one rule, those must stay visible.
fn without_operators(view: GrammarView, trees: [Vec<TreeEvent>; 2]) -> [Vec<TreeEvent>; 2] {
    let spelling = Spelling::of(view.def.model(view.db));
    let spliced = trees.clone().map(|tree| spelling.spliced(tree));
    if spliced[0] == spliced[1] { trees } else { spliced }
}

/// The leaves, each side of the dot passed through `expand`, and cut at the ends if long.
fn dotted(
    view: GrammarView,
    derivation: &Derivation,
    expand: impl Fn(&[Symbol]) -> Vec<Symbol>,
) -> String {
    let (before, after) = derivation.leaves();
    let before = expand(&before);
    let after = expand(after.strip_suffix(&[END.into()]).unwrap_or(&after));
    let skipped = before.len().saturating_sub(LONGEST_FORM / 2);
    let kept = after.len().min(LONGEST_FORM / 2);
    let spell = |symbols: &[Symbol]| symbols.iter().map(|&it| view.spell(it)).collect::<Vec<_>>();
    let cut = |is_cut: bool| Vec::from_iter(is_cut.then_some("…"));
    [
        cut(skipped > 0),
        spell(&before[skipped..]),
        vec![DOT],
        spell(&after[..kept]),
        cut(kept < after.len()),
    ]
    .concat()
    .join(" ")
}
