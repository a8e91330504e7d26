//! Diagrams and trees as TikZ pictures, which need the package `tikz` and none of its libraries.

use std::fmt::Write;

use kurbo::{Point, Rect};

use super::graph::{Graph, Shape};
use super::layout::{Curve, tree};
use super::{Tone, Tree, View};
use crate::latex::Typesetter;

/// A pixel is this many points, so that a letter of the typewriter font is as wide as on the screen.
const SCALE: f64 = 0.72;
/// In pixels. TeX's lengths end at 16,383 points, and TikZ computes with some that are longer.
const LARGEST: f64 = 10_000.0;
/// TeX keeps a whole picture in its fixed memory.
const MOST_PARTS: usize = 3000;

pub struct Picture {
    pub text: String,
    /// On characters that LaTeX lacks.
    pub note: Option<String>,
}

#[derive(Default)]
struct Writer {
    typesetter: Typesetter,
    body: String,
    extent: Rect,
    parts: usize,
}

/// `None` for a view that is no picture. It fails with a sentence.
pub fn picture(view: &View) -> Option<Result<Picture, String>> {
    let mut writer = Writer::default();
    let options = match view {
        View::Graph(graph)
            if graph.nodes.len() + graph.edges.len() > MOST_PARTS && graph.is_whole() =>
        {
            return Some(Err(too_large()));
        }
        View::Graph(graph) if graph.nodes.iter().any(|it| it.place.is_some()) => {
            writer.railroad(graph)
        }
        View::Graph(graph) if graph.is_whole() => writer.automaton(graph),
        View::Graph(graph) => writer.automaton(&graph.drawn_part()),
        View::Trees(trees) => writer.trees(trees),
        _ => return None,
    };
    let Writer { typesetter, body, extent, parts } = writer;
    if extent.width().max(extent.height()) > LARGEST || parts > MOST_PARTS {
        return Some(Err(too_large()));
    }
    let definitions: String = typesetter.definitions.iter().map(|it| format!("{it}%\n")).collect();
    let text = format!(
        "% Needs \\usepackage{{tikz}}.\n{definitions}\\begin{{tikzpicture}}[x={SCALE}pt, y={SCALE}pt, {options}]\n{body}\\end{{tikzpicture}}\n"
    );
    Some(Ok(Picture { text, note: typesetter.stand_in_note() }))
}

fn too_large() -> String {
    "The diagram is too large for TeX. Choose a part of it with the field `state` or `rule`."
        .to_owned()
}

fn style(tone: Tone) -> &'static str {
    match tone {
        Tone::Faint => ", gray",
        Tone::Accent | Tone::Good | Tone::Bad | Tone::Doubt => ", very thick",
        Tone::Plain => "",
    }
}

impl Writer {
    /// TikZ has `y` upwards.
    fn at(&mut self, point: Point) -> String {
        self.extent = self.extent.union_pt(point);
        format!("({},{})", point.x.round() + 0.0, 0.0 - point.y.round())
    }

    /// Its lines are grouped, since a bracket after `\\` would be read as a length.
    fn text(&mut self, text: &str) -> String {
        let lines: Vec<_> = text.lines().map(|line| self.typesetter.text(line)).collect();
        if lines.len() > 1 { format!("{{{}}}", lines.join("}\\\\{")) } else { lines.concat() }
    }

    fn line(&mut self, line: String) {
        self.parts += 1;
        _ = writeln!(self.body, "  {line};");
    }

    fn node(&mut self, options: &str, name: &str, place: Point, text: &str) {
        let [place, text] = [self.at(place), self.text(text)];
        let name = if name.is_empty() { String::new() } else { format!(" ({name})") };
        let options = if options.is_empty() { String::new() } else { format!("[{options}]") };
        self.line(format!("\\node{options}{name} at {place} {{{text}}}"));
    }

