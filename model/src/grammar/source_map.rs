//! Where each piece of a grammar's model stands in the text, and how it was written.

use std::ops::Range;

use grammar_analysis::{
    Associativity, NonterminalId, ParserClass, ProductionId, Symbol, TerminalId,
};
use grammar_syntax::foreign::Foreign;
use grammar_syntax::yacc::HostLanguage;
use grammar_syntax::{TextRange, TextSize};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::lexer::LexerSource;
use crate::location::{FileId, Location};
use crate::outline::Heading;

#[derive(Clone, Debug, Default)]
pub struct GrammarSource {
    /// The file that defines the grammar. Rules and declarations may come from others.
    pub file: FileId,
    pub heading: Heading,
    /// For a dialect with actions.
    pub host_code: Option<HostCode>,
    /// The classes named by `%parser` or `%define lr.type`.
    pub classes: Option<Vec<ParserClass>>,
    pub expected: Expected,
    pub lexer: LexerSource,
    pub declarations: Vec<Declaration>,
    /// Those of `file` come first, in the order of the text.
    pub rules: Vec<RuleSource>,
    pub alternatives: IndexVec<ProductionId, AlternativeSource>,
    pub terminals: IndexVec<TerminalId, SymbolSource>,
    pub nonterminals: IndexVec<NonterminalId, SymbolSource>,
    pub operators: FxHashMap<NonterminalId, OperatorSource>,
    pub parts: Vec<Part>,
}

/// An operator of EBNF, with its operand.
#[derive(Clone, Debug)]
pub struct OperatorSource {
    pub range: TextRange,
    /// Those that are written inside it.
    pub alternatives: Vec<ProductionId>,
}

/// What a file says of the code in its actions, and of the parser that runs it.
#[derive(Clone, Debug)]
pub struct HostCode {
    /// It has directives that Yacc itself lacks, so a fix may use more of them.
    pub goes_beyond_posix: bool,
    pub language: HostLanguage,
    /// The other tool that its directives are for.
    pub foreign: Option<Foreign>,
    pub is_glr: bool,
    /// `api.value.type` is `union` or `variant`, so tags are types and not members.
    pub tags_are_types: bool,
    pub uses_variants: bool,
    /// `api.value.automove`
    pub moves_values: bool,
    pub has_default_precedence: bool,
    /// The first `%%`.
    pub separator: Option<TextRange>,
}

impl HostCode {
    pub fn is_like_c(&self) -> bool {
        self.language == HostLanguage::Other
    }

    /// Go and Rust have generators of their own, whose rules differ from Bison's.
    pub fn has_usual_generator(&self) -> bool {
        self.foreign.is_none() && !matches!(self.language, HostLanguage::Go | HostLanguage::Rust)
    }
}

/// `%expect` and `%expect-rr`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expected {
    pub shift_reduce: Option<ExpectedCount>,
    pub reduce_reduce: Option<ExpectedCount>,
}

#[derive(Clone, Copy, Debug)]
pub struct ExpectedCount {
    pub count: usize,
    /// Where the number stands.
    pub range: TextRange,
}

impl Expected {
    pub fn is_given(&self) -> bool {
        self.shift_reduce.is_some() || self.reduce_reduce.is_some()
    }
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub file: FileId,
    pub directive: Directive,
    /// The directive's modern name, without `%`.
    pub name: SmolStr,
    pub range: TextRange,
    pub mentions: Vec<DeclaredSymbol>,
    /// The types to which a `%destructor` or `%printer` applies, besides its mentions.
    pub tags: Vec<TextRange>,
}

/// What a declaration says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Token,
    Precedence(Associativity),
    Start,
    Type,
    Nonterminal,
    Union,
    Destructor,
    Printer,
    /// `%expect` or `%expect-rr`
    Expect,
    /// It holds the names in an exception of EBNF, which the model leaves out.
    Exception,
    Other,
}

impl Directive {
    /// By Bison's names, which the native notation and EBNF share.
    pub fn named(name: &str) -> Self {
        match name {
            "token" => Directive::Token,
            "left" => Directive::Precedence(Associativity::Left),
            "right" => Directive::Precedence(Associativity::Right),
            "nonassoc" => Directive::Precedence(Associativity::Nonassoc),
            "precedence" => Directive::Precedence(Associativity::Undeclared),
            "start" => Directive::Start,
            "type" => Directive::Type,
            "nterm" => Directive::Nonterminal,
            "union" => Directive::Union,
            "destructor" => Directive::Destructor,
            "printer" => Directive::Printer,
            "expect" | "expect-rr" => Directive::Expect,
            _ => Directive::Other,
        }
    }

