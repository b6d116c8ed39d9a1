"""The answer of a solve. Users' pickles name this module and its classes, so those names must stay."""

import dataclasses
import functools
import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypedDict

from . import _collector, _documents, _unread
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


class _OrItself(dict[Any, Label]):
    """Each node's label. A node that is not listed is its own."""

    def __missing__(self, node: Label) -> Label:
        return node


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

    @_collector.paused()
    def to_dict(self) -> dict[str, Any]:
        """The result document. A node that is not an integer or a string appears as `str(node)`."""
        return dict(json.loads(self.to_json()))

    def to_json(self) -> str:
        """The result document as `ktcover solve --output json` writes it."""
        return "".join(self._json_pieces())

    def save(self, path: FilePath) -> None:
        """Writes the result document to a file, which `ktcover verify` can check against the graph's file."""
        pieces = self._json_pieces()
        with open(path, "w", encoding="utf-8") as file:
            file.writelines([*pieces, "\n"])

    def __repr__(self) -> str:
        return self.summary

    def __getstate__(self) -> dict[str, Any]:
        """A pickle or a copy has no field that is still unread."""
        return {name: getattr(self, name) for name in list(vars(self))}

    def _fields(self) -> list[str]:
        absent = [name for name in ("comparisons", "input") if getattr(self, name) is None]
        return [name for name in FIELDS if name not in absent]

    def _document(self) -> dict[str, Any]:
        """The result document, with the caller's nodes."""
        return {name: getattr(self, name) for name in self._fields()}

    @_collector.paused()
    def _json_pieces(self) -> list[str]:
        """A field that was never used cannot have been changed, and stays as the solver wrote it."""
        labels, pieces = _OrItself(self._origin.renamed), list[str]()
        for name in self._fields():
            value = vars(self)[name]
            pieces.append(("," if pieces else "{") + f'"{name}":')
            if isinstance(value, _unread.Unread):
                pieces.append(value.as_json())
                continue
            if labels and name in _documents.RESULT:
                value = _documents.renamed(value, _documents.RESULT[name], labels.__getitem__)
            pieces.append(_documents.as_json(value))
        return [*pieces, "}"]

    @_collector.paused()
    def _listed_cliques(self) -> list[list[Any]]:
        # The caller gets only copies, so a field that is unread can stay so.
        answer = vars(self)[self.problem]
        cliques = (answer.read() if isinstance(answer, _unread.Unread) else answer)["cliques"]
        if self.problem == "packing":
            return [list(clique) for clique in cliques]
        if sum(clique["multiplicity"] for clique in cliques) - len(cliques) > _MOST_REPEATS:
            raise TooLargeError(
                f"a list of {self.value} cliques is too long; result.cover['cliques'] has each with its multiplicity"
            )
        return [list(clique["vertices"]) for clique in cliques for _ in range(clique["multiplicity"])]


for _name in _unread.FIELDS:
    setattr(Result, _name, _unread.read_on_use(_name))

FIELDS = [each.name for each in dataclasses.fields(Result) if each.compare]
"""The fields of the result document."""
