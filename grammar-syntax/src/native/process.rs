//! The lines of `lts`, `bpa` and `bpp` blocks.
//!
//! In an equation, `+` and `|` are both [`Bar`], and `(`, `)` and the dot of `a.X` are [`Brace`].

use std::ops::Range;

use super::lexer::{Mode, lex};
use crate::SyntaxKind::{self, *};
use crate::builder::{Builder, Lexeme};
use crate::tree::DEEPEST_TERM;
use crate::yacc::quoted_end;
use crate::{SyntaxError, TextRange, is_blank, prefix_length, span};

const SIGNS: [(&str, SyntaxKind); 14] = [
    ("->", Arrow),
    ("→", Arrow),
    ("::=", Equals),
    (":=", Equals),
    ("=", Equals),
    ("+", Bar),
    ("||", Bar),
    ("|", Bar),
    ("∥", Bar),
    ("(", Brace),
    (")", Brace),
    (".", Brace),
    ("·", Brace),
    (",", Comma),
];

type Checked = Result<(), SyntaxError>;

pub(super) fn line(keyword: &str, text: &str, range: Range<usize>, builder: &mut Builder) {
    let mut lexemes = match keyword {
        "lts" => lex(text, range, Mode::Automaton, true),
        _ => lex_equation(text, range),
    };
    if keyword == "bpp" {
        mark_nil(text, &mut lexemes);
    }
    let has_sign = lexemes.iter().any(|it| matches!(it.kind, Arrow | Equals));
    let first = &text[lexemes[0].range];
    let is_declaration = !has_sign && (first == "start" || first == "states" && keyword == "lts");
    let line = ProcessLine { text, lexemes: &lexemes, is_parallel: keyword == "bpp" };
    let checked = match (keyword, is_declaration) {
        ("lts", false) => line.step(),
        ("lts", true) if first == "start" && lexemes.len() != 2 => {
            Err(SyntaxError::new(line.range(), "`start` takes one state."))
        }
        ("lts", true) => Ok(()),
        (_, true) => line.start(),
        (_, false) => line.equation(),
    };
    match checked.and_then(|()| line.stray_dash()) {
        Ok(()) if is_declaration => {
            lexemes[0].kind = Keyword;
            builder.node(Declaration, &lexemes);
        }
        Ok(()) => builder.node(Transition, &lexemes),
        Err(error) => {
            builder.report(error);
            builder.node(Error, &lexemes);
        }
    }
}

fn lex_equation(text: &str, line: Range<usize>) -> Vec<Lexeme> {
    let sign = |rest: &str| SIGNS.iter().find(|(written, _)| rest.starts_with(written));
    let mut lexemes = Vec::new();
    let mut at = line.start;
    loop {
        at += prefix_length(&text[at..line.end], is_blank);
        let rest = &text[at..line.end];
        if rest.is_empty() || rest.starts_with("//") {
            return lexemes;
        }
        let (kind, length) = if let Some(&(written, kind)) = sign(rest) {
            (kind, written.len())
        } else if rest.starts_with(['\'', '"']) {
            let end = quoted_end(rest, 0, false);
            end.map_or((Text, rest.trim_end_matches(is_blank).len()), |end| (Quoted, end))
        } else {
            let ends_word = |&(at, next): &(usize, char)| {
                is_blank(next) || rest[at..].starts_with("//") || sign(&rest[at..]).is_some()
            };
            let length = rest.char_indices().find(ends_word).map_or(rest.len(), |(end, _)| end);
            let is_empty = matches!(
                lex(text, at..at + length, Mode::Automaton, false)[..],
                [Lexeme { kind: Empty, .. }]
            );
            (if is_empty { Empty } else { Word }, length)
        };
        lexemes.push(Lexeme { kind, range: span(at, at + length) });
        at += length;
    }
}

/// CCS ends a process as in `a.0`. Elsewhere a digit is an action like any other.
fn mark_nil(text: &str, lexemes: &mut [Lexeme]) {
    for at in 1..lexemes.len() {
        let is_last = lexemes.get(at + 1).is_none_or(|it| it.kind == Bar || &text[it.range] == ")");
        if is_last && [at - 1, at].map(|it| &text[lexemes[it].range]) == [".", "0"] {
            lexemes[at].kind = Empty;
        }
    }
}

