//! The precedence that operators usually have.

use grammar_analysis::{Associativity, Precedence, TerminalId};

use crate::grammar::view::GrammarView;

/// From loosest to tightest, as in C and in arithmetic.
const USUAL: &[(Associativity, &str)] = &[
    (Associativity::Left, ", ; comma"),
    (Associativity::Right, "= := += -= *= /= assign"),
    (Associativity::Right, "? : -> => → ⇒ implies"),
    (Associativity::Left, "|| ∨ or"),
    (Associativity::Left, "^^ ⊕ xor"),
    (Associativity::Left, "&& ∧ and"),
    (Associativity::Right, "¬ not"),
    (Associativity::Left, "| ∪"),
    (Associativity::Left, "& ∩"),
    (Associativity::Left, "== != <> eq ne neq"),
    (Associativity::Left, "< > <= >= lt gt le ge"),
    (Associativity::Left, "<< >>"),
    (Associativity::Left, "+ - − plus minus add sub"),
    (Associativity::Left, "* / % × ÷ · times mul mult star div divide slash mod"),
    (Associativity::Right, "^ ** pow power"),
    (Associativity::Right, "! ~ neg uminus"),
    (Associativity::Left, ". ( [ ++ --"),
];

/// The level of `+` and `-` in that list, from 1.
pub(crate) const SUMS: u32 = 13;

/// Tokens that are not in the list bind tightest, each on a level of its own.
pub(crate) fn usual_precedence(view: GrammarView, token: TerminalId) -> Precedence {
    let names = [Some(view.grammar.name(token)), view.source.symbol(token).alias.as_deref()];
    let names: Vec<_> =
        names.into_iter().flatten().map(|it| it.trim_matches(['\'', '"']).to_lowercase()).collect();
    let is_named =
        |sign: &str| names.iter().any(|name| name == sign || name.rsplit('_').next() == Some(sign));
    match USUAL.iter().zip(1..).find(|((_, signs), _)| signs.split(' ').any(is_named)) {
        Some((&(associativity, _), level)) => Precedence { level, associativity },
        None => Precedence {
            level: (USUAL.len() + token.index()) as u32,
            associativity: Associativity::Left,
        },
    }
}
