//! Formats a Yacc file in its own style. There is no one way to write such files, so the rules
//! around a place vote on its blanks, and only what departs from them is changed.

mod followers;
mod habits;
mod words;

use grammar_syntax::{Node, SyntaxKind, TextRange, TextSize};

use self::habits::{Habit, Poll, Support};
use self::words::{Role, Word, advance};
use crate::edit::{self, TextEdit};

/// A change moves columns and tips votes, so it takes a few rounds to settle.
const MOST_ROUNDS: usize = 12;
/// A habit of more than this part of the neighbours is a style of its own.
const MINORITY: f64 = 0.34;
/// So is one of this part of the whole file, in at least so many rules.
const SECOND_STYLE: f64 = 0.2;
const RULES_OF_A_STYLE: usize = 4;
/// It takes this part of the neighbours to overrule blanks that anyone might write.
const CLEAR_MAJORITY: f64 = 0.66;
const ALL_OTHERS: f64 = 0.9;
/// A table may have a few blank lines or comments between its rows.
const NEAR_LINES: usize = 3;

pub fn format(text: &str, root: Node) -> Vec<TextEdit> {
    let mut words = words::read(text, root);
    limit_blank_lines(&mut words);
    for _ in 0..MOST_ROUNDS {
        if !tidy(&mut words) {
            break;
        }
    }
    edits(text, &words)
}

/// Several blank lines stay where the file makes a habit of them.
fn limit_blank_lines(words: &mut [Word]) {
    let mut runs: Vec<_> = words.iter().skip(1).map(|it| it.breaks).filter(|&it| it > 2).collect();
    runs.sort_unstable();
    let most = runs.iter().rev().nth(2).copied().unwrap_or(2);
    for (at, word) in words.iter_mut().enumerate() {
        word.breaks = if at == 0 { 0 } else { word.breaks.min(most) };
    }
    words::place(words);
}

/// Returns whether anything changed.
fn tidy(words: &mut [Word]) -> bool {
    let polls = habits::polls(words);
    let poll = |word: &Word| polls.get(&(word.role?, word.owner));
    let mut wanted = Vec::with_capacity(words.len());
    for at in 0..words.len() {
        let better = poll(&words[at]).and_then(|poll| better_blanks(words, at, poll));
        wanted.push(better.filter(|it| *it != words[at].blanks));
        if words[at].kind == SyntaxKind::Arrow && !words[at].begins_line() {
            foresee_colon(words, &wanted);
        }
    }
    if wanted.iter().all(Option::is_none) {
        return false;
    }
    followers::apply(words, &mut wanted, poll);
    true
}

/// Tells the rest of a rule where its colon, the last of `wanted`, is about to stand.
fn foresee_colon(words: &mut [Word], wanted: &[Option<String>]) {
    let colon = wanted.len() - 1;
    let owner = words[colon].owner;
    let head = colon - earlier_in_rule(words, colon).count();
    let mut column = words[head].blanks_start(head.checked_sub(1).map(|it| &words[it]));
    for (word, wanted) in words[head..].iter().zip(&wanted[head..]) {
        let start = if word.breaks > 0 { 0 } else { column };
        column = advance(advance(start, wanted.as_deref().unwrap_or(&word.blanks)), &word.text);
    }
    for word in words[colon + 1..].iter_mut().take_while(|it| it.owner == owner) {
        word.colon = Some(column - ":".len());
    }
}

/// An action moves only into a column that nearly all others share.
fn action_column(word: &Word, start: usize, poll: &Poll) -> Option<String> {
    let (&Habit::Column(column), support) = poll.neighbours.leader()? else { return None };
    let has_tabs = support.words_with_tabs > 0 || word.blanks.contains('\t');
    let is_common = support.share > CLEAR_MAJORITY && support.rules > 1 && !has_tabs;
    (is_common && start < column).then(|| " ".repeat(column - start))
}

/// The first symbol after a bar that begins a line, in the rule of the word at `at`.
fn after_next_bar(words: &[Word], at: usize) -> Option<usize> {
    let mut rest = (at + 1..words.len()).take_while(|&it| words[it].owner == words[at].owner);
    rest.find(|&it| words[it - 1].role == Some(Role::BarLine) && !words[it].begins_line())
}

fn better_blanks(words: &[Word], at: usize, poll: &Poll) -> Option<String> {
    let word = &words[at];
    let role = word.role?;
    let start = word.blanks_start(at.checked_sub(1).map(|it| &words[it]));
    if role == Role::BeforeAction {
        return action_column(word, start, poll);
    }
    if word.begins_line() && word.blanks.contains(" \t") {
        return Some(habits::padding(0, word.column, true));
    }
    let is_usual = is_usual(words, at);
    // A few neighbours may agree with it by chance, while they follow another habit.
    let is_outvoted = poll.neighbours.leader().is_some_and(|(habit, support)| {
        support.share > CLEAR_MAJORITY && Habit::of(word).all(|own| own != *habit)
    });
    let is_shared = |habit: &Habit| {
        let support = poll.neighbours.support(habit);
        let in_file = poll.file.support(habit);
        support.share > MINORITY && !is_outvoted && (support.words > 1 || is_usual)
            || in_file.share > SECOND_STYLE && in_file.rules >= RULES_OF_A_STYLE
    };
    if Habit::of(word).any(|it| is_shared(&it)) || is_aligned(words, at) {
        return None;
    }
    let follow = |(habit, support): (&Habit, Support)| {
        let has_tabs = 2 * support.words_with_tabs > support.words;
        // How wide the author's tabs are is unknown, so they may well line up already.
        let may_line_up = has_tabs && !word.begins_line() && word.blanks.contains('\t');
        habit.blanks(word, start, has_tabs).filter(|_| !may_line_up)
    };
    let needed = match role {
        // An action is otherwise moved only along with its alternative.
        Role::ActionLine if word.text.contains('\n') => return None,
        Role::ActionLine => ALL_OTHERS,
        Role::InDeclaration if is_usual => return None,
        Role::InDeclaration => return Some(" ".to_owned()),
        _ if is_usual => CLEAR_MAJORITY,
        _ => 0.0,
    };
    match poll.neighbours.leader() {
        Some((habit, support)) => follow((habit, support)).filter(|_| support.share > needed),
        None if is_usual || role == Role::ActionLine => None,
        None if Habit::of(word).any(|it| poll.neighbours.support(&it).words > 1) => None,
        None => poll.own.leader().map_or_else(|| Some(plain_blanks(words, at)), follow),
    }
}

