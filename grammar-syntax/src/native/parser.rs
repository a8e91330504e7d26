//! Groups lines into rules, declarations, transitions and blocks.

use std::ops::Range;

use super::lexer::{Mode, is_pasted_arrow, lex};
use super::{automaton, omega, pasted, process, pushdown, regex};
use crate::SyntaxKind::{self, *};
use crate::builder::{Builder, Lexeme};
use crate::{Parse, TextRange, TextSize, is_blank, line_end, span};

/// Reads one line of a block. It gets the block's keyword, the whole text, and the line's place.
type LineReader = fn(&str, &str, Range<usize>, &mut Builder);

/// The blocks besides `grammar`.
const BLOCKS: &[(&[&str], LineReader)] = &[
    (&["dfa", "nfa"], |_, text, line, builder| automaton::line(text, line, builder)),
    (&["pda"], |_, text, line, builder| pushdown::line(text, line, builder)),
    (&["buchi", "muller"], omega::line),
    (&["lts", "bpa", "bpp"], process::line),
];
const STATEMENTS: [&str; 5] = ["assert", "let", "import", "regex", "mso"];
const DIRECTIVES: [&str; 11] = [
    "%start",
    "%token",
    "%left",
    "%right",
    "%nonassoc",
    "%precedence",
    "%expect",
    "%expect-rr",
    "%parser",
    "%compact",
    "%skip",
];

pub fn parse(text: &str) -> Parse {
    let builder =
        Builder::new(text, |gap| gap[..line_end(gap, 0)].trim_end_matches(is_blank).len());
    let mut parser = Parser {
        text,
        at: 0,
        mode: Mode::Words,
        numbers_rules: None,
        is_in_machine: false,
        builder,
    };
    parser.title();
    while let Some(line) = parser.next_line() {
        parser.top_level(&line);
    }
    parser.builder.finish()
}

/// A line that holds more than blanks and a comment.
struct Line<'a> {
    range: Range<usize>,
    indent: usize,
    /// As [`Mode::Words`] reads it.
    lexemes: Vec<Lexeme>,
    first_word: &'a str,
}

impl Line<'_> {
    fn arrow(&self) -> Option<usize> {
        self.lexemes.iter().position(|lexeme| lexeme.kind == Arrow)
    }

    fn is_directive(&self) -> bool {
        let name = self.first_word.strip_prefix('%');
        name.is_some_and(|it| {
            it.starts_with(char::is_alphabetic) && !["prec", "empty"].contains(&it)
        }) && self.arrow() != Some(1)
    }

    fn closes_block(&self) -> bool {
        self.lexemes.len() == 1 && self.first_word == "}"
    }

    /// The lexemes from `start` on, as one.
    fn merged(&self, start: usize, kind: SyntaxKind) -> Option<Lexeme> {
        Some(Lexeme {
            kind,
            range: self.lexemes.get(start)?.range.cover(self.lexemes.last()?.range),
        })
    }
}

/// `NAME = PATTERN`, without the comment that may follow it.
struct Equation {
    /// It may be empty.
    name: Lexeme,
    equals: Lexeme,
    pattern: Lexeme,
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    mode: Mode,
    /// Whether the first rule has a number before it. In other files, `0 A -> A 0` is a general rule.
    numbers_rules: Option<bool>,
    is_in_machine: bool,
    builder: Builder<'a>,
}

