//! The transitions of a block as arrows with labels, and back.

use grammar_syntax::ast::{Declaration, Transition};
use grammar_syntax::native::{automaton_words, name_of};
use grammar_syntax::{SyntaxKind, Token};
use indexmap::IndexSet;

use super::block::Block;
use super::{stack_word, states};
use crate::edit::{self, TextEdit};
use crate::print::names::single_quoted;
use crate::sketch::{Stroke, label};
use crate::wording::code;

const EMPTY: &str = "ε";

/// What a pushdown automaton reads, pops and pushes, each as a line spells it.
#[derive(PartialEq, Eq, Hash)]
struct StackMove([String; 3]);

fn spell(block: &Block, token: Token) -> String {
    if token.kind == SyntaxKind::Empty { EMPTY.to_owned() } else { block.spell(&name_of(token)) }
}

fn spell_all(block: &Block, tokens: &[Token]) -> String {
    let symbols = tokens.iter().filter(|token| token.kind != SyntaxKind::Empty);
    let symbols: Vec<_> = symbols.map(|&token| spell_in_label(block, &name_of(token))).collect();
    if symbols.is_empty() { EMPTY.to_owned() } else { symbols.join(" ") }
}

/// A sign that divides a label needs quotes in it.
fn spell_in_label(block: &Block, name: &str) -> String {
    if label::has_sign(name) { single_quoted(name) } else { block.spell(name) }
}

impl StackMove {
    fn of_line(block: &Block, line: &Transition) -> Self {
        let (input, pop) = line.inputs.split_at(1);
        StackMove([input, pop, &line.targets[1..]].map(|part| spell_all(block, part)))
    }

    fn typed(block: &Block, label: &str) -> Result<Self, String> {
        let [input, pop, push] = label::stack_move(label)?;
        let letters = words(input)?;
        if letters.len() > 1 {
            return Err(format!("A transition reads one letter, and {} is several.", code(input)));
        }
        let [pop, push] = [pop, push].map(|part| apart(block, part));
        let stacked = |part: &str| Ok::<_, String>(spell_all(block, &words(part)?));
        Ok(StackMove([spell_all(block, &letters), stacked(&pop)?, stacked(&push)?]))
    }

    fn label(&self) -> String {
        let StackMove([input, pop, push]) = self;
        format!("{input}, {pop} / {push}")
    }

    fn line(&self, source: &str, target: &str) -> String {
        let StackMove([input, pop, push]) = self;
        let push = if push == EMPTY { String::new() } else { format!(" {push}") };
        format!("{source} {input} {pop} -> {target}{push}")
    }
}

/// In a line, `//` would begin a comment, and an arrow or a lone quote would be an error.
fn words(typed: &str) -> Result<Vec<Token<'_>>, String> {
    let words = automaton_words(typed);
    let read = words.last().map_or(0, |word| word.range.end().into());
    let is_misread = |word: &Token| {
        word.kind == SyntaxKind::Arrow
            || word.kind == SyntaxKind::Word && word.text.starts_with(['\'', '"'])
    };
    if !typed[read..].trim_matches([' ', ',']).is_empty() || words.iter().any(is_misread) {
        return Err(format!("{} cannot be read. Put such a symbol in quotes.", code(typed)));
    }
    Ok(words)
}

/// With a blank between its stack symbols.
fn apart(block: &Block, typed: &str) -> String {
    let is_one_word = matches!(automaton_words(typed)[..], [word] if word.kind == SyntaxKind::Word);
    if !is_one_word {
        return typed.to_owned();
    }
    let lines: Vec<_> = block.node.transitions().collect();
    let moved = lines.iter().flat_map(|line| line.inputs[1..].iter().chain(&line.targets[1..]));
    let known = block.lines("bottom").flat_map(Declaration::arguments).chain(moved.copied());
    let known: Vec<_> = known.filter(|it| it.kind != SyntaxKind::Empty).map(name_of).collect();
    let known: Vec<_> = known.iter().map(|name| &**name).collect();
    let symbols = stack_word::symbols(typed, &known).into_iter();
    Vec::from_iter(symbols.map(|symbol| block.spell(symbol))).join(" ")
}

/// `number` gives the place of a state.
pub(super) fn strokes(block: &Block, number: impl Fn(&str) -> Option<usize>) -> Vec<Stroke> {
    let mut strokes = Vec::new();
    for line in block.node.transitions() {
        for &target in block.targets(&line) {
            let [Some(from), Some(to)] = [line.source, target].map(|it| number(&name_of(it)))
            else {
                continue;
            };
            let ends = [from, to];
            if block.has_stack() {
                let label = StackMove::of_line(block, &line).label();
                strokes.push(Stroke { ends, label, range: line.range });
                continue;
            }
            strokes.extend(line.inputs.iter().map(|&input| Stroke {
                ends,
                label: spell(block, input),
                range: input.range.cover(target.range),
            }));
        }
    }
    strokes
}

