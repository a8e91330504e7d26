//! A comparison for people, as plain text or as Markdown.

use ide::{Diagnostic, DiffReport, GrammarDiff, count, markdown_code, markdown_prose};

use crate::cli::render::Source;

/// JSON lists them all.
const MOST_CONFLICTS: usize = 10;

#[derive(Clone, Copy)]
pub(super) enum Style {
    Text,
    Markdown,
}

impl Style {
    /// `text` has backticks around the user's words.
    fn prose(self, text: &str) -> String {
        match self {
            Style::Text => text.to_owned(),
            Style::Markdown => markdown_prose(text),
        }
    }

    fn literal(self, text: &str) -> String {
        match self {
            Style::Text => text.to_owned(),
            Style::Markdown => markdown_code(text),
        }
    }

    /// Nothing if there are no items.
    fn list(self, title: &str, items: impl Iterator<Item = String>) -> String {
        let (heading, bullet) = match self {
            Style::Text => (format!("{title}\n"), "  "),
            Style::Markdown => (format!("**{title}**\n\n"), "- "),
        };
        let items: String = items.map(|item| format!("{bullet}{item}\n")).collect();
        if items.is_empty() { items } else { format!("{heading}{items}\n") }
    }
}

pub(super) fn report(report: &DiffReport, sources: &[Source; 2], style: Style) -> String {
    let mut text = String::new();
    for diff in &report.grammars {
        let name = diff.name.as_deref().map(|name| format!(", grammar {}", style.literal(name)));
        let [old, new] = sources.each_ref().map(|it| style.literal(&it.input.name));
        let mark = if matches!(style, Style::Markdown) { "### " } else { "" };
        text += &format!(
            "{mark}{old} → {new}{}\n\n{}",
            name.unwrap_or_default(),
            grammar(diff, sources, style)
        );
    }
    for (title, names) in [
        ("Only in the old version", &report.only_old),
        ("Only in the new version", &report.only_new),
    ] {
        let named = |name: &String| {
            if name.is_empty() { "the file's rules".to_owned() } else { style.literal(name) }
        };
        text += &style.list(title, names.iter().map(named));
    }
    text += &style.list("Conflicts gained", conflicts(&sources[1], &report.gained_with_new, style));
    text.trim_end().to_owned() + "\n"
}

fn grammar(diff: &GrammarDiff, [old, new]: &[Source; 2], style: Style) -> String {
    let counts = match diff.counts {
        Some([old, new]) => format!("Conflicts: {} → {} shift/reduce, {} → {} reduce/reduce.", old.shift_reduce, new.shift_reduce, old.reduce_reduce, new.reduce_reduce),
        None => "Conflicts were not compared, since the grammar aims for another class. `check --base` reports the new ones.".to_owned(),
    };
    let sentence = |tokens: &Vec<String>| {
        if tokens.is_empty() {
            "the empty input".to_owned()
        } else {
            style.literal(&tokens.join(" "))
        }
    };
    let reparsed = diff
        .reparsed
        .iter()
        .map(|it| style.prose(&format!("{} is now {}", it.trees[0], it.trees[1])));
    let is_same = diff.accepted.is_empty() && diff.rejected.is_empty() && diff.reparsed.is_empty();
    [
        counts + "\n\n",
        style.list("Conflicts gained", conflicts(new, &diff.gained, style)),
        style.list("Conflicts lost", conflicts(old, &diff.lost, style)),
        style.list("Newly rejected", diff.rejected.iter().map(sentence)),
        style.list("Parsed into another tree", reparsed),
        style.list("Newly accepted", diff.accepted.iter().map(sentence)),
        if is_same {
            "No sentence was found that the two treat differently. ".to_owned()
        } else {
            String::new()
        },
        reach(diff) + "\n\n",
    ]
    .concat()
}

fn conflicts(source: &Source, all: &[Diagnostic], style: Style) -> impl Iterator<Item = String> {
    let shown = all.iter().take(MOST_CONFLICTS).map(move |conflict| {
        let place =
            format!("{}:{}", source.input.name, source.position(conflict.range.start()).line);
        format!("{}: {}", style.literal(&place), style.prose(&ide::abridged(&conflict.message)))
    });
    shown.chain(
        (all.len() > MOST_CONFLICTS).then(|| format!("and {} more", all.len() - MOST_CONFLICTS)),
    )
}

/// How far the search looked.
fn reach(diff: &GrammarDiff) -> String {
    let mut text = format!(
        "The search covered every input of up to {}, and {} built around the changes. It may have missed others.",
        count(diff.exhaustive_length, "token"),
        count(diff.aimed_sentences, "sentence"),
    );
    if !diff.compares_trees {
        text += " Trees were not compared, since the parser tries every choice of a conflict.";
    }
    if diff.has_doubts {
        text += " On some sentences it had too many choices to be run to the end.";
    }
    text
}
