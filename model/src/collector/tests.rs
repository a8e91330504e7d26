use grammar_analysis::{Associativity, lr};
use grammar_syntax::{SyntaxKind, span};

use super::*;
use crate::document::Document;
use crate::grammar::profile::TEXTBOOK;
use crate::outline::Heading;

const MAIN: FileId = FileId(1);
const OTHER: FileId = FileId(2);

fn word(text: &str, at: usize) -> Token<'_> {
    Token { kind: SyntaxKind::Word, text, range: span(at, at + text.len()) }
}

/// Reads `left -> right` and then `%left +`, at the same offsets in whichever file.
fn read(collector: &mut Collector, left: &str, right: &str) {
    let name = word(left, 0);
    let key = collector.intern(Space::Name, left, name.range.start());
    collector.open_rule(key, name, span(0, 6));
    let used = word(right, 5);
    let key = collector.intern(Space::Name, right, used.range.start());
    let parts = &mut [collector.symbol_part(key, used)];
    collector.alternative(span(2, 4), used.range, parts, Expected::default());

    collector.open_declaration("left", Directive::Precedence(Associativity::Left), span(7, 14));
    let plus = word("+", 13);
    let key = collector.intern(Space::Name, plus.text, plus.range.start());
    collector.mention(key, plus, None);
}

#[test]
fn a_grammar_can_span_two_files() {
    let mut collector = Collector::new(MAIN, &TEXTBOOK);
    read(&mut collector, "S", "T");
    collector.file = OTHER;
    read(&mut collector, "T", "+");
    let mut document = Document::with_problems(MAIN, Vec::new());
    let (model, source) =
        collector.build(Heading::default(), lr::Options::default(), &mut document).unwrap();

    let files = model.grammar.productions().indices().map(|it| source.location(it).file);
    assert_eq!(files.collect::<Vec<_>>(), [MAIN, OTHER]);

    let (used, _) = source.symbol_at(TextSize::new(5)).unwrap();
    assert_eq!(model.grammar.name(used), "T");
    let definition = source.symbol(used).definition;
    assert_eq!(definition, Some(Location { file: OTHER, range: span(0, 1) }));
    assert_eq!(source.in_own_file(definition), None);

    let [twice] = &document.problems[..] else { panic!("{:?}", document.problems) };
    assert_eq!(twice.related[0].file, Some(MAIN));
}
