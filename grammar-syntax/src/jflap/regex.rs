//! JFLAP's regular expressions: `+` is union, `!` is the empty word, and nothing can be escaped.

use roxmltree::Node;

use super::labels::{self, Alphabet};
use super::{Problem, RegexPart, Version, xml};

pub(super) const OPERATORS: [char; 5] = ['+', '*', '(', ')', '!'];

pub(super) fn read(
    body: Node,
    version: Version,
    problems: &mut Vec<Problem>,
) -> Result<Vec<RegexPart>, Problem> {
    let element =
        xml::members(body, "exp").next().map_or_else(|| xml::required(body, "expression"), Ok)?;
    let symbols = Alphabet::new(body, version, &["input_alph"]).split(&xml::text(element));
    let (range, has) = (xml::range(element), |sign: &str| symbols.iter().any(|it| it == sign));
    let text = symbols.concat();
    if has("|") {
        let message = "JFLAP reads `|` as a letter. Its sign for union is `+`.";
        let fix =
            Some(labels::rewrite(element, "Write `+` for `|`".to_owned(), &text.replace('|', "+")));
        problems.push(Problem { fix, ..Problem::misleading(range, message) });
    }
    if has("[") && has("-") && has("]") {
        problems.push(Problem::misleading(
            range,
            "JFLAP has no classes: it reads `[`, `-` and `]` as letters.",
        ));
    }
    if let Some(sign) = labels::EMPTY_WORD_SIGNS.into_iter().find(|it| has(&it.to_string())) {
        let message = format!(
            "JFLAP reads a typed `{sign}` as a letter. Its sign for the empty word is `!`."
        );
        let fix = Some(labels::rewrite(
            element,
            format!("Write `!` for `{sign}`"),
            &text.replace(sign, "!"),
        ));
        problems.push(Problem { fix, ..Problem::misleading(range, message) });
    } else {
        problems.extend(labels::stray_symbol(element, &symbols));
    }
    let joins_empty_word = |pair: &[String]| match [&*pair[0], &*pair[1]] {
        ["!", next] => ![")", "+", "*"].contains(&next),
        [previous, next] => next == "!" && !["(", "+"].contains(&previous),
    };
    if symbols.windows(2).any(joins_empty_word) {
        problems.push(Problem::misleading(
            range,
            "JFLAP refuses `!`, the empty word, in a concatenation.",
        ));
    }
    postfix(symbols).map_err(|message| Problem::malformed(range, message))
}

/// Dijkstra's shunting yard. `None` among the waiting operators is an open parenthesis.
fn postfix(symbols: Vec<String>) -> Result<Vec<RegexPart>, String> {
    let (mut parts, mut waiting) = (Vec::new(), Vec::<Option<RegexPart>>::new());
    let release = |parts: &mut Vec<_>, waiting: &mut Vec<Option<_>>, only_concat: bool| {
        let is_due = |it: &mut Option<_>| {
            it.as_ref().is_some_and(|it| !only_concat || *it == RegexPart::Concat)
        };
        parts.extend(std::iter::from_fn(|| waiting.pop_if(is_due).flatten()));
    };
    let mut follows_operand = false;
    for (place, symbol) in (1..).zip(symbols) {
        let continues = ["+", "*", ")"].contains(&&*symbol);
        if continues && !follows_operand {
            return Err(format!("An operand is missing before the `{symbol}` at place {place}."));
        }
        if !continues && follows_operand {
            release(&mut parts, &mut waiting, true);
            waiting.push(Some(RegexPart::Concat));
        }
        follows_operand = !["+", "("].contains(&&*symbol);
        match &*symbol {
            "*" => parts.push(RegexPart::Star),
            "!" => parts.push(RegexPart::EmptyWord),
            "(" => waiting.push(None),
            "+" => {
                release(&mut parts, &mut waiting, false);
                waiting.push(Some(RegexPart::Union));
            }
            ")" => {
                release(&mut parts, &mut waiting, false);
                waiting.pop().ok_or_else(|| format!("The `)` at place {place} closes nothing."))?;
            }
            _ => parts.push(RegexPart::Letter(symbol)),
        }
    }
    release(&mut parts, &mut waiting, false);
    match (parts.is_empty(), follows_operand, waiting.is_empty()) {
        (_, _, false) => Err("A `(` is never closed.".to_owned()),
        (true, ..) => Err("The expression is empty. The empty word is `!`.".to_owned()),
        (_, false, _) => {
            Err("An operand is missing after the last `+`, which means union.".to_owned())
        }
        _ => Ok(parts),
    }
}

/// With no more parentheses than JFLAP needs.
pub(super) fn infix(parts: &[RegexPart]) -> String {
    let (mut operands, mut roots) = (Vec::new(), Vec::new());
    for (place, part) in parts.iter().enumerate() {
        let count = match part {
            RegexPart::Letter(_) | RegexPart::EmptyWord => 0,
            RegexPart::Star => 1,
            RegexPart::Union | RegexPart::Concat => 2,
        };
        operands.push(roots.split_off(roots.len() - count));
        roots.push(place);
    }
    // `Err` is text that is due.
    let (mut text, mut pending) = (String::new(), Vec::from_iter(roots.pop().map(Ok)));
    while let Some(next) = pending.pop() {
        let place = match next {
            Ok(place) => place,
            Err(due) => {
                text += due;
                continue;
            }
        };
        let part = &parts[place];
        pending.extend(match part {
            RegexPart::Letter(letter) => Some(Err(letter.as_str())),
            RegexPart::EmptyWord => Some(Err("!")),
            RegexPart::Star => Some(Err("*")),
            RegexPart::Union | RegexPart::Concat => None,
        });
        for (side, &operand) in operands[place].iter().enumerate().rev() {
            let is_wrapped = match parts[operand] {
                RegexPart::Union | RegexPart::EmptyWord => *part != RegexPart::Union,
                RegexPart::Concat | RegexPart::Star => *part == RegexPart::Star,
                RegexPart::Letter(_) => false,
            };
            pending.extend(if is_wrapped {
                vec![Err(")"), Ok(operand), Err("(")]
            } else {
                vec![Ok(operand)]
            });
            pending.extend((side == 1 && *part == RegexPart::Union).then_some(Err("+")));
        }
    }
    text
}
