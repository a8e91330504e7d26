//! Tells from a text which notation it is in.

use std::collections::HashSet;

use super::lexer::{begins_operand, ends_operand, is_postfix, lex};
use super::{bare, scan};
use crate::SyntaxKind::{self, *};
use crate::builder::Lexeme;
use crate::notation::{Notation, Reading};
use crate::{is_blank, line_end, prefix_length};

/// What the lines of a text begin with.
pub(super) struct Heads<'a> {
    /// The arrow that most rules have.
    pub arrow: &'static str,
    names: Vec<&'a str>,
    declared: Option<Notation>,
}

impl<'a> Heads<'a> {
    pub fn of(text: &'a str) -> Self {
        let mut rest = text;
        let mut found = Vec::new();
        let mut declared = None;
        while !rest.is_empty() {
            rest = rest.trim_start_matches(is_blank);
            if scan::opens_block_comment(rest) {
                rest = &rest[scan::block_comment(rest).unwrap_or(rest.len())..];
                continue;
            }
            found.extend(scan::head(
                rest[scan::label(rest).unwrap_or(0)..].trim_start_matches(is_blank),
            ));
            let (line, after) = rest.split_at(line_end(rest, 0));
            let named = line.strip_prefix("%notation").and_then(|it| it.split_whitespace().next());
            declared = declared.or(named.and_then(|it| it.parse().ok()));
            rest = after;
        }
        // The other arrows also occur as terminals and in prose.
        let weight = |arrow: &&str| {
            let count = found.iter().filter(|head| head.arrow == *arrow).count();
            count * if arrow.starts_with("::") { 8 } else { 1 + usize::from(*arrow != ":") }
        };
        let arrow = scan::ARROWS.into_iter().rev().max_by_key(weight).filter(|it| weight(it) > 0);
        let arrow = arrow.unwrap_or(if text.contains("::=") { "::=" } else { "=" });
        let names =
            found.into_iter().filter(|head| head.arrow == arrow).map(|head| head.name).collect();
        Heads { arrow, names, declared }
    }

    fn are_angled(&self) -> bool {
        2 * self.names.iter().filter(|it| scan::angled(it).is_some()).count() > self.names.len()
    }
}

/// The notation that a `%notation` line names, or else `chosen`, or else the one that fits best.
pub(super) fn detect(text: &str, heads: &Heads, chosen: Option<Notation>) -> Reading {
    let named = heads.declared.or(chosen);
    let bare = || heads.are_angled().then(|| among_bnf(text, heads)).flatten();
    let notation = named.or_else(bare).unwrap_or_else(|| among_ebnf(text, heads));
    Reading { notation, is_detected: named.is_none() }
}

/// For a text whose name tells nothing: whether the native notation would misread it.
pub fn is_ebnf(text: &str) -> bool {
    let heads = Heads::of(text);
    if heads.names.is_empty() || !["=", "::="].contains(&heads.arrow) {
        return false;
    }
    let is_keyword = |name: &&str| ["let ", "regex ", "mso "].iter().any(|it| name.starts_with(it));
    let lexemes = lex(text, Notation::Wirth, heads.arrow).lexemes;
    let count = |kind| lexemes.iter().filter(|it| it.kind == kind).count();
    let has_postfix = (0..lexemes.len()).any(|at| {
        matches!(lexemes[at].kind, Word | Angled | Quoted | Closer | Characters)
            && bare::has_postfix(text, &lexemes, at)
    });
    let has_signs = has_postfix && heads.arrow == "::=" || count(Semicolon) >= heads.names.len();
    heads.declared.is_some() || has_signs && count(Text) == 0 && !heads.names.iter().any(is_keyword)
}

/// Each rule's name and right side.
fn rules(lexemes: &[Lexeme]) -> impl Iterator<Item = (Lexeme, &[Lexeme])> {
    let is_head = |&at: &usize| lexemes[at - 1].kind == Angled && lexemes[at].kind == Arrow;
    let arrows: Vec<_> = (1..lexemes.len()).filter(is_head).collect();
    (0..arrows.len()).map(move |at| {
        let end = arrows.get(at + 1).map_or(lexemes.len(), |next| next - 1);
        (lexemes[arrows[at] - 1], &lexemes[arrows[at] + 1..end])
    })
}

