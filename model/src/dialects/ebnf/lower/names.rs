//! The rules of a file by their names: which one is the start, and which are sets of characters.

use std::borrow::Cow;

use grammar_analysis::graph::Edges;
use grammar_syntax::SyntaxKind::*;
use grammar_syntax::ebnf::{character, characters};
use grammar_syntax::{Element, Node, SyntaxKind, Token, ast};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::grammar::characters::Characters;
use crate::unicode::normal;

/// For following names and brackets in search of a set of characters.
const DEEPEST_SET: usize = 64;
/// A search for the start symbol takes a pass over the grammar for each.
const MOST_CANDIDATES: usize = 200;

pub struct RulesByName<'a> {
    by_name: IndexMap<Cow<'a, str>, Vec<ast::Rule<'a>>, FxBuildHasher>,
    /// What [`RulesByName::characters`] has found for each index into `by_name`.
    sets: FxHashMap<usize, Option<Characters>>,
}

pub(crate) fn is_name(kind: SyntaxKind) -> bool {
    matches!(kind, Word | Angled)
}

/// The blanks inside a name count as one.
pub(crate) fn name_of(token: Token<'_>) -> Cow<'_, str> {
    let has_odd_blanks = token.text.contains(|it: char| it.is_whitespace() && it != ' ')
        || token.text.contains("  ");
    if !has_odd_blanks {
        return normal(token.text);
    }
    let words: Vec<_> = token.text.split_whitespace().collect();
    normal(&words.join(" ")).into_owned().into()
}

/// The children of `node` that are not signs.
pub(crate) fn operands(node: Node<'_>) -> impl Iterator<Item = Element<'_>> {
    let is_sign =
        |kind| matches!(kind, Opener | Closer | Operator | Ellipsis | Comma | Bar | Error);
    node.elements().filter(move |it| !is_sign(it.kind()))
}

fn sole(alternative: Node<'_>) -> Option<Element<'_>> {
    let mut elements = alternative.elements();
    elements.next().filter(|_| elements.next().is_none())
}

/// What the dots in `"a" | … | "z"` stand for, if the alternative at `at` is such dots.
pub(crate) fn elided(alternatives: &[Node], at: usize) -> Option<Characters> {
    let token = |at: usize| match sole(*alternatives.get(at)?)? {
        Element::Token(token) => Some(token),
        Element::Node(_) => None,
    };
    token(at).filter(|it| it.kind == Ellipsis)?;
    let low = character(token(at.checked_sub(1)?)?)?;
    let high = character(token(at + 1)?)?;
    (low + 1 < high).then(|| Characters::between(low + 1, high - 1))
}

/// Of a class or a range. The error is a sentence.
pub(crate) fn listed(element: Element) -> Result<Characters, std::string::String> {
    let set = match element {
        Element::Token(token) => {
            let (ranges, is_negated) = characters(token.text)?;
            let set: Characters = ranges.into_iter().map(|it| *it.start()..it.end() + 1).collect();
            if is_negated { set.complement() } else { set }
        }
        Element::Node(range) => {
            match range.tokens().filter_map(character).collect::<Vec<_>>()[..] {
                [low, high] if low <= high => Characters::between(low, high),
                _ => return Err("This range runs backwards.".to_owned()),
            }
        }
    };
    if set.count() == 0 { Err("This class holds no character.".to_owned()) } else { Ok(set) }
}

impl<'a> RulesByName<'a> {
    pub fn new(root: Node<'a>) -> Self {
        let mut by_name = IndexMap::<_, Vec<_>, _>::default();
        for rule in root.rules() {
            if let Some(name) = rule.name() {
                by_name.entry(name_of(name)).or_default().push(rule);
            }
        }
        RulesByName { by_name, sets: FxHashMap::default() }
    }

    fn place(&self, token: Token) -> Option<usize> {
        self.by_name.get_index_of(&*name_of(token)).filter(|_| is_name(token.kind))
    }

    pub fn defines(&self, token: Token) -> bool {
        self.place(token).is_some()
    }

    /// Many specifications begin with their letters and digits. This is the rule that no other uses
    /// and that reaches the most, if that is far more than the first rule does.
    pub fn better_start(&self) -> Option<Token<'a>> {
        let mut edges = Edges::default();
        let mut is_used = vec![false; self.by_name.len()];
        for (user, rules) in self.by_name.values().enumerate() {
            for rule in rules {
                rule.for_each_token(&mut |token| {
                    if let Some(used) = self.place(token).filter(|&it| it != user) {
                        edges.add(user, used);
                        is_used[used] = true;
                    }
                });
            }
        }
        let graph = edges.into_graph(is_used.len());
        let reach = |rule| graph.reachable(rule).into_iter().filter(|&it| it).count();
        let first = self.by_name.first().map(|_| reach(0)).filter(|it| 3 * it < is_used.len())?;
        let roots = (0..is_used.len()).rev().filter(|&it| !is_used[it]).take(MOST_CANDIDATES);
        let (most, best) = roots.map(|it| (reach(it), it)).max_by_key(|&(reached, _)| reached)?;
        self.by_name[best][0].name().filter(|_| most >= 8 && most > 3 * first)
    }

    /// `None` unless every word of `element` is one character.
    pub fn characters(&mut self, element: Element<'a>, depth: usize) -> Option<Characters> {
        match element {
            _ if depth > DEEPEST_SET => None,
            _ if matches!(element.kind(), SyntaxKind::Characters | Between) => listed(element).ok(),
            Element::Token(token) => {
                let Some(place) = self.place(token) else {
                    return character(token).map(|it| Characters::between(it, it));
                };
                // While it is worked out, a rule that uses itself is no set.
                if !self.sets.contains_key(&place) {
                    self.sets.insert(place, None);
                    let alternatives = self.by_name[place].iter().flat_map(|it| it.alternatives());
                    let alternatives: Vec<_> = alternatives.map(|it| it.node).collect();
                    let set = self.choice(&alternatives, depth);
                    self.sets.insert(place, set);
                }
                self.sets[&place].clone()
            }
            Element::Node(node) if node.kind() == Group => {
                self.choice(&node.nodes().collect::<Vec<_>>(), depth)
            }
            Element::Node(node) if node.kind() == Exception => {
                let mut sets = operands(node).map(|it| self.characters(it, depth + 1));
                let whole = sets.next()??;
                sets.try_fold(whole, |left, set| Some(left.without(&set?)))
            }
            Element::Node(_) => None,
        }
    }

    fn choice(&mut self, alternatives: &[Node<'a>], depth: usize) -> Option<Characters> {
        let mut ranges = Vec::new();
        for (at, &alternative) in alternatives.iter().enumerate() {
            let set =
                elided(alternatives, at).or_else(|| self.characters(sole(alternative)?, depth + 1));
            ranges.extend(set?.ranges());
        }
        Some(ranges.into_iter().collect())
    }
}
