//! What an action does, as far as its tokens tell. Each answer errs on the side that makes a
//! refactoring more careful.

use grammar_analysis::ProductionId;
use grammar_syntax::yacc::{HostLanguage, HostToken};

use super::SemanticActions;
use super::references::Use;
use crate::grammar::source_map::Part;

const DEEPEST_STATEMENT: usize = 50;

pub struct ActionCode<'a> {
    tokens: Vec<HostToken<'a>>,
    /// Where `$$` stands, under any name.
    own_values: Vec<usize>,
    /// Go needs no semicolons.
    lines_end_statements: bool,
}

/// What is known of `$$` after a statement, if it was not set before.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    Set,
    Untouched,
    /// It may have been read, or the action may have ended.
    Unsure,
}

impl<'a> SemanticActions<'a> {
    pub fn code(self, production: ProductionId, action: &Part) -> ActionCode<'a> {
        let own = self.uses(production, action).into_iter().filter(Use::is_own_value);
        ActionCode {
            tokens: self.host_code.language.tokens(&self.text[action.core]),
            own_values: own.map(|it| it.reference.range.start).collect(),
            lines_end_statements: self.host_code.language == HostLanguage::Go,
        }
    }
}

fn is_word(text: &str) -> bool {
    text.starts_with(|it: char| it.is_alphabetic() || it == '_')
}

