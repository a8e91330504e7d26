//! Puts printed alternatives among the text that stays. A comment stays where it is or travels
//! with its alternative. One that has nowhere to go moves above its rule.

use grammar_analysis::transform::{Alternative, Draft, Meaning, Role};
use grammar_analysis::{NonterminalId, ProductionId};
use grammar_syntax::{SyntaxKind, TextRange, TextSize, line_end, line_start, span};
use model::edit::{self, TextEdit, next_line};
use model::grammar::source_map::{Directive, RuleSource};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Reason;
use super::layout::{Layout, may_end_in_comment};
use super::print::Printer;
use crate::grammar::view::GrammarView;

/// The first rule of the text names the start symbol, so it must keep an alternative as long as
/// a later rule of that symbol has one.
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
    /// The productions whose trailing comment has been given to an alternative.
    claimed: FxHashSet<ProductionId>,
}

/// A printed alternative.
struct NewAlternative<'a> {
    text: String,
    /// The comments after it on its line.
    notes: &'a str,
}

/// For each alternative of the text, those that take its place.
type Replacements<'a> = FxHashMap<ProductionId, Vec<NewAlternative<'a>>>;

struct NewRule<'a> {
    name: NonterminalId,
    entries: Vec<NewAlternative<'a>>,
}

/// The new rules around one rule of the text.
#[derive(Default)]
struct Additions<'a> {
    before: Vec<NewRule<'a>>,
    after: Vec<NewRule<'a>>,
}

/// Where the printed alternatives go.
#[derive(Default)]
struct Plan<'a> {
    replacements: Replacements<'a>,
    /// By the index of a rule in the text.
    additions: FxHashMap<usize, Additions<'a>>,
}

/// A rule of the text with its trailing comments, and what replaces it.
struct Region<'a> {
    range: TextRange,
    text: String,
    indent: &'a str,
}

pub(super) fn rules(printer: &Printer) -> Result<Vec<TextEdit>, Reason> {
    let mut splicer = Splicer::new(printer);
    let plan = splicer.plan()?;
    let regions = splicer.regions(plan);
    splicer.copied.sort_by_key(|range| range.start());
    Ok(regions.into_iter().flat_map(|region| splicer.edits(region)).collect())
}

impl<'a> Splicer<'a> {
    fn new(printer: &'a Printer<'a>) -> Self {
        let mut comments = Vec::new();
        printer.view.root.for_each_token(&mut |token| {
            if token.kind == SyntaxKind::Comment && token.text != "," {
                comments.push(token.range);
            }
        });
        let text = printer.view.text;
        Splicer { printer, text, comments, copied: Vec::new(), claimed: FxHashSet::default() }
    }

