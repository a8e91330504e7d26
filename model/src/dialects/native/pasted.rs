//! Text from slides and PDFs. Where it could mean two things, it gets a warning and a fix.

use grammar_syntax::native::PASTED_BARS;
use grammar_syntax::{Node, SyntaxKind, TextRange, Token, ast, span};

use crate::diagnostic::{Code, Diagnostic};
use crate::edit::TextEdit;
use crate::wording::code;

const LIKE_EPSILON: [&str; 7] = ["ɛ", "𝜀", "𝜖", "∊", "∈", "Ɛ", "𝜆"];

pub(super) fn check(text: &str, root: Node, problems: &mut Vec<Diagnostic>) {
    for title in root.tokens().filter(|it| it.kind == SyntaxKind::Text) {
        let warning = Diagnostic::new(
            Code::PastedText,
            title.range,
            "This line has no arrow, so it is taken for a title and skipped.",
        );
        problems.push(
            warning.with_fix("Make it a comment", [TextEdit::insert(title.range.start(), "// ")]),
        );
    }
    for body in [root].into_iter().chain(root.nodes().filter(|it| it.kind() == SyntaxKind::Block)) {
        let rules: Vec<_> = body.rules().collect();
        problems.extend(
            [bars(text, &rules), epsilons(text, &rules), closing_marks(text, &rules)]
                .into_iter()
                .flatten(),
        );
    }
}

/// With a blank on each side, since a quote within a word is a prime.
fn quote(text: &str, mark: TextRange) -> TextEdit {
    let blank = |next: Option<char>| if next.is_none_or(char::is_whitespace) { "" } else { " " };
    let before = blank(text[..mark.start().into()].chars().next_back());
    let after = blank(text[mark.end().into()..].chars().next());
    TextEdit::replace(mark, format!("{before}'{}'{after}", &text[mark]))
}

/// One warning, on the first of `tokens`, whose fixes change them all.
fn ambiguous(
    text: &str,
    tokens: &[Token],
    message: impl Fn(String) -> String,
    proper: &str,
) -> Option<Diagnostic> {
    let first = tokens.first()?;
    let replaced = tokens.iter().map(|it| TextEdit::replace(it.range, proper));
    let quoted = tokens.iter().map(|it| quote(text, it.range));
    let warning = Diagnostic::new(Code::PastedText, first.range, message(code(first.text)));
    Some(
        warning
            .with_fix(format!("Write {}", code(proper)), replaced)
            .with_fix("Make it a terminal, in quotes", quoted),
    )
}

fn alternatives<'a>(rules: &[ast::Rule<'a>]) -> impl Iterator<Item = Node<'a>> {
    rules.iter().flat_map(|rule| rule.alternatives()).map(|alternative| alternative.node)
}

fn bars(text: &str, rules: &[ast::Rule]) -> Option<Diagnostic> {
    let as_bars: Vec<_> =
        rules.iter().flat_map(|rule| rule.bars()).filter(|bar| bar.text != "|").collect();
    let symbols = alternatives(rules).flat_map(Node::tokens);
    let as_symbols: Vec<_> =
        symbols.filter(|it| it.text.strip_prefix(PASTED_BARS) == Some("")).collect();
    let read_as_bar = |sign| format!("{sign} is read as the bar between alternatives.");
    let read_as_terminal = |sign| {
        format!("{sign} looks like a bar, but is read as a terminal, since its line has a `|` too.")
    };
    ambiguous(text, &as_bars, read_as_bar, "|")
        .or_else(|| ambiguous(text, &as_symbols, read_as_terminal, "|"))
}

fn epsilons(text: &str, rules: &[ast::Rule]) -> Option<Diagnostic> {
    let of_one_token = alternatives(rules).filter(|it| it.tokens().count() == 1);
    let alone: Vec<_> =
        of_one_token.flat_map(Node::tokens).filter(|it| LIKE_EPSILON.contains(&it.text)).collect();
    ambiguous(
        text,
        &alone,
        |it| format!("{it} looks like the empty word, but is read as a terminal."),
        "ε",
    )
}

/// The comma, full stop or semicolon that ends `rule`.
fn closing_mark(rule: ast::Rule) -> Option<TextRange> {
    let last_alternative = rule.alternatives().last()?;
    let last = last_alternative.node.tokens().last().filter(|it| it.kind == SyntaxKind::Word)?;
    let end = usize::from(last.range.end());
    (last.text.ends_with([',', '.', ';']) && !last.text.ends_with("..")).then(|| span(end - 1, end))
}

/// In a list of rules that is punctuated, only the last may lack its mark.
fn closing_marks(text: &str, rules: &[ast::Rule]) -> Option<Diagnostic> {
    let (last, others) = rules.split_last()?;
    let mut marks: Vec<_> = others.iter().map(|&it| closing_mark(it)).collect::<Option<_>>()?;
    let sign = &text[marks.first().copied().or(closing_mark(*last))?];
    let own = closing_mark(*last).filter(|&it| [sign, "."].contains(&&text[it]));
    // A semicolon ends many a statement, and a full stop a program.
    let is_pattern = marks.iter().all(|&it| &text[it] == sign)
        && match sign {
            "," => !others.is_empty(),
            "." => own.is_some(),
            _ => own.is_some() && !others.is_empty(),
        };
    marks.extend(own);
    let message = format!(
        "Each rule ends in {}, which is read as a terminal or as part of one. A rule ends with its line.",
        code(sign)
    );
    let removed = marks.iter().map(|&it| TextEdit::remove(text, it));
    let quoted = marks.iter().map(|&it| quote(text, it));
    let warning = Diagnostic::new(Code::PastedText, marks[0], message);
    is_pattern.then(|| {
        warning
            .with_fix("Remove the closing marks", removed)
            .with_fix("Make them terminals, in quotes", quoted)
    })
}
