"""Describes a graph, and writes its problem for another solver."""

from __future__ import annotations

import dataclasses
import json
from dataclasses import dataclass
from typing import Any

from . import _documents
from ._call import call, settled
from ._diagnostic import Diagnostic
from ._options import ModelOptions, Output, QuestionOptions, given
from ._solve import read
from ._typing import Unpack


@dataclass(frozen=True, repr=False)
class Analysis:
    """What is known of a graph without solving it. A count that is None is unknown, and a warning says why."""

    t: int
    vertices: int
    edges: int
    components: int
    min_degree: int
    max_degree: int
    degeneracy: int
    triangles: int | None
    t_cliques: int | None
    maximal_cliques: int | None
    clique_number: int | None
    chordal: bool
    semichordal: bool
    optpair_applies: bool
    ordering: list[Any] | None
    stuck: list[Any] | None
    three_wheel: dict[str, Any]
    long_three_wheel: dict[str, Any]
    max_weight: int
    bounds: list[dict[str, Any]]
    input: dict[str, Any] | None
    warnings: list[str]
    diagnostics: list[Diagnostic]
    summary: str

    def __repr__(self) -> str:
        return self.summary


def analyze(graph: object, **options: Unpack[QuestionOptions]) -> Analysis:
    """Counts a graph's cliques, tests whether it is chordal or semichordal, and gives upper bounds on its cover.

    The graph and the options are those of `cover`, without those that steer a search.
    """
    source = read(graph, settled(given("analyze", options, QuestionOptions)))
    outcome = call("analyze", source, {})
    document = {"input": None} | json.loads(outcome.reply.output)
    _documents.rename_within([document], _documents.ANALYSIS, source.nodes(document).__getitem__)
    document |= outcome.messages | {"summary": outcome.reply.summary.rstrip("\n")}
    return Analysis(**{field.name: document[field.name] for field in dataclasses.fields(Analysis)})


def model(graph: object, output: Output = "lp", **options: Unpack[ModelOptions]) -> str:
    """The problem as the text of an integer program (`"lp"` or `"mps"`) or a formula (`"cnf"`), for another solver.

    A formula is satisfiable if a cover costs at most `theta`, or with `problem="packing"` if a packing is worth at
    least that. The graph and the other options are those of `analyze`.
    """
    source = read(graph, settled(given("model", options, ModelOptions)) | {"output": output})
    return call("model", source, {}).reply.output.decode()
