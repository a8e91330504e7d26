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

/// A text as tokens, as far as it could be read.
pub(super) struct Reading {
    pub word: Word,
    /// A sentence on why `word` ends before the text does.
    pub problem: Option<String>,
}

/// Its first rules are the literals: the terminals that the grammar uses and no pattern defines.
/// The patterns follow, in the order of the file.
struct BuiltLexer {
    lexer: Lexer,
    /// `None` for what is skipped.
    tokens: IndexVec<RuleId, Option<TerminalId>>,
    literal_count: usize,
}

#[salsa::tracked(no_eq)]
fn built<'db>(db: &'db dyn Database, def: GrammarDef<'db>) -> Result<BuiltLexer, GaveUp> {
    let model = def.model(db);
    let grammar = &model.grammar;
    let rules = model.lexer.iter().flat_map(|it| &it.rules);
    let by_name: FxHashMap<_, _> =
        grammar.terminals.iter_enumerated().map(|(id, it)| (&it.name, id)).collect();
    let declared: Vec<_> =
        rules.clone().map(|it| by_name.get(it.token.as_ref()?).copied()).collect();
    let symbols = grammar.productions().iter().flat_map(|it| &it.rhs);
    let mut plain: FxHashSet<_> = symbols.filter_map(|it| it.terminal()).collect();
    for token in declared.iter().flatten() {
        plain.remove(token);
    }
    let literals: Vec<_> = grammar.terminals.indices().filter(|it| plain.contains(it)).collect();
    let literal = |&token: &TerminalId| {
        let mut regex = Regex::default();
        regex.add(Node::Symbol(grammar.name(token).into()));
        regex
    };
    let patterns = literals.iter().map(literal).chain(rules.map(|it| it.pattern.clone())).collect();
    Ok(BuiltLexer {
        lexer: with_budget(db, limits::AUTOMATON, |budget| Lexer::new(&patterns, budget))?,
        tokens: literals.iter().copied().map(Some).chain(declared).collect(),
        literal_count: literals.len(),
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

pub(super) fn tokens(db: &dyn Database, def: GrammarDef, text: &str) -> Result<Reading, GaveUp> {
    let built = built(db, def).as_ref().map_err(|_| GaveUp)?;
    let (text, scan) = scan(db, &built.lexer, text)?;
    let word = scan.lexemes.iter().filter_map(|it| built.tokens[it.rule]).collect();
    Ok(Reading { word, problem: scan.stuck_at.map(|at| stuck(&text, at)) })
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
    let model = def.model(db);
    model.lexer.as_ref()?;
    let grammar = &model.grammar;
    let built = built(db, def).as_ref().ok()?;
    let text_of = |name: Option<&str>| {
        built.tokens.iter().zip(&built.lexer.uses).find_map(|(token, fate)| match fate {
            Use::Wins(text) if token.map(|it| grammar.name(it)) == name => Some(text.as_str()),
            _ => None,
        })
    };
    let texts: Vec<_> = names.iter().map(|it| text_of(Some(it))).collect::<Option<_>>()?;
    let text = legible(&texts.join(text_of(None).unwrap_or_default()));
    let Reading { word, problem } = tokens(db, def, &text).ok()?;
    let reads_back = problem.is_none() && word.iter().map(|&it| grammar.name(it)).eq(names);
    reads_back.then_some(text)
}

/// With its control characters escaped.
fn legible(text: &str) -> String {
    let spell =
        |it: char| if it.is_control() { it.escape_default().to_string() } else { it.into() };
    text.chars().map(spell).collect()
}
