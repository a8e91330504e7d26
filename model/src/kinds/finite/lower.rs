//! Lowers `dfa` and `nfa` blocks.

use std::sync::Arc;

use automata::{FiniteAutomaton, LetterId, StateId, Transition};
use grammar_syntax::native::name_of;
use grammar_syntax::{Node, SyntaxKind, TextRange, Token, ast};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{AutomatonSource, StateMention};
use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::kinds::alphabet::DeclaredAlphabet;
use crate::machines::Lowered;
use crate::outline::{Heading, Mention, NameKind, Outline};

#[derive(Default)]
struct Lowering {
    automaton: FiniteAutomaton,
    source: AutomatonSource,
    letter_mentions: Vec<Mention>,
    states: FxHashMap<SmolStr, StateId>,
    letters: FxHashMap<SmolStr, LetterId>,
}

pub(super) fn dfa(block: ast::Definition, heading: Heading, document: &mut Document) {
    let mut lowered = lower(block.node, heading, &mut document.problems);
    lowered.source.is_deterministic = true;
    document.machines.push(lowered);
}

pub(super) fn nfa(block: ast::Definition, heading: Heading, document: &mut Document) {
    document.machines.push(lower(block.node, heading, &mut document.problems));
}

pub(crate) fn lower(
    block: Node,
    heading: Heading,
    problems: &mut Vec<Diagnostic>,
) -> Lowered<FiniteAutomaton, AutomatonSource> {
    let mut lowering = Lowering::default();
    let lines = |keyword| block.declarations().filter(move |line| line.keyword.text == keyword);
    for token in lines("alphabet").flat_map(ast::Declaration::arguments) {
        lowering.letter(token, true);
    }
    let letter_count = lowering.automaton.letters.len();
    let alphabet =
        lines("alphabet").next().map(|line| DeclaredAlphabet { line: line.range(), letter_count });
    // Tables list the start first, and then the states in the order of their transitions.
    let starts = lines("start").flat_map(ast::Declaration::arguments);
    for token in starts.chain(block.transitions().map(|line| line.source)) {
        lowering.number(token);
    }
    for item in block.items() {
        match item {
            ast::Item::Declaration(line) => lowering.declaration(line),
            ast::Item::Transition(line) => lowering.transition(&line, alphabet, problems),
            _ => {}
        }
    }
    let model = Arc::new(lowering.automaton);
    let source = lowering.source;
    let mentions = source.mentions.iter().map(|it| Mention {
        kind: NameKind::State,
        number: it.state.index(),
        name: model.states[it.state].clone(),
        range: it.range,
        defines: it.is_source,
    });
    let mut mentions: Vec<_> = mentions.chain(lowering.letter_mentions).collect();
    mentions.sort_by_key(|it| it.range.start());
    let outline = Outline { heading, mentions, keywords: "start final alphabet" };
    Lowered { model, outline, source }
}

impl Lowering {
    fn transition(
        &mut self,
        line: &ast::Transition,
        alphabet: Option<DeclaredAlphabet>,
        problems: &mut Vec<Diagnostic>,
    ) {
        let source = self.state(line.source, line.range, true);
        let targets: Vec<_> =
            line.targets.iter().map(|&it| self.state(it, line.range, false)).collect();
        for &input in &line.inputs {
            let letter = self.letter(input, false);
            problems.extend(alphabet.and_then(|alphabet| alphabet.check(letter?.index(), input)));
            for (&target, written) in targets.iter().zip(&line.targets) {
                self.automaton.transitions.push(Transition { source, letter, target });
                self.source.transitions.push(input.range.cover(written.range));
            }
        }
    }

    fn declaration(&mut self, line: ast::Declaration) {
        if line.keyword.text == "alphabet" {
            return;
        }
        for token in line.arguments() {
            let state = self.state(token, line.range(), false);
            if line.keyword.text == "final" {
                self.automaton.finals.push(state);
            } else if !self.automaton.starts.contains(&state) {
                self.automaton.starts.push(state);
                self.source.starts.push(token.range);
            }
        }
    }

    fn number(&mut self, token: Token) -> StateId {
        let add = |name: &SmolStr| self.automaton.states.push(name.clone());
        *self.states.entry(name_of(token).into()).or_insert_with_key(add)
    }

    fn state(&mut self, token: Token, line: TextRange, is_source: bool) -> StateId {
        let state = self.number(token);
        self.source.mentions.push(StateMention { state, range: token.range, line, is_source });
        state
    }

    fn letter(&mut self, token: Token, defines: bool) -> Option<LetterId> {
        let name = (token.kind != SyntaxKind::Empty).then(|| SmolStr::from(name_of(token)))?;
        let add = || self.automaton.letters.push(name.clone());
        let letter = *self.letters.entry(name.clone()).or_insert_with(add);
        let kind = NameKind::Token;
        let number = letter.index();
        self.letter_mentions.push(Mention { kind, number, name, range: token.range, defines });
        Some(letter)
    }
}
