//! What a page is written on: it hands out the user's inputs, and takes the views.

use std::ops::Range;

use grammar_syntax::{TextRange, TextSize};
use model::wording::{code, list};
use salsa::Database;

use crate::db::SourceFile;
use crate::language::Language;
use crate::page::canvas::Canvas;
use crate::page::graph::{Graph, MOST_NODES};
use crate::page::{Cell, Control, Page, Section, Table, Tone, View};
use crate::{Answer, ReportError};

/// More than the tallest screen shows.
const ROWS_AT_ONCE: usize = 160;

pub(crate) type Filled = Result<(), ReportError>;

/// What the diagram of an automaton is there for.
#[derive(Clone, Copy)]
pub(crate) enum Usage {
    Editing,
    /// Of a large automaton, the states near `centre` are shown.
    Run {
        centre: Option<usize>,
    },
}

/// One page of a value.
pub(crate) struct Tab<'db> {
    pub title: &'static str,
    pub fill: Fill<'db>,
}

type Fill<'db> = Box<dyn FnOnce(&mut Sheet<'_, 'db>) -> Filled + 'db>;

impl<'db> Tab<'db> {
    pub fn new(
        title: &'static str,
        fill: impl FnOnce(&mut Sheet<'_, 'db>) -> Filled + 'db,
    ) -> Self {
        Tab { title, fill: Box::new(fill) }
    }
}

pub(crate) struct Sheet<'a, 'db> {
    /// The value of an expression that the user has typed in a field.
    pub evaluate: &'a dyn Fn(&str) -> Result<Language<'db>, ReportError>,
    pub db: &'db dyn Database,
    pub file: SourceFile,
    pub(crate) request: &'a PageRequest,
    pub(crate) page: Page,
}

