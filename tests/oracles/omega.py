"""Answers yes-or-no questions on ω-automata with Spot. A question is a name and its arguments."""

import json
import sys

import spot


def read(automaton):
    """Takes HOA text, or the parts of an automaton."""
    if isinstance(automaton, str):
        return spot.automaton(automaton + "\n")
    names = automaton["propositions"]
    # Spot can lose the edges of one of several start states, so it is given a single new one.
    start = automaton["states"]
    lines = ["HOA: v1", f"States: {start + 1}", f"Acceptance: {automaton['acceptance']}"]
    lines += [f"AP: {len(names)} " + " ".join(map(json.dumps, names))]
    lines += [f"Start: {start}", "--BODY--"]
    leaving = [[] for _ in range(automaton["states"])]
    for source, cubes, target, marks in automaton["edges"]:
        terms = ["&".join(("" if holds else "!") + str(bit) for bit, holds in cube) for cube in cubes]
        label = "|".join(term or "t" for term in terms) or "f"
        leaving[source].append(f"[{label}] {target} {{{' '.join(map(str, marks))}}}")
    leaving.append([edge for old in automaton["starts"] for edge in leaving[old]])
    for state, edges in enumerate(leaving):
        lines += [f"State: {state}"] + edges
    return read("\n".join(lines + ["--END--"]))


def complement(automaton):
    """`spot.complement` takes some automata for very weak that are not, and then raises."""
    return spot.dualize(spot.postprocess(automaton, "generic", "deterministic", "low"))


def included(left, right):
    return not left.intersects(complement(right))


def same(left, right):
    return included(left, right) and included(right, left)


ANSWERS = {
    "is_empty": lambda only: only.is_empty(),
    "is_universal": lambda only: complement(only).is_empty(),
    "is_included": included,
    "are_equivalent": same,
    "is_complement": lambda result, only: same(result, complement(only)),
    "is_union": lambda result, left, right: same(result, spot.product_or(left, right)),
    "is_intersection": lambda result, left, right: same(result, spot.product(left, right)),
}


def answer(question, *arguments):
    if question == "accepts":
        automaton, word = arguments
        return read(automaton).intersects(spot.parse_word(word).as_automaton())
    return ANSWERS[question](*map(read, arguments))


json.dump([answer(*question) for question in json.load(sys.stdin)], sys.stdout)
