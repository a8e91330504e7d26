"""What pyformlang says of pushdown automata, and of grammars intersected with finite automata."""

import json
import sys

from pyformlang.cfg import CFG, Production, Terminal, Variable
from pyformlang.finite_automaton import EpsilonNFA
from pyformlang.pda import PDA

EPSILON = "epsilon"
FLOOR = "floor"
STACK_SYMBOLS = ["s0", "s1", FLOOR]


def accepted(grammar, words):
    # `contains` asks the grammar itself about the empty word, which its normal form drops.
    return sorted(word for word in words if grammar.contains(list(word)))


def machine_grammar(machine):
    """A move of pyformlang pops exactly one symbol, so the stack gets a floor, and a move that
    pops several gets states between them."""
    pda = PDA(start_state="begin", start_stack_symbol=FLOOR)
    named = lambda symbols: [f"s{symbol}" for symbol in symbols]
    states = {f"q{state}" for state in machine["starts"]}
    for start in machine["starts"]:
        pda.add_transition("begin", EPSILON, FLOOR, f"q{start}", named(machine["stack"]) + [FLOOR])
    for number, (source, letter, pop, target, push) in enumerate(machine["moves"]):
        source, target, letter = f"q{source}", f"q{target}", letter or EPSILON
        states.add(target)
        for symbol in named(pop[:-1]):
            between = f"{source}_{number}"
            pda.add_transition(source, letter, symbol, between, [])
            source, letter = between, EPSILON
        for top in named(pop[-1:]) or STACK_SYMBOLS:
            kept = [] if pop else [top]
            # pyformlang's grammar is exponential in the length of what is pushed.
            pushed, here, popped, read = named(push) + kept, source, top, letter
            while len(pushed) > 2:
                between = f"m{number}_{len(pushed)}"
                pda.add_transition(here, read, popped, between, pushed[-2:])
                pushed.pop()
                here, popped, read = between, pushed[-1], EPSILON
            pda.add_transition(here, read, popped, target, pushed)
    if machine["finals"] is None:
        for state in states:
            pda.add_transition(state, EPSILON, FLOOR, state, [])
        return pda.to_cfg()
    for state in machine["finals"]:
        pda.add_final_state(f"q{state}")
    return pda.to_empty_stack().to_cfg()


def product(case):
    symbol = lambda name: Variable(name) if name.isupper() else Terminal(name)
    rules = [line.split(" ->") for line in case["grammar"].splitlines()]
    productions = {Production(Variable(lhs), [*map(symbol, rhs.split())]) for lhs, rhs in rules}
    automaton = EpsilonNFA()
    for source, letter, target in case["moves"]:
        automaton.add_transition(source, letter or EPSILON, target)
    for state in case["starts"]:
        automaton.add_start_state(state)
    for state in case["finals"]:
        automaton.add_final_state(state)
    grammar = CFG(start_symbol=Variable("S"), productions=productions)
    return grammar.intersection(automaton.to_deterministic())


cases = json.load(sys.stdin)
words = cases["words"]
machines = [accepted(machine_grammar(machine), words) for machine in cases["machines"]]
products = [[accepted(it, words), it.is_empty()] for it in map(product, cases["products"])]
json.dump({"machines": machines, "products": products}, sys.stdout)