impl<'a> Sheet<'a, '_> {
    /// The expression that the page is about. It is empty for bare rules.
    pub fn name(&self) -> &str {
        &self.page.name
    }

    pub fn cursor(&self) -> Option<TextSize> {
        self.request.cursor
    }

    /// The command line wants all of a table or a diagram, and the editor only what it can show.
    pub fn is_whole(&self) -> bool {
        self.request.is_whole
    }

    /// The value that a field or a link has set. It may be stale, if the text has changed since.
    pub fn input(&self, key: &str) -> Option<&'a str> {
        self.request.inputs.iter().rfind(|(name, _)| name == key).map(|(_, value)| value.as_str())
    }

    pub fn field(&mut self, key: &'static str, label: &'static str, placeholder: &str) -> &'a str {
        let value = self.input(key).unwrap_or_default();
        let placeholder = placeholder.to_owned();
        self.page.controls.push(Control {
            key,
            label,
            value: value.to_owned(),
            placeholder,
            options: Vec::new(),
        });
        value
    }

    pub fn number(
        &mut self,
        key: &'static str,
        label: &'static str,
        default: usize,
    ) -> Result<usize, ReportError> {
        match self.field(key, label, &default.to_string()).trim() {
            "" => Ok(default),
            typed => typed.parse().map_err(|_| {
                ReportError::Usage(format!("{label} must be a number, not {}.", code(typed)))
            }),
        }
    }

    /// The place of the chosen option. The first is the default.
    pub fn choice(
        &mut self,
        key: &'static str,
        label: &'static str,
        options: &[impl ToString],
    ) -> Result<usize, ReportError> {
        let options: Vec<_> = options.iter().map(ToString::to_string).collect();
        let wanted = self.input(key);
        let chosen =
            wanted.and_then(|wanted| options.iter().position(|it| it.eq_ignore_ascii_case(wanted)));
        // The editor keeps inputs while the text changes, so there an unknown one is no mistake.
        if let Some(unknown) = wanted.filter(|_| chosen.is_none() && self.is_whole()) {
            let known = list(options.iter().map(|it| code(it)), 12);
            return Err(ReportError::Usage(format!(
                "{} is no choice for `{key}`. There are {known}.",
                code(unknown)
            )));
        }
        let value = options.get(chosen.unwrap_or(0)).cloned().unwrap_or_default();
        self.page.controls.push(Control { key, label, value, placeholder: String::new(), options });
        Ok(chosen.unwrap_or(0))
    }

    pub fn add(&mut self, title: impl Into<String>, view: View) {
        self.page.sections.push(Section { title: title.into(), view, is_folded: false });
    }

    /// Folds the section that was added last, which must have a title.
    pub fn fold(&mut self) {
        if let Some(last) = self.page.sections.last_mut() {
            last.is_folded = true;
        }
    }

    /// Whether an overview begins with a picture. As text, that would only be in the way.
    pub fn has_pictures(&self) -> bool {
        !self.is_whole()
    }

    pub fn say(&mut self, tone: Tone, text: impl Into<String>) {
        self.add("", View::Text(tone, text.into()));
    }

    pub fn table(&mut self, title: impl Into<String>, columns: &[&str], rows: Vec<Vec<Cell>>) {
        let columns = columns.iter().map(|&it| it.to_owned()).collect();
        self.long_table(title, columns, rows.len(), None, |wanted| rows[wanted].to_vec());
    }

    /// Asks `rows` only for those that are in sight. They are around `focus` until the user scrolls.
    pub fn long_table(
        &mut self,
        title: impl Into<String>,
        columns: Vec<String>,
        row_count: usize,
        focus: Option<usize>,
        rows: impl FnOnce(Range<usize>) -> Vec<Vec<Cell>>,
    ) {
        let size = if self.is_whole() { row_count } else { ROWS_AT_ONCE.min(row_count) };
        let tables = self.page.sections.iter().filter(|it| matches!(it.view, View::Table(_)));
        let scrolled = self.input(&format!("row.{}", tables.count()));
        let middle = scrolled.and_then(|it| it.parse().ok()).or(focus).unwrap_or(0usize);
        let first_row = middle.saturating_sub(size / 2).min(row_count - size);
        let rows = rows(first_row..first_row + size);
        self.add(title, View::Table(Table { columns, rows, first_row, row_count, focus }));
    }

    /// A large one is cut down to the surroundings of one node, which a search or a click picks.
    /// Until then it is `centre`, or else the start.
    pub fn graph(&mut self, title: impl Into<String>, mut graph: Graph, centre: Option<usize>) {
        if graph.nodes.len() > MOST_NODES && (!self.is_whole() || self.input("state").is_some()) {
            self.cut_down(&mut graph, centre);
        }
        self.add(title, View::Graph(graph));
    }

    /// The diagram of an automaton. If `written` is its place in this file, its states stand where
    /// the file puts them.
    pub fn automaton(&mut self, mut graph: Graph, written: Option<TextRange>, usage: Usage) {
        /// The panel follows a drag up to here.
        const MOST_PLACED: usize = 300;
        const MOST_EDGES: usize = 1000;
        let is_small = graph.nodes.len() <= MOST_PLACED && graph.edges.len() <= MOST_EDGES;
        let canvas = written.filter(|_| is_small).and_then(|range| {
            let sketch = self.file.dialect(self.db).sketch(&self.file.text(self.db)[range])?;
            let placed = sketch.states.iter().filter(|it| it.place.is_some()).count();
            let unplaced = graph.nodes.len().saturating_sub(placed);
            let is_editable = matches!(usage, Usage::Editing);
            let is_part_wanted = self.is_whole() && self.input("state").is_some();
            (unplaced <= MOST_NODES && !is_part_wanted).then(|| Canvas {
                sketch,
                range,
                is_editable,
                problems: Vec::new(),
            })
        });
        match (canvas, usage) {
            (Some(canvas), _) => {
                graph.canvas = Some(Box::new(canvas));
                self.add("", View::Graph(graph));
            }
            (None, Usage::Editing) => self.graph("", graph, None),
            (None, Usage::Run { centre }) => self.graph("", graph, centre),
        }
    }

    fn cut_down(&mut self, graph: &mut Graph, centre: Option<usize>) {
        let count = graph.nodes.len();
        let start = || graph.nodes.iter().position(|node| node.is_start);
        let centre = self.searched_node(graph).or(centre).or_else(start).unwrap_or(0);
        graph.keep_near(centre, MOST_NODES / 2);
        for node in &mut graph.nodes {
            node.cell.link.inputs.push(("state", node.cell.text.clone()));
        }
        graph.nodes[centre].cell.tone = Tone::Accent;
        let name = code(&graph.nodes[centre].cell.text);
        self.say(Tone::Faint, format!("Of {count} states, those near {name} are shown."));
    }

    /// Adds a search field, and finds the node that it names in full, or else in part.
    fn searched_node(&mut self, graph: &Graph) -> Option<usize> {
        let wanted = self.field("state", "State", "Search by name").trim();
        if wanted.is_empty() {
            return None;
        }
        let exact = graph.nodes.iter().position(|node| node.cell.text == wanted);
        let found =
            exact.or_else(|| graph.nodes.iter().position(|node| node.cell.text.contains(wanted)));
        if found.is_none() {
            self.say(Tone::Doubt, format!("No state is called {}.", code(wanted)));
        }
        found
    }

    /// The playground's field. In the editor it holds `sample` until the user types in it.
    pub fn word(&mut self, placeholder: &str, sample: impl FnOnce() -> String) -> String {
        let is_untouched = self.input("word").is_none() && !self.request.is_from_program;
        let typed = self.field("word", "Word", placeholder);
        let word = if is_untouched { sample() } else { typed.to_owned() };
        if let Some(field) = self.page.controls.last_mut() {
            field.value.clone_from(&word);
        }
        word
    }

    /// What [`Sheet::word`] has returned.
    pub fn shown_word(&self) -> Option<String> {
        self.page.controls.iter().find(|it| it.key == "word").map(|it| it.value.clone())
    }

    /// Whether `word` is accepted, with a button that saves that as an assertion.
    pub fn verdict(&mut self, word: &str, answer: &Answer) {
        let (tone, text, verb) = match answer {
            Answer::Yes(text) => (Tone::Good, text, "accepts"),
            Answer::No(text) => (Tone::Plain, text, "rejects"),
            Answer::Unknown(text) => return self.say(Tone::Doubt, text),
        };
        self.say(tone, text);
        let quoted =
            word.trim().replace('\\', "\\\\").replace('"', "\\\"").replace(['\n', '\r'], " ");
        self.offer_assertion(format!("{} {verb} \"{quoted}\"", self.name()).trim_start());
    }

    /// A button that adds `assert CLAIM`. Other dialects have no assertions, so for them it goes
    /// to a file beside theirs, which imports them.
    pub fn offer_assertion(&mut self, claim: &str) {
        let mut button = Cell::from("Save as an assertion").explained(format!("assert {claim}"));
        button.link.line = Some(if self.file.dialect(self.db).has_statements {
            format!("assert {claim}")
        } else {
            let joint = if self.name().is_empty() { ' ' } else { '.' };
            format!("assert {IMPORTED}{joint}{claim}")
        });
        self.add("", View::Buttons(vec![button]));
    }
}

