//! Completes symbols, states, directives and assertions.

use grammar_analysis::Symbol;
use grammar_syntax::notation::Notation;
use grammar_syntax::{SyntaxKind, TextRange, TextSize, line_start, native, span};
use model::grammar::source_map::Origin;
use model::outline::NameKind;
use model::snippet::{Snippet, can_start_definition};
use salsa::Database;

use crate::db::{self, SourceFile};
use crate::grammar::view::{self, GrammarView};
use crate::language::Property;
use crate::language::operations::OPERATIONS;
use crate::occurrences::{grammar_named, home};

const CLASSES: &str =
    "LL(1) LALR(1) LR(0) SLR(1) LR(1) IELR(1) LL(2) SLL(2) LR(2) operator-precedence simple";

#[derive(Debug, Default)]
pub struct Completions {
    /// What has been typed of the word.
    pub replaces: TextRange,
    /// `None` is a keyword.
    pub items: Vec<(String, Option<NameKind>)>,
    pub snippets: Vec<Snippet>,
    typed: String,
}

impl Completions {
    /// Whether the word is one of the items already, and nothing else begins with it.
    pub fn adds_nothing(&self) -> bool {
        let words = self.items.iter().map(|(label, _)| label);
        words.filter(|label| label.starts_with(&self.typed)).eq([&self.typed])
            && !self.snippets.iter().any(|snippet| snippet.label.starts_with(&self.typed))
    }
}

type Items = Vec<(String, Option<NameKind>)>;

fn keywords(lists: &[&str]) -> Items {
    lists.iter().flat_map(|it| it.split_whitespace()).map(|it| (it.to_owned(), None)).collect()
}

pub(crate) fn complete(db: &dyn Database, file: SourceFile, offset: TextSize) -> Completions {
    let text = file.text(db);
    let dialect = file.dialect(db);
    let line = &text[line_start(text, offset.into())..offset.into()];
    let before = line.trim_end_matches(|it: char| it.is_alphanumeric() || "_-.%<'".contains(it));
    let replaces = span(usize::from(offset) - (line.len() - before.len()), offset.into());
    if file.dialect(db).is_read_only || is_in_prose(db, file, offset) {
        return Completions { replaces, ..Completions::default() };
    }
    let words: Vec<_> = before.split_whitespace().collect();
    let mut items = match words[..] {
        _ if text[replaces].starts_with('%') => keywords(&[dialect.directives]),
        ["%notation"] => keywords(&Notation::ALL.map(Notation::name)),

        ["%parser", ..] => keywords(&[CLASSES]),
        ["assert" | "let", ref rest @ ..]
            if file.dialect(db).has_statements
                && rest.first().is_none_or(|it| !["->", "→", "::="].contains(it)) =>
        {
            statement(db, file, before, rest)
        }
        _ => definition(db, file, replaces),
    };
    let mut seen = rustc_hash::FxHashSet::default();
    items.retain(|it| seen.insert(it.0.clone()));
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

/// Without the word that is being typed, which has just made itself a symbol.
fn symbols(view: GrammarView, typed: TextRange) -> Items {
    let all = view
        .grammar
        .nonterminals()
        .map(Symbol::from)
        .chain(view.grammar.terminals.indices().skip(1).map(Symbol::from));
    let is_offered = |&it: &Symbol| {
        let source = view.source.symbol(it);
        !matches!(source.origin, Origin::MidRule | Origin::Invented)
            && (source.definition.is_some()
                || source.first_use.is_none_or(|it| it.range.start() != typed.start()))
    };
    let kind =
        |it: Symbol| Some(if it.terminal().is_some() { NameKind::Token } else { NameKind::Rule });
    all.filter(is_offered).map(|it| (view.spell(it).to_owned(), kind(it))).collect()
}

fn definition(db: &dyn Database, file: SourceFile, typed: TextRange) -> Items {
    let is_top = file.dialect(db).has_statements
        && can_start_definition(file.text(db), db::parse(db, file).root(), typed);
    let mut outlines = db::document(db, file).machines.outlines();
    if let Some(outline) = outlines.find(|it| !is_top && it.heading.range.contains_range(typed)) {
        let others = outline.mentions.iter().filter(|it| it.range.start() != typed.start());
        let names = others.map(|it| (file.text(db)[it.range].to_owned(), Some(it.kind)));
        return names.chain(keywords(&[outline.keywords])).collect();
    }
    let view = view::grammars(db, file)
        .into_iter()
        .rfind(|it| it.source.heading.range.contains_range(typed));
    let machines = model::kinds::forms().map(|form| form.keyword());
    let openers: Vec<_> = ["assert import let grammar"].into_iter().chain(machines).collect();
    let top = keywords(if is_top { &openers } else { &[] });
    view.map(|it| symbols(it, typed)).unwrap_or_default().into_iter().chain(top).collect()
}

fn statement(db: &dyn Database, file: SourceFile, before: &str, words: &[&str]) -> Items {
    let document = db::document(db, file);
    let bound = document.bound_names().map(|name| &*name.text);
    let names = document
        .headings()
        .filter_map(|it| it.name.as_deref())
        .chain(bound)
        .map(|it| (it.to_owned(), Some(NameKind::Definition)));
    let of = |subject: Option<&str>, kind| {
        let subject = subject
            .and_then(|it| native::expression(it).ok())
            .unwrap_or(native::Expression::Bare(TextRange::default()));
        let view =
            home(db, file, &subject, 0).and_then(|(file, name)| grammar_named(db, file, &name));
        view.map(|it| symbols(it, TextRange::empty(TextSize::new(u32::MAX))))
            .into_iter()
            .flatten()
            .filter(|it| it.1 == Some(kind))
            .collect()
    };
    match words {
        _ if before.matches('"').count() % 2 == 1 => of(
            words.first().copied().filter(|it| !["accepts", "rejects"].contains(it)),
            NameKind::Token,
        ),
        [.., last] if before.ends_with('[') => {
            of(last.trim_end_matches('[').rsplit(['(', ',']).next(), NameKind::Rule)
        }
        [.., "is" | "not"] => {
            keywords(&Vec::from_iter([CLASSES, "not"].into_iter().chain(Property::names())))
        }
        [] => names.chain(keywords(&["accepts rejects is"])).collect(),
        [_] if !before.ends_with('(') => keywords(&["accepts rejects is has == != <= ~ !~"]),
        _ => names.chain(keywords(&OPERATIONS.map(|it| it.0))).collect(),
    }
}
