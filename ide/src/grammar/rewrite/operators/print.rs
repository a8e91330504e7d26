//! Writes an alternative of a draft in EBNF, from the original text wherever there is some.

use grammar_analysis::transform::{Alternative, Draft};
use grammar_analysis::{NonterminalId, ProductionId, Symbol, TerminalId};
use grammar_syntax::TextRange;
use grammar_syntax::notation::DEEPEST_NESTING;
use index_vec::IndexVec;
use model::grammar::operators::OperatorKind::*;
use model::grammar::source_map::{Origin, Part, PartKind};
use model::print::phrase::{Phrase, Style};

use super::arrange::{Operand, Placement, Placements, is_dots, operands};
use crate::grammar::rewrite::Reason;
use crate::grammar::view::GrammarView;

/// How the operators of one draft are written.
pub(crate) struct OperatorPrinter {
    pub placements: Placements,
    style: Style,
    /// Beside operators, a bracket without quotes could be taken for one.
    quotes_signs: bool,
}

impl OperatorPrinter {
    pub fn new(view: GrammarView, placements: Placements, style: Style) -> Self {
        let has_any = view.writes_groups() || placements.iter().any(|&it| it != Placement::Rule);
        OperatorPrinter {
            quotes_signs: has_any && style.notation.has_bare_terminals(),
            placements,
            style,
        }
    }

    /// Also returns the stretches of the original whose comments the text holds.
    pub fn write(
        &self,
        view: GrammarView,
        draft: &Draft,
        names: &IndexVec<NonterminalId, String>,
        alternative: &Alternative,
    ) -> Result<(String, Vec<TextRange>), Reason> {
        let &OperatorPrinter { ref placements, style, quotes_signs } = self;
        let copied = Vec::new();
        let mut writer =
            Writer { view, draft, names, placements, style, quotes_signs, copied, depth: 0 };
        Ok((writer.sequence(alternative.place, &alternative.rhs)?.text, writer.copied))
    }
}

/// A phrase of a sequence, with the gap before it if that is copied from the original.
struct Spaced {
    gap: Option<TextRange>,
    phrase: Phrase,
}

struct Writer<'a> {
    view: GrammarView<'a>,
    draft: &'a Draft<'a>,
    names: &'a IndexVec<NonterminalId, String>,
    placements: &'a Placements,
    style: Style,
    quotes_signs: bool,
    copied: Vec<TextRange>,
    depth: usize,
}

