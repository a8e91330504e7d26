//! The lines of an automaton's block, and where new ones go.

use grammar_syntax::ast::{Declaration, Transition};
use grammar_syntax::native::omega::sets_within;
use grammar_syntax::native::{Word, automaton_name, name_of};
use grammar_syntax::{Node, Parse, TextRange, TextSize, Token, line_end, line_start};
use rustc_hash::FxHashSet;

use crate::edit::{self, TextEdit};
use crate::kinds;
use crate::kinds::form::DrawnAs;
use crate::print::names::single_quoted;
use crate::sketch::LabelForm;

/// In the order in which new lines are put.
const KEYWORDS: [&str; 6] = ["alphabet", "states", "start", "bottom", "final", "accept"];
pub(super) const LISTS_OF_STATES: [&str; 3] = ["states", "start", "final"];

pub(super) struct Block<'a> {
    pub text: &'a str,
    pub node: Node<'a>,
    pub drawn_as: DrawnAs,
}

pub(super) struct Mention<'a> {
    pub name: String,
    pub range: TextRange,
    /// Of its line. `None` in a transition.
    pub keyword: Option<&'a str>,
}

impl<'a> Block<'a> {
    pub fn of(text: &'a str, parse: &'a Parse) -> Option<Self> {
        let definition = parse.root().definitions().next()?;
        let form = kinds::forms().find(|form| form.keyword() == definition.keyword.text)?;
        Some(Block { text, node: definition.node, drawn_as: form.drawn_as? })
    }

    pub fn has_stack(&self) -> bool {
        self.drawn_as.labels == LabelForm::StackMoves
    }

    pub fn lines(&self, keyword: &str) -> impl Iterator<Item = Declaration<'a>> {
        self.node.declarations().filter(move |line| line.keyword.text == keyword)
    }

    /// In a pushdown automaton, stack symbols follow the one target.
    pub fn targets<'t>(&self, line: &'t Transition<'a>) -> &'t [Token<'a>] {
        if self.has_stack() { &line.targets[..line.targets.len().min(1)] } else { &line.targets }
    }

    /// Of states, in the order of the text.
    pub fn mentions(&self) -> Vec<Mention<'a>> {
        let mut mentions = self.mentions_outside_sets();
        let members = self.sets().into_iter().flatten();
        mentions.extend(members.map(|it| Mention {
            name: it.text,
            range: it.range,
            keyword: Some("accept"),
        }));
        mentions.sort_by_key(|mention| mention.range.start());
        mentions
    }

    fn mentions_outside_sets(&self) -> Vec<Mention<'a>> {
        let mention = |token: Token, keyword| Mention {
            name: name_of(token).into(),
            range: token.range,
            keyword,
        };
        let mut mentions = Vec::new();
        for keyword in LISTS_OF_STATES {
            let listed = self.lines(keyword).flat_map(Declaration::arguments);
            mentions.extend(listed.map(|token| mention(token, Some(keyword))));
        }
        for line in self.node.transitions() {
            let states = [line.source].into_iter().chain(self.targets(&line).iter().copied());
            mentions.extend(states.map(|token| mention(token, None)));
        }
        mentions
    }

    /// Those on the `accept` lines of an automaton on infinite words.
    pub fn sets(&self) -> Vec<Vec<Word>> {
        self.sets_in(self.node.range())
    }

    pub fn sets_in(&self, range: TextRange) -> Vec<Vec<Word>> {
        let states: FxHashSet<_> =
            self.mentions_outside_sets().into_iter().map(|it| it.name).collect();
        sets_within(self.node, range, |name| states.contains(name))
    }

    /// A line refuses some names that the lexer takes, so those are quoted too.
    pub fn spell(&self, name: &str) -> String {
        let is_refused =
            name.contains(", ") || self.has_stack() && (name == "|" || name.contains('('));
        if is_refused { single_quoted(name) } else { automaton_name(name).into_owned() }
    }

    /// Takes the names that `is_removed` off the lines of `keyword`, and adds `new` ones.
    pub fn edit_list(
        &self,
        keyword: &str,
        is_removed: impl Fn(&str) -> bool,
        new: &[&str],
    ) -> Vec<TextEdit> {
        let lines: Vec<_> = self.lines(keyword).collect();
        let mut edits = Vec::new();
        for (place, line) in lines.iter().enumerate() {
            let items: Vec<_> = line.arguments().collect();
            let ranges: Vec<_> = items.iter().map(|item| item.range).collect();
            let cuts = edit::remove_items(&ranges, |item| is_removed(&name_of(items[item])));
            let takes_new = place + 1 == lines.len() && !new.is_empty();
            let separator = if self.text[line.range()].contains(", ") { ", " } else { " " };
            let added = self.list(new, separator);
            match cuts {
                Some(cuts) => {
                    edits.extend(cuts);
                    let end = ranges[ranges.len() - 1].end();
                    edits.extend(
                        takes_new.then(|| TextEdit::insert(end, format!("{separator}{added}"))),
                    );
                }
                None if takes_new => {
                    edits.push(TextEdit::replace(line.range(), format!("{keyword} {added}")))
                }
                None if items.is_empty() => {}
                None => edits.push(TextEdit::remove(self.text, line.range())),
            }
        }
        if lines.is_empty() && !new.is_empty() {
            edits.push(self.add_declaration(keyword, &self.list(new, " ")));
        }
        edits
    }

    fn list(&self, names: &[&str], separator: &str) -> String {
        names.iter().map(|name| self.spell(name)).collect::<Vec<_>>().join(separator)
    }

    pub fn add_declaration(&self, keyword: &str, rest: &str) -> TextEdit {
        let earlier: Vec<_> = KEYWORDS.into_iter().take_while(|&it| it != keyword).collect();
        let above = self.node.declarations().filter(|line| earlier.contains(&line.keyword.text));
        self.add_lines_after(above.last().map(Declaration::range), &[format!("{keyword} {rest}")])
    }

    /// After the others that leave `source`, or else after all.
    pub fn add_transitions(&self, source: &str, lines: &[String]) -> TextEdit {
        let own = self.node.transitions().filter(|line| name_of(line.source) == source).last();
        let last = || self.node.nodes().last().map(Node::range);
        self.add_lines_after(own.map(|line| line.range).or_else(last), lines)
    }

    /// Without a line `above`, they come first.
    fn add_lines_after(&self, above: Option<TextRange>, lines: &[String]) -> TextEdit {
        let end = line_end(self.text, above.map_or(0, |line| line.end().into()));
        self.add_lines_before(TextSize::new(edit::next_line(self.text, end) as u32), lines)
    }

    /// Above the line that holds `at`.
    pub fn add_lines_before(&self, at: TextSize, lines: &[String]) -> TextEdit {
        let first = self.node.nodes().next();
        let indent = first.map_or("  ", |line| edit::indent_at(self.text, line.range().start()));
        let newline = edit::newline(self.text);
        let lines: String = lines.iter().flat_map(|line| [indent, line, newline]).collect();
        TextEdit::insert(TextSize::new(line_start(self.text, at.into()) as u32), lines)
    }
}
