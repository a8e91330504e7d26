//! Lowers HOA files. Where one holds several automata, they are called `A1`, `A2` and so on.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use automata::StateId;
use automata::omega::{
    Acceptance, Alphabet, Edge, Label, Labels, MarkId, OmegaAutomaton, State, Term,
};
use grammar_analysis::{Budget, GaveUp};
use grammar_syntax::hoa::{self, Item, Number, Problem, ProblemKind};
use index_vec::IndexVec;
use indexmap::IndexSet;
use smol_str::{SmolStr, ToSmolStr, format_smolstr};

use crate::diagnostic::{Code, Diagnostic};
use crate::document::Document;
use crate::kinds::omega::lower::{give_up, placeholder};
use crate::kinds::omega::{Condition, OmegaSource, limits, with_distinct_names};
use crate::machines::Lowered;
use crate::outline::{Heading, Mention, NameKind, Outline};

pub(crate) fn lower_file(text: &str, document: &mut Document) {
    let file = hoa::read(text);
    document.problems.extend(file.problems.iter().map(|Problem { kind, error }| {
        let code = match kind {
            ProblemKind::Syntax => Code::SyntaxError,
            ProblemKind::Count => Code::CountMismatch,
            ProblemKind::Unsupported => Code::UnsupportedFeature,
        };
        Diagnostic { code, ..error.into() }
    }));
    let errors = file.problems.iter().map(|it| &it.error).filter(|error| !error.is_warning());
    let errors: BTreeSet<_> = errors.map(|error| error.range.start()).collect();
    for (written, number) in file.automata.iter().zip(1..) {
        let anchor = written.anchor;
        let range = written.range;
        let name = (file.automata.len() > 1).then(|| format_smolstr!("A{number}"));
        let mut outline =
            Outline { heading: Heading { name, anchor, range }, ..Outline::default() };
        let mut source = OmegaSource {
            condition: Condition::Marks,
            claims_determinism: written.claims_determinism,
            ..OmegaSource::default()
        };
        let model = if errors.range(range.start()..range.end()).next().is_some() {
            placeholder()
        } else if written.mark_count > limits::MARKS {
            give_up(
                anchor,
                &format!("It has more than {} acceptance sets.", limits::MARKS),
                document,
            )
        } else {
            let lowering = Lowering::new(written);
            lowering.describe(&mut outline, &mut source);
            lowering
                .automaton()
                .unwrap_or_else(|GaveUp| give_up(anchor, "Its labels are too intricate.", document))
        };
        document.machines.push(Lowered { model: Arc::new(model), outline, source });
    }
}

struct Lowering<'a> {
    written: &'a hoa::Automaton,
    /// The numbers in the file may have gaps.
    states: BTreeMap<u32, StateId>,
    /// For each set whose complement the condition names, a further mark that stands for that.
    complements: BTreeMap<u32, MarkId>,
}

impl<'a> Lowering<'a> {
    fn new(written: &'a hoa::Automaton) -> Self {
        let numbers: BTreeSet<_> =
            state_mentions(written).map(|(number, _)| number.value).collect();
        let outside = written.acceptance.iter().filter_map(|item| match item {
            Item::Recurrence { is_outside: true, mark, .. } => Some(mark.value),
            _ => None,
        });
        let further = (written.mark_count..).map(MarkId::from_raw);
        Lowering {
            written,
            states: numbers.into_iter().zip((0..).map(StateId::new)).collect(),
            complements: outside.collect::<BTreeSet<_>>().into_iter().zip(further).collect(),
        }
    }

