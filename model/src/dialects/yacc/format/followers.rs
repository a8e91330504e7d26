//! Moves actions, comments and further lines along with their alternative, unless they already
//! stand where those of the neighbours do.

use grammar_syntax::SyntaxKind;
use grammar_syntax::yacc::HostLanguage;
use rustc_hash::FxHashMap;

use super::habits::{Habit, Poll, padding};
use super::words::{Role, Word, place};
use super::{MINORITY, is_aligned, near};

/// Actions that stand in a column can be this many lines apart.
const NEAR_ACTIONS: usize = 8;

/// A change of indentation. It replaces a prefix, so the width of a tab does not matter.
#[derive(Clone)]
struct Shift {
    from: String,
    to: String,
}

impl Shift {
    fn of(word: &Word, wanted: &Option<String>) -> Option<Shift> {
        Some(Shift { from: word.blanks.to_string(), to: wanted.clone()? })
    }

    fn apply(&self, line: &str) -> Option<String> {
        line.strip_prefix(&self.from).map(|rest| format!("{}{rest}", self.to))
    }

    /// All lines of `code` but the first. A preprocessor's lines keep their place.
    fn inner_lines(&self, code: &str) -> String {
        let mut lines = code.split_inclusive('\n');
        let first = lines.next().unwrap_or_default().to_owned();
        let shifted = lines.map(|line| {
            let stays = line.trim().is_empty() || line.starts_with('#');
            self.apply(line).filter(|_| !stays).unwrap_or_else(|| line.to_owned())
        });
        shifted.fold(first, |code, line| code + &line)
    }
}

/// Gives each word its `wanted` blanks.
pub(super) fn apply<'p>(
    words: &mut [Word],
    wanted: &mut [Option<String>],
    poll: impl Fn(&Word) -> Option<&'p Poll>,
) {
    let mut alternative = None;
    let mut line = None;
    let mut shifted = FxHashMap::default();
    follow_next_bar(words, wanted);
    let closers = closers(words);
    for (at, word) in words.iter().enumerate() {
        if word.begins_line() {
            match word.role {
                _ if word.owner.is_none() => alternative = None,
                Some(Role::ActionLine) | None => {
                    let followed = alternative.as_ref().and_then(|it| follow(word, it, poll(word)));
                    wanted[at] = wanted[at].take().or(followed);
                }
                Some(_) => alternative = Shift::of(word, &wanted[at]),
            }
            line = Shift::of(word, &wanted[at]);
        }
        if let (Some(shift), Some(closer)) = (&line, closer(word)) {
            let is_in_place = match word.begins_line() {
                true => closer == shift.to,
                false => closers[closer].iter().any(|&owner| owner != word.owner),
            };
            if !is_in_place && can_shift(word) {
                shifted.insert((word.owner, closer.to_owned()), shift.clone());
            }
        }
    }
    // The actions of a rule that end at one depth still do so afterwards.
    for word in words.iter_mut().filter(|it| can_shift(it)) {
        if let Some(shift) = closer(word).and_then(|it| shifted.get(&(word.owner, it.to_owned()))) {
            word.text = shift.inner_lines(&word.text).into();
        }
    }
    let old_column =
        |(word, wanted): (&Word, &Option<String>)| wanted.is_none().then_some(word.column);
    let old_columns: Vec<_> = words.iter().zip(wanted.iter()).map(old_column).collect();
    for (word, wanted) in words.iter_mut().zip(wanted) {
        word.blanks = wanted.take().map_or_else(|| std::mem::take(&mut word.blanks), Into::into);
    }
    place(words);
    restore_columns(words, &old_columns);
}

/// A comment as deep as the bar under it moves with that bar, and so does a first alternative that
/// lines up with the next one.
fn follow_next_bar(words: &[Word], wanted: &mut [Option<String>]) {
    let mut next_bar = None;
    for (at, word) in words.iter().enumerate().rev().filter(|(_, it)| it.begins_line()) {
        if word.role == Some(Role::BarLine) {
            next_bar = Shift::of(word, &wanted[at]).map(|shift| (word.owner, shift));
        }
        let Some((_, shift)) = next_bar.as_ref().filter(|(owner, _)| *owner == word.owner) else {
            continue;
        };
        if word.kind == SyntaxKind::Comment && word.blanks == shift.from
            || word.role == Some(Role::BodyLine) && is_aligned(words, at)
        {
            wanted[at] = shift.apply(&word.blanks);
        }
    }
}

/// The new indentation of a further line of an alternative that moves.
fn follow(word: &Word, shift: &Shift, poll: Option<&Poll>) -> Option<String> {
    if !can_shift(word) {
        return None;
    }
    match poll.and_then(|it| Some((it, it.neighbours.leader()?))) {
        Some((poll, _)) if is_as_others(word, poll) => None,
        Some((_, (Habit::Blanks(blanks), _))) if *blanks != word.blanks => Some(blanks.clone()),
        _ => shift.apply(&word.blanks),
    }
}

/// Whether other rules than its own indent their actions as `word` is.
fn is_as_others(word: &Word, poll: &Poll) -> bool {
    let habit = Habit::Blanks(word.blanks.to_string());
    let support = poll.neighbours.support(&habit);
    support.share > MINORITY && support.words > poll.own.support(&habit).words
}

/// The indentation of the last line of an action or a comment that has several.
fn closer<'w>(word: &'w Word) -> Option<&'w str> {
    let (_, last) = word.text.rsplit_once('\n').filter(|_| word.owner.is_some())?;
    Some(&last[..last.len() - last.trim_start().len()])
}

/// For each such indentation, two of the rules that have it.
fn closers<'w>(words: &'w [Word]) -> FxHashMap<&'w str, Vec<Option<usize>>> {
    let mut owners = FxHashMap::<_, Vec<_>>::default();
    for word in words {
        let Some(known) = closer(word).map(|it| owners.entry(it).or_default()) else { continue };
        if known.len() < 2 && !known.contains(&word.owner) {
            known.push(word.owner);
        }
    }
    owners
}

/// Blanks inside a literal, or after a backslash, are part of the program.
fn can_shift(word: &Word) -> bool {
    // Of the host languages, D has the most kinds of literal that span lines.
    let spans_lines = || {
        HostLanguage::D
            .tokens(&word.text)
            .iter()
            .any(|it| it.text.contains('\n') || it.text == "\\")
    };
    !word.is_code() || !word.text.contains('\n') || !spans_lines()
}

/// Actions and comments at the ends of lines go back to the column that they shared, unless all
/// have moved alike.
fn restore_columns(words: &mut [Word], old_columns: &[Option<usize>]) {
    let is_trailing =
        |it: &Word| !it.begins_line() && (it.is_code() || it.kind == SyntaxKind::Comment);
    let left_column = |at: usize| {
        let word = &words[at];
        let column = old_columns[at].filter(|&it| it != word.column && is_trailing(word))?;
        let is_left = |other: usize| {
            is_trailing(&words[other])
                && old_columns[other] == Some(column)
                && words[other].column != word.column
                && (word.is_padded() || words[other].is_padded())
        };
        near(words, at, NEAR_ACTIONS).any(is_left).then_some((at, column))
    };
    for (at, column) in (0..words.len()).filter_map(left_column).collect::<Vec<_>>() {
        let start = words[at].blanks_start(words.get(at - 1));
        if start < column {
            words[at].blanks = padding(start, column, words[at].blanks.contains('\t')).into();
        }
    }
    place(words);
}