    /// Whether it gives code to symbols.
    pub fn gives_code(self) -> bool {
        matches!(self, Directive::Destructor | Directive::Printer)
    }
}

impl Declaration {
    pub fn gives_precedence(&self) -> bool {
        matches!(self.directive, Directive::Precedence(_))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct DeclaredSymbol {
    pub symbol: Symbol,
    pub range: TextRange,
    /// The tag before it in its declaration.
    pub tag: Option<TextRange>,
}

#[derive(Clone, Debug)]
pub struct RuleSource {
    /// Its alternatives and their parts are in this file too.
    pub file: FileId,
    pub lhs: NonterminalId,
    pub name: TextRange,
    pub label: Option<TextRange>,
    pub range: TextRange,
    pub alternatives: Vec<ProductionId>,
    pub is_compact: bool,
}

#[derive(Clone, Debug)]
pub struct AlternativeSource {
    pub rule: usize,
    /// The arrow, bar or bracket before it. For one that an operator implies, all of the operator.
    pub opener: TextRange,
    /// Empty, and right after the opener, if nothing is written.
    pub range: TextRange,
    /// For the empty rule of a mid-rule action, the alternative that holds the action.
    pub parent: Option<ProductionId>,
    pub expected: Option<Box<Expected>>,
    pub parts: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartKind {
    Symbol,
    /// A symbol that an operator of EBNF stands for, such as the next round of a repetition.
    Implied,
    MidRule,
    Action,
    Empty,
    Prec,
    Annotation,
}

#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub kind: PartKind,
    /// With its tag, label or directive.
    pub range: TextRange,
    /// The symbol or the code alone.
    pub core: TextRange,
    pub symbol: Option<Symbol>,
}

impl Part {
    /// Whether it takes a position on the right side.
    pub fn is_counted(&self) -> bool {
        matches!(self.kind, PartKind::Symbol | PartKind::Implied | PartKind::MidRule)
    }

    pub fn is_code(&self) -> bool {
        matches!(self.kind, PartKind::MidRule | PartKind::Action)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    Written,
    /// Used, but neither declared nor given rules. It is analysed as a terminal.
    Undefined,
    MidRule,
    /// In EBNF, an operator, prose, or characters that only a class stands for.
    Invented,
    /// The end of input, `error`, and the tokens that choose among start symbols.
    BuiltIn,
}

#[derive(Clone, Debug, Default)]
pub struct SymbolSource {
    pub origin: Origin,
    /// As the rules first write it, which may be an alias or in quotes.
    pub spelling: SmolStr,
    pub alias: Option<SmolStr>,
    /// Its first rule's name, or else its declaration.
    pub definition: Option<Location>,
    pub tag: Option<TextRange>,
    /// Its mention in a precedence declaration.
    pub precedence: Option<Location>,
    /// On a right side or after `%prec`.
    pub first_use: Option<Location>,
}

impl GrammarSource {
    pub fn symbol(&self, symbol: impl Into<Symbol>) -> &SymbolSource {
        match symbol.into() {
            Symbol::Terminal(terminal) => &self.terminals[terminal],
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal],
        }
    }

    pub fn declarations_of(&self, directive: Directive) -> impl Iterator<Item = &Declaration> {
        self.declarations.iter().filter(move |it| it.directive == directive)
    }

    pub fn is_mid_rule(&self, symbol: impl Into<Symbol>) -> bool {
        self.symbol(symbol).origin == Origin::MidRule
    }

    /// Whether `part` is the name or the string of a symbol.
    pub fn is_name(&self, part: &Part) -> bool {
        !matches!(part.kind, PartKind::MidRule | PartKind::Action | PartKind::Implied)
            && part.symbol.is_some_and(|it| self.symbol(it).origin != Origin::Invented)
    }

    pub fn all_parts(&self) -> &[Part] {
        &self.parts
    }

    pub fn parts(&self, production: ProductionId) -> &[Part] {
        &self.parts[self.alternatives[production].parts.clone()]
    }

    pub fn part(&self, production: ProductionId, kind: PartKind) -> Option<&Part> {
        self.parts(production).iter().find(|part| part.kind == kind)
    }

    /// The parts that make up the right side.
    pub fn symbols(&self, production: ProductionId) -> impl Iterator<Item = &Part> {
        self.parts(production).iter().filter(|part| part.is_counted())
    }

    pub fn rule_of(&self, production: ProductionId) -> &RuleSource {
        &self.rules[self.alternatives[production].rule]
    }

    /// What a finding about `production` underlines: its symbols, without its action.
    pub fn focus(&self, production: ProductionId) -> TextRange {
        let alternative = &self.alternatives[production];
        let shown = self
            .parts(production)
            .iter()
            .filter(|it| matches!(it.kind, PartKind::Symbol | PartKind::Empty));
        let symbols = shown.map(|part| part.range).reduce(TextRange::cover);
        symbols.unwrap_or(if alternative.parent.is_some() {
            alternative.range
        } else {
            alternative.opener
        })
    }

    /// [`GrammarSource::focus`], with its file.
    pub fn location(&self, production: ProductionId) -> Location {
        Location { file: self.rule_of(production).file, range: self.focus(production) }
    }

    /// The range of `place`, if it is in [`GrammarSource::file`].
    pub fn in_own_file(&self, place: Option<Location>) -> Option<TextRange> {
        place.filter(|place| place.file == self.file).map(|place| place.range)
    }

    /// Here and below, an offset is one in [`GrammarSource::file`].
    pub fn rule_at(&self, offset: TextSize) -> Option<&RuleSource> {
        let has_begun = |rule: &RuleSource| rule.file == self.file && rule.range.start() <= offset;
        let after = self.rules.partition_point(has_begun);
        self.rules[..after].last().filter(|rule| offset <= rule.range.end())
    }

    /// The innermost alternative that runs from its opener to the next one.
    pub fn alternative_at(&self, offset: TextSize) -> Option<ProductionId> {
        self.alternatives_around(TextRange::empty(offset)).last()
    }

    /// That of a named rule in which `range` begins, and then those of operators that hold it all.
    pub fn alternatives_around(&self, range: TextRange) -> impl Iterator<Item = ProductionId> {
        let among = move |all: &[ProductionId]| {
            let begun =
                all.partition_point(|&it| self.alternatives[it].opener.start() <= range.start());
            all[..begun].last().copied()
        };
        let outermost = self.rule_at(range.start()).and_then(|rule| among(&rule.alternatives));
        std::iter::successors(outermost, move |&outer| {
            let (_, operator) = self.operator_in(outer, range.start())?;
            among(&operator.alternatives).filter(|&inner| {
                let inner = &self.alternatives[inner];
                let is_on_bracket = !inner.opener.is_empty()
                    && inner.opener.start() == operator.range.start()
                    && range.start() < inner.opener.end();
                let is_on_bar = range.is_empty() && inner.opener.contains(range.start());
                !is_on_bracket && (is_on_bar || range.end() <= inner.range.end())
            })
        })
    }

    /// The operator among the symbols of `production` that is written at `offset`.
    pub fn operator_in(
        &self,
        production: ProductionId,
        offset: TextSize,
    ) -> Option<(NonterminalId, &OperatorSource)> {
        let holds = |it: &&Part| it.kind == PartKind::Symbol && it.range.contains(offset);
        let rule = self.parts(production).iter().find(holds)?.symbol?.nonterminal()?;
        Some((rule, self.operators.get(&rule)?))
    }

    /// The innermost operator that is written at `offset`.
    pub fn operator_at(&self, offset: TextSize) -> Option<(NonterminalId, &OperatorSource)> {
        self.alternatives_around(TextRange::empty(offset))
            .filter_map(|it| self.operator_in(it, offset))
            .last()
    }

    /// The symbol written at `offset` or ending there, wherever that is.
    pub fn symbol_at(&self, offset: TextSize) -> Option<(Symbol, TextRange)> {
        let own = self.declarations.iter().filter(|it| it.file == self.file);
        let mentions = own.flat_map(|it| &it.mentions).map(|it| (it.symbol, it.range));
        let name = self.rule_at(offset).map(|rule| (rule.lhs.into(), rule.name));
        let parts =
            self.alternatives_around(TextRange::empty(offset)).flat_map(|it| self.parts(it));
        let uses = parts.filter(|it| self.is_name(it)).filter_map(|it| Some((it.symbol?, it.core)));
        mentions
            .chain(name)
            .chain(uses)
            .filter(|(_, range)| range.contains_inclusive(offset))
            .last()
    }
}
