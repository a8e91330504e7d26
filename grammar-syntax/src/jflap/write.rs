//! Writes `.jff` files in the layout of JFLAP 6 and 7, which JFLAP 8 opens too.
//!
//! JFLAP's symbols are single characters. Variables and stack symbols are renamed to fit, and a
//! comment lists them. A letter is part of the language, so one that does not fit is refused.

use std::collections::{HashMap, HashSet};

use kurbo::Point;

use super::labels::{EMPTY_WORD_SIGNS, abridged};
use super::machine::BOTTOM;
use super::xml::{DECLARATION, element, escape, is_writable};
use super::{
    Content, Grammar, Input, Machine, Production, RegexPart, Symbol, layout, regex, signs,
};

/// JFLAP 7 starts at the first production. JFLAP 8 starts at this variable, or without it at the
/// alphabetically first one of that production.
const START: char = 'S';

/// The file's text, or a sentence on why JFLAP cannot hold the content. Ranges are ignored.
pub fn write(content: &Content) -> Result<String, String> {
    let (kind, lines) = match content {
        Content::Finite(machine) => ("fa", machine_lines(machine, false)?),
        Content::Pushdown(machine) => ("pda", machine_lines(machine, true)?),
        Content::Grammar(grammar) => ("grammar", grammar_lines(grammar)?),
        Content::Regex(parts) => ("re", expression_lines(parts)?),
    };
    let structure = block("structure", "", [element("type", kind)].into_iter().chain(lines));
    Ok(format!("{DECLARATION}\n{}\n", structure.join("\n")))
}

/// A sentence for each letter that [`write`] spells for JFLAP 7, but that JFLAP 8 does not read.
pub fn caveats(content: &Content) -> Vec<String> {
    let mut letters = HashSet::new();
    match content {
        Content::Finite(machine) | Content::Pushdown(machine) => {
            for transition in &machine.transitions {
                if let Input::Word(word) = &transition.input {
                    letters.extend(word.iter().map(String::as_str));
                }
            }
        }
        Content::Grammar(grammar) => {
            let symbols = grammar.productions.iter().flat_map(|it| it.left.iter().chain(&it.right));
            letters.extend(symbols.filter(|it| !it.is_variable).map(|it| it.name.as_str()));
        }
        Content::Regex(_) => {}
    }
    let caveat = |letter: &str| match letter {
        " " => Some("drops a blank"),
        "λ" => Some("refuses the letter `λ`, unless its sign for the empty word is `ε`"),
        "ε" => Some("refuses the letter `ε` if that is its sign for the empty word"),
        "[" if matches!(content, Content::Finite(_)) => {
            Some("has no ranges, and the letter `[` can only be written as one")
        }
        _ => None,
    };
    let mut reasons: Vec<_> = letters.into_iter().filter_map(caveat).collect();
    reasons.sort_unstable();
    reasons
        .iter()
        .map(|reason| format!("Open the file in JFLAP 7, since JFLAP 8 {reason}."))
        .collect()
}

pub(super) fn block(
    tag: &str,
    attributes: &str,
    lines: impl IntoIterator<Item = String>,
) -> Vec<String> {
    let inner = lines.into_iter().map(|line| format!("\t{line}"));
    [format!("<{tag}{attributes}>")].into_iter().chain(inner).chain([format!("</{tag}>")]).collect()
}

fn letter(name: &str) -> Result<char, String> {
    name.parse()
        .ok()
        .filter(|&it| is_writable(it))
        .ok_or_else(|| refusal(name, "is not one character to JFLAP"))
}

fn refusal(name: &str, why: &str) -> String {
    format!("The symbol `{}` {why}. Rename it first, as `map` does.", abridged(name))
}

fn machine_lines(machine: &Machine, has_stack: bool) -> Result<Vec<String>, String> {
    let stacked = machine.transitions.iter().flat_map(|it| it.pop.iter().chain(&it.push));
    let fits = |it: char| !it.is_whitespace() && !BOTTOM.contains(it);
    let mut symbols = Renaming::new(
        stacked.filter(|&it| Some(it) != machine.bottom.as_ref()),
        fits,
        "stack symbols",
    )?;
    symbols.pairs.extend(machine.bottom.as_deref().zip(BOTTOM.chars().next()));
    let mut lines = symbols.legend();
    let placed = machine.states.iter().zip(layout::positions(machine));
    for (id, (state, Point { x, y })) in placed.enumerate() {
        let flags = [("initial", state.is_initial), ("final", state.is_final)];
        let flags =
            flags.into_iter().filter(|&(_, is_set)| is_set).map(|(tag, _)| element(tag, ""));
        let place = [format!("<x>{x:.1}</x>"), format!("<y>{y:.1}</y>")];
        let attributes = format!(" id=\"{id}\" name=\"{}\"", escape(&state.name));
        lines.extend(block("state", &attributes, place.into_iter().chain(flags)));
    }
    for transition in &machine.transitions {
        let label = match &transition.input {
            Input::Range(range) => format!("[{}-{}]", range.start(), range.end()),
            // A bracket begins a range, so it can only be written as one.
            Input::Word(word) if !has_stack && *word == ["["] => "[[-[]".to_owned(),
            Input::Word(word) => word.iter().map(|it| letter(it)).collect::<Result<_, _>>()?,
        };
        let ends = [("from", transition.source), ("to", transition.target)];
        let mut fields = Vec::from(ends.map(|(tag, id)| element(tag, &id.to_string())));
        fields.push(element("read", &label));
        for (tag, stack) in [("pop", &transition.pop), ("push", &transition.push)] {
            let text: String = stack.iter().map(|it| symbols.pairs[it.as_str()]).collect();
            fields.extend(has_stack.then(|| element(tag, &text)));
        }
        lines.extend(block("transition", "", fields));
    }
    Ok(block("automaton", "", lines))
}

