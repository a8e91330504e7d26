//! Reads a sentence with a stack of operators (Dijkstra, 1961).

use std::collections::HashMap;

use rowan::{TextRange, TextSize};

use super::lexer::{EQUALS, FormulaToken, IN, Kind, Sign};
use super::{Definition, Occurrence, Part, Relation};
use crate::SyntaxError;
use crate::native::Word;

type Result<T> = std::result::Result<T, SyntaxError>;

/// What waits for the end of its right operand.
enum Pending<'a> {
    Open(TextRange),
    Operator(Part),
    Scope {
        quantifier: Part,
        variable: &'a str,
        /// The connective that joins a bound such as `in X` to the body.
        joint: Option<Part>,
    },
}

struct Parser<'a> {
    /// It always holds the end.
    rest: &'a [FormulaToken<'a>],
    pending: Vec<Pending<'a>>,
    /// For each name, the occurrences that bind it here, the innermost last.
    scope: HashMap<&'a str, Vec<usize>>,
    definition: Definition,
}

pub(super) fn parse(lexemes: &[FormulaToken]) -> Definition {
    let definition = Definition::default();
    let mut parser =
        Parser { rest: lexemes, pending: Vec::new(), scope: HashMap::new(), definition };
    let error = parser.heading().and_then(|()| parser.formula()).err();
    Definition { error, ..parser.definition }
}

fn error(range: TextRange, message: impl Into<String>) -> SyntaxError {
    SyntaxError::new(range, message)
}

fn word(text: &str, range: TextRange) -> Word {
    let text = if text.starts_with(['\'', '"']) { super::letter(text) } else { text.to_owned() };
    Word { text, range }
}

fn strength(operator: Part) -> u8 {
    match operator {
        Part::Iff => 0,
        Part::Implies => 1,
        Part::Or => 2,
        Part::And => 3,
        _ => 4,
    }
}

impl<'a> Parser<'a> {
    fn peek(&self, ahead: usize) -> Kind {
        self.rest.get(ahead).map_or(Kind::End, |lexeme| lexeme.kind)
    }

