//! Lowers `dfa` and `nfa` blocks.

use std::sync::Arc;

use automata::{FiniteAutomaton, LetterId, StateId, Transition, TransitionId};
use grammar_syntax::native::unquote;
use grammar_syntax::{Node, SyntaxKind, TextRange, Token};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::NameKind;
use crate::lower::{Document, Heading};
use crate::machines::jflap::Drawing;
use crate::machines::{Lowered, Mention, Outline};
use crate::wording::code;
use crate::{Code, Diagnostic};

#[derive(Debug, Default)]
pub(crate) struct Source {
    pub is_deterministic: bool,
    /// In the order of the text.
    pub mentions: Vec<Mentioned>,
    /// Each transition's input and target.
    pub transitions: IndexVec<TransitionId, TextRange>,
    pub starts: Vec<TextRange>,
    /// Only a JFLAP file has one.
    pub drawing: Option<Drawing>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mentioned {
    pub state: StateId,
    pub range: TextRange,
    /// The declaration or transition that it stands in.
    pub line: TextRange,
    /// It is the state that the line's transitions leave.
    pub is_source: bool,
}

#[derive(Default)]
struct Lowering {
    automaton: FiniteAutomaton,
    source: Source,
    letter_mentions: Vec<Mention>,
    states: FxHashMap<SmolStr, StateId>,
    letters: FxHashMap<SmolStr, LetterId>,
}

fn name(token: Token) -> SmolStr {
    if token.kind == SyntaxKind::Quoted { unquote(token.text).into() } else { token.text.into() }
}

fn words(node: Node) -> impl Iterator<Item = Token> {
    node.tokens().filter(|token| token.kind != SyntaxKind::Comma)
}

pub(crate) fn lower(block: Node, keyword: &str, heading: Heading, document: &mut Document) {
    let mut lowering = Lowering::default();
    let declared = |keyword: &'static str| {
        let lines = block.nodes().filter(|node| node.kind() == SyntaxKind::Declaration);
        lines.filter(move |&node| words(node).next().is_some_and(|it| it.text == keyword))
    };
    for token in declared("alphabet").flat_map(|node| words(node).skip(1)) {
        lowering.letter(token, true);
    }
    // Tables list the start first, and then the states in the order of their transitions.
    let transitions = block.nodes().filter(|node| node.kind() == SyntaxKind::Transition);
    let sources = transitions.filter_map(|node| words(node).next());
    for token in declared("start").flat_map(|node| words(node).skip(1)).chain(sources) {
        lowering.number(token);
    }
    let alphabet =
        declared("alphabet").next().map(|node| (node.range(), lowering.automaton.letters.len()));
    for line in block.nodes().filter(|node| node.kind() != SyntaxKind::Error) {
        let words: Vec<_> = words(line).collect();
        let Some(arrow) = words.iter().position(|token| token.kind == SyntaxKind::Arrow) else {
            lowering.declaration(line, &words);
            continue;
        };
        let source = lowering.state(words[0], line, true);
        let targets: Vec<_> = words[arrow + 1..]
            .iter()
            .map(|&it| (lowering.state(it, line, false), it.range))
            .collect();
        for &input in &words[1..arrow] {
            let letter = lowering.letter(input, false);
            if let Some((range, _)) =
                alphabet.filter(|(_, size)| letter.is_some_and(|it| it.index() >= *size))
            {
                let diagnostic = Diagnostic::new(
                    Code::UndefinedSymbol,
                    input.range,
                    format!("{} is not in the alphabet.", code(input.text)),
                );
                document
                    .problems
                    .push(diagnostic.with_related(range, "The alphabet is declared here."));
            }
            for &(target, range) in &targets {
                lowering.automaton.transitions.push(Transition { source, letter, target });
                lowering.source.transitions.push(input.range.cover(range));
            }
        }
    }
    let model = Arc::new(lowering.automaton);
    let source = Source { is_deterministic: keyword == "dfa", ..lowering.source };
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
    document.machines.automata.push(Lowered { model, outline, source });
}

impl Lowering {
    fn declaration(&mut self, line: Node, words: &[Token]) {
        for &token in words[1..].iter().filter(|_| words[0].text != "alphabet") {
            let state = self.state(token, line, false);
            if words[0].text == "final" {
                self.automaton.finals.push(state);
            } else if !self.automaton.starts.contains(&state) {
                self.automaton.starts.push(state);
                self.source.starts.push(token.range);
            }
        }
    }

    fn number(&mut self, token: Token) -> StateId {
        let add = |name: &SmolStr| self.automaton.states.push(name.clone());
        *self.states.entry(name(token)).or_insert_with_key(add)
    }

    fn state(&mut self, token: Token, line: Node, is_source: bool) -> StateId {
        let state = self.number(token);
        self.source.mentions.push(Mentioned {
            state,
            range: token.range,
            line: line.range(),
            is_source,
        });
        state
    }

    fn letter(&mut self, token: Token, defines: bool) -> Option<LetterId> {
        let name = (token.kind != SyntaxKind::Empty).then(|| name(token))?;
        let add = || self.automaton.letters.push(name.clone());
        let letter = *self.letters.entry(name.clone()).or_insert_with(add);
        let kind = NameKind::Token;
        let number = letter.index();
        self.letter_mentions.push(Mention { kind, number, name, range: token.range, defines });
        Some(letter)
    }
}
