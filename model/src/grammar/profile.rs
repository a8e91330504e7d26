//! What the grammars of a dialect can say, and how they are spelt. Features ask this, and never
//! which dialect they have.

use grammar_analysis::ParserClass;

/// It is part of a grammar's model, so it also serves a grammar that is imported.
#[derive(Debug, PartialEq, Eq)]
pub struct GrammarProfile {
    /// The program that makes a parser of such a file. That parser is then what matters: conflicts
    /// are those of its class, and a refactoring must not change what it does.
    pub generator: Option<Generator>,
    /// Alternatives can hold code, and a mid-rule action is a rule named `$@1`, `$@2` and so on.
    pub has_actions: bool,
    /// It has `%left`, `%prec`, `%expect` and the like.
    pub has_precedence: bool,
    /// The line that asks for an IELR(1) parser. The class is its last word.
    pub ielr_declaration: Option<&'static str>,
    /// `%token NAME` declares a token.
    pub declares_tokens: bool,
    /// A name without rules is a terminal, so a misspelt name is no error by itself.
    pub has_implicit_terminals: bool,
    /// `%compact` makes every character a symbol.
    pub has_compact_form: bool,
    /// A literal keeps its quotes in the model, so `'a'` and `a` are two tokens.
    pub quotes_literals: bool,
    /// Its literals have escapes, so a line break in a token can be written again.
    pub has_escapes: bool,
    /// What follows the left side, where a message spells a rule.
    pub arrow: &'static str,
    /// What stands between two alternatives.
    pub bar: &'static str,
    /// The token on which its parser recovers from a syntax error.
    pub error_token: Option<&'static str>,
    pub end_of_input: &'static str,
    /// For a file that has no empty alternative to copy it from.
    pub empty_alternative: &'static str,
    /// The signs that can end a rule.
    pub terminators: &'static [char],
    pub naming: Naming,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Generator {
    pub name: &'static str,
    /// Of the parser that it makes, unless the file names another.
    pub class: ParserClass,
    /// A token can be one of several start symbols.
    pub starts_at_tokens: bool,
}

/// How a new rule is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    /// `list_tail`
    Identifiers,
    /// `L'`
    Primes,
    /// The same, but each name must read as one symbol under `%compact`.
    Compact,
    /// With the brackets and separators of the name that it comes from, as in `<list tail>`.
    LikeOrigin,
}

/// Of the native notation, and of every grammar that is computed.
pub(crate) const TEXTBOOK: GrammarProfile = GrammarProfile {
    generator: None,
    has_actions: false,
    has_precedence: true,
    ielr_declaration: Some("%parser IELR(1)"),
    declares_tokens: true,
    has_implicit_terminals: true,
    has_compact_form: true,
    quotes_literals: false,
    has_escapes: false,
    arrow: " ->",
    bar: "|",
    error_token: None,
    end_of_input: "$",
    empty_alternative: "ε",
    terminators: &[],
    naming: Naming::Primes,
};

impl Default for &GrammarProfile {
    fn default() -> Self {
        &TEXTBOOK
    }
}
