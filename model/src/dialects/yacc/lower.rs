//! Lowers a Yacc file. Symbols are ordered as Bison orders them, so states get Bison's numbers.

use grammar_analysis::{ParserClass, Symbol, lr};
use grammar_syntax::SyntaxKind::{self, Angled, Number, Quoted, Word};
use grammar_syntax::foreign::{self, Reader};
use grammar_syntax::yacc::{canonical_directive, character_value};
use grammar_syntax::{Element, Node, Parse, TextRange, TextSize, Token, ast};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::GRAMMARS;
use crate::collector::{Class, Collector, Key, Space, part};
use crate::document::{Document, LoweredGrammar};
use crate::grammar::source_map::{Directive, Expected, HostCode, Origin, Part, PartKind};
use crate::location::FileId;
use crate::outline::Heading;
use crate::wording::code;

struct Lowering<'a> {
    text: &'a str,
    collector: Collector,
    host_code: HostCode,
    options: lr::Options,
    /// The token that each string stands for, which may be declared after the string is used.
    aliases: FxHashMap<&'a str, Token<'a>>,
    /// The characters and strings that have been met, as they are written.
    literals: FxHashMap<&'a str, Key>,
    /// Where each alias was first written.
    alias_locations: FxHashMap<Key, TextSize>,
    /// The symbols that a `%token` or `%nterm` has given their place in the order.
    placed: FxHashSet<Key>,
    /// A buffer for the current alternative, kept to save an allocation for each.
    parts: Vec<Part>,
}

pub(crate) fn lower(text: &str, parse: &Parse, document: &mut Document) {
    let root = parse.root();
    let mut lowering = Lowering::new(document.file, text, parse);
    lowering.host_code.foreign = foreign::detect(text, parse, Reader::Yacc);
    lowering.collector.reserve(text.len());
    lowering.built_in("error");
    for declaration in root.declarations() {
        lowering.find_aliases(declaration);
    }
    for item in root.items() {
        match item {
            ast::Item::Declaration(declaration) => lowering.declaration(declaration),
            ast::Item::Rule(rule) => lowering.rule(rule),
            _ => {}
        }
    }
    let Lowering { mut collector, host_code, options, alias_locations, .. } = lowering;
    for (key, at) in alias_locations {
        collector.symbols[key].location = collector.symbols[key].location.min(at);
    }
    let heading = Heading {
        name: None,
        anchor: host_code.separator.unwrap_or_default(),
        range: root.range(),
    };
    collector.source.host_code = Some(host_code);
    collector.finish(heading, options, document);
}

/// One rule, and the symbol of `known` that each of its keys stands for. `None` if there is none
/// for some key.
pub(super) fn collect_rule<'a>(
    rule: ast::Rule<'a>,
    text: &'a str,
    parse: &Parse,
    known: &LoweredGrammar,
) -> Option<(Collector, IndexVec<Key, Symbol>)> {
    let mut lowering = Lowering::new(known.source.file, text, parse);
    rule.for_each_token(&mut |token| {
        if matches!(token.kind, Word | Quoted | SyntaxKind::String) {
            lowering.key(token);
        }
    });
    let symbols = lowering.collector.recognise(known)?;
    lowering.rule(rule);
    Some((lowering.collector, symbols))
}

/// A translatable alias, `_("a")`, is used as `"a"`.
fn alias_text(written: &str) -> &str {
    written.strip_prefix("_(").map_or(written, |inner| inner.strip_suffix(')').unwrap_or(inner))
}

impl<'a> Lowering<'a> {
    fn new(file: FileId, text: &'a str, parse: &Parse) -> Self {
        let root = parse.root();
        let separator =
            root.tokens().find(|token| token.kind == SyntaxKind::Separator).map(|it| it.range);
        Lowering {
            text,
            collector: Collector::new(file, &GRAMMARS),
            host_code: HostCode {
                goes_beyond_posix: false,
                language: parse.host_language,
                foreign: None,
                is_glr: false,
                tags_are_types: false,
                uses_variants: false,
                moves_values: false,
                has_default_precedence: true,
                separator,
            },
            options: lr::Options { counts_final_state: true, keeps_unreachable_states: false },
            aliases: FxHashMap::default(),
            literals: FxHashMap::default(),
            alias_locations: FxHashMap::default(),
            placed: FxHashSet::default(),
            parts: Vec::new(),
        }
    }

    fn built_in(&mut self, name: &str) -> Key {
        let key = self.collector.intern(Space::Name, name, TextSize::new(0));
        let symbol = &mut self.collector.symbols[key];
        // If it was given rules, that has been reported, and its rules win.
        if symbol.class != Class::Nonterminal {
            symbol.class = Class::Token;
            symbol.is_end = name == "YYEOF";
        }
        symbol.source.origin = Origin::BuiltIn;
        self.placed.insert(key);
        key
    }

