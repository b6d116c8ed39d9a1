"""A graph as the solver takes it: a file, or a JSON request."""

import json
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _collector, _graphs, _weights
from ._errors import InputError, InputTypeError, MissingFileError, shown
from ._graphs.edges import is_hashable
from ._labels import Label, Labels

File = Path | bytes
"""A file of the caller's, or the content of one that is made here."""

READING_OPTIONS = ("format", "header", "columns")

_PLACE = r"(?:graph\.edges|graph\.vertices|weights)(?:\[\d+\])?\S* \(line \d+\)"
_IN_MADE_GRAPH = {
    rf"^{_PLACE}: | here(?= and .* at {_PLACE})| at {_PLACE}": "",
    "no weight in the file": "no weight",
    "a file holds weights of vertices": "an attribute or a column holds weights of nodes",
    "the file's edges": "the graph's edges",
    "in the graph file": "in the graph",
    'no edge of the file has a value for "value"': "only self-loops have one",
    'in the file, which starts with "{.*; it needs': "in the frame; it needs",
}
"""Patterns in the solver's messages about a graph that was sent from memory, and what to say instead."""

_IN_COLOURING = {
    r"\{.*\} in the cover is not a clique: (.*) are not adjacent.*": r"\1 have one colour, but an edge joins them",
    r"the cover leaves the 1-clique \{(.*)\} uncovered": r"\1 has no colour",
}
"""The same for a colouring, which the solver knows as a cover of the complement."""


@dataclass
class Source:
    """A graph that is ready to be sent."""

    file: File
    options: dict[str, Any]
    """The caller's options, without those that have been applied already."""
    labels: Labels | None = None
    """None for a file, whose labels are its nodes."""
    weights: File | None = None
    warnings: list[str] = field(default_factory=list)
    is_quiet: bool = False
    """Whether its warnings have been given already."""
    has_colouring: bool = False
    """Whether the answer that goes with it was given as colours."""

    def node(self, label: Label) -> Any:
        return label if self.labels is None else self.labels.node_of[label]

    def reworded(self, message: str) -> str:
        """A message of the solver's, without the places in a file that the caller never saw."""
        patterns = _IN_MADE_GRAPH if isinstance(self.file, bytes) else {}
        for pattern, words in (patterns | (_IN_COLOURING if self.has_colouring else {})).items():
            message = re.sub(pattern, words, message)
        return re.sub(r"^weights file: line \d+: ", "", message) if isinstance(self.weights, bytes) else message


def as_path(value: object) -> Path | None:
    """The file that a value names, if it is a path."""
    if not isinstance(value, str | os.PathLike):
        return None
    name = os.fsdecode(value)
    if not os.path.exists(name):
        if "\n" in name or name.startswith(('{"', "[[")):
            raise MissingFileError(f"cannot read {shown(name)}: a string must be the path of a file, not its text")
        raise MissingFileError(f"cannot read {name!r}: there is no such file")
    return Path(name)


@_collector.paused()
def of_graph(graph: object, options: dict[str, Any]) -> Source:
    """`options` has `weights` as a path or a snapshot."""
    options = dict(options)
    weights = options.pop("weights", None)
    weights_file = as_path(weights)
    is_listed = weights is not None and weights_file is None
    t = int(options["t"]) if str(options.get("t")).isdecimal() else options.get("t")
    if not is_hashable(options.get("weight")):
        raise InputTypeError("weight: expected the name of an attribute or a column; give numbers in `weights`")
    if path := as_path(graph):
        made = _weights.as_file(_weights.listed(weights, None, t)) if is_listed else None
        return Source(path, options, weights=weights_file or made)
    if "header" in options:
        raise InputError("header: only a file has a header")
    reading = _graphs.Reading(
        options.pop("weight", None), t == 1, options.pop("columns", None), options.pop("format", None)
    )
    edges = _graphs.read(graph, reading)
    labels = Labels(edges.nodes)
    request = '{"graph":' + _graph_json(edges, labels, reading.weighs_nodes)
    if is_listed:
        entries = [{"clique": clique, "weight": weight} for clique, weight in _weights.listed(weights, labels, t)]
        request += ',"weights":' + json.dumps(entries)
    if reading.weight is not None:
        options["weight"] = "value"
    return Source((request + "}").encode(), options, labels, weights_file, edges.warnings)


def _graph_json(edges: _graphs.Edges, labels: Labels, weighs_nodes: bool) -> str:
    """Written by hand, since `json.dumps` would need a list for each edge and take several times as long."""
    text = labels.as_json()
    vertices, ends = list(text.values()), tuple(map(text.__getitem__, edges.ends))
    forms = ["[%s,%s]"] * (len(ends) // 2)
    for index, weight in enumerate(edges.weights or ()):
        if weight is None:
            continue
        if weighs_nodes:
            vertices[index] = f'{{"id":{vertices[index]},"value":{_weights.whole(weight, edges.nodes[index])}}}'
        elif ends[2 * index] != ends[2 * index + 1]:
            forms[index] = f"[%s,%s,{_weights.whole(weight, *edges.ends[2 * index : 2 * index + 2])}]"
    directed = json.dumps(bool(edges.directed))
    return f'{{"directed":{directed},"vertices":[{",".join(vertices)}],"edges":[{",".join(forms) % ends}]}}'
