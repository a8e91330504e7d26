//! Puts printed alternatives among the text that stays. A comment stays where it is or travels
//! with its alternative. One that has nowhere to go moves above its rule.

use grammar_analysis::transform::{Draft, Meaning, Role};
use grammar_analysis::{NonterminalId, ProductionId};
use grammar_syntax::{SyntaxKind, TextRange, TextSize, line_end, line_start, span};
use model::edit::{self, TextEdit, next_line};
use model::grammar::source_map::{Directive, RuleSource};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Reason;
use super::layout::{Layout, may_end_in_comment};
use super::print::{Printed, Printer};
use crate::grammar::view::GrammarView;

/// The first rule names the start symbol, so it must not run empty while a later one is left.
pub(super) fn keep_first_rule_first(view: GrammarView, draft: &mut Draft) {
    let first = &view.source.rules[0];
    if let Some(alternative) =
        draft.rules[first.lhs].first_mut().filter(|it| !first.alternatives.contains(&it.place))
    {
        alternative.place = first.alternatives[0];
    }
}

struct Splicer<'a> {
    printer: &'a Printer<'a>,
    text: &'a str,
    comments: Vec<TextRange>,
    copied: Vec<TextRange>,
    /// The productions whose trailing comment is spoken for.
    claimed: FxHashSet<ProductionId>,
}

/// An alternative's text, and the comments after it on its line.
type Entry<'a> = (String, &'a str);

pub(super) fn rules(printer: &Printer) -> Result<Vec<TextEdit>, Reason> {
    let view = printer.view;
    let draft = printer.draft;
    let mut comments = Vec::new();
    view.root.for_each_token(&mut |token| {
        comments.extend(
            (token.kind == SyntaxKind::Comment && token.text != ",").then_some(token.range),
        );
    });
    let mut splicer = Splicer {
        printer,
        text: view.text,
        comments,
        copied: Vec::new(),
        claimed: FxHashSet::default(),
    };

    let last_rules: FxHashMap<_, _> =
        view.source.rules.iter().enumerate().map(|(at, rule)| (rule.lhs, at)).collect();
    let has_start_line = view.source.declarations.iter().any(|it| it.directive == Directive::Start);
    let mut slots = FxHashMap::<ProductionId, Vec<Entry>>::default();
    // For a rule's index, the new rules before and after it.
    let mut additions = FxHashMap::<usize, [Vec<(NonterminalId, Vec<Entry>)>; 2]>::default();
    for (rule, alternatives) in draft.rules.iter_enumerated().filter(|(_, it)| !it.is_empty()) {
        let invention = draft.invention(rule);
        let Some(&last) = last_rules.get(&view.model.owner(draft.ancestor(rule))) else {
            continue;
        };
        if invention.is_none() && draft.keeps(rule) || !printer.has_rule(rule) {
            continue;
        }
        let entries = alternatives.iter().map(|it| {
            let written = printer.alternative(rule, it)?;
            // In a new rule, an alternative that was rebuilt from one that is gone takes its comment.
            let is_heir = it.meaning == Meaning::Lost
                && draft.rules[view.grammar[it.place].lhs].iter().all(|own| own.place != it.place);
            Ok(splicer.entry(Printed {
                successor_of: written.successor_of.or(is_heir.then_some(it.place)),
                ..written
            }))
        });
        let entries = entries.collect::<Result<Vec<_>, Reason>>()?;
        match invention.map(|it| it.role) {
            None => alternatives
                .iter()
                .zip(entries)
                .for_each(|(it, entry)| slots.entry(it.place).or_default().push(entry)),
            Some(Role::Start) if !has_start_line => {
                additions.entry(0).or_default()[0].push((rule, entries))
            }
            Some(_) => additions.entry(last).or_default()[1].push((rule, entries)),
        }
    }

    let mut regions = Vec::new();
    for (at, rule) in view.source.rules.iter().enumerate() {
        let is_kept = draft.keeps(rule.lhs);
        let added = additions.remove(&at);
        if is_kept && added.is_none() {
            continue;
        }
        let layout = printer.layouts.of(rule);
        let range = TextRange::new(rule.range.start(), splicer.end_of_notes(rule.range.end()));
        let own = if is_kept {
            Some(splicer.copy(range).to_owned())
        } else {
            splicer.rule(rule, &layout, range.end(), &mut slots)
        };
        let [before, after] = added.unwrap_or_default().map(|rules| {
            let write = |(name, entries): &(NonterminalId, Vec<Entry>)| {
                layout.rule(&printer.names[*name], entries.iter().map(|it| (&*it.0, it.1)))
            };
            rules.iter().map(write).collect::<Vec<_>>()
        });
        regions.push((
            range,
            [before, Vec::from_iter(own), after].concat().join(&layout.separator),
            layout.indent,
        ));
    }
    splicer.copied.sort_by_key(|range| range.start());
    Ok(regions
        .into_iter()
        .flat_map(|(range, new, indent)| splicer.edits(range, new, indent))
        .collect())
}