    fn eat(&mut self, kind: Kind) -> Option<FormulaToken<'a>> {
        let first = Some(self.rest[0]).filter(|first| first.kind == kind)?;
        self.rest = &self.rest[1..];
        Some(first)
    }

    fn expected(&self, what: &str) -> SyntaxError {
        let FormulaToken { kind, text, range } = self.rest[0];
        let message = match kind {
            Kind::End => {
                format!("Expected {what} after this. A formula continues on indented lines.")
            }
            Kind::Unknown
                if text.starts_with(|it: char| it.is_ascii_digit() || "+-".contains(it)) =>
            {
                "There is no arithmetic. Use `first(x)`, `last(x)` and `succ(x, y)`.".to_owned()
            }
            _ => format!("Expected {what}."),
        };
        error(range, message)
    }

    fn expect(&mut self, kind: Kind, what: &str) -> Result<FormulaToken<'a>> {
        self.eat(kind).ok_or_else(|| self.expected(what))
    }

    fn emit(&mut self, part: Part) {
        self.definition.parts.push(part);
    }

    fn heading(&mut self) -> Result<()> {
        let example = "A sentence is written as in `mso M over a b = exists x: Q_a(x)`.";
        let missing =
            |what, at: FormulaToken| error(at.range, format!("{what} is missing. {example}"));
        let name = self.eat(Kind::Name).ok_or_else(|| missing("The name", self.rest[0]))?;
        self.definition.name = Some(Word { text: name.text.to_owned(), range: name.range });
        if self.rest[0].text == "over" {
            self.eat(Kind::Name);
            let mut letters = vec![self.expect(Kind::Name, "a letter")?];
            while let Some(next) = self.eat(Kind::Name).or_else(|| self.eat(Kind::Comma)) {
                letters.extend((next.kind == Kind::Name).then_some(next));
            }
            let is_odd = |it: &&FormulaToken| {
                it.text.starts_with('{') || ["ε", "''", "\"\""].contains(&it.text)
            };
            if let Some(odd) = letters.iter().find(is_odd) {
                return Err(error(odd.range, "List the letters without braces and without `ε`."));
            }
            self.definition.alphabet =
                Some(letters.iter().map(|it| word(it.text, it.range)).collect());
        }
        self.eat(EQUALS).map(drop).ok_or_else(|| missing("The `=`", self.rest[0]))
    }

    fn formula(&mut self) -> Result<()> {
        loop {
            self.operand()?;
            while let Some(close) = self.eat(Kind::Close) {
                self.finish_group()
                    .ok_or_else(|| error(close.range, "This `)` closes nothing."))?;
            }
            match self.peek(0) {
                kind @ Kind::Connective(connective) => {
                    self.eat(kind);
                    // Only implication groups to the right.
                    let least = strength(connective) + u8::from(connective == Part::Implies);
                    while let Some(&Pending::Operator(earlier)) = self.pending.last()
                        && strength(earlier) >= least
                    {
                        self.pending.pop();
                        self.emit(earlier);
                    }
                    self.pending.push(Pending::Operator(connective));
                }
                Kind::End => {
                    let unclosed = self.finish_group();
                    return unclosed
                        .map_or(Ok(()), |open| Err(error(open, "This `(` is not closed.")));
                }
                _ => return Err(self.expected("`and`, `or`, `=>` or `<=>`")),
            }
        }
    }

    /// Ends everything back to the last open parenthesis, and returns that.
    fn finish_group(&mut self) -> Option<TextRange> {
        loop {
            match self.pending.pop()? {
                Pending::Open(range) => return Some(range),
                Pending::Operator(operator) => self.emit(operator),
                Pending::Scope { quantifier, variable, joint } => {
                    self.definition.parts.extend(joint.into_iter().chain([quantifier]));
                    self.scope.entry(variable).or_default().pop();
                }
            }
        }
    }

    /// Prefixes, and then an atom.
    fn operand(&mut self) -> Result<()> {
        loop {
            if let Some(open) = self.eat(Kind::Open) {
                self.pending.push(Pending::Open(open.range));
            } else if self.eat(Kind::Not).is_some() {
                self.pending.push(Pending::Operator(Part::Not));
            } else if self.eat(Kind::Exists).is_some() {
                self.quantifier(Part::Exists, Part::And)?;
            } else if self.eat(Kind::Forall).is_some() {
                self.quantifier(Part::Forall, Part::Implies)?;
            } else {
                return self.atom();
            }
        }
    }

    fn quantifier(&mut self, quantifier: fn(usize) -> Part, joint: Part) -> Result<()> {
        let mut bound = Vec::new();
        loop {
            let name = self.expect(Kind::Name, "a variable")?;
            self.scope.entry(name.text).or_default().push(self.definition.occurrences.len());
            bound.push((name.text, self.note(name)));
            let continues = self.peek(0) == Kind::Name
                && matches!(self.peek(1), Kind::Name | Kind::Comma | Kind::Colon);
            if self.eat(Kind::Comma).is_none() && !continues {
                break;
            }
        }
        let limit = self.sign().map(|sign| Ok((sign, self.variable()?))).transpose()?;
        self.eat(Kind::Colon);
        for (name, binder) in bound {
            if let Some((sign, limit)) = limit {
                self.relate(binder, sign, limit);
            }
            self.pending.push(Pending::Scope {
                quantifier: quantifier(binder),
                variable: name,
                joint: limit.map(|_| joint),
            });
        }
        Ok(())
    }

    fn note(&mut self, name: FormulaToken) -> usize {
        let binder = self.scope.get(name.text).and_then(|binders| binders.last().copied());
        self.definition.occurrences.push(Occurrence { name: word(name.text, name.range), binder });
        self.definition.occurrences.len() - 1
    }

    fn variable(&mut self) -> Result<usize> {
        self.expect(Kind::Name, "a variable").map(|name| self.note(name))
    }

    fn sign(&mut self) -> Option<Sign> {
        let is_not_in = self.peek(1) == IN && self.eat(Kind::Not).is_some();
        let kind @ Kind::Sign(sign) = self.peek(0) else { return None };
        self.eat(kind);
        Some(Sign { is_negated: sign.is_negated || is_not_in, ..sign })
    }

    fn relate(&mut self, left: usize, sign: Sign, right: usize) {
        let (left, right) = if sign.is_mirrored { (right, left) } else { (left, right) };
        self.emit(Part::Related(left, sign.relation, right));
        self.definition.parts.extend(sign.is_negated.then_some(Part::Not));
    }

    fn arguments<const N: usize>(&mut self) -> Result<[usize; N]> {
        let mut arguments = [0; N];
        for (at, argument) in arguments.iter_mut().enumerate() {
            if at == 0 { self.expect(Kind::Open, "`(`") } else { self.expect(Kind::Comma, "`,`") }?;
            *argument = self.variable()?;
        }
        self.expect(Kind::Close, "`)`").map(|_| arguments)
    }

    fn atom(&mut self) -> Result<()> {
        let FormulaToken { kind, text, range } = self.rest[0];
        match kind {
            Kind::Name if self.peek(1) != Kind::Open => return self.chain(),
            Kind::Name | Kind::LetterTest | Kind::Constant(_) => self.eat(kind),
            _ => return Err(self.expected("a formula")),
        };
        let part = match (kind, text) {
            (Kind::Constant(holds), _) => Part::Constant(holds),
            (Kind::LetterTest, _) => {
                let after_prefix = TextRange::new(range.start() + TextSize::of("Q_"), range.end());
                let letter = self.definition.letters.len();
                self.definition.letters.push(word(&text["Q_".len()..], after_prefix));
                Part::Letter { letter, position: self.arguments::<1>()?[0] }
            }
            (_, "first") => Part::First(self.arguments::<1>()?[0]),
            (_, "last") => Part::Last(self.arguments::<1>()?[0]),
            (_, "succ") => {
                let [earlier, later] = self.arguments()?;
                Part::Related(earlier, Relation::Successor, later)
            }
            _ if self.scope.get(text).is_some_and(|binders| !binders.is_empty()) => {
                let set = self.note(FormulaToken { kind, text, range });
                Part::Related(self.arguments::<1>()?[0], Relation::Member, set)
            }
            _ => {
                let known = "There are `Q_a(x)`, `first(x)`, `last(x)` and `succ(x, y)`.";
                return Err(error(range, format!("`{text}` is no predicate. {known}")));
            }
        };
        self.emit(part);
        Ok(())
    }

    /// `x < y`, or `x < y <= z` and so on.
    fn chain(&mut self) -> Result<()> {
        let first = self.variable()?;
        let mut left = first;
        while let Some(sign) = self.sign() {
            let right = self.variable()?;
            self.relate(left, sign, right);
            self.definition.parts.extend((left != first).then_some(Part::And));
            left = right;
        }
        if left != first {
            return Ok(());
        }
        // A lone name that nothing binds was not meant as a variable.
        Err(match self.definition.occurrences.pop_if(|it| it.binder.is_none()) {
            Some(Occurrence { name, .. }) => {
                let hint = "To combine sentences, use `intersect`, `union` and `complement`.";
                error(name.range, format!("`{}` is no formula. {hint}", name.text))
            }
            None => self.expected("`in`, `<`, `<=`, `=`, `>=` or `>`"),
        })
    }
}
