//! Lowers `pda` blocks.

use std::sync::Arc;

use automata::StateId;
use automata::pushdown::{Acceptance, Move, PushdownAutomaton, StackSymbolId};
use grammar_syntax::native::name_of;
use grammar_syntax::{SyntaxKind, TextRange, Token, ast};
use rustc_hash::FxHashSet;

use super::{PushdownSource, STACK_SYMBOL};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::document::Document;
use crate::edit::TextEdit;
use crate::kinds::alphabet::DeclaredAlphabet;
use crate::machines::Lowered;
use crate::numbering::Numbering;
use crate::outline::{Heading, Mention, NameKind, Outline};
use crate::wording::{code, list};

#[derive(Default)]
struct Lowering<'a> {
    automaton: PushdownAutomaton,
    source: PushdownSource,
    states: Numbering,
    letters: Numbering,
    stack_symbols: Numbering,
    stack_tokens: Vec<(StackSymbolId, Token<'a>)>,
    mentions: Vec<Mention>,
    /// The lines that may come only once.
    bottom: Option<TextRange>,
    acceptance: Option<TextRange>,
    problems: Vec<Diagnostic>,
}

fn without_empty<'t, 'a>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = Token<'a>> + use<'t, 'a> {
    tokens.iter().copied().filter(|it| it.kind != SyntaxKind::Empty)
}

pub(crate) fn lower(block: ast::Definition, heading: Heading, document: &mut Document) {
    let mut lowering = Lowering::default();
    let mut alphabet = None;
    for line in block.node.declarations().filter(|line| line.keyword.text == "alphabet") {
        for letter in line.arguments().filter(|it| it.kind != SyntaxKind::Empty) {
            lowering.name(NameKind::Token, letter, true);
        }
        alphabet =
            Some(DeclaredAlphabet { line: line.range(), letter_count: lowering.letters.len() });
    }
    for item in block.node.items() {
        match item {
            ast::Item::Declaration(line) => lowering.declaration(line),
            ast::Item::Transition(line) => lowering.transition(&line, alphabet),
            _ => {}
        }
    }
    lowering.check_ends(&heading);
    lowering.check_joined_symbols();
    let Lowering { automaton, source, mut mentions, .. } = lowering;
    let model = Arc::new(PushdownAutomaton {
        states: lowering.states.into_names().collect(),
        letters: lowering.letters.into_names().collect(),
        stack_symbols: lowering.stack_symbols.into_names().collect(),
        ..automaton
    });
    mentions.sort_by_key(|it| it.range.start());
    let keywords = "start final bottom accept by empty both alphabet states";
    let outline = Outline { heading, mentions, keywords };
    document.problems.extend(lowering.problems);
    document.machines.push(Lowered { model, outline, source });
}

impl<'a> Lowering<'a> {
    fn name(&mut self, kind: NameKind, token: Token, defines: bool) -> usize {
        let names = match kind {
            NameKind::State => &mut self.states,
            NameKind::Token => &mut self.letters,
            _ => &mut self.stack_symbols,
        };
        let mention = names.mention(kind, name_of(token).into(), token.range, defines);
        let number = mention.number;
        self.mentions.push(mention);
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

    fn declaration(&mut self, line: ast::Declaration<'a>) {
        let arguments: Vec<_> = line.arguments().collect();
        let earlier = match line.keyword.text {
            "alphabet" => None,
            "bottom" => {
                self.automaton.bottom = self.stack(&arguments, true).pop();
                self.bottom.replace(line.range())
            }
            "accept" => {
                self.automaton.acceptance = match arguments[1].text {
                    "final" => Acceptance::FinalState,
                    "empty" => Acceptance::EmptyStack,
                    _ => Acceptance::Both,
                };
                self.acceptance.replace(line.range())
            }
            keyword => {
                let states: Vec<_> = arguments
                    .iter()
                    .map(|&it| StateId::new(self.name(NameKind::State, it, false)))
                    .collect();
                match keyword {
                    "start" => self.automaton.starts.extend(states),
                    "final" => self.automaton.finals.extend(states),
                    _ => {}
                }
                self.source.state_lists.push(line.range());
                None
            }
        };
        if let Some(earlier) = earlier {
            let message = format!("An automaton has only one {} line.", code(line.keyword.text));
            let diagnostic = Diagnostic::new(Code::InvalidDeclaration, line.range(), message);
            self.problems.push(diagnostic.with_related(earlier, "This is the other."));
        }
    }

    fn transition(&mut self, line: &ast::Transition<'a>, alphabet: Option<DeclaredAlphabet>) {
        let Some((&input, popped)) = line.inputs.split_first() else { return };
        let Some((&target, pushed)) = line.targets.split_first() else { return };
        let source = self.name(NameKind::State, line.source, true).into();
        let letter =
            (input.kind != SyntaxKind::Empty).then(|| self.name(NameKind::Token, input, false));
        self.problems.extend(alphabet.and_then(|alphabet| alphabet.check(letter?, input)));
        let pop = self.stack(popped, false);
        let target = self.name(NameKind::State, target, false).into();
        let push = self.stack(pushed, true);
        self.automaton.moves.push(Move {
            source,
            letter: letter.map(Into::into),
            pop,
            target,
            push,
        });
        self.source.transitions.push(line.range);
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
