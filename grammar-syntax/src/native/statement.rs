//! Assertions, `let` and `import`. Each is one line, which the tree keeps as plain text.

use rowan::{TextRange, TextSize};

use super::unquote;
use crate::{SyntaxError, is_blank, prefix_length, span};

const DEEPEST_CALL: usize = 50;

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
    Call(Word, Vec<Expression>),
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
    Bisimilar(Expression),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    pub subject: Expression,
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
    read: impl FnOnce(&mut Reader) -> Result<T>,
) -> Result<T> {
    let mut reader = Reader { text, at: prefix_length(text, is_blank), offset };
    let value = read(&mut reader)?;
    if reader.rest().is_empty() { Ok(value) } else { Err(reader.expected("the end of the line")) }
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    offset: TextSize,
}

fn name_length(text: &str) -> usize {
    prefix_length(text, |it| !is_blank(it) && !"()[],\"=!<~".contains(it))
}

impl<'a> Reader<'a> {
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
        SyntaxError { range, message: format!("Expected {what}."), is_warning: false }
    }

    fn expect(&mut self, wanted: &str) -> Result<()> {
        if self.eat(wanted) { Ok(()) } else { Err(self.expected(&format!("`{wanted}`"))) }
    }

    fn some(&mut self, length: Option<usize>, what: &str) -> Result<Word> {
        length.filter(|&it| it > 0).map(|it| self.take(it)).ok_or_else(|| self.expected(what))
    }

    fn name(&mut self, what: &str) -> Result<Word> {
        self.some(Some(name_length(self.rest())), what)
    }

    fn number(&mut self) -> Result<usize> {
        let length = prefix_length(self.rest(), |it| it.is_ascii_digit());
        let number = self.rest()[..length].parse().map_err(|_| self.expected("a number"))?;
        self.take(length);
        Ok(number)
    }

    fn string(&mut self, what: &str) -> Result<Word> {
        let length = self
            .rest()
            .starts_with(['"', '\''])
            .then(|| crate::yacc::quoted_end(self.rest(), 0, false))
            .flatten();
        self.some(length, what).map(|word| Word { text: unquote(&word.text).into_owned(), ..word })
    }

    fn expression(&mut self, depth: usize) -> Result<Expression> {
        let name = self.name("the name of a definition")?;
        if depth > DEEPEST_CALL {
            return Err(self.expected("an expression that nests less deeply"));
        }
        let mut expression = Expression::Name(name.clone());
        if self.eat("(") {
            let mut arguments = vec![self.expression(depth + 1)?];
            while self.eat(",") {
                arguments.push(self.expression(depth + 1)?);
                // A pair of a homomorphism.
                if self.eat("->") {
                    self.string("a word in quotes")?;
                }
            }
            self.expect(")")?;
            expression = Expression::Call(name, arguments);
        }
        if self.eat("[") {
            let mut open = 1;
            let length = self.rest().find(|it| {
                open += i32::from(it == '[') - i32::from(it == ']');
                open == 0
            });
            let start =
                self.some(length.map(|it| self.rest()[..it].trim_end().len()), "a name and `]`")?;
            self.expect("]")?;
            expression = Expression::Started(Box::new(expression), start);
        }
        Ok(expression)
    }

    fn claim(&mut self) -> Result<Claim> {
        let is_verb =
            |word: Option<&str>| word.is_some_and(|it| ["accepts", "rejects", "is"].contains(&it));
        let mut words =
            self.rest().split(|it| is_blank(it) || it == '"').filter(|it| !it.is_empty());
        let is_bare = is_verb(words.next())
            && (self.rest().split('"').next().is_some_and(|it| it.split_whitespace().count() == 1)
                || !is_verb(words.next()));
        let subject = if is_bare {
            Expression::Bare(span(self.at, self.at + name_length(self.rest())) + self.offset)
        } else {
            self.expression(0)?
        };
        let verbs = ["accepts", "rejects", "is", "has", "==", "!=", "<=", "~", "!~"];
        let verb = verbs.into_iter().find(|verb| self.eat(verb));
        let is_negated =
            matches!(verb, Some("rejects" | "!=" | "!~")) || verb == Some("is") && self.eat("not");
        let predicate = match verb
            .ok_or_else(|| self.expected("`accepts`, `rejects`, `is`, `has`, `==`, `!=` or `<=`"))?
        {
            "accepts" | "rejects" => Predicate::Accepts(self.string("a word in quotes")?),
            "is" => Predicate::Is(self.some(
                Some(prefix_length(self.rest(), |it| !is_blank(it))),
                "a property, such as `LL(1)`",
            )?),
            "has" => {
                let count = self.number()?;
                self.eat("state").then_some(()).map_or_else(|| self.expect("states"), Ok)?;
                Predicate::HasStates(count)
            }
            "~" | "!~" => {
                _ = self.number();
                Predicate::Bisimilar(self.expression(0)?)
            }
            verb => {
                let other = self.expression(0)?;
                let up_to = self
                    .eat("up")
                    .then(|| self.expect("to").and_then(|()| self.number()))
                    .transpose()?;
                Predicate::Compares { other, is_subset: verb == "<=", up_to }
            }
        };
        Ok(Claim { subject, is_negated, predicate })
    }
}
