//! Templates for definitions, and the places where one can stand.

use grammar_syntax::{Node, TextRange};

use crate::kinds;
use crate::snippet::{Snippet, Starter, can_start_definition, has_room};

const EPSILON: Snippet = Snippet { label: "epsilon", description: "The empty word", body: "ε" };

const GRAMMAR: Snippet = Snippet {
    label: "grammar",
    description: "A named grammar",
    body: "grammar ${1:G} {\n  ${2:S} -> $0\n}",
};

const IMPORT: Snippet = Snippet {
    label: "import",
    description: "Tests for a parser",
    body: "import \"${1:parser.y}\" as ${2:P}\nassert $2 accepts \"$0\"",
};

pub(super) const STARTERS: &[Starter] = &[
    Starter { noun: "a grammar", text: "S -> a S b | ε\n" },
    Starter {
        noun: "a finite automaton",
        text: "nfa M {\n  start q0\n  final q1\n  q0 a -> q1\n  q1 b -> q0\n}\n",
    },
    Starter { noun: "a regex", text: "regex R = (a|b)*ab\n" },
    Starter {
        noun: "a pushdown automaton",
        text: "pda P {\n  start q0\n  final q2\n  bottom Z\n  q0 a ε -> q0 A\n  q0 b A -> q1\n  \
            q1 b A -> q1\n  q1 ε Z -> q2\n}\n",
    },
];

pub(crate) fn at(text: &str, root: Node, typed: TextRange) -> Vec<Snippet> {
    if has_room(text, typed) && can_start_definition(text, root, typed) {
        let machines = kinds::forms().map(|form| form.snippet);
        return [GRAMMAR].into_iter().chain(machines).chain([IMPORT]).collect();
    }
    // A lone `e` is more likely a symbol.
    let spells_epsilon = text[typed].len() > 1 && EPSILON.label.starts_with(&text[typed]);
    if spells_epsilon { vec![EPSILON] } else { Vec::new() }
}
