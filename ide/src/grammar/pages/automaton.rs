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
/// In the states of a small automaton, and at the centre of a neighbourhood.
const MOST_ITEMS: usize = 14;
/// In the states around that centre.
const MOST_NEIGHBOUR_ITEMS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    production: ProductionId,
    dot: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Transition {
    symbol: Symbol,
    target: usize,
}

struct StateSummary {
    kernel: Vec<Item>,
    successors: Vec<u32>,
}

/// Enough of every state to search the items and to find a state's predecessors.
#[salsa::tracked(no_eq)]
fn states<'db>(
    db: &'db dyn Database,
    def: GrammarDef<'db>,
    class: ParserClass,
) -> Vec<StateSummary> {
    let rows = db::class_parser(db, def, class).iter().flat_map(|it| it.parser.rows(0..usize::MAX));
    let states = rows.map(|row| {
        db.unwind_if_revision_cancelled();
        StateSummary {
            successors: transitions(&row).map(|it| it.target as u32).collect(),
            kernel: kernel(&row).collect(),
        }
    });
    states.collect()
}

fn kernel(Row { head, .. }: &Row) -> impl ExactSizeIterator<Item = Item> {
    let items = if let RowHead::State(_, kernel) = head { &kernel[..] } else { &[] };
    items.iter().map(|&(production, dot)| Item { production, dot })
}

/// With k ≥ 2 a transition comes once for each lookahead.
fn transitions(Row { entries, .. }: &Row) -> impl Iterator<Item = Transition> {
    entries.iter().filter_map(|(column, entry)| match (column, *entry) {
        (Column::Lookahead(word), Entry::Shift(target)) => {
            let token = word.first().copied().unwrap_or(END);
            Some(Transition { symbol: token.into(), target: target as usize })
        }
        (&Column::Goto(rule), Entry::Goto(target)) => {
            Some(Transition { symbol: rule.into(), target: target as usize })
        }
        _ => None,
    })
}

fn has_conflict(Row { entries, .. }: &Row) -> bool {
    let mut neighbours = entries.iter().zip(entries.iter().skip(1));
    neighbours.any(|((column, entry), (next, _))| column == next && *entry != Entry::Error)
}

struct Drawing<'db> {
    shown: ShownGrammar<'db>,
    class: ParserClass,
    built: &'db ClassParser,
    spelling: Spelling<'db>,
}

pub(super) fn show<'db>(mut shown: ShownGrammar<'db>, sheet: &mut Sheet<'_, 'db>) -> Filled {
    let (class, built) = shown.choose_parser(sheet, ParserClass::is_lr)?;
    let drawing = Drawing { shown, class, built, spelling: shown.spelling_for(built) };
    let total = built.parser.row_count();
    let is_all =
        if sheet.is_whole() { sheet.input("state").is_none() } else { total <= MOST_STATES };
    if is_all {
        let marked = sheet.input("state").and_then(|it| it.parse().ok());
        let graph = drawing.graph(&(0..total).collect(), marked, false);
        sheet.add(format!("{class} automaton, {}", count(total, "state")), View::Graph(graph));
        return Ok(());
    }
    let states = states(shown.db, shown.def, class);
    let centre = drawing.search(states, sheet)?;
    let before = (0..total).filter(|&it| states[it].successors.contains(&(centre as u32)));
    // Moves on nonterminals come last in a row, and say the most.
    let after = states[centre].successors.iter().rev().map(|&it| it as usize);
    let nearby = [centre]
        .into_iter()
        .chain(before.clone().take(MOST_PREDECESSORS))
        .chain(after.take(MOST_SUCCESSORS));
    let graph = drawing.graph(&nearby.collect(), Some(centre), true);
    sheet.add(format!("Around state {centre} of {total}"), View::Graph(graph));
    let sources: Vec<_> = before.collect();
    if sources.len() > MOST_PREDECESSORS {
        let buttons =
            sources.iter().take(MOST_MATCHES).map(|&it| drawing.button(it, states[it].kernel[0]));
        sheet.add(format!("{} states lead to it", sources.len()), View::Buttons(buttons.collect()));
    }
    drawing.list_transitions(states, centre, sheet);
    Ok(())
}

