//! The LR automaton with its items: all of it, or the neighbourhood of one state.

use grammar_analysis::classes::{Column, Entry, Row, RowHead};
use grammar_analysis::{END, ParserClass, ProductionId, Symbol};
use indexmap::{IndexMap, IndexSet};
use model::grammar::spelling::Spelling;
use model::wording::{code, count, list, sentence};
use salsa::Database;

use super::ShownGrammar;
use crate::ReportError;
use crate::db::{self, ClassParser, GrammarDef};
use crate::page::graph::{Graph, Shape};
use crate::page::{Cell, Tone, View};
use crate::sheet::{Filled, Sheet};

/// With more, the diagram is too slow to lay out and too large to read.
const MOST_STATES: usize = 40;
const MOST_PREDECESSORS: usize = 3;
const MOST_SUCCESSORS: usize = 7;
const MOST_MATCHES: usize = 12;
const MOST_LOOKAHEADS: usize = 6;
/// In the states of a small automaton and at the centre of a large one, and around that centre.
const MOST_ITEMS: [usize; 2] = [14, 3];

type Item = (ProductionId, usize);

struct State {
    kernel: Vec<Item>,
    successors: Vec<u32>,
}

/// What a search and the way back need of every state.
#[salsa::tracked(no_eq)]
fn states<'db>(db: &'db dyn Database, def: GrammarDef<'db>, class: ParserClass) -> Vec<State> {
    let rows = db::class_parser(db, def, class).iter().flat_map(|it| it.parser.rows(0..usize::MAX));
    let states = rows.map(|row| {
        db.unwind_if_revision_cancelled();
        State {
            successors: moves(&row).map(|it| it.1 as u32).collect(),
            kernel: kernel(&row).to_vec(),
        }
    });
    states.collect()
}

fn kernel(row: &Row) -> &[Item] {
    if let RowHead::State(_, kernel) = &row.0 { kernel } else { &[] }
}

/// With k ≥ 2 a move comes once for each lookahead.
fn moves(row: &Row) -> impl Iterator<Item = (Symbol, usize)> {
    row.1.iter().filter_map(|(column, entry)| match (column, *entry) {
        (Column::Lookahead(word), Entry::Shift(target)) => {
            Some((word.first().copied().unwrap_or(END).into(), target as usize))
        }
        (&Column::Goto(rule), Entry::Goto(target)) => Some((rule.into(), target as usize)),
        _ => None,
    })
}

struct Drawing<'db> {
    subject: ShownGrammar<'db>,
    class: ParserClass,
    built: &'db ClassParser,
    spelling: Spelling<'db>,
}

pub(super) fn show<'db>(mut subject: ShownGrammar<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let (class, built) = subject.choose_parser(sheet, ParserClass::is_lr)?;
    let drawing = Drawing { subject, class, built, spelling: subject.spelling_for(built) };
    let total = built.parser.row_count();
    let is_all =
        if sheet.is_whole() { sheet.input("state").is_none() } else { total <= MOST_STATES };
    if is_all {
        let marked = sheet.input("state").and_then(|it| it.parse().ok());
        let graph = drawing.graph(&(0..total).collect(), marked, false);
        sheet.add(format!("{class} automaton, {}", count(total, "state")), View::Graph(graph));
        return Ok(());
    }
    let states = states(subject.db, subject.def, class);
    let centre = drawing.search(states, sheet)?;
    let before = (0..total).filter(|&it| states[it].successors.contains(&(centre as u32)));
    // Moves on nonterminals come last in a row, and say the most.
    let after = states[centre].successors.iter().rev().map(|&it| it as usize);
    let shown = [centre]
        .into_iter()
        .chain(before.clone().take(MOST_PREDECESSORS))
        .chain(after.take(MOST_SUCCESSORS));
    let graph = drawing.graph(&shown.collect(), Some(centre), true);
    sheet.add(format!("Around state {centre} of {total}"), View::Graph(graph));
    let sources: Vec<_> = before.collect();
    if sources.len() > MOST_PREDECESSORS {
        let buttons =
            sources.iter().take(MOST_MATCHES).map(|&it| drawing.button(it, states[it].kernel[0]));
        sheet.add(format!("{} states lead to it", sources.len()), View::Buttons(buttons.collect()));
    }
    let all: Vec<_> = drawing
        .row(centre)
        .iter()
        .flat_map(moves)
        .collect::<IndexSet<_>>()
        .into_iter()
        .rev()
        .collect();
    let columns = ["On", "To", "Its first item"].map(str::to_owned).into();
    sheet.long_table("All its moves", columns, all.len(), None, |wanted| {
        let rows = all[wanted].iter().map(|&(symbol, target)| {
            let target_cell = Cell::from(target.to_string()).setting("state", target);
            vec![
                drawing.spelling.name(symbol).into(),
                target_cell,
                drawing.item(states[target].kernel[0]).into(),
            ]
        });
        rows.collect()
    });
    Ok(())
}