    /// Prints the alternatives of every rule that is new or has changed.
    fn plan(&mut self) -> Result<Plan<'a>, Reason> {
        let printer = self.printer;
        let &Printer { view, draft, .. } = printer;
        let last_rules: FxHashMap<_, _> =
            view.source.rules.iter().enumerate().map(|(at, rule)| (rule.lhs, at)).collect();
        let has_start_line =
            view.source.declarations.iter().any(|it| it.directive == Directive::Start);
        let mut plan = Plan::default();
        for (rule, alternatives) in draft.rules.iter_enumerated().filter(|(_, it)| !it.is_empty()) {
            let invention = draft.invention(rule);
            let Some(&last) = last_rules.get(&view.model.owner(draft.ancestor(rule))) else {
                continue;
            };
            if invention.is_none() && draft.keeps(rule) || !printer.has_rule(rule) {
                continue;
            }
            let entries = alternatives.iter().map(|it| self.entry(rule, it));
            let entries = entries.collect::<Result<Vec<_>, Reason>>()?;
            match invention.map(|it| it.role) {
                None => {
                    for (alternative, entry) in alternatives.iter().zip(entries) {
                        plan.replacements.entry(alternative.place).or_default().push(entry);
                    }
                }
                Some(Role::Start) if !has_start_line => {
                    plan.additions
                        .entry(0)
                        .or_default()
                        .before
                        .push(NewRule { name: rule, entries });
                }
                Some(_) => {
                    plan.additions
                        .entry(last)
                        .or_default()
                        .after
                        .push(NewRule { name: rule, entries });
                }
            }
        }
        Ok(plan)
    }

    fn regions(&mut self, mut plan: Plan<'a>) -> Vec<Region<'a>> {
        let printer = self.printer;
        let mut regions = Vec::new();
        for (at, rule) in printer.view.source.rules.iter().enumerate() {
            let is_kept = printer.draft.keeps(rule.lhs);
            let added = plan.additions.remove(&at);
            if is_kept && added.is_none() {
                continue;
            }
            let layout = printer.layouts.of(rule);
            let range = TextRange::new(rule.range.start(), self.end_of_notes(rule.range.end()));
            let own = if is_kept {
                Some(self.copy(range).to_owned())
            } else {
                self.rule(rule, &layout, range.end(), &mut plan.replacements)
            };
            let write = |new: &NewRule| {
                let entries = new.entries.iter().map(|entry| (&*entry.text, entry.notes));
                layout.rule(&printer.names[new.name], entries)
            };
            let Additions { before, after } = added.unwrap_or_default();
            let rules: Vec<_> =
                before.iter().map(write).chain(own).chain(after.iter().map(write)).collect();
            let text = rules.join(&layout.separator);
            regions.push(Region { range, text, indent: layout.indent });
        }
        regions
    }

    fn copy(&mut self, range: TextRange) -> &'a str {
        self.copied.push(range);
        &self.text[range]
    }

    /// The end of the comments that follow `at` on its line.
    fn end_of_notes(&self, mut at: TextSize) -> TextSize {
        for comment in &self.comments[self.comments.partition_point(|it| it.start() < at)..] {
            let gap = &self.text[TextRange::new(at, comment.start())];
            if !gap.bytes().all(|it| it == b' ' || it == b'\t') {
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

    fn entry(
        &mut self,
        rule: NonterminalId,
        alternative: &Alternative,
    ) -> Result<NewAlternative<'a>, Reason> {
        let Printer { view, draft, .. } = self.printer;
        let printed = self.printer.alternative(rule, alternative)?;
        self.copied.extend(printed.copied);
        // In a new rule, an alternative that was rebuilt from one that is gone takes its comment.
        let place = alternative.place;
        let is_heir = alternative.meaning == Meaning::Lost
            && draft.rules[view.grammar[place].lhs].iter().all(|own| own.place != place);
        let predecessor = printed.successor_of.or(is_heir.then_some(place));
        let notes = predecessor
            .filter(|&it| self.claimed.insert(it))
            .map(|it| self.notes(it))
            .filter(|&it| printed.text.is_empty() || !says_empty(&self.text[it]));
        Ok(NewAlternative { text: printed.text, notes: notes.map_or("", |it| self.copy(it)) })
    }

    /// `rule` with each alternative replaced. `None` if no alternative is left.
    fn rule(
        &mut self,
        rule: &RuleSource,
        layout: &Layout,
        end: TextSize,
        replacements: &mut Replacements<'a>,
    ) -> Option<String> {
        let sources = &self.printer.view.source.alternatives;
        let arrow = sources[rule.alternatives[0]].opener;
        let head = TextRange::new(rule.range.start(), arrow.start());
        let mut written = layout.begin(&self.text[head]);
        let mut previous_end = arrow.start();
        let mut is_first = true;
        for &production in &rule.alternatives {
            let source = &sources[production];
            let notes = self.notes(production);
            let before = TextRange::new(previous_end, source.range.start());
            previous_end = notes.end();
            let mut entries = replacements.remove(&production).unwrap_or_default();
            if let Some(last) = entries.last_mut()
                && last.notes.is_empty()
                && !says_empty(&self.text[notes])
                && self.claimed.insert(production)
            {
                last.notes = self.copy(notes);
            }
            for (at, NewAlternative { text, notes }) in entries.iter().enumerate() {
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

    fn edits(&self, Region { range, text: new, indent }: Region) -> Vec<TextEdit> {
        let first = self.comments.partition_point(|it| it.start() < range.start());
        let within = self.comments[first..].iter().take_while(|it| it.end() <= range.end());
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
        let Some(last) = lines.last() else { return vec![self.removal(range)] };
        let end = usize::from(range.end());
        let has_more_on_line = !self.text[end..line_end(self.text, end)].trim().is_empty();
        if has_more_on_line && last.lines().last().is_some_and(may_end_in_comment) {
            lines.push("");
        }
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
        let is_whole_lines =
            line_start(text, start) == start && (line_start(text, end) == end || end >= text.len());
        match blank_above {
            _ if !is_whole_lines => edit,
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
