"""Answers questions on finite automata over a and b with automata-lib, or times it."""

import json
import sys
import time

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

LETTERS = {"a", "b"}


def decode(automaton):
    """automata-lib allows one start state, so a new one leads to the given ones."""
    start = automaton["states"]
    transitions = {state: {} for state in range(start + 1)}
    moves = automaton["transitions"] + [[start, "", it] for it in automaton["starts"]]
    for source, letter, target in moves:
        transitions[source].setdefault(letter, set()).add(target)
    return NFA(
        states=set(transitions),
        input_symbols=LETTERS,
        transitions=transitions,
        initial_state=start,
        final_states=set(automaton["finals"]),
    )


def dfa(nfa):
    return DFA.from_nfa(nfa).to_complete()


def from_regex(text):
    if text == "∅":
        return DFA.empty_language(LETTERS)
    return dfa(NFA.from_regex(text.replace("ε", "()").replace(" ", ""), input_symbols=LETTERS))


def first_word(language):
    return None if language.isempty() else min(language.words_of_length(language.minimum_word_length()))


def longest(language):
    if language.isempty():
        return "empty"
    return language.maximum_word_length() if language.isfinite() else "infinite"


def answer(case):
    left_nfa, right_nfa = decode(case["left"]), decode(case["right"])
    left, right = dfa(left_nfa), dfa(right_nfa)
    expected = {
        "union": left | right,
        "intersect": left & right,
        "difference": left - right,
        "concat": dfa(left_nfa.concatenate(right_nfa)),
        "complement": ~left,
        "star": dfa(left_nfa.kleene_star()),
        "reverse": dfa(left_nfa.reverse()),
        "minimize": left,
        "regex": left,
    }
    results = {name: dfa(decode(result)) for name, result in case["results"].items()}
    results["regex"] = from_regex(case["regex"])
    return {
        "wrong": [name for name in expected if first_word(expected[name] ^ results[name]) is not None],
        "states": len(left.minify().to_partial().states),
        "accepted": first_word(left),
        "rejected": first_word(~left),
        "outside": first_word(left - right),
        "differing": first_word(left ^ right),
        "longest": longest(left),
    }


def measure(place):
    """The same automaton as the benchmark's: the letter at that place from the end is a."""
    transitions = {state: {letter: {state + 1} for letter in LETTERS} for state in range(1, place)}
    transitions |= {0: {"a": {0, 1}, "b": {0}}, place: {}}
    nfa = NFA(
        states=set(transitions),
        input_symbols=LETTERS,
        transitions=transitions,
        initial_state=0,
        final_states={place},
    )
    began = time.perf_counter()
    minimal = DFA.from_nfa(nfa, minify=True)
    return {"seconds": time.perf_counter() - began, "states": len(minimal.states)}


request = json.load(sys.stdin)
json.dump(measure(request["time"]) if "time" in request else [answer(it) for it in request["cases"]], sys.stdout)
