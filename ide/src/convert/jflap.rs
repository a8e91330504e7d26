//! Writes a value as a `.jff` file.

use std::iter::repeat_n;

use automata::FiniteAutomaton;
use automata::pushdown::{Acceptance, Move, PushdownAutomaton, StackSymbolId};
use automata::regex::{Node, NodeId, Regex};
use grammar_analysis::Symbol;
use grammar_analysis::general::{GeneralGrammar, GeneralSymbol};
use grammar_syntax::TextRange;
use grammar_syntax::jflap::{self, Content, Input, Machine, RegexPart};
use indexmap::IndexSet;
use model::words::plain_name;
use salsa::Database;

use crate::db::GrammarDef;
use crate::kinds::general::GeneralDef;
use crate::kinds::pushdown::PushdownDef;
use crate::kinds::regex::RegexDef;
use crate::language::report::gave_up;
use crate::language::{Language, Obstacle};
use crate::{ReportError, Transformed};

/// Counts and classes are written out, since JFLAP has neither.
const LONGEST_EXPRESSION: usize = 100_000;

pub(super) fn export<'db>(
    db: &'db dyn Database,
    language: &Language<'db>,
    _name: &str,
) -> Result<Transformed, ReportError> {
    let mut notes = Vec::new();
    if let Some(def) = language.downcast::<RegexDef>() {
        if let Some(Ok(text)) = postfix(def.model(db)).map(|it| jflap::write(&Content::Regex(it))) {
            return Ok(Transformed { text, notes });
        }
        notes.push(
            "JFLAP cannot spell this expression, so the file holds its automaton.".to_owned(),
        );
    }
    let content = if let Some(def) = language.downcast::<PushdownDef>() {
        Content::Pushdown(pushdown(def.model(db), &mut notes))
    } else if let Some(def) = language.downcast::<GeneralDef>() {
        Content::Grammar(general(def.model(db)))
    } else if let Some(def) = language.downcast::<GrammarDef>() {
        Content::Grammar(context_free(db, def, &mut notes))
    } else {
        match language.regular(db) {
            Ok(def) => Content::Finite(finite(def.model(db))),
            Err(Obstacle::GaveUp) => return Err(gave_up("Its automaton is too large.")),
            Err(Obstacle::WrongKind) => {
                Content::Grammar(context_free(db, language.require_grammar(db)?, &mut notes))
            }
        }
    };
    notes.extend(jflap::caveats(&content));
    Ok(Transformed { text: jflap::write(&content).map_err(ReportError::Usage)?, notes })
}

fn finite(automaton: &FiniteAutomaton) -> Machine {
    let moves = automaton.transitions.iter().map(|transition| Move {
        source: transition.source,
        letter: transition.letter,
        pop: Vec::new(),
        target: transition.target,
        push: Vec::new(),
    });
    machine(PushdownAutomaton {
        states: automaton.states.clone(),
        letters: automaton.letters.clone(),
        starts: automaton.starts.clone(),
        finals: automaton.finals.clone(),
        moves: moves.collect(),
        ..PushdownAutomaton::default()
    })
}

/// JFLAP's stack never starts empty, it cannot accept in both ways at once, and a file says how it
/// accepts only by having final states or none.
fn pushdown(automaton: &PushdownAutomaton, notes: &mut Vec<String>) -> Machine {
    let mut fitting = automaton.accepting_by(match automaton.acceptance {
        Acceptance::FinalState if automaton.finals.is_empty() => Acceptance::EmptyStack,
        Acceptance::EmptyStack if automaton.bottom.is_some() => Acceptance::EmptyStack,
        _ => Acceptance::FinalState,
    });
    if fitting.acceptance == Acceptance::EmptyStack {
        fitting.finals.clear();
        notes.push("When JFLAP asks how to accept, choose the empty stack.".to_owned());
    }
    machine(fitting)
}

/// JFLAP has one initial state, so several get a new one before them.
fn machine(mut automaton: PushdownAutomaton) -> Machine {
    if automaton.starts.len() > 1 {
        let mut names = (1..).map(|primes| format!("start{}", "'".repeat(primes - 1)).into());
        let name = names.find(|it| !automaton.states.contains(it)).unwrap_or_default();
        let source = automaton.states.push(name);
        let targets = std::mem::replace(&mut automaton.starts, vec![source]);
        for target in targets {
            automaton.moves.push(Move::silent(source, Vec::new(), target, Vec::new()));
        }
    }
    let mut states: Vec<_> = automaton
        .states
        .iter()
        .map(|name| jflap::State { name: name.to_string(), ..Default::default() })
        .collect();
    for state in &automaton.starts {
        states[state.index()].is_initial = true;
    }
    for state in &automaton.finals {
        states[state.index()].is_final = true;
    }
    let names = |symbols: &[StackSymbolId]| -> Vec<_> {
        symbols.iter().map(|&it| automaton.stack_symbols[it].to_string()).collect()
    };
    let transitions = automaton.moves.iter().map(|step| jflap::Transition {
        source: step.source.index(),
        target: step.target.index(),
        input: Input::Word(Vec::from_iter(step.letter.map(|it| automaton.letters[it].to_string()))),
        pop: names(&step.pop),
        push: names(&step.push),
        range: TextRange::default(),
    });
    Machine {
        states,
        transitions: transitions.collect(),
        bottom: names(automaton.bottom.as_slice()).pop(),
        notes: Vec::new(),
    }
}

