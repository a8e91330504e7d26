//! Lowers `bpa` and `bpp` blocks. A factor that is no variable gets an auxiliary one, so that every
//! summand is at most one action and then a product of variables.

use automata::LetterId;
use automata::process::{Composition, Equations, Summand, VariableId};
use grammar_syntax::{SyntaxKind, TextRange, Token};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::name;
use crate::diagnostic::{Code, Diagnostic};
use crate::kinds::process::checks::{self, Exposure};
use crate::kinds::process::{Rules, SystemModel, SystemSource, print};
use crate::machines::Lowered;
use crate::numbering::Numbering;
use crate::outline::{Heading, Mention, NameKind, Outline};

struct Lowering<'a> {
    equations: Equations,
    variables: FxHashMap<&'a str, VariableId>,
    auxiliaries: FxHashMap<Vec<Summand>, VariableId>,
    actions: Numbering,
    mentions: Vec<Mention>,
    /// The variable whose equation is being read.
    owner: Option<VariableId>,
    exposures: Vec<Exposure>,
    problems: Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
enum Factor {
    Action(LetterId),
    Variable(VariableId),
}

pub(crate) fn lower(
    lines: &[Vec<Token>],
    composition: Composition,
    heading: Heading,
    problems: &mut Vec<Diagnostic>,
) -> Lowered<SystemModel, SystemSource> {
    let mut lowering = Lowering {
        equations: Equations {
            composition,
            actions: Default::default(),
            variables: Default::default(),
        },
        variables: FxHashMap::default(),
        auxiliaries: FxHashMap::default(),
        actions: Numbering::default(),
        mentions: Vec::new(),
        owner: None,
        exposures: Vec::new(),
        problems: Vec::new(),
    };
    // Variables with an equation get the first numbers, and may be used above that equation.
    for line in lines {
        if line[0].kind == SyntaxKind::Word {
            lowering.declare(line[0].text);
        }
    }
    let defined = lowering.equations.variables.len();
    let start = lines.iter().filter_map(|line| lowering.line(line)).last();
    let start = start.unwrap_or_else(|| Vec::from_iter((defined > 0).then_some(0)));
    let Lowering { equations, mentions, exposures, problems: mut own, .. } = lowering;
    let outline = Outline { heading, mentions, keywords: "start" };
    checks::names(lines, &equations, defined, &outline, &mut own);
    checks::unguarded(&equations, &exposures, &mut own);
    problems.append(&mut own);
    let model = SystemModel { rules: Rules::Algebra(equations), start }.into();
    Lowered { model, outline, source: SystemSource::default() }
}

/// Splits at the separators that stand outside all parentheses.
fn split<'t, 'a>(
    tokens: &'t [Token<'a>],
    separates: impl Fn(&Token) -> bool,
) -> impl Iterator<Item = &'t [Token<'a>]> {
    let mut depth = 0;
    tokens.split(move |token| {
        depth += nesting(token);
        depth == 0 && separates(token)
    })
}

fn nesting(token: &Token) -> i32 {
    i32::from(token.text == "(") - i32::from(token.text == ")")
}

fn extent(tokens: &[Token]) -> TextRange {
    tokens.iter().map(|it| it.range).reduce(TextRange::cover).unwrap_or_default()
}

impl<'a> Lowering<'a> {
    fn declare(&mut self, name: &'a str) -> VariableId {
        *self.variables.entry(name).or_insert_with(|| self.equations.add_variable(name, false))
    }

    fn variable(&mut self, token: Token<'a>, defines: bool) -> VariableId {
        let variable = self.declare(token.text);
        let number = variable.index();
        let name = token.text.into();
        self.mentions.push(Mention {
            kind: NameKind::Rule,
            number,
            name,
            range: token.range,
            defines,
        });
        variable
    }

    fn action(&mut self, token: Token) -> LetterId {
        let mention = self.actions.mention(NameKind::Token, name(token), token.range, false);
        let action = LetterId::new(mention.number);
        // The names of auxiliary variables spell actions, so the model needs each one at once.
        if mention.number == self.equations.actions.len() {
            self.equations.actions.push(mention.name.clone());
        }
        self.mentions.push(mention);
        action
    }

