//! `é` can be saved as one character or as two. Grammars take both for one name. Other definitions
//! compare text as it is saved, so there the rarer form gets a warning and a fix.

use grammar_syntax::native::Statement;
use grammar_syntax::{Node, SyntaxKind, TextRange, TextSize, Token};

use crate::lower::Document;
use crate::lower::collector::normal;
use crate::wording::code;
use crate::{Code, Diagnostic, TextEdit};

pub(super) fn check(root: Node, document: &Document) -> Option<Diagnostic> {
    let mut edits = Vec::new();
    let mut visit = |token| edits.extend(composed(token));
    for node in root.nodes() {
        let is_grammar = node.tokens().next().is_some_and(|it| it.text == "grammar");
        match node.kind() {
            SyntaxKind::Block if is_grammar => node.tokens().for_each(&mut visit),
            SyntaxKind::Block | SyntaxKind::Statement => node.for_each_token(&mut visit),
            _ => {}
        }
    }
    // A file system may tell the two forms apart.
    for (_, statement) in &document.statements {
        if let Statement::Import { path, .. } = statement {
            edits.retain(|it| !path.range.contains_range(it.range));
        }
    }
    let first = edits.first()?;
    let message = format!(
        "{} is not saved in Unicode's normal form C, so it may not match text that looks the same.",
        code(&first.text)
    );
    let warning = Diagnostic::new(Code::PastedText, first.range, message);
    Some(warning.with_fix("Write all such text in normal form C", edits))
}

/// An edit for each word of `token` that is not in the normal form.
fn composed(token: Token<'_>) -> impl Iterator<Item = TextEdit> {
    let text = if token.kind.is_trivia() || token.text.is_ascii() { "" } else { token.text };
    let mut start = token.range.start();
    text.split(|it: char| it.is_ascii() && !it.is_ascii_alphanumeric()).filter_map(move |word| {
        let range = TextRange::at(start, TextSize::of(word));
        let new = normal(word);
        start = range.end() + TextSize::of(' ');
        (new != word).then(|| TextEdit::replace(range, new))
    })
}

#[cfg(test)]
mod tests {
    use crate::testing::Fixture;
    use crate::{Code, Diagnostic};

    fn diagnostics(text: &str) -> Vec<Diagnostic> {
        let fixture = Fixture::plain(text);
        fixture.analysis().diagnostics(fixture.file).unwrap()
    }

    /// The text with each choice of its `é` in two characters, but for the empty choice.
    fn mixtures(text: &str) -> impl Iterator<Item = String> {
        let pieces: Vec<_> = text.split('é').collect();
        (1..1 << (pieces.len() - 1)).map(move |choice| {
            let form = |at: usize| if choice >> at & 1 == 1 { "e\u{301}" } else { "é" };
            let rest = pieces[1..].iter().enumerate().flat_map(|(at, &piece)| [form(at), piece]);
            std::iter::once(pieces[0]).chain(rest).collect()
        })
    }

    #[test]
    fn a_grammar_takes_both_forms_for_one_name() {
        for (grammar, assertion) in [
            ("S -> Café x // é\nCafé -> é\n", ""),
            ("grammar G {\n%start Café\nS -> é\nCafé -> S 'é'\n}\n", "assert G accepts \"é é\""),
            ("grammar G {\nS -> é Bé\né Bé -> é b\n}\n", "assert G accepts \"é b\""),
        ] {
            for text in mixtures(grammar) {
                let expected = diagnostics(&format!("{grammar}{assertion}"));
                let found = diagnostics(&format!("{text}{assertion}"));
                let codes = |all: &[Diagnostic]| all.iter().map(|it| it.code).collect::<Vec<_>>();
                assert!(!codes(&found).contains(&Code::AssertionFailed), "{text}");
                assert_eq!(codes(&found), codes(&expected), "{text}");
            }
        }
    }

    #[test]
    fn elsewhere_one_warning_names_the_cause_and_its_fix_gives_the_clean_text() {
        for clean in [
            "dfa M {\nstart é\nfinal é\né é -> é\n}\n",
            "regex Ré = é*\nassert Ré accepts \"éé\"\n",
            "grammar Gé {\nS -> a\n}\nlet Hé = Gé\n",
            "bpa P {\nXé = é Xé + b\n}\n",
            "mso F over é = exists x: Q_é(x)\n",
        ] {
            for text in mixtures(clean) {
                let mut found = diagnostics(&text);
                found.retain(|it| it.code == Code::PastedText);
                let [warning] = &found[..] else { panic!("{text}: {found:?}") };
                assert_eq!(crate::apply(&text, &warning.fixes[0].1), clean);
            }
        }
    }

    #[test]
    fn paths_and_comments_stay_as_they_are() {
        let found = diagnostics("import \"e\u{301}.y\" as Y\ndfa M {\nstart p // e\u{301}\n}\n");
        assert!(found.iter().all(|it| it.code != Code::PastedText), "{found:?}");
    }
}