impl Drawing<'_> {
    fn list_transitions(&self, states: &[StateSummary], state: usize, sheet: &mut Sheet) {
        let distinct: IndexSet<_> = self.row(state).iter().flat_map(transitions).collect();
        let all: Vec<_> = distinct.into_iter().rev().collect();
        let columns = ["On", "To", "Its first item"].map(str::to_owned).into();
        sheet.long_table("All its moves", columns, all.len(), None, |wanted| {
            let rows = all[wanted].iter().map(|&Transition { symbol, target }| {
                vec![
                    self.spelling.name(symbol).into(),
                    Cell::from(target.to_string()).setting("state", target),
                    self.item(states[target].kernel[0]).into(),
                ]
            });
            rows.collect()
        });
    }

    fn row(&self, state: usize) -> Option<Row> {
        self.built.parser.rows(state..state + 1).next()
    }

    fn item(&self, Item { production, dot }: Item) -> String {
        self.spelling.item(production, Some(dot))
    }

    fn button(&self, state: usize, item: Item) -> Cell {
        Cell::from(state.to_string())
            .toned(Tone::Faint)
            .explained(self.item(item))
            .setting("state", state)
    }

    /// The state that the field names, or else the first that is in the alternative at the cursor.
    fn search(&self, states: &[StateSummary], sheet: &mut Sheet) -> Result<usize, ReportError> {
        let wanted = sheet.field("state", "State", "A number, or part of an item").trim();
        let at_cursor = self.shown.alternative_at_cursor(sheet);
        if wanted.is_empty() {
            let is_at_cursor = |item: &Item| Some(item.production) == at_cursor;
            return Ok(states
                .iter()
                .position(|it| it.kernel.iter().any(is_at_cursor))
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
        let is_match = |&item: &Item| {
            let text =
                if has_dot { self.item(item) } else { self.spelling.production(item.production) };
            plain(&text).contains(&query)
        };
        let matches = states.iter().enumerate().filter_map(|(number, state)| {
            Some((number, state.kernel.iter().copied().find(is_match)?))
        });
        let matches: Vec<_> = matches.take(MOST_MATCHES).collect();
        let Some(&(first, _)) = matches.first() else {
            return Err(ReportError::Usage(format!("No state has an item with {}.", code(wanted))));
        };
        let buttons = matches.iter().map(|&(state, item)| self.button(state, item));
        sheet.add("Matches", View::Buttons(buttons.collect()));
        Ok(first)
    }

    /// In a neighbourhood, only the moves to and from `centre` are drawn.
    fn graph(
        &self,
        states: &IndexSet<usize>,
        centre: Option<usize>,
        is_neighbourhood: bool,
    ) -> Graph {
        let mut graph = Graph::default();
        for (&state, row) in states.iter().filter_map(|it| Some((it, self.row(*it)?))) {
            let is_centre = Some(state) == centre;
            let is_in_full = !is_neighbourhood || is_centre;
            let most_items = if is_in_full { MOST_ITEMS } else { MOST_NEIGHBOUR_ITEMS };
            let mut cell = Cell::from(self.label(state, &row, most_items));
            cell.tone = match (has_conflict(&row), is_centre) {
                (true, _) => Tone::Bad,
                (_, true) => Tone::Accent,
                _ => Tone::Plain,
            };
            let cell = cell.at(kernel(&row).find_map(|it| self.shown.place(it.production)));
            let cell = if is_neighbourhood { cell.setting("state", state) } else { cell };
            let node = graph.node(cell, Shape::Card, state == 0);
            for Transition { symbol, target } in transitions(&row).collect::<IndexSet<_>>() {
                if let Some(other) = states.get_index_of(&target)
                    && (is_in_full || Some(target) == centre)
                {
                    graph.edge(node, other, self.spelling.name(symbol));
                }
            }
        }
        graph
    }

    /// The kernel, and then the items that it predicts.
    fn closure(&self, row: &Row) -> IndexSet<Item> {
        let grammar = self.spelling.grammar;
        let usefulness = db::usefulness(self.shown.db, self.shown.def);
        let mut items: IndexSet<Item> = kernel(row).collect();
        let mut predicted = IndexSet::new();
        for at in 0.. {
            let Some(&Item { production, dot }) = items.get_index(at) else { break };
            if let Some(&Symbol::Nonterminal(rule)) = grammar[production].rhs.get(dot)
                && predicted.insert(rule)
            {
                let useful = grammar
                    .alternatives(rule)
                    .iter()
                    .filter(|&&it| usefulness.is_useful_production(&grammar[it]));
                items.extend(useful.map(|&production| Item { production, dot: 0 }));
            }
        }
        items
    }

    /// The lookaheads that reduce each finished item.
    fn lookaheads(&self, Row { entries, .. }: &Row) -> IndexMap<Item, Vec<String>> {
        let k = self.class.k();
        let mut lookaheads = IndexMap::<_, Vec<_>>::new();
        for (column, entry) in entries.iter().filter(|_| k > 0) {
            if let (Column::Lookahead(word), &Entry::Reduce(production)) = (column, entry) {
                let item = Item { production, dot: self.spelling.grammar[production].rhs.len() };
                lookaheads.entry(item).or_default().push(self.spelling.lookahead(word, k));
            }
        }
        lookaheads
    }

    /// With more than `most` items, only the kernel is listed.
    fn label(&self, state: usize, row: &Row, most: usize) -> String {
        let lookaheads = self.lookaheads(row);
        // Items of EBNF that differ only in the rules behind its operators read alike.
        let mut lines = IndexMap::<_, IndexSet<_>>::new();
        let mut kernel_lines = 0;
        for (place, item) in self.closure(row).into_iter().enumerate() {
            let words = lookaheads.get(&item).into_iter().flatten().cloned();
            lines.entry(self.item(item)).or_default().extend(words);
            if place < kernel(row).len() {
                kernel_lines = lines.len();
            }
        }
        let count = lines.len();
        let listed = if count <= most { count } else { kernel_lines.min(most) };
        let lines = lines.into_iter().take(listed).map(|(item, words)| match self.class.k() {
            _ if words.is_empty() => item,
            1 => {
                format!("{item}  [{}]", sentence(words.iter().map(String::as_str), MOST_LOOKAHEADS))
            }
            _ => format!("{item}  [{}]", list(words, MOST_LOOKAHEADS / 2)),
        });
        let rest = (listed < count).then(|| format!("… {} more", count - listed));
        [state.to_string()].into_iter().chain(lines).chain(rest).collect::<Vec<_>>().join("\n")
    }
}