    /// Each returns the options of its picture.
    fn automaton(&mut self, graph: &Graph) -> &'static str {
        let figure = graph.figure();
        let details = figure.nodes.iter().zip(graph.captions());
        for (number, (node, (placed, caption))) in graph.nodes.iter().zip(details).enumerate() {
            let is_round = placed.frame.width() == placed.frame.height();
            let shape = match node.shape {
                Shape::Card => "items",
                _ if is_round => "state",
                _ => "long state",
            };
            let outline = if node.shape == Shape::FinalState { ", accepting" } else { "" };
            let options = format!("{shape}{outline}{}", style(node.cell.tone));
            self.node(&options, &format!("n{number}"), placed.frame.center(), &node.cell.text);
            if node.is_start {
                let direction = 360.0 - placed.entry;
                self.line(format!("\\draw[<-] (n{number}.{direction}) -- ++({direction}:28)"));
            }
            if let Some(caption) = caption {
                let below = Point::new(placed.frame.center().x, placed.frame.y1);
                self.node("below, font=\\footnotesize", "", below, &caption);
            }
        }
        for (edge, curve) in graph.edges.iter().zip(&figure.curves) {
            let course =
                figure.nodes[edge.target].frame.center() - figure.nodes[edge.source].frame.center();
            let Curve { angle, label_at, label_offset } = *curve;
            let direction = 360.0 - angle;
            let (way, side) = match angle {
                _ if edge.source == edge.target => {
                    let [leaving, arriving] = [direction + 25.0, direction - 25.0];
                    (format!("[out={leaving}, in={arriving}, distance=26pt, loop]"), String::new())
                }
                _ => {
                    let way = match angle {
                        0.0 => String::new(),
                        ..0.0 => format!("[bend right={}]", -angle),
                        _ => format!("[bend left={angle}]"),
                    };
                    let swap = (course.cross(label_offset) > 0.0).then(|| "swap".to_owned());
                    let along = (label_at != 0.5).then(|| format!("pos={label_at}"));
                    let options = Vec::from_iter(swap.into_iter().chain(along)).join(", ");
                    (way, if options.is_empty() { options } else { format!("[{options}]") })
                }
            };
            let label = self.text(&edge.cell.text);
            let tone = style(edge.cell.tone);
            self.line(format!(
                "\\draw[->{tone}] (n{}) to{way} node{side} {{{label}}} (n{})",
                edge.source, edge.target
            ));
        }
        for (place, text) in graph.canvas.iter().flat_map(|canvas| canvas.notes()) {
            self.node("below right, align=left, font=\\footnotesize", "", place, text);
        }
        "auto, >=stealth, align=center,\n    \
         state/.style={draw, circle, minimum size=29pt, inner sep=1pt},\n    \
         long state/.style={draw, rounded corners=14pt, minimum height=29pt, inner xsep=8pt},\n    \
         items/.style={draw, rounded corners, align=left, font=\\ttfamily\\frenchspacing},\n    \
         accepting/.style={double, double distance=1.5pt, outer sep=1.2pt}"
    }

    fn railroad(&mut self, graph: &Graph) -> &'static str {
        // Its places have `y` upwards.
        let point = |[x, y]: [f32; 2]| Point::new(x.into(), (-y).into());
        for edge in &graph.edges {
            let Some((&start, rest)) = edge.route.split_first() else { continue };
            let mut path = format!("\\draw {}", self.at(point(start)));
            let mut last = start;
            for &[first, second, end] in rest.as_chunks::<3>().0 {
                let [one, two, to] = [first, second, end].map(|it| self.at(point(it)));
                if first != last {
                    _ = write!(path, " .. controls {one} and {two} .. {to}");
                } else if end != last {
                    _ = write!(path, " -- {to}");
                }
                last = end;
            }
            self.line(path);
        }
        for node in &graph.nodes {
            let Some(place) = node.place.filter(|it| it.width > 0.0) else { continue };
            let width = (f64::from(place.width) * SCALE).round();
            let options = match node.shape {
                Shape::Point => "fill, circle, inner sep=1.5pt".to_owned(),
                Shape::Text => String::new(),
                Shape::Pill => format!("stop, rounded corners=8pt, minimum width={width}pt"),
                _ => format!("stop, minimum width={width}pt"),
            };
            self.node(&options, "", point(place.centre), &node.cell.text);
        }
        "font=\\ttfamily\\frenchspacing,\n    stop/.style={draw, fill=white, minimum height=17pt, inner sep=0pt}"
    }

    fn trees(&mut self, trees: &[Tree]) -> &'static str {
        const LEVEL: f64 = 40.0;
        const BETWEEN: f64 = 36.0;
        let mut left = 0.0;
        for (ordinal, drawn) in trees.iter().enumerate() {
            let placed = tree::place(drawn);
            if !drawn.title.is_empty() {
                let title = drawn.title.replace('`', "");
                self.node("", "", Point::new(left + placed.width / 2.0, -LEVEL * 0.75), &title);
            }
            for (number, node) in drawn.nodes.iter().enumerate() {
                let place = Point::new(left + placed.centres[number], node.depth as f64 * LEVEL);
                self.node("", &format!("t{ordinal}n{number}"), place, &node.cell.text);
                if let Some(parent) = placed.parents[number] {
                    self.line(format!(
                        "\\draw (t{ordinal}n{parent}.south) -- (t{ordinal}n{number}.north)"
                    ));
                }
                if let Some(note) = &node.note {
                    self.node(
                        "right, font=\\scriptsize\\ttfamily",
                        "",
                        place + (8.0, LEVEL / 2.0),
                        note,
                    );
                }
            }
            left += placed.width + BETWEEN;
        }
        "font=\\ttfamily\\frenchspacing, inner sep=2pt, text height=1.5ex, text depth=0.3ex"
    }
}
