//! What the fuzzer does with one input.

use ide::page::{View, tikz};
use ide::{
    Analysis, Diagnostic, Dialect, Effect, FileId, Gesture, Host, OutputFormat, PageRequest, Point,
    Resolve, Severity,
};
use ide::{TextRange, TextSize};

const TARGETS: [&str; 7] = ["native", "bnf", "ebnf", "yacc", "jff", "hoa", "aut"];

/// The text itself picks the cursor and one feature, so a run is short and can be repeated.
pub fn exercise(dialect: Dialect, text: &str) {
    let mut host = Host::default();
    let file = host.open(dialect, text.to_owned());
    let mut dice = Dice::new(text);
    let cursor = TextSize::of(&text[..text.floor_char_boundary(dice.roll(text.len() + 1))]);
    let mut case = Case { analysis: host.analysis(), file, dialect, text, cursor, dice };
    let diagnostics = case.diagnose();
    match case.dice.roll(6) {
        0 => case.navigate(),
        1 => case.format(),
        2 => case.act(&diagnostics),
        3 => case.browse(),
        4 => case.convert(),
        _ => case.analysis.find_examples(file, &mut || ()).unwrap(),
    }
}

/// Choices that depend on nothing but the text.
struct Dice(fastrand::Rng);

impl Dice {
    fn new(text: &str) -> Self {
        let mix = |seed: u64, byte: u8| seed.wrapping_mul(31).wrapping_add(byte.into());
        Dice(fastrand::Rng::with_seed(text.bytes().fold(0, mix)))
    }

    /// A number below `sides`, or 0.
    fn roll(&mut self, sides: usize) -> usize {
        self.0.usize(..sides.max(1))
    }
}

struct Case<'a> {
    analysis: Analysis,
    file: FileId,
    dialect: Dialect,
    text: &'a str,
    cursor: TextSize,
    dice: Dice,
}

impl Case<'_> {
    fn assert_in_text(&self, range: TextRange) {
        assert!(self.text.get(std::ops::Range::<usize>::from(range)).is_some());
    }

    fn diagnose(&self) -> Vec<Diagnostic> {
        let mut diagnostics = self.analysis.diagnostics(self.file).unwrap();
        diagnostics.extend(self.analysis.assertions(self.file).unwrap());
        for diagnostic in &diagnostics {
            self.assert_in_text(diagnostic.range);
            diagnostic.related.iter().for_each(|related| self.assert_in_text(related.range));
        }
        diagnostics
    }

    fn navigate(&self) {
        self.analysis.occurrences(self.file).unwrap();
        self.analysis.hover(self.file, self.cursor).unwrap();
        self.analysis.brief_hover(self.file, self.cursor).unwrap();
        self.analysis.completions(self.file, self.cursor).unwrap();
    }

    fn format(&self) {
        let Ok(edits) = self.analysis.format(self.file).unwrap() else { return };
        let ink = |text: &str| text.replace(|it: char| it.is_whitespace() || it == '\u{feff}', "");
        assert_eq!(ink(&ide::apply(self.text, &edits)), ink(self.text));
    }

    /// At the cursor or at a diagnostic, which a cursor seldom hits.
    fn act(&mut self, diagnostics: &[Diagnostic]) {
        let marked = diagnostics.get(self.dice.roll(2 * diagnostics.len()));
        let range = marked.map_or(TextRange::empty(self.cursor), |diagnostic| diagnostic.range);
        let list = |resolve| self.analysis.code_actions(self.file, range, &resolve).unwrap();
        let listed = list(Resolve::None);
        let Some(chosen) = listed.get(self.dice.roll(listed.len())) else { return };
        for action in list(Resolve::Only(chosen.id.clone())) {
            if let Effect::Edit(edits) = action.effect {
                ide::apply(self.text, &edits);
            }
        }
    }

    fn browse(&mut self) {
        let inputs = vec![("word".to_owned(), "a b".to_owned())];
        let mut request =
            PageRequest { cursor: Some(self.cursor), inputs, ..PageRequest::default() };
        let titles = self.analysis.page(self.file, &request).unwrap().page.titles;
        request.page = titles.get(self.dice.roll(titles.len())).map(|title| title.to_string());
        let page = self.analysis.page(self.file, &request).unwrap().page;
        for section in &page.sections {
            tikz::picture(&section.view);
            if let View::Graph(graph) = &section.view
                && let Some(node) = graph.nodes.get(self.dice.roll(graph.nodes.len()))
            {
                self.draw(&page.name, node.cell.text.clone());
            }
        }
    }

    fn draw(&mut self, automaton: &str, state: String) {
        let gesture = match self.dice.roll(5) {
            0 => Gesture::AddState { at: Point::ZERO },
            1 => Gesture::RemoveStates { states: vec![state] },
            2 => Gesture::ToggleFinal { states: vec![state] },
            3 => Gesture::Rename { state, name: "a b".to_owned() },
            _ => Gesture::Relabel {
                source: state.clone(),
                target: state,
                label: "a, b / c".to_owned(),
            },
        };
        if let Ok(edits) = self.analysis.draw(self.file, automaton, &gesture).unwrap() {
            ide::apply(self.text, &edits);
        }
    }

    /// What is written from another program's file must open without a syntax error.
    fn convert(&mut self) {
        let own = self.dialect.is_read_only.then(|| self.dialect.extensions[0]);
        let target = match (own, self.dice.roll(3)) {
            (Some(own), 0) => own,
            (Some(_), 1) => "native",
            _ => TARGETS[self.dice.roll(TARGETS.len())],
        };
        let format = OutputFormat::named(target).unwrap();
        let Ok(written) = self.analysis.convert(self.file, None, "a", format).unwrap() else {
            return;
        };
        if own.is_none() {
            return;
        }
        let mut host = Host::default();
        let extension = if target == "yacc" { "y" } else { target };
        let dialect =
            Dialect::from_extension(extension).or(Dialect::from_extension("gram")).unwrap();
        let file = host.open(dialect, written.text.clone());
        for diagnostic in host.analysis().diagnostics(file).unwrap() {
            let is_unreadable =
                diagnostic.severity == Severity::Error && diagnostic.code == ide::Code::SyntaxError;
            assert!(!is_unreadable, "{}\n{}", diagnostic.message, written.text);
        }
    }
}
