"""The graph to cover, with its weights. A complement is never built as a whole."""

from collections.abc import Iterable, Iterator
from typing import Any

from rules import Json, require

Clique = frozenset[str]
Vertices = set[str] | frozenset[str]


class Problem:
    def __init__(self, request: Json, t: int) -> None:
        self.t = t
        self.is_complement = bool(request.get("complement"))
        self.joined: dict[str, set[str]] = {str(v): set() for v in request["graph"].get("vertices", [])}
        for u, v in request["graph"]["edges"]:
            self.joined.setdefault(str(u), set()).update({str(v)} - {str(u)})
            self.joined.setdefault(str(v), set()).update({str(u)} - {str(v)})
        self.default_weight: int = request.get("default_weight", 1)
        self.weights: dict[Clique, int] = {
            frozenset(map(str, item["clique"])): item["weight"] for item in request.get("weights", [])
        }

    def weight(self, clique: Clique) -> int:
        return self.weights.get(clique, self.default_weight)

    def joined_to(self, v: str, among: Vertices) -> set[str]:
        return self.joined[v] & among

    def not_joined_to(self, v: str, among: Vertices) -> set[str]:
        return set(among) - self.joined[v] - {v}

    def near(self, v: str, among: Vertices) -> set[str]:
        """Those of some vertices that are adjacent to v."""
        return self.not_joined_to(v, among) if self.is_complement else self.joined_to(v, among)

    def apart(self, v: str, among: Vertices) -> set[str]:
        """Those of some vertices, other than v, that are not adjacent to it."""
        return self.joined_to(v, among) if self.is_complement else self.not_joined_to(v, among)

    def is_clique(self, vertices: Clique) -> bool:
        return all(v in self.joined and not self.apart(v, vertices) for v in vertices)

    def cliques(self, lists: Iterable[list[Any]], size: int | None = None) -> list[Clique]:
        found = []
        for labels in lists:
            clique = frozenset(map(str, labels))
            require(len(clique) == len(labels) and size in (None, len(clique)), f"wrong size: {labels}")
            require(self.is_clique(clique), f"no clique: {labels}")
            found.append(clique)
        return found

    def t_cliques(self) -> Iterator[Clique]:
        stack: list[tuple[Clique, set[str]]] = [(frozenset(), set(self.joined))]
        while stack:
            chosen, candidates = stack.pop()
            while candidates:
                v = candidates.pop()
                if len(chosen) + 1 == self.t:
                    yield chosen | {v}
                else:
                    stack.append((chosen | {v}, self.near(v, candidates)))

    def maximal_cliques(self, among: Vertices) -> Iterator[Clique]:
        """Those of the subgraph on some vertices."""
        near = {v: self.near(v, among) for v in among}
        stack: list[tuple[list[str], set[str], set[str]]] = []
        done: set[str] = set()
        for v in sorted(near, key=lambda v: len(near[v])):
            stack.append(([v], near[v] - done, near[v] & done))
            done.add(v)
        while stack:
            chosen, candidates, excluded = stack.pop()
            if not candidates and not excluded:
                yield frozenset(chosen)
            elif candidates:
                pivot = max(candidates | excluded, key=lambda v: len(candidates & near[v]))
                for v in candidates - near[pivot]:
                    stack.append(([*chosen, v], candidates & near[v], excluded & near[v]))
                    candidates.remove(v)
                    excluded.add(v)


class Rows:
    """Finds the t-cliques of a list that lie in a clique, or that share a clique with a t-clique."""

    def __init__(self, problem: Problem, rows: Iterable[Clique]) -> None:
        self.problem = problem
        self.vertices: set[str] = set()
        self.by_least_vertex: dict[str, list[Clique]] = {}
        for row in rows:
            self.vertices |= row
            self.by_least_vertex.setdefault(min(row), []).append(row)

    def inside(self, vertices: Vertices) -> list[Clique]:
        return [row for v in vertices for row in self.by_least_vertex.get(v, []) if row <= vertices]

    def sharing(self, clique: Clique) -> list[Clique]:
        """The clique itself is among them, if it is in the list."""
        common = self.vertices
        for v in clique:
            common = self.problem.near(v, common)
        return self.inside(common | clique)
