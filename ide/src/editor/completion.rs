//! Completes symbols, states, directives and assertions.

use grammar_analysis::Symbol;
use grammar_syntax::ebnf::Notation;
use grammar_syntax::native::{self, Statement};
use grammar_syntax::{SyntaxKind, TextRange, TextSize, line_start, span};
use salsa::Database;

use super::occurrences::{NameKind, grammar_named, home};
use super::snippets::{self, Snippet};
use crate::Dialect;
use crate::assertions::PROPERTIES;
use crate::db::{self, SourceFile};
use crate::language::operations::OPERATIONS;
use crate::lower::Origin;
use crate::view::{self, GrammarView};

const SHARED_DIRECTIVES: &str =
    "%token %left %right %nonassoc %precedence %prec %start %expect %expect-rr %empty";
const NATIVE_DIRECTIVES: &str = "%parser %compact";
const EBNF_DIRECTIVES: &str = "%start %token %parser %notation";
const YACC_DIRECTIVES: &str = "%type %nterm %union %define %code %destructor %printer %locations %glr-parser %param \
    %parse-param %lex-param %initial-action %language %require %skeleton %header %dprec %merge";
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
    let is_yacc = file.dialect(db) == Dialect::Yacc;
    let line = &text[line_start(text, offset.into())..offset.into()];
    let before = line.trim_end_matches(|it: char| it.is_alphanumeric() || "_-.%<'".contains(it));
    let replaces = span(usize::from(offset) - (line.len() - before.len()), offset.into());
    if file.dialect(db).is_read_only() || is_in_prose(db, file, offset) {
        return Completions { replaces, ..Completions::default() };
    }
    let words: Vec<_> = before.split_whitespace().collect();
    let mut items = match words[..] {
        _ if text[replaces].starts_with('%') && file.dialect(db) == Dialect::Ebnf => {
            keywords(&[EBNF_DIRECTIVES])
        }
        ["%notation"] => keywords(&Notation::ALL.map(Notation::name)),
        _ if text[replaces].starts_with('%') => keywords(&[
            SHARED_DIRECTIVES,
            if is_yacc { YACC_DIRECTIVES } else { NATIVE_DIRECTIVES },
        ]),
        ["%parser", ..] => keywords(&[CLASSES]),
        ["assert" | "let", ref rest @ ..]
            if file.dialect(db) == Dialect::Native
                && rest.first().is_none_or(|it| !["->", "→", "::="].contains(it)) =>
        {
            statement(db, file, before, rest)
        }
        _ => definition(db, file, replaces),
    };
    let mut seen = rustc_hash::FxHashSet::default();
    items.retain(|it| seen.insert(it.0.clone()));
    let snippets = snippets::at(db, file, replaces);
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
                || source.first_use.is_none_or(|it| it.start() != typed.start()))
    };
    let kind =
        |it: Symbol| Some(if it.terminal().is_some() { NameKind::Token } else { NameKind::Rule });
    all.filter(is_offered).map(|it| (view.spell(it).to_owned(), kind(it))).collect()
}

fn definition(db: &dyn Database, file: SourceFile, typed: TextRange) -> Items {
    let is_top =
        file.dialect(db) == Dialect::Native && snippets::can_start_definition(db, file, typed);
    let mut outlines = db::document(db, file).machines.outlines();
    if let Some(outline) = outlines.find(|it| !is_top && it.heading.range.contains_range(typed)) {
        let others = outline.mentions.iter().filter(|it| it.range.start() != typed.start());
        let names = others.map(|it| (file.text(db)[it.range].to_owned(), Some(it.kind)));
        return names.chain(keywords(&[outline.keywords])).collect();
    }
    let view = view::grammars(db, file)
        .into_iter()
        .rfind(|it| it.source.heading.range.contains_range(typed));
    let top = keywords(&[if is_top {
        "assert import let grammar dfa nfa regex pda buchi muller mso lts bpa bpp"
    } else {
        ""
    }]);
    view.map(|it| symbols(it, typed)).unwrap_or_default().into_iter().chain(top).collect()
}

fn statement(db: &dyn Database, file: SourceFile, before: &str, words: &[&str]) -> Items {
    let document = db::document(db, file);
    let bound = document.statements.iter().filter_map(|it| {
        if let Statement::Let(name, _) | Statement::Import { name, .. } = &it.1 {
            Some(&*name.text)
        } else {
            None
        }
    });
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
        [.., "is" | "not"] => keywords(&[&[CLASSES, "not"][..], &PROPERTIES].concat()),
        [] => names.chain(keywords(&["accepts rejects is"])).collect(),
        [_] if !before.ends_with('(') => keywords(&["accepts rejects is has == != <= ~ !~"]),
        _ => names.chain(keywords(&OPERATIONS.map(|it| it.0))).collect(),
    }
}
