//! A page of the workbench, made of a few general kinds of view. All text in it is plain, with
//! backticks around the user's own words in sentences.

pub mod canvas;
pub(crate) mod figure;
pub(crate) mod graph;
pub mod layout;
mod text;
pub mod tikz;
pub(crate) mod tracks;

use grammar_syntax::TextRange;
use model::diagnostic::example;

use crate::{TextEdit, TreeEvent};

pub use self::graph::{Graph, Shape};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Good,
    /// A fault of the definition. A plain "no" is none.
    Bad,
    /// Undecided, or left out.
    Doubt,
    /// The thing that the page is about.
    Accent,
    Faint,
}

/// What a click does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Link {
    /// The editor shows this.
    pub range: Option<TextRange>,
    /// The page is asked for again with these inputs. `page` and `name` go elsewhere.
    pub inputs: Vec<(&'static str, String)>,
    /// This line is added to the file.
    pub line: Option<String>,
    /// These are made in the file.
    pub edits: Vec<TextEdit>,
}

/// A piece of text in a table, a tree or a row of buttons.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    pub text: String,
    pub tone: Tone,
    pub link: Link,
    pub tooltip: Option<String>,
    /// It is prose, with backticks around the user's words. Otherwise all of it is the user's.
    pub is_sentence: bool,
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        Cell { text: text.into(), ..Cell::default() }
    }
}

impl Cell {
    pub(crate) fn sentence(text: impl Into<String>) -> Self {
        Cell { is_sentence: true, ..Cell::from(text) }
    }

    pub(crate) fn toned(self, tone: Tone) -> Self {
        Cell { tone, ..self }
    }

    pub(crate) fn at(mut self, range: impl Into<Option<TextRange>>) -> Self {
        self.link.range = range.into();
        self
    }

    pub(crate) fn setting(mut self, key: &'static str, value: impl ToString) -> Self {
        self.link.inputs.push((key, value.to_string()));
        self
    }

    pub(crate) fn editing(mut self, edits: Vec<TextEdit>) -> Self {
        self.link.edits = edits;
        self
    }

    pub(crate) fn explained(self, tooltip: impl Into<String>) -> Self {
        Cell { tooltip: Some(tooltip.into()), ..self }
    }
}

/// The first cell of a row is its head.
#[derive(Debug, Default)]
pub struct Table {
    /// Empty for a table without a header.
    pub columns: Vec<String>,
    /// Those from `first_row` on, of `row_count` in all.
    pub rows: Vec<Vec<Cell>>,
    pub first_row: usize,
    pub row_count: usize,
    /// The row to scroll to.
    pub focus: Option<usize>,
}

/// Flat and in preorder, so that depth costs no stack.
#[derive(Debug, Default)]
pub struct Tree {
    pub title: String,
    pub nodes: Vec<TreeNode>,
}

#[derive(Debug, Default)]
pub struct TreeNode {
    pub depth: usize,
    pub cell: Cell,
    /// Stands between the node and its children, as the name of a proof rule does.
    pub note: Option<String>,
    /// The step of the page's trace that makes it.
    pub step: Option<usize>,
}

/// A run, which the user steps through.
#[derive(Debug, Default)]
pub struct Trace {
    pub columns: Vec<String>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, Default)]
pub struct Step {
    pub cells: Vec<String>,
    /// The rule or transition that the editor highlights.
    pub range: Option<TextRange>,
    /// The nodes that light up in the page's graph.
    pub nodes: Vec<usize>,
}

#[derive(Debug)]
pub enum View {
    Text(Tone, String),
    Buttons(Vec<Cell>),
    Table(Table),
    Graph(Graph),
    /// Side by side.
    Trees(Vec<Tree>),
    Trace(Trace),
}

#[derive(Debug)]
pub struct Section {
    /// May be empty.
    pub title: String,
    pub view: View,
    /// Only its title shows until the user opens it.
    pub is_folded: bool,
}

/// A field above the page, whose value comes back as the input `key`.
#[derive(Debug)]
pub struct Control {
    pub key: &'static str,
    pub label: &'static str,
    pub value: String,
    /// What a text field shows while it is empty.
    pub placeholder: String,
    /// Empty for a text field.
    pub options: Vec<String>,
}

#[derive(Debug, Default)]
pub struct Page {
    /// What the file defines. Bare rules have the empty name.
    pub names: Vec<String>,
    pub name: String,
    pub titles: Vec<&'static str>,
    pub title: &'static str,
    pub controls: Vec<Control>,
    pub sections: Vec<Section>,
}

impl Tree {
    /// `place` gives the text of each rule, by its number.
    pub(crate) fn of_derivation(
        title: impl Into<String>,
        events: &[TreeEvent],
        place: impl Fn(usize) -> Option<TextRange>,
    ) -> Self {
        let mut nodes = Vec::<TreeNode>::new();
        let mut depth = 0;
        for event in events {
            let at_depth = move |cell| TreeNode { depth, cell, ..TreeNode::default() };
            match event {
                TreeEvent::Open { symbol, rule } => {
                    nodes.push(at_depth(Cell::from(symbol).at(place(*rule))));
                    depth += 1;
                }
                TreeEvent::Leaf(symbol) => {
                    let tone = if symbol == example::DOT { Tone::Bad } else { Tone::Accent };
                    nodes.push(at_depth(Cell::from(symbol).toned(tone)));
                }
                TreeEvent::Close => {
                    if nodes.last().is_some_and(|it| it.depth < depth) {
                        nodes.push(at_depth(Cell::from("ε").toned(Tone::Faint)));
                    }
                    depth -= 1;
                }
            }
        }
        Tree { title: title.into(), nodes }
    }

    pub(crate) fn grow_by(&mut self, steps: &[usize]) {
        for (node, &step) in self.nodes.iter_mut().zip(steps) {
            node.step = Some(step);
        }
    }
}

impl Tone {
    pub fn name(self) -> &'static str {
        ["plain", "good", "bad", "doubt", "accent", "faint"][self as usize]
    }
}
