#!/usr/bin/env python3
"""Checks the `proof` of a result as docs/certificates.md and docs/refutations.md say, sharing no code with ktcover.

usage: check_proof.py REQUEST.json RESULT.json
REQUEST.json is the body of POST /cover: `graph`, and perhaps `weights`, `default_weight` and `complement`.
Prints the bound that the proof proves, or exits 1 with the rule that it breaks.
"""

import json
import re
import sys
from collections import Counter, defaultdict
from pathlib import Path

from formulas import Question, formula_of
from graphs import Clique, Problem, Rows
from lemmas import replay
from rules import Invalid, Json, require

Constraint = tuple[dict[int, int], int]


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
        self.problem = problem
        self.listed_rows = [[str(v) for v in row] for row in part["rows"]]
        self.rows = problem.cliques(part["rows"], problem.t)
        self.columns = problem.cliques(part.get("columns", []))
        self.tree: list[str] = part.get("tree", [])
        self.refutation: Json | None = part.get("refutation")
        require(self.refutation is None or not self.tree, "a part has both a tree and a refutation")
        index = Index(self.columns)
        self.holders = {row: index.around(row) for row in self.rows}

    def held(self) -> list[list[int]]:
        """The numbers of the rows that each column holds."""
        held: list[list[int]] = [[] for _ in self.columns]
        for number, row in enumerate(self.rows):
            for column in self.holders[row]:
                held[column].append(number)
        return held

    def loads(self) -> list[list[Clique]]:
        """The rows in each maximal clique that has any."""
        index = Rows(self.problem, self.rows)
        inside = map(index.inside, self.problem.maximal_cliques(index.vertices))
        return [rows for rows in inside if rows]


def refuted_theta(goal: str, part: Part, refutation: Json, demands: list[int]) -> int:
    theta: int = refutation["theta"]
    pinned, blocks = refutation.get("pinned", 0), refutation.get("blocks", [])
    require(all(type(n) is int and n >= 0 for n in [theta, pinned, *blocks]), "a number is no natural number")
    question = Question(part.problem, part.listed_rows, demands, part.held(), theta, pinned, blocks)
    replay(formula_of(goal, question), refutation["lemmas"])
    return theta


def fractional_bound(part: Part, demand: dict[Clique, int]) -> int:
    require(len(part.tree) == 1 and part.tree[0].startswith("leaf"), "a part without columns needs a single leaf")
    _, denominator, terms = parse_step(part.tree[0])
    share: Counter[Clique] = Counter()
    for index, multiplier in terms:
        require(index < len(part.rows), "no such row")
        share[part.rows[index]] += multiplier
    group = {row: [row] for row in part.rows}
    for rows in part.loads():
        require(sum(share[row] for row in rows) <= denominator, "a clique is overloaded")
        largest = max((group[row] for row in rows), key=len)
        for row in rows:
            if group[row] is not largest:
                largest += group[row]
                group.update(dict.fromkeys(group[row], largest))
    groups = (members for row, members in group.items() if members[0] == row)
    return sum(round_up(sum(demand[row] * share[row] for row in members), denominator) for members in groups)


def part_lower_bound(part: Part, demand: dict[Clique, int]) -> int:
    if part.columns:
        for rows in part.loads():
            require(set.intersection(*(part.holders[row] for row in rows)), "no column holds a clique's rows")
    if part.refutation is not None:
        return refuted_theta("cover", part, part.refutation, [demand[row] for row in part.rows]) + 1
    if not part.columns:
        return fractional_bound(part, demand)
    constraints = [(dict.fromkeys(part.holders[row], 1), demand[row]) for row in part.rows]
    return max(0, tree_bound(part.tree, [1] * len(part.columns), constraints))


def check_independent(problem: Problem, parts: list[Part]) -> None:
    owner = {row: part for part in parts for row in part.rows}
    index = Rows(problem, owner)
    # Any pair is seen from both its parts, so the largest part can be spared the search.
    for part in sorted(parts, key=lambda part: len(part.rows))[:-1]:
        for row in part.rows:
            require(all(owner[other] is part for other in index.sharing(row)), "rows of two parts share a clique")


def lower_bound(problem: Problem, peeled: list[Clique], parts: list[Part]) -> int:
    demand = {row: problem.weight(row) for row in peeled + [row for part in parts for row in part.rows]}
    index = Rows(problem, demand)
    bound = 0
    for row in peeled:
        counted = demand[row]
        bound += counted
        for other in index.sharing(row):
            demand[other] = max(0, demand[other] - counted)
    check_independent(problem, parts)
    return bound + sum(part_lower_bound(part, demand) for part in parts)


def reach(part: Part, row: Clique) -> Clique:
    """The vertices of the t-cliques for which a row may stand in."""
    if part.refutation is not None and not part.columns:
        return row
    require(part.holders[row], "a row is in no column")
    return frozenset.intersection(*(part.columns[j] for j in part.holders[row]))


def part_upper_bound(part: Part, demands: list[int]) -> int:
    if part.refutation is not None:
        return refuted_theta("packing", part, part.refutation, demands) - 1
    constraints = [(dict.fromkeys(rows, -1), -1) for rows in part.held()]
    return -tree_bound(part.tree, [-demand for demand in demands], constraints)


def upper_bound(problem: Problem, taken: list[Json], parts: list[Part]) -> int:
    times = [item["multiplicity"] for item in taken]
    require(all(type(n) is int and n > 0 for n in times), "a multiplicity is no positive integer")
    index = Index(problem.cliques(item["vertices"] for item in taken))

    def left(clique: Clique) -> int:
        return max(0, problem.weight(clique) - sum(times[number] for number in index.around(clique)))

    demands = [left(row) for part in parts for row in part.rows]
    stand_ins = Index([reach(part, row) for part in parts for row in part.rows])
    for clique in problem.t_cliques():
        best = max((demands[row] for row in stand_ins.around(clique)), default=0)
        require(left(clique) <= best, f"no stand-in for {sorted(clique)}")
    return sum(times) + sum(part_upper_bound(part, [left(row) for row in part.rows]) for part in parts)


def fractional_cover_bound(problem: Problem, taken: list[Json], denominator: int) -> int:
    times = [item["multiplicity"] for item in taken]
    require(all(type(n) is int and n > 0 for n in [*times, denominator]), "a number is no positive integer")
    index = Index(problem.cliques(item["vertices"] for item in taken))
    for clique in problem.t_cliques():
        held = sum(times[number] for number in index.around(clique))
        require(held >= denominator * problem.weight(clique), f"{sorted(clique)} is held too little")
    return sum(times) // denominator


def proof_bound(problem: Problem, goal: str, proof: Json) -> int:
    """The bound that a proof proves on the problem `cover` or `packing`."""
    require(proof["version"] in (1, 2, 3), "unknown version")
    require(not proof.get("taken" if goal == "cover" else "peeled"), "the proof is for the other problem")
    if "denominator" in proof:
        require(proof["version"] >= 2 and goal == "packing" and not proof["parts"], "a misplaced denominator")
        return fractional_cover_bound(problem, proof.get("taken", []), proof["denominator"])
    peeled = problem.cliques(proof.get("peeled", []), problem.t)
    parts = [Part(problem, part) for part in proof["parts"]]
    require(proof["version"] >= 3 or all(part.refutation is None for part in parts), "a refutation needs version 3")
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
