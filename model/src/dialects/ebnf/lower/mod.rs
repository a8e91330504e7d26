//! Lowers BNF and EBNF. The alternatives of the named rules come first, in the order of the text,
//! and then those of the operators.

pub(super) mod names;
pub(super) mod operators;
mod text;

use std::collections::VecDeque;
use std::sync::Arc;

use grammar_analysis::{Budget, GaveUp, ProductionId, lr};
use grammar_syntax::notation::{DEEPEST_NESTING, Notation, Reading};
use grammar_syntax::{Node, Parse, SyntaxKind, TextRange, ast};
use index_vec::IndexVec;
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use self::names::{RulesByName, is_name};
use self::operators::{CharacterClass, Invented};
use self::text::Quotation;
use crate::collector::Collector;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::document::{Document, LoweredGrammar};
use crate::edit::first_line;
use crate::grammar::GrammarModel;
use crate::grammar::characters::Characters;
use crate::grammar::operators::{Operator, Operators, Place, Stage};
use crate::grammar::profile::{GrammarProfile, Naming, TEXTBOOK};
use crate::grammar::source_map::{Directive, Expected, GrammarSource, OperatorSource};
use crate::outline::Heading;
use crate::wording::code;

const GRAMMARS: GrammarProfile = GrammarProfile {
    has_precedence: false,
    ielr_declaration: None,
    has_compact_form: false,
    has_escapes: true,
    terminators: &[';', '.'],
    naming: Naming::LikeOrigin,
    ..TEXTBOOK
};

/// How many symbols the counts and classes of a file may stand for, besides those that it writes.
const MOST_SYMBOLS: usize = 2_000_000;

struct Lowering<'a> {
    text: &'a str,
    collector: Collector,
    rules: RulesByName<'a>,
    /// For each rule of the text.
    has_one_alternative: Vec<bool>,
    quotations: IndexVec<ProductionId, Quotation>,
    pending: VecDeque<(Invented, Node<'a>)>,
    classes: Vec<CharacterClass>,
    /// The left side of each production after the written ones.
    inner: Vec<Invented>,
    /// A count lowers its operand again and again, but each note is given once.
    noted: FxHashSet<TextRange>,
    budget: Budget<'a>,
}

pub(crate) fn lower(text: &str, parse: &Parse, document: &mut Document) {
    let Some(reading) = parse.reading else { return };
    let root = parse.root();
    let mut lowering = Lowering {
        text,
        collector: Collector::new(document.file, &GRAMMARS),
        rules: RulesByName::new(root),
        has_one_alternative: Vec::new(),
        quotations: IndexVec::new(),
        pending: VecDeque::new(),
        classes: Vec::new(),
        inner: Vec::new(),
        noted: FxHashSet::default(),
        budget: Budget::steps(MOST_SYMBOLS + 8 * text.len()),
    };
    for item in root.items() {
        match item {
            ast::Item::Declaration(declaration) => lowering.declaration(declaration),
            ast::Item::Rule(rule) => lowering.rule(rule),
            _ => {}
        }
    }
    let Some(anchor) = lowering.collector.source.rules.first().map(|it| it.name) else {
        if !text.trim().is_empty() {
            let message =
                "This file has no rules, such as `list ::= item*` or `list = { item } ;`.";
            document.problems.push(Diagnostic::new(
                Code::SyntaxError,
                TextRange::default(),
                message,
            ));
        }
        return;
    };
    let Ok(characters) = lowering.expand_all() else {
        let message = format!(
            "The counts and character classes stand for more than {MOST_SYMBOLS} symbols, so this file was not checked."
        );
        let problem = Diagnostic::new(Code::LimitExceeded, anchor, message);
        return document.problems.push(problem.with_severity(Severity::Error));
    };
    lowering.choose_start();
    document.problems.extend(doubtful_bracket(text, root, reading));
    let Lowering { collector, quotations, inner, .. } = lowering;
    let heading = Heading { name: None, anchor, range: root.range() };
    if let Some((mut model, mut source)) =
        collector.build(heading, lr::Options::default(), document)
    {
        let arrow = &text[source.alternatives[0].opener];
        let operators =
            describe(&model, &mut source, quotations, &inner, characters, reading, arrow);
        model.operators = Some(Arc::new(operators));
        document.grammars.push(LoweredGrammar { model: Arc::new(model), source });
    }
}

impl<'a> Lowering<'a> {
    /// Returns whether it is new.
    fn note(&mut self, range: TextRange, message: String) -> bool {
        let is_new = self.noted.insert(range);
        if is_new {
            self.collector.problems.push(Diagnostic::new(Code::ApproximatedRule, range, message));
        }
        is_new
    }

    fn declaration(&mut self, declaration: ast::Declaration) {
        let name = &declaration.keyword.text[1..];
        self.collector.open_declaration(name, Directive::named(name), declaration.range());
        for token in declaration.arguments().filter(|it| is_name(it.kind)) {
            match name {
                "notation" => {
                    if let Err(message) = token.text.parse::<Notation>() {
                        self.collector.error(token.range, message);
                    }
                }
                "parser" => self.collector.name_parser_class(token),
                _ => {
                    let key = self.key(token);
                    self.collector.mention(key, token, None);
                }
            }
        }
    }