struct ProcessLine<'a> {
    text: &'a str,
    lexemes: &'a [Lexeme],
    is_parallel: bool,
}

impl ProcessLine<'_> {
    fn range(&self) -> TextRange {
        self.lexemes[0].range.cover(self.lexemes[self.lexemes.len() - 1].range)
    }

    fn arrow(&self) -> Option<usize> {
        self.lexemes.iter().position(|it| it.kind == Arrow)
    }

    /// `p a, b -> q, r`
    fn step(&self) -> Checked {
        let refuse = |message| Err(SyntaxError::new(self.range(), message));
        match self.arrow() {
            None if &self.text[self.lexemes[0].range] == "final" => {
                refuse("A transition system has no final states. For those, use `nfa`.")
            }
            None => refuse("Expected a transition such as `p a -> q`."),
            Some(arrow) if self.lexemes[arrow + 1..].iter().all(|it| it.kind == Comma) => {
                refuse("A transition needs a state after its arrow.")
            }
            Some(arrow) => self.source_and_actions(arrow),
        }
    }

    fn source_and_actions(&self, arrow: usize) -> Checked {
        let actions = self.lexemes.get(1..arrow).unwrap_or_default();
        let is_silent =
            |it: &&Lexeme| it.kind == Empty && !self.text[it.range].starts_with(['\'', '"']);
        if self.lexemes[0].kind == Comma || actions.iter().all(|it| it.kind == Comma) {
            Err(SyntaxError::new(
                self.range(),
                "A transition needs a name and an action before its arrow, as in `X a -> Y`.",
            ))
        } else if let Some(silent) = actions.iter().find(is_silent) {
            Err(SyntaxError::new(
                silent.range,
                "Every move has an action. Give the internal one a name, such as `tau`.",
            ))
        } else if let Some(sign) =
            actions.iter().find(|it| matches!(it.kind, Bar | Brace | Equals | Text))
        {
            Err(SyntaxError::new(
                sign.range,
                "Only one variable and its actions can stand before the arrow.",
            ))
        } else {
            Ok(())
        }
    }

    /// Textbooks draw `p -a-> q`, which would be read as the action `-a`.
    fn stray_dash(&self) -> Checked {
        match self.lexemes {
            [_, action, arrow, ..]
                if arrow.kind == Arrow
                    && action.range.end() == arrow.range.start()
                    && self.text[action.range].starts_with('-') =>
            {
                Err(SyntaxError::new(
                    action.range.cover(arrow.range),
                    "The action stands before the arrow, as in `p a -> q`.",
                ))
            }
            _ => Ok(()),
        }
    }

    fn start(&self) -> Checked {
        let is_stray =
            |it: &&Lexeme| !matches!(it.kind, Word | Empty | Bar) || &self.text[it.range] == "+";
        if let Some(stray) = self.lexemes.iter().find(is_stray) {
            return Err(SyntaxError::new(stray.range, "`start` takes variables only."));
        }
        self.term(0)
    }

    /// `X = a X + b`, a further line `+ c`, or `X a -> X X`.
    fn equation(&self) -> Checked {
        match (self.lexemes, self.arrow()) {
            ([Lexeme { kind: Word, .. }, Lexeme { kind: Equals, .. }, ..], _) => self.term(1),
            ([first, ..], _) if &self.text[first.range] == "+" => self.term(0),
            ([Lexeme { kind: Word, .. }, ..], Some(arrow)) => {
                self.source_and_actions(arrow)?;
                if arrow + 1 == self.lexemes.len() { Ok(()) } else { self.term(arrow) }
            }
            _ => Err(SyntaxError::new(
                self.range(),
                "Expected an equation such as `X = a X B + c`, or a transition such as `X a -> X B`.",
            )),
        }
    }

    /// What follows the lexeme at `opener`.
    fn term(&self, opener: usize) -> Checked {
        let is_transition = self.lexemes[opener].kind == Arrow;
        let mut open = Vec::new();
        let mut lacking = Some(self.lexemes[opener].range);
        for &Lexeme { kind, range } in &self.lexemes[opener + 1..] {
            let written = &self.text[range];
            let mistake = match kind {
                Word | Quoted | Empty => None,
                Text => Some("This quote is not closed on its line."),
                Arrow | Equals => Some("A line holds one equation or one transition."),
                Comma if !is_transition || !open.is_empty() => Some("Write `+` between summands."),
                Bar if written != "+" && !self.is_parallel => Some(
                    "This composes in parallel, which needs a `bpp` block. For a choice, write `+`.",
                ),
                _ if written == "(" => {
                    open.push(range);
                    if open.len() > DEEPEST_TERM {
                        return Err(SyntaxError::too_deep(range));
                    }
                    None
                }
                _ if lacking.is_some() => Some("Expected an action or a variable before this."),
                _ if written == ")" => {
                    open.pop().is_none().then_some("This parenthesis closes nothing.")
                }
                _ => None,
            };
            if let Some(message) = mistake {
                return Err(SyntaxError::new(range, message));
            }
            lacking = (matches!(kind, Bar | Brace | Comma) && written != ")").then_some(range);
        }
        match (lacking, open.pop()) {
            (Some(range), _) => {
                Err(SyntaxError::new(range, "Expected an action or a variable after this."))
            }
            (_, Some(range)) => {
                Err(SyntaxError::new(range, "This parenthesis is not closed on its line."))
            }
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::native::parse;
    use crate::testing::{outline, survives_any_order};

    fn errors(keyword: &str, lines: &[&str]) -> String {
        let read = outline(parse, &format!("{keyword} P {{\n  {}\n}}", lines.join("\n  ")));
        let (_, after_first_line) = read.split_once('\n').unwrap();
        after_first_line.to_owned()
    }

    #[test]
    fn signs_need_no_blanks() {
        expect![[r#"
            Block(bpp·P·{·Transition(X'·=·a·.·(·X'·||·'+'·)·+·b·.·ε)·Transition(X'·a·,·b·->)·Declaration(start·X'·|·X')·})
        "#]]
            .assert_eq(&outline(parse, "bpp P {\nX'=a.(X'||'+')+b.0//c\nX' a,b->\nstart X'|X'\n}"));
    }

    #[test]
    fn mistakes_are_named() {
        let equations = [
            "X",
            "X =",
            "X = a +",
            "X = + a",
            "X = a (b",
            "X = a)",
            "X = a | b",
            "X = a, b",
            "X = 'a",
            "X = a = b",
            "X -> a X",
            "X ε -> X",
            "X -a-> X",
            "X | Y a -> X",
            "start (X)",
            &format!("X = {}", "(".repeat(9999)),
        ];
        let steps = ["p a q", "final p", "p a ->", "p -> q", "start p q"];
        expect![[r#"
            error at "X": Expected an equation such as `X = a X B + c`, or a transition such as `X a -> X B`.
            error at "=": Expected an action or a variable after this.
            error at "+": Expected an action or a variable after this.
            error at "+": Expected an action or a variable before this.
            error at "(": This parenthesis is not closed on its line.
            error at ")": This parenthesis closes nothing.
            error at "|": This composes in parallel, which needs a `bpp` block. For a choice, write `+`.
            error at ",": Write `+` between summands.
            error at "'a": This quote is not closed on its line.
            error at "=": A line holds one equation or one transition.
            error at "X -> a X": A transition needs a name and an action before its arrow, as in `X a -> Y`.
            error at "ε": Every move has an action. Give the internal one a name, such as `tau`.
            error at "-a->": The action stands before the arrow, as in `p a -> q`.
            error at "|": Only one variable and its actions can stand before the arrow.
            error at "(": `start` takes variables only.
            error at "(": Brackets can nest only 50 deep here. Give an inner part a name of its own.
            error at "p a q": Expected a transition such as `p a -> q`.
            error at "final p": A transition system has no final states. For those, use `nfa`.
            error at "p a ->": A transition needs a state after its arrow.
            error at "p -> q": A transition needs a name and an action before its arrow, as in `X a -> Y`.
            error at "start p q": `start` takes one state.
        "#]].assert_eq(&(errors("bpa", &equations) + &errors("lts", &steps)));
    }

    #[test]
    fn any_order_is_survived() {
        let pieces = [
            "\nbpa P {\n",
            "\nbpp P {\n",
            "\nlts P {\n",
            "X",
            "a",
            " ",
            "=",
            "+",
            "|",
            "(",
            ")",
            ".",
            "0",
            "->",
            ",",
            "'",
            "ε",
            "\n",
            "start ",
            "//",
            "#",
        ];
        survives_any_order(parse, &pieces);
    }
}
