//! What the fuzzer does with one input, whose first line is the extension of its file.

use ide::workbench::Request;
use ide::{Analysis, Dialect, Effect, FileId, Host, Resolve, TextRange, TextSize};

const TARGETS: [&str; 7] = ["native", "bnf", "ebnf", "yacc", "jff", "hoa", "aut"];

/// The text itself picks the cursor, the page and the action, so a run can be repeated.
pub fn exercise(dialect: Dialect, text: &str) {
    let mut host = Host::default();
    let (file, analysis) = (host.open(dialect, text.to_owned()), host.analysis());
    let choice =
        text.bytes().fold(0, |all: usize, it| all.wrapping_mul(31).wrapping_add(it.into()));
    let cursor = TextSize::of(&text[..text.floor_char_boundary(choice % (text.len() + 1))]);
    let found = [analysis.diagnostics(file), analysis.assertions(file)].map(Result::unwrap);
    for diagnostic in found.iter().flatten() {
        assert!(text.get(std::ops::Range::<usize>::from(diagnostic.range)).is_some());
    }
    analysis.occurrences(file).unwrap();
    analysis.hover(file, cursor).unwrap();
    analysis.completions(file, cursor).unwrap();
    if let Ok(edits) = analysis.format(file).unwrap() {
        let ink = |text: &str| text.replace(|it: char| it.is_whitespace() || it == '\u{feff}', "");
        assert_eq!(ink(&ide::apply(text, &edits)), ink(text));
    }
    match choice / 7 % 4 {
        0 => act(&analysis, file, text, cursor, choice / 28),
        1 => browse(&analysis, file, cursor, choice / 28),
        2 => drop(analysis.convert(file, None, "a", TARGETS[choice / 28 % TARGETS.len()])),
        _ => analysis.find_examples(file, &mut || ()).unwrap(),
    }
}

fn act(analysis: &Analysis, file: FileId, text: &str, cursor: TextSize, choice: usize) {
    let list = |resolve| analysis.code_actions(file, TextRange::empty(cursor), &resolve).unwrap();
    let listed = list(Resolve::None);
    let Some(chosen) = listed.get(choice % listed.len().max(1)) else { return };
    for action in list(Resolve::Only(chosen.id.clone())) {
        if let Effect::Edit(edits) = action.effect {
            ide::apply(text, &edits);
        }
    }
}

fn browse(analysis: &Analysis, file: FileId, cursor: TextSize, choice: usize) {
    let inputs = vec![("word".to_owned(), "a b".to_owned())];
    let mut request = Request { cursor: Some(cursor), inputs, ..Request::default() };
    let titles = analysis.page(file, &request).unwrap().0.titles;
    request.page = titles.get(choice % titles.len().max(1)).map(|it| it.to_string());
    analysis.page(file, &request).unwrap();
}