    fn rule(&mut self, rule: ast::Rule<'a>) {
        let Some(name) = rule.name() else { return };
        let key = self.key(name);
        self.collector.open_rule(key, name, rule.range());
        let alternatives: Vec<_> =
            rule.alternatives().map(|alternative| alternative.node).collect();
        self.has_one_alternative.push(alternatives.len() == 1);
        for (at, ast::Alternative { opener, node: alternative }) in rule.alternatives().enumerate()
        {
            let written = self.quotations.push(Quotation::new(alternative));
            let mut parts = if alternative.kind() == SyntaxKind::TooDeep {
                let message = format!(
                    "This rule nests more than {DEEPEST_NESTING} brackets, so it was not read. Give an inner part a rule of its own."
                );
                let problem = Diagnostic::new(Code::LimitExceeded, name.range, message);
                self.collector.problems.push(problem.with_severity(Severity::Error));
                vec![self.opaque(alternative.range(), written)]
            } else {
                self.parts(&alternatives, at, written)
            };
            self.collector.alternative(
                opener,
                alternative.range(),
                &mut parts,
                Expected::default(),
            );
        }
    }

    fn expand_all(&mut self) -> Result<IndexMap<String, Characters>, GaveUp> {
        while let Some((operator, node)) = self.pending.pop_front() {
            self.expand(operator, node)?;
        }
        self.expand_classes()
    }

    fn choose_start(&mut self) {
        let is_given =
            self.collector.source.declarations.iter().any(|it| it.directive == Directive::Start);
        if is_given {
            return;
        }
        let Some(start) = self.rules.better_start() else { return };
        let key = self.key(start);
        self.collector.start_at(key, start.range);
        let message = format!(
            "{} is taken as the start symbol, since the first rule reaches few of the others. A `%start` line names another.",
            code(start.text)
        );
        let line = first_line(self.text, &format!("%start {}", start.text));
        let note = Diagnostic::new(Code::ApproximatedRule, start.range, message);
        self.collector.problems.push(
            note.with_fix(format!("Declare {} as the start symbol", code(start.text)), [line]),
        );
    }
}

/// Where terminals go unquoted, `[ ]` and `{ }` can be read in two ways.
fn doubtful_bracket(text: &str, root: Node, reading: Reading) -> Option<Diagnostic> {
    let (kind, read_as, other, other_as) = match reading.notation {
        _ if !reading.is_detected => return None,
        Notation::Bnf => (SyntaxKind::Word, "terminals", Notation::ExtendedBnf, "operators"),
        Notation::ExtendedBnf => (SyntaxKind::Opener, "operators", Notation::Bnf, "terminals"),
        _ => return None,
    };
    let mut first = None;
    for alternative in root.rules().flat_map(ast::Rule::alternatives).map(|it| it.node) {
        alternative.for_each_token(&mut |token| {
            let is_bracket = token.kind == kind && ["[", "{"].contains(&token.text);
            first =
                first.or((is_bracket && token.range != alternative.range()).then_some(token.range));
        });
    }
    let message =
        format!("This file is read as {}, so `[ ]` and `{{ }}` are {read_as}.", reading.notation);
    let fix = first_line(text, &format!("%notation {}", other.name()));
    let note =
        Diagnostic::new(Code::ApproximatedRule, first?, message).with_severity(Severity::Hint);
    Some(note.with_fix(format!("Read brackets as {other_as}"), [fix]))
}

/// Gathers what is known of the operators. It needs the final numbers of the symbols.
fn describe(
    model: &GrammarModel,
    source: &mut GrammarSource,
    quotations: IndexVec<ProductionId, Quotation>,
    inner: &[Invented],
    mut characters: IndexMap<String, Characters>,
    reading: Reading,
    arrow: &str,
) -> Operators {
    let grammar = &model.grammar;
    let mut operators = grammar.per_nonterminal(None);
    let mut places = IndexVec::new();
    for (id, production) in grammar.productions().iter_enumerated() {
        let invented = id.index().checked_sub(quotations.len()).map(|it| inner[it]);
        let written = invented.map_or(id, |it| it.written);
        if let Some(Invented { kind, range, .. }) = invented {
            operators[production.lhs] = Some(Operator { kind, owner: grammar[written].lhs });
            let new = || OperatorSource { range, alternatives: Vec::new() };
            let is_implied = source.alternatives[id].opener == range;
            let operator = source.operators.entry(production.lhs).or_insert_with(new);
            if !is_implied {
                operator.alternatives.push(id);
            }
        }
        let quotation = &quotations[written];
        let starts = source.symbols(id).map(|it| quotation.find(it.range).start as u32).collect();
        places.push(Place {
            written,
            range: quotation.find(source.alternatives[id].range),
            starts,
        });
    }
    let character_tokens = grammar
        .terminals
        .iter_enumerated()
        .filter_map(|(id, terminal)| Some((id, characters.swap_remove(terminal.name.as_str())?)));
    Operators {
        notation: reading.notation,
        stage: Stage::AsWritten,
        by_rule: operators,
        characters: character_tokens.collect(),
        places,
        texts: quotations.into_iter().map(|it| it.text).collect(),
        spellings: source.terminals.iter().map(|it| it.spelling.clone()).collect(),
        arrow: arrow.into(),
    }
}
