//! Reads from a rule how its author lays rules out, and writes new ones to match.

use grammar_analysis::ProductionId;
use grammar_syntax::{TextRange, TextSize, line_start};
use model::edit::{indent_at, newline};
use model::grammar::source_map::{PartKind, RuleSource};
use model::print::phrase::Style;
use unicode_width::UnicodeWidthStr;

use crate::grammar::view::GrammarView;

const LONGEST_LINE: usize = 100;
/// So many gaps between rules decide whether blank lines separate them.
const SAMPLED_GAPS: usize = 50;

/// What holds for the whole grammar.
pub(crate) struct Layouts<'a> {
    view: GrammarView<'a>,
    pub newline: &'static str,
    /// How an empty alternative is written.
    pub empty: &'a str,
    /// Under `%compact`, whether blanks stand between symbols all the same.
    pub has_blanks: bool,
    /// A rule with several alternatives, to stand in for those with one.
    sample: Option<&'a RuleSource>,
    has_blank_lines: bool,
}

pub(crate) struct Layout<'a> {
    pub indent: &'a str,
    /// What stands between two rules, up to the name.
    pub separator: String,
    newline: &'static str,
    /// If the arrows of neighbouring rules line up, the width of what stands before them.
    arrow_column: Option<usize>,
    before_arrow: String,
    arrow: &'a str,
    pub after_arrow: String,
    before_bar: String,
    bar: &'static str,
    after_bar: String,
    /// Where bars stand under the arrow, how far to its right.
    bar_offset: Option<usize>,
    terminator: String,
    has_actions: bool,
}

impl<'a> Layouts<'a> {
    pub fn new(view: GrammarView<'a>) -> Self {
        let source = view.source;
        let text = view.text;
        let written = source
            .all_parts()
            .iter()
            .find(|part| part.kind == PartKind::Empty)
            .map(|part| &text[part.range]);
        let mut neighbours =
            source.alternatives.indices().flat_map(|it| source.parts(it).windows(2));
        let spaced = source.rules.windows(2).take(SAMPLED_GAPS).filter(|pair| {
            let between = &text[TextRange::new(pair[0].range.end(), pair[1].range.start())];
            let lines: Vec<_> = between.split(newline(text)).collect();
            // The first and the last line belong to the two rules.
            matches!(&lines[..], [_, inner @ .., _] if inner.iter().any(|it| it.trim().is_empty()))
        });
        let usual_empty = view.profile().empty_alternative;
        Layouts {
            view,
            newline: newline(text),
            empty: written.or(Style::of(*view).map(Style::empty)).unwrap_or(usual_empty),
            has_blanks: neighbours
                .find(|pair| pair.iter().all(|it| it.is_counted()))
                .is_some_and(|it| it[0].range.end() < it[1].range.start()),
            sample: source.rules.iter().find(|rule| rule.alternatives.len() > 1),
            has_blank_lines: match source.rules.len() {
                1 => {
                    view.profile().has_actions && text[source.rules[0].range].contains(['\n', '\r'])
                }
                count => 2 * spaced.count() >= (count - 1).min(SAMPLED_GAPS),
            },
        }
    }

    /// The blanks that end at `end`, from their last line break on.
    fn blanks_before(&self, end: TextSize) -> String {
        let before = &self.view.text[..end.into()];
        let blanks = &before[before.trim_end().len()..];
        blanks
            .rfind(['\n', '\r'])
            .map_or(blanks.to_owned(), |at| format!("{}{}", self.newline, &blanks[at + 1..]))
    }

    pub fn of(&self, own: &RuleSource) -> Layout<'a> {
        let text = self.view.text;
        let alternatives = &self.view.source.alternatives;
        let rule = self.sample.filter(|_| own.alternatives.len() == 1).unwrap_or(own);
        let opener = |at: usize| rule.alternatives.get(at).map(|&it| alternatives[it].opener);
        let lead = |ids: &[ProductionId]| {
            let written =
                ids.iter().map(|&it| alternatives[it].range).find(|range| !range.is_empty());
            written.map(|range| self.blanks_before(range.start()))
        };
        let column = |at: TextSize| text[line_start(text, at.into())..at.into()].width();
        let arrow = opener(0).unwrap_or(rule.name);
        let before_arrow = self.blanks_before(arrow.start());
        let is_multiline = text[rule.range].contains(['\n', '\r']);
        let profile = self.view.profile();
        let before_bar = match opener(1) {
            Some(bar) => self.blanks_before(bar.start()),
            None if is_multiline && profile.has_actions => format!("{}  ", self.newline),
            None => " ".to_owned(),
        };
        let is_beside_name = before_arrow.trim_matches(' ').is_empty();
        let is_under_arrow =
            is_beside_name && before_bar.starts_with(self.newline) && !before_bar.contains('\t');
        let bar_offset = opener(1)
            .filter(|_| is_under_arrow)
            .and_then(|bar| column(bar.start()).checked_sub(column(arrow.start())));
        let after_bar = lead(&rule.alternatives[1..]).unwrap_or(" ".to_owned());
        let indent = indent_at(text, own.name.start());
        Layout {
            indent,
            separator: self.newline.repeat(1 + usize::from(self.has_blank_lines)) + indent,
            newline: self.newline,
            arrow_column: (is_beside_name && before_arrow.len() > 1)
                .then(|| text[rule.name].width() + before_arrow.len()),
            before_arrow,
            arrow: &text[arrow],
            after_arrow: lead(&rule.alternatives[..1]).unwrap_or(" ".to_owned()),
            before_bar,
            bar: profile.bar,
            after_bar,
            bar_offset: bar_offset.filter(|&offset| offset <= text[arrow].width()),
            terminator: self.terminator(rule),
            has_actions: profile.has_actions,
        }
    }

    /// The sign that ends `rule`, with the blanks before it. Empty if there is none.
    fn terminator(&self, rule: &RuleSource) -> String {
        let view = self.view;
        let last =
            rule.alternatives.last().map_or(rule.range, |&it| view.source.alternatives[it].range);
        // Without actions, a rule's last sign may be a terminal.
        let is_ended = view.profile().has_actions || last.end() < rule.range.end();
        match view.text[rule.range].chars().next_back().filter(|_| is_ended) {
            Some(sign) if view.profile().terminators.contains(&sign) => {
                format!("{}{sign}", self.blanks_before(rule.range.end() - TextSize::of(sign)))
            }
            _ => String::new(),
        }
    }
}

