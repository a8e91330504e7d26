//! The workbench's pages for an ω-automaton.

use automata::omega::{Alphabet, EdgeId, Label, Run};
use grammar_syntax::TextRange;
use model::kinds::omega::limits;
use model::kinds::omega::spelling::{self, LabelNames, Textbook};
use model::wording::{code, count, list};
use rustc_hash::FxHashSet;
use salsa::Database;

use super::{OmegaDef, OmegaView, diagnostics, operations, properties, words};
use crate::db::{Spent, with_budget};
use crate::language::Language;
use crate::language::report::gave_up;
use crate::page::graph::{Graph, Shape};
use crate::page::{Cell, Tone, Trace, View};
use crate::sheet::{DIAGRAM, Filled, OVERVIEW, PLAYGROUND, Sheet, Tab, Usage};
use crate::{NameKind, ReportError};

pub(crate) fn tabs<'db>(db: &'db dyn Database, language: &Language<'db>) -> Option<Vec<Tab<'db>>> {
    let def = language.downcast::<OmegaDef>()?;
    let form = operations::shown(db, def);
    let mut tabs = vec![
        Tab::new(OVERVIEW, move |sheet| ShownOmega::new(form, sheet)?.overview(def)),
        Tab::new(DIAGRAM, move |sheet| ShownOmega::new(form, sheet)?.diagram()),
        Tab::new(PLAYGROUND, move |sheet| ShownOmega::new(form, sheet)?.playground()),
        Tab::new("Emptiness", move |sheet| ShownOmega::new(form, sheet)?.emptiness()),
    ];
    if !form.is_ok_and(|form| form.model(db).is_buchi()) {
        tabs.push(Tab::new("Conversion", move |sheet| {
            ShownOmega::new(operations::buchi_form(db, def), sheet)?.diagram()
        }));
    }
    Some(tabs)
}

struct ShownOmega<'s, 'a, 'db> {
    def: OmegaDef<'db>,
    /// Computed and imported automata have no text here.
    written: Option<OmegaView<'db>>,
    sheet: &'s mut Sheet<'a, 'db>,
}

impl<'s, 'a, 'db> ShownOmega<'s, 'a, 'db> {
    fn new(
        form: Result<OmegaDef<'db>, Spent>,
        sheet: &'s mut Sheet<'a, 'db>,
    ) -> Result<Self, ReportError> {
        let def = form.map_err(|Spent| gave_up("Its Büchi automaton is too large."))?;
        let written = super::written(sheet.db, sheet.file).find(|view| view.def == def);
        Ok(ShownOmega { def, written, sheet })
    }

    fn diagram(&mut self) -> Filled {
        self.sheet.say(Tone::Plain, spelling::acceptance(self.def.model(self.sheet.db), code));
        self.draw_for(Usage::Editing, None);
        Ok(())
    }

    /// Questions on the language are put to `original`, where they are cheaper.
    fn overview(&mut self, original: OmegaDef<'db>) -> Filled {
        const MOST_SHOWN: usize = 12;
        let db = self.sheet.db;
        let automaton = self.def.model(self.sheet.db);
        let (noun, names) = match &automaton.alphabet {
            Alphabet::Named(names) => ("letter", names),
            Alphabet::Propositions(names) => ("proposition", names),
        };
        let listed = list(names.iter().map(|name| code(name)), MOST_SHOWN);
        let summary = format!(
            "{} with {} and {}{}{listed}. {}",
            spelling::kind(automaton),
            count(automaton.states.len(), "state"),
            count(names.len(), noun),
            if names.is_empty() { "" } else { ": " },
            spelling::acceptance(automaton, code),
        );
        if self.sheet.has_pictures() {
            self.draw_for(Usage::Editing, None);
        }
        self.sheet.say(Tone::Plain, summary);
        let rows = properties::PROPERTIES
            .map(|property| properties::decide(db, original, property).row(property));
        self.sheet.table("Properties", &[], rows.into());
        let words = words::shortest(db, original, MOST_SHOWN, None, limits::EXAMPLES).words;
        let button = |word: &Vec<String>| {
            Cell::from(word.join(" "))
                .toned(Tone::Faint)
                .setting("page", PLAYGROUND)
                .setting("word", word.join(" "))
        };
        if !words.is_empty() {
            self.sheet.add("Accepted words", View::Buttons(words.iter().map(button).collect()));
        }
        Ok(())
    }

    fn playground(&mut self) -> Filled {
        let db = self.sheet.db;
        let automaton = self.def.model(self.sheet.db);
        let is_named = matches!(automaton.alphabet, Alphabet::Named(_));
        let sample = || {
            let shortest = words::shortest(db, self.def, 1, None, limits::EXAMPLES).words;
            shortest.first().map(|word| word.join(" ")).unwrap_or_default()
        };
        let text =
            &self.sheet.word(if is_named { "a (b c)^w" } else { "{a} ({} {a,b})^w" }, sample);
        let attempt =
            (!text.trim().is_empty()).then(|| words::attempt(db, self.def, text.to_owned()));
        match attempt {
            Some(Ok(attempt)) => {
                self.sheet.verdict(text, &attempt.answer);
                self.draw(attempt.run.as_ref());
                if let Some(trace) = attempt.trace(automaton) {
                    self.add_trace(trace, attempt.run.as_ref());
                }
            }
            Some(Err(why)) if self.sheet.is_whole() => return Err(ReportError::Usage(why.clone())),
            // While a word is being typed, the diagram stays.
            Some(Err(why)) => {
                self.sheet.say(Tone::Doubt, why);
                self.draw(None);
            }
            None => self.draw(None),
        }
        Ok(())
    }

