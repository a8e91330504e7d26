//! A conflict's counterexample in the user's own symbols: as data, as text and as a drawing.

use grammar_analysis::counterexample::{Counterexample, Kind};
use grammar_analysis::lr::Table;
use grammar_analysis::{Derivation, END, Event, Grammar, Symbol};

use crate::drawing::{back_to_back, draw};
use crate::spelling::Spelling;
use crate::view::{GrammarView, LONGEST_FORM};

/// One step of a tree in preorder. Trees are flat so that depth costs no stack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TreeEvent {
    /// `rule` counts the alternatives of the grammar from 1. The added start rule is 0.
    Open {
        symbol: String,
        rule: usize,
    },
    Leaf(String),
    Close,
}

pub(crate) const DOT: &str = "•";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    /// `ambiguity`, `lookahead` or `merge`.
    pub kind: &'static str,
    /// For the action that the parser takes, and for the other. Symbols have their plain names.
    pub derivations: [Vec<TreeEvent>; 2],
    /// Both trees, aligned, and the example in tokens.
    pub drawing: String,
    pub(crate) forms: [String; 2],
}

pub(crate) fn tree(
    derivation: &Derivation,
    grammar: &Grammar,
    written: usize,
    name: impl Fn(Symbol) -> String,
) -> Vec<TreeEvent> {
    let events = derivation.0.iter().map(|event| match *event {
        Event::Open(production) => {
            let rule = if production.index() < written { production.index() + 1 } else { 0 };
            TreeEvent::Open { symbol: name(grammar[production].lhs.into()), rule }
        }
        Event::Leaf(symbol) => TreeEvent::Leaf(name(symbol)),
        Event::Dot => TreeEvent::Leaf(DOT.to_owned()),
        Event::Close => TreeEvent::Close,
    });
    events.collect()
}

impl Example {
    pub(crate) fn new(view: GrammarView, table: &Table, counterexample: &Counterexample) -> Self {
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
            let spliced = trees.clone().map(|it| Spelling::of(view.db, view.def).spliced(it));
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
                view.facts()
                    .shortest
                    .word(view.grammar, symbols)
                    .take(1000)
                    .map(Symbol::from)
                    .collect()
            };
            dotted(view, it, word)
        });
        let mut drawing = match back_to_back(
            &drawings,
            if shifts { ["Shift", "Reduce"] } else { ["Taken", "Other"] },
        ) {
            Some(joined) => joined,
            None => {
                let first = if shifts {
                    format!("Shift {}", view.spell(clash.token))
                } else {
                    reduce(taken)
                };
                format!("{first}\n{}{}\n{}", drawings[0], reduce(clash.loser), drawings[1])
            }
        };
        if words != forms {
            drawing += &format!("Tokens  {}\n", words[0]);
            drawing.extend((words[0] != words[1]).then(|| format!("        {}\n", words[1])));
        }
        let kind = match counterexample.kind {
            Kind::Ambiguity => "ambiguity",
            Kind::Lookahead => "lookahead",
            Kind::Merge => "merge",
        };
        let derivations = without_operators(
            trees.map(|it| tree(it, grammar, written, |symbol| grammar.name(symbol).to_owned())),
        );
        Example { kind, derivations, drawing, forms }
    }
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