impl<'a> ActionCode<'a> {
    fn text(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |it| it.text)
    }

    fn is_own_value(&self, at: usize) -> bool {
        self.tokens.get(at).is_some_and(|it| self.own_values.contains(&it.start))
    }

    pub fn words(&self) -> impl Iterator<Item = &'a str> {
        self.tokens.iter().map(|it| it.text).filter(|it| is_word(it))
    }

    /// The words that are called, or that stand alone as a statement, as a macro may.
    pub fn calls(&self) -> impl Iterator<Item = &'a str> {
        let is_called = |&at: &usize| {
            let begins_statement =
                matches!(self.text(at.wrapping_sub(1)), "{" | "}" | ";" | ")" | "else");
            self.text(at + 1) == "(" || begins_statement && matches!(self.text(at + 1), ";" | "}")
        };
        (0..self.tokens.len()).filter(is_called).map(|at| self.text(at)).filter(|it| is_word(it))
    }

    /// Whether it only computes `$$`, so that nobody can tell when it runs.
    pub fn is_pure(&self) -> bool {
        let is_harmless = |word| matches!(word, "if" | "switch" | "sizeof" | "move");
        let changes_another = |at| self.is_assigned(at) && !self.is_own_value(at);
        let calls_pointer = |at| matches!(self.text(at), ")" | "]") && self.text(at + 1) == "(";
        self.calls().all(is_harmless)
            && !self.words().any(|it| matches!(it, "new" | "delete" | "throw" | "goto" | "return"))
            && !(0..self.tokens.len())
                .any(|at| changes_another(at) || calls_pointer(at) || self.is_pair(at, "<"))
    }

    /// Whether it is pure, and reads no variable either, so that its result is the same whenever it runs.
    pub fn is_timeless(&self) -> bool {
        let is_fixed = |at: usize| {
            let word = self.text(at);
            let is_member = self.text(at.wrapping_sub(1)) == "."
                || self.text(at.wrapping_sub(2)) == "-" && self.text(at - 1) == ">";
            let is_constant = !word.contains(char::is_lowercase)
                || matches!(word, "true" | "false" | "nullptr" | "null" | "nil");
            !is_word(word)
                || is_member
                || is_constant
                || matches!(word, "if" | "else" | "sizeof" | "std" | "move")
        };
        self.is_pure() && (0..self.tokens.len()).all(is_fixed)
    }

    /// Whether it has a `break` outside its own loops and switches. That ends the action, and would
    /// skip any code that is put after it.
    pub fn breaks_out(&self) -> bool {
        let mut at = 0;
        while at < self.tokens.len() {
            match self.text(at) {
                "break" => return true,
                "for" | "while" | "switch" | "do" => {
                    while !matches!(self.text(at), "{" | ";" | "")
                        || self.lines_end_statements && self.text(at) == ";"
                    {
                        at = self.after_brackets(at);
                    }
                    at = self.after_brackets(at);
                }
                _ => at += 1,
            }
        }
        false
    }

    /// Whether `used` is all of an argument, or all of the right side of an assignment.
    pub fn only_passes(&self, used: &Use) -> bool {
        let Ok(at) = self.tokens.binary_search_by_key(&used.reference.range.start, |it| it.start)
        else {
            return false;
        };
        let opens_call = self.text(at - 1) == "(" && is_word(self.text(at.wrapping_sub(2)));
        (opens_call || matches!(self.text(at - 1), "," | "="))
            && matches!(self.text(at + 1), ")" | "," | ";")
    }

    /// Whether the value that `used` refers to may be changed, whole or in a member.
    pub fn may_write(&self, used: &Use) -> bool {
        let start = used.reference.range.start;
        let Ok(at) = self.tokens.binary_search_by_key(&start, |token| token.start) else {
            return true;
        };
        let mut last = at;
        while self.text(last + 1) == "." {
            last += 2;
        }
        let calls_method = last > at && self.text(last + 1) == "(";
        self.is_assigned(last)
            || calls_method
            || self.text(at.wrapping_sub(1)) == "&" && !self.is_pair(at.wrapping_sub(2), "&")
            || self.is_step(at.wrapping_sub(2))
    }

    fn is_pair(&self, at: usize, sign: &str) -> bool {
        self.text(at) == sign && self.text(at.wrapping_add(1)) == sign
    }

    /// `++` or `--`
    fn is_step(&self, at: usize) -> bool {
        self.is_pair(at, "+") || self.is_pair(at, "-")
    }

    /// Whether an operator that assigns follows the token at `at`.
    fn is_assigned(&self, at: usize) -> bool {
        let is_sign = matches!(
            self.text(at),
            "=" | "!" | "<" | ">" | "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^"
        );
        let assigns = match (self.text(at + 1), self.text(at + 2), self.text(at + 3)) {
            ("=", next, _) => next != "=",
            ("+" | "-" | "*" | "/" | "%" | "&" | "|" | "^", "=", _) => true,
            ("<", "<", "=") | (">", ">", "=") => true,
            _ => false,
        };
        assigns && !is_sign || self.is_step(at + 1)
    }

    /// Whether every path sets all of `$$` before it reads it or ends.
    pub fn always_sets_value(&self) -> bool {
        !self.own_values.is_empty() && self.statement(&mut 0, 0) == Flow::Set
    }

    /// Moves `at` past the statement.
    fn statement(&self, at: &mut usize, depth: usize) -> Flow {
        match self.text(*at) {
            _ if depth > DEEPEST_STATEMENT => {
                *at = self.tokens.len();
                Flow::Unsure
            }
            "{" => self.block(at, depth),
            "if" => self.branches(at, depth),
            _ => self.simple_statement(at),
        }
    }

    fn block(&self, at: &mut usize, depth: usize) -> Flow {
        let mut flow = Flow::Untouched;
        *at += 1;
        while !matches!(self.text(*at), "}" | "") {
            let next = self.statement(at, depth + 1);
            if flow == Flow::Untouched {
                flow = next;
            }
        }
        *at += 1;
        flow
    }

    fn branches(&self, at: &mut usize, depth: usize) -> Flow {
        let start = *at;
        *at = match self.lines_end_statements {
            true => {
                (start..self.tokens.len()).find(|&it| self.text(it) == "{").unwrap_or(start + 1)
            }
            false => self.after_brackets(start + 1),
        };
        let reads_value = (start..*at).any(|it| self.is_own_value(it));
        let first = self.statement(at, depth + 1);
        let mut second = Flow::Untouched;
        if self.text(*at) == "else" {
            *at += 1;
            second = self.statement(at, depth + 1);
        }
        match (first, second) {
            _ if reads_value => Flow::Unsure,
            (Flow::Set, Flow::Set) => Flow::Set,
            (Flow::Unsure, _) | (_, Flow::Unsure) => Flow::Unsure,
            _ => Flow::Untouched,
        }
    }

    /// A loop or a `switch` is taken as one simple statement.
    fn simple_statement(&self, at: &mut usize) -> Flow {
        let start = *at;
        while !matches!(self.text(*at), "}" | "") {
            let last = self.text(*at);
            *at = self.after_brackets(*at);
            let ends_line = self.tokens.get(*at).is_some_and(|it| it.begins_line);
            let goes_on = last.len() == 1 && "+-*/%&|^<>=!,.".contains(last);
            if last == ";" || last == "{" && !self.is_own_value(start) {
                break;
            }
            if self.lines_end_statements && ends_line && !goes_on {
                break;
            }
        }
        let is_doubtful = |it| {
            self.is_own_value(it) || matches!(self.text(it), "#" | "goto" | "return" | "break")
        };
        let assigns =
            self.is_own_value(start) && self.text(start + 1) == "=" && self.text(start + 2) != "=";
        match self.text(start) {
            _ if (start + usize::from(assigns)..*at).any(is_doubtful) => Flow::Unsure,
            // After these, nobody sees the value.
            "YYERROR" | "YYABORT" => Flow::Set,
            _ if assigns => Flow::Set,
            _ => Flow::Untouched,
        }
    }

    /// The position after the token at `at`, or after all that it encloses.
    fn after_brackets(&self, mut at: usize) -> usize {
        let mut depth = 0usize;
        loop {
            match self.text(at) {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth = depth.saturating_sub(1),
                "" => return at,
                _ => {}
            }
            at += 1;
            if depth == 0 {
                return at;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dialect::Dialect;
    use crate::location::FileId;

    fn ask(prologue: &str, action: &str, question: impl Fn(&ActionCode) -> bool) -> bool {
        let text = format!("%{{\n{prologue}\n%}}\n%%\ns: 'a' {{ {action} }} ;");
        let yacc = Dialect::from_extension("y").unwrap();
        let parse = (yacc.parse)(&text, None);
        let document = yacc.document(FileId::default(), &text, &parse);
        let grammar = document.grammars[0].with_text(&text, parse.root());
        let actions = SemanticActions::of(grammar).unwrap();
        let production = actions.alternatives().next().unwrap();
        question(&actions.code(production, actions.parts_with_code(production).next().unwrap()))
    }

    #[test]
    fn a_value_is_set_only_if_every_path_sets_it() {
        let always = [
            "$$ = 1;",
            "int n = f(); for (;;) { g(); } $s = n; use($$);",
            "if (a) $$ = 1; else if (b) { log(); $$ = 2; } else YYERROR;",
            "if (a) $$ = 1; /* else */ $$ = (T) { 2 };",
        ];
        let not_always = [
            "",
            "if (a) $$ = 1;",
            "if (a) { $$ = 1; } else log();",
            "while (a) $$ = 1;",
            "while (a) if (b) f(); else $$ = 1;",
            "switch (a) { case 1: $$ = 1; }",
            "a && ($$ = 1);",
            "$$ = $$ + 1;",
            "$$ += 1;",
            "$$.x = 1;",
            "f($$); $$ = 1;",
            "if (a) break; $$ = 1;",
            "\n#if A\n f(); $$ = 1;\n#endif\n",
            "// $$ = 1;\n",
        ];
        for action in always {
            assert!(ask("", action, |it| it.always_sets_value()), "{action}");
        }
        for action in not_always {
            assert!(!ask("", action, |it| it.always_sets_value()), "{action}");
        }
        assert!(ask("package p", "x := f()\n$$ = x +\n1\ng($$)", |it| it.always_sets_value()));
        assert!(!ask("package p", "if x {\n$$ = 1\n}", |it| it.always_sets_value()));
    }

    #[test]
    fn only_constants_and_values_are_timeless() {
        assert!(ask("", "$$ = $1 ? NIL : $1->next.first;", |it| it.is_timeless()));
        assert!(!ask("", "$$ = line;", |it| it.is_timeless()));
    }

    #[test]
    fn a_break_in_a_loop_or_a_switch_stays_inside() {
        assert!(!ask(
            "",
            "for (;;) { break; } switch (a) { case 1: break; } while (a) break;",
            |it| it.breaks_out()
        ));
        assert!(ask("", "while (a) f(); if (b) break;", |it| it.breaks_out()));
    }

    #[test]
    fn a_pure_action_changes_only_its_value() {
        for action in ["$$ = $1 <= 2 && n == 3;", "if ($1) $$ += 1;"] {
            assert!(ask("", action, |it| it.is_pure()), "{action}");
        }
        for action in [
            "n = 1;",
            "++n;",
            "$$ = f();",
            "YYABORT;",
            "*$1 = 0;",
            "out << 1;",
            "$$->n = 1;",
            "(*f)();",
            "f[0]();",
        ] {
            assert!(!ask("", action, |it| it.is_pure()), "{action}");
        }
    }
}
