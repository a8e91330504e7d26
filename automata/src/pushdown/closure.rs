//! What context-free languages are closed under, beside [`grammar_analysis::Operation`].
//!
//! Intersection (Bar-Hillel, Perles and Shamir, 1961) and the inverse of a homomorphism are one
//! construction: a finite transducer reads the grammar's words as they are derived from the left.
//! That is cubic in its states. A terminal and a letter are the same if their names are.

use grammar_analysis::{
    Budget, END, Entry, GaveUp, Grammar, Production, ShortestWords, Symbol, TerminalId,
};
use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};

use super::names::Names;
use super::summaries::{Machine, Rule, summarize};
use super::{Acceptance, Move, PushdownAutomaton};
use crate::finite::letters;
use crate::intern::Intern;
use crate::{FiniteAutomaton, LetterId, StateId};

/// The grammar with each listed terminal replaced by its word.
pub fn map(
    grammar: &Grammar,
    images: &[(SmolStr, Vec<SmolStr>)],
    budget: &mut Budget,
) -> Result<Grammar, GaveUp> {
    let mut result = Grammar::default();
    let mut terminals = FxHashMap::default();
    let listed: FxHashMap<_, _> = images.iter().map(|(name, image)| (name, &image[..])).collect();
    let mut images: IndexVec<TerminalId, _> = index_vec![vec![Symbol::from(END)]];
    for terminal in grammar.terminals.iter().skip(1) {
        let image =
            listed.get(&terminal.name).copied().unwrap_or(std::slice::from_ref(&terminal.name));
        let tokens = image.iter().cloned().map(|name| {
            *terminals
                .entry(name)
                .or_insert_with_key(|name| result.add_terminal(name.clone()).into())
        });
        images.push(tokens.collect());
    }
    let mut names = Names::taken(terminals.keys());
    for nonterminal in grammar.nonterminals() {
        result.add_nonterminal(names.fresh(grammar.name(nonterminal)));
    }
    for production in grammar.productions() {
        let mut rhs = Vec::new();
        for symbol in &production.rhs {
            let image = symbol.terminal().map_or(std::slice::from_ref(symbol), |it| &images[it]);
            budget.spend(1 + image.len())?;
            rhs.extend(image);
        }
        result.add_production(Production::new(production.lhs, rhs));
    }
    result.entries.push(Entry { selector: None, ..grammar.entries[0] });
    Ok(result)
}

/// The words over the letters of `images` that become words of the grammar.
pub fn preimage(
    grammar: &Grammar,
    images: &[(SmolStr, Vec<SmolStr>)],
    budget: &mut Budget,
) -> Result<Grammar, GaveUp> {
    let mut transducer = Transducer { states: index_vec!["q".into()], ..Transducer::new(grammar) };
    // The transducer reads one image after another, and is in this state between two of them.
    let between = StateId::new(0);
    for (name, image) in images {
        let letter = transducer.letters.push(name.clone());
        if image.is_empty() {
            transducer.insertions.push(letter);
        }
        let mut source = between;
        for (place, read) in image.iter().enumerate() {
            let target = match place + 1 {
                count if count == image.len() => between,
                count => transducer.states.push(format_smolstr!("{name}.{count}")),
            };
            let written = (place == 0).then_some(letter);
            transducer.moves.entry((source, read)).or_default().push(Output { written, target });
            source = target;
        }
    }
    transducer.starts = vec![between];
    transducer.finals = FxHashSet::from_iter([between]);
    Ok(summarize(&transducer, budget)?.grammar)
}

/// The words of the grammar that the automaton accepts, over the letters of both.
pub fn intersect(
    grammar: &Grammar,
    automaton: &FiniteAutomaton,
    budget: &mut Budget,
) -> Result<Grammar, GaveUp> {
    let automaton =
        automaton.remove_silent_moves(budget)?.trim().widen(letters::of_grammar(grammar));
    let mut transducer = Transducer {
        states: automaton.states.clone(),
        letters: automaton.letters.clone(),
        starts: automaton.starts.clone(),
        finals: automaton.finals.iter().copied().collect(),
        ..Transducer::new(grammar)
    };
    for step in &automaton.transitions {
        let read = &automaton.letters[step.letter.expect("ε-moves are removed")];
        let output = Output { written: step.letter, target: step.target };
        transducer.moves.entry((step.source, read)).or_default().push(output);
    }
    Ok(summarize(&transducer, budget)?.grammar)
}

/// A shortest word of a grammar. Its length can be exponential in the size of the grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// The whole word, or as many of its first letters as were asked for.
    pub beginning: Vec<SmolStr>,
    pub length: u64,
}

/// A shortest word of the grammar that the automaton rejects. There is none exactly if the
/// grammar's language is included in the automaton's.
pub fn shortest_outside(
    grammar: &Grammar,
    automaton: &FiniteAutomaton,
    most_letters: usize,
    budget: &mut Budget,
) -> Result<Option<Witness>, GaveUp> {
    let others =
        automaton.widen(letters::of_grammar(grammar)).minimize(budget)?.complement(budget)?;
    let outside = intersect(grammar, &others, budget)?;
    let shortest = ShortestWords::new(&outside);
    let start = [outside.entries[0].symbol];
    Ok(shortest.length(&start).map(|length| {
        let tokens = shortest.word(&outside, &start).take(most_letters);
        Witness { beginning: tokens.map(|it| outside.name(it).into()).collect(), length }
    }))
}

