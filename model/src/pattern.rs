//! Regular expressions from text and back. Definitions and the rules of a lexer both have them.

use automata::regex::{Node, NodeId, Regex};
use grammar_syntax::native::regex as syntax;
use grammar_syntax::native::regex::{
    Doubt, Item, Meaning, PlacedItem, Purpose, spell_class, spell_symbol,
};
use grammar_syntax::{TextRange, Token};
use index_vec::IndexVec;

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::edit::TextEdit;

/// Nobody works through more, and one fix of each kind serves them all.
const DOUBTS_SHOWN: usize = 20;

#[derive(Debug, Default)]
pub struct RegexSource {
    /// It is empty where the parts have no places of their own.
    pub ranges: IndexVec<NodeId, TextRange>,
}

/// After an error the expression has no nodes.
pub(crate) fn read(
    text: Token,
    purpose: Purpose,
    problems: &mut Vec<Diagnostic>,
) -> (Regex, RegexSource) {
    let pattern = syntax::read(text.text, text.range.start(), purpose)
        .inspect_err(|error| problems.push(error.into()))
        .unwrap_or_default();
    let shown = pattern.doubts.iter().take(DOUBTS_SHOWN);
    problems.extend(shown.map(|doubt| warning(doubt, &pattern.doubts)));
    let mut regex = Regex::default();
    let mut source = RegexSource::default();
    let mut operands = Vec::new();
    for PlacedItem { item, range } in pattern.items {
        let mut pop = || operands.pop().expect("an operator follows its operands");
        let mut binary = |join: fn(NodeId, NodeId) -> Node| {
            let right = pop();
            join(pop(), right)
        };
        let node = match item {
            Item::Nothing => Node::Nothing,
            Item::EmptyWord => Node::EmptyWord,
            Item::Symbol(name) => Node::Symbol(name.into()),
            Item::Class(ranges) => Node::Class(ranges),
            Item::Concat => binary(Node::Concat),
            Item::Union => binary(Node::Union),
            Item::Repeat { least, most } => Node::Repeat { operand: pop(), least, most },
        };
        operands.push(regex.add(node));
        source.ranges.push(range);
    }
    (regex, source)
}

/// Each reading is a fix, and a second one if `all` has other doubts of the same kind.
fn warning(doubt: &Doubt, all: &[Doubt]) -> Diagnostic {
    let code = if doubt.is_plus { Code::AmbiguousPlus } else { Code::SyntaxError };
    let mut diagnostic =
        Diagnostic::new(code, doubt.range, doubt.message).with_severity(Severity::Warning);
    let alike: Vec<_> = all.iter().filter(|it| it.message == doubt.message).collect();
    for (index, Meaning { title, .. }) in doubt.readings.iter().enumerate() {
        let edit = |doubt: &Doubt| TextEdit::replace(doubt.range, &doubt.readings[index].text);
        diagnostic = diagnostic.with_fix(*title, [edit(doubt)]);
        if alike.len() > 1 {
            let title = format!("{title}, and the others in this expression");
            diagnostic = diagnostic.with_fix(title, alike.iter().copied().map(edit));
        }
    }
    diagnostic
}

/// The text that reads back as `regex`.
pub fn text(regex: &Regex) -> String {
    regex.print(|node| match node {
        Node::Symbol(name) => spell_symbol(name),
        Node::Class(ranges) => spell_class(ranges),
        _ => String::new(),
    })
}