/// The name under which a file of assertions imports the file beside it.
pub const IMPORTED: &str = "Subject";

pub(crate) const OVERVIEW: &str = "Overview";

pub(crate) const DIAGRAM: &str = "Diagram";

pub(crate) const PLAYGROUND: &str = "Playground";

#[derive(Clone, Debug, Default)]
pub struct PageRequest {
    /// Any expression. Without one, the definition at the cursor, or else the only one.
    pub name: Option<String>,
    /// A page's title, in any letter case. By default the first.
    pub page: Option<String>,
    pub cursor: Option<TextSize>,
    pub inputs: Vec<(String, String)>,
    /// For the command line: nothing is left out, and a request that makes no sense fails.
    pub is_whole: bool,
    /// A program gets what it asks for: no sample for a missing word, and no starter for an empty file.
    pub is_from_program: bool,
}

impl Answer {
    /// `yes`, `no` or `undecided`, and the evidence.
    pub(crate) fn cells(&self) -> [Cell; 2] {
        let (word, tone, evidence) = match self {
            Answer::Yes(evidence) => ("yes", Tone::Good, evidence),
            Answer::No(evidence) => ("no", Tone::Plain, evidence),
            Answer::Unknown(evidence) => ("undecided", Tone::Doubt, evidence),
        };
        [Cell::from(word).toned(tone), Cell::sentence(evidence)]
    }

    /// A row for a table of properties: the property's name, and then [`Answer::cells`].
    pub(crate) fn row(&self, property: impl ToString) -> Vec<Cell> {
        let [verdict, evidence] = self.cells();
        vec![property.to_string().into(), verdict, evidence]
    }
}