fn context_free(db: &dyn Database, def: GrammarDef, notes: &mut Vec<String>) -> jflap::Grammar {
    let model = def.model(db);
    let grammar = &model.grammar;
    if model.lexer.is_some() || grammar.terminals.iter().any(|it| it.precedence.is_some()) {
        notes.push(
            "JFLAP has only rules, so precedences and token patterns are left out.".to_owned(),
        );
    }
    // The operands of a union may each have a rule of the same name.
    let mut names = IndexSet::new();
    for rule in grammar.nonterminals() {
        if !names.insert(grammar.name(rule).to_owned()) {
            (2..).find(|number| names.insert(format!("{}_{number}", grammar.name(rule))));
        }
    }
    let symbol = |symbol: Symbol| match symbol {
        Symbol::Terminal(token) => {
            jflap::Symbol { name: plain_name(grammar.name(token)).to_owned(), is_variable: false }
        }
        Symbol::Nonterminal(rule) => {
            jflap::Symbol { name: names[rule.index()].clone(), is_variable: true }
        }
    };
    let productions = grammar.productions().iter().map(|production| jflap::Production {
        left: vec![symbol(production.lhs.into())],
        right: production.rhs.iter().copied().map(symbol).collect(),
        ..Default::default()
    });
    jflap::Grammar {
        start: symbol(grammar.entries[0].symbol).name,
        productions: productions.collect(),
    }
}

fn general(grammar: &GeneralGrammar) -> jflap::Grammar {
    let symbol = |index: usize| {
        let GeneralSymbol { name, is_nonterminal } = &grammar.symbols[index];
        jflap::Symbol { name: name.to_string(), is_variable: *is_nonterminal }
    };
    let side = |form: &[usize]| form.iter().copied().map(symbol).collect();
    let productions = grammar.rules.iter().map(|rule| jflap::Production {
        left: side(&rule.lhs),
        right: side(&rule.rhs),
        ..Default::default()
    });
    jflap::Grammar { start: symbol(grammar.start).name, productions: productions.collect() }
}

#[derive(Clone)]
enum Task {
    Expand(NodeId),
    Write(RegexPart),
}

/// `None` if it holds ∅, for which JFLAP has no sign, or would be too long.
fn postfix(regex: &Regex) -> Option<Vec<RegexPart>> {
    use Task::{Expand, Write};
    let mut parts = Vec::new();
    let mut pending = vec![Expand(regex.root()?)];
    while let Some(task) = pending.pop() {
        let node = match task {
            Expand(node) => &regex.nodes()[node],
            Write(part) => {
                parts.push(part);
                continue;
            }
        };
        let (operands, operator) = expansion(node)?;
        let first = pending.len();
        for (place, operand) in operands.into_iter().enumerate() {
            pending.extend(operand.into_iter().chain((place > 0).then(|| Write(operator.clone()))));
        }
        if pending.len() == first || parts.len() + pending.len() > LONGEST_EXPRESSION {
            return None;
        }
        pending[first..].reverse();
    }
    Some(parts)
}

/// The tasks that write each operand of `node`, and the operator between them. `None` for ∅.
fn expansion(node: &Node) -> Option<(Vec<Vec<Task>>, RegexPart)> {
    use RegexPart::{Concat, EmptyWord, Letter, Star, Union};
    use Task::{Expand, Write};
    let letter = |name: String| vec![Write(Letter(name))];
    Some(match node {
        Node::Nothing => return None,
        Node::EmptyWord | Node::Repeat { most: Some(0), .. } => {
            (vec![vec![Write(EmptyWord)]], Concat)
        }
        Node::Symbol(name) => (vec![letter(name.to_string())], Concat),
        Node::Class(ranges) => {
            let members = ranges.iter().cloned().flatten().take(LONGEST_EXPRESSION);
            (members.map(|member| letter(member.into())).collect(), Union)
        }
        &Node::Concat(left, right) => (vec![vec![Expand(left)], vec![Expand(right)]], Concat),
        &Node::Union(left, right) => (vec![vec![Expand(left)], vec![Expand(right)]], Union),
        &Node::Repeat { operand, least, most } => {
            let required = repeat_n(vec![Expand(operand)], least as usize);
            let further = match most {
                None => repeat_n(vec![Expand(operand), Write(Star)], 1),
                Some(most) => {
                    let optional = vec![Expand(operand), Write(EmptyWord), Write(Union)];
                    repeat_n(optional, (most - least) as usize)
                }
            };
            (required.chain(further).take(LONGEST_EXPRESSION).collect(), Concat)
        }
    })
}
