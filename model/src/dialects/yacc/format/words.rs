//! A Yacc file as a row of words, each with the blanks before it and the part that those play.

use std::borrow::Cow;

use grammar_syntax::SyntaxKind::*;
use grammar_syntax::{Node, SyntaxKind, TextRange, TextSize, Token};
use unicode_width::UnicodeWidthChar;

pub(super) const TAB_WIDTH: usize = 8;

/// Blanks with the same role should look alike. Those whose name ends in `Line` are indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    NameLine,
    ColonLine,
    BarLine,
    SemicolonLine,
    /// The first symbol of an alternative, under its colon or bar.
    BodyLine,
    ActionLine,
    DirectiveLine,
    BeforeColon,
    AfterColon,
    /// After a bar, or a colon, that begins its line.
    AfterLeadingBar,
    BeforeBar,
    AfterBar,
    BetweenSymbols,
    BeforeAction,
    BeforeSemicolon,
    InDeclaration,
}

pub struct Word<'a> {
    pub kind: SyntaxKind,
    pub text: Cow<'a, str>,
    /// How many line breaks stand before it.
    pub breaks: usize,
    /// The blanks before it on its line.
    pub blanks: Cow<'a, str>,
    /// `None` leaves the blanks to the author.
    pub role: Option<Role>,
    /// The number of its rule or declaration.
    pub owner: Option<usize>,
    /// Its place in its alternative or declaration.
    pub ordinal: usize,
    pub line: usize,
    pub column: usize,
    /// The column of its rule's colon, if that has come and stands beside the name.
    pub colon: Option<usize>,
    pub range: TextRange,
    /// All that stood between it and the word before.
    pub gap: TextRange,
}

impl Word<'_> {
    pub fn begins_line(&self) -> bool {
        self.breaks > 0 || self.gap.start() == TextSize::new(0)
    }

    pub fn is_padded(&self) -> bool {
        self.blanks.len() > 1 || self.blanks == "\t"
    }

    pub fn is_code(&self) -> bool {
        matches!(self.kind, Code | Predicate)
    }

    /// The column at which its blanks begin.
    pub fn blanks_start(&self, previous: Option<&Word>) -> usize {
        previous.filter(|_| !self.begins_line()).map_or(0, |it| advance(it.column, &it.text))
    }
}

/// The column after `text`, if that begins at `column`.
pub(super) fn advance(column: usize, text: &str) -> usize {
    let (column, line) =
        text.rsplit_once(['\n', '\r']).map_or((column, text), |(_, last)| (0, last));
    line.chars().fold(column, |column, character| match character {
        '\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
        _ => column + character.width().unwrap_or(0),
    })
}

pub fn read<'a>(text: &'a str, root: Node<'a>) -> Vec<Word<'a>> {
    let mut owners = root.nodes().enumerate().peekable();
    let mut words = Vec::<Word>::new();
    root.for_each_token(&mut |token| {
        if token.kind == Whitespace {
            return;
        }
        while owners.next_if(|(_, node)| node.range().end() <= token.range.start()).is_some() {}
        let owner = owners.peek().filter(|(_, node)| node.range().contains_range(token.range));
        words.push(word(text, token, owner.copied(), words.last()));
    });
    place(&mut words);
    words
}

fn word<'a>(
    text: &'a str,
    token: Token<'a>,
    owner: Option<(usize, Node)>,
    previous: Option<&Word>,
) -> Word<'a> {
    let start = previous.map_or(TextSize::new(0), |it| it.range.end());
    let gap = TextRange::new(start, token.range.start());
    let between = &text[gap];
    let is_first = owner.is_none_or(|(_, node)| node.range().start() == token.range.start());
    let mut word = Word {
        kind: token.kind,
        text: token.text.into(),
        breaks: between.matches(['\n', '\r']).count() - between.matches("\r\n").count(),
        blanks: between.rsplit(['\n', '\r']).next().unwrap_or_default().into(),
        role: None,
        owner: owner.map(|(number, _)| number),
        ordinal: match previous {
            Some(it) if !is_first && !matches!(it.kind, Arrow | Bar) => it.ordinal + 1,
            _ => 0,
        },
        line: 0,
        column: 0,
        colon: None,
        range: token.range,
        gap,
    };
    word.role = match (owner.map(|(_, node)| node.kind()), previous) {
        _ if token.kind == Comment || between.contains('\u{c}') => None,
        (Some(Rule), _) if is_first => word.begins_line().then_some(Role::NameLine),
        (Some(Declaration), _) if is_first => word.begins_line().then_some(Role::DirectiveLine),
        (Some(Rule), Some(previous)) if word.begins_line() => indentation(&word, previous),
        (Some(Rule), Some(previous)) => spacing(&word, previous),
        (Some(Declaration), Some(previous)) => {
            let is_free = word.begins_line() || between.is_empty() || previous.kind == Comment;
            (!is_free).then_some(Role::InDeclaration)
        }
        _ => None,
    };
    word
}

fn indentation(word: &Word, previous: &Word) -> Option<Role> {
    Some(match (previous.kind, word.kind) {
        (_, Arrow) => Role::ColonLine,
        (_, Bar) => Role::BarLine,
        (_, Semicolon) => Role::SemicolonLine,
        (_, Code | Predicate) => Role::ActionLine,
        (Arrow | Bar, _) => Role::BodyLine,
        _ => return None,
    })
}

fn spacing(word: &Word, previous: &Word) -> Option<Role> {
    Some(match (previous.kind, word.kind) {
        (Comment | Angled | Equals, _) | (_, Predicate | Label | Angled | Equals) => return None,
        (_, Code) => return (!word.text.contains('\n')).then_some(Role::BeforeAction),
        // An empty alternative is often padded to the width of the others.
        (Arrow | Bar, Bar | Semicolon) => return None,
        (_, Arrow) => Role::BeforeColon,
        (Arrow | Bar, _) if previous.begins_line() => Role::AfterLeadingBar,
        (Arrow, _) => Role::AfterColon,
        (Bar, _) => Role::AfterBar,
        (_, Bar) => Role::BeforeBar,
        (_, Semicolon) => Role::BeforeSemicolon,
        (Code | Predicate, _) | (_, Directive) => return None,
        _ => Role::BetweenSymbols,
    })
}

/// Brings the lines and columns up to date.
pub(super) fn place(words: &mut [Word]) {
    let mut line = 0;
    let mut column = 0;
    let mut colon = None;
    for word in words {
        line += word.breaks;
        word.line = line;
        word.column = advance(if word.breaks > 0 { 0 } else { column }, &word.blanks);
        word.colon = colon.filter(|&(owner, _)| owner == word.owner).map(|(_, column)| column);
        if word.kind == Arrow && !word.begins_line() {
            colon = Some((word.owner, word.column));
        }
        line += word.text.matches('\n').count();
        column = advance(word.column, &word.text);
    }
}