impl PushdownAutomaton {
    /// The product with a finite automaton, on the pairs of states that their moves lead to. It is
    /// deterministic if both are.
    pub fn intersect(&self, other: &FiniteAutomaton, budget: &mut Budget) -> Result<Self, GaveUp> {
        let other = other.remove_silent_moves(budget)?.trim().widen(&self.letters);
        let letters = letters::by_name(&other.letters);
        let mut followers = FxHashMap::<_, Vec<_>>::default();
        for step in &other.transitions {
            followers.entry((step.source, step.letter)).or_default().push(step.target);
        }
        let starts = self
            .starts
            .iter()
            .flat_map(|&own| other.starts.iter().map(move |&partner| (own, partner)));
        budget.spend(self.starts.len() * other.starts.len())?;
        let mut pairs: IndexSet<_, FxBuildHasher> = starts.collect();
        let mut product = PushdownAutomaton {
            letters: other.letters.clone(),
            stack_symbols: self.stack_symbols.clone(),
            starts: (0..pairs.len()).map(StateId::new).collect(),
            bottom: self.bottom,
            // An empty stack says nothing of the other automaton's state.
            acceptance: match self.acceptance {
                Acceptance::FinalState => Acceptance::FinalState,
                Acceptance::EmptyStack | Acceptance::Both => Acceptance::Both,
            },
            ..PushdownAutomaton::default()
        };
        let leaving = self.leaving();
        let may_end = self.may_end();
        let finals = other.final_set();
        let mut names = Names::default();
        while let Some(&(own, partner)) = pairs.get_index(product.states.len()) {
            let name = format!("{}.{}", self.states[own], other.states[partner]);
            let source = product.states.push(names.fresh(&name));
            if may_end[own] && finals[partner.index()] {
                product.finals.push(source);
            }
            for step in leaving[own].iter().map(|&it| &self.moves[it]) {
                let letter = step.letter.map(|it| letters[&self.letters[it]]);
                let partners = match letter {
                    None => std::slice::from_ref(&partner),
                    _ => followers.get(&(partner, letter)).map_or(&[][..], Vec::as_slice),
                };
                budget.spend(1 + partners.len() * (4 + step.pop.len() + step.push.len()))?;
                for &next in partners {
                    let target = StateId::new(pairs.intern((step.target, next)));
                    product.moves.push(Move { source, letter, target, ..step.clone() });
                }
            }
        }
        Ok(product)
    }
}

/// Reads a word of the grammar, and writes a word of the result.
struct Transducer<'a> {
    grammar: &'a Grammar,
    states: IndexVec<StateId, SmolStr>,
    letters: IndexVec<LetterId, SmolStr>,
    starts: Vec<StateId>,
    finals: FxHashSet<StateId>,
    /// By their source and the name of the terminal that they read.
    moves: FxHashMap<(StateId, &'a SmolStr), Vec<Output>>,
    /// What it may write in a final state without reading anything.
    insertions: Vec<LetterId>,
}

/// What a move writes, and where it leads.
struct Output {
    written: Option<LetterId>,
    target: StateId,
}

impl<'a> Transducer<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        Transducer {
            grammar,
            states: IndexVec::new(),
            letters: IndexVec::new(),
            starts: Vec::new(),
            finals: FxHashSet::default(),
            moves: FxHashMap::default(),
            insertions: Vec::new(),
        }
    }
}

/// The stack holds what is left of a sentential form, over `None` for the end of the word.
impl Machine for Transducer<'_> {
    type State = StateId;
    type Symbol = Option<Symbol>;

    fn letters(&self) -> &[SmolStr] {
        &self.letters.raw
    }

    fn openings(&self) -> Vec<Rule<Self>> {
        let stack = vec![Some(self.grammar.entries[0].symbol), None];
        self.starts.iter().map(|&it| Rule::silent(it, stack.clone())).collect()
    }

    fn rules(&self, state: StateId, top: Option<Symbol>) -> Vec<Rule<Self>> {
        let is_final = self.finals.contains(&state);
        let mut rules = match top {
            Some(Symbol::Nonterminal(nonterminal)) => {
                let sides = self.grammar.alternatives(nonterminal).iter();
                let stacked =
                    |&production| self.grammar[production].rhs.iter().copied().map(Some).collect();
                return sides.map(|production| Rule::silent(state, stacked(production))).collect();
            }
            Some(Symbol::Terminal(terminal)) => {
                let moves = self.moves.get(&(state, &self.grammar.terminals[terminal].name));
                let rule = |output: &Output| Rule {
                    letter: output.written,
                    ..Rule::silent(output.target, Vec::new())
                };
                moves.into_iter().flatten().map(rule).collect()
            }
            None if is_final => vec![Rule::silent(state, Vec::new())],
            None => Vec::new(),
        };
        if is_final {
            for &letter in &self.insertions {
                rules.push(Rule { letter: Some(letter), ..Rule::silent(state, vec![top]) });
            }
        }
        rules
    }

    fn state_name(&self, state: StateId) -> SmolStr {
        self.states[state].clone()
    }

    fn symbol_name(&self, symbol: Option<Symbol>) -> &str {
        symbol.map_or("$", |it| self.grammar.name(it))
    }
}
