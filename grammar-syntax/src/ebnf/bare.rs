//! In BNF, terminals go unquoted, so a bracket or a star is a terminal unless its place shows that
//! it is an operator.

use super::lexer::{closer_of, is_postfix};
use crate::SyntaxKind::*;
use crate::builder::Lexeme;
use crate::notation::Notation;

/// Two brackets that match, by their places in a right side.
pub(super) struct Pair {
    pub opener: usize,
    pub closer: usize,
    /// A bar stands between them, with a symbol on each side.
    pub has_choice: bool,
}

pub(super) fn pairs(text: &str, body: &[Lexeme]) -> Vec<Pair> {
    let mut open = Vec::<Pair>::new();
    let mut pairs = Vec::new();
    for (at, lexeme) in body.iter().enumerate() {
        let is_beside_bar = |other: Option<&Lexeme>| other.is_none_or(|it| it.kind == Bar);
        match lexeme.kind {
            // `( | ) | [ | ]` lists the brackets themselves.
            Opener if is_beside_bar(body.get(at + 1)) => {}
            Opener => open.push(Pair { opener: at, closer: at, has_choice: false }),
            Bar => {
                if let Some(innermost) = open.last_mut() {
                    innermost.has_choice = true;
                }
            }
            Closer => {
                let matches =
                    |it: &mut Pair| closer_of(&text[body[it.opener].range]) == &text[lexeme.range];
                let pair = open.pop_if(matches).filter(|it| it.opener + 1 < at);
                pairs.extend(pair.map(|pair| Pair { closer: at, ..pair }));
            }
            _ => {}
        }
    }
    pairs
}

/// Whether `*`, `+` or `?` touches the end of the lexeme at `at`.
pub(super) fn has_postfix(text: &str, body: &[Lexeme], at: usize) -> bool {
    body.get(at + 1)
        .is_some_and(|next| is_postfix(text, next) && next.range.start() == body[at].range.end())
}

/// Makes words of the signs in a right side that are not operators.
pub(super) fn settle(text: &str, notation: Notation, body: &mut [Lexeme]) {
    let is_extended = notation != Notation::Bnf;
    let mut is_sign = vec![false; body.len()];
    for Pair { opener, closer, has_choice } in pairs(text, body) {
        let is_round = &text[body[opener].range] == "(";
        let is_operator =
            has_postfix(text, body, closer) || is_extended && (has_choice || !is_round);
        is_sign[opener] = is_operator;
        is_sign[closer] = is_operator;
    }
    for at in 0..body.len() {
        let before = at.checked_sub(1).map(|it| body[it].kind);
        let follows_operand = matches!(before, Some(Angled | Closer | Quoted));
        let stays = match body[at].kind {
            Opener | Closer => is_sign[at],
            Operator => follows_operand && has_postfix(text, body, at - 1),
            Ellipsis if before == Some(Bar) => body.get(at + 1).is_some_and(|it| it.kind == Bar),
            Ellipsis => follows_operand && notation == Notation::Sql,
            Bar => body.len() > 1,
            Arrow => false,
            _ => true,
        };
        if !stays {
            body[at].kind = Word;
        }
    }
}
