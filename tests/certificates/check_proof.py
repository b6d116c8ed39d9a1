#!/usr/bin/env python3
"""Checks the `proof` of a result as docs/certificates.md describes it, sharing no code with ktcover.

usage: check_proof.py REQUEST.json RESULT.json
REQUEST.json is the body of POST /cover: `graph`, and perhaps `weights`, `default_weight` and `complement`.
Prints the bound that the proof proves, or exits 1 with the rule that it breaks.
"""

import json
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations
from pathlib import Path
from typing import Any

Clique = frozenset[str]
Constraint = tuple[dict[int, int], int]
Json = dict[str, Any]


class Invalid(Exception):
    """The proof breaks a rule."""


def require(holds: object, rule: str) -> None:
    if not holds:
        raise Invalid(rule)


def round_up(numerator: int, denominator: int) -> int:
    return -(-numerator // denominator)


def parse_step(step: str) -> tuple[str, int, list[tuple[int, int]]]:
    """The kind, the first number, and the terms; a branch's variables are terms with multiplier 1."""
    require(re.fullmatch(r"(cut|leaf) [0-9]+( [0-9]+(\*[0-9]+)?)*|branch( [0-9]+)+", step), f"unreadable: {step}")
    kind, first, *words = step.split(" ")
    require(kind == "branch" or int(first) > 0, "a denominator is 0")
    terms = [word.partition("*") for word in words]
    return kind, int(first), [(int(index), int(multiplier or 1)) for index, _, multiplier in terms]


def tree_bound(steps: list[str], costs: list[int], constraints: list[Constraint]) -> int:
    cases, bounds = [constraints], []
    for kind, number, terms in map(parse_step, steps):
        require(cases, "a step comes after the last leaf")
        known = cases.pop()
        if kind == "branch":
            total = Counter(variable for variable, _ in terms)
            require(all(variable < len(costs) for variable in total), "no such variable")
            cases.append([*known, (total, number + 1)])
            cases.append([*known, ({j: -a for j, a in total.items()}, -number)])
            continue
        left: Counter[int] = Counter()
        right = 0
        for index, multiplier in terms:
            require(index < len(known), "no such constraint")
            left.update({j: a * multiplier for j, a in known[index][0].items()})
            right += known[index][1] * multiplier
        if kind == "cut":
            cases.append([*known, ({j: round_up(a, number) for j, a in left.items()}, round_up(right, number))])
        else:
            require(all(left[j] <= number * cost for j, cost in enumerate(costs)), "a leaf exceeds a cost")
            bounds.append(round_up(right, number))
    require(not cases, "the tree is cut short")
    return min(bounds)


class Problem:
    def __init__(self, request: Json, t: int) -> None:
        self.t = t
        self.near: dict[str, set[str]] = {str(v): set() for v in request["graph"].get("vertices", [])}
        for u, v in request["graph"]["edges"]:
            self.near.setdefault(str(u), set()).update({str(v)} - {str(u)})
            self.near.setdefault(str(v), set()).update({str(u)} - {str(v)})
        if request.get("complement"):
            self.near = {v: self.near.keys() - near - {v} for v, near in self.near.items()}
        self.default_weight: int = request.get("default_weight", 1)
        self.weights = {frozenset(map(str, item["clique"])): item["weight"] for item in request.get("weights", [])}
        self.maximal = list(self.maximal_cliques())

    def maximal_cliques(self) -> Iterator[Clique]:
        stack: list[tuple[list[str], set[str], set[str]]] = []
        done: set[str] = set()
        for v in sorted(self.near, key=lambda v: len(self.near[v])):
            stack.append(([v], self.near[v] - done, self.near[v] & done))
            done.add(v)
        while stack:
            chosen, candidates, excluded = stack.pop()
            if not candidates and not excluded:
                yield frozenset(chosen)
            elif candidates:
                pivot = max(candidates | excluded, key=lambda v: len(candidates & self.near[v]))
                for v in candidates - self.near[pivot]:
                    stack.append(([*chosen, v], candidates & self.near[v], excluded & self.near[v]))
                    candidates.remove(v)
                    excluded.add(v)

    def weight(self, clique: Clique) -> int:
        return self.weights.get(clique, self.default_weight)

    def cliques(self, lists: Iterable[list[Any]], size: int | None = None) -> list[Clique]:
        found = []
        for labels in lists:
            clique = frozenset(map(str, labels))
            require(len(clique) == len(labels) and size in (None, len(clique)), f"wrong size: {labels}")
            require(all(v in self.near and clique - {v} <= self.near[v] for v in clique), f"no clique: {labels}")
            found.append(clique)
        return found


class Index:
    """Finds the cliques of a list that contain a t-clique."""

    def __init__(self, cliques: list[Clique]) -> None:
        self.holding: dict[str, set[int]] = defaultdict(set)
        for number, clique in enumerate(cliques):
            for v in clique:
                self.holding[v].add(number)

    def around(self, clique: Clique) -> set[int]:
        return set.intersection(*sorted((self.holding[v] for v in clique), key=len))


class Part:
    def __init__(self, problem: Problem, part: Json) -> None:
        self.rows = problem.cliques(part["rows"], problem.t)
        self.columns = problem.cliques(part.get("columns", []))
        self.tree: list[str] = part["tree"]
        index = Index(self.columns)
        self.holders = {row: index.around(row) for row in self.rows}


def fractional_bound(part: Part, loads: list[set[Clique]], demand: dict[Clique, int]) -> int:
    """`loads` has the part's rows in each maximal clique."""
    require(len(part.tree) == 1 and part.tree[0].startswith("leaf"), "a part without columns needs a single leaf")
    _, denominator, terms = parse_step(part.tree[0])
    share: Counter[Clique] = Counter()
    for index, multiplier in terms:
        require(index < len(part.rows), "no such row")
        share[part.rows[index]] += multiplier
    group = {row: [row] for row in part.rows}
    for rows in loads:
        require(sum(share[row] for row in rows) <= denominator, "a clique is overloaded")
        largest = max((group[row] for row in rows), key=len)
        for row in rows:
            if group[row] is not largest:
                largest += group[row]
                group.update(dict.fromkeys(group[row], largest))
    groups = (members for row, members in group.items() if members[0] == row)
    return sum(round_up(sum(demand[row] * share[row] for row in members), denominator) for members in groups)


def lower_bound(problem: Problem, peeled: list[Clique], parts: list[Part]) -> int:
    owner = {row: part for part in parts for row in part.rows}
    demand = {row: problem.weight(row) for row in [*peeled, *owner]}
    index = Index(problem.maximal)
    inside: dict[int, set[Clique]] = defaultdict(set)
    for row in demand:
        for clique in index.around(row):
            inside[clique].add(row)
    bound = 0
    for row in peeled:
        counted = demand[row]
        bound += counted
        for other in set().union(*(inside[clique] for clique in index.around(row))):
            demand[other] = max(0, demand[other] - counted)
    loads: dict[Part, list[set[Clique]]] = defaultdict(list)
    for rows in filter(None, ({row for row in rows if row in owner} for rows in inside.values())):
        part, *others = {owner[row] for row in rows}
        require(not others, "rows of two parts share a clique")
        loads[part].append(rows)
    for part in parts:
        if not part.columns:
            bound += fractional_bound(part, loads[part], demand)
            continue
        for rows in loads[part]:
            require(set.intersection(*(part.holders[row] for row in rows)), "no column holds a clique's rows")
        constraints = [(dict.fromkeys(part.holders[row], 1), demand[row]) for row in part.rows]
        bound += max(0, tree_bound(part.tree, [1] * len(part.columns), constraints))
    return bound


def upper_bound(problem: Problem, taken: list[Json], parts: list[Part]) -> int:
    times = [item["multiplicity"] for item in taken]
    require(all(type(n) is int and n > 0 for n in times), "a multiplicity is no positive integer")
    index = Index(problem.cliques(item["vertices"] for item in taken))

    def left(clique: Clique) -> int:
        return max(0, problem.weight(clique) - sum(times[number] for number in index.around(clique)))

    bound, reaches, demands = sum(times), [], []
    for part in parts:
        constraints: list[Constraint] = [({}, -1) for _ in part.columns]
        for i, row in enumerate(part.rows):
            require(part.holders[row], "a row is in no column")
            reaches.append(frozenset.intersection(*(part.columns[j] for j in part.holders[row])))
            demands.append(left(row))
            for j in part.holders[row]:
                constraints[j][0][i] = -1
        bound -= tree_bound(part.tree, [-left(row) for row in part.rows], constraints)
    stand_ins = Index(reaches)
    for clique in {frozenset(k) for maximal in problem.maximal for k in combinations(maximal, problem.t)}:
        best = max((demands[row] for row in stand_ins.around(clique)), default=0)
        require(left(clique) <= best, f"no stand-in for {sorted(clique)}")
    return bound


def fractional_cover_bound(problem: Problem, taken: list[Json], denominator: int) -> int:
    times = [item["multiplicity"] for item in taken]
    require(all(type(n) is int and n > 0 for n in [*times, denominator]), "a number is no positive integer")
    index = Index(problem.cliques(item["vertices"] for item in taken))
    for clique in {frozenset(k) for maximal in problem.maximal for k in combinations(maximal, problem.t)}:
        held = sum(times[number] for number in index.around(clique))
        require(held >= denominator * problem.weight(clique), f"{sorted(clique)} is held too little")
    return sum(times) // denominator


def proof_bound(problem: Problem, goal: str, proof: Json) -> int:
    """The bound that a proof proves on the problem `cover` or `packing`."""
    require(proof["version"] in (1, 2), "unknown version")
    require(not proof.get("taken" if goal == "cover" else "peeled"), "the proof is for the other problem")
    if "denominator" in proof:
        require(proof["version"] == 2 and goal == "packing" and not proof["parts"], "a misplaced denominator")
        return fractional_cover_bound(problem, proof.get("taken", []), proof["denominator"])
    peeled = problem.cliques(proof.get("peeled", []), problem.t)
    parts = [Part(problem, part) for part in proof["parts"]]
    listed = peeled + [row for part in parts for row in part.rows]
    require(len(set(listed)) == len(listed), "a t-clique appears twice")
    if goal == "cover":
        return lower_bound(problem, peeled, parts)
    return upper_bound(problem, proof.get("taken", []), parts)


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    request, document = (json.loads(Path(path).read_text(encoding="utf-8")) for path in sys.argv[1:])
    result = document.get("result", document)
    try:
        require(result.get("proof"), "the result has no proof")
        print(proof_bound(Problem(request, result["t"]), result["problem"], result["proof"]))
    except Invalid as error:
        sys.exit(f"invalid: {error}")


if __name__ == "__main__":
    main()