impl Drawing<'_> {
    fn row(&self, state: usize) -> Option<Row> {
        self.built.parser.rows(state..state + 1).next()
    }

    fn item(&self, (production, dot): Item) -> String {
        self.spelling.item(production, Some(dot))
    }

    fn button(&self, state: usize, item: Item) -> Cell {
        Cell::from(state.to_string())
            .toned(Tone::Faint)
            .explained(self.item(item))
            .setting("state", state)
    }

    /// The state that the field names, or else the first that is in the alternative at the cursor.
    fn search(&self, states: &[State], sheet: &mut Sheet) -> Result<usize, ReportError> {
        let wanted = sheet.field("state", "State", "A number, or part of an item").trim();
        let at_cursor = self.subject.alternative_at_cursor(sheet);
        if wanted.is_empty() {
            return Ok(states
                .iter()
                .position(|it| it.kernel.iter().any(|it| Some(it.0) == at_cursor))
                .unwrap_or(0));
        }
        if let Ok(number) = wanted.parse::<usize>() {
            let missing = || {
                ReportError::Usage(format!(
                    "There is no state {number}. The last is {}.",
                    states.len() - 1
                ))
            };
            return (number < states.len()).then_some(number).ok_or_else(missing);
        }
        let plain = |text: &str| {
            text.replace('•', ".").split_whitespace().collect::<String>().to_lowercase()
        };
        let query = plain(wanted);
        let has_dot = wanted.contains(['•', '.']);
        let is_match = |&it: &Item| {
            plain(&if has_dot { self.item(it) } else { self.spelling.production(it.0) })
                .contains(&query)
        };
        let matches = states
            .iter()
            .enumerate()
            .filter_map(|(number, it)| Some((number, *it.kernel.iter().find(|it| is_match(it))?)));
        let matches: Vec<_> = matches.take(MOST_MATCHES).collect();
        let first = matches
            .first()
            .ok_or_else(|| {
                ReportError::Usage(format!("No state has an item with {}.", code(wanted)))
            })?
            .0;
        let buttons = matches.iter().map(|&(state, item)| self.button(state, item));
        sheet.add("Matches", View::Buttons(buttons.collect()));
        Ok(first)
    }

    /// In a neighbourhood, only the moves to and from `centre` are drawn.
    fn graph(
        &self,
        shown: &IndexSet<usize>,
        centre: Option<usize>,
        is_neighbourhood: bool,
    ) -> Graph {
        let mut graph = Graph::default();
        for (&state, row) in shown.iter().filter_map(|it| Some((it, self.row(*it)?))) {
            let is_centre = Some(state) == centre;
            let mut cell = Cell::from(self.label(
                state,
                &row,
                MOST_ITEMS[usize::from(is_neighbourhood && !is_centre)],
            ));
            let is_contested =
                |pair: &[(Column, Entry)]| pair[0].0 == pair[1].0 && pair[0].1 != Entry::Error;
            cell.tone = match (row.1.windows(2).any(is_contested), is_centre) {
                (true, _) => Tone::Bad,
                (_, true) => Tone::Accent,
                _ => Tone::Plain,
            };
            let cell = cell.at(kernel(&row).iter().find_map(|it| self.subject.place(it.0)));
            let node = graph.node(
                if is_neighbourhood { cell.setting("state", state) } else { cell },
                Shape::Card,
                state == 0,
            );
            for (symbol, target) in moves(&row).collect::<IndexSet<_>>() {
                if let Some(other) = shown
                    .get_index_of(&target)
                    .filter(|_| !is_neighbourhood || is_centre || Some(target) == centre)
                {
                    graph.edge(node, other, self.spelling.name(symbol));
                }
            }
        }
        graph
    }

    /// The kernel, and then what it predicts. A finished item shows the lookaheads that reduce it.
    fn label(&self, state: usize, row: &Row, most: usize) -> String {
        let grammar = self.spelling.grammar;
        let usefulness = db::usefulness(self.subject.db, self.subject.def);
        let mut items: IndexSet<Item> = kernel(row).iter().copied().collect();
        let mut predicted = IndexSet::new();
        for at in 0.. {
            let Some(&(production, dot)) = items.get_index(at) else { break };
            if let Some(rule) = grammar[production]
                .rhs
                .get(dot)
                .and_then(|it| it.nonterminal())
                .filter(|&it| predicted.insert(it))
            {
                let useful = grammar
                    .alternatives(rule)
                    .iter()
                    .filter(|&&it| usefulness.is_useful_production(&grammar[it]));
                items.extend(useful.map(|&it| (it, 0)));
            }
        }
        let mut lookaheads = IndexMap::<_, Vec<_>>::new();
        for (column, entry) in row.1.iter().filter(|_| self.class.k() > 0) {
            if let (Column::Lookahead(word), &Entry::Reduce(production)) = (column, entry) {
                lookaheads
                    .entry((production, grammar[production].rhs.len()))
                    .or_default()
                    .push(self.spelling.lookahead(word, self.class.k()));
            }
        }
        let shown = if items.len() <= most { items.len() } else { kernel(row).len().min(most) };
        let lines = items.iter().take(shown).map(|item| match lookaheads.get(item) {
            Some(words) if self.class.k() > 1 => format!(
                "{}  [{}]",
                self.item(*item),
                list(words.iter().cloned(), MOST_LOOKAHEADS / 2)
            ),
            Some(words) => format!(
                "{}  [{}]",
                self.item(*item),
                sentence(words.iter().map(String::as_str), MOST_LOOKAHEADS)
            ),
            None => self.item(*item),
        });
        let rest = (shown < items.len()).then(|| format!("… {} more", items.len() - shown));
        [state.to_string()].into_iter().chain(lines).chain(rest).collect::<Vec<_>>().join("\n")
    }
}