impl Writer<'_> {
    /// Fails if the rule around `place` has a `!!` remark after an alternative.
    fn has_no_remark(&self, place: ProductionId) -> Result<(), Reason> {
        let view = self.view;
        let rule = view.source.rule_of(place);
        let has_remark = |&production: &ProductionId| {
            let end = view.source.alternatives[production].range.end();
            let last = view.source.parts(production).last().map_or(end, |it| it.range.end());
            view.text[TextRange::new(last, end.max(last))].contains("!! ")
        };
        if view.text[rule.range].contains("!! ") && rule.alternatives.iter().any(has_remark) {
            return Err(format!("The prose in {} would lose its place.", view.quoted(rule.lhs)));
        }
        Ok(())
    }

    /// `symbols` stand where those of `place` stood. What both begin or end with keeps its layout.
    fn sequence(&mut self, place: ProductionId, symbols: &[Symbol]) -> Result<Phrase, Reason> {
        self.has_no_remark(place)?;
        let view = self.view;
        let old: Vec<_> =
            view.source.parts(place).iter().filter(|it| it.kind == PartKind::Symbol).collect();
        let is_same = |&(old, new): &(&&Part, &Symbol)| old.symbol == Some(*new);
        let before = old.iter().zip(symbols).take_while(is_same).count();
        let ends = old[before..].iter().rev().zip(symbols[before..].iter().rev());
        let after = symbols.len() - ends.take_while(is_same).count();
        let origin = |at: usize| match at {
            _ if at < before || old.len() == symbols.len() => Some(at),
            _ => (at >= after).then(|| at + old.len() - symbols.len()),
        };
        let mut parts = Vec::<Spaced>::new();
        let mut settled = 0;
        for (at, &symbol) in symbols.iter().enumerate() {
            if let Some(round) = self.repeated(&symbols[settled..at], symbol) {
                parts.truncate(parts.len() + 1 - round.rhs.len());
                let operand = self.sequence(round.place, &round.rhs[..round.rhs.len() - 1])?;
                parts.push(Spaced { gap: None, phrase: self.style.one_or_more(operand) });
                settled = at + 1;
                continue;
            }
            let own = origin(at).map(|it| old[it]).filter(|it| it.symbol == Some(symbol));
            let phrase = match symbol {
                Symbol::Terminal(token) => self.token(token, own.map(|it| it.range))?,
                Symbol::Nonterminal(rule) => self.nonterminal(rule)?,
            };
            let follows = parts.last().is_some_and(|it| !it.phrase.text.is_empty()) && at > settled;
            let neighbours = follows.then(|| origin(at - 1).zip(origin(at))).flatten();
            let gap = neighbours
                .filter(|(left, right)| left + 1 == *right && !phrase.text.is_empty())
                .map(|(left, right)| {
                    TextRange::new(old[left].range.end(), old[right].range.start())
                });
            parts.push(Spaced { gap: gap.filter(|it| !it.is_empty()), phrase });
        }
        self.copied.extend(parts.iter().filter_map(|it| it.gap));
        let parts =
            parts.into_iter().map(|Spaced { gap, phrase }| (gap.map(|it| &view.text[it]), phrase));
        Ok(self.style.spaced(parts.collect()))
    }

    /// If `symbol` is a new repetition of what stands just `before` it, the alternative that
    /// repeats. Then `a a*` can be written as `a+`.
    fn repeated(&self, before: &[Symbol], symbol: Symbol) -> Option<Alternative> {
        let rule = symbol.nonterminal().filter(|&it| self.draft.invention(it).is_some())?;
        let [round, exit] = &self.draft.rules[rule][..] else { return None };
        let operand = round.rhs.strip_suffix(&[symbol]).filter(|it| !it.is_empty())?;
        let last = &before[before.len().checked_sub(operand.len())?..];
        let model = self.view.model;
        let looks =
            |symbols: &[Symbol]| symbols.iter().map(|&it| model.look(it)).collect::<Vec<_>>();
        let has_sign = self.style.notation.has_one_or_more();
        let is_in_place = self.placements[rule] == Placement::InPlace;
        (has_sign && is_in_place && exit.rhs.is_empty() && looks(last) == looks(operand))
            .then(|| round.clone())
    }

    /// `own` is where it stood, if it stays there.
    fn token(&self, token: TerminalId, own: Option<TextRange>) -> Result<Phrase, Reason> {
        let view = self.view;
        let name = self.view.grammar.name(token);
        let written = own.map_or(view.spell(token), |it| &view.text[it]);
        if view.source.symbol(token).origin != Origin::Invented {
            let is_sign = written == name && name.contains(|it| "()[]{}*+?".contains(it));
            let needs_quotes = self.quotes_signs && is_sign && !name.starts_with(['<', '⟨']);
            return Ok(if needs_quotes { self.style.string(name) } else { Phrase::atom(written) });
        }
        if let Some(set) = view.operators().and_then(|it| it.characters_of(token)) {
            return Ok(self.style.class(set));
        }
        let mut parts = view.source.all_parts().iter();
        let prose = parts.find(|it| it.symbol == Some(token.into())).map(|it| &view.text[it.range]);
        // Elsewhere, prose in a comment would be just a comment.
        prose.filter(|it| it.starts_with('?')).map(Phrase::atom).ok_or_else(|| {
            format!("{} is prose, which has to stay where it is.", view.quoted(token))
        })
    }

    fn nonterminal(&mut self, rule: NonterminalId) -> Result<Phrase, Reason> {
        let is_more = self.view.model.operator(rule).is_some_and(|it| it.kind == More);
        match self.placements[rule] {
            Placement::Rule => return Ok(Phrase::atom(&self.names[rule])),
            Placement::Copied if !is_more && !is_dots(self.view, rule) => {
                return self.operator(rule, &[]);
            }
            _ if self.depth > 2 * DEEPEST_NESTING => {
                return Err(format!("The result would nest more than {DEEPEST_NESTING} brackets."));
            }
            _ => self.depth += 1,
        }
        let phrase = match operands(self.view, self.draft, rule) {
            Some(operands) => self.operator(rule, &operands),
            None => self.rebuilt(rule),
        };
        self.depth -= 1;
        phrase
    }

    /// The text of `operator`, with new `operands`.
    fn operator(
        &mut self,
        operator: NonterminalId,
        operands: &[Operand],
    ) -> Result<Phrase, Reason> {
        let view = self.view;
        let whole = &self.view.source.operators[&operator];
        let is_bracketed = |&it: &ProductionId| !view.source.alternatives[it].opener.is_empty();
        let mut text = String::new();
        let mut done = whole.range.start();
        for &Operand { place, symbols } in operands {
            let range = view.source.alternatives[place].range;
            let phrase = self.sequence(place, symbols)?;
            text += self.copy(TextRange::new(done, range.start()));
            text += &match is_bracketed(&place) {
                true if phrase.text.is_empty() && range.is_empty() => phrase.text,
                true if range.is_empty() => format!(" {}", phrase.text),
                true => self.style.or_empty(phrase),
                false => self.style.operand(phrase),
            };
            done = range.end();
        }
        text += self.copy(TextRange::new(done, whole.range.end()));
        let is_one_class = || text.find(']') == Some(text.len() - 1) && text.starts_with('[');
        Ok(match view.model.operator(operator).map(|it| it.kind) {
            Some(Class) if is_one_class() => Phrase::atom(text),
            Some(Class | Exception) => Phrase::loose(text),
            _ if whole.alternatives.iter().any(is_bracketed) => Phrase::atom(text),
            _ => Phrase::operation(text),
        })
    }

    fn copy(&mut self, range: TextRange) -> &str {
        self.copied.push(range);
        &self.view.text[range]
    }

    /// `A -> α A | β` is `{ α } β`.
    fn rebuilt(&mut self, rule: NonterminalId) -> Result<Phrase, Reason> {
        if is_dots(self.view, rule) && self.draft.keeps(rule) {
            let tokens = self.draft.symbols(rule).filter_map(Symbol::terminal);
            let sets = tokens.filter_map(|it| self.view.operators()?.characters_of(it));
            return Ok(self.style.class(&sets.flat_map(|it| it.ranges()).collect()));
        }
        let mut rounds = Vec::new();
        let mut exits = Vec::new();
        for alternative in &self.draft.rules[rule] {
            match alternative.rhs.strip_suffix(&[rule.into()]) {
                Some([]) => {}
                Some(round) => rounds.push(self.sequence(alternative.place, round)?),
                None => exits.push(self.sequence(alternative.place, &alternative.rhs)?),
            }
        }
        let style = self.style;
        Ok(style.sequence(vec![style.zero_or_more(style.choice(rounds)), style.choice(exits)]))
    }
}