impl<'a> Parser<'a> {
    fn next_line(&mut self) -> Option<Line<'a>> {
        self.next_line_if(|_, _| true)
    }

    fn next_line_if(&mut self, test: impl Fn(&Self, &Line) -> bool) -> Option<Line<'a>> {
        while self.at < self.text.len() {
            let mut range = self.at..line_end(self.text, self.at);
            let mut lexemes = lex(self.text, range.clone(), Mode::Words, true);
            // The number stays in the tree as a comment.
            if self.is_numbered(&lexemes) {
                range.start = lexemes.remove(0).range.end().into();
            }
            let next = range.end + 1;
            if let Some(first) = lexemes.first() {
                let blanks = self.text[self.at..range.end].chars().take_while(|&it| is_blank(it));
                let indent = blanks
                    .filter(|&it| it != '\u{feff}')
                    .map(|it| if it == '\t' { 8 } else { 1 })
                    .sum();
                let line = Line { range, indent, first_word: &self.text[first.range], lexemes };
                return test(self, &line).then(|| {
                    self.at = next;
                    line
                });
            }
            self.at = next;
        }
        None
    }

    fn is_numbered(&mut self, lexemes: &[Lexeme]) -> bool {
        let is_rule = lexemes.get(2).is_some_and(|it| it.kind == Arrow);
        let may_be_bare = self.numbers_rules.unwrap_or(is_rule);
        let is_numbered = !self.is_in_machine
            && (is_rule || may_be_bare && lexemes.get(1).is_some_and(|it| it.kind == Bar))
            && pasted::is_rule_number(&self.text[lexemes[0].range], may_be_bare && is_rule);
        if !self.is_in_machine && lexemes.iter().any(|it| it.kind == Arrow) {
            self.numbers_rules.get_or_insert(is_numbered);
        }
        is_numbered
    }

    /// A first line of prose, if a rule follows. Lowering warns of it.
    fn title(&mut self) {
        let is_prose = |parser: &Self, line: &Line| {
            let is_like_a_rule = line.lexemes.iter().any(|it| matches!(it.kind, Arrow | Bar))
                || line
                    .lexemes
                    .get(1)
                    .is_some_and(|it| parser.text[it.range].starts_with([':', '=', '-']));
            !is_like_a_rule
                && !line.is_directive()
                && !is_statement(line)
                && !parser.opens_block(line)
                && !line.closes_block()
        };
        let title = self.next_line_if(is_prose);
        let after = self.at;
        let is_followed =
            title.is_some() && self.next_line().is_some_and(|it| it.arrow().is_some());
        self.at = if is_followed { after } else { 0 };
        self.numbers_rules = None;
        if is_followed && let Some(title) = title.and_then(|line| line.merged(0, Text)) {
            self.builder.token(title);
        }
    }

    fn top_level(&mut self, line: &Line) {
        if self.opens_block(line) {
            self.block(line);
        } else if is_statement(line) {
            self.statement(line);
        } else {
            self.grammar_line(line, false);
        }
    }

    fn statement(&mut self, line: &Line) {
        self.builder.open(Statement, line.lexemes.first().copied());
        self.builder.token(Lexeme { kind: Keyword, ..line.lexemes[0] });
        match line.merged(1, Text) {
            rest if line.first_word == "regex" => self.regex_definition(line, rest),
            Some(rest) => self.builder.token(rest),
            None => {}
        }
        let continues =
            |_: &Self, next: &Line| line.first_word == "mso" && next.indent > line.indent;
        while let Some(next) = self.next_line_if(continues) {
            if let Some(text) = next.merged(0, Text) {
                self.builder.token(text);
            }
        }
        self.builder.close();
    }

    /// `NAME = PATTERN`. The pattern stays text here.
    fn regex_definition(&mut self, line: &Line, rest: Option<Lexeme>) {
        let equation = rest.and_then(|it| self.equation(it.range.start().into()..line.range.end));
        match equation.filter(|it| !it.name.range.is_empty()) {
            Some(Equation { name, equals, pattern }) => {
                self.builder.token(name);
                self.builder.token(equals);
                self.builder.token(pattern);
            }
            None => {
                let message = "Expected a name, `=` and a pattern, such as `regex R = (a|b)*abb`. Write `ε` for the empty word.";
                self.builder.error(rest.unwrap_or(line.lexemes[0]).range, message);
                self.builder.node(Error, rest.as_slice());
            }
        }
    }

    fn equation(&self, range: Range<usize>) -> Option<Equation> {
        let (before, after) = self.text[range.clone()].split_once('=')?;
        let name = before.trim_matches(is_blank);
        let pattern = after.trim_start_matches(is_blank);
        let equals = range.start + before.len();
        let start = range.end - pattern.len();
        let name_end = range.start + before.trim_end_matches(is_blank).len();
        let length = regex::length(pattern);
        let piece = |kind, from, to| Lexeme { kind, range: span(from, to) };
        let equation = Equation {
            name: piece(Word, name_end - name.len(), name_end),
            equals: piece(Equals, equals, equals + 1),
            pattern: piece(Text, start, start + length),
        };
        (length > 0 && !name.contains(is_blank) && !name.contains("//")).then_some(equation)
    }

    fn opens_block(&self, line: &Line) -> bool {
        let head = &line.lexemes[..line.arrow().unwrap_or(line.lexemes.len())];
        let has_brace = head.iter().take(3).any(|it| self.text[it.range].contains('{'));
        let is_keyword = line.first_word == "grammar" || line_reader(line.first_word).is_some();
        is_keyword && (has_brace || line.arrow().is_none())
    }

    fn block(&mut self, header: &Line) {
        let keyword = Lexeme { kind: Keyword, ..header.lexemes[0] };
        self.builder.open(Block, Some(keyword));
        self.builder.token(keyword);
        let mut is_closed = self.block_header(header);
        let outer_mode = self.mode;
        let outer_numbers_rules = self.numbers_rules.take();
        self.is_in_machine = header.first_word != "grammar";
        // A block that is still being typed must not swallow the next one.
        let belongs = |parser: &Self, line: &Line| {
            line.indent > header.indent
                || line.arrow().is_some()
                || !parser.opens_block(line) && !is_statement(line)
        };
        while !is_closed && let Some(line) = self.next_line_if(belongs) {
            is_closed = line.closes_block();
            match line_reader(header.first_word) {
                _ if is_closed => self.builder.token(Lexeme { kind: Brace, ..line.lexemes[0] }),
                Some(read) => read(header.first_word, self.text, line.range, &mut self.builder),
                None => self.grammar_line(&line, true),
            }
        }
        if !is_closed {
            self.builder
                .error(keyword.range, "This block needs a line that holds only `}` to end it.");
        }
        self.mode = outer_mode;
        self.numbers_rules = outer_numbers_rules;
        self.is_in_machine = false;
        self.builder.close();
    }

    /// Reads `Name {`, and tells whether the line wrongly holds the whole block.
    fn block_header(&mut self, header: &Line) -> bool {
        let keyword = header.lexemes[0].range;
        let rest = header
            .merged(1, Text)
            .map_or(span(keyword.end().into(), keyword.end().into()), |it| it.range);
        let start = usize::from(rest.start());
        let written = &self.text[rest];
        let name = written.split(|it| it == '{' || is_blank(it)).next().unwrap_or_default();
        let after = written[name.len()..].trim_start();
        let after_range = span(start + written.len() - after.len(), start + written.len());
        if !name.is_empty() {
            self.builder.token(Lexeme { kind: Word, range: span(start, start + name.len()) });
        }
        if !after.is_empty() {
            self.builder.token(Lexeme {
                kind: if after == "{" { Brace } else { Text },
                range: after_range,
            });
        }
        if name.is_empty() || after != "{" {
            let example =
                format!("{} {} {{", header.first_word, if name.is_empty() { "Name" } else { name });
            self.builder.error(
                keyword.cover(rest),
                format!("A block begins with `{example}` on a line of its own."),
            );
        }
        after.ends_with('}')
    }

    fn grammar_line(&mut self, line: &Line, in_block: bool) {
        if line.is_directive() {
            return self.declaration(line);
        }
        let lexemes = lex(self.text, line.range.clone(), self.mode, true);
        let is_name = |lexeme: &Lexeme| matches!(lexeme.kind, Word | Angled | Quoted);
        let message = match lexemes.iter().position(|lexeme| lexeme.kind == Arrow) {
            _ if lexemes[0].kind == Bar => "This `|` has no rule to continue.",
            None if line.closes_block() => "This `}` has no block to end.",
            None => "Expected a rule, such as `S -> a b`. Its arrow is `->`, `→` or `::=`.",
            Some(arrow @ 1..) if &self.text[lexemes[arrow - 1].range] == "-" => {
                "The arrow has one dash: `->`."
            }
            Some(0) => "A rule needs a name before its arrow.",
            Some(1) if lexemes[0].kind == Quoted => {
                "A quoted word is a terminal, and cannot have rules."
            }
            Some(arrow) if !lexemes[..arrow].iter().all(is_name) => {
                "Only names can stand before the arrow."
            }
            Some(arrow) => return self.rule(line, lexemes, arrow, in_block),
        };
        self.builder.reject(&lexemes, message);
    }

    fn rule(&mut self, first: &Line, mut lexemes: Vec<Lexeme>, arrow: usize, in_block: bool) {
        let is_pasted = is_pasted_arrow(&self.text[lexemes[arrow].range]);
        let continues = |parser: &Self, line: &Line| {
            let is_arrow = |at: usize| {
                line.indent <= first.indent
                    || is_pasted && at == 1
                    || !is_pasted_arrow(&parser.text[line.lexemes[at].range])
            };
            let is_other = line.arrow().is_some_and(is_arrow)
                || line.is_directive()
                || in_block && line.closes_block();
            line.lexemes[0].kind == Bar || line.indent > first.indent && !is_other
        };
        while let Some(line) = self.next_line_if(continues) {
            lexemes.extend(lex(self.text, line.range, self.mode, false));
        }
        for [left, right] in lexemes.array_windows() {
            if left.kind == Bar && right.kind == Bar && left.range.end() == right.range.start() {
                let message = "These bars have an empty alternative between them. For the operator, write `'||'`.";
                self.builder.warn(left.range.cover(right.range), message);
            }
        }
        self.builder.open(Rule, Some(lexemes[0]));
        lexemes[..=arrow].iter().for_each(|&lexeme| self.builder.token(lexeme));
        let mut bars = lexemes.iter().filter(|lexeme| lexeme.kind == Bar);
        for alternative in lexemes[arrow + 1..].split(|lexeme| lexeme.kind == Bar) {
            self.alternative(alternative);
            if let Some(&bar) = bars.next() {
                self.builder.token(bar);
            }
        }
        self.builder.close();
    }

    fn alternative(&mut self, lexemes: &[Lexeme]) {
        self.builder.open(Alternative, lexemes.first().copied());
        let mut rest = lexemes.iter().copied();
        while let Some(lexeme) = rest.next() {
            let written = &self.text[lexeme.range];
            if lexeme.kind == Directive {
                match rest.next() {
                    Some(argument) => self.builder.node(Annotation, &[lexeme, argument]),
                    None => self
                        .builder
                        .reject(&[lexeme], format!("`{written}` needs something after it.")),
                }
                continue;
            }
            if lexeme.kind == Word && written.len() > 1 && written.starts_with(['\'', '"']) {
                self.builder.error(lexeme.range, "This quote is not closed on its line.");
            }
            self.builder.token(lexeme);
        }
        self.builder.close();
    }

    /// `%token = == !=` declares three tokens, but `%token NUM = …` has a pattern.
    fn gives_pattern(
        &self,
        directive: &str,
        Equation { name, equals, pattern }: &Equation,
    ) -> bool {
        let token = &self.text[name.range];
        match directive {
            "%skip" => token.is_empty(),
            "%token" => {
                let is_apart = name.range.end() < equals.range.start()
                    && equals.range.end() < pattern.range.start();
                let is_operator = self.text[pattern.range].starts_with(['=', '>']);
                let is_identifier = token.chars().all(|it| it.is_alphanumeric() || it == '_');
                token.starts_with(char::is_alphabetic)
                    && (is_apart || !is_operator && is_identifier)
            }
            _ => false,
        }
    }

    fn declaration(&mut self, line: &Line) {
        let mut lexemes = lex(self.text, line.range.clone(), Mode::Words, false);
        lexemes[0].kind = Directive;
        if self.text[lexemes[0].range].starts_with("%skip=") {
            lexemes[0].range = TextRange::at(lexemes[0].range.start(), TextSize::of("%skip"));
        }
        let name = &self.text[lexemes[0].range];
        if !DIRECTIVES.contains(&name) {
            self.builder
                .warn(lexemes[0].range, format!("There is no directive `{name}`. It is skipped."));
            return self.builder.node(Error, &lexemes);
        }
        let equation = self.equation(lexemes[0].range.end().into()..line.range.end);
        if let Some(equation) = equation.filter(|it| self.gives_pattern(name, it)) {
            let parts = [equation.name, equation.equals, equation.pattern];
            lexemes.truncate(1);
            lexemes.extend(parts.into_iter().filter(|it| !it.range.is_empty()));
        }
        match (name, lexemes.len()) {
            ("%compact", 1) => self.mode = Mode::Compact,
            ("%compact", _) => {
                self.builder.error(lexemes[1].range, "`%compact` stands alone on its line.")
            }
            (_, 1) => {
                self.builder.error(lexemes[0].range, format!("`{name}` needs something after it."))
            }
            _ => {}
        }
        self.builder.node(Declaration, &lexemes);
    }
}

fn line_reader(keyword: &str) -> Option<LineReader> {
    BLOCKS.iter().find(|(keywords, _)| keywords.contains(&keyword)).map(|&(_, read)| read)
}

fn is_statement(line: &Line) -> bool {
    STATEMENTS.contains(&line.first_word) && line.arrow() != Some(1)
}
