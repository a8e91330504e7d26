//! Completes symbols, states, directives and assertions.

use grammar_analysis::Symbol;
use grammar_syntax::notation::Notation;
use grammar_syntax::{SyntaxKind, TextRange, TextSize, line_start, native, span};
use model::grammar::source_map::Origin;
use model::outline::NameKind;
use model::snippet::{Snippet, can_start_definition};
use rustc_hash::FxHashSet;
use salsa::Database;

use crate::db::{self, SourceFile};
use crate::grammar::view::{self, GrammarView};
use crate::language::Property;
use crate::language::operations::OPERATIONS;
use crate::occurrences::home;

const CLASSES: &str =
    "LL(1) LALR(1) LR(0) SLR(1) LR(1) IELR(1) LL(2) SLL(2) LR(2) operator-precedence simple";

#[derive(Debug, Default)]
pub struct Completions {
    /// What has been typed of the word.
    pub replaces: TextRange,
    pub items: Vec<CompletionItem>,
    pub snippets: Vec<Snippet>,
    typed: String,
}

#[derive(Debug)]
pub struct CompletionItem {
    pub label: String,
    /// `None` for a keyword.
    pub kind: Option<NameKind>,
}

impl CompletionItem {
    fn name(label: &str, kind: NameKind) -> Self {
        CompletionItem { label: label.to_owned(), kind: Some(kind) }
    }
}

impl Completions {
    /// Whether the word is one of the items already, and nothing else begins with it.
    pub fn adds_nothing(&self) -> bool {
        let words = self.items.iter().map(|item| &item.label);
        words.filter(|label| label.starts_with(&self.typed)).eq([&self.typed])
            && !self.snippets.iter().any(|snippet| snippet.label.starts_with(&self.typed))
    }
}

/// Each list has blanks between its words.
fn keywords(lists: &[&str]) -> Vec<CompletionItem> {
    let words = lists.iter().flat_map(|list| list.split_whitespace());
    words.map(|word| CompletionItem { label: word.to_owned(), kind: None }).collect()
}

pub(crate) fn complete(db: &dyn Database, file: SourceFile, offset: TextSize) -> Completions {
    let text = file.text(db);
    let dialect = file.dialect(db);
    let line = &text[line_start(text, offset.into())..offset.into()];
    let before = line.trim_end_matches(|it: char| it.is_alphanumeric() || "_-.%<'".contains(it));
    let replaces = span(usize::from(offset) - (line.len() - before.len()), offset.into());
    if dialect.is_read_only || is_in_prose(db, file, offset) {
        return Completions { replaces, ..Completions::default() };
    }
    let words: Vec<_> = before.split_whitespace().collect();
    let mut items = match words[..] {
        _ if text[replaces].starts_with('%') => keywords(&[dialect.directives]),
        ["%notation"] => keywords(&Notation::ALL.map(Notation::name)),

        ["%parser", ..] => keywords(&[CLASSES]),
        ["assert" | "let", ref rest @ ..]
            if dialect.has_statements
                && rest.first().is_none_or(|it| !["->", "→", "::="].contains(it)) =>
        {
            statement(db, file, before, rest)
        }
        _ => definition(db, file, replaces),
    };
    let mut seen = FxHashSet::default();
    items.retain(|item| seen.insert(item.label.clone()));
    let snippets = (dialect.snippets)(text, db::parse(db, file).root(), replaces);
    Completions { replaces, items, snippets, typed: text[replaces].to_owned() }
}

/// In a comment or in host code.
fn is_in_prose(db: &dyn Database, file: SourceFile, offset: TextSize) -> bool {
    let mut is_inside = false;
    db::parse(db, file).root().for_each_token(&mut |token| {
        // What is typed at the end of an open token becomes part of it.
        let is_open = match token.kind {
            SyntaxKind::Epilogue => true,
            SyntaxKind::Comment => {
                !token.text.ends_with("*/") && !token.text.starts_with(['(', '['])
            }
            SyntaxKind::Code | SyntaxKind::Prologue => !token.text.ends_with('}'),
            _ => return,
        };
        is_inside |= token.range.start() < offset
            && (offset < token.range.end() || is_open && offset == token.range.end());
    });
    is_inside
}