/// Whether the blanks are common in Yacc files, and so count as a style even if they occur once.
fn is_usual(words: &[Word], at: usize) -> bool {
    let word = &words[at];
    let has_tabs_first = word.blanks.trim_end_matches(' ').ends_with('\t');
    word.blanks == plain_blanks(words, at)
        || has_tabs_first
        || match word.role {
            Some(Role::NameLine | Role::DirectiveLine) => false,
            Some(Role::BeforeColon | Role::BeforeSemicolon) => word.blanks.len() <= 1,
            // Bars stand at the margin only where the first alternative is on a line of its own.
            Some(Role::BarLine | Role::SemicolonLine) if word.column == 0 => {
                let colon = earlier_in_rule(words, at).find(|it| it.kind == SyntaxKind::Arrow);
                colon.is_none_or(|it| is_last_on_line(words, it))
            }
            _ => word.begins_line() && [0, 2, 4, 8].contains(&word.column),
        }
}

/// For a file that shows no style.
fn plain_blanks(words: &[Word], at: usize) -> String {
    const INDENT: usize = 2;
    let word = &words[at];
    match word.role {
        Some(Role::NameLine | Role::DirectiveLine | Role::BeforeColon) => String::new(),
        Some(Role::BarLine | Role::SemicolonLine) => {
            let mut openers = earlier_in_rule(words, at)
                .filter(|it| it.kind == SyntaxKind::Arrow || it.role == Some(Role::BarLine));
            match openers.next() {
                Some(opener) if opener.begins_line() => opener.blanks.to_string(),
                Some(colon) if !is_last_on_line(words, colon) => {
                    " ".repeat(word.colon.unwrap_or(colon.column))
                }
                _ => " ".repeat(INDENT),
            }
        }
        Some(Role::ColonLine) => " ".repeat(INDENT),
        Some(Role::BodyLine) if let Some(sibling) = after_next_bar(words, at) => {
            habits::padding(0, words[sibling].column, words[sibling - 1].blanks.contains('\t'))
        }
        Some(Role::BodyLine | Role::ActionLine) => " ".repeat(2 * INDENT),
        _ => " ".to_owned(),
    }
}

/// The nearest first.
fn earlier_in_rule<'w, 'a>(words: &'w [Word<'a>], at: usize) -> impl Iterator<Item = &'w Word<'a>> {
    words[..at].iter().rev().take_while(move |it| it.owner == words[at].owner)
}

fn is_last_on_line(words: &[Word], word: &Word) -> bool {
    let next = words.partition_point(|it| it.range.start() <= word.range.start());
    words.get(next).is_none_or(Word::begins_line)
}

/// Whether the word stands in a column of a table.
fn is_aligned(words: &[Word], at: usize) -> bool {
    let word = &words[at];
    if word.role == Some(Role::BodyLine) {
        return after_next_bar(words, at).is_some_and(|it| words[it].column == word.column);
    }
    if word.begins_line() || word.blanks.is_empty() || word.role == Some(Role::AfterLeadingBar) {
        return false;
    }
    let is_in_column = |other: &Word| {
        let is_alike = match word.kind {
            SyntaxKind::Arrow | SyntaxKind::Bar | SyntaxKind::Semicolon => other.kind == word.kind,
            _ => other.ordinal == word.ordinal || other.is_padded() && word.ordinal > 0,
        };
        other.line != word.line && other.column == word.column && is_alike
    };
    word.is_padded() && near(words, at, NEAR_LINES).any(|other| is_in_column(&words[other]))
}

/// The positions of the words within `lines` lines of that at `at`.
fn near(words: &[Word], at: usize, lines: usize) -> impl Iterator<Item = usize> {
    /// A whole grammar may stand on one line.
    const MOST_WORDS: usize = 200;
    let is_near = move |&other: &usize| words[other].line.abs_diff(words[at].line) <= lines;
    let before = (0..at).rev().take(MOST_WORDS).take_while(is_near);
    before.chain((at + 1..words.len()).take(MOST_WORDS).take_while(is_near))
}

fn edits(text: &str, words: &[Word]) -> Vec<TextEdit> {
    let newline = edit::newline(text);
    let mut edits = Vec::new();
    let mut replace = |range: TextRange, new: &str| {
        edits.extend((text[range] != *new).then(|| TextEdit::replace(range, new)));
    };
    for word in words {
        if !text[word.gap].contains('\u{c}') {
            replace(word.gap, &(newline.repeat(word.breaks) + &word.blanks));
        }
        replace(word.range, &word.text);
    }
    if let Some(last) = words.last().filter(|it| it.kind != SyntaxKind::Epilogue) {
        replace(TextRange::new(last.range.end(), TextSize::of(text)), newline);
    }
    edits
}
