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
    let shifts = items.dot(clash.winner) < grammar[taken].rhs.len();
    let without_operators = |trees: [Vec<TreeEvent>; 2]| {
        let spliced = trees.clone().map(|it| Spelling::of(view.def.model(view.db)).spliced(it));
        // Where the operators of one rule make all the difference, they must be seen.
        if spliced[0] == spliced[1] { trees } else { spliced }
    };
    let spelt = without_operators(
        trees.map(|it| tree(it, grammar, written, |symbol| view.spell(symbol).to_owned())),
    );
    let drawings = draw(&spelt);
    let forms = trees.map(|it| dotted(view, it, |symbols| symbols.to_vec()));
    let words = trees.map(|it| {
        let word = |symbols: &[Symbol]| {
            view.facts().shortest.word(view.grammar, symbols).take(1000).map(Symbol::from).collect()
        };
        dotted(view, it, word)
    });
    let mut drawing = match back_to_back(
        &drawings,
        if shifts { ["Shift", "Reduce"] } else { ["Taken", "Other"] },
    ) {
        Some(joined) => joined,
        None => {
            let first =
                if shifts { format!("Shift {}", view.spell(clash.token)) } else { reduce(taken) };
            format!("{first}\n{}{}\n{}", drawings[0], reduce(clash.loser), drawings[1])
        }
    };
    if words != forms {
        drawing += &format!("Tokens  {}\n", words[0]);
        drawing.extend((words[0] != words[1]).then(|| format!("        {}\n", words[1])));
    }

    let derivations = without_operators(
        trees.map(|it| tree(it, grammar, written, |symbol| grammar.name(symbol).to_owned())),
    );
    Example { kind: counterexample.kind, derivations, drawing, forms }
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
