"""The answer of a solve. Users' pickles name this module and its classes, so those names must stay."""

import copy
import dataclasses
import functools
import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, TypedDict

from . import _collector, _documents
from ._diagnostic import Diagnostic
from ._errors import TooLargeError
from ._labels import Label
from ._options import FilePath, Problem

_MOST_REPEATS = 10_000_000
"""A weight may be 10^18, and so may a multiplicity. This many lists take about a gigabyte."""


class CoverClique(TypedDict):
    vertices: list[Any]
    multiplicity: int


class Cover(TypedDict):
    cost: int
    cliques: list[CoverClique]


class Packing(TypedDict):
    value: int
    cliques: list[list[Any]]


class GraphSize(TypedDict):
    vertices: int
    edges: int


@dataclass(frozen=True)
class Origin:
    """What a result remembers of the call that made it, beyond the document."""

    question: dict[str, Any]
    """The options that decide which answers are right."""
    graph_type: str
    reading: dict[str, Any]
    """The options that said how to read a graph of that type."""
    renamed: dict[Any, Label]
    """The nodes that are not their own labels."""


@dataclass(repr=False)
class Result:
    """A checked answer. It has the fields of the result document, with the caller's nodes in place of labels."""

    problem: Problem
    t: int
    status: Literal["optimal", "feasible"]
    """Whether `value` equals `bound`."""
    stopped_by: str | None
    """Why the solve ended short of optimal, such as `"time_limit"`."""
    value: int
    """The cover's cost, or for a packing its value."""
    bound: int
    """The best bound on the other side from any source, a solver's word included."""
    certified_bound: int
    """The bound that this result itself proves."""
    certified: bool
    """Whether `certified_bound` equals `value`, so that the answer is proved to be the best."""
    cover: Cover
    packing: Packing
    fractional_packing: dict[str, Any] | None
    proof: dict[str, Any] | None
    methods: list[str]
    ordering: list[Any] | None
    comparisons: dict[str, Any] | None
    graph: GraphSize
    warnings: list[str]
    seconds: float
    summary: str = field(compare=False)
    """The text that the result prints as."""
    job: str | None = field(compare=False)
    """With `server`, the id of the job."""
    _origin: Origin = field(compare=False)
    input: dict[str, Any] | None = None
    """How the graph was read, with what applies of `format`, `columns`, `two_mode`, `sides`, `notes` and others."""
    diagnostics: Sequence[Diagnostic] = field(default=(), compare=False)
    """The warnings in their parts."""

    @functools.cached_property
    def cliques(self) -> list[list[Any]]:
        """The cover's cliques, each as often as it is taken. For a packing, its t-cliques."""
        return self._listed_cliques()

    def to_dict(self) -> dict[str, Any]:
        """The result document. A node that is not an integer or a string appears as `str(node)`."""
        renamed = self._origin.renamed
        document = _documents.renamed(self._document(), _documents.RESULT, lambda node: renamed.get(node, node))
        return copy.deepcopy(dict(document))

    def to_json(self) -> str:
        """The result document as `ktcover solve --output json` writes it."""
        return json.dumps(self.to_dict(), separators=(",", ":"))

    def save(self, path: FilePath) -> None:
        """Writes the result document to a file, which `ktcover verify` can check against the graph's file."""
        Path(path).write_text(self.to_json() + "\n", encoding="utf-8")

    def __repr__(self) -> str:
        return self.summary

    def _document(self) -> dict[str, Any]:
        """The result document, with the caller's nodes."""
        absent = [name for name in ("comparisons", "input") if getattr(self, name) is None]
        return {name: getattr(self, name) for name in FIELDS if name not in absent}

    @_collector.paused()
    def _listed_cliques(self) -> list[list[Any]]:
        if self.problem == "packing":
            return [list(clique) for clique in self.packing["cliques"]]
        cliques = self.cover["cliques"]
        if sum(clique["multiplicity"] for clique in cliques) - len(cliques) > _MOST_REPEATS:
            raise TooLargeError(
                f"a list of {self.value} cliques is too long; result.cover['cliques'] has each with its multiplicity"
            )
        return [list(clique["vertices"]) for clique in cliques for _ in range(clique["multiplicity"])]


FIELDS = [each.name for each in dataclasses.fields(Result) if each.compare]
"""The fields of the result document."""