    fn find_aliases(&mut self, declaration: ast::Declaration<'a>) {
        if canonical_directive(declaration.keyword.text) != "token" {
            return;
        }
        let mut owner = None;
        for token in declaration.arguments().filter(|token| token.kind != Number) {
            if let (SyntaxKind::String, Some(owner)) = (token.kind, owner) {
                let first = *self.aliases.entry(alias_text(token.text)).or_insert(owner);
                if first.text != owner.text {
                    self.collector.warn(
                        token.range,
                        format!("This alias already stands for {}.", code(first.text)),
                    );
                }
            }
            owner = Some(token).filter(|token| matches!(token.kind, Word | Quoted));
        }
    }

    fn key(&mut self, token: Token<'a>) -> Key {
        match (token.kind, token.text) {
            (Word, "YYerror") => self.built_in("error"),
            (Word, "YYEOF" | "YYUNDEF") => self.built_in(token.text),
            (Word, name) => self.collector.intern(Space::Name, name, token.range.start()),
            (_, written) => {
                let key =
                    self.literals.get(written).copied().unwrap_or_else(|| self.new_literal(token));
                self.collector.classify(key, Class::Token, token);
                key
            }
        }
    }

    /// The symbol of a character or a string that has not been written in this way before.
    fn new_literal(&mut self, token: Token<'a>) -> Key {
        let at = token.range.start();
        let key = match (token.kind, token.text) {
            (Quoted, written) => {
                let value = character_value(written)
                    .map(|it| format!("'{}'", it.escape_debug()).replace("\\\"", "\""));
                self.collector.intern(Space::Quoted, value.as_deref().unwrap_or(written), at)
            }
            (_, written) => match self.aliases.get(alias_text(written)) {
                Some(&owner) => {
                    let key = self.key(Token { range: token.range, ..owner });
                    self.alias_locations.entry(key).or_insert(at);
                    let source = &mut self.collector.symbols[key].source;
                    source.alias.get_or_insert_with(|| alias_text(written).into());
                    key
                }
                None => self.collector.intern(Space::String, alias_text(written), at),
            },
        };
        self.literals.insert(token.text, key);
        key
    }

    fn declaration(&mut self, declaration: ast::Declaration<'a>) {
        let name = canonical_directive(declaration.keyword.text);
        let directive = Directive::named(&name);
        let mut tokens = declaration.arguments();
        self.collector.open_declaration(&name, directive, declaration.range());
        self.host_code.goes_beyond_posix |=
            ["precedence", "define", "code", "require"].contains(&&*name);
        let names_symbols =
            !matches!(directive, Directive::Union | Directive::Expect | Directive::Other);
        match name.as_str() {
            _ if names_symbols => self.symbols(directive, tokens),
            "expect" | "expect-rr" => {
                for number in tokens {
                    self.collector.expect_in_grammar(&name, number);
                }
            }
            "define" => {
                if let Some(variable) = tokens.next() {
                    self.define(variable, tokens.next());
                }
            }
            "glr-parser" | "nondeterministic-parser" => self.host_code.is_glr = true,
            "default-prec" | "no-default-prec" => {
                self.host_code.has_default_precedence = name == "default-prec"
            }
            _ => {}
        }
    }

    fn symbols(&mut self, directive: Directive, tokens: impl Iterator<Item = Token<'a>>) {
        let mut tag = None;
        let mut previous = None::<Key>;
        for token in tokens {
            match (token.kind, previous) {
                (Angled, _) if directive.gives_code() => {
                    if let Some(declaration) = self.collector.source.declarations.last_mut() {
                        declaration.tags.push(token.range);
                    }
                }
                (Angled, _) => tag = Some(token.range),
                (Number, Some(key)) => {
                    // The token with the number 0 is the end of input.
                    self.collector.symbols[key].is_end |=
                        token.text.bytes().all(|digit| b"0xX".contains(&digit));
                }
                (Number, None) => {
                    self.collector.error(token.range, "A token's number comes after its name.")
                }
                (Word | Quoted | SyntaxKind::String, _) => {
                    let key = self.key(token);
                    let is_alias = token.kind == SyntaxKind::String
                        && directive == Directive::Token
                        && previous.is_some();
                    if is_alias && previous != Some(key) {
                        continue;
                    }
                    self.collector.mention(key, token, tag);
                    self.declare(key, directive, token, tag.filter(|_| !is_alias));
                    previous = Some(key).filter(|_| !is_alias);
                }
                _ => {}
            }
        }
    }

    fn declare(&mut self, key: Key, directive: Directive, token: Token, tag: Option<TextRange>) {
        if directive == Directive::Nonterminal {
            self.collector.classify(key, Class::Nonterminal, token);
        }
        let place = self.collector.place(token.range);
        let symbol = &mut self.collector.symbols[key];
        let has_rules = symbol.class == Class::Nonterminal && symbol.source.definition.is_some();
        if matches!(directive, Directive::Token | Directive::Nonterminal)
            && !has_rules
            && self.placed.insert(key)
        {
            symbol.location = token.range.start();
            symbol.source.definition = Some(place);
        }
        let earlier = symbol.source.tag;
        symbol.source.tag = earlier.or(tag);
        if earlier.zip(tag).is_some_and(|(earlier, tag)| self.text[earlier] != self.text[tag]) {
            self.collector
                .error(token.range, format!("{} already has another type.", code(token.text)));
        }
    }

