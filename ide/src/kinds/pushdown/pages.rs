//! The workbench's pages of a pushdown automaton.

use automata::pushdown::{Acceptance, PushdownAutomaton};
use automata::{StateId, TransitionId};
use grammar_syntax::TextRange;
use model::kinds::drawing::Drawing;
use model::kinds::pushdown::print;
use model::wording::{LONGEST_FORM, count, sentence};
use salsa::Database;

use super::{
    PushdownDef, competitions, diagnostics, properties, runs, spell_stack, triples, uses, written,
};
use crate::Answer;
use crate::grammar::pages::{self, playground, pumping};
use crate::language::Language;
use crate::language::report::gave_up;
use crate::page::graph::{Graph, Shape};
use crate::page::{Cell, Step, Tone, Trace, View};
use crate::sheet::{DIAGRAM, Filled, OVERVIEW, PLAYGROUND, Sheet, Tab, Usage};

/// An automaton, with its places in the text if it is written in the page's file.
struct ShownPushdown<'db> {
    def: PushdownDef<'db>,
    automaton: &'db PushdownAutomaton,
    homes: Vec<Option<TextRange>>,
    transitions: &'db [TextRange],
    written: Option<TextRange>,
    drawing: Option<&'db Drawing>,
}

pub(crate) fn tabs<'db>(_: &'db dyn Database, language: &Language<'db>) -> Option<Vec<Tab<'db>>> {
    let def = language.downcast::<PushdownDef>()?;
    let shown = move |sheet: &Sheet<'_, 'db>| ShownPushdown::new(def, sheet);
    let overview = Tab::new(OVERVIEW, move |sheet| {
        shown(sheet).overview(sheet);
        Ok(())
    });
    let diagram = Tab::new(DIAGRAM, move |sheet| {
        shown(sheet).diagram(Usage::Editing, sheet);
        Ok(())
    });
    // A run goes letter by letter, so it cannot follow a drawing whose arrows read words.
    let playground = Tab::new(PLAYGROUND, move |sheet| {
        ShownPushdown { drawing: None, ..shown(sheet) }.playground(sheet)
    });
    let grammar = Tab::new("Grammar", move |sheet| shown(sheet).grammar(sheet));
    Some(vec![overview, diagram, playground, grammar, pumping::tab(language)])
}

impl<'db> ShownPushdown<'db> {
    fn new(def: PushdownDef<'db>, sheet: &Sheet<'_, 'db>) -> Self {
        let view = written(sheet.db, sheet.file).find(|view| view.def == def);
        ShownPushdown {
            def,
            automaton: def.model(sheet.db),
            homes: view.map(|view| view.homes()).unwrap_or_default(),
            transitions: view.map_or(&[], |view| &view.source.transitions.raw),
            written: view.map(|view| view.outline.heading.range),
            drawing: view.and_then(|view| view.source.drawing.as_ref()),
        }
    }

    fn place(&self, step: TransitionId) -> Option<TextRange> {
        self.transitions.get(step.index()).copied()
    }

    fn state(&self, state: StateId) -> Cell {
        let home = self.homes.get(state.index()).copied().flatten();
        Cell::from(self.automaton.states[state].as_str()).at(home)
    }

    fn transition(&self, step: TransitionId) -> Cell {
        Cell::from(print::transition(self.automaton, step)).at(self.place(step))
    }

    fn overview(&self, sheet: &mut Sheet<'_, 'db>) {
        let db = sheet.db;
        let automaton = self.automaton;
        if sheet.has_pictures() {
            self.diagram(Usage::Editing, sheet);
        }
        let letters = sentence(automaton.letters.iter().map(|it| it.as_str()), LONGEST_FORM);
        let size =
            [count(automaton.states.len(), "state"), count(automaton.moves.len(), "transition")];
        let facts = [
            ("Alphabet", if automaton.letters.is_empty() { "∅".to_owned() } else { letters }),
            ("Size", size.join(", ")),
            ("First stack", spell_stack(automaton, automaton.bottom.as_slice())),
            ("Accepts by", print::manner(automaton.acceptance).to_owned()),
        ];
        sheet.table("", &[], facts.map(|(name, value)| vec![name.into(), value.into()]).into());
        let rows =
            properties::ALL.iter().map(|(property, decide)| decide(db, self.def).row(property));
        sheet.table("Properties", &[], rows.collect());
        pages::example_words(&Language::new(self.def), sheet);
        if let Ok(pairs @ [_, ..]) = competitions(db, self.def).as_deref() {
            let columns = ["Transition", "Competes with", "When"].map(String::from).to_vec();
            sheet.long_table("Competing transitions", columns, pairs.len(), None, |wanted| {
                let rows = pairs[wanted].iter().map(|&pair| {
                    let when = Cell::sentence(diagnostics::situation(automaton, pair));
                    vec![self.transition(pair.later), self.transition(pair.earlier), when]
                });
                rows.collect()
            });
        }
    }

