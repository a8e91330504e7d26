//! The example that comes with a conflict, and the trees in it.

use grammar_analysis::counterexample::Kind;
use grammar_analysis::{Derivation, Event, Grammar, Symbol};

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

pub const DOT: &str = "•";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    pub kind: Kind,
    /// For the action that the parser takes, and for the other. Symbols have their plain names.
    pub derivations: [Vec<TreeEvent>; 2],
    /// Both trees, aligned, and the example in tokens.
    pub drawing: String,
    /// The leaves of each tree, with the dot among them.
    pub forms: [String; 2],
}

impl Example {
    /// As the JSON of `check` has it.
    pub fn kind_name(&self) -> &'static str {
        match self.kind {
            Kind::Ambiguity => "ambiguity",
            Kind::Lookahead => "lookahead",
            Kind::Merge => "merge",
        }
    }
}

/// The first `written` productions of `grammar` are the user's own.
pub fn tree(
    Derivation(events): &Derivation,
    grammar: &Grammar,
    written: usize,
    name: impl Fn(Symbol) -> String,
) -> Vec<TreeEvent> {
    let events = events.iter().map(|event| match *event {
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
