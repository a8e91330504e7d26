//! Lowers `dfa` and `nfa` blocks.

use std::sync::Arc;

use automata::{FiniteAutomaton, LetterId, StateId, Transition};
use grammar_syntax::native::name_of;
use grammar_syntax::{Node, SyntaxKind, TextRange, Token, ast};

use super::{AutomatonSource, StateMention};
use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::kinds::alphabet::DeclaredAlphabet;
use crate::machines::Lowered;
use crate::numbering::Numbering;
use crate::outline::{Heading, Mention, NameKind, Outline};

#[derive(Default)]
struct Lowering {
    automaton: FiniteAutomaton,
    source: AutomatonSource,
    letter_mentions: Vec<Mention>,
    states: Numbering,
    letters: Numbering,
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
    let letter_count = lowering.letters.len();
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
    let model = Arc::new(FiniteAutomaton {
        states: lowering.states.into_names().collect(),
        letters: lowering.letters.into_names().collect(),
        ..lowering.automaton
    });
    let source = lowering.source;
    let state_mentions = source.mentions.iter().map(|mention| Mention {
        kind: NameKind::State,
        number: mention.state.index(),
        name: model.states[mention.state].clone(),
        range: mention.range,
        defines: mention.is_source,
    });
    let mut mentions: Vec<_> = state_mentions.chain(lowering.letter_mentions).collect();
    mentions.sort_by_key(|it| it.range.start());
    let outline = Outline { heading, mentions, keywords: "start final alphabet states" };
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
            } else if line.keyword.text == "start" && !self.automaton.starts.contains(&state) {
                self.automaton.starts.push(state);
                self.source.starts.push(token.range);
            }
        }
    }

    fn number(&mut self, token: Token) -> StateId {
        StateId::new(self.states.number(name_of(token).into()))
    }

    fn state(&mut self, token: Token, line: TextRange, is_source: bool) -> StateId {
        let state = self.number(token);
        self.source.mentions.push(StateMention { state, range: token.range, line, is_source });
        state
    }

    fn letter(&mut self, token: Token, defines: bool) -> Option<LetterId> {
        if token.kind == SyntaxKind::Empty {
            return None;
        }
        let name = name_of(token).into();
        let mention = self.letters.mention(NameKind::Token, name, token.range, defines);
        let letter = LetterId::new(mention.number);
        self.letter_mentions.push(mention);
        Some(letter)
    }
}