    fn describe(&self, outline: &mut Outline, source: &mut OmegaSource) {
        let mention = |kind, number, written: &Number, defines| Mention {
            kind,
            number,
            name: written.value.to_smolstr(),
            range: written.range,
            defines,
        };
        outline.mentions.extend(state_mentions(self.written).map(|(written, defines)| {
            mention(NameKind::State, self.states[&written.value].index(), written, defines)
        }));
        for (number, word) in self.written.propositions.iter().enumerate() {
            let name = word.text.as_str().into();
            let range = word.range;
            outline.mentions.push(Mention {
                kind: NameKind::Token,
                number,
                name,
                range,
                defines: true,
            });
        }
        outline.mentions.extend(proposition_mentions(self.written).map(|written| Mention {
            name: self.written.propositions[written.value as usize].text.as_str().into(),
            ..mention(NameKind::Token, written.value as usize, written, false)
        }));
        let mut defined = BTreeSet::new();
        for hoa::AliasMention { alias, name } in &self.written.alias_mentions {
            outline.mentions.push(Mention {
                kind: NameKind::Rule,
                number: *alias,
                name: name.text.as_str().into(),
                range: name.range,
                defines: defined.insert(*alias),
            });
        }
        outline.mentions.sort_by_key(|mention| mention.range.start());
        source.edges =
            self.written.states.iter().flat_map(|it| &it.edges).map(|it| it.range).collect();
        let marked = self.written.states.iter().filter(|state| !state.marks.is_empty());
        source.sets =
            vec![marked.map(|it| (self.states[&it.number.value], it.number.range)).collect()];
    }

    /// The size of labels depends on the order of the propositions. If the declared one fails, that
    /// of first use keeps those together that are compared with each other.
    fn automaton(&self) -> Result<OmegaAutomaton, GaveUp> {
        let declared = || 0..self.written.propositions.len() as u32;
        self.ordered(declared().collect()).or_else(|GaveUp| {
            self.ordered(
                proposition_mentions(self.written).map(|it| it.value).chain(declared()).collect(),
            )
        })
    }

    fn ordered(&self, order: IndexSet<u32>) -> Result<OmegaAutomaton, GaveUp> {
        let written = self.written;
        let names = order.iter().map(|&at| written.propositions[at as usize].text.as_str().into());
        let alphabet = Alphabet::Propositions(names.collect());
        let budget = Budget::steps(limits::lowering(written.range.len().into()));
        let mut reader =
            LabelReader { labels: Labels::default(), order, aliases: Vec::new(), budget };
        for alias in &written.aliases {
            let label = reader.formula(alias)?;
            reader.aliases.push(label);
        }
        let unnamed =
            self.states.keys().map(|it| State { name: it.to_smolstr(), marks: Vec::new() });
        let mut states = unnamed.collect::<IndexVec<StateId, _>>();
        let mut edges = IndexVec::new();
        for state in &written.states {
            let source = self.states[&state.number.value];
            states[source].marks = marks(&state.marks);
            if let Some(name) = state.name.as_deref().filter(|name| !name.is_empty()) {
                states[source].name = SmolStr::from(name.replace(['\n', '\r'], " "));
            }
            let shared = state.label.as_ref().map(|it| reader.formula(it)).transpose()?;
            for (place, edge) in state.edges.iter().enumerate() {
                let label = match (&edge.label, shared) {
                    (Some(own), _) => reader.formula(own)?,
                    (None, Some(shared)) => shared,
                    (None, None) => reader.implicit(place)?,
                };
                reader.budget.spend(self.complements.len())?;
                let own = marks(&edge.marks);
                let is_in = |&set: &u32| {
                    let mark = MarkId::from_raw(set);
                    [&own, &states[source].marks].iter().any(|it| it.binary_search(&mark).is_ok())
                };
                let outside = self.complements.iter().filter(|(set, _)| !is_in(set));
                let marks = own.iter().copied().chain(outside.map(|(_, &mark)| mark)).collect();
                edges.push(Edge { source, label, target: self.states[&edge.target.value], marks });
            }
        }
        let starts: IndexSet<_> = written.starts.iter().map(|it| self.states[&it.value]).collect();
        let labels = reader.labels;
        let acceptance = self.acceptance();
        let starts = Vec::from_iter(starts);
        Ok(with_distinct_names(OmegaAutomaton {
            alphabet,
            labels,
            acceptance,
            states,
            starts,
            edges,
        }))
    }

    fn acceptance(&self) -> Acceptance {
        let terms = self.written.acceptance.iter().map(|&item| match item {
            Item::Recurrence { is_infinite, is_outside, mark } => {
                let mark = if is_outside {
                    self.complements[&mark.value]
                } else {
                    MarkId::from_raw(mark.value)
                };
                if is_infinite { Term::Inf(mark) } else { Term::Fin(mark) }
            }
            Item::And => Term::And,
            Item::Or => Term::Or,
            _ => Term::Constant(item == Item::Constant(true)),
        });
        let marks = self.written.mark_count as usize + self.complements.len();
        Acceptance::new(marks, terms.collect())
    }
}

