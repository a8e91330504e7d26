//! Railroad diagrams of rules. Recursion at one end of a rule is drawn as a loop.

use grammar_analysis::{NonterminalId, Symbol};

use super::Subject;
use crate::ReportError;
use crate::wording::code;
use crate::workbench::tracks::{self, Track};
use crate::workbench::{Cell, Shape, Sheet, Tone, View};

/// A grammar with more shows one rule at a time.
const MOST_RULES: usize = 10;
/// Of invented rules within each other, which are drawn in place.
const DEEPEST: usize = 20;

pub(super) fn show(subject: Subject, sheet: &mut Sheet) -> Result<(), ReportError> {
    let (spelling, mut rules) = (subject.spelling, subject.rules().collect::<Vec<_>>());
    let is_one =
        if sheet.is_whole() { sheet.input("rule").is_some() } else { rules.len() > MOST_RULES };
    if is_one {
        let wanted = sheet.field("rule", "Rule", "The one at the cursor").trim();
        let at_cursor = subject.alternative_at_cursor(sheet).map(|it| spelling.grammar[it].lhs);
        let named = |test: fn(&str, &str) -> bool| {
            rules.iter().copied().find(|&it| test(spelling.name(it), wanted))
        };
        let rule = match wanted {
            "" => at_cursor
                .filter(|it| rules.contains(it))
                .or(spelling.grammar.start_symbols().next()),
            _ => named(|name, wanted| name == wanted)
                .or_else(|| named(|name, wanted| name.contains(wanted))),
        };
        rules =
            vec![rule.ok_or_else(|| {
                ReportError::Usage(format!("There is no rule {}.", code(wanted)))
            })?];
    }
    let drawn = rules.iter().map(|&rule| {
        let title = Cell::from(spelling.name(rule)).at(subject.home(rule)).toned(Tone::Accent);
        (title, Railroad { subject, is_one }.rule(rule, 0))
    });
    sheet.add("", View::Graph(tracks::draw(drawn)));
    Ok(())
}

#[derive(Clone, Copy)]
struct Railroad<'db> {
    subject: Subject<'db>,
    is_one: bool,
}

impl Railroad<'_> {
    fn rule(self, rule: NonterminalId, depth: usize) -> Track {
        let (grammar, own) = (self.subject.spelling.grammar, Symbol::from(rule));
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
        let (rests, is_left) = match (
            repeated(|it, own| it.strip_prefix(own)),
            repeated(|it, own| it.strip_suffix(own)),
        ) {
            (Some(rests), _) => (rests, true),
            (_, Some(rests)) => (rests, false),
            _ => return choice(&bodies),
        };
        let separators = rests
            .iter()
            .map(|it| if is_left { it.strip_suffix(bases[0]) } else { it.strip_prefix(bases[0]) });
        match separators
            .collect::<Option<Vec<_>>>()
            .filter(|_| bases.len() == 1 && !bases[0].is_empty())
        {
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
        let parts = symbols.iter().map(|&symbol| {
            let cell = Cell::from(self.subject.spelling.name(symbol));
            match symbol {
                Symbol::Terminal(_) => Track::Stop(cell, Shape::Pill),
                Symbol::Nonterminal(it) if self.subject.is_invented(it) && depth < DEEPEST => {
                    self.rule(it, depth + 1)
                }
                Symbol::Nonterminal(it) => {
                    let cell = cell.at(self.subject.home(it));
                    Track::Stop(
                        if self.is_one {
                            cell.setting("rule", self.subject.spelling.name(it))
                        } else {
                            cell
                        },
                        Shape::Box,
                    )
                }
            }
        });
        Track::Sequence(parts.collect())
    }
}