    /// Returns the start, if the line declares one.
    fn line(&mut self, line: &[Token<'a>]) -> Option<Vec<usize>> {
        if line[0].kind == SyntaxKind::Keyword {
            let words = line.iter().filter(|it| it.kind == SyntaxKind::Word);
            return Some(words.map(|&it| self.variable(it, false).index()).collect());
        }
        let is_continued = line[0].kind == SyntaxKind::Bar;
        if !is_continued {
            self.owner = Some(self.variable(line[0], true));
        }
        let summands = match line.iter().position(|it| it.kind == SyntaxKind::Arrow) {
            Some(arrow) => self.transition(&line[1..arrow], &line[arrow + 1..]),
            None => self.sum(&line[if is_continued { 1 } else { 2 }..], true),
        };
        match self.owner {
            Some(owner) => self.equations.variables[owner].summands.extend(summands),
            None => self.error(line[0].range, "This `+` has no equation to continue."),
        }
        None
    }

    fn error(&mut self, range: TextRange, message: &str) {
        self.problems.push(Diagnostic::new(Code::SyntaxError, range, message));
    }

    fn transition(&mut self, actions: &[Token<'a>], targets: &[Token<'a>]) -> Vec<Summand> {
        let is_comma = |it: &Token| it.kind == SyntaxKind::Comma;
        let actions: Vec<_> =
            actions.iter().filter(|it| !is_comma(it)).map(|&it| self.action(it)).collect();
        let products: Vec<_> = split(targets, is_comma).map(|it| self.group(it, false)).collect();
        let summands = actions.iter().flat_map(|&action| {
            products.iter().map(move |it| Summand { action: Some(action), product: it.clone() })
        });
        summands.collect()
    }

    /// `is_exposed` says that no action stands before it.
    fn sum(&mut self, tokens: &[Token<'a>], is_exposed: bool) -> Vec<Summand> {
        let mut summands = Vec::new();
        let is_deadlock = |summand: &[Token]| matches!(summand, [Token { text: "∅", .. }]);
        for written in split(tokens, |it| it.text == "+").filter(|it| !is_deadlock(it)) {
            match self.summand(written, is_exposed) {
                Summand { action: None, product } if product.is_empty() => self.error(
                    extent(written),
                    "A process ends only by an action, so ε cannot be a summand. Write `a X + a` for `a (X + ε)`.",
                ),
                summand => summands.push(summand),
            }
        }
        summands
    }

    fn summand(&mut self, tokens: &[Token<'a>], is_exposed: bool) -> Summand {
        let earlier = self.exposures.len();
        let parts = split(tokens, |it| it.kind == SyntaxKind::Bar);
        let mut parts: Vec<_> = parts.map(|it| self.chain(it, is_exposed)).collect();
        if parts.len() == 1 {
            return parts.remove(0);
        }
        if parts[0].action.is_some()
            && parts[1..].iter().all(|it| it.action.is_none())
            && nesting(&tokens[0]) == 0
        {
            let after_action = &tokens[1 + usize::from([".", "·"].contains(&tokens[1].text))..];
            let meant =
                Some(extent(after_action)).filter(|_| after_action[0].kind != SyntaxKind::Bar);
            self.exposures[earlier..].iter_mut().for_each(|it| it.meant_as_group = meant);
        }
        Summand {
            action: None,
            product: parts.into_iter().flat_map(|it| self.product(it)).collect(),
        }
    }

    /// The inside of parentheses, or the target of a transition.
    fn group(&mut self, tokens: &[Token<'a>], is_exposed: bool) -> Vec<VariableId> {
        if split(tokens, |it| it.text == "+").count() == 1 {
            let only = self.summand(tokens, is_exposed);
            return self.product(only);
        }
        let summands = self.sum(tokens, is_exposed);
        vec![self.auxiliary(summands)]
    }

    /// Factors side by side. In BPP an action is a prefix to all that follows it.
    fn chain(&mut self, tokens: &[Token<'a>], is_exposed: bool) -> Summand {
        let factors = self.factors(tokens, is_exposed);
        self.summand_of(factors)
    }

    fn factors(&mut self, mut tokens: &[Token<'a>], mut is_exposed: bool) -> Vec<Factor> {
        let is_parallel = self.equations.composition == Composition::Parallel;
        let mut factors = Vec::new();
        while let Some(&token) = tokens.first() {
            // One token, or a pair of parentheses with all that they hold.
            let length = split(tokens, |_| true).next().map_or(0, <[_]>::len) + 1;
            let is_variable = self.variables.contains_key(token.text)
                || token.text.starts_with(char::is_uppercase);
            match token.kind {
                _ if length > 1 => {
                    let product = self.group(&tokens[1..length - 1], is_exposed);
                    factors.extend(product.into_iter().map(Factor::Variable));
                }
                SyntaxKind::Word if token.text == "∅" => {
                    factors.push(Factor::Variable(self.auxiliary(Vec::new())))
                }
                SyntaxKind::Word if is_variable => {
                    let variable = self.variable(token, false);
                    let exposure = |owner| Exposure {
                        owner,
                        variable,
                        range: token.range,
                        meant_as_group: None,
                    };
                    self.exposures.extend(self.owner.filter(|_| is_exposed).map(exposure));
                    factors.push(Factor::Variable(variable));
                }
                SyntaxKind::Word | SyntaxKind::Quoted => {
                    factors.push(Factor::Action(self.action(token)))
                }
                _ => {}
            }
            is_exposed &=
                factors.last().is_none_or(|it| is_parallel && matches!(it, Factor::Variable(_)));
            tokens = &tokens[length..];
        }
        factors
    }

    /// Only a leading action stays one. Each later action becomes an auxiliary variable.
    fn summand_of(&mut self, factors: Vec<Factor>) -> Summand {
        let is_parallel = self.equations.composition == Composition::Parallel;
        let mut first = None;
        let mut reversed = Vec::new();
        for (at, factor) in factors.into_iter().enumerate().rev() {
            let variable = match factor {
                Factor::Variable(variable) => variable,
                Factor::Action(action) if at == 0 => {
                    first = Some(action);
                    break;
                }
                Factor::Action(action) => {
                    let product =
                        if is_parallel { reversed.drain(..).rev().collect() } else { Vec::new() };
                    self.auxiliary(vec![Summand { action: Some(action), product }])
                }
            };
            reversed.push(variable);
        }
        reversed.reverse();
        Summand { action: first, product: reversed }
    }

    fn product(&mut self, summand: Summand) -> Vec<VariableId> {
        if summand.action.is_none() { summand.product } else { vec![self.auxiliary(vec![summand])] }
    }

    fn auxiliary(&mut self, summands: Vec<Summand>) -> VariableId {
        *self.auxiliaries.entry(summands).or_insert_with_key(|summands| {
            let is_taken = |name: &str| self.variables.contains_key(name);
            let name: SmolStr = print::auxiliary_name(&self.equations, summands, &is_taken).into();
            let variable = self.equations.add_variable(name, true);
            self.equations.variables[variable].summands = summands.clone();
            variable
        })
    }
}