impl<'a> Splicer<'a> {
    fn copy(&mut self, range: TextRange) -> &'a str {
        self.copied.push(range);
        &self.text[range]
    }

    /// The end of the comments that follow `at` on its line.
    fn end_of_notes(&self, mut at: TextSize) -> TextSize {
        for comment in &self.comments[self.comments.partition_point(|it| it.start() < at)..] {
            if !self.text[TextRange::new(at, comment.start())]
                .bytes()
                .all(|it| it == b' ' || it == b'\t')
            {
                break;
            }
            at = comment.end();
        }
        at
    }

    fn notes(&self, production: ProductionId) -> TextRange {
        let end = self.printer.view.source.alternatives[production].range.end();
        TextRange::new(end, self.end_of_notes(end))
    }

    fn entry(&mut self, written: Printed) -> Entry<'a> {
        self.copied.extend(written.copied);
        let owner = written.successor_of.filter(|&it| self.claimed.insert(it));
        let notes = owner
            .map(|it| self.notes(it))
            .filter(|&it| written.text.is_empty() || !says_empty(&self.text[it]));
        (written.text, notes.map_or("", |it| self.copy(it)))
    }

    /// `rule` with what `slots` put in the place of each alternative. `None` if that is nothing.
    fn rule(
        &mut self,
        rule: &RuleSource,
        layout: &Layout,
        end: TextSize,
        slots: &mut FxHashMap<ProductionId, Vec<Entry<'a>>>,
    ) -> Option<String> {
        let sources = &self.printer.view.source.alternatives;
        let arrow = sources[rule.alternatives[0]].opener;
        let head = TextRange::new(rule.range.start(), arrow.start());
        let mut written = layout.begin(&self.text[head]);
        let mut previous_end = arrow.start();
        let mut is_first = true;
        for &slot in &rule.alternatives {
            let source = &sources[slot];
            let notes = self.notes(slot);
            let before = TextRange::new(
                std::mem::replace(&mut previous_end, notes.end()),
                source.range.start(),
            );
            let mut entries = slots.remove(&slot).unwrap_or_default();
            if let Some(last) = entries.last_mut().filter(|it| {
                it.1.is_empty() && !says_empty(&self.text[notes]) && self.claimed.insert(slot)
            }) {
                last.1 = self.copy(notes);
            }
            for (at, (text, notes)) in entries.iter().enumerate() {
                let lacks_blank = source.range.is_empty() && !text.is_empty();
                if at > 0 {
                    written.alternative(text);
                } else if is_first && source.opener != arrow {
                    written.text.extend([
                        &self.text[arrow],
                        if text.is_empty() { "" } else { &layout.after_arrow },
                        text,
                    ]);
                } else {
                    written.push(self.copy(before));
                    written.text.extend([if lacks_blank { " " } else { "" }, text]);
                }
                written.note(notes);
                is_first = false;
            }
        }
        if is_first {
            return None;
        }
        self.copied.push(head);
        written.push(self.copy(TextRange::new(previous_end, end)));
        Some(written.text)
    }

    fn edits(&self, range: TextRange, new: String, indent: &str) -> Vec<TextEdit> {
        let within = self.comments
            [self.comments.partition_point(|it| it.start() < range.start())..]
            .iter()
            .take_while(|it| it.end() <= range.end());
        let is_copied = |comment: &&TextRange| {
            let candidates =
                &self.copied[..self.copied.partition_point(|it| it.start() <= comment.start())];
            candidates.iter().rev().any(|it| it.contains_range(**comment))
        };
        let orphans = within
            .filter(|it| !is_copied(it))
            .map(|&it| &self.text[it])
            .filter(|it| !says_empty(it));
        let line_break = format!("{}{indent}", self.printer.layouts.newline);
        let mut lines: Vec<_> = orphans.chain(Some(&*new).filter(|it| !it.is_empty())).collect();
        let has_more_on_line = !self.text
            [range.end().into()..line_end(self.text, range.end().into())]
            .trim()
            .is_empty();
        if lines.is_empty() {
            return vec![self.removal(range)];
        }
        lines.extend(
            (has_more_on_line
                && lines
                    .last()
                    .is_some_and(|it| it.lines().last().is_some_and(may_end_in_comment)))
            .then_some(""),
        );
        edit::difference(self.text, range, &lines.join(&line_break))
    }

    /// Takes one of the blank lines around a rule with it.
    fn removal(&self, range: TextRange) -> TextEdit {
        let text = self.text;
        let edit = TextEdit::remove(self.text, range);
        let start = usize::from(edit.range.start());
        let end = usize::from(edit.range.end());
        let before =
            text[..start].trim_end_matches([' ', '\t']).strip_suffix(self.printer.layouts.newline);
        let blank_above = before
            .map(|it| line_start(text, it.len()))
            .filter(|&it| text[it..start].trim().is_empty());
        let below = text[end..line_end(text, end)].trim();
        match blank_above {
            _ if line_start(text, start) != start
                || line_start(text, end) != end && end < text.len() =>
            {
                edit
            }
            Some(above) if ["", "}"].contains(&below) => TextEdit::replace(span(above, end), ""),
            None if below.is_empty() && start == 0 => {
                TextEdit::replace(span(start, next_line(text, end)), "")
            }
            _ => edit,
        }
    }
}

/// `/* empty */` stands for `%empty`, and goes when its alternative does.
fn says_empty(comment: &str) -> bool {
    let words = comment.trim().strip_prefix("/*").and_then(|it| it.strip_suffix("*/"));
    words.is_some_and(|it| it.trim().eq_ignore_ascii_case("empty"))
}
