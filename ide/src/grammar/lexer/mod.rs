//! The lexer that a grammar's `%token NAME = …` and `%skip` lines define.

mod findings;
#[cfg(test)]
pub(crate) mod tests;

use std::borrow::Cow;

use automata::regex::{Lexer, Node, Regex, RuleId, Scan, Use};
use grammar_analysis::{GaveUp, TerminalId, Word};
use index_vec::IndexVec;
use model::limits;
use model::wording::code;
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Database;

use crate::db::{GrammarDef, with_budget};

pub(crate) use self::findings::{check, hover, show};

/// The literals, which are the other terminals of the grammar's rules, and then the patterns.
struct Built {
    lexer: Lexer,
    /// `None` for what is skipped.
    tokens: IndexVec<RuleId, Option<TerminalId>>,
    literals: usize,
}

#[salsa::tracked(no_eq)]
fn built<'db>(db: &'db dyn Database, def: GrammarDef<'db>) -> Result<Built, GaveUp> {
    let model = def.model(db);
    let grammar = &model.grammar;
    let rules = model.lexer.iter().flat_map(|it| &it.rules);
    let by_name: FxHashMap<_, _> =
        grammar.terminals.iter_enumerated().map(|(id, it)| (&it.name, id)).collect();
    let declared: Vec<_> =
        rules.clone().map(|it| by_name.get(it.token.as_ref()?).copied()).collect();
    let symbols = grammar.productions().iter().flat_map(|it| &it.rhs);
    let mut plain: FxHashSet<_> = symbols.filter_map(|it| it.terminal()).collect();
    declared.iter().flatten().for_each(|it| _ = plain.remove(it));
    let literals: Vec<_> = grammar.terminals.indices().filter(|it| plain.contains(it)).collect();
    let literal = |&token: &TerminalId| {
        let mut regex = Regex::default();
        regex.add(Node::Symbol(grammar.name(token).into()));
        regex
    };
    let patterns = literals.iter().map(literal).chain(rules.map(|it| it.pattern.clone())).collect();
    Ok(Built {
        lexer: with_budget(db, limits::AUTOMATON, |budget| Lexer::new(&patterns, budget))?,
        tokens: literals.iter().copied().map(Some).chain(declared).collect(),
        literals: literals.len(),
    })
}

/// A word is one line, so where no token takes a backslash, `\n`, `\r` and `\t` are read as the
/// characters that they name. This returns the text that was scanned.
fn scan<'a>(
    db: &dyn Database,
    lexer: &Lexer,
    text: &'a str,
) -> Result<(Cow<'a, str>, Scan), GaveUp> {
    let run = |text: &str| with_budget(db, limits::parse(text.len()), |it| lexer.scan(text, it));
    let verbatim = run(text)?;
    if verbatim.stuck_at.is_none_or(|at| !text[at..].starts_with('\\')) {
        return Ok((text.into(), verbatim));
    }
    let unescaped = text.replace("\\n", "\n").replace("\\r", "\r").replace("\\t", "\t");
    run(&unescaped).map(|scan| (unescaped.into(), scan))
}

/// The tokens of `text`, and a sentence on why they end early if they do.
pub(super) fn tokens(
    db: &dyn Database,
    def: GrammarDef,
    text: &str,
) -> Result<(Word, Option<String>), GaveUp> {
    let built = built(db, def).as_ref().map_err(|_| GaveUp)?;
    let (text, scan) = scan(db, &built.lexer, text)?;
    let word = scan.lexemes.iter().filter_map(|it| built.tokens[it.rule]).collect();
    Ok((word, scan.stuck_at.map(|at| stuck(&text, at))))
}

fn stuck(text: &str, at: usize) -> String {
    const SHOWN: usize = 12;
    let place = text[..at].chars().count() + 1;
    let rest = &text[at..];
    if rest.starts_with(char::is_whitespace) {
        return format!(
            "No token matches the blank at character {place}. A line such as `%skip = [ \\t\\n]+` skips blanks."
        );
    }
    let piece: String = rest.chars().take_while(|it| !it.is_whitespace()).take(SHOWN).collect();
    format!("No token matches at character {place}, {}.", code(&legible(&piece)))
}

/// A text that the lexer splits into the tokens with these names, if one is easy to find.
pub(super) fn sample(db: &dyn Database, def: GrammarDef, names: &[String]) -> Option<String> {
    let grammar = def.model(db).lexer.as_ref().map(|_| &def.model(db).grammar)?;
    let built = built(db, def).as_ref().ok()?;
    let text_of = |name: Option<&str>| {
        built.tokens.iter().zip(&built.lexer.uses).find_map(|(token, fate)| match fate {
            Use::Wins(text) if token.map(|it| grammar.name(it)) == name => Some(text.as_str()),
            _ => None,
        })
    };
    let texts: Vec<_> = names.iter().map(|it| text_of(Some(it))).collect::<Option<_>>()?;
    let text = legible(&texts.join(text_of(None).unwrap_or_default()));
    let is_faithful = |word: Word| word.iter().map(|&it| grammar.name(it)).eq(names);
    matches!(tokens(db, def, &text), Ok((word, None)) if is_faithful(word.clone())).then_some(text)
}

/// With its control characters escaped.
fn legible(text: &str) -> String {
    let spell =
        |it: char| if it.is_control() { it.escape_default().to_string() } else { it.into() };
    text.chars().map(spell).collect()
}