/// The text of a rule as it grows.
pub(crate) struct RuleText<'a> {
    layout: &'a Layout<'a>,
    pub text: String,
    /// What stands before a bar that begins a line.
    bar_indent: String,
    ends_in_line_comment: bool,
}

impl<'a> Layout<'a> {
    /// `head` is the name and what follows it, up to the arrow.
    pub fn begin(&'a self, head: &str) -> RuleText<'a> {
        let own_line =
            self.before_bar.strip_prefix(self.newline).filter(|_| self.bar_offset.is_none());
        let width = head.rsplit(['\n', '\r']).next().unwrap_or(head).width();
        let aligned = || {
            self.indent.to_owned()
                + &" ".repeat(width + self.bar_offset.unwrap_or(self.arrow.width() - 1))
        };
        RuleText {
            layout: self,
            text: head.to_owned(),
            bar_indent: own_line.map_or_else(aligned, str::to_owned),
            ends_in_line_comment: false,
        }
    }

    /// Each alternative comes with the comment that follows it.
    pub fn rule<'t>(
        &self,
        name: &str,
        alternatives: impl IntoIterator<Item = (&'t str, &'t str)>,
    ) -> String {
        let padding =
            self.arrow_column.map(|column| " ".repeat(column.saturating_sub(name.width()).max(1)));
        let mut rule =
            self.begin(&format!("{name}{}", padding.as_ref().unwrap_or(&self.before_arrow)));
        for (at, (text, note)) in alternatives.into_iter().enumerate() {
            match at {
                0 if text.is_empty() => rule.text += self.arrow,
                0 => rule.text.extend([self.arrow, &self.after_arrow, text]),
                _ => rule.alternative(text),
            }
            rule.note(note);
        }
        let is_under_bars = self.before_bar.starts_with(self.newline)
            && self.terminator.strip_suffix(';') == Some(&self.before_bar);
        rule.push(&if is_under_bars {
            format!("{}{};", self.newline, rule.bar_indent)
        } else {
            self.terminator.clone()
        });
        rule.text
    }
}

impl RuleText<'_> {
    /// Adds a bar and `text`.
    pub fn alternative(&mut self, text: &str) {
        let Layout { before_bar, bar, after_bar, newline, .. } = self.layout;
        let line = &self.text[line_start(&self.text, self.text.len())..];
        let has_action =
            self.layout.has_actions && text.ends_with('}') && !self.layout.terminator.is_empty();
        let breaks =
            before_bar.starts_with(newline) || has_action || line.len() + text.len() > LONGEST_LINE;
        let before = if breaks { &format!("{newline}{}", self.bar_indent) } else { before_bar };
        self.push(&format!("{before}{bar}{after_bar}{text}"));
    }

    pub fn note(&mut self, comments: &str) {
        self.text += comments;
        self.ends_in_line_comment = may_end_in_comment(comments);
    }

    /// Adds `text`, on a new line if it would otherwise fall into a comment.
    pub fn push(&mut self, text: &str) {
        let rest = text.trim_start_matches([' ', '\t']);
        if std::mem::take(&mut self.ends_in_line_comment)
            && !rest.is_empty()
            && !rest.starts_with(['\n', '\r'])
        {
            self.text.extend([self.layout.newline, &self.bar_indent, rest]);
        } else {
            self.text += text;
        }
    }
}

/// Whether what follows `line` could fall into a comment.
pub(super) fn may_end_in_comment(line: &str) -> bool {
    line.contains("//") || line.contains('#') && !line.ends_with("*/") && !line.ends_with("*)")
}
