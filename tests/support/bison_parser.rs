//! The parser that Bison builds for a file, read from its report. None of our analysis is in it.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::process::Command;

const DEFAULT: &str = "$default";
/// Hidden left recursion has no end. So a free parser's stack may only be this much higher than the
/// input is long, and the generated parser's may hold this many empty rules for each token.
const SPARE_HEIGHT: usize = 12;

#[derive(Clone, Copy, PartialEq)]
enum Action {
    Go(usize),
    Reduce(usize),
    Accept,
    Error,
}

pub struct Rule {
    pub lhs: String,
    pub rhs: Vec<String>,
}

pub struct BisonParser {
    pub rules: Vec<Rule>,
    /// By symbol. The action that the parser takes comes first.
    states: Vec<HashMap<String, Vec<Action>>>,
    pub conflicts: usize,
    /// The rules that Bison reports as useless in the parser.
    pub unused_rules: usize,
}

impl BisonParser {
    /// `None` if Bison cannot read the file. It writes a report even if `%expect` fails.
    pub fn new(text: &str) -> Option<Self> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("p.y"), text).unwrap();
        let run = Command::new("bison")
            .args(["--output=p.c", "--report=state", "--report-file=report", "p.y"])
            .env("LC_ALL", "C")
            .current_dir(folder.path())
            .output()
            .unwrap();
        let report = std::fs::read_to_string(folder.path().join("report")).ok()?;
        let unused_rules =
            String::from_utf8_lossy(&run.stderr).matches("rule useless in parser").count();
        let mut parser =
            BisonParser { rules: Vec::new(), states: Vec::new(), conflicts: 0, unused_rules };
        let mut is_in_grammar = false;
        for line in report.lines().filter(|line| !line.is_empty()) {
            let words = words(line);
            if !line.starts_with(' ') {
                is_in_grammar = line == "Grammar";
                match words[..] {
                    ["State", _] => parser.states.push(HashMap::new()),
                    ["State", _, "conflicts:", ref counts @ ..] => {
                        parser.conflicts +=
                            counts.iter().flat_map(|it| it.parse::<usize>()).sum::<usize>()
                    }
                    _ => {}
                }
            } else if is_in_grammar {
                parser.add_rule(&words);
            } else if let Some((state, action)) = parser.states.last_mut().zip(action(&words)) {
                state.entry(words[0].to_owned()).or_default().push(action);
            }
        }
        Some(parser)
    }

    fn add_rule(&mut self, words: &[&str]) {
        let lhs =
            words[1].strip_suffix(':').or(self.rules.last().map(|it| &*it.lhs)).unwrap().to_owned();
        let rhs = words[2..].iter().filter(|&&it| !["%empty", "ε"].contains(&it));
        self.rules.push(Rule { lhs, rhs: rhs.map(|&it| it.to_owned()).collect() });
    }

    fn actions(&self, state: usize, token: &str) -> &[Action] {
        let state = &self.states[state];
        state.get(token).or(state.get(DEFAULT)).map_or(&[], Vec::as_slice)
    }

    /// In how many ways it accepts `word`, up to two. With `is_free` it tries every action of a
    /// conflict, and otherwise it is the generated parser.
    pub fn parses(&self, word: &[&str], is_free: bool) -> usize {
        let mut stacks = BTreeMap::from([(vec![0], 1)]);
        for &token in word.iter().chain(&["$end"]) {
            let mut shifted = BTreeMap::new();
            let mut visits = BTreeMap::new();
            let mut pending: Vec<_> =
                stacks.into_iter().flat_map(|(stack, ways)| vec![stack; ways]).collect();
            while let Some(stack) = pending.pop() {
                let visited = visits.entry(stack.clone()).or_insert(0);
                *visited += 1;
                let has_loop = || {
                    let excess = &stack[stack.len().min(word.len() + 1)..];
                    if is_free {
                        let distinct = excess.iter().collect::<BTreeSet<_>>().len();
                        excess.len() > SPARE_HEIGHT || distinct + 2 < excess.len()
                    } else {
                        excess.len() > SPARE_HEIGHT * (word.len() + 1)
                    }
                };
                if *visited > 2 || has_loop() {
                    continue;
                }
                let actions = self.actions(*stack.last().unwrap(), token);
                for action in actions.iter().take(if is_free { usize::MAX } else { 1 }) {
                    match *action {
                        Action::Go(state) => {
                            let ways = shifted.entry([&stack[..], &[state]].concat()).or_insert(0);
                            *ways = 2.min(*ways + 1);
                        }
                        Action::Reduce(rule) => {
                            let below = &stack[..stack.len() - self.rules[rule].rhs.len()];
                            if let [Action::Go(state)] =
                                self.actions(*below.last().unwrap(), &self.rules[rule].lhs)
                            {
                                pending.push([below, &[*state]].concat());
                            }
                        }
                        Action::Accept | Action::Error => break,
                    }
                }
            }
            stacks = shifted;
        }
        stacks.values().sum::<usize>().min(2)
    }

    pub fn accepts(&self, word: &[&str]) -> bool {
        self.parses(word, false) > 0
    }
}

/// Splits at blanks outside quotes.
fn words(line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut rest = line.trim_start();
    while let Some(first) = rest.chars().next() {
        let mut is_escaped = false;
        let mut closes = |it: char| {
            !std::mem::replace(&mut is_escaped, false) && {
                is_escaped = it == '\\';
                it == first
            }
        };
        let length = match first {
            '"' | '\'' => rest[1..].find(&mut closes).map_or(rest.len(), |at| at + 2),
            _ => rest.find(' ').unwrap_or(rest.len()),
        };
        words.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    words
}

fn action(words: &[&str]) -> Option<Action> {
    let number = |word: &str| word.trim_end_matches(']').parse().ok();
    Some(match words[1..] {
        ["shift," | "[shift,", "and", "go", "to", "state", state]
        | ["go", "to", "state", state] => Action::Go(number(state)?),
        ["reduce" | "[reduce", "using", "rule", rule, _] => Action::Reduce(number(rule)?),
        ["accept"] => Action::Accept,
        ["error", "(nonassociative)"] => Action::Error,
        _ => return None,
    })
}
