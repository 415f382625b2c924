"""Certificates of kind `enclosure`, with the letters of docs/format-enclosure.md."""

from collections.abc import Hashable
from fractions import Fraction
from typing import NamedTuple

import group
from graphs import Graph, Move, tiling, tree
from words import Claim, Rejected, Words, ceil_div, repeat, require

LARGEST = 2**63 - 1
MAX_SWEEPS = 10**5
Triple = tuple[int, int, Hashable]
# A gain, and the triple that it leads to.
Link = tuple[int, Triple]


class State(NamedTuple):
    base: int
    F: int
    R: int
    H: int
    children: list[int]
    C: list[int]


def read_graph(words: Words) -> Graph | str:
    """Returns only the name of a tiling that is not hyperbolic."""
    sort = words.after("graph").word("tiling|surface|tree|group")
    if sort == "group":
        return group.read(words)
    if sort == "tree":
        return tree(words.within(2, 1000, "graph"))
    if sort == "surface":
        genus = words.within(2, 250, "graph")
        return tiling(4 * genus, 4 * genus)._replace(name=f"the surface group of genus {genus}")
    p, q = repeat(2, lambda: words.within(3, 1000, "graph"))
    return tiling(p, q) if (p - 2) * (q - 2) > 4 else f"the tiling by {p}-gons, {q} at each vertex"


def read_states(words: Words, graph: Graph) -> list[State]:
    n = words.after("states").within(1, 2**28, "limit")
    states = []
    for _ in range(n):
        base = words.within(0, len(graph.children) - 1, "refinement")
        F, R = repeat(2, lambda: words.within(1, LARGEST, "weights"))
        H = words.within(-LARGEST, LARGEST, "weights")
        children = repeat(len(graph.children[base]), lambda: words.within(0, n - 1, "refinement"))
        C = repeat(graph.slots, lambda: words.within(0, LARGEST, "weights"))
        states.append(State(base, F, R, H, children, C))
    require(states[0].base == 0, "refinement")
    require(all([states[t].base for t in s.children] == graph.children[s.base] for s in states), "refinement")
    return states


def settle(graph: Graph, steps: dict[Triple, list[Link]], U: int) -> dict[Triple, int]:
    V = dict.fromkeys(steps, 0)
    for _ in range(MAX_SWEEPS):
        before = dict(V)
        for triple, links in reversed(steps.items()):
            V[triple] = (U if triple[2] in graph.joined else 0) + sum(gain * V[to] // U for gain, to in links)
            require(V[triple] <= LARGEST, "limit")
        if before == V:
            return V
    raise Rejected("limit")


def check_weights(words: Words, graph: Graph, lower: Fraction, upper: Fraction) -> None:
    U = words.after("unit").within(1, LARGEST, "weights")
    T = words.after("scale").within(0, LARGEST, "weights")
    states = read_states(words, graph)
    G = [T * state.F // U for state in states]

    def follow(s: int, t: int, move: Move) -> Link:
        i, j, pair = move
        left = s if i is None else states[s].children[i]
        right = t if j is None else states[t].children[j]
        return (U if i is None else G[left]) * (U if j is None else G[right]) // U, (left, right, pair)

    forks = [[follow(s, s, move) for move in graph.forks[state.base]] for s, state in enumerate(states)]
    steps: dict[Triple, list[Link]] = {}
    pending = [triple for links in forks for _, triple in links]
    while pending:
        s, t, pair = triple = pending.pop()
        if triple not in steps:
            steps[triple] = [follow(s, t, move) for move in graph.steps[pair]]
            pending += [to for _, to in steps[triple]]

    for s, t, pair in steps:
        if pair in graph.joined:
            left_slot, right_slot = graph.joined[pair]
            require(states[s].C[left_slot] * states[t].C[right_slot] >= U * U, "cross-product")

    root_recurs = any(0 in state.children for state in states)
    for s, state in enumerate(states):
        parent = ceil_div(U * U, state.F) if s > 0 or root_recurs else 0
        total = parent + sum(states[t].F for t in state.children) + sum(state.C)
        require(upper >= 1 or total <= upper * graph.degree * U, "upper-bound")

    for state in states:
        total = sum(ceil_div(ceil_div(G[t] ** 2, U) * states[t].R, U) for t in state.children)
        require(total < state.R, "summable")
    require(states[0].H >= 0, "root")
    V = settle(graph, steps, U)
    for state, links in zip(states, forks, strict=True):
        E = 2 * sum(G[t] for t in state.children) + 2 * sum(gain * V[to] // U for gain, to in links)
        onward = sum(G[t] * (G[t] * states[t].H // U) // U for t in state.children)
        require(E + onward - state.H >= lower * graph.degree * U, "lower-bound")


def check_ranks(words: Words, graph: Graph) -> None:
    ranks = repeat(len(graph.children), words.integer)
    for rank, children in zip(ranks, graph.children, strict=True):
        require([ranks[t] for t in children if ranks[t] >= rank] in ([], [rank]), "ranks")


def check(words: Words, claim: Claim) -> str:
    lower, upper = claim
    if upper is None:
        raise Rejected("syntax")
    graph = read_graph(words)
    witness = words.after("witness").word("weights|curvature|ranks")
    require((witness == "curvature") == isinstance(graph, str), "curvature")
    require(witness == "weights" or lower <= 1 <= upper, "amenable")
    if isinstance(graph, str):
        return graph
    if witness == "weights":
        check_weights(words, graph, lower, upper)
    else:
        check_ranks(words, graph)
    return graph.name
