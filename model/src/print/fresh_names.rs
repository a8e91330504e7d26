//! Fresh names, in the manner of the file.

use grammar_analysis::transform::{Draft, Invention, Role};
use grammar_analysis::{Grammar, NonterminalId, Symbol, TerminalId};
use grammar_syntax::native::is_one_word;
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::stem;
use crate::grammar::GrammarModel;
use crate::grammar::profile::Naming;

/// A name for every nonterminal of `draft`. A new one is named after the rule that it comes from.
pub fn invent(
    naming: Naming,
    model: &GrammarModel,
    draft: &Draft,
) -> IndexVec<NonterminalId, String> {
    invent_some(naming, model, draft, |_| true)
}

/// The same, but new nonterminals that get no rule use up no name.
pub fn invent_some(
    naming: Naming,
    model: &GrammarModel,
    draft: &Draft,
    has_rule: impl Fn(NonterminalId) -> bool,
) -> IndexVec<NonterminalId, String> {
    // In EBNF, a new name must have the brackets and separators of the file's own names.
    let naming = if model.operators.is_some() { Naming::LikeOrigin } else { naming };
    let grammar = draft.original;
    let mut names: IndexVec<_, _> =
        grammar.nonterminals().map(|it| grammar.name(it).to_owned()).collect();
    if draft.rules.len() == names.len() {
        return names;
    }
    let token_names = grammar.terminals.iter().map(|it| it.name.to_string());
    let mut taken: FxHashSet<_> = token_names.chain(names.iter().cloned()).collect();
    let mut attempts = FxHashMap::<String, usize>::default();
    for nonterminal in draft.rules.indices() {
        let Some(Invention { origin, role }) = draft.invention(nonterminal) else { continue };
        let descends = matches!(role, Role::Absorbing(_) | Role::NonEmpty);
        let operand = match role {
            Role::Option(it) | Role::List(it) | Role::Items(it) => it,
            _ => None,
        };
        let base = &match operand.filter(|&it| model.operator(it).is_none()) {
            Some(Symbol::Terminal(token)) => in_manner_of(&names[0], &token_word(grammar, token)),
            Some(Symbol::Nonterminal(rule)) => names[rule].clone(),
            None if descends && naming != Naming::LikeOrigin => names[origin].clone(),
            None => names[model.owner(draft.ancestor(origin))].clone(),
        };
        if draft.rules[nonterminal].is_empty() || !has_rule(nonterminal) {
            names.push(base.clone());
            continue;
        }
        let attempt = attempts.entry(candidate(naming, grammar, base, role, 1)).or_default();
        names.push(loop {
            *attempt += 1;
            let name = candidate(naming, grammar, base, role, *attempt);
            if taken.insert(name.clone()) {
                break name;
            }
        });
    }
    names
}

fn candidate(naming: Naming, grammar: &Grammar, base: &str, role: Role, attempt: usize) -> String {
    let stem = stem(base);
    let token = |it: TerminalId| token_word(grammar, it);
    let is_plain = matches!(naming, Naming::Identifiers | Naming::LikeOrigin);
    let numbered = |name: String| if attempt == 1 { name } else { format!("{name}_{attempt}") };
    let name = match role {
        Role::Tail if is_plain => numbered(format!("{stem}_tail")),
        Role::Tail if attempt <= 3 => format!("{stem}{}", "'".repeat(attempt)),
        Role::Part if is_plain => numbered(format!("{stem}_part")),
        Role::Option(_) => numbered(format!("{stem}_opt")),
        Role::List(_) => numbered(format!("{stem}_list")),
        Role::Items(_) => numbered(format!("{stem}_items")),
        Role::Group => numbered(format!("{stem}_part")),
        Role::Tail | Role::Part | Role::Level => format!("{stem}_{attempt}"),
        Role::Start if is_plain => numbered(format!("{stem}_start")),
        Role::Start => format!("{stem}_{}", attempt - 1),
        Role::NonEmpty => numbered(format!("{stem}_nonempty")),
        Role::Token(it) if is_plain => numbered(format!("{}_token", token(it))),
        Role::Token(it) => match grammar.name(it).as_bytes() {
            [letter @ b'a'..=b'z'] if attempt == 1 => {
                char::from(letter.to_ascii_uppercase()).to_string()
            }
            [b'a'..=b'z'] if attempt == 2 => format!("T_{}", token(it)),
            _ => numbered(format!("T_{}", token(it))),
        },
        Role::Absorbing(it) if is_plain => numbered(format!("{stem}_{}", token(it))),
        Role::Absorbing(it) => format!(
            "[{}{}]{}",
            stem.replace(['[', ']'], ""),
            grammar.name(it),
            "'".repeat(attempt - 1)
        ),
        Role::Item => numbered(format!("{stem}_item")),
        Role::Matched => numbered(format!("matched_{stem}")),
        Role::Unmatched => numbered(format!("unmatched_{stem}")),
    };
    if naming == Naming::LikeOrigin {
        return in_manner_of(base, &name);
    }
    if is_plain || stem == base && is_one_word(&name, naming == Naming::Compact) {
        return name;
    }
    let inside: String =
        name.chars().filter(|&it| it.is_alphanumeric() || "_' -".contains(it)).take(150).collect();
    let inside = inside.trim_start_matches(['\'', ' ', '-']).trim_end_matches([' ', '-']);
    // Whatever was lost here, later attempts must still differ.
    if inside == name {
        format!("<{inside}>")
    } else {
        format!("<{}>", numbered(if inside.is_empty() { "N" } else { inside }.to_owned()))
    }
}

/// `name` with the brackets of `sample`, and with what joins its words. Primes may only end a name.
fn in_manner_of(sample: &str, name: &str) -> String {
    let joiner = [" ", "-"].into_iter().find(|it| sample.contains(it)).unwrap_or("_");
    sample.replacen(stem(sample), &name.replace(['\'', '′'], "").replace('_', joiner), 1)
}

/// A token as part of an identifier: `+` is `plus`.
pub fn token_word(grammar: &Grammar, token: TerminalId) -> String {
    const SIGNS: &str = "+ plus - minus * star / slash % percent ^ caret ( open ) close [ lbracket ] rbracket { lbrace \
        } rbrace < less > greater = equals , comma ; semicolon : colon . dot ! bang ? question & and | bar";
    let name = grammar.name(token);
    let name = if name.len() > 2 { name.trim_matches(['\'', '"']) } else { name };
    let words = name.chars().filter_map(|it| match it {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => Some(it.to_ascii_lowercase().to_string()),
        _ => SIGNS
            .split_whitespace()
            .skip_while(|sign| !sign.starts_with(it))
            .nth(1)
            .map(|word| format!(" {word} ")),
    });
    let word = words.collect::<String>().split_whitespace().collect::<Vec<_>>().join("_");
    if word.starts_with(char::is_alphabetic) { word } else { format!("t{word}") }
}
