"""Small graphs, and slow answers to compare with."""

import functools
import itertools
import time

import ktcover
import networkx as nx

PAW = [("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")]
PAW_CLIQUES = {frozenset("abc"), frozenset("cd")}


def hard():
    """A graph whose cover no solve finishes within a test."""
    return nx.gnp_random_graph(120, 0.5, seed=1)


def sets(cliques):
    return set(map(frozenset, cliques))


def edges_read(graph, **options):
    """The edges that ktcover takes a graph to have."""
    cliques = ktcover.cover(graph, **options).cliques
    return sets(pair for clique in cliques for pair in itertools.combinations(clique, 2))


def t_cliques(graph, t):
    return [frozenset(clique) for clique in nx.enumerate_all_cliques(graph) if len(clique) == t]


def least_cover(graph, weights):
    """`weights` has every t-clique."""
    rows, columns = list(weights), list(map(frozenset, nx.find_cliques(graph)))

    @functools.cache
    def least(needs):
        row = next((row for row, need in zip(rows, needs) if need), None)
        if row is None:
            return 0
        after = (tuple(max(0, n - (r <= column)) for r, n in zip(rows, needs)) for column in columns if row <= column)
        return 1 + min(map(least, after))

    return least(tuple(weights.values()))


def heaviest_packing(graph, weights):
    columns, apart = list(map(frozenset, nx.find_cliques(graph))), nx.Graph()
    apart.add_nodes_from((row, {"weight": weight}) for row, weight in weights.items())
    apart.add_edges_from((a, b) for a, b in itertools.combinations(weights, 2) if not any(a | b <= c for c in columns))
    return nx.max_weight_clique(apart)[1]


def eventually(condition):
    """Waits for a condition, for half as long as a solve that is left alone runs."""
    deadline = time.monotonic() + 30
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found
