//! Railroad diagrams of rules. Recursion at one end of a rule is drawn as a loop.

use grammar_analysis::{NonterminalId, Symbol};
use model::grammar::operators::OperatorKind::{self, *};
use model::wording::code;

use super::ShownGrammar;
use crate::ReportError;
use crate::page::graph::Shape;
use crate::page::tracks::{self, Track};
use crate::page::{Cell, Tone, View};
use crate::sheet::{Filled, Sheet};

/// A grammar with more shows one rule at a time.
const MOST_RULES: usize = 10;
const MOST_RULES_IN_PICTURE: usize = 4;
/// Invented rules are drawn in place, nested up to this depth.
const DEEPEST: usize = 20;

pub(super) fn show(shown: ShownGrammar, sheet: &mut Sheet) -> Filled {
    let spelling = shown.spelling;
    let mut rules = shown.rules().collect::<Vec<_>>();
    let is_one =
        if sheet.is_whole() { sheet.input("rule").is_some() } else { rules.len() > MOST_RULES };
    if is_one {
        let wanted = sheet.field("rule", "Rule", "The one at the cursor").trim();
        let named = |test: fn(&str, &str) -> bool| {
            rules.iter().copied().find(|&it| test(spelling.name(it), wanted))
        };
        let rule = match wanted {
            "" => current_rule(shown, sheet),
            _ => named(|name, wanted| name == wanted)
                .or_else(|| named(|name, wanted| name.contains(wanted))),
        };
        let missing = || ReportError::Usage(format!("There is no rule {}.", code(wanted)));
        rules = vec![rule.ok_or_else(missing)?];
    }
    draw(Railroad { shown, is_one }, &rules, sheet);
    Ok(())
}

/// For the overview, which has less room and no field for a rule.
pub(super) fn picture(shown: ShownGrammar, sheet: &mut Sheet) {
    let mut rules: Vec<_> = shown.rules().collect();
    if rules.len() > MOST_RULES_IN_PICTURE {
        rules = Vec::from_iter(current_rule(shown, sheet));
    }
    draw(Railroad { shown, is_one: false }, &rules, sheet);
}

/// The one at the cursor, or else the start.
fn current_rule(shown: ShownGrammar, sheet: &Sheet) -> Option<NonterminalId> {
    let grammar = shown.spelling.grammar;
    let alternative = shown.alternative_at_cursor(sheet);
    let at_cursor = alternative.map(|it| shown.def.model(shown.db).owner(grammar[it].lhs));
    at_cursor.filter(|&it| !shown.is_invented(it)).or(grammar.start_symbols().next())
}

fn draw(railroad: Railroad, rules: &[NonterminalId], sheet: &mut Sheet) {
    let shown = railroad.shown;
    let drawn = rules.iter().map(|&rule| {
        let title = Cell::from(shown.spelling.name(rule)).at(shown.home(rule)).toned(Tone::Accent);
        (title, railroad.rule(rule, 0))
    });
    sheet.add("", View::Graph(tracks::draw(drawn)));
}

#[derive(Clone, Copy)]
struct Railroad<'db> {
    shown: ShownGrammar<'db>,
    is_one: bool,
}