/// Leaves out the word that is being `typed`, which the grammar already counts as a symbol.
fn symbols(view: GrammarView, typed: Option<TextRange>) -> Vec<CompletionItem> {
    let is_offered = |&symbol: &Symbol| {
        let source = view.source.symbol(symbol);
        let is_only_typed = source.definition.is_none()
            && source
                .first_use
                .zip(typed)
                .is_some_and(|(used, typed)| used.range.start() == typed.start());
        !matches!(source.origin, Origin::MidRule | Origin::Invented) && !is_only_typed
    };
    let item = |symbol: Symbol| {
        let kind = if symbol.terminal().is_some() { NameKind::Token } else { NameKind::Rule };
        CompletionItem::name(view.spell(symbol), kind)
    };
    let rules = view.grammar.nonterminals().map(Symbol::from);
    let tokens = view.grammar.terminals.indices().skip(1).map(Symbol::from);
    rules.chain(tokens).filter(is_offered).map(item).collect()
}

fn definition(db: &dyn Database, file: SourceFile, typed: TextRange) -> Vec<CompletionItem> {
    let is_top = file.dialect(db).has_statements
        && can_start_definition(file.text(db), db::parse(db, file).root(), typed);
    let mut outlines = db::document(db, file).machines.outlines();
    if let Some(outline) = outlines.find(|it| !is_top && it.heading.range.contains_range(typed)) {
        let others = outline.mentions.iter().filter(|it| it.range.start() != typed.start());
        let names = others.map(|it| CompletionItem::name(&file.text(db)[it.range], it.kind));
        return names.chain(keywords(&[outline.keywords])).collect();
    }
    let view = view::grammars(db, file)
        .into_iter()
        .rfind(|it| it.source.heading.range.contains_range(typed));
    let machines = model::kinds::forms().map(|form| form.keyword());
    let openers: Vec<_> = ["assert import let grammar"].into_iter().chain(machines).collect();
    let top = keywords(if is_top { &openers } else { &[] });
    view.map(|it| symbols(it, Some(typed))).unwrap_or_default().into_iter().chain(top).collect()
}

/// `before` is the line up to the word that is being typed, and `words` follow its keyword.
fn statement(
    db: &dyn Database,
    file: SourceFile,
    before: &str,
    words: &[&str],
) -> Vec<CompletionItem> {
    let document = db::document(db, file);
    let written = document.headings().filter_map(|heading| heading.name.as_deref());
    let bound = document.bound_names().map(|name| &*name.text);
    let names = written.chain(bound).map(|name| CompletionItem::name(name, NameKind::Definition));
    let is_in_string = before.matches('"').count() % 2 == 1;
    match words {
        _ if is_in_string => {
            let subject = words.first().copied().filter(|it| !["accepts", "rejects"].contains(it));
            symbols_of(db, file, subject, NameKind::Token)
        }
        [.., last] if before.ends_with('[') => {
            let subject = last.trim_end_matches('[').rsplit(['(', ',']).next();
            symbols_of(db, file, subject, NameKind::Rule)
        }
        [.., "is" | "not"] => {
            keywords(&Vec::from_iter([CLASSES, "not"].into_iter().chain(Property::names())))
        }
        [] => names.chain(keywords(&["accepts rejects is"])).collect(),
        [_] if !before.ends_with('(') => keywords(&["accepts rejects is has == != <= ~ !~"]),
        _ => names.chain(keywords(&OPERATIONS.map(|(name, _)| name))).collect(),
    }
}

/// The symbols of the grammar that the expression `subject` names, or else of the bare rules.
fn symbols_of(
    db: &dyn Database,
    file: SourceFile,
    subject: Option<&str>,
    kind: NameKind,
) -> Vec<CompletionItem> {
    let subject = subject
        .and_then(|text| native::expression(text).ok())
        .unwrap_or(native::Expression::Bare(TextRange::default()));
    let view = home(db, file, &subject).and_then(|home| home.grammar(db));
    let mut items = view.map(|view| symbols(view, None)).unwrap_or_default();
    items.retain(|item| item.kind == Some(kind));
    items
}
