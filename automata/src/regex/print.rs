//! Expressions as text, with the fewest brackets.

use super::{Node, NodeId, Regex};

/// How tightly an operator binds, from the loosest on.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Tightness {
    Union,
    Concat,
    Repeat,
}

/// What is still to be printed.
enum Piece {
    /// A node in a place where anything that binds more loosely needs brackets.
    Node(NodeId, Tightness),
    Sign(String),
}

fn repetition(least: u32, most: Option<u32>) -> String {
    match (least, most) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (0, Some(1)) => "?".into(),
        (_, None) => format!("{{{least},}}"),
        (_, Some(most)) if most == least => format!("{{{least}}}"),
        (_, Some(most)) => format!("{{{least},{most}}}"),
    }
}

impl Regex {
    /// `spell` writes a [`Node::Symbol`] or a [`Node::Class`]. A `+` before an operand gets a blank
    /// after it, so that it cannot be taken for a union.
    pub fn print(&self, spell: impl Fn(&Node) -> String) -> String {
        let Some(root) = self.root() else { return "∅".into() };
        let mut text = String::new();
        let mut follows_plus = false;
        let mut pending = vec![Piece::Node(root, Tightness::Union)];
        while let Some(piece) = pending.pop() {
            let (node, needed) = match piece {
                Piece::Node(node, needed) => (&self.nodes[node], needed),
                Piece::Sign(sign) => {
                    follows_plus = sign == "+";
                    text.push_str(&sign);
                    continue;
                }
            };
            if std::mem::take(&mut follows_plus) {
                text.push(' ');
            }
            let own = match node {
                Node::Union(..) => Tightness::Union,
                Node::Concat(..) => Tightness::Concat,
                _ => Tightness::Repeat,
            };
            if own < needed {
                text.push('(');
                pending.push(Piece::Sign(")".into()));
            }
            let operand = |node| Piece::Node(node, own);
            match *node {
                Node::Nothing => text.push('∅'),
                Node::EmptyWord => text.push('ε'),
                Node::Symbol(_) | Node::Class(_) => {
                    let spelled = spell(node);
                    if text.ends_with('\'') && spelled.starts_with('\'') {
                        text.push(' ');
                    }
                    text.push_str(&spelled);
                }
                Node::Concat(left, right) => pending.extend([operand(right), operand(left)]),
                Node::Union(left, right) => {
                    pending.extend([operand(right), Piece::Sign("|".into()), operand(left)]);
                }
                Node::Repeat { operand: repeated, least, most } => {
                    pending.extend([Piece::Sign(repetition(least, most)), operand(repeated)]);
                }
            }
        }
        text
    }
}