impl<'db> Railroad<'db> {
    fn rule(self, rule: NonterminalId, depth: usize) -> Track {
        let grammar = self.shown.spelling.grammar;
        let own = Symbol::from(rule);
        let bodies: Vec<_> =
            grammar.alternatives(rule).iter().map(|&it| &grammar[it].rhs[..]).collect();
        let (recursive, bases): (Vec<&[Symbol]>, Vec<_>) =
            bodies.iter().partition(|it| it.first() == Some(&own) || it.last() == Some(&own));
        let repeated = |strip: for<'a> fn(&'a [Symbol], &[Symbol]) -> Option<&'a [Symbol]>| {
            let rests = recursive
                .iter()
                .map(|it| strip(it, &[own]).filter(|it| !it.is_empty() && !it.contains(&own)));
            rests.collect::<Option<Vec<_>>>().filter(|it| !it.is_empty() && !bases.is_empty())
        };
        let choice = |bodies: &[&[Symbol]]| {
            Track::choice(bodies.iter().map(|it| self.sequence(it, depth)).collect())
        };
        let after_own = repeated(|it, own| it.strip_prefix(own));
        let before_own = repeated(|it, own| it.strip_suffix(own));
        let is_left = after_own.is_some();
        let Some(rests) = after_own.or(before_own) else { return choice(&bodies) };
        let separators = rests
            .iter()
            .map(|it| if is_left { it.strip_suffix(bases[0]) } else { it.strip_prefix(bases[0]) });
        let has_one_base = bases.len() == 1 && !bases[0].is_empty();
        match separators.collect::<Option<Vec<_>>>().filter(|_| has_one_base) {
            Some(separators) => Track::Loop(Box::new([choice(&bases), choice(&separators)])),
            None => {
                let once = Track::Loop(Box::new([choice(&rests), Track::Sequence(Vec::new())]));
                let any = Track::Choice(vec![Track::Sequence(Vec::new()), once]);
                Track::Sequence(if is_left {
                    vec![choice(&bases), any]
                } else {
                    vec![any, choice(&bases)]
                })
            }
        }
    }

    fn sequence(self, symbols: &[Symbol], depth: usize) -> Track {
        let model = self.shown.def.model(self.shown.db);
        let mut parts = Vec::new();
        let mut settled = 0;
        for (at, &symbol) in symbols.iter().enumerate() {
            // `item (',' item)*` is one loop, with the comma on the way back.
            let round = self.round(symbol).filter(|_| depth < DEEPEST).unwrap_or_default();
            let pairs = symbols[settled..at].iter().rev().zip(round.iter().rev());
            let shared = pairs.take_while(|(a, b)| model.look(**a) == model.look(**b)).count();
            if shared == 0 {
                parts.push(self.symbol(symbol, depth));
                continue;
            }
            let item = Track::Sequence(parts.split_off(parts.len() - shared));
            let separator = self.sequence(&round[..round.len() - shared], depth + 1);
            parts.push(Track::Loop(Box::new([item, separator])));
            settled = at + 1;
        }
        Track::Sequence(parts)
    }

    fn symbol(self, symbol: Symbol, depth: usize) -> Track {
        let name = self.shown.spelling.name(symbol);
        match (symbol, self.kind(symbol)) {
            (Symbol::Terminal(_), _) | (_, Some(Class)) => Track::Stop(name.into(), Shape::Pill),
            (_, Some(Exception)) => Track::Stop(name.into(), Shape::Box),
            (Symbol::Nonterminal(it), _) if self.shown.is_invented(it) && depth < DEEPEST => {
                self.rule(it, depth + 1)
            }
            (Symbol::Nonterminal(it), _) => {
                let cell = Cell::from(name).at(self.shown.home(it));
                Track::Stop(if self.is_one { cell.setting("rule", name) } else { cell }, Shape::Box)
            }
        }
    }

    fn kind(self, symbol: Symbol) -> Option<OperatorKind> {
        Some(self.shown.def.model(self.shown.db).operator(symbol)?.kind)
    }

    /// What a repetition of EBNF repeats, if that is no choice.
    fn round(self, symbol: Symbol) -> Option<&'db [Symbol]> {
        let grammar = self.shown.spelling.grammar;
        let kind = self.kind(symbol)?;
        let rule = symbol.nonterminal()?;
        let (ZeroOrMore | More, &[round, _]) = (kind, grammar.alternatives(rule)) else {
            return None;
        };
        let (_, round) = grammar[round].rhs.split_last()?;
        match round {
            &[Symbol::Nonterminal(it)]
                if kind == ZeroOrMore && self.kind(it.into()) == Some(Group) =>
            {
                let &[only] = grammar.alternatives(it) else { return Some(round) };
                Some(&grammar[only].rhs)
            }
            _ => Some(round),
        }
    }
}