    /// What no accepting run uses is faint.
    fn diagram(&self, usage: Usage, sheet: &mut Sheet<'_, 'db>) {
        let automaton = self.automaton;
        let mut graph = Graph::default();
        // A drawing that is not done accepts nothing, and all of it would be faint.
        let uses = uses(sheet.db, self.def).as_ref().ok().filter(|it| !it.accepts_nothing());
        let useful = uses.map(|it| &it.in_accepting_runs);
        let tone = |is_useful| if is_useful { Tone::Plain } else { Tone::Faint };
        let move_tone = |id: TransitionId| tone(useful.is_none_or(|it| it.moves[id]));
        for state in automaton.states.indices() {
            let cell = self.state(state).toned(tone(useful.is_none_or(|it| it.states[state])));
            graph.node(cell, Shape::State, false);
        }
        for state in &automaton.starts {
            graph.nodes[state.index()].is_start = true;
        }
        if automaton.acceptance != Acceptance::EmptyStack {
            for state in &automaton.finals {
                graph.nodes[state.index()].shape = Shape::FinalState;
            }
        }
        for (id, step) in automaton.moves.iter_enumerated() {
            let letter = step.letter.map_or("ε", |it| &automaton.letters[it]);
            let [pop, push] = [&step.pop, &step.push].map(|it| spell_stack(automaton, it));
            let label = Cell::from(format!("{letter}, {pop} / {push}")).at(self.place(id));
            let label = label.toned(move_tone(id));
            graph.edge(step.source.index(), step.target.index(), label);
        }
        graph.merge_parallel_edges("\n");
        if let Some(drawing) = self.drawing {
            graph.redraw(drawing, move_tone);
        }
        sheet.automaton(graph, self.written, usage);
    }

    fn playground(&self, sheet: &mut Sheet<'_, 'db>) -> Filled {
        let word = &playground::word(&Language::new(self.def), sheet);
        let attempt = runs::attempt(sheet.db, self.def, word)?;
        sheet.verdict(word, &Answer::of(attempt.failure.is_none(), attempt.verdict));
        self.diagram(Usage::Run { centre: attempt.rows.last().map(|it| it.state.index()) }, sheet);
        let steps = attempt.rows.into_iter().map(|row| Step {
            cells: row.cells,
            range: row.step.and_then(|it| self.place(it)),
            nodes: vec![row.state.index()],
        });
        let trace =
            Trace { columns: runs::COLUMNS.map(String::from).to_vec(), steps: steps.collect() };
        if !trace.steps.is_empty() {
            sheet.add("Run", View::Trace(trace));
        }
        for caveat in attempt.caveats {
            sheet.say(Tone::Faint, caveat);
        }
        Ok(())
    }

    fn grammar(&self, sheet: &mut Sheet<'_, 'db>) -> Filled {
        let triples = triples(sheet.db, self.def).as_ref();
        let triples =
            triples.map_err(|_| gave_up("The grammar of this automaton is too large."))?;
        let grammar = triples.grammar();
        if grammar.productions().is_empty() {
            sheet.say(Tone::Plain, "The language is empty, so no rule is useful.");
            return Ok(());
        }
        sheet.say(
            Tone::Faint,
            "`[p,A,q]` derives what is read from `p`, with `A` on top, until `A` is gone and the state is `q`. \
             `_` lies under the stack, and in `✓` the word is accepted. Only useful rules are listed.",
        );
        let columns = ["Rule", "", "From"].map(String::from).to_vec();
        sheet.long_table("", columns, grammar.productions().len(), None, |wanted| {
            let rows = wanted.map(Into::into).map(|id| {
                let production = &grammar[id];
                let rhs = sentence(production.rhs.iter().map(|&it| grammar.name(it)), LONGEST_FORM);
                let origin = triples.origin(id).map(|it| self.transition(it)).unwrap_or_default();
                vec![grammar.name(production.lhs).into(), format!("-> {rhs}").into(), origin]
            });
            rows.collect()
        });
        Ok(())
    }
}
