//! The kinds of tokens and nodes, shared by all dialects.

macro_rules! kinds {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum SyntaxKind { $($(#[$doc])* $name,)* }

        const ALL: &[SyntaxKind] = &[$(SyntaxKind::$name,)*];
    };
}

kinds! {
    Whitespace,
    Comment,
    /// A name, or in the native notation any run of characters.
    Word,
    /// `'a'`, and in the native notation also `"a"`.
    Quoted,
    /// A Yacc token's alias, `"a"` or `_("a")`.
    String,
    /// `<two words>`: a nonterminal in the native notation, a type tag in Yacc.
    Angled,
    /// `[name]` after a Yacc symbol, or the number of a production in a specification.
    Label,
    Number,
    Directive,
    /// `ε` in any spelling.
    Empty,
    /// Host code in braces.
    Code,
    /// `%?{ … }`
    Predicate,
    /// `%{ … %}`
    Prologue,
    Epilogue,
    /// `%%`
    Separator,
    /// `->` in any spelling, or Yacc's `:`.
    Arrow,
    Bar,
    Semicolon,
    Comma,
    Equals,
    Keyword,
    Brace,
    /// The brackets of EBNF.
    Opener,
    Closer,
    /// `?`, `*`, `+` or `-` in EBNF.
    Operator,
    /// `…` in any spelling.
    Ellipsis,
    /// `[a-z]` or `#x20`
    Characters,
    /// Words in place of a definition, such as `? any letter ?`.
    Prose,
    /// Text that is kept but not read.
    Text,

    File,
    /// A named definition in braces.
    Block,
    Rule,
    Alternative,
    /// A directive with its arguments inside an alternative, such as `%prec X`.
    Annotation,
    /// A directive or keyword with its arguments.
    Declaration,
    Transition,
    /// An assertion, import or one-line definition.
    Statement,
    /// Alternatives in brackets that only group them.
    Group,
    /// This and the next two hold alternatives in brackets, or an operand and its operator.
    Optional,
    ZeroOrMore,
    OneOrMore,
    /// `3 * a`
    Times,
    /// `a - b`
    Exception,
    /// `"a" … "z"`
    Between,
    /// A right side that is nested too deeply to be read.
    TooDeep,
    Error,
}

impl SyntaxKind {
    pub fn is_trivia(self) -> bool {
        matches!(self, SyntaxKind::Whitespace | SyntaxKind::Comment)
    }

    pub(crate) fn from_raw(raw: rowan::SyntaxKind) -> Self {
        ALL[usize::from(raw.0)]
    }

    pub(crate) fn raw(self) -> rowan::SyntaxKind {
        rowan::SyntaxKind(self as u16)
    }
}
