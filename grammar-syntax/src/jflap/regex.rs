//! JFLAP's regular expressions: their structure, read and written. Nothing can be escaped.

use roxmltree::Node;

use super::signs::{self, Sign};
use super::{Problem, RegexPart, Version, labels, xml};

pub(super) fn read(
    body: Node,
    version: Version,
    problems: &mut Vec<Problem>,
) -> Result<Vec<RegexPart>, Problem> {
    let element =
        xml::members(body, "exp").next().map_or_else(|| xml::required(body, "expression"), Ok)?;
    let range = xml::range(element);
    let signs = signs::read(body, element, version, problems);
    if signs.is_empty() {
        let message = "An empty expression is read as the empty word, for which JFLAP exports it. JFLAP itself converts it only if it is written `!`.";
        let fix = labels::rewrite(element, "Write `!`".to_owned(), "!");
        problems.push(Problem { fix: Some(fix), ..Problem::misleading(range, message) });
        return Ok(vec![RegexPart::EmptyWord]);
    }
    postfix(signs).map_err(|message| Problem::malformed(range, message))
}

/// Dijkstra's shunting yard.
#[derive(Default)]
struct Yard {
    parts: Vec<RegexPart>,
    /// `None` is an open parenthesis.
    waiting: Vec<Option<RegexPart>>,
}

impl Yard {
    /// Moves on the waiting operators that bind at least as tightly as `next`.
    fn release(&mut self, next: &RegexPart) {
        let is_due = |waiting: &mut Option<RegexPart>| match waiting {
            Some(operator) => *next == RegexPart::Union || *operator == RegexPart::Concat,
            None => false,
        };
        while let Some(operator) = self.waiting.pop_if(is_due) {
            self.parts.extend(operator);
        }
    }

    fn join_by(&mut self, operator: RegexPart) {
        self.release(&operator);
        self.waiting.push(Some(operator));
    }
}

fn postfix(signs: Vec<Sign>) -> Result<Vec<RegexPart>, String> {
    let mut yard = Yard::default();
    let mut follows_operand = false;
    for (place, sign) in (1..).zip(signs) {
        let continuation = match sign {
            Sign::Union => Some('+'),
            Sign::Star => Some('*'),
            Sign::Close => Some(')'),
            _ => None,
        };
        match continuation {
            Some(symbol) if !follows_operand => {
                return Err(format!(
                    "An operand is missing before the `{symbol}` at place {place}."
                ));
            }
            None if follows_operand => yard.join_by(RegexPart::Concat),
            _ => {}
        }
        follows_operand = !matches!(sign, Sign::Union | Sign::Open);
        match sign {
            Sign::Letter(name) => yard.parts.push(RegexPart::Letter(name)),
            Sign::EmptyWord => yard.parts.push(RegexPart::EmptyWord),
            Sign::EmptyLanguage => yard.parts.push(RegexPart::EmptyLanguage),
            Sign::Star => yard.parts.push(RegexPart::Star),
            Sign::Union => yard.join_by(RegexPart::Union),
            Sign::Open => yard.waiting.push(None),
            Sign::Close => {
                yard.release(&RegexPart::Union);
                if yard.waiting.pop().is_none() {
                    return Err(format!("The `)` at place {place} closes nothing."));
                }
            }
        }
    }
    yard.release(&RegexPart::Union);
    if !yard.waiting.is_empty() {
        return Err("A `(` is never closed.".to_owned());
    }
    if !follows_operand {
        return Err("An operand is missing after the last `+`, which means union.".to_owned());
    }
    Ok(yard.parts)
}

/// What is still to be written. A stack of these takes the place of recursion.
enum Unwritten<'a> {
    /// An index into the parts.
    Part(usize),
    Text(&'a str),
}

/// With no more parentheses than JFLAP needs.
pub(super) fn infix(parts: &[RegexPart]) -> String {
    let mut operands = Vec::new();
    let mut roots = Vec::new();
    for (place, part) in parts.iter().enumerate() {
        let count = match part {
            RegexPart::Letter(_) | RegexPart::EmptyWord | RegexPart::EmptyLanguage => 0,
            RegexPart::Star => 1,
            RegexPart::Union | RegexPart::Concat => 2,
        };
        operands.push(roots.split_off(roots.len() - count));
        roots.push(place);
    }
    let mut text = String::new();
    let mut pending = Vec::from_iter(roots.pop().map(Unwritten::Part));
    while let Some(next) = pending.pop() {
        let place = match next {
            Unwritten::Part(place) => place,
            Unwritten::Text(piece) => {
                text += piece;
                continue;
            }
        };
        let part = &parts[place];
        pending.extend(match part {
            RegexPart::Letter(letter) => Some(Unwritten::Text(letter)),
            RegexPart::EmptyWord => Some(Unwritten::Text("!")),
            RegexPart::EmptyLanguage => Some(Unwritten::Text("∅")),
            RegexPart::Star => Some(Unwritten::Text("*")),
            RegexPart::Union | RegexPart::Concat => None,
        });
        for (side, &operand) in operands[place].iter().enumerate().rev() {
            let is_wrapped = match parts[operand] {
                RegexPart::Union | RegexPart::EmptyWord => *part != RegexPart::Union,
                RegexPart::Concat | RegexPart::Star => *part == RegexPart::Star,
                RegexPart::Letter(_) | RegexPart::EmptyLanguage => false,
            };
            if is_wrapped {
                pending.extend([
                    Unwritten::Text(")"),
                    Unwritten::Part(operand),
                    Unwritten::Text("("),
                ]);
            } else {
                pending.push(Unwritten::Part(operand));
            }
            if side == 1 && *part == RegexPart::Union {
                pending.push(Unwritten::Text("+"));
            }
        }
    }
    text
}
