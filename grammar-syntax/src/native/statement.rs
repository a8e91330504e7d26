//! Assertions, `let` and `import`. Each is one line, which the tree keeps as plain text.

use rowan::{TextRange, TextSize};

use super::{pasted, unquote};
use crate::tree::DEEPEST_TERM;
use crate::yacc::quoted_end;
use crate::{SyntaxError, is_blank, prefix_length, span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    pub text: String,
    pub range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expression {
    /// Left out: the bare rules of the file.
    Bare(TextRange),
    Name(Word),
    /// `G[x]`
    Started(Box<Expression>, Word),
    Call {
        function: Word,
        arguments: Vec<Expression>,
        /// Of a homomorphism: a letter and its image.
        pairs: Vec<(Word, Word)>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Predicate {
    Accepts(Word),
    Is(Word),
    HasStates(usize),
    /// `==`, or `<=` if only a subset is asked for.
    Compares {
        other: Expression,
        is_subset: bool,
        up_to: Option<usize>,
    },
    Bisimilar {
        other: Expression,
        rounds: Option<usize>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    pub subject: Expression,
    /// Empty where the subject is left out.
    pub subject_range: TextRange,
    pub is_negated: bool,
    pub predicate: Predicate,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    Assert(Claim),
    Let(Word, Expression),
    Import { path: Word, name: Word },
}

type Result<T> = std::result::Result<T, SyntaxError>;

/// Reads what follows `keyword`, which begins at `offset` in its file.
pub fn statement(keyword: &str, text: &str, offset: TextSize) -> Result<Statement> {
    whole(text, offset, |reader| match keyword {
        "assert" => reader.claim().map(Statement::Assert),
        "let" => {
            let name = reader.name("a name")?;
            reader.expect("=")?;
            Ok(Statement::Let(name, reader.expression(0)?))
        }
        _ => {
            let path = reader.string("a path in quotes")?;
            reader.expect("as")?;
            Ok(Statement::Import { path, name: reader.name("a name")? })
        }
    })
}

pub fn expression(text: &str) -> Result<Expression> {
    whole(text, TextSize::new(0), |reader| reader.expression(0))
}

fn whole<T>(
    text: &str,
    offset: TextSize,
    read: impl FnOnce(&mut StatementReader) -> Result<T>,
) -> Result<T> {
    let mut reader = StatementReader { text, at: prefix_length(text, is_blank), offset };
    let value = read(&mut reader)?;
    if reader.rest().is_empty() { Ok(value) } else { Err(reader.expected("the end of the line")) }
}

struct StatementReader<'a> {
    text: &'a str,
    at: usize,
    offset: TextSize,
}

fn name_length(text: &str) -> usize {
    prefix_length(text, |it| !is_blank(it) && !"()[],\"=!<~".contains(it))
}

impl<'a> StatementReader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take(&mut self, length: usize) -> Word {
        let word = Word {
            text: self.rest()[..length].to_owned(),
            range: span(self.at, self.at + length) + self.offset,
        };
        self.at += length;
        self.at += prefix_length(self.rest(), is_blank);
        word
    }

    fn eat(&mut self, wanted: &str) -> bool {
        let is_cut_short =
            wanted.starts_with(char::is_alphabetic) && name_length(self.rest()) != wanted.len();
        let is_there = self.rest().starts_with(wanted) && !is_cut_short;
        if is_there {
            self.take(wanted.len());
        }
        is_there
    }

    fn expected(&self, what: &str) -> SyntaxError {
        let range =
            span(self.at, self.at + prefix_length(self.rest(), |it| !is_blank(it))) + self.offset;
        SyntaxError::new(range, format!("Expected {what}."))
    }

    fn expect(&mut self, wanted: &str) -> Result<()> {
        if self.eat(wanted) { Ok(()) } else { Err(self.expected(&format!("`{wanted}`"))) }
    }

    fn take_or_expect(&mut self, length: Option<usize>, what: &str) -> Result<Word> {
        length.filter(|&it| it > 0).map(|it| self.take(it)).ok_or_else(|| self.expected(what))
    }

    fn name(&mut self, what: &str) -> Result<Word> {
        self.take_or_expect(Some(name_length(self.rest())), what)
    }

    fn number(&mut self) -> Result<usize> {
        let length = prefix_length(self.rest(), |it| it.is_ascii_digit());
        let number = self.rest()[..length].parse().map_err(|_| self.expected("a number"))?;
        self.take(length);
        Ok(number)
    }

    fn string(&mut self, what: &str) -> Result<Word> {
        let rest = self.rest();
        let in_straight_quotes =
            rest.starts_with(['"', '\'']).then(|| quoted_end(rest, 0, false)).flatten();
        let length = in_straight_quotes.or_else(|| pasted::quoted_length(rest));
        self.take_or_expect(length, what)
            .map(|word| Word { text: unquote(&word.text).into_owned(), ..word })
    }

    /// `a -> "xy"`
    fn pair(&mut self) -> Result<Option<(Word, Word)>> {
        let letter = if self.rest().starts_with(['"', '\'']) {
            self.string("a letter")?
        } else {
            let mut splits =
                self.rest().char_indices().skip(1).map(|(at, _)| self.rest().split_at(at));
            let is_arrow = |rest: &str| ["->", "→"].iter().any(|it| rest.starts_with(it));
            let ends_letter = |rest: &str| {
                is_arrow(rest) || rest.starts_with(|it| is_blank(it) || ",()".contains(it))
            };
            match splits.find(|(_, rest)| ends_letter(rest)) {
                Some((letter, rest)) if is_arrow(rest.trim_start()) => self.take(letter.len()),
                _ => return Ok(None),
            }
        };
        if !self.eat("→") {
            self.expect("->")?;
        }
        Ok(Some((letter, self.string("a word in quotes")?)))
    }

    fn expression(&mut self, depth: usize) -> Result<Expression> {
        let name = self.name("the name of a definition")?;
        if depth > DEEPEST_TERM {
            return Err(SyntaxError::too_deep(name.range));
        }
        let mut expression = Expression::Name(name.clone());
        if self.eat("(") {
            let mut arguments = vec![self.expression(depth + 1)?];
            let mut pairs = Vec::new();
            while self.eat(",") {
                match self.pair()? {
                    Some(pair) => pairs.push(pair),
                    None => arguments.push(self.expression(depth + 1)?),
                }
            }
            self.expect(")")?;
            expression = Expression::Call { function: name, arguments, pairs };
        }
        if self.eat("[") {
            let mut open = 1;
            let length = self.rest().find(|it| {
                open += i32::from(it == '[') - i32::from(it == ']');
                open == 0
            });
            let start = self.take_or_expect(
                length.map(|it| self.rest()[..it].trim_end().len()),
                "a name and `]`",
            )?;
            self.expect("]")?;
            expression = Expression::Started(Box::new(expression), start);
        }
        Ok(expression)
    }

    /// Whether the claim begins with its verb. In `is is empty`, the first word names a definition.
    fn lacks_subject(&self) -> bool {
        let is_verb =
            |word: Option<&str>| word.is_some_and(|it| ["accepts", "rejects", "is"].contains(&it));
        let mut words =
            self.rest().split(|it| is_blank(it) || "\"“".contains(it)).filter(|it| !it.is_empty());
        let before_string = self.rest().split(['"', '“']).next().unwrap_or_default();
        let string_comes_second = before_string.split_whitespace().count() == 1;
        is_verb(words.next()) && (string_comes_second || !is_verb(words.next()))
    }

    fn claim(&mut self) -> Result<Claim> {
        let start = self.at;
        let subject = if self.lacks_subject() {
            Expression::Bare(span(self.at, self.at + name_length(self.rest())) + self.offset)
        } else {
            self.expression(0)?
        };
        let subject_range =
            span(start, start + self.text[start..self.at].trim_end().len()) + self.offset;
        let verbs = ["accepts", "rejects", "is", "has", "==", "!=", "<=", "~", "!~"];
        let verb = verbs.into_iter().find(|verb| self.eat(verb));
        let is_negated =
            matches!(verb, Some("rejects" | "!=" | "!~")) || verb == Some("is") && self.eat("not");
        let Some(verb) = verb else {
            return Err(
                self.expected("`accepts`, `rejects`, `is`, `has`, `==`, `!=`, `<=`, `~` or `!~`")
            );
        };
        let predicate = self.predicate(verb)?;
        Ok(Claim { subject, subject_range, is_negated, predicate })
    }

    /// What follows `verb`.
    fn predicate(&mut self, verb: &str) -> Result<Predicate> {
        Ok(match verb {
            "accepts" | "rejects" => Predicate::Accepts(self.string("a word in quotes")?),
            "is" => Predicate::Is(self.take_or_expect(
                Some(prefix_length(self.rest(), |it| !is_blank(it))),
                "a property, such as `LL(1)`",
            )?),
            "has" => {
                let count = self.number()?;
                if !self.eat("state") {
                    self.expect("states")?;
                }
                Predicate::HasStates(count)
            }
            "~" | "!~" => {
                let is_counted = self.text[..self.at].ends_with('~')
                    && self.rest().starts_with(|it: char| it.is_ascii_digit());
                let rounds = is_counted.then(|| self.number()).transpose()?;
                Predicate::Bisimilar { other: self.expression(0)?, rounds }
            }
            verb => {
                let other = self.expression(0)?;
                let mut up_to = None;
                if self.eat("up") {
                    self.expect("to")?;
                    up_to = Some(self.number()?);
                }
                Predicate::Compares { other, is_subset: verb == "<=", up_to }
            }
        })
    }
}
