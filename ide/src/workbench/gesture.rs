//! Turns what the user does in a diagram into edits of the text.

use kurbo::Point;
use model::diagnostic::{Code, Diagnostic, Severity};
use model::edit::{self, TextEdit};
use model::outline::Heading;
use model::sketch::{Change, Pen, Sketch};
use model::wording::code;
use rustc_hash::FxHashMap;
use salsa::Database;

use crate::db::{self, SourceFile};
use crate::occurrences;
use crate::page::figure;

/// States go by their names, so that a gesture still means the same after another edit.
#[derive(Clone, Debug)]
pub enum Gesture {
    /// It gets a name like those of the others. The first state is the start.
    AddState {
        at: Point,
    },
    Move {
        states: Vec<(String, Point)>,
    },
    /// Gives all the states new places.
    Arrange,
    Rename {
        state: String,
        name: String,
    },
    RemoveStates {
        states: Vec<String>,
    },
    ToggleStart {
        state: String,
    },
    ToggleFinal {
        states: Vec<String>,
    },
    /// Adds to the labels that the arrow has. Each line is one, and an empty text is ε.
    Connect {
        source: String,
        target: String,
        label: String,
    },
    Relabel {
        source: String,
        target: String,
        label: String,
    },
    Disconnect {
        source: String,
        target: String,
    },
}

const NOT_DRAWN: &str = "This definition cannot be edited in its diagram.";

/// An edit would pass over a line that could not be read, so such a definition has none.
pub(super) fn sketch(
    db: &dyn Database,
    file: SourceFile,
    heading: &Heading,
) -> Result<(&'static Pen, Sketch), String> {
    let mut errors = unreadable(&db::document(db, file).problems);
    if let Some(error) = errors.find(|it| heading.range.contains_range(it.range)) {
        return Err(format!("Mend the text first. {}", error.message));
    }
    let pen = file.dialect(db).pen().ok_or(NOT_DRAWN)?;
    Ok((pen, read(pen, &file.text(db)[heading.range])?))
}

fn unreadable(problems: &[Diagnostic]) -> impl Iterator<Item = &Diagnostic> {
    let errors = problems.iter().filter(|it| it.severity == Severity::Error);
    errors.filter(|it| matches!(it.code, Code::SyntaxError | Code::LimitExceeded))
}

/// `name` is empty for a file that is one automaton. It fails with a sentence.
pub(crate) fn edits(
    db: &dyn Database,
    file: SourceFile,
    name: &str,
    gesture: &Gesture,
) -> Result<Vec<TextEdit>, String> {
    let mut headings = db::document(db, file).machines.outlines().map(|outline| &outline.heading);
    let heading =
        headings.find(|it| it.name.as_deref().unwrap_or_default() == name).ok_or(NOT_DRAWN)?;
    let (pen, before) = sketch(db, file, heading)?;
    let text = file.text(db);
    let drawn = draw(pen, &text[heading.range], &before, gesture)?;
    let mut edits = edit::difference(text, heading.range, &drawn);

    if let Gesture::Rename { state, name } = gesture {
        let mention = before.states[before.state(state)?].mentions[0] + heading.range.start();
        let uses = occurrences::alike(db, file, mention.start(), &[file.id()]).into_iter();
        let in_assertions = uses.filter(|it| !heading.range.contains_range(it.range));
        edits.extend(in_assertions.map(|it| TextEdit::replace(it.range, name.trim())));
    }
    let edits = edit::normalize(edits);
    let old: Vec<_> = unreadable(&db::document(db, file).problems).collect();
    let result = db::Edited::new(db, file, text, &edits);
    let new: Vec<_> = unreadable(&result.document.problems).collect();
    if new.len() > old.len() {
        let is_new = |error: &&&Diagnostic| old.iter().all(|it| it.message != error.message);
        let error = new.iter().find(is_new).unwrap_or(&new[0]);
        return Err(format!("That cannot be written in this file. {}", error.message));
    }
    Ok(edits)
}

fn read(pen: &Pen, text: &str) -> Result<Sketch, String> {
    (pen.read)(text).ok_or_else(|| NOT_DRAWN.to_owned())
}

