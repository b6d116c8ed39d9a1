"""Writes the requests that every client sends, with what their results must hold, as JSON on standard output."""

import json
from itertools import combinations

# Labels that a client could lose or retype.
LABELS = [0, "", "7", -1, "New York", 'é"', 2**40, "null", "a-b", 9, "1.0"]


def at_t_3(count, edges):
    """Two more vertices, joined to all, turn covering a graph's vertices into covering the triangles that hold both."""
    labels = LABELS[:count]
    pairs = [[labels[u], labels[v]] for u, v in edges] + [[apex, label] for apex in "xy" for label in labels]
    return {
        "graph": {"vertices": [*labels, "x", "y", "alone"], "edges": [*pairs, ["x", "y"]]},
        "t": 3,
        "default_weight": 0,
        "weights": [{"clique": ["x", "y", label], "weight": 1} for label in labels],
    }


CYCLE = [(v, (v + 1) % 5) for v in range(5)]
GROTZSCH = CYCLE + [edge for u, v in CYCLE for edge in [(u, v + 5), (v, u + 5), (u + 5, 10)]]
NOT_GROTZSCH = [(u, v) for u, v in combinations(range(11), 2) if (u, v) not in GROTZSCH and (v, u) not in GROTZSCH]
TWO_TRIANGLES = {"graph": {"edges": [["a", "b"], ["b", 7], ["a", 7], [7, "d"], ["b", "d"]]}, "t": 3}
ONE_VERTEX = {"graph": {"vertices": ["a"], "edges": []}, "t": 1, "weights": [{"clique": ["a"], "weight": 3}]}
AT_T_1 = {"graph": {"edges": [[u, v] for u, v in NOT_GROTZSCH]}, "t": 1}

CASES = [
    {"problem": "cover", "request": TWO_TRIANGLES, "value": 2, "holds": "ordering"},
    {"problem": "cover", "request": at_t_3(5, CYCLE), "value": 3, "holds": "fractional_packing"},
    {"problem": "cover", "request": at_t_3(11, NOT_GROTZSCH), "value": 4, "holds": "proof"},
    {"problem": "packing", "request": at_t_3(5, CYCLE), "value": 2, "holds": "proof"},
    {"problem": "cover", "request": ONE_VERTEX, "value": 3, "holds": "ordering"},
    {"problem": "cover", "request": AT_T_1, "value": 4, "holds": "proof"},
]

print(json.dumps(CASES))