pub(super) fn label(
    block: &Block,
    ends @ [source, target]: [&str; 2],
    labels: &[&str],
) -> Result<Vec<TextEdit>, String> {
    let mut lines: Vec<_> = block.node.transitions().collect();
    lines.retain(|line| {
        name_of(line.source) == source
            && block.targets(line).iter().any(|&it| name_of(it) == target)
    });
    if block.has_stack() {
        let wanted = labels.iter().map(|label| StackMove::typed(block, label));
        return Ok(set_stack_moves(block, ends, &lines, wanted.collect::<Result<_, _>>()?));
    }
    let mut wanted = IndexSet::new();
    for label in labels {
        let letters = match (label.trim(), words(label)?) {
            (",", _) => vec![block.spell(",")],
            (_, words) if words.is_empty() => vec![EMPTY.to_owned()],
            (_, words) => words.into_iter().map(|word| spell(block, word)).collect(),
        };
        wanted.extend(letters);
    }
    if wanted.contains(EMPTY) && !block.drawn_as.has_silent_moves {
        return Err("An automaton of this kind has no ε-moves. Type a letter.".to_owned());
    }
    Ok(set_letters(block, ends, &lines, wanted))
}

/// `lines` are those that join the `ends` now. One that is not wanted becomes one that is missing.
fn set_stack_moves(
    block: &Block,
    ends: [&str; 2],
    lines: &[Transition],
    mut missing: IndexSet<StackMove>,
) -> Vec<TextEdit> {
    let [source, target] = ends.map(|name| block.spell(name));
    let mut unwanted = Vec::from_iter(lines);
    unwanted.retain(|line| !missing.shift_remove(&StackMove::of_line(block, line)));
    let bottom = missing.iter().find_map(|it| implied_bottom(block, ends[0], it));
    let mut missing = missing.iter().map(|it| it.line(&source, &target));
    let edits = unwanted.into_iter().map(|line| match missing.next() {
        Some(new) => TextEdit::replace(line.range, new),
        None => TextEdit::remove(block.text, line.range),
    });
    let mut edits: Vec<_> = edits.collect();
    edits.extend(bottom.map(|symbol| block.add_declaration("bottom", symbol)));
    edits.push(block.add_transitions(ends[0], &Vec::from_iter(missing)));
    edits
}

/// Whoever pops `Z` in the start state, and has pushed none, takes the stack to begin with it.
fn implied_bottom<'a>(block: &Block, source: &str, new: &'a StackMove) -> Option<&'a str> {
    const USUAL: [&str; 6] = ["Z", "Z0", "Z₀", "$", "#", "⊥"];
    let StackMove([_, pop, _]) = new;
    let symbol = USUAL.into_iter().find(|&usual| block.spell(usual) == *pop)?;
    let pushes = |line: Transition| line.targets[1..].iter().any(|&it| name_of(it) == symbol);
    let is_implied = block.lines("bottom").next().is_none()
        && states::is_listed(block, "start", source)
        && !block.node.transitions().any(pushes);
    is_implied.then_some(pop)
}

/// A line with other targets too keeps its letters, and loses this target if one is not wanted.
fn set_letters(
    block: &Block,
    ends @ [source, target]: [&str; 2],
    lines: &[Transition],
    wanted: IndexSet<String>,
) -> Vec<TextEdit> {
    let letters =
        |line: &Transition| Vec::from_iter(line.inputs.iter().map(|&it| spell(block, it)));
    let (own, shared): (Vec<_>, Vec<_>) =
        lines.iter().partition(|line| line.targets.iter().all(|&it| name_of(it) == target));
    let mut missing = wanted.clone();
    let mut edits = Vec::new();
    for line in shared {
        if letters(line).iter().all(|letter| wanted.contains(letter)) {
            missing.retain(|letter| !letters(line).contains(letter));
        } else {
            let ranges: Vec<_> = line.targets.iter().map(|it| it.range).collect();
            let is_removed = |place: usize| name_of(line.targets[place]) == target;
            edits.extend(edit::remove_items(&ranges, is_removed).into_iter().flatten());
        }
    }
    for (place, line) in own.iter().enumerate() {
        let mut new = letters(line);
        new.retain(|letter| missing.shift_remove(letter));
        if place + 1 == own.len() {
            new.extend(missing.drain(..));
        }
        let inputs = line.inputs[0].range.cover(line.inputs[line.inputs.len() - 1].range);
        if new.is_empty() {
            edits.push(TextEdit::remove(block.text, line.range));
        } else if new != letters(line) {
            edits.push(TextEdit::replace(inputs, new.join(", ")));
        }
    }
    if !missing.is_empty() {
        let [from, to] = ends.map(|name| block.spell(name));
        let line = format!("{from} {} -> {to}", Vec::from_iter(missing).join(", "));
        edits.push(block.add_transitions(source, &[line]));
    }
    edits
}
