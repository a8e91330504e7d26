//! Lowers `pda` blocks.

use std::sync::Arc;

use automata::pushdown::{Acceptance, Move, PushdownAutomaton, StackSymbolId};
use automata::{StateId, TransitionId};
use grammar_syntax::native::unquote;
use grammar_syntax::{Node, SyntaxKind, TextRange, Token};
use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::lower::{Document, Heading};
use crate::machines::jflap::Drawing;
use crate::machines::{Lowered, Mention, Outline};
use crate::wording::{code, list};
use crate::{Code, Diagnostic, NameKind, Severity, TextEdit};

/// Stack symbols are what the variables are to a grammar.
pub(super) const STACK_SYMBOL: NameKind = NameKind::Rule;

#[derive(Debug, Default)]
pub(crate) struct Source {
    pub transitions: IndexVec<TransitionId, TextRange>,
    /// The `start` and `final` lines.
    pub state_lists: Vec<TextRange>,
    /// Some stack symbols seem to lack the blanks between them.
    pub looks_compact: bool,
    /// Only a JFLAP file has one.
    pub drawing: Option<Drawing>,
}

#[derive(Default)]
struct Lowering<'a> {
    automaton: PushdownAutomaton,
    source: Source,
    states: IndexSet<SmolStr>,
    letters: IndexSet<SmolStr>,
    stack_symbols: IndexSet<SmolStr>,
    stack_tokens: Vec<(StackSymbolId, Token<'a>)>,
    mentions: Vec<Mention>,
    /// The lines that may come only once.
    bottom: Option<TextRange>,
    acceptance: Option<TextRange>,
    problems: Vec<Diagnostic>,
}

fn words(node: Node) -> Vec<Token> {
    node.tokens().filter(|token| token.kind != SyntaxKind::Comma).collect()
}

fn without_empty<'t, 'a>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = Token<'a>> + use<'t, 'a> {
    tokens.iter().copied().filter(|it| it.kind != SyntaxKind::Empty)
}

pub(crate) fn lower(block: Node, _keyword: &str, heading: Heading, document: &mut Document) {
    let mut lowering = Lowering::default();
    let is_alphabet =
        |it: &Node| it.kind() == SyntaxKind::Declaration && words(*it)[0].text == "alphabet";
    let mut alphabet = None;
    for line in block.nodes().filter(is_alphabet) {
        without_empty(&words(line)[1..])
            .for_each(|it| _ = lowering.name(NameKind::Token, it, true));
        alphabet = Some((line.range(), lowering.letters.len()));
    }
    for line in block.nodes() {
        match line.kind() {
            SyntaxKind::Declaration => lowering.declaration(line),
            SyntaxKind::Transition => lowering.transition(line, alphabet),
            _ => {}
        }
    }
    lowering.check_ends(&heading);
    lowering.check_joined_symbols();
    let Lowering { automaton, source, mut mentions, .. } = lowering;
    let model = Arc::new(PushdownAutomaton {
        states: lowering.states.into_iter().collect(),
        letters: lowering.letters.into_iter().collect(),
        stack_symbols: lowering.stack_symbols.into_iter().collect(),
        ..automaton
    });
    mentions.sort_by_key(|it| it.range.start());
    let keywords = "start final bottom accept by empty both alphabet";
    let outline = Outline { heading, mentions, keywords };
    document.problems.extend(lowering.problems);
    document.machines.pushdowns.push(Lowered { model, outline, source });
}

impl<'a> Lowering<'a> {
    fn name(&mut self, kind: NameKind, token: Token, defines: bool) -> usize {
        let name: SmolStr = if token.kind == SyntaxKind::Quoted {
            unquote(token.text).into()
        } else {
            token.text.into()
        };
        let names = match kind {
            NameKind::State => &mut self.states,
            NameKind::Token => &mut self.letters,
            _ => &mut self.stack_symbols,
        };
        let number = names.insert_full(name.clone()).0;
        self.mentions.push(Mention { kind, number, name, range: token.range, defines });
        number
    }