    fn define(&mut self, variable: Token, value: Option<Token>) {
        let written = value.map_or("", |value| value.text.trim_matches('"'));
        // In braces, the value of `api.value.type` is a type, but elsewhere it is the keyword.
        let keyword = written.trim_matches(['{', '}']);
        match variable.text.replace('_', "-").as_str() {
            "lr.type" => {
                let class = match keyword.to_ascii_lowercase().as_str() {
                    "lalr" => ParserClass::Lalr(1),
                    "ielr" => ParserClass::Ielr,
                    "canonical-lr" => ParserClass::Lr(1),
                    "lr(0)" => ParserClass::Lr(0),
                    _ => {
                        let message = "`lr.type` is `lalr`, `ielr` or `canonical-lr`.";
                        return self.collector.error(value.unwrap_or(variable).range, message);
                    }
                };
                self.collector.source.classes = Some(vec![class]);
            }
            "lr.keep-unreachable-state" | "lr.keep-unreachable-states" => {
                self.options.keeps_unreachable_states = keyword != "false";
            }
            "api.value.automove" => self.host_code.moves_values = written != "false",
            "variant" if written != "false" => {
                self.host_code.tags_are_types = true;
                self.host_code.uses_variants = true;
            }
            "api.value.type" => {
                self.host_code.tags_are_types = matches!(written, "union" | "variant");
                self.host_code.uses_variants = written == "variant";
            }
            _ => {}
        }
    }

    fn rule(&mut self, rule: ast::Rule<'a>) {
        let Some(name) = rule.name() else { return };
        let key = self.key(name);
        self.collector.open_rule(key, name, rule.range()).label =
            rule.label().map(|label| label.range);
        for alternative in rule.alternatives() {
            self.alternative(alternative);
        }
    }

    fn alternative(&mut self, ast::Alternative { opener, node }: ast::Alternative<'a>) {
        let mut parts = std::mem::take(&mut self.parts);
        let mut expected = Expected::default();
        let mut prefix = None;
        parts.clear();
        let mut tags = Vec::new();
        for element in node.elements() {
            let token = match element {
                Element::Token(token) => token,
                Element::Node(annotation) => {
                    let part = self.annotation(annotation, &mut expected);
                    if part.kind == PartKind::Prec
                        && parts.iter().any(|it| it.kind == PartKind::Prec)
                    {
                        self.collector
                            .error(part.range, "An alternative can have only one `%prec`.");
                    }
                    parts.push(part);
                    continue;
                }
            };
            match token.kind {
                Word | Quoted | SyntaxKind::String => {
                    let key = self.key(token);
                    parts.push(self.collector.symbol_part(key, token));
                }
                SyntaxKind::Code | SyntaxKind::Predicate => {
                    let range = token.range.cover(prefix.take().unwrap_or(token.range));
                    parts.push(Part { range, ..part(PartKind::Action, token.range, None) });
                }
                SyntaxKind::Label => {
                    if let Some(labelled) = parts.last_mut() {
                        labelled.range = labelled.range.cover(token.range);
                    }
                }
                SyntaxKind::Empty => parts.push(part(PartKind::Empty, token.range, None)),
                _ => {
                    tags.extend((token.kind == Angled).then_some((parts.len(), token.range)));
                    prefix = Some(token.range);
                }
            }
        }
        self.collector.alternative(opener, node.range(), &mut parts, expected);
        for (action, tag) in tags {
            self.collector.type_mid_rule(&parts[action], tag);
        }
        if let Some(empty) = parts.iter().find(|it| it.kind == PartKind::Empty)
            && parts.iter().any(Part::is_counted)
        {
            self.collector
                .error(empty.range, "`%empty` stands in an alternative that is not empty.");
        }
        self.parts = parts;
    }

    fn annotation(&mut self, node: Node<'a>, expected: &mut Expected) -> Part {
        let annotation = ast::Declaration::of(node);
        let name = annotation.map(|it| canonical_directive(it.keyword.text)).unwrap_or_default();
        let argument = annotation.and_then(|it| it.arguments().next());
        match (name.as_str(), argument) {
            ("prec", Some(token)) => {
                let key = self.key(token);
                if self.collector.symbols[key].class == Class::Unknown {
                    let message = format!(
                        "{} is not declared, so it has no precedence to lend.",
                        code(token.text)
                    );
                    self.collector.warn(token.range, message);
                }
                return self.collector.prec_part(key, token, node.range());
            }
            ("expect" | "expect-rr", Some(number)) => {
                self.collector.expect(expected, &name, number)
            }
            _ => {}
        }
        part(PartKind::Annotation, node.range(), None)
    }
}