    fn emptiness(&mut self) -> Filled {
        let db = self.sheet.db;
        let automaton = self.def.model(self.sheet.db);
        let example = properties::example(db, self.def).as_ref();
        let Some((word, run)) =
            example.map_err(|_| gave_up("The search for a cycle ran out of budget."))?
        else {
            self.sheet
                .say(Tone::Plain, "The language is empty: no accepting cycle can be reached.");
            self.draw(None);
            return Ok(());
        };
        let spelled = code(&spelling::word(&automaton.alphabet, word));
        self.sheet
            .say(Tone::Good, format!("The language is not empty. This lasso accepts {spelled}."));
        self.draw(Some(run));
        self.add_trace(words::run_trace(automaton, run, word), Some(run));
        Ok(())
    }

    fn edge_range(&self, edge: EdgeId) -> Option<TextRange> {
        self.written?.source.edges.get(edge).copied()
    }

    fn add_trace(&mut self, mut trace: Trace, run: Option<&Run>) {
        for (step, &edge) in trace.steps.iter_mut().zip(run.into_iter().flat_map(Run::unroll)) {
            step.range = self.edge_range(edge);
        }
        self.sheet
            .add(if run.is_some() { "Accepting run" } else { "All runs" }, View::Trace(trace));
    }

    /// A node for each state. Useless ones are faint.
    fn states(&self) -> Graph {
        let automaton = self.def.model(self.sheet.db);
        let mut graph = Graph::default();
        let form = spelling::textbook(automaton);
        let homes = self.written.map(|it| it.outline.homes(NameKind::State)).unwrap_or_default();
        let uses = diagnostics::usefulness(self.sheet.db, self.def).as_ref();
        // A drawing that is not done accepts nothing, and all of it would be faint.
        let uses = uses.ok().filter(|uses| uses.iter().any(|it| it.is_reachable && it.is_live));
        let starts = FxHashSet::from_iter(&automaton.starts);
        for (id, state) in automaton.states.iter_enumerated() {
            let (shape, text) = match form {
                Some(Textbook::Buchi(_)) if !state.marks.is_empty() => {
                    (Shape::FinalState, state.name.to_string())
                }
                None if !state.marks.is_empty() => {
                    (Shape::State, format!("{}\n{}", state.name, spelling::marks(&state.marks)))
                }
                _ => (Shape::State, state.name.to_string()),
            };
            let is_useless = uses.is_some_and(|uses| !(uses[id].is_reachable && uses[id].is_live));
            let tone = if is_useless { Tone::Faint } else { Tone::Plain };
            let home = homes.get(id.index()).copied().flatten();
            graph.node(Cell::from(text).toned(tone).at(home), shape, starts.contains(&id));
        }
        graph
    }

    fn draw(&mut self, lasso: Option<&Run>) {
        let automaton = self.def.model(self.sheet.db);
        let centre = lasso.map(|lasso| automaton.edges[lasso.cycle[0]].source.index());
        self.draw_for(Usage::Run { centre }, lasso);
    }

    /// The stem of `lasso` is drawn in one tone, and its cycle in another.
    fn draw_for(&mut self, usage: Usage, lasso: Option<&Run>) {
        let automaton = self.def.model(self.sheet.db);
        let mut graph = self.states();
        let mut tones = vec![Tone::Plain; automaton.edges.len()];
        for (edges, tone) in
            lasso.iter().flat_map(|it| [(&it.stem, Tone::Accent), (&it.cycle, Tone::Good)])
        {
            for &edge in edges {
                tones[edge.index()] = tone;
                graph.nodes[automaton.edges[edge].source.index()].cell.tone = tone;
            }
        }
        let mut names = LabelNames::new(automaton);
        with_budget(self.sheet.db, limits::CONSTRUCTION, |budget| {
            for (id, edge) in automaton.edges.iter_enumerated() {
                if edge.label == Label::FALSE {
                    continue;
                }
                let mut text = names.name(edge.label, budget).to_owned();
                if !edge.marks.is_empty() {
                    text += &format!(" {}", spelling::marks(&edge.marks));
                }
                let cell = Cell::from(text).toned(tones[id.index()]).at(self.edge_range(id));
                graph.edge(edge.source.index(), edge.target.index(), cell);
            }
        });
        let is_named = matches!(automaton.alphabet, Alphabet::Named(_));
        graph.merge_parallel_edges(if is_named { ", " } else { "\n" });
        self.sheet.automaton(graph, self.written.map(|it| it.outline.heading.range), usage);
    }
}