/// `None` for EBNF whose names are in angle brackets.
fn among_bnf(text: &str, heads: &Heads) -> Option<Notation> {
    let lexemes = lex(text, Notation::Bnf, heads.arrow).lexemes;
    let bodies = || rules(&lexemes).map(|(_, body)| body);
    let all = || bodies().flatten();
    let is_one_of = |lexeme: &Lexeme, signs: &[&str]| signs.contains(&&text[lexeme.range]);
    let is_ended = bodies().all(|it| it.last().is_some_and(|it| is_one_of(it, &[";", "."])));
    let quotes_signs = all().any(|it| it.kind == Quoted)
        && all().filter(|it| it.kind == Word).all(|it| {
            scan::name(&text[it.range]) > 0
                || text[it.range].starts_with(['#', '^'])
                || is_one_of(it, &["-", ".."])
                || is_ended && is_one_of(it, &[";", ".", ",", "*;", "+;", "?;"])
        });
    let repeats_by_dots = |[operand, next]: &[Lexeme; 2]| {
        matches!(operand.kind, Angled | Closer) && next.kind == Ellipsis
    };
    if lexemes.array_windows().any(repeats_by_dots) {
        return Some(Notation::Sql);
    }
    if quotes_signs && (is_ended || all().any(|it| it.kind == Opener)) {
        return None;
    }
    let mut has_brackets = false;
    let mut has_choice = false;
    for body in bodies() {
        for pair in bare::pairs(text, body) {
            let is_in_doubt = !bare::has_postfix(text, body, pair.closer);
            has_brackets |= is_in_doubt && !is_one_of(&body[pair.opener], &["("]);
            has_choice |= is_in_doubt && pair.has_choice;
        }
    }
    // Without operators, a list takes a rule that uses itself at one end.
    let has_list_rule = rules(&lexemes).any(|(name, body)| {
        let is_own = |it: Option<&Lexeme>| it.is_some_and(|it| text[it.range] == text[name.range]);
        body.split(|it| it.kind == Bar).any(|it| is_own(it.first()) || is_own(it.last()))
    });
    let is_extended = has_choice || has_brackets && !has_list_rule;
    Some(if is_extended { Notation::ExtendedBnf } else { Notation::Bnf })
}

fn among_ebnf(text: &str, heads: &Heads) -> Notation {
    let lexemes = lex(text, Notation::Wirth, heads.arrow).lexemes;
    let count = |test: &dyn Fn(&Lexeme, &Lexeme) -> bool| {
        lexemes.array_windows().filter(|[left, right]| test(left, right)).count()
    };
    let is = |lexeme: &Lexeme, kind: SyntaxKind, sign: &str| {
        lexeme.kind == kind && &text[lexeme.range] == sign
    };
    let are_neighbours = |left: &Lexeme, right: &Lexeme| {
        ends_operand(text, left) && begins_operand(right.kind) && !is(left, Operator, "*")
    };
    let commas = count(&|left, right| ends_operand(text, left) && right.kind == Comma);
    let neighbours = count(&are_neighbours);
    let phrases = count(&|left, right| left.kind == Word && right.kind == Word);
    let semicolons = count(&|_, right| is(right, Semicolon, ";"));
    let has_long_names =
        heads.names.iter().any(|it| it.contains(' ') && scan::angled(it).is_none());
    if commas > neighbours - phrases
        || heads.arrow == "=" && semicolons > 0 && neighbours == 0
        || has_long_names && neighbours == phrases
    {
        return Notation::Iso;
    }
    let names: HashSet<_> = heads.names.iter().copied().collect();
    let is_symbol = |lexeme: &Lexeme| {
        let written = &text[lexeme.range];
        let capitals = prefix_length(written, |it| it.is_ascii_uppercase() || it == '_');
        matches!(lexeme.kind, Quoted | Angled | Opener)
            || names.contains(written)
            || capitals == written.len() && capitals > 2
            || text[..lexeme.range.start().into()].ends_with(' ')
    };
    let for_wirth =
        count(&|left, right| is(left, Opener, "{") || is(left, Opener, "[") && is_symbol(right));
    let for_w3c = count(&|_, right| right.kind == Characters || is_postfix(text, right));
    match for_w3c + usize::from(heads.arrow != "=") > for_wirth + usize::from(for_wirth > 0) {
        true => Notation::W3c,
        false => Notation::Wirth,
    }
}
