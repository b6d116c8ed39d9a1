"""Refutations for cross_check.py: where genuine ones come from, and the ways to alter them."""

import copy
import json
import random
from collections.abc import Callable, Iterator
from itertools import combinations
from pathlib import Path

from lemmas import parse_lemma
from rules import Json

FORMULAS = ["cover without columns", "cover with columns", "packing without columns", "packing with columns"]


def cycle(size: int, first: int = 0) -> list[list[int]]:
    return [[first + v, first + (v + 1) % size] for v in range(size)]


def cocktail_party(pairs: int, first: int = 0) -> list[list[int]]:
    return [[first + u, first + v] for u, v in combinations(range(2 * pairs), 2) if u // 2 != v // 2]


def mycielski(colours: int) -> list[list[int]]:
    size, edges = 2, [[0, 1]]
    for _ in range(colours - 2):
        edges = [edge for u, v in edges for edge in ([u, v], [u + size, v], [u, v + size])]
        edges += [[twin, 2 * size] for twin in range(size, 2 * size)]
        size = 2 * size + 1
    return edges


def requests() -> Iterator[tuple[Json, str]]:
    """Requests and problems that the method `sat` settles by a refutation."""
    yield {"graph": {"edges": mycielski(5)}, "t": 1, "complement": True}, "cover"
    yield {"graph": {"edges": cycle(5001)}, "t": 1, "complement": True}, "cover"
    yield {"graph": {"edges": cocktail_party(4) + cocktail_party(4, 8)}, "t": 2}, "cover"
    yield {"graph": {"edges": cocktail_party(5)}, "t": 3}, "cover"
    parties = [edge for first in range(0, 32, 8) for edge in cocktail_party(4, first)]
    yield {"graph": {"edges": parties}, "t": 2, "reduce": False}, "cover"
    yield {"graph": {"edges": cycle(5) + cycle(7, 5)}, "t": 1, "default_weight": 3, "reduce": False}, "packing"
    yield {"graph": {"edges": cycle(101)}, "t": 1, "complement": True}, "packing"


def stored() -> Iterator[tuple[Json, Json]]:
    """The requests and results that the Rust tests keep."""
    for path in sorted(Path(__file__).with_name("refutations").glob("*.json")):
        case = json.loads(path.read_text(encoding="utf-8"))
        yield case, case.pop("result")


def first_part(proof: Json) -> Json:
    parts: list[Json] = [part for part in proof["parts"] if "refutation" in part]
    return parts[0]


def formula_name(result: Json) -> str:
    has_columns = first_part(result["proof"]).get("columns")
    return f"{result['problem']} {'with' if has_columns else 'without'} columns"


def lemma_text(literals: list[int], hints: list[int]) -> str:
    return " ".join(map(str, [*literals, 0, *hints]))


def change_hint(rng: random.Random, refutation: Json) -> None:
    lemmas = refutation["lemmas"]
    index = rng.randrange(len(lemmas))
    literals, hints = parse_lemma(lemmas[index])
    hints[rng.randrange(len(hints))] = rng.randint(1, max(hints) + 1)
    lemmas[index] = lemma_text(literals, hints)


def drop_lemma(rng: random.Random, refutation: Json) -> None:
    refutation["lemmas"].pop(rng.randrange(len(refutation["lemmas"])))


def add_lemma(rng: random.Random, refutation: Json) -> None:
    """It comes just before the last, where it changes no number that a hint names."""
    _, hints = parse_lemma(rng.choice(refutation["lemmas"]))
    refutation["lemmas"].insert(-1, lemma_text([rng.choice([-1, 1])], hints))


def claim_more_symmetry(rng: random.Random, refutation: Json) -> None:
    blocks = refutation.get("blocks", [])
    if len(blocks) > 1:
        index = rng.randrange(len(blocks) - 1)
        blocks[index] += blocks.pop(index + 1)
    else:
        refutation["pinned"] = refutation.get("pinned", 0) + rng.randint(1, 2)


def claim_better_theta(rng: random.Random, refutation: Json) -> None:
    step = rng.randint(1, 2)
    refutation["theta"] = max(0, refutation["theta"] + (-step if refutation.get("blocks") else step))


ALTERATIONS: dict[str, Callable[[random.Random, Json], None]] = {
    "a wrong hint": change_hint,
    "a missing clause": drop_lemma,
    "an added clause": add_lemma,
    "a false symmetry": claim_more_symmetry,
    "another theta": claim_better_theta,
}


def other_graph(rng: random.Random, request: Json, part: Json) -> Json:
    """The request with one end of an edge moved, among the vertices of a part."""
    other = copy.deepcopy(request)
    edges = other["graph"]["edges"]
    other["graph"]["vertices"] = sorted({v for edge in edges for v in edge})
    vertices = {v for row in part["rows"] for v in row}
    edge = rng.choice([edge for edge in edges if vertices.issuperset(edge)])
    edge[1] = rng.choice(sorted(vertices.difference(edge)))
    return other