    /// A symbol is defined where it gets on the stack.
    fn stack(&mut self, tokens: &[Token<'a>], is_pushed: bool) -> Vec<StackSymbolId> {
        let symbols = without_empty(tokens).map(|token| {
            let symbol = self.name(STACK_SYMBOL, token, is_pushed).into();
            self.stack_tokens.push((symbol, token));
            symbol
        });
        symbols.collect()
    }

    fn declaration(&mut self, line: Node<'a>) {
        let words = words(line);
        let earlier = match words[0].text {
            "alphabet" => None,
            "bottom" => {
                self.automaton.bottom = self.stack(&words[1..], true).pop();
                self.bottom.replace(line.range())
            }
            "accept" => {
                self.automaton.acceptance = match words[2].text {
                    "final" => Acceptance::FinalState,
                    "empty" => Acceptance::EmptyStack,
                    _ => Acceptance::Both,
                };
                self.acceptance.replace(line.range())
            }
            keyword => {
                let states: Vec<_> = words[1..]
                    .iter()
                    .map(|&it| StateId::new(self.name(NameKind::State, it, false)))
                    .collect();
                let PushdownAutomaton { starts, finals, .. } = &mut self.automaton;
                let list = if keyword == "start" { starts } else { finals };
                list.extend(states);
                self.source.state_lists.push(line.range());
                None
            }
        };
        self.problems.extend(earlier.map(|earlier| {
            let message = format!("An automaton has only one {} line.", code(words[0].text));
            Diagnostic::new(Code::InvalidDeclaration, line.range(), message)
                .with_related(earlier, "This is the other.")
        }));
    }

    fn transition(&mut self, line: Node<'a>, alphabet: Option<(TextRange, usize)>) {
        let words = words(line);
        let Some(arrow) = words.iter().position(|it| it.kind == SyntaxKind::Arrow) else { return };
        let source = self.name(NameKind::State, words[0], true).into();
        let letter =
            without_empty(&words[1..2]).next().map(|it| self.name(NameKind::Token, it, false));
        if let Some((declared, _)) = alphabet.filter(|&(_, size)| letter >= Some(size)) {
            let message = format!("{} is not in the alphabet.", code(words[1].text));
            let diagnostic = Diagnostic::new(Code::UndefinedSymbol, words[1].range, message);
            self.problems.push(diagnostic.with_related(declared, "The alphabet is declared here."));
        }
        let pop = self.stack(&words[2..arrow], false);
        let target = self.name(NameKind::State, words[arrow + 1], false).into();
        let push = self.stack(&words[arrow + 2..], true);
        self.automaton.moves.push(Move {
            source,
            letter: letter.map(Into::into),
            pop,
            target,
            push,
        });
        self.source.transitions.push(line.range());
    }

    /// Settles where runs begin and how they end.
    fn check_ends(&mut self, heading: &Heading) {
        let automaton = &mut self.automaton;
        for states in [&mut automaton.starts, &mut automaton.finals] {
            states.sort_unstable();
            states.dedup();
        }
        if automaton.starts.is_empty() {
            let message = "This automaton has no start state. Add a line such as `start q0`.";
            self.problems.push(Diagnostic::new(Code::MissingStart, heading.anchor, message));
        }
        match (self.acceptance, automaton.finals.is_empty()) {
            (None, true) => automaton.acceptance = Acceptance::EmptyStack,
            (Some(line), false) if automaton.acceptance == Acceptance::EmptyStack => {
                let message =
                    "The final states play no part. `accept by both` asks for one of them too.";
                let diagnostic = Diagnostic::new(Code::InvalidDeclaration, line, message);
                self.problems.push(diagnostic.with_severity(Severity::Hint));
            }
            _ => {}
        }
    }

    /// Textbooks push `AZ` for `A Z`. A symbol that is both pushed and popped is meant as one.
    fn check_joined_symbols(&mut self) {
        let moves = &self.automaton.moves;
        let popped: FxHashSet<_> = moves.iter().flat_map(|it| &it.pop).collect();
        let pushed: FxHashSet<_> =
            moves.iter().flat_map(|it| &it.push).chain(&self.automaton.bottom).collect();
        let joined = self.stack_tokens.iter().filter_map(|(symbol, token)| {
            let is_one = popped.contains(symbol) && pushed.contains(symbol);
            let pieces =
                (token.kind == SyntaxKind::Word && !is_one).then(|| self.pieces(token.text))??;
            Some((token, pieces))
        });
        let joined: Vec<_> = joined.collect();
        let Some((token, pieces)) = joined.first() else { return };
        let message = format!(
            "{} is read as one stack symbol, but it looks like {}. Put blanks between symbols. If it is one, quote it.",
            code(token.text),
            list(pieces.iter().map(|it| code(it)), 6),
        );
        let edits =
            joined.iter().map(|(token, pieces)| TextEdit::replace(token.range, pieces.join(" ")));
        let diagnostic = Diagnostic::new(Code::LooksCompact, token.range, message);
        self.problems.push(diagnostic.with_fix("Put blanks between the stack symbols", edits));
        self.source.looks_compact = true;
    }

    /// `word` as several of the other stack symbols, by longest match.
    fn pieces<'w>(&self, word: &'w str) -> Option<Vec<&'w str>> {
        const LONGEST_PIECE: usize = 16;
        let mut pieces = Vec::new();
        let mut rest = word;
        while !rest.is_empty() {
            let mut lengths = (1..=rest.len().min(word.len() - 1).min(LONGEST_PIECE)).rev();
            let is_known =
                |&it: &usize| rest.get(..it).is_some_and(|it| self.stack_symbols.contains(it));
            let piece;
            (piece, rest) = rest.split_at(lengths.find(is_known)?);
            pieces.push(piece);
        }
        Some(pieces)
    }
}