fn grammar_lines(grammar: &Grammar) -> Result<Vec<String>, String> {
    let symbols = grammar.productions.iter().flat_map(|it| it.left.iter().chain(&it.right));
    let variables = symbols.filter(|it| it.is_variable).map(|it| &it.name);
    let mut variables = Renaming::new(
        variables.filter(|&name| *name != grammar.start),
        |it| it.is_uppercase() && it != START,
        "nonterminals",
    )?;
    variables.pairs.insert(&grammar.start, START);
    let character = |symbol: &Symbol| match symbol.is_variable {
        true => Ok(variables.pairs[symbol.name.as_str()]),
        false if letter(&symbol.name)?.is_uppercase() => {
            Err(refusal(&symbol.name, "is a capital, which JFLAP takes for a variable"))
        }
        false => letter(&symbol.name),
    };
    // The first production gives the start symbol. If that has none, one that derives nothing does.
    let start = vec![Symbol { name: grammar.start.clone(), is_variable: true }];
    let idle = Production { left: start.clone(), right: start, ..Production::default() };
    let (mut first, others): (Vec<_>, Vec<_>) =
        grammar.productions.iter().partition(|it| it.left == idle.left);
    if first.is_empty() {
        first.push(&idle);
    }
    let mut lines = variables.legend();
    for production in first.into_iter().chain(others) {
        let [left, right] = [&production.left, &production.right]
            .map(|side| side.iter().map(character).collect::<Result<String, _>>());
        lines.extend(block("production", "", [element("left", &left?), element("right", &right?)]));
    }
    Ok(lines)
}

fn expression_lines(parts: &[RegexPart]) -> Result<Vec<String>, String> {
    for part in parts {
        match part {
            RegexPart::EmptyLanguage => {
                return Err("JFLAP reads no sign for the empty language.".to_owned());
            }
            RegexPart::Letter(name) if signs::RESERVED.contains(&letter(name)?) => {
                return Err(refusal(name, "is an operator in JFLAP's regular expressions"));
            }
            _ => {}
        }
    }
    // The comment also tells this file from one of the first release, which `signs` reads apart.
    let comment = "<!-- A plus is union. -->".to_owned();
    Ok(vec![comment, element("expression", &regex::infix(parts))])
}

/// A character for each name.
struct Renaming<'a> {
    pairs: HashMap<&'a str, char>,
}

impl<'a> Renaming<'a> {
    /// A name that fits stays. Another gets its initial if that is free.
    fn new(
        names: impl Iterator<Item = &'a String>,
        fits: impl Fn(char) -> bool,
        what: &str,
    ) -> Result<Self, String> {
        let fits = |it: &char| fits(*it) && is_writable(*it) && !EMPTY_WORD_SIGNS.contains(it);
        let names: Vec<_> = names.map(String::as_str).collect();
        let kept = names.iter().filter_map(|&name| Some((name, name.parse().ok().filter(fits)?)));
        let mut pairs: HashMap<_, _> = kept.collect();
        let mut taken: HashSet<_> = pairs.values().copied().collect();
        let mut spare = ('A'..='\u{fffd}').filter(|it| it.is_alphabetic());
        for name in names {
            if !pairs.contains_key(name) {
                let initial = name.chars().find(|it| it.is_alphabetic());
                let candidates = initial.into_iter().flat_map(char::to_uppercase).chain(&mut spare);
                let Some(free) = candidates.filter(fits).find(|&it| taken.insert(it)) else {
                    return Err(format!("There are more {what} than JFLAP has characters for."));
                };
                pairs.insert(name, free);
            }
        }
        Ok(Renaming { pairs })
    }

    fn legend(&self) -> Vec<String> {
        let renamed = self.pairs.iter().filter(|&(name, &character)| name.parse() != Ok(character));
        // A comment cannot hold two hyphens in a row.
        let mut lines: Vec<_> = renamed
            .map(|(name, character)| {
                format!("<!-- {character} stands for {} -->", escape(name).replace('-', "&#45;"))
            })
            .collect();
        lines.sort_unstable();
        lines
    }
}