/// The text of the definition after the gesture. No state may jump, so the places are written as
/// soon as the layout alone would not give them.
fn draw(pen: &Pen, text: &str, before: &Sketch, gesture: &Gesture) -> Result<String, String> {
    let fresh = fresh_name(before);
    let changed = changed_text(pen, text, before, gesture, &fresh)?;
    let mut after = read(pen, &changed)?;
    if let Gesture::Arrange = gesture {
        after.states.iter_mut().for_each(|state| state.place = None);
        return (pen.place)(&changed, &after, &figure::places(&after));
    }
    let chosen: FxHashMap<_, _> = match gesture {
        Gesture::AddState { at } => [(&fresh, *at)].into_iter().collect(),
        Gesture::Move { states } => states.iter().map(|(name, at)| (name, *at)).collect(),
        _ => FxHashMap::default(),
    };
    let names = before.states.iter().map(|state| match gesture {
        Gesture::Rename { state: old, name } if *old == state.name => name.trim(),
        _ => &state.name,
    });
    let former: FxHashMap<_, _> = names.zip(figure::places(before)).collect();
    let unwritten = figure::places(&after);
    let wanted = after.states.iter().zip(&unwritten).map(|(state, &laid_out)| {
        let kept = state.place.or_else(|| former.get(&*state.name).copied());
        chosen.get(&state.name).copied().or(kept).unwrap_or(laid_out)
    });
    let wanted: Vec<_> = wanted.collect();
    let has_places = before.states.iter().any(|state| state.place.is_some());
    if wanted == unwritten && !has_places {
        return Ok(changed);
    }
    (pen.place)(&changed, &after, &wanted)
}

/// With all of the gesture but its places. `fresh` is the name for a new state.
fn changed_text(
    pen: &Pen,
    text: &str,
    before: &Sketch,
    gesture: &Gesture,
    fresh: &str,
) -> Result<String, String> {
    let Some(change) = change(before, gesture, fresh)? else { return Ok(text.to_owned()) };
    let changed = (pen.change)(text, before, &change)?;
    if !before.states.is_empty() {
        return Ok(changed);
    }
    let with_first = read(pen, &changed)?;
    (pen.change)(&changed, &with_first, &Change::ToggleStart(with_first.state(fresh)?))
}

/// `None` if only places change.
fn change<'a>(
    sketch: &'a Sketch,
    gesture: &'a Gesture,
    fresh: &'a str,
) -> Result<Option<Change<'a>>, String> {
    let all =
        |states: &[String]| states.iter().map(|it| sketch.state(it)).collect::<Result<Vec<_>, _>>();
    let label = |source: &str, target: &str, typed: Option<&'a str>, keeps_old: bool| {
        let source = sketch.state(source)?;
        let target = sketch.state(target)?;
        let old = sketch
            .arrow(source, target)
            .filter(|_| keeps_old)
            .into_iter()
            .flat_map(|it| &it.labels);
        let labels = old.map(String::as_str).chain(typed.into_iter().flat_map(lines)).collect();
        Ok::<_, String>(Change::Label { source, target, labels })
    };
    Ok(Some(match gesture {
        Gesture::Move { .. } | Gesture::Arrange => return Ok(None),
        Gesture::AddState { .. } => Change::AddState { name: fresh },
        Gesture::Rename { state, name } => Change::Rename {
            state: sketch.state(state)?,
            name: new_name(sketch, state, name.trim())?,
        },
        Gesture::RemoveStates { states } => Change::RemoveStates(all(states)?),
        Gesture::ToggleStart { state } => Change::ToggleStart(sketch.state(state)?),
        Gesture::ToggleFinal { states } => Change::ToggleFinal(all(states)?),
        Gesture::Connect { source, target, label: typed } => {
            label(source, target, Some(typed), true)?
        }
        Gesture::Relabel { source, target, label: typed } => {
            label(source, target, Some(typed), false)?
        }
        Gesture::Disconnect { source, target } => label(source, target, None, false)?,
    }))
}

/// A blank line is no label, unless nothing else was typed: that is ε.
fn lines(typed: &str) -> Vec<&str> {
    let lines: Vec<_> = typed.lines().filter(|line| !line.is_empty()).collect();
    if lines.is_empty() { vec![""] } else { lines }
}

fn new_name<'a>(sketch: &Sketch, old: &str, new: &'a str) -> Result<&'a str, String> {
    if new.is_empty() || new.contains(char::is_control) {
        return Err("A state needs a name, on one line.".to_owned());
    }
    if new != old && sketch.state(new).is_ok() {
        return Err(format!("Another state is called {}.", code(new)));
    }
    Ok(new)
}

/// After `s1` and `s2` comes `s3`. Where no name ends in a number, it is `q0`.
fn fresh_name(sketch: &Sketch) -> String {
    let numbered = sketch.states.iter().filter_map(|state| {
        let stem = state.name.trim_end_matches(|it: char| it.is_ascii_digit());
        Some((state.name[stem.len()..].parse::<u32>().ok()?, stem))
    });
    let (first, stem) = numbered.min().unwrap_or((0, "q"));
    let mut names = (u64::from(first)..).map(|number| format!("{stem}{number}"));
    names.find(|name| sketch.state(name).is_err()).unwrap_or_default()
}