fn marks(written: &[Number]) -> Vec<MarkId> {
    Vec::from_iter(written.iter().map(|mark| MarkId::from_raw(mark.value)).collect::<BTreeSet<_>>())
}

/// Each with whether it begins the state's description.
fn state_mentions(written: &hoa::Automaton) -> impl Iterator<Item = (&Number, bool)> {
    let targets = written.states.iter().flat_map(|state| &state.edges).map(|edge| &edge.target);
    let used = written.starts.iter().chain(targets).map(|number| (number, false));
    used.chain(written.states.iter().map(|state| (&state.number, true)))
}

fn proposition_mentions(written: &hoa::Automaton) -> impl Iterator<Item = &Number> {
    written.labels().flatten().filter_map(Item::proposition)
}

/// A conjunction or disjunction that is not yet worked out.
struct Chain {
    connective: Item,
    operands: Vec<Label>,
}

struct LabelReader<'a> {
    labels: Labels,
    /// The propositions by their bits.
    order: IndexSet<u32>,
    aliases: Vec<Label>,
    budget: Budget<'a>,
}

impl LabelReader<'_> {
    fn proposition(&mut self, number: u32) -> Label {
        self.labels.proposition(self.order.get_index_of(&number).unwrap_or_default() as u32)
    }

    /// In pairs, since one by one is quadratic for literals in the wrong order.
    fn join(&mut self, Chain { connective, mut operands }: Chain) -> Result<Label, GaveUp> {
        let connect = if connective == Item::And { Labels::and } else { Labels::or };
        while operands.len() > 1 {
            let pairs = operands.chunks(2).map(|pair| match *pair {
                [left, right] => connect(&mut self.labels, left, right, &mut self.budget),
                _ => Ok(pair[0]),
            });
            operands = pairs.collect::<Result<_, _>>()?;
        }
        Ok(operands.pop().unwrap_or(Label::TRUE))
    }

    fn operands(&mut self, connective: Item, chain: Chain) -> Result<Vec<Label>, GaveUp> {
        Ok(if chain.connective == connective { chain.operands } else { vec![self.join(chain)?] })
    }

    fn formula(&mut self, items: &[Item]) -> Result<Label, GaveUp> {
        let mut stack: Vec<Chain> = Vec::new();
        let pop = |stack: &mut Vec<Chain>| stack.pop().expect("the formula is in postfix order");
        for &item in items {
            let label = match item {
                Item::Proposition(number) => self.proposition(number.value),
                Item::Alias(alias) => self.aliases[alias],
                Item::Not => {
                    let operand = self.join(pop(&mut stack))?;
                    self.labels.not(operand, &mut self.budget)?
                }
                Item::And | Item::Or => {
                    let right = self.operands(item, pop(&mut stack))?;
                    let left = self.operands(item, pop(&mut stack))?;
                    let (mut longer, shorter) =
                        if left.len() < right.len() { (right, left) } else { (left, right) };
                    longer.extend(shorter);
                    stack.push(Chain { connective: item, operands: longer });
                    continue;
                }
                Item::Constant(true) => Label::TRUE,
                _ => Label::FALSE,
            };
            stack.push(Chain { connective: Item::And, operands: vec![label] });
        }
        self.join(pop(&mut stack))
    }

    /// The label of a state's edge number `place`, if it has none: proposition `n` holds if bit `n`
    /// of that number is set.
    fn implicit(&mut self, place: usize) -> Result<Label, GaveUp> {
        let literals = (0..self.order.len() as u32).map(|number| {
            let holds = self.proposition(number);
            if place >> number & 1 == 1 {
                Ok(holds)
            } else {
                self.labels.not(holds, &mut self.budget)
            }
        });
        let literals = literals.collect::<Result<_, _>>()?;
        self.join(Chain { connective: Item::And, operands: literals })
    }
}
