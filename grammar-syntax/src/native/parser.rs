//! Groups lines into rules, declarations, transitions and blocks.

use std::ops::Range;

use super::lexer::{Mode, lex};
use super::{automaton, omega, process, pushdown};
use crate::SyntaxKind::{self, *};
use crate::builder::{Builder, Lexeme};
use crate::{Parse, is_blank, line_end, span};

const BLOCKS: [&str; 9] = ["grammar", "dfa", "nfa", "pda", "buchi", "muller", "lts", "bpa", "bpp"];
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
    let builder = Builder::new(text, |gap| line_end(gap, 0));
    let mut parser = Parser { text, at: 0, mode: Mode::Words, builder };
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

struct Parser<'a> {
    text: &'a str,
    at: usize,
    mode: Mode,
    builder: Builder<'a>,
}

impl<'a> Parser<'a> {
    fn next_line(&mut self) -> Option<Line<'a>> {
        self.next_line_if(|_, _| true)
    }

    fn next_line_if(&mut self, test: impl Fn(&Self, &Line) -> bool) -> Option<Line<'a>> {
        while self.at < self.text.len() {
            let range = self.at..line_end(self.text, self.at);
            let lexemes = lex(self.text, range.clone(), Mode::Words, true);
            let next = range.end + 1;
            if let Some(first) = lexemes.first() {
                let blanks = self.text[range.clone()].chars().take_while(|&it| is_blank(it));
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

    fn top_level(&mut self, line: &Line) {
        if self.opens_block(line) {
            self.block(line);
        } else if is_statement(line) {
            self.builder.open(Statement, line.lexemes.first().copied());
            self.builder.token(Lexeme { kind: Keyword, ..line.lexemes[0] });
            match line.merged(1, Text) {
                rest if line.first_word == "regex" => self.regex_definition(line.lexemes[0], rest),
                rest => rest.into_iter().for_each(|rest| self.builder.token(rest)),
            }
            while let Some(next) =
                self.next_line_if(|_, next| line.first_word == "mso" && next.indent > line.indent)
            {
                next.merged(0, Text).into_iter().for_each(|rest| self.builder.token(rest));
            }
            self.builder.close();
        } else {
            self.grammar_line(line, false);
        }
    }

    /// `NAME = PATTERN`. The pattern stays text here.
    fn regex_definition(&mut self, keyword: Lexeme, rest: Option<Lexeme>) {
        let range = rest.map_or(keyword.range, |it| it.range);
        let (start, written) = (usize::from(range.start()), &self.text[range]);
        let parts = written
            .split_once('=')
            .map(|(name, pattern)| (name.trim_end(), name.len(), pattern.trim_start()));
        match parts.filter(|it| !it.0.is_empty() && !it.0.contains(is_blank) && !it.2.is_empty()) {
            Some((name, equals, pattern)) => {
                let pieces = [
                    (Word, 0, name.len()),
                    (Equals, equals, equals + 1),
                    (Text, written.len() - pattern.len(), written.len()),
                ];
                for (kind, from, to) in pieces {
                    self.builder.token(Lexeme { kind, range: span(start + from, start + to) });
                }
            }
            None => {
                self.builder.error(range, "Expected a name, `=` and a pattern, such as `regex R = (a|b)*abb`. Write `ε` for the empty word.");
                self.builder.node(Error, rest.as_slice());
            }
        }
    }

    fn opens_block(&self, line: &Line) -> bool {
        let head = &line.lexemes[..line.arrow().unwrap_or(line.lexemes.len())];
        let has_brace = head.iter().take(3).any(|it| self.text[it.range].contains('{'));
        BLOCKS.contains(&line.first_word) && (has_brace || line.arrow().is_none())
    }

    fn block(&mut self, header: &Line) {
        let keyword = Lexeme { kind: Keyword, ..header.lexemes[0] };
        self.builder.open(Block, Some(keyword));
        self.builder.token(keyword);
        let mut is_closed = self.block_header(header);
        let outer_mode = self.mode;
        // A block that is still being typed must not swallow the next one.
        let belongs = |parser: &Self, line: &Line| {
            line.indent > header.indent
                || line.arrow().is_some()
                || !parser.opens_block(line) && !is_statement(line)
        };
        while !is_closed && let Some(line) = self.next_line_if(belongs) {
            is_closed = line.closes_block();
            match header.first_word {
                _ if is_closed => self.builder.token(Lexeme { kind: Brace, ..line.lexemes[0] }),
                "grammar" => self.grammar_line(&line, true),
                "dfa" | "nfa" => automaton::line(self.text, line.range, &mut self.builder),
                "pda" => pushdown::line(self.text, line.range, &mut self.builder),
                kind @ ("buchi" | "muller") => {
                    omega::line(kind, self.text, line.range, &mut self.builder)
                }
                kind => process::line(kind, self.text, line.range, &mut self.builder),
            }
        }
        if !is_closed {
            self.builder
                .error(keyword.range, "This block needs a line that holds only `}` to end it.");
        }
        self.mode = outer_mode;
        self.builder.close();
    }

    /// Reads `Name {`, and tells whether the line wrongly holds the whole block.
    fn block_header(&mut self, header: &Line) -> bool {
        let keyword = header.lexemes[0].range;
        let rest = header
            .merged(1, Text)
            .map_or(span(keyword.end().into(), keyword.end().into()), |it| it.range);
        let (start, written) = (usize::from(rest.start()), &self.text[rest]);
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
        let continues = |_: &Self, line: &Line| {
            let is_other =
                line.arrow().is_some() || line.is_directive() || in_block && line.closes_block();
            line.lexemes[0].kind == Bar || line.indent > first.indent && !is_other
        };
        while let Some(line) = self.next_line_if(continues) {
            lexemes.extend(lex(self.text, line.range, self.mode, false));
        }
        for pair in lexemes.windows(2).filter(|it| {
            it[0].kind == Bar && it[1].kind == Bar && it[0].range.end() == it[1].range.start()
        }) {
            self.builder.warn(pair[0].range.cover(pair[1].range), "These bars have an empty alternative between them. For the operator, write `'||'`.");
        }
        self.builder.open(Rule, Some(lexemes[0]));
        lexemes[..=arrow].iter().for_each(|&lexeme| self.builder.token(lexeme));
        let mut bars = lexemes.iter().filter(|lexeme| lexeme.kind == Bar);
        for alternative in lexemes[arrow + 1..].split(|lexeme| lexeme.kind == Bar) {
            self.alternative(alternative);
            bars.next().into_iter().for_each(|&bar| self.builder.token(bar));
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

    fn declaration(&mut self, line: &Line) {
        let mut lexemes = lex(self.text, line.range.clone(), Mode::Words, false);
        lexemes[0].kind = Directive;
        let name = &self.text[lexemes[0].range];
        if !DIRECTIVES.contains(&name) {
            self.builder
                .warn(lexemes[0].range, format!("There is no directive `{name}`. It is skipped."));
            return self.builder.node(Error, &lexemes);
        }
        // `%token = == !=` declares three tokens, but `%token NUM = …` has a pattern.
        let is_equals = |at: usize| lexemes.get(at).is_some_and(|it| &self.text[it.range] == "=");
        let is_named =
            || lexemes.len() > 3 && self.text[lexemes[1].range].starts_with(char::is_alphabetic);
        let equals = match name {
            "%skip" => Some(1).filter(|&at| is_equals(at)),
            "%token" => Some(2).filter(|&at| is_equals(at) && is_named()),
            _ => None,
        };
        if let Some(at) = equals {
            lexemes[at].kind = Equals;
            let pattern = lexemes
                .get(at + 1)
                .zip(lexemes.last())
                .map(|(first, last)| first.range.cover(last.range));
            lexemes.truncate(at + 1);
            lexemes.extend(pattern.map(|range| Lexeme { kind: Text, range }));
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

fn is_statement(line: &Line) -> bool {
    STATEMENTS.contains(&line.first_word) && line.arrow() != Some(1)
}
